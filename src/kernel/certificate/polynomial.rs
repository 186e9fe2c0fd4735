//! Integer expressions in a normal form for `+`, `−` and `∗`. Any other term is an unknown.

use crate::logic::{Int, Op, Term};
use dashu_int::ops::{BitTest, UnsignedAbs};
use std::collections::BTreeMap;

/// A product is left as an unknown when multiplying it out would take the work on a term past this
/// many words, and a few for each of its nodes.
const MAX_WORK: usize = 20_000;

/// Sorted products of unknowns, each with a coefficient that is not zero.
#[derive(Clone, Default, PartialEq, Eq, Hash, Debug)]
pub struct Polynomial(BTreeMap<Vec<Term>, Int>);

impl Polynomial {
    pub fn of(term: &Term) -> Polynomial {
        Polynomial::counting(term, &mut 0)
    }

    /// Adds to `work` what it took.
    pub(super) fn counting(term: &Term, work: &mut usize) -> Polynomial {
        Polynomial::within(term, *work + MAX_WORK + 8 * term.size() as usize, work)
    }

    fn within(term: &Term, limit: usize, work: &mut usize) -> Polynomial {
        let mut result = Polynomial::default();
        result.add_term(term, &Int::ONE, limit, work);
        result
    }

    fn add_term(&mut self, term: &Term, sign: &Int, limit: usize, work: &mut usize) {
        *work += 1 + term.as_num().map_or(0, words);
        match term.view() {
            (Op::Num(value), _) => self.add_product(Vec::new(), value * sign),
            (Op::Neg, [arg]) => self.add_term(arg, &-sign, limit, work),
            (Op::Add | Op::Sub, [left, right]) => {
                self.add_term(left, sign, limit, work);
                self.add_term(right, &if *term.op() == Op::Add { sign.clone() } else { -sign }, limit, work);
            }
            (Op::Mul, [left, right]) => {
                let [left, right] = [left, right].map(|factor| Polynomial::within(factor, limit, work));
                let after = left.weight().saturating_mul(right.weight()).saturating_add(*work);
                if after > limit {
                    return self.add_product(vec![term.clone()], sign.clone());
                }
                *work = after;
                for (a, a_times) in left.terms() {
                    for (b, b_times) in right.terms() {
                        let mut factors = [a, b].concat();
                        factors.sort();
                        self.add_product(factors, a_times * b_times * sign);
                    }
                }
            }
            _ => self.add_product(vec![term.clone()], sign.clone()),
        }
    }

    fn weight(&self) -> usize {
        self.terms().map(|(factors, times)| 1 + factors.len() + words(times)).sum()
    }

    fn add_product(&mut self, factors: Vec<Term>, times: Int) {
        let total = self.0.remove(&factors).unwrap_or_default() + times;
        if !total.is_zero() {
            self.0.insert(factors, total);
        }
    }

    pub fn add(&mut self, other: &Polynomial, times: &Int) {
        other
            .terms()
            .for_each(|(factors, coefficient)| self.add_product(factors.to_vec(), coefficient * times));
    }

    /// `factor` must divide every coefficient.
    pub(super) fn divide(&mut self, factor: &Int) {
        self.0.values_mut().for_each(|coefficient| *coefficient /= factor);
    }

    pub fn take_constant(&mut self) -> Int {
        self.0.remove(&[][..]).unwrap_or_default()
    }

    /// The constant, if any, comes first, with no factors.
    pub fn terms(&self) -> impl Iterator<Item = (&[Term], &Int)> {
        self.0.iter().map(|(factors, coefficient)| (factors.as_slice(), coefficient))
    }
}

pub(super) fn words(number: &Int) -> usize {
    number.unsigned_abs().bit_len() / 64
}
