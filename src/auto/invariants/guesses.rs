//! Formulas of a few shapes that hold in every sample, as in Daikon (Ernst, Cockrell, Griswold and Notkin,
//! "Dynamically Discovering Likely Program Invariants to Support Program Evolution", 2001). These are the
//! shapes that the abstract domains lack: quantified over an array or a family, or polynomial.

use super::analysis::span::{Span, Vector};
use super::cube::{Cube, Literal};
use super::normal::cubes;
use super::program::{Locations, Program, distinct};
use super::samples::Samples;
use super::sum::{Comparison, Relation, Sum, struck};
use crate::logic::{Int, Op, Term, Type, well_definedness};
use rustc_hash::FxHashSet;
use std::collections::BTreeMap;
use std::ops::RangeInclusive;

const MAX_NUMBERS: usize = 6;
const MAX_MONOMIALS: usize = 36;
const MAX_DEGREE: usize = 3;
/// An equation must fit so many more points than it takes to settle one.
const SPARE_POINTS: usize = 3;
const MAX_POINTS: usize = 150;
const MAX_TERMS: usize = 6;
const MAX_TESTS: usize = 8;
const MAX_WEAKENED: usize = 60;

pub struct Guesser<'a> {
    pub program: &'a Program,
    pub samples: &'a mut Samples,
}

impl Guesser<'_> {
    /// The locations of `place` at which `test` holds of the cube that stands there.
    fn locations(&mut self, cube: &Cube, place: &Term, test: impl Fn(Option<usize>) -> bool) -> Locations {
        let count = self.program.control_of(place).map_or(0, |it| it.labels.len());
        let mut holds = |location: &usize| {
            cube.clone()
                .and(Literal::At(place.clone(), 1 << location))
                .is_some_and(|it| test(self.samples.witness(&it)))
        };
        (0..count).filter(&mut holds).map(|it| 1 << it).sum()
    }

    /// The largest parts of `cube` that no sample is in: all of it, or where one of `places` is.
    fn unseen(&mut self, cube: Cube, places: &[Term]) -> Vec<Cube> {
        if self.samples.witness(&cube).is_none() {
            return vec![cube];
        }
        let part = |place: &Term| {
            let locations = self.locations(&cube, place, |it| it.is_none());
            cube.clone().and(Literal::At(place.clone(), locations)).filter(|_| locations != 0)
        };
        places.iter().filter_map(part).collect()
    }

    fn places(&self) -> Vec<Term> {
        self.program.processes().map(|it| it.variable.clone()).collect()
    }

    fn numbers(&self) -> Vec<Term> {
        let names = self.program.data().chain(&self.program.constants);
        names.filter(|it| it.ty() == Type::INT).take(MAX_NUMBERS).cloned().collect()
    }

    /// About any one element of an array or member of a family, and about any two members.
    pub fn quantified(&mut self) -> Vec<Cube> {
        let (program, mut found) = (self.program, Vec::new());
        for domain in distinct(program.variables.iter().filter_map(|it| program.domain(it))) {
            let Some(ty) = domain.ty().element() else { continue };
            let [one, other] = [0, 1].map(|position| program.index(position, ty));
            let arrays = program.variables.iter().filter(|it| program.domain(it) == Some(domain));
            let elements = arrays.map(|it| Term::binary(Op::Apply, it, &one));
            let (places, elements): (Vec<Term>, Vec<Term>) =
                elements.partition(|it| program.control_of(it).is_some());
            let any = Cube { indices: vec![one.clone()], literals: vec![Literal::Holds(one.is_in(domain))] };
            let shared = program.data().chain(&program.constants).filter(|it| it.ty().element().is_none());
            let terms: Vec<Term> = elements.iter().chain(shared.take(MAX_NUMBERS)).cloned().collect();
            for atom in atoms(&terms).into_iter().filter(|it| !program.is_constant(it)) {
                let denied = cubes(program, &any.indices, &one.is_in(domain).and(&atom));
                for cube in denied.into_iter().flat_map(|it| self.unseen(it, &places)).collect::<Vec<_>>() {
                    let telling = cube.literals.iter().filter(|it| !cube.is_about_indices(it, program));
                    found.push(cube.narrowed_to(telling.cloned().collect(), program));
                }
            }
            let of_other = |term: &Term| term.substituted(&[(one.clone(), other.clone())]);
            let mut two = Cube { indices: vec![one.clone(), other.clone()], ..any };
            two.literals.extend([other.is_in(domain), struck(&one.equals(&other))].map(Literal::Holds));
            let alike = elements
                .iter()
                .filter(|it| it.ty() == Type::INT)
                .filter_map(|it| Comparison::of(&it.equals(&of_other(it))));
            let pairs: Vec<Cube> =
                alike.filter_map(|it| two.clone().and(Literal::Holds(it.formula()))).collect();
            for place in &places {
                for pair in [&two].into_iter().chain(&pairs) {
                    found.extend(self.apart(pair, place, &of_other(place)));
                }
            }
        }
        distinct(found)
    }

    /// The largest pairs of sets of locations at which `first` and `second` are never seen within `cube`.
    fn apart(&mut self, cube: &Cube, first: &Term, second: &Term) -> Vec<Cube> {
        let count = self.program.control_of(first).map_or(0, |it| it.labels.len());
        let at = |locations: Locations| cube.clone().and(Literal::At(first.clone(), locations));
        let never: Vec<Locations> = (0..count)
            .map(|it| at(1 << it).map_or(0, |it| self.locations(&it, second, |it| it.is_none())))
            .collect();
        let pair = |excluded: Locations| {
            let own: Locations = (0..count).filter(|it| excluded & !never[*it] == 0).map(|it| 1 << it).sum();
            at(own).filter(|_| excluded != 0 && own <= excluded)?.and(Literal::At(second.clone(), excluded))
        };
        distinct(never.iter().copied()).into_iter().filter_map(pair).collect()
    }

    /// The parts of a claim with a variable in place of a constant: the usual way to a loop's invariant
    /// (Gries, *The Science of Programming*, 1981).
    pub fn weakened(&mut self, claim: &Term) -> Vec<Term> {
        let (program, places) = (self.program, self.places());
        let conclusion =
            claim.operands(&Op::Implies).pop().filter(|_| *claim.op() == Op::Implies).unwrap_or(claim);
        let mut variants = Vec::new();
        for part in conclusion.operands(&Op::And) {
            variants.push(part.clone());
            let limits = part.subterms().filter(|it| *it.op() == Op::Interval).flat_map(Term::args);
            let limits = limits.filter(|it| it.as_num().is_some());
            let constants = program.constants.iter().filter(|it| it.ty() == Type::INT && part.contains(it));
            for constant in distinct(constants.chain(limits)) {
                for variable in program.data().filter(|it| it.ty() == Type::INT && !part.contains(it)) {
                    let values = [0, -1, 1].map(|offset| Sum::of(variable).shifted(offset).term());
                    variants.extend(values.map(|value| part.substituted(&[(constant.clone(), value)])));
                }
            }
        }
        let mut found = Vec::new();
        for variant in variants.into_iter().take(MAX_WEAKENED) {
            // Where it has no meaning it is no invariant either.
            let meant = well_definedness(&variant).and(&variant);
            for cube in self.unseen(Cube::of([Literal::Holds(meant.negated())]), &places) {
                found.push(
                    cube.literals.get(1).map_or(variant.clone(), |at| at.formula(program).implies(&variant)),
                );
            }
        }
        found
    }

    /// Polynomial equations at each location (Sharma, Gupta, Hariharan, Aiken, Liang and Nori, "A Data Driven
    /// Approach for Algebraic Loop Invariants", 2013).
    pub fn polynomial(&mut self) -> Vec<Cube> {
        self.equations(&Cube::default(), 2..=MAX_DEGREE)
    }

    /// Linear equations on one side of a test in the program, for a loop that has phases.
    pub fn piecewise(&mut self) -> Vec<Cube> {
        let program = self.program;
        let guards = program.commands.iter().filter(|it| it.parameters.is_empty()).flat_map(|it| &it.guard);
        let literals = guards.flat_map(|it| cubes(program, &[], it)).flat_map(|it| it.literals);
        let tests = distinct(
            literals.filter(|it| matches!(it, Literal::Holds(_)) && Comparison::of(it.term()).is_some()),
        );
        let mut found = Vec::new();
        for test in tests.into_iter().take(MAX_TESTS) {
            for cube in self.equations(&Cube::of([test.clone()]), 1..=1) {
                let untested = Cube::of(cube.literals.iter().filter(|it| **it != test).cloned());
                found.extend(self.samples.witness(&untested).map(|_| cube));
            }
        }
        found
    }

    /// The parts of `given` that break an equation, of the least of these degrees that has any.
    fn equations(&mut self, given: &Cube, degrees: RangeInclusive<usize>) -> Vec<Cube> {
        let (numbers, places, mut equations) = (self.numbers(), self.places(), Vec::new());
        let (condition, mut groups) = (given.formula(self.program), BTreeMap::<_, Vec<usize>>::new());
        for state in (0..self.samples.len()).filter(|it| self.samples.truth(*it, &condition) == Some(true)) {
            let keys =
                places.iter().enumerate().map(|(process, it)| (process, self.samples.value(state, it)));
            keys.chain(places.is_empty().then_some((0, None)))
                .for_each(|key| groups.entry(key).or_default().push(state));
        }
        for states in groups.values() {
            let point = |state: &usize| {
                numbers.iter().map(|it| self.samples.value(*state, it)?.as_int().cloned()).collect()
            };
            let mut seen = FxHashSet::default();
            let points: Vec<Vector> =
                states.iter().filter_map(point).filter(|it: &Vector| seen.insert(it.clone())).collect();
            let points: Vec<Vector> = points.iter().step_by(points.len() / MAX_POINTS + 1).cloned().collect();
            let mut fits = degrees.clone().map(|degree| fitted(&numbers, &points, degree));
            equations.extend(fits.find(|it| !it.is_empty()).unwrap_or_default());
        }
        let denied =
            distinct(equations).into_iter().filter_map(|it| given.clone().and(Literal::Holds(struck(&it))));
        denied.flat_map(|it| self.unseen(it, &places)).collect()
    }
}

/// Comparisons of the terms with each other and with 0 and 1, and the values of those that are Boolean.
fn atoms(terms: &[Term]) -> Vec<Term> {
    let numbers: Vec<&Term> = terms.iter().filter(|it| it.ty() == Type::INT).collect();
    let small = [Term::num(0), Term::num(1)];
    let flags = terms.iter().filter(|it| it.ty() == Type::BOOL);
    let mut atoms: Vec<Term> = flags.map(|it| it.equals(&Term::constant(Op::BoolTrue))).collect();
    for (at, number) in numbers.iter().enumerate() {
        for other in numbers[at + 1..].iter().copied().chain(&small) {
            atoms.extend([Op::Less, Op::LessEq].map(|op| Term::binary(op, number, other)));
        }
    }
    atoms.into_iter().flat_map(|it| [it.negated(), it]).collect()
}

/// The short equations of this degree that all the points satisfy. Past degree 1, numbers that depend linearly
/// on later ones are left out, lest the multiples of a linear equation be found.
fn fitted(numbers: &[Term], points: &[Vector], degree: usize) -> Vec<Term> {
    let linear =
        Span::of(points.iter().map(|it| [&it[..], &[Int::ONE]].concat())).equations(numbers.len() + 1);
    let free: Vec<usize> = (0..numbers.len())
        .filter(|it| degree == 1 || linear.leading_columns().all(|column| column != *it))
        .collect();
    let mut monomials: Vec<Vec<usize>> = vec![Vec::new()];
    for length in 0..degree {
        let longest: Vec<Vec<usize>> = monomials.iter().filter(|it| it.len() == length).cloned().collect();
        for monomial in longest {
            let later = free.iter().filter(|it| monomial.last().is_none_or(|last| last <= it));
            monomials.extend(later.map(|it| [&monomial[..], &[*it]].concat()));
        }
    }
    if monomials.len() > MAX_MONOMIALS {
        return Vec::new();
    }
    monomials.reverse();
    let values =
        |point: &Vector| monomials.iter().map(|it| it.iter().map(|at| &point[*at]).product()).collect();
    let span = Span::of(points.iter().map(values));
    if span.rows().count() + SPARE_POINTS > points.len() {
        return Vec::new();
    }
    let equation = |row: &Vector| {
        let term = |(monomial, times): (&Vec<usize>, &Int)| {
            monomial
                .iter()
                .fold(Term::num(times.clone()), |product, at| Term::binary(Op::Mul, &product, &numbers[*at]))
        };
        let sum = monomials
            .iter()
            .zip(row)
            .fold(Sum::default(), |sum, it| sum.plus(&Int::ONE, &Sum::of(&term(it))));
        (sum.parts.len() <= MAX_TERMS).then(|| Comparison::new(sum, Relation::Equal).formula())
    };
    span.equations(monomials.len()).rows().filter_map(equation).collect()
}
