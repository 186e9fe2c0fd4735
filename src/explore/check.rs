//! The model checker: explicit-state, with every state kept in memory.

use super::error::Error;
use super::judge::{Subject, study};
use super::limits::{Clock, Limits, Watch};
use super::question::Questions;
use super::reason::{FaultKind, Reason};
use super::reduction::{Studied, study_space};
use super::report::{Finding, Report, Status, Verdict};
use super::search::Search;
use super::space::{Kind, StateSpace, Stepper};
use super::trace::Trace;
use super::unseen::{bearing_on, unseen};
use crate::model::{Fairness, Logic};
use std::sync::Arc;
use std::time::Duration;
use wildmatch::WildMatch;

/// The search of a reduced space is a second chance for one that has had its time already.
const REDUCED_STATES: usize = 100_000;
const REDUCED_TIME: Duration = Duration::from_secs(2);

/// The graph is kept, for those who want more of it.
pub struct Checked<S: StateSpace> {
    pub report: Report<S>,
    pub(super) search: Search<S>,
}

pub fn check<S: StateSpace>(
    space: &Arc<S>,
    questions: &Questions<S::Formula>,
    watch: &Arc<Watch>,
) -> Result<Checked<S>, Error> {
    let properties = space.properties();
    let all = properties.iter().map(Subject::Own).chain(questions.temporal.iter().map(Subject::Asked));
    let subjects = chosen(all.collect(), questions.only.as_deref())?;
    let (fairness, limits) = (questions.fairness.of(space.as_ref()), questions.limits);
    let Studied { mut search, findings, notes: of_reduction } =
        study_space(space, &subjects, questions, watch);
    let shortfall = search.shortfall();
    // A search that ended because all had failed was not looking for more.
    let is_thorough = shortfall != Some(Reason::AllFailed) && !watch.is_cancelled();
    let unseen = if is_thorough { unseen(&mut search) } else { Vec::new() };
    let (mut verdicts, mut has_lasso) = (Vec::new(), false);
    for (subject, mut finding) in subjects.iter().zip(findings) {
        if !finding.fails() && !search.is_complete() && !watch.is_cancelled() {
            finding = refute_reduced(subject, &mut search, &fairness, limits, REDUCED_TIME, watch)
                .unwrap_or(finding);
        }
        let mut verdict = finding.verdict(subject.name(), subject.claim(), shortfall.as_ref());
        if verdict.status == Status::Holds {
            verdict.untested = bearing_on(subject, space.as_ref(), &unseen);
        }
        has_lasso |= matches!(subject, Subject::Asked(_))
            && verdict.trace.as_ref().is_some_and(|it| it.cycle.is_some());
        verdicts.push(verdict);
    }
    verdicts.extend(faults(&mut search));
    let mut notes = space.caveats();
    notes.extend(of_reduction);
    notes.extend(unseen.iter().map(|it| it.note(shortfall.is_none())));
    if has_lasso && space.fairness().iter().all(|it| *it == Fairness::Unfair) {
        notes.push("No event is declared fair, so a run may neglect any of them.".into());
    }
    Ok(Checked { report: Report { states: search.store.len(), shortfall, verdicts, unseen, notes }, search })
}

fn chosen<'a, F>(all: Vec<Subject<'a, F>>, only: Option<&str>) -> Result<Vec<Subject<'a, F>>, Error> {
    let Some(glob) = only else { return Ok(all) };
    let pattern = WildMatch::new(glob);
    let (fitting, others): (Vec<_>, Vec<_>) = all.into_iter().partition(|it| pattern.matches(it.name()));
    if fitting.is_empty() {
        let known = others.iter().map(|it| it.name().into()).collect();
        return Err(Error::NoSuchProperty { glob: glob.into(), known });
    }
    Ok(fitting)
}

fn faults<S: StateSpace>(search: &mut Search<S>) -> Vec<Verdict<S>> {
    let mut verdicts = Vec::new();
    for (fault, node) in search.faults.clone() {
        let (name, claim) = match fault.kind {
            FaultKind::IllDefined => ("well-defined", "each formula has a meaning where it is used"),
            FaultKind::Infeasible => ("feasible", "each action has an outcome"),
            FaultKind::Assertion => continue,
        };
        verdicts.push(search.faulted(fault, node).verdict(name, claim, None));
    }
    verdicts
}

/// A counterexample that never repeats a state may be a lasso of a reduced space.
pub(super) fn refute_reduced<S: StateSpace>(
    subject: &Subject<S::Formula>,
    whole: &mut Search<S>,
    fairness: &[Fairness],
    limits: Limits,
    time: Duration,
    watch: &Watch,
) -> Option<Finding<S>> {
    let reduced = match subject {
        Subject::Asked(question) if question.logic == Logic::Ltl => {
            whole.space.reduced(Some(&question.formula))?
        }
        Subject::Own(property) if matches!(property.kind, Kind::Livelock(_)) => whole.space.reduced(None)?,
        _ => return None,
    };
    let limits = Limits { states: Some(whole.clock.room().min(REDUCED_STATES)), time: Some(time), ..limits };
    let quiet = Arc::new(Watch::cancelled_by(watch.cancel.clone()));
    let mut search = Search::new(&reduced, limits.choices, Clock::start(limits, &quiet));
    let Finding::Fails(reason, Some(trace)) =
        study(&mut search, std::slice::from_ref(subject), fairness).pop()?
    else {
        return None;
    };
    let steps = whole.stepper.lift(&reduced, &trace.steps)?;
    Some(Finding::Fails(reason, Some(Trace { space: whole.space.clone(), steps, cycle: trace.cycle })))
}
