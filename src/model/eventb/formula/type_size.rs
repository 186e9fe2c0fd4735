//! Refuses a formula whose types are too large before rossi sees it. rossi writes out the type of
//! every part in full, so one that doubles a few dozen times exhausts memory; `logic` shares their
//! parts and has a limit.

use super::Sort;
use super::nesting::words;
use crate::logic::parse::{self, Untyped, parse_together};
use crate::logic::{Declared, Signature, Symbol, SyntaxError, Type};

/// The most nodes that the types of all of a formula's parts may have together.
const MAX_NODES: u64 = 4_000_000;

pub enum Obstacle {
    TooLarge,
    /// A mistake that stopped the typing, in a formula so long that the rest might be too large.
    Mistake(String),
}

pub fn check(text: &str, sort: Sort, known: impl Iterator<Item = (Symbol, Type)>) -> Result<(), Obstacle> {
    let (mut signature, mut largest) = (Signature::default(), 1);
    for (name, ty) in known {
        let is_carrier = ty == Type::set(Type::given(name));
        signature.declare(name, if is_carrier { Declared::Carrier } else { Declared::Identifier(ty) });
        largest = largest.max(ty.size());
    }
    if worst_case(text, largest) <= MAX_NODES {
        return Ok(());
    }
    let predicate = as_predicate(text, sort);
    match parse_together(&[(&predicate, parse::Sort::Predicate)], &signature, Untyped::Distinct) {
        Ok(terms) => {
            let parts = terms.iter().flat_map(|term| term.subterms());
            let nodes: u64 = parts.map(|part| u64::from(part.ty().size())).sum();
            if nodes <= MAX_NODES { Ok(()) } else { Err(Obstacle::TooLarge) }
        }
        Err((_, error)) if is_about_size(&error) => Err(Obstacle::TooLarge),
        Err((_, error)) => Err(Obstacle::Mistake(error.message)),
    }
}

/// A type grows by naming a thing several times, and fastest by three at a time: by less than half
/// for each name. `id` and the projections do that by themselves.
fn worst_case(text: &str, largest: u32) -> u64 {
    let (mut size, mut count) = (f64::from(largest), 0.0);
    for (_, word) in words(text) {
        count += 1.0;
        size *= match word {
            "id" | "prj1" | "prj2" => 2.0,
            _ if word.starts_with(|c: char| c.is_alphabetic() || c == '_') => 1.45,
            _ => 1.0,
        };
    }
    (size * count) as u64
}

fn is_about_size(error: &SyntaxError) -> bool {
    error.message.contains("too large")
}

/// A predicate in which all of the formula's expressions are typed.
fn as_predicate(text: &str, sort: Sort) -> String {
    let about = |expressions: &str| format!("Typed_({expressions})");
    let mut signs = ["≔", ":=", ":∈", "::", ":∣", ":|"].into_iter();
    match (sort, signs.find_map(|sign| Some((sign, text.split_once(sign)?)))) {
        (Sort::Predicate, _) => text.into(),
        (Sort::Action, Some((":∣" | ":|", (_, predicate)))) => predicate.into(),
        (Sort::Action, Some((_, (targets, values)))) => about(&format!("{targets}, {values}")),
        _ => about(text),
    }
}
