//! Counterexamples to a sequent: the smallest models of its hypotheses and its negated goal.
//!
//! The goal's part of the problem is searched first, and the unrelated parts only once it has a model.
//! Each part is searched with finite carrier sets and, some turns behind, with infinite ones.

use super::claim::{Claim, is_too_large};
use super::counterexample::Counterexample;
use super::judge::{Judge, MOST_PASSES, Prover};
use super::problem::{Model, Problem};
use super::smallest::{IntegerHints, Progress, Smallest, TURNS, Turn};
use crate::budget::Budget;
use crate::logic::eval::Valuation;
use crate::logic::{Sequent, Symbol};
use std::time::Duration;

/// Unless the goal speaks of finiteness, infinite carrier sets seldom help, so they run so many turns behind.
const INFINITE_LAG: u32 = 2;
/// Once the goal's part has a model the goal is most likely false, so the other parts run so many turns ahead.
const UNRELATED_LEAD: u32 = 2;

/// What the finder borrows from the search for proofs.
#[derive(Clone, Copy)]
pub struct Helpers {
    pub hints: IntegerHints,
    pub prover: Prover,
}

pub fn refute(sequent: &Sequent, helpers: Helpers, budget: &Budget) -> Option<Counterexample> {
    let mut refuter = can_refute(sequent).then(|| Refuter::new(sequent, helpers))?;
    let best = (0..TURNS).fold(None, |_, turn| refuter.search(Turn::Numbered(turn), budget))?;
    Some(Counterexample::of(&refuter.claim, best))
}

/// Quick enough to run after every step, so it tries no proofs.
pub fn refute_quickly(sequent: &Sequent, hints: IntegerHints) -> Option<Counterexample> {
    let helpers = Helpers { hints, prover: |_, _, _| false };
    let mut refuter = can_refute(sequent).then(|| Refuter::new(sequent, helpers))?;
    let best = refuter.search(Turn::Quick, &Budget::new(Duration::from_secs(1)))?;
    Some(Counterexample::of(&refuter.claim, best))
}

/// Values cannot refute a sequent about runs.
pub fn can_refute(sequent: &Sequent) -> bool {
    !sequent.is_temporal() && !sequent.formulas().any(is_too_large)
}

/// These values as a counterexample, if they are confirmed to be one.
pub fn confirm(
    claim: &Claim,
    valuation: &Valuation,
    prover: Prover,
    budget: &Budget,
) -> Option<Counterexample> {
    let is_satisfied = |part: &Problem| {
        let (part, mut judge) = (part.over_integers(|it| valuation.is_infinite(it)), Judge::new(prover));
        (1..=MOST_PASSES).any(|passes| {
            judge.passes = passes;
            judge.confirm(&part, valuation.clone(), budget).is_some_and(|model| model.is_confirmed())
        })
    };
    let model = || Model { valuation: valuation.clone(), doubt: None };
    claim.problem.parts().iter().all(is_satisfied).then(|| Counterexample::of(claim, model()))
}

/// A search that can be taken up again.
pub struct Refuter {
    claim: Claim,
    parts: Vec<Part>,
}

struct Part {
    has_goal: bool,
    /// The first has finite carrier sets.
    readings: Vec<Reading>,
}

/// A part with ℤ for some of its carrier sets.
struct Reading {
    infinite: Vec<Symbol>,
    problem: Problem,
    progress: Progress,
    lag: u32,
    next_turn: u32,
}

impl Refuter {
    pub fn new(sequent: &Sequent, helpers: Helpers) -> Refuter {
        let claim = Claim::new(sequent);
        Refuter { parts: claim.problem.parts().into_iter().map(|it| Part::new(it, helpers)).collect(), claim }
    }

    /// The best so far, after this turn or the first that is confirmed.
    pub fn take_turn(&mut self, turn: u32, budget: &Budget) -> Option<Counterexample> {
        let best = self.search(Turn::Numbered(turn), budget)?;
        Some(Counterexample::of(&self.claim, best))
    }

    fn search(&mut self, turn: Turn, budget: &Budget) -> Option<Model> {
        let mut whole = Model { valuation: Valuation::default(), doubt: None };
        for part in &mut self.parts {
            let turn = match turn {
                Turn::Numbered(turn) if !part.has_goal && whole.is_confirmed() => {
                    Turn::Numbered(turn + UNRELATED_LEAD)
                }
                _ => turn,
            };
            let Model { valuation, doubt } = part.search(turn, budget)?;
            whole.valuation.extend(valuation);
            whole.doubt = whole.doubt.or(doubt);
        }
        Some(whole)
    }
}

impl Part {
    fn new(problem: Problem, Helpers { hints, prover }: Helpers) -> Part {
        let (all, doubted) = (problem.may_be_infinite(), problem.doubted_carriers());
        let few: Vec<Symbol> = all.iter().copied().filter(|it| doubted.contains(it)).collect();
        let mut choices = vec![(few.clone(), 0), (all, if few.is_empty() { INFINITE_LAG } else { 1 })];
        // A relation is infinite with only one of its two sets so, and the other may have to be finite.
        choices.extend(few.iter().map(|carrier| (vec![*carrier], 1)));
        let mut readings: Vec<Reading> = Vec::new();
        for (infinite, lag) in choices {
            if !infinite.is_empty() && readings.iter().all(|other| other.infinite != infinite) {
                let problem = problem.over_integers(|carrier| infinite.contains(&carrier));
                let progress = Progress::new(&problem, hints).proving(prover).without_sat();
                readings.push(Reading { infinite, problem, progress, lag, next_turn: 0 });
            }
        }
        let (has_goal, progress) =
            (problem.goals().next().is_some(), Progress::new(&problem, hints).proving(prover));
        readings.insert(0, Reading { infinite: Vec::new(), problem, progress, lag: 0, next_turn: 0 });
        Part { has_goal, readings }
    }

    fn search(&mut self, turn: Turn, budget: &Budget) -> Option<Model> {
        let is_solved = |reading: &Reading| reading.progress.best().is_some_and(Model::is_confirmed);
        if !self.readings.iter().any(is_solved) {
            let mut turn = turn;
            for reading in &mut self.readings {
                reading.search(turn, budget);
                // Finite sets are of no use, so infinite ones need not wait.
                if let Turn::Numbered(number @ INFINITE_LAG..) = turn
                    && reading.infinite.is_empty()
                    && reading.progress.has_no_small_model()
                {
                    turn = Turn::Numbered(number + INFINITE_LAG);
                }
                if is_solved(reading) {
                    break;
                }
            }
        }
        self.readings.iter().filter_map(Reading::model).min_by_key(|model| !model.is_confirmed())
    }
}

impl Reading {
    /// Takes the turns that are due by this one.
    fn search(&mut self, turn: Turn, budget: &Budget) {
        let mut take = |turn| self.problem.find(Smallest { progress: &mut self.progress, turn, budget });
        match turn {
            Turn::Quick if self.lag == 0 => _ = take(turn),
            Turn::Quick => {}
            Turn::Numbered(last) => {
                while self.next_turn + self.lag <= last.min(TURNS - 1) {
                    take(Turn::Numbered(self.next_turn));
                    self.next_turn += 1;
                }
            }
        }
    }

    fn model(&self) -> Option<Model> {
        let mut model = self.progress.best()?.clone();
        self.infinite.iter().for_each(|carrier| model.valuation.set_infinite(*carrier));
        Some(model)
    }
}
