//! Control variables and their values.

use crate::logic::{Notation, Op, Symbol, Term};

/// The integer variable that says where a process is. For a family it is a function of the index.
#[derive(Clone, Debug)]
pub struct Control {
    pub variable: Term,
    /// The label of each of its values, from 0.
    pub labels: Vec<Symbol>,
}

impl Control {
    /// The number `index`, written as `label`.
    pub fn location(variable: &Term, index: usize, label: Symbol) -> Term {
        let notation = variable.as_var().map_or(Notation::Plain, |of| Notation::Label { label, of });
        Term::written(Op::Num(index.into()), &[], notation)
    }
}

/// An equivalent of `formula` in which comparisons of known locations, such as `l2 = l3`, are
/// decided, and the connectives above them simplified.
pub fn located(formula: &Term) -> Term {
    let value = |term: &Term| matches!(term.op(), Op::True | Op::False).then(|| *term.op() == Op::True);
    match formula.view() {
        (Op::Equal, [left, right])
            if left.as_num().is_some() && matches!(right.notation(), Notation::Label { .. }) =>
        {
            Term::truth(left == right)
        }
        (Op::Not, [inner]) => {
            let inner = located(inner);
            value(&inner).map_or_else(|| formula.with_args(&[inner]), |value| Term::truth(!value))
        }
        (op @ (Op::And | Op::Or | Op::Implies | Op::Iff), [left, right]) => {
            let (left, right) = (located(left), located(right));
            let negated = |term: &Term| match term.view() {
                (Op::Not, [inner]) => inner.clone(),
                _ => value(term).map_or_else(|| term.negated(), |value| Term::truth(!value)),
            };
            match (op, value(&left), value(&right)) {
                (Op::And, Some(false), _) | (Op::And, _, Some(false)) => Term::truth(false),
                (Op::Or, Some(true), _) | (Op::Implies, Some(false), _) => Term::truth(true),
                (Op::Or | Op::Implies, _, Some(true)) => Term::truth(true),
                (Op::Iff, Some(false), _) => negated(&right),
                (Op::Implies | Op::Iff, _, Some(false)) => negated(&left),
                (_, Some(_), _) => right,
                (_, _, Some(_)) => left,
                _ => formula.with_args(&[left, right]),
            }
        }
        _ => formula.clone(),
    }
}
