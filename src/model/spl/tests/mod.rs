mod hoare;
mod random;
mod reading;

use crate::auto::{Attempt, Budget, attempt};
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

/// Whether it is valid, if that can be decided.
fn verdict(obligation: &Obligation) -> Option<bool> {
    match attempt(&obligation.sequent, &Budget::new(Duration::from_secs(60))) {
        Attempt::Proved(_) => Some(true),
        Attempt::Refuted(_) => Some(false),
        Attempt::Open(_) => None,
    }
}
