//! E-matching: finds the instances of a universal formula that a candidate model may violate. No triggers
//! are chosen; the body itself is the pattern, as in conflict-based instantiation (Reynolds, Tinelli and
//! de Moura, "Finding Conflicting Instances of Quantified Formulas in SMT", FMCAD 2014), but near misses
//! count too.
//!
//! The search tries to make the body false. Each literal on the way is matched with an atom of the model,
//! or left open. Slots that no literal binds are bound by terms such as `f(x)`, and in a *wide* search by
//! bounds and by all values of their type. An instance that the model satisfies is dropped; the others
//! are ranked by how many open literals stand between them and a conflict.

use super::candidate::Candidate;
use super::egraph::Node;
use super::encode::Problem;
use super::quantifier::{Part, Pattern, Quantifier, Shape, Slots};
use super::valuation::{Knowledge, Valuation, Value};
use super::witness::{lengths_of, suggested_by, usual_values};
use crate::logic::{Op, Term, Type};
use rustc_hash::FxHashSet;
use smallvec::SmallVec;

/// The distance of a formula from a value that it cannot have.
const IMPOSSIBLE: u32 = 1 << 20;
/// The distance that one open literal adds.
const OPEN: u32 = 2;
/// The generations that a guess costs: an atom of the wrong value, a bound, any value at all.
const LOOSE_ATOM: u32 = 1;
const BOUND: u32 = 2;
const GUESS: u32 = 3;
const MAX_SPELLINGS: usize = 6;

pub type Values = SmallVec<[Value; 3]>;

pub struct Match {
    /// For the quantifier's own slots.
    pub values: Values,
    pub terms: Vec<Term>,
    pub generation: u32,
    /// 0 for a conflict, and 2 for each literal that is open.
    pub distance: u32,
    /// How many of its terms the search has not met.
    pub novelty: u32,
    /// Whether one of the values is itself such a term.
    pub has_new_value: bool,
}

#[derive(Clone, Copy)]
pub struct Reach {
    pub is_wide: bool,
    /// Matches of a later generation are not looked for.
    pub ceiling: u32,
    /// The most that a term of the sequent adds to the generation of a match.
    pub given_cap: u32,
    pub steps: usize,
}

pub struct Matcher<'a> {
    problem: &'a Problem,
    quantifier: &'a Quantifier,
    at: Valuation<'a>,
    reach: Reach,
    /// Whether every literal must be matched, to find a witness in the model.
    is_strict: bool,
    is_stopped: bool,
    generation: u32,
    /// The earliest generation among the terms matched.
    nearest: u32,
    penalty: u32,
    seen: FxHashSet<Values>,
    pub steps: usize,
    pub found: Vec<Match>,
}

type Then<'t, 'a> = &'t mut dyn FnMut(&mut Matcher<'a>);

impl<'a> Matcher<'a> {
    /// `earlier` are the instances that were made already. The quantifier comes with the generation
    /// that it adds to a match, and its own.
    pub fn run(
        (problem, candidate): (&'a Problem, &'a Candidate),
        (quantifier, value, [generation, nearest]): (&'a Quantifier, bool, [u32; 2]),
        earlier: &[Values],
        reach: Reach,
    ) -> Matcher<'a> {
        let values = vec![None; quantifier.slots.len()];
        let at = Valuation {
            graph: &problem.sat.theory.graph,
            candidate,
            slots: &quantifier.slots,
            values,
            bound: 0,
        };
        let (seen, found, steps) = (FxHashSet::default(), Vec::new(), earlier.len());
        let mut matcher = Matcher {
            problem,
            quantifier,
            at,
            reach,
            is_strict: false,
            is_stopped: false,
            generation,
            nearest,
            penalty: 0,
            seen,
            steps,
            found,
        };
        matcher.seen = earlier.iter().map(|values| matcher.classes(values)).collect();
        match &quantifier.defined {
            Some(head) if value && !reach.is_wide => {
                matcher.find(head, None, &mut |matcher, _| matcher.report(value))
            }
            _ => matcher.make_or_leave(&quantifier.body, !value, &mut |matcher| matcher.complete(0, value)),
        }
        matcher
    }

    fn classes(&self, values: &[Value]) -> Values {
        let graph = self.at.graph;
        let class = |value: &Value| match value {
            Value::Known(node) => Value::Known(graph[*node].root),
            Value::New(term) => {
                graph.find(term).map_or_else(|| value.clone(), |node| Value::Known(graph[node].root))
            }
        };
        values.iter().map(class).collect()
    }

    fn proceeds(&mut self) -> bool {
        self.steps += 1;
        !self.is_stopped && self.steps < self.reach.steps
    }

    fn is_complete(&self) -> bool {
        !self.is_strict && self.quantifier.own & !self.at.bound == 0
    }

    /// Goes on with each way of giving `part` this value that binds a slot, and with none.
    fn make_or_leave(&mut self, part: &'a Part, value: bool, then: Then<'_, 'a>) {
        let before = self.at.bound;
        if self.is_strict || part.slots & !before == 0 {
            return self.make(part, value, then);
        }
        self.make(part, value, &mut |matcher| {
            if matcher.at.bound != before {
                then(matcher)
            }
        });
        then(self)
    }

    fn make(&mut self, part: &'a Part, value: bool, then: Then<'_, 'a>) {
        if !self.proceeds() {
            return;
        }
        if part.slots & !self.at.bound == 0 {
            let may_be = if self.is_strict {
                self.distance(part, !value) >= IMPOSSIBLE
            } else {
                self.distance(part, value) < IMPOSSIBLE
            };
            if may_be {
                then(self);
            }
            return;
        }
        match &part.shape {
            Shape::Not(inner) => self.make(inner, !value, then),
            Shape::Junction(needs_all, parts) if *needs_all == value => self.make_each(parts, value, then),
            Shape::Junction(_, parts) => parts.iter().for_each(|part| self.make(part, value, then)),
            Shape::Exists(_, body) if value => self.make(body, true, then),
            Shape::Exists(..) | Shape::Constant(_) => {}
            Shape::Atom(atom, definition) => {
                match (atom.term.op(), &atom.args[..]) {
                    (Op::Equal, _) if value && definition.is_some() => {}
                    (Op::Equal, [left, right]) if value => self.equate(left, right, then),
                    (Op::Equal, [left, right])
                        if [left, right]
                            .iter()
                            .all(|side| side.slot.is_some() && !self.at.is_closed(side)) => {}
                    (Op::Less | Op::LessEq, _) => {}
                    // An instance for a listed member serves in every case, unlike one for a term equal to it.
                    (Op::In, [_, set]) if value && *set.term.op() == Op::Listed && definition.is_some() => {}
                    _ => self.find(atom, Some(value), &mut |matcher, _| then(matcher)),
                }
                definition.iter().for_each(|definition| self.make(definition, value, then));
            }
        }
    }

    fn make_each(&mut self, parts: &'a [std::rc::Rc<Part>], value: bool, then: Then<'_, 'a>) {
        match parts.split_first() {
            Some((first, rest)) if !self.is_complete() => {
                self.make_or_leave(first, value, &mut |matcher| matcher.make_each(rest, value, then))
            }
            _ => then(self),
        }
    }

    fn equate(&mut self, left: &'a Pattern, right: &'a Pattern, then: Then<'_, 'a>) {
        let (known, open) = if self.at.is_closed(right) || left.slot.is_some() && !self.at.is_closed(left) {
            (right, left)
        } else {
            (left, right)
        };
        if !self.at.is_closed(known) {
            return self.find(known, None, &mut |matcher, node| matcher.fit(open, node, then));
        }
        match (self.at.value(known), open.slot) {
            (Value::Known(node), _) => self.fit(open, node, then),
            (new, Some(slot)) => self.bind(slot, new, then),
            _ => {}
        }
    }

    fn bind(&mut self, slot: usize, value: Value, then: Then<'_, 'a>) {
        let (ty, node) = match &value {
            Value::Known(node) => (self.at.graph[*node].term.ty(), Some(*node)),
            Value::New(term) => (term.ty(), None),
        };
        if ty == self.quantifier.slots[slot].ty() {
            let before = self.at.values[slot].replace(value);
            self.at.bound |= 1 << slot;
            match node {
                Some(node) => self.meeting(node, 0, then),
                None => self.reaching(0, 0, then),
            }
            self.at.bound &= !(1 << slot);
            self.at.values[slot] = before;
        }
    }

    /// Goes on with this term of the model among those matched.
    fn meeting(&mut self, node: Node, penalty: u32, then: Then<'_, 'a>) {
        let (data, before) = (&self.at.graph[node], self.nearest);
        // A numeral or an empty set may come up in the goal and still have nothing to do with it.
        if !data.args.is_empty() || data.term.as_var().is_some() {
            self.nearest = before.min(data.generation);
        }
        let cap = if node.index() < self.problem.given { self.reach.given_cap } else { u32::MAX };
        self.reaching(data.generation.min(cap), penalty, then);
        self.nearest = before;
    }

    /// Goes on at a generation of at least `generation`, and `penalty` more.
    fn reaching(&mut self, generation: u32, penalty: u32, then: Then<'_, 'a>) {
        let before = (self.generation, self.penalty);
        (self.generation, self.penalty) = (before.0.max(generation), before.1 + penalty);
        if self.proceeds() && (self.is_strict || self.generation + self.penalty <= self.reach.ceiling) {
            then(self);
        }
        (self.generation, self.penalty) = before;
    }

    /// Goes on with each term of the model that fits `pattern`, and has this truth value if one is given.
    fn find(&mut self, pattern: &'a Pattern, truth: Option<bool>, then: &mut dyn FnMut(&mut Self, Node)) {
        let (graph, candidate) = (self.at.graph, self.at.candidate);
        let mut nodes = candidate.applications(pattern.op);
        for arg in pattern.args.iter().filter(|arg| self.at.is_closed(arg)) {
            let parents = self.at.node(arg).map_or(&[][..], |node| &graph[graph[node].root].parents);
            nodes = if parents.len() < nodes.len() { parents } else { nodes };
        }
        self.steps += nodes.len() / 8;
        for node in nodes {
            if graph[*node].op == pattern.op
                && candidate.is_live(*node)
                && (truth.is_none() || graph.truth(*node) == truth)
            {
                self.fit_application(pattern, *node, &mut |matcher| then(matcher, *node));
            }
        }
    }

    fn fit_application(&mut self, pattern: &'a Pattern, node: Node, then: Then<'_, 'a>) {
        let data = &self.at.graph[node];
        if data.args.len() == pattern.args.len() {
            self.meeting(node, 0, &mut |matcher| {
                matcher.fit_each(&pattern.args, &data.args, then);
                if pattern.op.is_equation() {
                    matcher.fit_each(&pattern.args, &[data.args[1], data.args[0]], then);
                }
            });
        }
    }

    /// From the last to the first, as the set of a membership is the likelier to be known.
    fn fit_each(&mut self, patterns: &'a [Pattern], nodes: &[Node], then: Then<'_, 'a>) {
        match patterns.split_last().zip(nodes.split_last()) {
            Some(((pattern, patterns), (node, nodes))) => {
                self.fit(pattern, *node, &mut |matcher| matcher.fit_each(patterns, nodes, then))
            }
            None => then(self),
        }
    }

    /// Goes on with each way of making `pattern` equal to `node`.
    fn fit(&mut self, pattern: &'a Pattern, node: Node, then: Then<'_, 'a>) {
        let (graph, candidate) = (self.at.graph, self.at.candidate);
        if self.at.is_closed(pattern) {
            if self.at.node(pattern).is_some_and(|found| graph[found].root == graph[node].root) {
                then(self);
            }
        } else if let Some(slot) = pattern.slot {
            self.bind(slot, Value::Known(node), then);
        } else if *pattern.term.op() == Op::Pair {
            let pair = if graph[node].op == pattern.op { Some(node) } else { graph[graph[node].root].pair };
            pair.into_iter().for_each(|pair| self.fit_each(&pattern.args, &graph[pair].args, then));
        } else if !self.solve(pattern, node, then) {
            for member in graph.class(node) {
                self.steps += 1;
                if graph[member].op == pattern.op && candidate.is_live(member) {
                    self.fit_application(pattern, member, then);
                }
            }
        }
    }

    /// Fits `x + c`, `c + x`, `x − c` or `c − x` by solving for `x`; whether the pattern is one of these.
    fn solve(&mut self, pattern: &'a Pattern, node: Node, then: Then<'_, 'a>) -> bool {
        let (graph, candidate) = (self.at.graph, self.at.candidate);
        let (op @ (Op::Add | Op::Sub), [left, right]) = (pattern.term.op(), &pattern.args[..]) else {
            return false;
        };
        let is_left_known = self.at.is_closed(left);
        let (known, open) = if is_left_known { (left, right) } else { (right, left) };
        let Some(slot) = open.slot else { return false };
        if !self.at.is_closed(known) || graph[node].term.ty() != Type::INT {
            return false;
        }
        let numbers = candidate.value(graph[node].root).zip(self.at.integer(known));
        let (total, known) = (&graph[node].term, self.at.term(known));
        let (term, value) = match (op, is_left_known) {
            (Op::Add, _) => {
                (Term::binary(Op::Sub, total, &known), numbers.map(|(total, known)| total - known))
            }
            (_, false) => (Term::binary(Op::Add, total, &known), numbers.map(|(total, known)| total + known)),
            (_, true) => (Term::binary(Op::Sub, &known, total), numbers.map(|(total, known)| known - total)),
        };
        let as_written = (graph[node].op == pattern.op && total.args()[usize::from(!is_left_known)] == known)
            .then(|| graph[node].args[usize::from(is_left_known)]);
        let met = as_written.or_else(|| graph.find(&term)).or_else(|| candidate.with_value(&value?));
        let value = met.map_or(Value::New(term), Value::Known);
        self.meeting(node, u32::from(met.is_none()), &mut |matcher| matcher.bind(slot, value.clone(), then));
        true
    }

    /// Binds the slots that no literal did, by the applications from the `first` on.
    fn complete(&mut self, first: usize, value: bool) {
        if self.is_complete() {
            return self.report(value);
        }
        let (quantifier, open) = (self.quantifier, self.quantifier.own & !self.at.bound);
        for (at, pattern) in
            quantifier.applications.iter().enumerate().skip(first).filter(|(_, it)| it.slots & open != 0)
        {
            self.find(pattern, None, &mut |matcher, _| matcher.complete(at + 1, value));
        }
        if self.reach.is_wide {
            self.guess(open, &mut |matcher| matcher.complete(usize::MAX, value));
        }
    }

    fn guess(&mut self, open: Slots, then: Then<'_, 'a>) {
        let (quantifier, slot) = (self.quantifier, open.trailing_zeros() as usize);
        let unknown = &quantifier.slots[slot];
        let goal_sets = self.problem.goal_sets.iter().filter(|set| set.ty() == unknown.ty());
        for term in quantifier.witnesses.iter().chain(goal_sets) {
            self.offer(slot, term.clone(), BOUND, then);
        }
        for atom in quantifier.atoms.iter().filter(|atom| atom.slots >> slot & 1 == 1) {
            let is_last_slot = atom.slots & !self.at.bound == 1 << slot;
            if is_last_slot {
                self.lengths(atom, unknown).into_iter().for_each(|term| self.offer(slot, term, 0, then));
            }
            if is_last_slot && self.generation + self.penalty + BOUND <= self.reach.ceiling {
                self.steps += 20;
                suggested_by(&self.at.term(atom), unknown)
                    .into_iter()
                    .for_each(|term| self.offer(slot, term, BOUND, then));
            }
            if !matches!(atom.term.op(), Op::Less | Op::LessEq | Op::Equal) {
                self.reaching(0, LOOSE_ATOM, &mut |matcher| {
                    matcher.find(atom, None, &mut |matcher, _| then(matcher))
                });
            }
        }
        if self.generation + self.penalty + GUESS > self.reach.ceiling {
            return;
        }
        let (graph, candidate, ty) = (self.at.graph, self.at.candidate, unknown.ty());
        for node in candidate.values_of(ty, self.problem) {
            self.reaching(0, GUESS, &mut |matcher| matcher.bind(slot, Value::Known(*node), then));
        }
        let nearest = candidate.values_of(ty.element().unwrap_or(ty), self.problem).iter().take(3);
        for term in usual_values(ty, &nearest.map(|node| &graph[*node].term).collect::<Vec<_>>()) {
            self.offer(slot, term, GUESS, then);
        }
    }

    /// For `s ∈ 1 ‥ unknown → T`, the lengths that `s` suggests by any way of writing it.
    fn lengths(&self, atom: &Pattern, unknown: &Term) -> Vec<Term> {
        let (Op::In, [sequence, arrow]) = (atom.term.op(), &atom.args[..]) else { return Vec::new() };
        let (Op::Arrow(_), [indices, _]) = (arrow.term.op(), &arrow.args[..]) else { return Vec::new() };
        if *indices.term.op() != Op::Interval || !self.at.is_closed(sequence) {
            return Vec::new();
        }
        let (graph, indices) = (self.at.graph, self.at.term(indices));
        let equals =
            self.at.node(sequence).into_iter().flat_map(|node| graph.class(node)).take(MAX_SPELLINGS);
        let spellings = equals.map(|node| graph[node].term.clone()).chain([self.at.term(sequence)]);
        spellings.flat_map(|sequence| lengths_of(&sequence, &indices, unknown)).collect()
    }

    fn offer(&mut self, slot: usize, term: Term, penalty: u32, then: Then<'_, 'a>) {
        let value = self.at.graph.find(&term).map_or(Value::New(term), Value::Known);
        let bound = self
            .at
            .values
            .iter()
            .flatten()
            .filter_map(|it| if let Value::Known(node) = it { Some(*node) } else { None });
        self.reaching(
            bound.map(|node| self.at.graph[node].generation).max().unwrap_or(0),
            penalty,
            &mut |matcher| matcher.bind(slot, value.clone(), then),
        );
    }

    fn report(&mut self, value: bool) {
        let quantifier = self.quantifier;
        let values: Values =
            self.at.values.iter().take(quantifier.own.count_ones() as usize).flatten().cloned().collect();
        let generation = self.generation.max(self.nearest) + self.penalty;
        if generation > self.reach.ceiling || !self.seen.insert(self.classes(&values)) {
            return;
        }
        let distance = self.distance(&quantifier.body, !value);
        if distance < IMPOSSIBLE {
            let is_new =
                |pattern: &&Pattern| pattern.slots & !quantifier.own == 0 && self.at.node(pattern).is_none();
            let novelty = quantifier.applications.iter().filter(is_new).count() as u32;
            let terms = quantifier.values.iter().map(|pattern| self.at.term(pattern)).collect();
            self.steps += 10;
            self.found.push(Match {
                values,
                terms,
                generation,
                has_new_value: quantifier.values.iter().any(|pattern| self.at.node(pattern).is_none()),
                distance,
                novelty,
            });
        }
    }

    /// How far the model is from giving a closed part this value.
    fn distance(&mut self, part: &'a Part, value: bool) -> u32 {
        self.steps += 1;
        let by = |truth: bool, distance: u32| if truth == value { distance } else { IMPOSSIBLE };
        match &part.shape {
            Shape::Constant(truth) => truth.map_or(OPEN, |truth| by(truth, 0)),
            Shape::Not(inner) => self.distance(inner, !value),
            Shape::Junction(needs_all, parts) => {
                let (mut total, end) = if *needs_all == value { (0, IMPOSSIBLE) } else { (IMPOSSIBLE, 0) };
                for part in parts {
                    let distance = self.distance(part, value);
                    total = if *needs_all == value {
                        (total + distance).min(IMPOSSIBLE)
                    } else {
                        total.min(distance)
                    };
                    if total == end {
                        break;
                    }
                }
                total
            }
            Shape::Exists(own, body) => {
                if self.has_witness(*own, body) {
                    by(true, 0)
                } else {
                    OPEN
                }
            }
            Shape::Atom(atom, definition) => {
                let unknown = match self.at.knowledge(atom) {
                    Knowledge::Certain(truth) => return by(truth, 0),
                    Knowledge::Chosen(truth) => return by(truth, 1),
                    Knowledge::Borrowed(truth) if truth == value => return 0,
                    Knowledge::Borrowed(_) | Knowledge::Unknown => OPEN,
                };
                definition.as_ref().map_or(unknown, |definition| self.distance(definition, value))
            }
        }
    }

    fn has_witness(&mut self, own: Slots, body: &'a Part) -> bool {
        let before = (self.at.bound, self.is_strict, self.is_stopped);
        (self.at.bound, self.is_strict) = (before.0 & !own, true);
        let mut is_found = false;
        self.make(body, true, &mut |matcher| (is_found, matcher.is_stopped) = (true, true));
        (self.at.bound, self.is_strict, self.is_stopped) = before;
        is_found
    }
}
