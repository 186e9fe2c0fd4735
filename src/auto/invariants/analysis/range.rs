//! What is known of one integer: the reduced product of an interval (Cousot and Cousot, "Static
//! Determination of Dynamic Properties of Programs", 1976) and a congruence (Granger, "Static Analysis of
//! Arithmetical Congruences", 1989). The signs are the intervals that end at −1, 0 or 1.

use crate::logic::Int;

/// Stands for any bound that is this far out, or none. The product of two still fits.
pub const FAR: i128 = 1 << 60;

/// The numbers from `low` to `high` that are `residue` modulo `modulus`. Modulo 0, that is one number.
#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub struct Range {
    pub low: i128,
    pub high: i128,
    pub modulus: i128,
    pub residue: i128,
}

fn gcd(a: i128, b: i128) -> i128 {
    if b == 0 { a.abs() } else { gcd(b, a % b) }
}

impl Range {
    pub const ANY: Range = Range { low: -FAR, high: FAR, modulus: 1, residue: 0 };

    fn new(low: i128, high: i128, modulus: i128, residue: i128) -> Range {
        // A lower bound that is too large to keep still gives the sign.
        let low = if low >= FAR { 1 } else { low.max(-FAR) };
        let high = if high <= -FAR { -1 } else { high.min(FAR) };
        match modulus {
            _ if modulus >= FAR || (modulus == 0 && residue.abs() >= FAR) => {
                Range { low, high, ..Range::ANY }
            }
            0 => Range { low: residue, high: residue, modulus, residue },
            _ if low == high => Range { low, high, modulus: 0, residue: low },
            _ => Range { low, high, modulus, residue: residue.rem_euclid(modulus) },
        }
    }

    pub fn exactly(number: i128) -> Range {
        Range::new(number, number, 0, number)
    }

    pub fn of(number: &Int) -> Range {
        i128::try_from(number).map_or(Range::ANY, Range::exactly)
    }

    pub fn between(low: i128, high: i128) -> Range {
        Range::new(low, high, 1, 0)
    }

    pub fn single(self) -> Option<i128> {
        (self.low == self.high).then_some(self.low)
    }

    pub fn plus(self, other: Range) -> Range {
        let low = if self.low.min(other.low) == -FAR { -FAR } else { self.low + other.low };
        let high = if self.high.max(other.high) == FAR { FAR } else { self.high + other.high };
        Range::new(low, high, gcd(self.modulus, other.modulus), self.residue + other.residue)
    }

    pub fn times(self, other: Range) -> Range {
        let corners =
            [self.low * other.low, self.low * other.high, self.high * other.low, self.high * other.high];
        let (low, high) =
            corners.iter().fold((i128::MAX, i128::MIN), |(low, high), it| (low.min(*it), high.max(*it)));
        let steps =
            [self.modulus * other.modulus, self.modulus * other.residue, other.modulus * self.residue];
        Range::new(low, high, steps.into_iter().fold(0, gcd), self.residue * other.residue)
    }

    /// Only of a natural number by a positive one. Of others, nothing is known.
    pub fn divided(self, by: Range) -> Range {
        if self.low < 0 || by.low < 1 {
            return Range::ANY;
        }
        Range::between(self.low / by.high, if self.high == FAR { FAR } else { self.high / by.low })
    }

    /// As [`divided`](Self::divided).
    pub fn modulo(self, by: Range) -> Range {
        if self.low < 0 || by.low < 1 {
            return Range::ANY;
        }
        let high = if by.high == FAR { self.high } else { self.high.min(by.high - 1) };
        Range::new(0, high, gcd(self.modulus, gcd(by.modulus, by.residue)), self.residue)
    }

    pub fn join(self, other: Range) -> Range {
        let modulus = gcd(gcd(self.modulus, other.modulus), self.residue - other.residue);
        Range::new(self.low.min(other.low), self.high.max(other.high), modulus, self.residue)
    }

    /// The join, with each bound that moved taken on to the next of the ascending `thresholds`.
    pub fn widened(self, other: Range, thresholds: &[i128]) -> Range {
        let mut joined = self.join(other);
        if joined.low < self.low {
            joined.low = thresholds.iter().rfind(|it| **it <= joined.low).map_or(-FAR, |it| *it);
        }
        if joined.high > self.high {
            joined.high = thresholds.iter().find(|it| **it >= joined.high).map_or(FAR, |it| *it);
        }
        joined
    }

    /// The part from `low` to `high`, if there is one.
    pub fn within(self, low: i128, high: i128) -> Option<Range> {
        let (mut low, mut high) = (self.low.max(low), self.high.min(high));
        if self.modulus > 1 && low > -FAR {
            low += (self.residue - low).rem_euclid(self.modulus);
        }
        if self.modulus > 1 && high < FAR {
            high -= (high - self.residue).rem_euclid(self.modulus);
        }
        (low <= high || high == FAR || low == -FAR).then(|| Range::new(low, high, self.modulus, self.residue))
    }

    /// All that is in both, and perhaps more.
    pub fn meet(self, other: Range) -> Option<Range> {
        let is_finer = self.modulus == 0 || (other.modulus != 0 && self.modulus >= other.modulus);
        if is_finer { self.within(other.low, other.high) } else { other.within(self.low, self.high) }
    }

    pub fn without(self, number: i128) -> Option<Range> {
        match number {
            _ if number.abs() >= FAR => Some(self),
            _ if number == self.low => self.within(number + 1, FAR),
            _ if number == self.high => self.within(-FAR, number - 1),
            _ => Some(self),
        }
    }
}
