//! A Promela model as a [`StateSpace`]. A transition is a process, by its `_pid`, so that justice is SPIN's
//! weak fairness.

use super::claims::{self, Atom};
use super::code::Code;
use super::execute::Executor;
use super::independence::independent_locations;
use super::show::{Action, Column, Recorder, columns, is_started_by_run};
use super::state::{Process, load};
use super::steps::{Buffers, Expansion, Turn};
use crate::explore::error::Error;
use crate::explore::formula::Formula;
use crate::explore::graph::{Automaton, TooLarge};
use crate::explore::question::Question;
use crate::explore::reason::{Fault, Reason};
use crate::explore::space::{Cause, Guard, Kind, Property, StateSpace, Step, Stepper, Visit, VisitStep};
use crate::logic::eval::{Answer, Unknown};
use crate::model::promela::automaton::{self, Marks};
use crate::model::promela::expression::{Expr, Temporal};
use crate::model::promela::layout::MAX_PROCESSES;
use crate::model::promela::statement::Effect;
use crate::model::promela::{self, Program};
use crate::model::{Fairness, Logic};
use std::fmt;
use std::ops::ControlFlow;
use std::sync::Arc;

/// The numbers of the claims. Those of the never claims follow.
const ACCEPT: usize = 0;
const PROGRESS: usize = 1;
const FIRST_NEVER: usize = 2;
const MAX_OUTCOME_BYTES: usize = 1 << 20;

#[derive(Clone)]
pub struct Space {
    code: Arc<Code>,
    columns: Arc<[Column]>,
    /// One for each `_pid` that there can be.
    names: Vec<String>,
}

#[derive(Clone, Debug)]
pub enum Value {
    /// A line of a state. It carries the whole packed state along, which has no part in its equality.
    Shown { text: String, locations: Vec<usize>, state: Arc<[u8]> },
    /// The one argument of a step.
    Actions(Vec<Action>),
}

pub struct Interpreter {
    space: Arc<Space>,
    buffers: Buffers,
    faults: Vec<Fault>,
    /// By location.
    is_independent: Vec<bool>,
    /// Of independent steps, end to end. No such step changes the length of a state.
    outcomes: Vec<u8>,
}

impl PartialEq for Value {
    fn eq(&self, other: &Value) -> bool {
        match (self, other) {
            (Value::Shown { text, locations, .. }, Value::Shown { text: theirs, locations: others, .. }) => {
                text == theirs && locations == others
            }
            (Value::Actions(actions), Value::Actions(others)) => actions == others,
            _ => false,
        }
    }
}

impl fmt::Display for Value {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Value::Shown { text, .. } => f.write_str(text),
            Value::Actions(actions) => {
                f.write_str(&actions.iter().map(|it| &*it.statement).collect::<Vec<_>>().join("; "))
            }
        }
    }
}

impl fmt::Debug for Space {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Space").field(&self.model_name()).finish()
    }
}

impl Space {
    pub fn new(program: Arc<Program>) -> Arc<Space> {
        let most = most_processes(&program);
        let name = |pid: usize| match program.active.get(pid) {
            // Once a process is gone, `run` may give its `_pid` to another.
            Some(proctype) if pid == 0 || most == program.active.len() => {
                format!("{}[{pid}]", program.proctypes[*proctype].name)
            }
            _ => format!("process {pid}"),
        };
        let (names, columns) = ((0..most).map(name).collect(), columns(&program).into());
        Arc::new(Space { code: Arc::new(Code::new(program)), columns, names })
    }

    pub fn program(&self) -> &Arc<Program> {
        &self.code.layout.program
    }

    /// The `ltl` blocks.
    pub fn stored_questions(&self) -> Vec<Question<promela::Formula>> {
        let formulas = self.program().formulas.iter().cloned();
        formulas.map(|(name, formula)| Question { name, logic: Logic::Ltl, formula }).collect()
    }

    /// With no `logic`, the formula's operators decide.
    pub fn question(
        &self,
        text: &str,
        logic: impl Into<Option<Logic>>,
    ) -> Result<Question<promela::Formula>, Error> {
        let read = self.program().formula(text, Logic::Ctl);
        let formula =
            read.map_err(|it| Error::Unreadable(format!("{} (column {})", it.message, it.place.column)))?;
        let is_branching = formula
            .expr
            .any(&mut |it| matches!(it, Expr::Temporal(Temporal::AllPaths | Temporal::SomePath, _)));
        match logic.into().unwrap_or(if is_branching { Logic::Ctl } else { Logic::Ltl }) {
            Logic::Ltl if is_branching => Err(Error::NotLtl),
            Logic::Ctl if !claims::is_state_formula(&formula.expr) => Err(Error::NotCtl),
            Logic::Ltl => Ok(Question { name: "ltl".into(), logic: Logic::Ltl, formula }),
            Logic::Ctl => Ok(Question { name: "ctl".into(), logic: Logic::Ctl, formula }),
        }
    }

    /// The statements of a step, in order: several for an atomic block or a rendezvous, none for the start.
    pub fn describe<'a>(&self, step: &'a Step<Value>) -> &'a [Action] {
        match step.arguments.first() {
            Some(Value::Actions(actions)) => actions,
            _ => &[],
        }
    }

    fn has_mark(&self, test: impl Fn(Marks) -> bool) -> bool {
        self.code.locations.iter().any(|it| test(it.marks))
    }
}

/// No more processes than this are ever there at once.
fn most_processes(program: &Program) -> usize {
    let mut most = program.active.len();
    for (index, proctype) in program.proctypes.iter().enumerate() {
        let copies = program.active.iter().filter(|it| **it == index).count();
        for (source, point) in proctype.automaton.locations.iter().enumerate() {
            for edge in point.edges.iter().filter(|it| matches!(*it.effect, Effect::Run { .. })) {
                most += copies;
                if most >= MAX_PROCESSES
                    || is_started_by_run(program, index)
                    || reaches(&proctype.automaton, edge.target, source)
                {
                    return MAX_PROCESSES;
                }
            }
        }
    }
    most
}

fn reaches(automaton: &automaton::Automaton, from: usize, to: usize) -> bool {
    let (mut is_reached, mut open) = (vec![false; automaton.locations.len()], vec![from]);
    while let Some(location) = open.pop() {
        if !std::mem::replace(&mut is_reached[location], true) {
            open.extend(automaton.locations[location].edges.iter().map(|it| it.target));
        }
    }
    is_reached[to]
}

impl StateSpace for Space {
    type Value = Value;
    type Word = u8;
    type Atom = Atom;
    type Formula = promela::Formula;
    type Stepper = Interpreter;

    fn stepper(self: &Arc<Self>, _choices: usize) -> Interpreter {
        Interpreter {
            space: self.clone(),
            buffers: Buffers::default(),
            faults: Vec::new(),
            is_independent: Vec::new(),
            outcomes: Vec::new(),
        }
    }

    fn has_portable_states(&self) -> bool {
        true
    }

    fn fairness(&self) -> Vec<Fairness> {
        vec![Fairness::Just; self.names.len()]
    }

    fn may_idle(&self) -> bool {
        false
    }

    fn properties(&self) -> Vec<Property> {
        let property =
            |name: &str, claim: &str, kind| Property { name: name.into(), claim: claim.into(), kind };
        let mut all = vec![
            property("assertions", "no assertion fails, and no statement goes wrong", Kind::Assertions),
            property("deadlock", "no run stops in an invalid end state", Kind::Deadlock),
        ];
        for (index, never) in self.program().nevers.iter().enumerate() {
            all.push(property(
                &never.name,
                "no run matches the never claim",
                Kind::Forbidden(FIRST_NEVER + index),
            ));
        }
        if self.has_mark(|it| it.accept) {
            all.push(property(
                "accept",
                "no run is at an accept label again and again",
                Kind::Forbidden(ACCEPT),
            ));
        }
        if self.has_mark(|it| it.progress) {
            all.push(property(
                "progress",
                "each endless run is at a progress label again and again",
                Kind::Forbidden(PROGRESS),
            ));
        }
        all
    }

    fn forbidden(&self, claim: usize) -> Result<(Automaton, Vec<Atom>), Reason> {
        match claim {
            ACCEPT => Ok(claims::acceptance_cycles()),
            PROGRESS => Ok(claims::non_progress_cycles()),
            _ => claims::never(&self.program().nevers[claim - FIRST_NEVER].automaton)
                .ok_or(Reason::Automaton(TooLarge)),
        }
    }

    fn temporal(&self, formula: &promela::Formula, _logic: Logic) -> Result<Formula<Atom>, Reason> {
        let mut parts = Formula::default();
        claims::add_temporal(&formula.expr, &mut parts);
        Ok(parts)
    }

    fn model_name(&self) -> &str {
        &self.program().name
    }

    fn name(&self, cause: Cause) -> &str {
        match cause {
            Cause::Start => "start",
            Cause::Transition(pid) => &self.names[pid],
            Cause::Idle => "idle",
        }
    }

    fn variable_names(&self) -> Vec<String> {
        self.columns.iter().map(|it| it.name.clone()).collect()
    }

    fn show_state(&self, state: &[Value]) -> Vec<String> {
        state.iter().map(Value::to_string).collect()
    }

    fn show_arguments(&self, _cause: Cause, arguments: &[Value]) -> Vec<(String, String)> {
        arguments.iter().map(|it| ("statement".into(), it.to_string())).collect()
    }

    /// There may be more `_pid`s than any run uses.
    fn expects_every_transition(&self) -> bool {
        false
    }
}

impl Interpreter {
    fn expansion<'a>(&'a mut self, state: &'a [u8]) -> Expansion<'a> {
        Expansion::new(Executor::new(&self.space.code, &mut self.faults), &mut self.buffers, state)
    }

    /// Carries out again the step that [`packed_way`] wrote down.
    fn actions(&self, packed: &[u8]) -> Option<Vec<Action>> {
        let (code, mut faults) = (&*self.space.code, Vec::new());
        let (length, rest) = packed.split_first_chunk()?;
        let (state, turns) = rest.split_at_checked(u32::from_le_bytes(*length) as usize)?;
        let (mut executor, mut state) = (Executor::new(code, &mut faults), state.to_vec());
        let mut recorder = Recorder { code, actions: Vec::new() };
        executor.context.timeout.set(code.is_stuck(&state, false));
        for [pid, choice @ ..] in turns.as_chunks::<5>().0 {
            let (process, mut moves) = (code.layout.process(&state, (*pid).into())?, Vec::new());
            code.moves(&executor.context.env(&state, process), |it| moves.push(it));
            executor
                .apply(*moves.get(u32::from_le_bytes(*choice) as usize)?, &mut state, &mut recorder)
                .ok()?;
            executor.context.timeout.set(false);
        }
        Some(recorder.actions)
    }
}

/// The arguments of a step: the state that it starts from, and each of its moves.
fn packed_way(state: &[u8], way: &[Turn]) -> Vec<u8> {
    let mut packed = [&(state.len() as u32).to_le_bytes(), state].concat();
    for turn in way {
        packed.push(turn.process.pid as u8);
        packed.extend(turn.choice.to_le_bytes());
    }
    packed
}

impl Stepper<Space> for Interpreter {
    fn initial_states(&mut self, visit: Visit<u8>) -> Option<Unknown> {
        match Executor::new(&self.space.code, &mut self.faults).initial_state() {
            Ok(state) => visit(&state, &[]).break_value().and(None),
            Err(_) => Some(Unknown::IllDefined),
        }
    }

    fn successors(&mut self, transition: usize, state: &[u8], visit: Visit<u8>) -> Option<Unknown> {
        let mut expansion = self.expansion(state);
        _ = expansion.all(&mut |pid, next: &[u8], way: &[Turn]| {
            if pid == transition { visit(next, &packed_way(state, way)) } else { ControlFlow::Continue(()) }
        });
        expansion.gap.filter(|it| it.0 == transition).map(|it| it.1)
    }

    fn expand(
        &mut self,
        _transitions: usize,
        state: &[u8],
        visit: &mut impl VisitStep<u8>,
    ) -> Option<(usize, Unknown)> {
        let mut expansion = self.expansion(state);
        _ = expansion.all(&mut |pid, next: &[u8], _: &[Turn]| visit(pid, next));
        expansion.gap
    }

    fn observe(&mut self, atoms: &[&Atom]) -> bool {
        let observed: Option<Vec<&Expr>> =
            atoms.iter().map(|atom| if let Atom::Holds(expr) = atom { Some(expr) } else { None }).collect();
        self.is_independent =
            observed.map_or(Vec::new(), |it| independent_locations(self.space.program(), &it));
        self.is_independent.contains(&true)
    }

    fn expand_independent(
        &mut self,
        first: usize,
        state: &[u8],
        visit: &mut impl VisitStep<u8>,
    ) -> Option<usize> {
        let layout = &self.space.code.layout;
        let is_candidate = |it: &Process| self.is_independent.get(layout.location(state, *it)) == Some(&true);
        let process = layout.processes(state).skip(first).find(is_candidate)?;
        let mut outcomes = std::mem::take(&mut self.outcomes);
        outcomes.clear();
        let mut expansion = self.expansion(state);
        _ = expansion.of(process, false, &mut |_, next: &[u8], _: &[Turn]| {
            outcomes.extend_from_slice(next);
            if outcomes.len() > MAX_OUTCOME_BYTES {
                ControlFlow::Break(())
            } else {
                ControlFlow::Continue(())
            }
        });
        // Only a full expansion can say that a step was left out.
        let is_whole = expansion.gap.is_none() && outcomes.len() <= MAX_OUTCOME_BYTES;
        self.outcomes = outcomes;
        if !is_whole {
            return None;
        }
        _ = self.outcomes.chunks(state.len()).try_for_each(|next| visit(process.pid as usize, next));
        Some(process.pid as usize)
    }

    /// There are none.
    fn invariant(&mut self, _index: usize, _state: &[u8]) -> Answer<bool> {
        Err(Unknown::NoValue)
    }

    fn has_terminated(&mut self, state: &[u8]) -> bool {
        let is_trace_complete = self.space.program().trace.as_ref().is_none_or(|trace| {
            let location = load(state, trace.place.offset, trace.place.scalar) as usize;
            trace.automaton.locations.get(location).is_none_or(|it| it.marks.end)
        });
        // A state with no process left is never judged.
        let mut marks = self.space.code.marks(state).peekable();
        marks.peek().is_none() || (is_trace_complete && marks.all(|it| it.end))
    }

    fn truths<'a>(
        &mut self,
        atom: &Atom,
        states: impl Iterator<Item = &'a [u8]>,
    ) -> impl Iterator<Item = Answer<bool>> {
        states.map(atom.test(&self.space.code))
    }

    fn faults(&mut self) -> &mut Vec<Fault> {
        &mut self.faults
    }

    fn pack(&mut self, state: &[Value]) -> Vec<u8> {
        match state.first() {
            Some(Value::Shown { state, .. }) => state.to_vec(),
            _ => Vec::new(),
        }
    }

    fn unpack(&self, cause: Cause, arguments: &[u8], state: &[u8]) -> Step<Value> {
        let packed: Arc<[u8]> = state.into();
        let shown = self.space.columns.iter().map(|it| it.show(&self.space.code, state));
        let state =
            shown.map(|(text, locations)| Value::Shown { text, locations, state: packed.clone() }).collect();
        Step { cause, arguments: self.actions(arguments).map(Value::Actions).into_iter().collect(), state }
    }

    fn obstacle(&mut self, cause: Cause, states: &[&[u8]]) -> Option<Guard> {
        let (Cause::Transition(pid), [state]) = (cause, states) else { return None };
        let code = &self.space.code;
        let location = code.location(state, code.layout.process(state, pid as i32)?);
        let guards: Vec<_> =
            location.statements.iter().map(|it| crate::text::printable(&it.origin.text)).collect();
        Some(Guard {
            label: format!("line {}", location.origin.spot.location().line),
            formula: guards.join(" :: "),
        })
    }

    /// The condition is about the state after the step.
    fn step_such_that(
        &mut self,
        cause: Cause,
        state: &[u8],
        condition: &str,
    ) -> Result<Option<Step<Value>>, Error> {
        let (space, mut found) = (self.space.clone(), None);
        let expr = space.question(condition, Logic::Ltl)?.formula.expr;
        if expr.is_temporal() {
            return Err(Error::Unreadable("a condition on a step has no temporal operators".into()));
        }
        let test = Atom::Holds(expr).test(&space.code);
        self.fire(cause, state, &mut |next, arguments| {
            if test(next) != Ok(true) {
                return ControlFlow::Continue(());
            }
            found = Some((arguments.to_vec(), next.to_vec()));
            ControlFlow::Break(())
        });
        self.faults.clear();
        Ok(found.map(|(arguments, next)| self.unpack(cause, &arguments, &next)))
    }

    fn slow_calls(&self) -> u64 {
        self.buffers.long_blocks
    }
}
