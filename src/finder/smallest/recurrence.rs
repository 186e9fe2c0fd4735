//! Functions that conditions give value by value, as in `f(0) = 1` and `∀n·n ∈ ℕ ⇒ f(n + 1) = f(n) + 3`.
//! The equations are unrolled into a table. Where the function is infinite, a closed form is guessed
//! from the table's first rows: by Newton's forward differences, or as a geometric or alternating sequence.

use crate::logic::eval::{Evaluator, Limits, Query, Valuation, Value};
use crate::logic::{Int, Op, Symbol, Term};
use std::collections::BTreeMap;

/// For finding the instances of one equation, and for evaluating one of them.
const LIMITS: Limits = Limits { steps: 2_000, members: 64, samples: 9 };
const MOST_INSTANCES: usize = 32;
/// The times that all equations are gone through, since one may need what a later one gives.
const SWEEPS: usize = 4;
/// The fewest rows from which a closed form is guessed.
const FEWEST_ROWS: usize = 7;
const HIGHEST_DEGREE: usize = 4;

/// `∀variables·guard ⇒ f(argument) = value`
pub struct Equation {
    pub variables: Vec<Term>,
    pub guard: Term,
    /// `argument ↦ value`
    pub pair: Term,
    instances: Query,
}

impl Equation {
    /// `taken` are the names that its variables must avoid.
    pub fn read(function: &Term, formula: &Term, taken: &[Symbol]) -> Option<Equation> {
        let (variables, body) = match formula.op() {
            Op::Forall(_) => formula.opened(|name| taken.contains(&name)),
            _ => (Vec::new(), formula.clone()),
        };
        let (guard, equation) = match body.view() {
            (Op::Implies, [guard, equation]) if !variables.is_empty() => (guard.clone(), equation),
            _ => (Term::truth(true), &body),
        };
        let (Op::Equal, [left, right]) = equation.view() else { return None };
        let pair =
            [(left, right), (right, left)].into_iter().find_map(|(call, value)| match call.view() {
                (Op::Apply, [head, argument]) if head == function => {
                    Some(Term::binary(Op::Pair, argument, value))
                }
                _ => None,
            })?;
        Some(Equation { instances: Query::new(&variables, &guard), variables, guard, pair })
    }
}

/// The pairs that the equations give, and about the steps that this took.
pub fn unrolled(function: Symbol, equations: &[Equation], given: &Valuation) -> (Value, u64) {
    let (mut valuation, mut table, mut steps) = (given.clone(), BTreeMap::new(), 0);
    let as_value = |table: &BTreeMap<Value, Value>| Value::set(table.values().cloned());
    valuation.set(function, Value::empty());
    for _ in 0..SWEEPS {
        let known = table.len();
        for equation in equations {
            let mut rows = equation.instances.first(MOST_INSTANCES, &valuation, LIMITS).rows;
            rows.sort();
            for row in rows {
                for (name, value) in equation.variables.iter().filter_map(Term::as_var).zip(row) {
                    valuation.set(name, value);
                }
                let mut evaluator = Evaluator::new(&valuation, LIMITS);
                let found = evaluator.value(&equation.pair);
                steps += 10 + LIMITS.steps - evaluator.steps_left();
                if let Ok(pair) = found
                    && let Some((argument, _)) = pair.as_pair()
                    && !table.contains_key(argument)
                {
                    table.insert(argument.clone(), pair.clone());
                    valuation.set(function, as_value(&table));
                }
            }
        }
        if table.len() == known {
            break;
        }
    }
    (as_value(&table), steps)
}

/// An expression in `x` that has the table's values at its first arguments, if those are consecutive integers.
pub fn closed_form(table: &Value, x: &Term) -> Option<Term> {
    let rows = table.as_set()?.iter().map(|pair| {
        let (argument, value) = pair.as_pair()?;
        argument.as_int().zip(value.as_int())
    });
    let rows: Vec<(&Int, &Int)> = rows.take(FEWEST_ROWS).collect::<Option<_>>()?;
    if rows.len() < FEWEST_ROWS || rows.array_windows().any(|[a, b]| a.0 + 1 != *b.0) {
        return None;
    }
    let (start, values) = (rows[0].0, rows.iter().map(|it| it.1.clone()).collect::<Vec<_>>());
    let place = if start.is_zero() { x.clone() } else { Term::binary(Op::Sub, x, &Term::num(start.clone())) };
    polynomial(&values, &place)
        .or_else(|| geometric(&values, &place))
        .or_else(|| alternating(&values, &place))
}

fn polynomial(values: &[Int], x: &Term) -> Option<Term> {
    // The sum of Δᵏ ∗ x(x − 1)…(x − k + 1) ÷ k!, with whole coefficients over one divisor.
    let mut divisor: Int = (1..=HIGHEST_DEGREE).map(Int::from).product();
    let (mut differences, mut falling) = (values.to_vec(), vec![divisor.clone()]);
    let mut coefficients = vec![Int::ZERO; HIGHEST_DEGREE + 1];
    for degree in 0..=HIGHEST_DEGREE {
        coefficients.iter_mut().zip(&falling).for_each(|(sum, it)| *sum += it * &differences[0]);
        differences = differences.array_windows().map(|[a, b]| b - a).collect();
        let at = |power: Option<usize>| power.and_then(|it| falling.get(it)).cloned().unwrap_or_default();
        let next = |power: usize| (at(power.checked_sub(1)) - at(Some(power)) * degree) / (degree + 1);
        falling = (0..=degree + 1).map(next).collect();
    }
    if !differences.iter().all(Int::is_zero) {
        return None;
    }
    for factor in [2, 2, 2, 3].map(Int::from) {
        if coefficients.iter().all(|it| (it % &factor).is_zero()) {
            coefficients.iter_mut().chain([&mut divisor]).for_each(|it| *it /= &factor);
        }
    }
    let monomials =
        coefficients.iter().enumerate().rev().filter(|(_, it)| !it.is_zero()).map(|(degree, it)| {
            let factors = (degree == 0 || !it.is_one()).then(|| Term::num(it.clone()));
            joined(Op::Mul, factors.into_iter().chain(std::iter::repeat_n(x.clone(), degree)))
        });
    let sum = joined(Op::Add, monomials);
    Some(if divisor.is_one() { sum } else { Term::binary(Op::Div, &sum, &Term::num(divisor)) })
}

fn geometric(values: &[Int], x: &Term) -> Option<Term> {
    let ratio = (!values[0].is_zero()).then(|| &values[1] / &values[0])?;
    let fits = ratio > Int::ONE && values.array_windows().all(|[a, b]| a * &ratio == *b);
    let factor = (!values[0].is_one()).then(|| Term::num(values[0].clone()));
    fits.then(|| joined(Op::Mul, factor.into_iter().chain([Term::binary(Op::Power, &Term::num(ratio), x)])))
}

fn alternating(values: &[Int], x: &Term) -> Option<Term> {
    let parity = Term::binary(Op::Mod, x, &Term::num(2));
    let swing = Term::binary(Op::Mul, &Term::num(&values[1] - &values[0]), &parity);
    let fits = values.array_windows().all(|[a, _, c]| a == c);
    fits.then(|| Term::binary(Op::Add, &Term::num(values[0].clone()), &swing))
}

/// 0 for no terms.
fn joined(op: Op, terms: impl Iterator<Item = Term>) -> Term {
    terms.reduce(|left, right| Term::binary(op.clone(), &left, &right)).unwrap_or_else(|| Term::num(0))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::logic::Type;

    #[test]
    fn a_closed_form_goes_on_as_its_sequence_does() {
        let x = Term::var("x", Type::INT);
        let guess = |sequence: fn(i64) -> i64| {
            let rows = (1..9).map(|n| Value::pair(Value::number(n), Value::number(sequence(n))));
            let form = closed_form(&Value::set(rows), &x)?.substituted(&[(x.clone(), Term::num(20))]);
            Evaluator::new(&Valuation::default(), LIMITS).value(&form).ok()
        };
        let sequences: [fn(i64) -> i64; 6] =
            [|_| 0, |n| 7 - 3 * n, |n| n * (n + 1) / 2, |n| n.pow(4) - n, |n| 3 << n, |n| 5 - n % 2];
        for sequence in sequences {
            assert_eq!(guess(sequence), Some(Value::number(sequence(20))));
        }
        assert_eq!(guess(|n| (1..=n).product()), None);
    }
}
