//! The course and a teacher's sheet, worked as a student would.

use super::*;
use crate::lab::{Exercise, Lab, Sheet, Task, course::LESSONS};
use crate::tui::keys::Keymap;
use crate::tui::workbook::Workbook;

pub const FIRST_LAB: &str = include_str!("../../../assets/sheets/first-lab.ron");

fn lessons() -> Vec<Sheet> {
    LESSONS
        .iter()
        .map(|(file, text)| Sheet::load(file, text, None).unwrap_or_else(|it| panic!("{it}")))
        .collect()
}

fn shell() -> Shell {
    Shell::new(PLAIN, Events::new().waker())
}

fn student(shell: Shell, lessons: Vec<Sheet>) -> User {
    User::at(shell, |shell| {
        Box::new(Workbook::lessons(lessons.into_iter().map(Lab::in_memory).collect(), shell))
    })
}

pub fn at_sheet(shell: Shell, text: &str) -> User {
    let opened = Lab::in_memory(Sheet::load("lab.ron", text, None).unwrap());
    User::at(shell, |shell| Opening::Sheet(opened.into()).screen(shell))
}

fn steps(user: &User) -> usize {
    let screen = user.screen();
    let figure = screen.split_once("Solved in ").and_then(|(_, rest)| rest.split(' ').next());
    figure.map_or(0, |figure| figure.parse().unwrap())
}

#[test]
fn each_lesson_fits_the_screen_and_its_solution_makes_par_and_leads_to_the_next() {
    let lessons = lessons();
    let exercises: Vec<Exercise> = lessons.iter().flat_map(|it| it.exercises.clone()).collect();
    assert!(exercises.len() >= 40);
    let mut user = student(shell(), lessons);
    for exercise in &exercises {
        user.press("enter").sees(&exercise.title).sees_no("to read on").sees_no("{key").sees_no("`");
        user.run(&Vec::from_iter(exercise.solution.iter().map(String::as_str))).sees("✓ Solved");
        // A counterexample takes no steps.
        let par = exercise.par.or(matches!(exercise.task, Task::Decide).then_some(0)).unwrap();
        let steps = steps(&user);
        // How many steps a search takes is its own affair.
        assert!(
            steps == par || exercise.solution.iter().any(|it| it.starts_with("auto")),
            "{}",
            user.screen()
        );
    }
    user.press("enter").sees(&format!("{0} of {0} exercises solved", exercises.len()));
}

#[test]
fn after_the_first_lesson_enter_alone_solves_at_most_one_proof_in_five() {
    let (mut proofs, mut solved) = (0, Vec::new());
    for (number, lesson) in lessons().into_iter().enumerate() {
        let warnings = crate::lab::shortcuts(&lesson);
        for (exercise, warnings) in lesson.exercises.iter().zip(warnings) {
            let alone = Sheet { exercises: vec![exercise.clone()], ..lesson.clone() };
            let mut user = student(shell(), vec![alone]);
            let is_solved = (0..30).any(|_| user.press("enter").screen().contains("✓ Solved"));
            let is_warned_of = warnings.iter().any(|it| it.to_string().starts_with("Enter alone"));
            assert_eq!(is_solved, is_warned_of, "{}", exercise.title);
            if number == 0 {
                assert!(is_solved, "{}", exercise.title);
            } else {
                proofs += usize::from(matches!(exercise.task, Task::Prove));
                solved.extend(is_solved.then(|| exercise.title.clone()));
            }
        }
    }
    assert!(solved.len() * 5 <= proofs, "{solved:?} of {proofs}");
}

#[test]
fn with_offers_hidden_enter_asks_for_a_name_and_rules_can_be_looked_up() {
    let sheet = r#"Sheet(version: 1, title: "T", offers: false, exercises: [
        (title: "Named", prove: "P, Q ⊢ P ∧ Q", rules: ["HYP", "AND_R", "OR_L"])])"#;
    let mut user = at_sheet(shell(), sheet);
    user.press("enter").sees("enter name a rule").sees("OR_L").sees_no("offered");
    user.press("right").sees("H ⊢ P ∧ Q").press("i").sees("Example").press("esc 1 enter").sees("1 open");
    user.press("enter").write("an").press("tab").sees(":AND_R").press("enter").sees("2 open");
    user.sees_no("closes the goal").run(&["hyp", "hyp"]).sees("✓ Solved");
}

#[test]
fn a_fairness_lesson_folds_its_system_and_explains_its_letters() {
    let lesson = LESSONS.iter().position(|(file, _)| *file == "fairness.ron").unwrap();
    let mut user = student(shell(), vec![lessons().swap_remove(lesson)]);
    user.press("enter").sees("warm (fair): x = 0 ∧ x' = 1").sees_no("taken_").sees("h: the helpful event");
    insta::assert_snapshot!("fairness", user.screen());
    user.press("v").sees("taken_warm").press("v").sees_no("taken_");
    user.run(&["exercise 4"]).sees("enter (strongly fair)").sees_no("taken_").sees_no("more events");
    user.press("i").sees("En(h)").sees("the helpful event");
}

#[test]
fn a_hint_names_the_keys_of_a_repair() {
    let mut user = at_sheet(shell(), FIRST_LAB);
    user.resize(200, 40).press("end enter H").sees("Use w to see why it fails, and e to edit");
    user.press("w").sees("Why");
}

#[test]
fn a_hint_leaves_the_screen_when_its_goal_is_done() {
    let sheet = r#"Sheet(version: 1, title: "T", auto: true, exercises: [
        (title: "Two", model: Example("bridge"), prove: "m0/ML_out/*"),
        (title: "False", decide: "x > 0 ⊢ x > 1"),
        (title: "Mend", model: Example("m0-unguarded"), repair: (add: ["guards"]))])"#;
    for keys in ["enter", "a", "A"] {
        at_sheet(shell(), sheet).press("enter H").sees("Hint 1").press(keys).sees_no("Hint 1");
    }
    let mut user = at_sheet(shell(), sheet);
    user.press("down enter H").sees("Hint 1").run(&["answer x = 1"]).sees_no("Hint 1");
    user.run(&["exercise 3"]).press("H").sees("Hint 1");
    user.run(&[r#"replace "event ML_out" with "event ML_out where @g n < d""#]).sees_no("Hint 1");
}

#[test]
fn the_first_proof_takes_the_one_key_that_its_text_names() {
    let mut user = student(shell(), lessons());
    insta::assert_snapshot!("contents", user.screen());
    insta::assert_snapshot!("first_exercise", user.press("enter").screen());
    insta::assert_snapshot!("solved", user.press("enter").screen());

    let mut rebound = shell();
    rebound.keymap = Keymap::parse(r#"(version: 1, keys: { Accept: ["f2"] })"#).unwrap();
    student(rebound, lessons())
        .press("f2")
        .sees("Press f2 to apply it")
        .sees_no("enter")
        .press("f2")
        .sees("Solved");
}

#[test]
fn what_a_sheet_bars_is_neither_offered_nor_done() {
    let sheet = r#"Sheet(version: 1, title: "T", hints: false, exercises: [
        (title: "Only", prove: "P, Q ⊢ P ∧ Q", rules: ["AND_R", "HYP"])])"#;
    let mut user = at_sheet(shell(), sheet);
    user.press("enter").sees("1 offered").sees_no("auto").sees_no("hint").sees_no("MON");
    for key in ["a", "A", "H", "m"] {
        user.press(key).sees("not allowed in this exercise").sees("○ open");
    }
    user.run(&["CONTRA"]).sees("CONTRA is not allowed");
}

#[test]
fn a_wrong_answer_stays_on_the_line_to_be_put_right() {
    let mut user = at_sheet(shell(), FIRST_LAB);
    user.press("down down enter t").write("OBJ = {a, b}, L = {a |-> a}").press("enter");
    user.sees("Not yet").sees(":answer OBJ = {a, b}, L = {a |-> a}").sees_no("Solved");
    user.press("left").write(", b |-> b").press("enter").sees("✗ refuted").sees("✓ Solved");

    user.press("enter").sees("The model").sees("@axm0_1").press("t");
    user.write("d : NAT, d > 0, n : NAT, n <= d |- n - 1 : NAT").sees("n ≤ d ⊢ n − 1 ∈ ℕ");
    user.press("pagedown").sees_no("@axm0_1").press("enter").sees("1 guard is missing");
    user.press("esc t ctrl+a alt+f").write(" n > 0,").press("enter").sees("✓ Solved");
}

#[test]
fn a_change_that_repairs_nothing_is_called_so_and_a_fixed_model_is_only_shown() {
    let mut user = at_sheet(shell(), FIRST_LAB);
    user.press("down enter e").sees("fixed in this exercise").press("esc L end enter");
    user.run(&[r#"replace "n ≤ d" with "n ≤ n""#]).press("A").sees("This is no repair").sees_no("Solved");
}

#[test]
fn an_exact_axiom_is_offered_only_once_it_would_be_accepted() {
    let mut user = at_sheet(shell(), FIRST_LAB);
    user.press("down enter").sees_no("closes the goal").press("1 3 enter").sees("closes the goal");
}

#[test]
fn the_hypothesis_that_the_selected_rule_uses_is_bold() {
    let mut user = at_sheet(shell(), FIRST_LAB);
    let is_bold =
        |user: &User| user.buffer()[user.find("1  P ∧ Q")].modifier.contains(ratatui::style::Modifier::BOLD);
    assert!(!is_bold(user.press("enter")));
    assert!(is_bold(user.press("down")));
}

#[test]
fn a_long_text_can_be_read_to_its_end() {
    let sheet = format!(
        r#"Sheet(version: 1, title: "T", exercises: [(title: "Long", text: "{} finis", prove: "P ⊢ P")])"#,
        "words ".repeat(200)
    );
    at_sheet(shell(), &sheet)
        .press("enter")
        .sees("tab to read on")
        .sees_no("finis")
        .press("tab end")
        .sees("finis");
}
