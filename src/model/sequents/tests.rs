use super::load;
use crate::model::{Diagnostic, Kind, Model, Source, SourceFile, examples};

/// Each obligation, then each error.
fn loaded(text: &str) -> Vec<String> {
    let model = Model::load(&Source::single("a.SEQ", text), None);
    let obligations = model.obligations.iter().map(|found| format!("{}: {}", found.name, found.sequent));
    obligations.chain(model.diagnostics.iter().map(Diagnostic::to_string)).collect()
}

#[test]
fn the_examples_load() {
    for (file, count) in [("valid.seq", 35), ("invalid.seq", 21)] {
        let example = examples().iter().find(|example| example.file == file).unwrap();
        let model = Model::load(&example.source(), None);
        assert_eq!(model.diagnostics, []);
        assert_eq!(model.obligations.iter().filter(|found| found.kind == Kind::Sequent).count(), count);
    }
}

#[test]
fn a_sequent_may_take_several_lines() {
    let text = "a: x : NAT, // first\n   y : S,\n\n /* b: ⊢ P */ P\n|- P\n& Q\n  b : ⊢ ⊤\nSets S, T\n";
    assert_eq!(loaded(text), ["a: x ∈ ℕ, y ∈ S, P ⊢ P ∧ Q", "b: ⊢ ⊤"]);
}

#[test]
fn each_sequent_has_its_own_types_and_labels() {
    let text = "a: @low x > 0, P ⊢ x ÷ x = 1\nb: ⊢ x = TRUE";
    assert_eq!(loaded(text), ["a: x > 0, P ⊢ x ÷ x = 1", "a/WD: x > 0, P ⊢ x ≠ 0", "b: ⊢ x = TRUE"]);
    let obligations = load(&SourceFile { name: "a.seq".into(), text: text.into() }).obligations;
    let labels: Vec<_> = obligations[0].sequent.hypotheses.iter().map(|found| found.label).collect();
    assert_eq!(labels, [Some("low".into()), None]);
}

#[test]
fn what_is_broken_is_reported_and_the_rest_loads() {
    let text = "sets S NAT\na: ⊢ (P\nb: ⊢ Q\nP ⊢ P\nb: ⊢ R\nc: P\nd: ¬P,\n  x ∈ ℕ ⊢ x\ne: ⊢ P /* ∧ Q";
    assert_eq!(
        loaded(text),
        [
            "b: ⊢ Q",
            "e: ⊢ P",
            "a.SEQ:1:8: error: `NAT` cannot name a set: write names alone, as in `sets S T`",
            "a.SEQ:2:6: error: in `a`, this `(` is never closed",
            "a.SEQ:4:1: error: a sequent starts with a one-word name and a colon, as in `name: P, P ⇒ Q ⊢ Q`",
            "a.SEQ:5:1: error: the sequent on line 3 is also called `b`",
            "a.SEQ:6:4: error: in `c`, `⊢` (`|-`) with a goal is missing after `P`",
            "a.SEQ:8:11: error: in `d`, `x` is an expression, but a predicate (something true or false) is needed here",
            "a.SEQ:9:8: error: this comment is never closed with `*/`",
        ]
    );
    assert!(loaded("// nothing\n")[0].contains("has no sequent"));
}

#[test]
fn a_declared_function_is_total() {
    let text =
        "a: ∀x·P(x) ⇒ P(f(x)) ⊢ P(f(g(b, c)))\nb: ⊢ f(1) ∈ dom(f)\nc: ⊢ f(1 ÷ y) = 2\nFunctions f, g\n";
    assert_eq!(
        loaded(text),
        [
            "a: ∀x·P(x) ⇒ P(f(x)) ⊢ P(f(g(b ↦ c)))",
            "b: f ∈ ℤ → ℤ ⊢ f(1) ∈ dom(f)",
            "c: ⊢ f(1 ÷ y) = 2",
            "c/WD: ⊢ y ≠ 0"
        ]
    );
    assert!(loaded("functions f, 1\na: ⊢ P")[1].contains("1:14: error: `1` cannot name a function"));
}

#[test]
fn functions_is_still_a_name() {
    assert_eq!(loaded("a: ⊢ P ∧\n functions U q"), ["a: ⊢ P ∧ functions U q"]);
    let text = "functions: P,\n functions ∈ ℕ ⊢ P\nb: ⊢\n functions or P\nc: ⊢ P ∧\n functions\n";
    assert_eq!(loaded(text), ["functions: P, functions ∈ ℕ ⊢ P", "b: ⊢ functions ∨ P", "c: ⊢ P ∧ functions"]);
}
