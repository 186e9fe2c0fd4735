//! Models that are each wrong in one way, which `prove` must not let pass.

use crate::sandbox::Sandbox;

/// Each starts with `=== FILE: CAUSE`, where the cause is a false obligation or part of an error.
const MODELS: &str = include_str!("wrong_models.txt");

#[test]
fn each_has_its_false_obligation_or_its_error() {
    let sandbox = Sandbox::with(&[]);
    let models: Vec<_> = MODELS.split("=== ").skip(1).collect();
    assert!(models.len() >= 40);
    for model in models {
        let (heading, text) = model.split_once('\n').unwrap();
        let (file, cause) = heading.trim().split_once(": ").unwrap();
        sandbox.write(file, text);
        let run = sandbox.run(&["prove", file, "--timeout", "0.2", "--json"]).exits(1);
        let is_unproved = run.obligations().iter().any(|it| it["name"] == cause && it["status"] != "proved");
        let is_reported = run.json()["diagnostics"]
            .as_array()
            .unwrap()
            .iter()
            .any(|it| it["severity"] == "error" && it["message"].as_str().unwrap().contains(cause));
        assert!(is_unproved || is_reported, "{heading}: {}", run.out);
    }
}
