//! Promela's semantics, as SPIN's verifier has it, with no compiler: statements become closures over
//! packed states.

mod claims;
mod code;
mod evaluate;
mod execute;
#[cfg(any(test, fuzzing))]
mod exercise;
mod independence;
mod show;
mod space;
mod state;
mod steps;
#[cfg(test)]
mod tests;

#[cfg(any(test, fuzzing))]
pub use exercise::exercise;
pub use show::{ABSENT, Action};
pub use space::{Space, Value};
