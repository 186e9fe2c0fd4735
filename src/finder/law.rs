//! Tests a rule's law on small models. A law must hold for every type, infinite ones included, and
//! whatever its ill-defined expressions stand for, so this tries more than a search on a goal does.
//!
//! Random values seldom meet a condition such as `f ∈ A ⤖ B`, so they are steered towards it.

use super::claim::Claim;
use super::counterexample::shown_values;
use super::infinite::over_integers;
use super::refuter::refute_quickly;
use super::smallest::IntegerHints;
use crate::logic::eval::{Evaluator, Limits, Valuation};
use crate::logic::{Op, Sequent, Term, Type};
use crate::wording::equations;
use fastrand::Rng;
use std::fmt;

const LIMITS: Limits = Limits { steps: 4_000, members: 256, samples: 5 };
/// For each case of a law that a user states.
const TRIES: u32 = 2_000;
/// How often an identifier is drawn again for a condition that does not hold.
const REDRAWS: usize = 4;

/// Values under which a law is false.
#[derive(Clone, PartialEq, Eq, Debug)]
pub struct Flaw {
    pub values: Vec<(String, String)>,
    /// Whether it is false only for some values of an ill-defined expression.
    pub is_ill_defined: bool,
}

impl fmt::Display for Flaw {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&if self.values.is_empty() { "any values".to_owned() } else { equations(&self.values) })?;
        f.write_str(if self.is_ill_defined { " (an expression is then not well defined)" } else { "" })
    }
}

/// Finding none does not prove the law.
pub fn refute_law(law: &Term, hints: IntegerHints) -> Option<Flaw> {
    let smallest = refute_quickly(&Sequent { hypotheses: Vec::new(), goal: law.clone() }, hints);
    let smallest = smallest.filter(|found| found.is_confirmed());
    smallest
        .map(|found| Flaw { values: found.values().to_vec(), is_ill_defined: false })
        .or_else(|| try_law(law, TRIES).err())
}

/// Tries each case of the law this many times. With no flaw found, returns the cases that were never
/// put to the test: no try met their conditions and gave their conclusion a truth value.
pub fn try_law(law: &Term, tries: u32) -> Result<Vec<Sequent>, Flaw> {
    let mut untested = Vec::new();
    for case in cases(Sequent { hypotheses: Vec::new(), goal: law.clone() }) {
        // With ℤ for every carrier set, which brings in the infinite sets.
        let infinite = |formula| over_integers(formula, &|_| true);
        let on_integers = Sequent::new(case.assumptions().map(infinite), infinite(&case.goal));
        let mut is_tested = false;
        for (variant, tries) in [(&case, tries), (&on_integers, tries / 2)] {
            let trial = Trial::new(variant);
            for seed in 0..tries {
                is_tested |= trial.run(u64::from(seed) + u64::from(tries) * 1_000)?;
            }
        }
        untested.extend((!is_tested).then_some(case));
    }
    Ok(untested)
}

/// Sequents that are all valid just if this one is, each with one thing to show.
fn cases(sequent: Sequent) -> Vec<Sequent> {
    let goals = match sequent.goal.view() {
        (Op::Implies, [condition, rest]) => {
            return cases(sequent.proving(rest.clone()).assuming(condition.clone()));
        }
        (Op::And, parts) => parts.to_vec(),
        (Op::Iff, [left, right]) => match right.op() {
            Op::True => vec![left.clone()],
            Op::False => vec![left.negated()],
            _ => vec![left.implies(right), right.implies(left)],
        },
        _ => return vec![sequent],
    };
    goals.into_iter().flat_map(|goal| cases(sequent.proving(goal))).collect()
}

struct Trial<'a> {
    case: &'a Sequent,
    claim: Claim,
    /// By condition, and by its unknowns in turn: the condition with that one bound.
    bodies: Vec<Vec<Term>>,
}

impl Trial<'_> {
    fn new(case: &Sequent) -> Trial<'_> {
        let claim = Claim::new(case);
        let bound = |formula: &Term, unknown: &usize| {
            let (name, ty) = claim.problem.unknowns[*unknown];
            formula.abstracted(&Term::var(name, ty))
        };
        let bodies = claim
            .problem
            .conditions
            .iter()
            .map(|it| it.unknowns.iter().map(|at| bound(&it.formula, at)).collect())
            .collect();
        Trial { case, claim, bodies }
    }

    /// Whether this try put the case to the test.
    fn run(&self, seed: u64) -> Result<bool, Flaw> {
        let valuation = self.draw(seed);
        let verdict = |seed| {
            let truth = |formula| Evaluator::new(&valuation, LIMITS).seeded(seed).truth(formula);
            self.case.assumptions().all(|it| truth(it) == Ok(true)).then(|| truth(&self.case.goal).ok())
        };
        match verdict(Some(seed)) {
            Some(Some(false)) => Err(Flaw {
                values: shown_values(&self.claim, &valuation),
                is_ill_defined: verdict(None) != Some(Some(false)),
            }),
            Some(decided) => Ok(decided.is_some()),
            // A rule of logic such as `P, ¬P ⊢ Q` holds because its conditions cannot.
            None => Ok(self
                .case
                .formulas()
                .flat_map(Term::names)
                .all(|name| self.claim.problem.unknowns.contains(&(name, Type::PRED)))),
        }
    }

    fn draw(&self, seed: u64) -> Valuation {
        let (mut valuation, mut rng) = (Valuation::default(), Rng::with_seed(seed));
        self.claim.problem.carriers.iter().for_each(|name| valuation.set_carrier(*name, rng.u32(1..=3)));
        for (name, ty) in &self.claim.problem.unknowns {
            valuation.set(*name, valuation.arbitrary(*ty, &mut rng));
        }
        // The last condition is against the conclusion. Steering for it may spoil the others.
        let steered = self.claim.problem.conditions.len() - usize::from(rng.u8(..3) > 0);
        for (condition, bodies) in self.claim.problem.conditions.iter().zip(&self.bodies).take(steered) {
            for _ in 0..REDRAWS {
                let mut evaluator = Evaluator::new(&valuation, LIMITS).seeded(Some(seed));
                if bodies.is_empty() || evaluator.truth(&condition.formula) == Ok(true) {
                    break;
                }
                let at = rng.usize(..bodies.len());
                let (name, ty) = self.claim.problem.unknowns[condition.unknowns[at]];
                let room = bodies[at].uses_bound(0).then(|| evaluator.room_for(ty, &bodies[at])).flatten();
                let fitting = room.and_then(|room| evaluator.random_member(&room, &mut rng));
                valuation.set(name, fitting.unwrap_or_else(|| valuation.arbitrary(ty, &mut rng)));
            }
        }
        valuation
    }
}
