//! A model that has been read and checked.

use super::automaton::Automaton;
use super::expression::{Expr, Place};
use super::layout::{Frame, Variable};
use super::macros::Macros;
use crate::model::Diagnostic;
use rustc_hash::FxHashMap;
use std::sync::Arc;

#[derive(Clone, Default, Debug)]
pub struct Program {
    /// That of its file, without the extension.
    pub name: String,
    pub warnings: Vec<Diagnostic>,
    pub(crate) globals: Frame,
    pub(crate) proctypes: Vec<Proctype>,
    /// The type of each process that is there from the start, by `_pid`.
    pub(crate) active: Vec<usize>,
    /// The first set is that of plain `mtype`.
    pub(crate) mtypes: Vec<Mtypes>,
    pub(crate) nevers: Vec<Never>,
    pub(crate) trace: Option<EventTrace>,
    pub(crate) formulas: Vec<(String, Formula)>,
    /// Where `_last` is kept, if the model reads it.
    pub(crate) last: Option<Place>,
    /// If so, the first byte of each process's locals is its priority.
    pub(crate) has_priorities: bool,
    /// What a formula typed later may use.
    pub(super) names: FxHashMap<Arc<str>, Meaning>,
    pub(super) macros: Macros,
}

#[derive(Clone, Debug)]
pub enum Meaning {
    Variable(Variable),
    Mtype(i32),
}

#[derive(Clone, Default, Debug)]
pub struct Proctype {
    pub name: Arc<str>,
    pub locals: Frame,
    /// One for each number, so several for a record.
    pub parameters: Vec<Place>,
    pub provided: Option<Expr>,
    pub priority: u8,
    pub automaton: Automaton,
}

#[derive(Clone, Default, Debug)]
pub struct Mtypes {
    pub name: Arc<str>,
    /// The first has the value 1.
    pub values: Vec<Arc<str>>,
}

#[derive(Clone, Debug)]
pub struct Never {
    /// As a property.
    pub name: String,
    pub automaton: Automaton,
}

#[derive(Clone, Debug)]
pub struct EventTrace {
    /// It is a `notrace`.
    pub is_negated: bool,
    pub automaton: Automaton,
    /// Where its location is kept.
    pub place: Place,
}

/// A temporal formula about a Promela model.
#[derive(Clone, Debug)]
pub struct Formula {
    pub(crate) text: String,
    pub(crate) expr: Expr,
}

impl std::fmt::Display for Formula {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.write_str(&self.text)
    }
}
