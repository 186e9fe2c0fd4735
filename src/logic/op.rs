//! The operators, and the type that each gives to its arguments.

use super::{Modality, Symbol, Type};

/// An unbounded integer.
pub type Int = dashu_int::IBig;

/// What stands at the root of a term. `>`, `≥`, `≠`, `∉`, `⊈` and `⊄` are not operators but
/// [`Notation`](super::Notation) for `<`, `≤` and `¬`.
#[derive(Clone, PartialEq, Eq, Hash, Debug)]
pub enum Op {
    /// A free identifier. With type [`Type::PRED`] it is a propositional letter.
    Var(Symbol, Type),
    /// A de Bruijn index: the variable of the n-th binder above, the nearest being 0.
    Bound(u32, Type),
    Num(Int),
    /// An uninterpreted predicate, applied to one or more expressions.
    Call(Symbol),

    Forall(Type),
    Exists(Type),
    /// `{x ∣ P}`, the one comprehension. `{x·P ∣ E}`, λ, ⋃ and ⋂ are built from it.
    SetOf(Type),

    True,
    False,
    Not,
    And,
    Or,
    Implies,
    Iff,
    /// Stands only under connectives, quantifiers and other temporal operators.
    Temporal(Modality),

    Equal,
    Less,
    LessEq,
    In,
    Subset,
    ProperSubset,
    Finite,
    /// The whole, then its parts.
    Partition,

    BoolTrue,
    BoolFalse,
    BoolOf,

    Neg,
    Add,
    Sub,
    Mul,
    Div,
    Mod,
    Power,
    Card,
    Min,
    Max,

    /// The whole of the given type of this name.
    Carrier(Symbol),
    Bools,
    Integers,
    Naturals,
    Naturals1,
    Interval,
    /// The empty set of this element type.
    Empty(Type),
    /// `{a, b, …}`, with at least one member.
    Listed,
    Union,
    Inter,
    Minus,
    Product,
    PowerSet,
    PowerSet1,
    UnionAll,
    InterAll,

    Pair,
    /// The identity on this type.
    Id(Type),
    /// The projections from pairs of these types.
    Prj1(Type, Type),
    Prj2(Type, Type),
    Succ,
    Pred,
    Dom,
    Ran,
    Inverse,
    Apply,
    Image,
    DomRestrict,
    DomSubtract,
    RanRestrict,
    RanSubtract,
    Override,
    /// `p ; q`
    Forward,
    /// `q ∘ p`
    Backward,
    DirectProduct,
    Parallel,
    Arrow(Arrow),
}

/// The sets of relations and functions between two sets.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash, Debug)]
pub enum Arrow {
    Relation,
    TotalRelation,
    SurjectiveRelation,
    TotalSurjectiveRelation,
    PartialFunction,
    TotalFunction,
    PartialInjection,
    TotalInjection,
    PartialSurjection,
    TotalSurjection,
    Bijection,
}

impl Arrow {
    #[cfg(any(test, fuzzing))]
    pub const ALL: [Arrow; 11] = {
        use Arrow::*;
        [
            Relation,
            TotalRelation,
            SurjectiveRelation,
            TotalSurjectiveRelation,
            PartialFunction,
            TotalFunction,
            PartialInjection,
            TotalInjection,
            PartialSurjection,
            TotalSurjection,
            Bijection,
        ]
    };

    pub fn is_functional(self) -> bool {
        use Arrow::*;
        !matches!(self, Relation | TotalRelation | SurjectiveRelation | TotalSurjectiveRelation)
    }

    pub fn is_total(self) -> bool {
        use Arrow::*;
        matches!(
            self,
            TotalRelation
                | TotalSurjectiveRelation
                | TotalFunction
                | TotalInjection
                | TotalSurjection
                | Bijection
        )
    }

    pub fn is_injective(self) -> bool {
        matches!(self, Arrow::PartialInjection | Arrow::TotalInjection | Arrow::Bijection)
    }

    pub fn is_surjective(self) -> bool {
        use Arrow::*;
        matches!(
            self,
            SurjectiveRelation | TotalSurjectiveRelation | PartialSurjection | TotalSurjection | Bijection
        )
    }
}

impl Op {
    /// Whether it makes a number of numbers.
    pub fn is_arithmetic(&self) -> bool {
        matches!(self, Op::Add | Op::Sub | Op::Neg | Op::Mul | Op::Div | Op::Mod | Op::Power)
    }

    /// The type of the variable that this operator binds in its one argument.
    pub fn binds(&self) -> Option<Type> {
        match self {
            Op::Forall(ty) | Op::Exists(ty) | Op::SetOf(ty) => Some(*ty),
            _ => None,
        }
    }

    /// This operator with each type that it carries replaced.
    pub fn map_types(&self, replace: &mut impl FnMut(Type) -> Type) -> Op {
        match self {
            Op::Var(name, ty) => Op::Var(*name, replace(*ty)),
            Op::Bound(index, ty) => Op::Bound(*index, replace(*ty)),
            Op::Forall(ty) => Op::Forall(replace(*ty)),
            Op::Exists(ty) => Op::Exists(replace(*ty)),
            Op::SetOf(ty) => Op::SetOf(replace(*ty)),
            Op::Empty(ty) => Op::Empty(replace(*ty)),
            Op::Id(ty) => Op::Id(replace(*ty)),
            Op::Prj1(left, right) => Op::Prj1(replace(*left), replace(*right)),
            Op::Prj2(left, right) => Op::Prj2(replace(*left), replace(*right)),
            other => other.clone(),
        }
    }

    /// The type of this operator applied to arguments of these types, if they fit it.
    pub(super) fn type_of(&self, args: impl ExactSizeIterator<Item = Type> + Clone) -> Option<Type> {
        let all = |ty: Type| args.clone().all(|arg| arg == ty);
        let mut leading = args.clone();
        match (self, leading.next(), leading.next()) {
            (Op::Temporal(it), ..) => (args.len() == it.arity() && all(Type::PRED)).then_some(Type::PRED),
            (Op::Call(_), Some(_), _) => args.clone().all(|arg| arg.is_value()).then_some(Type::PRED),
            (Op::Listed, Some(first), _) => all(first).then(|| Type::set(first)),
            (Op::Partition, Some(whole), _) => whole.element().and(all(whole).then_some(Type::PRED)),
            (_, None, _) => self.type_of_constant(),
            (_, Some(arg), None) => self.type_of_unary(arg),
            (_, Some(left), Some(right)) if args.len() == 2 => self.type_of_binary(left, right),
            _ => None,
        }
    }

    fn type_of_constant(&self) -> Option<Type> {
        Some(match self {
            Op::Var(_, ty) => *ty,
            Op::Bound(_, ty) if ty.is_value() => *ty,
            Op::Num(_) => Type::INT,
            Op::True | Op::False => Type::PRED,
            Op::BoolTrue | Op::BoolFalse => Type::BOOL,
            Op::Carrier(name) => Type::set(Type::given(*name)),
            Op::Bools => Type::set(Type::BOOL),
            Op::Integers | Op::Naturals | Op::Naturals1 => Type::set(Type::INT),
            Op::Empty(element) => Type::set(*element),
            Op::Id(ty) => Type::relation(*ty, *ty),
            Op::Prj1(left, right) => Type::relation(Type::pair(*left, *right), *left),
            Op::Prj2(left, right) => Type::relation(Type::pair(*left, *right), *right),
            Op::Succ | Op::Pred => Type::relation(Type::INT, Type::INT),
            _ => return None,
        })
    }

    fn type_of_unary(&self, arg: Type) -> Option<Type> {
        match self {
            Op::Forall(ty) | Op::Exists(ty) => (arg == Type::PRED && ty.is_value()).then_some(arg),
            Op::SetOf(ty) => (arg == Type::PRED).then(|| Type::set(*ty)),
            Op::Not => (arg == Type::PRED).then_some(arg),
            Op::BoolOf => (arg == Type::PRED).then_some(Type::BOOL),
            Op::Neg => (arg == Type::INT).then_some(arg),
            Op::Finite => arg.element().map(|_| Type::PRED),
            Op::Card => arg.element().map(|_| Type::INT),
            Op::Min | Op::Max => arg.element().filter(|element| *element == Type::INT),
            Op::PowerSet | Op::PowerSet1 => arg.element().map(|_| Type::set(arg)),
            Op::UnionAll | Op::InterAll => arg.element().filter(|set| set.element().is_some()),
            Op::Dom => arg.as_relation().map(|(source, _)| Type::set(source)),
            Op::Ran => arg.as_relation().map(|(_, target)| Type::set(target)),
            Op::Inverse => arg.as_relation().map(|(source, target)| Type::relation(target, source)),
            _ => None,
        }
    }

    fn type_of_binary(&self, left: Type, right: Type) -> Option<Type> {
        let both = |ty: Type, result: Type| (left == ty && right == ty).then_some(result);
        let relations = || Some((left.as_relation()?, right.as_relation()?));
        match self {
            Op::And | Op::Or | Op::Implies | Op::Iff => both(Type::PRED, Type::PRED),
            Op::Equal if left.is_value() => both(left, Type::PRED),
            Op::Less | Op::LessEq => both(Type::INT, Type::PRED),
            Op::In => (right.element()? == left).then_some(Type::PRED),
            Op::Subset | Op::ProperSubset => left.element().and(both(left, Type::PRED)),
            Op::Add | Op::Sub | Op::Mul | Op::Div | Op::Mod | Op::Power => both(Type::INT, Type::INT),
            Op::Interval => both(Type::INT, Type::set(Type::INT)),
            Op::Union | Op::Inter | Op::Minus => left.element().and(both(left, left)),
            Op::Override => left.as_relation().and(both(left, left)),
            Op::Pair => Some(Type::pair(left, right)),
            Op::Product => Some(Type::relation(left.element()?, right.element()?)),
            Op::Arrow(_) => Some(Type::set(Type::relation(left.element()?, right.element()?))),
            Op::Apply => left.as_relation().filter(|(source, _)| *source == right).map(|(_, target)| target),
            Op::Image => {
                let (source, target) = left.as_relation()?;
                (right.element()? == source).then(|| Type::set(target))
            }
            Op::DomRestrict | Op::DomSubtract => (left.element()? == right.as_relation()?.0).then_some(right),
            Op::RanRestrict | Op::RanSubtract => (left.as_relation()?.1 == right.element()?).then_some(left),
            Op::Forward => relations().and_then(|((a, b), (c, d))| (b == c).then(|| Type::relation(a, d))),
            Op::Backward => Op::Forward.type_of_binary(right, left),
            Op::DirectProduct => {
                relations().and_then(|((a, b), (c, d))| (a == c).then(|| Type::relation(a, Type::pair(b, d))))
            }
            Op::Parallel => {
                relations().map(|((a, b), (c, d))| Type::relation(Type::pair(a, c), Type::pair(b, d)))
            }
            _ => None,
        }
    }
}
