//! Changes to proofs, and taking them back. Proofs share their parts, so old versions cost little.

use super::error::refuse;
use super::navigate::{open_from, path_to, position, size};
use super::work::Work;
use super::{Cursor, Error, Leftover, Orphan, Session, step_text};
use crate::kernel::{Code, Proof, Step, Verdict};
use crate::wording::counted;
use rustc_hash::FxHashMap;
use std::mem::replace;
use std::sync::Arc;
use std::time::Instant;

#[derive(Default)]
pub(super) struct History {
    undo: Vec<Edit>,
    redo: Vec<Edit>,
    /// The proofs that `auto` made, by the address of their first step.
    automatic: FxHashMap<usize, Proof>,
}

/// The other version of what a change touched, and no more, so that its size does not depend on
/// the proof's. Undoing and redoing it are one swap.
struct Edit {
    name: String,
    change: Change,
    obligation: usize,
    /// The [`position`] of the goal that was changed, and of the goal to work on after that.
    before: usize,
    after: usize,
    batch: Option<Batch>,
}

/// Searches that were started together. What they prove is taken back together.
#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub(super) struct Batch(pub Instant);

enum Change {
    Subtree(Proof, Vec<Leftover>),
    Orphans(Arc<Vec<Orphan>>),
}

/// The last edit and those of its batch that come just before it, the latest first, and their name.
fn pop_batch(edits: &mut Vec<Edit>) -> Option<(String, Vec<Edit>)> {
    let last = edits.last()?;
    let count =
        edits.iter().rev().take_while(|it| it.batch.is_some() && it.batch == last.batch).count().max(1);
    let name = if count == 1 { last.name.clone() } else { format!("{} on {count} goals", last.name) };
    Some((name, edits.drain(edits.len() - count..).rev().collect()))
}

impl History {
    /// Makes the last change part of `batch`.
    pub fn join(&mut self, batch: Option<Batch>) {
        self.undo.last_mut().into_iter().for_each(|edit| edit.batch = batch);
    }

    /// Keeps the changes to obligations that `moved` finds a new index for.
    pub fn carry_over(&mut self, moved: impl Fn(usize) -> Option<usize>) {
        for edits in [&mut self.undo, &mut self.redo] {
            edits.retain_mut(|edit| {
                let new = moved(edit.obligation).filter(|_| matches!(edit.change, Change::Subtree(..)));
                new.map(|new| edit.obligation = new).is_some()
            });
        }
    }

    pub fn is_automatic(&self, proof: &Proof) -> bool {
        let made = address(proof).and_then(|address| self.automatic.get(&address));
        made.is_some_and(|made| std::ptr::eq(made.premises(), proof.premises()))
    }
}

fn address(proof: &Proof) -> Option<usize> {
    proof.step().map(|step| std::ptr::from_ref(step).addr())
}

impl Session {
    /// Applies a step at the current goal, then moves to the next open goal of that obligation.
    pub fn apply(&mut self, step: Step) -> Result<String, Error> {
        self.apply_at(&self.cursor.clone(), step)
    }

    pub(super) fn apply_at(&mut self, at: &Cursor, step: Step) -> Result<String, Error> {
        let goal = self.open_goal(at)?;
        let name = step_text(goal.sequent(), &step);
        let proof = self.rules.by(goal, step)?;
        self.graft(at, name, proof, Vec::new())
    }

    /// MON: keeps only these hypotheses.
    pub fn keep(&mut self, hypotheses: &[usize]) -> Result<String, Error> {
        self.apply(Step { hypotheses: hypotheses.to_vec(), ..Step::new(self.rules.coded(Code::Mon)?) })
    }

    /// Removes the steps from the current goal on; at an open goal, from the step that gave it.
    pub fn prune(&mut self) -> Result<String, Error> {
        let mut at = self.cursor.clone();
        if self.goal().is_some_and(|goal| goal.step().is_none()) {
            at.path.pop();
        }
        self.prune_at(&at)
    }

    /// Removes every step of the current obligation.
    pub fn prune_all(&mut self) -> Result<String, Error> {
        self.prune_at(&Cursor { obligation: self.cursor.obligation, path: Vec::new() })
    }

    fn prune_at(&mut self, at: &Cursor) -> Result<String, Error> {
        let goal = self.goal_at(at).filter(|goal| goal.step().is_some());
        let goal = goal.ok_or_else(|| refuse!("there is no step to prune"))?;
        let steps = goal.steps();
        self.graft(at, "prune".into(), goal.pruned(), Vec::new())?;
        Ok(format!("Pruned {}", counted(steps, "step")))
    }

    pub fn can_undo(&self) -> bool {
        !self.history.undo.is_empty()
    }

    pub fn can_redo(&self) -> bool {
        !self.history.redo.is_empty()
    }

    /// Takes back the last change, in whichever obligation, and goes there.
    pub fn undo(&mut self) -> Result<String, Error> {
        let (name, edits) =
            pop_batch(&mut self.history.undo).ok_or_else(|| refuse!("there is nothing to undo"))?;
        for mut edit in edits {
            self.exchange(&mut edit).ok_or_else(|| refuse!("{} can no longer be undone", edit.name))?;
            self.cursor = self.cursor_at(edit.obligation, edit.before);
            self.history.redo.push(edit);
        }
        Ok(format!("Undid {name}"))
    }

    pub fn redo(&mut self) -> Result<String, Error> {
        let (name, edits) =
            pop_batch(&mut self.history.redo).ok_or_else(|| refuse!("there is nothing to redo"))?;
        for mut edit in edits {
            self.exchange(&mut edit).ok_or_else(|| refuse!("{} can no longer be redone", edit.name))?;
            self.cursor = self.cursor_at(edit.obligation, edit.after);
            self.history.undo.push(edit);
        }
        Ok(format!("Redid {name}"))
    }

    pub(super) fn open_goal(&self, at: &Cursor) -> Result<&Proof, Error> {
        let (Some(goal), Some(obligation)) = (self.goal_at(at), self.obligations().get(at.obligation)) else {
            return Err(refuse!("there is no goal to work on"));
        };
        match goal.step() {
            None => Ok(goal),
            Some(_) if self.proof(at.obligation).is_some_and(|proof| proof.open_goals() == 0) => {
                Err(refuse!("{} has no open goal left: go on with `next` or `goto`", obligation.name))
            }
            Some(step) => {
                Err(refuse!("this goal already has a step, {}: `prune` it first", step.rule.name()))
            }
        }
    }

    /// Puts `subproof` in place of the subtree at `at`. The paths of `leftovers` start there.
    pub(super) fn graft(
        &mut self,
        at: &Cursor,
        name: String,
        subproof: Proof,
        leftovers: Vec<Leftover>,
    ) -> Result<String, Error> {
        let work = self.works.get(at.obligation).ok_or_else(|| refuse!("there is no goal to work on"))?;
        let work =
            work.grafted(&at.path, subproof, leftovers).map_err(|refusal| refuse!("{name} {refusal}"))?;
        Ok(self.replace_work(at, name, work))
    }

    pub(super) fn graft_automatic(&mut self, at: &Cursor, subproof: Proof) -> Result<String, Error> {
        self.history.automatic.extend(address(&subproof).map(|address| (address, subproof.clone())));
        self.graft(at, "auto".into(), subproof, Vec::new())
    }

    /// Records a change made at `at`. The cursor follows it only if it stood at or below that goal.
    pub(super) fn replace_work(&mut self, at: &Cursor, name: String, work: Work) -> String {
        let message = match work.proof.verdict() {
            Verdict::Proved => format!("{name}: proved in {}", counted(work.proof.steps(), "step")),
            Verdict::Trusted => format!("{name}: closed, but resting on an unchecked step"),
            Verdict::Open if work.proof.at(&at.path).is_some_and(|goal| goal.open_goals() == 0) => {
                format!("{name}: that goal is closed; {} open", counted(work.proof.open_goals(), "goal"))
            }
            Verdict::Open => format!("{name}: {} open", counted(work.proof.open_goals(), "goal")),
        };
        let path = open_from(&work.proof, &at.path).unwrap_or_else(|| at.path.clone());
        let (obligation, before, after) =
            (at.obligation, position(&work.proof, &at.path), position(&work.proof, &path));
        if self.cursor.obligation == obligation && self.cursor.path.starts_with(&at.path) {
            self.cursor.path = path;
        }
        if let Some(change) = self.put(at, work) {
            self.record(Edit { name, change, obligation, before, after, batch: None });
        }
        message
    }

    pub(super) fn replace_orphans(&mut self, name: String, orphans: Vec<Orphan>) {
        let Cursor { obligation, ref path } = self.cursor;
        let before = self.proof(obligation).map_or(0, |proof| position(proof, path));
        let change = self.put_orphans(Arc::new(orphans));
        self.record(Edit { name, change, obligation, before, after: before, batch: None });
    }

    fn record(&mut self, edit: Edit) {
        self.history.undo.push(edit);
        self.history.redo.clear();
    }

    fn cursor_at(&self, obligation: usize, position: usize) -> Cursor {
        Cursor {
            obligation,
            path: self.proof(obligation).map(|it| path_to(it, position)).unwrap_or_default(),
        }
    }

    /// Swaps the two versions, or changes nothing if the edit no longer fits.
    fn exchange(&mut self, edit: &mut Edit) -> Option<()> {
        edit.change = match &edit.change {
            Change::Subtree(subproof, leftovers) => {
                let at = self.cursor_at(edit.obligation, edit.before);
                let proof = self.proof(at.obligation)?.with_subproof(&at.path, subproof.clone()).ok()?;
                self.put(&at, Work { proof, leftovers: leftovers.clone() })?
            }
            Change::Orphans(orphans) => self.put_orphans(orphans.clone()),
        };
        Some(())
    }

    /// Installs and saves a version whose proof differs only from `at` on. Gives the way back.
    fn put(&mut self, at: &Cursor, work: Work) -> Option<Change> {
        let subtree = self.goal_at(at)?.clone();
        let old = replace(self.works.get_mut(at.obligation)?, work);
        if old.leftovers.is_empty() {
            self.autosave_subtree(at, size(&subtree));
        } else {
            self.autosave(at.obligation);
        }
        Some(Change::Subtree(subtree, old.leftovers))
    }

    fn put_orphans(&mut self, orphans: Arc<Vec<Orphan>>) -> Change {
        let old = replace(&mut self.orphans, orphans);
        self.autosave_all();
        Change::Orphans(old)
    }
}
