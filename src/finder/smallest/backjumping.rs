//! Backtracking with conflict-directed backjumping (Prosser, "Hybrid Algorithms for the Constraint
//! Satisfaction Problem", 1993). Identifiers get values one by one, the simplest first. A dead end jumps
//! back to the latest identifier that had a part in it, and adds weight to its conditions, which then
//! come earlier in the next try. Ours samples a domain that is large, so a failure shows nothing.

use super::templates::Templates;
use super::values::{Choices, drop_symmetric, sample, weight};
use crate::budget::Budget;
use crate::finder::judge::Judge;
use crate::finder::problem::{Problem, Role};
use crate::logic::eval::{Answer, Evaluator, Limits, Unknown, Valuation, Value};
use crate::logic::{Op, Term, Type, TypeKind};
use rustc_hash::{FxHashMap, FxHashSet};

/// For one condition.
const LIMITS: Limits = Limits { steps: 30_000, members: 2_048, samples: 6 };

pub struct Search<'a> {
    pub problem: &'a Problem,
    pub budget: &'a Budget,
    pub valuation: Valuation,
    pub steps_left: u64,
    pub leniency: Leniency,
    pub judge: &'a Judge,
    /// By unknown, or none.
    pub templates: &'a [Templates],
    pub choices: Choices,
    /// By condition: how often it has ruled out all that was left.
    pub weights: Vec<u32>,
    /// A condition with one identifier bound.
    pub bodies: FxHashMap<(usize, usize), Term>,
}

/// Which conditions are let through where they range over too many values to evaluate.
#[derive(Clone, Copy, PartialEq)]
pub enum Leniency {
    None,
    Hypotheses,
    All,
}

/// An identifier, and the conditions that can be checked once it has a value.
struct Level {
    unknown: usize,
    checks: Vec<usize>,
}

enum Failure {
    /// No values fit while these identifiers keep theirs.
    Conflict(FxHashSet<usize>),
    Stopped,
}

impl Search<'_> {
    /// Whether it found values that meet all conditions.
    pub fn run(&mut self) -> bool {
        let mut closed =
            (0..self.problem.conditions.len()).filter(|at| self.problem.conditions[*at].unknowns.is_empty());
        closed.all(|at| self.accepts(at)) && self.assign(&self.levels()).is_ok()
    }

    /// Each identifier comes after those that its type or definition mentions; otherwise the
    /// goal's come first, and then those that let the most troublesome conditions be checked.
    fn levels(&self) -> Vec<Level> {
        let Problem { conditions, unknowns, .. } = self.problem;
        let mut uses = vec![Vec::new(); unknowns.len()];
        conditions
            .iter()
            .enumerate()
            .for_each(|(at, it)| it.unknowns.iter().for_each(|unknown| uses[*unknown].push(at)));
        let needs: Vec<&[usize]> =
            (0..unknowns.len()).map(|unknown| self.needs(unknown, &uses[unknown])).collect();
        let mut missing: Vec<usize> = conditions.iter().map(|condition| condition.unknowns.len()).collect();
        let (mut levels, mut is_placed) = (Vec::new(), vec![false; unknowns.len()]);
        let mut next = conditions.len().checked_sub(1);
        while let Some(condition) = next {
            let mut pending: Vec<(usize, bool)> =
                conditions[condition].unknowns.iter().rev().map(|it| (*it, false)).collect();
            while let Some((unknown, is_ready)) = pending.pop() {
                if is_ready {
                    uses[unknown].iter().for_each(|at| missing[*at] -= 1);
                    levels.push(Level {
                        unknown,
                        checks: uses[unknown].iter().copied().filter(|at| missing[*at] == 0).collect(),
                    });
                } else if !std::mem::replace(&mut is_placed[unknown], true) {
                    pending.push((unknown, true));
                    pending.extend(needs[unknown].iter().rev().map(|it| (*it, false)));
                }
            }
            let urgency = |at: &usize| {
                let is_started = missing[*at] < conditions[*at].unknowns.len();
                (is_started, (1 + self.weights[*at] as usize) * 64 / missing[*at], std::cmp::Reverse(*at))
            };
            next = (0..conditions.len()).filter(|at| missing[*at] > 0).max_by_key(urgency);
        }
        levels
    }

    /// The identifiers of the condition that best says what this one can be.
    fn needs(&self, unknown: usize, uses: &[usize]) -> &[usize] {
        if let Some(templates) = self.templates.get(unknown).filter(|it| !it.needs.is_empty()) {
            return &templates.needs;
        }
        let (name, ty) = self.problem.unknowns[unknown];
        let is_it = |term: &Term| term.as_var() == Some(name);
        let strength = |at: &usize| match self.problem.conditions[*at].formula.view() {
            (Op::Equal, [left, right])
                if is_it(left) && !right.contains(left) && (ty != Type::INT || *at == uses[0]) =>
            {
                Some(0)
            }
            (Op::In, [left, right])
                if is_it(left) && (matches!(right.op(), Op::Arrow(_)) || *at == uses[0]) =>
            {
                Some(1)
            }
            (Op::Subset, [left, _]) if is_it(left) && *at == uses[0] => Some(1),
            (Op::Partition, [whole, parts @ ..])
                if parts.iter().any(|part| is_it(part) || part.args().iter().any(is_it))
                    && !whole.is_universe() =>
            {
                Some(2)
            }
            _ => None,
        };
        let best = uses
            .iter()
            .filter(|at| matches!(self.problem.conditions[**at].role, Role::Hypothesis | Role::Goal))
            .filter_map(|at| Some((strength(at)?, *at)))
            .min();
        best.map_or(&[], |(_, at)| &self.problem.conditions[at].unknowns)
    }

    fn assign(&mut self, levels: &[Level]) -> Result<(), Failure> {
        let Some((level, rest)) = levels.split_first() else { return Ok(()) };
        let (problem, name) = (self.problem, self.problem.unknowns[level.unknown].0);
        let (values, mut involved) = self.candidates(level.unknown, &level.checks);
        let mut conflict = FxHashSet::default();
        for value in values {
            if self.steps_left == 0 || self.budget.is_spent() {
                return Err(Failure::Stopped);
            }
            self.valuation.set(name, value);
            if let Some(failed) = level.checks.iter().find(|at| !self.accepts(**at)) {
                involved.push(*failed);
            } else if let Some(failed) = self.doomed(level, rest) {
                conflict.extend(&problem.conditions[failed].unknowns);
            } else {
                match self.assign(rest) {
                    Err(Failure::Conflict(later)) if later.contains(&level.unknown) => conflict.extend(later),
                    Ok(()) => return Ok(()),
                    failure => {
                        self.valuation.unset(name);
                        return failure;
                    }
                }
            }
        }
        self.valuation.unset(name);
        involved.sort_unstable();
        involved.dedup();
        for at in involved {
            self.weights[at] += 1;
            conflict.extend(&problem.conditions[at].unknowns);
        }
        Err(Failure::Conflict(conflict))
    }

    /// The values to try, and those of the conditions in `checks` that ruled others out.
    fn candidates(&mut self, unknown: usize, checks: &[usize]) -> (Vec<Value>, Vec<usize>) {
        let (name, ty) = self.problem.unknowns[unknown];
        let (domain, involved) =
            if ty == Type::PRED { (None, Vec::new()) } else { self.domain(unknown, checks) };
        let (count, mut rng) = (self.choices.count, self.choices.rng.fork());
        let mut values = self.evaluate(LIMITS.steps, |evaluator| {
            let domain = domain.or_else(|| evaluator.universe(ty).ok());
            domain.map(|domain| sample(evaluator, &domain, ty, count, &mut rng)).unwrap_or_default()
        });
        let (guesses, steps) =
            self.templates.get(unknown).map(|it| it.values(&self.valuation)).unwrap_or_default();
        self.steps_left = self.steps_left.saturating_sub(steps);
        // What a definition gives is more likely right than any sample.
        let is_defined = self.templates.get(unknown).is_some_and(|it| !it.needs.is_empty());
        let (first, others) = guesses.split_at(if is_defined { guesses.len().min(2) } else { 0 });
        values.extend_from_slice(others);
        if let TypeKind::Given(carrier) = ty.kind() {
            let assigned = self.problem.unknowns.iter().filter_map(|(name, _)| self.valuation.get(*name));
            drop_symmetric(&mut values, carrier, assigned.collect());
        }
        values.sort_by_cached_key(weight);
        values.dedup();
        if self.choices.shuffles {
            rng.shuffle(&mut values);
        }
        values.splice(..0, self.choices.favourites.get(&name).into_iter().chain(first).cloned());
        (values, involved)
    }

    /// The set to which `checks` confine an identifier, and those of them that narrowed it.
    fn domain(&mut self, unknown: usize, checks: &[usize]) -> (Option<Value>, Vec<usize>) {
        let (problem, (name, ty)) = (self.problem, self.problem.unknowns[unknown]);
        let (mut domain, mut involved) = (None::<Value>, Vec::new());
        for at in checks {
            let abstracted = || problem.conditions[*at].formula.abstracted(&Term::var(name, ty));
            let body = self.bodies.entry((*at, unknown)).or_insert_with(abstracted).clone();
            let narrower = self.evaluate(LIMITS.steps / 8, |evaluator| {
                let own = body.uses_bound(0).then(|| evaluator.room_for(ty, &body))??;
                Some(domain.as_ref().map_or(own.clone(), |domain| evaluator.inter(domain, &own)))
            });
            if narrower.is_some() && narrower != domain {
                involved.push(*at);
                domain = narrower;
            }
        }
        (domain, involved)
    }

    /// A compound condition that is false already, whatever the later identifiers are.
    fn doomed(&mut self, level: &Level, rest: &[Level]) -> Option<usize> {
        let conditions = &self.problem.conditions;
        let mut waiting = rest.iter().flat_map(|later| &later.checks).copied().filter(|at| {
            let formula = &conditions[*at].formula;
            let is_partition = *formula.op() == Op::Partition;
            conditions[*at].unknowns.contains(&level.unknown)
                && (is_partition || formula.args().iter().any(|it| it.ty() == Type::PRED))
        });
        waiting.find(|at| self.truth(*at, 300) == Ok(false))
    }

    fn accepts(&mut self, condition: usize) -> bool {
        let role = self.problem.conditions[condition].role;
        match self.truth(condition, LIMITS.steps) {
            Ok(is_true) => is_true,
            Err(_) if role == Role::Side => true,
            Err(Unknown::TooLarge) => {
                let is_let_through = match self.leniency {
                    Leniency::None => self.judge.is_implied(condition),
                    Leniency::Hypotheses => role != Role::Goal,
                    Leniency::All => true,
                };
                is_let_through && !self.judge.has_failed(self.problem, condition, &self.valuation)
            }
            Err(_) => false,
        }
    }

    fn truth(&mut self, condition: usize, steps: u64) -> Answer<bool> {
        let formula = &self.problem.conditions[condition].formula;
        if *formula.op() == Op::Partition {
            self.steps_left = self.steps_left.saturating_sub(formula.args().len() as u64);
            if self.has_overlap(formula) {
                return Ok(false);
            }
        }
        self.evaluate(steps, |evaluator| evaluator.truth(formula))
    }

    /// Whether two members that a partition lists in different parts are equal already.
    fn has_overlap(&self, partition: &Term) -> bool {
        let members = partition
            .args()
            .iter()
            .skip(1)
            .filter(|part| *part.op() == Op::Listed)
            .filter_map(|part| part.args()[0].as_var());
        let mut seen: FxHashSet<&Value> = FxHashSet::default();
        !members.filter_map(|name| self.valuation.get(name)).all(|value| seen.insert(value))
    }

    fn evaluate<T>(&mut self, steps: u64, work: impl FnOnce(&mut Evaluator) -> T) -> T {
        let mut evaluator = Evaluator::new(&self.valuation, Limits { steps, ..LIMITS });
        let result = work(&mut evaluator);
        self.steps_left = self.steps_left.saturating_sub(5 + steps - evaluator.steps_left());
        result
    }
}
