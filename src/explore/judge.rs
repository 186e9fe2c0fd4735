//! Judges properties on the graph each time it has grown eightfold, so that a short counterexample is
//! found early even where there is no end to the states.

use super::graph::{Cycles, Edge, Node, Runs};
use super::question::Question;
use super::reason::{FaultKind, Reason};
use super::report::Finding;
use super::search::Search;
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

    fn is_skipped(&self) -> bool {
        matches!(self, Subject::Own(Property { kind: Kind::Skipped(_), .. }))
    }
}

/// Searches until every property has failed or the search is finished.
pub fn study<S: StateSpace>(
    search: &mut Search<S>,
    subjects: &[Subject<S::Formula>],
    fairness: &[Fairness],
) -> Vec<Finding<S>> {
    let mut findings = vec![Finding::Unrefuted; subjects.len()];
    let mut size = FIRST_LOOK;
    loop {
        search.advance(size);
        for (subject, finding) in subjects.iter().zip(&mut findings).filter(|(_, it)| !it.fails()) {
            *finding = match subject {
                Subject::Own(property) => judge(&property.kind, search),
                Subject::Asked(question) => temporal::judge(question, search, fairness),
            };
            search.has_failure |= finding.fails();
        }
        let is_settled =
            subjects.iter().zip(&findings).all(|(subject, it)| it.fails() || subject.is_skipped());
        if is_settled || search.is_finished() {
            return findings;
        }
        size = size.saturating_mul(GROWTH);
    }
}

fn judge<S: StateSpace>(kind: &Kind, search: &mut Search<S>) -> Finding<S> {
    match kind {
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
            let path = Cycles::new(runs, &is_marked).lasso(0..search.graph.initial as Node, |_| true);
            path.map_or(Finding::Unrefuted, |path| search.refutation(&path, Reason::Livelocked))
        }
    }
}
