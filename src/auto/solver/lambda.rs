//! Comprehensions whose variables can be read off a member, as those of a λ can. Membership of such
//! a set, and its value at an argument, need no quantifier.

use crate::logic::{Op, Term};

/// A larger comprehension is unfolded like any other set.
const MAX_SIZE: u32 = 1_000;

/// What `member ∈ {x·P(x) ∣ E(x)}` comes to, where only one `x` can give that member.
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Membership {
    pub member: Term,
    pub set: Term,
    /// For the variables of the set.
    pub values: Vec<Term>,
    /// `P` of those values.
    pub condition: Term,
    /// `E` of those values.
    pub built: Term,
}

impl Membership {
    pub fn of(member: &Term, set: &Term) -> Option<Membership> {
        let pattern = pair_pattern(set)?;
        Membership::at(set, values_in(set, pattern, member)?, member)
    }

    /// Of the one pair in `function` that can start with `argument`.
    pub fn from_argument(function: &Term, argument: &Term) -> Option<Membership> {
        let pattern = pair_pattern(function)?;
        let values = values_in(function, pattern.args().first()?, argument)?;
        let found = Membership::at(function, values, &Term::var("", pattern.ty()))?;
        (found.built.args().first() == Some(argument))
            .then(|| Membership { member: found.built.clone(), ..found })
    }

    fn at(set: &Term, values: Vec<Term>, member: &Term) -> Option<Membership> {
        let body = set.instance(std::slice::from_ref(member))?.instance(&values)?;
        let (condition, built) = (body.at(&[0])?.clone(), body.at(&[1, 1])?.clone());
        Some(Membership { member: member.clone(), set: set.clone(), values, condition, built })
    }

    pub fn atom(&self) -> Term {
        self.member.is_in(&self.set)
    }

    /// The condition, and the equations for the parts of the member that are not variables.
    pub fn meaning(&self) -> Term {
        let parts = matching_parts(&self.member, &self.built);
        let open = parts.into_iter().filter(|(left, right)| left != right && !are_pairs(left, right));
        Term::all([self.condition.clone()].into_iter().chain(open.map(|(left, right)| left.equals(right))))
    }
}

pub fn are_pairs(left: &Term, right: &Term) -> bool {
    *left.op() == Op::Pair && *right.op() == Op::Pair
}

/// These two terms, and their parts in the same places as far down as both are written as pairs.
pub fn matching_parts<'a>(left: &'a Term, right: &'a Term) -> Vec<(&'a Term, &'a Term)> {
    let mut all = vec![(left, right)];
    if are_pairs(left, right) {
        all.extend(
            left.args().iter().zip(right.args()).flat_map(|(left, right)| matching_parts(left, right)),
        );
    }
    all
}

fn pair_pattern(set: &Term) -> Option<&Term> {
    let member = set.as_comprehension()?.member;
    (*member.op() == Op::Pair && set.size() <= MAX_SIZE).then_some(member)
}

/// The parts of `term` that stand where `pattern` has the variables of `set`, if it has them all.
fn values_in(set: &Term, pattern: &Term, term: &Term) -> Option<Vec<Term>> {
    let parts = matching_parts(pattern, term);
    let value = |index: usize| {
        let is_variable = |part: &Term| matches!(part.op(), Op::Bound(found, _) if *found as usize == index);
        parts.iter().find(|(part, _)| is_variable(part)).map(|(_, value)| (*value).clone())
    };
    (0..set.as_comprehension()?.binders.len()).rev().map(value).collect()
}

/// The pairs that start with `argument` and that equations in the condition of `relation` point to:
/// `a ↦ s(a + 1)` for `{i ↦ v ∣ … ∧ v = s(i + 1)}`.
pub fn likely_pairs(relation: &Term, argument: &Term) -> Vec<Term> {
    let Some(pattern) = pair_pattern(relation) else { return Vec::new() };
    let Some((_, ty)) = pattern.ty().as_pair() else { return Vec::new() };
    let value = Term::var("", ty);
    let Some(membership) = Membership::of(&Term::binary(Op::Pair, argument, &value), relation) else {
        return Vec::new();
    };
    let equations = membership.condition.subterms().filter(|it| *it.op() == Op::Equal && it.loose() == 0);
    let sides = equations.filter(|it| it.args().contains(&value)).flat_map(Term::args);
    sides.filter(|side| !side.contains(&value)).map(|side| Term::binary(Op::Pair, argument, side)).collect()
}
