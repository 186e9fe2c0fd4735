//! An E-graph: congruence closure with undo, and a proof forest for explanations (Nieuwenhuis and
//! Oliveras, "Proof-Producing Congruence Closure", RTA 2005).
//!
//! Ours does not curry terms. An atom is a term in the class of `⊤` or `⊥`. Pairs are equal only if their
//! parts are, and distinct constants never are. Terms are added only when nothing is to be undone.

use crate::logic::{Op, Term};
use crate::sat::{Lit, USUAL_VARS, Var};
use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};
use smallvec::SmallVec;
use std::collections::hash_map::Entry;
use std::hash::BuildHasher;
use std::ops::Index;

const USUAL_NODES: usize = 2 * USUAL_VARS;

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash, Debug)]
pub struct Node(u32);

/// Stands for an operator. A collision could only give a certificate that the kernel refuses.
#[derive(Clone, Copy, PartialEq, Eq, Hash, Debug)]
pub struct OpKey(u64, bool);

pub type Args = SmallVec<[Node; 2]>;

pub struct Data {
    pub term: Term,
    pub op: OpKey,
    pub args: Args,
    pub var: Option<Var>,
    /// How far from the goal the search had gone when it met this term.
    pub generation: u32,
    pub root: Node,
    /// The next in the ring of its class.
    next: Node,
    /// Its edge in the forest of explanations.
    link: Option<(Node, Edge)>,
    /// These four are kept up to date at a root.
    size: u32,
    pub parents: SmallVec<[Node; 4]>,
    pub constant: Option<Node>,
    pub pair: Option<Node>,
}

/// Why two terms are equal.
#[derive(Clone, Copy)]
enum Edge {
    Asserted(Lit),
    /// Because these two are: a true equation and `⊤`, two pairs, or the sides of an equation.
    Equal(Node, Node),
    Congruent {
        is_swapped: bool,
    },
    Supposed,
}

enum Undo {
    Merge { small: Node, edge: (Node, Node), parents: usize, constant: Option<Node>, pair: Option<Node> },
    Signature((OpKey, Args)),
}

/// Two distinct constants that have become equal.
pub struct Clash(pub Node, pub Node);

#[derive(Default)]
pub struct Explanation {
    pub asserted: Vec<Lit>,
    pub supposed: Vec<(Node, Node)>,
}

pub struct Graph {
    nodes: Vec<Data>,
    by_term: FxHashMap<Term, Node>,
    by_var: Vec<Option<Node>>,
    /// An entry about a former root is harmless, and right again after undo.
    signatures: FxHashMap<(OpKey, Args), Node>,
    pending: Vec<(Node, Node, Edge)>,
    implied: Vec<Lit>,
    undo: Vec<Undo>,
    /// Whether [`Graph::bring_closer`] takes the arguments along.
    pub draws_parts_closer: bool,
}

impl Node {
    const TRUE: Node = Node(1);

    fn truth(value: bool) -> Node {
        Node(u32::from(value))
    }

    pub fn index(self) -> usize {
        self.0 as usize
    }
}

impl OpKey {
    pub fn of(op: &Op) -> OpKey {
        OpKey(FxBuildHasher.hash_one(op), *op == Op::Equal)
    }

    pub fn is_equation(self) -> bool {
        self.1
    }
}

/// Whether the graph sees no further into this term than its root.
pub fn is_opaque(term: &Term) -> bool {
    term.op().binds().is_some() || *term.op() == Op::BoolOf
}

impl Default for Graph {
    fn default() -> Self {
        let mut graph = Graph {
            nodes: Vec::with_capacity(USUAL_NODES),
            by_term: FxHashMap::with_capacity_and_hasher(USUAL_NODES, FxBuildHasher),
            by_var: Vec::new(),
            signatures: FxHashMap::with_capacity_and_hasher(USUAL_NODES, FxBuildHasher),
            pending: Vec::new(),
            implied: Vec::new(),
            undo: Vec::with_capacity(USUAL_NODES),
            draws_parts_closer: false,
        };
        for value in [false, true] {
            let node = graph.add(&Term::truth(value), 0);
            // They stay roots.
            graph.nodes[node.index()].size = u32::MAX / 4;
        }
        graph
    }
}

impl Index<Node> for Graph {
    type Output = Data;

    fn index(&self, node: Node) -> &Data {
        &self.nodes[node.index()]
    }
}

impl Graph {
    pub fn len(&self) -> usize {
        self.nodes.len()
    }

    pub fn nodes(&self) -> impl Iterator<Item = Node> + use<> {
        (0..self.nodes.len() as u32).map(Node)
    }

    pub fn find(&self, term: &Term) -> Option<Node> {
        self.by_term.get(term).copied()
    }

    pub fn node_of(&self, var: Var) -> Option<Node> {
        self.by_var.get(var.index()).copied().flatten()
    }

    pub fn truth(&self, node: Node) -> Option<bool> {
        let root = self[node].root;
        (root <= Node::TRUE).then_some(root == Node::TRUE)
    }

    pub fn class(&self, node: Node) -> impl Iterator<Item = Node> {
        std::iter::successors(Some(node), move |member| Some(self[*member].next).filter(|next| *next != node))
    }

    fn signature(&self, op: OpKey, args: &[Node]) -> (OpKey, Args) {
        let mut roots: Args = args.iter().map(|arg| self[*arg].root).collect();
        if op.is_equation() {
            roots.sort_unstable();
        }
        (op, roots)
    }

    /// The one term that stands for all that apply `op` to equals of `args`.
    pub fn lookup(&self, op: OpKey, args: &[Node]) -> Option<Node> {
        self.signatures.get(&self.signature(op, args)).copied()
    }

    /// The one term that stands for all that are congruent to this one.
    pub fn congruence_root(&self, node: Node) -> Node {
        let Data { op, args, .. } = &self[node];
        if args.is_empty() { node } else { self.lookup(*op, args).unwrap_or(node) }
    }

    pub fn add(&mut self, term: &Term, generation: u32) -> Node {
        // A new value of a function may set off instances without end, so it counts as a step away.
        let own = generation + u32::from(*term.op() == Op::Apply && generation > 0);
        if let Some(node) = self.find(term) {
            self.bring_closer(node, own);
            return node;
        }
        let visible = if is_opaque(term) { &[] } else { term.args() };
        let args: Args = visible.iter().map(|arg| self.add(arg, generation)).collect();
        let node = Node(self.nodes.len() as u32);
        for arg in &args {
            let root = self[*arg].root;
            self.nodes[root.index()].parents.push(node);
        }
        let is_constant =
            matches!(term.op(), Op::Num(_) | Op::True | Op::False | Op::BoolTrue | Op::BoolFalse);
        self.nodes.push(Data {
            term: term.clone(),
            op: OpKey::of(term.op()),
            args,
            var: None,
            generation: own,
            root: node,
            next: node,
            link: None,
            size: 1,
            parents: SmallVec::new(),
            constant: is_constant.then_some(node),
            pair: (*term.op() == Op::Pair).then_some(node),
        });
        self.by_term.insert(term.clone(), node);
        if !visible.is_empty() {
            self.file(node);
        }
        node
    }

    pub fn bring_closer(&mut self, node: Node, generation: u32) {
        let data = &mut self.nodes[node.index()];
        if data.generation > generation {
            data.generation = generation;
            if self.draws_parts_closer {
                for arg in data.args.clone() {
                    self.bring_closer(arg, generation + u32::from(*self[arg].term.op() == Op::Apply));
                }
            }
        }
    }

    pub fn add_atom(&mut self, atom: &Term, var: Var, generation: u32) {
        let node = self.add(atom, generation);
        self.nodes[node.index()].var = Some(var);
        self.by_var.resize(self.by_var.len().max(var.index() + 1), None);
        self.by_var[var.index()] = Some(node);
    }

    /// Files a term under its present signature, and notes what that makes it equal to.
    fn file(&mut self, node: Node) {
        let Data { op, args, .. } = &self.nodes[node.index()];
        if op.is_equation() && self[args[0]].root == self[args[1]].root {
            self.pending.push((node, Node::TRUE, Edge::Equal(args[0], args[1])));
            return;
        }
        let first = self[args[0]].root;
        match self.signatures.entry(self.signature(*op, args)) {
            Entry::Vacant(entry) => {
                self.undo.push(Undo::Signature(entry.key().clone()));
                entry.insert(node);
            }
            Entry::Occupied(entry) => {
                let congruent = *entry.get();
                let is_swapped = self[self[congruent].args[0]].root != first;
                self.pending.push((node, congruent, Edge::Congruent { is_swapped }));
            }
        }
    }

    pub fn assert(&mut self, lit: Lit) {
        if let Some(node) = self.node_of(lit.var()) {
            self.pending.push((node, Node::truth(lit.is_positive()), Edge::Asserted(lit)));
        }
    }

    /// Makes two terms equal with no literal behind it.
    pub fn suppose(&mut self, a: Node, b: Node) -> Result<(), Clash> {
        self.pending.push((a, b, Edge::Supposed));
        self.close()
    }

    pub fn close(&mut self) -> Result<(), Clash> {
        // First come, first merged, which keeps explanations short.
        let mut done = 0;
        while let Some(&(a, b, edge)) = self.pending.get(done) {
            done += 1;
            self.merge(a, b, edge)?;
        }
        self.pending.clear();
        Ok(())
    }

    fn merge(&mut self, a: Node, b: Node, edge: Edge) -> Result<(), Clash> {
        let (a, b) = if self[self[a].root].size <= self[self[b].root].size { (a, b) } else { (b, a) };
        let (small, big) = (self[a].root, self[b].root);
        if small == big {
            return Ok(());
        }
        let mut reversed = Some((a, (b, edge)));
        while let Some((node, link)) = reversed {
            reversed = self.nodes[node.index()].link.replace(link).map(|(next, edge)| (next, (node, edge)));
        }
        let Data { constant, pair, .. } = self[big];
        self.undo.push(Undo::Merge { small, edge: (a, b), parents: self[big].parents.len(), constant, pair });
        let clash = constant.zip(self[small].constant);
        self.move_class(small, big, if clash.is_none() { self.truth(big) } else { None });
        self.swap_rings(small, big);
        let Data { size, constant: other_constant, pair: other_pair, .. } = self[small];
        let root = &mut self.nodes[big.index()];
        (root.size, root.constant, root.pair) =
            (root.size + size, constant.or(other_constant), pair.or(other_pair));
        if let Some((first, second)) = clash {
            return Err(Clash(first, second));
        }
        if let Some((p, q)) = pair.zip(other_pair) {
            (0..2).for_each(|at| self.pending.push((self[p].args[at], self[q].args[at], Edge::Equal(p, q))));
        }
        for at in 0..self[small].parents.len() {
            let parent = self[small].parents[at];
            self.file(parent);
            self.nodes[big.index()].parents.push(parent);
        }
        Ok(())
    }

    fn move_class(&mut self, first: Node, root: Node, truth: Option<bool>) {
        let mut member = first;
        loop {
            let data = &mut self.nodes[member.index()];
            data.root = root;
            self.implied.extend(data.var.zip(truth).map(|(var, value)| var.lit(value)));
            if truth == Some(true) && data.op.is_equation() {
                self.pending.push((data.args[0], data.args[1], Edge::Equal(member, Node::TRUE)));
            }
            member = data.next;
            if member == first {
                break;
            }
        }
    }

    fn swap_rings(&mut self, a: Node, b: Node) {
        (self.nodes[a.index()].next, self.nodes[b.index()].next) = (self[b].next, self[a].next);
    }

    pub fn next_implied(&mut self) -> Option<Lit> {
        self.implied.pop()
    }

    pub fn mark(&self) -> usize {
        self.undo.len()
    }

    pub fn undo_to(&mut self, mark: usize) {
        self.pending.clear();
        self.implied.clear();
        while self.undo.len() > mark {
            match self.undo.pop() {
                Some(Undo::Signature(signature)) => drop(self.signatures.remove(&signature)),
                Some(Undo::Merge { small, edge: (a, b), parents, constant, pair }) => {
                    let (big, size) = (self[small].root, self[small].size);
                    let root = &mut self.nodes[big.index()];
                    root.parents.truncate(parents);
                    (root.size, root.constant, root.pair) = (root.size - size, constant, pair);
                    self.swap_rings(small, big);
                    self.move_class(small, small, None);
                    // Later merges may have turned the edge round.
                    let from = if self[a].link.is_some_and(|(to, _)| to == b) { a } else { b };
                    self.nodes[from.index()].link = None;
                }
                None => {}
            }
        }
    }

    pub fn explain_implied(&self, lit: Lit) -> Vec<Lit> {
        let explain = |node| self.explain(node, Node::truth(lit.is_positive())).asserted;
        self.node_of(lit.var()).map(explain).unwrap_or_default()
    }

    /// What made two terms equal.
    pub fn explain(&self, a: Node, b: Node) -> Explanation {
        let (mut explanation, mut pending, mut crossed) =
            (Explanation::default(), vec![(a, b)], FxHashSet::default());
        let ancestors = |node: Node| std::iter::successors(Some(node), |node| Some(self[*node].link?.0));
        while let Some((a, b)) = pending.pop() {
            let (left, right): (SmallVec<[Node; 8]>, SmallVec<[Node; 8]>) =
                (ancestors(a).collect(), ancestors(b).collect());
            let shared = left.iter().rev().zip(right.iter().rev()).take_while(|(a, b)| a == b).count();
            for &from in left[..left.len() - shared].iter().chain(&right[..right.len() - shared]) {
                if !crossed.insert(from) {
                    continue;
                }
                match self[from].link {
                    Some((_, Edge::Asserted(lit))) => explanation.asserted.push(lit),
                    Some((_, Edge::Equal(a, b))) => pending.push((a, b)),
                    Some((to, Edge::Supposed)) => explanation.supposed.push((from, to)),
                    Some((to, Edge::Congruent { is_swapped })) => {
                        let mut others = self[to].args.clone();
                        if is_swapped {
                            others.reverse();
                        }
                        pending.extend(self[from].args.iter().copied().zip(others));
                    }
                    None => {}
                }
            }
        }
        explanation
    }
}
