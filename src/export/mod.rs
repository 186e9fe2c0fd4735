//! Obligations for outside solvers, and proofs as documents. Knows no screens.

mod document;
mod html;
mod latex;
pub mod smtlib;
mod solver;
#[cfg(test)]
mod tests;
mod text;

pub use document::{Detail, Document};
pub use html::html;
pub use latex::{Style, latex};
pub use solver::{Answer, Failure, Solver};
pub use text::text;
