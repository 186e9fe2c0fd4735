//! What is kept for each obligation.

use super::change::Change;
use super::script::Script;
use super::tree::size;
use super::zipper::Zipper;
use crate::kernel::{Proof, Refusal};
use crate::logic::Sequent;
use crate::model::Obligation;

#[derive(Clone, Debug)]
pub struct ProofState {
    pub tree: Zipper,
    pub leftovers: Vec<Leftover>,
}

/// Steps that are no longer in the proof, kept for repair.
#[derive(Clone, Debug)]
pub struct Leftover {
    /// The open goal that they were written for, while it is there.
    pub at: Option<Vec<usize>>,
    /// Why the first of them does not fit.
    pub reason: String,
    pub script: Script,
}

/// A subtree, with all the leftovers that its obligation has along with it.
#[derive(Clone)]
pub struct Version {
    pub subproof: Proof,
    pub leftovers: Vec<Leftover>,
}

impl ProofState {
    pub fn open(obligation: &Obligation) -> ProofState {
        ProofState { tree: Zipper::new(Proof::open(obligation.sequent.clone())), leftovers: Vec::new() }
    }

    pub fn is_untouched(&self) -> bool {
        !self.tree.has_step() && self.leftovers.is_empty()
    }

    /// Puts this version at the tree's focus, and gives the one that was there.
    /// At the root it may be of another sequent, if `is_own` says that this is the obligation's too.
    pub fn swap(&mut self, version: Version, is_own: impl Fn(&Sequent) -> bool) -> Result<Version, Refusal> {
        let sequent = version.subproof.sequent();
        let subproof =
            if self.tree.path().is_empty() && sequent != self.tree.focus().sequent() && is_own(sequent) {
                std::mem::replace(&mut self.tree, Zipper::new(version.subproof)).focus().clone()
            } else {
                self.tree.replace(version.subproof)?
            };
        Ok(Version { subproof, leftovers: std::mem::replace(&mut self.leftovers, version.leftovers) })
    }

    /// What has changed since `old` was at the tree's focus.
    pub fn change_since(&self, obligation: usize, old: &Version) -> Change {
        if !old.leftovers.is_empty() || !self.leftovers.is_empty() || self.is_untouched() {
            return Change::Proof(obligation);
        }
        Change::Subtree {
            obligation,
            start: self.tree.position(),
            removed: size(&old.subproof),
            subtree: self.tree.focus().clone(),
        }
    }
}

/// The leftovers after a graft at `path`, where the paths of `brought` start. Those that were
/// waiting at or below that goal lose their place.
pub fn after_graft(old: Vec<Leftover>, path: &[usize], brought: Vec<Leftover>) -> Vec<Leftover> {
    let old = old.into_iter().map(|it| Leftover { at: it.at.filter(|at| !at.starts_with(path)), ..it });
    let new = brought.into_iter().map(|it| Leftover { at: it.at.map(|at| [path, &at].concat()), ..it });
    new.chain(old).collect()
}
