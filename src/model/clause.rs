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
    Ctl,
}

#[derive(Clone, Copy, PartialEq, Eq, Debug, thiserror::Error)]
pub enum WrongLogic {
    #[error("`A` and `E` speak of branching time: write `ctl` for this, not `ltl`")]
    BranchingInLtl,
    #[error("in CTL, each temporal operator follows `A` or `E`, as in `AG EF p`")]
    LinearInCtl,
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
}

impl Property {
    /// Refuses a formula that belongs to the other logic.
    pub fn new(logic: Logic, clause: Clause) -> Result<Property, WrongLogic> {
        match logic {
            Logic::Ltl if clause.formula.has_path_quantifier() => Err(WrongLogic::BranchingInLtl),
            Logic::Ctl if clause.formula.mentions_step() => Err(WrongLogic::StepInCtl),
            Logic::Ctl if !is_branching(&clause.formula) => Err(WrongLogic::LinearInCtl),
            _ => Ok(Property { logic, clause }),
        }
    }
}

fn is_branching(formula: &Term) -> bool {
    match formula.view() {
        _ if !formula.is_temporal() => true,
        (Op::Temporal(outer), [path]) if outer.is_path_quantifier() => {
            matches!(path.op(), Op::Temporal(inner) if !inner.is_path_quantifier() && !inner.is_past())
                && path.args().iter().all(is_branching)
        }
        (Op::Temporal(_), _) => false,
        (_, args) => args.iter().all(is_branching),
    }
}
