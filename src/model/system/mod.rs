//! Fair transition systems (Manna and Pnueli, *Temporal Verification of Reactive Systems: Safety*,
//! 1995): what a model in any language with steps comes to. Unlike theirs, ours need not idle.

mod control;
mod history;
mod mentions;
mod obligations;
mod restated;
mod text;

pub use control::{Control, located};
pub use mentions::{declare_lemma, declare_mentions};

use super::language::plain_formula;
use super::{Clause, Event, Language, Machine, Property, primed};
use crate::logic::{Int, Op, Signature, Symbol, SyntaxError, Term};
use std::sync::Arc;

#[derive(Clone, Default, Debug)]
pub struct System {
    pub name: String,
    pub carriers: Vec<Symbol>,
    /// What no step changes, a program's `in` variables included.
    pub constants: Vec<Term>,
    pub axioms: Vec<Clause>,
    /// The whole state, control variables first.
    pub variables: Vec<Term>,
    /// A program's control variables.
    pub controls: Vec<Control>,
    /// Its actions assign every variable and read none. With none, any state may come first.
    pub initialisation: Option<Arc<Event>>,
    /// One for each event or statement.
    pub transitions: Vec<Arc<Event>>,
    /// Whether a step may always change nothing. If not, a run stands still only in a deadlock.
    pub may_idle: bool,
    /// That a program has come to its end, which is no deadlock.
    pub terminated: Option<Term>,
    /// What is true of the control variables in every run, by construction.
    pub control_facts: Vec<Clause>,
    /// That a program's variables are within their types. A step that leaves one is an error.
    pub types: Vec<Clause>,
    /// The model's invariants, but for those that mention a variable that a refinement dropped.
    pub invariants: Vec<Clause>,
    /// A program's other claims, as state predicates: that each statement has a meaning where it
    /// is reached, its assertions and loop invariants, and `ensures`.
    pub assertions: Vec<Clause>,
    /// For each loop with a variant, that this is a natural number whenever the loop goes on.
    pub variant_bounds: Vec<Clause>,
    pub properties: Vec<Property>,
    /// The names that a property may use.
    pub signature: Arc<Signature>,
    pub invariance: Invariance,
    /// Whether it loads even if an error drops an event, a guard or an action, so that an omission
    /// in any of its obligations casts doubt on all its runs.
    pub may_be_partial: bool,
    /// What it was written in, unless it was derived or made up.
    pub language: Option<&'static dyn Language>,
    /// Its place in an Event-B refinement. To have none says nothing of the language.
    pub machine: Option<Arc<Machine>>,
}

/// How a system's invariants are to be proved.
#[derive(Clone, Copy, Default, PartialEq, Eq, Debug)]
pub enum Invariance {
    /// Each has one obligation, `□p`, about every run.
    #[default]
    Temporal,
    /// Its language writes out the induction, with an obligation for each event.
    EventByEvent,
}

impl System {
    /// The condition on the first state, conjunct by conjunct.
    pub fn initial(&self) -> Vec<Term> {
        let unprimed: Vec<_> = self.variables.iter().map(|name| (primed(name), name.clone())).collect();
        let actions = self.initialisation.iter().flat_map(|event| &event.actions);
        actions.map(|action| action.clause.formula.substituted(&unprimed)).collect()
    }

    /// Exactly when `transition` leads from the state to the [`primed`] one.
    pub fn before_after(&self, transition: &Event) -> Term {
        let kept = self.variables.iter().filter(|name| !transition.assigned().any(|other| other == *name));
        let change = transition.change();
        let parts = change.operands(&Op::And).into_iter().cloned();
        Term::all(parts.chain(kept.map(|name| primed(name).equals(name))))
    }

    /// Its constants, variables and parameters, and those of the machines that it refines.
    pub fn identifiers(&self) -> impl Iterator<Item = Symbol> {
        let machines = self.machine.iter().flat_map(|machine| machine.lineage());
        let variables = machines.clone().flat_map(|machine| &machine.variables).chain(&self.variables);
        let events = machines.flat_map(|machine| &machine.events).chain(&self.transitions);
        let parameters = events.flat_map(|event| &event.parameters);
        self.constants.iter().chain(variables).chain(parameters).filter_map(Term::as_var)
    }

    /// Whether this is an event that a refinement brings in.
    pub fn is_new(&self, transition: &Event) -> bool {
        transition.refines.is_empty() && self.machine.as_ref().is_some_and(|it| it.refines.is_some())
    }

    /// All that is claimed of every reachable state.
    pub fn claims(&self) -> impl Iterator<Item = &Clause> {
        self.types.iter().chain(&self.invariants).chain(&self.assertions)
    }

    /// The claims, with the invariants that mention a variable which a refinement dropped.
    pub fn claims_with_gluing(&self) -> Vec<&Clause> {
        let invariants: Vec<_> = match &self.machine {
            Some(machine) => machine.all_invariants().collect(),
            None => self.invariants.iter().collect(),
        };
        self.types.iter().chain(invariants).chain(&self.assertions).collect()
    }

    /// How to show this value of this variable, if it is a location.
    pub fn label(&self, variable: &Term, value: &Int) -> Option<Symbol> {
        let control = self.controls.iter().find(|control| control.variable == *variable)?;
        control.labels.get(usize::try_from(value).ok()?).copied()
    }

    /// A state or temporal formula about this system, as it would be written in its model.
    pub fn parse(&self, text: &str, signature: &Signature) -> Result<Term, SyntaxError> {
        match self.language {
            Some(language) => language.formula(text, signature),
            None => plain_formula(text, signature),
        }
    }
}
