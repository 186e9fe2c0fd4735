//! Proof trees, the cursor and undo, as a plain value. An edit returns what changed, for others to
//! save and to put into words.
//!
//! Every proof here is a [`Proof`], so nothing that is done to a session can close a goal without
//! the kernel.

mod change;
mod edit;
mod history;
mod navigate;
mod reload;
mod revision;
mod script;
mod state;
mod status;
mod tree;
mod zipper;

pub use change::{Change, Direction, EditError, Edited, Removed, Reverted, Standing};
pub use history::{Batch, Revision};
pub use script::{SavedCertificate, SavedProof, SavedStep, Script};
pub use state::Leftover;
pub use status::{Status, Summary, Totals};
pub use tree::{Cursor, open_paths};

use crate::auto::Counterexample;
use crate::kernel::Proof;
use crate::logic::Sequent;
use crate::model::{Model, Obligation, ObligationSet, Source};
use history::History;
use rustc_hash::FxHashMap;
use script::Orphan;
use state::ProofState;
use std::sync::Arc;

pub struct Session {
    source: Source,
    model: Model,
    /// The list of obligations that was asked for, as against the one that the model names.
    chosen_set: Option<ObligationSet>,
    /// One for each obligation.
    proofs: Vec<ProofState>,
    /// One for each obligation. Keyed by sequent, so they outlast undo and pruning.
    counterexamples: Vec<FxHashMap<Sequent, Counterexample>>,
    orphans: Arc<Vec<Orphan>>,
    cursor: Cursor,
    history: History,
}

impl Session {
    /// With no proofs. `model` is what `source` gives.
    pub fn new(source: Source, model: Model, chosen_set: Option<ObligationSet>) -> Session {
        Session {
            proofs: model.obligations.iter().map(ProofState::open).collect(),
            counterexamples: vec![FxHashMap::default(); model.obligations.len()],
            source,
            model,
            chosen_set,
            orphans: Arc::default(),
            cursor: Cursor::default(),
            history: History::default(),
        }
    }

    pub fn source(&self) -> &Source {
        &self.source
    }

    pub fn model(&self) -> &Model {
        &self.model
    }

    pub fn obligations(&self) -> &[Obligation] {
        &self.model.obligations
    }

    pub fn cursor(&self) -> &Cursor {
        &self.cursor
    }

    /// The current obligation; none only if the model has none.
    pub fn obligation(&self) -> Option<&Obligation> {
        self.obligations().get(self.cursor.obligation)
    }

    /// The current goal with whatever proof it has.
    pub fn goal(&self) -> Option<&Proof> {
        self.goal_at(&self.cursor)
    }

    pub fn chosen_set(&self) -> Option<ObligationSet> {
        self.chosen_set
    }

    /// The whole tree. The first call after an edit rebuilds the branch above that edit.
    pub fn proof(&self, obligation: usize) -> Option<&Proof> {
        self.proofs.get(obligation).map(|state| state.tree.root())
    }

    pub fn goal_at(&self, cursor: &Cursor) -> Option<&Proof> {
        self.proofs.get(cursor.obligation)?.tree.at(&cursor.path)
    }

    pub fn open_goals(&self, obligation: usize) -> usize {
        self.proofs.get(obligation).map_or(0, |state| state.tree.open_goals())
    }

    pub fn leftovers(&self, obligation: usize) -> &[Leftover] {
        self.proofs.get(obligation).map_or(&[], |state| &state.leftovers)
    }

    /// Whether `auto` made the subtree at this goal, since the session was opened.
    pub fn is_automatic(&self, obligation: usize, path: &[usize]) -> bool {
        self.proof(obligation)
            .and_then(|proof| proof.at(path))
            .is_some_and(|it| self.history.is_automatic(it))
    }

    pub fn orphans(&self) -> &[Orphan] {
        &self.orphans
    }

    /// Whether the obligation has no steps, in its proof or kept for it.
    pub fn is_untouched(&self, obligation: usize) -> bool {
        self.proofs.get(obligation).is_none_or(ProofState::is_untouched)
    }
}
