//! What the command line and the screen need of a language, beyond its state space.

use super::step::{ShownStep, Variable};
use crate::explore::error::Error;
use crate::explore::question::Question;
use crate::explore::space::{Cause, Kind, StateSpace, Step};
use crate::model::Logic;

pub trait Presentable: StateSpace<Value: Send + Sync, Formula: Send, Stepper: Send> + 'static {
    /// Such as `m1 with d = 2`.
    fn heading(&self) -> String;

    /// The temporal properties that the model states.
    fn stated_questions(&self) -> Vec<Question<Self::Formula>>;

    /// A formula that the user has typed. With no `logic`, its operators decide.
    fn read_question(&self, text: &str, logic: Option<Logic>) -> Result<Question<Self::Formula>, Error>;

    /// Each constant with its value.
    fn constants(&self) -> Vec<(String, String)> {
        Vec::new()
    }

    /// Such as `d = 2`: the constants that could have had other values.
    fn inputs(&self) -> String {
        String::new()
    }

    /// The names of what a transition leaves open.
    fn open_choices(&self, _cause: Cause) -> Vec<String> {
        Vec::new()
    }

    /// The properties that the animator lists before any check.
    fn claims(&self) -> Vec<Claim> {
        stated_claims(self)
    }

    fn show_step(&self, step: &Step<Self::Value>, before: Option<&Step<Self::Value>>) -> ShownStep {
        plain_step(self, step, before)
    }
}

pub struct Claim {
    pub name: String,
    pub text: String,
    /// Its number, if it is an invariant.
    pub invariant: Option<usize>,
}

/// The invariants, then the temporal properties.
pub fn stated_claims(space: &impl Presentable) -> Vec<Claim> {
    let invariants = space.properties().into_iter().filter_map(|it| match it.kind {
        Kind::Invariant(index) => Some(Claim { name: it.name, text: it.claim, invariant: Some(index) }),
        _ => None,
    });
    let temporal = space.stated_questions().into_iter();
    let temporal = temporal.map(|it| Claim { name: it.name, text: it.formula.to_string(), invariant: None });
    invariants.chain(temporal).collect()
}

/// As an event with parameters.
pub fn plain_step<S: StateSpace>(
    space: &S,
    step: &Step<S::Value>,
    before: Option<&Step<S::Value>>,
) -> ShownStep {
    let variable = |(index, (name, value))| Variable {
        name,
        value,
        has_changed: before.is_some_and(|before| before.state.get(index) != step.state.get(index)),
        is_abstract: false,
    };
    ShownStep {
        name: space.name(step.cause).into(),
        arguments: step.arguments(space),
        title: step.title(space),
        brief: step.brief(space),
        variables: step.values(space).into_iter().enumerate().map(variable).collect(),
        changes: step.changes(before, space),
        statements: Vec::new(),
    }
}
