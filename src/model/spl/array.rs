//! Arrays, which are total functions.

use crate::logic::{Arrow, Op, Term};

/// The indices and the elements, if this is the set of all arrays of a type.
pub fn as_array(range: &Term) -> Option<(&Term, &Term)> {
    match range.view() {
        (Op::Arrow(Arrow::TotalFunction), [indices, elements]) => Some((indices, elements)),
        _ => None,
    }
}

pub fn arrays(indices: &Term, elements: &Term) -> Term {
    Term::binary(Op::Arrow(Arrow::TotalFunction), indices, elements)
}

/// `a` and `[i, j]` for `a[i][j]`.
pub fn path(mut target: &Term) -> (&Term, Vec<&Term>) {
    let mut indices = Vec::new();
    while let (Op::Apply, [array, index]) = target.view() {
        indices.insert(0, index);
        target = array;
    }
    (target, indices)
}

/// The array `whole` with `value` at these indices.
pub fn updated(whole: &Term, indices: &[&Term], value: Term) -> Term {
    let [index, deeper @ ..] = indices else { return value };
    let element = updated(&Term::binary(Op::Apply, whole, index), deeper, value);
    Term::binary(Op::Override, whole, &Term::unary(Op::Listed, &Term::binary(Op::Pair, index, &element)))
}
