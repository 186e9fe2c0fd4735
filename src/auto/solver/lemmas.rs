//! Theory lemmas on demand: the laws that the terms of a candidate model call for.

use super::addition::{Addition, Derived, Question};
use super::bounds::Opened;
use super::candidate::Candidate;
use super::egraph::{Graph, Node, OpKey};
use super::encode::Problem;
use super::lambda::{Membership, likely_pairs};
use super::laws::{Laws, Scope, Trigger, could_fit, is_constructed};
use super::sequences::LengthWanted;
use super::{counting, listed, powers, quotients, regions, sizes};
use crate::catalogue::{RuleId, When};
use crate::logic::{Arrow, Binding, Op, Term, Type};
use rustc_hash::FxHashMap;

/// Asking whether two sets are equal seldom helps, and brings a new member.
const SET_COMPARISON_COST: u32 = 3;
const MAX_SETS_COMPARED: usize = 10;
/// A shorter list is taken apart a member at a time.
const LONG_LIST: usize = 4;
const REGIONS_COST: u32 = 2;
const LINKING_COST: u32 = 2;
const PIGEONHOLE_COST: u32 = 2;
/// Of quotients, and of powers.
const MAX_COMPARED: usize = 8;

struct Proposer<'a> {
    problem: &'a Problem,
    graph: &'a Graph,
    candidate: &'a Candidate,
    found: Vec<(Addition, u32)>,
}

/// Each with its generation.
pub fn proposals(problem: &Problem, candidate: &Candidate) -> Vec<(Addition, u32)> {
    let mut proposer = Proposer { problem, graph: &problem.sat.theory.graph, candidate, found: Vec::new() };
    for node in &candidate.terms {
        proposer.try_triggers(*node);
        proposer.calculate(*node);
        if problem.scope == Scope::All {
            proposer.take_apart(*node);
            proposer.go_through_list(*node);
            proposer.look_into_function(*node);
            proposer.measure(*node);
            proposer.offer_member(*node);
        }
    }
    if problem.scope == Scope::All {
        proposer.compare_sets();
        proposer.count_regions();
        proposer.offer_lengths();
    }
    proposer.compare_quotients();
    proposer.link_powers();
    proposer.found
}

impl<'a> Proposer<'a> {
    fn propose(&mut self, addition: Addition, generation: u32) {
        if !self.problem.has(&addition) {
            self.found.push((addition, generation));
        }
    }

    fn propose_law(&mut self, id: RuleId, term: &Term, generation: u32) {
        self.propose(Addition::Law(id.rule(), vec![term.clone()]), generation);
    }

    fn has_value(&self, node: Node, when: When) -> bool {
        when == When::Seen || self.graph.truth(node) == Some(when == When::True)
    }

    fn try_triggers(&mut self, node: Node) {
        let data = &self.graph[node];
        let triggers = Laws::get().triggers(data.term.op());
        if triggers.is_empty() {
            return;
        }
        if let (Op::Apply, [function, pair]) = data.term.view()
            && matches!(function.op(), Op::Prj1(..) | Op::Prj2(..))
        {
            return self.propose_law(RuleId::PAIR_PARTS, pair, data.generation);
        }
        self.try_on(triggers, node, &data.term, true);
        // The laws speak of how a set is written, so each way of writing it is tried.
        let Some(set) = data.args.first().filter(|set| self.graph[**set].term.ty().element().is_some())
        else {
            return;
        };
        for other in self.graph.class(*set).filter(|it| it == set || self.candidate.is_live(*it)) {
            let written = &self.graph[other].term;
            if other != *set && is_constructed(written) {
                self.try_on(
                    triggers,
                    node,
                    &data.term.replaced_at(&[0], written).unwrap_or(data.term.clone()),
                    false,
                );
            }
            let may_be_counted = *data.term.op() != Op::Apply && !matches!(data.term.op(), Op::Min | Op::Max);
            if may_be_counted && matches!(written.view(), (Op::Listed, [_, _, ..])) {
                self.propose(
                    Addition::Identity(RuleId::SPLIT_LISTED.rule(), written.clone()),
                    data.generation,
                );
            }
        }
    }

    fn try_on(&mut self, triggers: &'static [Trigger], node: Node, term: &Term, is_as_written: bool) {
        let (graph, generation) = (self.graph, self.graph[node].generation);
        for Trigger { rule, cost, patterns } in triggers {
            let Some((pattern, when)) = patterns.first() else { continue };
            let is_general = pattern.args().first().is_some_and(|arg| arg.as_var().is_some());
            if !could_fit(pattern, term)
                || !self.has_value(node, *when)
                || !self.problem.scope.allows(rule)
                || (is_general && !is_as_written)
            {
                continue;
            }
            let Some((second, when)) = patterns.get(1) else {
                self.propose(Addition::Law(rule, vec![term.clone()]), generation + cost);
                continue;
            };
            for other in self.candidate.applications(OpKey::of(second.op())) {
                let terms = [term, &graph[*other].term];
                let mut binding = Binding::default();
                if *other != node
                    && self.has_value(*other, *when)
                    && could_fit(second, terms[1])
                    && binding.fit(pattern, term)
                    && binding.fit(second, terms[1])
                {
                    self.propose(
                        Addition::Law(rule, terms.map(Term::clone).into()),
                        generation.max(graph[*other].generation) + cost,
                    );
                }
            }
        }
    }

    fn go_through_list(&mut self, node: Node) {
        let (graph, data) = (self.graph, &self.graph[node]);
        let Some((path, _)) = listed::place_in(&data.term) else { return };
        if graph.truth(node) == Some(true) {
            return;
        }
        let set = path.iter().fold(node, |node, index| graph[node].args[*index]);
        let lists = graph.class(set).map(|it| &graph[it].term).filter(|it| *it.op() == Op::Listed);
        for list in lists.filter(|it| it.args().len() >= LONG_LIST) {
            data.term
                .replaced_at(path, list)
                .into_iter()
                .for_each(|it| self.propose(Addition::Listed(it), data.generation));
        }
    }

    /// The ways in which this set is written, itself among them.
    fn spellings(&self, set: Node) -> impl Iterator<Item = &'a Term> + use<'a> {
        let (graph, candidate) = (self.graph, self.candidate);
        graph.class(set).filter(move |it| *it == set || candidate.is_live(*it)).map(|it| &graph[it].term)
    }

    /// The term of `node` with its pairs written out, as far as their parts are known.
    fn paired(&self, node: Node) -> Term {
        let data = &self.graph[node];
        let pair = if *data.term.op() == Op::Pair { Some(node) } else { self.graph[data.root].pair };
        match pair.map(|pair| &self.graph[pair].args[..]) {
            Some([left, right]) => Term::binary(Op::Pair, &self.paired(*left), &self.paired(*right)),
            _ => data.term.clone(),
        }
    }

    /// For `f(a)`, `a ∈ dom(f)` and the like, where `f` is or equals a comprehension.
    fn look_into_function(&mut self, node: Node) {
        let (graph, data) = (self.graph, &self.graph[node]);
        let (op, function, argument) = match (data.term.op(), &data.args[..]) {
            (Op::Apply, [function, argument]) => (&Op::Apply, *function, *argument),
            (Op::In, [member, set]) if matches!(graph[*set].term.op(), Op::Dom | Op::Ran | Op::Image) => {
                (graph[*set].term.op(), graph[*set].args[0], *member)
            }
            _ => return,
        };
        for written in self.spellings(function).filter(|it| is_comprehended(it)) {
            let argument = self.paired(argument);
            let is_named = *written != graph[function].term;
            // A recursive definition must not unfold for ever at no cost.
            let generation = data.generation + u32::from(is_named && written.contains(&graph[function].term));
            match (op, Membership::from_argument(written, &argument)) {
                (Op::Apply, Some(pair)) => self.propose(Addition::Derived(Derived::Value(pair)), generation),
                (Op::Dom, Some(pair)) => self.propose(Addition::Derived(Derived::Domain(pair)), generation),
                _ if graph.truth(node) == Some(false) => {
                    let pairs = if *op == Op::Dom { likely_pairs(written, &argument) } else { Vec::new() };
                    let restated =
                        data.term.replaced_at(&[1, 0], written).filter(|_| is_named && pairs.is_empty());
                    for atom in pairs.iter().map(|pair| pair.is_in(written)).chain(restated) {
                        self.propose(Addition::Split(atom), generation);
                    }
                }
                _ => {}
            }
        }
    }

    /// For a comprehension that is supposed to be empty.
    fn offer_member(&mut self, node: Node) {
        let data = &self.graph[node];
        if matches!(data.term.op(), Op::SetOf(_))
            && self.spellings(node).any(|it| matches!(it.op(), Op::Empty(_)))
            && let Some(member) = Opened::of(&data.term).and_then(|it| it.likely_member())
        {
            self.propose(Addition::Split(member.is_in(&data.term)), data.generation + 1);
        }
    }

    fn measure(&mut self, node: Node) {
        let (graph, data) = (self.graph, &self.graph[node]);
        let question = match (data.term.op(), graph.truth(node)) {
            (Op::Card, _) => Question::Size,
            (Op::Finite, Some(false)) => Question::Finite,
            (Op::Finite, Some(true)) => Question::Infinite,
            (Op::In, Some(true)) => return self.count_holes(&data.term.args()[1], data.generation),
            _ => return,
        };
        let mut sets: Vec<Term> = self.spellings(data.args[0]).cloned().collect();
        for end in graph.class(data.args[0]).map(|it| &graph[it]) {
            if let (op @ (Op::Dom | Op::Ran), [relation]) = (end.term.op(), &end.args[..]) {
                let written = self.spellings(*relation).filter(|it| is_comprehended(it));
                sets.extend(written.map(|it| Term::unary(op.clone(), it)).filter(|it| *it != end.term));
            }
        }
        for set in sets {
            if let Some(cost) = sizes::cost(question, &set, data.generation == 0) {
                self.propose(Addition::Measure(question, set), data.generation + cost);
            }
        }
    }

    /// An injection between intervals compares their sizes, though no `card` or `finite` is written.
    fn count_holes(&mut self, functions: &Term, generation: u32) {
        if let (Op::Arrow(Arrow::TotalInjection), ends @ [source, target]) = functions.view()
            && source != target
            && ends.iter().all(|it| matches!(it.op(), Op::Interval | Op::Listed))
        {
            self.propose(Addition::Split(Term::unary(Op::Finite, target)), generation + PIGEONHOLE_COST);
        }
    }

    fn offer_lengths(&mut self) {
        let (problem, graph) = (self.problem, self.graph);
        let denied =
            problem.universals.iter().filter(|it| !it.is_positive() && problem.sat.value(**it) == Some(true));
        for data in denied.filter_map(|lit| graph.node_of(lit.var())).map(|node| &graph[node]) {
            let Some(wanted) = LengthWanted::by(&data.term) else { continue };
            let equals = graph.find(&wanted.sequence).into_iter().flat_map(|it| self.spellings(it));
            let spellings: Vec<&Term> =
                equals.filter(|it| **it != wanted.sequence).chain([&wanted.sequence]).collect();
            for values in spellings.into_iter().filter_map(|it| wanted.values(it)) {
                self.propose(Addition::Example(data.term.clone(), values), data.generation);
            }
        }
    }

    /// Carries out a power, or a division by other than a numeral, whose operands are known.
    fn calculate(&mut self, node: Node) {
        let (graph, data) = (self.graph, &self.graph[node]);
        let is_linear = || data.term.args()[1].as_num().is_some();
        if *data.term.op() != Op::Power && (!matches!(data.term.op(), Op::Div | Op::Mod) || is_linear()) {
            return;
        }
        let known = |arg: &Node| graph[graph[graph[*arg].root].constant.unwrap_or(*arg)].term.clone();
        let mut laws = Vec::new();
        let term = data.term.with_args(&data.args.iter().map(known).collect::<Vec<_>>());
        if counting::calculated(&term, &mut laws).as_num().is_some() {
            laws.into_iter().for_each(|law| self.propose(law, data.generation));
        }
    }

    /// Only powers near the goal count, which keeps out those that the links bring.
    fn link_powers(&mut self) {
        let all = self.candidate.applications(OpKey::of(&Op::Power)).iter().map(|it| &self.graph[*it]);
        let near = all.filter(|it| it.generation < LINKING_COST && it.term.args()[1].as_num().is_none());
        let near: Vec<&Term> = near.take(MAX_COMPARED).map(|it| &it.term).collect();
        for one in &near {
            for lemma in
                near.iter().filter(|other| *other != one).filter_map(|other| powers::linking(one, other))
            {
                self.propose(lemma, LINKING_COST);
            }
        }
    }

    /// Only sizes near the goal count, which keeps out those of the regions themselves.
    fn count_regions(&mut self) {
        let sizes = self.candidate.applications(OpKey::of(&Op::Card)).iter().map(|it| &self.graph[*it]);
        let mut sets: Vec<&Term> =
            sizes.filter(|it| it.generation < REGIONS_COST).map(|it| &it.term.args()[0]).collect();
        while let Some(ty) = sets.first().map(|it| it.ty()) {
            let alike: Vec<&Term> = sets.extract_if(.., |it| it.ty() == ty).collect();
            regions::lemmas(&alike)
                .into_iter()
                .for_each(|it| self.propose(Addition::Derived(it), REGIONS_COST));
        }
    }

    fn compare_quotients(&mut self) {
        let (graph, nodes) = (self.graph, self.candidate.applications(OpKey::of(&Op::Div)));
        let terms: Vec<&Term> = nodes.iter().take(MAX_COMPARED).map(|it| &graph[*it].term).collect();
        for (at, lemma) in quotients::lemmas(&terms) {
            self.propose(lemma, graph[nodes[at]].generation + 1);
        }
    }

    /// A boolean is one of two constants, and a pair has parts.
    fn take_apart(&mut self, node: Node) {
        let (data, root) = (&self.graph[node], &self.graph[self.graph[node].root]);
        if data.term.ty() == Type::BOOL && root.constant.is_none() {
            self.propose_law(RuleId::BOOL_CASES, &data.term, data.generation);
        } else if data.term.ty().as_pair().is_some() && root.pair.is_none() {
            self.propose_law(RuleId::PAIR_PARTS, &data.term, data.generation);
        }
    }

    /// Sets that stand in the same place as members or arguments may be equal for their members' sake.
    fn compare_sets(&mut self) {
        let graph = self.graph;
        let mut places: FxHashMap<(OpKey, usize, Option<Node>, Type), Vec<Node>> = FxHashMap::default();
        for data in self.candidate.terms.iter().map(|node| &graph[*node]) {
            let (sets, context) = match (data.term.op(), &data.args[..]) {
                (Op::In, [_, set])
                    if matches!(graph[*set].term.op(), Op::Arrow(_) | Op::PowerSet | Op::PowerSet1) =>
                {
                    continue;
                }
                (Op::In, [set, context]) | (Op::Apply, [context, set]) => {
                    (std::slice::from_ref(set), Some(graph[*context].root))
                }
                (Op::Pair | Op::Call(_), args) => (args, None),
                _ => continue,
            };
            for (at, set) in
                sets.iter().enumerate().filter(|(_, set)| graph[**set].term.ty().element().is_some())
            {
                let others = places.entry((data.op, at, context, graph[*set].term.ty())).or_default();
                if others.len() >= MAX_SETS_COMPARED
                    || others.iter().any(|other| graph[*other].root == graph[*set].root)
                {
                    continue;
                }
                for other in others.iter() {
                    if graph
                        .lookup(OpKey::of(&Op::Equal), &[*other, *set])
                        .is_none_or(|it| graph.truth(it).is_none())
                    {
                        let generation =
                            graph[*other].generation.max(graph[*set].generation) + SET_COMPARISON_COST;
                        self.propose(
                            Addition::Split(graph[*other].term.equals(&graph[*set].term).negated()),
                            generation,
                        );
                    }
                }
                others.push(*set);
            }
        }
    }
}

/// Whether this set is a comprehension, or is put together from one.
fn is_comprehended(set: &Term) -> bool {
    match set.op() {
        Op::SetOf(_) => true,
        Op::Union | Op::Override => set.args().iter().any(is_comprehended),
        _ => false,
    }
}
