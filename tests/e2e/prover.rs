//! `prove` on inputs with known answers.

mod corpus;

use crate::answers::shared;
use crate::sandbox::{Run, Sandbox};
use std::path::Path;

/// How fast a proof is found is for the benchmarks to say.
const PATIENT: &[&str] = &["--timeout", "120"];

/// From the model alone.
fn prove(sandbox: &Sandbox, model: &Path, options: &[&str]) -> Run {
    sandbox.run(&[&["prove", model.to_str().unwrap(), "--json", "--no-stored-proofs"], options].concat())
}

#[test]
#[ignore = "needs ../shared/cases"]
fn the_valid_sequents_are_proved() {
    let run = prove(&Sandbox::with(&[]), &shared("cases/sequents/valid.seq"), PATIENT);
    assert_eq!(run.with_status("open"), [""; 0]);
    assert!(run.exits(0).with_status("proved").len() > 30);
}

#[test]
#[ignore = "needs ../shared/cases"]
fn the_invalid_sequents_are_refuted() {
    let run = prove(&Sandbox::with(&[]), &shared("cases/sequents/invalid.seq"), &[]).exits(1);
    assert_eq!(run.with_status("open"), [""; 0]);
    assert_eq!(run.with_status("proved").iter().find(|name| !name.ends_with("/WD")), None);
    assert_eq!(run.with_status("refuted").len(), 21);
}

#[test]
#[ignore = "needs ../shared/cases"]
fn the_hard_sequents_are_proved() {
    let run = prove(&Sandbox::with(&[]), &shared("cases/answers/hard.seq"), PATIENT);
    assert_eq!(run.exits(0).with_status("proved").len(), 39);
}

#[test]
#[ignore = "needs ../shared/cases"]
fn what_fails_only_for_an_infinite_set_is_refuted() {
    let run = prove(&Sandbox::with(&[]), &shared("cases/answers/infinite.seq"), PATIENT);
    assert_eq!(run.exits(1).with_status("refuted").len(), 6);
}

#[test]
#[ignore = "needs ../shared/cases"]
fn the_six_navigator_formulas_are_proved() {
    let proved = |file| prove(&Sandbox::with(&[]), &shared(file), PATIENT).exits(0).with_status("proved");
    let names = ["cases/navigator/protocol.pn", "cases/navigator/client-server.pn"].map(proved).concat();
    assert!(names.len() == 6 && names.contains(&"Inv2".into()), "{names:?}");
}
