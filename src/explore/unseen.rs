//! The transitions that a search never took. A property that holds was not tested against them.

use super::graph::Node;
use super::judge::Subject;
use super::report::Unseen;
use super::search::Search;
use super::space::{Cause, Kind, Observed, StateSpace, Stepper};

/// In so many states is a guard tried, where the search did not see them all anyway.
const STATES_IF_INCOMPLETE: usize = 1_000;

pub fn unseen<S: StateSpace>(search: &mut Search<S>) -> Vec<Unseen> {
    let (is_taken, expanded) = (&search.is_taken, search.graph.expanded());
    if !is_taken.contains(&false) || expanded == 0 || !search.space.expects_every_transition() {
        return Vec::new();
    }
    let tried = if search.is_complete() { expanded } else { expanded.min(STATES_IF_INCOMPLETE) };
    let states: Vec<&[S::Word]> = (0..tried as Node).map(|node| search.store.state(node)).collect();
    let describe = |transition| Unseen {
        transition,
        name: search.space.name(Cause::Transition(transition)).into(),
        guard: search.stepper.obstacle(Cause::Transition(transition), &states),
    };
    (0..is_taken.len()).filter(|it| !is_taken[*it]).map(describe).collect()
}

/// The names of those that could have broken the property, had they occurred.
pub fn bearing_on<S: StateSpace>(subject: &Subject<S::Formula>, space: &S, unseen: &[Unseen]) -> Vec<String> {
    let bears = |it: &&Unseen| match subject {
        Subject::Asked(question) => space.changes(it.transition, Observed::Formula(&question.formula)),
        Subject::Own(property) => match &property.kind {
            Kind::Invariant(index) => space.changes(it.transition, Observed::Invariant(*index)),
            Kind::Livelock(is_marked) => is_marked.get(it.transition) == Some(&true),
            Kind::Deadlock | Kind::Forbidden(_) | Kind::Assertions | Kind::Skipped(_) => false,
        },
    };
    unseen.iter().filter(bears).map(|it| it.name.clone()).collect()
}
