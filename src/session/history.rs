//! The edits that can be undone and redone. Proofs share their parts, so old versions cost little.

use super::change::Direction;
use super::script::Orphan;
use super::state::Version;
use crate::kernel::Proof;
use rustc_hash::FxHashMap;
use std::sync::Arc;

#[derive(Default)]
pub struct History {
    pub undo: Vec<Edit>,
    pub redo: Vec<Edit>,
    /// The proofs that `auto` made, by the address of their first step.
    automatic: FxHashMap<usize, Proof>,
}

/// The other version of what an edit touched, and no more, so that its size does not depend on
/// the proof's. Undoing and redoing it are one swap.
pub struct Edit {
    pub name: String,
    pub other: Touched,
    pub obligation: usize,
    /// The position in reading order of the goal that was changed, and of the goal to work on after that.
    pub before: usize,
    pub after: usize,
    pub batch: Option<Batch>,
}

pub enum Touched {
    Subtree(Version),
    Orphans(Arc<Vec<Orphan>>),
    Model(Box<Revision>),
}

/// The text of one of the model's files on either side of a change.
#[derive(Clone)]
pub struct Revision {
    pub file: String,
    pub before: String,
    pub after: String,
}

/// Searches that were started together. What they prove is taken back together.
#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub struct Batch(pub usize);

impl History {
    pub fn record(&mut self, edit: Edit) {
        self.undo.push(edit);
        self.redo.clear();
    }

    /// The last edit and those of its batch that come just before it, the latest first.
    pub fn pop_batch(&mut self, direction: Direction) -> Vec<Edit> {
        let edits = if direction == Direction::Undo { &mut self.undo } else { &mut self.redo };
        let Some(batch) = edits.last().map(|last| last.batch) else { return Vec::new() };
        let count = edits.iter().rev().take_while(|it| batch.is_some() && it.batch == batch).count().max(1);
        edits.drain(edits.len() - count..).rev().collect()
    }

    pub fn push_reverted(&mut self, direction: Direction, edit: Edit) {
        if direction == Direction::Undo { self.redo.push(edit) } else { self.undo.push(edit) }
    }

    /// Keeps the revisions of the model, and the edits to obligations that `moved` finds a new index for.
    pub fn carry_over(&mut self, moved: impl Fn(usize) -> Option<usize>) {
        for edits in [&mut self.undo, &mut self.redo] {
            edits.retain_mut(|edit| match (moved(edit.obligation), &edit.other) {
                (Some(new), Touched::Subtree(_)) => {
                    edit.obligation = new;
                    true
                }
                (_, Touched::Model(_)) => true,
                _ => false,
            });
        }
    }

    pub fn note_automatic(&mut self, proof: &Proof) {
        self.automatic.extend(address(proof).map(|address| (address, proof.clone())));
    }

    pub fn is_automatic(&self, proof: &Proof) -> bool {
        let made = address(proof).and_then(|address| self.automatic.get(&address));
        made.is_some_and(|made| std::ptr::eq(made.premises(), proof.premises()))
    }
}

fn address(proof: &Proof) -> Option<usize> {
    proof.step().map(|step| std::ptr::from_ref(step).addr())
}
