//! λ, counting, finiteness, powers, division and induction.

use super::{obligations, unhurried};
use crate::auto::induction::inductions;
use crate::auto::prove;
use crate::auto::schedule::quick_search;
use crate::kernel::Verdict;
use crate::logic::testing::sequent;
use rayon::prelude::*;

#[test]
fn each_kind_is_proved() {
    let mut open = obligations(include_str!("mathematics.seq"));
    open = open
        .into_par_iter()
        .filter(|(_, sequent)| prove(sequent, &unhurried()).map(|it| it.verdict()) != Some(Verdict::Proved))
        .collect();
    assert_eq!(open.iter().map(|(name, _)| name.as_str()).collect::<Vec<_>>(), [""; 0]);
}

/// The search assumes derived lemmas and guesses sets, so it is asked here without the kernel.
#[test]
fn near_misses_get_no_certificate() {
    for text in [
        "f = (λx·x ∈ ℕ ∣ x + 1) ⊢ f(−1) = 0",
        "f = (λx·x ∈ ℕ ∣ x + 1) ⊢ −1 ∈ dom(f)",
        "f = {x ↦ y ∣ x ∈ ℕ ∧ y ≥ x} ⊢ f(1) = 1",
        "⊢ 1 ↦ 2 ∈ {x·x ∈ ℕ ∣ x ↦ x}",
        "⊢ card({x ∣ x ∈ 1‥n}) = n",
        "n ∈ ℕ ⊢ card({x·x ∈ 1‥n ∣ x mod 2}) = n",
        "⊢ ¬finite({x·x ∈ ℕ ∣ x mod 2})",
        "⊢ finite({x,y·x ∈ 0‥5 ∧ y ∈ ℕ ∣ x + y})",
        "f ∈ ℕ ↣ ℕ ⊢ f ∈ ℕ ↠ ℕ",
        "A ⊆ ℕ ⊢ card(A ∪ B ∪ C) ≤ card(A) + card(B) + card(C)",
        "⊢ (2 ∗ x) ÷ x = 2",
        "⊢ 2 ^ (m + n) = 2 ^ m ∗ 2 ^ n",
    ] {
        assert!(quick_search(&sequent(text), &unhurried()).is_none(), "{text}");
    }
}

#[test]
fn inductions_leave_goals_that_a_short_search_proves() {
    let steps = "f ∈ ℕ → ℕ, f(0) = 0, ∀k·k ∈ ℕ ⇒ f(k + 1) = f(k) + 2";
    for text in [
        &format!("{steps}, n ∈ ℕ ⊢ f(n) = 2 ∗ n"),
        &format!("{steps}, n > 2 ⊢ f(n) > 4"),
        "1 ∈ s, succ[s] ⊆ s ⊢ ℕ1 ⊆ s",
        "s ⊆ ℕ, 0 ∈ s, ∀n·n ∈ s ⇒ n + 1 ∈ s ⊢ s = ℕ",
    ] {
        let mut leaves = inductions(&sequent(text)).into_iter().map(|(_, leaves)| leaves);
        assert!(leaves.any(|all| all.iter().all(|it| prove(it, &unhurried()).is_some())), "{text}");
    }
}
