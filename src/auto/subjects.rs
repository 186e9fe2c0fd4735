//! Premise selection by subject: `x ∈ S`, `x = E` and `∀y·… ⇒ x(y) = E` are about `x`, whatever else they
//! mention. From the goal's names this follows typings and definitions as far as they go, and leaves out
//! the hundreds of hypotheses that only use the same names.

use super::memo::Memo;
use crate::logic::{Op, Sequent, Symbol, Term};
use rustc_hash::FxHashSet;
use std::rc::Rc;

/// Which hypotheses about a name are taken.
#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub enum Statements {
    /// Those that are not universal: typings, equations and guards.
    Particular,
    All,
}

thread_local! {
    static SUBJECTS: Memo<Term, Rc<[Symbol]>> = Memo::default();
}

/// Adds to `chosen` the hypotheses about its names and the goal's, then those about theirs, for at most
/// `links` rounds. Each comes with its position and its round.
pub fn follow(sequent: &Sequent, chosen: &mut Vec<(usize, u32)>, statements: Statements, links: u32) {
    let formula = |at: usize| &sequent.hypotheses[at].formula;
    let taken: FxHashSet<usize> = chosen.iter().map(|(at, _)| *at).collect();
    let is_wanted = |at: &usize| {
        !taken.contains(at) && (statements == Statements::All || !matches!(formula(*at).op(), Op::Forall(_)))
    };
    let mut left: Vec<(usize, Rc<[Symbol]>)> =
        (0..sequent.hypotheses.len()).rev().filter(is_wanted).map(|at| (at, subjects(formula(at)))).collect();
    let mut reached: FxHashSet<Symbol> = sequent.goal.names().collect();
    let mut read = 0;
    for round in 1..=links {
        reached.extend(chosen[read..].iter().flat_map(|(at, _)| formula(*at).names()));
        read = chosen.len();
        let about = left.extract_if(.., |(_, subjects)| subjects.iter().any(|it| reached.contains(it)));
        chosen.extend(about.map(|(at, _)| (at, round)));
        if chosen.len() == read {
            break;
        }
    }
}

fn subjects(formula: &Term) -> Rc<[Symbol]> {
    SUBJECTS.with(|memo| {
        memo.get_or(formula, || {
            let mut found = Vec::new();
            collect(formula, &mut found);
            found.into()
        })
    })
}

fn collect(formula: &Term, found: &mut Vec<Symbol>) {
    match formula.view() {
        (Op::Forall(_) | Op::Exists(_) | Op::Not, [claim])
        | (Op::Implies, [_, claim])
        | (Op::Iff, [claim, _]) => collect(claim, found),
        (Op::And | Op::Or, parts) => parts.iter().for_each(|part| collect(part, found)),
        (Op::In, [member, set]) if *member.op() == Op::Pair => found.extend(head(set)),
        (Op::In | Op::Subset | Op::ProperSubset | Op::Equal, [left, right]) => {
            let is_alias = *formula.op() != Op::In && right.as_var().is_some();
            found.extend(head(left));
            if is_alias || head(left).is_none() {
                found.extend(head(right));
            }
        }
        (Op::Call(name), _) => found.push(*name),
        (Op::Partition, _) => found.extend(formula.names()),
        (_, sides) => found.extend(sides.iter().filter_map(head)),
    }
}

/// The name that this term is, or that it applies or measures.
fn head(term: &Term) -> Option<Symbol> {
    match term.view() {
        (Op::Var(name, _) | Op::Call(name) | Op::Carrier(name), _) => Some(*name),
        (Op::Apply | Op::Image | Op::Dom | Op::Ran | Op::Card, [first, ..]) => head(first),
        _ => None,
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::logic::testing::sequent;

    #[test]
    fn typings_are_followed_and_other_uses_of_a_name_are_not() {
        let chain =
            sequent("A ⊆ ℕ, g ∈ A → A, f ∈ A → A, ∀n·n ∈ A ⇒ f(n) > n, z = g(x), x ∈ A, y = f(x) ⊢ y ≥ 0");
        let followed = |statements| {
            let mut chosen = Vec::new();
            follow(&chain, &mut chosen, statements, u32::MAX);
            chosen
        };
        assert_eq!(followed(Statements::Particular), [(6, 1), (5, 2), (2, 2), (0, 3)]);
        assert_eq!(followed(Statements::All), [(6, 1), (5, 2), (3, 2), (2, 2), (0, 3)]);
    }
}
