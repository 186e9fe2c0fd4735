//! A SAT solver that theories can be plugged into, and circuits on top of it. The prover runs it with
//! equality and arithmetic, and the model finder with no theory.

mod cdcl;
mod circuit;
mod clause;
mod effort;
mod theory;
mod vsids;

pub use cdcl::{Answer, Sat, USUAL_VARS};
pub use circuit::{Bit, Circuit, NoSolution, Solution};
pub use clause::{Clause, ClauseId, Lit, Lits, Origin, Var};
pub use effort::Effort;
pub use theory::Theory;
