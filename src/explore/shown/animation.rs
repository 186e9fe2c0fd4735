//! An animator of any state space.

use super::presentable::{Claim, Presentable};
use super::run::Run;
use super::step::ShownStep;
use super::verdict::ShownReport;
use crate::explore::animator::{Animator, Availability};
use crate::explore::check::check;
use crate::explore::error::Error;
use crate::explore::limits::Watch;
use crate::explore::question::{Assumed, Questions};
use crate::explore::space::{Cause, Guard};
use crate::explore::trace::Trace;
use crate::logic::eval::{Answer, Unknown};
use std::any::Any;
use std::sync::Arc;

/// A transition, as it stands in the present state.
#[derive(Clone)]
pub struct Event {
    pub cause: Cause,
    pub name: String,
    /// How many steps it offers.
    pub steps: usize,
    /// Why it may have others.
    pub gap: Option<Unknown>,
    /// If it is disabled, the first guard that cannot be satisfied.
    pub obstacle: Option<Guard>,
}

/// What the user wants checked.
pub struct Request {
    pub formula: Option<String>,
    /// Whether the model's own properties are left out.
    pub is_alone: bool,
    pub fairness: Assumed,
}

/// To be run on another thread.
pub type Check = Box<dyn FnOnce(&Arc<Watch>) -> Result<ShownReport, Error> + Send>;

/// A step on offer is named by its cause, and its place among the steps of that [`Event`].
pub trait Animation: Send {
    /// Such as `m1 with d = 2`.
    fn heading(&self) -> String;

    fn run(&self) -> &dyn Run;

    /// How many steps of the run have been taken.
    fn position(&self) -> usize;

    fn events(&self) -> Vec<Event>;

    fn offer(&self, cause: Cause, index: usize) -> Option<ShownStep>;

    /// Whether no other step of the event has the same arguments.
    fn is_told_apart(&self, cause: Cause, index: usize) -> bool;

    /// The step on offer that comes next in the run.
    fn planned(&self) -> Option<(Cause, usize)>;

    /// The names of what a transition leaves open.
    fn open_choices(&self, cause: Cause) -> Vec<String>;

    /// Each with its truth in the present state, if it is an invariant.
    fn claims(&self) -> Vec<(Claim, Option<Answer<bool>>)>;

    /// What cannot be carried out in the present state.
    fn faults(&self) -> Vec<String>;

    fn has_terminated(&self) -> bool;

    fn is_deadlocked(&self) -> bool;

    fn go_to(&mut self, position: usize);

    /// Goes on along the run, and round its cycle. Returns whether there was a step to take.
    fn forward(&mut self) -> bool;

    fn take(&mut self, cause: Cause, index: usize);

    fn take_such_that(&mut self, cause: Cause, condition: &str) -> Result<(), Error>;

    /// Goes to the end of a run that one of its checks has found.
    fn follow(&mut self, run: &dyn Run);

    /// Refuses a formula that cannot be read.
    fn prepare_check(&self, request: &Request) -> Result<Check, Error>;
}

/// After the initialisation, if that leaves no choice.
pub fn animate<S: Presentable>(space: &Arc<S>) -> Box<dyn Animation> {
    Box::new(Animator::new(space))
}

/// At the end of the trace.
pub fn follow<S: Presentable>(trace: Trace<S>) -> Box<dyn Animation> {
    Box::new(Animator::following(trace))
}

fn availability<S: Presentable>(animator: &Animator<S>, cause: Cause) -> Option<&Availability<S>> {
    animator.view().events.iter().find(|it| it.cause == cause)
}

impl<S: Presentable> Animation for Animator<S> {
    fn heading(&self) -> String {
        self.space().heading()
    }

    fn run(&self) -> &dyn Run {
        Animator::run(self)
    }

    fn position(&self) -> usize {
        Animator::position(self)
    }

    fn events(&self) -> Vec<Event> {
        let event = |it: &Availability<S>| Event {
            cause: it.cause,
            name: self.space().name(it.cause).into(),
            steps: it.steps.len(),
            gap: it.gap,
            obstacle: it.obstacle.clone(),
        };
        self.view().events.iter().map(event).collect()
    }

    fn offer(&self, cause: Cause, index: usize) -> Option<ShownStep> {
        Some(self.space().show_step(availability(self, cause)?.steps.get(index)?, self.last_step()))
    }

    fn is_told_apart(&self, cause: Cause, index: usize) -> bool {
        let steps = availability(self, cause).map_or(&[][..], |it| &it.steps);
        steps
            .get(index)
            .is_some_and(|own| steps.iter().filter(|it| it.arguments == own.arguments).count() == 1)
    }

    fn planned(&self) -> Option<(Cause, usize)> {
        let next = Animator::run(self).steps.get(Animator::position(self))?;
        Some((next.cause, availability(self, next.cause)?.steps.iter().position(|it| it == next)?))
    }

    fn open_choices(&self, cause: Cause) -> Vec<String> {
        self.space().open_choices(cause)
    }

    fn claims(&self) -> Vec<(Claim, Option<Answer<bool>>)> {
        let judged = |claim: Claim| {
            let truth = claim.invariant.and_then(|index| self.view().invariants.get(index).copied());
            (claim, truth)
        };
        self.space().claims().into_iter().map(judged).collect()
    }

    fn faults(&self) -> Vec<String> {
        self.view().faults.iter().map(ToString::to_string).collect()
    }

    fn has_terminated(&self) -> bool {
        self.view().has_terminated
    }

    fn is_deadlocked(&self) -> bool {
        self.view().is_deadlocked()
    }

    fn go_to(&mut self, position: usize) {
        Animator::go_to(self, position);
    }

    fn forward(&mut self) -> bool {
        Animator::forward(self)
    }

    fn take(&mut self, cause: Cause, index: usize) {
        if let Some(step) = availability(self, cause).and_then(|it| it.steps.get(index)).cloned() {
            Animator::take(self, step);
        }
    }

    fn take_such_that(&mut self, cause: Cause, condition: &str) -> Result<(), Error> {
        Animator::take_such_that(self, cause, condition)
    }

    fn follow(&mut self, run: &dyn Run) {
        if let Some(trace) = (run as &dyn Any).downcast_ref::<Trace<S>>() {
            *self = Animator::following(trace.clone());
        }
    }

    fn prepare_check(&self, request: &Request) -> Result<Check, Error> {
        let space = Animator::run(self).space.clone();
        let typed = request.formula.as_deref().map(|text| space.read_question(text, None)).transpose()?;
        let only = if request.is_alone { typed.as_ref().map(|it| it.name.clone()) } else { None };
        let mut temporal = if request.is_alone { Vec::new() } else { space.stated_questions() };
        temporal.extend(typed);
        let questions = Questions { temporal, only, fairness: request.fairness, ..Questions::default() };
        Ok(Box::new(move |watch| Ok(ShownReport::of(&check(&space, &questions, watch)?.report))))
    }
}
