//! Takes what a job found into a session.

use super::error::JobError;
use super::job::{Finding, Found, Job, Task};
use super::stored::Followed;
use crate::assist::{Advice, Assistant, Diagnosis, Hint};
use crate::auto::{Counterexample, Impasse, Obstacle, Progress};
use crate::command::{Rules, apply_step};
use crate::kernel::Proof;
use crate::model::Addition;
use crate::session::{Batch, Change, Cursor, Edited, Session};

/// What came of a search. Finding nothing is no error.
#[derive(Debug)]
pub enum Accepted {
    Edited(Edited),
    Followed(Edited, Progress),
    /// Why nothing came of the proof that Rodin stored.
    NotFollowed(String),
    Hint(Option<Hint>),
    /// With a change, if it refutes the obligation and is worth saving.
    Counterexample(Counterexample, Option<Change>),
    /// No verdict is given against an obligation that lacks a hypothesis, for this reason.
    Withheld(String),
    Obstacle(Obstacle),
    Diagnosis(Diagnosis),
    Suggestions(Vec<Addition>),
    OnlyARunRefutes,
    Cancelled,
    NoCounterexample,
    NoProof,
}

impl Accepted {
    pub fn change(&self) -> Option<&Change> {
        match self {
            Accepted::Edited(edited) | Accepted::Followed(edited, _) => Some(&edited.change),
            Accepted::Counterexample(_, change) => change.as_ref(),
            _ => None,
        }
    }
}

pub fn accept_finding(
    session: &mut Session,
    rules: &Rules,
    assistant: &mut Assistant,
    finding: Finding,
) -> Result<Accepted, JobError> {
    let Finding { job: Job { task, at, goal, batch, run_claim, .. }, result, contradiction, .. } = finding;
    let obligation = match (session.obligations().get(at.obligation), session.goal_at(&at)) {
        (Some(obligation), Some(now)) if now.sequent() == goal.sequent() => obligation,
        _ => return Err(JobError::GoalChanged),
    };
    if let Some(hypotheses) = contradiction {
        assistant.contradictions.note(obligation, &hypotheses);
    }
    let is_against = matches!(
        result,
        Found::Counterexample(_)
            | Found::Obstacle(Obstacle::Impasse(_))
            | Found::Nothing
            | Found::Advice(Advice::False(_) | Advice::Nothing)
    );
    if is_against && let Some(caveat) = obligation.caveat() {
        return Ok(Accepted::Withheld(caveat));
    }
    Ok(match (result, task) {
        (Found::Advice(advice), _) => {
            Accepted::Hint(assistant.hints.take_advice(session, rules, &at, advice))
        }
        (Found::Proof(proof), Task::Tactic(tactic)) => {
            session.open_goal(&at)?;
            rules.check(&proof)?;
            Accepted::Edited(session.graft(&at, tactic.to_string(), proof, Vec::new())?)
        }
        (Found::Proof(proof), _) => {
            session.open_goal(&at)?;
            take_proof(session, rules, &at, proof, batch)?
        }
        (Found::Afresh(proof), _) => {
            session.open_goal(&at)?;
            take_proof(session, rules, &Cursor { path: Vec::new(), ..at }, proof, batch)?
        }
        (Found::Followed(Followed::Proof(proof, progress)), _) => {
            session.open_goal(&at)?;
            rules.check(&proof).map_err(JobError::BeyondLimits)?;
            assistant.stored.note(obligation.name.clone(), &proof, progress.to_string());
            Accepted::Followed(session.graft_automatic(&at, proof, batch)?, progress)
        }
        (Found::Followed(Followed::Nothing(reason)), _) => {
            assistant.stored.note(obligation.name.clone(), &goal, reason.clone());
            Accepted::NotFollowed(reason)
        }
        (Found::Step(step), _) => Accepted::Edited(apply_step(session, rules, &at, step)?),
        (Found::Suggestions(found), _) if !rules.limits.hides_suggestions() => {
            assistant.suggestions.note(at.obligation, found.clone());
            Accepted::Suggestions(found)
        }
        (Found::Failure(error), _) => return Err(error),
        (Found::Counterexample(found), task) if !rules.limits.no_refute => {
            // What a quick search finds is found again as quickly, so it is no work to be kept.
            let is_work = found.is_confirmed() && at.path.is_empty() && !matches!(task, Task::RefuteQuickly);
            if let (Task::Auto, Some(impasse)) = (task, Impasse::with(&found)) {
                assistant.obstacles.note(goal.sequent().clone(), Obstacle::Impasse(impasse));
            }
            session.remember(at.obligation, goal.sequent(), found.clone());
            Accepted::Counterexample(found, is_work.then_some(Change::Refuted(at.obligation)))
        }
        (Found::Obstacle(obstacle), _) if !rules.limits.no_refute => {
            assistant.obstacles.note(goal.sequent().clone(), obstacle.clone());
            Accepted::Obstacle(obstacle)
        }
        (_, Task::Refute) if goal.sequent().is_temporal() && run_claim.is_none() => Accepted::OnlyARunRefutes,
        (Found::Diagnosis(diagnosis), _) => Accepted::Diagnosis(diagnosis?),
        (Found::Cancelled, _) => Accepted::Cancelled,
        (_, Task::Refute | Task::RefuteQuickly) => Accepted::NoCounterexample,
        _ => Accepted::NoProof,
    })
}

fn take_proof(
    session: &mut Session,
    rules: &Rules,
    at: &Cursor,
    proof: Proof,
    batch: Option<Batch>,
) -> Result<Accepted, JobError> {
    rules.check(&proof).map_err(JobError::BeyondLimits)?;
    Ok(Accepted::Edited(session.graft_automatic(at, proof, batch)?))
}
