//! Which terms belong to the case in view. A witness is named for a formula, and matters only while that
//! formula holds. Without this, what was needed for a finished case would set off instances in all others.

use super::egraph::{Graph, Node, is_opaque};
use super::theories::Theories;
use crate::logic::Term;
use crate::sat::{Lit, Sat};
use rustc_hash::FxHashMap;
use smallvec::SmallVec;

#[derive(Default)]
pub struct Focus {
    /// The literal that each witness was named for.
    reasons: FxHashMap<Term, Lit>,
    /// By node: the witnesses that it is, or that it holds where the graph cannot see them.
    witnesses: Vec<SmallVec<[(Node, Lit); 1]>>,
}

impl Focus {
    pub fn add_witness(&mut self, name: &Term, reason: Lit) {
        self.reasons.insert(name.clone(), reason);
    }

    /// By node: whether it mentions a witness of some other case.
    pub fn stale(&mut self, sat: &Sat<Theories>) -> Vec<bool> {
        let graph = &sat.theory.graph;
        self.catch_up(graph);
        let stale = self.spread(sat, &vec![false; graph.len()]);
        // What is known of a term may have been found out under another name for it.
        let mut is_class_in_view = vec![false; graph.len()];
        for node in graph.nodes().filter(|node| !stale[node.index()]) {
            is_class_in_view[graph[node].root.index()] = true;
        }
        self.spread(sat, &is_class_in_view)
    }

    fn catch_up(&mut self, graph: &Graph) {
        for node in graph.nodes().skip(self.witnesses.len()) {
            let term = &graph[node].term;
            let mut found = SmallVec::new();
            if is_opaque(term) || term.as_var().is_some() {
                let names = term.subterms().filter(|part| part.as_var().is_some());
                found.extend(names.filter_map(|name| graph.find(name).zip(self.reasons.get(name).copied())));
            }
            self.witnesses.push(found);
        }
    }

    /// A node comes after its arguments, and a witness after its formula.
    fn spread(&self, sat: &Sat<Theories>, is_class_in_view: &[bool]) -> Vec<bool> {
        let graph = &sat.theory.graph;
        let mut stale = vec![false; graph.len()];
        for node in graph.nodes() {
            let is_void = |(witness, reason): &(Node, Lit)| {
                let is_idle = sat.value(*reason) != Some(true)
                    || graph.node_of(reason.var()).is_some_and(|formula| stale[formula.index()]);
                is_idle && !is_class_in_view[graph[*witness].root.index()]
            };
            stale[node.index()] = graph[node].args.iter().any(|arg| stale[arg.index()])
                || self.witnesses[node.index()].iter().any(is_void);
        }
        stale
    }
}
