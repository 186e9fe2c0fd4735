//! Proofs about runs: invariance, with whichever of the model's other claims are inductive together;
//! and precedence. Response is left to [`liveness`].
//!
//! The inductive claims are found by Houdini (Flanagan and Leino, "Houdini, an Annotation Assistant for
//! ESC/Java", FME 2001), with the model's own claims for candidates.

use super::reconstruct::Reconstructor;
use super::runs::Search;
use super::{Budget, Counterexample, Impasse, liveness, ltl, refute_quickly};
use crate::catalogue::RuleId;
use crate::kernel::temporal::{Claim, System};
use crate::kernel::{Proof, Rule};
use crate::logic::{Modality, Op, Sequent, Symbol, Term};
use std::fmt;

/// Why no proof was found. None of these means that the property is false.
#[derive(Clone, Debug)]
pub enum Obstacle {
    /// The label of the case that fails, and values for which it does.
    NotInductive(Symbol, Box<Counterexample>),
    Safety,
    /// Values against a Hoare obligation that no run was seen to reach.
    BareLoop(Box<Counterexample>),
    Response,
    OutOfReach,
    /// At a goal about one state.
    Impasse(Impasse),
}

impl fmt::Display for Obstacle {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Obstacle::Impasse(impasse) => return write!(f, "{impasse}"),
            Obstacle::NotInductive(case, values) => {
                write!(f, "not inductive: {case} breaks it at {values}; strengthen it by `INV with …`")
            }
            Obstacle::BareLoop(values) => {
                write!(
                    f,
                    "nothing rules out {values}, though no run tried gets there: give each loop an invariant"
                )
            }
            Obstacle::Safety => write!(f, "no inductive assertion was found: give one to INV or WAIT"),
            Obstacle::Response => write!(f, "no helpful transition was found: try RESP, CHAIN or WELL"),
            Obstacle::OutOfReach => write!(f, "no rule reaches a property of this shape as it stands"),
        }?;
        write!(f, ", or test it with `turnstile check`")
    }
}

/// `lemmas` are assertions that may be invariants. Any that the proof uses, it proves.
pub fn prove_temporal(
    sequent: &Sequent,
    lemmas: &[Term],
    allows: &dyn Fn(&Rule) -> bool,
    budget: &Budget,
) -> Result<Proof, Obstacle> {
    // Where CERT is barred so is `auto`, and finding the invariant is the exercise.
    let may_invent = allows(RuleId::CERT.rule());
    Search { lemmas, allows, budget, may_invent }.prove_or_derive(&Proof::open(sequent.clone()))
}

/// As [`prove_temporal`], with no invariants but `lemmas`.
pub fn prove_temporal_as_stated(
    sequent: &Sequent,
    lemmas: &[Term],
    allows: &dyn Fn(&Rule) -> bool,
    budget: &Budget,
) -> Result<Proof, Obstacle> {
    Search { lemmas, allows, budget, may_invent: false }.prove(&Proof::open(sequent.clone()))
}

impl Search<'_> {
    /// By the rules for a system's runs, or as a law of LTL.
    fn prove_or_derive(&self, goal: &Proof) -> Result<Proof, Obstacle> {
        let has_system = System::of(goal.sequent()).index.is_some();
        self.prove(goal).or_else(|obstacle| {
            let law = if has_system { ltl::prove_alone(self, goal) } else { ltl::prove(self, goal) };
            law.ok_or(obstacle)
        })
    }

    fn prove(&self, goal: &Proof) -> Result<Proof, Obstacle> {
        if let Some(proof) = Reconstructor::new(self.allows, self.budget).by_axiom(goal.sequent()) {
            return Ok(proof);
        }
        let formula = &goal.sequent().goal;
        let claim = Claim::of(formula);
        if let Some(proof) = self.by_diagram(goal) {
            return Ok(proof);
        }
        let split = match formula.view() {
            _ if !formula.is_temporal() => {
                return self.by_rule_alone(goal, RuleId::STATE).ok_or(Obstacle::Safety);
            }
            (Op::Temporal(Modality::Always), [inner]) if !inner.is_temporal() => {
                return self.invariance(goal, inner);
            }
            _ if claim.response().is_some() => {
                return self
                    .with_lemmas(goal, &|goal| liveness::response(self, goal))
                    .ok_or(Obstacle::Response);
            }
            (Op::And, _) => self.by(goal, RuleId::AND_R, &[], &[]),
            (Op::Implies, _) => self.by(goal, RuleId::IMP_R, &[], &[]),
            (Op::Forall(_), _) => self.by(goal, RuleId::FIX, &[], &[]),
            _ => {
                if let Some(id) =
                    [RuleId::WAIT, RuleId::STEP].into_iter().find(|it| self.by(goal, *it, &[], &[]).is_some())
                {
                    return self
                        .by_rule_alone(goal, id)
                        .or_else(|| self.by_found_periods(goal))
                        .or_else(|| self.with_lemmas(goal, &|goal| self.by_rule_alone(goal, id)))
                        .ok_or(Obstacle::Safety);
                }
                let stable = formula.under(Modality::Eventually).and_then(|it| it.under(Modality::Always));
                let stable =
                    stable.and_then(|it| self.by(goal, RuleId::STABLE, &[], std::slice::from_ref(it)));
                stable.or_else(|| self.by(goal, RuleId::ALWAYS_AND, &[], &[]))
            }
        };
        let split = split.ok_or(Obstacle::OutOfReach)?;
        let premises =
            split.premises().iter().map(|premise| self.prove(premise)).collect::<Result<_, _>>()?;
        split.with_premises(premises).map_err(|_| Obstacle::OutOfReach)
    }

    fn by_diagram(&self, goal: &Proof) -> Option<Proof> {
        if !self.may_invent || !liveness::is_in_reach(&goal.sequent().goal) {
            return None;
        }
        liveness::prove(self, goal, &self.invariants(goal).map(|mut it| it.all()).unwrap_or_default())
    }

    fn invariance(&self, goal: &Proof, claimed: &Term) -> Result<Proof, Obstacle> {
        if let Some(proof) =
            self.by_rule_alone(goal, RuleId::STATE).or_else(|| self.by_rule_alone(goal, RuleId::INV))
        {
            return Ok(proof);
        }
        if let Some(proof) = self.by_found_invariants(goal, claimed) {
            return Ok(proof);
        }
        let others = self.lemmas.iter().filter(|it| *it != claimed);
        let mut group = self.houdini(goal, others.chain([claimed]).cloned().collect());
        if group.last() == Some(claimed) {
            for index in (0..group.len() - 1).rev() {
                let fewer = [&group[..index], &group[index + 1..]].concat();
                if self.by(goal, RuleId::INV, &[], &fewer).is_some_and(|node| self.states_hold(&node)) {
                    group = fewer;
                }
            }
            return self.by_induction(goal, &group).ok_or(Obstacle::Safety);
        }
        // The lemmas that stand are assumed, so that the values shown are not ruled out by them.
        let informed = group.iter().fold(goal.sequent().clone(), |it, lemma| it.assuming(lemma.always()));
        let node = self.by(&Proof::open(informed), RuleId::INV, &[], &[]).ok_or(Obstacle::Safety)?;
        let broken = node.premises().iter().map(Proof::sequent).find_map(|premise| {
            let values = refute_quickly(premise).filter(Counterexample::is_confirmed)?;
            Some(Obstacle::NotInductive(premise.hypotheses.last()?.label?, values.into()))
        });
        // Only now is the rest of the time spent, on premises that are hard but may be true.
        group.push(claimed.clone());
        broken.map_or_else(|| self.by_induction(goal, &group).ok_or(Obstacle::Safety), Err)
    }

    fn by_induction(&self, goal: &Proof, group: &[Term]) -> Option<Proof> {
        self.finish(&self.by(goal, RuleId::INV, &[], group)?, &|defined| {
            self.by_rule_alone(defined, RuleId::STATE)
        })
    }

    /// Houdini: the largest part of `group` that is inductive: what fails is dropped, until nothing does.
    fn houdini(&self, goal: &Proof, mut group: Vec<Term>) -> Vec<Term> {
        while !group.is_empty() {
            let whole = Proof::open(goal.sequent().proving(Term::all(group.iter().cloned()).always()));
            let Some(node) = self.by(&whole, RuleId::INV, &[], &[]) else { return Vec::new() };
            let mut stands = vec![true; group.len()];
            for premise in node.premises().iter().map(Proof::sequent).filter(|it| !self.holds(it)) {
                for (part, stands) in conjuncts(&premise.goal, group.len()).zip(&mut stands) {
                    *stands = *stands && self.holds(&premise.proving(part.clone()));
                }
            }
            if stands.iter().all(|it| *it) {
                break;
            }
            group = group.into_iter().zip(stands).filter_map(|(it, stands)| stands.then_some(it)).collect();
        }
        group
    }

    /// By `tactic` alone, or else after the lemmas that can be proved.
    fn with_lemmas(&self, goal: &Proof, tactic: &dyn Fn(&Proof) -> Option<Proof>) -> Option<Proof> {
        let found = || self.using(goal, &self.invariants(goal)?.all(), tactic);
        tactic(goal).or_else(found).or_else(|| {
            let group = Some(self.houdini(goal, self.lemmas.to_vec())).filter(|it| !it.is_empty())?;
            let node = self.by(goal, RuleId::USE, &[], &[Term::all(group)])?;
            let (rest, before) = node.premises().split_last()?;
            let rest = tactic(rest)?;
            let lemma =
                |it: &Proof| self.by_rule_alone(it, RuleId::STATE).or_else(|| self.by_induction(it, &[]));
            node.with_premises(before.iter().map(lemma).chain([Some(rest)]).collect::<Option<_>>()?).ok()
        })
    }
}

/// The `count` formulas that [`Term::all`] joined.
fn conjuncts(whole: &Term, count: usize) -> impl Iterator<Item = &Term> {
    let rests = std::iter::successors(Some(whole), |rest| rest.args().get(1)).take(count).enumerate();
    rests.filter_map(move |(index, rest)| if index + 1 == count { Some(rest) } else { rest.args().first() })
}
