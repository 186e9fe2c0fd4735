//! Breadth-first search of the reachable states, which checks each as it is met. So the first state
//! that breaks an invariant is one of the nearest.

use super::graph::{Edge, Graph, IDLE, Node, Path, UNKNOWN};
use super::labels::Labels;
use super::limits::{Clock, Cut};
use super::reason::{Fault, Reason};
use super::report::Finding;
use super::space::{Cause, StateSpace, Stepper};
use super::store::Store;
use super::trace::Trace;
use crate::logic::eval::Unknown;
use std::ops::ControlFlow;
use std::sync::Arc;

/// The clock is read after this many states, or outcomes of one transition.
const BATCH: usize = 64;

pub struct Search<S: StateSpace> {
    pub space: Arc<S>,
    pub stepper: S::Stepper,
    pub store: Store<S::Word>,
    pub graph: Graph,
    pub labels: Labels<S>,
    pub clock: Clock,
    /// Why some states were left out.
    pub cut: Option<Cut>,
    /// Set from outside too, when a temporal property fails.
    pub has_failure: bool,
    /// For each invariant, the first state in which it is false.
    pub violations: Vec<Option<Node>>,
    /// For each invariant, why it could not be evaluated in some state.
    pub doubts: Vec<Option<Unknown>>,
    pub deadlock: Option<Node>,
    /// The first of each kind, with its state unless the initialisation is at fault.
    pub faults: Vec<(Fault, Option<Node>)>,
    /// The first transition some of whose outcomes were left out, and why.
    pub gap: Option<(Cause, Unknown)>,
    transitions: usize,
    may_idle: bool,
    state: Vec<S::Word>,
    edges: Vec<Edge>,
}

impl<S: StateSpace> Search<S> {
    pub fn new(space: &Arc<S>, choices: usize, clock: Clock) -> Self {
        let invariants = space.invariant_names().len();
        let mut search = Search {
            space: space.clone(),
            stepper: space.stepper(choices),
            store: Store::new(),
            graph: Graph::default(),
            labels: Labels::new(space),
            clock,
            cut: None,
            has_failure: false,
            violations: vec![None; invariants],
            doubts: vec![None; invariants],
            deadlock: None,
            faults: Vec::new(),
            gap: None,
            transitions: space.fairness().len(),
            may_idle: space.may_idle(),
            state: Vec::new(),
            edges: Vec::new(),
        };
        search.fire(Cause::Start, IDLE);
        search.take_faults(None);
        search.inspect_new_states();
        search.graph.initial = search.graph.nodes;
        search
    }

    pub fn is_finished(&self) -> bool {
        self.graph.expanded() == self.graph.nodes || self.cut.is_some_and(|cut| cut != Cut::States)
    }

    /// Whether every reachable state and step is in the graph.
    pub fn is_complete(&self) -> bool {
        self.graph.is_complete() && self.gap.is_none() && self.cut.is_none()
    }

    pub fn bytes(&self) -> usize {
        self.store.bytes() + self.graph.bytes() + self.stepper.bytes()
    }

    /// Goes on until this many states are expanded, or the search is finished.
    pub fn advance(&mut self, expanded: usize) {
        let mut calls = self.stepper.slow_calls();
        while !self.is_finished() && self.graph.expanded() < expanded {
            // The clock is also read after each state that was slow to expand.
            if self.graph.expanded().is_multiple_of(BATCH) || calls != self.stepper.slow_calls() {
                calls = self.stepper.slow_calls();
                if let Some(cut) =
                    self.clock.cut(self.store.len(), self.bytes(), self.has_failure, self.gap.is_some())
                {
                    return self.cut = Some(cut);
                }
            }
            self.expand();
        }
    }

    fn expand(&mut self) {
        let node = self.graph.expanded() as Node;
        self.store.state(node).clone_into(&mut self.state);
        self.edges.clear();
        for index in 0..self.transitions {
            self.fire(Cause::Transition(index), index as u32);
        }
        self.edges.sort_unstable();
        self.edges.dedup();
        if self.edges.is_empty() && self.deadlock.is_none() && !self.stepper.has_terminated(&self.state) {
            (self.deadlock, self.has_failure) = (Some(node), true);
        }
        // A run that can go no further stays where it is.
        if self.edges.is_empty() || self.may_idle {
            self.edges.push(Edge { transition: IDLE, to: node });
        }
        self.graph.expand(&self.edges);
        self.take_faults(Some(node));
        self.inspect_new_states();
    }

    fn fire(&mut self, cause: Cause, transition: u32) {
        let Search { stepper, store, labels, clock, cut, has_failure, gap, state, edges, .. } = self;
        let (room, mut is_interrupted) = (clock.room(), false);
        let unknown = stepper.fire(cause, state, &mut |next, arguments| {
            let to = store.add(next, room).unwrap_or(UNKNOWN);
            edges.push(Edge { transition: labels.label(transition, arguments), to });
            if to == UNKNOWN {
                cut.get_or_insert(Cut::States);
            }
            let bytes = || store.bytes() + size_of_val(edges.as_slice());
            if edges.len() % BATCH == 0 {
                *cut = clock.cut(store.len(), bytes(), *has_failure, gap.is_some()).or(*cut);
                is_interrupted = cut.is_some();
            }
            if is_interrupted { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
        });
        if let Some(unknown) = unknown {
            self.gap = self.gap.or((!is_interrupted).then_some((cause, unknown)));
            self.edges.push(Edge { transition, to: UNKNOWN });
        }
    }

    fn inspect_new_states(&mut self) {
        while self.graph.nodes < self.store.len() {
            let node = self.graph.nodes as Node;
            self.graph.nodes += 1;
            for index in 0..self.violations.len() {
                if self.violations[index].is_none() {
                    match self.stepper.invariant(index, self.store.state(node)) {
                        Ok(true) => {}
                        Ok(false) => (self.violations[index], self.has_failure) = (Some(node), true),
                        Err(unknown) => _ = self.doubts[index].get_or_insert(unknown),
                    }
                }
            }
            self.take_faults(Some(node));
        }
    }

    fn take_faults(&mut self, node: Option<Node>) {
        for fault in self.stepper.faults().drain(..) {
            self.has_failure = true;
            match self.faults.iter_mut().find(|(known, _)| known.kind == fault.kind) {
                Some(known) if node < known.1 => *known = (fault, node),
                Some(_) => {}
                None => self.faults.push((fault, node)),
            }
        }
    }

    /// A failure, shown by a shortest run to this state.
    pub fn reached(&mut self, node: Node, reason: Reason) -> Finding<S> {
        let path = self.graph.path_to(|it| it == node);
        self.refutation(&path.unwrap_or(Path::at(node)), reason)
    }

    pub fn faulted(&mut self, fault: Fault, node: Option<Node>) -> Finding<S> {
        match node {
            Some(node) => self.reached(node, Reason::Fault(fault)),
            None => Finding::Fails(Reason::FaultAtStart(fault), None),
        }
    }

    /// The graph keeps no parameters, so they are found by running the path again.
    pub fn refutation(&mut self, path: &Path, reason: Reason) -> Finding<S> {
        let (store, labels) = (&self.store, &self.labels);
        let steps = path.steps.iter().map(|edge| (labels.cause(edge.transition), *edge));
        let start = (Cause::Start, Edge { transition: IDLE, to: path.start });
        let plan = std::iter::once(start).chain(steps).map(|(cause, edge)| {
            (cause, move |state: &[S::Word], arguments: &[S::Word]| {
                state == store.state(edge.to) && labels.fits(edge.transition, arguments)
            })
        });
        let Some(steps) = self.stepper.replay(plan) else { return Finding::Unknown(Reason::NoReplay) };
        let cycle = path.cycle.map(|cycle| cycle + 1);
        Finding::Fails(reason, Some(Trace { space: self.space.clone(), steps, cycle }))
    }

    /// Why the search is not complete.
    pub fn shortfall(&self) -> Option<Reason> {
        if self.is_complete() {
            return None;
        }
        let gap = self.gap.map(|(cause, unknown)| match unknown {
            Unknown::TooLarge => Reason::TooManyChoices(self.space.name(cause).into()),
            _ => Reason::NotCarriedOut(self.space.name(cause).into()),
        });
        Some(match (gap, self.cut) {
            (Some(gap), None | Some(Cut::Patience)) => gap,
            (Some(gap), Some(cut)) => Reason::AndCut(gap.into(), cut),
            (None, Some(cut)) => Reason::Cut(cut),
            (None, None) => Reason::AllFailed,
        })
    }
}
