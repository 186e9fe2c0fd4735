//! Changes to the model's text that undo takes back, in their turn among the changes to proofs.
//! The session only keeps them: whoever owns the files carries them out.

use super::Session;
use super::change::Direction;
use super::history::{Edit, Revision, Touched};

impl Session {
    pub fn record_revision(&mut self, name: String, revision: Revision) {
        let other = Touched::Model(revision.into());
        self.history.record(Edit { name, other, obligation: 0, before: 0, after: 0, batch: None });
    }

    /// With its name, if it is the next thing to undo or redo.
    pub fn next_revision(&self, direction: Direction) -> Option<(String, Revision)> {
        let edits = if direction == Direction::Undo { &self.history.undo } else { &self.history.redo };
        let edit = edits.last()?;
        let Touched::Model(revision) = &edit.other else { return None };
        Some((edit.name.clone(), (**revision).clone()))
    }

    /// Once the next revision has been undone or redone.
    pub fn pass_revision(&mut self, direction: Direction) {
        for edit in self.history.pop_batch(direction) {
            self.history.push_reverted(direction, edit);
        }
    }

    /// For a next revision that can no longer be undone or redone.
    pub fn forget_revision(&mut self, direction: Direction) {
        self.history.pop_batch(direction);
    }
}
