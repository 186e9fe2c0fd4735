//! The regions of a Venn diagram. Once each size is a sum of the sizes of regions, inclusion and
//! exclusion is linear arithmetic (Kuncak, Nguyen and Rinard, "Deciding Boolean Algebra with Presburger
//! Arithmetic", 2006).

use super::addition::{Addition, Derived};
use crate::catalogue::RuleId;
use crate::logic::{Op, Term};
use std::ops::RangeInclusive;

/// The laws for `∪` and `∖` do for two sets, and each further set doubles the regions.
const CIRCLES: RangeInclusive<usize> = 3..=5;

/// Lemmas for the sizes of these sets, which are of one type.
pub fn lemmas(sets: &[&Term]) -> Vec<Derived> {
    let mut circles = Vec::new();
    sets.iter().filter(|set| is_combination(set)).for_each(|set| collect_circles(set, &mut circles));
    if !CIRCLES.contains(&circles.len()) || circles.iter().all(|it| *it.op() == Op::Listed) {
        return Vec::new();
    }
    let drawn = sets.iter().filter(|set| is_combination(set) || circles.contains(set));
    drawn.map(|set| Derived::Regions((*set).clone(), circles.clone())).collect()
}

fn is_combination(set: &Term) -> bool {
    matches!(set.op(), Op::Union | Op::Inter | Op::Minus)
}

fn collect_circles(set: &Term, circles: &mut Vec<Term>) {
    if is_combination(set) {
        set.args().iter().for_each(|part| collect_circles(part, circles));
    } else if !circles.contains(set) {
        circles.push(set.clone());
    }
}

/// A set, cut by one circle after another.
pub struct Diagram<'a> {
    set: &'a Term,
    circles: &'a [Term],
    regions: Vec<Term>,
    /// The laws and case splits that prove the claim.
    pub steps: Vec<Addition>,
}

impl<'a> Diagram<'a> {
    pub fn new(set: &'a Term, circles: &'a [Term]) -> Diagram<'a> {
        let mut diagram = Diagram { set, circles, regions: Vec::new(), steps: Vec::new() };
        diagram.cut(set, &[]);
        diagram.steps.push(Addition::Law(RuleId::TRICHOTOMY.rule(), vec![card(set), diagram.total()]));
        diagram
    }

    pub fn claim(&self) -> Term {
        let signs = self.regions.iter().map(|it| Term::binary(Op::LessEq, &Term::num(0), &card(it)));
        let sum = card(self.set).equals(&self.total());
        Term::unary(Op::Finite, self.set).implies(&Term::all([sum].into_iter().chain(signs)))
    }

    fn total(&self) -> Term {
        let sum = self.regions.iter().map(card).reduce(|sum, next| Term::binary(Op::Add, &sum, &next));
        sum.unwrap_or_else(|| Term::num(0))
    }

    /// `piece` is the part of the set that is inside or outside the first circles, as `sides` say.
    fn cut(&mut self, piece: &Term, sides: &[bool]) {
        let law = |id: RuleId, op: Op, set: &Term| Addition::Law(id.rule(), vec![Term::unary(op, set)]);
        if self.holds(self.set, sides) == Some(false) {
            self.steps.push(law(RuleId::CARD_ZERO, Op::Card, piece));
        } else if let Some(circle) = self.circles.get(sides.len()) {
            let [inside, outside] = [Op::Inter, Op::Minus].map(|op| Term::binary(op, piece, circle));
            self.steps.extend([
                law(RuleId::CARD_MINUS, Op::Card, &outside),
                law(RuleId::FINITE_INTER, Op::Finite, &inside),
                law(RuleId::FINITE_MINUS, Op::Finite, &outside),
            ]);
            self.cut(&inside, &[sides, &[true]].concat());
            self.cut(&outside, &[sides, &[false]].concat());
        } else if let Some(region) = self.region(sides) {
            self.steps.extend([
                law(RuleId::CARD_NAT, Op::Card, piece),
                Addition::Split(piece.equals(&region).negated()),
                Addition::Split(card(piece).equals(&card(&region))),
            ]);
            self.regions.push(region);
        }
    }

    /// Whether `set` holds what lies on these sides of the first circles, if they settle it.
    fn holds(&self, set: &Term, sides: &[bool]) -> Option<bool> {
        let both = |left, right| match (left, right) {
            (Some(false), _) | (_, Some(false)) => Some(false),
            (left, right) => Option::and(left, right),
        };
        let lacks = |set| self.holds(set, sides).map(|it| !it);
        match set.view() {
            (Op::Inter, [left, right]) => both(self.holds(left, sides), self.holds(right, sides)),
            (Op::Minus, [left, right]) => both(self.holds(left, sides), lacks(right)),
            (Op::Union, [left, right]) => both(lacks(left), lacks(right)).map(|it| !it),
            _ => sides.get(self.circles.iter().position(|circle| circle == set)?).copied(),
        }
    }

    fn region(&self, sides: &[bool]) -> Option<Term> {
        let on = |side: bool| self.circles.iter().zip(sides).filter(move |it| *it.1 == side).map(|it| it.0);
        let common = on(true).cloned().reduce(|all, next| Term::binary(Op::Inter, &all, &next))?;
        Some(on(false).fold(common, |rest, next| Term::binary(Op::Minus, &rest, next)))
    }
}

fn card(set: &Term) -> Term {
    Term::unary(Op::Card, set)
}
