//! The searches that `auto` runs in turn: few hypotheses and little effort first. The order is
//! fixed, so the same sequent always gets the same certificate; the clock can only cut it short.

use super::Budget;
use super::relevance::{UNRELATED, distances};
use super::solver::{Outcome, Scope, Strategy, search};
use crate::kernel::Certificate;
use crate::logic::{Sequent, Term};

/// After so many passes, each with three times the effort, a search gives up whatever time is left.
const PASSES: u32 = 7;
const FIRST_STEPS: usize = 30_000;

/// Each with the furthest distance of the hypotheses that it uses, and its share of the effort.
fn plans() -> [(u32, usize, Strategy); 4] {
    let usual = Strategy::new(Scope::All, 0);
    [
        (1, 1, usual),
        (UNRELATED, 3, usual),
        (2, 1, Strategy { batch: 100, slack: 5, head_start: 2, guess_delay: 3, ..usual }),
        (1, 1, Strategy { batch: 12, slack: 1, head_start: 0, guess_delay: 0, ..usual }),
    ]
}

pub struct Schedule<'a> {
    sequent: &'a Sequent,
    /// The nearest first, and among those the latest.
    hypotheses: Vec<(&'a Term, u32)>,
    /// The most hypotheses with which a search ran out of things to try.
    exhausted: Option<usize>,
    pass: u32,
}

impl<'a> Schedule<'a> {
    pub fn new(sequent: &'a Sequent) -> Schedule<'a> {
        let mut hypotheses: Vec<_> = sequent.assumptions().zip(distances(sequent)).collect();
        hypotheses.reverse();
        hypotheses.sort_by_key(|(_, distance)| *distance);
        Schedule { sequent, hypotheses, exhausted: None, pass: 0 }
    }

    /// Runs at most this many more passes.
    pub fn run(&mut self, passes: u32, budget: &Budget) -> Option<Certificate> {
        for pass in self.pass..self.pass.saturating_add(passes).min(PASSES) {
            self.pass += 1;
            for (reach, share, strategy) in plans().into_iter().take(if pass == 0 { 2 } else { usize::MAX }) {
                let count = self.hypotheses.partition_point(|(_, distance)| *distance <= reach);
                if Some(count) <= self.exhausted || budget.is_spent() {
                    continue;
                }
                let size: usize =
                    self.hypotheses[..count].iter().map(|(formula, _)| formula.size() as usize).sum();
                let steps = (FIRST_STEPS + 10 * size) * share * 3usize.pow(pass);
                match search(self.sequent, &self.hypotheses[..count], Strategy { steps, ..strategy }, budget)
                {
                    Outcome::Proved(certificate) => return Some(certificate),
                    Outcome::Saturated => self.exhausted = Some(count),
                    Outcome::Stopped => {}
                }
            }
        }
        None
    }
}
