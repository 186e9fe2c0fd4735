//! From a cube that must not be reached, a larger and simpler one that seems not to be.

use super::cube::{Cube, Literal};
use super::program::{Program, distinct, members};
use super::sum::{Comparison, Relation};
use crate::logic::{Int, Op};
use dashu_int::ops::Abs;

/// Every choice of so many literals is tried. Past that, literals are dropped one by one.
const FEW: usize = 3;
const MAX_CONSEQUENCES: usize = 8;
const MAX_LITERALS: usize = 16;

/// `is_fit` says whether a cube may be guessed to be unreachable.
pub fn generalised(program: &Program, cube: &Cube, is_fit: &mut dyn FnMut(&Cube) -> bool) -> Option<Cube> {
    let own: Vec<Literal> =
        cube.literals.iter().filter(|it| !cube.is_about_indices(it, program)).cloned().collect();
    let options = options(cube, &own);
    let mut fits = |literals: &[Literal]| is_fit(&cube.narrowed_to(literals.to_vec(), program));
    let mut few: Vec<Vec<Literal>> = (1..=FEW).flat_map(|size| choices(&options, size)).collect();
    let indices = |literals: &[Literal]| {
        cube.indices.iter().filter(|index| literals.iter().any(|it| it.term().contains(index))).count()
    };
    few.sort_by_cached_key(|literals| (literals.len(), indices(literals)));
    let mut kept = few.into_iter().find(|it| fits(it)).or_else(|| {
        let mut kept = own.clone();
        for at in (0..kept.len()).rev() {
            let fewer = [&kept[..at], &kept[at + 1..]].concat();
            if fits(&fewer) {
                kept = fewer;
            }
        }
        fits(&kept).then_some(kept)
    })?;
    widen(program, &mut kept, &mut fits);
    Some(cube.narrowed_to(kept, program))
}

/// Adds to each set of locations those that it can take.
pub fn widen(program: &Program, literals: &mut [Literal], fits: &mut dyn FnMut(&[Literal]) -> bool) {
    for at in 0..literals.len() {
        let Literal::At(place, mut locations) = literals[at].clone() else { continue };
        let others = program.control_of(&place).map_or(0, |it| it.everywhere()) & !locations;
        for location in members(others) {
            literals[at] = Literal::At(place.clone(), locations | 1 << location);
            if fits(literals) {
                locations |= 1 << location;
            }
        }
        literals[at] = Literal::At(place, locations);
    }
}

/// The literals, and some that follow from them: the halves of an equation, and what two comparisons
/// say once a variable is eliminated.
fn options(cube: &Cube, own: &[Literal]) -> Vec<Literal> {
    let comparisons: Vec<Comparison> = own.iter().filter_map(|it| Comparison::of(it.term())).collect();
    let mut consequences = Vec::new();
    for (at, first) in comparisons.iter().enumerate() {
        for second in &comparisons[at + 1..] {
            let shared = first.sum.parts.iter().filter(|(part, _)| !cube.indices.contains(part));
            let shared = shared.filter_map(|(part, times)| Some((times, second.sum.parts.get(part)?)));
            consequences.extend(shared.filter_map(|(a, b)| eliminated((first, a), (second, b))));
        }
    }
    let halves = |comparison: &Comparison| {
        let is_relation = comparison.relation == Relation::Equal && comparison.sum.parts.len() > 1;
        let sums =
            if is_relation { vec![comparison.sum.clone(), comparison.sum.negated()] } else { Vec::new() };
        sums.into_iter().map(|it| Comparison::new(it, Relation::AtMost))
    };
    let literal = |it: Comparison| {
        let formula = it.formula();
        (!matches!(formula.op(), Op::True | Op::False)).then_some(Literal::Holds(formula))
    };
    let (places, rest): (Vec<_>, Vec<_>) = own.iter().cloned().partition(|it| matches!(it, Literal::At(..)));
    let weaker = comparisons.iter().flat_map(halves).filter_map(literal);
    let derived = consequences.into_iter().filter_map(literal).take(MAX_CONSEQUENCES);
    distinct(places.into_iter().chain(weaker).chain(rest).chain(derived))
        .into_iter()
        .take(MAX_LITERALS)
        .collect()
}

/// Each comparison comes with the coefficient that it gives to the part that is to go.
fn eliminated((first, a): (&Comparison, &Int), (second, b): (&Comparison, &Int)) -> Option<Comparison> {
    let relation = match (first.relation, second.relation) {
        (Relation::Equal, Relation::Equal) | (_, Relation::Equal) => first.relation,
        (Relation::Equal, _) => return eliminated((second, b), (first, a)),
        (Relation::AtMost, Relation::AtMost) if a * b < Int::ZERO => Relation::AtMost,
        _ => return None,
    };
    Some(Comparison::new(first.sum.times(&b.clone().abs()).plus(&-(a * b.signum()), &second.sum), relation))
}

fn choices(options: &[Literal], size: usize) -> Vec<Vec<Literal>> {
    if size == 0 {
        return vec![Vec::new()];
    }
    let ending_at = |last: usize| {
        choices(&options[..last], size - 1)
            .into_iter()
            .map(move |it| [&it[..], &options[last..=last]].concat())
    };
    (0..options.len()).flat_map(ending_at).collect()
}
