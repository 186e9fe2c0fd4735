//! A view of the model that the search has arrived at, which the next round must spoil.
//!
//! Equality and arithmetic come to agree on it by model-based theory combination (de Moura and Bjørner,
//! "Model-based Theory Combination", 2008). Here the equalities of equal values are supposed for one
//! round, and become case splits only where they clash.

use super::Strategy;
use super::addition::Addition;
use super::egraph::{Node, OpKey};
use super::encode::Problem;
use super::integers::is_interpreted;
use super::laws::is_constructed;
use crate::catalogue::RuleId;
use crate::logic::{Int, Op, Term, Type};
use crate::sat::Lit;
use rustc_hash::{FxHashMap, FxHashSet};
use std::cell::OnceCell;

/// Multiplying out each part of a longer sum or product would take time that no poll interrupts.
const MAX_VALUED_SIZE: u32 = 100;

#[derive(Default)]
pub struct Candidate {
    /// The terms of assigned atoms, one of each set of congruent ones, oldest first.
    pub terms: Vec<Node>,
    is_live: Vec<bool>,
    by_op: FxHashMap<OpKey, Vec<Node>>,
    by_type: OnceCell<FxHashMap<Type, Vec<Node>>>,
    /// By root.
    values: FxHashMap<Node, Int>,
    by_value: FxHashMap<Int, Node>,
    /// The root of a member and the congruence root of a set, where membership was unfolded for its value.
    unfolded: FxHashSet<(Node, Node)>,
    /// What equality and arithmetic must be told before they agree.
    pub repairs: Vec<Addition>,
    /// Whether atoms about other cases were left out.
    pub is_partial: bool,
}

impl Candidate {
    /// Leaves equal in the graph the integers whose values are equal.
    pub fn new(problem: &mut Problem, strategy: &Strategy) -> Candidate {
        let stale = if strategy.is_focused { problem.focus.stale(&problem.sat) } else { Vec::new() };
        let graph = &problem.sat.theory.graph;
        let mut is_relevant = vec![false; graph.len()];
        let mut atoms: Vec<(Node, Lit)> =
            problem.sat.trail().iter().filter_map(|lit| Some((graph.node_of(lit.var())?, *lit))).collect();
        let assigned = atoms.len();
        atoms.retain(|(node, _)| stale.get(node.index()) != Some(&true));
        let mut pending: Vec<Node> = atoms.iter().map(|(node, _)| *node).collect();
        pending.extend(atoms.iter().filter_map(|(_, lit)| problem.ground_terms.get(lit)).flatten());
        while let Some(node) = pending.pop() {
            if !std::mem::replace(&mut is_relevant[node.index()], true) {
                pending.extend(&graph[node].args);
            }
        }
        let relevant: Vec<Node> = graph.nodes().filter(|node| is_relevant[node.index()]).collect();
        problem.effort.spend(2 * relevant.len() + stale.len() / 4);
        let mut candidate = Candidate { is_partial: atoms.len() < assigned, ..Candidate::default() };
        candidate.agree_on_integers(problem, &relevant, strategy.equates_arguments_only);
        candidate.index(problem, &relevant, &atoms);
        candidate
    }

    fn index(&mut self, problem: &Problem, relevant: &[Node], atoms: &[(Node, Lit)]) {
        let graph = &problem.sat.theory.graph;
        let mut nearest: Vec<Option<Node>> = vec![None; graph.len()];
        for node in relevant {
            let best = nearest[graph.congruence_root(*node).index()].get_or_insert(*node);
            if graph[*node].generation < graph[*best].generation {
                *best = *node;
            }
        }
        self.is_live = vec![false; graph.len()];
        nearest.into_iter().flatten().for_each(|node| self.is_live[node.index()] = true);
        self.terms = relevant.iter().copied().filter(|node| self.is_live[node.index()]).collect();
        for node in self.terms.iter().filter(|node| !graph[**node].args.is_empty()) {
            self.by_op.entry(graph[*node].op).or_default().push(*node);
        }
        for (node, lit) in atoms {
            if let (Op::In, [member, set]) = (graph[*node].term.op(), &graph[*node].args[..])
                && is_constructed(&graph[*set].term)
                && problem.is_defined(*lit)
            {
                self.unfolded.insert((graph[*member].root, graph.congruence_root(*set)));
            }
        }
    }

    /// Supposes integers of one value equal, and where that does not do, has the search decide.
    fn agree_on_integers(&mut self, problem: &mut Problem, relevant: &[Node], equates_arguments_only: bool) {
        let (graph, integers) = (&mut problem.sat.theory.graph, &mut problem.sat.theory.integers);
        let mut is_argument = vec![false; graph.len()];
        for data in relevant.iter().map(|node| &graph[*node]) {
            if !is_interpreted(data.term.op()) && !matches!(data.term.op(), Op::Less | Op::LessEq) {
                data.args.iter().for_each(|arg| is_argument[arg.index()] = true);
            }
        }
        // Sums come after their parts, and give those a value.
        let is_number = |term: &Term| {
            term.ty() == Type::INT && (term.size() <= MAX_VALUED_SIZE || !is_interpreted(term.op()))
        };
        let numbers = relevant.iter().rev().filter(|node| is_number(&graph[**node].term));
        let mut valued: Vec<(Node, Int)> =
            numbers.filter_map(|node| Some((*node, integers.value(&graph[*node].term)?))).collect();
        valued.reverse();
        let mut undecided = Vec::new();
        let mut classes: FxHashMap<Int, Vec<Node>> = FxHashMap::default();
        for (node, value) in &valued {
            let is_compound = is_interpreted(graph[*node].term.op()) && !graph[*node].args.is_empty();
            if equates_arguments_only && is_compound && !is_argument[node.index()] {
                continue;
            }
            let (others, mark) = (classes.entry(value.clone()).or_default(), graph.mark());
            let joins = |other: &Node| {
                let clash = graph.suppose(*node, *other).err();
                undecided.extend(clash.iter().flat_map(|clash| graph.explain(clash.0, clash.1).supposed));
                clash.inspect(|_| graph.undo_to(mark)).is_none()
            };
            if !others.iter().take(4).any(joins) {
                others.push(*node);
            }
        }
        let mut first_in_class: FxHashMap<Node, (Node, &Int)> = FxHashMap::default();
        for (node, value) in &valued {
            let (first, expected) = *first_in_class.entry(graph[*node].root).or_insert((*node, value));
            if expected != value {
                undecided.extend(graph.explain(first, *node).supposed);
                self.repairs.push(Addition::Split(graph[first].term.equals(&graph[*node].term)));
            } else if first == *node {
                self.values.insert(graph[*node].root, value.clone());
                self.by_value.entry(value.clone()).or_insert(*node);
            }
        }
        undecided.iter_mut().for_each(|(a, b)| (*a, *b) = ((*a).min(*b), (*a).max(*b)));
        undecided.sort_unstable();
        undecided.dedup();
        let cases = |(a, b): (Node, Node)| {
            Addition::Law(RuleId::TRICHOTOMY.rule(), vec![graph[a].term.clone(), graph[b].term.clone()])
        };
        self.repairs.extend(undecided.into_iter().map(cases));
    }

    pub fn is_live(&self, node: Node) -> bool {
        self.is_live[node.index()]
    }

    pub fn applications(&self, op: OpKey) -> &[Node] {
        self.by_op.get(&op).map_or(&[], Vec::as_slice)
    }

    /// One term for each value of this type, the nearest to the goal first.
    pub fn values_of(&self, ty: Type, problem: &Problem) -> &[Node] {
        let by_type = self.by_type.get_or_init(|| {
            let graph = &problem.sat.theory.graph;
            let mut terms: Vec<Node> =
                self.terms.iter().copied().filter(|node| graph[*node].term.ty().is_value()).collect();
            terms.sort_by_key(|node| (graph[*node].generation, graph[*node].term.size()));
            let (mut seen, mut by_type) = (FxHashSet::default(), FxHashMap::<Type, Vec<Node>>::default());
            for node in terms.into_iter().filter(|node| seen.insert(graph[*node].root)) {
                by_type.entry(graph[node].term.ty()).or_default().push(node);
            }
            by_type
        });
        by_type.get(&ty).map_or(&[], Vec::as_slice)
    }

    pub fn value(&self, root: Node) -> Option<&Int> {
        self.values.get(&root)
    }

    pub fn with_value(&self, value: &Int) -> Option<Node> {
        self.by_value.get(value).copied()
    }

    pub fn is_unfolded(&self, member_root: Node, set_root: Node) -> bool {
        self.unfolded.contains(&(member_root, set_root))
    }
}
