//! Lemmas for products whose value is not the product of their factors' values. Each says that two
//! numbers which are not negative have a product that is not, and is linear once multiplied out.

use super::encode::{Addition, Problem};
use super::integers::{Integers, Meaning, product_term};
use super::simplex::{End, Unknown};
use crate::catalogue::builtin_rule;
use crate::kernel::Polynomial;
use crate::logic::{Int, Op, Term};

pub fn lemmas(problem: &mut Problem, with_tangents: bool) -> Vec<Addition> {
    let integers = &mut problem.sat.integers;
    let is_product = |(unknown, meaning): &(Unknown, Meaning)| match meaning {
        Meaning::Product(factors) if factors.len() > 1 => Some((*unknown, factors.clone())),
        _ => None,
    };
    let products: Vec<_> = integers.meanings().iter().filter_map(is_product).collect();
    let (mut pairs, mut factors_seen) = (Vec::new(), Vec::new());
    for (unknown, factors) in products {
        let (first, rest) = factors.split_at(1);
        let (a, b) = (integers.product(first), integers.product(rest));
        let simplex = &integers.simplex;
        if simplex.value(a) * simplex.value(b) == *simplex.value(unknown) {
            continue;
        }
        let points = [(Int::ZERO, Int::ZERO), (simplex.value(a).floor(), simplex.value(b).floor())];
        for (x, y) in &points[..1 + usize::from(with_tangents)] {
            for left in differences(&first[0], x) {
                pairs.extend(differences(&product_term(rest), y).map(|right| [left.clone(), right]));
            }
        }
        factors_seen.extend(factors);
    }
    factors_seen.sort();
    factors_seen.dedup();
    for factor in &factors_seen {
        if problem.effort.is_spent() {
            break;
        }
        pairs.extend(scaled_bounds(integers, factor));
        problem.effort.spend(10 * integers.meanings().len());
    }
    pairs.into_iter().filter_map(|pair| Some(Addition::Law(builtin_rule("MUL_SIGN")?, pair.into()))).collect()
}

/// `term − value` and `value − term`.
fn differences(term: &Term, value: &Int) -> [Term; 2] {
    let value = Term::num(value.clone());
    [Term::binary(Op::Sub, term, &value), Term::binary(Op::Sub, &value, term)]
}

/// How far a sum is from its bound, with how far `factor` is from its own, wherever their product
/// is mostly made of products that are known already.
fn scaled_bounds(integers: &mut Integers, factor: &Term) -> Vec<[Term; 2]> {
    let own = integers.product(std::slice::from_ref(factor));
    let slacks = |unknown: Unknown| {
        let ends = [End::Lower, End::Upper].into_iter().enumerate();
        let bounds =
            ends.filter_map(|(at, end)| Some((at, integers.simplex.bound(unknown, end)?.value.floor())));
        bounds.map(|(at, value)| differences(&integers.term(unknown), &value)[at].clone()).collect::<Vec<_>>()
    };
    let mut multipliers = slacks(own);
    if multipliers.is_empty() {
        multipliers.extend(differences(factor, &Int::ZERO));
    }
    let mut pairs = Vec::new();
    for slack in integers.meanings().iter().flat_map(|(unknown, _)| slacks(*unknown)) {
        let scaled = Polynomial::of(&Term::binary(Op::Mul, &slack, factor));
        let (known, new): (Vec<_>, Vec<_>) =
            scaled.terms().filter(|(it, _)| it.len() > 1).partition(|(it, _)| integers.has_product(it));
        if new.len() <= known.len().min(1) && !known.is_empty() {
            pairs.extend(multipliers.iter().map(|multiplier| [slack.clone(), multiplier.clone()]));
        }
    }
    pairs
}
