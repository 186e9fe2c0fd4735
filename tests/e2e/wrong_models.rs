//! Models that are each wrong in one way, which must be shown wrong. An obligation that is merely
//! left open shows nothing, since the time may have run out.

use crate::sandbox::{Run, Sandbox};
use serde_json::Value;

/// Each starts with `=== FILE: EVIDENCE CAUSE`, and the test below lists the kinds of evidence.
const MODELS: &str = include_str!("wrong_models.txt");

/// In seconds. A search ends as soon as it has an answer.
const PATIENT: &str = "120";
const BRIEF: &str = "0.2";

fn prove(sandbox: &Sandbox, file: &str, obligation: &str, seconds: &str) -> Value {
    let run = sandbox.run(&["prove", file, "--only", obligation, "--timeout", seconds, "--json"]);
    entry(&run, "obligations", obligation)
}

fn entry(run: &Run, list: &str, name: &str) -> Value {
    let found = run.json()[list].as_array().unwrap().iter().find(|it| it["name"] == name).cloned();
    found.unwrap_or_else(|| panic!("no {name} in {run:?}"))
}

fn is_refuted(sandbox: &Sandbox, file: &str, obligation: &str) -> bool {
    prove(sandbox, file, obligation, PATIENT)["status"] == "refuted"
}

fn is_reported(sandbox: &Sandbox, file: &str, error: &str) -> bool {
    let json = sandbox.run(&["prove", file, "--timeout", BRIEF, "--json"]).exits(1).json();
    let mut diagnostics = json["diagnostics"].as_array().unwrap().iter();
    diagnostics.any(|it| it["severity"] == "error" && it["message"].as_str().unwrap().contains(error))
}

/// `prove` refutes no claim about runs, but `check` finds a run against it.
fn fails_on_a_run(sandbox: &Sandbox, file: &str, obligation: &str) -> bool {
    let property = obligation.split('/').nth(1).unwrap();
    entry(&sandbox.run(&["check", file, "--json"]), "properties", property)["status"] == "fails"
        && prove(sandbox, file, obligation, BRIEF)["status"] != "proved"
}

#[test]
fn each_is_shown_wrong() {
    let sandbox = Sandbox::with(&[]);
    let models: Vec<_> = MODELS.split("=== ").skip(1).collect();
    assert!(models.len() >= 40);
    let mut missed = Vec::new();
    for model in models {
        let (heading, text) = model.split_once('\n').unwrap();
        let (file, rest) = heading.trim().split_once(": ").unwrap();
        let (evidence, cause) = rest.split_once(' ').unwrap();
        let is_shown = match evidence {
            "refuted" => is_refuted,
            "error" => is_reported,
            "fails" => fails_on_a_run,
            _ => panic!("{heading}"),
        };
        sandbox.write(file, text);
        if !is_shown(&sandbox, file, cause) {
            missed.push(heading);
        }
    }
    assert_eq!(missed, [""; 0]);
}
