//! Animation, and explicit-state model checking of invariants, LTL and CTL*. Knows no proofs and no screens.
//!
//! All of it works through [`StateSpace`]: `search` builds the graph of a space's states, `graph` answers
//! temporal questions about it, and [`check`] joins them. Only `system`, the state space of a machine or
//! a program, knows terms.

mod animator;
mod automaton;
mod check;
mod dot;
mod error;
mod formula;
mod graph;
mod judge;
mod labels;
mod limits;
mod message;
mod occurrence;
pub mod promela;
mod question;
mod reason;
mod reduction;
mod report;
mod search;
pub mod shown;
mod space;
mod store;
mod system;
mod temporal;
#[cfg(test)]
mod tests;
mod trace;
mod translate;
mod unseen;

pub(crate) use automaton::FormulaAutomaton;
pub use check::check;
pub use error::Error;
pub use limits::{Limits, Watch};
pub use occurrence::{occurrences, state_breaking_first};
pub use question::Assumed;
pub use report::{Status, Unseen};
pub use space::{Cause, StateSpace};
pub use system::{
    BadRun, Effort, Inclusion, Loss, Provenance, Sample, Setting, Setup, Variation, check_small_inputs,
    choose_system, likely_invariants, lively_setup, run_against, validity,
};

// As they are for a machine or a program.
#[cfg(test)]
pub type Animator = animator::Animator<Setup>;
pub type Checked<S = Setup> = check::Checked<S>;
pub type Question = question::Question<crate::logic::Term>;
pub type Questions<Formula = crate::logic::Term> = question::Questions<Formula>;
#[cfg(test)]
pub type Report = report::Report<Setup>;
#[cfg(test)]
pub type Step = space::Step<<Setup as StateSpace>::Value>;
pub type Trace = trace::Trace<Setup>;
#[cfg(test)]
pub type Verdict = report::Verdict<Setup>;
