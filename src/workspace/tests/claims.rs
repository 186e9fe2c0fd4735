//! What is claimed of programs: how it is written, and how a run refutes it.

use super::*;
use crate::command::Rules;
use crate::logic::{Term, parse_predicate, parse_sequent, to_ascii};
use crate::outcome::verdict_of;

const MUX: &str = "local y: natural where y = 1
    local f: bool where ¬f
    local a: array [1..2] of integer where a = 0
    [ l0: loop forever do [ l1: noncritical; l2: request y; l3: critical; l4: release y ] ] ||
    [ m0: loop forever do [ m1: noncritical; m2: request y; m3: critical; m4: release y ] ]
    invariant sum: at_l3,4 + at_m3..4 + y = 1
";

fn program(claims: &str) -> Workspace {
    let session = Workspace::new(Source::single("p.spl", format!("{MUX}{claims}")), None);
    assert!(!session.model().has_errors(), "{:?}", session.model().diagnostics);
    session
}

fn after_auto(claim: &str) -> Workspace {
    let mut session = program(&format!("ltl it: {claim}"));
    session.set_timeout(std::time::Duration::from_secs(120));
    run(&mut session, "goto it/LTL ;; auto");
    session
}

fn against(session: &Workspace, name: &str) -> Option<crate::auto::Counterexample> {
    let index = session.find(name).unwrap();
    session.counterexample(index, &session.obligations()[index].sequent).cloned()
}

#[test]
fn a_formula_means_the_same_in_the_file_in_a_step_and_in_a_check() {
    for (text, shown) in [
        ("at_ℓ2 ⊃ at_m₁", "at_l2 ⇒ at_m1"),
        ("at_l0,2..4 ≡ ¬at_l1", "at_l0 ∨ at_l2 ∨ at_l3 ∨ at_l4 ⇔ ¬at_l1"),
        ("at_l3 + 2 * at_m3,4 ≤ 1 - y", "at_l3 + 2 ∗ (at_m3 ∨ at_m4) ≤ 1 − y"),
        ("y = at_l1 ∧ at_l1 = at_m1", "y = at_l1 ∧ bool(at_l1) = bool(at_m1)"),
        ("(∀i ∈ 1..2) a[i] = 0 ∨ f", "(∀i·i ∈ 1 ‥ 2 ⇒ a(i) = 0) ∨ f = TRUE"),
        ("enabled(l2) ∧ ¬f", "(at_l2 ∧ y > 0) ∧ f = FALSE"),
        ("sum", "(at_l3 ∨ at_l4) + (at_m3 ∨ at_m4) + y = 1"),
    ] {
        let session = program(&format!("invariant it: {text}"));
        let system = &session.model().systems[0];
        let stated: &Term = &system.invariants[1].formula;
        assert_eq!(stated.to_string(), shown);
        let signature = &session.obligations()[session.find("it/INV").unwrap()].signature;
        for written in [text, shown, &to_ascii(shown)] {
            assert_eq!(parse_predicate(written, signature).as_ref(), Ok(stated), "{written}");
            assert_eq!(system.parse(written, &system.claim_signature()).as_ref(), Ok(stated), "{written}");
        }
    }
}

#[test]
fn a_member_of_a_family_is_written_with_its_index() {
    let text = "in N: natural where N ≥ 2
        || (i: [1..N]) P[i] :: [ l0: loop forever do [ l1: skip; l2: skip ] ]
        invariant it: at_l0[1] + at_l1,2[1] = 1";
    let session = Workspace::new(Source::single("p.spl", text), None);
    let obligation = &session.obligations()[session.find("it/INV").unwrap()];
    let (stated, shown) = (&obligation.sequent.goal.args()[0], "at_l0[1] + (at_l1[1] ∨ at_l2[1]) = 1");
    assert_eq!(stated.to_string(), shown);
    assert_eq!(parse_predicate(shown, &obligation.signature).as_ref(), Ok(stated));
}

#[test]
fn a_bracketed_quantifier_binds_like_negation() {
    let read = |text| {
        parse_sequent(text, &Default::default()).map(|it| it.goal.to_string()).map_err(|it| it.message)
    };
    assert_eq!(read("⊢ (∀x)(∃y) R(x, y) ⊃ Q").unwrap(), "(∀x·∃y·R(x, y)) ⇒ Q");
    assert_eq!(read("⊢ (∃j, k ≥ 0)(j < k)").unwrap(), "∃j,k·(j ≥ 0 ∧ k ≥ 0) ∧ j < k");
    assert!(read("⊢ {1, 2} ⊃ {1}").unwrap_err().contains("turn it round"));
}

#[test]
fn a_list_of_locations_is_one_term_of_a_step() {
    let mut session = program("invariant it: at_l3 ⇒ y = 0");
    run(&mut session, "goto it/INV ;; INV with at_l3,4 + at_m3,4 + y = 1, y ≥ 0");
    assert_eq!(session.proof(session.find("it/INV").unwrap()).unwrap().step().unwrap().terms.len(), 2);
}

#[test]
fn a_false_claim_is_refuted_by_its_run() {
    for claim in ["□◇at_l3", "□¬at_m4", "□(at_l3 ⇒ ⊖at_l2)", "□¬taken(l4)"] {
        let session = after_auto(claim);
        assert_eq!(status(&session, "it/LTL"), "refuted", "{claim}");
        let found = against(&session, "it/LTL").unwrap();
        assert_eq!(found.run().unwrap().trace[0], "INITIALISATION");
        assert!(verdict_of(&found).contains("a run breaks it"));
    }
}

#[test]
fn a_claim_about_the_past_is_proved_with_history_variables() {
    for claim in ["□(at_l3 ⇒ ⟐at_l2)", "□(at_l3 ⇒ at_l3 S at_l2)", "□(at_l4 ⇒ ⊖at_l3,4)", "□⊟(¬f)"]
    {
        assert_eq!(status(&after_auto(claim), "it/LTL"), "proved", "{claim}");
    }
}

#[test]
fn taken_is_the_letter_of_the_sequent() {
    let session = program("ltl it: □◇enabled(l2) ⇒ □◇taken(l2)");
    let sequent = &session.obligations()[session.find("it/LTL").unwrap()].sequent;
    assert!(sequent.assumptions().any(|it| *it == sequent.goal), "{}", sequent.goal);
}

#[test]
fn no_run_refutes_after_an_error_or_where_counterexamples_are_hidden() {
    let mut broken =
        Workspace::new(Source::single("p.spl", format!("{MUX}invariant lost: z = 0\nltl it: □¬at_l1")), None);
    let mut hidden = program("ltl it: □¬at_l1");
    let mut rules = Rules::default();
    rules.limits.no_refute = true;
    hidden.set_rules(rules);
    for session in [&mut broken, &mut hidden] {
        session.set_timeout(std::time::Duration::from_millis(300));
        run(session, "goto it/LTL ;; auto");
        assert_eq!(status(session, "it/LTL"), "open");
    }
}

#[test]
fn a_counterexample_names_locations_by_their_labels() {
    let mut session = program("invariant it: at_l1");
    let message = run(&mut session, "goto it/INV ;; INV ;; refute");
    assert!(message.contains("at_l0") && !message.contains("pc_"), "{message}");
}
