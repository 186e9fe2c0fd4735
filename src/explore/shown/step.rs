//! A step, in words.

use crate::explore::message::Message;
use crate::model::Location;

#[derive(Clone, Default, Debug)]
pub struct ShownStep {
    pub name: String,
    /// Each parameter with its value.
    pub arguments: Vec<(String, String)>,
    /// Such as `deposit(a = ACCOUNT1, amount = 2)`.
    pub title: String,
    /// Such as `deposit(ACCOUNT1, 2)`.
    pub brief: String,
    /// After the step.
    pub variables: Vec<Variable>,
    /// Such as `a = 1, b = 0`.
    pub changes: String,
    /// What it carries out, in a language whose runs are read against the source.
    pub statements: Vec<Statement>,
}

#[derive(Clone, Debug)]
pub struct Variable {
    pub name: String,
    pub value: String,
    pub has_changed: bool,
    /// Whether a refinement has dropped it.
    pub is_abstract: bool,
}

#[derive(Clone, Debug)]
pub struct Statement {
    pub process: Process,
    pub place: Location,
    pub text: String,
    pub messages: Vec<Message>,
    pub printed: String,
}

#[derive(Clone, PartialEq, Eq, PartialOrd, Ord, Debug)]
pub struct Process {
    pub number: usize,
    pub name: String,
}

impl ShownStep {
    pub fn printed(&self) -> String {
        self.statements.iter().map(|it| it.printed.as_str()).collect()
    }
}

impl std::fmt::Display for Process {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(f, "{}[{}]", self.name, self.number)
    }
}
