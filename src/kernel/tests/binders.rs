//! The ways in which other provers have been unsound.

use super::{accepted, refused};

#[test]
fn instantiation_captures_nothing() {
    accepted(&[
        ("∀x·∃i·i > x ⊢ R", "ALL_L 0 with i", &["∀x·∃y·y > x, ∃y·y > i ⊢ R"]),
        ("⊢ ∃x·∀i·i ≤ x", "XST_R with i", &["⊢ ∀y·y ≤ i"]),
        ("⊢ ∃i,j·i < j", "XST_R with j | i", &["⊢ j < i"]),
        ("⊢ ∃x·x = i ∧ (∀i·i ≤ x)", "ONE_POINT @goal", &["⊢ ∀y·y ≤ i"]),
        ("⊢ i ∈ {x ∣ ∀i·i ≤ x}", "IN_SETOF @goal", &["⊢ ∀y·y ≤ i"]),
        ("x ∈ S ⊢ {x} ⊆ A", "SUBSET_DEF @goal", &["x ∈ S ⊢ ∀y·y ∈ {x} ⇒ y ∈ A"]),
    ]);
}

#[test]
fn an_equation_neither_captures_nor_rewrites_a_bound_variable() {
    accepted(&[
        ("i = j ⊢ ∀j·j ≤ i", "EQ_LR 0", &["i = j ⊢ ∀y·y ≤ j"]),
        ("i = j ⊢ ∀j·j ≤ i", "EQ_LR 0 @goal.0.1", &["i = j ⊢ ∀y·y ≤ j"]),
        ("i = 0 ⊢ i = 0 ∧ (∀i·i = 0)", "EQ_LR 0", &["i = 0 ⊢ 0 = 0 ∧ (∀y·y = 0)"]),
        ("⊢ i + 1 > 0 ∧ (∀i·i + 1 > 0)", "NAME with k = i + 1", &["k = i + 1 ⊢ k > 0 ∧ (∀y·y + 1 > 0)"]),
    ]);
    refused(&[
        ("i = 0 ⊢ ∀i·i = 0", "EQ_LR 0", "NothingToReplace"),
        ("i = 0 ⊢ ∀i·i = 0", "EQ_LR 0 @goal.0.0", "NothingToReplace"),
        ("i = 0 ⊢ {i ∣ i > 0} = ∅", "EQ_LR 0", "NothingToReplace"),
    ]);
}

#[test]
fn an_eigenvariable_is_new() {
    accepted(&[
        ("i > 0 ⊢ ∀i·i > 0", "ALL_R", &["i > 0 ⊢ i0 > 0"]),
        ("∃i·i > 0 ⊢ i > 0", "XST_L 0", &["i0 > 0 ⊢ i > 0"]),
        ("i0 < 0, ∃i·i > 0 ⊢ i > 0", "XST_L 1", &["i0 < 0, i1 > 0 ⊢ i > 0"]),
    ]);
    refused(&[
        ("i > 0 ⊢ ∀x·x > 0", "ALL_R with i", "NotFresh"),
        ("⊢ ∀x·x = i", "ALL_R with i", "NotFresh"),
        ("∃x·x > 0 ⊢ i > 0", "XST_L 0 with i", "NotFresh"),
        ("∃x·x ≠ i ⊢ ⊥", "XST_L 0 with i", "NotFresh"),
        ("⊢ ∀x,y·x ≤ y", "ALL_R with k | k", "NotFresh"),
        ("⊢ ∀x·x > 0", "ALL_R with 1", "TermShape"),
        ("⊢ ∀x·x ≥ 0", "ALL_R with k ∗ k", "TermShape"),
    ]);
}

#[test]
fn shadowed_binders_stay_apart() {
    accepted(&[
        ("⊢ ∀x·x > 0 ⇒ (∀x·x > 0)", "ALL_R", &["⊢ x > 0 ⇒ (∀y·y > 0)"]),
        ("⊢ ∃x·x > 0 ∧ (∀x·x > 0)", "XST_R with 1", &["⊢ 1 > 0 ∧ (∀y·y > 0)"]),
        ("⊢ ∀x·∀x·x > 0", "ALL_R", &["⊢ x0 > 0"]),
        ("⊢ ∀x·x < 0 ∨ (∃x·x ∈ ℕ)", "IN_NAT @goal.0.1.0", &["⊢ ∀x·x < 0 ∨ (∃y·0 ≤ y)"]),
    ]);
    refused(&[("∀x·∃y·x < y ⊢ ∀y·∃x·x < y", "HYP 0", "HypothesisShape")]);
}

#[test]
fn a_condition_under_a_binder_is_asked_of_all_its_values() {
    accepted(&[(
        "i > 0 ⊢ ∃i·7 mod i = 1",
        "MOD_DEF @goal.0.0",
        &["i > 0 ⊢ ∀y·0 ≤ 7 ∧ 0 < y", "i > 0 ⊢ ∃y·7 − y ∗ (7 ÷ y) = 1"],
    )]);
    refused(&[("⊢ ∀x·x + i > 0", "TRICHOTOMY @goal.0.1 with 0", "TermShape")]);
}

#[test]
fn an_ill_defined_term_brings_its_condition() {
    accepted(&[
        ("⊢ ∃x·x ∗ 0 = 1", "XST_R with 1 ÷ 0", &["⊢ 0 ≠ 0", "⊢ (1 ÷ 0) ∗ 0 = 1"]),
        ("∀x·x > 0 ⊢ R", "ALL_L 0 with 1 ÷ i", &["∀x·x > 0 ⊢ i ≠ 0", "∀x·x > 0, 1 ÷ i > 0 ⊢ R"]),
        ("⊢ R", "CUT with 1 ÷ i = 0", &["⊢ i ≠ 0", "⊢ 1 ÷ i = 0", "1 ÷ i = 0 ⊢ R"]),
        ("⊢ R", "NAME with k = card(ℕ)", &["⊢ finite(ℕ)", "k = card(ℕ) ⊢ R"]),
    ]);
}

#[test]
fn induction_does_not_lend_the_hypotheses_to_its_step() {
    accepted(&[(
        "i ≤ 0 ⊢ i < 2",
        "IND with i",
        &["i ≤ 0 ⊢ i ∈ ℕ", "i ≤ 0 ⊢ 0 < 2", "i ≤ 0, i0 ∈ ℕ, i0 < 2 ⊢ i0 + 1 < 2"],
    )]);
    accepted(&[("⊢ i ≤ i0", "IND with i", &["⊢ i ∈ ℕ", "⊢ 0 ≤ i0", "i1 ∈ ℕ, i1 ≤ i0 ⊢ i1 + 1 ≤ i0"])]);
    refused(&[
        ("⊢ ∀i·i ≥ 0", "IND with i", "NothingToReplace"),
        ("⊢ i + 1 > 0", "IND with i + 1", "TermShape"),
        ("⊢ b = TRUE", "IND with b", "TermShape"),
        ("⊢ i < j", "IND with i | j", "TermCount"),
    ]);
}
