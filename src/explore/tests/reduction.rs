//! Partial-order reduction against the whole search, on random programs.

use super::*;
use crate::explore::judge::{Subject, study};
use crate::explore::limits::Clock;
use crate::explore::search::Search;
use fastrand::Rng;

struct Writer {
    rng: Rng,
    /// The labels of the process that is being written.
    labels: Vec<String>,
}

impl Writer {
    fn pick<'a>(&mut self, choices: &[&'a str]) -> &'a str {
        choices[self.rng.usize(..choices.len())]
    }

    fn statement(&mut self, own: &str, depth: u32) -> String {
        let label = format!("{own}l{}", self.labels.len());
        self.labels.push(label.clone());
        let (target, source) = (self.pick(&[own, own, own, "x"]), self.pick(&[own, own, own, "x"]));
        let (number, relation) = (self.rng.u8(..2), self.pick(&["=", "≠"]));
        let body = match self.rng.u8(..if depth == 0 { 6 } else { 9 }) {
            0..4 => format!("{target} := ({source} + {number}) mod 2"),
            4 => format!("await {source} {relation} {number}"),
            5 => "skip".into(),
            6 => format!("if {source} {relation} {number} then [ {} ]", self.statement(own, 0)),
            7 => format!("while {source} {relation} {number} do [ {} ]", self.statement(own, 0)),
            _ => format!("[ {target} := {number} or await {source} {relation} 1 ]"),
        };
        format!("{label}: {body}")
    }

    /// Its text, and two formulas about it. In those of a family, `#` stands for a member's index.
    fn process(&mut self, own: &str, is_family: bool) -> (String, [String; 2]) {
        self.labels.clear();
        let statements: Vec<String> = (0..self.rng.usize(2..5)).map(|_| self.statement(own, 1)).collect();
        let mut body = statements.join("; ");
        if self.rng.bool() {
            body = format!("loop forever do [ {body} ]");
        }
        let (head, index) =
            if is_family { ("|| (i: [1..2]) F[i]".into(), "[#]") } else { (own.to_uppercase(), "") };
        let atoms = [(); 2].map(|()| match self.rng.u8(..4) {
            0 => format!("{own}{index} = 1"),
            _ => format!("at_{}{index}", self.labels[self.rng.usize(..self.labels.len())]),
        });
        (format!("{head} :: [ local {own}: integer where {own} = 0\n {body} ]\n"), atoms)
    }

    fn program(&mut self, has_family: bool) -> String {
        let (mut text, [first, second]) = self.process("a", has_family);
        let (other, [third, fourth]) = self.process("b", false);
        text = format!("local x: integer where x = 0\n{text}|| {other}");
        let [one, two] = ["1", "2"].map(|index| first.replace('#', index));
        let each = format!("¬({first} ∧ {second})");
        let each = if has_family { format!("∀j·j ∈ 1..2 ⇒ {}", each.replace('#', "j")) } else { each };
        let claims = [
            format!("invariant apart: ¬({one} ∧ {third})"),
            format!("invariant shared: ¬({fourth} ∧ x = 1)"),
            format!("invariant members: ¬({two} ∧ ¬({}))", second.replace('#', "1")),
            format!("ltl order: □({one} ⇒ ({one}) W ({third}))"),
            format!("ltl settles: ◇□(x = 0) ∨ □◇({fourth})"),
            format!("ltl never_both: □({third} ⇒ □¬({two}))"),
        ];
        format!("{text}invariant own: {each}\n{}\n", claims[self.rng.usize(..claims.len())])
    }
}

/// The count of states, and which properties fail.
fn outcome(setup: &Arc<Setup>, is_reducing: bool) -> (usize, Vec<bool>) {
    let questions = Questions {
        temporal: Question::stored(&setup.system),
        fairness: Assumed::None,
        ..Questions::default()
    };
    let (properties, fairness) = (setup.properties(), questions.fairness.of(setup.as_ref()));
    let subjects: Vec<_> =
        properties.iter().map(Subject::Own).chain(questions.temporal.iter().map(Subject::Asked)).collect();
    let mut search = Search::new(setup, 8, Clock::start(Limits::default(), &Arc::default()));
    if is_reducing {
        search.reduce(crate::explore::reduction::observed(setup.as_ref(), &subjects, &fairness).unwrap());
    }
    search.advance(usize::MAX);
    assert!(search.is_complete());
    let findings = study(&mut search, &subjects, &fairness);
    let verdicts =
        subjects.iter().zip(findings).map(|(it, finding)| finding.verdict(it.name(), it.claim(), None));
    let fails = |verdict: Verdict| {
        assert_ne!(verdict.status, Status::Unknown, "{}", verdict.headline());
        verdict.trace.iter().for_each(|trace| naive::confirm(&verdict, trace, &questions));
        verdict.status == Status::Fails
    };
    let mut failures: Vec<bool> = verdicts.map(fails).collect();
    failures.extend(&search.is_taken);
    (search.store.len(), failures)
}

fn compare(programs: u64) {
    let (mut reduced, mut failed) = ([0; 2], 0);
    for seed in 0..programs {
        let has_family = seed % 4 == 0;
        let text = Writer { rng: Rng::with_seed(seed), labels: Vec::new() }.program(has_family);
        let setup = setup(&load("p.spl", &text), &[]);
        let ((all, expected), (some, found)) = (outcome(&setup, false), outcome(&setup, true));
        assert!(found == expected && some <= all, "seed {seed}\n{text}{expected:?}\n{found:?}");
        reduced[usize::from(has_family)] += u64::from(some < all);
        failed += u64::from(expected[..setup.invariants.len()].contains(&true));
    }
    assert!(reduced[0] > programs / 4 && reduced[1] > programs / 12, "{reduced:?}");
    assert!((programs / 5..programs * 4 / 5).contains(&failed), "{failed}");
}

#[test]
fn reduction_changes_no_verdict() {
    compare(40);
}

#[test]
#[ignore = "needs a release build"]
fn reduction_changes_no_verdict_of_many_programs() {
    compare(1000);
}

#[test]
fn it_is_not_used_with_next_with_steps_with_fairness_or_for_ctl() {
    let text = "local x: integer where x = 0\nP :: [ l0: skip; l1: x := 1 ] || Q :: [ m0: skip ]";
    let setup = setup(&load("p.spl", text), &[]);
    let is_used = |logic, text: &str, fairness: Assumed| {
        let question = Question::parse(text, logic, &setup).unwrap();
        let fairness = fairness.of(setup.as_ref());
        crate::explore::reduction::observed(setup.as_ref(), &[Subject::Asked(&question)], &fairness).is_some()
    };
    assert!(is_used(Logic::Ltl, "◇(x = 1)", Assumed::None));
    assert!(!is_used(Logic::Ltl, "◇(x = 1)", Assumed::Justice));
    assert!(!is_used(Logic::Ltl, "○(x = 1)", Assumed::None));
    assert!(!is_used(Logic::Ltl, "◇taken(l1)", Assumed::None));
    assert!(!is_used(Logic::Ctl, "AG EF (x = 1)", Assumed::None));
}
