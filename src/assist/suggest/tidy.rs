//! Rewrites what an event makes of an invariant into what a person would ask of the event.
//!
//! The rules are hopeful: they take a new member to be new, and a function to be unchanged
//! elsewhere. So the result is a guess, which a proof must confirm.

use crate::auto::simplified;
use crate::kernel::Constraint;
use crate::logic::{Arrow, Int, Notation, Op, Term, Type};
use dashu_int::ops::Abs;
use rustc_hash::FxHashSet;

/// Membership of a longer list is left as it is.
const MAX_LISTED: usize = 3;

/// From the leaves up. What is among the `known` formulas is true.
pub fn tidied(term: &Term, known: &FxHashSet<&Term>) -> Term {
    let term = term.with_args(&term.args().iter().map(|arg| tidied(arg, known)).collect::<Vec<_>>());
    if term.ty() != Type::PRED {
        return expression(&term).map_or(term, |new| tidied(&new, known));
    }
    if known.contains(&term) || known.contains(&negation(&term)) {
        return Term::truth(known.contains(&term));
    }
    if let Some(new) = predicate(&term) {
        return tidied(&new, known);
    }
    match term.view() {
        (Op::Less | Op::LessEq, _) => comparison(&term).unwrap_or(term),
        (Op::Not, [inner]) => {
            let opposite = negation(inner);
            let is_order = matches!(opposite.op(), Op::Less | Op::LessEq);
            if is_order { comparison(&opposite).unwrap_or(opposite) } else { opposite }
        }
        (Op::Implies, [left, right]) if *right.op() == Op::False => negation(left),
        (Op::Forall(_) | Op::Exists(_), [body]) if body.loose() == 0 => body.clone(),
        _ => simplified(&term),
    }
}

/// What the rule for counting takes for granted: that a member is new, or was there to be removed.
pub fn hope(term: &Term) -> Option<Term> {
    let (Op::Card, [counted]) = term.view() else { return None };
    match counted.view() {
        (Op::Union, [set, new]) => Some(negation(&only_member(new)?.is_in(set))),
        (Op::Minus, [set, gone]) => Some(only_member(gone)?.is_in(set)),
        _ => None,
    }
}

/// With the `¬` as far in as it goes.
pub fn negation(formula: &Term) -> Term {
    let opposite_order = |op, left: &Term, right: &Term| {
        let notation =
            if formula.notation() == Notation::Flipped { Notation::Plain } else { Notation::Flipped };
        Term::written(op, &[right.clone(), left.clone()], notation)
    };
    match formula.view() {
        (op @ (Op::True | Op::False), _) => Term::truth(*op == Op::False),
        (Op::Not, [inner]) => inner.clone(),
        (Op::And, [left, right]) => negation(left).or(&negation(right)),
        (Op::Or, [left, right]) => negation(left).and(&negation(right)),
        (Op::Implies, [left, right]) => left.and(&negation(right)),
        (Op::Less, [left, right]) => opposite_order(Op::LessEq, left, right),
        (Op::LessEq, [left, right]) => opposite_order(Op::Less, left, right),
        (Op::Equal, [flag, value]) if *value.op() == Op::BoolTrue => {
            flag.equals(&Term::constant(Op::BoolFalse))
        }
        (Op::Equal, [flag, value]) if *value.op() == Op::BoolFalse => {
            flag.equals(&Term::constant(Op::BoolTrue))
        }
        (Op::Equal | Op::In | Op::Subset | Op::ProperSubset, _) => {
            Term::written(Op::Not, std::slice::from_ref(formula), Notation::Struck)
        }
        _ => formula.negated(),
    }
}

/// `e`, if this is `{e}`.
fn only_member(set: &Term) -> Option<&Term> {
    if let (Op::Listed, [member]) = set.view() { Some(member) } else { None }
}

fn sides(pair: &Term) -> Option<(&Term, &Term)> {
    if let (Op::Pair, [left, right]) = pair.view() { Some((left, right)) } else { None }
}

/// `f`, `a` and `b`, if this is `f ∪ {a ↦ b}` or `f <+ {a ↦ b}`.
fn update(relation: &Term) -> Option<(&Term, &Term, &Term)> {
    let (Op::Union | Op::Override, [old, new]) = relation.view() else { return None };
    sides(only_member(new)?).map(|(argument, value)| (old, argument, value))
}

fn expression(term: &Term) -> Option<Term> {
    let (op, [operand, rest @ ..]) = term.view() else { return None };
    let of = |part: &Term| Term::unary(op.clone(), part);
    Some(match (op, operand.view(), rest) {
        (Op::Card, (change @ (Op::Union | Op::Minus), [set, other]), _) if only_member(other).is_some() => {
            Term::binary(if *change == Op::Union { Op::Add } else { Op::Sub }, &of(set), &Term::num(1))
        }
        (Op::Card, (Op::Empty(_), _), _) => Term::num(0),
        (Op::Dom | Op::Ran, (Op::Union | Op::Override, [old, new]), _) => {
            Term::binary(Op::Union, &of(old), &of(new))
        }
        (Op::Dom | Op::Ran, (Op::Listed, [pair]), _) => {
            let (left, right) = sides(pair)?;
            Term::unary(Op::Listed, if *op == Op::Dom { left } else { right })
        }
        (Op::Dom, (Op::DomSubtract, [set, relation]), _) => Term::binary(Op::Minus, &of(relation), set),
        (Op::Apply, (Op::DomSubtract, [_, function]), [at]) => Term::binary(Op::Apply, function, at),
        (Op::Apply, _, [at]) => match update(operand)? {
            (_, argument, value) if argument == at => value.clone(),
            (function, ..) => Term::binary(Op::Apply, function, at),
        },
        _ => return None,
    })
}

fn predicate(formula: &Term) -> Option<Term> {
    let subset = |part: &Term, whole: &Term| Term::binary(Op::Subset, part, whole);
    let finite = |set: &Term| Term::unary(Op::Finite, set);
    Some(match formula.view() {
        (Op::In, [member, set]) => membership(member, set)?,
        (Op::Equal | Op::Subset, [left, right]) if left == right => Term::truth(true),
        (Op::Subset, [part, whole]) => match (part.view(), whole.view()) {
            _ if whole.is_universe() => Term::truth(true),
            ((Op::Empty(_), _), _) => Term::truth(true),
            ((Op::Union, [left, right]), _) => subset(left, whole).and(&subset(right, whole)),
            ((Op::Listed, members), _) => Term::all(members.iter().map(|member| member.is_in(whole))),
            (_, (Op::Minus, [set, gone])) => {
                subset(part, set).and(&negation(&only_member(gone)?.is_in(part)))
            }
            _ => return None,
        },
        (Op::Equal, [left, right]) => match (left.view(), right.view()) {
            ((Op::Pair, [a, b]), (Op::Pair, [c, d])) => a.equals(c).and(&b.equals(d)),
            ((Op::BoolTrue, _), (Op::BoolFalse, _)) | ((Op::BoolFalse, _), (Op::BoolTrue, _)) => {
                Term::truth(false)
            }
            ((Op::Interval, [low, high]), (Op::Empty(_), _)) => Term::binary(Op::Less, high, low),
            ((Op::Inter, [a, b]), (Op::Empty(_), _)) => apart(a, b).or_else(|| apart(b, a))?,
            _ => return None,
        },
        (Op::Finite, [set]) => match set.view() {
            (Op::Listed | Op::Interval | Op::Empty(_), _) => Term::truth(true),
            (Op::Union, [left, right]) => finite(left).and(&finite(right)),
            (Op::Minus, [whole, _]) => finite(whole),
            _ => return None,
        },
        (Op::Exists(ty), [body]) => set_of_bound(body, *ty)?.is_inhabited(),
        (Op::Forall(ty), [body]) => match body.view() {
            (Op::Implies, [left, right]) => subset(&set_of_bound(left, *ty)?, &set_of_bound(right, *ty)?),
            _ => return None,
        },
        _ => return None,
    })
}

/// `S`, if this is `x ∈ S` for the nearest bound variable, which `S` does not mention.
fn set_of_bound(formula: &Term, ty: Type) -> Option<Term> {
    let (Op::In, [member, set]) = formula.view() else { return None };
    let is_plain = matches!(member.op(), Op::Bound(0, _)) && !set.uses_bound(0);
    is_plain.then(|| set.instantiated(&[Term::var("", ty)]))
}

/// That a set which has gained a member is still disjoint from another.
fn apart(grown: &Term, other: &Term) -> Option<Term> {
    let (Op::Union, [_, new]) = grown.view() else { return None };
    Some(negation(&only_member(new)?.is_in(other)))
}

fn membership(member: &Term, set: &Term) -> Option<Term> {
    let at_most = |low: &Term, high: &Term| Term::binary(Op::LessEq, low, high);
    Some(match set.view() {
        _ if set.is_universe() => Term::truth(true),
        (Op::Empty(_), _) => Term::truth(false),
        (Op::Union, [left, right]) => member.is_in(left).or(&member.is_in(right)),
        (Op::Inter, [left, right]) => member.is_in(left).and(&member.is_in(right)),
        (Op::Minus, [left, right]) => member.is_in(left).and(&negation(&member.is_in(right))),
        (Op::Listed, members) if members.len() <= MAX_LISTED => {
            Term::any(members.iter().map(|other| member.equals(other)))
        }
        (Op::Naturals, _) if !member.args().is_empty() => at_most(&Term::num(0), member),
        (Op::Naturals1, _) => at_most(&Term::num(1), member),
        (Op::Interval, [low, high]) => at_most(low, member).and(&at_most(member, high)),
        (Op::PowerSet, [whole]) => Term::binary(Op::Subset, member, whole),
        (Op::Product, [left, right]) => sides(member).map(|(a, b)| a.is_in(left).and(&b.is_in(right)))?,
        (Op::Arrow(arrow), [source, target]) => {
            let (old, argument, value) = update(member)?;
            let is_new = |side, part: &Term| negation(&part.is_in(&Term::unary(side, old)));
            let mut needs = vec![argument.is_in(source), value.is_in(target)];
            if arrow.is_functional() && *member.op() == Op::Union {
                needs.push(is_new(Op::Dom, argument));
            }
            if matches!(arrow, Arrow::PartialInjection | Arrow::TotalInjection | Arrow::Bijection) {
                needs.push(is_new(Op::Ran, value));
            }
            Term::all(needs)
        }
        _ => return None,
    })
}

/// With like terms collected, no minus signs, and `<` in place of a `+ 1`.
fn comparison(atom: &Term) -> Option<Term> {
    let Constraint { sum, bound, .. } = Constraint::of(atom, true)?;
    let mut terms: Vec<_> = sum.terms().collect();
    let position = |factor: &Term| atom.subterms().position(|part| part == factor);
    terms.sort_by_cached_key(|(factors, _)| factors.iter().map(position).min());
    let side = |is_positive: bool| {
        let own = terms.iter().filter(|(_, times)| (**times > Int::ZERO) == is_positive);
        let products = own.filter_map(|(factors, times)| {
            let times = (*times).clone().abs();
            let number = (!times.is_one()).then(|| Term::num(times));
            number.into_iter().chain(factors.iter().cloned()).reduce(|a, b| Term::binary(Op::Mul, &a, &b))
        });
        products.reduce(|a, b| Term::binary(Op::Add, &a, &b))
    };
    let plus = |sum: &Term, number: Int| Term::binary(Op::Add, sum, &Term::num(number));
    let (low, high) = (side(true), side(false));
    // A limit that the model states is kept: `n + 1 ≤ 9` gives `n < 9`.
    let is_stated = |limit: Int| {
        let limit = Term::num(if low.is_some() { limit } else { -limit });
        atom.args().contains(&limit)
    };
    let next = &bound + Int::ONE;
    let is_strict = next.is_zero() || ((low.is_none() || high.is_none()) && is_stated(next.clone()));
    let (op, slack) = if is_strict { (Op::Less, next) } else { (Op::LessEq, bound.clone()) };
    Some(match (low, high) {
        (None, None) => Term::truth(bound >= Int::ZERO),
        (Some(low), None) => Term::binary(op, &low, &Term::num(slack)),
        (None, Some(high)) => Term::written(op, &[Term::num(-slack), high], Notation::Flipped),
        (Some(low), Some(high)) if slack.is_zero() => Term::binary(op, &low, &high),
        (Some(low), Some(high)) if slack > Int::ZERO => Term::binary(op, &low, &plus(&high, slack)),
        (Some(low), Some(high)) => Term::binary(op, &plus(&low, -slack), &high),
    })
}
