//! The past, `enabled` and `taken`, fairness for each value of a parameter, and small inputs.

use super::naive::on_lasso;
use super::*;
use crate::logic::Term;
use crate::model::Fairness;
use fastrand::Rng;
use std::time::Duration;

fn formula(rng: &mut Rng, depth: u32, atoms: &[&str]) -> String {
    if depth == 0 {
        return rng.choice(atoms).unwrap().to_string();
    }
    let other = rng.u32(..depth);
    let mut parts = [formula(rng, depth - 1, atoms), formula(rng, other, atoms)];
    rng.shuffle(&mut parts);
    match rng.bool() {
        true => format!("({}{})", rng.choice(["¬", "□", "◇", "○", "⊖", "⊝", "⟐", "⊟"]).unwrap(), parts[0]),
        false => format!(
            "({} {} {})",
            parts[0],
            rng.choice(["∧", "∨", "⇔", "U", "W", "S", "B"]).unwrap(),
            parts[1]
        ),
    }
}

/// It has one run, in which `x` counts the positions of a lasso.
fn one_lasso(length: usize, back: usize) -> Arc<Setup> {
    let last = length - 1;
    let text = format!(
        "machine m variables x invariants @i x ∈ ℕ events event INITIALISATION then @a x ≔ 0 end
         event on where @g x < {last} then @a x ≔ x + 1 end event round where @g x = {last} then @a x ≔ {back} end end"
    );
    setup(&load("m.eventb", &text), &[])
}

#[test]
fn the_past_and_the_steps_mean_on_a_lasso_what_their_definitions_say() {
    let (mut rng, mut held) = (Rng::with_seed(14), 0);
    for _ in 0..16 {
        let length = rng.usize(1..6);
        let back = rng.usize(..length);
        let setup = one_lasso(length, back);
        for _ in 0..24 {
            let atoms = ["x = 0", "x mod 2 = 1", "x ≥ 2", "taken(on)", "taken(round)", "enabled(round)"];
            let text = format!(
                "{}{}",
                rng.choice(["", "□", "◇", "□◇", "○○"]).unwrap(),
                formula(&mut rng, 3, &atoms)
            );
            let term = Question::parse(&text, Logic::Ltl, &setup).unwrap().formula;
            assert_eq!(Question::parse(&term.to_string(), Logic::Ltl, &setup).unwrap().formula, term);
            let mut atom = |atom: &Term, at: usize| match atom.taken_transition() {
                Some(name) => (name == "round") == (at + 1 == length),
                None => naive::holds(&setup, atom, &vec![Some(crate::logic::eval::Value::number(at))]),
            };
            let is_true = on_lasso(&term, length, back, &mut atom)[0];
            let status = ask(&setup, Logic::Ltl, &text, Questions::default()).status;
            assert_eq!(status, if is_true { Status::Holds } else { Status::Fails }, "{text} {length} {back}");
            held += usize::from(is_true);
        }
    }
    assert!((100..300).contains(&held), "{held}");
}

#[test]
fn the_laws_of_the_past_are_valid_and_the_fallacies_are_not() {
    let status = |text| {
        let formula = crate::logic::parse_temporal_freely(text, &Default::default()).unwrap();
        validity(&formula, &Watch::default()).unwrap().verdicts[0].status
    };
    for law in ["□(p ⇒ ○⊖p)", "□(⊝p ⇔ ¬⊖¬p)", "□(p B q ⇔ p S q ∨ ⊟p)", "□(p ⇒ ⟐q) ⇔ ¬p W q", "¬⊖p"]
    {
        assert_eq!(status(law), Status::Holds, "{law}");
    }
    for fallacy in ["□(p ⇒ ⊖○p)", "□¬⊖p", "□(p B q ⇒ p S q)"] {
        assert_eq!(status(fallacy), Status::Fails, "{fallacy}");
    }
}

/// Each `i` may be served while `open` holds, which `flip` may change for ever.
fn server(notes: &str, guard: &str) -> Arc<Setup> {
    let text = format!(
        "machine m\n{notes}\nvariables last open invariants @i last ∈ 0 ‥ 3 @j open ∈ BOOL events
         event INITIALISATION then @a last, open ≔ 0, TRUE end
         event serve any n i where @g i ∈ 1 ‥ 3 @h n ∈ 0 ‥ 1 @k {guard} then @a last ≔ i end
         event flip then @a open ≔ bool(open = FALSE) end end"
    );
    setup(&load("m.eventb", &text), &[])
}

#[test]
fn an_event_may_be_fair_for_each_value_of_a_parameter() {
    for (notes, guard, expected) in [
        ("// fair: serve", "⊤", Status::Fails),
        ("// fair: serve(n)", "⊤", Status::Fails),
        ("// fair: serve(i)", "⊤", Status::Holds),
        ("// fair: flip, serve(i, n)", "⊤", Status::Holds),
        ("// fair: serve(i) flip", "open = TRUE", Status::Fails),
        ("// fair: flip\n// strongly fair: serve", "open = TRUE", Status::Fails),
        ("// fair: flip\n// strongly fair: serve(i)", "open = TRUE", Status::Holds),
    ] {
        let status = ask(&server(notes, guard), Logic::Ltl, "□◇(last = 2)", Questions::default()).status;
        assert_eq!(status, expected, "{notes} {guard}");
    }
}

#[test]
fn fairness_for_each_value_is_that_of_one_event_for_each() {
    let (mut rng, mut held) = (Rng::with_seed(3), 0);
    for _ in 0..40 {
        let guard = format!("(x + i) mod {} ≠ {}", rng.u8(2..5), rng.u8(..3));
        let action = format!("x ≔ (x ∗ {} + i) mod 4", rng.u8(..4));
        let kind = rng.choice(["fair", "strongly fair"]).unwrap();
        let event = |name: &str, range: &str| {
            format!("event {name} any i where @g i ∈ {range} @h {guard} then @a {action} end\n")
        };
        let machine = |fair: &str, events: String| {
            let text = format!(
                "machine m\n// {kind}: {fair}\nvariables x invariants @i x ∈ ℕ events event INITIALISATION then @a x ≔ 0 end
                 {events} event other then @a x ≔ 3 − x end end"
            );
            setup(&load("m.eventb", &text), &[])
        };
        let family = machine("e(i)", event("e", "0 ‥ 2"));
        let apart =
            machine("e0 e1 e2", (0..3).map(|it| event(&format!("e{it}"), &format!("{{{it}}}"))).collect());
        assert_ne!(family.system.transitions[0].fairness, Fairness::Unfair);
        for (own, other) in [
            ("□◇(x = 1)", "□◇(x = 1)"),
            ("□◇(x ≠ 3)", "□◇(x ≠ 3)"),
            ("□◇taken(e(1))", "□◇taken(e1)"),
            (
                "∀k·k ∈ 0 ‥ 1 ⇒ (□◇enabled(e(k)) ⇒ □◇taken(e(k)))",
                "(□◇enabled(e0) ⇒ □◇taken(e0)) ∧ (□◇enabled(e1) ⇒ □◇taken(e1))",
            ),
        ] {
            let status = ask(&family, Logic::Ltl, own, Questions::default()).status;
            assert_eq!(
                status,
                ask(&apart, Logic::Ltl, other, Questions::default()).status,
                "{own} {guard} {action}"
            );
            held += usize::from(status == Status::Holds);
        }
    }
    assert!((30..130).contains(&held), "{held}");
}

#[test]
fn a_claim_may_state_the_fairness_that_it_needs() {
    let text = "local x: integer where x = 0
        [ loop forever do [ a: x := -x; b: [ b0: x := 0 or b1: x := 1 ] ] ]
        ltl weak: (◇□enabled(b1) ⇒ □◇taken(b1)) ⇒ ◇(x = 1)
        ltl strong: (□◇enabled(b1) ⇒ □◇taken_b1) ⇒ ◇(x = 1)";
    let report = run_stored(&setup(&load("p.spl", text), &[]), Assumed::Full);
    assert_eq!((report.of("weak").status, report.of("strong").status), (Status::Fails, Status::Holds));
}

fn maximum(comparison: &str, start: &str) -> Model {
    let text = format!(
        "in n: natural where n ≥ 1
         in a: array [1..n] of integer
         local i: integer where i = 1
         out m: integer where m = {start}
         [ while i ≤ n do [ if a[i] {comparison} m then m := a[i]; i := i + 1 ] ]
         ensures most: (∀k·k ∈ 1..n ⇒ a[k] ≤ m) ∧ (∃k·k ∈ 1..n ∧ a[k] = m)"
    );
    load("max.spl", &text)
}

#[test]
fn a_program_is_checked_on_the_small_values_of_its_inputs() {
    let tried = |model: &Model, settings: &[&str]| {
        let found =
            check_small_inputs(&setup(model, settings), &Questions::default(), &Arc::default()).unwrap();
        (found.checked.report.of("most").status, found.setup.free_values(), found.instances)
    };
    let (status, values, _) = tried(&maximum("<", "a[1]"), &[]);
    assert_eq!((status, values.as_str()), (Status::Fails, "n = 2, a = {1 ↦ 1, 2 ↦ 0}"));
    assert_eq!(tried(&maximum(">", "0"), &[]).1, "n = 1, a = {1 ↦ −1}");
    let (status, _, instances) = tried(&maximum(">", "a[1]"), &[]);
    assert!(status == Status::Holds && instances > 80, "{instances}");
    assert_eq!(tried(&maximum("<", "a[1]"), &["n=1"]).0, Status::Holds);
    assert_eq!(tried(&maximum("<", "a[1]"), &["n=2", "a={1↦5,2↦5}"]).2, 1);
}

#[test]
fn a_run_against_a_claim_is_found_only_on_values_that_the_axioms_allow() {
    let against = |condition: &str| {
        let text = format!(
            "in n: integer where {condition}\nlocal x: integer where x = 0\n[ x := n ]\nltl p: ◇□(x > 0)"
        );
        let system = load("p.spl", &text).systems.remove(0);
        let (claim, time) = (&system.properties[0].clause.formula, Duration::from_secs(60));
        run_against(&system, claim, Effort::Glance, time, &Arc::default())
            .map(|it| it.trace.space.free_values())
    };
    assert_eq!(against("n ≥ 0").as_deref(), Some("n = 0"));
    assert_eq!(against("n ≥ 1"), None);
}
