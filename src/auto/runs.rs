//! What the searches for proofs about runs share: taking a step, and proving its premises about states.

use super::reconstruct::Reconstructor;
use super::schedule::Schedule;
use super::{Budget, prove_by};
use crate::catalogue::RuleId;
use crate::kernel::{Proof, Rule, Step};
use crate::logic::{Sequent, Term};

/// The effort spent on a premise of a step that may be the wrong one.
const TRIAL_PASSES: u32 = 2;

pub struct Search<'a> {
    pub lemmas: &'a [Term],
    pub allows: &'a dyn Fn(&Rule) -> bool,
    pub budget: &'a Budget,
    /// Whether invariants may be brought in that are not among the lemmas.
    pub may_invent: bool,
}

impl Search<'_> {
    pub fn by(&self, goal: &Proof, id: RuleId, hypotheses: &[usize], terms: &[Term]) -> Option<Proof> {
        if !(self.allows)(id.rule()) || self.budget.is_spent() {
            return None;
        }
        goal.by(Step { hypotheses: hypotheses.to_vec(), terms: terms.to_vec(), ..id.step() }).ok()
    }

    /// Whether a sequent about states is quickly shown valid.
    pub fn holds(&self, sequent: &Sequent) -> bool {
        let is_terse = |rule: &Rule| RuleId::CERT.is(rule);
        Schedule::new(sequent, &Reconstructor::new(&is_terse, self.budget))
            .run(TRIAL_PASSES, self.budget)
            .is_some()
    }

    pub fn states_hold(&self, node: &Proof) -> bool {
        node.premises().iter().map(Proof::sequent).all(|it| it.is_temporal() || self.holds(it))
    }

    /// `node` with all its premises proved, those about runs by `temporal`.
    pub fn finish(&self, node: &Proof, temporal: &dyn Fn(&Proof) -> Option<Proof>) -> Option<Proof> {
        let prove = |premise: &Proof| match premise.sequent().is_temporal() {
            true => temporal(premise),
            false => prove_by(premise.sequent(), self.allows, self.budget),
        };
        node.with_premises(node.premises().iter().map(prove).collect::<Option<_>>()?).ok()
    }

    /// The proof by a rule that is given no arguments.
    pub fn by_rule_alone(&self, goal: &Proof, id: RuleId) -> Option<Proof> {
        self.finish(&self.by(goal, id, &[], &[]).filter(|node| self.states_hold(node))?, &|_| None)
    }
}
