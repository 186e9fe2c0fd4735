//! Looks for a counterexample among small finite models. Tries follow each other in a fixed order,
//! with larger carrier sets, more values and more steps, so the smallest tend to be found first.

mod claim;
mod counterexample;
mod law;
mod search;
mod values;

pub use claim::Claim;
pub use counterexample::Counterexample;
pub use law::refute_law;
#[cfg(test)]
pub use law::try_law;

use super::Budget;
use super::solver::integer_model;
use crate::logic::eval::{Valuation, Value};
use crate::logic::{Sequent, Term};
use fastrand::Rng;
use rustc_hash::FxHashMap;
use search::Search;
use std::time::Duration;
use values::Choices;

/// A few milliseconds' worth.
const QUICK_STEPS: u64 = 60_000;
const FIRST_STEPS: u64 = 6_000;
const TRIES: u32 = 400;
/// Carrier sets grow by up to so many elements, one more in each try, and then start again.
const GROWTH: u32 = 4;

pub fn refute(sequent: &Sequent, budget: &Budget) -> Option<Counterexample> {
    can_try(sequent).then(|| Refuter::new(sequent))?.run(u64::MAX, budget)
}

/// Quick enough to run after every step.
pub fn refute_quickly(sequent: &Sequent) -> Option<Counterexample> {
    can_try(sequent).then(|| Refuter::new(sequent))?.run(QUICK_STEPS, &Budget::new(Duration::from_secs(1)))
}

/// Values cannot refute a sequent about runs.
pub(super) fn can_try(sequent: &Sequent) -> bool {
    !sequent.is_temporal() && !sequent.formulas().any(super::is_too_large)
}

/// A search that can be taken up again.
pub(super) struct Refuter {
    claim: Claim,
    /// For each carrier set, the least size to try and the greatest.
    sizes: Vec<(u32, u32)>,
    tries: u32,
    blame: Vec<u32>,
    best: Option<Counterexample>,
}

impl Refuter {
    pub fn new(sequent: &Sequent) -> Refuter {
        let claim = Claim::new(sequent);
        let sizes = |carrier: &_| {
            (claim.least_size(*carrier), claim.enumeration(*carrier).map_or(u32::MAX, |all| all.len() as u32))
        };
        let (sizes, blame) = (claim.carriers.iter().map(sizes).collect(), vec![0; claim.conditions.len()]);
        Refuter { claim, sizes, tries: 0, blame, best: None }
    }

    /// The best so far, after about this many more steps or the first that is confirmed.
    pub fn run(&mut self, mut steps: u64, budget: &Budget) -> Option<Counterexample> {
        while steps > 0
            && self.tries < TRIES
            && !self.best.as_ref().is_some_and(Counterexample::is_confirmed)
            && !budget.is_spent()
        {
            steps = steps.saturating_sub(self.try_once(budget));
            self.tries += 1;
        }
        self.best.clone()
    }

    /// Returns the steps that it took.
    fn try_once(&mut self, budget: &Budget) -> u64 {
        let (round, growth) = (self.tries / GROWTH, self.tries % GROWTH);
        let mut rng = Rng::with_seed(self.tries.into());
        let mut valuation = Valuation::default();
        for (carrier, (least, most)) in self.claim.carriers.iter().zip(&self.sizes) {
            let growth = if round % 3 == 2 { rng.u32(..=growth + round / 8) } else { growth };
            valuation.set_carrier(*carrier, (least + growth).min(*most));
        }
        let favourites = if round == 1 { self.arithmetic_hints(budget) } else { FxHashMap::default() };
        let choices = Choices {
            count: 4 + 2 * (round as usize % 8),
            shuffles: round > 2 && round % 2 == 1,
            rng,
            favourites,
        };
        let steps = (FIRST_STEPS + 200 * self.claim.conditions.len() as u64) * u64::from(1 + round);
        let mut search = Search {
            claim: &self.claim,
            budget,
            valuation,
            steps_left: steps,
            is_lenient: self.best.is_none(),
            choices,
            blame: std::mem::take(&mut self.blame),
            bodies: FxHashMap::default(),
        };
        if search.run() {
            let found = Counterexample::new(&self.claim, search.valuation);
            self.best =
                found.filter(|found| found.is_confirmed() || self.best.is_none()).or(self.best.take());
        }
        self.blame = search.blame;
        steps - search.steps_left + 10 * self.blame.len() as u64 + 500
    }

    /// Where the numbers must be large or far apart, the solver finds them sooner than trying does.
    fn arithmetic_hints(&self, budget: &Budget) -> FxHashMap<crate::logic::Symbol, Value> {
        let formulas: Vec<Term> =
            self.claim.conditions.iter().map(|condition| condition.formula.clone()).collect();
        let model = integer_model(&formulas, budget).unwrap_or_default();
        model.into_iter().filter_map(|(name, value)| Some((name.as_var()?, Value::Int(value)))).collect()
    }
}
