//! Why the kernel refuses a step.

use crate::logic::{Symbol, Term, Type};

/// The most steps on one branch.
pub const MAX_PROOF_DEPTH: usize = 5_000;

/// Each message completes a sentence that starts with the rule's name.
#[derive(Clone, PartialEq, Debug, thiserror::Error)]
pub enum Refusal {
    #[error("needs a goal of the shape {wanted}, but the goal is {found}")]
    GoalShape { wanted: String, found: Term },
    #[error("needs a hypothesis of the shape {wanted}, but found {found}")]
    HypothesisShape { wanted: String, found: Term },
    #[error("applies to a term of the shape {wanted}, but found {found}")]
    TermShape { wanted: String, found: Term },
    #[error("needs a term of type {wanted}, but {found} has type {}", found.ty())]
    TermType { wanted: Type, found: Term },
    #[error("takes {wanted} hypothesis(es), but was given {found}")]
    HypothesisCount { wanted: usize, found: usize },
    #[error("takes {wanted} term(s) after `with`, but was given {found}")]
    TermCount { wanted: usize, found: usize },
    #[error("was given a hypothesis that is not there")]
    NoSuchHypothesis,
    #[error("needs a model's axiom, invariant or guard, unchanged, that has a well-definedness condition")]
    NoCondition,
    #[error("needs a place in the sequent to act on")]
    NoSuchPlace,
    #[error("finds no {0} to replace")]
    NothingToReplace(Term),
    #[error("needs a new name, but {0} is already in use")]
    NotFresh(Symbol),
    #[error("would give a formula that is ill typed or too large")]
    IllFormed,
    #[error(
        "is a rule about one state: first reduce this sequent by a rule about time, such as INV or STATE"
    )]
    Temporal,
    #[error("speaks of time, but this goal is about one state or step")]
    NotTemporal,
    #[error("needs the hypotheses that list the transitions: □(t1 ∨ t2 ∨ …), and □(t ⇒ …) for each")]
    NoSystem,
    #[error("needs the label of each helpful transition, before `with`")]
    NoTransition,
    #[error("needs a fair transition, but no hypothesis here says that {0} is ever taken")]
    Unfair(Symbol),
    #[error("takes {wanted} assertion(s), one for each helpful transition, but was given {found}")]
    AssertionCount { wanted: usize, found: usize },
    #[error(
        "needs one rank, or one of the same type for each transition: an integer, a set, or several joined by ↦"
    )]
    NoRank,
    #[error("needs a certificate")]
    NoCertificate,
    #[error("has a certificate whose fact {0} is not justified here")]
    BadFact(usize),
    #[error("has a certificate whose line {0} does not follow")]
    BadLine(usize),
    #[error("has a certificate that ends without a contradiction")]
    Unfinished,
    #[error("has a certificate that is too much work to check")]
    TooCostly,
    #[error("was given the proof of another sequent")]
    WrongSubproof,
    #[error("was given a proof that is unfinished or only trusted")]
    Unproved,
    #[error("would make the proof deeper than {MAX_PROOF_DEPTH} steps")]
    TooDeep,
}
