//! A system compiled to work on packed states.

mod code;
mod engine;
mod transition;
mod words;

pub use words::Word;

use super::independence::Group;
use super::setup::Setup;
use crate::explore::reason::Fault;
use crate::explore::space::{Cause, Visit, VisitStep};
use crate::logic::Term;
use crate::logic::eval::{Limits, Unknown, Value};
use crate::model::Event;
use engine::{Engine, Formula};
use smallvec::SmallVec;
use std::ops::ControlFlow;
use std::sync::Arc;
use transition::{Firing, Transition};

/// A larger ample set would save little.
const MOST_AMPLE_STEPS: usize = 256;

pub struct Program {
    pub setup: Arc<Setup>,
    pub engine: Engine,
    start: Transition,
    transitions: Vec<Transition>,
    /// Each with the condition under which it is ill defined.
    pub invariants: Vec<(Formula, Option<Formula>)>,
    pub terminated: Option<Formula>,
    /// Those met since they were last taken from here.
    pub faults: Vec<Fault>,
    /// The candidates for an ample set.
    pub independent: Vec<Group>,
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
        let (faults, independent, frame, next) = Default::default();
        Program {
            setup: setup.clone(),
            engine,
            start,
            transitions,
            invariants,
            terminated,
            faults,
            independent,
            frame,
            next,
        }
    }

    /// Visits the outcomes of a transition, or else of the initialisation, and says why there may be
    /// others, if there may.
    #[inline]
    pub fn run(&mut self, transition: Option<usize>, state: &[Word], visit: Visit<Word>) -> Option<Unknown> {
        let transition = transition.map_or(&self.start, |index| &self.transitions[index]);
        let Program { engine, faults, frame, next, .. } = self;
        Firing { engine, faults, frame, next, visit, gap: None }.fire(transition, state)
    }

    /// Likewise for an event that stands in for the one of `cause`.
    pub fn run_as(
        &mut self,
        event: &Event,
        cause: Cause,
        state: &[Word],
        visit: Visit<Word>,
    ) -> Option<Unknown> {
        let Program { setup, engine, faults, frame, next, .. } = self;
        let transition = Transition::new(Some(event), cause, setup, engine);
        Firing { engine, faults, frame, next, visit, gap: None }.fire(&transition, state)
    }

    /// Visits the steps of one process that stands at the location of an independent group. False if it has none,
    /// or not all are known.
    pub fn run_group(&mut self, group: usize, state: &[Word], visit: &mut impl VisitStep<Word>) -> bool {
        let Program { engine, faults, frame, next, independent, transitions, .. } = self;
        let (mut steps, mut targets) = (SmallVec::<[usize; 4]>::new(), SmallVec::<[Word; 64]>::new());
        let mut mover = None;
        for (transition, place) in &independent[group].transitions {
            let visit: Visit<Word> = &mut |next, arguments| {
                let member = place.map(|place| arguments[place]);
                if *mover.get_or_insert(member) == member {
                    steps.push(*transition);
                    targets.extend_from_slice(next);
                }
                if steps.len() < MOST_AMPLE_STEPS {
                    ControlFlow::Continue(())
                } else {
                    ControlFlow::Break(())
                }
            };
            if (Firing { engine, faults, frame, next, visit, gap: None })
                .fire(&transitions[*transition], state)
                .is_some()
            {
                return false;
            }
        }
        _ = steps
            .iter()
            .zip(targets.chunks(state.len()))
            .try_for_each(|(transition, next)| visit(*transition, next));
        !steps.is_empty()
    }

    pub fn values(&self, words: &[Word], variables: &[Term]) -> Vec<Option<Value>> {
        words
            .iter()
            .zip(variables)
            .map(|(word, variable)| self.engine.pool.value(*word, variable.ty()))
            .collect()
    }
}
