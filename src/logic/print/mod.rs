//! Terms as text that parses back to them.

mod printed;
#[cfg(test)]
mod tests;
mod writer;

pub use printed::{Line, Printed};

use super::{Sequent, Signature, Term, parse_expression, parse_temporal};
use std::fmt;
use writer::{Types, write};

/// The text of a term, with the place of each sub-term in it.
pub fn print(term: &Term) -> Printed {
    write(term, Types::Hidden)
}

/// Text that parses back to this term under any signature that has its free names. Types are
/// written out only if inference would not recover them.
pub fn print_exact(term: &Term) -> String {
    let mut signature = Signature::default();
    signature.include(term);
    let text = print(term).text;
    let expected = Some(term.ty()).filter(|ty| !ty.is_value());
    let parsed = match term.is_temporal() {
        true => parse_temporal(&text, &signature),
        false => parse_expression(&text, &signature, expected),
    };
    if parsed.is_ok_and(|parsed| parsed == *term) {
        return text;
    }
    write(term, Types::Shown).text
}

impl fmt::Display for Term {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(&print(self).text)
    }
}

impl fmt::Debug for Term {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

/// On one line, without labels.
impl fmt::Display for Sequent {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        for (index, formula) in self.assumptions().enumerate() {
            write!(f, "{formula}{}", if index + 1 < self.hypotheses.len() { ", " } else { " " })?;
        }
        write!(f, "⊢ {}", self.goal)
    }
}
