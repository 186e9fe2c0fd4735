//! The abstract states as formulas.

use super::States;
use super::quantities::Quantities;
use super::range::FAR;
use super::span::Vector;
use super::state::State;
use crate::auto::invariants::cube::{Cube, Literal};
use crate::auto::invariants::program::{Control, Locations, Program, distinct};
use crate::auto::invariants::sum::{Comparison, Relation, Sum};
use crate::logic::{Int, Op, Term, Type};

/// What the analysis found. Nothing has checked it.
#[derive(Default)]
pub struct Facts {
    pub everywhere: Vec<Term>,
    /// Equations between variables and locations.
    pub balances: Vec<Term>,
    /// Each with the locations at which it holds. It is `⊥` at those that are never reached.
    pub somewhere: Vec<(Literal, Term)>,
    /// Locations at which two processes never are together.
    pub exclusions: Vec<Cube>,
}

#[derive(Clone, PartialEq)]
enum Fact {
    AtLeast(usize, i128),
    AtMost(usize, i128),
    Exactly(usize, i128),
    /// With whether the quantity is natural, the modulus and the residue.
    Congruent(usize, bool, i128, i128),
    Equation(Vector),
}

fn joined<'a>(states: impl IntoIterator<Item = &'a State>) -> Option<State> {
    let mut states = states.into_iter();
    let mut all = states.next()?.clone();
    states.for_each(|it| _ = all.absorb(it, None));
    Some(all)
}

impl Facts {
    /// `states` has one analysis of all the processes together, or one for each.
    pub(super) fn of(
        program: &Program,
        quantities: &Quantities,
        states: &[States],
        is_together: bool,
    ) -> Facts {
        let mut facts = Facts::default();
        let general = distinct(
            states.iter().filter_map(|it| joined(it.values())).flat_map(|it| Fact::all(&it, quantities)),
        );
        let formula = |fact: &Fact| fact.formula(quantities).filter(|it| !program.is_constant(it));
        facts.everywhere = distinct(general.iter().filter_map(formula));
        let processes: Vec<&Control> = program.processes().collect();
        for (process, control) in processes.iter().enumerate() {
            let Some(own) = states.get(if is_together { 0 } else { process }) else { continue };
            let at = |location| own.iter().filter(move |(places, _)| places[process] == location);
            let local: Vec<Option<State>> =
                (0..control.labels.len()).map(|it| joined(at(it).map(|(_, it)| it))).collect();
            let place = |test: &dyn Fn(usize) -> bool| {
                let locations: Locations = (0..local.len()).filter(|it| test(*it)).map(|it| 1 << it).sum();
                Literal::At(control.variable.clone(), locations)
            };
            if local.iter().any(Option::is_none) {
                facts.somewhere.push((place(&|it| local[it].is_none()), Term::truth(false)));
            }
            for fact in distinct(local.iter().flatten().flat_map(|it| Fact::all(it, quantities))) {
                let is_general = local.iter().flatten().all(|it| fact.holds_in(it));
                let place = place(&|it| local[it].as_ref().is_some_and(|it| fact.holds_in(it)));
                facts
                    .somewhere
                    .extend(fact.formula(quantities).filter(|_| !is_general).map(|it| (place, it)));
            }
            for (other, beside) in processes.iter().enumerate().skip(process + 1).filter(|_| is_together) {
                let reached = own.keys().fold(0, |all: Locations, places| all | 1 << places[other]);
                let never =
                    |location| at(location).fold(reached, |left, (places, _)| left & !(1 << places[other]));
                let excluded = (0..local.len()).filter(|it| local[*it].is_some()).map(never);
                for excluded in distinct(excluded).into_iter().filter(|it| *it != 0) {
                    let here = place(&|it| local[it].is_some() && excluded & !never(it) == 0);
                    facts.exclusions.push(Cube::of([here, Literal::At(beside.variable.clone(), excluded)]));
                }
            }
        }
        facts.somewhere = distinct(facts.somewhere);
        facts
    }
}

impl Fact {
    fn all(state: &State, quantities: &Quantities) -> Vec<Fact> {
        let mut facts = Vec::new();
        for (quantity, range) in state.ranges.iter().enumerate() {
            let unknown = quantities.unknowns.get(quantity);
            // Of a template, only what the bounds of its parts do not say.
            let plain = quantities
                .form(&quantities.sum(quantity))
                .filter(|_| unknown.is_none())
                .map(|it| state.total(&it, None));
            let (low, high) = plain.map_or((-FAR, FAR), |it| (it.low, it.high));
            if let Some(value) = range.single() {
                facts.extend((low < high).then_some(Fact::Exactly(quantity, value)));
            } else if unknown.is_none_or(|it| it.ty() == Type::INT) {
                facts.extend((range.low > low).then_some(Fact::AtLeast(quantity, range.low)));
                facts.extend((range.high < high).then_some(Fact::AtMost(quantity, range.high)));
                if unknown.is_some() && range.modulus > 1 {
                    facts.push(Fact::Congruent(quantity, range.low >= 0, range.modulus, range.residue));
                }
            }
        }
        let equations = state.span.equations(quantities.unknowns.len() + 1);
        facts.extend(equations.rows().cloned().map(Fact::Equation));
        facts
    }

    fn holds_in(&self, state: &State) -> bool {
        match *self {
            Fact::AtLeast(quantity, low) => state.ranges[quantity].low >= low,
            Fact::AtMost(quantity, high) => state.ranges[quantity].high <= high,
            Fact::Exactly(quantity, value) => state.ranges[quantity].single() == Some(value),
            Fact::Congruent(quantity, is_natural, modulus, residue) => {
                let range = state.ranges[quantity];
                range.modulus % modulus == 0
                    && (range.residue - residue) % modulus == 0
                    && (!is_natural || range.low >= 0)
            }
            Fact::Equation(ref equation) => state.span.satisfies(equation),
        }
    }

    fn formula(&self, quantities: &Quantities) -> Option<Term> {
        let above = |quantity, number: i128| quantities.sum(quantity).shifted(-number);
        let comparison = match *self {
            Fact::AtLeast(quantity, low) => Comparison::new(above(quantity, low).negated(), Relation::AtMost),
            Fact::AtMost(quantity, high) => Comparison::new(above(quantity, high), Relation::AtMost),
            Fact::Exactly(quantity, value) => Comparison::new(above(quantity, value), Relation::Equal),
            Fact::Congruent(quantity, is_natural, modulus, residue) => {
                return Some(congruence(quantities.unknowns.get(quantity)?, is_natural, modulus, residue));
            }
            Fact::Equation(ref equation) => {
                let mut sum = Sum::default().shifted(equation.last()?.clone());
                quantities.unknowns.iter().zip(equation).for_each(|(it, times)| sum.add(it, times.clone()));
                Comparison::new(sum, Relation::Equal)
            }
        };
        let Some((flag, times)) = comparison.sum.parts.iter().find(|(it, _)| it.ty() == Type::BOOL) else {
            return Some(comparison.formula());
        };
        let value = if (times + &comparison.sum.constant).is_zero() { Op::BoolTrue } else { Op::BoolFalse };
        (comparison.sum.parts.len() == 1).then(|| flag.equals(&Term::constant(value)))
    }
}

/// `mod` is defined only of natural numbers.
fn congruence(number: &Term, is_natural: bool, modulus: i128, residue: i128) -> Term {
    let modulus = Term::num(modulus);
    if is_natural {
        let sign = Comparison::new(Sum::of(number).negated(), Relation::AtMost).formula();
        return sign.and(&Term::binary(Op::Mod, number, &modulus).equals(&Term::num(residue)));
    }
    let multiple = Sum::of(number).shifted(-Int::from(residue)).term();
    multiple.equals(&Term::binary(Op::Mul, &modulus, &Term::binary(Op::Div, &multiple, &modulus)))
}
