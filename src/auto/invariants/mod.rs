//! Finds invariants of the system that a sequent describes. What it gives is a guess until the kernel has
//! checked it by INV.
//!
//! `analysis` offers facts that abstract interpretation finds, and `guesses` some that hold in the `samples`.
//! `backward` takes from these the few that a property needs, and strengthens it where they do not suffice.

mod analysis;
mod backward;
mod cube;
mod generalise;
mod guesses;
mod normal;
mod oracle;
mod periods;
mod program;
mod samples;
mod sum;
mod survey;
#[cfg(test)]
mod tests;

pub use periods::Precedence;
pub use survey::Survey;

use crate::budget::Budget;
use crate::logic::{Arrow, Modality, Op, Sequent, Term, well_definedness};
use analysis::{Facts, analyse};
use backward::{Search, Source};
use cube::{Cube, Literal};
use guesses::Guesser;
use normal::cubes;
use program::{Program, as_array_type, distinct};

/// How often the solver may be asked, for one property: before there are guesses, and with them.
const FIRST_QUESTIONS: usize = 400;
const QUESTIONS: usize = 5_000;
/// Loops and families seldom do without guesses, so they get them sooner.
const FIRST_QUESTIONS_ALONE: usize = 25;
/// The same for one fact that no property has asked for.
const QUESTIONS_FOR_A_FACT: usize = 150;

pub struct Invariants {
    search: Search,
    facts: Facts,
    /// The model's claims and the goal, which suggest what to look for.
    claims: Vec<Term>,
    guesses: Option<Vec<Term>>,
    budget: Budget,
}

impl Invariants {
    /// `lemmas` are what the model claims of every state. None is assumed. None if the sequent describes no system.
    pub fn of(sequent: &Sequent, lemmas: &[Term], budget: &Budget) -> Option<Invariants> {
        let program = Program::of(sequent)?;
        let lemmas: Vec<Term> = lemmas.iter().flat_map(|it| it.operands(&Op::And)).cloned().collect();
        let claims = [&lemmas[..], std::slice::from_ref(&sequent.goal)].concat();
        let facts = analyse(&program, &claims, &budget.part(0.25));
        let somewhere: Vec<Term> =
            facts.somewhere.iter().map(|(at, fact)| at_locations(&program, at, fact)).collect();
        let mut search = Search::new(program, budget);
        let offers = [
            (&lemmas, Source::Model),
            (&facts.everywhere, Source::Everywhere),
            (&facts.balances, Source::Everywhere),
            (&somewhere, Source::Somewhere),
        ];
        for (formulas, source) in offers {
            formulas.iter().for_each(|it| _ = search.offer(it, source));
        }
        Some(Invariants { search, facts, claims: lemmas, guesses: None, budget: budget.clone() })
    }

    fn is_seen_false(&mut self, claim: &Term) -> bool {
        let Search { program, samples, .. } = &mut self.search;
        cubes(program, &[], &claim.negated()).iter().any(|it| samples.witness(it).is_some())
    }

    /// A few formulas that are inductive together and imply `claim`, which may be one of them.
    pub fn implying(&mut self, claim: &Term) -> Option<Vec<Term>> {
        if self.is_seen_false(claim) {
            return None;
        }
        let root = self.search.offer(claim, Source::Model);
        let needed = self.strengthened(claim, &|_| root)?;
        let helpers: Vec<usize> = needed.iter().copied().filter(|it| *it != root).collect();
        let is_implied = !helpers.is_empty() && self.search.follows(claim, &helpers);
        Some(self.formulas(if is_implied { helpers } else { needed }))
    }

    /// The same, with each sum of locations that the analysis found written as an equation for each case.
    /// That is longer to read, but much less work for the solver.
    pub fn by_cases(&self, formulas: &[Term]) -> Vec<Term> {
        let program = &self.search.program;
        let cases = |formula: &Term| match self.facts.balances.contains(formula) {
            true => cubes(program, &[], &formula.negated()).iter().map(|it| it.denial(program)).collect(),
            false => vec![formula.clone()],
        };
        formulas.iter().flat_map(cases).collect()
    }

    /// An assertion for each period, and the invariants with which they make a proof by WAIT.
    pub fn for_periods(&mut self, precedence: &Precedence) -> Option<(Vec<Term>, Vec<Term>)> {
        let assertions = precedence.assertions(&self.search.program, &self.search.samples)?;
        Some((self.for_assertions(precedence, &assertions)?, assertions))
    }

    fn for_assertions(&mut self, precedence: &Precedence, assertions: &[Term]) -> Option<Vec<Term>> {
        let onward = |first: usize| Term::any(assertions[first..].iter().chain(precedence.end).cloned());
        let mut failures = cubes(&self.search.program, &[], &precedence.start.and(&onward(0).negated()));
        for (at, (assertion, period)) in assertions.iter().zip(&precedence.periods).enumerate() {
            failures.extend(cubes(&self.search.program, &[], &assertion.and(&period.negated())));
            failures.extend(self.escapes(assertion, &onward(at)));
        }
        self.excluding(&Term::all(assertions.iter().cloned()), failures)
    }

    /// Invariants by which every step from `before` leads to `after`.
    pub fn for_step(&mut self, before: &Term, after: &Term) -> Option<Vec<Term>> {
        let mut failures = self.escapes(before, after);
        failures.extend(cubes(&self.search.program, &[], &before.and(&after.negated())));
        self.excluding(after, failures)
    }

    /// The states in `before` from which a step that changes something leads out of `after`.
    fn escapes(&self, before: &Term, after: &Term) -> Vec<Cube> {
        let program = &self.search.program;
        let by = |command: &program::Command| {
            let step = command.guard.iter().cloned().chain([before.clone(), command.after(after).negated()]);
            cubes(program, &command.parameters, &Term::all(step))
        };
        program.commands.iter().filter(|it| it.assigns(after)).flat_map(by).collect()
    }

    fn excluding(&mut self, subject: &Term, failures: Vec<Cube>) -> Option<Vec<Term>> {
        if failures.iter().any(|it| self.search.samples.witness(it).is_some()) {
            return None;
        }
        let needed = self.strengthened(subject, &|search| search.demand(failures.clone()))?;
        Some(self.by_cases(&self.formulas(needed)))
    }

    /// All that is found with no property in view, and those of the model's claims that can be made inductive.
    /// They are inductive together.
    pub fn all(&mut self) -> Vec<Term> {
        if self.search.program.controls.iter().any(|it| it.is_family()) {
            self.guesses();
        }
        self.established().1
    }

    /// The candidates that stand, and inductive formulas from which they follow.
    fn established(&mut self) -> (Vec<Term>, Vec<Term>) {
        let (mut accepted, mut roots) = (Vec::new(), Vec::new());
        for formula in self.candidates() {
            let is_claimed = self.claims.contains(&formula);
            self.search.allow_questions(if is_claimed { FIRST_QUESTIONS } else { QUESTIONS_FOR_A_FACT });
            if !self.search.follows(&formula, &self.search.needed(&roots)) {
                roots.push(self.search.offer(&formula, Source::Guess));
                if !self.search.establish(&roots) {
                    roots.pop();
                    continue;
                }
            }
            accepted.push(formula);
        }
        self.search.allow_questions(QUESTIONS);
        self.with_shapes(roots)
            .map(|needed| (accepted, self.by_cases(&self.formulas(needed))))
            .unwrap_or_default()
    }

    fn candidates(&self) -> Vec<Term> {
        let guesses = self.guesses.iter().flatten().cloned();
        let (program, facts) = (&self.search.program, &self.facts);
        let somewhere = facts.somewhere.iter().map(|(at, fact)| at_locations(program, at, fact));
        let exclusions = facts.exclusions.iter().map(|it| it.denial(program));
        let general = facts.everywhere.iter().chain(&facts.balances).cloned();
        general.chain(somewhere).chain(exclusions).chain(self.claims.iter().cloned()).chain(guesses).collect()
    }

    fn guesses(&mut self) -> &[Term] {
        let Search { program, samples, .. } = &mut self.search;
        self.guesses.get_or_insert_with(|| {
            let mut guesser = Guesser { program, samples };
            let cubes = [guesser.quantified(), guesser.polynomial()].concat();
            cubes.iter().map(|it| it.denial(program)).collect()
        })
    }

    /// The lemma that `root` makes and those that it needs: first from the facts, and then from guesses too.
    fn strengthened(&mut self, subject: &Term, root: &dyn Fn(&mut Search) -> usize) -> Option<Vec<usize>> {
        let mut roots = vec![root(&mut self.search)];
        let is_concurrent = self.search.program.processes().count() > 1;
        self.search.allow_questions(if is_concurrent { FIRST_QUESTIONS } else { FIRST_QUESTIONS_ALONE });
        if !self.search.establish(&roots) && !self.budget.is_spent() {
            let mut guesses = self.guesses().to_vec();
            let mut guesser = Guesser { program: &self.search.program, samples: &mut self.search.samples };
            guesses.extend(guesser.weakened(subject));
            if !is_concurrent {
                guesses.extend(guesser.piecewise().iter().map(|it| it.denial(&self.search.program)));
            }
            if !guesses.is_empty() {
                self.search.restart();
                guesses.iter().for_each(|it| _ = self.search.offer(it, Source::Guess));
                roots = vec![root(&mut self.search)];
            }
        }
        self.search.allow_questions(QUESTIONS);
        if !self.search.establish(&roots) {
            return None;
        }
        self.search.prune(&roots);
        self.search.allow_questions(QUESTIONS);
        self.with_shapes(roots)
    }

    /// What the roots need, with `a ∈ D → ℤ` for each array whose elements would have no meaning without it.
    fn with_shapes(&mut self, mut roots: Vec<usize>) -> Option<Vec<usize>> {
        loop {
            if !self.search.establish(&roots) {
                return None;
            }
            let (needed, program) = (self.search.needed(&roots), &self.search.program);
            let formulas = || needed.iter().map(|it| self.search.formula(*it));
            let conditions: Vec<Term> = formulas().map(well_definedness).collect();
            let is_typed = |array: &Term| {
                formulas().chain(&program.facts).filter_map(as_array_type).any(|it| it.0 == array)
            };
            let is_read =
                |array: &Term| conditions.iter().any(|it| it.contains(&Term::unary(Op::Dom, array)));
            let shape = |array: &Term| {
                let elements = Term::universe(array.ty().as_relation()?.1);
                Some(array.is_in(&Term::binary(
                    Op::Arrow(Arrow::TotalFunction),
                    program.domain(array)?,
                    &elements,
                )))
            };
            let Some(shape) =
                program.variables.iter().filter(|it| is_read(it) && !is_typed(it)).find_map(shape)
            else {
                return Some(needed);
            };
            roots.push(self.search.offer(&shape, Source::Everywhere));
        }
    }

    /// In an order in which each has a meaning given those before it.
    fn formulas(&self, mut lemmas: Vec<usize>) -> Vec<Term> {
        let formula = |lemma: &usize| self.search.formula(*lemma);
        lemmas.retain(|it| *formula(it).op() != Op::True);
        lemmas.sort_by_cached_key(|it| {
            let is_partial = *well_definedness(formula(it)).op() != Op::True;
            (
                as_array_type(formula(it)).is_none(),
                is_partial,
                self.search.source(*it) == Source::Model && is_partial,
                self.search.source(*it),
                *it,
            )
        });
        distinct(lemmas.iter().map(formula).cloned())
    }
}

/// Whether one of the runs that are tried breaks the goal, which is `□p`.
pub fn is_seen_false(sequent: &Sequent, budget: &Budget) -> bool {
    let Some((program, claim)) = Program::of(sequent).zip(sequent.goal.under(Modality::Always)) else {
        return false;
    };
    let mut samples = samples::Samples::of(&program, budget);
    cubes(&program, &[], &claim.negated()).iter().any(|it| samples.witness(it).is_some())
}

fn at_locations(program: &Program, at: &Literal, fact: &Term) -> Term {
    match fact.op() {
        Op::False => at.formula(program).negated(),
        _ => at.formula(program).implies(fact),
    }
}
