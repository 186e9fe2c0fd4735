//! A small model, by iterative deepening. Tries follow each other in a fixed order, with larger
//! carrier sets, more values and more steps, so the smallest tend to be found first. Backtracking
//! and SAT take turns.

mod backjumping;
mod bounded;
mod recurrence;
mod templates;
mod values;

use super::judge::{Judge, MOST_PASSES, Prover};
use super::problem::{Aim, Model, Problem};
use crate::budget::Budget;
use crate::logic::eval::{Valuation, Value};
use crate::logic::{Int, Symbol, Term};
use crate::sat::NoSolution;
use backjumping::{Leniency, Search};
use fastrand::Rng;
use rustc_hash::FxHashMap;
use templates::Templates;
use values::Choices;

/// A few milliseconds' worth.
const QUICK_STEPS: u64 = 60_000;
const FIRST_STEPS: u64 = 6_000;
const TRIES: u32 = 400;
/// Carrier sets grow by up to so many elements, one more in each try, and then start again.
const GROWTH: u32 = 4;
/// Each turn has three times the steps of the last.
pub const TURNS: u32 = 9;
/// In the first turn, about a fifth of the time that the search for a proof gets.
const TURN_STEPS: u64 = 40_000;
/// The same for SAT, which starts a turn later.
const BOUNDED_STEPS: usize = 100_000;
/// Its memory grows with its steps, to about 100 MB in this turn.
const LAST_BOUNDED_TURN: u32 = 4;
/// How much the carrier sets and the integers grow in each of its searches.
const BOUNDS: [u32; 6] = [0, 1, 2, 3, 5, 8];

/// What the first pass of a search for a proof counts for.
const PROOF_STEPS: u64 = 15_000;
/// From this turn on, a goal that cannot be evaluated may be refuted by a proof.
const FIRST_BOLD_TURN: u32 = 2;

/// Proposes values for the integer identifiers of some formulas.
pub type IntegerHints = fn(&[Term], &Budget) -> Option<Vec<(Term, Int)>>;

/// One more turn of a search. It finds the best model so far: a confirmed one if it can.
pub struct Smallest<'a> {
    pub progress: &'a mut Progress,
    pub turn: Turn,
    pub budget: &'a Budget,
}

#[derive(Clone, Copy)]
pub enum Turn {
    Quick,
    Numbered(u32),
}

/// What the search of one problem keeps from turn to turn.
pub struct Progress {
    hints: IntegerHints,
    /// For each carrier set, the least size to try and the greatest.
    sizes: Vec<(Symbol, u32, u32)>,
    tries: u32,
    /// Those of [`BOUNDS`] that may yet hold a model.
    bounds_left: Vec<u32>,
    weights: Vec<u32>,
    best: Option<Model>,
    judge: Judge,
    /// By unknown, from the second round on.
    templates: Vec<Templates>,
    turn: u32,
}

impl Aim for Smallest<'_> {
    type Found = Option<Model>;

    fn search(self, problem: &Problem) -> Option<Model> {
        let Smallest { progress, turn, budget } = self;
        match turn {
            Turn::Quick => progress.try_values(problem, QUICK_STEPS, budget),
            Turn::Numbered(turn) => {
                progress.turn = turn;
                progress.judge.passes = turn.div_ceil(2).min(MOST_PASSES);
                progress.try_values(problem, TURN_STEPS * 3u64.pow(turn), budget);
                if (1..=LAST_BOUNDED_TURN).contains(&turn) {
                    progress.try_bounds(problem, BOUNDED_STEPS * 3usize.pow(turn), budget);
                }
                if turn > 0 {
                    progress.try_harder(problem, (turn + 1).min(MOST_PASSES), budget);
                }
            }
        }
        progress.best.clone()
    }
}

impl Progress {
    pub fn new(problem: &Problem, hints: IntegerHints) -> Progress {
        let sizes = |carrier: &Symbol| {
            let most = problem.enumeration(*carrier).map_or(u32::MAX, |all| all.len() as u32);
            (*carrier, problem.least_size(*carrier), most)
        };
        let (sizes, weights) =
            (problem.carriers.iter().map(sizes).collect(), vec![0; problem.conditions.len()]);
        let (bounds_left, judge) = (BOUNDS.into(), Judge::default());
        Progress {
            hints,
            sizes,
            tries: 0,
            bounds_left,
            weights,
            best: None,
            judge,
            templates: Vec::new(),
            turn: 0,
        }
    }

    /// With proofs for the conditions that cannot be evaluated.
    pub fn proving(self, prover: Prover) -> Progress {
        Progress { judge: Judge::new(prover), ..self }
    }

    /// For where infinite sets are wanted, which SAT cannot give.
    pub fn without_sat(self) -> Progress {
        Progress { bounds_left: Vec::new(), ..self }
    }

    /// Whether SAT has found that none of the sizes that it tries holds a model.
    pub fn has_no_small_model(&self) -> bool {
        self.bounds_left.is_empty() && self.best.is_none()
    }

    pub fn best(&self) -> Option<&Model> {
        self.best.as_ref()
    }

    fn goes_on(&self, budget: &Budget) -> bool {
        !self.best.as_ref().is_some_and(Model::is_confirmed) && !budget.is_spent()
    }

    fn consider(&mut self, problem: &Problem, valuation: Valuation, budget: &Budget) {
        let found = self.judge.confirm(problem, valuation, budget);
        if found.as_ref().is_some_and(|found| found.is_confirmed() || self.best.is_none()) {
            self.best = found;
        }
    }

    /// Gives longer searches to the proofs that the best values still lack.
    fn try_harder(&mut self, problem: &Problem, passes: u32, budget: &Budget) {
        if let Some(best) = self.best.clone()
            && self.goes_on(budget)
        {
            self.judge.passes = passes;
            self.best = self.judge.confirm(problem, best.valuation, budget).or(self.best.take());
        }
    }

    /// Each carrier set with as many elements more than its least as `growth` says.
    fn carriers(&self, mut growth: impl FnMut() -> u32) -> Valuation {
        let mut valuation = Valuation::default();
        for (carrier, least, most) in &self.sizes {
            valuation.set_carrier(*carrier, (least + growth()).min(*most));
        }
        valuation
    }

    /// Showing that a set is too small can take longer than finding values in a larger one, so a
    /// search that runs out of steps leaves some for the next, and is tried again in a later turn.
    fn try_bounds(&mut self, problem: &Problem, mut steps: usize, budget: &Budget) {
        let least_share = steps / 4;
        for growth in self.bounds_left.clone() {
            if steps < least_share || !self.goes_on(budget) {
                return;
            }
            let (carriers, share) = (self.carriers(|| growth), (steps / 2).max(least_share));
            let (found, spent) = bounded::search(problem, &carriers, 2 + growth, share, budget);
            steps = steps.saturating_sub(spent);
            match found {
                Ok(valuation) => {
                    self.bounds_left.clear();
                    return self.consider(problem, valuation, budget);
                }
                Err(NoSolution::Impossible) => self.bounds_left.retain(|it| *it != growth),
                Err(NoSolution::Stopped) => {}
            }
        }
    }

    fn try_values(&mut self, problem: &Problem, mut steps: u64, budget: &Budget) {
        while steps > 0 && self.tries < TRIES && self.goes_on(budget) {
            steps = steps.saturating_sub(self.try_once(problem, budget));
            self.tries += 1;
        }
    }

    /// Returns the steps that it took.
    fn try_once(&mut self, problem: &Problem, budget: &Budget) -> u64 {
        let (round, growth) = (self.tries / GROWTH, self.tries % GROWTH);
        let mut rng = Rng::with_seed(self.tries.into());
        let valuation =
            self.carriers(|| if round % 3 == 2 { rng.u32(..=growth + round / 8) } else { growth });
        let favourites =
            if round == 1 { self.arithmetic_hints(problem, budget) } else { FxHashMap::default() };
        let choices = Choices {
            count: 4 + 2 * (round as usize % 8),
            shuffles: round > 2 && round % 2 == 1,
            rng,
            favourites,
        };
        let steps = (FIRST_STEPS + 200 * problem.conditions.len() as u64) * u64::from(1 + round);
        if round > 0 && self.templates.is_empty() {
            self.templates = Templates::all(problem);
        }
        let is_lenient = self.best.is_none() || (self.judge.can_prove() && self.tries % 3 != 2);
        let leniency = match is_lenient {
            true if self.judge.can_prove() && self.turn >= FIRST_BOLD_TURN => Leniency::All,
            true => Leniency::Hypotheses,
            false => Leniency::None,
        };
        let mut search = Search {
            problem,
            budget,
            valuation,
            steps_left: steps,
            leniency,
            judge: &self.judge,
            // They change the order of the identifiers, which does not suit every problem.
            templates: if round % 3 == 0 { &[] } else { &self.templates },
            choices,
            weights: std::mem::take(&mut self.weights),
            bodies: FxHashMap::default(),
        };
        let is_found = search.run();
        let Search { valuation, weights, steps_left, .. } = search;
        self.weights = weights;
        let effort = self.judge.effort;
        if is_found {
            self.consider(problem, valuation, budget);
        }
        steps - steps_left + PROOF_STEPS * (self.judge.effort - effort) + 10 * self.weights.len() as u64 + 500
    }

    /// Where the numbers must be large or far apart, the solver finds them sooner than trying does.
    fn arithmetic_hints(&self, problem: &Problem, budget: &Budget) -> FxHashMap<Symbol, Value> {
        let formulas: Vec<Term> = problem.formulas().cloned().collect();
        let model = (self.hints)(&formulas, budget).unwrap_or_default();
        model.into_iter().filter_map(|(name, value)| Some((name.as_var()?, Value::Int(value)))).collect()
    }
}
