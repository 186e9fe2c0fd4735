//! Counterexamples that need infinite sets or a proof, and what is said where there is none.

use super::*;
use crate::auto::impasse::Move;
use crate::command::Values;

fn stated(text: &str) -> Sequent {
    obligations(&format!("sets S T\ngoal: {text}")).into_iter().find(|(name, _)| name == "goal").unwrap().1
}

fn refutation(sequent: &Sequent) -> Option<Counterexample> {
    refute(sequent, &unhurried()).filter(Counterexample::is_confirmed)
}

fn confirms(values: &str, text: &str) -> bool {
    Values::read(values, &stated(text)).unwrap().confirmed().is_some()
}

#[test]
fn an_infinite_set_is_shown_and_a_proof_confirms_what_cannot_be_evaluated() {
    assert_eq!(refutation(&stated("A ⊆ S ⊢ finite(A)")).unwrap().to_string(), "S = ℤ, A = ℤ");
    assert!(confirms("S = ℤ, A = S ∖ {0}", "A ⊆ S ⊢ finite(A)"));
    assert!(!confirms("S = ℤ, A = ℕ", "finite(S), A ⊆ S ⊢ finite(A)"));
    assert!(confirms("A = ℕ", "A ⊆ ℕ, A ≠ ∅ ⊢ ∃b·∀x·x ∈ A ⇒ x ≤ b"));
}

#[test]
#[ignore = "needs an optimised build"]
fn infinite_values_refute_and_are_confirmed_again_when_read_back() {
    let mut missed = Vec::new();
    for text in [
        "members ⊆ S ⊢ finite(members)",
        "f ∈ S ⇸ T ⊢ finite(dom(f))",
        "f ∈ S ⇸ T ⊢ finite(ran(f))",
        "finite(T), A ⊆ S, f ∈ A → T, x ∈ A ⊢ finite(A ∖ {x})",
        "A ⊆ S, f ∈ A ↣ T ⊢ finite(A)",
        "A ⊆ S, f ∈ A → ℕ, ∀x·x ∈ A ⇒ f(x) ≤ 5 ⊢ finite(A)",
        "A ⊆ ℕ, A ≠ ∅ ⊢ ∃b·∀x·x ∈ A ⇒ x ≤ b",
        "f ∈ S ↣ S ⊢ f ∈ S ↠ S",
        "f ∈ ℕ → ℕ, ∀n·n ∈ ℕ ⇒ f(n + 1) > f(n) ⊢ f(3) = 3",
        "f ∈ ℕ → ℕ, ∀n·n ∈ ℕ ⇒ f(n) = 3 ∗ n + 7 ⊢ f(1) = 7",
        "f ∈ ℕ → ℕ, f(0) = 3, ∀n·n ∈ ℕ ⇒ f(n + 1) = f(n) + 6, k ∈ ℕ ⊢ f(k) < 10",
        // A theorem, and an axiom that has nothing to do with the goal.
        "f ∈ ℕ → ℕ, ∀x·x ∈ ℕ ⇒ f(x) ∈ ℕ ⊢ −1 ∈ ℕ",
        "∀A·A ⊆ ℕ ⇒ A ∩ {−1} = ∅ ⊢ n > 0",
        "∀s·s ⊆ ℕ ∧ 0 ∈ s ∧ (∀n·n ∈ s ⇒ n + 1 ∈ s) ⇒ ℕ ⊆ s ⊢ k > 0",
        "¬finite(T), x ∈ S, y ∈ S ⊢ x = y",
    ] {
        let sequent = stated(text);
        let saved = refutation(&sequent).map(|found| found.in_full());
        if !saved.as_ref().is_some_and(|it| confirms(it, text)) {
            missed.push((text, saved));
        }
    }
    assert_eq!(missed, []);
}

#[test]
#[ignore = "needs an optimised build"]
fn values_are_refused_unless_every_hypothesis_is_known_to_hold() {
    let growing = "f ∈ ℕ → ℕ, ∀n·n ∈ ℕ ⇒ f(n + 1) > f(n) ⊢ f(3) = 3";
    for (values, text) in [
        // The carrier set is infinite everywhere, or nowhere.
        ("S = ℤ, A = ℕ", "finite(S), A ⊆ S ⊢ finite(A)"),
        ("S = ℤ, A = ℕ", "∃x·S = {x}, A ⊆ S ⊢ finite(A)"),
        // False only beyond the numbers that the evaluator samples.
        ("f = (λn·n ∈ ℕ ∣ (n + 1) mod 1000)", growing),
        ("n = 0", "∀x,y·x ∗ y ≠ 1009 ∗ 1013 ⊢ n > 0"),
        // Two hypotheses that follow from each other.
        ("n = 0", "∀x,y·x ∗ y ≠ 1009 ∗ 1013, ∀x,y·y ∗ x ≠ 1009 ∗ 1013 ⊢ n > 0"),
        ("A = ℕ", "A ⊆ ℕ, card(A) = 3 ⊢ finite(A)"),
    ] {
        assert!(!confirms(values, text), "{values} for {text}");
    }
}

#[test]
fn a_hypothesis_that_carries_its_condition_needs_that_to_be_true() {
    let mut sequent = stated("A ⊆ S, n = 0, n = 0 ∨ card(A) = 1, card(A) = 1 ∨ n = 0 ⊢ finite(A)");
    assert!(refutation(&sequent).is_some());
    sequent.hypotheses[3].is_defined = true;
    assert!(Values::read("S = ℤ, A = ℤ, n = 0", &sequent).unwrap().confirmed().is_none());
}

#[test]
fn nothing_refuted_is_also_proved() {
    let (budget, mut refuted, mut infinite) = (unhurried(), 0, 0);
    let seeds: usize = if cfg!(debug_assertions) { 40 } else { 600 };
    for seed in 0..seeds as u64 {
        let mut random = Random::new(seed);
        let mut sequent = random.sequent(2);
        if seed % 2 == 0 {
            let ty = crate::logic::Type::set(random.basic_type());
            sequent.goal = Term::unary(crate::logic::Op::Finite, &random.term(ty, 2));
        }
        sequent.hypotheses.iter_mut().for_each(|hypothesis| hypothesis.is_defined = seed % 3 == 0);
        let mut refuter = refute::refuter(&sequent);
        let is_confirmed = |turn| refuter.take_turn(turn, &budget).filter(Counterexample::is_confirmed);
        let Some(found) = (0..2).find_map(is_confirmed) else { continue };
        let reconstructor = Reconstructor::new(&|_| true, &budget);
        assert!(Schedule::new(&sequent, &reconstructor).run(1, &budget).is_none(), "{sequent}: {found}");
        let saved = found.in_full();
        assert!(Values::read(&saved, &sequent).unwrap().confirmed().is_some(), "{sequent}: {saved}");
        refuted += 1;
        infinite += usize::from(saved.contains("= ℤ"));
    }
    assert!(refuted > seeds / 4 && infinite > seeds / 40, "{refuted} refuted, {infinite} by infinite sets");
}

#[test]
fn an_open_goal_says_why_and_what_to_try() {
    let spent = Budget::new(Duration::ZERO);
    let why = |text: &str, budget: &Budget| Impasse::of(&sequent(text), budget);
    let recurrence = "f ∈ ℤ → ℤ, f(0) = 1, ∀k·f(k + 1) = f(k) ∗ 2, n > 0 ⊢ f(n) > n";
    let counter = Term::var("n", crate::logic::Type::INT);
    assert_eq!(why(recurrence, &spent), Impasse::OutOfTime(Move::Induction(counter)));
    assert_eq!(why("n > 0 ⊢ ∃k·k ∗ k > n", &unhurried()), Impasse::Exhausted(Move::Witness));
    assert_eq!(why("⊢ 0 ÷ n = 0", &spent), Impasse::IllDefined(formula("n ≠ 0")));
    let doubted = refute_quickly(&sequent("∀x·x ∗ x ∗ x ≠ 2 ⊢ n > 0")).unwrap();
    assert_eq!(Impasse::with(&doubted), Some(Impasse::Unconfirmed(formula("∀x·x ∗ x ∗ x ≠ 2"))));
}
