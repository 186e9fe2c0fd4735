//! The operations on relations. Each works on the form of a symbolic set where it can, and
//! otherwise lists the pairs.

use super::listing::Size;
use super::value::{Mapping, Symbolic};
use super::{Answer, Evaluator, Unknown, Value, and};
use crate::logic::{Arrow, Int, Op, Type};

/// The pairs, of an ascending list, whose first half is the canonical `argument`.
pub(super) fn pairs_from<'a>(pairs: &'a [Value], argument: &Value) -> &'a [Value] {
    let rest = &pairs[pairs.partition_point(|pair| first(pair) < Some(argument))..];
    &rest[..rest.partition_point(|pair| first(pair) == Some(argument))]
}

fn first(pair: &Value) -> Option<&Value> {
    pair.as_pair().map(|(left, _)| left)
}

impl Evaluator<'_> {
    fn map_pairs(&mut self, relation: &Value, map: impl Fn(&Value, &Value) -> Value) -> Answer<Value> {
        let pairs = self.each_member(relation)?;
        self.spend(pairs.len())?;
        Ok(Value::set(pairs.iter().filter_map(Value::as_pair).map(|(left, right)| map(left, right))))
    }

    pub fn inverse(&mut self, relation: &Value) -> Answer<Value> {
        use Symbolic::*;
        self.spend(1)?;
        let inverse = match relation.as_symbolic() {
            None | Some(Listed(_)) => {
                return self.map_pairs(relation, |a, b| Value::pair(b.clone(), a.clone()));
            }
            Some(Inverse(inner)) => return Ok(inner.clone()),
            Some(Product(a, b)) => Product(b.clone(), a.clone()),
            Some(Union(a, b)) => Union(self.inverse(a)?, self.inverse(b)?),
            Some(Inter(a, b)) => Inter(self.inverse(a)?, self.inverse(b)?),
            Some(Minus(a, b)) => Minus(self.inverse(a)?, self.inverse(b)?),
            Some(Mapping(self::Mapping::Id, _)) => return Ok(relation.clone()),
            Some(Mapping(self::Mapping::Succ, all)) => Mapping(self::Mapping::Pred, all.clone()),
            Some(Mapping(self::Mapping::Pred, all)) => Mapping(self::Mapping::Succ, all.clone()),
            Some(_) => Inverse(relation.clone()),
        };
        Ok(inverse.into())
    }

    pub fn dom(&mut self, relation: &Value) -> Answer<Value> {
        self.spend(1)?;
        let by_form = match relation.as_symbolic() {
            Some(Symbolic::Product(a, b)) => {
                self.is_empty(b).map(|it| if it { Value::empty() } else { a.clone() })
            }
            Some(Symbolic::Mapping(_, source)) => Ok(source.clone()),
            Some(Symbolic::Union(a, b)) => {
                let (a, b) = (self.dom(a)?, self.dom(b)?);
                Ok(self.union(&a, &b))
            }
            Some(Symbolic::Inter(a, b)) if let Some(kept) = self.whole_rows(b) => {
                self.dom(a).map(|all| self.inter(&all, kept))
            }
            Some(Symbolic::Minus(a, b)) if let Some(gone) = self.whole_rows(b) => {
                self.dom(a).map(|all| self.minus(&all, gone))
            }
            Some(Symbolic::Comprehension(set)) => self.dom_of_lambda(set),
            _ => Err(Unknown::TooLarge),
        };
        by_form.or_else(|_| self.map_pairs(relation, |left, _| left.clone()))
    }

    /// `A`, if the relation is `A × T` for the whole of a type `T`.
    fn whole_rows<'v>(&self, relation: &'v Value) -> Option<&'v Value> {
        match relation.as_symbolic()? {
            Symbolic::Product(rows, columns) if self.is_universe(columns) => Some(rows),
            _ => None,
        }
    }

    pub fn ran(&mut self, relation: &Value) -> Answer<Value> {
        if relation.as_set().is_some() {
            return self.map_pairs(relation, |_, right| right.clone());
        }
        let inverse = self.inverse(relation)?;
        self.dom(&inverse)
    }

    /// `relation[{argument}]`
    pub fn image_of(&mut self, relation: &Value, argument: &Value) -> Answer<Value> {
        self.spend(1)?;
        match relation.as_symbolic() {
            Some(Symbolic::Product(a, b)) => {
                Ok(if self.contains(a, argument)? { b.clone() } else { Value::empty() })
            }
            Some(Symbolic::Mapping(mapping, _)) => Ok(Value::set([mapping.apply(argument)?])),
            Some(set @ (Symbolic::Union(a, b) | Symbolic::Inter(a, b) | Symbolic::Minus(a, b))) => {
                let (a, b) = (self.image_of(a, argument)?, self.image_of(b, argument)?);
                Ok(match set {
                    Symbolic::Union(..) => self.union(&a, &b),
                    Symbolic::Inter(..) => self.inter(&a, &b),
                    _ => self.minus(&a, &b),
                })
            }
            Some(Symbolic::Comprehension(set)) => self.section(set, argument, true),
            Some(Symbolic::Inverse(inner))
                if let Some(Symbolic::Comprehension(set)) = inner.as_symbolic() =>
            {
                self.section(set, argument, false)
            }
            Some(Symbolic::Listed(pairs)) => {
                let mut results = Vec::new();
                for (left, right) in pairs.iter().filter_map(Value::as_pair) {
                    results.extend(self.equal(left, argument)?.then(|| right.clone()));
                }
                Ok(Value::set(results))
            }
            _ => {
                let (pairs, argument) = (self.members(relation)?, self.canonical(argument)?);
                let pairs = pairs_from(&pairs, &argument);
                self.spend(pairs.len())?;
                Ok(Value::Set(pairs.iter().filter_map(Value::as_pair).map(|(_, it)| it.clone()).collect()))
            }
        }
    }

    pub(super) fn image(&mut self, relation: &Value, set: &Value) -> Answer<Value> {
        if (set.as_set().is_some() || relation.as_set().is_none())
            && let Ok(arguments) = self.each_member(set)
        {
            let images =
                arguments.iter().map(|it| self.image_of(relation, it)).collect::<Answer<Vec<_>>>()?;
            return Ok(self.union_of(&images));
        }
        let pairs = self.members(relation)?;
        let kept = self.select(&pairs, |this, pair| this.contains(set, pair.halves()?.0))?;
        self.ran(&kept)
    }

    /// One of `◁`, `⩤`, `▷` and `⩥`, on a relation of type `ty`.
    pub(super) fn restrict(&mut self, op: &Op, relation: &Value, set: &Value, ty: Type) -> Answer<Value> {
        let is_on_domain = matches!(op, Op::DomRestrict | Op::DomSubtract);
        let keeps_inside = matches!(op, Op::DomRestrict | Op::RanRestrict);
        if let Some(pairs) = relation.as_set() {
            return self.select(pairs, |this, pair| {
                let (left, right) = pair.halves()?;
                Ok(this.contains(set, if is_on_domain { left } else { right })? == keeps_inside)
            });
        }
        if *op == Op::DomRestrict
            && let Ok(arguments) = self.members(set)
        {
            let row = |it: &Value| Ok(Value::product(&only(it), &self.image_of(relation, it)?));
            if let Ok(rows) = arguments.iter().map(row).collect::<Answer<Vec<_>>>() {
                return Ok(self.union_of(&rows));
            }
        }
        let (source, target) = ty.as_relation().ok_or(Unknown::IllDefined)?;
        let band = match is_on_domain {
            true => Value::product(set, &self.universe(target)?),
            false => Value::product(&self.universe(source)?, set),
        };
        Ok(if keeps_inside { self.inter(relation, &band) } else { self.minus(relation, &band) })
    }

    /// The union, over the pairs of a relation, of the sets that `row` gives.
    fn for_pairs(
        &mut self,
        relation: &Value,
        mut row: impl FnMut(&mut Self, &Value, &Value) -> Answer<Value>,
    ) -> Answer<Value> {
        let mut rows = Vec::new();
        for (left, right) in self.each_member(relation)?.iter().filter_map(Value::as_pair) {
            let row = row(self, left, right)?;
            rows.push(self.canonical(&row).unwrap_or(row));
        }
        Ok(self.union_of(&rows))
    }

    pub(super) fn compose(&mut self, before: &Value, after: &Value) -> Answer<Value> {
        let forwards =
            self.for_pairs(before, |this, x, y| Ok(Value::product(&only(x), &this.image_of(after, y)?)));
        forwards.or_else(|_| {
            let back = self.inverse(before)?;
            self.for_pairs(after, |this, y, z| Ok(Value::product(&this.image_of(&back, y)?, &only(z))))
        })
    }

    pub(super) fn direct_product(&mut self, left: &Value, right: &Value) -> Answer<Value> {
        self.for_pairs(left, |this, x, y| {
            Ok(Value::product(&only(x), &Value::product(&only(y), &this.image_of(right, x)?)))
        })
    }

    pub(super) fn parallel(&mut self, left: &Value, right: &Value) -> Answer<Value> {
        let pair = |a: &Value, b: &Value| Value::pair(a.clone(), b.clone());
        self.for_pairs(left, |this, x, u| this.map_pairs(right, |y, v| Value::pair(pair(x, y), pair(u, v))))
    }

    pub(super) fn fits_arrow(
        &mut self,
        relation: &Value,
        arrow: Arrow,
        source: &Value,
        target: &Value,
    ) -> Answer<bool> {
        let mut fits = self.subset(relation, &Value::product(source, target));
        if arrow.is_functional() {
            fits = and(fits, || self.is_functional(relation));
        }
        if arrow.is_total() {
            fits = and(fits, || self.dom(relation).and_then(|dom| self.subset(source, &dom)));
        }
        if arrow.is_injective() {
            fits = and(fits, || self.inverse(relation).and_then(|inverse| self.is_functional(&inverse)));
        }
        if arrow.is_surjective() {
            fits = and(fits, || self.ran(relation).and_then(|ran| self.subset(target, &ran)));
        }
        fits
    }

    fn is_functional(&mut self, relation: &Value) -> Answer<bool> {
        self.spend(1)?;
        if relation.as_symbolic().is_some_and(|set| self.is_functional_by_form(set)) {
            return Ok(true);
        }
        match self.members(relation) {
            Ok(pairs) => Ok(pairs.array_windows().all(|[a, b]| first(a) != first(b))),
            Err(unknown) => {
                let samples = self.samples(relation, 4);
                let is_forked = |pair: &Value| {
                    let image = first(pair).ok_or(unknown).and_then(|it| self.image_of(relation, it));
                    let size = image.and_then(|image| self.size(&image));
                    size.is_ok_and(|size| size != Size::Finite && size > Size::Exactly(Int::ONE))
                };
                if samples.iter().any(is_forked) { Ok(false) } else { Err(unknown) }
            }
        }
    }

    /// Sufficient conditions only.
    fn is_functional_by_form(&mut self, relation: &Symbolic) -> bool {
        match relation {
            Symbolic::Mapping(..) => true,
            Symbolic::Product(_, results) => self.size(results) == Ok(Size::Exactly(Int::ONE)),
            Symbolic::Inter(a, _) | Symbolic::Minus(a, _) => self.is_functional(a) == Ok(true),
            Symbolic::Union(a, b) => {
                let (Ok(left), Ok(right)) = (self.dom(a), self.dom(b)) else { return false };
                let shared = self.inter(&left, &right);
                self.is_empty(&shared) == Ok(true)
                    && [a, b].into_iter().all(|it| self.is_functional(it) == Ok(true))
            }
            Symbolic::Comprehension(set) => set.is_lambda(),
            _ => false,
        }
    }
}

fn only(member: &Value) -> Value {
    Value::set([member.clone()])
}
