//! Automata-theoretic LTL model checking (Vardi and Wolper, "An Automata-Theoretic Approach to Automatic
//! Program Verification", 1986): searches the product of a graph and a Büchi automaton for a fair run
//! that the automaton accepts. Ours stops at the first bad prefix, and uses SCCs in place of nested DFS.

use super::predecessors::Predecessors;
use super::{Automaton, Cycles, Edge, Graph, Literal, Node, Path, Runs, Truths, UNKNOWN};
use rustc_hash::FxHashMap;
use std::ops::Range;

/// What the product and the search for cycles take, in bytes.
const NODE_BYTES: usize = 64;
const EDGE_BYTES: usize = 16;

#[derive(Clone, Debug)]
pub struct Counterexample {
    pub path: Path,
    /// The number of steps after which the automaton accepts, whatever follows.
    pub settled: Option<usize>,
}

/// Where an atom is true.
pub enum Extent {
    States(Truths),
    /// By the label of the next step. It is false before an idle one.
    Steps(Truths),
}

#[derive(Default)]
struct Product {
    graph: Graph,
    states: Vec<Node>,
    /// The automaton's state at each node.
    positions: Vec<u32>,
    numbers: FxHashMap<(Node, u32), Node>,
    postponed: Vec<u64>,
}

/// `may_go_on` is asked now and then, with the bytes in use. If nothing is found, the error says
/// whether it cut the search short.
pub fn counterexample(
    runs: Runs,
    automaton: &Automaton,
    atoms: &[Extent],
    may_go_on: &dyn Fn(usize) -> bool,
) -> Result<Counterexample, bool> {
    accepted_from(0..runs.graph.initial as Node, runs, automaton, atoms, may_go_on)
}

/// As [`counterexample`], for runs that begin in one of the `starts`.
pub(super) fn accepted_from(
    starts: Range<Node>,
    runs: Runs,
    automaton: &Automaton,
    atoms: &[Extent],
    may_go_on: &dyn Fn(usize) -> bool,
) -> Result<Counterexample, bool> {
    let mut product = Product::starting_in(starts);
    let (mut edges, mut is_cut) = (Vec::new(), false);
    while let Some(state) = product.states.get(product.graph.expanded()).copied() {
        let node = product.graph.expanded();
        if node.is_multiple_of(1024) && !may_go_on(product.bytes()) {
            is_cut = true;
            break;
        }
        let holds = |literal: &Literal| match &atoms[literal.atom] {
            Extent::States(truths) => truths[state as usize] == Some(literal.is_true),
            Extent::Steps(_) => true,
        };
        let allows = |literal: &Literal, edge: &Edge| match &atoms[literal.atom] {
            Extent::States(_) => true,
            Extent::Steps(truths) => {
                truths.get(edge.transition as usize).copied().unwrap_or(Some(false)) == Some(literal.is_true)
            }
        };
        for step in &automaton.moves[product.positions[node] as usize] {
            if !step.literals.iter().all(holds) {
                continue;
            }
            let is_about_step = step.literals.iter().any(|it| matches!(atoms[it.atom], Extent::Steps(_)));
            if Some(step.to) == automaton.satisfied && !is_about_step {
                return product.settled_at(node as Node, runs).ok_or(true);
            }
            for edge in runs.graph.edges(state) {
                if is_about_step && !step.literals.iter().all(|it| allows(it, &edge)) {
                    continue;
                }
                edges.push(Edge { to: product.node(edge.to, step.to as u32), ..edge });
                product.postponed.push(step.postponed);
            }
        }
        product.graph.expand(&edges);
        edges.clear();
    }
    product.numbers = FxHashMap::default();
    let path = product.cycles(runs).lasso(0..product.graph.initial as Node, |_| true);
    path.map(|path| Counterexample { path, settled: None }).ok_or(is_cut)
}

/// For each state, whether it begins a fair run that the automaton accepts, or that it has not yet
/// refused in a state that `is_doubtful`. None if `may_go_on` says no.
pub(super) fn beginnings(
    runs: Runs,
    automaton: &Automaton,
    fits: impl Fn(&Literal, Node) -> bool,
    is_doubtful: impl Fn(Node) -> bool,
    may_go_on: &dyn Fn(usize) -> bool,
) -> Option<Vec<bool>> {
    let mut product = Product::starting_in(0..runs.graph.nodes as Node);
    let (mut edges, mut goals) = (Vec::new(), Vec::new());
    while let Some(state) = product.states.get(goals.len()).copied() {
        if goals.len().is_multiple_of(1024) && !may_go_on(product.bytes()) {
            return None;
        }
        let moves = automaton.moves[product.positions[goals.len()] as usize].iter();
        let moves = moves.filter(|step| step.literals.iter().all(|literal| fits(literal, state)));
        let is_goal = moves.clone().any(|step| Some(step.to) == automaton.satisfied || is_doubtful(state));
        if !is_goal {
            for step in moves {
                for edge in runs.graph.edges(state) {
                    edges.push(Edge { to: product.node(edge.to, step.to as u32), ..edge });
                    product.postponed.push(step.postponed);
                }
            }
        }
        goals.push(is_goal);
        product.graph.expand(&edges);
        edges.clear();
    }
    product.numbers = FxHashMap::default();
    for (is_goal, component) in goals.iter_mut().zip(product.cycles(runs).fair_components()) {
        *is_goal |= component != UNKNOWN;
    }
    let mut found = Predecessors::new(&product.graph).leading_to(goals, |_| true);
    found.truncate(runs.graph.nodes);
    Some(found)
}

impl Product {
    fn starting_in(states: Range<Node>) -> Product {
        let mut product = Product::default();
        states.for_each(|state| _ = product.node(state, 0));
        product.graph.initial = product.graph.nodes;
        product
    }

    fn bytes(&self) -> usize {
        self.graph.nodes * NODE_BYTES + self.graph.edge_count() * EDGE_BYTES
    }

    fn node(&mut self, state: Node, position: u32) -> Node {
        *self.numbers.entry((state, position)).or_insert_with(|| {
            self.states.push(state);
            self.positions.push(position);
            self.graph.nodes += 1;
            self.graph.nodes as Node - 1
        })
    }

    fn cycles<'a>(&'a self, runs: Runs<'a>) -> Cycles<'a> {
        Cycles {
            runs,
            graph: &self.graph,
            states: &self.states,
            postponed: &self.postponed,
            allows: &|_| true,
        }
    }

    /// A scheduler can always be fair from now on, so every finite run begins a fair one, even if
    /// that never repeats a state.
    fn settled_at(&self, node: Node, runs: Runs) -> Option<Counterexample> {
        let (start, route) = self.graph.route(0..self.graph.initial as Node, |_| true, |it| it == node)?;
        let prefix = self.cycles(runs).in_states(start, &route);
        let end = prefix.end();
        let rest = Cycles::new(runs, &|_| true).lasso(end..end + 1, |_| true).unwrap_or(Path::at(end));
        Some(Counterexample { path: prefix.then(rest), settled: Some(route.len()) })
    }
}

impl Automaton {
    /// What the states of an accepted run must satisfy, using only the moves whose literals are
    /// allowed, and the place from which those states repeat.
    pub fn word(&self, allows: impl Fn(&[Literal]) -> bool) -> Option<(Vec<&[Literal]>, usize)> {
        let mut graph = Graph::new(self.moves.len(), 1);
        let mut taken = Vec::new();
        for moves in &self.moves {
            let edges = moves.iter().filter(|step| allows(&step.literals)).map(|step| {
                taken.push(step);
                Edge { transition: taken.len() as u32 - 1, to: step.to as Node }
            });
            graph.expand(&edges.collect::<Vec<_>>());
        }
        let postponed: Vec<u64> = taken.iter().map(|step| step.postponed).collect();
        let cycles =
            Cycles { postponed: &postponed, ..Cycles::new(Runs { graph: &graph, fairness: &[] }, &|_| true) };
        let path = cycles.lasso(0..1, |_| true)?;
        Some((
            path.steps.iter().map(|edge| taken[edge.transition as usize].literals.as_slice()).collect(),
            path.cycle?,
        ))
    }
}
