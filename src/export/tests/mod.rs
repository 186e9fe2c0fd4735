//! Checks of the prover from outside: against z3, and against certificates that were tampered with.

mod certificates;
mod differential;

use crate::logic::Sequent;
use crate::model::{Model, ObligationSet, Source, examples};
use rustc_hash::FxHashSet;

fn example(file: &str) -> &'static str {
    examples().iter().find(|example| example.file == file).unwrap().text
}

/// Each distinct sequent of a model, with its name.
fn sequents(file: &str, text: &str) -> Vec<(String, Sequent)> {
    let model = Model::load(&Source::single(file, text), Some(ObligationSet::Textbook));
    let mut seen = FxHashSet::default();
    let named = model.obligations.into_iter().map(|it| (it.name, it.sequent));
    named.filter(|(_, sequent)| seen.insert(sequent.clone())).collect()
}

fn on_big_stack(test: impl FnOnce() + Send + 'static) {
    crate::stack::spawn(test).unwrap().join().unwrap();
}
