//! The instantiation loop. Chooses what to add after each candidate model: repairs to its arithmetic, and
//! the most promising lemmas and instances.
//!
//! A term's *generation* is how many instances lie between it and the input, its instantiation level in
//! Ge, Barrett and Tinelli, "Solving Quantified Verification Conditions Using Satisfiability Modulo
//! Theories", CADE 2007. Here only the goal starts at 0, and a hypothesis at its SInE depth.

use super::Strategy;
use super::addition::Addition;
use super::candidate::Candidate;
use super::ematching::{Match, Matcher, Reach, Values};
use super::encode::Problem;
use super::quantifier::Quantifier;
use super::{lemmas, products, typing};
use crate::logic::Term;
use rustc_hash::FxHashSet;
use std::rc::Rc;

/// The most steps for matching one quantifier in one round.
const MATCHING_STEPS: usize = 20_000;

struct Proposal {
    addition: Addition,
    generation: u32,
    /// Lower is more promising.
    score: u32,
    /// Which universal it is an instance of, and for which values.
    instance: Option<(usize, Values)>,
}

struct Universal {
    quantifier: Option<Rc<Quantifier>>,
    instances: Vec<Values>,
}

pub struct Rounds {
    strategy: Strategy,
    /// As in [`Problem::universals`], once met in a candidate.
    universals: Vec<Option<Universal>>,
    count: usize,
    added: usize,
    ceiling: u32,
    /// Whether the last round found nothing to add for the case in view.
    is_stuck: bool,
}

impl Proposal {
    fn lemma((addition, generation): (Addition, u32), strategy: &Strategy) -> Proposal {
        let penalty = if matches!(addition, Addition::Split(_)) { strategy.comparison_penalty } else { 0 };
        Proposal { addition, generation, score: 2 * generation + penalty, instance: None }
    }
}

impl Rounds {
    pub fn new(strategy: Strategy) -> Rounds {
        Rounds {
            strategy,
            universals: Vec::new(),
            count: 0,
            added: 0,
            ceiling: strategy.lookahead,
            is_stuck: false,
        }
    }

    /// Adds to the problem what its present candidate calls for; whether there was anything.
    pub fn extend(&mut self, problem: &mut Problem) -> bool {
        self.count += 1;
        let mark = problem.sat.theory.graph.mark();
        let is_focused = self.strategy.is_focused && !self.is_stuck;
        let mut candidate = Candidate::new(problem, &Strategy { is_focused, ..self.strategy });
        let mut repairs = std::mem::take(&mut candidate.repairs);
        repairs.extend(problem.sat.theory.integers.branch(self.count.is_multiple_of(2)).map(Addition::Split));
        repairs.retain(|repair| !problem.has(repair));
        let mut chosen = Vec::new();
        if repairs.is_empty() || self.count.is_multiple_of(3) {
            chosen = self.choose(problem, &candidate);
            if chosen.is_empty() || self.count.is_multiple_of(2) {
                repairs.extend(products::lemmas(problem, false).into_iter().filter(|it| !problem.has(it)));
            }
            if repairs.is_empty() && (chosen.is_empty() || self.count.is_multiple_of(8)) {
                repairs.extend(products::lemmas(problem, true).into_iter().filter(|it| !problem.has(it)));
            }
        }
        problem.sat.theory.graph.undo_to(mark);
        problem.sat.backtrack(0);
        let is_extended = !repairs.is_empty() || !chosen.is_empty();
        repairs.into_iter().for_each(|repair| problem.add(repair, self.ceiling));
        self.added += chosen.len();
        for Proposal { addition, generation, instance, .. } in chosen {
            problem.add(addition, generation);
            if let Some((at, values)) = instance
                && let Some(universal) = &mut self.universals[at]
            {
                universal.instances.push(values);
            }
        }
        self.is_stuck = !is_extended;
        is_extended || candidate.is_partial
    }

    fn choose(&mut self, problem: &mut Problem, candidate: &Candidate) -> Vec<Proposal> {
        let mut lemmas = lemmas::proposals(problem, candidate);
        if self.strategy.uses_typing {
            lemmas.extend(typing::proposals(problem, candidate));
        }
        problem.effort.spend(candidate.terms.len() + 10 * lemmas.len());
        let mut proposals = self.instances(problem, candidate, false, self.ceiling);
        if proposals.is_empty() {
            proposals = self.instances(problem, candidate, false, u32::MAX);
        }
        proposals.extend(lemmas.into_iter().map(|lemma| Proposal::lemma(lemma, &self.strategy)));
        let guesses = self.guesses(problem, candidate, &proposals);
        proposals.extend(guesses);
        proposals.sort_by_key(|proposal| proposal.score);
        let worst = proposals.first().map_or(0, |best| best.score + self.strategy.slack);
        proposals.retain(|proposal| proposal.score <= worst);
        proposals.truncate(self.strategy.batch + self.added / 8);
        let furthest = proposals.iter().map(|proposal| proposal.generation).max();
        self.ceiling = furthest.unwrap_or(self.ceiling) + self.strategy.lookahead;
        proposals
    }

    /// Instances from a wide search, which are worth making only when nothing nearer to the goal is left.
    fn guesses(
        &mut self,
        problem: &mut Problem,
        candidate: &Candidate,
        others: &[Proposal],
    ) -> Vec<Proposal> {
        let Strategy { guess_delay, batch, .. } = self.strategy;
        let (ceiling, most) = match others.iter().map(|proposal| proposal.score / 2).min() {
            None => (u32::MAX, usize::MAX),
            Some(best) if best > guess_delay && self.count.is_multiple_of(2) => {
                (best - guess_delay, 4 + others.len().min(batch) / 4)
            }
            Some(_) => return Vec::new(),
        };
        let mut guesses = self.instances(problem, candidate, true, ceiling);
        let known: FxHashSet<_> = others.iter().map(|proposal| &proposal.instance).collect();
        guesses.retain(|guess| !known.contains(&guess.instance));
        guesses.sort_by_key(|guess| guess.score);
        guesses.truncate(most);
        guesses
    }

    fn instances(
        &mut self,
        problem: &mut Problem,
        candidate: &Candidate,
        is_wide: bool,
        ceiling: u32,
    ) -> Vec<Proposal> {
        self.universals.resize_with(problem.universals.len(), || None);
        let mut proposals = Vec::new();
        for (at, universal) in self.universals.iter_mut().enumerate() {
            let (lit, graph) = (problem.universals[at], &problem.sat.theory.graph);
            if problem.sat.value(lit) != Some(true) {
                continue;
            }
            let Some(node) = graph.node_of(lit.var()) else { continue };
            let generation = graph[node].generation.saturating_sub(self.strategy.head_start);
            let given_cap = self.strategy.given_cap;
            let cap = if node.index() < problem.given { given_cap } else { u32::MAX };
            if generation.min(cap) > ceiling || !candidate.is_live(node) {
                continue;
            }
            let universal = universal.get_or_insert_with(|| Universal {
                quantifier: Quantifier::of(&graph[node].term),
                instances: Vec::new(),
            });
            let Some(quantifier) = &universal.quantifier else { continue };
            let reach =
                Reach { is_wide, ceiling, given_cap, steps: MATCHING_STEPS + universal.instances.len() };
            let Matcher { steps, mut found, .. } = Matcher::run(
                (problem, candidate),
                (quantifier, lit.is_positive(), [generation.min(cap), generation]),
                &universal.instances,
                reach,
            );
            found.sort_by_key(|it| score(it, is_wide, &self.strategy));
            for (it, count) in found.into_iter().zip(universal.instances.len() + 1..) {
                let is_conflict = it.distance == 0;
                let penalty = if is_conflict { 0 } else { self.strategy.repeat_penalty * count.ilog2() / 2 };
                proposals.push(Proposal {
                    score: score(&it, is_wide, &self.strategy) + penalty,
                    addition: Addition::Instance(lit, it.terms),
                    generation: it.generation + 1,
                    instance: Some((at, it.values)),
                });
            }
            problem.effort.spend(4 + steps / 2);
            if problem.effort.is_spent() {
                break;
            }
        }
        proposals
    }
}

/// Lower is more promising: a conflict, or else few open literals and few new terms.
fn score(found: &Match, is_guess: bool, strategy: &Strategy) -> u32 {
    if found.distance == 0 {
        return found.generation;
    }
    let new_terms = strategy.new_term_penalty * found.novelty.min(2);
    let new_values = strategy.new_value_penalty * u32::from(found.has_new_value);
    let size = found.terms.iter().map(Term::size).max().unwrap_or(1);
    let bulk = strategy.size_penalty * size.ilog2() / 2;
    2 * found.generation + found.distance.min(8) + new_terms + new_values + bulk + 2 * u32::from(is_guess)
}
