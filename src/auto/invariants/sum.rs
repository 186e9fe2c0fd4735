//! Sums of integer terms, and their comparison with zero, written as a person would write them.

use crate::kernel::Polynomial;
use crate::logic::{Int, Notation, Op, Term, Type};
use dashu_int::ops::{Abs, DivEuclid, Gcd};
use std::collections::BTreeMap;

#[derive(Clone, Default, PartialEq, Eq, Hash, Debug)]
pub struct Sum {
    /// Each unknown or product of unknowns, with a coefficient that is not zero.
    pub parts: BTreeMap<Term, Int>,
    pub constant: Int,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash, Debug)]
pub enum Relation {
    AtMost,
    Equal,
    Unequal,
}

/// A sum against zero.
#[derive(Clone, PartialEq, Eq, Hash, Debug)]
pub struct Comparison {
    pub sum: Sum,
    pub relation: Relation,
}

impl Sum {
    pub fn of(term: &Term) -> Sum {
        let mut polynomial = Polynomial::of(term);
        let constant = polynomial.take_constant();
        let product = |factors: &[Term]| factors.iter().cloned().reduce(|a, b| Term::binary(Op::Mul, &a, &b));
        let parts =
            polynomial.terms().filter_map(|(factors, times)| Some((product(factors)?, times.clone())));
        Sum { parts: parts.collect(), constant }
    }

    pub fn add(&mut self, part: &Term, times: Int) {
        let total = self.parts.remove(part).unwrap_or_default() + times;
        if !total.is_zero() {
            self.parts.insert(part.clone(), total);
        }
    }

    pub fn plus(mut self, times: &Int, other: &Sum) -> Sum {
        other.parts.iter().for_each(|(part, own)| self.add(part, own * times));
        self.constant += times * &other.constant;
        self
    }

    pub fn times(&self, factor: &Int) -> Sum {
        Sum::default().plus(factor, self)
    }

    pub fn negated(&self) -> Sum {
        self.times(&Int::NEG_ONE)
    }

    pub fn shifted(mut self, by: impl Into<Int>) -> Sum {
        self.constant += by.into();
        self
    }

    /// The parts of one sign, with their sign dropped: names in alphabetical order, then the rest.
    fn side(&self, is_positive: bool) -> Vec<(&Term, Int)> {
        let own = self.parts.iter().filter(|(_, times)| (**times > Int::ZERO) == is_positive);
        let mut side: Vec<_> = own.map(|(part, times)| (part, times.clone().abs())).collect();
        side.sort_by_cached_key(|(part, _)| (part.as_var().is_none(), part.to_string()));
        side
    }

    pub fn term(&self) -> Term {
        let (added, taken) = (self.side(true), self.side(false));
        let start = written(&added, &self.constant);
        taken.iter().fold(start, |rest, part| Term::binary(Op::Sub, &rest, &multiple(part)))
    }
}

fn multiple((part, times): &(&Term, Int)) -> Term {
    if times.is_one() {
        return (*part).clone();
    }
    let factors = part.operands(&Op::Mul).into_iter();
    factors.fold(Term::num(times.clone()), |product, factor| Term::binary(Op::Mul, &product, factor))
}

fn written(parts: &[(&Term, Int)], constant: &Int) -> Term {
    match parts.iter().map(multiple).reduce(|a, b| Term::binary(Op::Add, &a, &b)) {
        None => Term::num(constant.clone()),
        Some(sum) if constant.is_zero() => sum,
        Some(sum) if *constant > Int::ZERO => Term::binary(Op::Add, &sum, &Term::num(constant.clone())),
        Some(sum) => Term::binary(Op::Sub, &sum, &Term::num(-constant)),
    }
}

/// `a ≠ b` for `a = b`, and the like.
pub fn struck(atom: &Term) -> Term {
    let has_stroke = matches!(atom.op(), Op::Equal | Op::In | Op::Subset | Op::ProperSubset);
    let notation = if has_stroke { Notation::Struck } else { Notation::Plain };
    Term::written(Op::Not, std::slice::from_ref(atom), notation)
}

impl Comparison {
    pub fn new(sum: Sum, relation: Relation) -> Comparison {
        Comparison { sum, relation }
    }

    pub fn of(formula: &Term) -> Option<Comparison> {
        let difference = |left, right| Sum::of(&Term::binary(Op::Sub, left, right));
        Some(match formula.view() {
            (Op::Not, [inner]) => Comparison::of(inner)?.negated(),
            (Op::LessEq, [left, right]) => Comparison::new(difference(left, right), Relation::AtMost),
            (Op::Less, [left, right]) => {
                Comparison::new(difference(left, right).shifted(1), Relation::AtMost)
            }
            (Op::Equal, [left, right]) if left.ty() == Type::INT => {
                Comparison::new(difference(left, right), Relation::Equal)
            }
            _ => return None,
        })
    }

    pub fn negated(self) -> Comparison {
        match self.relation {
            Relation::AtMost => Comparison::new(self.sum.negated().shifted(1), Relation::AtMost),
            Relation::Equal => Comparison::new(self.sum, Relation::Unequal),
            Relation::Unequal => Comparison::new(self.sum, Relation::Equal),
        }
    }

    /// One spelling for all that differ only by a factor or by the side that a part is on. `⊤` or `⊥`
    /// if that can be read off.
    pub fn formula(&self) -> Term {
        let Comparison { sum, relation } = self;
        let divisor = sum.parts.values().fold(Int::ZERO, |divisor, times| divisor.gcd(times).into());
        if divisor.is_zero() {
            return Term::truth(match relation {
                Relation::AtMost => sum.constant <= Int::ZERO,
                Relation::Equal => sum.constant.is_zero(),
                Relation::Unequal => !sum.constant.is_zero(),
            });
        }
        if *relation != Relation::AtMost && !(&sum.constant % &divisor).is_zero() {
            return Term::truth(*relation == Relation::Unequal);
        }
        let parts = sum.parts.iter().map(|(part, times)| (part.clone(), times / &divisor)).collect();
        let reduced = Sum { parts, constant: -(-&sum.constant).div_euclid(divisor) };
        match relation {
            Relation::AtMost => inequality(&reduced),
            Relation::Equal => equation(&reduced),
            Relation::Unequal => struck(&equation(&reduced)),
        }
    }
}

fn inequality(sum: &Sum) -> Term {
    let (less, more, zero) = (sum.side(true), sum.side(false), &Int::ZERO);
    let (op, constant) = if sum.constant.is_one() { (Op::Less, zero) } else { (Op::LessEq, &sum.constant) };
    if less.is_empty() {
        Term::written(op, &[written(&[], constant), written(&more, zero)], Notation::Flipped)
    } else if more.is_empty() || constant < zero {
        Term::binary(op, &written(&less, zero), &written(&more, &-constant))
    } else {
        Term::binary(op, &written(&less, constant), &written(&more, zero))
    }
}

/// The simpler side comes first, and the number last.
fn equation(sum: &Sum) -> Term {
    let (added, taken) = (sum.side(true), sum.side(false));
    let weight = |side: &[(&Term, Int)]| {
        let size: u32 = side.iter().map(|part| multiple(part).size()).sum();
        let name = side.first().map(|(part, _)| part.to_string()).unwrap_or_default();
        (side.is_empty(), size, name.starts_with(char::is_uppercase), name)
    };
    if weight(&added) <= weight(&taken) {
        written(&added, &Int::ZERO).equals(&written(&taken, &-&sum.constant))
    } else {
        written(&taken, &Int::ZERO).equals(&written(&added, &sum.constant))
    }
}
