//! Typed terms and sequents: parse, print, substitute, evaluate. Knows no rules, files or screens.

mod build;
mod comprehension;
mod defined;
mod domain;
pub mod eval;
mod modality;
mod op;
pub mod parse;
mod pattern;
mod print;
#[cfg(any(test, fuzzing))]
pub mod random;
pub mod scan;
mod sequent;
mod signature;
pub mod stored;
mod substitute;
mod symbol;
mod temporal;
mod term;
#[cfg(test)]
pub mod testing;
mod types;

pub use comprehension::Comprehension;
pub use defined::well_definedness;
pub use domain::domain_conditions;
pub use modality::Modality;
pub use op::{Arrow, Int, Op};
pub use parse::{
    Sort, SyntaxError, Untyped, parse_equation, parse_expression, parse_predicate, parse_sequent,
    parse_temporal, parse_temporal_freely, parse_term, parse_together, to_ascii, to_unicode,
};
pub use pattern::Binding;
pub use print::{Line, Printed, print, print_exact};
pub use sequent::{Hypothesis, Place, Sequent, Side};
pub use signature::{Declared, Signature};
pub use symbol::Symbol;
pub use temporal::Mention;
pub use term::{MAX_NUMERAL_BITS, MAX_TERM_DEPTH, MAX_TERM_SIZE, Notation, Term};
pub use types::{MAX_TYPE_SIZE, Type, TypeKind};
