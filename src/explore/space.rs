//! What the checker and the animator know of a model: a labelled transition system with fairness and
//! atomic propositions, generated on the fly. An input language is checked and animated by
//! implementing [`StateSpace`] and [`Stepper`].

use super::error::Error;
use super::formula::Formula;
use super::graph::Automaton;
use super::reason::{Fault, Reason};
use crate::logic::eval::{Answer, Unknown};
use crate::model::{Fairness, Logic};
use std::fmt::{Debug, Display};
use std::hash::Hash;
use std::ops::ControlFlow;
use std::sync::Arc;

/// The part that never changes, and that traces share. Transitions are numbered from 0.
pub trait StateSpace: Clone + Debug + Send + Sync {
    /// Of a variable or a parameter, in a trace.
    type Value: Clone + PartialEq + Debug;
    /// The store holds a state as a row of these. Rows may differ in length, and equal states must
    /// have equal rows.
    type Word: Copy + Eq + Hash + Send + Sync;
    /// An atomic proposition.
    type Atom: PartialEq + Display;
    /// A temporal formula, as the user wrote it.
    type Formula: Display;
    type Stepper: Stepper<Self> + Send;

    /// Of a choice that has too many values, it tries about `choices`.
    fn stepper(self: &Arc<Self>, choices: usize) -> Self::Stepper;

    /// Whether all its steppers pack a state alike, so that each thread of a search can have one.
    fn has_portable_states(&self) -> bool {
        false
    }

    /// Partial-order reduction is not used on a space with at most this many states, so that their count is exact.
    fn states_worth_counting(&self) -> usize {
        0
    }

    /// One for each transition.
    fn fairness(&self) -> Vec<Fairness>;

    /// The places of the arguments for each of whose values the transition is fair on its own.
    fn fair_for(&self, _transition: usize) -> Vec<usize> {
        Vec::new()
    }

    /// Whether the atom speaks of the next step, and not of a state.
    fn is_about_step(&self, _atom: &Self::Atom) -> bool {
        false
    }

    /// Whether a run may stutter at any step. Otherwise it does only where nothing is enabled.
    fn may_idle(&self) -> bool;

    /// All that is checked without being asked. The invariants are numbered in this order.
    fn properties(&self) -> Vec<Property>;

    /// The formula as temporal operators over atomic propositions.
    fn temporal(&self, formula: &Self::Formula, logic: Logic) -> Result<Formula<Self::Atom>, Reason>;

    /// The automaton of the runs that a property forbids, and its atoms.
    fn forbidden(&self, _claim: usize) -> Result<(Automaton, Vec<Self::Atom>), Reason> {
        Err(Reason::UndecidedAtoms)
    }

    fn model_name(&self) -> &str;

    fn name(&self, cause: Cause) -> &str;

    /// One name for each value of a state.
    fn variable_names(&self) -> Vec<String>;

    fn show_state(&self, state: &[Self::Value]) -> Vec<String>;

    /// That the variable at this place has this value, where that reads better than an equation.
    fn show_fact(&self, _variable: usize, _value: &Self::Value) -> Option<String> {
        None
    }

    /// Each parameter with its value.
    fn show_arguments(&self, cause: Cause, arguments: &[Self::Value]) -> Vec<(String, String)>;

    /// Whether the transition may change the truth of something.
    fn changes(&self, _transition: usize, _observed: Observed<Self::Formula>) -> bool {
        true
    }

    /// Whether a transition that is never taken is worth a note.
    fn expects_every_transition(&self) -> bool {
        true
    }

    /// What a reader of any result should know.
    fn caveats(&self) -> Vec<String> {
        Vec::new()
    }

    /// A smaller space with the same transitions, each of whose runs [lifts](Stepper::lift) to a run of
    /// this one on which `observed` has the same truth.
    fn reduced(&self, _observed: Option<&Self::Formula>) -> Option<Arc<Self>> {
        None
    }

    fn invariant_names(&self) -> Vec<String> {
        let invariants = self.properties().into_iter().filter(|it| matches!(it.kind, Kind::Invariant(_)));
        invariants.map(|it| it.name).collect()
    }
}

/// The next-state function, with whatever one search compiles and remembers. Packed states have a
/// meaning only to the stepper that made them.
pub trait Stepper<S: StateSpace> {
    /// Visits the initial states, and says why there may be others, if there may.
    fn initial_states(&mut self, visit: Visit<S::Word>) -> Option<Unknown>;

    /// Likewise for the outcomes of a transition. There may be others if `visit` breaks off.
    fn successors(&mut self, transition: usize, state: &[S::Word], visit: Visit<S::Word>) -> Option<Unknown>;

    /// Visits the outcomes of all the first `transitions`, in their order. Gives the first transition that
    /// may have others, and why.
    fn expand(
        &mut self,
        transitions: usize,
        state: &[S::Word],
        visit: &mut impl VisitStep<S::Word>,
    ) -> Option<(usize, Unknown)> {
        let (mut gap, mut flow) = (None, ControlFlow::Continue(()));
        for transition in 0..transitions {
            let unknown = self.successors(transition, state, &mut |next, _| {
                flow = visit(transition, next);
                flow
            });
            gap = gap.or(unknown.map(|unknown| (transition, unknown)));
            if flow.is_break() {
                break;
            }
        }
        gap
    }

    /// Prepares for [`Self::expand_independent`]: a step is visible if it may change one of these atoms
    /// or an invariant. False if no step is ever independent and invisible.
    fn observe(&mut self, _atoms: &[&S::Atom]) -> bool {
        false
    }

    /// Finds the first process, numbered `first` or higher, that is a candidate for an ample set, visits all
    /// its steps, and gives its number. It need not have a step. Each statement at a candidate's location,
    /// enabled or not, is invisible, and commutes with all that other processes can ever do: neither
    /// enables or disables the other.
    fn expand_independent(
        &mut self,
        _first: usize,
        _state: &[S::Word],
        _visit: &mut impl VisitStep<S::Word>,
    ) -> Option<usize> {
        None
    }

    fn invariant(&mut self, index: usize, state: &[S::Word]) -> Answer<bool>;

    /// Whether it is no deadlock if nothing is enabled here.
    fn has_terminated(&mut self, state: &[S::Word]) -> bool;

    /// The truth of an atomic proposition in each of these states.
    fn truths<'a>(
        &mut self,
        atom: &S::Atom,
        states: impl Iterator<Item = &'a [S::Word]>,
    ) -> impl Iterator<Item = Answer<bool>>
    where
        S::Word: 'a;

    /// The truth of an atom [about a step](StateSpace::is_about_step), if that is by this transition.
    /// `index` has the arguments [for which it is fair](StateSpace::fair_for).
    fn step_truth(&mut self, _atom: &S::Atom, _transition: usize, _index: &[S::Word]) -> Answer<bool> {
        Err(Unknown::NoValue)
    }

    /// Those met since they were last taken from here.
    fn faults(&mut self) -> &mut Vec<Fault>;

    /// Before the start of a run, there are no values.
    fn pack(&mut self, state: &[S::Value]) -> Vec<S::Word>;

    fn unpack(&self, cause: Cause, arguments: &[S::Word], state: &[S::Word]) -> Step<S::Value>;

    /// The guard by which a transition is disabled in all of these states.
    fn obstacle(&mut self, cause: Cause, states: &[&[S::Word]]) -> Option<Guard>;

    /// A step that satisfies a condition typed in the animator.
    fn step_such_that(
        &mut self,
        cause: Cause,
        state: &[S::Word],
        condition: &str,
    ) -> Result<Option<Step<S::Value>>, Error>;

    /// The run that these steps of a [reduced](StateSpace::reduced) space stand for.
    fn lift(&mut self, _reduced: &S, _steps: &[Step<S::Value>]) -> Option<Vec<Step<S::Value>>> {
        None
    }

    /// The memory that it holds on behalf of packed states.
    fn bytes(&self) -> usize {
        0
    }

    /// Whether the [promise](StateSpace::has_portable_states) still holds of all that it has packed.
    fn is_portable(&self) -> bool {
        true
    }

    /// How often it has done something slow. A search reads the clock whenever this has changed.
    fn slow_calls(&self) -> u64 {
        0
    }

    fn fire(&mut self, cause: Cause, state: &[S::Word], visit: Visit<S::Word>) -> Option<Unknown> {
        match cause {
            Cause::Start => self.initial_states(visit),
            Cause::Transition(index) => self.successors(index, state, visit),
            Cause::Idle => visit(state, &[]).break_value().and(None),
        }
    }

    /// Carries out the causes in turn, each to a state and with arguments that its test accepts.
    fn replay<T: Fn(&[S::Word], &[S::Word]) -> bool>(
        &mut self,
        plan: impl Iterator<Item = (Cause, T)>,
    ) -> Option<Vec<Step<S::Value>>> {
        let (mut state, mut steps) = (Vec::new(), Vec::new());
        for (cause, is_wanted) in plan {
            let mut found = None;
            self.fire(cause, &state, &mut |next, arguments| {
                found = is_wanted(next, arguments).then(|| (next.to_vec(), arguments.to_vec()));
                if found.is_some() { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
            });
            self.faults().clear();
            let (next, arguments) = found?;
            steps.push(self.unpack(cause, &arguments, &next));
            state = next;
        }
        Some(steps)
    }
}

/// Is shown a next state, and the parameters that lead to it.
pub type Visit<'a, Word> = &'a mut dyn FnMut(&[Word], &[Word]) -> ControlFlow<()>;

/// Is shown a transition, and a state that it leads to.
pub trait VisitStep<Word>: FnMut(usize, &[Word]) -> ControlFlow<()> {}

impl<Word, F: FnMut(usize, &[Word]) -> ControlFlow<()>> VisitStep<Word> for F {}

/// What brings a state about.
#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub enum Cause {
    Start,
    Transition(usize),
    Idle,
}

#[derive(Clone, PartialEq, Eq, Debug)]
pub struct Step<Value> {
    pub cause: Cause,
    /// One for each parameter.
    pub arguments: Vec<Value>,
    /// After the step, one for each variable.
    pub state: Vec<Value>,
}

pub struct Property {
    pub name: String,
    /// The formula, or what a built-in check claims.
    pub claim: String,
    pub kind: Kind,
}

pub enum Kind {
    Invariant(usize),
    Deadlock,
    /// No step has a fault of the kind `Assertion`.
    Assertions,
    /// No run takes only the transitions marked here, from some step on.
    Livelock(Vec<bool>),
    /// No fair run is among those [forbidden](StateSpace::forbidden) under this number.
    Forbidden(usize),
    /// It cannot be checked.
    Skipped(Reason),
}

pub enum Observed<'a, Formula> {
    Invariant(usize),
    Formula(&'a Formula),
}

#[derive(Clone, Debug)]
pub struct Guard {
    pub label: String,
    pub formula: String,
}
