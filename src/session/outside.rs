//! Goals that are closed on an outside solver's word.
//!
//! The kernel lets SMT close any goal. So that an edit to the model cannot carry a solver's word
//! over to a sequent that it never saw, the step's certificate lists what the solver was given.

use super::error::refuse;
use super::rules::is_coded;
use super::{Cursor, Error, Session};
use crate::kernel::{Certificate, Code, Fact, Step};
use crate::logic::{Sequent, Term};
use rustc_hash::FxHashSet;
use std::sync::Arc;

/// The formulas that cannot all hold if the sequent is valid.
fn contradiction(sequent: &Sequent) -> impl Iterator<Item = Term> {
    sequent.assumptions().cloned().chain([sequent.goal.negated()])
}

/// Refuses an SMT step whose solver was given something that `sequent` lacks.
pub(super) fn check_question(sequent: &Sequent, step: &Step, certificate: &Certificate) -> Result<(), Error> {
    if !is_coded(&step.rule, Code::Oracle) {
        return Ok(());
    }
    let present: FxHashSet<Term> = contradiction(sequent).collect();
    if certificate.facts.iter().all(|fact| matches!(fact, Fact::Hypothesis(it) if present.contains(it))) {
        return Ok(());
    }
    Err(refuse!(
        "{} rests on a solver's answer about another sequent: run the solver again",
        step.rule.name()
    ))
}

impl Session {
    /// Closes an open goal that a solver has called valid. The proof is then only trusted.
    pub fn trust(&mut self, at: &Cursor) -> Result<String, Error> {
        let facts = contradiction(self.open_goal(at)?.sequent()).map(Fact::Hypothesis).collect();
        let certificate = Some(Arc::new(Certificate { facts, lines: Vec::new() }));
        self.apply_at(at, Step { certificate, ..Step::new(self.rules.coded(Code::Oracle)?) })
    }
}
