//! A check of a program goes on with the other small values of its inputs.

use super::inputs::small_inputs;
use super::setup::Setup;
use crate::explore::check::{Checked, check};
use crate::explore::error::Error;
use crate::explore::limits::{Limits, Watch};
use crate::explore::question::Questions;
use crate::explore::report::{Report, Status};
use crate::explore::space::StateSpace;
use crate::logic::Term;
use crate::wording::counted;
use std::sync::Arc;
use std::time::{Duration, Instant};

/// What the other values get: each, and all together.
const STATES_EACH: usize = 10_000;
const STATES: usize = 60_000;
const TIME: Duration = Duration::from_secs(3);

pub struct Variation {
    /// The first instance on which something fails, or else the usual one.
    pub setup: Arc<Setup>,
    /// Of that instance, with each property that fails on another. Its trace knows which.
    pub checked: Checked<Setup>,
    /// How many instances were searched to the end.
    pub instances: usize,
}

pub fn check_small_inputs(
    usual: &Arc<Setup>,
    questions: &Questions<Term>,
    watch: &Arc<Watch>,
) -> Result<Variation, Error> {
    let checked = check(usual, questions, watch)?;
    let instances = usize::from(checked.report.shortfall.is_none());
    let mut variation = Variation { setup: usual.clone(), checked, instances };
    let time = questions.limits.time.map_or(TIME, |it| it.min(TIME));
    let (started, mut states, mut others) = (Instant::now(), 0, 0);
    for setup in small_inputs(usual) {
        let is_settled = variation.checked.report.verdicts.iter().all(|it| it.status == Status::Fails);
        if is_settled || states >= STATES || started.elapsed() >= time || watch.is_cancelled() {
            break;
        }
        let limits = Limits {
            states: Some(questions.limits.states.map_or(STATES_EACH, |it| it.min(STATES_EACH))),
            time: Some(time.saturating_sub(started.elapsed())),
            ..questions.limits
        };
        let other = check(&setup, &Questions { limits, ..questions.clone() }, watch)?;
        states += other.report.states;
        others += usize::from(other.report.shortfall.is_none());
        variation.add(setup, other);
    }
    variation.instances += others;
    let report = &mut variation.checked.report;
    if others > 0 && report.verdicts.iter().any(|it| it.status == Status::Holds) {
        let note = format!(
            "Other small inputs were tried too: {} in all.",
            counted(variation.instances, "instance")
        );
        report.notes.insert(variation.setup.caveats().len().min(report.notes.len()), note);
    }
    Ok(variation)
}

fn has_failure(report: &Report<Setup>) -> bool {
    report.verdicts.iter().any(|it| it.status == Status::Fails)
}

impl Variation {
    fn add(&mut self, setup: Arc<Setup>, mut other: Checked<Setup>) {
        if has_failure(&other.report) && !has_failure(&self.checked.report) {
            std::mem::swap(&mut self.checked, &mut other);
            self.setup = setup;
        }
        let (report, other) = (&mut self.checked.report, other.report);
        let is_complete = other.shortfall.is_none();
        for verdict in other.verdicts {
            match report.verdicts.iter_mut().find(|it| it.name == verdict.name) {
                None => report.verdicts.push(verdict),
                Some(known) if known.status == Status::Fails => {}
                Some(known) if verdict.status == Status::Fails => *known = verdict,
                Some(known) if verdict.status == Status::Holds => {
                    known.untested.retain(|it| verdict.untested.contains(it))
                }
                // It was searched to the end, so a formula could not be evaluated.
                Some(known) if is_complete => *known = verdict,
                Some(_) => {}
            }
        }
        if is_complete {
            let is_own_complete = report.shortfall.is_none();
            for seen in
                report.unseen.extract_if(.., |it| other.unseen.iter().all(|other| other.name != it.name))
            {
                report.notes.retain(|note| *note != seen.note(is_own_complete));
            }
        }
    }
}
