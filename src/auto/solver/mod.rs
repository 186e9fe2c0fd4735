//! An SMT solver that gives certificates: CDCL(T) with quantifier instantiation (Nieuwenhuis, Oliveras
//! and Tinelli, "Solving SAT and SAT Modulo Theories", 2006).
//!
//! It works in rounds. Each finds a candidate model of what is known so far, by CDCL with equality and
//! linear arithmetic, and then adds the lemmas and instances that may spoil it, those nearest to the goal
//! first. Unlike the usual solver it has no theory of sets or arrays: the catalogue's definitions turn
//! sets into membership.

mod addition;
mod bounds;
mod candidate;
mod counting;
mod derivation;
mod derived;
mod egraph;
mod ematching;
mod encode;
mod focus;
mod integers;
mod lambda;
mod laws;
mod lemmas;
mod listed;
mod powers;
mod products;
mod quantifier;
mod quotients;
mod regions;
mod round;
mod sequences;
mod simplex;
mod sizes;
mod theories;
mod trim;
mod typing;
mod valuation;
mod witness;

pub use laws::Scope;
pub use typing::RULES as TYPING_RULES;
pub use witness::some_member;

use super::Budget;
use crate::kernel::{Certificate, Fact};
use crate::logic::{Int, Sequent, Term, Type};
use crate::sat::{Answer, Effort};
use encode::Problem;
use round::Rounds;

/// Bounds the memory of one search, to about 100 MB.
const MAX_TERMS: usize = 150_000;

/// How one search spends its effort.
#[derive(Clone, Copy, Debug)]
pub struct Strategy {
    pub scope: Scope,
    pub steps: usize,
    /// The most additions in an early round.
    pub batch: usize,
    /// How much worse than the best an addition may score.
    pub slack: u32,
    /// How many generations past the last round's matching looks.
    pub lookahead: u32,
    /// How many generations nearer than its atoms a hypothesis's quantifier counts.
    pub head_start: u32,
    /// How many generations a guess waits beyond its cost.
    pub guess_delay: u32,
    /// What each new term adds to the score of an instance.
    pub new_term_penalty: u32,
    /// What each doubling of a quantifier's instances adds to the score of the next, in halves.
    pub repeat_penalty: u32,
    /// What a value that the search has not met adds to the score of an instance.
    pub new_value_penalty: u32,
    /// What each doubling of the size of its values adds, in halves.
    pub size_penalty: u32,
    /// What it adds to the score of asking whether two sets are equal.
    pub comparison_penalty: u32,
    /// How many generations further from the goal the hypotheses start.
    pub support: u32,
    /// The most that a term of theirs counts in a match that also has one nearer to the goal. With
    /// `support`, this favours the goal's descendants, as the set-of-support strategy does.
    pub given_cap: u32,
    /// Whether the witnesses of other cases are left alone.
    pub is_focused: bool,
    /// Whether the conclusion of an implication is tried first, so that only conditions that matter are proved.
    pub is_optimistic: bool,
    /// Whether the lemmas of [`typing`] are used.
    pub uses_typing: bool,
    /// Whether the parts of a term come nearer to the goal with it.
    pub draws_parts_closer: bool,
    /// Whether a sum or product is supposed equal to others of its value only if it is an argument.
    pub equates_arguments_only: bool,
}

pub enum Outcome {
    Proved(Certificate),
    /// Nothing is left to add, so more effort would not help.
    Saturated,
    Stopped,
}

impl Outcome {
    pub fn certificate(self) -> Option<Certificate> {
        match self {
            Outcome::Proved(certificate) => Some(certificate),
            Outcome::Saturated | Outcome::Stopped => None,
        }
    }
}

impl Strategy {
    pub const fn new(scope: Scope, steps: usize) -> Strategy {
        Strategy {
            scope,
            steps,
            batch: 24,
            slack: 2,
            lookahead: 2,
            head_start: 1,
            guess_delay: 1,
            new_term_penalty: 1,
            repeat_penalty: 1,
            new_value_penalty: 0,
            size_penalty: 0,
            comparison_penalty: 0,
            support: 0,
            given_cap: u32::MAX,
            is_focused: false,
            is_optimistic: false,
            uses_typing: false,
            draws_parts_closer: false,
            equates_arguments_only: false,
        }
    }
}

/// `hypotheses` are those of the sequent to use, each with its distance from the goal.
pub fn search(sequent: &Sequent, hypotheses: &[(Term, u32)], strategy: Strategy, budget: &Budget) -> Outcome {
    let mut problem = Problem::new(sequent, strategy.scope, Effort::new(strategy.steps, budget));
    problem.is_optimistic = strategy.is_optimistic;
    problem.assume(Fact::NegatedGoal, &sequent.goal.negated(), 0);
    for (hypothesis, distance) in hypotheses {
        let generation = if *distance == 0 { 0 } else { distance + strategy.support };
        problem.assume(Fact::Hypothesis(hypothesis.clone()), hypothesis, generation);
    }
    problem.given = problem.sat.theory.graph.len();
    problem.sat.theory.graph.draws_parts_closer = strategy.draws_parts_closer;
    solve(&mut problem, strategy)
}

fn solve(problem: &mut Problem, strategy: Strategy) -> Outcome {
    let mut rounds = Rounds::new(strategy);
    loop {
        match problem.sat.solve(&mut problem.effort) {
            Answer::Refuted(conflict) => {
                return derivation::certificate(problem, conflict).map_or(Outcome::Stopped, Outcome::Proved);
            }
            Answer::Consistent if problem.sat.theory.graph.len() < MAX_TERMS => {}
            _ => return Outcome::Stopped,
        }
        if !rounds.extend(problem) {
            return if problem.effort.is_spent() { Outcome::Stopped } else { Outcome::Saturated };
        }
    }
}

/// Values for the integer identifiers that may satisfy all these formulas, read as arithmetic only.
pub fn integer_model(formulas: &[Term], budget: &Budget) -> Option<Vec<(Term, Int)>> {
    let strategy = Strategy::new(Scope::Arithmetic, 50_000);
    let sequent = Sequent::new(formulas.iter().cloned(), Term::truth(false));
    let mut problem = Problem::new(&sequent, strategy.scope, Effort::new(strategy.steps, budget));
    formulas.iter().for_each(|formula| problem.assume(Fact::Hypothesis(formula.clone()), formula, 0));
    let Outcome::Saturated = solve(&mut problem, strategy) else { return None };
    let (graph, integers) = (&problem.sat.theory.graph, &mut problem.sat.theory.integers);
    let names = graph
        .nodes()
        .map(|node| &graph[node].term)
        .filter(|term| term.as_var().is_some() && term.ty() == Type::INT);
    Some(names.filter_map(|name| Some((name.clone(), integers.value(name)?))).collect())
}
