//! States that runs reach, for a few small values of the constants. A guess that one of them breaks is wrong.

use super::cube::{Cube, Literal};
use super::program::{Command, Program, distinct};
use crate::budget::Budget;
use crate::finder::{Problem, Sizes, Taste, Typical};
use crate::logic::eval::{ElementNames, Evaluator, Limits, Valuation, Value};
use crate::logic::{Op, Symbol, Term, Type};
use dashu_int::ops::{BitTest, UnsignedAbs};
use fastrand::Rng;
use rustc_hash::FxHashMap;
use std::ops::ControlFlow;

/// For all instances together. Half is spent breadth first, and the rest on long random runs.
const STATES: usize = 3_000;
const RUN_LENGTH: usize = 200;
const LIMITS: Limits = Limits { steps: 20_000, members: 256, samples: 4 };
/// The most values that are tried for the parameters of a step, and for an index.
const CHOICES: usize = 12;
const LONGEST_NUMBER_BITS: usize = 128;
/// The values tried for the integer constants. With arrays, which make many states, only the first few.
const NUMBERS: [i32; 10] = [2, 3, 4, 1, 0, 5, 7, 6, 9, 12];
const INSTANCES_WITH_ARRAYS: usize = 5;

/// One bit for each state.
type Table = Vec<u64>;

pub struct Samples {
    states: Vec<Valuation>,
    /// By the number of the instance and the values of the variables.
    numbers: FxHashMap<(usize, Vec<Value>), usize>,
    instance_of: Vec<usize>,
    instances: Vec<Valuation>,
    /// The states that each was seen to lead to.
    pub successors: Vec<Vec<usize>>,
    /// For a literal and the values of its indices: where it holds, among the first so many states.
    tables: FxHashMap<(Literal, Vec<Value>), (Table, usize)>,
    ranges: FxHashMap<Term, Vec<Value>>,
}

impl Samples {
    pub fn of(program: &Program, budget: &Budget) -> Samples {
        let (states, numbers, instance_of, successors, tables, ranges) = Default::default();
        let instances = instances(program, budget);
        let mut samples = Samples { states, numbers, instance_of, instances, successors, tables, ranges };
        let count = samples.instances.len();
        for instance in 0..count {
            let share = STATES.saturating_sub(samples.len()) / (count - instance);
            samples.explore(program, instance, share, budget);
        }
        samples
    }

    pub fn len(&self) -> usize {
        self.states.len()
    }

    pub fn value(&self, state: usize, term: &Term) -> Option<Value> {
        Evaluator::new(self.states.get(state)?, LIMITS).value(term).ok()
    }

    pub fn truth(&self, state: usize, formula: &Term) -> Option<bool> {
        Evaluator::new(self.states.get(state)?, LIMITS).truth(formula).ok()
    }

    fn explore(&mut self, program: &Program, instance: usize, share: usize, budget: &Budget) {
        let first = self.len();
        for state in outcomes(&program.start, &self.instances[instance]) {
            self.insert(program, instance, state);
        }
        let mut next = first;
        while next < self.len() && self.len() - first < share / 2 && !budget.is_spent() {
            self.expand(program, next);
            next += 1;
        }
        let mut rng = Rng::with_seed(instance as u64);
        for _ in 0..share / 8 {
            let Some(mut state) = rng.choice(next..self.len()) else { return };
            for _ in 0..RUN_LENGTH {
                if self.len() - first >= share || budget.is_spent() {
                    return;
                }
                self.expand(program, state);
                let Some(successor) = rng.choice(&self.successors[state]) else { break };
                state = *successor;
            }
        }
    }

    /// Adds the states that follow this one.
    pub fn expand(&mut self, program: &Program, state: usize) {
        if !self.successors[state].is_empty() {
            return;
        }
        let next: Vec<_> = program.commands.iter().flat_map(|it| outcomes(it, &self.states[state])).collect();
        let instance = self.instance_of[state];
        self.successors[state] =
            next.into_iter().filter_map(|it| self.insert(program, instance, it)).collect();
    }

    fn insert(&mut self, program: &Program, instance: usize, state: Valuation) -> Option<usize> {
        let values: Vec<Value> =
            program.variables.iter().map(|it| state.get(it.as_var()?).cloned()).collect::<Option<_>>()?;
        if values.iter().filter_map(Value::as_int).any(|it| it.unsigned_abs().bit_len() > LONGEST_NUMBER_BITS)
        {
            return None;
        }
        let number = *self.numbers.entry((instance, values)).or_insert(self.states.len());
        if number == self.states.len() {
            self.states.push(state);
            self.instance_of.push(instance);
            self.successors.push(Vec::new());
        }
        Some(number)
    }

    /// A state that is in the cube.
    pub fn witness(&mut self, cube: &Cube) -> Option<usize> {
        let ranges: Vec<Vec<Value>> = cube.indices.iter().map(|index| self.range(cube, index)).collect();
        let mut everywhere = vec![u64::MAX; self.len() / 64];
        everywhere.push((1 << (self.len() % 64)) - 1);
        // Each literal is tested as soon as its last index has a value.
        let depth = |literal: &Literal| {
            cube.indices.iter().rposition(|it| literal.term().contains(it)).map_or(0, |it| it + 1)
        };
        let literals: Vec<_> = cube.literals.iter().map(|it| (depth(it), it)).collect();
        self.search(&literals, &cube.indices, &ranges, &mut Vec::new(), everywhere)
    }

    fn search(
        &mut self,
        literals: &[(usize, &Literal)],
        indices: &[Term],
        ranges: &[Vec<Value>],
        chosen: &mut Vec<Value>,
        mut left: Table,
    ) -> Option<usize> {
        for (_, literal) in literals.iter().filter(|(depth, _)| *depth == chosen.len()) {
            let own = indices.iter().zip(&*chosen).filter(|(index, _)| literal.term().contains(index));
            let own: Vec<_> =
                own.filter_map(|(index, value)| Some((index.as_var()?, value.clone()))).collect();
            left.iter_mut().zip(self.table(literal, &own)).for_each(|(left, holds)| *left &= holds);
        }
        let word = left.iter().position(|it| *it != 0)?;
        let Some(range) = ranges.get(chosen.len()) else {
            return Some(64 * word + left[word].trailing_zeros() as usize);
        };
        range.iter().find_map(|value| {
            chosen.push(value.clone());
            let found = self.search(literals, indices, ranges, chosen, left.clone());
            chosen.pop();
            found
        })
    }

    fn table(&mut self, literal: &Literal, indices: &[(Symbol, Value)]) -> Table {
        if let Literal::At(place, locations) = literal
            && locations.count_ones() > 1
        {
            let each = super::program::members(*locations)
                .map(|it| self.table(&Literal::At(place.clone(), 1 << it), indices));
            return each.reduce(|a, b| a.iter().zip(b).map(|(a, b)| a | b).collect()).unwrap_or_default();
        }
        let key = (literal.clone(), indices.iter().map(|(_, value)| value.clone()).collect());
        let (table, done) = self.tables.entry(key).or_default();
        table.resize(self.states.len() / 64 + 1, 0);
        if *done < self.states.len() {
            let formula = match literal {
                Literal::At(place, location) => place.equals(&Term::num(location.trailing_zeros())),
                Literal::Holds(formula) => formula.clone(),
            };
            for (number, state) in self.states.iter_mut().enumerate().skip(*done) {
                indices.iter().for_each(|(name, value)| _ = state.set(*name, value.clone()));
                table[number / 64] |=
                    u64::from(Evaluator::new(state, LIMITS).truth(&formula) == Ok(true)) << (number % 64);
            }
            *done = self.states.len();
        }
        table.clone()
    }

    /// The values worth trying for an index: those that its range has in any instance.
    fn range(&mut self, cube: &Cube, index: &Term) -> Vec<Value> {
        let stated = cube.literals.iter().filter_map(|it| match it.term().view() {
            (Op::In, [member, set]) if member == index => Some(set.clone()),
            _ => None,
        });
        let small = Term::binary(Op::Interval, &Term::num(-1), &Term::num(CHOICES - 2));
        let any = if index.ty() == Type::INT { small } else { Term::universe(index.ty()) };
        for set in stated.chain([any]) {
            let values = self.ranges.entry(set).or_insert_with_key(|set| {
                let within = |instance| {
                    let mut evaluator = Evaluator::new(instance, LIMITS);
                    evaluator.value(set).map(|it| evaluator.samples(&it, CHOICES)).unwrap_or_default()
                };
                distinct(self.instances.iter().flat_map(within)).into_iter().take(CHOICES).collect()
            });
            if !values.is_empty() {
                return values.clone();
            }
        }
        Vec::new()
    }
}

/// The states to which a command can lead from this one.
fn outcomes(command: &Command, state: &Valuation) -> Vec<Valuation> {
    let mut evaluator = Evaluator::new(state, LIMITS);
    let mut choices: Vec<Vec<Value>> = Vec::new();
    if command.parameters.is_empty() {
        choices.extend(command.guard.iter().all(|it| evaluator.truth(it) == Ok(true)).then(Vec::new));
    } else {
        evaluator.for_instances(&command.enabled, |evaluator, guard| {
            if evaluator.truth(guard) == Ok(true) {
                let bound =
                    command.parameters.iter().rev().zip(0..).map(|(it, depth)| Op::Bound(depth, it.ty()));
                choices.extend(
                    bound.map(|it| evaluator.value(&Term::constant(it)).ok()).collect::<Option<Vec<_>>>(),
                );
            }
            if choices.len() < CHOICES { ControlFlow::Continue(()) } else { ControlFlow::Break(()) }
        });
    }
    let outcome = |values: Vec<Value>| {
        let mut next = state.clone();
        for (parameter, value) in command.parameters.iter().rev().zip(values) {
            next.set(parameter.as_var()?, value);
        }
        let mut evaluator = Evaluator::new(&next, LIMITS);
        let values =
            command.updates.iter().map(|(it, value)| Some((it.as_var()?, evaluator.value(value).ok()?)));
        for (name, value) in values.collect::<Option<Vec<_>>>()? {
            next.set(name, value);
        }
        Some(next)
    };
    choices.into_iter().filter_map(outcome).collect()
}

/// Values for the constants and carrier sets.
fn instances(program: &Program, budget: &Budget) -> Vec<Valuation> {
    let is_rigid = |it: &&Term| {
        program.is_constant(it) && !program.start.parameters.iter().any(|free| it.contains(free))
    };
    let axioms: Vec<Term> =
        program.facts.iter().chain(&program.start.guard).filter(is_rigid).cloned().collect();
    let mut carriers = Vec::new();
    let parameters = program.commands.iter().flat_map(|it| &it.parameters);
    let names = || program.constants.iter().chain(&program.variables);
    names().chain(parameters).for_each(|it| it.ty().for_each_given(&mut |name| carriers.push(name)));
    let carriers = distinct(carriers);
    let elements = ElementNames::new(&carriers, names().filter_map(Term::as_var));
    let has_arrays = names().any(|it| it.ty().element().is_some());
    let wanted = if has_arrays { INSTANCES_WITH_ARRAYS } else { 2 * NUMBERS.len() };
    let (mut found, mut rng) = (Vec::new(), Rng::with_seed(0));
    for attempt in (0..wanted).take_while(|_| !budget.is_spent()) {
        let (mut numbers, mut formulas) = (Valuation::default(), Vec::new());
        let pool = &NUMBERS[..wanted.min(NUMBERS.len())];
        for constant in program.constants.iter().filter(|it| it.ty() == Type::INT) {
            let first = if formulas.is_empty() { attempt } else { rng.usize(..pool.len()) };
            let Some(name) = constant.as_var() else { continue };
            let fits = |number: &&i32| {
                numbers.set(name, Value::number(**number));
                axioms.iter().all(|it| Evaluator::new(&numbers, LIMITS).truth(it) != Ok(false))
            };
            match pool.iter().cycle().skip(first).take(pool.len()).find(fits) {
                Some(number) => formulas.push(constant.equals(&Term::num(*number))),
                None => numbers.unset(name),
            }
        }
        let solve = |settings: &[Term]| {
            let taste = if attempt == 0 { Taste::Usual } else { Taste::Varied(attempt as u32) };
            let typical =
                Typical { elements: &elements, sizes: Sizes::new(), settings: settings.len(), taste };
            let problem = Problem::new(&program.constants, &carriers, &[settings, &axioms].concat());
            problem.find(typical).ok().map(|it| it.valuation)
        };
        let is_settled = formulas.len() == program.constants.len() && carriers.is_empty();
        found.extend(if is_settled { Some(numbers) } else { solve(&formulas).or_else(|| solve(&[])) });
    }
    distinct(found)
}
