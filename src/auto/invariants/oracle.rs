//! Asks the solver which lemmas leave a cube empty. Quantified lemmas are instantiated here, with the
//! cube's own indices, so that most questions are about arithmetic alone.

use super::cube::{Cube, Literal};
use super::normal::cubes;
use super::program::{Program, as_array_type, distinct, members};
use crate::auto::solver::{Scope, Strategy, search};
use crate::budget::Budget;
use crate::kernel::Fact;
use crate::logic::{Op, Sequent, Term};
use rustc_hash::FxHashMap;

const ARITHMETIC_STEPS: usize = 30_000;
const SET_STEPS: usize = 40_000;

pub struct Oracle {
    /// The program's facts, but for those that only list the locations.
    facts: Vec<Term>,
    budget: Budget,
    /// How many more questions will be answered.
    pub questions_left: usize,
}

impl Oracle {
    pub fn new(program: &Program, budget: &Budget) -> Oracle {
        let is_telling = |it: &&Term| !cubes(program, &[], &it.negated()).is_empty();
        let facts = program.facts.iter().filter(is_telling).cloned().collect();
        Oracle { facts, budget: budget.clone(), questions_left: 0 }
    }

    pub fn is_spent(&self) -> bool {
        self.questions_left == 0 || self.budget.is_spent()
    }

    /// The numbers of some lemmas by which no state is in `cube`. Each lemma is the cubes that it denies.
    pub fn refute(
        &mut self,
        program: &Program,
        cube: &Cube,
        lemmas: &[(usize, &[Cube])],
    ) -> Option<Vec<usize>> {
        self.questions_left = self.questions_left.checked_sub(1)?;
        let mut formulas: Vec<(Term, Option<usize>)> =
            cube.literals.iter().map(|it| (encoded(it), None)).collect();
        formulas.extend(self.facts.iter().map(|it| (it.clone(), None)));
        let (positions, mut places) = (cube.positions(), cube.literals.clone());
        for (number, denied) in lemmas {
            for literals in denied.iter().flat_map(|it| it.instances(&positions)) {
                if literals.iter().any(|it| cube.literals.iter().any(|own| own.excludes(it))) {
                    continue;
                }
                let open = literals.iter().filter(|it| !cube.literals.iter().any(|own| own.implies(it)));
                formulas.push((Term::any(open.map(|it| denied_literal(program, it))), Some(*number)));
                places.extend(literals);
            }
        }
        let places = places.iter().filter(|it| matches!(it, Literal::At(..))).map(Literal::term);
        for place in distinct(places) {
            let everywhere = Literal::At(place.clone(), program.control_of(place)?.everywhere());
            formulas.push((encoded(&everywhere), None));
        }
        let formulas = by_elements(program, formulas);
        let mut sources = FxHashMap::default();
        let hypotheses = formulas.iter().filter(|(it, source)| {
            let is_new = !sources.contains_key(it);
            sources.entry(it.clone()).or_insert(*source);
            is_new
        });
        let hypotheses: Vec<(Term, u32)> =
            hypotheses.map(|(it, source)| (it.clone(), source.map_or(0, |_| 1))).collect();
        let strategy = match hypotheses.iter().all(|(it, _)| is_arithmetic(it)) {
            true => Strategy::new(Scope::Arithmetic, ARITHMETIC_STEPS),
            false => Strategy::new(Scope::All, SET_STEPS),
        };
        let sequent = Sequent::new(hypotheses.iter().map(|(it, _)| it.clone()), Term::truth(false));
        let certificate = search(&sequent, &hypotheses, strategy, &self.budget).certificate()?;
        let used = certificate.facts.iter().filter_map(|fact| match fact {
            Fact::Hypothesis(formula) => *sources.get(formula)?,
            _ => None,
        });
        let mut used = distinct(used);
        used.sort_unstable();
        Some(used)
    }
}

fn denied_literal(program: &Program, literal: &Literal) -> Term {
    match (literal, literal.term().view()) {
        (Literal::At(..), _) => encoded(&literal.negated(program)),
        (_, (Op::Not, [atom])) => atom.clone(),
        (Literal::Holds(formula), _) => formula.negated(),
    }
}

/// Neighbouring locations become two bounds, which the solver need not split.
fn encoded(literal: &Literal) -> Term {
    let Literal::At(place, locations) = literal else { return literal.term().clone() };
    let firsts = members(locations & !(locations << 1));
    let lasts = members(locations & !(locations >> 1));
    let between = |(first, last): (usize, usize)| {
        Term::binary(Op::LessEq, &Term::num(first), place).and(&Term::binary(
            Op::LessEq,
            place,
            &Term::num(last),
        ))
    };
    Term::any(firsts.zip(lasts).map(between))
}

/// With the type of each array replaced by what it says of the elements that are read, if all else is arithmetic.
fn by_elements(program: &Program, formulas: Vec<(Term, Option<usize>)>) -> Vec<(Term, Option<usize>)> {
    let (types, mut rest): (Vec<_>, Vec<_>) =
        formulas.into_iter().partition(|(it, _)| as_array_type(it).is_some());
    if !rest.iter().all(|(it, _)| is_arithmetic(it)) {
        return [rest, types].concat();
    }
    let reads =
        distinct(rest.iter().flat_map(|(it, _)| it.subterms()).filter(|it| *it.op() == Op::Apply).cloned());
    for (formula, source) in &types {
        let Some((array, domain, range)) = as_array_type(formula) else { continue };
        let is_telling = |read: &&Term| {
            read.args()[0] == *array && !range.is_universe() && program.control_of(read).is_none()
        };
        let element = |read: &Term| (read.args()[1].is_in(domain).implies(&read.is_in(range)), *source);
        rest.extend(reads.iter().filter(is_telling).map(element));
    }
    rest
}

fn is_arithmetic(term: &Term) -> bool {
    match term.view() {
        (Op::Apply, [array, index]) => array.as_var().is_some() && is_arithmetic(index),
        (Op::In, [member, set]) if matches!(set.op(), Op::Interval | Op::Naturals | Op::Naturals1) => {
            is_arithmetic(member) && set.args().iter().all(is_arithmetic)
        }
        (Op::Forall(_) | Op::Exists(_) | Op::BoolOf, _) => false,
        (_, args) => term.ty().element().is_none() && args.iter().all(is_arithmetic),
    }
}
