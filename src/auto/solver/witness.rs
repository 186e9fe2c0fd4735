//! Values to try for a variable when the terms at hand may not be enough.

use crate::logic::{Op, Symbol, Term, Type, TypeKind};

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

/// Values of `unknown` for which the interval `indices` ends where `sequence` seems to.
pub fn lengths_of(sequence: &Term, indices: &Term, unknown: &Term) -> Vec<Term> {
    let [first, last] = indices.args() else { return Vec::new() };
    if first.contains(unknown) {
        return Vec::new();
    }
    let before = |index: &Term| match index.as_num() {
        Some(number) => Term::num(number - 1),
        None => Term::binary(Op::Sub, index, &Term::num(1)),
    };
    let ends = match sequence.view() {
        (Op::Empty(_), _) => vec![before(first)],
        (Op::DomSubtract, [dropped, _]) if *dropped.op() == Op::Listed => {
            dropped.args().iter().map(before).collect()
        }
        _ => last_indices(sequence),
    };
    let ends = ends.into_iter().filter(|end| end.ty() == Type::INT && end.loose() == 0);
    ends.filter_map(|end| solved(last, unknown, end)).collect()
}

fn last_indices(sequence: &Term) -> Vec<Term> {
    let interval_ends = |part: &Term| {
        part.subterms().filter(|it| *it.op() == Op::Interval).map(|it| it.args()[1].clone()).take(1).collect()
    };
    match sequence.view() {
        (Op::Listed, [.., last]) if *last.op() == Op::Pair => vec![last.args()[0].clone()],
        (Op::Union | Op::Override, parts) => parts.iter().rev().flat_map(last_indices).collect(),
        (Op::DomRestrict | Op::Product, [indices, _]) => interval_ends(indices),
        (Op::SetOf(_), _) => interval_ends(sequence),
        _ => Vec::new(),
    }
}

/// Values of `unknown` that `claim` describes: a set by its members, a function by its values, or
/// the least or greatest member of a set.
pub fn described_by(claim: &Term, unknown: &Term) -> Vec<Term> {
    let parts = claim.operands(&Op::And);
    let described = |part: &&Term| match part.view() {
        (Op::Forall(_), _) => vec![by_members(part, unknown)],
        (Op::In, [member, set]) if member == unknown && !set.contains(unknown) => match set.view() {
            (Op::Arrow(_), [source, target]) => vec![by_values(&parts, unknown, source, target)],
            _ if unknown.ty() == Type::INT && parts.iter().any(|it| matches!(it.op(), Op::Forall(_))) => {
                [Op::Min, Op::Max].map(|end| Some(Term::unary(end, set))).into()
            }
            _ => Vec::new(),
        },
        _ => Vec::new(),
    };
    parts.iter().flat_map(described).flatten().filter(|it| it.ty() == unknown.ty()).collect()
}

/// `{x ∣ P}` for `∀x·x ∈ set ⇔ P`, also under a condition and with a variable for each part of a pair.
fn by_members(universal: &Term, set: &Term) -> Option<Term> {
    let (variables, body) = universal.opened(|name| set.names().any(|it| it == name));
    let (condition, body) = match body.view() {
        (Op::Implies, [condition, body]) => (Some(condition), body),
        _ => (None, &body),
    };
    let (Op::Iff, [left, right]) = body.view() else { return None };
    let (membership, meaning) = if left.contains(set) { (left, right) } else { (right, left) };
    let (Op::In, [member, whole]) = membership.view() else { return None };
    let meaning = Term::all(condition.into_iter().chain([meaning]).cloned());
    let found = Term::comprehension(&variables, &meaning, member);
    (whole == set && !found.contains(set)).then_some(found)
}

/// A function that takes each `x` to some `y` of which all that `parts` say of `function(x)` is true.
fn by_values(parts: &[&Term], function: &Term, source: &Term, target: &Term) -> Option<Term> {
    let terms = || parts.iter().copied().chain([function, source, target]);
    let is_taken = |name| terms().flat_map(Term::names).any(|it| it == name);
    let [x, y] = [("x", source), ("y", target)]
        .map(|(name, set)| Some(Term::var(Symbol::new(name).variant(is_taken), set.ty().element()?)));
    let (x, y) = (x?, y?);
    let value = [(Term::binary(Op::Apply, function, &x), y.clone())];
    let pointwise = |part: &&Term| Some(part.instance(std::slice::from_ref(&x))?.substituted(&value));
    let universals = parts.iter().filter(|part| matches!(part.op(), Op::Forall(_)));
    let mut conditions: Vec<Term> = universals.filter_map(pointwise).collect();
    conditions.retain(|it| it.contains(&y) && !it.contains(function));
    if conditions.is_empty() {
        return None;
    }
    let condition = Term::all([y.is_in(target)].into_iter().chain(conditions));
    let chosen = some_member(&Term::bind(Op::SetOf, &[y], &condition));
    Some(Term::comprehension(
        std::slice::from_ref(&x),
        &x.is_in(source),
        &Term::binary(Op::Pair, &x, &chosen),
    ))
}

/// The sets for which a principle of induction on sets may be needed, where `witnesses` are named for
/// `formula`: those of which its body is true and false, or else the witnesses themselves.
pub fn sets_around(formula: &Term, witnesses: &[Term]) -> Vec<Term> {
    let parts: Vec<Term> = witnesses.iter().flat_map(|it| it.operands(&Op::Pair)).cloned().collect();
    match (&parts[..], formula.instance(witnesses)) {
        ([_], Some(body)) => [body.negated(), body].map(|it| Term::bind(Op::SetOf, &parts, &it)).into(),
        ([a, b], _) if a.ty() == b.ty() => vec![Term::new(Op::Listed, &parts)],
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
pub fn some_member(set: &Term) -> Term {
    let zero = Term::num(0);
    Term::binary(Op::Apply, &Term::binary(Op::Product, &Term::unary(Op::Listed, &zero), set), &zero)
}
