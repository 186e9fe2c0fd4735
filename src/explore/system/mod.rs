//! The state space of an Event-B machine or an SPL program. A [`Setup`] fixes the constants of its
//! transition system, and `program` compiles it to work on packed states.

mod cone;
mod ghosts;
mod guess;
mod inclusion;
mod independence;
mod inputs;
mod instance;
mod lively;
mod program;
mod refutation;
mod sample;
mod setup;
mod space;
mod temporal;
mod validity;
mod variation;

pub use guess::likely_invariants;
pub use inclusion::{Inclusion, Loss};
pub use instance::{Provenance, Setting};
pub use lively::lively_setup;
pub use refutation::{BadRun, Effort, run_against};
pub use sample::Sample;
pub use setup::{Setup, choose_system};
pub use temporal::over_smallest_atoms;
#[cfg(test)]
pub use temporal::written_out;
pub use validity::validity;
pub use variation::{Variation, check_small_inputs};
