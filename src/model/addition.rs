//! A clause to be added to an Event-B model, and where it goes.

use crate::logic::{Symbol, Term};
use crate::text::printable;
use std::fmt;

#[derive(Clone, Debug)]
pub struct Addition {
    pub site: Site,
    pub formula: Term,
}

/// A place in a list of guards, axioms or invariants.
#[derive(Clone, PartialEq, Eq, Debug)]
pub struct Site {
    /// The context or machine.
    pub component: String,
    pub list: ClauseList,
    /// The label of the clause that needs the new one. With none, the end of the list will do.
    pub before: Option<Symbol>,
}

#[derive(Clone, PartialEq, Eq, Debug)]
pub enum ClauseList {
    Guards { event: String },
    Axioms,
    Invariants,
}

/// Why a model's text cannot take an addition.
#[derive(Debug, thiserror::Error)]
pub enum InsertionError {
    #[error("{file} is a Rodin file: in Rodin, add {addition}, and the change will show up here")]
    Rodin { file: String, addition: String },
    #[error("no place was found in the text for {0}: add it in an editor")]
    NoPlace(String),
}

impl ClauseList {
    pub fn noun(&self) -> &'static str {
        match self {
            ClauseList::Guards { .. } => "guard",
            ClauseList::Axioms => "axiom",
            ClauseList::Invariants => "invariant",
        }
    }
}

impl Site {
    /// Such as `m0/ML_out` or `c0`.
    pub fn owner(&self) -> String {
        match &self.list {
            ClauseList::Guards { event } => format!("{}/{event}", self.component),
            _ => self.component.clone(),
        }
    }
}

/// Such as `the guard n < d to m0/ML_out`, with the formula in quotes.
impl fmt::Display for Addition {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Addition { site, formula } = self;
        let before = site.before.map(|label| format!(", before {label}")).unwrap_or_default();
        f.write_str(&printable(&format!("the {} `{formula}` to {}{before}", site.list.noun(), site.owner())))
    }
}
