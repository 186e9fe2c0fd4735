//! Judges properties on the graph each time it has grown eightfold, so that a short counterexample is
//! found early even where there is no end to the states.

use super::graph::{Cycles, Edge, Node, Runs};
use super::question::Question;
use super::reason::{FaultKind, Reason};
use super::report::Finding;
use super::search::{Kept, Search};
use super::space::{Kind, Property, StateSpace};
use super::temporal;
use crate::model::Fairness;
use std::fmt::Display;

const FIRST_LOOK: usize = 4096;
const GROWTH: usize = 8;

/// What a verdict is about.
pub enum Subject<'a, Formula> {
    Own(&'a Property),
    Asked(&'a Question<Formula>),
}

impl<Formula> Subject<'_, Formula> {
    pub fn name(&self) -> &str {
        match self {
            Subject::Own(property) => &property.name,
            Subject::Asked(question) => &question.name,
        }
    }

    pub fn claim(&self) -> String
    where
        Formula: Display,
    {
        match self {
            Subject::Own(property) => property.claim.clone(),
            Subject::Asked(question) => question.formula.to_string(),
        }
    }

    /// Whether it is judged state by state, with no need of edges.
    pub fn is_safety(&self) -> bool {
        let Subject::Own(property) = self else { return false };
        matches!(property.kind, Kind::Invariant(_) | Kind::Deadlock | Kind::Assertions | Kind::Skipped(_))
    }

    fn is_skipped(&self) -> bool {
        matches!(self, Subject::Own(Property { kind: Kind::Skipped(_), .. }))
    }
}

impl<Formula> Clone for Subject<'_, Formula> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<Formula> Copy for Subject<'_, Formula> {}

/// The edges that these are judged by.
pub fn edges_needed<Formula>(subjects: &[Subject<Formula>]) -> Kept {
    let mut marked = Vec::new();
    for subject in subjects.iter().filter(|it| !it.is_safety()) {
        match subject {
            Subject::Own(Property { kind: Kind::Livelock(is_marked), .. }) if marked.is_empty() => {
                marked.clone_from(is_marked)
            }
            _ => return Kept::All,
        }
    }
    Kept::Tree(marked)
}

/// Whether no more states can change a finding.
pub fn is_settled<S: StateSpace>(subjects: &[Subject<S::Formula>], findings: &[Finding<S>]) -> bool {
    subjects.iter().zip(findings).all(|(subject, it)| it.fails() || subject.is_skipped())
}

/// Searches until every property has failed or the search is finished.
pub fn study<S: StateSpace>(
    search: &mut Search<S>,
    subjects: &[Subject<S::Formula>],
    fairness: &[Fairness],
) -> Vec<Finding<S>> {
    study_up_to(usize::MAX, search, subjects, fairness)
}

/// Likewise, but it expands at most so many states.
pub fn study_up_to<S: StateSpace>(
    states: usize,
    search: &mut Search<S>,
    subjects: &[Subject<S::Formula>],
    fairness: &[Fairness],
) -> Vec<Finding<S>> {
    let mut findings = vec![Finding::Unrefuted; subjects.len()];
    let mut size = FIRST_LOOK;
    loop {
        search.advance(size.min(states));
        for (subject, finding) in subjects.iter().zip(&mut findings).filter(|(_, it)| !it.fails()) {
            *finding = match subject {
                Subject::Own(property) => judge(&property.kind, search, fairness),
                Subject::Asked(question) => temporal::judge(question, search, fairness),
            };
            search.has_failure |= finding.fails();
        }
        if is_settled(subjects, &findings) || search.is_finished() || size >= states {
            return findings;
        }
        size = size.saturating_mul(GROWTH);
    }
}

fn judge<S: StateSpace>(kind: &Kind, search: &mut Search<S>, fairness: &[Fairness]) -> Finding<S> {
    match kind {
        Kind::Forbidden(claim) => temporal::judge_forbidden(*claim, search, fairness),
        Kind::Invariant(index) => match (search.violations[*index], search.doubts[*index]) {
            (Some(node), _) => search.reached(node, Reason::Violated),
            (_, Some(unknown)) => Finding::Unknown(Reason::Unevaluated(unknown)),
            _ => Finding::Unrefuted,
        },
        Kind::Skipped(reason) => Finding::Unknown(reason.clone()),
        Kind::Deadlock => {
            search.deadlock.map_or(Finding::Unrefuted, |node| search.reached(node, Reason::Deadlocked))
        }
        Kind::Assertions => {
            let fault = search.faults.iter().find(|(fault, _)| fault.kind == FaultKind::Assertion).cloned();
            fault.map_or(Finding::Unrefuted, |(fault, node)| search.faulted(fault, node))
        }
        Kind::Livelock(is_marked) => {
            let runs = Runs { graph: &search.graph, fairness: &[] };
            let is_marked =
                |edge: Edge| is_marked.get(search.labels.transition(edge.transition)) == Some(&true);
            // A cycle has an edge that leads to no later state.
            let turns_back = |node| search.graph.edges(node).any(|edge| edge.to <= node && is_marked(edge));
            if !(0..search.graph.expanded() as Node).any(turns_back) {
                return Finding::Unrefuted;
            }
            let path = Cycles::new(runs, &is_marked).lasso(0..search.graph.initial as Node, |_| true);
            path.map_or(Finding::Unrefuted, |path| search.refutation(&path, Reason::Livelocked))
        }
    }
}
