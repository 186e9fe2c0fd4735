//! CTL over fair runs, by the labelling algorithm (Clarke, Emerson and Sistla, "Automatic Verification of
//! Finite-State Concurrent Systems Using Temporal Logic Specifications", 1986). Ours is three-valued.
//!
//! For CTL*, any other path formula is an automaton over state formulas that are labelled already, and
//! its product with the graph tells which states begin a run that it accepts.
//!
//! On a part of a graph a formula has two sets: the states where it is sure to hold, and those where
//! it may. Every finite run begins a fair one, so fairness matters to `EG` and the automata alone.

use super::ltl::{accepted_from, beginnings};
use super::predecessors::Predecessors;
use super::{Automaton, Cycles, Edge, Extent, Literal, Node, Path, Runs, Truths, UNKNOWN};

/// A formula, whose parts are given by their places earlier in a list.
#[derive(Clone, Copy, PartialEq, Eq, Hash, Debug)]
pub enum Ctl {
    True,
    Atom(usize),
    Not(usize),
    And(usize, usize),
    SomeNext(usize),
    SomeUntil(usize, usize),
    SomeAlways(usize),
    /// Some run is accepted by the automaton with this number.
    SomeAccepted(usize),
}

/// State formulas, each after its parts.
#[derive(Default, Debug)]
pub struct StateFormulas {
    pub all: Vec<Ctl>,
    /// Their atoms are places in `all`.
    pub automata: Vec<Automaton>,
}

/// The truth of every formula of a list in every state.
pub struct Branching<'a> {
    runs: Runs<'a>,
    formulas: &'a StateFormulas,
    truths: Vec<Truths>,
    predecessors: Predecessors,
    may_go_on: &'a dyn Fn(usize) -> bool,
}

impl<'a> Branching<'a> {
    /// None if `may_go_on`, which is asked with the bytes in use, says no.
    pub fn new(
        runs: Runs<'a>,
        formulas: &'a StateFormulas,
        atoms: &[Truths],
        may_go_on: &'a dyn Fn(usize) -> bool,
    ) -> Option<Self> {
        let predecessors = Predecessors::new(runs.graph);
        let mut branching = Branching { runs, formulas, truths: Vec::new(), predecessors, may_go_on };
        let is_exact = runs.graph.is_complete() && atoms.iter().flatten().all(Option::is_some);
        for formula in &formulas.all {
            branching.has_room(0).then_some(())?;
            let sure = branching.states(*formula, atoms, true)?;
            let possible = if is_exact { sure.clone() } else { branching.states(*formula, atoms, false)? };
            let truths =
                sure.into_iter().zip(possible).map(|(sure, possible)| (sure == possible).then_some(sure));
            branching.truths.push(truths.collect());
        }
        Some(branching)
    }

    fn has_room(&self, more_bytes: usize) -> bool {
        let graph = self.runs.graph;
        (self.may_go_on)(graph.bytes() + self.truths.len() * graph.nodes + more_bytes)
    }

    pub fn truth(&self, formula: usize, state: Node) -> Option<bool> {
        self.truths[formula][state as usize]
    }

    /// Where the formula surely holds, or else where it may.
    fn states(&self, formula: Ctl, atoms: &[Truths], is_sure: bool) -> Option<Vec<bool>> {
        let graph = self.runs.graph;
        let each = |test: &dyn Fn(Node) -> bool| (0..graph.nodes as Node).map(test).collect::<Vec<bool>>();
        let holds = |part: usize, state: Node| self.truth(part, state).unwrap_or(!is_sure);
        let is_doubtful = |state: Node| !is_sure && graph.is_open(state);
        Some(match formula {
            Ctl::True => each(&|_| true),
            Ctl::Atom(atom) => each(&|state| atoms[atom][state as usize].unwrap_or(!is_sure)),
            Ctl::Not(inner) => each(&|state| self.truth(inner, state).map_or(!is_sure, |value| !value)),
            Ctl::And(left, right) => each(&|state| holds(left, state) && holds(right, state)),
            Ctl::SomeNext(inner) => {
                each(&|state| is_doubtful(state) || graph.edges(state).any(|edge| holds(inner, edge.to)))
            }
            Ctl::SomeUntil(left, right) => {
                let goals = each(&|state| holds(right, state) || (holds(left, state) && is_doubtful(state)));
                self.predecessors.leading_to(goals, |state| holds(left, state))
            }
            Ctl::SomeAlways(inner) => {
                let components = Cycles::new(self.runs, &|edge| holds(inner, edge.to)).fair_components();
                let goals = each(&|state| {
                    components[state as usize] != UNKNOWN || (holds(inner, state) && is_doubtful(state))
                });
                self.predecessors.leading_to(goals, |state| holds(inner, state))
            }
            Ctl::SomeAccepted(number) => {
                let fits = |literal: &Literal, state: Node| {
                    self.truth(literal.atom, state).map_or(!is_sure, |value| value == literal.is_true)
                };
                let automaton = &self.formulas.automata[number];
                beginnings(self.runs, automaton, fits, is_doubtful, &|bytes| self.has_room(bytes))?
            }
        })
    }

    /// A run from `state` that shows why the formula has its truth value there, as far as one run can.
    pub fn evidence(&self, formula: usize, state: Node) -> Path {
        let graph = self.runs.graph;
        let holds = |part: usize, state: Node| self.truth(part, state) == Some(true);
        let and_then = |path: Path, part: usize| {
            let rest = self.evidence(part, path.end());
            path.then(rest)
        };
        let path = match (self.formulas.all[formula], self.truth(formula, state)) {
            (Ctl::Not(inner), _) => Some(self.evidence(inner, state)),
            (Ctl::And(left, right), value) => {
                let reasons = [right, left].into_iter().filter(|part| self.truth(*part, state) == value);
                reasons.map(|part| self.evidence(part, state)).find(|path| !path.steps.is_empty())
            }
            (Ctl::SomeNext(inner), Some(true)) => {
                let edge = graph.edges(state).find(|edge| holds(inner, edge.to));
                edge.map(|edge| and_then(Path { steps: vec![edge], ..Path::at(state) }, inner))
            }
            (Ctl::SomeUntil(_, right), Some(true)) => {
                let route =
                    graph.route(state..state + 1, |edge| holds(formula, edge.to), |it| holds(right, it));
                let steps =
                    route.map(|(_, route)| route.into_iter().map(|index| graph.edges[index]).collect());
                steps.map(|steps| and_then(Path { steps, ..Path::at(state) }, right))
            }
            (Ctl::SomeAlways(inner), Some(true)) => {
                let stays = |edge: Edge| holds(inner, edge.to);
                Cycles::new(self.runs, &stays).lasso(state..state + 1, stays)
            }
            (Ctl::SomeAccepted(number), Some(true)) => {
                let atoms: Vec<Extent> = self.truths[..formula].iter().cloned().map(Extent::States).collect();
                let automaton = &self.formulas.automata[number];
                let has_room = |bytes| self.has_room(bytes + formula * graph.nodes);
                accepted_from(state..state + 1, self.runs, automaton, &atoms, &has_room)
                    .ok()
                    .map(|it| it.path)
            }
            _ => None,
        };
        path.unwrap_or(Path::at(state))
    }
}
