//! Terms and sequents from text, for tests. `S`, `T` and `U` are carrier sets.

use super::{Declared, Sequent, Signature, Sort, Term, Untyped, parse_sequent, parse_together};

pub fn carriers() -> Signature {
    let mut signature = Signature::default();
    ["S", "T", "U"].into_iter().for_each(|name| signature.declare(name.into(), Declared::Carrier));
    signature
}

#[track_caller]
pub fn sequent(text: &str) -> Sequent {
    parse_sequent(text, &carriers()).unwrap_or_else(|error| panic!("{text}: {error}"))
}

#[track_caller]
pub fn formula(text: &str) -> Term {
    parsed(text, Sort::Predicate)
}

#[track_caller]
pub fn expression(text: &str) -> Term {
    parsed(text, Sort::Expression)
}

#[track_caller]
fn parsed(text: &str, sort: Sort) -> Term {
    match parse_together(&[(text, sort)], &carriers(), Untyped::OneSort) {
        Ok(mut terms) => terms.remove(0),
        Err((_, error)) => panic!("{text}: {error}"),
    }
}
