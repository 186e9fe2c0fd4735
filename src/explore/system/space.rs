//! A machine or a program as a [`StateSpace`].

use super::independence::independent_groups;
use super::instance::Provenance;
use super::program::{Program, Word};
use super::setup::{Invariant, Setup};
use super::{cone, temporal};
use crate::explore::error::Error;
use crate::explore::formula::Formula;
use crate::explore::reason::{Fault, FaultKind, Reason};
use crate::explore::space::{
    Cause, Guard, Kind, Observed, Property, StateSpace, Step, Stepper, Visit, VisitStep,
};
use crate::logic::eval::{Answer, Evaluator, Limits, Unknown, Value};
use crate::logic::{Op, Term, parse_predicate};
use crate::model::{Action, Clause, Effect, Event, Fairness, Logic, primed};
use std::ops::ControlFlow;
use std::sync::Arc;

/// So many states are counted in a second or so if each variable is a number, a boolean or an element.
const COUNTED_IF_SCALAR: usize = 1_000_000;
const COUNTED: usize = 100_000;

impl StateSpace for Setup {
    /// An abstract variable may have lost its value.
    type Value = Option<Value>;
    type Word = Word;
    type Atom = Term;
    type Formula = Term;
    type Stepper = Program;

    fn stepper(self: &Arc<Self>, choices: usize) -> Program {
        Program::new(self, choices)
    }

    /// As long as no value needs the pool.
    fn has_portable_states(&self) -> bool {
        true
    }

    fn states_worth_counting(&self) -> usize {
        let is_scalar = |it: &Term| it.ty().element().is_none() && it.ty().as_pair().is_none();
        if self.variables.iter().all(is_scalar) { COUNTED_IF_SCALAR } else { COUNTED }
    }

    fn fairness(&self) -> Vec<Fairness> {
        self.system.transitions.iter().map(|transition| transition.fairness).collect()
    }

    fn fair_for(&self, transition: usize) -> Vec<usize> {
        let event = &self.system.transitions[transition];
        event.fair_for.iter().filter_map(|it| event.parameters.iter().position(|other| other == it)).collect()
    }

    fn is_about_step(&self, atom: &Term) -> bool {
        atom.mentions_step()
    }

    fn may_idle(&self) -> bool {
        self.system.may_idle
    }

    fn properties(&self) -> Vec<Property> {
        let stated =
            |it: &Invariant, kind| Property { name: it.name.clone(), claim: it.formula.to_string(), kind };
        let built_in =
            |name: &str, claim: &str, kind| Property { name: name.into(), claim: claim.into(), kind };
        let invariants =
            self.invariants.iter().enumerate().map(|(index, it)| stated(it, Kind::Invariant(index)));
        let skipped = self.skipped.iter().map(|it| stated(it, Kind::Skipped(Reason::AbstractVariables)));
        let mut properties: Vec<Property> = invariants.chain(skipped).collect();
        let progress = match self.system.terminated {
            Some(_) => "until the end, some step is enabled",
            None => "some event is always enabled",
        };
        properties.push(built_in("deadlock", progress, Kind::Deadlock));
        let is_new: Vec<bool> = self.system.transitions.iter().map(|it| self.system.is_new(it)).collect();
        if is_new.contains(&true) {
            properties.push(built_in(
                "livelock",
                "the new events cannot take over for ever",
                Kind::Livelock(is_new),
            ));
        }
        properties
    }

    fn temporal(&self, formula: &Term, logic: Logic) -> Result<Formula<Term>, Reason> {
        temporal::admit(formula, logic).map_err(|error| Reason::Refused(error.into()))?;
        temporal::over_atoms(&temporal::written_out(formula, self)?, logic)
    }

    fn model_name(&self) -> &str {
        &self.system.name
    }

    fn name(&self, cause: Cause) -> &str {
        match cause {
            Cause::Start => "INITIALISATION",
            Cause::Idle => "(idle)",
            Cause::Transition(_) => self.event(cause).map_or("(step)", |event| &event.name),
        }
    }

    fn variable_names(&self) -> Vec<String> {
        self.variables.iter().map(Term::to_string).collect()
    }

    fn show_state(&self, state: &[Option<Value>]) -> Vec<String> {
        self.variables.iter().zip(state).map(|(it, value)| self.show(it, value.as_ref())).collect()
    }

    fn show_fact(&self, variable: usize, value: &Option<Value>) -> Option<String> {
        let variable = self.variables.get(variable)?;
        value.as_ref()?.as_locations("", &|number| self.system.label(variable, number))
    }

    fn show_arguments(&self, cause: Cause, arguments: &[Option<Value>]) -> Vec<(String, String)> {
        let parameters = self.event(cause).into_iter().flat_map(|event| &event.parameters);
        parameters.zip(arguments).map(|(it, value)| (it.to_string(), self.show(it, value.as_ref()))).collect()
    }

    fn changes(&self, transition: usize, observed: Observed<Term>) -> bool {
        let formula = match observed {
            Observed::Invariant(index) => self.invariants.get(index).map(|it| &it.formula),
            Observed::Formula(formula) => Some(formula),
        };
        let event = self.event(Cause::Transition(transition));
        formula
            .zip(event)
            .is_some_and(|(formula, event)| formula.mentions_step() || self.after(event, formula) != *formula)
    }

    fn caveats(&self) -> Vec<String> {
        let mut notes = Vec::new();
        let chosen = self.values(&[Provenance::Chosen]);
        if !chosen.is_empty() {
            notes.push(format!("Chosen to fit the axioms: {chosen}. What holds may fail for other values."));
        }
        notes.extend(self.doubt());
        notes
    }

    fn reduced(&self, observed: Option<&Term>) -> Option<Arc<Setup>> {
        cone::reduced(self, observed.unwrap_or(&Term::truth(true))).map(Arc::new)
    }
}

impl Stepper<Setup> for Program {
    fn initial_states(&mut self, visit: Visit<Word>) -> Option<Unknown> {
        let blank = self.pack(&[]);
        self.run(None, &blank, visit)
    }

    #[inline]
    fn successors(&mut self, transition: usize, state: &[Word], visit: Visit<Word>) -> Option<Unknown> {
        self.run(Some(transition), state, visit)
    }

    fn observe(&mut self, atoms: &[&Term]) -> bool {
        if !self.setup.system.controls.is_empty() {
            self.independent = independent_groups(&self.setup, atoms);
        }
        !self.independent.is_empty()
    }

    fn expand_independent(
        &mut self,
        first: usize,
        state: &[Word],
        visit: &mut impl VisitStep<Word>,
    ) -> Option<usize> {
        (first..self.independent.len()).find(|group| self.run_group(*group, state, visit))
    }

    #[inline]
    fn invariant(&mut self, index: usize, state: &[Word]) -> Answer<bool> {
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

    fn has_terminated(&mut self, state: &[Word]) -> bool {
        self.terminated.as_ref().is_some_and(|it| self.engine.truth(it, state) == Ok(true))
    }

    fn truths<'a>(
        &mut self,
        predicate: &Term,
        states: impl Iterator<Item = &'a [Word]>,
    ) -> impl Iterator<Item = Answer<bool>>
    where
        <Setup as StateSpace>::Word: 'a,
    {
        let formula = self.engine.formula(predicate, &self.setup.variables);
        states.map(move |state| self.engine.truth(&formula, state))
    }

    fn step_truth(&mut self, atom: &Term, transition: usize, index: &[Word]) -> Answer<bool> {
        let event = &self.setup.system.transitions[transition];
        if let Some(name) = atom.taken_transition() {
            return Ok(name == event.name);
        }
        let (name, wanted) = atom.taken_member().ok_or(Unknown::NoValue)?;
        if name != event.name || index.is_empty() {
            return Ok(false);
        }
        let values = self.values(index, &event.fair_for).into_iter().flatten();
        let wanted = Evaluator::new(&self.setup.instance.valuation, Limits::default()).value(wanted)?;
        Ok(values.reduce(Value::pair) == Some(wanted))
    }

    fn pack(&mut self, values: &[Option<Value>]) -> Vec<Word> {
        let word = |index: usize| values.get(index)?.as_ref();
        (0..self.setup.variables.len())
            .map(|it| word(it).map_or(Word::NO_VALUE, |it| self.engine.pool.word(it)))
            .collect()
    }

    fn faults(&mut self) -> &mut Vec<Fault> {
        &mut self.faults
    }

    fn unpack(&self, cause: Cause, arguments: &[Word], state: &[Word]) -> Step<Option<Value>> {
        let parameters = self.setup.event(cause).map_or(&[][..], |event| &event.parameters);
        Step {
            cause,
            arguments: self.values(arguments, parameters),
            state: self.values(state, &self.setup.variables),
        }
    }

    /// The first that cannot be satisfied together with those before it.
    fn obstacle(&mut self, cause: Cause, states: &[&[Word]]) -> Option<Guard> {
        let (event, mut so_far) = (self.setup.event(cause)?.clone(), Vec::new());
        let is_impossible = |guard: &&Clause| {
            so_far.push(guard.formula.clone());
            let possible = Term::bind(Op::Exists, &event.parameters, &Term::all(so_far.clone()));
            self.truths(&possible, states.iter().copied()).all(|it| it == Ok(false))
        };
        let guard = event.guards.iter().filter(|guard| !guard.is_theorem).find(is_impossible)?;
        Some(Guard { label: guard.label.to_string(), formula: guard.formula.to_string() })
    }

    fn step_such_that(
        &mut self,
        cause: Cause,
        state: &[Word],
        condition: &str,
    ) -> Result<Option<Step<Option<Value>>>, Error> {
        let Some(event) = narrowed(&self.setup, cause, condition)? else { return Ok(None) };
        let mut found = None;
        self.run_as(&event, cause, state, &mut |next, arguments| {
            found = Some((arguments.to_vec(), next.to_vec()));
            ControlFlow::Break(())
        });
        Ok(found.map(|(arguments, next)| self.unpack(cause, &arguments, &next)))
    }

    fn lift(&mut self, reduced: &Setup, steps: &[Step<Option<Value>>]) -> Option<Vec<Step<Option<Value>>>> {
        let own = &self.setup.system.variables;
        let slots: Vec<usize> =
            (0..own.len()).filter(|slot| reduced.variables.contains(&own[*slot])).collect();
        let mut words = |values: &[Option<Value>]| -> Vec<Word> {
            values
                .iter()
                .map(|it| it.as_ref().map_or(Word::NO_VALUE, |it| self.engine.pool.word(it)))
                .collect()
        };
        let plan: Vec<_> =
            steps.iter().map(|it| (it.cause, words(&it.state), words(&it.arguments))).collect();
        let agrees =
            |state: &[Word], part: &[Word]| slots.iter().zip(part).all(|(slot, word)| state[*slot] == *word);
        self.replay(plan.iter().map(|(cause, part, wanted)| {
            (*cause, move |state: &[Word], arguments: &[Word]| agrees(state, part) && arguments == wanted)
        }))
    }

    fn bytes(&self) -> usize {
        self.engine.pool.bytes()
    }

    fn is_portable(&self) -> bool {
        self.engine.pool.bytes() == 0
    }

    fn slow_calls(&self) -> u64 {
        self.engine.calls
    }
}

/// The event, with only those choices left that satisfy the condition.
pub(super) fn narrowed(setup: &Setup, cause: Cause, condition: &str) -> Result<Option<Event>, Error> {
    let Some(mut event) = setup.event(cause).map(|event| Event::clone(event)) else { return Ok(None) };
    let mut signature = setup.signature(condition);
    setup.choices(cause).iter().for_each(|name| signature.include(name));
    let condition =
        parse_predicate(condition, &signature).map_err(|error| Error::Unreadable(error.to_string()))?;
    for part in condition.operands(&Op::And) {
        narrow(&mut event, part);
    }
    Ok(Some(event))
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
