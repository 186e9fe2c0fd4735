//! What came of the proofs that Rodin stored.

use crate::kernel::Proof;
use crate::logic::Sequent;
use crate::session::Session;
use rustc_hash::FxHashMap;

/// By the name of the obligation.
#[derive(Default)]
pub struct StoredNotes(FxHashMap<String, StoredNote>);

pub struct StoredNote {
    pub text: String,
    sequent: Sequent,
    steps: usize,
}

impl StoredNote {
    /// Whether any step came of the stored proof.
    pub fn was_followed(&self) -> bool {
        self.steps > 0
    }
}

impl StoredNotes {
    pub fn note(&mut self, obligation: String, proof: &Proof, text: String) {
        self.0
            .insert(obligation, StoredNote { text, sequent: proof.sequent().clone(), steps: proof.steps() });
    }

    /// None once the obligation or its proof has changed.
    pub fn about(&self, session: &Session, obligation: usize) -> Option<&StoredNote> {
        let (note, proof) =
            (self.0.get(&session.obligations().get(obligation)?.name)?, session.proof(obligation)?);
        (note.steps == proof.steps() && note.sequent == *proof.sequent()).then_some(note)
    }
}
