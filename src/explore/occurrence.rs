//! Which transitions are ever taken.

use super::limits::Clock;
use super::program::Program;
use super::search::Search;
use super::{Limits, Setup};
use std::sync::Arc;

/// For each transition, whether some run takes it; none where the limits leave that open.
pub fn occurrences(setup: &Arc<Setup>, limits: Limits) -> Vec<Option<bool>> {
    let mut search = Search::new(Program::new(setup, limits.choices), Clock::start(limits, &Arc::default()));
    search.advance(usize::MAX);
    let mut is_taken = vec![search.is_complete().then_some(false); setup.system.transitions.len()];
    for edge in (0..search.graph.expanded()).flat_map(|node| search.graph.edges(node as u32)) {
        is_taken.get_mut(edge.transition as usize).into_iter().for_each(|it| *it = Some(true));
    }
    is_taken
}
