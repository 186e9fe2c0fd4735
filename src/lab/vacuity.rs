//! Repairs that make a model's obligations true by leaving nothing for them to be about.

use crate::auto::{self, Attempt, Budget};
use crate::explore::Setting;
use crate::logic::{Sequent, Term};
use crate::model::{Clause, Event, Model, System};
use std::time::Duration;

/// Searches count their own steps, and nearly all end long before this.
const PATIENCE: Duration = Duration::from_secs(2);

#[derive(Debug)]
pub struct Vacuity {
    settings: Vec<Setting>,
}

#[derive(PartialEq)]
enum Possible {
    Yes,
    No,
    Unknown,
}

impl Vacuity {
    pub fn new(run_with: &[String], _model: &Model) -> Result<Vacuity, String> {
        let settings =
            run_with.iter().map(|it| it.parse().map_err(|error| format!("in `run_with`: {error}")));
        Ok(Vacuity { settings: settings.collect::<Result<_, _>>()? })
    }

    pub fn fault(&self, original: &Model, model: &Model) -> Option<String> {
        let mut pairs = original
            .systems
            .iter()
            .filter_map(|old| Some((old, model.systems.iter().find(|new| new.name == old.name)?)));
        pairs.find_map(|(old, new)| impossible(old, new))
    }
}

/// Axioms, invariants or guards that could be true together, and no longer can.
fn impossible(old: &System, new: &System) -> Option<String> {
    let axioms = |system: &System| formulas(&system.axioms);
    if is_lost(axioms(old), axioms(new)) {
        return Some(format!(
            "no values are found that meet the axioms of {}, so all holds for nothing",
            new.name
        ));
    }
    let event = new.transitions.iter().find(|event| {
        let before = old.transitions.iter().find(|it| it.name == event.name);
        before.is_some_and(|before| is_lost(enabling(old, before), enabling(new, event)))
    })?;
    Some(format!("{}/{} can never occur: no state meets its guards and the invariants", new.name, event.name))
}

fn formulas<'a>(clauses: impl IntoIterator<Item = &'a Clause>) -> Vec<Term> {
    clauses.into_iter().map(|clause| clause.formula.clone()).collect()
}

fn enabling(system: &System, event: &Event) -> Vec<Term> {
    let state =
        system.axioms.iter().chain(&system.control_facts).chain(&system.types).chain(&system.invariants);
    formulas(state.chain(&event.guards))
}

/// The burden is on the repair: where values were found for the old conditions, it needs some too.
fn is_lost(old: Vec<Term>, new: Vec<Term>) -> bool {
    old != new
        && match possible(new) {
            Possible::Yes => false,
            Possible::No => true,
            Possible::Unknown => possible(old) == Possible::Yes,
        }
}

fn possible(conditions: Vec<Term>) -> Possible {
    let absurd = Sequent::new(conditions, Term::truth(false));
    if auto::refute_quickly(&absurd).is_some_and(|found| found.is_confirmed()) {
        return Possible::Yes;
    }
    match auto::attempt(&absurd, &Budget::new(PATIENCE)) {
        Attempt::Refuted(_) => Possible::Yes,
        Attempt::Proved(_) => Possible::No,
        Attempt::Open(_) => Possible::Unknown,
    }
}
