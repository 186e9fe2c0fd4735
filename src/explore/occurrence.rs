//! Which transitions are ever taken, and which states are met. Both searches count their work, so
//! their answers do not depend on the machine.

use super::limits::{Clock, Limits};
use super::search::Search;
use super::space::{Cause, StateSpace, Stepper};
use std::sync::Arc;

/// A search ends when it has asked the evaluator this often.
pub const MAX_SLOW_CALLS: u64 = 20_000;

fn start<S: StateSpace>(space: &Arc<S>, states: usize) -> Search<S> {
    let limits = Limits { states: Some(states), megabytes: 64, ..Limits::default() };
    Search::new(space, limits.choices, Clock::start(limits, &Arc::default()))
}

/// Expands one more state, if there is one and the work allows.
fn expand_next<S: StateSpace>(search: &mut Search<S>) -> Option<u32> {
    let node = search.graph.expanded();
    if search.stepper.slow_calls() < MAX_SLOW_CALLS {
        search.advance(node + 1);
    }
    (search.graph.expanded() > node).then_some(node as u32)
}

/// What was met on the way to seeing every transition taken.
pub struct Survey {
    /// For each transition, whether some run takes it; none where the states seen leave that open.
    pub taken: Vec<Option<bool>>,
    /// Whether an invariant was false, or a formula had no meaning.
    pub is_broken: bool,
    pub is_deadlocked: bool,
}

pub fn occurrences<S: StateSpace>(space: &Arc<S>, states: usize) -> Vec<Option<bool>> {
    survey(space, states).taken
}

pub fn survey<S: StateSpace>(space: &Arc<S>, states: usize) -> Survey {
    let (mut search, mut is_taken) = (start(space, states), vec![false; space.fairness().len()]);
    while is_taken.contains(&false)
        && let Some(node) = expand_next(&mut search)
    {
        for edge in search.graph.edges(node) {
            is_taken.get_mut(search.labels.transition(edge.transition)).into_iter().for_each(|it| *it = true);
        }
    }
    Survey {
        taken: is_taken.into_iter().map(|it| (it || search.is_complete()).then_some(it)).collect(),
        is_broken: search.violations.iter().any(Option::is_some) || !search.faults.is_empty(),
        is_deadlocked: search.deadlock.is_some(),
    }
}

/// The values of the nearest state that breaks the first invariant, if it keeps all the others.
pub fn state_breaking_first<S: StateSpace>(space: &Arc<S>, states: usize) -> Option<Vec<(String, String)>> {
    let mut search = start(space, states);
    while search.violations.first()?.is_none() {
        expand_next(&mut search)?;
    }
    let state = search.store.state((*search.violations.first()?)?);
    let keeps_others =
        (1..search.violations.len()).all(|index| search.stepper.invariant(index, state) == Ok(true));
    keeps_others.then(|| search.stepper.unpack(Cause::Idle, &[], state).values(&**space))
}
