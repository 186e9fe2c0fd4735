//! A system compiled to work on packed states.

mod code;
mod engine;
pub mod ghosts;
mod transition;
mod words;

pub use words::Word;

use super::Setup;
use crate::logic::Term;
use crate::logic::eval::{Answer, Limits, Unknown, Value};
use crate::model::Event;
use engine::{Engine, Formula};
use std::ops::ControlFlow;
use std::sync::Arc;
use transition::{Firing, Transition};

/// What brings a state about.
#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub enum Cause {
    Start,
    Transition(usize),
    Idle,
}

/// A part of the model that cannot be carried out in some state.
#[derive(Clone, Debug)]
pub struct Fault {
    pub kind: FaultKind,
    /// Such as `guard grd2 of close`.
    pub place: Arc<str>,
}

#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub enum FaultKind {
    IllDefined,
    Infeasible,
}

/// Is shown a next state, and the parameters that lead to it.
pub type Visit<'a> = &'a mut dyn FnMut(&[Word], &[Word]) -> ControlFlow<()>;

pub struct Program {
    pub setup: Arc<Setup>,
    pub engine: Engine,
    start: Transition,
    pub transitions: Vec<Transition>,
    /// Each with the condition under which it is ill defined.
    pub invariants: Vec<(Formula, Option<Formula>)>,
    terminated: Option<Formula>,
    /// Those met since they were last taken from here.
    pub faults: Vec<Fault>,
    frame: Vec<Word>,
    next: Vec<Word>,
}

impl Program {
    /// Of a choice that has too many values, it tries about `choices`.
    pub fn new(setup: &Arc<Setup>, choices: usize) -> Program {
        let limits = Limits { samples: choices, ..Limits::default() };
        let mut engine = Engine::new(setup.instance.valuation.clone(), limits);
        let mut compile =
            |cause| Transition::new(setup.event(cause).map(Arc::as_ref), cause, setup, &mut engine);
        let start = compile(Cause::Start);
        let transitions = (0..setup.system.transitions.len()).map(Cause::Transition).map(compile).collect();
        let slots = &setup.variables;
        let invariants = setup.invariants.iter().map(|it| &it.formula);
        let invariants =
            invariants.map(|it| (engine.formula(it, slots), engine.flaw(it, &[], &[], slots))).collect();
        let terminated = setup.system.terminated.as_ref().map(|it| engine.formula(it, slots));
        let (faults, frame, next) = Default::default();
        Program {
            setup: setup.clone(),
            engine,
            start,
            transitions,
            invariants,
            terminated,
            faults,
            frame,
            next,
        }
    }

    /// Visits the outcomes of a transition, and says why there may be others, if there may.
    #[inline]
    pub fn fire(&mut self, cause: Cause, state: &[Word], visit: Visit) -> Option<Unknown> {
        let transition = match cause {
            Cause::Start => &self.start,
            Cause::Transition(index) => &self.transitions[index],
            Cause::Idle => return visit(state, &[]).break_value().and(None),
        };
        let Program { engine, faults, frame, next, .. } = self;
        Firing { engine, faults, frame, next, visit, gap: None }.fire(transition, state)
    }

    /// Likewise for an event that stands in for the one of `cause`.
    pub fn fire_as(&mut self, event: &Event, cause: Cause, state: &[Word], visit: Visit) -> Option<Unknown> {
        let Program { setup, engine, faults, frame, next, .. } = self;
        let transition = Transition::new(Some(event), cause, setup, engine);
        Firing { engine, faults, frame, next, visit, gap: None }.fire(&transition, state)
    }

    #[inline]
    pub fn invariant(&mut self, index: usize, state: &[Word]) -> Answer<bool> {
        let (formula, flaw) = &self.invariants[index];
        let answer = self.engine.truth(formula, state);
        if answer != Ok(false) && flaw.as_ref().is_some_and(|flaw| self.engine.truth(flaw, state) == Ok(true))
        {
            let place = format!("invariant {}", self.setup.invariants[index].name).into();
            self.faults.push(Fault { kind: FaultKind::IllDefined, place });
            return Err(Unknown::IllDefined);
        }
        answer
    }

    pub fn has_terminated(&mut self, state: &[Word]) -> bool {
        self.terminated.as_ref().is_some_and(|it| self.engine.truth(it, state) == Ok(true))
    }

    /// The truth of a predicate in each of these states.
    pub fn truths<'a>(
        &mut self,
        predicate: &Term,
        states: impl Iterator<Item = &'a [Word]>,
    ) -> impl Iterator<Item = Answer<bool>> {
        let formula = self.engine.formula(predicate, &self.setup.variables);
        states.map(move |state| self.engine.truth(&formula, state))
    }

    pub fn unpack(&self, words: &[Word], variables: &[Term]) -> Vec<Option<Value>> {
        words
            .iter()
            .zip(variables)
            .map(|(word, variable)| self.engine.pool.value(*word, variable.ty()))
            .collect()
    }

    pub fn pack(&mut self, values: &[Option<Value>]) -> Vec<Word> {
        let word = |index: usize| values.get(index)?.as_ref();
        (0..self.setup.variables.len())
            .map(|it| word(it).map_or(Word::NO_VALUE, |it| self.engine.pool.word(it)))
            .collect()
    }
}

impl std::fmt::Display for Fault {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        match self.kind {
            FaultKind::IllDefined => write!(f, "{} is not well defined", self.place),
            FaultKind::Infeasible => write!(f, "{} has no possible outcome", self.place),
        }
    }
}
