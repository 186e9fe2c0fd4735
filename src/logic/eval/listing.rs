//! Counting the members of a set, listing them all, and finding a few.

use super::value::Symbolic;
use super::{Answer, Evaluator, Unknown, Value};
use crate::logic::{Arrow, Int, Op};
use std::sync::Arc;

#[derive(Clone, PartialEq, Eq, PartialOrd, Ord, Debug)]
pub enum Size {
    Exactly(Int),
    /// Too hard to count, and perhaps empty.
    Finite,
    Infinite,
}

impl Size {
    pub fn is_finite(&self) -> bool {
        *self != Size::Infinite
    }

    pub fn is_at_most(&self, count: usize) -> bool {
        *self <= Size::Exactly(count.into())
    }
}

impl Evaluator<'_> {
    /// The one form of this value.
    pub fn canonical(&mut self, value: &Value) -> Answer<Value> {
        match value {
            _ if value.is_canonical() => Ok(value.clone()),
            Value::Pair(pair) => Ok(Value::pair(self.canonical(&pair.0)?, self.canonical(&pair.1)?)),
            _ => self.members(value).map(Value::Set),
        }
    }

    /// All the members, perhaps in forms that are not canonical and so with repeats.
    pub(super) fn each_member(&mut self, set: &Value) -> Answer<Arc<[Value]>> {
        match (self.members(set), set.as_symbolic()) {
            (Err(_), Some(Symbolic::Listed(members))) => Ok(members.as_slice().into()),
            (members, _) => members,
        }
    }

    /// All the members, canonical and ascending.
    pub fn members(&mut self, set: &Value) -> Answer<Arc<[Value]>> {
        match set {
            Value::Set(members) => Ok(members.clone()),
            Value::Symbolic(symbolic) => match self.listed(symbolic)? {
                Value::Set(members) => Ok(members),
                _ => Err(Unknown::TooLarge),
            },
            _ => Err(Unknown::IllDefined),
        }
    }

    fn listed(&mut self, set: &Symbolic) -> Answer<Value> {
        self.spend(1)?;
        match set {
            Symbolic::Integers(ranges) => {
                self.afford(ranges.count().and_then(|count| usize::try_from(count).ok()))?;
                Ok(Value::Set(ranges.members().map(Value::Int).collect()))
            }
            Symbolic::Listed(members) => {
                Ok(Value::set(members.iter().map(|it| self.canonical(it)).collect::<Answer<Vec<_>>>()?))
            }
            Symbolic::Union(a, b) => {
                let (a, b) = (Value::Set(self.members(a)?), Value::Set(self.members(b)?));
                Ok(self.union(&a, &b))
            }
            Symbolic::Inter(a, b) => {
                let (members, other) =
                    self.members(a).map(|it| (it, b)).or_else(|_| Ok((self.members(b)?, a)))?;
                self.select(&members, |this, member| this.contains(other, member))
            }
            Symbolic::Minus(a, b) => {
                let members = self.members(a)?;
                self.select(&members, |this, member| Ok(!this.contains(b, member)?))
            }
            Symbolic::Product(a, b) => match (self.members(a), self.members(b)) {
                (Ok(none), _) | (_, Ok(none)) if none.is_empty() => Ok(Value::empty()),
                (a, b) => {
                    let (a, b) = (a?, b?);
                    self.afford(a.len().checked_mul(b.len()))?;
                    Ok(Value::Set(pairs(&a, &b).collect()))
                }
            },
            Symbolic::Subsets(whole) => {
                let choices: Vec<_> =
                    self.members(whole)?.iter().map(|member| vec![member.clone()]).collect();
                self.selections(&choices, true)
            }
            Symbolic::Arrow(arrow, source, target) => self.listed_arrow(*arrow, source, target),
            Symbolic::Inverse(relation) => {
                let pairs = Value::Set(self.members(relation)?);
                self.inverse(&pairs)
            }
            Symbolic::Mapping(mapping, source) => {
                let arguments = self.members(source)?;
                self.afford(Some(arguments.len()))?;
                let pairs = arguments.iter().map(|it| Ok(Value::pair(it.clone(), mapping.apply(it)?)));
                pairs.collect::<Answer<_>>().map(Value::Set)
            }
            // It would have been listed when it was made.
            Symbolic::Comprehension(_) => Err(Unknown::TooLarge),
        }
    }

    fn listed_arrow(&mut self, arrow: Arrow, source: &Value, target: &Value) -> Answer<Value> {
        let pairs = self.members(&Value::product(source, target))?;
        let is_rival = |a: &Value, b: &Value| {
            arrow.is_functional() && a.halves().ok().map(|it| it.0) == b.halves().ok().map(|it| it.0)
        };
        let choices: Vec<_> = pairs.chunk_by(is_rival).map(<[Value]>::to_vec).collect();
        let candidates = self.selections(&choices, !(arrow.is_functional() && arrow.is_total()))?;
        let candidates = candidates.as_set().ok_or(Unknown::TooLarge)?;
        self.select(candidates, |this, relation| this.fits_arrow(relation, arrow, source, target))
    }

    /// The sets that have one member from each list, or at most one. The lists are ascending.
    fn selections(&mut self, choices: &[Vec<Value>], may_skip: bool) -> Answer<Value> {
        let count =
            choices.iter().try_fold(1usize, |count, it| count.checked_mul(it.len() + usize::from(may_skip)));
        self.afford(count)?;
        self.spend(count.unwrap_or(0).saturating_mul(choices.len()))?;
        let mut sets = vec![Vec::new()];
        for choice in choices {
            let extended = |set: &Vec<Value>, member: &Value| set.iter().chain([member]).cloned().collect();
            let longer: Vec<Vec<Value>> =
                sets.iter().flat_map(|set| choice.iter().map(|member| extended(set, member))).collect();
            sets.retain(|_| may_skip);
            sets.extend(longer);
        }
        Ok(Value::set(sets.into_iter().map(|members| Value::Set(members.into()))))
    }

    /// Pays for a list of this many members, if that is not too many.
    pub(super) fn afford(&mut self, count: Option<usize>) -> Answer<()> {
        let fits = |count: &usize| *count <= self.limits.members && *count as u64 <= self.limits.steps;
        self.spend(count.filter(fits).ok_or(Unknown::TooLarge)?)
    }

    pub fn size(&mut self, set: &Value) -> Answer<Size> {
        let by_form = set.as_symbolic().map_or(Err(Unknown::TooLarge), |set| self.size_by_form(set));
        match by_form {
            Ok(Size::Exactly(_) | Size::Infinite) => by_form,
            _ => self.members(set).map(|members| Size::Exactly(members.len().into())).or(by_form),
        }
    }

    fn size_by_form(&mut self, set: &Symbolic) -> Answer<Size> {
        use Size::*;
        self.spend(1)?;
        let is_finite = |size: Answer<Size>| size.is_ok_and(|size| size.is_finite());
        match set {
            Symbolic::Integers(ranges) => Ok(ranges.count().map_or(Infinite, Exactly)),
            Symbolic::Listed(_) => Ok(Finite),
            Symbolic::Union(a, b) => match (self.size(a), self.size(b)) {
                (Ok(Infinite), _) | (_, Ok(Infinite)) => Ok(Infinite),
                (a, b) => a.and(b).and(Ok(Finite)),
            },
            Symbolic::Inter(a, b) if is_finite(self.size(a)) || is_finite(self.size(b)) => Ok(Finite),
            Symbolic::Minus(a, b) => match self.size(a)? {
                Infinite if is_finite(self.size(b)) => Ok(Infinite),
                Infinite => Err(Unknown::TooLarge),
                _ => Ok(Finite),
            },
            Symbolic::Product(a, b) => match (self.size(a)?, self.size(b)?) {
                (Exactly(a), Exactly(b)) => Ok(self.calculate(&Op::Mul, &a, &b).map_or(Finite, Exactly)),
                (Exactly(none), _) | (_, Exactly(none)) if none.is_zero() => Ok(Exactly(none)),
                (Infinite, Finite) | (Finite, Infinite) => Err(Unknown::TooLarge),
                (a, b) => Ok(a.max(b)),
            },
            Symbolic::Subsets(whole) => match self.size(whole)? {
                Exactly(count) => Ok(self.calculate(&Op::Power, &2.into(), &count).map_or(Finite, Exactly)),
                size => Ok(size),
            },
            Symbolic::Arrow(arrow, a, b) => match (arrow, self.size(a)?, self.size(b)?) {
                (Arrow::Relation, ..) => self.size_by_form(&Symbolic::Subsets(Value::product(a, b))),
                (Arrow::TotalFunction | Arrow::PartialFunction, Exactly(a), Exactly(b)) => {
                    let choices = b + u8::from(!arrow.is_total());
                    Ok(self.calculate(&Op::Power, &choices, &a).map_or(Finite, Exactly))
                }
                (_, a, b) if a.is_finite() && b.is_finite() => Ok(Finite),
                _ => Err(Unknown::TooLarge),
            },
            Symbolic::Inverse(set) | Symbolic::Mapping(_, set) => self.size(set),
            Symbolic::Inter(..) | Symbolic::Comprehension(_) => Err(Unknown::TooLarge),
        }
    }

    /// About `count` members of the set, the simplest first. There may be none though it has some.
    pub fn samples(&mut self, set: &Value, count: usize) -> Vec<Value> {
        // Each level of a nested type multiplies the samples of the one below, so each is cut and paid for.
        let mut samples = self.unbounded_samples(set, count);
        let is_paid = self.spend(samples.len()).is_ok();
        samples.truncate(if is_paid { 4 * count + 8 } else { 0 });
        samples
    }

    fn unbounded_samples(&mut self, set: &Value, count: usize) -> Vec<Value> {
        let Some(symbolic) = set.as_symbolic() else {
            return set.as_set().unwrap_or_default().iter().take(count).cloned().collect();
        };
        if self.spend(count).is_err() {
            return Vec::new();
        }
        let side = count.isqrt() + 1;
        let mut guesses: Vec<Value> = match symbolic {
            Symbolic::Integers(ranges) => return ranges.samples(count).into_iter().map(Value::Int).collect(),
            Symbolic::Listed(members) => return members.clone(),
            Symbolic::Product(a, b) => {
                return pairs(&self.samples(a, side), &self.samples(b, side)).collect();
            }
            Symbolic::Union(a, b) | Symbolic::Inter(a, b) => {
                [self.samples(a, count), self.samples(b, count)].concat()
            }
            Symbolic::Minus(a, _) => self.samples(a, 2 * count),
            Symbolic::Subsets(whole) => self.sample_subsets(whole, side),
            Symbolic::Arrow(_, source, target) => self.sample_relations(source, target, side),
            Symbolic::Inverse(relation) => {
                let swapped = |pair: &Value| pair.as_pair().map(|(a, b)| Value::pair(b.clone(), a.clone()));
                self.samples(relation, count).iter().filter_map(swapped).collect()
            }
            Symbolic::Mapping(mapping, source) => {
                let mapped = |it: Value| mapping.apply(&it).ok().map(|result| Value::pair(it, result));
                self.samples(source, count).into_iter().filter_map(mapped).collect()
            }
            Symbolic::Comprehension(set) => self.sample_comprehension(set, count),
        };
        let mut seen = rustc_hash::FxHashSet::default();
        guesses.retain(|guess| seen.insert(guess.clone()) && self.contains(set, guess) == Ok(true));
        guesses
    }

    fn sample_subsets(&mut self, whole: &Value, count: usize) -> Vec<Value> {
        let members = self.samples(whole, count);
        let singletons = members.iter().map(|member| Value::set([member.clone()]));
        let prefixes = (2..=members.len()).map(|length| Value::set(members.iter().take(length).cloned()));
        [Value::empty()].into_iter().chain(singletons).chain(prefixes).chain([whole.clone()]).collect()
    }

    fn sample_relations(&mut self, source: &Value, target: &Value, count: usize) -> Vec<Value> {
        let mut guesses = self.sample_subsets(&Value::product(source, target), count);
        let constants = self.samples(target, count);
        guesses.extend(constants.into_iter().map(|result| Value::product(source, &Value::set([result]))));
        if let Ok(arguments) = self.members(source) {
            let results = self.samples(target, arguments.len());
            let pairs = arguments.iter().zip(results.iter().cycle());
            guesses.push(Value::set(pairs.map(|(a, b)| Value::pair(a.clone(), b.clone()))));
        }
        guesses
    }
}

fn pairs<'a>(left: &'a [Value], right: &'a [Value]) -> impl Iterator<Item = Value> + 'a {
    left.iter().flat_map(move |a| right.iter().map(move |b| Value::pair(a.clone(), b.clone())))
}
