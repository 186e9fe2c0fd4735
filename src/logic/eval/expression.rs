//! The value of each operator.

use super::listing::Size;
use super::value::{Mapping, Symbolic};
use super::{Answer, Evaluator, Ranges, Unknown, Value};
use crate::logic::{Int, MAX_NUMERAL_BITS, Op, Term, Type, TypeKind};
use dashu_int::ops::BitTest;

impl Evaluator<'_> {
    /// The value of an expression, with sets such as `A × B` left unlisted.
    pub fn lazy_value(&mut self, term: &Term) -> Answer<Value> {
        self.spend(1)?;
        match term.view() {
            _ if !term.ty().is_value() => Err(Unknown::IllDefined),
            (Op::Var(name, _), _) => self.identifier(*name),
            (Op::Bound(index, _), _) => self.bound_value(*index),
            (Op::Num(number), _) => Ok(Value::Int(number.clone())),
            (Op::BoolOf, [formula]) => self.truth(formula).map(Value::Bool),
            (Op::SetOf(_), _) => self.comprehension(term),
            (Op::Listed, members) => {
                Ok(Value::set(members.iter().map(|member| self.value(member)).collect::<Answer<Vec<_>>>()?))
            }
            (op, []) => self.constant(op),
            (op, [arg]) => {
                let arg = self.lazy_value(arg)?;
                self.unary(op, &arg, term.ty())
            }
            (op, [left, right]) => {
                let (left, right) = (self.lazy_value(left)?, self.lazy_value(right)?);
                self.binary(op, &left, &right, term.ty())
            }
            _ => Err(Unknown::IllDefined),
        }
    }

    /// The set of all values of a type.
    pub fn universe(&self, ty: Type) -> Answer<Value> {
        Ok(match ty.kind() {
            TypeKind::Int => Ranges::all().into(),
            TypeKind::Bool | TypeKind::Pred => Value::Set([Value::Bool(false), Value::Bool(true)].into()),
            TypeKind::Given(name) => self.valuation.carriers.get(&name).ok_or(Unknown::NoValue)?.clone(),
            TypeKind::Set(element) => Symbolic::Subsets(self.universe(element)?).into(),
            TypeKind::Pair(left, right) => Value::product(&self.universe(left)?, &self.universe(right)?),
            TypeKind::Invalid => return Err(Unknown::IllDefined),
        })
    }

    fn constant(&self, op: &Op) -> Answer<Value> {
        let mapping = |mapping, source| Ok(Symbolic::Mapping(mapping, self.universe(source)?).into());
        match op {
            Op::BoolTrue => Ok(Value::Bool(true)),
            Op::BoolFalse => Ok(Value::Bool(false)),
            Op::Carrier(name) => self.universe(Type::given(*name)),
            Op::Bools => self.universe(Type::BOOL),
            Op::Integers => self.universe(Type::INT),
            Op::Naturals => Ok(Ranges::from(Int::ZERO).into()),
            Op::Naturals1 => Ok(Ranges::from(Int::ONE).into()),
            Op::Empty(_) => Ok(Value::empty()),
            Op::Id(ty) => mapping(Mapping::Id, *ty),
            Op::Prj1(left, right) => mapping(Mapping::Prj1, Type::pair(*left, *right)),
            Op::Prj2(left, right) => mapping(Mapping::Prj2, Type::pair(*left, *right)),
            Op::Succ => mapping(Mapping::Succ, Type::INT),
            Op::Pred => mapping(Mapping::Pred, Type::INT),
            _ => Err(Unknown::IllDefined),
        }
    }

    fn unary(&mut self, op: &Op, arg: &Value, ty: Type) -> Answer<Value> {
        match op {
            Op::Neg => Ok(Value::Int(-arg.int()?.clone())),
            Op::Card => match self.size(arg)? {
                Size::Exactly(count) => Ok(Value::Int(count)),
                Size::Finite => Err(Unknown::TooLarge),
                Size::Infinite => self.ill_defined(op, &[arg], ty),
            },
            Op::Min | Op::Max => {
                let ranges = self.ranges(arg)?;
                let end = if *op == Op::Min { ranges.least() } else { ranges.greatest() };
                end.map_or_else(|| self.ill_defined(op, &[arg], ty), |end| Ok(Value::Int(end)))
            }
            Op::PowerSet => Ok(Symbolic::Subsets(arg.clone()).into()),
            Op::PowerSet1 => {
                Ok(Symbolic::Minus(Symbolic::Subsets(arg.clone()).into(), Value::set([Value::empty()]))
                    .into())
            }
            Op::UnionAll => {
                let sets = self.each_member(arg)?;
                Ok(self.union_of(&sets))
            }
            Op::InterAll => match self.each_member(arg)?.split_first() {
                Some((first, rest)) => Ok(rest.iter().fold(first.clone(), |all, set| self.inter(&all, set))),
                None => self.ill_defined(op, &[], ty),
            },
            Op::Dom => self.dom(arg),
            Op::Ran => self.ran(arg),
            Op::Inverse => self.inverse(arg),
            _ => Err(Unknown::IllDefined),
        }
    }

    /// `left op right`, whose type is `ty`.
    pub fn binary(&mut self, op: &Op, left: &Value, right: &Value, ty: Type) -> Answer<Value> {
        match op {
            Op::Add | Op::Sub | Op::Mul | Op::Div | Op::Mod | Op::Power => {
                match self.calculate(op, left.int()?, right.int()?) {
                    Err(Unknown::IllDefined) => self.ill_defined(op, &[left, right], ty),
                    result => result.map(Value::Int),
                }
            }
            Op::Pair => Ok(Value::pair(left.clone(), right.clone())),
            Op::Interval => Ok(Ranges::between(left.int()?, right.int()?).into()),
            Op::Union => Ok(self.union(left, right)),
            Op::Inter => Ok(self.inter(left, right)),
            Op::Minus => Ok(self.minus(left, right)),
            Op::Product => Ok(Value::product(left, right)),
            Op::Arrow(arrow) => Ok(Symbolic::Arrow(*arrow, left.clone(), right.clone()).into()),
            Op::Apply => self.apply(left, right, ty),
            Op::Image => self.image(left, right),
            Op::DomRestrict | Op::DomSubtract => self.restrict(op, right, left, ty),
            Op::RanRestrict | Op::RanSubtract => self.restrict(op, left, right, ty),
            Op::Override => {
                let changed = self.dom(right)?;
                let kept = self.restrict(&Op::DomSubtract, left, &changed, ty)?;
                Ok(self.union(&kept, right))
            }
            Op::Forward => self.compose(left, right),
            Op::Backward => self.compose(right, left),
            Op::DirectProduct => self.direct_product(left, right),
            Op::Parallel => self.parallel(left, right),
            _ => Err(Unknown::IllDefined),
        }
    }

    pub(super) fn calculate(&mut self, op: &Op, left: &Int, right: &Int) -> Answer<Int> {
        let (left_bits, right_bits) = (left.bit_len(), right.bit_len());
        self.spend((left_bits / 256 + 1) * (right_bits / 256 + 1) - 1)?;
        match op {
            Op::Add => Ok(left + right),
            Op::Sub => Ok(left - right),
            Op::Mul if left_bits + right_bits > 2 * MAX_NUMERAL_BITS => Err(Unknown::TooLarge),
            Op::Mul => Ok(left * right),
            Op::Div if !right.is_zero() => Ok(left / right),
            Op::Mod if *left >= Int::ZERO && *right > Int::ZERO => Ok(left % right),
            Op::Power if *left < Int::ZERO || *right < Int::ZERO => Err(Unknown::IllDefined),
            Op::Power if right.is_zero() => Ok(Int::ONE),
            Op::Power if *left <= Int::ONE => Ok(left.clone()),
            Op::Power => {
                let exponent = usize::try_from(right).unwrap_or(usize::MAX);
                let bits = left_bits.saturating_mul(exponent);
                if bits > 2 * MAX_NUMERAL_BITS {
                    return Err(Unknown::TooLarge);
                }
                self.spend(bits / 64)?;
                Ok(left.pow(exponent))
            }
            _ => Err(Unknown::IllDefined),
        }
    }

    fn apply(&mut self, function: &Value, argument: &Value, ty: Type) -> Answer<Value> {
        if let (Some(pairs), true) = (function.as_set(), argument.is_canonical())
            && let [only] = super::relations::pairs_from(pairs, argument)
        {
            return Ok(only.halves()?.1.clone());
        }
        let image = self.image_of(function, argument)?;
        match &self.each_member(&image)?[..] {
            [only] => Ok(only.clone()),
            [] => self.ill_defined(&Op::Apply, &[], ty),
            members => {
                let mut choice = self.chooser(&Op::Apply, &[&image], ty)?;
                choice.choice(members).cloned().ok_or(Unknown::IllDefined)
            }
        }
    }
}
