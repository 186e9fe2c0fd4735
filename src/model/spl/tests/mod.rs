mod concurrent;
mod hoare;
mod notation;
mod random;
mod reading;
mod soundness;

use crate::auto::{Attempt, Budget, attempt};
use crate::explore::{Questions, Setting, Setup, Status, check};
use crate::model::{Model, Obligation, Source, System};
use std::sync::Arc;
use std::time::Duration;

fn load(text: &str) -> Model {
    Model::load(&Source::single("t.spl", text), None)
}

fn loaded(text: &str) -> Model {
    let model = load(text);
    assert!(!model.has_errors(), "{text}\n{:?}", model.diagnostics);
    model
}

fn system(text: &str) -> Arc<System> {
    loaded(text).systems.remove(0)
}

/// Each transition, as its name and what it does.
fn steps(text: &str) -> Vec<String> {
    system(text).transitions.iter().map(|step| format!("{}: {}", step.name, step.change())).collect()
}

/// The first error or warning, after its line and column.
fn complaint(text: &str) -> String {
    let first = load(text).diagnostics.into_iter().next();
    first.map_or("none".into(), |it| format!("{}:{} {}", it.place.line, it.place.column, it.message))
}

/// The names of the obligations about single states that are false.
fn refuted(text: &str) -> Vec<String> {
    let model = loaded(text);
    let ordinary = model.obligations.iter().filter(|it| !it.sequent.goal.is_temporal());
    let is_valid = |it| verdict(it).unwrap_or_else(|| panic!("undecided: {} {}", it.name, it.sequent));
    ordinary.filter(|it| !is_valid(it)).map(|it| it.name.replacen("t/", "", 1)).collect()
}

/// How many states the model checker finds, and the claims that fail. With `settings` such as `N=2`.
fn checked(text: &str, settings: &str) -> (usize, Vec<String>) {
    let setup = Setup::new(&system(text), &Setting::list(settings).unwrap()).unwrap();
    let report = check(&setup, &Questions::default(), &Arc::default()).unwrap().report;
    assert!(report.verdicts.iter().all(|it| it.status != Status::Unknown), "{text}");
    (
        report.states,
        report.verdicts.into_iter().filter(|it| it.status == Status::Fails).map(|it| it.name).collect(),
    )
}

/// Whether it is valid, if that can be decided.
fn verdict(obligation: &Obligation) -> Option<bool> {
    match attempt(&obligation.sequent, &Budget::new(Duration::from_secs(60))) {
        Attempt::Proved(_) => Some(true),
        Attempt::Refuted(_) => Some(false),
        Attempt::Open(_) => None,
    }
}
