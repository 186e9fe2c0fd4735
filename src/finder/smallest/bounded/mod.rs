//! SAT-based bounded model finding, as in Kodkod (Torlak and Jackson, "Kodkod: A Relational Model
//! Finder", 2007). It is for where many identifiers constrain one another, and trying values one by one
//! gets nowhere. Ours translates lazily, guided by the evaluator.
//!
//! Within fixed carrier sets and a few integers, each condition becomes a circuit. Only those that
//! the evaluator finds broken by the last solution are translated, so most hypotheses of a large model
//! cost little. The translation takes the few integers for all, and may be wrong where that matters:
//! the evaluator has the last word.

mod encoding;
mod formula;
mod numbers;
mod operations;
mod quantifier;
mod scope;
mod sets;
mod shrink;
#[cfg(test)]
mod tests;
mod translator;

use crate::budget::Budget;
use crate::finder::problem::{Condition, Problem, Role};
use crate::logic::eval::{Evaluator, Limits, Unknown, Valuation};
use crate::logic::{Op, Term, well_definedness};
use crate::sat::{Circuit, NoSolution, Solution};
use encoding::Obstacle;
use formula::Polarity;
use rustc_hash::FxHashMap;
use translator::{Memo, Translator};

/// For evaluating one condition.
const LIMITS: Limits = Limits { steps: 100_000, members: 4_096, samples: 4 };
const DEFINITION_LIMITS: Limits = Limits { steps: 5_000, members: 256, samples: 4 };

#[derive(Clone, Copy, PartialEq)]
enum Progress {
    Waiting,
    Translated,
    /// The evaluator cannot decide it.
    PassedOver,
}

/// Values that the evaluator finds no condition false of, and the steps taken. `carriers` gives the
/// carrier sets, and `reach` how far the integers go.
pub fn search(
    problem: &Problem,
    carriers: &Valuation,
    reach: u32,
    steps: usize,
    budget: &Budget,
) -> (Result<Valuation, NoSolution>, usize) {
    let mut translator = Translator::new(problem, carriers, reach, Circuit::new(steps, budget));
    let mut found = translator.satisfy(problem);
    found.iter_mut().for_each(|valuation| shrink::shrink(problem, valuation, budget));
    (found, translator.circuit.effort.spent())
}

impl<'a> Translator<'a> {
    fn new(problem: &'a Problem, carriers: &'a Valuation, reach: u32, circuit: Circuit) -> Translator<'a> {
        let definition = |condition: &'a Condition| match condition.formula.view() {
            (Op::Equal, [name, value]) if !value.contains(name) => Some((name.as_var()?, value)),
            _ => None,
        };
        let mut translator = Translator {
            circuit,
            carriers,
            integers: scope::integers(problem, reach),
            identifiers: FxHashMap::default(),
            named: FxHashMap::default(),
            definitions: problem.conditions.iter().rev().filter_map(definition).collect(),
            bound: Vec::new(),
            closed: Memo::default(),
        };
        translator.name_elements(problem);
        translator
    }

    fn satisfy(&mut self, problem: &Problem) -> Result<Valuation, NoSolution> {
        let mut progress = vec![Progress::Waiting; problem.conditions.len()];
        loop {
            let solution = self.circuit.solve()?;
            let valuation = self.valuation(problem, &solution);
            let mut is_satisfied = true;
            for (condition, progress) in problem.conditions.iter().zip(&mut progress) {
                if *progress == Progress::PassedOver {
                    continue;
                }
                let mut evaluator = Evaluator::new(&valuation, LIMITS);
                let truth = evaluator.truth(&condition.formula);
                self.spend(4 + (LIMITS.steps - evaluator.steps_left()) as usize / 2)
                    .or(Err(NoSolution::Stopped))?;
                *progress = match (truth, *progress) {
                    (Ok(true), _) => continue,
                    (Err(_), _) if condition.role == Role::Side => continue,
                    (Err(Unknown::TooLarge), _) if condition.role != Role::Goal => Progress::PassedOver,
                    (_, Progress::Waiting) => {
                        is_satisfied = false;
                        self.require(&condition.formula).map(|()| Progress::Translated)?
                    }
                    _ => return Err(NoSolution::Impossible),
                };
            }
            if is_satisfied {
                return Ok(valuation);
            }
        }
    }

    fn valuation(&self, problem: &Problem, solution: &Solution) -> Valuation {
        let mut valuation = self.carriers.clone();
        for (name, ty) in &problem.unknowns {
            let value = self.identifiers.get(name).and_then(|it| it.value(solution));
            valuation.set(*name, value.unwrap_or_else(|| scope::simplest(*ty)));
        }
        // The circuit has only a few members of a set such as `0 ‥ 1000`, so a name for one gets its true value.
        for formula in problem.formulas() {
            if let (Op::Equal, [name, set]) = formula.view()
                && let Some(name) = name.as_var().filter(|_| sets::is_endless(set) && !set.contains(name))
                && let Ok(value) = Evaluator::new(&valuation, DEFINITION_LIMITS).value(set)
            {
                valuation.set(name, value);
            }
        }
        valuation
    }

    /// The formula must be true and well defined, which makes the values of its ill-defined parts of no account.
    fn require(&mut self, formula: &Term) -> Result<(), NoSolution> {
        for (part, is_needed) in [(formula, true), (&well_definedness(formula), false)] {
            match self.truth(part, Polarity::Wanted(true)) {
                Ok(bit) => self.circuit.require_any(&[bit]),
                Err(Obstacle::Spent) => return Err(NoSolution::Stopped),
                Err(Obstacle::TooLarge) if is_needed => return Err(NoSolution::Impossible),
                Err(Obstacle::TooLarge) => {}
            }
        }
        Ok(())
    }
}
