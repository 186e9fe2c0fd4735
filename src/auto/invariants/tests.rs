use super::analysis::analyse;
use super::analysis::range::{FAR, Range};
use super::program::Program;
use super::samples::Samples;
use crate::auto::{self, Budget};
use crate::kernel::Verdict;
use crate::logic::{Sequent, Term};
use crate::model::{Model, Source};
use fastrand::Rng;
use std::time::Duration;

fn budget() -> Budget {
    Budget::new(Duration::from_secs(300))
}

/// The program's last obligation about runs.
fn sequent(text: &str) -> Sequent {
    let model = Model::load(&Source::single("p.spl", text), None);
    assert!(!model.has_errors(), "{text}\n{:?}", model.diagnostics);
    model.obligations.iter().map(|it| &it.sequent).rfind(|it| it.is_temporal()).unwrap().clone()
}

/// What the proof's first step was given.
fn proved_with(text: &str) -> Vec<String> {
    let proof = auto::prove_temporal(&sequent(text), &[], &|_| true, &budget())
        .unwrap_or_else(|it| panic!("{text}: {it}"));
    assert_eq!(proof.verdict(), Verdict::Proved);
    proof.step().unwrap().terms.iter().map(Term::to_string).collect()
}

const PETERSON: &str = "local y1, y2: bool where ¬y1 ∧ ¬y2 local s: [1..2] where s = 1
    [ l0: loop forever do [ l2: (y1, s) := (true, 1); l3: await ¬y2 ∨ s ≠ 1; l4: y1 := false ] ] ||
    [ m0: loop forever do [ m2: (y2, s) := (true, 2); m3: await ¬y1 ∨ s ≠ 2; m4: y2 := false ] ]";

#[test]
fn a_congruence_is_found() {
    let text = "local x: integer where x = 4 [ loop forever do x := 3 * x + 2 ] invariant odd: x ≠ 100001";
    assert_eq!(proved_with(text), ["x ≥ 0 ∧ x mod 10 = 4"]);
}

#[test]
fn a_property_directs_its_strengthening() {
    let helpers = proved_with(&format!("{PETERSON} invariant mutex: ¬(at_l4 ∧ at_m4)"));
    assert!(helpers.len() <= 6 && helpers.iter().any(|it| it.ends_with("⇒ y1 = TRUE")), "{helpers:?}");
}

#[test]
fn each_period_gets_an_assertion() {
    proved_with(&format!("{PETERSON} ltl once: □(at_l3 ⇒ (¬at_m4) W (at_m4 W ((¬at_m4) W at_l4)))"));
}

#[test]
fn a_family_is_proved_for_every_size() {
    let text = "in N: natural where N ≥ 2 local y: natural where y = 1
        || (i: [1..N]) P[i] :: [ l0: loop forever do [ l2: request y; l3: release y ] ]
        invariant mutex: ∀i,j·i ∈ 1..N ∧ j ∈ 1..N ∧ i ≠ j ⇒ ¬(at_l3[i] ∧ at_l3[j])";
    assert!(proved_with(text).iter().any(|it| it.starts_with("∀i·") && it.contains("y ≤ 0")));
}

#[test]
fn a_polynomial_equation_is_found() {
    let text = "in n: natural local i, s: integer where i = 0 ∧ s = 0
        [ l0: while i < n do (i, s) := (i + 1, s + 2 * i + 1); l2: ] invariant square: at_l2 ⇒ s = n * n";
    assert!(proved_with(text).contains(&"s = i ∗ i".to_owned()));
}

#[test]
fn what_fails_beyond_the_samples_is_not_proved() {
    let text = "local x: integer where x = 0 [ loop forever do x := x + 1 ] invariant low: x < 1000000";
    assert!(auto::prove_invariant(&sequent(text), &[], &|_| true, &budget()).is_none());
}

#[test]
fn nothing_is_invented_where_the_user_is_to_find_it() {
    let sequent = sequent(&format!("{PETERSON} invariant mutex: ¬(at_l4 ∧ at_m4)"));
    assert!(auto::prove_temporal_as_stated(&sequent, &[], &|_| true, &budget()).is_err());
}

fn random_expression(rng: &mut Rng) -> String {
    let mut atom = || ["x", "y", "z", "n", "1", "2", "3", "0"][rng.usize(..8)];
    let (a, b) = (atom(), atom());
    match rng.u8(..7) {
        0 => a.into(),
        1 => format!("{a} - {b}"),
        2 => format!("{a} * {b}"),
        3 => format!("2 * {a} + {b}"),
        4 => format!("({a} * {a}) mod 3"),
        _ => format!("{a} + {b}"),
    }
}

fn random_statement(rng: &mut Rng, depth: u8) -> String {
    let name = ["x", "y", "z"][rng.usize(..3)];
    let condition =
        format!("{name} {} {}", ["<", "≤", "=", "≠", ">"][rng.usize(..5)], random_expression(rng));
    match rng.u8(..if depth == 0 { 5 } else { 9 }) {
        0 => format!("{name} := {}", random_expression(rng)),
        1 => format!("release {name}"),
        2 => format!("request {name}"),
        3 => format!("{name} := {name} + {}", rng.u8(1..4)),
        4 => format!("await {condition}"),
        5 => format!("while {condition} do [{}]", random_statement(rng, depth - 1)),
        6 => format!("if {condition} then [{}]", random_statement(rng, depth - 1)),
        _ => format!("[{}; {}]", random_statement(rng, depth - 1), random_statement(rng, depth - 1)),
    }
}

#[test]
fn what_the_analysis_finds_is_true_of_runs() {
    let mut checked = 0;
    for seed in 0..12 {
        let rng = &mut Rng::with_seed(seed);
        let process =
            |_| format!("[ loop forever do [{}; {}] ]", random_statement(rng, 2), random_statement(rng, 1));
        let processes: Vec<String> = (0..=seed % 2).map(process).collect();
        let text = format!(
            "in n: natural local x, y, z: integer where x = 0 ∧ y = 1 ∧ z = n {} invariant any: x = x",
            processes.join(" || ")
        );
        let program = Program::of(&sequent(&text)).unwrap();
        let (facts, samples) = (analyse(&program, &[], &budget()), Samples::of(&program, &budget()));
        let local = facts.somewhere.iter().map(|(at, fact)| at.formula(&program).implies(fact));
        let apart = facts.exclusions.iter().map(|it| it.denial(&program));
        for fact in facts.everywhere.iter().chain(&facts.balances).cloned().chain(local).chain(apart) {
            for state in (0..samples.len()).step_by(samples.len() / 100 + 1) {
                assert_eq!(samples.truth(state, &fact), Some(true), "{fact} of {text}");
                checked += 1;
            }
        }
    }
    assert!(checked > 2_000, "{checked}");
}

#[test]
fn ranges_hold_the_results_of_their_members() {
    let has = |range: Range, number: i128| {
        let is_congruent = if range.modulus == 0 {
            number == range.residue
        } else {
            (number - range.residue) % range.modulus == 0
        };
        (range.low == -FAR || range.low <= number)
            && (range.high == FAR || number <= range.high)
            && is_congruent
    };
    let mut rng = Rng::with_seed(1);
    for _ in 0..20_000 {
        let mut member = || {
            let scale = if rng.u8(..8) == 0 { 1 << 57 } else { 1 };
            let (number, other) = (rng.i128(-12..=12) * scale, Range::exactly(rng.i128(-12..=12)));
            (
                number,
                if rng.bool() {
                    Range::exactly(number).join(other)
                } else {
                    Range::exactly(number).widened(other, &[0])
                },
            )
        };
        let ((a, left), (b, right)) = (member(), member());
        assert!(
            has(left.plus(right), a + b) && has(left.times(right), a * b),
            "{a} in {left:?}, {b} in {right:?}"
        );
        if a >= 0 && b > 0 {
            assert!(
                has(left.divided(right), a / b) && has(left.modulo(right), a % b),
                "{a} in {left:?}, {b} in {right:?}"
            );
        }
    }
}
