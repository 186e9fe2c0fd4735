//! A run that the user steers, one step at a time.

use super::program::{Program, Word};
use super::{Cause, Error, Limits, Setup, Step, Trace};
use crate::logic::eval::{Answer, Unknown};
use crate::logic::{Op, Term, parse_predicate};
use crate::model::{Action, Clause, Effect, Event, primed};
use std::ops::ControlFlow;
use std::sync::Arc;

/// The most outcomes that are listed for one event.
const MOST_STEPS: usize = 200;

pub struct Animator {
    program: Program,
    /// Stepping back keeps the later steps, until another is taken.
    run: Trace,
    /// How many of the steps have been taken.
    position: usize,
    view: View,
}

/// All that there is to say of the present state.
#[derive(Default)]
pub struct View {
    pub events: Vec<Availability>,
    /// One for each of the setup's invariants; none before the initialisation.
    pub invariants: Vec<Answer<bool>>,
    pub faults: Vec<String>,
    pub has_terminated: bool,
}

pub struct Availability {
    pub cause: Cause,
    pub steps: Vec<Step>,
    /// Why it may have other steps.
    pub gap: Option<Unknown>,
    /// If it is disabled, the first guard that cannot be satisfied.
    pub obstacle: Option<Clause>,
}

impl View {
    pub fn is_deadlocked(&self) -> bool {
        !self.has_terminated && self.events.iter().all(|it| it.steps.is_empty() && it.gap.is_none())
    }
}

impl Animator {
    /// After the initialisation, if that leaves no choice.
    pub fn new(setup: &Arc<Setup>) -> Animator {
        let mut animator =
            Animator::following(Trace { setup: setup.clone(), steps: Vec::new(), cycle: None });
        if let [Availability { steps, gap: None, .. }] = animator.view.events.as_slice()
            && let [only] = steps.as_slice()
        {
            animator.take(only.clone());
        }
        animator
    }

    /// At the end of the trace.
    pub fn following(run: Trace) -> Animator {
        let program = Program::new(&run.setup, Limits::default().choices);
        let mut animator = Animator { program, position: run.steps.len(), run, view: View::default() };
        animator.look();
        animator
    }

    pub fn setup(&self) -> &Arc<Setup> {
        &self.run.setup
    }

    pub fn run(&self) -> &Trace {
        &self.run
    }

    pub fn position(&self) -> usize {
        self.position
    }

    pub fn view(&self) -> &View {
        &self.view
    }

    /// The step that led here, and the one before it.
    pub fn last_steps(&self) -> (Option<&Step>, Option<&Step>) {
        let back = |count| self.run.steps.get(self.position.checked_sub(count)?);
        (back(1), back(2))
    }

    pub fn go_to(&mut self, position: usize) {
        self.position = position.min(self.run.steps.len());
        self.look();
    }

    /// Goes on along the run, and round its cycle. Returns whether there was a step to take.
    pub fn forward(&mut self) -> bool {
        let next = if self.position < self.run.steps.len() { Some(self.position) } else { self.run.cycle };
        next.inspect(|next| self.go_to(next + 1)).is_some()
    }

    /// Takes one of the steps that are available.
    pub fn take(&mut self, step: Step) {
        if self.run.steps.get(self.position) != Some(&step) {
            self.run.steps.truncate(self.position);
            self.run.steps.push(step);
            self.run.cycle = None;
        }
        self.go_to(self.position + 1);
    }

    /// Takes a step whose parameters and new values satisfy `condition`, such as `amount = 100`.
    pub fn take_such_that(&mut self, cause: Cause, condition: &str) -> Result<(), Error> {
        let setup = self.setup().clone();
        let refusal = || Error(format!("no step of {} was found with {condition}", setup.name(cause)));
        let mut event = Event::clone(setup.event(cause).ok_or_else(refusal)?);
        let mut signature = setup.signature(condition);
        setup.choices(cause).iter().for_each(|name| signature.include(name));
        let condition = parse_predicate(condition, &signature).map_err(|error| Error(error.to_string()))?;
        for part in condition.operands(&Op::And) {
            narrow(&mut event, part);
        }
        let (state, mut found) = (self.state(), None);
        self.program.fire_as(&event, cause, &state, &mut |next, arguments| {
            found = Some((arguments.to_vec(), next.to_vec()));
            ControlFlow::Break(())
        });
        let (arguments, next) = found.ok_or_else(refusal)?;
        self.take(self.program.step(cause, &arguments, &next));
        Ok(())
    }

    fn state(&mut self) -> Vec<Word> {
        let values = self.last_steps().0.map(|step| step.state.clone());
        self.program.pack(&values.unwrap_or_default())
    }

    fn look(&mut self) {
        let (state, has_begun) = (self.state(), self.position > 0);
        self.program.faults.clear();
        let causes = match has_begun {
            true => (0..self.program.transitions.len()).map(Cause::Transition).collect(),
            false => vec![Cause::Start],
        };
        let events = causes.into_iter().map(|cause| self.availability(cause, &state)).collect();
        let invariants = 0..if has_begun { self.program.invariants.len() } else { 0 };
        self.view = View {
            events,
            invariants: invariants.map(|index| self.program.invariant(index, &state)).collect(),
            faults: self.program.faults.iter().map(ToString::to_string).collect(),
            has_terminated: has_begun && self.program.has_terminated(&state),
        };
    }

    fn availability(&mut self, cause: Cause, state: &[Word]) -> Availability {
        let mut found = Vec::new();
        let gap = self.program.fire(cause, state, &mut |next, arguments| {
            if found.len() == MOST_STEPS {
                return ControlFlow::Break(());
            }
            found.push((arguments.to_vec(), next.to_vec()));
            ControlFlow::Continue(())
        });
        let steps = found.iter().map(|(arguments, next)| self.program.step(cause, arguments, next)).collect();
        let obstacle = (found.is_empty() && gap.is_none()).then(|| self.obstacle(cause, state)).flatten();
        Availability { cause, steps, gap, obstacle }
    }

    fn obstacle(&mut self, cause: Cause, state: &[Word]) -> Option<Clause> {
        let (event, mut so_far) = (self.setup().event(cause)?.clone(), Vec::new());
        let is_impossible = |guard: &&Clause| {
            so_far.push(guard.formula.clone());
            let possible = Term::bind(Op::Exists, &event.parameters, &Term::all(so_far.clone()));
            self.program.truths(&possible, std::iter::once(state)).next() == Some(Ok(false))
        };
        event.guards.iter().filter(|guard| !guard.is_theorem).find(is_impossible).cloned()
    }
}

/// Adds a condition to the action whose outcome it mentions, or else to the guards.
fn narrow(event: &mut Event, condition: &Term) {
    let is_about = |action: &&mut Action| action.variables.iter().any(|it| condition.contains(&primed(it)));
    if let Some(action) = event.actions.iter_mut().find(is_about) {
        action.clause.formula = condition.and(&action.clause.formula);
        action.effect = Effect::SuchThat;
        return;
    }
    let label = "typed".into();
    let (formula, well_defined, origin) = (condition.clone(), Term::truth(true), event.origin.clone());
    event.guards.push(Clause { label, full_label: label, formula, well_defined, is_theorem: false, origin });
}
