mod mathematics;
mod refuting;
mod relevance;

use super::*;
use crate::kernel::Verdict;
use crate::logic::Side;
use crate::logic::eval::{Evaluator, Limits};
use crate::logic::random::Random;
use crate::logic::testing::{formula, sequent};
use crate::model::{Model, Source};
use std::sync::Arc;
use std::sync::atomic::AtomicBool;
use std::time::Duration;

/// Effort is counted in steps, so these tests do not depend on the clock.
fn unhurried() -> Budget {
    Budget::new(Duration::from_secs(3_600))
}

fn obligations(text: &str) -> Vec<(String, Sequent)> {
    let model = Model::load(&Source::single("test.seq", text), None);
    assert!(!model.has_errors(), "{:?}", model.diagnostics);
    model.obligations.into_iter().map(|obligation| (obligation.name, obligation.sequent)).collect()
}

fn rules_of(proof: &Proof) -> String {
    let own = proof.step().map(|step| step.rule.name().to_string());
    own.into_iter().chain(proof.premises().iter().map(rules_of)).collect::<Vec<_>>().join(" ")
}

fn steps_for(text: &str) -> String {
    prove(&sequent(text), &unhurried()).as_ref().map(rules_of).unwrap_or_default()
}

#[test]
fn the_usual_shapes_of_obligation_are_proved() {
    for text in [include_str!("shapes.seq"), include_str!("../../../assets/examples/valid.seq")] {
        for (name, sequent) in obligations(text) {
            assert_eq!(
                prove(&sequent, &unhurried()).map(|proof| proof.verdict()),
                Some(Verdict::Proved),
                "{name}"
            );
        }
    }
}

#[test]
fn long_enumerations_and_tables_are_within_reach() {
    let list = |item: &dyn Fn(usize) -> String| (0..30).map(item).collect::<Vec<_>>().join(", ");
    let known = format!(
        "partition(S, {}), f = {{{}}}",
        list(&|n| format!("{{e{n}}}")),
        list(&|n| format!("e{n} ↦ {n}"))
    );
    for goal in ["finite(S)", "card(S) = 30", "S ⊆ dom(f)", "17 ∈ ran(f)"] {
        assert!(prove(&sequent(&format!("{known} ⊢ {goal}")), &unhurried()).is_some(), "{goal}");
    }
}

#[test]
fn fallacies_are_refuted() {
    for (name, sequent) in obligations(include_str!("../../../assets/examples/invalid.seq")) {
        match (attempt(&sequent, &unhurried()), name.as_str()) {
            (Attempt::Refuted(_), _) => {}
            (Attempt::Proved(_), _) if name.ends_with("/WD") => {}
            _ => panic!("{name}"),
        }
    }
}

#[test]
fn small_proofs_are_reconstructed_in_the_rules_of_the_lecture() {
    assert_eq!(steps_for("d ∈ ℕ, n ∈ ℕ, n ≤ d, n < d ⊢ n + 1 ≤ d"), "MON INC");
    assert_eq!(steps_for("P ∨ Q ⊢ Q ∨ P"), "OR_L OR_R2 HYP OR_R1 HYP");
    assert_eq!(steps_for("R, P ⇒ Q, P ⊢ Q"), "MON IMP_L HYP");
    assert_eq!(steps_for("a + b = n, b > 0, c = 0 ⊢ a < n"), "MON ARI");
    assert_eq!(steps_for("∀x·F(x) ⇒ G(x), F(a) ⊢ G(a)"), "ALL_L IMP_L HYP");
    assert_eq!(steps_for("∀x·F(x) ⊢ ∃x·F(x)"), "XST_R ALL_L HYP");
    for text in [
        "⊢ ∃x·F(x) ⇒ (∀y·F(y))",
        "⊢ ((P ⇒ Q) ⇒ P) ⇒ P",
        "S = {a, b}, x ≠ a ⊢ x = b",
        "partition(S, {a}, {b}, {c}), x = a ⊢ x ≠ c",
        "partition(S, {a}, {b}), x ≠ a ⊢ x = b",
        "b ≠ TRUE ⊢ b = FALSE",
        "⊢ P ∧ FALSE = TRUE ⇒ Q",
        "(P ⇔ Q) ⇔ R ⊢ P ⇔ (Q ⇔ R)",
    ] {
        assert!(
            !steps_for(text).is_empty() && !steps_for(text).contains("CERT"),
            "{text}: {}",
            steps_for(text)
        );
    }
}

#[test]
fn only_the_allowed_rules_are_used() {
    let without = |barred: &[&str]| {
        let allows = |rule: &Rule| !barred.contains(&rule.name().as_str());
        prove_by(&sequent("n ∈ ℕ, m > 0 ⊢ n + 1 ∈ ℕ"), &allows, &unhurried()).as_ref().map(rules_of)
    };
    assert_eq!(without(&["MON", "P2"]).as_deref(), Some("ARI"));
    assert_eq!(without(&["P2", "ARI", "CERT"]), None);
}

#[test]
fn counterexamples_are_small_and_point_at_the_false_part() {
    let found =
        |text: &str| refute(&sequent(text), &unhurried()).filter(Counterexample::is_confirmed).unwrap();
    assert_eq!(found("d > 0, n ∈ ℕ, n ≤ d, k > 5 ⊢ n + 1 ≤ d").to_string(), "d = 1, n = 1");
    assert_eq!(found("partition(S, {on}, {off}), x ∈ S ⊢ x = on").to_string(), "x = off");
    assert_eq!(found("n > 0 ⊢ n ≥ 0 ∧ n > 1").false_part(), Some(&formula("n > 1")));
    assert!(found("a = b + 5000, b = 2 ∗ c, c > 3000 ⊢ a ≠ 11002").to_string().contains("c = 3001"));
}

#[test]
fn a_counterexample_is_found_where_many_identifiers_constrain_one_another() {
    let tangled = sequent(
        "partition(S, A, B, C), partition(A, {a}, {b}, {c}), d ∈ B, e ∈ C, x ∈ C, x ≠ e, \
         f ∈ A → (C ↔ B), ∀u·u ∈ A ⇒ f(u) ≠ ∅, ∀u,v·u ∈ A ∧ v ∈ A ∧ u ≠ v ⇒ f(u) ∩ f(v) = ∅ ⊢ e ↦ d ∉ f(a)",
    );
    assert!(refute_quickly(&tangled).is_none());
    let Attempt::Refuted(found) = attempt(&tangled, &unhurried()) else { panic!() };
    let pairs = found.values().iter().find(|(name, _)| name == "f").map(|(_, it)| it.matches('↦').count());
    assert_eq!(pairs, Some(6), "each of three members of A needs one pair: {found}");
}

#[test]
fn values_that_break_a_hypothesis_or_its_definedness_are_no_counterexample() {
    let is_confirmed = |text: &str| refute_quickly(&sequent(text)).map(|found| found.is_confirmed());
    assert_eq!(is_confirmed("r ∈ S ↔ ℤ, r(a) > 0 ⊢ r ∈ S ⇸ ℤ"), None);
    assert_eq!(is_confirmed("1 ÷ n = 5 ⊢ n ≠ 0"), None);
    assert_eq!(is_confirmed("∀b·P(b) ⇔ b = TRUE ⊢ P(bool(P(TRUE)))"), None);
    assert_eq!(is_confirmed("∀n·P(n) ⇔ ¬Q(n), ∀n·Q(n) ⇔ P(n) ⊢ ⊥"), None);
    assert_eq!(is_confirmed("∀n·P(n) ⇔ n > 0 ⊢ ∀m·1 ∈ {k ∣ P(k + m)}"), Some(true));
    assert_eq!(is_confirmed("∀x·x ∗ x ∗ x ≠ 2 ⊢ n > 0"), Some(false));
}

#[test]
fn arithmetic_closes_simplifies_or_refuses() {
    let after = |text: &str, replacement: Option<&str>| {
        let (sequent, replacement) = (sequent(text), replacement.map(|text| (Side::Goal, formula(text))));
        let proof =
            Proof::open(sequent.clone()).by(arithmetic_step(&sequent, replacement, &unhurried()).ok()?);
        Some(proof.unwrap().premises().iter().map(|it| it.sequent().goal.to_string()).collect::<String>())
    };
    assert_eq!(after("2 ∗ x = 2 ∗ y + 1 ⊢ P", None).as_deref(), Some(""));
    assert_eq!(after("x = 2 ∗ a, x = 2 ∗ b + 1 ⊢ ⊥", None).as_deref(), Some(""));
    assert_eq!(after("⊢ a − 1 + (b + 1) + c = n", None).as_deref(), Some("a + b + c = n"));
    assert_eq!(after("⊢ n − 1 ≤ d", Some("n ≤ d")).as_deref(), Some("n ≤ d"));
    assert_eq!(after("⊢ n ≤ d", Some("n − 1 ≤ d")), None);
    assert_eq!(after("n = 0 ∨ n = 1 ⊢ n < 2", None), None);
    assert_eq!(after("⊢ P ∨ ¬P", None), None);
}

#[test]
fn contradictory_hypotheses_are_named() {
    let found = |text: &str| contradiction(&sequent(text), &unhurried());
    assert_eq!(found("n ∈ ℕ, P, n < 0 ⊢ P"), Some(vec![0, 2]));
    assert_eq!(found("n ∈ ℕ, P ⊢ n < 0"), None);
}

#[test]
fn a_cancelled_search_finds_nothing() {
    let budget = unhurried().cancelled_by(Arc::new(AtomicBool::new(true)));
    assert!(matches!(attempt(&sequent("n < d ⊢ n ≠ d"), &budget), Attempt::Open(None)));
}

#[test]
fn the_same_sequent_gets_the_same_certificate() {
    let hard = sequent("f ∈ 1 ‥ n ↣ S, n > 0 ⊢ {n} ⩤ f ∈ 1 ‥ n − 1 ↣ S");
    let proof = move || format!("{:?}", prove(&hard, &unhurried()).unwrap());
    assert_eq!(proof(), crate::stack::spawn(proof.clone()).unwrap().join().unwrap());
}

/// The solver's certificates must all pass the kernel, and agree with the evaluator.
#[test]
fn what_is_proved_of_random_sequents_is_true() {
    let (mut proved, mut decided, mut confirmed) = (0, 0, 0);
    for seed in 0..1_500 {
        let mut random = Random::new(seed);
        let sequent = random.sequent(2);
        let Some(certificate) = schedule::quick_search(&sequent, &unhurried()) else { continue };
        assert!(
            Reconstructor::new(&|_| true, &unhurried()).by_certificate(&sequent, certificate).is_some(),
            "{sequent}"
        );
        proved += 1;
        let decided_before = decided;
        for seed in 0..20 {
            let valuation = random.valuation(sequent.formulas());
            let claim = Term::all(sequent.assumptions().cloned()).implies(&sequent.goal);
            let limits = Limits { steps: 20_000, ..Limits::default() };
            if let Ok(is_true) = Evaluator::new(&valuation, limits).seeded(Some(seed)).truth(&claim) {
                assert!(is_true, "{sequent}");
                decided += 1;
            }
        }
        confirmed += usize::from(decided > decided_before);
    }
    // An evaluator that gives up confirms nothing.
    assert!(confirmed > 400 && decided > 8_000, "{confirmed} of {proved} sequents, by {decided} valuations");
}
