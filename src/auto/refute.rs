//! Counterexamples from the model finder, which borrows hints for integers and proofs from our search.

use super::reconstruct::Reconstructor;
use super::schedule::Schedule;
use super::solver::integer_model;
use crate::budget::Budget;
use crate::catalogue::RuleId;
use crate::finder::{self, Claim, Counterexample, Flaw, Helpers, Refuter};
use crate::kernel::{Proof, Step, Verdict};
use crate::logic::eval::Valuation;
use crate::logic::{Op, Sequent, Term};
use std::time::Duration;

const HELPERS: Helpers = Helpers { hints: integer_model, prover: is_proved };

/// For confirming given values. Its proofs are limited in steps, so this is only a backstop.
const CONFIRMING_TIME: Duration = Duration::from_secs(20);

/// Nearly all true goals are proved within so many.
const EARLY_PASSES: u32 = 2;

fn is_proved(sequent: &Sequent, passes: u32, budget: &Budget) -> bool {
    let (reconstructor, sequent) = (Reconstructor::new(&|_| true, budget), &about_any_set(sequent));
    let proof = reconstructor
        .by_axiom(sequent)
        .or_else(|| Schedule::new(sequent, &reconstructor).run(passes, budget));
    proof.is_some_and(|proof| proof.verdict() == Verdict::Proved && proof.sequent() == sequent)
}

/// What the kernel leaves of a goal `∀s·P ⇒ Q` about sets after ALL_R and IMP_R. Models state induction
/// in that form, and search tries induction only on `Q` itself.
fn about_any_set(sequent: &Sequent) -> Sequent {
    let after = |sequent: &Sequent, step: Step| match Proof::open(sequent.clone()).by(step).ok()?.premises() {
        [only] => Some(only.sequent().clone()),
        _ => None,
    };
    if !matches!(sequent.goal.op(), Op::Forall(ty) if ty.element().is_some()) {
        return sequent.clone();
    }
    let opened = after(sequent, Step { terms: sequent.opened(&sequent.goal).0, ..RuleId::ALL_R.step() });
    opened.and_then(|it| after(&it, RuleId::IMP_R.step())).unwrap_or_else(|| sequent.clone())
}

pub(super) fn refuter(sequent: &Sequent) -> Refuter {
    Refuter::new(sequent, HELPERS)
}

/// The refuter's share after this pass of the search for a proof. It grows as the goal gets more
/// likely to be false: once the early passes have failed, and once values lack only confirming.
pub(super) fn after_pass(refuter: &mut Refuter, pass: u32, budget: &Budget) -> Option<Counterexample> {
    let turn = pass + u32::from(pass >= EARLY_PASSES);
    let found = refuter.take_turn(turn, budget)?;
    if found.is_confirmed() || pass == 0 { Some(found) } else { refuter.take_turn(turn + 1, budget) }
}

pub fn refute(sequent: &Sequent, budget: &Budget) -> Option<Counterexample> {
    finder::refute(sequent, HELPERS, budget)
}

/// Quick enough to run after every step.
pub fn refute_quickly(sequent: &Sequent) -> Option<Counterexample> {
    finder::refute_quickly(sequent, integer_model)
}

/// Values that were typed or saved, if they are confirmed to be a counterexample.
pub fn confirm(claim: &Claim, valuation: &Valuation) -> Option<Counterexample> {
    finder::confirm(claim, valuation, is_proved, &Budget::new(CONFIRMING_TIME))
}

/// Finding no flaw does not prove the law.
pub fn refute_law(law: &Term) -> Option<Flaw> {
    finder::refute_law(law, integer_model)
}
