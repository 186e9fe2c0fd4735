//! Search for steps and for counterexamples. Nothing here is trusted: the kernel checks the steps,
//! and the evaluator the counterexamples.

mod arithmetic;
mod budget;
mod cases;
mod moves;
mod relevance;
mod schedule;
mod simplify;
mod solver;
mod tell;

pub use arithmetic::{ArithmeticFailure, arithmetic_step};
pub use budget::Budget;

use crate::kernel::{Proof, Rule};
use crate::logic::Sequent;
use schedule::Schedule;
use tell::Teller;

pub fn prove(sequent: &Sequent, budget: &Budget) -> Option<Proof> {
    prove_by(sequent, &|_| true, budget)
}

/// A proof whose steps use only the rules that are allowed.
pub fn prove_by(sequent: &Sequent, allows: &dyn Fn(&Rule) -> bool, budget: &Budget) -> Option<Proof> {
    let teller = Teller::new(allows, budget);
    teller.by_axiom(sequent).or_else(|| Schedule::new(sequent, &teller).run(u32::MAX, budget))
}

mod pending;
pub use pending::*;
