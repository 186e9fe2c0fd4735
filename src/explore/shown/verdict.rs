//! What a check found, in words.

use super::presentable::Presentable;
use super::run::Run;
use crate::explore::reason::Reason;
use crate::explore::report::{Report, Status, Unseen, Verdict};
use std::sync::Arc;

pub struct ShownReport {
    pub states: usize,
    /// Such as `9 states`.
    pub extent: String,
    /// Such as `9 states: 6 hold, 1 fails`.
    pub summary: String,
    /// Why not every reachable state and step was seen.
    pub shortfall: Option<Reason>,
    pub verdicts: Vec<ShownVerdict>,
    pub unseen: Vec<Unseen>,
    pub notes: Vec<String>,
}

#[derive(Clone)]
pub struct ShownVerdict {
    pub name: String,
    pub claim: String,
    pub status: Status,
    pub reason: Option<Reason>,
    pub run: Option<Arc<dyn Run>>,
    pub untested: Vec<String>,
    /// Such as `mutex fails: it is false in the last state.`
    pub headline: String,
    /// Such as `but expel never occurred`.
    pub reservation: Option<String>,
}

impl ShownReport {
    pub fn of<S: Presentable>(report: &Report<S>) -> ShownReport {
        ShownReport {
            states: report.states,
            extent: report.extent(),
            summary: report.summary(),
            shortfall: report.shortfall.clone(),
            verdicts: report.verdicts.iter().map(ShownVerdict::of).collect(),
            unseen: report.unseen.clone(),
            notes: report.notes.clone(),
        }
    }

    pub fn has(&self, status: Status) -> bool {
        self.verdicts.iter().any(|it| it.status == status)
    }
}

impl ShownVerdict {
    fn of<S: Presentable>(verdict: &Verdict<S>) -> ShownVerdict {
        ShownVerdict {
            name: verdict.name.clone(),
            claim: verdict.claim.clone(),
            status: verdict.status,
            reason: verdict.reason.clone(),
            run: verdict.trace.clone().map(|trace| Arc::new(trace) as Arc<dyn Run>),
            untested: verdict.untested.clone(),
            headline: verdict.headline(),
            reservation: verdict.reservation(),
        }
    }
}
