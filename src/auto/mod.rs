//! Search for steps and for counterexamples. Nothing here is trusted: the kernel checks the steps,
//! and the evaluator the counterexamples.

mod budget;

pub use budget::Budget;
