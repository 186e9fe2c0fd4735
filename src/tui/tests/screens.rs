//! What the screens look like.

use super::*;
use insta::assert_snapshot;
use ratatui::style::{Color, Modifier};

const DEADLOCK: [&str; 7] =
    ["goto DLF", "ARI inv2 with n < d or n = d", "MON axm2 inv2", "OR_L", "OR_R1", "HYP", "EQ_LR"];

#[test]
fn first_screen() {
    assert_snapshot!(User::new(cars()).screen());
}

#[test]
fn a_proof_under_way_at_each_size() {
    let mut user = User::new(cars());
    user.run(&DEADLOCK).press("r down");
    for (width, height) in [(50, 20), (80, 24), (120, 36), (200, 30)] {
        assert_snapshot!(format!("proof_{width}x{height}"), user.resize(width, height).screen());
    }
}

#[test]
fn choosing_hypotheses() {
    assert_snapshot!(User::new(cars()).run(&["goto enter/inv2"]).press("m space up").screen());
}

#[test]
fn a_false_goal() {
    assert_snapshot!(User::new(cars()).run(&["goto enter/inv2", "MON inv2"]).screen());
}

#[test]
fn origin() {
    assert_snapshot!(User::new(cars()).run(&["goto enter/inv2"]).press("o").screen());
}

#[test]
fn ascii_uses_nothing_else_and_no_colour_uses_none() {
    let shell = Shell::new(Theme { colour: false, ascii: true }, Events::new().waker());
    let mut user = User::with(shell, Some(cars()));
    assert_snapshot!("ascii", user.run(&DEADLOCK).press("r").screen());
    for name in "1 tab tab . i esc o esc ! esc ? end esc n m esc e esc E n down".split(' ') {
        assert!(user.press(name).screen().is_ascii(), "after {name}:\n{}", user.screen());
        assert!(user.buffer().content.iter().all(|cell| (cell.fg, cell.bg) == (Color::Reset, Color::Reset)));
    }
}

fn text_with(user: &User, wanted: impl Fn(&ratatui::buffer::Cell) -> bool) -> String {
    user.buffer().content.iter().filter(|cell| wanted(cell)).map(|cell| cell.symbol()).collect()
}

#[test]
fn a_refused_line_stays_with_its_fault_marked() {
    let mut user = User::new(cars());
    user.press(":")
        .write("CUT with d >= 0 & quux : NAT")
        .sees("d ≥ 0 ∧ quux ∈ ℕ")
        .press("enter")
        .sees(":CUT with d >=");
    assert_eq!(text_with(&user, |cell| cell.modifier.contains(Modifier::UNDERLINED)), "quux");
}

#[test]
fn what_the_last_step_changed_stands_out() {
    let mut user = User::new(session("a.seq", "a: x = 5, y > x ⊢ y + x > 0"));
    user.run(&["EQ_LR"]).press("z").sees("*2  y > 5");
    assert_eq!(
        text_with(&user, |cell| cell.fg == Color::Magenta && cell.modifier.contains(Modifier::BOLD)),
        "*5*5"
    );
}

#[test]
fn a_long_formula_wraps_at_its_connectives() {
    let goal = (1..=3).map(|n| format!("first_operand_{n} + second_operand_{n} > {n}")).collect::<Vec<_>>();
    let mut user = User::new(session("a.seq", &format!("a: ⊢ {}", goal.join(" ∨ "))));
    user.sees("∨ first_operand_2 + second_operand_2 > 2  ")
        .sees("∨ first_operand_3 + second_operand_3 > 3  ");
}
