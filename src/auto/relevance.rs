//! How far each hypothesis is from the goal, by the names that they share.

use crate::logic::{Op, Sequent, Symbol, Term};
use rustc_hash::FxHashSet;

/// The distance of a hypothesis that no chain of names links to the goal.
pub const UNRELATED: u32 = 4;

/// The last hypotheses are the guards and the newest steps, which matter whatever they mention.
const RECENT: usize = 4;
/// As many as a typing invariant adds to the name that it types.
const FEW_NAMES: usize = 2;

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
            match distance {
                1 => is_linked && (foreign <= FEW_NAMES || is_recent),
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
