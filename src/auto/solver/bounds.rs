//! What the condition of a comprehension says of the values that its variables can take.

use super::witness::some_member;
use crate::logic::{Op, Symbol, Term, Type};

/// `{variables·conditions ∣ member}`, with its variables as identifiers.
pub struct Opened {
    pub variables: Vec<Term>,
    conditions: Vec<Term>,
    pub member: Term,
}

/// A set that holds all the values of a variable, or of a tuple of them.
pub struct Range {
    pub pattern: Term,
    pub set: Term,
}

impl Opened {
    pub fn of(set: &Term) -> Option<Opened> {
        let (Op::SetOf(_), _) = set.view() else { return None };
        let (own, body) = set.opened(|_| false);
        let (variables, condition, member) = if set.as_comprehension().is_some() {
            let (variables, body) = body.opened(|_| false);
            (variables, body.at(&[0])?.clone(), body.at(&[1, 1])?.clone())
        } else {
            (own.clone(), body, own.first()?.clone())
        };
        Some(Opened {
            variables,
            conditions: condition.operands(&Op::And).into_iter().cloned().collect(),
            member,
        })
    }

    pub fn with_member(&self, member: &Term) -> Term {
        Term::comprehension(&self.variables, &Term::all(self.conditions.iter().cloned()), member)
    }

    fn is_fixed(&self, term: &Term) -> bool {
        !self.variables.iter().any(|variable| term.contains(variable))
    }

    /// The least and the greatest value that this condition leaves the integer `x`.
    fn ends_by(&self, condition: &Term, x: &Term) -> [Option<Term>; 2] {
        let [left, right] = condition.args() else { return [None, None] };
        let (is_left, other) = if left == x { (true, right) } else { (false, left) };
        if x.ty() != Type::INT || !(is_left || right == x) || !self.is_fixed(other) {
            return [None, None];
        }
        let gap = i32::from(*condition.op() == Op::Less);
        match (condition.op(), other.view()) {
            (Op::Less | Op::LessEq, _) if is_left => [None, Some(shifted(other, -gap))],
            (Op::Less | Op::LessEq, _) => [Some(shifted(other, gap)), None],
            (Op::Equal, _) => [Some(other.clone()), Some(other.clone())],
            (Op::In, (Op::Interval, [low, high])) => [Some(low.clone()), Some(high.clone())],
            (Op::In, (Op::Naturals, _)) => [Some(Term::num(0)), None],
            (Op::In, (Op::Naturals1, _)) => [Some(Term::num(1)), None],
            _ => [None, None],
        }
    }

    /// Of two numerals the tighter counts, and any other bound goes before a numeral.
    fn ends(&self, x: &Term) -> [Option<Term>; 2] {
        let stated =
            |end: usize| self.conditions.iter().filter_map(move |it| self.ends_by(it, x)[end].take());
        [
            stated(0).min_by_key(|it| it.as_num().map(|value| -value)),
            stated(1).min_by_key(|it| it.as_num().cloned()),
        ]
    }

    /// The range that this condition states, unless it is one of the infinite sets of integers.
    fn range_by(&self, condition: &Term) -> Option<Range> {
        let (pattern, set) = match condition.view() {
            (Op::In, [_, set]) if matches!(set.op(), Op::Integers | Op::Naturals | Op::Naturals1) => {
                return None;
            }
            (Op::In, [pattern, set]) => (pattern, set.clone()),
            (Op::Subset | Op::ProperSubset, [part, whole]) => (part, Term::unary(Op::PowerSet, whole)),
            (Op::Equal, [variable, value]) => (variable, Term::unary(Op::Listed, value)),
            _ => return None,
        };
        let is_tuple = pattern.operands(&Op::Pair).iter().all(|part| self.variables.contains(part));
        (is_tuple && self.is_fixed(&set)).then(|| Range { pattern: pattern.clone(), set })
    }

    pub fn range(&self, x: &Term) -> Option<Range> {
        if let [Some(low), Some(high)] = self.ends(x) {
            return Some(Range { pattern: x.clone(), set: Term::binary(Op::Interval, &low, &high) });
        }
        let ranges = self.conditions.iter().filter_map(|it| self.range_by(it));
        ranges.filter(|it| it.pattern.contains(x)).min_by_key(|it| it.set.is_universe())
    }

    /// A range for all the variables that have one, as a tuple in a product, if they settle the member.
    pub fn product(&self) -> Option<Range> {
        let mut ranges: Vec<Range> = Vec::new();
        for x in &self.variables {
            if !ranges.iter().any(|it| it.pattern.contains(x)) {
                let is_free = x.ty() != Type::INT && self.definition(x).is_none();
                let whole = || is_free.then(|| Range { pattern: x.clone(), set: Term::universe(x.ty()) });
                ranges.extend(self.range(x).or_else(whole));
            }
        }
        let is_settled =
            |x: &Term| ranges.iter().any(|it| it.pattern.contains(x)) || self.definition(x).is_some();
        if !self.variables.iter().filter(|x| self.member.contains(x)).all(is_settled) {
            return None;
        }
        ranges.into_iter().reduce(|left, right| Range {
            pattern: Term::binary(Op::Pair, &left.pattern, &right.pattern),
            set: Term::binary(Op::Product, &left.set, &right.set),
        })
    }

    /// Whether no condition about `x` alone does more than to state its range.
    pub fn fills_range(&self, x: &Term) -> bool {
        let is_about_x_alone =
            |it: &&Term| self.variables.iter().all(|other| it.contains(other) == (other == x));
        self.conditions.iter().filter(is_about_x_alone).all(|it| {
            let is_typing = matches!(it.view(), (Op::In, [_, set]) if set.is_universe());
            is_typing || self.ends_by(it, x).iter().any(Option::is_some) || self.range_by(it).is_some()
        })
    }

    /// `E`, where a condition is `x = E`.
    fn definition(&self, x: &Term) -> Option<&Term> {
        self.conditions.iter().find_map(|condition| match condition.view() {
            (Op::Equal, [left, value]) if left == x && !value.contains(x) => Some(value),
            (Op::Equal, [value, right]) if right == x && value.as_var().is_none() && !value.contains(x) => {
                Some(value)
            }
            _ => None,
        })
    }

    /// Sequences `λk·k ∈ ℕ ∣ …` that may run through the set without end: in each, one variable moves
    /// away from its only bound, and the others stay or follow it.
    pub fn rays(&self) -> Vec<Term> {
        let terms = || self.conditions.iter().chain(&self.variables).chain([&self.member]);
        let name = Symbol::new("k").variant(|name| terms().flat_map(Term::names).any(|it| it == name));
        let k = Term::var(name, Type::INT);
        let ray = |moving: &Term| {
            let member =
                self.member_for(|x| if x == moving { self.moved(x, &k) } else { self.resting(x) })?;
            let is_natural = k.is_in(&Term::constant(Op::Naturals));
            let pair = Term::binary(Op::Pair, &k, &member);
            member.contains(&k).then(|| Term::comprehension(std::slice::from_ref(&k), &is_natural, &pair))
        };
        self.variables.iter().filter_map(ray).collect()
    }

    /// The `k`-th value of an integer that has at most one bound.
    fn moved(&self, x: &Term, k: &Term) -> Option<Term> {
        if x.ty() != Type::INT || self.range(x).is_some() || self.definition(x).is_some() {
            return None;
        }
        let value = match self.ends(x) {
            [Some(low), _] => Term::binary(Op::Add, &low, k),
            [_, Some(high)] => Term::binary(Op::Sub, &high, k),
            [None, None] => k.clone(),
        };
        let in_class = self.conditions.iter().find_map(|condition| {
            let (Op::Equal, [left, remainder]) = condition.view() else { return None };
            let (Op::Mod, [number, modulus]) = left.view() else { return None };
            (number == x).then(|| Term::binary(Op::Add, &Term::binary(Op::Mul, modulus, &value), remainder))
        });
        Some(in_class.unwrap_or(value))
    }

    /// A value that `x` is likely to be allowed.
    fn resting(&self, x: &Term) -> Option<Term> {
        let [low, high] = self.ends(x);
        self.definition(x).cloned().or(low).or(high).or_else(|| match self.range(x) {
            Some(Range { pattern, .. }) if pattern != *x => None,
            Some(Range { set, .. }) if *set.op() == Op::Listed => set.args().first().cloned(),
            Some(Range { set, .. }) => Some(some_member(&set)),
            None if x.ty() == Type::INT => Some(Term::num(0)),
            None => Some(some_member(&Term::universe(x.ty()))),
        })
    }

    /// The member for these values of the variables, each of which may mention others.
    fn member_for(&self, value: impl Fn(&Term) -> Option<Term>) -> Option<Term> {
        let values: Vec<_> =
            self.variables.iter().map(|x| Some((x.clone(), value(x)?))).collect::<Option<_>>()?;
        let member = values.iter().fold(self.member.clone(), |member, _| member.substituted(&values));
        self.is_fixed(&member).then_some(member)
    }

    pub fn likely_member(&self) -> Option<Term> {
        self.member_for(|x| self.resting(x))
    }
}

fn shifted(term: &Term, by: i32) -> Term {
    match term.as_num() {
        _ if by == 0 => term.clone(),
        Some(value) => Term::num(value + by),
        None => Term::binary(if by > 0 { Op::Add } else { Op::Sub }, term, &Term::num(by.abs())),
    }
}
