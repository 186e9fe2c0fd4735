//! Why a property fails or is unknown, and why a search is incomplete.

use super::error::Error;
use super::graph::TooLarge;
use super::limits::Cut;
use crate::logic::eval::Unknown;
use std::sync::Arc;

#[derive(Clone, PartialEq, Debug, thiserror::Error)]
pub enum Reason {
    // What a trace shows.
    #[error("it is false in the last state")]
    Violated,
    #[error("nothing is enabled in the last state")]
    Deadlocked,
    #[error("the new events alone can run for ever")]
    Livelocked,
    #[error("it is broken by step {0}, whatever follows")]
    BadPrefix(usize),
    #[error("it is false of this {}run", if *.is_fair { "fair " } else { "" })]
    Lasso { is_fair: bool },
    #[error("this run shows that it is false")]
    ShownByRun,
    #[error("it is false in this initial state")]
    FalseInitially,
    #[error("the last state shows that it is false")]
    ShownByLastState,
    #[error("{0} in the last state")]
    Fault(Fault),
    #[error("{0}")]
    FaultAtStart(Fault),

    // Why a property is unknown.
    #[error("in some state {0}")]
    Unevaluated(Unknown),
    #[error("`{0}` has no truth value in some state: {1}")]
    AtomUnevaluated(String, Unknown),
    #[error("no run fixes the abstract variables in it")]
    AbstractVariables,
    #[error("a counterexample did not replay: please report this as a bug")]
    NoReplay,
    #[error("{0}")]
    Refused(Box<Error>),
    #[error("a quantifier stands above a temporal operator")]
    Quantified,
    #[error("a quantifier above a temporal operator must range over at most {0} fixed values")]
    TooManyInstances(usize),
    #[error("in CTL* each temporal operator speaks of the future, and stands inside `A` or `E`")]
    NotCtl,
    #[error("{0}")]
    Automaton(TooLarge),
    #[error("it depends on state formulas that could not be decided")]
    UndecidedAtoms,
    #[error("it depends on `{0}`, a value in the next state")]
    Primed(String),

    // Why a search is incomplete.
    #[error("{0}")]
    Cut(Cut),
    #[error("{0} has too many choices to try them all")]
    TooManyChoices(String),
    #[error("{0} could not be carried out in some state")]
    NotCarriedOut(String),
    #[error("{0}, and {1}")]
    AndCut(Box<Reason>, Cut),
    #[error("the search stopped when all had failed")]
    AllFailed,
}

/// A part of the model that cannot be carried out in some state.
#[derive(Clone, PartialEq, Debug)]
pub struct Fault {
    pub kind: FaultKind,
    /// Such as `guard grd2 of close`.
    pub place: Arc<str>,
}

#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub enum FaultKind {
    IllDefined,
    Infeasible,
    /// Its place says what went wrong, too.
    Assertion,
}

impl std::fmt::Display for Fault {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        match self.kind {
            FaultKind::IllDefined => write!(f, "{} is not well defined", self.place),
            FaultKind::Infeasible => write!(f, "{} has no possible outcome", self.place),
            FaultKind::Assertion => f.write_str(&self.place),
        }
    }
}
