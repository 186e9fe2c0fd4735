//! Lemmas that compare `a ÷ b` with a guess `q`, for a divisor that is not a numeral. If the two differ
//! by one or more, their multiples of `b` differ by `b` or more, which the bounds of `÷` may rule out.

use super::addition::Addition;
use super::integers::product_term;
use crate::catalogue::RuleId;
use crate::kernel::Polynomial;
use crate::logic::{Int, Op, Term};

const MAX_DIVISION_STEPS: usize = 8;
const MAX_SIZE: u32 = 60;

/// Lemmas for each of these quotients, by its position. The guesses are the quotient of the
/// polynomials, and the other quotients by the same divisor or its negative.
pub fn lemmas(quotients: &[&Term]) -> Vec<(usize, Addition)> {
    let mut all = Vec::new();
    let is_nonlinear = |it: &(usize, &&Term)| it.1.size() <= MAX_SIZE && it.1.args()[1].as_num().is_none();
    let read = |(at, it): (usize, &&Term)| (at, Polynomial::of(&it.args()[0]), Polynomial::of(&it.args()[1]));
    let divisions: Vec<_> = quotients.iter().enumerate().filter(is_nonlinear).map(read).collect();
    for (count, (at, dividend, divisor)) in divisions.iter().enumerate() {
        let mut guesses = Vec::from_iter(long_division(dividend.clone(), divisor));
        for (other, other_dividend, other_divisor) in &divisions[..count] {
            if let Some(is_negated) = sign_between(divisor, other_divisor) {
                let is_opposite = is_negated != sign_between(dividend, other_dividend).unwrap_or(false);
                let other = quotients[*other];
                guesses.push(if is_opposite { Term::unary(Op::Neg, other) } else { other.clone() });
            }
        }
        all.extend(guesses.iter().flat_map(|guess| comparisons(quotients[*at], guess)).map(|it| (*at, it)));
    }
    all
}

/// Whether one is the negative of the other, if they are the same but for that.
fn sign_between(left: &Polynomial, right: &Polynomial) -> Option<bool> {
    let mut sum = left.clone();
    sum.add(right, &Int::ONE);
    if left == right { Some(false) } else { (sum == Polynomial::default()).then_some(true) }
}

fn comparisons(quotient: &Term, guess: &Term) -> Vec<Addition> {
    let divisor = &quotient.args()[1];
    let excess = |high, low| Term::binary(Op::Sub, &Term::binary(Op::Sub, high, low), &Term::num(1));
    let for_sign = |factor: Term| {
        [excess(quotient, guess), excess(guess, quotient)]
            .map(|excess| Addition::Law(RuleId::MUL_SIGN.rule(), vec![factor.clone(), excess]))
    };
    [divisor.clone(), Term::unary(Op::Neg, divisor)].into_iter().flat_map(for_sign).collect()
}

/// The quotient without the remainder, unless it is zero.
fn long_division(mut rest: Polynomial, divisor: &Polynomial) -> Option<Term> {
    let (leading, leading_times) = divisor.terms().max_by_key(|(factors, _)| factors.len())?;
    let mut parts = Vec::new();
    while parts.len() < MAX_DIVISION_STEPS && !leading.is_empty() {
        let divided = |(factors, times): (&[Term], &Int)| {
            let mut factors = factors.to_vec();
            for factor in leading {
                factors.remove(factors.iter().position(|it| it == factor)?);
            }
            factors.push(Term::num(times / leading_times));
            (times % leading_times).is_zero().then(|| product_term(&factors))
        };
        let Some(part) = rest.terms().find_map(divided) else { break };
        for (factors, times) in divisor.terms() {
            rest.add(&Polynomial::of(&Term::binary(Op::Mul, &part, &product_term(factors))), &-times);
        }
        parts.push(part);
    }
    parts.into_iter().reduce(|sum, part| Term::binary(Op::Add, &sum, &part))
}
