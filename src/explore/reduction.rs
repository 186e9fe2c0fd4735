//! Partial-order reduction by ample sets (Clarke, Grumberg and Peled, "Model Checking", 1999): when it is
//! sound, and what is done about the counts and runs that it changes.
//!
//! The stepper says which steps are independent and invisible, and the search keeps the cycle proviso.

use super::formula::Operator;
use super::judge::{Subject, edges_needed, is_settled, study, study_up_to};
use super::limits::{Clock, Limits, Watch};
use super::question::Questions;
use super::report::Finding;
use super::search::Search;
use super::space::{StateSpace, Stepper};
use crate::model::{Fairness, Logic};
use std::sync::Arc;
use std::time::Duration;

/// What the search for shorter runs gets.
const SHORTENING_STATES: usize = 250_000;
const SHORTENING_TIME: Duration = Duration::from_secs(2);

const REDUCED_COUNT: &str = "Partial-order reduction left out steps that change no verdict, so there may be \
                             more states than were counted. --no-reduction counts all.";

pub struct Studied<S: StateSpace> {
    pub search: Search<S>,
    /// One for each subject.
    pub findings: Vec<Finding<S>>,
    pub notes: Vec<String>,
}

/// Searches the space, with reduction if that is wanted, sound and worth while.
pub fn study_space<S: StateSpace>(
    space: &Arc<S>,
    subjects: &[Subject<S::Formula>],
    questions: &Questions<S::Formula>,
    watch: &Arc<Watch>,
) -> Studied<S> {
    let (fairness, limits) = (&questions.fairness.of(space.as_ref()), questions.limits);
    let (clock, counted) = (Clock::start(limits, watch), space.states_worth_counting());
    let mut search = start(space, subjects, limits, clock.clone());
    let is_wanted = questions.reduction && clock.room() > counted;
    let observed = if is_wanted { observed(space.as_ref(), subjects, fairness) } else { None };
    let mut unreduced = None;
    if let Some(observed) = observed {
        if counted == 0 {
            search.reduce(observed);
        } else if search.stepper.observe(&observed.iter().collect::<Vec<_>>()) {
            let findings = study_up_to(counted, &mut search, subjects, fairness);
            if search.is_finished() || is_settled(subjects, &findings) {
                return Studied { search, findings, notes: Vec::new() };
            }
            // Starting again would lose the shortest run to a fault.
            if search.faults.is_empty() {
                (search, unreduced) = (start(space, subjects, limits, clock), Some(findings));
                search.reduce(observed);
            }
        }
    }
    let (mut findings, mut notes) = (study(&mut search, subjects, fairness), Vec::new());
    if search.is_reduced {
        notes.push(REDUCED_COUNT.into());
        unreduced = unreduced.or_else(|| Some(refute_again(space, subjects, &findings, questions, watch)));
    }
    for ((subject, finding), other) in subjects.iter().zip(&mut findings).zip(unreduced.unwrap_or_default()) {
        if other.fails() && length(&other) <= length(finding) {
            *finding = other;
        } else if finding.fails() && !other.fails() && subject.is_safety() && search.is_reduced {
            notes.push(format!(
                "A shorter run may break {}: --no-reduction finds a shortest.",
                subject.name()
            ));
        }
    }
    Studied { search, findings, notes }
}

fn start<S: StateSpace>(
    space: &Arc<S>,
    subjects: &[Subject<S::Formula>],
    limits: Limits,
    clock: Clock,
) -> Search<S> {
    let mut search = Search::new(space, limits.choices, clock);
    (search.kept, search.threads) = (edges_needed(subjects), rayon::current_num_threads());
    search
}

/// The atoms whose changes must keep their order. None if reduction could change a verdict: it keeps runs only
/// up to stuttering, and keeps neither their fairness nor how they branch.
pub fn observed<S: StateSpace>(
    space: &S,
    subjects: &[Subject<S::Formula>],
    fairness: &[Fairness],
) -> Option<Vec<S::Atom>> {
    let mut atoms = Vec::new();
    for subject in subjects.iter().filter(|it| !it.is_safety()) {
        let Subject::Asked(question) = subject else { return None };
        if question.logic != Logic::Ltl || fairness.iter().any(|it| *it != Fairness::Unfair) {
            return None;
        }
        let formula = space.temporal(&question.formula, question.logic).ok()?;
        if !formula.parts.iter().all(ignores_stuttering)
            || formula.atoms.iter().any(|it| space.is_about_step(it))
        {
            return None;
        }
        atoms.extend(formula.atoms);
    }
    Some(atoms)
}

fn ignores_stuttering(operator: &Operator) -> bool {
    use Operator::*;
    !matches!(operator, Next(_) | Previous(_) | WeakPrevious(_) | AllPaths(_) | SomePath(_))
}

/// What a short search without reduction finds of the subjects that failed.
fn refute_again<S: StateSpace>(
    space: &Arc<S>,
    subjects: &[Subject<S::Formula>],
    findings: &[Finding<S>],
    questions: &Questions<S::Formula>,
    watch: &Watch,
) -> Vec<Finding<S>> {
    let failed: Vec<_> =
        subjects.iter().zip(findings).filter(|(_, it)| it.fails()).map(|(it, _)| *it).collect();
    if failed.is_empty() {
        return Vec::new();
    }
    let states = questions.limits.states.map_or(SHORTENING_STATES, |it| it.min(SHORTENING_STATES));
    let time = questions.limits.time.map_or(SHORTENING_TIME, |it| it.min(SHORTENING_TIME));
    let limits = Limits { states: Some(states), time: Some(time), ..questions.limits };
    let quiet = Arc::new(Watch::cancelled_by(watch.cancel.clone()));
    let mut search = start(space, &failed, limits, Clock::start(limits, &quiet));
    let mut again = study(&mut search, &failed, &questions.fairness.of(space.as_ref())).into_iter();
    findings
        .iter()
        .map(|it| it.fails().then(|| again.next()).flatten().unwrap_or(Finding::Unrefuted))
        .collect()
}

fn length<S: StateSpace>(finding: &Finding<S>) -> usize {
    match finding {
        Finding::Fails(_, trace) => trace.as_ref().map_or(0, |trace| trace.steps.len()),
        _ => usize::MAX,
    }
}
