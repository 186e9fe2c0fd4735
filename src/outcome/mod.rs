//! What came of a command, as a value, and the sentences that a front end makes of it.

mod error;
mod hints;
mod sentences;
mod suggestions;

pub use error::Error;
pub use hints::verdict_of;
pub use suggestions::{declaration_advice, suggestion_lines};

use crate::assist::Hint;
use crate::command::Replayed;
use crate::jobs::Accepted;
use crate::model::Addition;
use crate::session::{Change, Direction, Edited, Removed, Reverted, Summary};
use crate::store::{ModelNews, Saved};

#[derive(Debug)]
pub enum Outcome {
    /// There is nothing to say.
    Silent,
    NoOpenGoal,
    EndOfProof,
    StartOfProof,
    Edited(Edited),
    Replayed(Replayed),
    Reverted(Reverted),
    Pruned(Removed),
    DroppedSteps(Removed),
    DroppedProofs(Removed),
    Copied {
        steps: usize,
    },
    Searched(Box<Accepted>),
    Hint(Box<Hint>),
    Saved(Saved),
    Model(ModelNews),
    Mended {
        addition: Addition,
        summary: Summary,
    },
    /// An addition was undone or redone.
    Revised {
        direction: Direction,
        name: String,
        summary: Summary,
    },
    /// A sheet's own words.
    Remark(String),
}

impl Outcome {
    /// What the store has yet to save.
    pub fn changes(&self) -> &[Change] {
        match self {
            Outcome::Edited(edited) | Outcome::Replayed(Replayed { edited, .. }) => {
                std::slice::from_ref(&edited.change)
            }
            Outcome::Pruned(it) | Outcome::DroppedSteps(it) | Outcome::DroppedProofs(it) => {
                std::slice::from_ref(&it.change)
            }
            Outcome::Reverted(reverted) => &reverted.changes,
            Outcome::Searched(accepted) => accepted.change().map_or(&[], std::slice::from_ref),
            _ => &[],
        }
    }
}
