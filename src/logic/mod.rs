//! Typed terms and sequents: parse, print, substitute, evaluate. Knows no rules, files or screens.

mod build;
mod defined;
mod op;
mod pattern;
mod print;
mod sequent;
mod signature;
mod substitute;
mod symbol;
mod term;
mod types;

pub use defined::well_definedness;
pub use op::{Arrow, Int, Op};
pub use pattern::Binding;
pub use sequent::{Hypothesis, Place, Sequent, Side};
pub use signature::{Declared, Signature};
pub use symbol::Symbol;
pub use term::{MAX_NUMERAL_BITS, MAX_TERM_DEPTH, MAX_TERM_SIZE, Notation, Term};
pub use types::{Type, TypeKind};
