//! The formulas of a program, which speak of one state.

use super::cursor::Read;
use crate::logic::parse::{Tree, quoted};
use crate::logic::{Signature, SyntaxError, Term, Type};

/// With no `expected` type, an expression of any type.
pub fn term(tree: &Tree, text: &str, signature: &Signature, expected: Option<Type>) -> Read<Term> {
    let mut names = tree.free_names().into_iter();
    match names.find(|(name, _)| name.as_str().ends_with('\'') && signature.meant_by(*name).is_some()) {
        Some((_, span)) => {
            let message = format!("{} speaks of the next state: leave out the prime", quoted(text, &span));
            Err(SyntaxError::new(span, message))
        }
        None => tree.to_program_term(text, signature, expected),
    }
}
