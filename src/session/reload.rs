//! Puts proofs on obligations with no entry in the history: after loading, and under an edited model.

use super::Session;
use super::change::Change;
use super::script::Orphan;
use super::state::{Leftover, ProofState};
use super::zipper::Zipper;
use crate::kernel::Proof;
use crate::model::{Model, Obligation, Source};
use rustc_hash::FxHashMap;
use std::sync::Arc;

impl Session {
    /// Does nothing unless `proof` is of the obligation's own sequent, or of its restatement.
    pub fn install(&mut self, obligation: usize, proof: Proof, leftovers: Vec<Leftover>) {
        if let Some(state) = self.proofs.get_mut(obligation)
            && self.model.asks(obligation, proof.sequent())
        {
            *state = ProofState { tree: Zipper::new(proof), leftovers };
        }
    }

    pub fn install_orphans(&mut self, orphans: Vec<Orphan>) {
        self.orphans = Arc::new(orphans);
    }

    /// Changes to another model. The proofs of unchanged obligations stay if nothing is kept for
    /// them. `restore` gets the old session and the indices of the rest, to replay them on the new one.
    pub fn replace_model(
        &mut self,
        source: Source,
        model: Model,
        restore: impl FnOnce(&mut Session, &Session, &[usize]),
    ) -> Change {
        let new_index: FxHashMap<&str, usize> =
            model.obligations.iter().enumerate().map(|(index, it)| (it.name.as_str(), index)).collect();
        let unchanged = |old: &Obligation| {
            new_index
                .get(old.name.as_str())
                .copied()
                .filter(|new| model.obligations[*new].sequent == old.sequent)
        };
        let moved: Vec<Option<usize>> = self.obligations().iter().map(unchanged).collect();

        let current = self.obligation().and_then(|it| new_index.get(it.name.as_str()).copied());
        let is_same_goal = moved.get(self.cursor.obligation).is_some_and(Option::is_some);

        let mut old = std::mem::replace(self, Session::new(source, model, self.chosen_set));
        let mut displaced = Vec::new();
        for (index, new) in moved.iter().enumerate() {
            match new {
                Some(new)
                    if old.leftovers(index).is_empty()
                        && old.proof(index).is_some_and(|it| self.model.asks(*new, it.sequent())) =>
                {
                    self.proofs[*new] = old.proofs[index].clone();
                    self.counterexamples[*new] = std::mem::take(&mut old.counterexamples[index]);
                }
                _ => displaced.push(index),
            }
        }
        restore(self, &old, &displaced);
        // Kept steps that now fit have changed the proof behind the history's back.
        let mut history = std::mem::take(&mut old.history);
        let steps = |session: &Session, index| session.proof(index).map(Proof::steps);
        history.carry_over(|index| moved.get(index)?.filter(|new| steps(&old, index) == steps(self, *new)));
        self.history = history;

        self.select(current.unwrap_or(0));
        if is_same_goal {
            self.select_goal(old.cursor.path);
        }
        Change::Everything
    }
}
