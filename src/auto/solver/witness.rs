//! Values to try for a variable when the terms at hand may not be enough.

use crate::logic::{Op, Term, Type, TypeKind};

/// `nearest` are some terms of the sequent: of this type or, for a set, of its members' type.
pub fn usual_values(ty: Type, nearest: &[&Term]) -> Vec<Term> {
    match ty.kind() {
        TypeKind::Int => vec![Term::num(0), Term::num(1)],
        TypeKind::Bool => [Op::BoolTrue, Op::BoolFalse].map(Term::constant).into(),
        TypeKind::Set(element) => {
            let singletons = nearest.iter().map(|member| Term::unary(Op::Listed, member));
            [Term::constant(Op::Empty(element)), Term::universe(element)]
                .into_iter()
                .chain(singletons)
                .collect()
        }
        TypeKind::Given(_) if nearest.is_empty() => vec![some_member(&Term::universe(ty))],
        _ => Vec::new(),
    }
}

/// Values of `unknown` that may decide `atom`, in which it is the only slot.
pub fn suggested_by(atom: &Term, unknown: &Term) -> Vec<Term> {
    let [left, right] = atom.args() else { return Vec::new() };
    let (side, other) = if left.contains(unknown) { (left, right) } else { (right, left) };
    match (atom.op(), other.view()) {
        _ if other.contains(unknown) => Vec::new(),
        (Op::Less | Op::LessEq | Op::Equal, _) if other.ty() == Type::INT => {
            let beside = |value: Term| {
                [Op::Add, Op::Sub]
                    .map(|op| Term::binary(op, &value, &Term::num(1)))
                    .into_iter()
                    .chain([value])
                    .rev()
            };
            solved(side, unknown, other.clone())
                .into_iter()
                .flat_map(beside)
                .take(if *atom.op() == Op::Equal { 1 } else { 3 })
                .collect()
        }
        (Op::Subset, _) if side == unknown => vec![other.clone()],
        (Op::In, (Op::PowerSet | Op::PowerSet1, [whole])) if left == unknown => vec![whole.clone()],
        (Op::In, (Op::Arrow(_), [source, target])) if left == unknown => {
            let constant = Term::binary(Op::Product, source, &Term::unary(Op::Listed, &some_member(target)));
            let identity = source
                .ty()
                .element()
                .map(|ty| Term::binary(Op::DomRestrict, source, &Term::constant(Op::Id(ty))));
            [constant].into_iter().chain(identity).collect()
        }
        _ => Vec::new(),
    }
}

/// The value of `unknown` for which `side` comes nearest to `total`.
fn solved(side: &Term, unknown: &Term, total: Term) -> Option<Term> {
    let [left, right] = side.args() else { return (side == unknown).then_some(total) };
    let (inner, other) = if left.contains(unknown) { (left, right) } else { (right, left) };
    let total = match side.op() {
        _ if other.contains(unknown) => return None,
        Op::Add => Term::binary(Op::Sub, &total, other),
        Op::Sub if inner == left => Term::binary(Op::Add, &total, other),
        Op::Sub => Term::binary(Op::Sub, other, &total),
        Op::Mul => Term::binary(Op::Div, &total, other),
        _ => return None,
    };
    solved(inner, unknown, total)
}

/// A member of the set if it has any: the value at 0 of the relation from 0 to all of it.
fn some_member(set: &Term) -> Term {
    let zero = Term::num(0);
    Term::binary(Op::Apply, &Term::binary(Op::Product, &Term::unary(Op::Listed, &zero), set), &zero)
}
