//! Comparing a stored formula with one of ours, which Rodin may have bracketed or rewritten otherwise.

use crate::logic::{Op, Term};
use rustc_hash::FxHashSet;
use std::mem::discriminant;

/// The leading quantifiers of one kind.
fn binders(formula: &Term) -> impl Iterator<Item = &Op> {
    let nested = std::iter::successors(Some(formula), |it| it.args().first()).map(Term::op);
    nested.take_while(|op| op.binds().is_some() && discriminant(*op) == discriminant(formula.op()))
}

pub fn have_same_binders(one: &Term, other: &Term) -> bool {
    binders(one).eq(binders(other))
}

/// Whether they have the same names and numbers in the same order.
pub fn are_alike(one: &Term, other: &Term) -> bool {
    fn leaves(term: &Term) -> impl Iterator<Item = &Term> {
        term.subterms().filter(|it| matches!(it.op(), Op::Var(..) | Op::Num(_)))
    }
    one == other || leaves(one).eq(leaves(other))
}

/// Whether `stored` may be Rodin's form of `ours`, or of a conjunct of it.
pub fn may_come_from(stored: &Term, ours: &Term) -> bool {
    let names = |term: &Term| term.names().collect::<FxHashSet<_>>();
    ours.operands(&Op::And).contains(&stored)
        || (discriminant(stored.op()) == discriminant(ours.op()) && names(stored) == names(ours))
}

/// Whether a rewrite has put a truth value for a part of `goal`, as Rodin does by taking the goal to be false.
pub fn denies_goal(old: &Term, new: &Term, goal: &Term) -> bool {
    let mut atoms = goal.operands(&Op::Or).into_iter().map(|part| match part.view() {
        (Op::Not, [inner]) => inner,
        _ => part,
    });
    new.subterms().any(|it| matches!(it.op(), Op::True | Op::False))
        && atoms.any(|atom| old.contains(atom) && !new.contains(atom))
}

/// Whether both are implications, and a rewrite of one into the other moved nothing across the arrow.
pub fn have_same_sides(one: &Term, other: &Term) -> bool {
    let ((Op::Implies, [_, old]), (Op::Implies, [new_left, new])) = (one.view(), other.view()) else {
        return false;
    };
    let is_nested = |side: &Term| *side.op() == Op::Implies;
    is_nested(old) == is_nested(new) && (are_alike(old, new) || !are_alike(old, new_left))
}
