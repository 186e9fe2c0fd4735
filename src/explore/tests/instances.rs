//! Which constants are found, and what is said of events that never occur.

use super::*;

fn lively(text: &str) -> Arc<Setup> {
    lively_setup(choose_system(&load("m.eventb", text), None).unwrap(), &[]).unwrap()
}

fn with_axioms(sets: &str, constants: &str, axioms: &[&str]) -> Arc<Setup> {
    let axioms: String = axioms.iter().enumerate().map(|(at, it)| format!("@a{at} {it}\n")).collect();
    let setup = lively(&format!(
        "context c sets {sets} constants {constants} axioms {axioms} end
         machine m sees c events event e end end"
    ));
    assert_eq!(setup.doubt(), None);
    setup
}

#[test]
fn carrier_sets_grow_until_the_axioms_fit() {
    let setup = with_axioms("P Q R", "f", &["card(P) ≥ 5", "card(Q) > 10", "card(R) ≥ 3", "f ∈ P → Q"]);
    assert!(setup.title().starts_with("m with card(P) = 5, card(Q) = 11, card(R) = 3"), "{}", setup.title());
}

#[test]
fn a_tangled_timetable_is_found() {
    with_axioms(
        "TRAIN",
        "cycle headway slots user express opening",
        &[
            "headway ∈ TRAIN → ℕ",
            "slots ∈ ℕ × ℕ ⇸ BOOL",
            "user ∈ slots ↠ TRAIN",
            "cycle ∈ ℕ1",
            "express ∈ slots ⤀ TRAIN",
            "opening ∈ TRAIN ↣ slots",
            "∀s,d·s ↦ d ∈ dom(slots) ⇒ s + d ≤ cycle",
            "∀t·t ∈ TRAIN ⇒ (∃s,d·s ↦ d ↦ TRUE ∈ user∼[{t}])",
            "∀s,d,b,t·s ↦ d ↦ b ↦ t ∈ express ⇒ b = TRUE ∧ user(s ↦ d ↦ b) = t",
            "∀s,d,b,t·s ↦ d ↦ b ↦ t ∈ user ∧ b = TRUE ⇒ s ↦ d ↦ b ↦ t ∈ express",
            "∀s,d,b,t·t ↦ (s ↦ d ↦ b) ∈ opening ⇒ s ↦ d ↦ b ↦ t ∈ express",
            "∀s,d,b,t·t ↦ (s ↦ d ↦ b) ∈ opening ⇒ ¬(∃r,e,c,u·r ↦ e ↦ c ↦ u ∈ express ∧ t = u ∧ r < s)",
            "∀h·h ∈ ran(headway) ⇒ (∃k·k ∈ ℕ1 ∧ h ∗ k = cycle)",
        ],
    );
}

#[test]
fn an_array_is_chosen_that_takes_some_searching() {
    let setup = lively(
        "context c constants n f v axioms @a1 n ∈ ℕ @a2 f ∈ 1‥n → ℤ @a3 v ∈ ran(f)
           @a4 ∀i,j·i ∈ dom(f) ∧ j ∈ dom(f) ∧ i ≤ j ⇒ f(i) ≤ f(j) end
         machine m sees c variables i invariants @i1 i ∈ 1‥n events
           event INITIALISATION then @a i ≔ 1 end
           event next where @g f(i) < v then @a i ≔ i + 1 end
           event found where @g f(i) = v end
         end",
    );
    let report = run(&setup, &at_most(100));
    assert!(report.states > 1 && report.unseen.is_empty(), "{}", setup.title());
}

#[test]
fn no_livelier_instance_hides_a_deadlock() {
    let setup = lively(
        "context c constants n axioms @a1 n ∈ ℕ end
         machine m sees c events event e where @g n ≠ 2 end end",
    );
    assert_eq!(setup.title(), "m with n = 2");
}

#[test]
fn an_event_that_never_occurs_is_named_with_its_guard_and_beside_what_it_could_break() {
    let setup = lively(
        "machine m variables x y invariants @i1 x ∈ 0‥3 @i2 y ∈ BOOL events
           event INITIALISATION then @a x ≔ 0 @b y ≔ TRUE end
           event count then @a x ≔ (x + 1) mod 4 end
           event jump where @g1 x = 3 @g2 y = FALSE @g3 x < 0 then @a x ≔ 9 end
         end",
    );
    let report = run(&setup, &at_most(100));
    assert_eq!(report.notes, ["jump never occurred: g2 (y = FALSE) stopped it."]);
    assert_eq!(report.of("i1").headline(), "i1 holds, but jump never occurred.");
    assert_eq!(report.of("i2").headline(), "i2 holds.");
}
