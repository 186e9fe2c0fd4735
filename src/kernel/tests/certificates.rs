//! Each kind of fact and of reason, and certificates that have been tampered with.

use super::{Goal, rule};
use crate::kernel::{Certificate, Fact, Line, Literal, Reason, Refusal, Step, apply};
use crate::logic::Sequent;
use std::sync::Arc;

impl Goal {
    /// Literals separated by ` | `, the negative ones after a `~`.
    fn line(&self, clause: &str, reason: Reason) -> Line {
        let literal = |text: &str| Literal {
            atom: self.term(text.trim_start_matches('~')),
            is_positive: !text.starts_with('~'),
        };
        Line { clause: clause.split(" | ").filter(|it| !it.is_empty()).map(literal).collect(), reason }
    }

    fn certified(&self, step: &str, certificate: Certificate) -> Result<Vec<Sequent>, Refusal> {
        apply(&self.sequent, &Step { certificate: Some(Arc::new(certificate)), ..self.step(step) })
    }

    /// Whether each of these is accepted, though they end in no contradiction.
    fn admits(&self, step: &str, facts: Vec<Fact>, lines: Vec<Line>) -> bool {
        match self.certified(step, Certificate { facts, lines }) {
            Err(Refusal::Unfinished) => true,
            Err(Refusal::BadFact(_) | Refusal::BadLine(_)) => false,
            other => panic!("{other:?}"),
        }
    }

    /// That `stronger` gives `weaker`, by adding the two.
    fn by_sum(&self, stronger: &str, weaker: &str) -> Certificate {
        let lines = vec![
            self.line(stronger, Reason::Fact(0)),
            self.line(&format!("~{weaker}"), Reason::Fact(1)),
            self.line(&format!("~{stronger} | {weaker}"), linear(&[1, 1])),
            self.line("", Reason::Resolution(vec![0, 1, 2])),
        ];
        Certificate { facts: vec![Fact::Hypothesis(self.term(stronger)), Fact::NegatedGoal], lines }
    }
}

fn linear(multipliers: &[i32]) -> Reason {
    Reason::Linear(multipliers.iter().map(|it| (*it).into()).collect())
}

#[track_caller]
fn assert_lines(rows: &[(&str, Reason, bool)]) {
    let goal = Goal::new("P ∨ Q, f ∈ ℤ → ℤ, F(i) ⊢ R");
    for (clause, reason, is_valid) in rows {
        let facts = vec![Fact::Hypothesis(goal.term("P ∨ Q")), Fact::NegatedGoal];
        assert_eq!(
            goal.admits("CERT", facts, vec![goal.line(clause, reason.clone())]),
            *is_valid,
            "{clause}"
        );
    }
}

#[test]
fn truth_tables() {
    assert_lines(&[
        ("P | Q", Reason::Fact(0), true),
        ("P", Reason::Fact(0), false),
        ("P | ~Q", Reason::Fact(0), false),
        ("~R", Reason::Fact(1), true),
        ("R", Reason::Fact(1), false),
        ("~R", Reason::Fact(2), false),
        ("P | ~P", Reason::Fact(2), true),
        ("P | P", Reason::Connective, false),
        ("~P ∧ Q | P", Reason::Connective, true),
        ("~P ∨ Q | P", Reason::Connective, false),
        ("P ⇒ Q | P", Reason::Connective, true),
        ("P ⇒ Q | Q", Reason::Connective, false),
        ("P ⇔ Q | P | Q", Reason::Connective, true),
        ("P ⇔ Q | P", Reason::Connective, false),
        ("⊤", Reason::Connective, true),
        ("⊥", Reason::Connective, false),
        ("i | ~i", Reason::Connective, false),
    ]);
}

#[test]
fn congruence() {
    let rows = [
        ("~i = j | f(i) = f(j)", true),
        ("~f(i) = f(j) | i = j", false),
        ("~i = j | ~k = j | ~F(i) | F(k)", true),
        ("~i ↦ j = k ↦ 1 | j = 1", true),
        ("~i ↦ j = k ↦ 1 | i = 1", false),
        ("~{i, j} = {k, 1} | j = 1", false),
        ("~i = 1 | ~i = 2", true),
        ("~i = 1 | ~j = 2", false),
        ("~TRUE = FALSE", true),
        ("i = j | j = k | ~i = k", false),
        ("~i < j | j < i", false),
        ("~(∀x·F(x)) | (∃x·¬F(x))", false),
    ];
    assert_lines(&rows.map(|(clause, is_valid)| (clause, Reason::Congruence, is_valid)));
}

#[test]
fn sums() {
    assert_lines(&[
        ("~i < j | i + 1 ≤ j", linear(&[1, 1]), true),
        ("~i ≤ j | i + 1 ≤ j", linear(&[1, 1]), false),
        ("~i < j | i + 1 ≤ j", linear(&[1, 2]), false),
        ("~i < j | i + 1 ≤ j", linear(&[1]), false),
        ("~i < j | i + 1 ≤ j", linear(&[0, 0]), false),
        ("~i ≤ 1 | ~i ≤ 0", linear(&[-1, 1]), false),
        ("~i = 1 | ~i ≤ 0", linear(&[-1, 1]), true),
        ("i = 1 | ~i ≤ 0", linear(&[-1, 1]), false),
        ("~2 ∗ i = 2 ∗ j + 1", linear(&[1]), true),
        ("~2 ∗ i = 2 ∗ j + 2", linear(&[1]), false),
        ("~2 ∗ i ≤ −1 | i ≤ −1", linear(&[1, 1]), true),
        ("~2 ∗ i ≤ −1 | i ≤ −2", linear(&[1, 1]), false),
        ("(i + 1) ∗ (i − 1) < i ∗ i", linear(&[1]), true),
        ("i ≤ (i ÷ 2) ∗ 2", linear(&[1]), false),
        ("~P | ~1 < 0", linear(&[1, 1]), false),
    ]);
}

#[test]
fn resolution_cites_only_earlier_lines_that_leave_one_literal() {
    let goal = Goal::new("P ∨ Q, ¬P ⊢ R");
    let resolves = |clause, cited: &[usize]| {
        let facts = goal.sequent.assumptions().cloned().map(Fact::Hypothesis).collect();
        let last = goal.line(clause, Reason::Resolution(cited.to_vec()));
        goal.admits(
            "CERT",
            facts,
            vec![goal.line("P | Q", Reason::Fact(0)), goal.line("~P", Reason::Fact(1)), last],
        )
    };
    assert!(resolves("Q", &[1, 0]) && resolves("Q", &[0, 1]));
    assert!(!resolves("", &[0, 1]) && !resolves("", &[1, 0]) && !resolves("Q", &[0]));
    assert!(!resolves("R", &[2]) && !resolves("R", &[3]) && !resolves("R", &[]));
}

#[test]
fn facts_mean_what_they_say() {
    let goal = Goal::new("∀x·F(x), F(i) ⊢ ∃x·F(x)");
    let instance = |formula, values| Fact::Instance(goal.term(formula), goal.terms(values));
    let witness = |formula, values| Fact::Witness(goal.term(formula), goal.terms(values));
    for (fact, follows, does_not) in [
        (instance("∀x·F(x)", "1"), "~∀x·F(x) | F(1)", "∀x·F(x) | ~F(1)"),
        (instance("∃x·F(x)", "1"), "∃x·F(x) | ~F(1)", "~∃x·F(x) | F(1)"),
        (witness("∀x·F(x)", "k"), "∀x·F(x) | ~F(k)", "∀x·F(x) | ~F(i)"),
        (witness("∃x·F(x)", "k"), "~∃x·F(x) | F(k)", "~∃x·F(x) | F(i)"),
        (Fact::Law(rule("IN_NAT").clone(), goal.terms("i ∈ ℕ")), "~i ∈ ℕ | 0 ≤ i", "~i ∈ ℕ | 0 < i"),
        (Fact::Law(rule("CALC").clone(), goal.terms("6 ÷ 2")), "6 ÷ 2 = 3", "6 ÷ 2 = 2"),
    ] {
        let gives =
            |clause| goal.admits("CERT", vec![fact.clone()], vec![goal.line(clause, Reason::Fact(0))]);
        assert!(gives(follows) && !gives(does_not), "{fact:?}");
    }
}

#[test]
fn unjustified_facts_are_refused() {
    let goal = Goal::new("F(i) ⊢ R");
    let witness = |formula, values| Fact::Witness(goal.term(formula), goal.terms(values));
    assert!(goal.admits("CERT", vec![witness("∃x·x > 0", "j"), witness("∃x·x > j", "k")], vec![]));
    assert!(goal.admits("CERT", vec![witness("∃p·p ∈ succ", "j ↦ k")], vec![]));
    for facts in [
        vec![Fact::Hypothesis(goal.term("R"))],
        vec![Fact::Instance(goal.term("∀x·F(x)"), goal.terms("TRUE"))],
        vec![Fact::Instance(goal.term("∀x·∃y·x < y"), goal.terms("1 | 0"))],
        vec![Fact::Law(rule("IN_NAT").clone(), goal.terms("i ∈ ℕ1"))],
        vec![Fact::Law(rule("TRICHOTOMY").clone(), goal.terms("i"))],
        vec![Fact::Law(rule("SMT").clone(), vec![])],
        vec![witness("∃x·x > 0", "i")],
        vec![witness("∃x·x > 0", "0")],
        vec![witness("∃x·x > k", "k")],
        vec![witness("∃x,y·x < y", "k | k")],
        vec![witness("∃p·p ∈ succ", "k ↦ k")],
        vec![witness("∃x·x > 0", "k"), witness("∃x·x < 0", "k")],
        // Each would be chosen after the other.
        vec![witness("∃x·x > k", "j"), witness("∃x·x > j", "k")],
    ] {
        assert!(!goal.admits("CERT", facts.clone(), vec![]), "{facts:?}");
    }
}

#[test]
fn arithmetic_uses_only_arithmetic() {
    let goal = Goal::new("i < j, i < j ∧ R, ∀x·x > 0 ⊢ R");
    for (fact, is_arithmetic) in [
        (Fact::Hypothesis(goal.term("i < j")), true),
        (Fact::Law(rule("IN_NAT").clone(), goal.terms("i ∈ ℕ")), true),
        (Fact::Hypothesis(goal.term("i < j ∧ R")), false),
        (Fact::Law(rule("SUBSET_DEF").clone(), goal.terms("ℕ ⊆ ℤ")), false),
        (Fact::Instance(goal.term("∀x·x > 0"), goal.terms("0")), false),
        (Fact::Witness(goal.term("∀x·x > 0"), goal.terms("k")), false),
    ] {
        assert!(goal.admits("CERT", vec![fact.clone()], vec![]));
        assert_eq!(goal.admits("ARI", vec![fact.clone()], vec![]), is_arithmetic, "{fact:?}");
    }
}

#[test]
fn arithmetic_strengthens_a_goal_and_weakens_a_hypothesis() {
    let restated = |text, step, stronger, weaker| {
        let goal = Goal::new(text);
        goal.certified(step, goal.by_sum(stronger, weaker)).map(|premises| premises[0].to_string())
    };
    assert_eq!(restated("⊢ i < 5", "ARI @goal with i < 3", "i < 3", "i < 5").unwrap(), "⊢ i < 3");
    assert_eq!(restated("i < 3 ⊢ R", "ARI @0 with i < 5", "i < 3", "i < 5").unwrap(), "i < 5 ⊢ R");
    assert!(restated("⊢ i < 3", "ARI @goal with i < 5", "i < 3", "i < 5").is_err());
    assert!(restated("i < 5 ⊢ R", "ARI @0 with i < 3", "i < 3", "i < 5").is_err());
    assert_eq!(restated("⊢ ¬(i < 5)", "ARI @goal.0 with i < 3", "i < 3", "i < 5"), Err(Refusal::NoSuchPlace));
}

#[test]
fn a_certificate_that_is_tampered_with_is_refused() {
    let goal = Goal::new("i < j ⊢ i + 1 ≤ j");
    let whole = goal.by_sum("i < j", "i + 1 ≤ j");
    let mut broken = vec![Certificate::default()];
    for (at, line) in whole.lines.iter().enumerate() {
        let mut change = |edit: &dyn Fn(&mut Vec<Line>)| {
            let mut lines = whole.lines.clone();
            edit(&mut lines);
            broken.push(Certificate { lines, ..whole.clone() });
        };
        change(&|lines| _ = lines.remove(at));
        change(&|lines| lines[at].reason = Reason::Congruence);
        for literal in 0..line.clause.len() {
            change(&|lines| lines[at].clause[literal].is_positive ^= true);
            change(&|lines| _ = lines[at].clause.remove(literal));
        }
    }
    for name in ["ARI", "CERT"] {
        assert_eq!(goal.certified(name, whole.clone()), Ok(vec![]));
        assert_eq!(apply(&goal.sequent, &goal.step(name)), Err(Refusal::NoCertificate));
        assert!(broken.iter().all(|certificate| goal.certified(name, certificate.clone()).is_err()));
        assert_eq!(Goal::new("i ≤ j ⊢ i + 1 ≤ j").certified(name, whole.clone()), Err(Refusal::BadFact(0)));
        assert_eq!(Goal::new("i < j ⊢ i + 2 ≤ j").certified(name, whole.clone()), Err(Refusal::BadLine(1)));
    }
}
