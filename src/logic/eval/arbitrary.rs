//! Arbitrary values: for ill-defined expressions, and for trying a formula at random.

use super::{Answer, Evaluator, Ranges, Unknown, Valuation, Value};
use crate::logic::{Int, Op, Type, TypeKind};
use fastrand::Rng;
use rustc_hash::FxBuildHasher;
use std::hash::BuildHasher;

impl Valuation {
    /// A small value of this type, often an empty set and now and then an infinite one. A carrier
    /// set that has no size here gives its first element.
    pub fn arbitrary(&self, ty: Type, rng: &mut Rng) -> Value {
        match ty.kind() {
            TypeKind::Int if rng.u8(..8) == 0 => Value::number(rng.i32(-9..=9)),
            TypeKind::Int => Value::number(rng.i32(-2..=3)),
            TypeKind::Given(name) if self.is_infinite(name) => self.arbitrary(Type::INT, rng),
            TypeKind::Given(name) => {
                rng.choice(self.carrier(name).unwrap_or_default()).cloned().unwrap_or(Value::Element(0, name))
            }
            TypeKind::Pair(left, right) => Value::pair(self.arbitrary(left, rng), self.arbitrary(right, rng)),
            TypeKind::Set(element) if element == Type::INT && rng.u8(..5) == 0 => {
                let upwards = Ranges::from(Int::from(rng.i32(-1..=2)));
                [Ranges::all(), upwards.clone().complement(), upwards.clone(), upwards][rng.usize(..4)]
                    .clone()
                    .into()
            }
            TypeKind::Set(element) => Value::set((0..rng.u8(..5)).map(|_| self.arbitrary(element, rng))),
            TypeKind::Bool | TypeKind::Pred | TypeKind::Invalid => Value::Bool(rng.bool()),
        }
    }
}

impl Evaluator<'_> {
    /// The value of `op` where it has none, which may depend on `args` but on nothing else.
    pub(super) fn ill_defined(&mut self, op: &Op, args: &[&Value], ty: Type) -> Answer<Value> {
        let mut rng = self.chooser(op, args, ty)?;
        Ok(self.valuation.arbitrary(ty, &mut rng))
    }

    /// Makes the same choices for equal arguments, whatever their form.
    pub(super) fn chooser(&mut self, op: &Op, args: &[&Value], ty: Type) -> Answer<Rng> {
        let seed = self.seed.ok_or(Unknown::IllDefined)?;
        let args = args.iter().map(|arg| self.canonical(arg)).collect::<Answer<Vec<_>>>()?;
        Ok(Rng::with_seed(FxBuildHasher.hash_one((seed, op, args, ty))))
    }
}
