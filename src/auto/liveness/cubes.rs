//! Short formulas for sets of abstract states, by the greedy expansion of cubes, as in Espresso (Brayton
//! et al., *Logic Minimization Algorithms for VLSI Synthesis*, 1984).

use super::context::opposite;
use super::features::Feature;
use super::graph::{Graph, State};
use crate::logic::Term;

/// For each feature, a bit for each case that is allowed.
type Cube = Vec<u64>;

fn every_case(feature: &Feature) -> u64 {
    (1 << feature.cases.len()) - 1
}

fn has(cube: &Cube, state: &State) -> bool {
    cube.iter().zip(state).all(|(mask, case)| mask >> case & 1 == 1)
}

fn point(state: &State) -> Cube {
    state.iter().map(|case| 1 << case).collect()
}

/// Gives `feature` these cases too, unless the cube would then have one of the states `outside`.
fn widen(cube: &mut Cube, feature: usize, cases: u64, outside: &[&State]) {
    let before = cube[feature];
    cube[feature] |= cases;
    if cube[feature] != before && outside.iter().any(|it| has(cube, it)) {
        cube[feature] = before;
    }
}

/// That one of these cases holds.
fn literal(feature: &Feature, mask: u64) -> Term {
    let cases = |mask: u64| feature.cases.iter().enumerate().filter(move |(at, _)| mask >> at & 1 == 1);
    let others = every_case(feature) & !mask;
    let by_exclusion = match feature.has_rest {
        true => mask >> (feature.cases.len() - 1) == 1,
        false => others.count_ones() < mask.count_ones().div_ceil(2),
    };
    match by_exclusion {
        true => Term::all(cases(others).map(|(_, it)| opposite(it))),
        false => Term::any(cases(mask).map(|(_, it)| it.clone())),
    }
}

fn literals(features: &[Feature], cube: &Cube) -> Vec<Term> {
    let narrowed = features.iter().zip(cube).filter(|(feature, mask)| **mask != every_case(feature));
    narrowed.map(|(feature, mask)| literal(feature, *mask)).collect()
}

/// A formula that holds in the marked states of the graph, and in no other of its states.
pub fn described(graph: &Graph, marks: &[bool]) -> Term {
    let with = |wanted| graph.states.iter().zip(marks).filter(move |it| *it.1 == wanted).map(|it| it.0);
    let (mut left, outside): (Vec<_>, Vec<_>) = (with(true).collect(), with(false).collect());
    let mut alternatives = Vec::new();
    while let Some(seed) = left.first() {
        let mut cube = point(seed);
        for state in &left {
            let joined: Cube = cube.iter().zip(point(state)).map(|(mask, case)| mask | case).collect();
            if joined != cube && !outside.iter().any(|it| has(&joined, it)) {
                cube = joined;
            }
        }
        for (at, feature) in graph.features.iter().enumerate().rev() {
            widen(&mut cube, at, every_case(feature), &outside);
        }
        left.retain(|it| !has(&cube, it));
        alternatives.push(literals(graph.features, &cube));
    }
    let mut common = alternatives.first().cloned().unwrap_or_default();
    common.retain(|part| alternatives.iter().all(|it| it.contains(part)));
    alternatives.iter_mut().for_each(|it| it.retain(|part| !common.contains(part)));
    if !alternatives.iter().any(Vec::is_empty) {
        common.push(Term::any(alternatives.into_iter().map(Term::all)));
    }
    Term::all(common)
}

/// Clauses that together hold in just the states of the graph, and so are inductive together.
pub fn reachability(graph: &Graph) -> Vec<Term> {
    let (features, states) = (graph.features, graph.states.iter().collect::<Vec<_>>());
    let whole: Cube = features.iter().map(every_case).collect();
    let (mut gaps, mut clauses) = (Vec::<Cube>::new(), Vec::new());
    let mut prefixes = vec![(whole.clone(), states.clone())];
    for (at, feature) in features.iter().enumerate() {
        for (prefix, inside) in std::mem::take(&mut prefixes) {
            for case in (0..).take(feature.cases.len()) {
                let mut cube = prefix.clone();
                cube[at] = 1 << case;
                let inside: Vec<_> = inside.iter().copied().filter(|it| it[at] == case).collect();
                if !inside.is_empty() {
                    prefixes.push((cube, inside));
                } else if !gaps.iter().any(|gap| gap.iter().zip(&cube).all(|(wide, it)| it & !wide == 0)) {
                    let gap = widest(features, &cube, at, &whole, &states);
                    clauses.push(excluding(features, &gap, at));
                    gaps.push(gap);
                }
            }
        }
    }
    clauses
}

/// A cube around `cube` that still has none of `states`, of few features, the last of them `last`.
fn widest(features: &[Feature], cube: &Cube, last: usize, whole: &Cube, states: &[&State]) -> Cube {
    let pair = |other: usize| {
        let mut pair = whole.clone();
        (pair[other], pair[last]) = (cube[other], cube[last]);
        pair
    };
    let mut gap =
        (0..last).map(pair).find(|gap| !states.iter().any(|it| has(gap, it))).unwrap_or(cube.clone());
    (0..last).rev().for_each(|at| widen(&mut gap, at, whole[at], states));
    for (at, feature) in features.iter().enumerate().take(last + 1).rev() {
        (0..feature.cases.len()).for_each(|case| widen(&mut gap, at, 1 << case, states));
    }
    gap
}

/// That no state is in `gap`, as an implication about the feature `last`.
fn excluding(features: &[Feature], gap: &Cube, last: usize) -> Term {
    let conditions = literals(&features[..last], gap);
    let conclusion = literal(&features[last], every_case(&features[last]) & !gap[last]);
    if conditions.is_empty() { conclusion } else { Term::all(conditions).implies(&conclusion) }
}
