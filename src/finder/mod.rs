//! The model finder: values that satisfy formulas. It knows no proofs, and of a run only its text.
//!
//! There is one call, [`Problem::find`]. Its aim says which of the models are wanted:
//!
//! | aim | for | method |
//! | --- | --- | --- |
//! | [`Listed`] | an event's parameters | backtracking, in the evaluator |
//! | [`Typical`] | the constants of a model to run | the same, group by group; else as for `Smallest` |
//! | `Smallest` | counterexamples | backtracking over samples, by turns with SAT |
//!
//! Whatever the method, the evaluator has the last word, or the kernel where a condition ranges over
//! too many values. [`Refuter`] puts a sequent as a problem.

mod claim;
mod counterexample;
mod infinite;
mod judge;
mod law;
mod listed;
mod parts;
mod problem;
mod refuter;
mod run;
mod smallest;
mod typical;

pub use claim::{Claim, is_too_large};
pub use counterexample::Counterexample;
#[cfg(test)]
pub use law::try_law;
pub use law::{Flaw, refute_law};
pub use listed::Listed;
pub use problem::{Problem, Role};
pub use refuter::{Helpers, Refuter, can_refute, confirm, refute, refute_quickly};
pub use run::Run;
pub use typical::{LARGEST_CARRIER, Sizes, Taste, Typical, Unsolved};
