use super::gap::Gap;
use super::{Guide, follow};
use crate::budget::Budget;
use crate::kernel::Proof;
use crate::model::{Model, Source, proofs_in};
use std::time::Duration;

const MODEL: &str = include_str!("../../../tests/stored/cubes.buc");
const PROOFS: &str = include_str!("../../../tests/stored/cubes.bpr");

fn open_goals(proof: &Proof) -> Vec<String> {
    match proof.step() {
        None => vec![proof.sequent().goal.to_string()],
        Some(_) => proof.premises().iter().flat_map(open_goals).collect(),
    }
}

/// Why and where the proof of one theorem stays open when the stored proof of another is followed.
fn gaps(theorem: &str, stored: &str) -> Vec<(Gap, String)> {
    let model = Model::load(&Source::single("cubes.buc", MODEL), None);
    let [theorem, stored] =
        [theorem, stored].map(|name| model.obligations.iter().find(|it| it.name.contains(name)).unwrap());
    let proofs = proofs_in(PROOFS);
    let proof = proofs.iter().find(|it| it.goal.as_ref() == Some(&stored.sequent.goal)).unwrap();
    let guide = Guide { proof, definedness: None, signature: &theorem.signature };
    let (proof, progress) =
        follow(&theorem.sequent, &guide, Duration::from_millis(500), &Budget::new(Duration::MAX));
    progress.gaps.into_iter().zip(open_goals(&proof)).collect()
}

#[test]
fn a_bad_step_leaves_one_goal_at_its_place() {
    let root_of = |n: u64| format!("∃x·x ∗ x ∗ x = {}", n.pow(3));
    let unsound = format!("56784 ∗ 56784 ∗ 56784 = {}", 56783u64.pow(3));
    assert_eq!(gaps("unsound", "unsound"), [(Gap::Unjustified("simplification rewrites".into()), unsound)]);
    assert_eq!(gaps("unfinished", "unfinished"), [(Gap::Unfinished, root_of(78901))]);
    assert_eq!(gaps("stale", "stale"), [(Gap::Stale("∃ goal (inst gone)".into()), root_of(91237))]);
}

#[test]
fn a_proof_of_another_goal_does_not_close_this_one() {
    let gaps = gaps("reviewed", "whole");
    assert_eq!(gaps.into_iter().map(|(gap, _)| gap).collect::<Vec<_>>(), [Gap::Changed]);
}
