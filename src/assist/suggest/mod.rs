//! Suggests the guard, axiom or invariant that a refuted obligation lacks (abduction).
//!
//! Candidates are tried cheapest first. Each failure gives a counterexample, which rules out others
//! with no search (counterexample-guided synthesis). One is offered only if the kernel then proves
//! the goal, values are found that make it true with the hypotheses, and it is well defined.

mod candidates;
mod openings;
mod samples;
mod search;
mod templates;
#[cfg(test)]
mod tests;
mod tidy;

use crate::auto::Budget;
use crate::logic::eval::Valuation;
use crate::model::{Addition, Context, Machine, Obligation};
use crate::session::{Session, Status};
use openings::Scope;
use rustc_hash::FxHashMap;
use std::sync::Arc;

/// A refuted obligation, with all that a search on another thread needs of its model.
#[derive(Debug)]
pub struct Fault {
    obligation: Obligation,
    counterexample: Valuation,
    machines: Vec<Arc<Machine>>,
    contexts: Vec<Arc<Context>>,
}

impl Fault {
    /// None unless the obligation is refuted and belongs to an Event-B model.
    pub fn of(session: &Session, index: usize) -> Option<Fault> {
        let (obligation, model) = (session.obligations().get(index)?, session.model());
        let is_event_b = !model.machines.is_empty() || !model.contexts.is_empty();
        if !is_event_b || obligation.sequent.is_temporal() || session.status(index) != Status::Refuted {
            return None;
        }
        Some(Fault {
            counterexample: session.counterexample(index, &obligation.sequent)?.valuation().clone(),
            obligation: obligation.clone(),
            machines: model.machines.clone(),
            contexts: model.contexts.clone(),
        })
    }

    /// The best first. Each would do alone.
    pub fn suggestions(&self, budget: &Budget) -> Vec<Addition> {
        let Some(scope) = Scope::of(&self.obligation, &self.machines, &self.contexts) else {
            return Vec::new();
        };
        search::suggestions(&self.obligation.sequent, &self.counterexample, &scope, budget)
    }
}

/// What has been found for the model as it now is, by obligation.
#[derive(Default)]
pub struct Suggestions(FxHashMap<usize, Vec<Addition>>);

impl Suggestions {
    pub fn note(&mut self, obligation: usize, found: Vec<Addition>) {
        self.0.insert(obligation, found);
    }

    /// None if there has been no search.
    pub fn get(&self, obligation: usize) -> Option<&[Addition]> {
        self.0.get(&obligation).map(Vec::as_slice)
    }
}
