//! Runs of a transition system: animation, and model checking of invariants, LTL and CTL. Knows no
//! proofs and no screens.
//!
//! A [`Setup`] fixes the constants. `program` compiles it to work on packed states, `search` builds
//! the graph of those states, `graph` answers temporal questions about it, and [`check`] joins them.

mod animator;
mod check;
mod dot;
mod drift;
mod graph;
mod guess;
mod instance;
mod limits;
mod occurrence;
mod program;
mod report;
mod search;
mod setup;
mod store;
mod temporal;
#[cfg(test)]
mod tests;
mod trace;
mod translate;
mod validity;

pub use animator::{Animator, Availability};
pub use check::{Assumed, Checked, Question, Questions, check};
pub use guess::likely_invariants;
pub use instance::{Provenance, Setting};
pub use limits::{Limits, Watch};
pub use occurrence::occurrences;
pub use program::Cause;
pub use report::{Report, Status, Verdict};
pub use setup::{Setup, choose_system};
pub use trace::{Step, Trace};
pub use validity::validity;

/// Why a system cannot be run, as a sentence for the user.
#[derive(Clone, PartialEq, Eq, Debug)]
pub struct Error(String);

impl std::fmt::Display for Error {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.write_str(&crate::text::printable(&self.0))
    }
}

impl std::error::Error for Error {}
