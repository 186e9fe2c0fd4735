//! Makes the jobs for a session's goals.

use super::error::JobError;
use super::job::{Job, Task};
use super::restated::Restated;
use super::stored::{Lookup, StoredProofs};
use crate::assist::{Fault, Planner, RunClaim, most_assuming, state_lemmas, stated_hypotheses};
use crate::auto::Budget;
use crate::command::Rules;
use crate::kernel::Proof;
use crate::session::{Batch, Cursor, Session, open_paths};
use std::sync::atomic::{AtomicUsize, Ordering};
use std::time::Duration;

static BATCHES: AtomicUsize = AtomicUsize::new(0);

pub struct JobMaker<'a> {
    pub session: &'a Session,
    pub rules: &'a Rules,
    /// For each job.
    pub timeout: Duration,
    pub stored: Option<StoredProofs<'a>>,
}

impl JobMaker<'_> {
    /// A search at the current goal, or for a verdict or suggestions at its obligation.
    pub fn job(&self, task: Task) -> Result<Job, JobError> {
        self.check_task(&task)?;
        let obligation = self.session.cursor().obligation;
        if let (Task::Verdict | Task::Suggest(_), Some(whole)) = (&task, self.session.proof(obligation)) {
            return Ok(self.job_at(task, Cursor { obligation, path: Vec::new() }, whole));
        }
        let goal = match (&task, self.session.goal()) {
            (Task::Refute | Task::RefuteQuickly | Task::Why(_) | Task::Invariants(_), Some(goal)) => goal,
            _ => self.session.open_goal(self.session.cursor())?,
        };
        let job = self.job_at(task, self.session.cursor().clone(), goal);
        Ok(self.doubting(job, &most_assuming(self.session, &[obligation])))
    }

    fn doubting(&self, mut job: Job, obligations: &[usize]) -> Job {
        if job.at.path.is_empty() && obligations.contains(&job.at.obligation) {
            job.doubted = stated_hypotheses(self.session, job.at.obligation);
        }
        job
    }

    fn job_at(&self, task: Task, at: Cursor, goal: &Proof) -> Job {
        Job {
            lemmas: if goal.sequent().is_temporal() {
                state_lemmas(self.session, at.obligation)
            } else {
                Vec::new()
            },
            run_claim: self.run_claim(&at),
            stored: self.lookup(&task, &at),
            restated: self.restated(&at, goal),
            task,
            at,
            goal: goal.pruned(),
            rules: Box::new(self.rules.clone()),
            timeout: self.timeout,
            doubted: Vec::new(),
            batch: None,
            afresh: None,
        }
    }

    /// A run is against a whole obligation.
    fn run_claim(&self, at: &Cursor) -> Option<RunClaim> {
        if !at.path.is_empty() || self.rules.limits.no_refute {
            return None;
        }
        RunClaim::of(self.session.model(), self.session.obligations().get(at.obligation)?)
    }

    fn restated(&self, at: &Cursor, goal: &Proof) -> Option<Restated> {
        if !at.path.is_empty() || goal.sequent().is_temporal() || self.rules.limits.no_inference {
            return None;
        }
        Restated::of(self.session.model(), self.session.obligations().get(at.obligation)?)
    }

    /// A stored proof is of a whole obligation.
    fn lookup(&self, task: &Task, at: &Cursor) -> Option<Box<Lookup>> {
        if !matches!(task, Task::Auto) || !at.path.is_empty() {
            return None;
        }
        self.stored?.lookup(self.session.obligations().get(at.obligation)?, self.session.source())
    }

    /// `auto` on every open goal of every obligation.
    pub fn jobs_for_all(&self) -> Result<Vec<Job>, JobError> {
        self.jobs_for(&Vec::from_iter(0..self.session.obligations().len()))
    }

    pub fn jobs_for(&self, obligations: &[usize]) -> Result<Vec<Job>, JobError> {
        self.check_task(&Task::Auto)?;
        let (doubted, batch) =
            (most_assuming(self.session, obligations), Some(Batch(BATCHES.fetch_add(1, Ordering::Relaxed))));
        Ok(obligations
            .iter()
            .flat_map(|obligation| self.jobs(*obligation, Task::Auto))
            .map(|job| self.doubting(Job { batch, afresh: self.afresh(&job.at), ..job }, &doubted))
            .collect())
    }

    fn afresh(&self, at: &Cursor) -> Option<Box<Job>> {
        if at.path.is_empty() || !self.session.is_broken(at.obligation) {
            return None;
        }
        let root = self.session.proof(at.obligation)?;
        Some(self.job_at(Task::Auto, Cursor { obligation: at.obligation, path: Vec::new() }, root).into())
    }

    /// A quick look for a counterexample to each open goal of the current obligation that has none.
    pub fn quick_refutations(&self) -> Vec<Job> {
        let obligation = self.session.cursor().obligation;
        if !self.session.is_refutable(obligation) {
            return Vec::new();
        }
        let is_wanted = |job: &Job| {
            !self.rules.limits.no_refute
                && self.session.counterexample(obligation, job.goal.sequent()).is_none()
        };
        self.jobs(obligation, Task::RefuteQuickly).filter(is_wanted).collect()
    }

    /// None unless the obligation is refuted and may get suggestions.
    pub fn suggestion_job(&self, obligation: usize) -> Option<Job> {
        let task = Task::Suggest(Fault::of(self.session, obligation)?.into());
        self.check_task(&task).ok()?;
        Some(self.job_at(task, Cursor { obligation, path: Vec::new() }, self.session.proof(obligation)?))
    }

    fn jobs(&self, obligation: usize, task: Task) -> impl Iterator<Item = Job> {
        self.session.proof(obligation).into_iter().flat_map(open_paths).filter_map(move |path| {
            let at = Cursor { obligation, path };
            self.session.goal_at(&at).map(|goal| self.job_at(task.clone(), at.clone(), goal))
        })
    }

    fn check_task(&self, task: &Task) -> Result<(), JobError> {
        let limits = &self.rules.limits;
        let barred = match task {
            Task::Auto if limits.no_auto => "auto",
            Task::Refute | Task::RefuteQuickly if limits.no_refute => "refute",
            Task::Why(_) if limits.no_refute || limits.no_hints => "why",
            Task::Invariants(_) if limits.no_auto || limits.hides_suggestions() => "invariants",
            Task::Suggest(_) if limits.hides_suggestions() => "suggest",
            Task::Tactic(tactic)
                if limits.tactics.as_ref().is_some_and(|it| !it.contains(&tactic.to_string())) =>
            {
                &tactic.to_string()
            }
            Task::Hint(_) | Task::Verdict if limits.no_hints => "hint",
            _ => return Ok(()),
        };
        Err(JobError::Barred { command: barred.into() })
    }

    /// A new proof of a whole obligation within the limits, even where `auto` is barred, and in at
    /// most `most` steps if that is given. Searches on this thread.
    pub fn solution(&self, obligation: usize, most: Option<usize>) -> Option<Proof> {
        let goal = self.session.proof(obligation)?.pruned();
        let (planner, budget) = (Planner { rules: self.rules }, Budget::new(self.timeout));
        match most {
            Some(most) => planner.shortest(&goal, most, &budget),
            None => planner.prove(&goal, &state_lemmas(self.session, obligation), &budget),
        }
    }
}
