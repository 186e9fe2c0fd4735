//! Tidies the arithmetic of a formula, as ARI does to a goal that it cannot close.

use crate::kernel::{Constraint, Polynomial};
use crate::logic::{Int, Op, Term, Type};
use dashu_int::ops::Abs;

/// Collects like terms, decides comparisons of constants, and drops the `⊤` and `⊥` that result.
pub fn simplified(formula: &Term) -> Term {
    let parts = || formula.args().iter().map(simplified).collect::<Vec<_>>();
    match formula.view() {
        (Op::Not | Op::And | Op::Or | Op::Implies | Op::Iff, _) => {
            without_constants(formula.with_args(&parts()))
        }
        (Op::Less | Op::LessEq | Op::Equal, [left, _]) if left.ty() == Type::INT => {
            match Constraint::of(formula, true) {
                Some(Constraint { sum, bound, is_equation }) if sum.terms().next().is_none() => {
                    Term::truth(bound.is_zero() || (!is_equation && bound > Int::ZERO))
                }
                _ => formula.with_args(&parts()),
            }
        }
        (Op::Add | Op::Sub | Op::Mul | Op::Neg, _) => Some(collected(formula))
            .filter(|tidy| tidy.size() < formula.size())
            .unwrap_or_else(|| formula.clone()),
        (op, _) if op.binds().is_some() || *op == Op::BoolOf => formula.clone(),
        _ => formula.with_args(&parts()),
    }
}

fn without_constants(formula: Term) -> Term {
    match formula.view() {
        (Op::Not, [inner]) if matches!(inner.op(), Op::True | Op::False) => {
            Term::truth(*inner.op() == Op::False)
        }
        (op, [left, right]) => match (op, left.op(), right.op()) {
            (Op::And | Op::Implies | Op::Iff, Op::True, _) | (Op::Or, Op::False, _) => right.clone(),
            (Op::And | Op::Iff, _, Op::True) | (Op::Or, _, Op::False) => left.clone(),
            (Op::And, Op::False, _) | (Op::And, _, Op::False) => Term::truth(false),
            (Op::Or, Op::True, _) | (Op::Or | Op::Implies, _, Op::True) | (Op::Implies, Op::False, _) => {
                Term::truth(true)
            }
            _ => formula,
        },
        _ => formula,
    }
}

/// The sum multiplied out, its terms in the order in which they were written and the constant last.
fn collected(sum: &Term) -> Term {
    let polynomial = Polynomial::of(sum);
    let position = |factor: &Term| sum.subterms().position(|part| part == factor);
    let mut terms: Vec<_> = polynomial.terms().collect();
    terms.sort_by_cached_key(|(factors, times)| {
        (**times < Int::ZERO, factors.is_empty(), factors.iter().map(position).min())
    });
    let multiple = |factors: &[Term], times: Int| {
        let number = (!times.is_one() || factors.is_empty()).then(|| Term::num(times));
        number
            .into_iter()
            .chain(factors.iter().cloned())
            .reduce(|product, next| Term::binary(Op::Mul, &product, &next))
    };
    let add = |total: Option<Term>, (factors, times): (&[Term], &Int)| match total {
        None if *times == Int::NEG_ONE => Some(Term::unary(Op::Neg, &multiple(factors, Int::ONE)?)),
        None => multiple(factors, times.clone()),
        Some(total) => Some(Term::binary(
            if *times < Int::ZERO { Op::Sub } else { Op::Add },
            &total,
            &multiple(factors, times.abs())?,
        )),
    };
    terms.into_iter().fold(None, add).unwrap_or_else(|| Term::num(0))
}
