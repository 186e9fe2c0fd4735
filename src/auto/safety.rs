//! Proofs of what never happens, by INV, USE and WAIT with the invariants that [`Invariants`] finds.

use super::invariants::{Invariants, Precedence, Survey};
use super::reconstruct::Reconstructor;
use super::runs::Search;
use super::schedule::Schedule;
use super::{Budget, prove_by};
use crate::catalogue::RuleId;
use crate::kernel::temporal::{Claim, Start};
use crate::kernel::{Proof, Rule};
use crate::logic::{Modality, Op, Sequent, Term};

/// The part of the time left that finding invariants may take. The rest is for proving them.
const FINDING_SHARE: f64 = 0.6;
/// The part of the time left that a proof may take with its sums of locations as they stand.
const SUMS_SHARE: f64 = 0.4;
const PREMISE_PASSES: u32 = 4;

/// A proof of `□p` by INV, with whatever invariants it takes.
pub fn prove_invariant(
    sequent: &Sequent,
    lemmas: &[Term],
    allows: &dyn Fn(&Rule) -> bool,
    budget: &Budget,
) -> Option<Proof> {
    let search = Search::inventing(lemmas, allows, budget);
    search.by_found_invariants(&Proof::open(sequent.clone()), sequent.goal.under(Modality::Always)?)
}

/// The invariants besides `p` with which the kernel accepts a proof of `□p`.
pub fn strengthening(sequent: &Sequent, lemmas: &[Term], budget: &Budget) -> Option<Vec<Term>> {
    let mut helpers = prove_invariant(sequent, lemmas, &|_| true, budget)?.step()?.terms.clone();
    helpers.retain(|it| sequent.goal.under(Modality::Always) != Some(it));
    Some(helpers)
}

/// What is known of the system that the hypotheses describe, and whether the kernel accepts a proof of it all.
pub fn survey(sequent: &Sequent, budget: &Budget) -> Option<(Survey, bool)> {
    let (search, goal) = (Search::inventing(&[], &|_| true, budget), Proof::open(sequent.clone()));
    let survey = search.invariants(&goal)?.survey();
    let local = survey.locations.iter().flat_map(|(place, facts)| facts.iter().map(|it| place.implies(it)));
    let shown = Term::all(survey.everywhere.iter().cloned().chain(local));
    let is_proved =
        search.by_inductive(&Proof::open(sequent.proving(shown.always())), &survey.inductive).is_some();
    Some((survey, is_proved))
}

impl<'a> Search<'a> {
    fn inventing(lemmas: &'a [Term], allows: &'a dyn Fn(&Rule) -> bool, budget: &'a Budget) -> Search<'a> {
        Search { lemmas, allows, budget, may_invent: true }
    }

    /// None where the user is to find them.
    pub fn invariants(&self, goal: &Proof) -> Option<Invariants> {
        if !self.may_invent {
            return None;
        }
        Invariants::of(goal.sequent(), self.lemmas, &self.budget.part(FINDING_SHARE))
    }

    /// Proves `□claimed`.
    pub fn by_found_invariants(&self, goal: &Proof, claimed: &Term) -> Option<Proof> {
        let mut invariants = self.invariants(goal)?;
        let group = invariants.implying(claimed)?;
        let by_cases = invariants.by_cases(&group);
        // Beside the laws of functions, the solver gets lost in the sets that a sum of locations is made of.
        let has_arrays = group.iter().flat_map(Term::subterms).any(|it| *it.op() == Op::Apply);
        if by_cases != group && !has_arrays {
            let brief = Search { budget: &self.budget.part(SUMS_SHARE), ..*self };
            if let Some(proof) = brief.by_inductive(goal, &group) {
                return Some(proof);
            }
        }
        self.by_inductive(goal, if group == std::slice::from_ref(claimed) { &[] } else { &by_cases })
    }

    /// By INV with `group`, or if that is empty with the goal's own assertion.
    pub fn by_inductive(&self, goal: &Proof, group: &[Term]) -> Option<Proof> {
        self.certified(&self.by(goal, RuleId::INV, &[], group)?, &|it| self.defined(it))
    }

    /// `□p` for the condition under which an assertion has a meaning.
    fn defined(&self, goal: &Proof) -> Option<Proof> {
        let at_once = self.by(goal, RuleId::STATE, &[], &[]).filter(|it| self.states_hold(it));
        at_once.and_then(|it| self.certified(&it, &|_| None)).or_else(|| {
            let group = self.invariants(goal)?.implying(goal.sequent().goal.under(Modality::Always)?)?;
            self.certified(&self.by(goal, RuleId::INV, &[], &group)?, &|it| {
                self.by_rule_alone(it, RuleId::STATE)
            })
        })
    }

    /// By `tactic`, once USE has brought in `group`, which is inductive.
    pub fn using(
        &self,
        goal: &Proof,
        group: &[Term],
        tactic: &dyn Fn(&Proof) -> Option<Proof>,
    ) -> Option<Proof> {
        if group.is_empty() {
            return tactic(goal);
        }
        let node = self.by(goal, RuleId::USE, &[], &[Term::all(group.iter().cloned())])?;
        let [conditions @ .., lemma, rest] = node.premises() else { return None };
        let rest = tactic(rest)?;
        let premises =
            conditions.iter().map(|it| self.defined(it)).chain([self.by_inductive(lemma, &[]), Some(rest)]);
        node.with_premises(premises.collect::<Option<_>>()?).ok()
    }

    /// Proves a goal that WAIT or STEP applies to.
    pub fn by_found_periods(&self, goal: &Proof) -> Option<Proof> {
        let Claim { start, body: mut rest } = Claim::of(&goal.sequent().goal);
        let start = match start {
            Start::Where(condition) => condition.clone(),
            Start::Anywhere => Term::truth(true),
            Start::First => Term::all(goal.sequent().assumptions().filter(|it| !it.is_temporal()).cloned()),
        };
        let by = |id: RuleId, terms: &[Term], goal: &Proof| {
            self.certified(&self.by(goal, id, &[], terms)?, &|it| self.defined(it))
        };
        let mut invariants = self.invariants(goal)?;
        if let Some(next) = rest.under(Modality::Next) {
            return self.using(goal, &invariants.for_step(&start, next)?, &|it| by(RuleId::STEP, &[], it));
        }
        let mut periods = Vec::new();
        while let (Op::Temporal(Modality::Unless), [period, later]) = rest.view() {
            periods.push(period);
            rest = later;
        }
        periods.extend(rest.under(Modality::Always));
        let end = (!rest.is_temporal()).then_some(rest);
        let (group, assertions) = invariants.for_periods(&Precedence { start, periods, end })?;
        self.using(goal, &group, &|it| by(RuleId::WAIT, &assertions, it))
    }

    /// As [`finish`](Self::finish), with a certificate for each premise about states. Spelling those out in
    /// ordinary rules would take far longer than finding them, and bury the invariants in the tree.
    pub fn certified(&self, node: &Proof, temporal: &dyn Fn(&Proof) -> Option<Proof>) -> Option<Proof> {
        let prove = |premise: &Proof| match premise.sequent().is_temporal() {
            true => temporal(premise),
            false => self
                .tersely(premise.sequent())
                .or_else(|| prove_by(premise.sequent(), self.allows, self.budget)),
        };
        node.with_premises(node.premises().iter().map(prove).collect::<Option<_>>()?).ok()
    }

    fn tersely(&self, sequent: &Sequent) -> Option<Proof> {
        let is_terse = |rule: &Rule| RuleId::CERT.is(rule) && (self.allows)(rule);
        Schedule::new(sequent, &Reconstructor::new(&is_terse, self.budget)).run(PREMISE_PASSES, self.budget)
    }
}
