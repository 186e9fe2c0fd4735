//! Goals that are easy only for a search that keeps to what matters.

use super::*;
use crate::auto::solver::{Strategy, search};

fn is_proved_in(passes: u32, text: &str) -> bool {
    let budget = unhurried();
    let reconstructor = Reconstructor::new(&|_| true, &budget);
    let proof = Schedule::new(&sequent(text), &reconstructor).run(passes, &budget);
    proof.is_some_and(|proof| proof.verdict() == Verdict::Proved)
}

#[test]
fn a_long_chain_of_typings_is_followed_among_many_uses_of_its_names() {
    let others = (0..40).map(|n| format!("g{n} ∈ W × W → W, (∀a·a ∈ W ⇒ g{n}(a ↦ a) = f1(a)), "));
    let chain = (1..8).map(|n| format!("f{n} ∈ W → W, x{n} = f{n}(x{}), ", n - 1));
    let known: String = others.chain(chain).collect();
    assert!(is_proved_in(2, &format!("W ⊆ ℙ(ℤ × S), x0 ∈ W, {known} h ∈ W → ℕ ⊢ x7 ∈ dom(h)")));
}

#[test]
fn a_sequence_suggests_its_length() {
    let known = "Q = {s ∣ ∃n·n ≥ 0 ∧ s ∈ 1 ‥ n → S}, k ≥ 0, q ∈ 1 ‥ k → S";
    for goal in ["∅ ∈ Q", "{1 ↦ a} ∈ Q", "q ∪ {k + 1 ↦ a} ∈ Q"] {
        assert!(is_proved_in(3, &format!("{known} ⊢ {goal}")), "{goal}");
    }
}

#[test]
fn each_setting_gives_certificates_that_the_kernel_accepts() {
    let budget = unhurried();
    let reconstructor = Reconstructor::new(&|rule| crate::catalogue::RuleId::CERT.is(rule), &budget);
    for text in [
        "f ∈ A → B, g ∈ B ⇸ ℕ, B ⊆ dom(g), A ⊆ S, B ⊆ T, x ∈ A ⊢ x ∈ dom(f) ∧ f ∈ S ⇸ T ∧ g(f(x)) ≥ 0",
        "A ⊆ S, A ⊆ B, B ⊆ C, C ⊆ A ⊢ A = B ∧ B = C",
        "∀i·i ≥ 0 ⇒ f(i + 1) > f(i), n ≥ 0 ⊢ f(n + 1 + 1) > f(n) + 1",
    ] {
        let sequent = sequent(text);
        let hypotheses: Vec<_> = sequent.assumptions().map(|formula| (formula.clone(), 1)).collect();
        for plan in plans::PLANS {
            let strategy = Strategy { steps: 100_000, ..plan.strategy };
            let certificate = search(&sequent, &hypotheses, strategy, &budget).certificate();
            let proof = certificate.and_then(|it| reconstructor.by_certificate(&sequent, it));
            assert!(proof.is_some(), "{text}: {strategy:?}");
        }
    }
}
