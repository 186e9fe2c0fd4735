//! What each partial operator asks of its arguments, in Rodin's words.

use super::{Arrow, Notation, Op, Term, Type};

/// The conditions of the operator at the root of `term`; none if it is total.
pub fn domain_conditions(term: &Term) -> Vec<Term> {
    let above_zero = |op, value| Term::binary(op, &Term::num(0), value);
    match term.view() {
        (Op::Div, [_, divisor]) => vec![differ(divisor, &Term::num(0))],
        (Op::Mod, [left, right]) => vec![above_zero(Op::LessEq, left), above_zero(Op::Less, right)],
        (Op::Power, [left, right]) => vec![above_zero(Op::LessEq, left), above_zero(Op::LessEq, right)],
        (Op::Card, [set]) => vec![Term::unary(Op::Finite, set)],
        (Op::InterAll, [sets]) => vec![sets.is_inhabited()],
        (op @ (Op::Min | Op::Max), [set]) => vec![set.is_inhabited(), bounded(set, *op == Op::Min)],
        (Op::Apply, [function, argument]) => applicable(function, argument),
        _ => Vec::new(),
    }
}

fn applicable(function: &Term, argument: &Term) -> Vec<Term> {
    let is_total = matches!(function.op(), Op::Succ | Op::Pred | Op::Id(_) | Op::Prj1(..) | Op::Prj2(..))
        || function.notation() == Notation::Total;
    let (Some((source, target)), false) = (function.ty().as_relation(), is_total) else { return Vec::new() };
    let functions =
        Term::binary(Op::Arrow(Arrow::PartialFunction), &Term::universe(source), &Term::universe(target));
    vec![argument.is_in(&Term::unary(Op::Dom, function)), function.is_in(&functions)]
}

fn differ(left: &Term, right: &Term) -> Term {
    Term::written(Op::Not, &[left.equals(right)], Notation::Struck)
}

impl Term {
    /// The formula `self ≠ ∅`.
    pub fn is_inhabited(&self) -> Term {
        differ(self, &Term::constant(Op::Empty(self.ty().element().unwrap_or(Type::INVALID))))
    }
}

/// `∃b·∀x·x ∈ set ⇒ b ≤ x`, or with `b ≥ x`.
fn bounded(set: &Term, is_below: bool) -> Term {
    let [x, b] = [0, 1].map(|index| Term::constant(Op::Bound(index, Type::INT)));
    let order = if is_below {
        Term::binary(Op::LessEq, &b, &x)
    } else {
        Term::written(Op::LessEq, &[x.clone(), b], Notation::Flipped)
    };
    let body = x.is_in(&set.lifted(2)).implies(&order);
    let all = Term::written(Op::Forall(Type::INT), &[body], Notation::Named("x".into()));
    Term::written(Op::Exists(Type::INT), &[all], Notation::Named("b".into()))
}
