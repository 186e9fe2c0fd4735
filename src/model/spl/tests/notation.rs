//! Programs as lectures print them, each beside the same in the plainest notation.

use super::{checked, complaint, loaded, refuted, steps, system};

fn assert_same(printed: &str, plain: &str) {
    assert_eq!(system(printed).to_string(), system(plain).to_string(), "{printed}");
}

#[test]
fn declarations_have_several_forms() {
    for (printed, plain) in [
        ("x, y: natural initially x = y = 0", "local x, y: natural where x = 0 ∧ y = 0"),
        ("x, y, z: [0..3] where z > 1 ∧ x = y = 2", "local x, y, z: [0..3] where z > 1 ∧ x = 2 ∧ y = 2"),
        ("x, y: integer where x = 0, y = 1", "local x, y: integer where x = 0 ∧ y = 1"),
        ("b, c: bool initially b = c = false", "local b, c: bool where ¬b ∧ ¬c"),
        ("var x, y := 1, b := true", "local x: integer local y: integer where y = 1 local b: bool where b"),
        ("var x=0", "local x: integer where x = 0"),
        ("var x, y: natural := 2", "local x, y: natural where x = 2 ∧ y = 2"),
    ] {
        assert_same(&format!("{printed}\n[l: skip]"), &format!("{plain}\n[l: skip]"));
    }
    assert_same(
        "P ::= [out x: integer; [A :: skip || B :: halt]]",
        "program P out x: integer A :: skip || B :: await false",
    );
    assert_same("A ::= [skip] ‖ B ::= [skip]", "A :: skip || B :: skip");
}

#[test]
fn a_line_end_will_do_for_a_semicolon() {
    let declared = "local x, y: integer local a: array [1..2] of integer\n";
    for (printed, plain) in [
        ("x := y\n(x, y) := (y, x)", "x := y; (x, y) := (y, x)"),
        ("await x > y\n[skip or x := 1]", "await x > y; [skip or x := 1]"),
        ("x := y\n[a[1] := 0]\n<< skip >>", "x := y; a[1] := 0; skip"),
        ("x := a\n[1]\n+ y", "x := a[1] + y"),
        ("while x > 0 do\n  skip\n  y := 1\nx := 2", "while x > 0 do [skip; y := 1]; x := 2"),
        ("while x > 0 do\n  skip;\n  y := 1", "while x > 0 do [skip]; y := 1"),
        ("[ l: while x > 0 do\n  skip\n  e: ]", "l: while x > 0 do [skip]; e:"),
        (
            "if x = 0 then skip; y := 1 elsif x = 1 then y := 2 else y := 3 endif",
            "if x = 0 then [skip; y := 1] else if x = 1 then y := 2 else y := 3",
        ),
        ("choose x := 0 [] x := 1\nwait x = 1", "[x := 0 or x := 1]; await x = 1"),
    ] {
        assert_same(&format!("{declared}{printed}"), &format!("{declared}{plain}"));
    }
}

#[test]
fn the_newer_keywords_can_still_name_variables() {
    let text = "local halt, var: integer local wait: bool\nl: halt := 1; m: var := halt; n: await var = 0 or wait; e:";
    assert_eq!(steps(text)[2], "n: at_n ∧ (var = 0 ∨ wait = TRUE) ∧ at_e'");
}

#[test]
fn a_bare_loop_takes_no_step() {
    let text =
        "var x := 0\nloop\n p0 : wait x = 0\n p1 : x := x + 1\n||\nloop\n q0 : wait x = 1\n q1 : x := x - 1";
    assert_eq!(checked(text, ""), (4, vec![]));
    let named = "var x := 0\nS: loop\n 1 : choose x ∈ {0, 1}\nR: loop\n 1 : skip\n 2 : skip";
    assert_eq!(
        steps(named),
        ["S1: ∃item·at_S1 ∧ item ∈ {0, 1} ∧ at_S1' ∧ x' = item", "R1: at_R1 ∧ at_R2'", "R2: at_R2 ∧ at_R1'"]
    );
    assert_eq!(refuted("var x := 0\nloop l: {x ≥ 0} x := x + 1"), [""; 0]);
    assert_eq!(refuted("var x := 0\nloop l: {x ≤ 0} x := x + 1"), ["l/asr1/INV"]);
}

#[test]
fn a_label_is_the_same_in_print_and_typed() {
    let one = system("ℓ₀: skip; l1:");
    for (typed, printed) in [("at_l0", "at_ℓ₀"), ("at_l1", "at_ℓ1")] {
        assert_eq!(one.parse(typed, &one.signature).unwrap(), one.parse(printed, &one.signature).unwrap());
    }
    let both = system("ℓ0: skip; l0:");
    assert_ne!(both.parse("at_l0", &both.signature), both.parse("at_ℓ0", &both.signature));
}

#[test]
fn each_process_may_have_its_own_variable() {
    let text = "A :: [local t: integer where t = 1; t := t + 1] || B :: [local t: bool where t; t := ¬t]";
    assert_eq!(refuted(&format!("{text}\nensures e: t_A = 2 ∧ ¬t_B")), [""; 0]);
    assert!(complaint(&format!("{text}\nensures e: t = 2")).ends_with("write `t_A` or `t_B`"));
    assert!(complaint("A :: [local t: integer; skip] || B :: t := 1").contains("belongs to the process `A`"));
    assert_eq!(loaded("A :: [in-out t: integer; skip] || B :: t := 1").diagnostics, []);
}

#[test]
fn only_a_bare_triple_takes_its_first_assertion_as_given() {
    assert_eq!(refuted("{x = a ∧ y = b} t := x; x := y; y := t {x = b ∧ y = a}"), [""; 0]);
    assert_eq!(refuted("local x: integer\n{x = 1} x := x + 1; e: {x = 3}"), ["e/asr1/ASR"]);
    assert_eq!(refuted("local x: integer where x = 0\nl: {x = 1} x := x + 1 {x = 2}"), ["l/asr1/ASR"]);
    assert_eq!(
        checked("in n: natural local x: natural\n{n > 4 ∧ x = n − 7} x := x + 7 {x = n}", ""),
        (2, vec![])
    );
}

#[test]
fn mistakes_in_the_newer_notation_are_located_and_explained() {
    let channel = "local c: channel of integer local x: integer\n";
    for (text, expected) in [
        ("[l: skip\n e: ]\n[m: skip]", "3:1 `||` or `;` is missing"),
        ("x, y: natural where x = 0 ∨ x = y = 1\nskip", "cannot be chained"),
        ("loop do skip", "1:6 `forever` is missing"),
        ("⟨skip; skip", "1:1 this `⟨` is never closed"),
        ("⟨skip; l: skip⟩", "1:11 control is never inside a group"),
        ("⟨loop skip⟩", "1:2 a group is one step"),
        (&format!("var x\n⟨{}⟩", "x := x + x;".repeat(100)), "this group does too much"),
        ("var x\nchoose x", "2:8 write `choose x ∈ {0, 1}`"),
        (&format!("{channel}c := 1"), "2:1 `c` is a channel"),
        (&format!("{channel}d ⇐ 1"), "2:1 `d` is not a channel"),
        (&format!("{channel}c[1] ⇐ 1"), "2:1 `c` takes 0 subscripts"),
        (&format!("{channel}c ⇐ 1"), "2:1 no other process receives from `c`"),
        (&format!("{channel}c ⇐ true || c ⇒ x"), "2:5 `true` is "),
        (&format!("{channel}⟨c ⇐ 1; c ⇐ 2⟩ || c ⇒ x"), "2:9 a group can use a synchronous channel only once"),
        (&format!("{channel}[{}] || [{}]", "c ⇐ 1;".repeat(40), "c ⇒ x;".repeat(40)), "at most 1000 pairs"),
        ("local c: channel [0..2] of bool", "1:19 a buffer is `[1..k]`"),
        ("local c: channel [1..] of bool\nc_length := 0", "2:1 `c_length` cannot be given a value"),
        ("|| P[i] :: skip", "1:1 a statement is missing before this: a family is written"),
        ("var n\n|| (i: [1..n]) skip", "2:9 this must not change"),
        ("|| (i: [1..2]) [skip; [skip || skip]]", "a member of a family cannot start processes"),
        ("|| (i: [1..2]) i := 1", "1:16 `i` cannot be given a value"),
        ("|| (i: [1..2]) P :: [local t: bool; t[1] := true]", "belongs to a member of the family `P`"),
        ("[local t: bool; [[local t: bool; skip] || skip]] || skip", "1:25 the name `t` is already in use"),
        ("var x\naxiom a: x = 0\nskip", "2:10 this must not change"),
        ("skip; [[rely true skip] || skip]", "1:9 `rely` and `guarantee` stand at the start"),
    ] {
        let found = complaint(text);
        assert!(found.contains(expected), "{text:.60}: {found}");
    }
}
