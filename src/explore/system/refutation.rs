//! A run against one claim about all runs, as the prover asks for it. The work is counted in states, so
//! that, time allowing, the same run is found again on any machine.

use super::inputs::small_inputs;
use super::lively::lively_setup;
use super::setup::Setup;
use crate::explore::check::refute_reduced;
use crate::explore::judge::{Subject, study};
use crate::explore::limits::{Clock, Limits, Watch};
use crate::explore::question::Question;
use crate::explore::reason::Reason;
use crate::explore::report::Finding;
use crate::explore::search::Search;
use crate::explore::space::StateSpace;
use crate::explore::trace::Trace;
use crate::logic::{Modality, Term};
use crate::model::{Logic, System};
use std::sync::Arc;
use std::sync::atomic::AtomicBool;
use std::time::{Duration, Instant};

/// It was replayed, on constants of which every axiom was confirmed. If it has a cycle it is fair, and if
/// not, every fair run that begins with it breaks the claim.
#[derive(Clone, Debug)]
pub struct BadRun {
    pub trace: Trace<Setup>,
    pub reason: Reason,
}

#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub enum Effort {
    Glance,
    Thorough,
}

impl Effort {
    /// For one instance. All together get three times as many.
    fn states(self) -> usize {
        match self {
            Effort::Glance => 2_000,
            Effort::Thorough => 50_000,
        }
    }
}

/// `claim` is a formula of LTL.
pub fn run_against(
    system: &Arc<System>,
    claim: &Term,
    effort: Effort,
    time: Duration,
    cancel: &Arc<AtomicBool>,
) -> Option<BadRun> {
    let (started, watch) = (Instant::now(), Arc::new(Watch::cancelled_by(cancel.clone())));
    let usual = lively_setup(system, &[]).ok()?;
    let others = std::iter::once_with(|| small_inputs(&usual)).flatten();
    let mut allowance = 3 * effort.states();
    for setup in std::iter::once(usual.clone()).chain(others).filter(|it| it.doubt().is_none()) {
        let left = time.saturating_sub(started.elapsed());
        if allowance == 0 || left.is_zero() || watch.is_cancelled() {
            break;
        }
        let limits = Limits { states: Some(effort.states()), time: Some(left), ..Limits::default() };
        match search_instance(&setup, claim, limits, &watch) {
            (_, Finding::Fails(reason, Some(trace))) => return Some(BadRun { trace, reason }),
            (states, _) => allowance = allowance.saturating_sub(states),
        }
    }
    None
}

/// With the number of states seen.
fn search_instance(
    setup: &Setup,
    claim: &Term,
    limits: Limits,
    watch: &Arc<Watch>,
) -> (usize, Finding<Setup>) {
    let invariant = claim.under(Modality::Always).filter(|it| !it.is_temporal() && !it.mentions_step());
    let bare = Setup { invariants: Vec::new(), skipped: Vec::new(), ..setup.clone() };
    let claiming = invariant.and_then(|it| bare.claiming(it));
    let question = Question { name: "claim".into(), logic: Logic::Ltl, formula: claim.clone() };
    let own = claiming.as_ref().and_then(|it| it.properties().into_iter().next());
    let subject = own.as_ref().map_or(Subject::Asked(&question), Subject::Own);
    let (space, started) = (claiming.unwrap_or_else(|| Arc::new(bare)), Instant::now());
    let (mut search, fairness) =
        (Search::new(&space, limits.choices, Clock::start(limits, watch)), space.fairness());
    let mut finding =
        study(&mut search, std::slice::from_ref(&subject), &fairness).pop().unwrap_or(Finding::Unrefuted);
    if !finding.fails() && !search.is_complete() {
        let left = limits.time.unwrap_or_default().saturating_sub(started.elapsed());
        finding = refute_reduced(&subject, &mut search, &fairness, limits, left, watch).unwrap_or(finding);
    }
    (search.store.len(), finding)
}
