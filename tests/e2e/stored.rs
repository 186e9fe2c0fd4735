//! Following Rodin's stored proofs. Each theorem of the project needs a cube root that no search guesses.

use crate::sandbox::{Sandbox, project};
use serde_json::json;
use std::fs;

fn cubes() -> Sandbox {
    let sandbox = Sandbox::with(&[]);
    for name in ["cubes.buc", "cubes.bpr"] {
        fs::copy(project("tests/stored").join(name), sandbox.path(name)).unwrap();
    }
    sandbox
}

#[test]
fn a_followed_proof_is_saved_in_ordinary_steps_and_replays_without_the_file() {
    let sandbox = cubes();
    let prove = ["prove", ".", "--only", "*/whole/*", "--timeout", "1", "--json", "--save", "s.ron"];
    let row = &sandbox.run(&prove).exits(0).obligations()[0];
    assert_eq!(row["stored_proof"], json!({"followed": true, "note": "followed Rodin's proof"}));
    let saved = sandbox.read("s.ron");
    for rule in ["ALL_R", "IMP_R", "ALL_L", "IMP_L2", "XST_L", "OR_L", "AND_R", "CASES", "CUT", "XST_R"] {
        assert!(saved.contains(rule), "{rule}");
    }
    fs::remove_file(sandbox.path("cubes.bpr")).unwrap();
    assert_eq!(
        sandbox.run(&["replay", "s.ron", "--json"]).exits(1).with_status("proved"),
        ["cubes/whole/THM"]
    );
}

#[test]
fn the_flag_turns_it_off() {
    let prove = ["prove", ".", "--only", "*/whole/*", "--timeout", "0.3", "--json", "--no-stored-proofs"];
    let row = &cubes().run(&prove).exits(1).obligations()[0];
    assert_eq!((&row["steps"], row.get("stored_proof")), (&json!(0), None));
}

#[test]
fn a_reviewed_step_leaves_a_goal_that_the_user_can_finish() {
    let sandbox = cubes();
    let prove = ["prove", ".", "--only", "*/reviewed/*", "--timeout", "0.7", "--save", "s.ron"];
    sandbox.run(&prove).exits(1).says("followed Rodin's proof, but for a step that was only reviewed");
    sandbox
        .pipe(&["repl", "s.ron"], "goto cubes/reviewed/THM\nXST_R with 34583\nauto\n")
        .exits(0)
        .says("proved in");
}

#[test]
fn a_damaged_file_is_named_and_the_model_loads() {
    let sandbox = cubes();
    sandbox.edit("cubes.bpr", "</org.eventb.core.prAnte>", "");
    sandbox.run(&["list", "."]).exits(0);
    let run = sandbox.run(&["prove", ".", "--only", "*/whole/*", "--timeout", "0.1"]);
    run.exits(1).says("Rodin's proof in cubes.bpr cannot be read: it is damaged");
}
