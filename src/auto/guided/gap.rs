//! How far a stored proof could be followed.

use crate::wording::counted;
use std::fmt;

/// Why a goal is left open. A step is named by its title in Rodin.
#[derive(Clone, PartialEq, Eq, Debug)]
pub enum Gap {
    Reviewed,
    Unfinished,
    /// The step is unsound, or too hard for the search.
    Unjustified(String),
    /// The step speaks of what the model no longer has.
    Stale(String),
    /// The proof is of another goal, or needs a hypothesis that is gone.
    Changed,
    Rewriting,
    IllDefined,
    OutOfTime,
}

#[derive(Clone, Debug)]
pub struct Progress {
    /// One for each open goal, in order.
    pub gaps: Vec<Gap>,
}

impl fmt::Display for Gap {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Gap::Reviewed => f.write_str("a step that was only reviewed"),
            Gap::Unfinished => f.write_str("a goal that it leaves open too"),
            Gap::Unjustified(title) => write!(f, "its step `{title}`, which auto could not justify"),
            Gap::Stale(title) => write!(f, "its step `{title}`, which no longer fits the model"),
            Gap::Changed => f.write_str("a formula that the model no longer has"),
            Gap::Rewriting => f.write_str("an inference or rewrite that auto could not justify"),
            Gap::IllDefined => f.write_str("a formula that auto could not show to be well defined"),
            Gap::OutOfTime => f.write_str("the step where time ran out"),
        }
    }
}

impl fmt::Display for Progress {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("followed Rodin's proof")?;
        match &self.gaps[..] {
            [] => Ok(()),
            [only] => write!(f, ", but for {only}"),
            [first, rest @ ..] => write!(f, ", but for {first}, and {}", counted(rest.len(), "other goal")),
        }
    }
}
