//! Every trace that these tests meet is confirmed against the system's own formulas, by the evaluator.

mod animator;
mod automata;
mod branching;
mod claims;
mod examples;
mod faults;
mod instances;
mod naive;
mod promela_reduction;
mod random;
mod reduction;
mod semantics;
mod space;
mod spin;
mod threads;

use super::*;
use crate::model::{Logic, Model, Source, System, examples};
use std::sync::Arc;

#[track_caller]
fn load(file: &str, text: &str) -> Model {
    let model = Model::load(&Source::single(file, text), None);
    assert!(!model.has_errors(), "{:?}\n{text}", model.diagnostics);
    model
}

#[track_caller]
fn example(file: &str) -> Model {
    load(file, examples().iter().find(|it| it.file == file).unwrap().text)
}

fn try_setup(model: &Model, machine: Option<&str>, settings: &[&str]) -> Result<Arc<Setup>, Error> {
    let settings: Vec<Setting> = settings.iter().map(|it| it.parse().unwrap()).collect();
    Setup::new(choose_system(model, machine)?, &settings)
}

#[track_caller]
fn setup(model: &Model, settings: &[&str]) -> Arc<Setup> {
    try_setup(model, None, settings).unwrap()
}

fn at_most(states: usize) -> Questions {
    Questions { limits: Limits { states: Some(states), ..Limits::default() }, ..Questions::default() }
}

#[track_caller]
fn run(setup: &Arc<Setup>, questions: &Questions) -> Report {
    let report = check(setup, questions, &Arc::default()).unwrap().report;
    for verdict in &report.verdicts {
        assert!(verdict.status != Status::Holds || report.shortfall.is_none());
        verdict.trace.iter().for_each(|trace| naive::confirm(verdict, trace, questions));
    }
    report
}

/// With the model's own properties.
#[track_caller]
fn run_stored(setup: &Arc<Setup>, fairness: Assumed) -> Report {
    run(setup, &Questions { temporal: Question::stored(&setup.system), fairness, ..at_most(3000) })
}

#[track_caller]
fn ask(setup: &Arc<Setup>, logic: Logic, text: &str, questions: Questions) -> Verdict {
    let temporal =
        vec![Question::parse(text, logic, setup).unwrap_or_else(|error| panic!("{text}: {error}"))];
    run(setup, &Questions { temporal, only: Some(logic.keyword().into()), ..questions }).verdicts.remove(0)
}

impl Report {
    #[track_caller]
    fn of(&self, name: &str) -> &Verdict {
        self.verdicts
            .iter()
            .find(|it| it.name == name)
            .unwrap_or_else(|| panic!("no {name}: {}", self.summary()))
    }

    fn named(&self, status: Status) -> Vec<&str> {
        self.verdicts.iter().filter(|it| it.status == status).map(|it| it.name.as_str()).collect()
    }

    fn all_hold(&self) -> bool {
        self.named(Status::Holds).len() == self.verdicts.len()
    }
}

impl Verdict {
    fn events(&self) -> Vec<&str> {
        self.trace
            .iter()
            .flat_map(|trace| trace.steps.iter().map(|step| trace.space.name(step.cause)))
            .collect()
    }
}
