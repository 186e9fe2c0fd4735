//! What the screen tells someone who does not know what to do next.

use super::*;

fn program(name: &str, text: &str) -> User {
    let mut user = User::new(session(name, text));
    user.resize(120, 40);
    user
}

#[test]
fn a_preview_calls_bound_variables_by_their_names() {
    let mut user = User::new(session("a.seq", "a: ⊢ ∀s·s ⊆ ℕ ⇒ 1 ∈ s"));
    user.resize(120, 40).sees("∀x·x ∈ s ⇒ x ∈ ℕ  for  s ⊆ ℕ").sees_no("[0]");
}

#[test]
fn rules_about_time_show_their_cases_and_the_likeliest_transition_first() {
    let mut user = program("m.spl", include_str!("../../../assets/examples/mux-sem.spl"));
    user.run(&["goto access"]).sees("4 RESP l2").sees("goals: l0, l1, l2");
    user.press("1").sees("an assertion for each.").press("esc 2").sees("a rank");
}

#[test]
fn a_weak_invariant_leads_through_why_to_the_step_that_proves_it() {
    let mut user = program("t.spl", include_str!("../../../assets/examples/toggle.spl"));
    user.sees("3 goals: init, p1, q1").sees("stronger assertions").press("w");
    let screen = user.screen();
    let step = screen.split_once("or type: ").unwrap().1.split('┃').next().unwrap().trim();
    user.run(&[step]).press("a").sees("that goal is closed").run(&["auto rest"]).sees("1 of 1 proved");
}

#[test]
fn a_theory_is_unfolded_and_taken_apart_by_keys() {
    let mut user = program("l.pn", include_str!("../../../assets/examples/lock.pn"));
    user.run(&["goto Exclusive"]).sees("X expand").press("X").sees(":expand Safe");
    user.press("enter").sees_no("X expand").press("T").sees("scatter: 1 goal open");
    user.run(&["help scatter"]).sees("decompose and split").sees_no("Finding your way");
}

#[test]
fn a_long_name_does_not_hide_that_the_model_has_errors() {
    let name = "a-model-with-a-very-long-name-indeed.eventb";
    User::new(session(name, &CARS.replace("n > 0", "m > 0"))).sees("but the model has errors");
}

#[test]
fn an_empty_file_of_keys_changes_none() {
    let file = tempfile::NamedTempFile::new().unwrap();
    assert_eq!(
        crate::tui::keys::Keymap::read(file.path()).unwrap().name(crate::tui::keys::Action::Auto),
        "a"
    );
}

#[test]
fn a_long_proved_branch_starts_folded_and_can_be_unfolded() {
    let mut user = User::new(session("a.seq", &format!("a: P ⊢ ({}P) ∧ Q", "P ∧ ".repeat(11))));
    user.run(&["AND_R", "scatter"]).sees("▸ 23 steps").sees("└─✗ ⊢ Q");
    user.press("shift+tab up right").sees_no("▸ 23 steps");
}
