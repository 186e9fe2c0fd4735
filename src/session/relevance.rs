//! Ranks hypotheses by how closely they bear on the goal.
//!
//! Each name has a weight: the goal's have 1, and the rest a share of the best hypothesis that
//! mentions them. A hypothesis scores the average weight of its names, rare names counting most.

use crate::logic::{Sequent, Symbol};
use rustc_hash::FxHashMap;

#[derive(Clone, PartialEq, Eq, Debug)]
pub struct Relevance {
    /// Every hypothesis, the most relevant first.
    pub order: Vec<usize>,
    /// How many of the first are worth showing unasked.
    pub relevant: usize,
}

const ROUNDS: usize = 3;
/// The share of a hypothesis's score that its names inherit.
const DECAY: f64 = 0.5;
const THRESHOLD: f64 = 0.2;
const MAX_RELEVANT: usize = 20;
/// An event's guards and what rules bring in come last, and nearly always matter.
const RECENT: usize = 3;

pub fn by_relevance(sequent: &Sequent) -> Relevance {
    let mut numbers = FxHashMap::<Symbol, usize>::default();
    let mut names: Vec<Vec<usize>> = Vec::new();
    for formula in sequent.formulas() {
        let number = |name| {
            let next = numbers.len();
            *numbers.entry(name).or_insert(next)
        };
        let mut own: Vec<usize> = formula.names().map(number).collect();
        own.sort_unstable();
        own.dedup();
        names.push(own);
    }
    let (mut weights, mut uses) = (vec![0.0f64; numbers.len()], vec![0.0f64; numbers.len()]);
    names.iter().flatten().for_each(|name| uses[*name] += 1.0);
    let rarity: Vec<f64> = uses.iter().map(|uses| uses.sqrt().recip()).collect();
    names.pop().into_iter().flatten().for_each(|name| weights[name] = 1.0);

    let is_recent = |index: usize| index + RECENT >= names.len() || sequent.hypotheses[index].label.is_none();
    let mut scores = vec![0.0; names.len()];
    for _ in 0..ROUNDS {
        for (index, own) in names.iter().enumerate() {
            let total: f64 = own.iter().map(|name| rarity[*name]).sum();
            let shared: f64 = own.iter().map(|name| rarity[*name] * weights[*name]).sum();
            let average = if own.is_empty() { THRESHOLD } else { shared / total };
            scores[index] = average + if is_recent(index) { THRESHOLD } else { 0.0 };
        }
        for (own, score) in names.iter().zip(&scores) {
            own.iter().for_each(|name| weights[*name] = weights[*name].max(DECAY * score));
        }
    }
    let mut order: Vec<usize> = (0..names.len()).collect();
    order.sort_by(|a, b| scores[*b].total_cmp(&scores[*a]).then(b.cmp(a)));
    Relevance {
        order,
        relevant: scores.iter().filter(|score| **score >= THRESHOLD).count().min(MAX_RELEVANT),
    }
}
