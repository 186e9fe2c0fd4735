//! What a check is asked.

use super::limits::Limits;
use super::space::StateSpace;
use crate::model::{Fairness, Logic};

/// How much of the declared fairness is assumed.
#[derive(Clone, Copy, Default, PartialEq, Eq, Debug)]
pub enum Assumed {
    None,
    /// Compassion counts as justice.
    Justice,
    #[default]
    Full,
}

#[derive(Clone, Debug)]
pub struct Question<Formula> {
    pub name: String,
    pub logic: Logic,
    pub formula: Formula,
}

/// The invariants and the built-in checks are always among them.
#[derive(Clone, Debug)]
pub struct Questions<Formula> {
    pub temporal: Vec<Question<Formula>>,
    /// Only those whose names fit this glob.
    pub only: Option<String>,
    pub fairness: Assumed,
    pub limits: Limits,
    /// Whether partial-order reduction is used where it is sound.
    pub reduction: bool,
}

impl<Formula> Default for Questions<Formula> {
    fn default() -> Self {
        Questions {
            temporal: Vec::new(),
            only: None,
            fairness: Assumed::default(),
            limits: Limits::default(),
            reduction: true,
        }
    }
}

impl Assumed {
    pub const ALL: [Assumed; 3] = [Assumed::Full, Assumed::Justice, Assumed::None];

    pub fn word(self) -> &'static str {
        match self {
            Assumed::None => "none",
            Assumed::Justice => "justice",
            Assumed::Full => "full",
        }
    }

    pub(super) fn of(self, space: &impl StateSpace) -> Vec<Fairness> {
        let most = match self {
            Assumed::None => Fairness::Unfair,
            Assumed::Justice => Fairness::Just,
            Assumed::Full => Fairness::Compassionate,
        };
        space.fairness().into_iter().map(|fairness| fairness.min(most)).collect()
    }
}
