//! Each rule's premises and refusals. `workspace::tests::confirmed` tests them against the model checker.

use crate::catalogue::Catalogue;
use crate::kernel::{Certificate, Code, Fact, Form, Refusal, Rule, Step, apply};
use crate::logic::testing::{carriers, formula, sequent};
use crate::logic::{Place, Sequent, Side, parse_temporal, parse_term};
use std::sync::Arc;

/// `up` is just, `flip` is compassionate, and `idle` is neither.
const SYSTEM: &str = "@up □(u ⇒ x < d ∧ x' = x + 1 ∧ y' = y), @flip □(f ⇒ y = 0 ∧ y' = 1 ∧ x' = x), \
    @idle □(i ⇒ x' = x ∧ y' = y), @steps □(u ∨ f ∨ i), @j ◇□(x < d) ⇒ □◇u, @c □◇(y = 0) ⇒ □◇f, \
    @constants □(d' = d), @init x = 0";

fn rule(name: &str) -> &'static Rule {
    &Catalogue::builtin().find(name).unwrap().rule
}

/// `RULE 0 1 with a | b`, where hypotheses count from 0.
fn premises(goal: &Sequent, command: &str) -> Result<Vec<Sequent>, Refusal> {
    let (command, terms) = command.split_once(" with ").unwrap_or((command, ""));
    let (signature, mut words) = (carriers().with_sequent(goal), command.split(' '));
    let term = |text| parse_term(text, &signature).or_else(|_| parse_temporal(text, &signature)).unwrap();
    let step = Step::new(rule(words.next().unwrap()));
    let terms = terms.split(" | ").filter(|it| !it.is_empty()).map(term).collect();
    apply(goal, &Step { hypotheses: words.map(|it| it.parse().unwrap()).collect(), terms, ..step })
}

#[track_caller]
fn gives(goal: &str, command: &str, expected: &[&str]) {
    let shown = |it: &Sequent| if it.is_temporal() { format!("… ⊢ {}", it.goal) } else { it.to_string() };
    let found = premises(&sequent(&format!("{SYSTEM}{goal}")), command).unwrap();
    assert_eq!(found.iter().map(shown).collect::<Vec<_>>(), expected);
}

#[test]
fn invariance_asks_about_the_start_and_each_transition_that_matters() {
    gives(" ⊢ □(x ≥ 0)", "INV", &["x = 0 ⊢ x ≥ 0", "x ≥ 0, x < d ∧ x' = x + 1 ⊢ x' ≥ 0"]);
    let stronger = ["x = 0 ⊢ x ≤ d", "x ≤ d ⊢ x ≠ d + 1", "x ≤ d, x < d ∧ x' = x + 1 ⊢ x' ≤ d"];
    gives(" ⊢ □(x ≠ d + 1)", "INV with x ≤ d", &stronger);
    let informed = ["x ≥ 0, x = 0 ⊢ y ≥ 0", "x ≥ 0, y ≥ 0, y = 0 ∧ y' = 1 ⊢ y' ≥ 0"];
    gives(", □(x ≥ 0) ⊢ □(y ≥ 0)", "INV", &informed);
}

#[test]
fn an_identifier_that_nothing_keeps_may_change_at_any_step() {
    let steps = ["z = 0, x < d ∧ x' = x + 1 ⊢ z' = 0", "z = 0, y = 0 ∧ y' = 1 ⊢ z' = 0", "z = 0, ⊤ ⊢ z' = 0"];
    gives(", z = 0 ⊢ □(z = 0)", "INV", &steps);
}

#[test]
fn what_is_known_of_the_first_state_is_known_of_no_other() {
    gives(", □(d > 0) ⊢ □(x < d)", "STATE", &["d > 0 ⊢ x < d"]);
    gives(", □(d > 0) ⊢ x < d", "STATE", &["d > 0, x = 0 ⊢ x < d"]);
    gives(
        " ⊢ □(x = 1 ⇒ ○(x > 0))",
        "STEP",
        &["x = 1, x < d ∧ x' = x + 1 ⊢ x' > 0", "x = 1, y = 0 ∧ y' = 1 ⊢ x > 0", "x = 1, ⊤ ⊢ x > 0"],
    );
}

#[test]
fn precedence_goes_back_to_no_earlier_period() {
    gives(
        " ⊢ □(y = 0 ⇒ x < 1 W x < 2 W x = 2)",
        "WAIT with x < 1 | x = 1",
        &[
            "y = 0 ⊢ x < 1 ∨ x = 1 ∨ x = 2",
            "x < 1, x < d ∧ x' = x + 1 ⊢ x' < 1 ∨ x' = 1 ∨ x' = 2",
            "x = 1 ⊢ x < 2",
            "x = 1, x < d ∧ x' = x + 1 ⊢ x' = 1 ∨ x' = 2",
        ],
    );
    gives(" ⊢ □(y = 1 ⇒ □(y = 1))", "WAIT", &["y = 1, y = 0 ∧ y' = 1 ⊢ y' = 1"]);
}

#[test]
fn justice_asks_that_the_helpful_transition_be_enabled_and_compassion_that_it_become_so() {
    let just = ["x = 0, x < d ∧ x' = x + 1 ⊢ x' = 1", "x = 0 ⊢ x = 1 ∨ x < d"];
    gives(" ⊢ □(x = 0 ⇒ ◇(x = 1))", "RESP 0", &just);
    gives(" ⊢ □(x = 0 ⇒ ◇(x = 1))", "RESP 4", &just);
    let compassionate =
        ["x = 0 ⊢ y = 1 ∨ y < 1", "y < 1, y = 0 ∧ y' = 1 ⊢ y' = 1", "… ⊢ □(y < 1 ⇒ ◇(y = 1 ∨ y = 0))"];
    gives(" ⊢ ◇(y = 1)", "RESP 1 with y < 1", &compassionate);
    gives(
        " ⊢ □(y = 0 ⇒ x = 0 U y = 1)",
        "RESP 1",
        &["y = 0 ⊢ y = 1 ∨ x = 0", "y = 0, y = 0 ∧ y' = 1 ⊢ y' = 1"],
    );
}

#[test]
fn a_chain_goes_forward_unless_the_rank_falls() {
    gives(
        " ⊢ □(x = 0 ⇒ ◇(x = 2))",
        "CHAIN 0 0 with x = 0 | x = 1",
        &[
            "x = 0, x < d ∧ x' = x + 1 ⊢ x' = 2 ∨ x' = 1",
            "x = 0 ⊢ x = 2 ∨ x < d",
            "x = 1, x < d ∧ x' = x + 1 ⊢ x' = 2",
            "x = 1 ⊢ x = 2 ∨ x < d",
        ],
    );
    gives(
        " ⊢ □(x < d ⇒ ◇(x = d))",
        "WELL 0 with y ↦ d − x",
        &[
            "x < d, x < d ∧ x' = x + 1 ⊢ x' = d ∨ (x' < d ∧ ((0 ≤ y ∧ y < y) ∨ (y ≤ y ∧ 0 ≤ d − x ∧ d − x' < d − x)))",
            "x < d, y = 0 ∧ y' = 1 ⊢ x = d ∨ (x < d ∧ ((0 ≤ y ∧ y' < y) ∨ (y' ≤ y ∧ d − x ≤ d − x)))",
        ],
    );
    gives(
        " ⊢ □(x < d ⇒ ◇(x = d))",
        "WELL with x ‥ d",
        &[
            "x < d, x < d ∧ x' = x + 1 ⊢ x' = d ∨ (x' < d ∧ finite(x ‥ d) ∧ x' ‥ d ⊂ x ‥ d)",
            "x < d, y = 0 ∧ y' = 1 ⊢ x = d",
            "x < d, ⊤ ⊢ x = d",
        ],
    );
}

#[test]
fn a_brought_term_must_always_be_well_defined() {
    gives(" ⊢ □⊤", "USE with x ÷ y = 0", &["… ⊢ □(y ≠ 0)", "… ⊢ □(x ÷ y = 0)", "… ⊢ □⊤"]);
}

#[test]
fn a_fixed_name_is_new_with_and_without_primes() {
    let found = premises(&sequent("□(n' = 0) ⊢ ∀n·□(n = 0)"), "FIX").unwrap();
    assert_eq!(found[0].to_string(), "□(n' = 0), □(n0' = n0) ⊢ □(n0 = 0)");
}

#[test]
fn with_the_list_of_steps_for_helpful_transition_every_step_must_leave() {
    let steps = ["x = 0, x < d ∧ x' = x + 1 ⊢ x' = 1", "x = 0, y = 0 ∧ y' = 1 ⊢ x = 1", "x = 0, ⊤ ⊢ x = 1"];
    gives(" ⊢ □(x = 0 ⇒ ◇(x = 1))", "RESP 3", &steps);
}

#[test]
fn fairness_to_a_relation_makes_just_its_steps_helpful() {
    let weaker =
        ["x = 0, x < d ∧ x' = x + 1 ⊢ x' = 2 ∨ x' = 0", "x = 0, x' > 1 ⊢ x' = 2", "x = 0 ⊢ x = 2 ∨ y = 0"];
    gives(", ◇□(y = 0) ⇒ □◇(x' > 1) ⊢ □(x = 0 ⇒ ◇(x = 2))", "RESP 8", &weaker);
}

#[test]
fn a_hypothesis_about_time_is_instantiated_with_constants_only() {
    let goal = sequent("∀n·◇(x = n), □(d' = d), e' = e + 1 ⊢ ◇(x = d + 1)");
    let found = premises(&goal, "ALL_L 0 with d + 1").unwrap();
    assert_eq!(found[0].hypotheses[1].formula.to_string(), "◇(x = d + 1)");
    for value in ["x", "d + x", "e"] {
        assert_eq!(premises(&goal, &format!("ALL_L 0 with {value}")), Err(Refusal::Temporal));
    }
}

#[test]
fn letters_are_new_and_keep_the_first_state_apart_from_the_others() {
    let lettered = |text| premises(&sequent(text), "LETTERS").unwrap()[0].to_string();
    assert_eq!(lettered("p, □q ⊢ □○r"), "T1, q, q' ⊢ r'");
    assert_eq!(lettered("p, □q ⊢ ○○(x = 1)"), "p, T1, q, q' ⊢ x'' = 1");
    assert_eq!(lettered("T1', ◇q ⊢ ○◇q"), "T1', T4 ⊢ T4'");
    assert_eq!(lettered("∀n·○(x = n) ⊢ ⊥"), "T1 ⊢ ⊥");
}

#[test]
fn steps_that_do_not_fit_are_refused() {
    for (goal, command, kind) in [
        ("◇(x = 1)", "INV", "GoalShape"),
        ("□◇(x = 1)", "INV", "GoalShape"),
        ("□(x = 1)", "INV with ◇(x = 1)", "TermShape"),
        ("□(x = 1)", "INV with x", "IllFormed"),
        ("◇(x = 1)", "STATE", "GoalShape"),
        ("○(x = 1)", "STEP", "GoalShape"),
        ("□(x = 0 ⇒ x = 0 U x = 1)", "WAIT", "GoalShape"),
        ("x = 0 W ◇(x = 1)", "WAIT", "GoalShape"),
        ("x = 0 W x = 1", "WAIT with x = 0 | x = 1", "TermCount"),
        ("◇□(x = 1)", "RESP 0", "GoalShape"),
        ("◇(x = 1)", "RESP", "NoTransition"),
        ("◇(x = 1)", "RESP 6", "NoTransition"),
        ("□(x = 1)", "LETTERS with x = 1", "TermCount"),
        ("□(x = 0 ⇒ ◇(x = 1))", "INDUCT", "GoalShape"),
        ("□(x = 1)", "UNFOLD_ALWAYS with ◇(x = 1)", "TermShape"),
        ("□(x = 1)", "UNFOLD_EVENTUALLY with □(x = 1)", "TermShape"),
        ("□(x = 1)", "UNFOLD_UNTIL with x = 0 W x = 1", "TermShape"),
        ("□(x = 1)", "UNFOLD_UNLESS with x = 0 U x = 1", "TermShape"),
        ("□(x = 1)", "UNFOLD_RELEASE with x = 0 U x = 1", "TermShape"),
        ("◇(x = 1)", "RESP 2", "Unfair"),
        ("◇(x = 1)", "RESP 0 1", "HypothesisCount"),
        ("◇(x = 1)", "CHAIN 0 1 with x = 0", "AssertionCount"),
        ("◇(x = 1)", "CHAIN 0 with x", "TermType"),
        ("◇(x = 1)", "WELL 0", "NoRank"),
        ("◇(x = 1)", "WELL 0 with TRUE", "NoRank"),
        ("◇(x = 1)", "WELL 0 1 with x | {x}", "NoRank"),
        ("∃n·□(x = n)", "FIX", "GoalShape"),
    ] {
        let result = premises(&sequent(&format!("{SYSTEM} ⊢ {goal}")), command);
        assert!(format!("{result:?}").starts_with(&format!("Err({kind}")), "{command} at {goal}: {result:?}");
    }
    // A transition that is listed but not described could do anything.
    for partial in ["□(u ⇒ x' = x), x = 0 ⊢ □(x = 0)", "□(u ⇒ x' = x), □(u ∨ v), x = 0 ⊢ □(x = 0)"]
    {
        assert_eq!(premises(&sequent(partial), "INV"), Err(Refusal::NoSystem));
    }
}

#[test]
fn rules_for_one_state_never_meet_a_temporal_operator() {
    for (goal, command) in [
        ("x = 0, □(0 = 0) ⊢ □(x = 0)", "EQ_LR 0"),
        ("P ⇔ Q, □Q ⊢ □P", "EQ_LR 0"),
        ("∀n·◇(x = n) ⊢ ◇(x = x + 1)", "ALL_L 0 with x + 1"),
        ("x ∈ ℕ ⊢ ∃n·□(x = n)", "XST_R with x"),
        ("x ∈ ℕ ⊢ □(x ≥ 0)", "IND with x"),
        ("□(x > 0) ⊢ x > 0", "SMT"),
        ("□(x > 0) ⊢ x = x", "EQ"),
    ] {
        assert_eq!(premises(&sequent(goal), command), Err(Refusal::Temporal), "{command} at {goal}");
    }
    let goal = sequent("x = 0, ◇(x = 1) ⊢ □(x = 0)");
    for rule in Catalogue::builtin().entries().iter().map(|entry| &entry.rule) {
        let is_about_values = rule.law().is_some_and(|(_, law)| law.subterms().any(|it| it.ty().is_value()));
        let is_coded = matches!(rule.form(), Form::Coded(code) if !matches!(code, Code::Mon | Code::AllLeft | Code::Temporal(_)));
        if is_about_values || is_coded || matches!(rule.form(), Form::Computed(_)) {
            assert_eq!(apply(&goal, &Step::new(rule)), Err(Refusal::Temporal), "{}", rule.name());
        }
    }
    assert_eq!(premises(&sequent("P ⊢ P"), "CUT with □P"), Err(Refusal::NotTemporal));
    assert_eq!(premises(&sequent("P ⊢ P"), "USE with P"), Err(Refusal::NotTemporal));
    assert_eq!(premises(&sequent("□P ⊢ P"), "CUT with E◇P"), Err(Refusal::Temporal));
    assert_eq!(premises(&sequent("□P ∧ Q ⊢ ◇P ⇒ □P"), "IMP_R").map(|it| it.len()), Ok(1));
}

#[test]
fn a_rewrite_with_a_condition_and_a_certificate_about_time_are_refused() {
    let form = Form::Rewrite { from: formula("P"), to: formula("⊤"), condition: Some(formula("P")) };
    let place = Some(Place { side: Side::Goal, path: vec![0] });
    let step = Step { place, ..Step::new(&Rule::assumed("KNOWN".into(), form)) };
    assert_eq!(apply(&sequent("P ⊢ □P"), &step), Err(Refusal::Temporal));
    for fact in
        [Fact::Law(rule("NOW").clone(), Vec::new()), Fact::Instance(formula("∀n·□(n > 0)"), Vec::new())]
    {
        let certificate = Some(Arc::new(Certificate { facts: vec![fact], lines: Vec::new() }));
        let step = Step { certificate, ..Step::new(rule("CERT")) };
        assert_eq!(apply(&sequent("⊢ P"), &step), Err(Refusal::NotTemporal));
    }
}
