//! How far each hypothesis is from the goal, by the names that they share.

use crate::logic::{Op, Sequent, Symbol, Term};
use rustc_hash::{FxHashMap, FxHashSet};

/// The distance of a hypothesis that no chain of names links to the goal.
pub const UNRELATED: u32 = 4;

/// The last hypotheses are the guards and the newest steps, which matter whatever they mention.
const RECENT: usize = 4;
/// As many as a typing invariant adds to the name that it types.
const FEW_NAMES: usize = 2;

/// A hypothesis is about the names that are at most so many times as common as its rarest.
const TOLERANCE: usize = 2;

/// Carrier sets link only a hypothesis that is about them, as nearly all have them for types.
fn names(formula: &Term) -> Vec<Symbol> {
    let mut names = Vec::new();
    for part in formula.subterms() {
        if let Op::Var(name, _) | Op::Call(name) = part.op() {
            names.push(*name);
        }
    }
    if let (Op::Equal | Op::Partition | Op::Finite, sides) = formula.view() {
        let counted = sides.iter().map(|side| if *side.op() == Op::Card { &side.args()[0] } else { side });
        names.extend(counted.filter(|side| side.is_universe()).flat_map(Term::names));
    }
    names.sort_unstable_by_key(|name| name.as_str().as_ptr());
    names.dedup();
    names
}

/// From 1, for those that mention a name of the goal and little else, to [`UNRELATED`]. The
/// hypotheses past the first `given` are part of the goal, at 0.
pub fn distances(sequent: &Sequent, given: usize) -> Vec<u32> {
    let names_of: Vec<Vec<Symbol>> = sequent.assumptions().take(given).map(names).collect();
    let claim = || sequent.formulas().skip(given);
    let mut reached: FxHashSet<Symbol> = claim().flat_map(Term::names).collect();

    let mut distances = vec![UNRELATED; names_of.len()];
    for distance in 1..UNRELATED {
        let is_near = |at: &usize| {
            let names = &names_of[*at];
            let foreign = names.iter().filter(|name| !reached.contains(name)).count();
            let is_linked = names.is_empty() || foreign < names.len();
            let is_recent = at + RECENT >= names_of.len();
            let is_typing =
                || typed_by(&sequent.hypotheses[*at].formula).is_some_and(|it| reached.contains(&it));
            match distance {
                1 => is_linked && (foreign <= FEW_NAMES || is_recent || is_typing()),
                _ => distances[*at] == UNRELATED && (is_linked || is_recent),
            }
        };
        for at in (0..names_of.len()).filter(is_near).collect::<Vec<_>>() {
            distances[at] = distance;
            reached.extend(&names_of[at]);
        }
        if distance == 1 {
            for part in claim().flat_map(Term::subterms) {
                part.op().binds().unwrap_or(part.ty()).for_each_given(&mut |name| reached.extend([name]));
            }
        }
    }
    distances.resize(sequent.hypotheses.len(), 0);
    distances
}

/// Where nearly every hypothesis mentions a few central sets, sharing a name says little. This goes
/// by what each is *about* instead: its rarest names, the one that it types, or all those of a partition.
/// The distances are otherwise as in [`distances`].
pub fn distances_by_subject(sequent: &Sequent, given: usize) -> Vec<u32> {
    let names_of: Vec<Vec<Symbol>> = sequent.assumptions().take(given).map(names).collect();
    let mut uses = FxHashMap::<Symbol, usize>::default();
    names_of.iter().flatten().for_each(|name| *uses.entry(*name).or_default() += 1);
    let mut reached: FxHashSet<Symbol> = sequent.formulas().skip(given).flat_map(Term::names).collect();
    let mut distances = vec![UNRELATED; given];
    for distance in 1..UNRELATED {
        let is_near = |at: &usize| {
            let (formula, names) = (&sequent.hypotheses[*at].formula, &names_of[*at]);
            let rarest = names.iter().map(|name| uses[name]).min().unwrap_or(0);
            let is_subject = |name: &Symbol| {
                relates_names(formula) || uses[name] <= TOLERANCE * rarest || typed_by(formula) == Some(*name)
            };
            distances[*at] == UNRELATED && names.iter().any(|name| reached.contains(name) && is_subject(name))
        };
        for at in (0..given).filter(is_near).collect::<Vec<_>>() {
            distances[at] = distance;
            reached.extend(&names_of[at]);
        }
    }
    distances.resize(sequent.hypotheses.len(), 0);
    distances
}

/// `x`, if this is `x ∈ S` or `x ⊆ S`.
fn typed_by(formula: &Term) -> Option<Symbol> {
    matches!(formula.op(), Op::In | Op::Subset).then(|| formula.args().first()?.as_var())?
}

/// Whether this only says how some sets or numbers, given by name, stand to one another.
fn relates_names(formula: &Term) -> bool {
    let is_plain = |part: &Term| {
        part.subterms()
            .all(|it| it.args().is_empty() || matches!(it.op(), Op::Listed | Op::Union | Op::Inter))
    };
    matches!(formula.op(), Op::Partition | Op::Subset | Op::Equal) && formula.args().iter().all(is_plain)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::logic::testing::sequent;

    #[test]
    fn a_central_set_does_not_make_every_function_on_it_relevant() {
        let others: String = (0..30).map(|n| format!("g{n} ∈ A → B, ")).collect();
        let crowded = sequent(&format!(
            "partition(S, A, B), f ∈ A ∖ C → B ∪ D, {others} x ∈ A ⊢ f <+ {{x ↦ y}} ∈ A ⇸ B"
        ));
        let distances = distances_by_subject(&crowded, crowded.hypotheses.len());
        let near: Vec<usize> = (0..distances.len()).filter(|at| distances[*at] < UNRELATED).collect();
        assert_eq!(near, [0, 1, 32]);
    }
}
