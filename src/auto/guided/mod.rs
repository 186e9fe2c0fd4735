//! Follows a proof that Rodin stored, as a proof sketch (Wiedijk, "Formal Proof Sketches", 2003): its
//! lemmas, instances and case splits become steps, and the search justifies each link between them.
//!
//! Most of a stored tree only rewrites formulas. Each lemma that is cut in costs a proof that it is well
//! defined, so a rewritten formula is just noted with its sources, and brought in when a step needs its
//! shape or a link fails without it. A first walk makes short searches only. What those leave open is
//! then tried again with growing effort, so that one hard link cannot use up the time of the others.

mod branch;
mod draft;
mod follow;
mod gap;
mod links;
mod shape;
#[cfg(test)]
mod tests;

pub use gap::Progress;

use crate::budget::Budget;
use crate::kernel::Proof;
use crate::logic::stored::StoredProof;
use crate::logic::{Sequent, Signature};
use branch::Branch;
use draft::{Draft, FIRST_PASSES};
use follow::Follower;
use std::time::Duration;

/// A stored proof may take this many times the timeout of one search.
pub const TIMEOUTS_FOR_A_STORED_PROOF: u32 = 20;

/// What Rodin stored for one obligation.
pub struct Guide<'a> {
    pub proof: &'a StoredProof,
    /// The proof that the goal is well defined, which Rodin takes as given in the other.
    pub definedness: Option<&'a StoredProof>,
    /// The names that a step may use besides those of its sequent.
    pub signature: &'a Signature,
}

/// A proof of `sequent`, with an open goal wherever the stored one could not be followed. `timeout` is
/// for one link, and `budget` for all.
pub fn follow(sequent: &Sequent, guide: &Guide, timeout: Duration, budget: &Budget) -> (Proof, Progress) {
    let mut draft = Draft::new(sequent, guide.signature, timeout, budget);
    let (root, needed) = (Branch::root(sequent), guide.proof.needed_by(Some(0)));
    if draft.search(&root, Some(&needed), FIRST_PASSES) {
        return draft.finish();
    }
    // Every formula of Rodin's tree is well defined because these are.
    let mut branch = draft.with_hypotheses_defined(root, &needed);
    let depth = branch.path.len();
    if let Some(stored) = guide.definedness {
        branch = Follower { draft: &mut draft, stored }.prove_as_lemma(branch);
    }
    if branch.path.len() == depth {
        branch = draft.with_goal_defined(branch);
    }
    Follower { draft: &mut draft, stored: guide.proof }.prove(branch);
    draft.finish()
}
