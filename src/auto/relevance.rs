//! How far each hypothesis is from the goal, by the names that they share.

use crate::logic::{Op, Sequent, Symbol, Term};
use rustc_hash::FxHashSet;

/// The distance of a hypothesis that no chain of names links to the goal.
pub const UNRELATED: u32 = 4;

/// The last hypotheses are the guards and the newest steps, which matter whatever they mention.
const RECENT: usize = 4;

/// Carrier sets link only a hypothesis that is about them, as nearly all have them for types.
fn names(formula: &Term) -> Vec<Symbol> {
    let mut names = Vec::new();
    for part in formula.subterms() {
        if let Op::Var(name, _) | Op::Call(name) = part.op() {
            names.push(*name);
        }
    }
    match formula.view() {
        (Op::Equal | Op::Partition | Op::Finite, sides) => {
            let counted =
                sides.iter().map(|side| if *side.op() == Op::Card { &side.args()[0] } else { side });
            names.extend(counted.filter(|side| side.is_universe()).flat_map(Term::names));
        }
        _ => {}
    }
    names
}

/// From 1, for those that mention a name of the goal, to [`UNRELATED`].
pub fn distances(sequent: &Sequent) -> Vec<u32> {
    let names_of: Vec<Vec<Symbol>> = sequent.assumptions().map(names).collect();
    let mut reached: FxHashSet<Symbol> = sequent.goal.names().collect();
    let mut distances = vec![UNRELATED; names_of.len()];
    for distance in 1..UNRELATED {
        let is_near = |at: &usize| {
            let is_recent = distance > 1 && at + RECENT >= names_of.len();
            let names = &names_of[*at];
            distances[*at] == UNRELATED
                && (is_recent || names.is_empty() || names.iter().any(|it| reached.contains(it)))
        };
        for at in (0..names_of.len()).filter(is_near).collect::<Vec<_>>() {
            distances[at] = distance;
            reached.extend(&names_of[at]);
        }
        if distance == 1 {
            for part in sequent.goal.subterms() {
                part.op().binds().unwrap_or(part.ty()).for_each_given(&mut |name| drop(reached.insert(name)));
            }
        }
    }
    distances
}
