//! Solves a linear condition for one bound integer variable.

use super::cover::Cover;
use super::{Evaluator, Ranges, Slot};
use crate::logic::{Int, Op, Term};

/// A constant, plus multiples of the bound variables that are still open, by level.
#[derive(Default)]
struct Sum {
    constant: Int,
    multiples: Vec<(usize, Int)>,
}

impl Evaluator<'_> {
    /// The values of the variable at `level` for which `plus − minus` can lie in `ranges`.
    pub(super) fn cover_linear(
        &mut self,
        level: usize,
        plus: &Term,
        minus: Option<&Term>,
        ranges: &Ranges,
    ) -> Cover {
        let mut sum = Sum::default();
        let is_linear = self.add(&mut sum, plus, &Int::ONE).is_some()
            && minus.is_none_or(|minus| self.add(&mut sum, minus, &Int::NEG_ONE).is_some());
        if !is_linear || self.spend(ranges.weight()).is_err() {
            return Cover::ANY;
        }
        sum.multiples.retain(|(_, times)| !times.is_zero());
        let own = sum.multiples.iter().position(|(it, _)| *it == level);
        let slope = own.map(|at| sum.multiples.swap_remove(at).1).unwrap_or_default();
        if sum.multiples.is_empty() {
            return Cover::exactly(ranges.preimage(&slope, &sum.constant).into());
        }
        // What the other open variables add lies between two bounds, which widen the ranges.
        let low = ranges.least().zip(self.extreme(&sum, true)).map(|(low, most)| Ranges::from(low - most));
        let past = ranges
            .greatest()
            .zip(self.extreme(&sum, false))
            .map(|(high, least)| Ranges::from(high - least + 1));
        let widened = low.unwrap_or_else(Ranges::all);
        let widened = past.map_or(widened.clone(), |past| widened.combine(&past, |a, b| a && !b));
        Cover::exactly(widened.preimage(&slope, &Int::ZERO).into()).loosened()
    }

    fn extreme(&self, sum: &Sum, is_greatest: bool) -> Option<Int> {
        sum.multiples.iter().try_fold(sum.constant.clone(), |total, (level, times)| {
            let Slot::Open(Some(ranges)) = self.bound.get(*level)? else { return None };
            let end = if is_greatest == (*times > Int::ZERO) { ranges.greatest() } else { ranges.least() };
            Some(total + end? * times)
        })
    }

    fn add(&mut self, sum: &mut Sum, term: &Term, times: &Int) -> Option<()> {
        self.spend(1).ok()?;
        match term.view() {
            (Op::Add | Op::Sub, [left, right]) => {
                self.add(sum, left, times)?;
                return self.add(sum, right, &if *term.op() == Op::Add { times.clone() } else { -times });
            }
            (Op::Neg, [arg]) => return self.add(sum, arg, &-times),
            (Op::Mul, [left, right]) => {
                let known = self.lazy_value(left).map(|factor| (factor, right));
                let (factor, rest) =
                    known.or_else(|_| self.lazy_value(right).map(|factor| (factor, left))).ok()?;
                let times = self.calculate(&Op::Mul, times, factor.as_int()?).ok()?;
                return self.add(sum, rest, &times);
            }
            (Op::Bound(index, _), _) if self.bound_value(*index).is_err() => {
                let level = self.level(*index)?;
                match sum.multiples.iter_mut().find(|(it, _)| *it == level) {
                    Some((_, total)) => *total += times,
                    None => sum.multiples.push((level, times.clone())),
                }
            }
            _ => sum.constant += self.lazy_value(term).ok()?.as_int()? * times,
        }
        Some(())
    }
}
