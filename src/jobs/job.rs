//! One search at one goal.

use super::error::JobError;
use super::restated::Restated;
use super::stored::{Followed, Lookup};
use crate::assist::{
    Advice, Diagnosis, Fault, Inquiry, Planner, Request, RunClaim, Truth, WhyError, advise,
    contradiction_among,
};
use crate::auto::{self, Attempt, Budget, Counterexample, Impasse, Obstacle};
use crate::command::{Rules, certify_arithmetic};
use crate::explore::Effort;
use crate::kernel::{Proof, Step};
use crate::logic::Term;
use crate::model::{Addition, System};
use crate::session::{Batch, Cursor};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::{Duration, Instant};

pub const DEFAULT_TIMEOUT: Duration = Duration::from_secs(5);
/// The most of a job's time that the model checker gets before the search for a proof.
const GLANCE_SHARE: f64 = 0.1;
/// The least that it gets after that has failed.
const LAST_SHARE: f64 = 0.1;
/// Nearly all Hoare obligations are proved or refuted within so many turns.
const EARLY_TURNS: u32 = 2;

#[derive(Clone, Debug)]
pub enum Task {
    /// A proof or a counterexample.
    Auto,
    Refute,
    /// A counterexample, if one can be had at once.
    RefuteQuickly,
    Hint(Request),
    /// Whether the whole obligation is true, for the last hint of an exercise that asks.
    Verdict,
    /// The certificate for this ARI step.
    Arithmetic(Step),
    /// A run that breaks the obligation's invariant, or a strengthening of it.
    Why(Arc<Inquiry>),
    /// What the analysis knows of this system.
    Invariants(Arc<System>),
    /// Clauses that would mend the whole obligation.
    Suggest(Arc<Fault>),
    Tactic(auto::Tactic),
}

#[derive(Clone, Debug)]
pub struct Job {
    pub(super) task: Task,
    pub(super) at: Cursor,
    pub(super) goal: Proof,
    pub(super) rules: Box<Rules>,
    pub(super) timeout: Duration,
    /// The hypotheses to search for a contradiction, once the goal is proved.
    pub(super) doubted: Vec<usize>,
    pub(super) batch: Option<Batch>,
    /// The search of the whole obligation, should this goal be a dead end that an edit of the model left.
    pub(super) afresh: Option<Box<Job>>,
    /// What the model claims of every state, if the goal is about runs.
    pub(super) lemmas: Vec<Term>,
    /// Set if the model checker may look for a run against the goal.
    pub(super) run_claim: Option<RunClaim>,
    /// Set if the goal is a whole Hoare obligation, and invariants may be found for it.
    pub(super) restated: Option<Restated>,
    /// Where Rodin would have stored a proof of this goal.
    pub(super) stored: Option<Box<Lookup>>,
}

#[derive(Debug)]
pub struct Finding {
    pub(super) job: Job,
    pub(super) result: Found,
    pub(super) elapsed: Duration,
    pub(super) contradiction: Option<Vec<usize>>,
}

#[derive(Debug)]
pub enum Found {
    Proof(Proof),
    /// Of the whole obligation, in place of the steps so far.
    Afresh(Proof),
    Followed(Followed),
    Step(Step),
    /// Why a tactic or ARI does not apply.
    Failure(JobError),
    Counterexample(Counterexample),
    Obstacle(Obstacle),
    Diagnosis(Result<Diagnosis, WhyError>),
    Advice(Advice),
    Suggestions(Vec<Addition>),
    Nothing,
    Cancelled,
}

impl Found {
    /// Whether the search might have found more, had it gone on.
    fn is_inconclusive(&self) -> bool {
        matches!(
            self,
            Found::Nothing
                | Found::Obstacle(_)
                | Found::Advice(Advice::Nothing | Advice::True(_) | Advice::Verdict(Truth::Unknown))
                | Found::Failure(_)
        )
    }

    fn against(counterexample: Option<Counterexample>) -> Found {
        counterexample.map_or(Found::Nothing, Found::Counterexample)
    }
}

impl Job {
    pub fn task(&self) -> &Task {
        &self.task
    }

    pub fn at(&self) -> &Cursor {
        &self.at
    }

    /// Searches until done, out of time, or `cancel` is set. Needs a big stack.
    pub(super) fn run(self, cancel: &Arc<AtomicBool>) -> Finding {
        // Even to set a search up takes a while, and hundreds may be waiting.
        if cancel.load(Ordering::Relaxed) {
            return Finding {
                job: self,
                result: Found::Cancelled,
                elapsed: Duration::ZERO,
                contradiction: None,
            };
        }
        let (start, budget) = (Instant::now(), Budget::new(self.timeout).cancelled_by(cancel.clone()));
        let mut result = self.excused(self.search(&budget, cancel), cancel);
        if matches!(result, Found::Counterexample(_))
            && let Some(afresh) = self.afresh.clone()
            && let Found::Proof(proof) = afresh.run(cancel).result
        {
            result = Found::Afresh(proof);
        }
        if let Some(followed) = self.follow_stored(&result, cancel) {
            result = Found::Followed(followed);
        }
        if result.is_inconclusive() && cancel.load(Ordering::Relaxed) {
            result = Found::Cancelled;
        }
        let elapsed = start.elapsed();
        let contradiction = match result {
            Found::Proof(_) => contradiction_among(&self.doubted, self.goal.sequent(), &budget),
            _ => None,
        };
        Finding { job: self, result, elapsed, contradiction }
    }

    /// Only where `auto` has settled nothing. A search that is cancelled leaves no half of a proof.
    fn follow_stored(&self, found: &Found, cancel: &Arc<AtomicBool>) -> Option<Followed> {
        let is_settled = match found {
            Found::Proof(_) | Found::Afresh(_) => true,
            Found::Counterexample(values) => values.is_confirmed(),
            _ => false,
        };
        if is_settled || cancel.load(Ordering::Relaxed) {
            return None;
        }
        let followed = self.stored.as_ref()?.follow(self.goal.sequent(), self.timeout, cancel);
        if cancel.load(Ordering::Relaxed) { None } else { followed }
    }

    fn search(&self, budget: &Budget, cancel: &Arc<AtomicBool>) -> Found {
        let (sequent, limits) = (self.goal.sequent(), &self.rules.limits);
        match &self.task {
            Task::Auto if let Some(claim) = &self.run_claim => self.decide(claim, budget, cancel),
            Task::Refute if let Some(claim) = &self.run_claim => {
                Found::against(claim.refute_at_length(self.timeout / 2, cancel))
            }
            Task::RefuteQuickly if let Some(claim) = &self.run_claim => {
                Found::against(self.glance(claim, cancel))
            }
            Task::Auto if let Some(restated) = &self.restated => self.auto_or_restated(restated, budget),
            Task::Auto => self.auto(budget),
            Task::Refute => Found::against(auto::refute(sequent, budget)),
            Task::RefuteQuickly => Found::against(auto::refute_quickly(sequent)),
            Task::Hint(request) => Found::Advice(advise(request, &self.rules, &self.lemmas, budget)),
            Task::Verdict => Found::Advice(Advice::Verdict(Truth::of(sequent, budget))),
            Task::Arithmetic(step) => certify_arithmetic(sequent, step, limits, budget)
                .map_or_else(|error| Found::Failure(error.into()), Found::Step),
            Task::Tactic(tactic) => {
                let allows = &|rule: &_| self.rules.allows(rule);
                match tactic.run(sequent, auto::Permit { allows, exact_axioms: limits.exact_axioms, budget })
                {
                    Ok(proof) => Found::Proof(proof),
                    Err(failure) => Found::Failure(JobError::TacticFailed {
                        tactic: tactic.clone(),
                        failure: failure.to_string(),
                    }),
                }
            }
            Task::Suggest(fault) => {
                let found = fault.suggestions(budget);
                if cancel.load(Ordering::Relaxed) { Found::Cancelled } else { Found::Suggestions(found) }
            }
            Task::Invariants(system) => {
                let budget = Budget::new(self.timeout.saturating_mul(2)).cancelled_by(cancel.clone());
                let found = Diagnosis::of_invariants(system, &budget);
                if cancel.load(Ordering::Relaxed) { Found::Cancelled } else { Found::Diagnosis(Ok(found)) }
            }
            Task::Why(inquiry) => {
                let may_prove = !limits.no_auto && !limits.no_hints;
                let diagnosis = inquiry.run(self.timeout.saturating_mul(2), cancel, may_prove);
                if cancel.load(Ordering::Relaxed) { Found::Cancelled } else { Found::Diagnosis(diagnosis) }
            }
        }
    }

    fn glance(&self, claim: &RunClaim, cancel: &Arc<AtomicBool>) -> Option<Counterexample> {
        claim.refute(Effort::Glance, self.timeout.mul_f64(GLANCE_SHARE), cancel)
    }

    /// Most false claims fail in few states, so the model checker goes first, briefly, and last.
    fn decide(&self, claim: &RunClaim, budget: &Budget, cancel: &Arc<AtomicBool>) -> Found {
        let start = Instant::now();
        if let Some(run) = self.glance(claim, cancel) {
            return Found::Counterexample(run);
        }
        match self.auto(&budget.part(1.0 - LAST_SHARE)) {
            found if found.is_inconclusive() => {
                let left = self.timeout.saturating_sub(start.elapsed());
                claim.refute(Effort::Thorough, left, cancel).map_or(found, Found::Counterexample)
            }
            found => found,
        }
    }

    /// The obligation as stated comes first, since its proof is the shorter.
    fn auto_or_restated(&self, restated: &Restated, budget: &Budget) -> Found {
        let refutation = match auto::attempt_for(self.goal.sequent(), EARLY_TURNS, &budget.part(0.3)) {
            Attempt::Proved(proof) => return Found::Proof(proof),
            Attempt::Refuted(values) => Some(Found::Counterexample(values)),
            Attempt::Open(_) => None,
        };
        let share = if refutation.is_some() { 1.0 } else { 0.5 };
        let proof = restated.prove(&self.rules, &budget.part(share));
        proof.map(Found::Proof).or(refutation).unwrap_or_else(|| self.auto(budget))
    }

    /// Values that only a loop's missing invariant may have let in refute nothing.
    fn excused(&self, found: Found, cancel: &Arc<AtomicBool>) -> Found {
        let (Found::Counterexample(values), Some(restated)) = (&found, &self.restated) else { return found };
        match restated.excuse(values, &Budget::new(self.timeout).cancelled_by(cancel.clone())) {
            Some(_) if matches!(self.task, Task::RefuteQuickly) => Found::Nothing,
            Some(obstacle) => Found::Obstacle(obstacle),
            None => found,
        }
    }

    fn auto(&self, budget: &Budget) -> Found {
        let (sequent, rules) = (self.goal.sequent(), &*self.rules);
        if sequent.is_temporal() {
            let proof = rules.prove_temporal(sequent, &self.lemmas, budget);
            return proof.map_or_else(Found::Obstacle, Found::Proof);
        }
        if rules.limits.only.is_some() || rules.limits.exact_axioms || rules.limits.lecture_ari {
            return match auto::refute_quickly(sequent) {
                Some(found) if found.is_confirmed() => Found::Counterexample(found),
                doubt => Planner { rules }
                    .prove(&self.goal, &[], budget)
                    .map_or_else(|| Found::against(doubt), Found::Proof),
            };
        }
        match auto::attempt(sequent, budget) {
            Attempt::Proved(proof) => Found::Proof(proof),
            Attempt::Refuted(counterexample) => Found::Counterexample(counterexample),
            Attempt::Open(Some(candidate)) => Found::Counterexample(candidate),
            Attempt::Open(None) => Found::Obstacle(Obstacle::Impasse(Impasse::of(sequent, budget))),
        }
    }
}

impl Finding {
    pub fn job(&self) -> &Job {
        &self.job
    }

    pub fn diagnosis(&self) -> Option<&Diagnosis> {
        if let Found::Diagnosis(diagnosis) = &self.result { diagnosis.as_ref().ok() } else { None }
    }

    pub fn elapsed(&self) -> Duration {
        self.elapsed
    }
}
