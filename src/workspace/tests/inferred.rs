//! Hoare obligations that are proved as restated about runs.

use crate::command::{Rules, Searching};
use crate::model::Source;
use crate::session::Status;
use crate::store::{Restorer, saved_proof};
use crate::workspace::Workspace;
use std::time::Duration;

const COUNT: &str = "in n: natural local i, s: integer where i = 0 ∧ s = 0
    [ l0: while i < n do l1: (i, s) := (i + 1, s + 2); l2: ] ensures twice: s = 2 * n";

fn open(text: &str) -> Workspace {
    let mut session = Workspace::new(Source::single("p.spl", text), None);
    session.set_timeout(Duration::from_secs(120));
    session
}

fn say(session: &mut Workspace, line: &str) -> String {
    let reply = session.execute_line(line).unwrap();
    session.finish(reply).unwrap().to_string()
}

#[test]
fn a_loop_needs_no_invariant_and_pruning_gives_the_obligation_back() {
    let mut session = open(COUNT);
    say(&mut session, "auto");
    assert_eq!(session.status(0), Status::Proved);
    say(&mut session, "prune all");
    assert_eq!(session.goal().unwrap().sequent(), &session.obligations()[0].sequent);
    say(&mut session, "undo");
    assert_eq!(session.status(0), Status::Proved);
}

#[test]
fn a_wrong_program_is_still_refuted() {
    let mut session = open(&COUNT.replace("s + 2", "s + 3"));
    say(&mut session, "auto");
    assert_eq!(session.status(0), Status::Refuted);
}

#[test]
fn the_proof_replays_only_on_a_right_program_and_not_in_an_exercise() {
    let mut session = open(COUNT);
    say(&mut session, "auto");
    let saved = [saved_proof(&session, 0).unwrap()];
    let replayed = |text: &str, no_inference| {
        let (mut fresh, mut rules) = (open(text), Rules::default());
        rules.limits.no_inference = no_inference;
        Restorer { rules: &rules, searching: Searching::Never, is_parallel: false }
            .restore(&mut fresh.session, &saved);
        fresh.status(0)
    };
    assert_eq!(replayed(COUNT, false), Status::Proved);
    assert_eq!(replayed(COUNT, true), Status::Open);
    assert_eq!(replayed(&COUNT.replace("s + 2", "s + 3"), false), Status::Open);
}

#[test]
fn the_proof_does_not_outlive_an_edit_that_leaves_the_hoare_sequent_as_it_was() {
    let (mut session, wrong) = (open(COUNT), open(&COUNT.replace("s + 2", "s + 3")));
    assert_eq!(session.obligations()[0].sequent, wrong.obligations()[0].sequent);
    say(&mut session, "auto");
    _ = session.session.replace_model(wrong.source().clone(), wrong.model().clone(), |_, _, _| {});
    assert_eq!(session.status(0), Status::Open);
}

#[test]
fn the_command_shows_what_holds_where() {
    let answer = say(&mut open(COUNT), "invariants");
    assert!(answer.contains("  s = 2 ∗ i") && answer.contains("at_l1  i < n"), "{answer}");
    assert!(answer.ends_with("The kernel has checked all of these."), "{answer}");
}

#[test]
fn sums_of_locations_and_quantified_invariants_replay() {
    let pair = "local y: natural where y = 1
        [ loop forever do [ request y; l3: release y ] ] || [ loop forever do [ request y; m3: release y ] ]
        invariant mutex: ¬(at_l3 ∧ at_m3)";
    let family = "in N: natural where N ≥ 2 local y: natural where y = 1
        || (i: [1..N]) P[i] :: [ loop forever do [ request y; l3: release y ] ]
        invariant mutex: ∀i,j·i ∈ 1..N ∧ j ∈ 1..N ∧ i ≠ j ⇒ ¬(at_l3[i] ∧ at_l3[j])";
    for text in [pair, family] {
        let (mut session, mut fresh) = (open(text), open(text));
        let index = session.find("mutex/INV").unwrap();
        session.select(index);
        say(&mut session, "auto");
        let restorer = Restorer { rules: &Rules::default(), searching: Searching::Never, is_parallel: false };
        restorer.restore(&mut fresh.session, &[saved_proof(&session, index).unwrap()]);
        assert_eq!(
            fresh.status(index),
            Status::Proved,
            "{:?}",
            fresh.leftovers(index).first().map(|it| &it.reason)
        );
    }
}
