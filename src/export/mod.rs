//! Obligations for outside solvers, and proofs as documents. Knows no screens.

pub mod smtlib;
mod solver;

pub use solver::{Answer, Failure, Solver};
