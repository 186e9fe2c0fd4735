//! The searches that justify the links of a stored proof. Its branches repeat one another, so what was
//! proved is kept.

use crate::auto::reconstruct::Reconstructor;
use crate::auto::schedule::Schedule;
use crate::budget::Budget;
use crate::catalogue::RuleId;
use crate::kernel::{Proof, Step};
use crate::logic::{Sequent, Term};
use rustc_hash::{FxHashMap, FxHashSet};
use std::time::Duration;

#[derive(Default)]
pub struct Links {
    /// By goal, each with only the hypotheses that it uses.
    proved: FxHashMap<Term, Vec<Proof>>,
    /// With the number of passes that did not suffice.
    failed: FxHashMap<Sequent, u32>,
}

impl Links {
    /// A proof from the `chosen` hypotheses, or from all, in so many passes of the schedule.
    pub fn prove(
        &mut self,
        goal: &Proof,
        chosen: Option<&[Term]>,
        passes: u32,
        budget: &Budget,
    ) -> Option<Proof> {
        let sequent = goal.sequent();
        let mut earlier = self.proved.get(&sequent.goal).into_iter().flatten();
        if let Some(proof) = earlier.find_map(|lean| weakened(goal, lean)) {
            return Some(proof);
        }
        let chosen = chosen.map(|it| it.iter().collect::<FxHashSet<_>>());
        let kept = sequent
            .hypotheses
            .iter()
            .filter(|it| chosen.as_ref().is_none_or(|set| set.contains(&it.formula)));
        let lean = Sequent::new(kept.cloned(), sequent.goal.clone());
        if budget.is_spent() || self.failed.get(&lean).is_some_and(|tried| *tried >= passes) {
            return None;
        }
        let Some(mut proof) = search(&lean, passes, budget) else {
            if !budget.is_spent() {
                self.failed.insert(lean, passes);
            }
            return None;
        };
        if let (true, [leaner]) = (proof.step().is_some_and(|it| RuleId::MON.is(&it.rule)), proof.premises())
        {
            proof = leaner.clone();
        }
        self.proved.entry(sequent.goal.clone()).or_default().push(proof.clone());
        weakened(goal, &proof)
    }
}

/// The hypotheses with no identifier but those of the goal and the `chosen` ones. Rodin's provers take
/// what they are given to be well defined, and what says so is among these.
pub fn related(sequent: &Sequent, chosen: &[Term]) -> Vec<Term> {
    let known: FxHashSet<_> = chosen.iter().chain([&sequent.goal]).flat_map(Term::names).collect();
    let is_related = |it: &&Term| it.subterms().filter_map(Term::as_var).all(|name| known.contains(&name));
    sequent.assumptions().filter(is_related).cloned().collect()
}

fn search(sequent: &Sequent, passes: u32, budget: &Budget) -> Option<Proof> {
    // A link is one step in Rodin, so no time goes into spelling its certificate out.
    let no_time = Budget::new(Duration::ZERO);
    let reconstructor = Reconstructor::new(&|_| true, &no_time);
    reconstructor.by_axiom(sequent).or_else(|| Schedule::new(sequent, &reconstructor).run(passes, budget))
}

/// `goal` by MON and `lean`, if it has those hypotheses in that order.
fn weakened(goal: &Proof, lean: &Proof) -> Option<Proof> {
    if goal.sequent() == lean.sequent() {
        return Some(lean.clone());
    }
    let mut available = goal.sequent().hypotheses.iter().enumerate();
    let positions =
        lean.sequent().hypotheses.iter().map(|it| Some(available.find(|(_, found)| *found == it)?.0));
    let step = Step { hypotheses: positions.collect::<Option<_>>()?, ..RuleId::MON.step() };
    goal.by(step).ok()?.with_premises(vec![lean.clone()]).ok()
}
