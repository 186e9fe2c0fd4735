//! An instance in which something happens. With the usual values, a search of an array may end before its first step.

use super::instance::{Instance, Provenance, Setting};
use super::setup::Setup;
use crate::explore::error::Error;
use crate::explore::occurrence::{Survey, survey};
use crate::finder::Taste;
use crate::model::System;
use std::sync::Arc;

const TRIALS: u32 = 12;
const STATES: usize = 500;

/// The usual instance, unless some event never occurs in it, and more do with other values. No other is
/// taken that would hide a fault.
pub fn lively_setup(system: &Arc<System>, settings: &[Setting]) -> Result<Arc<Setup>, Error> {
    let mut best = Setup::new(system, settings)?;
    if best.instance.bindings.iter().all(|it| it.provenance != Provenance::Chosen) {
        return Ok(best);
    }
    let mut seen = survey(&best, STATES);
    for seed in 0..TRIALS {
        if !seen.taken.contains(&Some(false)) || seen.is_broken {
            break;
        }
        let Ok(instance) = Instance::find(system, settings, Taste::Varied(seed)) else { continue };
        if instance.unconfirmed.len() > best.instance.unconfirmed.len() {
            continue;
        }
        let other = Arc::new(Setup::of(system.clone(), instance));
        let other_seen = survey(&other, STATES);
        if count(&other_seen) > count(&seen) && (other_seen.is_deadlocked || !seen.is_deadlocked) {
            (best, seen) = (other, other_seen);
        }
    }
    Ok(best)
}

fn count(survey: &Survey) -> usize {
    survey.taken.iter().filter(|it| **it == Some(true)).count()
}
