//! Each form of rule, each rule that is code, and each computation.

use super::{Goal, accepted, refused};
use crate::kernel::{Refusal, Step, apply};
use crate::logic::{Declared, Op, Term, Type};

#[test]
fn inferences() {
    accepted(&[
        ("P, Q ⊢ Q", "HYP 1", &[]),
        ("i > j ⊢ j < i", "HYP 0", &[]),
        ("∀x·F(x) ⊢ ∀y·F(y)", "HYP 0", &[]),
        ("P ∧ Q, R ⊢ P", "AND_L 0", &["P, Q, R ⊢ P"]),
        ("R, P ∨ Q ⊢ P", "OR_L 1", &["R, P ⊢ P", "R, Q ⊢ P"]),
        ("P ⇒ Q, P ⊢ R", "IMP_L 1 0", &["Q, P ⊢ R"]),
        ("P ⊢ Q", "CUT with R", &["P ⊢ R", "P, R ⊢ Q"]),
        ("i ∈ ℕ ⊢ i + 1 ∈ ℕ", "P2 0", &[]),
    ]);
    refused(&[
        ("P, Q ⊢ Q", "HYP 0", "HypothesisShape"),
        ("P ⊢ P", "HYP", "HypothesisCount"),
        ("P ⊢ P", "HYP 1", "NoSuchHypothesis"),
        ("P ⊢ P ∨ Q", "AND_R", "GoalShape"),
        ("P ⇒ Q, Q ⊢ P", "IMP_L 1 0", "HypothesisShape"),
        ("j ∈ ℕ ⊢ i + 1 ∈ ℕ", "P2 0", "HypothesisShape"),
        ("⊢ i = j", "EQ", "GoalShape"),
        ("⊢ P", "CUT", "TermCount"),
        ("⊢ P", "CUT with i", "TermShape"),
    ]);
}

#[test]
fn rewrites_and_lemmas() {
    accepted(&[
        ("P ∧ i ∈ ℕ ⊢ P", "IN_NAT @0.1", &["P ∧ 0 ≤ i ⊢ P"]),
        ("⊢ i mod j = k", "MOD_DEF @goal.0", &["⊢ 0 ≤ i ∧ 0 < j", "⊢ i − j ∗ (i ÷ j) = k"]),
        ("⊢ R", "TRICHOTOMY with i | 0", &["i = 0 ∨ i < 0 ∨ 0 < i ⊢ R"]),
        ("⊢ i = 1", "TRICHOTOMY @goal.0 with j", &["i = j ∨ i < j ∨ j < i ⊢ i = 1"]),
    ]);
    refused(&[
        ("⊢ i ∈ ℕ1", "IN_NAT @goal", "TermShape"),
        ("⊢ i ∈ ℕ", "IN_NAT", "NoSuchPlace"),
        ("⊢ i ∈ ℕ", "IN_NAT @goal.2", "NoSuchPlace"),
        ("⊢ i ∈ ℕ", "IN_NAT @0", "NoSuchHypothesis"),
        ("⊢ R", "TRICHOTOMY with i", "TermCount"),
        ("⊢ R", "TRICHOTOMY with i | TRUE", "TermShape"),
    ]);
}

#[test]
fn a_whole_type_is_told_from_a_part_of_it() {
    accepted(&[("⊢ A ⊆ S × ℙ(ℤ)", "SUBSET_TYPE @goal", &["⊢ ⊤"])]);
    refused(&[
        ("⊢ A ⊆ S × ℙ(ℕ)", "SUBSET_TYPE @goal", "TermShape"),
        ("B ⊆ S ⊢ A ⊆ B", "SUBSET_TYPE @goal", "TermShape"),
        ("⊢ A ⊆ ℙ1(S)", "SUBSET_TYPE @goal", "TermShape"),
    ]);
}

#[test]
fn dropping_hypotheses() {
    accepted(&[("P, Q, R ⊢ P", "MON 2 0 2", &["P, R ⊢ P"]), ("P ⊢ P", "MON", &["⊢ P"])]);
    refused(&[("P ⊢ P", "MON 1", "NoSuchHypothesis")]);
}

#[test]
fn equations() {
    accepted(&[
        ("i = j + 1, i > 0 ⊢ i < k", "EQ_LR 0", &["i = j + 1, j + 1 > 0 ⊢ j + 1 < k"]),
        ("i = j + 1 ⊢ j + 1 < j", "EQ_RL 0", &["i = j + 1 ⊢ i < j"]),
        ("i = j, i > 0 ⊢ i < i", "EQ_LR 0 @goal.1", &["i = j, i > 0 ⊢ i < j"]),
        ("i = i + 1 ⊢ i > 0", "EQ_LR 0", &["i = i + 1 ⊢ i + 1 > 0"]),
        ("P ⇔ Q ⊢ P ∨ R", "EQ_LR 0", &["P ⇔ Q ⊢ Q ∨ R"]),
    ]);
    refused(&[
        ("i ≤ j ⊢ i > 0", "EQ_LR 0", "HypothesisShape"),
        ("i ≠ j ⊢ i > 0", "EQ_LR 0", "HypothesisShape"),
        ("P ⇒ Q ⊢ P", "EQ_LR 0", "HypothesisShape"),
        ("i = j ⊢ i > 0", "EQ_RL 0", "NothingToReplace"),
        ("i = j ⊢ i > 0", "EQ_LR 0 @goal.5", "NoSuchPlace"),
        ("i = j ⊢ i > 0", "EQ_LR", "HypothesisCount"),
    ]);
}

#[test]
fn quantifiers() {
    accepted(&[
        ("∀x,y·x < y, R ⊢ R", "ALL_L 0 with i", &["∀x,y·x < y, ∀y·i < y, R ⊢ R"]),
        ("⊢ ∃x,y·x < y", "XST_R with 1 | 2", &["⊢ 1 < 2"]),
        ("⊢ ∀x,y·x < y", "ALL_R", &["⊢ x < y"]),
        ("⊢ ∀x,y·x < y", "ALL_R with k", &["⊢ ∀y·k < y"]),
        ("∃x·x > 0 ⊢ R", "XST_L 0", &["x > 0 ⊢ R"]),
    ]);
    refused(&[
        ("∃x·x > 0 ⊢ R", "ALL_L 0 with 1", "HypothesisShape"),
        ("∀x·x > 0 ⊢ R", "XST_L 0", "HypothesisShape"),
        ("⊢ ∀x·x > 0", "XST_R with 1", "GoalShape"),
        ("⊢ ∃x·x > 0", "ALL_R", "GoalShape"),
        ("⊢ ∃x·x > 0", "XST_R", "TermCount"),
        ("⊢ ∃x·x > 0", "XST_R with TRUE", "TermType"),
        ("⊢ ∃x·∀y·x < y", "XST_R with 1 | 2", "TermCount"),
        ("⊢ ∀x·∃y·x < y", "ALL_R with i | j", "TermCount"),
    ]);
}

#[test]
fn naming() {
    accepted(&[("i + 1 > 0 ⊢ i + 1 > j", "NAME with k = i + 1", &["k > 0, k = i + 1 ⊢ k > j"])]);
    refused(&[
        ("⊢ i = 0", "NAME with i = 0", "NotFresh"),
        ("⊢ ⊥", "NAME with k = k + 1", "NotFresh"),
        ("⊢ ⊥", "NAME with 0 = 1", "TermShape"),
        ("⊢ ⊥", "NAME with k < 1", "TermShape"),
    ]);
}

#[test]
fn only_a_hypothesis_that_is_said_to_be_well_defined_gives_its_condition() {
    let mut goal = Goal::new("i ÷ j = 1, j = k, k ÷ i = 1, i > 0 ⊢ j ≠ 0");
    [0, 3].into_iter().for_each(|at| goal.sequent.hypotheses[at].is_defined = true);
    let premises = apply(&goal.sequent, &goal.step("WD_L 0")).unwrap();
    assert_eq!(premises, [goal.sequent.clone().assuming(goal.term("j ≠ 0"))]);
    for step in ["WD_L", "WD_L 2", "WD_L 3", "WD_L 0 2"] {
        assert_eq!(apply(&goal.sequent, &goal.step(step)), Err(Refusal::NoCondition), "{step}");
    }
    for rewriting in ["EQ_LR 1", "EQ_LR 1 @0", "NAME with z = i"] {
        goal.signature.declare("z".into(), Declared::Identifier(Type::INT));
        let rewritten = apply(&goal.sequent, &goal.step(rewriting)).unwrap().pop().unwrap();
        assert_eq!(apply(&rewritten, &goal.step("WD_L 0")), Err(Refusal::NoCondition), "{rewriting}");
    }
}

#[test]
fn computations() {
    accepted(&[
        ("⊢ i ∈ {1, j, 3}", "IN_LISTED @goal", &["⊢ i = 1 ∨ i = j ∨ i = 3"]),
        ("⊢ A = {1, 2, 3}", "SPLIT_LISTED @goal.1", &["⊢ A = {1} ∪ {2, 3}"]),
        ("⊢ partition(S, {a}, {b})", "PARTITION_DEF @goal", &["⊢ S = {a, b} ∧ a ≠ b"]),
        ("⊢ partition(S, {a, b}, C)", "PARTITION_DEF @goal", &["⊢ S = {a, b} ∪ C ∧ {a, b} ∩ C = ∅"]),
        ("⊢ partition(S)", "PARTITION_DEF @goal", &["⊢ S = ∅"]),
        ("⊢ ∀x·x = i ⇒ x > 0", "ONE_POINT @goal", &["⊢ i > 0"]),
        ("⊢ ∃x,y·x > 0 ∧ y + 1 = x", "ONE_POINT @goal", &["⊢ ∃y·y + 1 > 0"]),
        ("⊢ (−7) ÷ 2 = i", "CALC @goal.0", &["⊢ −3 = i"]),
        ("⊢ 7 mod 3 = i", "CALC @goal.0", &["⊢ 1 = i"]),
        ("⊢ 2 ^ 64 = i", "CALC @goal.0", &["⊢ 18446744073709551616 = i"]),
        ("⊢ 0 ^ 1000000000000 = i", "CALC @goal.0", &["⊢ 0 = i"]),
        ("⊢ 2 > 2", "CALC @goal", &["⊢ ⊥"]),
    ]);
    refused(&[
        ("⊢ i ∈ ℕ", "IN_LISTED @goal", "TermShape"),
        ("⊢ A = {1}", "SPLIT_LISTED @goal.1", "TermShape"),
        ("⊢ R", "PARTITION_DEF @goal", "TermShape"),
        ("⊢ ∃x·x = x + 1", "ONE_POINT @goal", "TermShape"),
        ("⊢ ∀x·x = 1 ∧ x > 0", "ONE_POINT @goal", "TermShape"),
        ("⊢ ∃x·x = 1 ⇒ x > 1", "ONE_POINT @goal", "TermShape"),
        ("⊢ ∀x·x = 1 ∨ x = 2 ⇒ x < 2", "ONE_POINT @goal", "TermShape"),
        ("⊢ ∃x·∀y·x = y + 0", "ONE_POINT @goal", "TermShape"),
        ("⊢ 1 ÷ 0 = i", "CALC @goal.0", "TermShape"),
        ("⊢ (−1) mod 2 = i", "CALC @goal.0", "TermShape"),
        ("⊢ 1 mod 0 = i", "CALC @goal.0", "TermShape"),
        ("⊢ 2 ^ (−1) = i", "CALC @goal.0", "TermShape"),
        ("⊢ (−2) ^ 2 = i", "CALC @goal.0", "TermShape"),
        ("⊢ 2 ^ 1000000000000 = i", "CALC @goal.0", "TermShape"),
    ]);
}

#[test]
fn ill_formed_terms_and_sequents_are_refused() {
    let goal = Goal::new("⊢ ∃x·x > 0");
    let dangling = Term::constant(Op::Bound(0, Type::INT));
    for term in [dangling.clone(), Term::binary(Op::Add, &Term::num(1), &Term::truth(true))] {
        assert_eq!(
            apply(&goal.sequent, &Step { terms: vec![term], ..goal.step("XST_R") }),
            Err(Refusal::IllFormed)
        );
    }
    let broken = goal.sequent.proving(Term::truth(true)).assuming(dangling.equals(&dangling));
    assert_eq!(apply(&broken, &goal.step("TRUE_R")), Err(Refusal::IllFormed));
}
