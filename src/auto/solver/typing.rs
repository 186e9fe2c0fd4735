//! What a function's type says of its values and its domain, in one lemma each. The definitions say the
//! same, but in three rounds for each link in a chain of applications.

use super::addition::Addition;
use super::candidate::Candidate;
use super::egraph::{Graph, Node};
use super::encode::Problem;
use crate::catalogue::RuleId;
use crate::logic::{Arrow, Op, Term};

/// Each is an inference whose law is about its goal and its one hypothesis.
pub const RULES: [RuleId; 5] =
    [RuleId::APPLY_TOTAL, RuleId::APPLY_PARTIAL, RuleId::DOM_TOTAL, RuleId::TFUN_TYPE, RuleId::PFUN_TYPE];

/// Each with its generation.
pub fn proposals(problem: &Problem, candidate: &Candidate) -> Vec<(Addition, u32)> {
    let graph = &problem.sat.theory.graph;
    let mut found = Vec::new();
    for node in &candidate.terms {
        for (id, terms) in laws(graph, *node) {
            let law = Addition::Law(id.rule(), terms.into());
            if !problem.has(&law) {
                found.push((law, graph[*node].generation));
            }
        }
    }
    found
}

fn laws(graph: &Graph, node: Node) -> Vec<(RuleId, [Term; 2])> {
    let data = &graph[node];
    match (data.term.view(), &data.args[..]) {
        ((Op::Apply, [_, argument]), &[function, _]) => {
            let (is_total, typings) = typings(graph, function);
            let id = if is_total { RuleId::APPLY_TOTAL } else { RuleId::APPLY_PARTIAL };
            let law = |typing: &Term| {
                let [function, arrow] = typing.args() else { return None };
                let target = arrow.args().last().filter(|target| !target.is_universe())?;
                Some((id, [Term::binary(Op::Apply, function, argument).is_in(target), typing.clone()]))
            };
            typings.into_iter().filter_map(law).collect()
        }
        ((Op::In, [member, set]), &[member_node, set_node]) if graph.truth(node) == Some(false) => {
            let (id, typings, goal): (_, _, &dyn Fn(&Term) -> Term) = match set.view() {
                (Op::Dom, _) => {
                    let (true, typings) = typings(graph, graph[set_node].args[0]) else { return Vec::new() };
                    (RuleId::DOM_TOTAL, typings, &|function| member.is_in(&Term::unary(Op::Dom, function)))
                }
                (Op::Arrow(Arrow::PartialFunction), sides) if sides.iter().all(Term::is_universe) => {
                    let (is_total, typings) = typings(graph, member_node);
                    let id = if is_total { RuleId::TFUN_TYPE } else { RuleId::PFUN_TYPE };
                    (id, typings, &|function| function.is_in(set))
                }
                _ => return Vec::new(),
            };
            typings.into_iter().map(|typing| (id, [goal(&typing.args()[0]), typing.clone()])).collect()
        }
        _ => Vec::new(),
    }
}

/// The true atoms `function ∈ A → B`, or if there are none, `function ∈ A ⇸ B`; and whether they are total.
fn typings(graph: &Graph, function: Node) -> (bool, Vec<&Term>) {
    let root = graph[function].root;
    let by = |arrow: Arrow| -> Vec<&Term> {
        let is_typing = |atom: &&Node| {
            matches!(graph[**atom].term.view(), (Op::In, [_, set]) if *set.op() == Op::Arrow(arrow))
                && graph[graph[**atom].args[0]].root == root
                && graph.truth(**atom) == Some(true)
        };
        graph[root].parents.iter().filter(is_typing).map(|atom| &graph[*atom].term).collect()
    };
    match by(Arrow::TotalFunction) {
        total if total.is_empty() => (false, by(Arrow::PartialFunction)),
        total => (true, total),
    }
}
