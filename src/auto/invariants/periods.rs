//! Assertions for the periods of `□(p ⇒ q W r W …)`. The samples are told apart by their locations and by
//! the comparisons in the guards (predicate abstraction: Graf and Saïdi, "Construction of Abstract State Graphs
//! with PVS", 1997), and each period is described by the kinds of state that are seen in it.

use super::cube::{Cube, Literal};
use super::generalise::widen;
use super::normal::cubes;
use super::program::{Program, distinct};
use super::samples::Samples;
use crate::logic::Term;
use rustc_hash::{FxHashMap, FxHashSet};

const MAX_PREDICATES: usize = 24;

pub struct Precedence<'a> {
    pub start: Term,
    pub periods: Vec<&'a Term>,
    pub end: Option<&'a Term>,
}

/// The states that satisfy one cube.
struct Kind {
    cube: Cube,
    example: usize,
    successors: FxHashSet<usize>,
}

impl Precedence<'_> {
    /// One for each period. None if the samples do not bear the property out.
    pub fn assertions(&self, program: &Program, samples: &Samples) -> Option<Vec<Term>> {
        let kinds = self.kinds(program, samples);
        let holds = |kind: usize, formula: &Term| samples.truth(kinds[kind].example, formula) == Some(true);
        let mut seen = vec![vec![false; kinds.len()]; self.periods.len()];
        let mut pending: Vec<_> =
            (0..kinds.len()).filter(|it| holds(*it, &self.start)).map(|it| (it, 0)).collect();
        while let Some((kind, earliest)) = pending.pop() {
            if self.end.is_some_and(|it| holds(kind, it)) {
                continue;
            }
            // To stay in a period as long as it lasts leaves the most choices.
            let period = (earliest..self.periods.len()).find(|it| holds(kind, self.periods[*it]))?;
            if !std::mem::replace(&mut seen[period][kind], true) {
                pending.extend(kinds[kind].successors.iter().map(|it| (*it, period)));
            }
        }
        Some(seen.iter().map(|is_seen| description(program, &kinds, is_seen)).collect())
    }

    fn kinds(&self, program: &Program, samples: &Samples) -> Vec<Kind> {
        let guards = program.commands.iter().filter(|it| it.parameters.is_empty()).flat_map(|it| &it.guard);
        let formulas =
            [&self.start].into_iter().chain(self.periods.iter().copied()).chain(self.end).chain(guards);
        let parts = formulas.flat_map(|it| cubes(program, &[], it)).filter(|it| it.indices.is_empty());
        let (places, predicates): (Vec<_>, Vec<_>) =
            parts.flat_map(|it| it.literals).partition(|it| matches!(it, Literal::At(..)));
        let places =
            distinct(places.iter().map(Literal::term).chain(program.processes().map(|it| &it.variable)));
        let predicates =
            distinct(predicates).into_iter().take(MAX_PREDICATES).map(|it| (it.negated(program), it));
        let predicates: Vec<_> = predicates.collect();
        let (mut kinds, mut numbers, mut kind_of) = (Vec::new(), FxHashMap::default(), Vec::new());
        for state in 0..samples.len() {
            let at = |place: &&Term| {
                let location = u32::try_from(samples.value(state, place)?.as_int()?).ok()?;
                Some(Literal::At((*place).clone(), 1u128.checked_shl(location)?))
            };
            let sign = |(no, yes): &(Literal, Literal)| {
                Some(if samples.truth(state, yes.term())? { yes } else { no }.clone())
            };
            let cube =
                Cube::of(distinct(places.iter().filter_map(at).chain(predicates.iter().filter_map(sign))));
            kind_of.push(*numbers.entry(cube.clone()).or_insert_with(|| {
                kinds.push(Kind { cube, example: state, successors: FxHashSet::default() });
                kinds.len() - 1
            }));
        }
        for (kind, successors) in kind_of.iter().zip(&samples.successors) {
            kinds[*kind].successors.extend(successors.iter().map(|it| kind_of[*it]));
        }
        kinds
    }
}

/// A short formula that is true of the kinds that are seen, and of no others.
fn description(program: &Program, kinds: &[Kind], is_seen: &[bool]) -> Term {
    let (inside, outside): (Vec<_>, Vec<_>) = kinds.iter().zip(is_seen).partition(|(_, is_seen)| **is_seen);
    let fits = |literals: &[Literal]| {
        let cube = Cube::of(literals.iter().cloned());
        !outside.iter().any(|(kind, _)| cube.covers(&kind.cube))
    };
    let mut cover: Vec<Cube> = Vec::new();
    for (kind, _) in &inside {
        if cover.iter().any(|it| it.covers(&kind.cube)) {
            continue;
        }
        let mut literals = kind.cube.literals.clone();
        for at in (0..literals.len()).rev() {
            let fewer = [&literals[..at], &literals[at + 1..]].concat();
            if fits(&fewer) {
                literals = fewer;
            }
        }
        // A location is added only for the states that it brings, so that nothing unreachable is let in.
        let count = |literals: &[Literal]| {
            inside.iter().filter(|(it, _)| Cube::of(literals.to_vec()).covers(&it.cube)).count()
        };
        let mut covered = count(&literals);
        widen(program, &mut literals, &mut |wider| {
            fits(wider) && count(wider) > covered && {
                covered = count(wider);
                true
            }
        });
        let cube = Cube::of(literals);
        cover.retain(|it| !cube.covers(it));
        cover.push(cube);
    }
    Term::any(cover.iter().map(|it| it.formula(program)))
}
