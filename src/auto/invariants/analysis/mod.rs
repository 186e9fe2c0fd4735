//! Abstract interpretation (Cousot and Cousot, "Abstract Interpretation: a Unified Lattice Model for Static
//! Analysis of Programs by Construction or Approximation of Fixpoints", 1977).
//!
//! There is one abstract state for each combination of locations that is reached. Where those are too many,
//! each process is followed on its own, with the steps of the others as interference.

mod balances;
mod facts;
mod quantities;
pub(super) mod range;
pub(super) mod span;
mod state;

pub use facts::Facts;

use super::program::{Program, distinct};
use crate::budget::Budget;
use crate::logic::Term;
use quantities::{Edge, Form, Quantities};
use state::State;
use std::collections::{BTreeMap, VecDeque};

const MAX_COMBINATIONS: usize = 400;
/// So many times a state grows by joins, and so many more by widening up to the program's own numbers.
/// After that only the sign is kept.
const JOINS: usize = 3;
const CAUTIOUS_WIDENINGS: usize = 8;
const SIGNS: [i128; 3] = [-1, 0, 1];

/// By the location of each process. One that is not followed counts as being at 0.
type States = BTreeMap<Vec<usize>, State>;

struct Interpreter<'a> {
    quantities: &'a Quantities,
    /// That each template is the sum of its parts.
    definitions: Vec<Form>,
    first: Vec<(Vec<usize>, State)>,
    edges: Vec<Edge>,
    thresholds: Vec<i128>,
    budget: &'a Budget,
}

/// `claims` suggest what to look at, and are not assumed. Nothing is found if the budget runs out.
pub fn analyse(program: &Program, claims: &[Term], budget: &Budget) -> Facts {
    let quantities = Quantities::of(program, claims);
    let interpreter = Interpreter::new(program, &quantities, claims, budget);
    let count = program.processes().count();
    let together = interpreter.fixpoint(&vec![true; count]);
    let apart = || {
        (0..count).map(|own| interpreter.fixpoint(&Vec::from_iter((0..count).map(|it| it == own)))).collect()
    };
    let is_together = together.is_some();
    let Some(states) = together.map(|it| vec![it]).or_else(apart) else { return Facts::default() };
    let mut facts = Facts::of(program, &quantities, &states, is_together);
    facts.balances = balances::balances(program, &quantities, &interpreter.first, &interpreter.edges);
    facts
}

impl<'a> Interpreter<'a> {
    fn new(
        program: &Program,
        quantities: &'a Quantities,
        claims: &[Term],
        budget: &'a Budget,
    ) -> Interpreter<'a> {
        let definitions = (quantities.unknowns.len()..quantities.count()).filter_map(|template| {
            let mut form = quantities.form(&quantities.sum(template))?;
            form.parts.push((template, -1));
            Some(form)
        });
        let definitions: Vec<Form> = definitions.collect();
        // What the first state asks of a free variable is said of the variable itself.
        let mut start = program.start.clone();
        let free: Vec<_> = start
            .updates
            .extract_if(.., |(_, value)| start.parameters.contains(value))
            .map(|(a, b)| (b, a))
            .collect();
        start.guard = start.guard.iter().map(|it| it.substituted(&free)).collect();
        let axioms: Vec<Term> = program.facts.iter().filter(|it| program.is_constant(it)).cloned().collect();
        let first = quantities.edges(program, &start, &axioms).into_iter().filter_map(|edge| {
            let state = State::any(quantities).after(&edge, quantities, &definitions)?;
            Some((edge.to.iter().map(|it| it.unwrap_or(0)).collect(), state))
        });
        let edges = program.commands.iter().flat_map(|it| quantities.edges(program, it, &[])).collect();
        let written = program
            .commands
            .iter()
            .chain([&program.start])
            .flat_map(|it| it.guard.iter().chain(it.updates.iter().map(|(_, it)| it)));
        let numerals = written
            .chain(claims)
            .flat_map(Term::subterms)
            .filter(|it| it.notation() == crate::logic::Notation::Plain);
        let numerals = numerals.filter_map(|it| i32::try_from(it.as_num()?).ok()).map(i128::from);
        let mut thresholds = distinct(numerals.chain([0]).flat_map(|it| [it - 1, it, it + 1]));
        thresholds.sort_unstable();
        Interpreter { quantities, first: first.collect(), definitions, edges, thresholds, budget }
    }

    fn fixpoint(&self, is_followed: &[bool]) -> Option<States> {
        let (mut states, mut growth, mut pending) =
            (States::new(), BTreeMap::<Vec<usize>, usize>::new(), VecDeque::new());
        let mut arriving = self.first.clone();
        loop {
            for (mut places, state) in arriving {
                places.iter_mut().zip(is_followed).filter(|(_, it)| !**it).for_each(|(place, _)| *place = 0);
                let times = growth.entry(places.clone()).or_default();
                let thresholds =
                    if *times <= JOINS + CAUTIOUS_WIDENINGS { &self.thresholds[..] } else { &SIGNS };
                let has_grown = match states.get_mut(&places) {
                    Some(known) => known.absorb(&state, (*times > JOINS).then_some(thresholds)),
                    None => states.insert(places.clone(), state).is_none(),
                };
                *times += usize::from(has_grown);
                if has_grown && !pending.contains(&places) {
                    pending.push_back(places);
                }
            }
            if states.len() > MAX_COMBINATIONS || self.budget.is_spent() {
                return None;
            }
            let Some(places) = pending.pop_front() else { return Some(states) };
            let state = states.get(&places)?;
            let leaves = |edge: &&Edge| {
                edge.from
                    .iter()
                    .zip(&places)
                    .zip(is_followed)
                    .all(|((from, at), it)| !it || from >> at & 1 == 1)
            };
            let successor = |edge: &Edge| {
                let next = edge.to.iter().zip(&places).map(|(to, at)| to.unwrap_or(*at));
                Some((next.collect(), state.after(edge, self.quantities, &self.definitions)?))
            };
            arriving = self.edges.iter().filter(leaves).filter_map(successor).collect();
        }
    }
}
