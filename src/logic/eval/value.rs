//! What expressions stand for.

use super::{Answer, Ranges, Unknown};
use crate::logic::{Arrow, Int, Symbol, Term};
use std::sync::Arc;

/// Cheap to clone. `==` compares forms, which is equality for [canonical](Value::is_canonical)
/// values; `Evaluator::equal` compares any.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Value {
    Bool(bool),
    Int(Int),
    /// The element with this index, from 0, of this carrier set.
    Element(u32, Symbol),
    Pair(Arc<(Value, Value)>),
    /// Canonical members, ascending and without repeats.
    Set(Arc<[Value]>),
    /// A set that is infinite, large, or not yet worth listing.
    Symbolic(Arc<Symbolic>),
}

#[derive(Clone, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Symbolic {
    /// Never empty.
    Integers(Ranges),
    /// Not all of the members are canonical.
    Listed(Vec<Value>),
    Union(Value, Value),
    Inter(Value, Value),
    Minus(Value, Value),
    Product(Value, Value),
    Subsets(Value),
    Arrow(Arrow, Value, Value),
    Inverse(Value),
    /// A built-in function, and the whole of the type that it maps from.
    Mapping(Mapping, Value),
    Comprehension(Comprehension),
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Mapping {
    Id,
    Prj1,
    Prj2,
    Succ,
    Pred,
}

/// `{x ∣ P}`, with the values of all that is free in it.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Comprehension {
    pub(super) term: Term,
    /// The outermost first; `None` for those that it does not use.
    pub(super) bound: Vec<Option<Value>>,
    pub(super) identifiers: Arc<[(Symbol, Value)]>,
}

impl Value {
    pub fn number(value: impl Into<Int>) -> Value {
        Value::Int(value.into())
    }

    pub fn pair(left: Value, right: Value) -> Value {
        Value::Pair(Arc::new((left, right)))
    }

    pub fn empty() -> Value {
        Value::Set(Arc::default())
    }

    /// The set of these values, in any order.
    pub fn set(members: impl IntoIterator<Item = Value>) -> Value {
        let mut members: Vec<Value> = members.into_iter().collect();
        members.sort();
        members.dedup();
        if members.iter().all(Value::is_canonical) {
            Value::Set(members.into())
        } else {
            Symbolic::Listed(members).into()
        }
    }

    /// `left × right`, not listed.
    pub fn product(left: &Value, right: &Value) -> Value {
        if left.is_plainly_empty() || right.is_plainly_empty() {
            return Value::empty();
        }
        Symbolic::Product(left.clone(), right.clone()).into()
    }

    /// Whether no value of another form equals this one. That holds for all that is listed, and for
    /// unbounded sets of integers.
    pub fn is_canonical(&self) -> bool {
        match self {
            Value::Pair(pair) => pair.0.is_canonical() && pair.1.is_canonical(),
            Value::Symbolic(set) => matches!(&**set, Symbolic::Integers(ranges) if !ranges.is_finite()),
            _ => true,
        }
    }

    pub fn as_int(&self) -> Option<&Int> {
        match self {
            Value::Int(number) => Some(number),
            _ => None,
        }
    }

    pub fn as_pair(&self) -> Option<(&Value, &Value)> {
        match self {
            Value::Pair(pair) => Some((&pair.0, &pair.1)),
            _ => None,
        }
    }

    /// The members of a set that is listed already.
    pub fn as_set(&self) -> Option<&[Value]> {
        match self {
            Value::Set(members) => Some(members),
            _ => None,
        }
    }

    pub(super) fn int(&self) -> Answer<&Int> {
        self.as_int().ok_or(Unknown::IllDefined)
    }

    pub(super) fn halves(&self) -> Answer<(&Value, &Value)> {
        self.as_pair().ok_or(Unknown::IllDefined)
    }

    pub(super) fn as_symbolic(&self) -> Option<&Symbolic> {
        match self {
            Value::Symbolic(set) => Some(set),
            _ => None,
        }
    }

    pub(super) fn is_plainly_empty(&self) -> bool {
        self.as_set().is_some_and(<[Value]>::is_empty)
    }

    /// A set of integers as ranges, if it is those or is listed.
    pub(super) fn to_ranges(&self) -> Option<Ranges> {
        match (self.as_set(), self.as_symbolic()) {
            (Some([] | [Value::Int(_), ..]), _) => {
                Some(Ranges::of_ascending(self.as_set()?.iter().filter_map(Value::as_int)))
            }
            (_, Some(Symbolic::Integers(ranges))) => Some(ranges.clone()),
            _ => None,
        }
    }

    /// The values that this one is made of, one level down.
    pub fn parts(&self) -> Vec<&Value> {
        use Symbolic::*;
        match (self, self.as_symbolic()) {
            (Value::Pair(pair), _) => vec![&pair.0, &pair.1],
            (Value::Set(members), _) => members.iter().collect(),
            (_, Some(Listed(members))) => members.iter().collect(),
            (_, Some(Union(a, b) | Inter(a, b) | Minus(a, b) | Product(a, b) | Arrow(_, a, b))) => vec![a, b],
            (_, Some(Subsets(a) | Inverse(a) | Mapping(_, a))) => vec![a],
            (_, Some(Comprehension(set))) => {
                set.bound.iter().flatten().chain(set.identifiers.iter().map(|(_, value)| value)).collect()
            }
            _ => Vec::new(),
        }
    }
}

impl From<Symbolic> for Value {
    fn from(set: Symbolic) -> Value {
        Value::Symbolic(Arc::new(set))
    }
}

impl From<Ranges> for Value {
    fn from(ranges: Ranges) -> Value {
        if ranges.is_empty() { Value::empty() } else { Symbolic::Integers(ranges).into() }
    }
}

impl Mapping {
    pub(super) fn apply(self, argument: &Value) -> Answer<Value> {
        Ok(match self {
            Mapping::Id => argument.clone(),
            Mapping::Prj1 => argument.halves()?.0.clone(),
            Mapping::Prj2 => argument.halves()?.1.clone(),
            Mapping::Succ => Value::Int(argument.int()? + 1),
            Mapping::Pred => Value::Int(argument.int()? - 1),
        })
    }
}
