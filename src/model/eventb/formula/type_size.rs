//! Refuses a formula whose types are too large before rossi sees it. rossi writes types out in full,
//! so one that doubles a few dozen times exhausts memory; `logic` shares their parts and has a limit.

use super::Sort;
use crate::logic::parse::{self, Untyped, parse_together};
use crate::logic::{Declared, Signature, Symbol, SyntaxError, Type};

/// A shorter formula cannot double a type often enough to matter.
const SHORTEST: usize = 64;

pub fn is_too_large(text: &str, sort: Sort, known: impl Iterator<Item = (Symbol, Type)>) -> bool {
    if text.len() < SHORTEST {
        return false;
    }
    let mut signature = Signature::default();
    for (name, ty) in known {
        let is_carrier = ty == Type::set(Type::given(name));
        signature.declare(name, if is_carrier { Declared::Carrier } else { Declared::Identifier(ty) });
    }
    let predicate = as_predicate(text, sort);
    let outcome = parse_together(&[(&predicate, parse::Sort::Predicate)], &signature, Untyped::Distinct);
    outcome.is_err_and(|(_, error)| is_about_size(&error))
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
