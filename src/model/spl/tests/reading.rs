//! Text into transition systems.

use super::{complaint, load, steps, system};
use crate::logic::{parse_predicate, print_exact};
use crate::model::{Fairness, examples};

fn example(file: &str) -> &'static str {
    examples().iter().find(|example| example.file == file).unwrap().text
}

#[test]
fn any_y_is_the_fair_discrete_system_of_the_textbook() {
    let expected = "\
system any_y
variables
  pc_P1 ∈ {l0, l1, l2}, numbered from 0
  pc_P2 ∈ {m0, m1}, numbered from 0
  x ∈ ℕ
  y ∈ ℕ
initially
  at_l0 ∧ at_m0 ∧ x = 0 ∧ y = 0
transitions (a variable that is not primed keeps its value)
  l0: at_l0 ∧ ((x = 0 ∧ at_l1') ∨ (¬(x = 0) ∧ at_l2'))
  l1: at_l1 ∧ at_l0' ∧ y' = y + 1
  m0: at_m0 ∧ at_m1' ∧ x' = 1
  (idling): ⊤
justice (taken if it stays enabled)
  l0: at_l0
  l1: at_l1
  m0: at_m0
invariants
  flag: at_m1 ⇔ x = 1
properties
  ltl terminates: ◇(at_l2 ∧ at_m1)";
    assert_eq!(system(example("any-y.spl")).to_string(), expected);
}

#[test]
fn request_is_compassionate_and_noncritical_need_not_end() {
    use Fairness::*;
    let system = system(example("mux-sem.spl"));
    let fairness: Vec<_> = system.transitions.iter().take(5).map(|step| step.fairness).collect();
    assert_eq!(fairness, [Just, Unfair, Compassionate, Just, Just]);
    let request = system.before_after(&system.transitions[2]);
    assert_eq!(request.to_string(), "at_l2 ∧ y > 0 ∧ at_l3' ∧ y' = y − 1 ∧ pc_P2' = pc_P2");
    assert_eq!(system.terminated.as_ref().unwrap().to_string(), "⊥");
    assert_eq!(system.label(&system.variables[1], &3.into()), Some("m3".into()));
}

#[test]
fn a_location_reads_as_its_label_and_parses_back() {
    let system = system(example("mux-sem.spl"));
    for text in ["¬at_l3 ∨ at_m0'", "pc_P1 = m1", "l3 = l2", "pc_P1 ≠ l2"] {
        let formula = parse_predicate(text, &system.signature).unwrap();
        assert_eq!(print_exact(&formula), text);
    }
    assert_eq!(system.parse("at_l3", &system.signature), system.parse("pc_P1 = 3", &system.signature));
}

#[test]
fn each_statement_has_its_transitions() {
    let declared = "local x: integer local b, c: bool local a: array [1..2] of [0..5]\n";
    for (text, expected) in [
        ("l: (x, b) := (1, x > 0); e:", &["l: at_l ∧ at_e' ∧ x' = 1 ∧ b' = bool(x > 0)"][..]),
        ("l: b, c := true, not b; e:", &["l: at_l ∧ at_e' ∧ b' = TRUE ∧ c' = bool(b = FALSE)"]),
        ("l: a[1], a[2] ≔ a[2], 0; e:", &["l: at_l ∧ at_e' ∧ a' = a <+ {1 ↦ a(2)} <+ {2 ↦ 0}"]),
        ("l: await b or x = 1; e:", &["l: at_l ∧ (b = TRUE ∨ x = 1) ∧ at_e'"]),
        ("l: WHEN b DO m: Skip; e:", &["l: at_l ∧ b = TRUE ∧ at_m'", "m: at_m ∧ at_e'"]),
        ("l: produce x; e:", &["l: ∃item·at_l ∧ item ∈ ℤ ∧ item ≠ 0 ∧ at_e' ∧ x' = item"]),
        ("l: consume x; e:", &["l: at_l ∧ at_e'"]),
        (
            "l: [await b or m: await c or x := 1]; e:",
            &["l_1: at_l_1 ∧ b = TRUE ∧ at_e'", "m: at_m ∧ c = TRUE ∧ at_e'", "l_3: at_l_3 ∧ at_e' ∧ x' = 1"],
        ),
        (
            "l: if b then m: x := 1; e:",
            &[
                "l: at_l ∧ ((b = TRUE ∧ at_m') ∨ (¬(b = TRUE) ∧ at_P1_2'))",
                "m: at_m ∧ at_e' ∧ x' = 1",
                "P1_2: at_P1_2 ∧ at_e'",
            ],
        ),
        (
            "l: [A :: [m: skip; n:] || B :: [o:]]; e:",
            &[
                "l: at_l ∧ at_l_join' ∧ at_m' ∧ at_o'",
                "m: at_m ∧ at_n'",
                "l_join: at_l_join ∧ at_n ∧ at_o ∧ at_e' ∧ at_A_off' ∧ at_B_off'",
            ],
        ),
    ] {
        let found: Vec<_> =
            steps(&format!("{declared}{text}")).iter().map(|it| it.replace('\u{E103}', "<+")).collect();
        assert_eq!(found, expected);
    }
}

#[test]
fn a_loop_that_starts_a_branch_does_not_come_back_to_the_choice() {
    let system = system("local b: bool\n s: [w: while b do skip or skip]");
    assert_ne!(system.parse("at_s", &system.signature), system.parse("at_w", &system.signature));
}

#[test]
fn where_gives_values_or_leaves_a_choice() {
    let text = "in n: natural where n > 0
                local x, y, z: [0..n] where x = n ∧ y < x
                local a: array [1..n] of bool where a = false
                [ l: skip ]";
    let system = system(text);
    let initial: Vec<_> = system.initial().iter().map(ToString::to_string).collect();
    assert_eq!(initial, ["at_l", "x = n", "a = 1 ‥ n × {FALSE}", "z ∈ 0 ‥ n", "y ∈ 0 ‥ n ∧ y < n"]);
    assert_eq!(system.axioms.len(), 2);
}

#[test]
fn mistakes_are_located_and_explained() {
    for (text, expected) in [
        ("", "1:1 a statement is missing at the end"),
        ("skip; x: natural", "1:7 a declaration must stand before the statements"),
        ("local x: nat\nskip", "1:10 a type is needed here"),
        ("local x, x: bool", "1:10 the name `x` is already in use"),
        ("local max: bool", "1:7 `max` cannot name a variable"),
        ("local x: integer local y: [0..x]\nskip", "1:28 this must not change"),
        ("local x: integer\nx = 1", "2:1 `x = 1` is not a statement: an assignment is written with `:=`"),
        ("local x: integer\n[x := 1 x := 2]", "2:9 `;` or `]` is missing before `x`"),
        ("local x: integer\n[x := 1; skip", "2:1 this `[` is never closed"),
        ("local x: integer\nskip]", "2:5 this `]` closes a bracket"),
        ("local x: integer\nwhlie x > 0 do skip", "2:1 `whlie` is not a statement: did you mean `while`?"),
        ("local x: integer\nwhile x > 0 [skip]", "2:13 `do` is missing"),
        ("local x: integer\nif x then skip", "2:4 `x` is an expression"),
        ("local x: integer\n[if x > 0 then skip; else skip]", "2:22 this `else` has no `if`"),
        ("local x: integer\n(x, x) := (1, 2)", "2:5 `x` is given two values at once"),
        ("local x, y: integer\n(x, y) := 1", "2:1 each variable needs one value"),
        ("local x: integer\nx := true", "2:6 `true` is "),
        ("local x: integer\nx + 1 := 1", "2:1 `x + 1` cannot be given a value"),
        ("in x: integer\nrelease x", "2:9 `x` cannot be given a value: it is declared `in`"),
        ("l: skip; l: skip", "1:10 the name `l` is already in use"),
        ("l: skip; pc_P1 := 0", "1:10 `pc_P1` cannot be given a value"),
        ("l0: skip\ninvariant a: at_l1", "2:14 `at_l1` is not known here: did you mean `at_l0`?"),
        ("l0: skip\ninvariant at_l0", "2:11 a claim needs a name"),
        ("l0: skip\ninvarient a: at_l0", "2:1 `invarient` starts no claim: did you mean `invariant`?"),
        ("l0: skip\ninvariant a: □at_l0", "2:14 this speaks of one state"),
        ("l0: skip\nltl a: AG at_l0", "2:8 `A` and `E` speak of branching time"),
        ("l0: skip\nctl a: □EF at_l0", "2:8 in CTL*"),
        ("l0: skip\ninvariant a: at_l0'", "2:14 `at_l0'` speaks of the next state"),
        ("l0: await at_l0'", "1:11 `at_l0'` speaks of the next state"),
        (&"[".repeat(100_000), "1:101 this is nested deeper"),
        (&"skip;".repeat(100_000), "1:2501 a program can have at most"),
        (&(0..100_000).map(|it| format!("l{it}:")).collect::<String>(), "a program can have at most"),
    ] {
        let found = complaint(text);
        assert!(found.contains(expected), "{text:.60}: {found}");
    }
}

#[test]
fn a_broken_claim_leaves_the_others() {
    let model = load("l: skip\ninvariant a: at_l ∧\ninvariant b: at_l\nltl c: )\nltl d: ◇¬at_l");
    assert_eq!(model.diagnostics.len(), 2);
    assert_eq!((model.systems[0].invariants.len(), model.systems[0].properties.len()), (1, 1));
}

#[test]
fn no_truncated_program_is_a_crash() {
    for example in examples().iter().filter(|example| example.file.ends_with(".spl")) {
        assert_eq!(load(example.text).diagnostics, [], "{}", example.file);
        for (end, _) in example.text.char_indices().step_by(7) {
            let model = load(&example.text[..end]);
            assert!(model.diagnostics.iter().all(|it| it.place.line > 0), "{:?}", model.diagnostics);
        }
    }
}
