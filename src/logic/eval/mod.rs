//! What a term means, given values for its identifiers, in strong Kleene logic (Kleene,
//! *Introduction to Metamathematics*, 1952).
//!
//! The evaluator is three-valued, and its connectives are Kleene's. An answer is right whatever
//! the identifiers with no value and the ill-defined expressions stand for; where it cannot promise
//! that, it says [`Unknown`]. All its work is counted in steps, so nothing stalls it.

mod arbitrary;
mod block;
mod choice;
mod comprehension;
mod cover;
mod elements;
mod expression;
mod linear;
mod listing;
mod located;
mod print;
#[cfg(test)]
mod properties;
mod quantifier;
mod ranges;
mod relations;
mod sets;
#[cfg(test)]
mod tests;
mod value;

pub use choice::unknown_in;
pub use elements::ElementNames;
pub use quantifier::{Query, Solutions};
pub use value::Value;

use super::{Op, Symbol, Term, Type};
use ranges::Ranges;
use rustc_hash::FxHashMap;
use std::sync::Arc;

/// Why there is no answer.
#[derive(Clone, Copy, PartialEq, Eq, Debug, thiserror::Error)]
pub enum Unknown {
    #[error("it depends on an expression that is not well defined")]
    IllDefined,
    #[error("it depends on an identifier that has no value")]
    NoValue,
    #[error("it ranges over too many values to try")]
    TooLarge,
}

pub type Answer<T> = Result<T, Unknown>;

/// Values for identifiers, and sizes for carrier sets. A propositional letter has a
/// [`Value::Bool`]; an uninterpreted predicate has the set of the tuples `a ↦ b ↦ …` that satisfy it.
#[derive(Clone, Default, PartialEq, Eq, Debug)]
pub struct Valuation {
    identifiers: FxHashMap<Symbol, Value>,
    /// Each is a list of elements, or ℤ.
    carriers: FxHashMap<Symbol, Value>,
}

impl Valuation {
    /// Returns the value that `name` had.
    pub fn set(&mut self, name: Symbol, value: Value) -> Option<Value> {
        self.identifiers.insert(name, value)
    }

    pub fn unset(&mut self, name: Symbol) {
        self.identifiers.remove(&name);
    }

    pub fn get(&self, name: Symbol) -> Option<&Value> {
        self.identifiers.get(&name)
    }

    /// Gives the carrier set `size` elements, and at least one.
    pub fn set_carrier(&mut self, name: Symbol, size: u32) {
        let elements = (0..size.max(1)).map(|index| Value::Element(index, name));
        self.carriers.insert(name, Value::Set(elements.collect()));
    }

    /// Makes the carrier set infinite: its elements are the integers.
    pub fn set_infinite(&mut self, name: Symbol) {
        self.carriers.insert(name, Ranges::all().into());
    }

    /// The elements of a finite carrier set.
    pub fn carrier(&self, name: Symbol) -> Option<&[Value]> {
        self.carriers.get(&name)?.as_set()
    }

    pub fn is_infinite(&self, carrier: Symbol) -> bool {
        self.carriers.get(&carrier).is_some_and(|elements| elements.as_set().is_none())
    }

    /// The type that values have here, with ℤ for each infinite carrier set.
    pub fn type_of_values(&self, ty: Type) -> Type {
        ty.map_given(&mut |name| if self.is_infinite(name) { Type::INT } else { Type::given(name) })
    }

    /// Takes all that `other` gives.
    pub fn extend(&mut self, other: Valuation) {
        self.identifiers.extend(other.identifiers);
        self.carriers.extend(other.carriers);
    }
}

#[derive(Clone, Copy, Debug)]
pub struct Limits {
    /// About one for each operator evaluated and each member of a set visited.
    pub steps: u64,
    /// The most members that a set may have to be listed, and the most solutions returned.
    pub members: usize,
    /// How many members are tried of a set that cannot be listed.
    pub samples: usize,
}

impl Default for Limits {
    fn default() -> Self {
        Limits { steps: 2_000_000, members: 65_536, samples: 12 }
    }
}

/// A bound variable.
#[derive(Clone)]
enum Slot {
    Known(Value),
    /// Not chosen yet. Of an integer, only the values in these ranges matter.
    Open(Option<Ranges>),
}

pub struct Evaluator<'a> {
    valuation: &'a Valuation,
    /// Its `steps` are those that are left.
    limits: Limits,
    /// The outermost first.
    bound: Vec<Slot>,
    /// Inside a symbolic comprehension, the values that its identifiers had when it was made.
    captured: Option<Arc<[(Symbol, Value)]>>,
    seed: Option<u64>,
}

impl<'a> Evaluator<'a> {
    /// The limit on steps is for all that this evaluator is asked, together.
    pub fn new(valuation: &'a Valuation, limits: Limits) -> Self {
        Evaluator { valuation, limits, bound: Vec::new(), captured: None, seed: None }
    }

    /// With a seed, ill-defined expressions take arbitrary values, in a way that the kernel's
    /// semantics allows. The answers are then right for that one interpretation.
    pub fn seeded(self, seed: Option<u64>) -> Self {
        Evaluator { seed, ..self }
    }

    pub fn steps_left(&self) -> u64 {
        self.limits.steps
    }

    /// The value of an expression, with its sets listed wherever they can be.
    pub fn value(&mut self, expression: &Term) -> Answer<Value> {
        let value = self.lazy_value(expression)?;
        Ok(self.canonical(&value).unwrap_or(value))
    }

    pub fn truth(&mut self, formula: &Term) -> Answer<bool> {
        self.spend(1)?;
        match formula.view() {
            _ if formula.ty() != Type::PRED => Err(Unknown::IllDefined),
            (Op::True, _) => Ok(true),
            (Op::False, _) => Ok(false),
            (Op::Var(name, _), _) => Ok(self.identifier(*name)? == Value::Bool(true)),
            (Op::Not, [inner]) => not(self.truth(inner)),
            (Op::And, [left, right]) => and(self.truth(left), || self.truth(right)),
            (Op::Or, [left, right]) => or(self.truth(left), || self.truth(right)),
            (Op::Implies, [left, right]) => or(not(self.truth(left)), || self.truth(right)),
            (Op::Iff, [left, right]) => Ok(self.truth(left)? == self.truth(right)?),
            (Op::Forall(_) | Op::Exists(_), _) => self.quantified(formula),
            (Op::Call(name), args) => {
                let (tuples, tuple) = (self.identifier(*name)?, self.tuple(args)?);
                self.contains(&tuples, &tuple)
            }
            (Op::In, [element, set]) => self.is_in(element, set),
            (Op::Partition, [whole, parts @ ..]) => self.is_partition(whole, parts),
            (Op::Finite, [set]) => {
                let set = self.lazy_value(set)?;
                Ok(self.size(&set)?.is_finite())
            }
            (op, [left, right]) => {
                let (left, right) = (self.lazy_value(left)?, self.lazy_value(right)?);
                match op {
                    Op::Equal => self.equal(&left, &right),
                    Op::Less => Ok(left.int()? < right.int()?),
                    Op::LessEq => Ok(left.int()? <= right.int()?),
                    Op::Subset => self.subset(&left, &right),
                    Op::ProperSubset => and(self.subset(&left, &right), || not(self.subset(&right, &left))),
                    _ => Err(Unknown::IllDefined),
                }
            }
            _ => Err(Unknown::IllDefined),
        }
    }

    /// The arguments of an uninterpreted predicate, as one value.
    pub fn tuple(&mut self, args: &[Term]) -> Answer<Value> {
        let values = args.iter().map(|arg| self.lazy_value(arg)).collect::<Answer<Vec<_>>>()?;
        values.into_iter().reduce(Value::pair).ok_or(Unknown::IllDefined)
    }

    fn is_in(&mut self, element: &Term, set: &Term) -> Answer<bool> {
        if set.is_universe() && element.args().is_empty() {
            return Ok(true);
        }
        let element = self.lazy_value(element)?;
        match set.view() {
            (Op::SetOf(_), [body]) => self.with_bound(element, |this| this.truth(body)),
            (Op::Naturals, _) => Ok(*element.int()? >= 0.into()),
            (Op::Interval, [low, high]) => {
                let (low, high) = (self.lazy_value(low)?, self.lazy_value(high)?);
                Ok((low.int()?..=high.int()?).contains(&element.int()?))
            }
            _ => {
                let set = self.lazy_value(set)?;
                self.contains(&set, &element)
            }
        }
    }

    fn is_partition(&mut self, whole: &Term, parts: &[Term]) -> Answer<bool> {
        let (mut union, mut are_apart) = (Value::empty(), Ok(true));
        for part in parts {
            let part = self.lazy_value(part)?;
            let shared = self.inter(&part, &union);
            are_apart = and(are_apart, || self.is_empty(&shared));
            union = self.union(&union, &part);
        }
        and(are_apart, || {
            let whole = self.lazy_value(whole)?;
            self.equal(&whole, &union)
        })
    }

    /// Runs `work` under one more binder, whose variable has this value.
    pub fn with_bound<T>(&mut self, value: Value, work: impl FnOnce(&mut Self) -> T) -> T {
        self.bound.push(Slot::Known(value));
        let result = work(self);
        self.bound.pop();
        result
    }

    /// The position in `bound` of a bound variable.
    fn level(&self, index: u32) -> Option<usize> {
        self.bound.len().checked_sub(index as usize + 1)
    }

    fn bound_value(&self, index: u32) -> Answer<Value> {
        match self.level(index).and_then(|level| self.bound.get(level)) {
            Some(Slot::Known(value)) => Ok(value.clone()),
            _ => Err(Unknown::NoValue),
        }
    }

    fn identifier(&self, name: Symbol) -> Answer<Value> {
        let value = match &self.captured {
            Some(captured) => captured.iter().find(|(it, _)| *it == name).map(|(_, value)| value),
            None => self.valuation.get(name),
        };
        value.cloned().ok_or(Unknown::NoValue)
    }

    fn spend(&mut self, steps: usize) -> Answer<()> {
        let left = self.limits.steps.checked_sub(steps as u64);
        self.limits.steps = left.unwrap_or(0);
        left.map(|_| ()).ok_or(Unknown::TooLarge)
    }
}

fn not(answer: Answer<bool>) -> Answer<bool> {
    answer.map(|value| !value)
}

fn and(left: Answer<bool>, right: impl FnOnce() -> Answer<bool>) -> Answer<bool> {
    match left {
        Ok(false) => left,
        Ok(true) => right(),
        Err(_) if right() == Ok(false) => Ok(false),
        Err(_) => left,
    }
}

fn or(left: Answer<bool>, right: impl FnOnce() -> Answer<bool>) -> Answer<bool> {
    not(and(not(left), || not(right())))
}

fn all<T>(items: impl IntoIterator<Item = T>, mut test: impl FnMut(T) -> Answer<bool>) -> Answer<bool> {
    let mut result = Ok(true);
    for item in items {
        result = and(result, || test(item));
        if result == Ok(false) {
            break;
        }
    }
    result
}
