//! The proofs that Rodin keeps in a `.bpr` file beside each component. They are read as advice, one at a
//! time and only when asked for, and are no part of a model's [`Source`](crate::model::Source).

mod error;
mod files;
mod formulas;
mod index;
mod read;
mod tags;
#[cfg(test)]
mod tests;

pub use files::{ProofFiles, ProofName};
#[cfg(any(test, fuzzing))]
pub use index::proofs_in;
