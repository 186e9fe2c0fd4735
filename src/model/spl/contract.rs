//! What a process relies on and what it guarantees, as relations between one state and the next.

use super::cursor::Read;
use super::family::given;
use super::scope::{Scope, all_of};
use super::step::{Process, steps_in};
use super::syntax::{Promise, Side};
use crate::logic::{Op, SyntaxError, Term};
use crate::model::System;

/// Gives each promise to its process, one of the outermost. Several of one side are a conjunction.
pub fn attach(
    promises: &[Promise],
    processes: &mut [Process],
    scope: &Scope,
    system: &mut System,
) -> Read<()> {
    for promise in promises {
        let control = scope.region_at(promise.span.start).map(|region| &scope.regions[region].control);
        let Some(process) = processes.iter_mut().find(|it| Some(&it.body[0].point.control) == control) else {
            let message =
                "`rely` and `guarantee` stand at the start of one of the program's outermost processes";
            return Err(SyntaxError::new(promise.span.clone(), message));
        };
        let (word, slot) = match promise.side {
            Side::Rely => ("rely", &mut process.rely),
            Side::Guarantee => ("guarantee", &mut process.guarantee),
        };
        let relation = scope.relation(&promise.relation, &system.variables)?;
        let (relation, origin) = match slot.take() {
            Some(earlier) => (all_of([earlier.formula, relation]), earlier.origin),
            None => {
                (relation, scope.places.excerpt(format!("{word} of {}", process.name), promise.span.clone()))
            }
        };
        let mut clause = scope.clause(&format!("{}.{word}", process.name), relation, &origin);
        clause.well_defined = given(process.member.as_ref(), clause.well_defined);
        *slot = Some(clause);
    }
    processes.iter().for_each(|process| claim_guarantee(process, scope, system));
    Ok(())
}

/// That each step meets the guarantee, as claims about states, which the model checker can test.
fn claim_guarantee(process: &Process, scope: &Scope, system: &mut System) {
    let Some(guarantee) = process.guarantee.as_ref().filter(|it| *it.formula.op() != Op::True) else {
        return;
    };
    for step in steps_in(&process.body) {
        let guards = Term::all(step.event.guards.iter().map(|guard| guard.formula.clone()));
        let claim = guards.implies(&step.meets(&guarantee.formula, &system.variables));
        let label = format!("{}.guarantee", step.title.replace('/', "."));
        let claim = Term::bind(Op::Forall, &step.event.parameters, &claim);
        system.assertions.push(scope.clause(&label, claim, &step.event.origin));
    }
}
