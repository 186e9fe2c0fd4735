//! Programs, right and wrong, and exactly which of their obligations are false.

use super::{loaded, refuted, verdict};

#[test]
fn each_slip_in_a_loop_breaks_its_own_obligation() {
    let right = include_str!("../../../../assets/examples/odd-sum.spl").replace("odd_sum", "t");
    assert_eq!(refuted(&right), [""; 0]);
    for (old, new, expected) in [
        ("y = 0", "y = 1", "l0/inv1/INIT"),
        ("i + 1, i", "i + 2, i", "l0/inv1/INV"),
        ("variant x − i", "variant i", "l0/variant/VAR"),
        ("variant x − i", "variant −i", "l0/variant/NAT"),
        ("i ≤ x ∧", "", "square/POST"),
    ] {
        assert_eq!(refuted(&right.replace(old, new)), [expected]);
    }
}

#[test]
fn a_loop_with_no_variant_is_only_partially_correct() {
    let model = loaded("local x: integer\nwhile x ≠ 0 do skip\nensures zero: x = 0");
    assert_eq!(verdict(&model.obligations[0]), Some(true));
    assert!(model.diagnostics[0].message.contains("no `variant`"));
}

#[test]
fn types_bounds_and_division_are_checked_where_they_are_reached() {
    let declared = "in n: natural local x: natural local a: array [1..n] of [0..9]\n";
    for (text, expected) in [
        ("l: x := x − 1", &["l/x/TYPE"][..]),
        ("if x > 0 then x := x − 1", &[]),
        ("await x > 0; x := x − 1", &[]),
        ("[await x > 0; l: x := x − 1] || x := 0", &["l/x/TYPE"]),
        ("[await x > 0; l: x := x − 1] || x := 1\ninvariant i: at_l ⇒ x > 0", &[]),
        ("l: await n ÷ x = 0", &["l/WD"]),
        ("l: await x = 0 ∨ n mod x = 0", &[]),
        ("l: a[x] := 1", &["l/WD"]),
        ("if n > 0 then l: a[n] := 10", &["l/a/TYPE"]),
        ("x := 0; while x < n do [a[x + 1] := 0; x := x + 1]", &[]),
        ("x := 0; while x ≤ n do [l: a[x + 1] := 0; x := x + 1]", &["l/WD"]),
        ("produce x; x := x − 1", &[]),
        ("skip\ninvariant i: a[x] ≥ 0", &["i/WD"]),
    ] {
        assert_eq!(refuted(&format!("{declared}{text}")), expected, "{text}");
    }
}

#[test]
fn a_program_with_no_first_state_is_not_correct() {
    assert_eq!(refuted("local x: natural where x = −1\nskip"), ["INITIALISATION/x/TYPE"]);
    assert_eq!(refuted("local x: natural where x < 0\nskip"), ["INITIALISATION/FIS"]);
    assert_eq!(refuted("local x: natural where x = 0 ∧ x = 1\nskip"), ["INITIALISATION/FIS"]);
    assert_eq!(refuted("in n: natural local x: [1..n]\nskip"), ["INITIALISATION/FIS"]);
}

#[test]
fn parallel_processes_must_not_interfere() {
    let right = include_str!("../../../../assets/examples/two-adders.spl").replace("two_adders", "t");
    assert_eq!(refuted(&right), [""; 0]);
    assert_eq!(refuted(&right.replace("{ x = 1 ∨ x = 3 }", "{ x ≥ 1 }")), ["sum/POST"]);
    let declared = "local x, y: integer where x = 0 ∧ y = 0\n";
    for (text, expected) in [
        ("[l: {x = 0}] || m: x := 1", &["l/asr1/m/IFR"][..]),
        ("[l: {at_m}] || m: if y = 0 then skip", &["l/asr1/m/IFR"]),
        ("[x := 1 || y := 2]; x := x + y\nensures e: x = 3", &[]),
        ("[x := 1 || y := x]\nensures e: y = 1", &["e/POST"]),
        ("[l: while x > 0 variant x do x := x − 1] || loop forever do x := x + 1", &["l/variant/VAR"]),
        ("[l: while x > 0 variant x do x := x − 1] || loop forever do y := y + 1", &[]),
    ] {
        assert_eq!(refuted(&format!("{declared}{text}")), expected, "{text}");
    }
}

#[test]
fn long_programs_give_small_obligations() {
    let body = "if x > y then x := x + x else y := y + x;".repeat(60);
    let model = loaded(&format!("local x, y: integer\n{body}\nensures e: x = y"));
    assert!(model.obligations[0].sequent.formulas().map(|it| it.size()).sum::<u32>() < 5000);
}
