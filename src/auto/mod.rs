//! Search for steps and for counterexamples. Nothing here is trusted: the kernel checks the steps,
//! and the evaluator or the kernel the counterexamples.

mod arithmetic;
mod cases;
mod conditions;
mod guided;
mod impasse;
mod induction;
mod invariants;
mod liveness;
mod ltl;
mod memo;
mod moves;
mod plans;
mod reconstruct;
mod refute;
mod runs;
mod safety;
mod schedule;
mod selection;
mod simplify;
mod sine;
mod solver;
mod subjects;
mod tactics;
mod temporal;
#[cfg(test)]
mod tests;

pub use crate::budget::Budget;
#[cfg(test)]
pub use crate::finder::try_law;
pub use crate::finder::{Claim, Counterexample, Role};
pub use arithmetic::{ArithmeticFailure, arithmetic_step};
pub use guided::{Guide, Progress, TIMEOUTS_FOR_A_STORED_PROOF, follow};
pub use impasse::{Impasse, quoted};
pub use invariants::{Survey, is_seen_false};
pub use refute::{confirm, refute, refute_law, refute_quickly};
pub use safety::{prove_invariant, strengthening, survey};
pub use simplify::simplified;
pub use sine::by_relevance;
pub use tactics::{Permit, Tactic, defined_names, folded_names};
pub use temporal::{Obstacle, prove_temporal, prove_temporal_as_stated};

use crate::finder;
use crate::kernel::{Proof, Rule};
use crate::logic::{Sequent, Term};
use reconstruct::Reconstructor;
use schedule::Schedule;

pub fn prove(sequent: &Sequent, budget: &Budget) -> Option<Proof> {
    prove_by(sequent, &|_| true, budget)
}

/// A proof whose steps use only the rules that are allowed.
pub fn prove_by(sequent: &Sequent, allows: &dyn Fn(&Rule) -> bool, budget: &Budget) -> Option<Proof> {
    if sequent.is_temporal() {
        return prove_temporal(sequent, &[], allows, budget).ok();
    }
    let reconstructor = Reconstructor::new(allows, budget);
    reconstructor.by_axiom(sequent).or_else(|| Schedule::new(sequent, &reconstructor).run(u32::MAX, budget))
}

/// The goal of `proof` with one allowed step that leads the same way, and to none of the goals `above`.
pub fn first_step(
    proof: &Proof,
    above: &[Sequent],
    allows: &dyn Fn(&Rule) -> bool,
    budget: &Budget,
) -> Option<Proof> {
    Reconstructor::new(allows, budget).first_step(proof, above)
}

pub enum Attempt {
    Proved(Proof),
    Refuted(Counterexample),
    /// Perhaps with values that could not be confirmed.
    Open(Option<Counterexample>),
}

/// Looks for a proof and for a counterexample by turns, with more effort each time.
pub fn attempt(sequent: &Sequent, budget: &Budget) -> Attempt {
    attempt_for(sequent, schedule::PASSES, budget)
}

/// Only the first turns, which are counted in steps: unless the budget runs out, the result is the
/// same on any machine.
pub fn attempt_for(sequent: &Sequent, turns: u32, budget: &Budget) -> Attempt {
    if sequent.is_temporal() {
        return prove(sequent, budget).map_or(Attempt::Open(None), Attempt::Proved);
    }
    let reconstructor = Reconstructor::new(&|_| true, budget);
    if let Some(proof) = reconstructor.by_axiom(sequent) {
        return Attempt::Proved(proof);
    }
    let (mut schedule, mut refuter, mut found) = (Schedule::new(sequent, &reconstructor), None, None);
    for pass in 0..turns.min(schedule::PASSES) {
        if let Some(proof) = schedule.run(1, budget) {
            return Attempt::Proved(proof);
        }
        if budget.is_spent() || !finder::can_refute(sequent) {
            continue;
        }
        found = refute::after_pass(refuter.get_or_insert_with(|| refute::refuter(sequent)), pass, budget);
        if let Some(counterexample) = found.take_if(|found| found.is_confirmed()) {
            return Attempt::Refuted(counterexample);
        }
    }
    Attempt::Open(found)
}

/// The positions of some hypotheses that cannot all be true, if a short search finds any.
pub fn contradiction(sequent: &Sequent, budget: &Budget) -> Option<Vec<usize>> {
    let absurd = sequent.proving(Term::truth(false));
    Some(moves::cited(&absurd, &schedule::quick_search(&absurd, budget)?))
}
