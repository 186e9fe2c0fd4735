//! The animator and the checker.

use super::*;
use crate::model::examples;
use insta::assert_snapshot;

fn example(file: &str) -> User {
    let mut session = session(file, examples().iter().find(|it| it.file == file).unwrap().text);
    session.set_timeout(std::time::Duration::from_secs(120));
    User::new(session)
}

#[test]
fn firing_and_stepping_back_show_the_invariant_that_broke() {
    let mut user = example("m0-unguarded.eventb");
    user.press("b").sees("m0 with d = 2").press("enter enter").sees_no("breaks").press("enter");
    assert_snapshot!(user.sees("breaks inv0_2").screen());
    user.press("u").sees("* n = 2").sees_no("breaks").press(".").sees("breaks inv0_2");
    user.press("q").sees("Obligations").press("b").sees("breaks inv0_2");
}

#[test]
fn constants_can_be_set_within_the_axioms() {
    let mut user = User::new(cars());
    user.press("b s").write("d=0").press("enter").sees("axm2 (d > 0) is false").sees("set d=0");
    user.press("backspace")
        .write("5")
        .press("enter")
        .sees("m0 with d = 5")
        .press("c")
        .sees("6 states: 3 hold");
}

#[test]
fn a_lasso_opens_in_the_animator() {
    let mut user = example("m2-livelock.eventb");
    user.press("b m m").sees("m2 with").press("c").sees("13 hold, 1 fails").press("enter");
    assert_snapshot!(user.screen());
    user.press(".").sees("›│4 IL_tl_green");
}

#[test]
fn sets_functions_and_typed_values() {
    let mut user = example("bank.eventb");
    user.press("b enter").click("deposit(ACCOUNT1, 1)").press("w").write("amount = 250").press("enter");
    assert_snapshot!(user.sees("ACCOUNT1 ↦ 250").resize(110, 30).screen());
}

#[test]
fn a_typed_formula_is_checked_under_the_chosen_fairness() {
    let mut user = example("mux-sem.spl");
    user.press("b t").write("[](at_l2 => <>at_l3)").press("enter").sees("1 holds");
    user.press("f").sees("fairness: justice").sees_no("holds").press("t up enter").sees("1 fails");
    user.press("t")
        .write("AG EF at_l9")
        .press("enter")
        .sees("check AG EF at_l9")
        .press("esc v")
        .sees("pc_P1 ∈");
}

#[test]
fn a_check_with_no_end_can_be_stopped() {
    let mut user = example("any-y.spl");
    user.press("b").app.handle(key("c"));
    user.draw();
    user.sees("Checking").press("esc").sees("cancelled").sees_no("holds");
}

#[test]
fn why_shows_the_run_and_opens_it() {
    let mut user = example("m0-unguarded.eventb");
    user.run(&["goto ML_out/inv0_2"]).press("c").sees("w why").press("w").sees("breaks inv0_2 (n ≤ d)");
    user.press("b").sees("breaks inv0_2").sees("ML_out");
}

#[test]
fn no_key_at_any_size_upsets_the_animator() {
    let keys = [
        "enter", "enter", "down", "end", "up", "tab", "u", ".", "r", "w", "s", "t", "f", "v", "m", "esc", "b",
    ];
    let mut rng = fastrand::Rng::with_seed(5);
    for file in ["transfer.eventb", "odd-sum.spl"] {
        let mut user = example(file);
        for _ in 0..150 {
            // Among the proofs these keys have other meanings.
            if !user.resize(80, 24).screen().contains("fairness:") {
                user.press("esc esc b");
            }
            user.resize(rng.u16(1..100), rng.u16(1..30)).press(keys[rng.usize(..keys.len())]);
        }
        user.resize(80, 24).press("esc esc esc b").sees("State");
    }
}
