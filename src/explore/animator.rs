//! A run that the user steers, one step at a time.

use super::error::Error;
use super::limits::Limits;
use super::reason::Fault;
use super::space::{Cause, Guard, StateSpace, Step, Stepper};
use super::trace::Trace;
use crate::logic::eval::{Answer, Unknown};
use std::ops::ControlFlow;
use std::sync::Arc;

/// The most outcomes that are listed for one event.
const MOST_STEPS: usize = 200;

type StepOf<S> = Step<<S as StateSpace>::Value>;

pub struct Animator<S: StateSpace> {
    stepper: S::Stepper,
    transitions: usize,
    invariants: usize,
    /// Stepping back keeps the later steps, until another is taken.
    run: Trace<S>,
    /// How many of the steps have been taken.
    position: usize,
    view: View<S>,
}

/// All that there is to say of the present state.
pub struct View<S: StateSpace> {
    pub events: Vec<Availability<S>>,
    /// One for each of the space's invariants; none before the initialisation.
    pub invariants: Vec<Answer<bool>>,
    pub faults: Vec<Fault>,
    pub has_terminated: bool,
}

pub struct Availability<S: StateSpace> {
    pub cause: Cause,
    pub steps: Vec<StepOf<S>>,
    /// Why it may have other steps.
    pub gap: Option<Unknown>,
    /// If it is disabled, the first guard that cannot be satisfied.
    pub obstacle: Option<Guard>,
}

impl<S: StateSpace> View<S> {
    pub fn is_deadlocked(&self) -> bool {
        !self.has_terminated && self.events.iter().all(|it| it.steps.is_empty() && it.gap.is_none())
    }
}

impl<S: StateSpace> Animator<S> {
    /// After the initialisation, if that leaves no choice.
    pub fn new(space: &Arc<S>) -> Self {
        let mut animator =
            Animator::following(Trace { space: space.clone(), steps: Vec::new(), cycle: None });
        if let [Availability { steps, gap: None, .. }] = animator.view.events.as_slice()
            && let [only] = steps.as_slice()
        {
            animator.take(only.clone());
        }
        animator
    }

    /// At the end of the trace.
    pub fn following(run: Trace<S>) -> Self {
        let mut animator = Animator {
            stepper: run.space.stepper(Limits::default().choices),
            transitions: run.space.fairness().len(),
            invariants: run.space.invariant_names().len(),
            position: run.steps.len(),
            run,
            view: View {
                events: Vec::new(),
                invariants: Vec::new(),
                faults: Vec::new(),
                has_terminated: false,
            },
        };
        animator.look();
        animator
    }

    pub fn space(&self) -> &S {
        &self.run.space
    }

    pub fn run(&self) -> &Trace<S> {
        &self.run
    }

    pub fn position(&self) -> usize {
        self.position
    }

    pub fn view(&self) -> &View<S> {
        &self.view
    }

    /// The step that led here.
    pub fn last_step(&self) -> Option<&StepOf<S>> {
        self.run.steps.get(self.position.checked_sub(1)?)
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
    pub fn take(&mut self, step: StepOf<S>) {
        if self.run.steps.get(self.position) != Some(&step) {
            self.run.steps.truncate(self.position);
            self.run.steps.push(step);
            self.run.cycle = None;
        }
        self.go_to(self.position + 1);
    }

    /// Takes a step whose parameters and new values satisfy `condition`, such as `amount = 100`.
    pub fn take_such_that(&mut self, cause: Cause, condition: &str) -> Result<(), Error> {
        let state = self.state();
        let Some(step) = self.stepper.step_such_that(cause, &state, condition)? else {
            return Err(Error::NoSuchStep {
                name: self.space().name(cause).into(),
                condition: condition.into(),
            });
        };
        self.take(step);
        Ok(())
    }

    fn state(&mut self) -> Vec<S::Word> {
        let values = self.last_step().map(|step| step.state.clone());
        self.stepper.pack(&values.unwrap_or_default())
    }

    fn look(&mut self) {
        let (state, has_begun) = (self.state(), self.position > 0);
        self.stepper.faults().clear();
        let causes = match has_begun {
            true => (0..self.transitions).map(Cause::Transition).collect(),
            false => vec![Cause::Start],
        };
        let events = causes.into_iter().map(|cause| self.availability(cause, &state)).collect();
        let invariants = 0..if has_begun { self.invariants } else { 0 };
        self.view = View {
            events,
            invariants: invariants.map(|index| self.stepper.invariant(index, &state)).collect(),
            faults: self.stepper.faults().clone(),
            has_terminated: has_begun && self.stepper.has_terminated(&state),
        };
    }

    fn availability(&mut self, cause: Cause, state: &[S::Word]) -> Availability<S> {
        let mut found = Vec::new();
        let gap = self.stepper.fire(cause, state, &mut |next, arguments| {
            if found.len() == MOST_STEPS {
                return ControlFlow::Break(());
            }
            found.push((arguments.to_vec(), next.to_vec()));
            ControlFlow::Continue(())
        });
        let steps =
            found.iter().map(|(arguments, next)| self.stepper.unpack(cause, arguments, next)).collect();
        let obstacle =
            (found.is_empty() && gap.is_none()).then(|| self.stepper.obstacle(cause, &[state])).flatten();
        Availability { cause, steps, gap, obstacle }
    }
}
