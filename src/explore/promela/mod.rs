//! Promela's semantics, as SPIN's verifier has it, with no compiler: statements become closures over
//! packed states.

mod claims;
mod code;
mod evaluate;
mod execute;
mod independence;
mod show;
mod space;
mod state;
mod steps;

pub use show::{ABSENT, Action, Direction, Message};
pub use space::{Space, Value};
