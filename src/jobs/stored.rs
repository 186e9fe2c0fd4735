//! The part of an `auto` job that reads and follows the proof which Rodin stored.

use crate::auto::{self, Budget, Guide, Progress, TIMEOUTS_FOR_A_STORED_PROOF};
use crate::kernel::Proof;
use crate::logic::{Sequent, Signature};
use crate::model::{Obligation, ProofFiles, ProofName, Source};
use crate::text::printable;
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::sync::atomic::AtomicBool;
use std::time::Duration;

/// Where the stored proofs of a session's model would be.
#[derive(Clone, Copy)]
pub struct StoredProofs<'a> {
    pub files: &'a Arc<ProofFiles>,
    pub model: &'a Path,
}

/// All that a job needs to look for one obligation's stored proof.
#[derive(Clone, Debug)]
pub struct Lookup {
    files: Arc<ProofFiles>,
    model: PathBuf,
    name: ProofName,
    signature: Arc<Signature>,
}

#[derive(Debug)]
pub enum Followed {
    /// It may have open goals.
    Proof(Proof, Progress),
    /// Why not one step came of it.
    Nothing(String),
}

impl StoredProofs<'_> {
    pub fn lookup(self, obligation: &Obligation, source: &Source) -> Option<Box<Lookup>> {
        let (name, signature) = (ProofName::of(obligation, source)?, obligation.signature.clone());
        Some(Box::new(Lookup { files: self.files.clone(), model: self.model.into(), name, signature }))
    }
}

impl Lookup {
    /// `None` if no proof is stored.
    pub fn follow(&self, sequent: &Sequent, timeout: Duration, cancel: &Arc<AtomicBool>) -> Option<Followed> {
        let file = printable(&self.name.file);
        let stored = match self.files.read(&self.model, &self.name).transpose()? {
            Ok(stored) => stored,
            Err(cause) => {
                let cause = printable(&cause.to_string()).into_owned();
                return Some(Followed::Nothing(format!("Rodin's proof in {file} cannot be read: {cause}")));
            }
        };
        let definedness = self.name.of_definedness().and_then(|it| self.files.read(&self.model, &it).ok()?);
        let guide = Guide { proof: &stored, definedness: definedness.as_ref(), signature: &self.signature };
        let budget =
            Budget::new(timeout.saturating_mul(TIMEOUTS_FOR_A_STORED_PROOF)).cancelled_by(cancel.clone());
        let (proof, progress) = auto::follow(sequent, &guide, timeout, &budget);
        Some(match progress.gaps.first() {
            Some(gap) if proof.steps() == 0 => {
                Followed::Nothing(format!("Rodin's proof in {file} stops at {gap}"))
            }
            _ => Followed::Proof(proof, progress),
        })
    }
}
