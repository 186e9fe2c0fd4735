//! Proofs that something must happen: `□(p ⇒ ◇q)`, `◇q`, `□◇q`, `p U q` and `◇□q`.
//!
//! `features` and `graph` make a finite abstraction of the system. `diagram` and `rank` find stages for its
//! pending states, and `cubes` writes them as formulas. `support` finds the invariants that these rest on,
//! and only then does the kernel see an `outline`. Where that fails, a finer abstraction is tried.

mod backward;
mod context;
mod cubes;
mod diagram;
mod features;
mod graph;
mod moves;
mod outline;
mod rank;
mod support;
#[cfg(test)]
mod tests;

pub use backward::response;
pub use context::Oracle;

use super::prove_by;
use super::reconstruct::Reconstructor;
use super::runs::Search;
use super::schedule::Schedule;
use crate::catalogue::RuleId;
use crate::kernel::temporal::{Claim, Start, System};
use crate::kernel::{Proof, Rule};
use crate::logic::{Modality, Op, Term};
use context::{Context, opposite};
use diagram::Planner;
use features::{Detail, Sources, features};
use graph::{Graph, members, within};
use outline::{Close, Outline, about_states, by_each};
use support::Support;

/// A proof with more premises about states than this closes each by one certificate, if it may.
const MAX_SPELT_OUT: usize = 24;
const MAX_INDICES: usize = 2;

/// How to prove a goal, given invariants.
struct Plan {
    outline: Outline,
    /// For `◇□q`: an assertion that is reached and kept, and implies `q`.
    stable: Option<Term>,
    /// They are inductive together.
    invariants: Vec<Term>,
}

/// `q`, if this is `◇□q` of one state.
fn persistent(goal: &Term) -> Option<&Term> {
    goal.under(Modality::Eventually)?.under(Modality::Always).filter(|it| !it.is_temporal())
}

pub fn is_in_reach(goal: &Term) -> bool {
    Claim::of(goal).response().is_some() || persistent(goal).is_some()
}

/// `invariants` are inductive together. The proof proves those that it uses.
pub fn prove(search: &Search, goal: &Proof, invariants: &[Term]) -> Option<Proof> {
    let system = System::of(goal.sequent());
    system.index?;
    let indices = indices(&system, &goal.sequent().goal);
    let informed = with_fairness(search, goal, &indices, &|_| true, &mut |it| Some(it.clone()))?;
    let sequent = last_leaf(&informed).sequent();
    let system = System::of(sequent);
    let moves = moves::moves(sequent, &system, &indices);
    let first: Vec<_> = sequent.assumptions().filter(|it| !it.is_temporal()).cloned().collect();
    let about_constants = first.iter().filter(|it| system.keeps(std::slice::from_ref(it)));
    let invariants: Vec<_> =
        about_constants.chain(invariants).flat_map(|it| it.operands(&Op::And)).cloned().collect();
    let facts = system.facts.iter().flat_map(|it| it.formula.operands(&Op::And));
    let known: Vec<_> = facts.filter(|it| !moves::has_primes(it)).chain(&invariants).cloned().collect();
    let (oracle, mut context, invariant) =
        (Oracle::new(search.budget), Context::default(), Term::all(known.clone()));
    context.assume(&invariant);
    let sources = Sources { goal: &sequent.goal, first: &first, invariants: &known, moves: &moves };
    let mut tried = None;
    for detail in Detail::ALL {
        let features = features(&sources, detail, &context, &oracle);
        if tried.as_ref() == Some(&features) {
            continue;
        }
        let graph = Graph::explore(&features, &moves, &first, &invariant, &oracle)?;
        if let Some((outline, stable)) =
            planned(&Planner { graph: &graph, invariant: &invariant }, &sequent.goal)
        {
            let invariants = [invariants.clone(), cubes::reachability(&graph)].concat();
            let plan = Plan { outline, stable, invariants };
            let is_used = |it: &Term| plan.outline.relies_on(it);
            let proof =
                with_fairness(search, goal, &indices, &is_used, &mut |it| plan.carried_out(search, it));
            if proof.is_some() {
                return proof;
            }
        }
        tried = Some(features);
    }
    None
}

fn last_leaf(proof: &Proof) -> &Proof {
    proof.premises().last().map_or(proof, last_leaf)
}

/// The constants by which the goal may pick out members of a family.
fn indices(system: &System, goal: &Term) -> Vec<Term> {
    let mut indices = Vec::new();
    for part in goal.subterms() {
        let index = match part.view() {
            (Op::Apply, [_, index]) | (Op::In, [index, _]) => index,
            _ => continue,
        };
        if index.args().is_empty()
            && index.loose() == 0
            && system.keeps(std::slice::from_ref(index))
            && !indices.contains(index)
        {
            indices.push(index.clone());
        }
    }
    indices.truncate(MAX_INDICES);
    indices
}

/// The proof by `rest`, after ALL_L has given those instances of fairness for `indices` that are wanted.
fn with_fairness(
    search: &Search,
    goal: &Proof,
    indices: &[Term],
    is_wanted: &dyn Fn(&Term) -> bool,
    rest: &mut Close,
) -> Option<Proof> {
    let sequent = goal.sequent();
    for (at, fairness) in sequent.assumptions().enumerate().filter(|(_, it)| it.is_temporal()) {
        for index in indices.chunks(1) {
            let is_new = |instance: &Term| !sequent.assumptions().any(|it| it == instance);
            if fairness.instance(index).is_some_and(|it| is_wanted(&it) && is_new(&it))
                && let Some(node) = search.by(goal, RuleId::ALL_L, &[at], index)
            {
                return by_each(&node, &mut |it| with_fairness(search, it, indices, is_wanted, rest));
            }
        }
    }
    rest(goal)
}

fn planned(planner: &Planner, goal: &Term) -> Option<(Outline, Option<Term>)> {
    let (graph, claim) = (planner.graph, Claim::of(goal));
    let not = |marks: Vec<bool>| marks.into_iter().map(|it| !it).collect::<Vec<_>>();
    let (way, unfinished) = match persistent(goal) {
        Some(target) => (None, graph.closure(not(graph.where_holds(target)), &graph.edges, false)),
        None => claim.response().map(|(way, target)| (way, not(graph.where_holds(target))))?,
    };
    let starts = match claim.start {
        Start::First => (0..graph.states.len()).map(|it| it < graph.initial).collect(),
        Start::Anywhere => vec![true; graph.states.len()],
        Start::Where(start) => not(graph.where_holds(&opposite(start))),
    };
    let starts = starts.iter().zip(&unfinished).map(|(is_start, is_open)| *is_start && *is_open).collect();
    let pending = graph.closure(starts, &within(&unfinished, &graph.edges), true);
    if way.map(|it| graph.where_holds(it)).is_some_and(|holds| members(&pending).iter().any(|it| !holds[*it]))
    {
        return None;
    }
    let outline = Outline::of(graph, &planner.stages(&pending, &[])?);
    Some((outline, persistent(goal).map(|_| cubes::described(graph, &not(unfinished)))))
}

impl Plan {
    /// The steps are taken twice: to learn which invariants their premises need, and then with those.
    fn carried_out(&self, search: &Search, goal: &Proof) -> Option<Proof> {
        let (mut support, mut premises) = (Support::new(search, &self.invariants), 0);
        self.steps(search, goal, &mut |premise| {
            premises += 1;
            support.cover(premise.sequent()).map(|()| premise.clone())
        })?;
        let needed = support.closed(goal)?;
        let is_terse = premises > MAX_SPELT_OUT && (search.allows)(RuleId::CERT.rule());
        let close = &mut |premise: &Proof| match is_terse {
            true => {
                let allows = |rule: &Rule| {
                    [RuleId::CERT, RuleId::MON].iter().any(|it| it.is(rule)) && (search.allows)(rule)
                };
                Schedule::new(premise.sequent(), &Reconstructor::new(&allows, search.budget))
                    .run(1, search.budget)
                    .or_else(|| prove_by(premise.sequent(), search.allows, search.budget))
            }
            false => prove_by(premise.sequent(), search.allows, search.budget),
        };
        if needed.is_empty() {
            return self.steps(search, goal, close);
        }
        let invariant = Term::all(needed);
        by_each(&search.by(goal, RuleId::USE, &[], std::slice::from_ref(&invariant))?, &mut |premise| {
            match &premise.sequent().goal {
                it if *it == goal.sequent().goal => self.steps(search, premise, close),
                it if *it == invariant.always() => {
                    by_each(&search.by(premise, RuleId::INV, &[], &[])?, close)
                }
                _ => about_states(search, premise, close),
            }
        })
    }

    fn steps(&self, search: &Search, goal: &Proof, close: &mut Close) -> Option<Proof> {
        let Some(stable) = &self.stable else { return self.outline.prove(search, goal, close) };
        let stable = std::slice::from_ref(stable);
        by_each(&search.by(goal, RuleId::STABLE, &[], stable)?, &mut |premise| {
            let formula = &premise.sequent().goal;
            match Claim::of(formula).body.under(Modality::Always) {
                _ if is_in_reach(formula) => self.outline.prove(search, premise, close),
                Some(_) => by_each(&search.by(premise, RuleId::WAIT, &[], stable)?, &mut |it| {
                    about_states(search, it, close)
                }),
                None => about_states(search, premise, close),
            }
        })
    }
}
