//! Proof obligations: what is to be proved, and why.

use super::Location;
use crate::logic::{Sequent, Signature};
use crate::text::printable;
use crate::wording::some_of;
use std::fmt;
use std::str::FromStr;
use std::sync::Arc;

#[derive(Clone, Debug)]
pub struct Obligation {
    /// Such as `m1/ML_out/grd1/GRD`. It may hold spaces, but no control characters.
    pub name: String,
    /// The context or machine; for a list of sequents, the file.
    pub component: String,
    pub event: Option<String>,
    pub kind: Kind,
    pub sequent: Sequent,
    /// Every identifier in scope, whether or not the sequent mentions it.
    pub signature: Arc<Signature>,
    /// The parts of the model behind it: the invariant, guard or the like, then the event.
    pub origin: Vec<Arc<Excerpt>>,
    /// What the sequent would have assumed, had an error not dropped it. Values that break the
    /// sequent as it stands then show nothing about the model.
    pub left_out: Vec<Omission>,
}

/// A part of a model that an error kept out of it.
#[derive(Clone, PartialEq, Eq, Debug)]
pub struct Omission {
    /// Such as `axiom axm1 of c0`.
    pub title: String,
    pub place: Location,
}

impl Obligation {
    /// Why a failure to prove this shows nothing, if an error left something out of it.
    pub fn caveat(&self) -> Option<String> {
        if self.left_out.is_empty() {
            return None;
        }
        let omissions = some_of(self.left_out.iter().map(Omission::to_string));
        Some(format!("it may need what an error left out: {omissions}"))
    }
}

impl fmt::Display for Omission {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} at {}", printable(&self.title), self.place)
    }
}

/// A part of a model, as the user reads it.
#[derive(Clone, PartialEq, Eq, Debug)]
pub struct Excerpt {
    /// Such as `invariant inv0_2 of m0`.
    pub title: String,
    /// One or more lines, safe for a terminal.
    pub text: String,
    pub place: Location,
}

/// What an obligation shows.
#[derive(Clone, Copy, PartialEq, Eq, Hash, Debug)]
pub enum Kind {
    WellDefined,
    Theorem,
    Invariant,
    Guard,
    Merge,
    Simulation,
    Feasible,
    WitnessFeasible,
    WitnessWellDefined,
    Unchanged,
    Variant,
    NaturalVariant,
    FiniteVariant,
    VariantWellDefined,
    DeadlockFree,
    WithinType,
    Assertion,
    LoopEntry,
    LoopKept,
    LoopBounded,
    LoopFalls,
    Postcondition,
    InterferenceFree,
    Guaranteed,
    Stable,
    Reliable,
    /// An invariant of a program.
    Always,
    Temporal,
    /// A sequent given as such, with no model.
    Sequent,
}

impl Kind {
    /// The abbreviation that ends the obligation's name, such as `INV`.
    pub fn code(self) -> &'static str {
        self.describe().0
    }

    /// One sentence for a student.
    pub fn explanation(self) -> &'static str {
        self.describe().1
    }

    fn describe(self) -> (&'static str, &'static str) {
        match self {
            Kind::WellDefined => {
                ("WD", "The formula has a meaning: each operator is used within its domain.")
            }
            Kind::Theorem => ("THM", "The theorem follows from what stands before it."),
            Kind::Invariant => ("INV", "The invariant holds after the event."),
            Kind::Guard => ("GRD", "Whenever the concrete event can occur, the abstract guard holds."),
            Kind::Merge => ("MRG", "Whenever the event can occur, so can one of the events that it merges."),
            Kind::Simulation => ("SIM", "What the concrete event does, the abstract action allows."),
            Kind::Feasible => ("FIS", "The action has at least one possible outcome."),
            Kind::WitnessFeasible => ("WFIS", "Some value satisfies the witness."),
            Kind::WitnessWellDefined => ("WWD", "The witness has a meaning: it is well defined."),
            Kind::Unchanged => ("EQL", "The event keeps a variable that the abstract event does not change."),
            Kind::Variant => {
                ("VAR", "A convergent event decreases the variant; an anticipated one never raises it.")
            }
            Kind::NaturalVariant => ("NAT", "Whenever the event can occur, the variant is a natural number."),
            Kind::FiniteVariant => ("FIN", "The variant is a finite set."),
            Kind::VariantWellDefined => ("VWD", "The variant has a meaning: it is well defined."),
            Kind::DeadlockFree => {
                ("DLF", "Some event can occur; in a refinement, whenever an abstract one can.")
            }
            Kind::WithinType => ("TYPE", "The new value is within the variable's type."),
            Kind::Assertion => ("ASR", "The assertion holds whenever control gets there."),
            Kind::LoopEntry => ("INIT", "The loop invariant holds when the loop is reached."),
            Kind::LoopKept => ("INV", "The loop invariant holds again after the body."),
            Kind::LoopBounded => ("NAT", "Whenever the loop goes on, the variant is a natural number."),
            Kind::LoopFalls => ("VAR", "The body of the loop decreases the variant."),
            Kind::Postcondition => ("POST", "If the program ends, the postcondition holds."),
            Kind::InterferenceFree => ("IFR", "A step of another process keeps the assertion true."),
            Kind::Guaranteed => ("GUAR", "The step meets the guarantee of its process."),
            Kind::Stable => ("STAB", "Any step that the rely allows keeps the assertion true."),
            Kind::Reliable => ("RELY", "What the other processes do is what the rely allows."),
            Kind::Always => ("INV", "The invariant holds in every state of every run."),
            Kind::Temporal => ("LTL", "The property holds of every fair run."),
            Kind::Sequent => ("SEQ", "The goal follows from the hypotheses."),
        }
    }
}

/// Which obligations an Event-B model gives.
#[derive(Clone, Copy, Default, PartialEq, Eq, Debug)]
pub enum ObligationSet {
    #[default]
    Rodin,
    /// Rodin's, and those it skips: every INV and GRD, and deadlock freedom.
    Textbook,
}

impl fmt::Display for ObligationSet {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            ObligationSet::Rodin => "rodin",
            ObligationSet::Textbook => "textbook",
        })
    }
}

impl FromStr for ObligationSet {
    type Err = String;

    fn from_str(name: &str) -> Result<Self, String> {
        [ObligationSet::Rodin, ObligationSet::Textbook]
            .into_iter()
            .find(|set| name.eq_ignore_ascii_case(&set.to_string()))
            .ok_or_else(|| format!("`{name}` is not a list of obligations: choose `rodin` or `textbook`"))
    }
}
