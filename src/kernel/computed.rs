//! Rewrites over any number of operands or variables, and the arithmetic of numerals.

use crate::logic::{Int, MAX_NUMERAL_BITS, Notation, Op, Term};
use dashu_int::ops::{BitTest, UnsignedAbs};

#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub enum Computation {
    InListed,
    SplitListed,
    Partition,
    OnePoint,
    Numerals,
}

impl Computation {
    /// A term that equals `term`, which must have no dangling bound variable.
    pub fn apply(self, term: &Term) -> Option<Term> {
        match (self, term.view()) {
            (Self::InListed, (Op::In, [element, set])) if *set.op() == Op::Listed => {
                Some(Term::any(set.args().iter().map(|member| element.equals(member))))
            }
            (Self::SplitListed, (Op::Listed, [first, rest @ ..])) if !rest.is_empty() => {
                Some(Term::binary(Op::Union, &Term::unary(Op::Listed, first), &Term::new(Op::Listed, rest)))
            }
            (Self::Partition, (Op::Partition, [whole, parts @ ..])) => partition(whole, parts),
            (Self::OnePoint, (Op::Forall(_) | Op::Exists(_), _)) => one_point(term),
            (Self::Numerals, (Op::Neg, [arg])) => Some(Term::num(-arg.as_num()?)),
            (Self::Numerals, (op, [left, right])) => calculate(op, left.as_num()?, right.as_num()?),
            _ => None,
        }
    }

    pub fn shape(self) -> &'static str {
        match self {
            Self::InListed => "x ∈ {a, …}",
            Self::SplitListed => "{a, b, …}",
            Self::Partition => "partition(S, …)",
            Self::OnePoint => "∀x·… ∧ x = E ⇒ P or ∃x·… ∧ x = E",
            Self::Numerals => "m + n, or another well-defined operation on two numerals",
        }
    }
}

/// The most parts that a partition may have to be unfolded, which gives a conjunct for each pair.
const MAX_PARTS: usize = 400;

fn partition(whole: &Term, parts: &[Term]) -> Option<Term> {
    if parts.len() > MAX_PARTS {
        return None;
    }
    let empty = Term::constant(Op::Empty(whole.ty().element()?));
    let only_member = |part: &Term| match part.view() {
        (Op::Listed, [member]) => Some(member.clone()),
        _ => None,
    };
    let union = match parts.iter().map(only_member).collect::<Option<Vec<_>>>() {
        Some(members) if !members.is_empty() => Term::new(Op::Listed, &members),
        _ => parts.iter().cloned().reduce(|a, b| Term::binary(Op::Union, &a, &b)).unwrap_or(empty.clone()),
    };
    let apart = |a: &Term, b: &Term| match (only_member(a), only_member(b)) {
        (Some(a), Some(b)) => Term::written(Op::Not, &[a.equals(&b)], Notation::Struck),
        _ => Term::binary(Op::Inter, a, b).equals(&empty),
    };
    // Grouped by the later part, to keep the nest shallow.
    let rows =
        (1..parts.len()).map(|at| Term::all(parts[..at].iter().map(|earlier| apart(earlier, &parts[at]))));
    Some(Term::all([whole.equals(&union)].into_iter().chain(rows)))
}

fn one_point(formula: &Term) -> Option<Term> {
    let (mut variables, body) = formula.opened(|_| false);
    let (guard, conclusion) = match (formula.op(), body.view()) {
        (Op::Forall(_), (Op::Implies, [guard, conclusion])) => (guard, Some(conclusion)),
        (Op::Exists(_), _) => (&body, None),
        _ => return None,
    };
    let mut conjuncts = guard.operands(&Op::And);
    let (at, variable, value) = conjuncts.iter().enumerate().find_map(|(at, conjunct)| {
        let (Op::Equal, [left, right]) = conjunct.view() else { return None };
        let defines = |(it, value): &(&Term, &Term)| variables.contains(it) && !value.contains(it);
        [(left, right), (right, left)]
            .into_iter()
            .find(defines)
            .map(|(it, value)| (at, it.clone(), value.clone()))
    })?;
    conjuncts.remove(at);
    variables.retain(|other| *other != variable);
    let rest = Term::all(conjuncts.iter().copied().cloned());
    let (binder, body): (fn(_) -> Op, _) = match conclusion {
        Some(conclusion) if conjuncts.is_empty() => (Op::Forall, conclusion.clone()),
        Some(conclusion) => (Op::Forall, rest.implies(conclusion)),
        None => (Op::Exists, rest),
    };
    Some(Term::bind(binder, &variables, &body.substituted(&[(variable, value)])))
}

fn calculate(op: &Op, left: &Int, right: &Int) -> Option<Term> {
    Some(match op {
        Op::Add => Term::num(left + right),
        Op::Sub => Term::num(left - right),
        Op::Mul => Term::num(left * right),
        Op::Div if !right.is_zero() => Term::num(left / right),
        Op::Mod if *left >= Int::ZERO && *right > Int::ZERO => Term::num(left % right),
        Op::Power if *left >= Int::ZERO => {
            let exponent = usize::try_from(right).ok()?;
            let bits = left.unsigned_abs().bit_len().checked_mul(exponent)?;
            (bits <= MAX_NUMERAL_BITS).then(|| Term::num(left.pow(exponent)))?
        }
        Op::Equal => Term::truth(left == right),
        Op::Less => Term::truth(left < right),
        Op::LessEq => Term::truth(left <= right),
        _ => return None,
    })
}
