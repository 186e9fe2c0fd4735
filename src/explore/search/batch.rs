//! A stretch of the queue, copied out of the store so that any thread can expand it.

use crate::explore::limits::Clock;
use crate::explore::reason::Fault;
use crate::explore::space::{StateSpace, Stepper};
use crate::explore::store::hash;
use std::ops::ControlFlow;

/// A state with more steps is expanded singly, where the limits are watched meanwhile.
const MOST_STEPS: usize = 1024;

pub struct Batch<Word> {
    /// The number of its first state.
    pub first: usize,
    pub task: Task,
    /// The states to expand, one after another, and where each ends.
    pub sources: Vec<Word>,
    pub source_ends: Vec<usize>,
    /// One for each source, unless the search had to stop.
    pub expansions: Vec<Expansion>,
    pub steps: Vec<Successor>,
    /// The states that the steps lead to, one after another.
    pub targets: Vec<Word>,
    /// Each with the place of its source.
    pub faults: Vec<(usize, Fault)>,
    pub is_portable: bool,
}

/// What is asked, as the search stood when the batch was filled.
#[derive(Default)]
pub struct Task {
    pub transitions: usize,
    pub is_reducing: bool,
    /// Those that have not failed.
    pub invariants: Vec<usize>,
    /// The invariants have been evaluated in the states numbered below this.
    pub inspected: usize,
    /// Whether not all can hold any more.
    pub is_spoiled: bool,
}

#[derive(Clone, Copy)]
pub struct Expansion {
    pub extent: Extent,
    /// Where its steps end.
    pub end: usize,
    /// Whether each invariant was true, with no fault.
    pub is_sound: bool,
}

/// Which of a state's steps are in the batch.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Extent {
    All,
    /// An ample set, if the cycle proviso allows it.
    Ample,
    /// None: it is a deadlock, has a gap, or has too many.
    Deferred,
}

#[derive(Clone, Copy)]
pub struct Successor {
    pub hash: u64,
    /// Where its target ends.
    pub end: usize,
    pub transition: u32,
}

impl<Word: Copy + std::hash::Hash> Batch<Word> {
    pub fn new() -> Self {
        let (task, sources, source_ends, expansions, steps, targets, faults) = Default::default();
        Batch { first: 0, task, sources, source_ends, expansions, steps, targets, faults, is_portable: true }
    }

    pub fn expand<S: StateSpace<Word = Word>>(&mut self, stepper: &mut impl Stepper<S>, clock: &Clock) {
        self.expansions.clear();
        self.steps.clear();
        self.targets.clear();
        self.faults.clear();
        let (sources, mut start) = (std::mem::take(&mut self.sources), 0);
        for place in 0..self.source_ends.len() {
            let (state, calls) = (&sources[start..self.source_ends[place]], stepper.slow_calls());
            start += state.len();
            let is_sound = self.first + place < self.task.inspected
                || (self.task.invariants.iter().all(|index| stepper.invariant(*index, state) == Ok(true))
                    && stepper.faults().is_empty());
            stepper.faults().clear();
            let extent = self.add_steps(stepper, state);
            self.expansions.push(Expansion { extent, end: self.steps.len(), is_sound });
            if !stepper.faults().is_empty() {
                self.faults.extend(stepper.faults().drain(..).map(|fault| (place, fault)));
            }
            if calls != stepper.slow_calls() && clock.has_run_out(self.task.is_spoiled) {
                break;
            }
        }
        (self.sources, self.is_portable) = (sources, stepper.is_portable());
    }

    #[inline]
    fn add_steps<S: StateSpace<Word = Word>>(
        &mut self,
        stepper: &mut impl Stepper<S>,
        state: &[Word],
    ) -> Extent {
        let before = (self.steps.len(), self.targets.len());
        let most = before.0 + MOST_STEPS;
        let (mut process, mut extent) = (0, Extent::Ample);
        while self.task.is_reducing
            && self.steps.len() == before.0
            && let Some(candidate) = stepper
                .expand_independent(process, state, &mut |transition, next| self.add(transition, next, most))
        {
            process = candidate + 1;
        }
        if self.steps.len() == before.0 {
            let transitions = self.task.transitions;
            let gap =
                stepper.expand(transitions, state, &mut |transition, next| self.add(transition, next, most));
            let is_stuck = self.steps.len() == before.0 && !stepper.has_terminated(state);
            extent = if gap.is_some() || is_stuck { Extent::Deferred } else { Extent::All };
        }
        if extent == Extent::Deferred || self.steps.len() >= most {
            self.steps.truncate(before.0);
            self.targets.truncate(before.1);
            return Extent::Deferred;
        }
        extent
    }

    #[inline]
    fn add(&mut self, transition: usize, next: &[Word], most: usize) -> ControlFlow<()> {
        self.targets.extend_from_slice(next);
        self.steps.push(Successor {
            hash: hash(next),
            end: self.targets.len(),
            transition: transition as u32,
        });
        if self.steps.len() < most { ControlFlow::Continue(()) } else { ControlFlow::Break(()) }
    }
}
