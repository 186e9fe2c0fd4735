//! Groups, channels, families, functions and contracts: their steps, and which obligations are false.

use super::{checked, loaded, refuted, steps, system};
use crate::model::Fairness;

fn assert_refuted(declared: &str, cases: &[(&str, &[&str])]) {
    for (text, expected) in cases {
        assert_eq!(refuted(&format!("{declared}\n{text}")), *expected, "{text}");
    }
}

#[test]
fn a_group_is_one_step() {
    let declared = "local x, y: [0..2] where x = 0 ∧ y = 1\n";
    let step = steps(&format!("{declared}l: ⟨x := y; await x > 0; y := x − 1⟩; e:"));
    assert_eq!(step, ["l: at_l ∧ y > 0 ∧ at_e' ∧ x' = y ∧ y' = y − 1"]);
    assert_eq!(
        checked(&format!("{declared}loop << if x < 2 then x := x + 1 else choose x ∈ 0..1 >>"), "").0,
        3
    );
    let fairness = |text| system(&format!("{declared}{text}")).transitions[0].fairness;
    assert_eq!(fairness("⟨await y > 0; y := y − 1⟩"), Fairness::Just);
    assert_eq!(fairness("⟨request y; x := 0⟩"), Fairness::Compassionate);
    assert_refuted(
        "local x, y: [0..2]",
        &[
            ("l: ⟨x := x + 1; x := x mod 3⟩", &[]),
            ("l: ⟨if y = 0 then x := x + 1⟩", &["l/x/TYPE"]),
            ("l: ⟨x := 3; if y = 0 then x := 0⟩", &["l/x/TYPE"]),
            ("l: ⟨await x > 0; y := 2 ÷ x⟩", &[]),
            ("l: ⟨await 2 ÷ x = 1; await x > 0⟩", &["l/WD"]),
        ],
    );
}

#[test]
fn a_synchronous_step_moves_two_processes() {
    let declared = "local c: channel of [0..3] local x, y: integer where x = 0 ∧ y = 0";
    let text = format!("{declared}\n[l: c ⇐ 1; e:] || [m: c ⇒ x; f:]");
    assert_eq!(steps(&text), ["l_m: at_l ∧ at_m ∧ at_e' ∧ at_f' ∧ x' = 1"]);
    assert_eq!(system(&text).transitions[0].fairness, Fairness::Compassionate);
    assert_refuted(
        declared,
        &[
            ("[y := 2; l: {y = 2} c ⇐ y] || [c ⇒ x; f: {x = 2}]", &[]),
            ("[l: c ⇐ 4] || [m: c ⇒ x]", &["l/m/c/TYPE"]),
            ("[l: {x = 0} c ⇐ 1; e: {x = 0}] || [m: c ⇒ x]", &["e/asr1/ASR"]),
            ("[l: c ⇐ 1] || [m: c ⇒ x] || [n: {x = 0}]", &["n/asr1/l_m/IFR"]),
            ("[c ⇐ 1 provided y > 0] || [c ⇒ x; f: {false}]\ninvariant i: y = 0", &[]),
        ],
    );
}

#[test]
fn a_buffer_keeps_its_messages_in_order() {
    let declared = "local c: channel [1..2] of natural local x: integer where x = 0";
    assert_eq!(checked(&format!("{declared}\nloop c ⇐ 1"), ""), (3, vec!["deadlock".into()]));
    assert_refuted(
        declared,
        &[
            ("c ⇐ 1; c <= 2; c ⇒ x; {x = 1} c => x; {x = 2 ∧ c_length = 0}", &[]),
            ("c ⇐ 1; c ⇐ 2; c ⇒ x; e: {x = 2}", &["e/asr1/ASR"]),
            ("l: c ⇐ x − 1", &["l/c/TYPE"]),
        ],
    );
    assert_eq!(refuted("local c: array [1..2] of channel [1..] of bool\nl: c[3] ⇐ true"), ["l/WD"]);
}

#[test]
fn a_family_is_one_text_for_any_number_of_processes() {
    let text = "in N: natural local y: natural where y = 1
                || (i: [1..N]) P[i] :: [loop forever do [noncritical; request y; critical; release y]]";
    assert_eq!([checked(text, "N=3").0, checked(text, "N=4").0], [81, 297]);
    let request = &system(text).transitions[2];
    assert_eq!((request.parameters.len(), &request.fair_for), (1, &request.parameters));
}

#[test]
fn members_of_a_family_interfere_with_each_other() {
    let declared = "in N: natural local x: integer where x = 0 local a: array [1..N] of integer where a = 0";
    assert_refuted(
        declared,
        &[
            ("|| (i: [1..N]) [l: x := i; e: {x = i}]", &["e/asr1/l/IFR"]),
            ("|| (i: [1..N]) [a[i] := i; skip; {a[i] = i}]\nensures e: ∀k·k ∈ 1..N ⇒ a[k] = k", &[]),
            ("|| (i: [1..N]) [a[i] := 1; e: {a[i] = 1} a[1] := 3]", &["e/asr1/e/IFR"]),
            ("|| (i: [1..N]) [local t: integer where t = i; t := t + 1; {t > i}]", &[]),
            ("|| (i: [1..N]) [local t: integer; t := x; x := 1; e: {t = 0}]", &["e/asr1/ASR"]),
            // There may be no member.
            ("|| (i: [1..N]) halt\nensures e: N > 0", &["e/POST"]),
            ("skip; [|| (i: [1..N]) [a[i] := 1; {a[i] = 1}]]; if N > 0 then {a[N] = 1} skip", &[]),
        ],
    );
}

#[test]
fn a_function_is_known_by_its_axioms() {
    let declared =
        "function f(n: natural): integer axiom step: ∀n·n ≥ 0 ⇒ f(n + 1) = f(n) + 2 local x: integer";
    assert_refuted(declared, &[("x := f(1) − f(0)\nensures e: x = 2", &[])]);
    let names: Vec<_> =
        loaded(&format!("{declared}\nl: x := f(x)")).obligations.into_iter().map(|it| it.name).collect();
    assert_eq!(names, ["t/step/WD", "t/l/WD"]);
}

#[test]
fn a_rely_stands_in_for_the_other_processes() {
    let grows = "rely x' ≥ x guarantee x' ≥ x";
    assert_refuted(
        "local x, y, t: integer where x = 0 ∧ y = 0",
        &[
            (&format!("[{grows} x := x + 1; {{x ≥ 1}}] || [{grows} x := x + 2]"), &[]),
            (&format!("[{grows} x := x + 1; {{x ≥ 1}}] || [{grows} m: x := x − 1]"), &["m/GUAR"]),
            (&format!("[{grows} l: {{x = 0}}] || [{grows} x := x + 1]"), &["l/asr1/STAB"]),
            ("P :: [rely x' = x  {x = 0} skip] || [guarantee x' ≥ x  x := x + 1]", &["P/rely/RELY"]),
            // Only one of the two says anything.
            ("[rely x' = x  {x = 0} skip] || [m: x := 1]", &["m/RELY"]),
            ("[l: {x = 0}] || [guarantee x' ≥ x  m: x := 1]", &["l/asr1/m/IFR"]),
            // The others may take no step, or two.
            ("[rely x' > x  t := x; e: {t > 0}] || x := x + 1", &["e/asr1/ASR"]),
            ("[rely x' ≤ x + 1  t := x; e: {t ≤ 1}] || [x := x + 1; x := x + 1]", &["e/asr1/ASR"]),
            ("[rely y = 0 ⇒ x' = x  t := x; e: {t = 0}] || [y := 1; ⟨await y = 1; x := 1⟩]", &["e/asr1/ASR"]),
            ("[rely y = 0 ⇒ x' = x  t := x; {t = 0} y := 1] || ⟨await y = 1; x := 1⟩", &[]),
            (
                "[rely y = 0 ⇒ x' = x  loop [t := x; l: {t = 0} y := 1; y := 0]] || ⟨await y = 1; x := 1⟩",
                &["l/asr1/ASR"],
            ),
            ("|| (i: [1..2]) P :: [rely x' = x guarantee x' ≥ x  x := x + 1]", &["P/rely/RELY"]),
        ],
    );
}

#[test]
fn with_contracts_obligations_grow_as_the_program_does() {
    let count = |contract: &str, processes: usize, statements: usize| {
        let process = format!("[{contract} {}]", "{x ≥ 0} x := x + 1;".repeat(statements));
        loaded(&format!("var x := 0\n{}", vec![process; processes].join(" || "))).obligations.len()
    };
    for (processes, statements) in [(2, 5), (2, 10), (8, 5)] {
        let length = processes * statements;
        assert_eq!(count("rely x' ≥ x guarantee x' ≥ x", processes, statements), 3 * length + processes);
        assert_eq!(count("", processes, statements), length + length * (length - statements));
    }
}
