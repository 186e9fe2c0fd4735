//! Strengthening that a property directs: backward reachability with approximations and backtracking, as in
//! Cubicle (Conchon, Goel, Krstić, Mebsout and Zaïdi, "Invariants for Finite Instances and Beyond", 2013).
//!
//! A lemma is inductive once each cube from which a step could break it is left empty by other lemmas.
//! Where the known ones do not suffice, the cube is generalised into a new one. A lemma that turns out
//! false is struck off, and what leant on it is looked at again. What remains in the end is the lemmas
//! that the property leans on.

use super::cube::{Cube, Literal};
use super::generalise::generalised;
use super::normal::{cubes, preimage};
use super::oracle::Oracle;
use super::program::Program;
use super::samples::Samples;
use super::sum::Comparison;
use crate::budget::Budget;
use crate::logic::{Op, Term};
use rustc_hash::FxHashMap;

/// More lemmas than this that differ only in their numbers are taken for the start of an endless series.
const MAX_ALIKE: usize = 6;
const MAX_INDICES: usize = 3;
const MAX_LITERAL_SIZE: u32 = 60;
const MAX_NEEDED: usize = 150;

/// Where a lemma comes from. Those that come first are preferred.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Debug)]
pub enum Source {
    Model,
    Everywhere,
    Somewhere,
    Strengthening,
    Guess,
}

struct Lemma {
    formula: Term,
    source: Source,
    /// The states that it denies.
    cubes: Vec<Cube>,
    /// The cubes that are yet to be shown empty. None until it is first needed.
    pending: Option<Vec<Cube>>,
    /// Those that have been, each with the lemmas that it took.
    emptied: Vec<(Cube, Vec<usize>)>,
    is_struck: bool,
}

pub struct Search {
    pub program: Program,
    pub samples: Samples,
    oracle: Oracle,
    lemmas: Vec<Lemma>,
    /// Cubes that could not be shown unreachable.
    abandoned: Vec<Cube>,
    alike: FxHashMap<Vec<Term>, usize>,
}

impl Search {
    pub fn new(program: Program, budget: &Budget) -> Search {
        let (samples, oracle) = (Samples::of(&program, budget), Oracle::new(&program, budget));
        Search {
            program,
            samples,
            oracle,
            lemmas: Vec::new(),
            abandoned: Vec::new(),
            alike: FxHashMap::default(),
        }
    }

    pub fn formula(&self, lemma: usize) -> &Term {
        &self.lemmas[lemma].formula
    }

    pub fn source(&self, lemma: usize) -> Source {
        self.lemmas[lemma].source
    }

    pub fn allow_questions(&mut self, count: usize) {
        self.oracle.questions_left = count;
    }

    /// The number of the lemma that says `formula`. It is not yet known to be true.
    pub fn offer(&mut self, formula: &Term, source: Source) -> usize {
        self.lemmas.iter().position(|it| it.formula == *formula).unwrap_or_else(|| {
            let cubes = cubes(&self.program, &[], &formula.negated());
            self.push(Lemma {
                formula: formula.clone(),
                source,
                cubes,
                pending: None,
                emptied: Vec::new(),
                is_struck: false,
            })
        })
    }

    /// A lemma that says nothing, and stands once these cubes are shown empty.
    pub fn demand(&mut self, empty: Vec<Cube>) -> usize {
        let (formula, pending) = (Term::truth(true), Some(empty));
        self.push(Lemma {
            formula,
            source: Source::Guess,
            cubes: Vec::new(),
            pending,
            emptied: Vec::new(),
            is_struck: false,
        })
    }

    fn push(&mut self, lemma: Lemma) -> usize {
        self.lemmas.push(lemma);
        self.lemmas.len() - 1
    }

    /// Forgets the strengthening so far, and which lemmas failed for want of a better one.
    pub fn restart(&mut self) {
        self.abandoned.clear();
        self.alike.clear();
        for lemma in self.lemmas.iter_mut().filter(|it| !it.cubes.is_empty()) {
            (lemma.pending, lemma.emptied, lemma.is_struck) = (None, Vec::new(), false);
            if lemma.source == Source::Strengthening {
                (lemma.formula, lemma.cubes) = (Term::truth(true), Vec::new());
            }
        }
    }

    /// Whether the roots and the lemmas that they lean on could be made inductive together.
    pub fn establish(&mut self, roots: &[usize]) -> bool {
        loop {
            let needed = self.needed(roots);
            if roots.iter().any(|it| self.lemmas[*it].is_struck) {
                return false;
            }
            let is_unfinished =
                |it: &&usize| self.lemmas[**it].pending.as_ref().is_none_or(|it| !it.is_empty());
            let Some(&lemma) = needed.iter().find(is_unfinished) else { return true };
            if self.oracle.is_spent() || needed.len() > MAX_NEEDED {
                return false;
            }
            if !self.advance(lemma, &needed) && !self.oracle.is_spent() {
                self.strike(lemma);
            }
        }
    }

    /// The roots and all that they lean on, the nearest first.
    pub fn needed(&self, roots: &[usize]) -> Vec<usize> {
        let (mut needed, mut next) = (roots.to_vec(), 0);
        let mut is_needed = vec![false; self.lemmas.len()];
        roots.iter().for_each(|it| is_needed[*it] = true);
        while let Some(lemma) = needed.get(next) {
            let supports = self.lemmas[*lemma].emptied.iter().flat_map(|(_, supports)| supports);
            needed.extend(supports.filter(|it| !std::mem::replace(&mut is_needed[**it], true)));
            next += 1;
        }
        needed
    }

    /// Does without each lemma whose work the others can do.
    pub fn prune(&mut self, roots: &[usize]) {
        for spare in self.needed(roots).into_iter().skip(roots.len()).rev() {
            let mut others = self.needed(roots);
            others.retain(|it| *it != spare);
            let uses = others.iter().flat_map(|lemma| {
                let emptied = self.lemmas[*lemma].emptied.iter().enumerate();
                emptied.filter(|(_, (_, supports))| supports.contains(&spare)).map(|(at, _)| (*lemma, at))
            });
            let uses: Vec<_> = uses.collect();
            let anew = uses
                .iter()
                .map(|(lemma, at)| self.refute(&self.lemmas[*lemma].emptied[*at].0.clone(), &others));
            for ((lemma, at), supports) in
                uses.iter().zip(anew.collect::<Option<Vec<_>>>().unwrap_or_default())
            {
                self.lemmas[*lemma].emptied[*at].1 = supports;
            }
        }
    }

    /// Whether these lemmas leave no state in which `formula` is false.
    pub fn follows(&mut self, formula: &Term, lemmas: &[usize]) -> bool {
        cubes(&self.program, &[], &formula.negated()).iter().all(|cube| self.refute(cube, lemmas).is_some())
    }

    /// One more piece of the lemma's proof. False if it has none.
    fn advance(&mut self, lemma: usize, needed: &[usize]) -> bool {
        let Some(pending) = &self.lemmas[lemma].pending else {
            self.lemmas[lemma].pending = self.threats(lemma);
            return self.lemmas[lemma].pending.is_some();
        };
        let Some(cube) = pending.last().cloned() else { return true };
        let Some(supports) = self.supports(&cube, needed) else { return false };
        self.lemmas[lemma].pending.as_mut().and_then(Vec::pop);
        self.lemmas[lemma].emptied.push((cube, supports));
        true
    }

    /// The cubes from which a step would break the lemma. None if it is false in a sample, or may be at first.
    fn threats(&mut self, lemma: usize) -> Option<Vec<Cube>> {
        let (program, mut threats) = (&self.program, Vec::new());
        for cube in &self.lemmas[lemma].cubes {
            let at_first = preimage(program, &program.start, cube);
            if self.samples.witness(cube).is_some()
                || at_first.iter().any(|it| self.oracle.refute(program, it, &[]).is_none())
            {
                return None;
            }
            let touching = program
                .commands
                .iter()
                .filter(|command| cube.literals.iter().any(|it| command.assigns(it.term())));
            threats.extend(touching.flat_map(|it| preimage(program, it, cube)).filter(|it| !cube.covers(it)));
        }
        threats.reverse();
        Some(threats)
    }

    /// Lemmas that leave the cube empty: those that are needed anyway if they can, and a new one if no others do.
    fn supports(&mut self, cube: &Cube, needed: &[usize]) -> Option<Vec<usize>> {
        if let Some(supports) = self.refute(cube, needed) {
            return Some(supports);
        }
        if let Some(state) = self.samples.witness(cube) {
            self.samples.expand(&self.program, state);
            return None;
        }
        self.spare_supports(cube, needed).or_else(|| Some(vec![self.strengthen(cube)?]))
    }

    fn spare_supports(&mut self, cube: &Cube, needed: &[usize]) -> Option<Vec<usize>> {
        let up_to = |this: &Search, last: Source| -> Vec<usize> {
            let is_offered =
                |it: &usize| !this.lemmas[*it].is_struck && this.source(*it) <= last && !needed.contains(it);
            needed.iter().copied().chain((0..this.lemmas.len()).filter(is_offered)).collect()
        };
        let mut supports = self.refute(cube, &up_to(self, Source::Guess))?;
        for last in [Source::Model, Source::Everywhere, Source::Somewhere] {
            let is_later = |it: &usize| self.source(*it) > last && !needed.contains(it);
            if supports.iter().any(is_later)
                && let Some(preferred) = self.refute(cube, &up_to(self, last))
            {
                supports = preferred;
            }
        }
        let new: Vec<usize> = supports.iter().copied().filter(|it| !needed.contains(it)).collect();
        for spare in new.iter().rev().filter(|_| new.len() > 1) {
            let others = supports.iter().filter(|it| *it != spare && !needed.contains(it));
            let others: Vec<usize> = needed.iter().chain(others).copied().collect();
            if supports.contains(spare)
                && let Some(fewer) = self.refute(cube, &others)
            {
                supports = fewer;
            }
        }
        Some(supports)
    }

    fn refute(&mut self, cube: &Cube, lemmas: &[usize]) -> Option<Vec<usize>> {
        let lemmas: Vec<(usize, &[Cube])> =
            lemmas.iter().map(|it| (*it, &self.lemmas[*it].cubes[..])).collect();
        let covering = lemmas.iter().find(|(_, cubes)| cubes.iter().any(|it| it.covers(cube)));
        covering.map(|(number, _)| vec![*number]).or_else(|| self.oracle.refute(&self.program, cube, &lemmas))
    }

    fn strengthen(&mut self, cube: &Cube) -> Option<usize> {
        let Search { program, samples, abandoned, alike, .. } = self;
        let mut is_fit = |guess: &Cube| {
            guess.indices.len() <= MAX_INDICES
                && guess.literals.iter().all(|it| it.term().size() <= MAX_LITERAL_SIZE)
                && samples.witness(guess).is_none()
                && !abandoned.iter().any(|it| guess.covers(it))
                && alike.get(&shape(guess)).is_none_or(|count| *count < MAX_ALIKE)
        };
        let guess = generalised(program, cube, &mut is_fit)?;
        if guess.literals.iter().any(|it| Comparison::of(it.term()).is_some()) {
            *alike.entry(shape(&guess)).or_default() += 1;
        }
        // Through the normal form once more, so that its indices have the usual names.
        let formula = match &cubes(program, &[], &guess.formula(program))[..] {
            [tidy] => tidy.denial(program),
            _ => guess.denial(program),
        };
        let lemma = self.offer(&formula, Source::Strengthening);
        if self.lemmas[lemma].is_struck {
            self.abandoned.push(guess);
            return self.strengthen(cube);
        }
        Some(lemma)
    }

    fn strike(&mut self, struck: usize) {
        self.lemmas[struck].is_struck = true;
        if let [cube] = &self.lemmas[struck].cubes[..] {
            self.abandoned.push(cube.clone());
        }
        for lemma in &mut self.lemmas {
            let reopened = lemma.emptied.extract_if(.., |(_, supports)| supports.contains(&struck));
            let reopened: Vec<Cube> = reopened.map(|(cube, _)| cube).collect();
            if let Some(pending) = &mut lemma.pending {
                pending.extend(reopened);
            }
        }
    }
}

/// The literals without their locations and added numbers.
fn shape(cube: &Cube) -> Vec<Term> {
    let bare = |literal: &Literal| match Comparison::of(literal.term()) {
        Some(comparison) => Term::new(Op::Listed, &comparison.sum.parts.into_keys().collect::<Vec<_>>()),
        None => literal.term().clone(),
    };
    let mut shape: Vec<Term> = cube.literals.iter().map(bare).collect();
    shape.sort();
    shape
}
