//! Searches with and without the well-definedness conditions of a model's hypotheses.
//!
//! Few goals need them, and they nearly double what a search reads. So the search that has them runs a
//! pass behind, and its proof spells out only those that it uses.

use super::Budget;
use super::reconstruct::Reconstructor;
use super::schedule::{PASSES, Schedule};
use crate::catalogue::RuleId;
use crate::kernel::{Proof, Step};
use crate::logic::Sequent;

pub struct Searches<'a> {
    goal: Proof,
    reconstructor: &'a Reconstructor<'a>,
    plain: Schedule<'a>,
    /// The step that spells out all conditions, and the search of its premise.
    informed: Option<(Proof, Schedule<'a>)>,
    pass: u32,
}

impl<'a> Searches<'a> {
    pub fn new(sequent: &Sequent, reconstructor: &'a Reconstructor<'a>) -> Searches<'a> {
        let (goal, plain) = (Proof::open(sequent.clone()), Schedule::new(sequent, reconstructor));
        Searches { goal, reconstructor, plain, informed: None, pass: 0 }
    }

    /// Runs at most this many more passes.
    pub fn run(&mut self, passes: u32, budget: &Budget) -> Option<Proof> {
        (0..passes.min(PASSES)).find_map(|_| self.next_pass(budget))
    }

    fn next_pass(&mut self, budget: &Budget) -> Option<Proof> {
        self.pass += 1;
        if self.pass == 2 && !budget.is_spent() {
            self.informed = self.with_conditions();
        }
        if let Some(proof) = self.plain.run(1, budget) {
            return Some(proof);
        }
        let (spelt_out, schedule) = self.informed.as_mut()?;
        let whole = spelt_out.with_premises(vec![schedule.run(1, budget)?]).ok()?;
        trimmed(&whole).or(Some(whole))
    }

    fn with_conditions(&self) -> Option<(Proof, Schedule<'a>)> {
        if !self.reconstructor.allows(RuleId::WD_L.rule()) {
            return None;
        }
        let spelt_out = spell_out(&self.goal, self.goal.sequent().with_unspoken_conditions().collect())?;
        let schedule = Schedule::new(spelt_out.premises().first()?.sequent(), self.reconstructor);
        Some((spelt_out, schedule))
    }
}

fn spell_out(goal: &Proof, hypotheses: Vec<usize>) -> Option<Proof> {
    goal.by(Step { hypotheses, ..RuleId::WD_L.step() }).ok()
}

/// A proof that spells out conditions and then drops hypotheses, without the conditions that it drops.
fn trimmed(proof: &Proof) -> Option<Proof> {
    let (sources, thinning) = (&proof.step()?.hypotheses, proof.premises().first()?);
    let kept = &thinning.step().filter(|step| RuleId::MON.is(&step.rule))?.hypotheses;
    let (count, rest) = (proof.sequent().hypotheses.len(), thinning.premises().first()?);
    let (mut stated, mut conditions): (Vec<usize>, Vec<usize>) = kept.iter().partition(|at| **at < count);
    conditions.sort_unstable();
    let used: Vec<usize> = conditions.iter().filter_map(|at| sources.get(at - count).copied()).collect();
    stated.extend(count..count + used.len());
    let thin = |goal: &Proof| {
        goal.by(Step { hypotheses: stated, ..RuleId::MON.step() })
            .ok()?
            .with_premises(vec![rest.clone()])
            .ok()
    };
    if used.is_empty() {
        return thin(proof);
    }
    let spelt_out = spell_out(proof, used)?;
    spelt_out.with_premises(vec![thin(spelt_out.premises().first()?)?]).ok()
}
