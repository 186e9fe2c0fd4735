//! Breadth-first search of the reachable states, which checks each as it is met. So the first state
//! that breaks an invariant is one of the nearest.
//!
//! It starts one state at a time. A long search goes on in batches, which other threads may expand. One thread
//! stores their outcomes in the order of the queue, so all is numbered alike on any number of threads.

mod batch;
mod merge;
mod pipeline;
mod proviso;

use super::graph::{Edge, Graph, IDLE, Node, Path, UNKNOWN};
use super::labels::Labels;
use super::limits::{Clock, Cut};
use super::reason::{Fault, Reason};
use super::report::Finding;
use super::space::{Cause, StateSpace, Stepper};
use super::store::Store;
use super::trace::Trace;
use crate::logic::eval::Unknown;
use batch::Batch;
use proviso::Proviso;
use std::ops::ControlFlow;
use std::sync::Arc;

/// The clock is read after this many states, or outcomes of one transition.
const BETWEEN_READINGS: usize = 64;
/// So many states are expanded singly and keep all their edges: more than can be drawn.
const FEW_STATES: usize = 4096;

/// Which edges a long search keeps in its graph.
pub enum Kept {
    All,
    /// Those by which a state was first reached, and those of the transitions marked here.
    Tree(Vec<bool>),
}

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
    /// For each transition, whether it has led to a stored state.
    pub is_taken: Vec<bool>,
    pub kept: Kept,
    pub threads: usize,
    /// Whether partial-order reduction may have left out a step.
    pub is_reduced: bool,
    reduction: Option<Reduction<S::Atom>>,
    /// The steppers of the other threads.
    helpers: Vec<S::Stepper>,
    choices: usize,
    /// The invariants have been evaluated in so many states.
    inspected: usize,
    transitions: usize,
    may_idle: bool,
    state: Vec<S::Word>,
    edges: Vec<Edge>,
}

struct Reduction<Atom> {
    observed: Vec<Atom>,
    proviso: Proviso,
}

impl<S: StateSpace> Search<S> {
    pub fn new(space: &Arc<S>, choices: usize, clock: Clock) -> Self {
        let (invariants, transitions) = (space.invariant_names().len(), space.fairness().len());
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
            is_taken: vec![false; transitions],
            kept: Kept::All,
            threads: 1,
            is_reduced: false,
            reduction: None,
            helpers: Vec::new(),
            choices,
            inspected: 0,
            transitions,
            may_idle: space.may_idle(),
            state: Vec::new(),
            edges: Vec::new(),
        };
        search.fire(Cause::Start, IDLE);
        search.take_faults(None);
        (search.graph.nodes, search.graph.initial) = (search.store.len(), search.store.len());
        search.inspect_up_to(search.store.len());
        search
    }

    /// Turns on partial-order reduction, if the stepper has any to offer. No state may be expanded yet.
    pub fn reduce(&mut self, observed: Vec<S::Atom>) {
        if self.stepper.observe(&observed.iter().collect::<Vec<_>>()) {
            self.reduction = Some(Reduction { observed, proviso: Proviso::default() });
        }
    }

    pub fn is_finished(&self) -> bool {
        self.graph.expanded() == self.graph.nodes || self.cut.is_some_and(|cut| cut != Cut::States)
    }

    /// Whether every reachable state and step is in the graph.
    pub fn is_complete(&self) -> bool {
        self.graph.is_complete() && self.gap.is_none() && self.cut.is_none()
    }

    pub fn bytes(&self) -> usize {
        let proviso = self.reduction.as_ref().map_or(0, |it| it.proviso.bytes());
        self.store.bytes() + self.graph.bytes() + self.stepper.bytes() + proviso
    }

    /// Goes on until this many states are expanded, or the search is finished.
    pub fn advance(&mut self, expanded: usize) {
        let (mut calls, mut batch) = (self.stepper.slow_calls(), Batch::new());
        while !self.is_finished() && self.graph.expanded() < expanded {
            // The clock is also read after each state that was slow to expand.
            if self.graph.expanded().is_multiple_of(BETWEEN_READINGS) || calls != self.stepper.slow_calls() {
                calls = self.stepper.slow_calls();
                if self.must_stop() {
                    return;
                }
            }
            if !self.works_in_batches() {
                self.expand();
                self.inspect_up_to(self.store.len());
            } else if self.is_wide(expanded) {
                self.expand_on_threads(expanded);
            } else {
                self.load(&mut batch, self.graph.expanded(), expanded);
                batch.expand(&mut self.stepper, &self.clock);
                self.merge(&mut batch);
            }
        }
        // A batch inspects only the states that it expands.
        while self.inspected < self.store.len() && !self.is_finished() && !self.must_stop() {
            self.inspect_up_to(self.store.len().min(self.inspected + BETWEEN_READINGS));
        }
    }

    /// Reads the clock, and publishes the progress.
    fn must_stop(&mut self) -> bool {
        let cut = self.clock.cut(self.store.len(), self.bytes(), self.has_failure, self.gap.is_some());
        self.cut = cut.or(self.cut);
        cut.is_some()
    }

    /// A batch does not tell the members of a family apart, and hands back each state that has a gap.
    fn works_in_batches(&self) -> bool {
        let needs_members = matches!(self.kept, Kept::All) && self.labels.has_families();
        self.reduction.is_some()
            || (self.graph.expanded() >= FEW_STATES && !needs_members && self.gap.is_none())
    }

    /// Takes all the steps from the next state in the queue.
    fn expand(&mut self) {
        let node = self.graph.expanded() as Node;
        self.store.state(node).clone_into(&mut self.state);
        self.edges.clear();
        for index in 0..self.transitions {
            self.fire(Cause::Transition(index), index as u32);
        }
        if self.edges.is_empty() && self.deadlock.is_none() && !self.stepper.has_terminated(&self.state) {
            (self.deadlock, self.has_failure) = (Some(node), true);
        }
        self.record_edges();
        self.take_faults(Some(node));
    }

    /// Gives `edges` to the next state in the queue.
    #[inline]
    fn record_edges(&mut self) {
        let Search { edges, labels, graph, .. } = self;
        for edge in edges.iter().filter(|edge| edge.to != UNKNOWN) {
            self.is_taken[labels.transition(edge.transition)] = true;
        }
        match &self.kept {
            Kept::Tree(is_marked) if graph.expanded() >= FEW_STATES => edges.retain(|edge| {
                edge.to as usize >= graph.nodes
                    || is_marked.get(labels.transition(edge.transition)) == Some(&true)
            }),
            _ => {
                edges.sort_unstable();
                edges.dedup();
                // A run that can go no further stays where it is.
                if edges.is_empty() || self.may_idle {
                    edges.push(Edge { transition: IDLE, to: graph.expanded() as Node });
                }
            }
        }
        graph.expand(edges);
        graph.nodes = self.store.len();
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
            if edges.len() % BETWEEN_READINGS == 0 {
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

    fn inspect_up_to(&mut self, count: usize) {
        while self.inspected < count {
            let node = self.inspected as Node;
            self.inspected += 1;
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
        for fault in std::mem::take(self.stepper.faults()) {
            self.note_fault(fault, node);
        }
    }

    fn note_fault(&mut self, fault: Fault, node: Option<Node>) {
        self.has_failure = true;
        match self.faults.iter_mut().find(|(known, _)| known.kind == fault.kind) {
            Some(known) if node < known.1 => *known = (fault, node),
            Some(_) => {}
            None => self.faults.push((fault, node)),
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
