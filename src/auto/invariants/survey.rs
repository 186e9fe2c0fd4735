//! What is known of a system with no property in view, sorted by location.

use super::backward::Source;
use super::cube::Literal;
use super::normal::cubes;
use super::program::members;
use super::{Invariants, QUESTIONS};
use crate::logic::{Op, Term};

pub struct Survey {
    pub everywhere: Vec<Term>,
    /// For each location of each process, `at_l` and what else holds there: `⊥` if it is never reached.
    pub locations: Vec<(Term, Vec<Term>)>,
    /// Inductive together, and the rest follows from them.
    pub inductive: Vec<Term>,
}

impl Invariants {
    pub fn survey(&mut self) -> Survey {
        self.guesses();
        let (accepted, inductive) = self.established();
        self.search.allow_questions(QUESTIONS);
        let (mut everywhere, mut local) = (Vec::new(), Vec::new());
        for formula in accepted {
            let parts = self.by_location(&formula);
            if parts.is_empty() {
                everywhere.push(formula);
            }
            local.extend(parts);
        }
        let everywhere = self.without_consequences(&[], everywhere);
        // What a balance says at a location is worth spelling out.
        let plain = everywhere.iter().filter(|it| !self.facts.balances.contains(it));
        let plain: Vec<Term> = plain.cloned().collect();
        let processes = self.search.program.processes();
        let places = processes
            .flat_map(|it| members(it.everywhere()).map(|at| Literal::At(it.variable.clone(), 1 << at)));
        let locations = places.collect::<Vec<_>>().into_iter().map(|place| {
            let facts = local.iter().filter(|(at, _)| place.implies(at)).map(|(_, fact)| fact.clone());
            (place.formula(&self.search.program), self.without_consequences(&plain, facts.collect()))
        });
        Survey { locations: locations.collect(), everywhere, inductive }
    }

    /// The formula as what holds at some locations of a process, in each way that it plainly can be read so.
    fn by_location(&self, formula: &Term) -> Vec<(Literal, Term)> {
        let program = &self.search.program;
        let place = |condition: &Term| match &cubes(program, &[], condition)[..] {
            [only] if only.indices.is_empty() && matches!(only.literals[..], [Literal::At(..)]) => {
                only.literals.first().cloned()
            }
            _ => None,
        };
        if let Some(never) = place(&formula.negated()) {
            return vec![(never, Term::truth(false))];
        }
        match formula.view() {
            (Op::Implies, [condition, fact]) => Vec::from_iter(place(condition).map(|it| (it, fact.clone()))),
            _ => {
                let exclusion = self.facts.exclusions.iter().find(|it| it.denial(program) == *formula);
                let Some([one, other]) = exclusion.map(|it| &it.literals[..]) else { return Vec::new() };
                let absent = |at: &Literal| super::cube::Cube::of([at.clone()]).denial(program);
                vec![(one.clone(), absent(other)), (other.clone(), absent(one))]
            }
        }
    }

    /// Without each formula that follows from `given` and the others. The longest go first.
    fn without_consequences(&mut self, given: &[Term], formulas: Vec<Term>) -> Vec<Term> {
        let mut kept = super::program::distinct(formulas);
        let mut order = kept.clone();
        order.sort_by_key(Term::size);
        for formula in order.iter().rev() {
            let others = given.iter().chain(kept.iter().filter(|it| *it != formula));
            let others: Vec<usize> = others.map(|it| self.search.offer(it, Source::Guess)).collect();
            if !self.facts.balances.contains(formula) && self.search.follows(formula, &others) {
                kept.retain(|it| it != formula);
            }
        }
        kept
    }
}
