//! Counterexamples that never repeat a state.
//!
//! A variable that no guard reads, that the property does not mention, and that reaches neither by
//! way of an action, cannot stop a run or change its verdict. So a lasso of the system without such
//! variables is a real run of the whole, along which they may grow without end.

use super::check::{Property, study};
use super::limits::Clock;
use super::program::{Cause, Program, Word};
use super::report::Finding;
use super::search::Search;
use super::{Limits, Setup, Trace, Watch};
use crate::logic::{Op, Term, well_definedness};
use crate::model::{Action, Effect, Event, Fairness, Logic, System};
use std::sync::Arc;
use std::time::Duration;

/// This is a second chance for a search that has had its time already.
const STATES: usize = 100_000;
const TIME: Duration = Duration::from_secs(2);

pub fn refute(
    property: Property,
    whole: &mut Search,
    fairness: &[Fairness],
    limits: Limits,
    watch: &Arc<Watch>,
) -> Option<Finding> {
    let observed = match property {
        Property::Temporal(question) if question.logic == Logic::Ltl => question.formula.clone(),
        Property::Livelock(_) => Term::truth(true),
        _ => return None,
    };
    let setup = whole.program.setup.clone();
    let (own, ghosts) = setup.variables.split_at(setup.system.variables.len());
    let kept = influential(&setup.system, &observed);
    if kept.len() == setup.variables.len() || ghosts.iter().any(|ghost| observed.contains(ghost)) {
        return None;
    }
    let part = Arc::new(Setup::of(Arc::new(sliced(&setup.system, &kept)), setup.instance.clone()));
    let limits = Limits { states: Some(whole.clock.room().min(STATES)), time: Some(TIME), ..limits };
    let quiet = Arc::new(Watch::cancelled_by(watch.cancel.clone()));
    let mut search = Search::new(Program::new(&part, limits.choices), Clock::start(limits, &quiet));
    let Finding::Fails(reason, Some(trace)) = study(&mut search, &[property], fairness).pop()? else {
        return None;
    };
    let slots: Vec<usize> = (0..own.len()).filter(|slot| kept.contains(&own[*slot])).collect();
    let plan: Vec<(Cause, Vec<Word>)> =
        trace.steps.iter().map(|it| (it.cause, whole.program.pack(&it.state))).collect();
    let agrees =
        |state: &[Word], part: &[Word]| slots.iter().zip(part).all(|(slot, word)| state[*slot] == *word);
    let steps =
        whole.program.replay(plan.iter().map(|(cause, part)| (*cause, |it: &[Word]| agrees(it, part))))?;
    Some(Finding::Fails(reason, Some(Trace { setup, steps, cycle: trace.cycle })))
}

/// In the system's order.
fn influential(system: &System, observed: &Term) -> Vec<Term> {
    let events = || system.initialisation.iter().chain(&system.transitions);
    let mut matters = vec![observed.clone()];
    matters.extend(events().flat_map(|event| &event.guards).map(|guard| guard.formula.clone()));
    let mut assignments: Vec<(&Term, &Term)> = Vec::new();
    for action in events().flat_map(|event| &event.actions) {
        // Any other action might have no outcome for some values.
        if action.is_deterministic() && action.values().all(|(_, it)| *well_definedness(it).op() == Op::True)
        {
            assignments.extend(action.values());
        } else {
            matters.extend(action.variables.iter().chain([&action.clause.formula]).cloned());
        }
    }
    let is_read = |matters: &[Term], variable: &Term| matters.iter().any(|it| it.contains(variable));
    while let Some(index) = assignments.iter().position(|(variable, _)| is_read(&matters, variable)) {
        matters.push(assignments.swap_remove(index).1.clone());
    }
    system.variables.iter().filter(|variable| is_read(&matters, variable)).cloned().collect()
}

fn sliced(system: &System, kept: &[Term]) -> System {
    let action = |action: &Action| {
        let (variables, values) = action
            .values()
            .filter(|(it, _)| kept.contains(it))
            .map(|(it, value)| (it.clone(), value.clone()))
            .unzip();
        let part = Action { variables, effect: Effect::Becomes(values), ..action.clone() };
        if action.is_deterministic() { part } else { action.clone() }
    };
    let event = |event: &Arc<Event>| {
        Arc::new(Event { actions: event.actions.iter().map(action).collect(), ..Event::clone(event) })
    };
    System {
        variables: kept.to_vec(),
        initialisation: system.initialisation.as_ref().map(event),
        transitions: system.transitions.iter().map(event).collect(),
        may_idle: system.may_idle,
        ..System::default()
    }
}
