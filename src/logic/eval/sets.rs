//! Membership, inclusion and equality, and the Boolean operations on sets.

use super::value::Symbolic;
use super::{Answer, Evaluator, Ranges, Unknown, Value, all, and, not, or};

impl Evaluator<'_> {
    pub fn contains(&mut self, set: &Value, element: &Value) -> Answer<bool> {
        self.spend(1)?;
        let symbolic = match set {
            Value::Set(members) if element.is_canonical() => {
                return Ok(members.binary_search(element).is_ok());
            }
            Value::Set(members) => {
                return match self.canonical(element) {
                    Ok(element) => Ok(members.binary_search(&element).is_ok()),
                    Err(_) => self.is_among(members, element),
                };
            }
            Value::Symbolic(symbolic) => symbolic,
            _ => return Err(Unknown::IllDefined),
        };
        match &**symbolic {
            Symbolic::Integers(ranges) => Ok(ranges.contains(element.int()?)),
            Symbolic::Listed(members) => self.is_among(members, element),
            Symbolic::Union(a, b) => or(self.contains(a, element), || self.contains(b, element)),
            Symbolic::Inter(a, b) => and(self.contains(a, element), || self.contains(b, element)),
            Symbolic::Minus(a, b) => and(self.contains(a, element), || not(self.contains(b, element))),
            Symbolic::Product(a, b) => {
                let (left, right) = element.halves()?;
                and(self.contains(a, left), || self.contains(b, right))
            }
            Symbolic::Subsets(whole) => self.subset(element, whole),
            Symbolic::Arrow(arrow, source, target) => self.fits_arrow(element, *arrow, source, target),
            Symbolic::Inverse(relation) => {
                let (left, right) = element.halves()?;
                self.contains(relation, &Value::pair(right.clone(), left.clone()))
            }
            Symbolic::Mapping(mapping, _) => {
                let (argument, result) = element.halves()?;
                self.equal(&mapping.apply(argument)?, result)
            }
            Symbolic::Comprehension(set) => {
                self.inside(set, |this, body| this.with_bound(element.clone(), |this| this.truth(body)))
            }
        }
    }

    fn is_among(&mut self, members: &[Value], element: &Value) -> Answer<bool> {
        not(all(members, |member| not(self.equal(member, element))))
    }

    pub fn equal(&mut self, left: &Value, right: &Value) -> Answer<bool> {
        self.spend(left.as_set().map_or(0, <[Value]>::len))?;
        match (left, right) {
            _ if left == right => Ok(true),
            _ if left.is_canonical() && right.is_canonical() => Ok(false),
            (Value::Pair(a), Value::Pair(b)) => and(self.equal(&a.0, &b.0), || self.equal(&a.1, &b.1)),
            _ => and(self.subset(left, right), || self.subset(right, left)),
        }
    }

    pub fn is_empty(&mut self, set: &Value) -> Answer<bool> {
        self.subset(set, &Value::empty())
    }

    pub fn subset(&mut self, part: &Value, whole: &Value) -> Answer<bool> {
        self.spend(1)?;
        let Some(symbolic) = part.as_symbolic() else {
            return all(part.as_set().ok_or(Unknown::IllDefined)?, |member| self.contains(whole, member));
        };
        if let Symbolic::Integers(part) = symbolic
            && let Some(whole) = whole.to_ranges()
        {
            self.spend(part.weight() + whole.weight())?;
            return Ok(part.combine(&whole, |a, b| a && !b).is_empty());
        }
        if let Symbolic::Union(a, b) = symbolic {
            return and(self.subset(a, whole), || self.subset(b, whole));
        }
        if part == whole || self.is_universe(whole) || self.is_subset_by_form(symbolic, whole) {
            return Ok(true);
        }
        // A member outside often shows early, which spares listing a large set.
        if self.samples(part, 4).iter().any(|member| self.contains(whole, member) == Ok(false)) {
            return Ok(false);
        }
        match (self.each_member(part), symbolic) {
            (Ok(members), _) => all(members.iter(), |member| self.contains(whole, member)),
            (_, Symbolic::Comprehension(set)) => self.is_comprehension_within(set, whole),
            _ if !self.size(part)?.is_finite() && self.size(whole)?.is_finite() => Ok(false),
            (Err(unknown), _) => Err(unknown),
        }
    }

    /// Sufficient conditions only.
    fn is_subset_by_form(&mut self, part: &Symbolic, whole: &Value) -> bool {
        let mut within = |part: &Value, whole: &Value| self.subset(part, whole) == Ok(true);
        match (part, whole.as_symbolic()) {
            (Symbolic::Product(a, b), Some(Symbolic::Product(c, d))) => within(a, c) && within(b, d),
            (Symbolic::Subsets(a), Some(Symbolic::Subsets(b))) => within(a, b),
            (Symbolic::Arrow(_, a, b), Some(Symbolic::Subsets(pairs))) => {
                within(&Value::product(a, b), pairs)
            }
            (Symbolic::Inter(a, b), _) => within(a, whole) || within(b, whole),
            (Symbolic::Minus(a, _), _) => within(a, whole),
            (_, Some(Symbolic::Union(a, b))) => [a, b].into_iter().any(|it| within(&part.clone().into(), it)),
            _ => false,
        }
    }

    /// Whether the set is, by its form, the whole of a type.
    pub(super) fn is_universe(&self, set: &Value) -> bool {
        match (set.as_set(), set.as_symbolic()) {
            (Some([Value::Bool(_), _]), _) => true,
            (Some(members @ [Value::Element(_, carrier), ..]), _) => {
                self.valuation.carrier(*carrier).is_some_and(|elements| elements.len() == members.len())
            }
            (_, Some(Symbolic::Integers(ranges))) => ranges.is_all(),
            (_, Some(Symbolic::Product(a, b))) => self.is_universe(a) && self.is_universe(b),
            (_, Some(Symbolic::Subsets(whole))) => self.is_universe(whole),
            _ => false,
        }
    }

    pub fn union(&mut self, left: &Value, right: &Value) -> Value {
        match (left, right, left.as_symbolic()) {
            _ if left.is_plainly_empty() => right.clone(),
            _ if right.is_plainly_empty() => left.clone(),
            (Value::Set(a), Value::Set(b), _) if self.spend(a.len() + b.len()).is_ok() => {
                Value::set(a.iter().chain(b.iter()).cloned())
            }
            // Adding members one by one must not build a deep nest.
            (_, Value::Set(_), Some(Symbolic::Union(rest, listed @ Value::Set(_)))) => {
                Symbolic::Union(rest.clone(), self.union(listed, right)).into()
            }
            _ => self
                .combine_ranges(left, right, |a, b| a || b)
                .unwrap_or_else(|| Symbolic::Union(left.clone(), right.clone()).into()),
        }
    }

    pub(super) fn union_of(&mut self, sets: &[Value]) -> Value {
        let count = sets.iter().filter_map(Value::as_set).map(<[Value]>::len).sum();
        if sets.len() > 2 && sets.iter().all(|set| set.as_set().is_some()) && self.spend(count).is_ok() {
            return Value::set(sets.iter().filter_map(Value::as_set).flatten().cloned());
        }
        match sets {
            [] => Value::empty(),
            [only] => only.clone(),
            _ => {
                let (left, right) = sets.split_at(sets.len() / 2);
                let (left, right) = (self.union_of(left), self.union_of(right));
                self.union(&left, &right)
            }
        }
    }

    pub fn inter(&mut self, left: &Value, right: &Value) -> Value {
        let listed = self.filtered(left, right, true).or_else(|| self.filtered(right, left, true));
        if let Some(set) = listed.or_else(|| self.combine_ranges(left, right, |a, b| a && b)) {
            return set;
        }
        match (left.as_symbolic(), right.as_symbolic()) {
            (Some(Symbolic::Product(a, b)), Some(Symbolic::Product(c, d))) => {
                Value::product(&self.inter(a, c), &self.inter(b, d))
            }
            (Some(Symbolic::Subsets(a)), Some(Symbolic::Subsets(b))) => {
                Symbolic::Subsets(self.inter(a, b)).into()
            }
            _ if self.is_universe(left) => right.clone(),
            _ if self.is_universe(right) => left.clone(),
            _ => Symbolic::Inter(left.clone(), right.clone()).into(),
        }
    }

    pub fn minus(&mut self, left: &Value, right: &Value) -> Value {
        let listed = self.filtered(left, right, false);
        if let Some(set) = listed.or_else(|| self.combine_ranges(left, right, |a, b| a && !b)) {
            return set;
        }
        match (left.as_symbolic(), right.as_symbolic()) {
            _ if right.is_plainly_empty() => left.clone(),
            _ if left == right || self.is_universe(right) => Value::empty(),
            (Some(Symbolic::Product(a, b)), Some(Symbolic::Product(c, d))) => {
                let (outside, inside) = (self.minus(a, c), self.inter(a, c));
                let rest = Value::product(&inside, &self.minus(b, d));
                self.union(&Value::product(&outside, b), &rest)
            }
            (Some(Symbolic::Union(a, b)), _) => {
                let (a, b) = (self.minus(a, right), self.minus(b, right));
                self.union(&a, &b)
            }
            (Some(Symbolic::Minus(whole, gone)), _) => {
                Symbolic::Minus(whole.clone(), self.union(gone, right)).into()
            }
            _ => Symbolic::Minus(left.clone(), right.clone()).into(),
        }
    }

    /// The members of a listed set that are, or are not, in `other`.
    fn filtered(&mut self, set: &Value, other: &Value, is_inside: bool) -> Option<Value> {
        self.select(set.as_set()?, |this, member| Ok(this.contains(other, member)? == is_inside)).ok()
    }

    /// `members` must be canonical and ascending.
    pub(super) fn select(
        &mut self,
        members: &[Value],
        mut keeps: impl FnMut(&mut Self, &Value) -> Answer<bool>,
    ) -> Answer<Value> {
        let mut kept = Vec::new();
        for member in members {
            if keeps(self, member)? {
                kept.push(member.clone());
            }
        }
        Ok(Value::Set(kept.into()))
    }

    fn combine_ranges(
        &mut self,
        left: &Value,
        right: &Value,
        keeps: fn(bool, bool) -> bool,
    ) -> Option<Value> {
        self.spend(1).ok()?;
        let (left, right) = (left.to_ranges()?, right.to_ranges()?);
        self.spend(left.weight() + right.weight()).ok()?;
        Some(left.combine(&right, keeps).into())
    }

    /// A set of integers as ranges.
    pub(super) fn ranges(&mut self, set: &Value) -> Answer<Ranges> {
        set.to_ranges()
            .map_or_else(|| Value::Set(self.members(set)?).to_ranges().ok_or(Unknown::IllDefined), Ok)
    }
}
