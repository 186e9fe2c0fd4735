//! The labelled formulas of a model, and its temporal properties.

use super::Excerpt;
use crate::logic::{Op, Symbol, Term};
use std::sync::Arc;

/// A labelled formula.
#[derive(Clone, Debug)]
pub struct Clause {
    pub label: Symbol,
    /// Such as `m0.inv1`, for where a later clause has the same label.
    pub full_label: Symbol,
    pub formula: Term,
    /// The condition under which the formula has a meaning.
    pub well_defined: Term,
    pub is_theorem: bool,
    pub origin: Arc<Excerpt>,
}

#[derive(Clone, Debug)]
pub struct Property {
    pub logic: Logic,
    pub clause: Clause,
}

#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub enum Logic {
    Ltl,
    /// CTL*, of which CTL is a part.
    Ctl,
}

#[derive(Clone, Copy, PartialEq, Eq, Debug, thiserror::Error)]
pub enum WrongLogic {
    #[error("`A` and `E` speak of branching time: write `ctl` for this, not `ltl`")]
    BranchingInLtl,
    #[error("in CTL*, each temporal operator stands inside `A` or `E`, as in `AG EF p` and `A(F G p)`")]
    LinearInCtl,
    #[error("a past operator speaks of one run: write `ltl` for this, not `ctl`")]
    PastInCtl,
    #[error("`taken` speaks of a step of one run: write `ltl` for this, not `ctl`")]
    StepInCtl,
}

impl Logic {
    pub fn keyword(self) -> &'static str {
        match self {
            Logic::Ltl => "ltl",
            Logic::Ctl => "ctl",
        }
    }

    /// Refuses a formula that is not of this logic.
    pub(crate) fn admit(self, formula: &Term) -> Result<(), WrongLogic> {
        let is_past = |part: &Term| matches!(part.op(), Op::Temporal(it) if it.is_past());
        match self {
            Logic::Ltl if formula.has_path_quantifier() => Err(WrongLogic::BranchingInLtl),
            Logic::Ctl if formula.mentions_step() => Err(WrongLogic::StepInCtl),
            Logic::Ctl if formula.subterms().any(is_past) => Err(WrongLogic::PastInCtl),
            Logic::Ctl if !is_state_formula(formula) => Err(WrongLogic::LinearInCtl),
            _ => Ok(()),
        }
    }
}

impl Property {
    /// Refuses a formula that belongs to the other logic.
    pub fn new(logic: Logic, clause: Clause) -> Result<Property, WrongLogic> {
        logic.admit(&clause.formula)?;
        Ok(Property { logic, clause })
    }
}

fn is_state_formula(formula: &Term) -> bool {
    match formula.view() {
        _ if !formula.is_temporal() => true,
        (Op::Temporal(modality), _) => modality.is_path_quantifier(),
        (_, args) => args.iter().all(is_state_formula),
    }
}
