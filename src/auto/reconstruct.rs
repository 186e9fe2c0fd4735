//! Proof reconstruction: turns a certificate into a proof that a student can read.
//!
//! The usual way replays the solver's own inferences (Böhme and Weber, "Fast LCF-Style Proof
//! Reconstruction for Z3", ITP 2010). Our kernel checks those directly, so here the certificate is only a
//! guide. The unused hypotheses go first. Then each step is the most natural one whose subgoals the
//! solver still proves. A proof that would run long is left as one certified step.

use super::arithmetic::is_arithmetic;
use super::cases::Cases;
use super::memo::Memo;
use super::solver::{Scope, Strategy, TYPING_RULES, search};
use super::{Budget, conditions, moves};
use crate::catalogue::RuleId;
use crate::kernel::{Certificate, Fact, Proof, Rule, Standing, Step, is_arithmetic_fact};
use crate::logic::{Op, Sequent, Term};
use std::rc::Rc;
use std::sync::Arc;

const SUBGOAL_STEPS: usize = 40_000;
/// What takes more than this is no part of a small proof.
const SMALL_SUBGOAL_STEPS: usize = 6_000;
/// The longest proof in ordinary rules: of logic and arithmetic alone, of any other small proof, and of one that
/// may not end in a certificate.
const PLAIN_LENGTH: usize = 60;
const SMALL_LENGTH: usize = 12;
const FULL_LENGTH: usize = 400;
/// A proof with more facts than this is not small.
const SMALL_FACTS: usize = 8;
/// How many steps are compared for a hint.
const CANDIDATES: usize = 16;

/// The hypotheses, the goal and the steps of a search.
type Subgoal = (Vec<(Term, u32)>, Term, usize);

thread_local! {
    /// Without their unused hypotheses, many obligations of a model are the same.
    static SUBGOALS: Memo<Subgoal, Option<Rc<Certificate>>> = Memo::default();
}

pub struct Reconstructor<'a> {
    allows: &'a dyn Fn(&Rule) -> bool,
    budget: &'a Budget,
    steps_left: usize,
    subgoal_steps: usize,
    /// The sequents on the way down from the root, so that no step goes round in a circle.
    above: Vec<Sequent>,
}

impl<'a> Reconstructor<'a> {
    pub fn new(allows: &'a dyn Fn(&Rule) -> bool, budget: &'a Budget) -> Reconstructor<'a> {
        Reconstructor { allows, budget, steps_left: 0, subgoal_steps: SUBGOAL_STEPS, above: Vec::new() }
    }

    /// The proof by one axiom, after dropping the hypotheses that it does not need.
    pub fn by_axiom(&self, sequent: &Sequent) -> Option<Proof> {
        let axiom = self.axiom(sequent)?;
        self.keeping(sequent, axiom.hypotheses, |lean| lean.by(self.axiom(lean.sequent())?).ok())
    }

    pub fn by_certificate(&self, sequent: &Sequent, certificate: Certificate) -> Option<Proof> {
        let sources = conditions::sources(sequent, &certificate);
        if sources.is_empty() {
            return self.by_stated(sequent, certificate);
        }
        let step = Step { hypotheses: sources, ..self.allowed(RuleId::WD_L)? };
        let spelt_out = Proof::open(sequent.clone()).by(step).ok()?;
        let rest = self.by_stated(spelt_out.premises().first()?.sequent(), certificate)?;
        spelt_out.with_premises(vec![rest]).ok()
    }

    /// The certificate cites only hypotheses that the sequent states.
    fn by_stated(&self, sequent: &Sequent, certificate: Certificate) -> Option<Proof> {
        let certified = self.allowed(RuleId::CERT);
        let steps_left = if certified.is_some() { fitting_length(&certificate) } else { FULL_LENGTH };
        let subgoal_steps = if steps_left == SMALL_LENGTH { SMALL_SUBGOAL_STEPS } else { SUBGOAL_STEPS };
        self.keeping(sequent, moves::cited(sequent, &certificate), |lean| {
            let readable =
                Reconstructor { steps_left, subgoal_steps, ..Reconstructor::new(self.allows, self.budget) }
                    .reconstruct(lean, &certificate);
            readable.or_else(|| lean.by(Step { certificate: Some(Arc::new(certificate)), ..certified? }).ok())
        })
    }

    /// `certificates` are for the leaves of `cases`, in order.
    pub fn by_cases(
        &self,
        sequent: &Sequent,
        cases: &Cases,
        certificates: Vec<Certificate>,
    ) -> Option<Proof> {
        let mut cited: Vec<usize> = certificates.iter().flat_map(|it| moves::cited(sequent, it)).collect();
        cited.extend(certificates.iter().flat_map(|it| conditions::sources(sequent, it)));
        cited.sort_unstable();
        cited.dedup();
        let prove = |goal: &Proof| {
            let mut certificates = certificates.iter().cloned();
            cases.prove(goal, &mut |leaf| self.by_certificate(leaf, certificates.next()?))
        };
        // With fewer hypotheses, induction may choose another name than the certificates have.
        self.keeping(sequent, cited, prove).or_else(|| prove(&Proof::open(sequent.clone())))
    }

    /// The first step of a proof, or if that is a certificate, one that a person could take towards it.
    pub fn first_step(mut self, proof: &Proof, above: &[Sequent]) -> Option<Proof> {
        let (goal, sequent) = (proof.pruned(), proof.sequent());
        self.above = above.iter().chain([sequent]).cloned().collect();
        let first = proof.step()?;
        let lean = if RuleId::MON.is(&first.rule) { proof.premises().first()? } else { proof };
        let step = lean.step()?;
        let steps = match &step.certificate {
            Some(it) if !self.allows(&step.rule) => {
                [moves::next(sequent, it), moves::by_laws(sequent, it)].concat()
            }
            _ if self.allows(&first.rule) => return goal.by(first.clone()).ok(),
            _ => return None,
        };
        // The step that leaves the least to be thought of: connectives come apart by themselves.
        let ideas = |it: &Certificate| {
            it.facts.iter().filter(|it| !matches!(it, Fact::Hypothesis(_) | Fact::NegatedGoal)).count()
        };
        let is_detour = |it: &Proof| {
            it.step().is_some_and(|it| RuleId::CONTRA.is(&it.rule) || RuleId::NOT_L.is(&it.rule))
        };
        let tried = steps
            .into_iter()
            .filter(|step| self.allows(&step.rule))
            .take(CANDIDATES)
            .filter_map(|step| self.attempt(&goal, step));
        let best =
            tried.min_by_key(|(proof, left)| (is_detour(proof), left.iter().map(|it| ideas(it)).max()));
        best.map(|(proof, _)| proof)
    }

    pub fn allows(&self, rule: &Rule) -> bool {
        (self.allows)(rule)
    }

    /// Whether a certificate that cites the laws of typing can still be turned into steps.
    pub fn allows_typing(&self) -> bool {
        TYPING_RULES.iter().all(|id| self.allows(id.rule()))
    }

    fn allowed(&self, id: RuleId) -> Option<Step> {
        self.allows(id.rule()).then(|| id.step())
    }

    fn axiom(&self, sequent: &Sequent) -> Option<Step> {
        moves::closing(sequent)
            .find_map(|(axiom, hypotheses)| Some(Step { hypotheses, ..self.allowed(axiom)? }))
    }

    /// `prove` on these hypotheses alone, after MON if that drops any and is allowed.
    fn keeping(
        &self,
        sequent: &Sequent,
        hypotheses: Vec<usize>,
        prove: impl FnOnce(&Proof) -> Option<Proof>,
    ) -> Option<Proof> {
        let whole = Proof::open(sequent.clone());
        if hypotheses.len() >= sequent.hypotheses.len() || !self.allows(RuleId::MON.rule()) {
            return prove(&whole);
        }
        let thinned = whole.by(Step { hypotheses, ..RuleId::MON.step() }).ok()?;
        thinned.with_premises(vec![prove(thinned.premises().first()?)?]).ok()
    }

    fn reconstruct(&mut self, goal: &Proof, certificate: &Certificate) -> Option<Proof> {
        self.steps_left = self.steps_left.checked_sub(1)?;
        let sequent = goal.sequent();
        if let Some(step) = self.axiom(sequent).or_else(|| self.arithmetic(sequent, certificate)) {
            return goal.by(step).ok();
        }
        self.above.push(sequent.clone());
        let mut steps =
            moves::next(sequent, certificate).into_iter().filter(|step| (self.allows)(&step.rule));
        let (proof, certificates) = steps.find_map(|step| self.attempt(goal, step))?;
        let premises = proof
            .premises()
            .iter()
            .zip(&certificates)
            .map(|(premise, certificate)| self.reconstruct(premise, certificate));
        let premises = premises.collect::<Option<_>>()?;
        self.above.pop();
        proof.with_premises(premises).ok()
    }

    fn arithmetic(&self, sequent: &Sequent, certificate: &Certificate) -> Option<Step> {
        let is_in_reach = |fact: &Fact| match fact {
            Fact::Hypothesis(formula) => is_arithmetic_fact(formula),
            Fact::NegatedGoal => is_arithmetic(&sequent.goal),
            Fact::Law(rule, _) => rule.standing() == Standing::Arithmetic,
            Fact::Instance(..) | Fact::Witness(..) => false,
        };
        if !certificate.facts.iter().all(is_in_reach) {
            return None;
        }
        let step = self.allowed(RuleId::ARI)?;
        Some(Step { certificate: Some(Arc::new(certificate.clone())), ..step })
    }

    /// The step, if all its subgoals are new and provable, with their certificates.
    fn attempt(&self, goal: &Proof, step: Step) -> Option<(Proof, Vec<Rc<Certificate>>)> {
        let proof = goal.by(step).ok()?;
        let certify = |premise: &Proof| {
            let sequent = premise.sequent();
            let repeats = |earlier: &Sequent| {
                earlier.goal == sequent.goal
                    && sequent.assumptions().all(|it| earlier.assumptions().any(|old| old == it))
            };
            if self.above.iter().any(repeats) {
                return None;
            }
            if self.axiom(sequent).is_some() {
                return Some(Rc::default());
            }
            self.certify(sequent)
        };
        let certificates = proof.premises().iter().map(certify).collect::<Option<_>>()?;
        Some((proof, certificates))
    }

    fn certify(&self, sequent: &Sequent) -> Option<Rc<Certificate>> {
        let mut hypotheses: Vec<_> =
            sequent.assumptions().map(|formula| (formula.plain().clone(), 1)).collect();
        // What has been taken apart already is preferred to what it came from.
        hypotheses.sort_by_key(|(formula, _)| formula.size());
        let subgoal = (hypotheses, sequent.goal.clone(), self.subgoal_steps);
        if let Some(known) = SUBGOALS.with(|memo| memo.get(&subgoal)) {
            return known;
        }
        let strategy = Strategy::new(Scope::All, self.subgoal_steps);
        let found = search(sequent, &subgoal.0, strategy, self.budget).certificate().map(Rc::new);
        if self.budget.is_spent() { found } else { SUBGOALS.with(|memo| memo.keep(subgoal, found)) }
    }
}

fn fitting_length(certificate: &Certificate) -> usize {
    let is_enumeration = |formula: &Term| {
        formula.subterms().all(|part| {
            !matches!(part.op(), Op::Var(_, ty) if ty.element().is_some()) && part.ty().as_pair().is_none()
        })
    };
    let is_plain = |fact: &Fact| match fact {
        Fact::Hypothesis(_) | Fact::NegatedGoal => true,
        Fact::Law(_, terms) => terms.iter().all(is_enumeration),
        Fact::Instance(formula, _) | Fact::Witness(formula, _) => is_enumeration(formula),
    };
    match certificate.facts.len() {
        count if count <= PLAIN_LENGTH / 2 && certificate.facts.iter().all(is_plain) => PLAIN_LENGTH,
        count if count <= SMALL_FACTS => SMALL_LENGTH,
        _ => 1,
    }
}
