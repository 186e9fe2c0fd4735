//! Changes to proofs, and taking them back.

use super::Session;
use super::change::{Change, Direction, EditError, Edited, Removed, Reverted, Standing};
use super::history::{Batch, Edit, Touched};
use super::script::Orphan;
use super::state::{Leftover, Version, after_graft};
use super::tree::Cursor;
use crate::kernel::{Proof, Refusal, Verdict};
use std::sync::Arc;

impl Session {
    pub fn open_goal(&self, at: &Cursor) -> Result<&Proof, EditError> {
        let (goal, obligation) =
            self.goal_at(at).zip(self.obligations().get(at.obligation)).ok_or(EditError::NoGoal)?;
        match goal.step() {
            None => Ok(goal),
            Some(_) if self.open_goals(at.obligation) == 0 => {
                Err(EditError::Finished { obligation: obligation.name.clone() })
            }
            Some(step) => Err(EditError::HasStep { rule: step.rule.name() }),
        }
    }

    /// Puts `subproof` in place of the subtree at `at`. The paths of `brought` start there.
    pub fn graft(
        &mut self,
        at: &Cursor,
        name: String,
        subproof: Proof,
        brought: Vec<Leftover>,
    ) -> Result<Edited, EditError> {
        let leftovers = after_graft(self.leftovers(at.obligation).to_vec(), &at.path, brought);
        self.edit(at, name, Version { subproof, leftovers })
    }

    /// Grafts what `auto` found. The grafts of one batch are undone together.
    pub fn graft_automatic(
        &mut self,
        at: &Cursor,
        subproof: Proof,
        batch: Option<Batch>,
    ) -> Result<Edited, EditError> {
        self.history.note_automatic(&subproof);
        let edited = self.graft(at, "auto".into(), subproof, Vec::new())?;
        if let Some(edit) = self.history.undo.last_mut() {
            edit.batch = batch;
        }
        Ok(edited)
    }

    /// The steps that were kept for the current goal, or else the latest kept, with their index.
    pub fn next_leftover(&self) -> Result<(usize, &Leftover), EditError> {
        let leftovers = self.leftovers(self.cursor.obligation);
        let waiting_at = |at| leftovers.iter().position(|leftover| leftover.at.as_ref() == at);
        let index = waiting_at(Some(&self.cursor.path)).or_else(|| waiting_at(None)).unwrap_or(0);
        Ok((index, leftovers.get(index).ok_or(EditError::NothingKept)?))
    }

    /// Grafts at the current goal what came of the [next leftover](Self::next_leftover), which goes.
    pub fn mend(
        &mut self,
        name: String,
        subproof: Proof,
        brought: Vec<Leftover>,
    ) -> Result<Edited, EditError> {
        let (at, mut rest) = (self.cursor.clone(), self.leftovers(self.cursor.obligation).to_vec());
        rest.remove(self.next_leftover()?.0);
        self.edit(&at, name, Version { subproof, leftovers: after_graft(rest, &at.path, brought) })
    }

    /// Removes the steps from the current goal on; at an open goal, from the step that gave it.
    pub fn prune(&mut self) -> Result<Removed, EditError> {
        let mut at = self.cursor.clone();
        if self.goal().is_some_and(|goal| goal.step().is_none()) {
            at.path.pop();
        }
        self.prune_at(&at)
    }

    /// Removes every step of the current obligation.
    pub fn prune_all(&mut self) -> Result<Removed, EditError> {
        self.prune_at(&Cursor { obligation: self.cursor.obligation, path: Vec::new() })
    }

    fn prune_at(&mut self, at: &Cursor) -> Result<Removed, EditError> {
        let goal = self.goal_at(at).filter(|goal| goal.step().is_some()).ok_or(EditError::NothingToPrune)?;
        let count = goal.steps();
        // A proof that restated its obligation gives way to the obligation itself.
        let whole = self.obligations().get(at.obligation).filter(|_| at.path.is_empty());
        let open = whole.map_or_else(|| goal.pruned(), |it| Proof::open(it.sequent.clone()));
        Ok(Removed { count, change: self.graft(at, "prune".into(), open, Vec::new())?.change })
    }

    /// Forgets the steps kept for the current obligation.
    pub fn drop_leftovers(&mut self) -> Result<Removed, EditError> {
        self.next_leftover()?;
        let count = self.leftovers(self.cursor.obligation).iter().map(|it| it.script.steps()).sum();
        let version =
            Version { subproof: self.goal().ok_or(EditError::NoGoal)?.clone(), leftovers: Vec::new() };
        Ok(Removed { count, change: self.edit(&self.cursor.clone(), "drop".into(), version)?.change })
    }

    /// None if no orphan is to go.
    pub fn drop_orphans(&mut self, is_dropped: impl Fn(&Orphan) -> bool) -> Option<Removed> {
        let kept: Vec<_> = self.orphans.iter().filter(|it| !is_dropped(it)).cloned().collect();
        let count = self.orphans.len() - kept.len();
        if count == 0 {
            return None;
        }
        let obligation = self.cursor.obligation;
        let before = self.proofs.get(obligation).map_or(0, |state| state.tree.position());
        let other = Touched::Orphans(std::mem::replace(&mut self.orphans, Arc::new(kept)));
        self.history.record(Edit {
            name: "drop".into(),
            other,
            obligation,
            before,
            after: before,
            batch: None,
        });
        Some(Removed { count, change: Change::Everything })
    }

    /// The cursor goes on to the next open goal only if it stood at or below `at`.
    fn edit(&mut self, at: &Cursor, name: String, version: Version) -> Result<Edited, EditError> {
        let obligation = at.obligation;
        let state = self.proofs.get_mut(obligation).ok_or(EditError::NoGoal)?;
        let is_own = |sequent: &_| self.model.asks(obligation, sequent);
        let swapped =
            if state.tree.seek(&at.path) { state.swap(version, is_own) } else { Err(Refusal::WrongSubproof) };
        let old = match swapped {
            Ok(old) => old,
            Err(refusal) => {
                self.focus_on_cursor();
                return Err(EditError::Refused { name, refusal });
            }
        };
        let open = state.tree.open_goals();
        let standing = match state.tree.verdict() {
            Verdict::Proved => {
                state.leftovers.clear();
                Standing::Proved { steps: state.tree.root().steps() }
            }
            Verdict::Trusted => Standing::Trusted,
            Verdict::Open if state.tree.focus().open_goals() == 0 => Standing::GoalClosed { open },
            Verdict::Open => Standing::GoalOpen { open },
        };
        let (change, before) = (state.change_since(obligation, &old), state.tree.position());
        state.tree.seek_open();
        let after = state.tree.position();
        if self.cursor.obligation == obligation && self.cursor.path.starts_with(&at.path) {
            state.tree.path().clone_into(&mut self.cursor.path);
        }
        self.focus_on_cursor();
        self.history.record(Edit {
            name: name.clone(),
            other: Touched::Subtree(old),
            obligation,
            before,
            after,
            batch: None,
        });
        Ok(Edited { name, standing, change })
    }

    pub fn can_undo(&self) -> bool {
        !self.history.undo.is_empty()
    }

    pub fn can_redo(&self) -> bool {
        !self.history.redo.is_empty()
    }

    /// Undoes or redoes the last edit, in whichever obligation, and goes there.
    pub fn revert(&mut self, direction: Direction) -> Result<Reverted, EditError> {
        let batch = self.history.pop_batch(direction);
        let name = batch.first().ok_or(EditError::NothingToRevert(direction))?.name.clone();
        let (edits, mut changes) = (batch.len(), std::collections::BTreeMap::new());
        for mut edit in batch {
            let Some(change) = self.exchange(&mut edit) else {
                self.select(self.cursor.obligation);
                return Err(EditError::Irreversible { direction, name: edit.name });
            };
            let obligation = edit.obligation;
            changes.entry(obligation).and_modify(|it| *it = Change::Proof(obligation)).or_insert(change);
            self.select_position(
                obligation,
                if direction == Direction::Undo { edit.before } else { edit.after },
            );
            self.history.push_reverted(direction, edit);
        }
        Ok(Reverted { direction, name, edits, changes: changes.into_values().collect() })
    }

    /// Swaps the two versions, or changes nothing if the edit no longer fits.
    fn exchange(&mut self, edit: &mut Edit) -> Option<Change> {
        match &mut edit.other {
            Touched::Subtree(version) => {
                let state = self.proofs.get_mut(edit.obligation)?;
                state.tree.seek_position(edit.before);
                *version = state.swap(version.clone(), |it| self.model.asks(edit.obligation, it)).ok()?;
                Some(state.change_since(edit.obligation, version))
            }
            Touched::Orphans(orphans) => {
                std::mem::swap(&mut self.orphans, orphans);
                Some(Change::Everything)
            }
            Touched::Model(_) => None,
        }
    }
}
