//! Promela on the command line and on the screen. The counts of states are SPIN's.

use crate::answers::shared;
use crate::pty::Pty;
use crate::sandbox::{Run, Sandbox};
use serde_json::{Value, json};

fn property(run: &Run, name: &str) -> Value {
    let json = run.json();
    let found = json["properties"].as_array().unwrap().iter().find(|it| it["name"] == name);
    found.cloned().unwrap_or_default()
}

#[test]
fn a_failure_shows_its_lines_its_changes_and_what_it_printed() {
    let sandbox = Sandbox::with(&["lost-update.pml"]);
    let run = sandbox.run(&["check", "lost-update.pml"]).exits(1);
    run.says("fails    assertions")
        .says("17  total = seen + 1")
        .says("done = 2")
        .says("prints \"the total is 1\"");

    let run = sandbox.run(&["check", "lost-update.pml", "--no-reduction", "--json"]).exits(1);
    assert_eq!((&run.json()["states"], &run.json()["complete"]), (&json!(66), &json!(true)));
    let statuses = ["assertions", "deadlock", "finishes"].map(|name| property(&run, name)["status"].clone());
    assert_eq!(statuses, ["fails", "holds", "holds"]);
    let steps = property(&run, "assertions")["statements"].as_array().unwrap().clone();
    let printing = steps.iter().map(|step| &step[0]).find(|it| it["printed"] == "the total is 1\n").unwrap();
    assert_eq!(
        [&printing["process"], &printing["pid"], &printing["line"]],
        [&json!("auditor"), &json!(2), &json!(24)]
    );
}

#[test]
fn macros_are_set_as_for_spin_and_any_number_of_threads_count_alike() {
    let sandbox = Sandbox::with(&["lost-update.pml"]);
    for jobs in ["1", "2"] {
        let arguments =
            ["check", "lost-update.pml", "-DLOCKED", "-D", "N=3", "--no-reduction", "--jobs", jobs];
        sandbox.run(&arguments).exits(0).says("with LOCKED = 1, N = 3").says("230 states");
    }
}

#[test]
fn messages_are_drawn_as_a_chart() {
    let run = Sandbox::with(&["phone-call.pml"]).run(&["check", "phone-call.pml"]).exits(1);
    run.says("fails    deadlock").says("caller[0]    exchange[1]").says("├───────────▶│  up?dial (from 1)");
}

#[test]
fn no_fairness_is_assumed_unless_it_is_asked_for() {
    let sandbox = Sandbox::with(&[]);
    sandbox.write(
        "m.pml",
        "bit x, y;\nactive proctype p() { do :: x = !x od }\nactive proctype q() { y = 1 }\n",
    );
    sandbox.run(&["check", "m.pml", "--ltl", "<> (y == 1)"]).exits(1).says("for ever");
    sandbox.run(&["check", "m.pml", "--ltl", "<> (y == 1)", "--fairness", "justice"]).exits(0);
    sandbox.run(&["check", "m.pml", "--ctl", "AG EF (y == 1)"]).exits(0);
}

#[test]
fn what_does_not_apply_gets_advice() {
    let sandbox = Sandbox::with(&["lost-update.pml", "bridge.eventb"]);
    for command in ["prove", "list", "export", "repl"] {
        sandbox.run(&[command, "lost-update.pml"]).exits(2).says("turnstile check");
    }
    let check = |option, value| sandbox.run(&["check", "lost-update.pml", option, value]).exits(2);
    check("--set", "N=3").says("-D N=3");
    check("--machine", "m").says("no machines");
    check("--fairness", "full").says("`justice`");
    check("-D", "3=N").says("such as N=3");
    sandbox.run(&["check", "bridge.eventb", "-D", "d=2"]).exits(2).says("--set d=2");
}

#[test]
fn a_macro_can_be_what_makes_a_model_readable() {
    let sandbox = Sandbox::with(&[]);
    sandbox.write("m.pml", "byte x;\ninit { x = N }\n");
    sandbox.run(&["check", "m.pml"]).exits(2).says("m.pml:2");
    sandbox.run(&["check", "m.pml", "-DN=2"]).exits(0);
}

#[test]
fn what_a_model_prints_cannot_steer_the_terminal() {
    let sandbox = Sandbox::with(&[]);
    sandbox.write("m.pml", "init { printf(\"%c[2Jgone\\n\", 27); assert(false) }\n");
    let run = sandbox.run(&["check", "m.pml"]).exits(1).says("\u{FFFD}[2Jgone");
    assert!(!run.out.contains('\x1b'));
}

#[test]
fn a_model_opens_in_the_animator_and_leaves_no_file() {
    let sandbox = Sandbox::with(&["phone-call.pml"]);
    let mut terminal = Pty::run(&sandbox.command(&["phone-call.pml"]));
    terminal.wait_for("fairness: none").wait_for("up!dial").send("c").wait_for("opens the run");
    terminal.send("\r").wait_for("deadlock fails").send("M").wait_for("up?dial (from 1)").send("q");
    terminal.send("v").wait_for("active proctype caller").send("q");
    assert_eq!(terminal.send("q").finish(), 0);
    assert_eq!(sandbox.files(), ["phone-call.pml"]);
}

#[test]
#[ignore = "needs ../shared"]
fn the_answers_are_spins() {
    let (sandbox, folder) = (Sandbox::with(&[]), shared("cases/promela"));
    let table = std::fs::read_to_string(folder.join("expected.tsv")).unwrap();
    let (mut compared, mut wrong) = (0, Vec::new());
    for line in table.lines().skip(1) {
        let [file, name, fairness, expected] = line.split('\t').collect::<Vec<_>>()[..] else {
            panic!("{line}")
        };
        let path = folder.join(file);
        let reductions: &[&[&str]] = match name {
            "states-reduced" => &[],
            "states" => &[&["--no-reduction"]],
            _ => &[&[], &["--no-reduction"]],
        };
        for reduction in reductions {
            let run = sandbox.run(
                &[&["check", path.to_str().unwrap(), "--json", "--fairness", fairness], *reduction].concat(),
            );
            let found = if name == "states" {
                run.json()["states"].clone()
            } else {
                property(&run, name)["status"].clone()
            };
            if found.to_string().trim_matches('"') != expected {
                wrong.push(format!("{line} {reduction:?}: {found}"));
            }
            compared += 1;
        }
    }
    assert!(wrong.is_empty() && compared > 300, "of {compared}:\n{}", wrong.join("\n"));
}
