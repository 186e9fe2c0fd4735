//! From a generalised Büchi automaton to a small one with accepting states, for people to read.
//!
//! Bisimilar states are merged, before and after degeneralising. That counts off the eventualities of each
//! SCC as they are fulfilled, and leaves out the states from which nothing is accepted.

use super::predecessors::Predecessors;
use super::{Automaton, Condition, Cycles, Edge, Graph, Literal, Node, Runs, TooLarge, UNKNOWN};
use std::collections::BTreeMap;

const MOST_STATES: usize = 1_000;
/// In all the labels together.
const MOST_PRODUCTS: usize = 20_000;

/// It starts in state 0, and accepts the runs that visit accepting states again and again.
#[derive(Debug)]
pub struct Plain {
    pub states: Vec<PlainState>,
}

#[derive(Debug)]
pub struct PlainState {
    pub is_accepting: bool,
    /// One for each state that may follow.
    pub moves: Vec<(Condition, usize)>,
}

/// A state of an automaton of either kind.
#[derive(Clone, Default, PartialEq, Eq, PartialOrd, Ord)]
struct State {
    is_accepting: bool,
    /// By their targets, and the eventualities that they put off.
    moves: BTreeMap<(usize, u64), Condition>,
}

/// What degeneralising may do either way. Which gives fewer states depends on the formula.
#[derive(Clone, Copy)]
struct Choices {
    enters_accepting: bool,
    accepts_off_cycles: bool,
}

struct Components {
    /// For each state, its SCC if that has an accepted cycle, or else [`UNKNOWN`].
    accepting: Vec<u32>,
    is_on_cycle: Vec<bool>,
    is_useful: Vec<bool>,
    /// For each accepting SCC, a bit for each eventuality that a move within it puts off.
    eventualities: Vec<u64>,
}

impl Plain {
    pub fn of(automaton: &Automaton) -> Result<Plain, TooLarge> {
        let mut general = vec![State::default(); automaton.moves.len()];
        for (state, moves) in general.iter_mut().zip(&automaton.moves) {
            for step in moves {
                state.allow((step.to, step.postponed), std::slice::from_ref(&step.literals));
            }
        }
        let general = merged(&general)?;
        let components = Components::of(&general);
        let attempts = [(false, false), (true, false), (false, true), (true, true)].into_iter().filter_map(
            |(enters_accepting, accepts_off_cycles)| {
                let choices = Choices { enters_accepting, accepts_off_cycles };
                degeneralised(&general, &components, choices).and_then(|it| merged(&it)).ok()
            },
        );
        let size =
            |states: &Vec<State>| (states.len(), states.iter().map(|it| it.moves.len()).sum::<usize>());
        let plain = |state: State| PlainState {
            is_accepting: state.is_accepting,
            moves: state.moves.into_iter().map(|((to, _), condition)| (condition, to)).collect(),
        };
        Ok(Plain { states: attempts.min_by_key(size).ok_or(TooLarge)?.into_iter().map(plain).collect() })
    }
}

impl State {
    fn allow(&mut self, target: (usize, u64), products: &[Vec<Literal>]) {
        self.moves.entry(target).or_default().products.extend_from_slice(products);
    }

    fn renumbered(&self, numbers: &[usize]) -> State {
        let mut state = State { is_accepting: self.is_accepting, moves: BTreeMap::new() };
        for ((to, postponed), condition) in &self.moves {
            state.allow((numbers[*to], *postponed), &condition.products);
        }
        state.moves.values_mut().for_each(Condition::simplify);
        state
    }
}

/// By partition refinement. The classes are numbered in the order of their first members.
fn merged(states: &[State]) -> Result<Vec<State>, TooLarge> {
    let products: usize = states.iter().flat_map(|it| it.moves.values()).map(|it| it.products.len()).sum();
    if states.len() > MOST_STATES || products > MOST_PRODUCTS {
        return Err(TooLarge);
    }
    let mut classes = vec![0; states.len()];
    loop {
        let (mut numbers, mut quotient, mut finer) = (BTreeMap::new(), Vec::new(), Vec::new());
        for (state, class) in states.iter().zip(&classes) {
            finer.push(*numbers.entry((*class, state.renumbered(&classes))).or_insert_with_key(
                |(_, state)| {
                    quotient.push(state.clone());
                    quotient.len() - 1
                },
            ));
        }
        if finer == classes {
            return Ok(quotient);
        }
        classes = finer;
    }
}

impl Components {
    fn of(states: &[State]) -> Components {
        let (mut graph, mut postponed) = (Graph::new(states.len(), 1), Vec::new());
        for state in states {
            let edges = state.moves.keys().map(|(to, _)| Edge { transition: 0, to: *to as Node });
            graph.expand(&edges.collect::<Vec<_>>());
            postponed.extend(state.moves.keys().map(|(_, postponed)| postponed));
        }
        let cycles = Cycles::new(Runs { graph: &graph, fairness: &[] }, &|_| true);
        let members = |components: &[u32]| components.iter().map(|it| *it != UNKNOWN).collect();
        let is_on_cycle = members(&cycles.fair_components());
        let accepting = Cycles { postponed: &postponed, ..cycles }.fair_components();
        let is_useful = Predecessors::new(&graph).leading_to(members(&accepting), |_| true);
        let mut eventualities = vec![0; states.len()];
        for (state, component) in states.iter().zip(&accepting).filter(|(_, it)| **it != UNKNOWN) {
            for (_, postponed) in state.moves.keys().filter(|(to, _)| accepting[*to] == *component) {
                eventualities[*component as usize] |= postponed;
            }
        }
        Components { accepting, is_on_cycle, is_useful, eventualities }
    }

    /// Those of the state's SCC.
    fn owed(&self, state: usize) -> u64 {
        self.eventualities.get(self.accepting[state] as usize).copied().unwrap_or(0)
    }
}

/// A new state is an old one with the eventualities that are still awaited, lowest first. It accepts
/// when there are none.
fn degeneralised(
    general: &[State],
    components: &Components,
    choices: Choices,
) -> Result<Vec<State>, TooLarge> {
    let entry = |state: usize| (state, if choices.enters_accepting { 0 } else { components.owed(state) });
    let (mut pairs, mut numbers) = (vec![entry(0)], BTreeMap::from([(entry(0), 0)]));
    let mut states = Vec::new();
    while let Some((from, awaited)) = pairs.get(states.len()).copied() {
        if pairs.len() > MOST_STATES {
            return Err(TooLarge);
        }
        let component = components.accepting[from];
        let is_accepting = match component {
            UNKNOWN => choices.accepts_off_cycles && !components.is_on_cycle[from],
            _ => awaited == 0,
        };
        let mut state = State { is_accepting, moves: BTreeMap::new() };
        for (&(to, postponed), condition) in &general[from].moves {
            if !components.is_useful[to] {
                continue;
            }
            let mut left = if awaited == 0 { components.owed(from) } else { awaited };
            while left != 0 && postponed >> left.trailing_zeros() & 1 == 0 {
                left &= left - 1;
            }
            let pair = if components.accepting[to] == component { (to, left) } else { entry(to) };
            let number = *numbers.entry(pair).or_insert_with(|| {
                pairs.push(pair);
                pairs.len() - 1
            });
            state.allow((number, 0), &condition.products);
        }
        states.push(state);
    }
    Ok(states)
}
