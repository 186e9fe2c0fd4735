//! Sets and relations: their members, and membership of those that are too large to list.

use super::encoding::{Encoding, Member, Obstacle, Outcome};
use super::formula::Polarity;
use super::translator::Translator;
use crate::logic::eval::Value;
use crate::logic::{Arrow, Op, Term};
use crate::sat::Bit;

/// Whether listing this set would give only a few of its members.
pub fn is_endless(set: &Term) -> bool {
    match set.view() {
        (Op::Integers | Op::Naturals | Op::Naturals1 | Op::Id(_) | Op::Succ | Op::Pred, _) => true,
        (Op::PowerSet | Op::PowerSet1 | Op::Arrow(_) | Op::Interval | Op::SetOf(_), _) => true,
        (Op::Product | Op::Union | Op::Minus, parts) => parts.iter().any(is_endless),
        _ => false,
    }
}

fn number(value: i8) -> Encoding {
    Encoding::of(&Value::number(value))
}

impl Translator<'_> {
    pub(super) fn is_subset(&mut self, part: &Encoding, whole: &Term) -> Outcome<Bit> {
        self.every(part.members(), |this, (bit, member)| this.implies(*bit, |this| this.is_in(member, whole)))
    }

    pub(super) fn is_in(&mut self, element: &Encoding, set: &Term) -> Outcome<Bit> {
        match set.view() {
            _ if set.is_universe() => Ok(Bit::TRUE),
            _ if !is_endless(set) => self.encode(set).and_then(|set| self.holds(&set, element)),
            (Op::Naturals | Op::Naturals1, _) => {
                self.precedes(&number(0), element, *set.op() == Op::Naturals)
            }
            (Op::Interval, [low, high]) => {
                let (low, high) = (self.encode(low)?, self.encode(high)?);
                self.every([(&low, element), (element, &high)], |this, (a, b)| this.precedes(a, b, true))
            }
            (Op::Union, parts) => self.some(parts, |this, part| this.is_in(element, part)),
            (Op::Minus, [left, right]) => {
                let is_in_left = self.is_in(element, left)?;
                self.and(is_in_left, |this| Ok(!this.is_in(element, right)?))
            }
            (Op::Product, [left, right]) => {
                let (first, second) = element.halves()?;
                self.every([(first, left), (second, right)], |this, (half, set)| this.is_in(half, set))
            }
            (Op::PowerSet, [whole]) => self.is_subset(element, whole),
            (Op::PowerSet1, [whole]) => {
                let is_inhabited = self.circuit.any(element.members().iter().map(|(bit, _)| *bit));
                self.and(is_inhabited, |this| this.is_subset(element, whole))
            }
            (Op::SetOf(_), [body]) if set.as_comprehension().is_none() => {
                self.with(element.clone(), |this| this.truth(body, Polarity::Both))
            }
            (Op::Arrow(arrow), [source, target]) => self.is_arrow(element, *arrow, source, target),
            (Op::Id(_) | Op::Succ | Op::Pred, _) => {
                let (from, to) = element.halves()?;
                self.mapped(set, from).and_then(|image| self.equal(&image, to))
            }
            _ => self.encode(set).and_then(|set| self.holds(&set, element)),
        }
    }

    /// The value of a built-in function.
    pub(super) fn mapped(&mut self, function: &Term, argument: &Encoding) -> Outcome<Encoding> {
        match function.op() {
            Op::Succ => self.operation(&Op::Add, argument, &number(1)),
            Op::Pred => self.operation(&Op::Sub, argument, &number(1)),
            Op::Prj1(..) => Ok(argument.halves()?.0.clone()),
            Op::Prj2(..) => Ok(argument.halves()?.1.clone()),
            _ => Ok(argument.clone()),
        }
    }

    fn is_arrow(&mut self, relation: &Encoding, arrow: Arrow, source: &Term, target: &Term) -> Outcome<Bit> {
        let forward: Vec<_> = relation.pairs().collect();
        let backward: Vec<_> = forward.iter().map(|(bit, from, to)| (*bit, *to, *from)).collect();
        let mut conditions = Vec::new();
        for (pairs, set, is_unique, is_covered) in [
            (forward, source, arrow.is_functional(), arrow.is_total()),
            (backward, target, arrow.is_injective(), arrow.is_surjective()),
        ] {
            let ends = self.set_of(pairs.iter().map(|(bit, end, _)| (*bit, (*end).clone())).collect())?;
            conditions.push(self.is_subset(&ends, set)?);
            if is_covered {
                conditions.push(self.encode(set).and_then(|set| self.within(&set, &ends))?);
            }
            if !is_unique {
                continue;
            }
            for (at, (bit, end, other)) in pairs.iter().enumerate() {
                self.spend(at / 8)?;
                for (earlier_bit, earlier_end, earlier_other) in &pairs[..at] {
                    let is_shared = self.equal(end, earlier_end)?;
                    let agrees = self.implies(is_shared, |this| this.equal(other, earlier_other))?;
                    conditions.extend(
                        (agrees != Bit::TRUE).then(|| self.circuit.any([!*bit, !*earlier_bit, agrees])),
                    );
                }
            }
        }
        Ok(self.circuit.all(conditions))
    }

    fn listed(&mut self, set: &Term) -> Outcome<Vec<Member>> {
        Ok(self.encode(set)?.members().to_vec())
    }

    /// Those of `members` that meet `condition`.
    fn such_that(
        &mut self,
        members: Vec<Member>,
        mut condition: impl FnMut(&mut Self, &Encoding) -> Outcome<Bit>,
    ) -> Outcome<Vec<Member>> {
        members.into_iter().map(|(bit, it)| Ok((self.and(bit, |this| condition(this, &it))?, it))).collect()
    }

    pub(super) fn members(&mut self, set: &Term) -> Outcome<Vec<Member>> {
        let element = set.ty().element().ok_or(Obstacle::TooLarge)?;
        let candidates = match set.view() {
            (Op::Empty(_), _) => return Ok(Vec::new()),
            (Op::Listed, members) => {
                return members.iter().map(|it| Ok((Bit::TRUE, self.encode(it)?))).collect();
            }
            (Op::Union, [left, right]) => return Ok([self.listed(left)?, self.listed(right)?].concat()),
            (Op::Inter, [left, right]) => {
                let (few, other) = if is_endless(left) { (right, left) } else { (left, right) };
                return self
                    .listed(few)
                    .and_then(|few| self.such_that(few, |this, it| this.is_in(it, other)));
            }
            (Op::Minus, [left, right]) => {
                return self
                    .listed(left)
                    .and_then(|all| self.such_that(all, |this, it| Ok(!this.is_in(it, right)?)));
            }
            (Op::Product, [left, right]) => {
                let (lefts, rights) = (self.listed(left)?, self.listed(right)?);
                return self.product(&lefts, &rights);
            }
            (op @ (Op::UnionAll | Op::InterAll), [family]) => {
                return self.of_family(family, *op == Op::InterAll);
            }
            (Op::SetOf(_), _) => return self.comprehension(set),
            (Op::Carrier(_) | Op::Bools | Op::Integers | Op::Naturals | Op::Naturals1, _) => {
                self.universe(element)?
            }
            (Op::Interval, [low, high]) => self
                .between(low, high)?
                .into_iter()
                .map(|it| (Bit::TRUE, Encoding::of(&Value::Int(it))))
                .collect(),
            (Op::PowerSet | Op::PowerSet1, [whole]) => {
                self.listed(whole).and_then(|base| self.subsets(&base))?
            }
            (Op::Arrow(_), [source, target]) => {
                self.listed(&Term::unary(Op::PowerSet, &Term::binary(Op::Product, source, target)))?
            }
            _ => return self.of_relations(set),
        };
        self.such_that(candidates, |this, it| this.is_in(it, set))
    }

    fn of_family(&mut self, family: &Term, is_common: bool) -> Outcome<Vec<Member>> {
        let (family, mut all) = (self.listed(family)?, Vec::new());
        for (there, set) in &family {
            self.spend(set.members().len())?;
            all.extend(set.members().iter().map(|(bit, it)| (self.circuit.all([*there, *bit]), it.clone())));
        }
        let all = self.set_of(all)?.members().to_vec();
        self.such_that(all, |this, member| {
            let sets = if is_common { family.as_slice() } else { &[] };
            this.every(sets, |this, (there, set)| this.implies(*there, |this| this.holds(set, member)))
        })
    }

    fn of_relations(&mut self, set: &Term) -> Outcome<Vec<Member>> {
        let each = |relation: Encoding, change: fn(&Encoding, &Encoding) -> Encoding| {
            relation.pairs().map(|(bit, from, to)| (bit, change(from, to))).collect()
        };
        match set.view() {
            (Op::Id(_) | Op::Succ | Op::Pred | Op::Prj1(..) | Op::Prj2(..), _) => {
                let (source, _) = set.ty().as_relation().ok_or(Obstacle::TooLarge)?;
                let arguments = self.universe(source)?.into_iter();
                arguments
                    .map(|(bit, it)| Ok((bit, Encoding::pair(it.clone(), self.mapped(set, &it)?))))
                    .collect()
            }
            (Op::Dom, [relation]) => Ok(each(self.encode(relation)?, |from, _| from.clone())),
            (Op::Ran, [relation]) => Ok(each(self.encode(relation)?, |_, to| to.clone())),
            (Op::Inverse, [relation]) => {
                Ok(each(self.encode(relation)?, |from, to| Encoding::pair(to.clone(), from.clone())))
            }
            (Op::Image, [relation, part]) => {
                self.listed(&Term::unary(Op::Ran, &Term::binary(Op::DomRestrict, part, relation)))
            }
            (op @ (Op::DomRestrict | Op::DomSubtract), [part, relation])
            | (op @ (Op::RanRestrict | Op::RanSubtract), [relation, part]) => {
                let pairs = self.listed(relation)?;
                self.such_that(pairs, |this, pair| {
                    let (from, to) = pair.halves()?;
                    let is_in = this.is_in(
                        if matches!(op, Op::DomRestrict | Op::DomSubtract) { from } else { to },
                        part,
                    )?;
                    Ok(if matches!(op, Op::DomRestrict | Op::RanRestrict) { is_in } else { !is_in })
                })
            }
            (Op::Override, [old, new]) => {
                let kept = Term::binary(Op::DomSubtract, &Term::unary(Op::Dom, new), old);
                Ok([self.listed(&kept)?, self.listed(new)?].concat())
            }
            (Op::Backward, [second, first]) => self.joined(&Op::Forward, first, second),
            (op @ (Op::Forward | Op::DirectProduct | Op::Parallel), [first, second]) => {
                self.joined(op, first, second)
            }
            _ => Err(Obstacle::TooLarge),
        }
    }

    /// The members of a relation that is made from a pair of each of two others.
    fn joined(&mut self, op: &Op, first: &Term, second: &Term) -> Outcome<Vec<Member>> {
        let (first, second, mut members) = (self.encode(first)?, self.encode(second)?, Vec::new());
        let pair = |left: &Encoding, right: &Encoding| Encoding::pair(left.clone(), right.clone());
        for (first_bit, a, b) in first.pairs() {
            self.spend(second.members().len() / 2)?;
            for (second_bit, c, d) in second.pairs() {
                let (fits, member) = match op {
                    Op::Forward => (self.equal(b, c)?, pair(a, d)),
                    Op::DirectProduct => (self.equal(a, c)?, pair(a, &pair(b, d))),
                    _ => (Bit::TRUE, pair(&pair(a, c), &pair(b, d))),
                };
                members.extend(
                    (fits != Bit::FALSE).then(|| (self.circuit.all([first_bit, second_bit, fits]), member)),
                );
            }
        }
        Ok(members)
    }
}
