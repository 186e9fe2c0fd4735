//! Help with a proof: the rules on offer, hints, `why`, suggested clauses, and warnings of contradictory hypotheses.

mod blame;
mod decide;
mod followed;
mod hint;
mod invariants;
mod needs;
mod offers;
mod plan;

mod runs;
mod strengthen;
mod suggest;
mod temporal;
mod vacuity;
mod why;

pub use blame::refuted;
pub use decide::{DecisionHint, Truth};
pub use followed::StoredNote;
pub use hint::{Advice, Hint, Hints, Request, advise};
pub use invariants::describe_invariants;
pub use needs::Needs;
pub use offers::{Focus, Offer, offers_at};
pub use plan::Planner;
pub use runs::RunClaim;

pub use suggest::{Fault, Suggestions};
pub use temporal::state_lemmas;
pub use vacuity::{Contradictions, contradiction_among, most_assuming, stated_hypotheses};
pub use why::{Diagnosis, Inquiry, WhyError, current_system, inquiry_into};

use followed::StoredNotes;
use temporal::Obstacles;

/// What searches have found out about a session, besides proofs and counterexamples.
#[derive(Default)]
pub struct Assistant {
    pub hints: Hints,
    pub stored: StoredNotes,
    pub suggestions: Suggestions,
    pub contradictions: Contradictions,
    pub obstacles: Obstacles,
}
