use crate::sandbox::{Run, Sandbox, project};
use std::fs;
use std::path::{Path, PathBuf};

const REPLAY: &[&str] = &["replay", "s.ron", "--json"];

fn sessions_in(folder: &Path) -> Vec<PathBuf> {
    let paths = fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path());
    let within = |path: PathBuf| if path.is_dir() { sessions_in(&path) } else { vec![path] };
    paths.flat_map(within).filter(|path| path.extension().is_some_and(|it| it == "ron")).collect()
}

/// Replays a session in which every step must fit, and every proof reach this status.
fn check(path: &Path, status: &str) -> Run {
    let run = Sandbox::with(&[]).run(&["replay", path.to_str().unwrap(), "--json"]);
    let stored = fs::read_to_string(path).unwrap().matches("Proof(\n").count();
    assert_eq!(run.json()["diagnostics"], serde_json::json!([]), "{path:?}");
    assert!(stored > 0 && run.with_status(status).len() == stored, "{path:?}: {}", run.out);
    run
}

#[test]
fn every_stored_session_replays_on_its_model() {
    let paths = sessions_in(&project("sessions"));
    for path in &paths {
        let is_failed_attempt = path.parent().unwrap().ends_with("failed");
        let run = check(path, if is_failed_attempt { "refuted" } else { "proved" });
        assert_eq!(run.json()["sessions"][0]["model"], "disk", "{path:?}");
    }
    assert!(paths.len() >= 6);
}

#[test]
fn sessions_of_format_version_1_still_replay() {
    let paths = sessions_in(&project("tests/frozen/sessions"));
    paths.iter().for_each(|path| _ = check(path, "proved"));
    assert!(!paths.is_empty());
}

#[test]
fn values_and_a_journal_of_format_version_1_are_still_read() {
    let sandbox = Sandbox::with(&[]);
    for (frozen, name) in [("work.ron", "s.ron"), ("work.journal", ".s.ron.journal")] {
        fs::copy(project("tests/frozen/unfinished").join(frozen), sandbox.path(name)).unwrap();
    }
    let run = sandbox.run(REPLAY).exits(1);
    assert_eq!(run.with_status("refuted"), ["factors", "sets"]);
    assert_eq!(run.with_status("proved"), ["journalled"]);
}

fn with_m0_proved() -> Sandbox {
    let sandbox = Sandbox::with(&["bridge.eventb"]);
    sandbox.run(&["prove", "bridge.eventb", "--only", "m0/*", "--save", "s.ron"]).exits(0);
    sandbox
}

#[test]
fn automatic_proofs_replay_on_the_model_or_on_its_snapshot() {
    let sandbox = Sandbox::with(&["bridge.eventb"]);
    fs::create_dir(sandbox.path("out")).unwrap();
    sandbox.run(&["prove", "bridge.eventb", "--save", "out/s.ron"]).exits(0);
    assert!(sandbox.read("out/s.ron").contains("model: \"../bridge.eventb\""));
    sandbox.run(&["replay", "out/s.ron"]).exits(0).says("model on disk").says("135 of 135 proved");
    sandbox.pipe(&["repl", "out/s.ron"], "save out/again.ron").exits(0);
    assert_eq!(sandbox.read("out/s.ron"), sandbox.read("out/again.ron"));
    fs::remove_file(sandbox.path("bridge.eventb")).unwrap();
    sandbox.run(&["replay", "out/s.ron", "out/again.ron"]).exits(0).says("snapshot");
    sandbox.run(&["replay", "out/s.ron", "absent.ron"]).exits(2).says("135 of 135 proved");
}

#[test]
fn certificates_for_sets_and_quantifiers_replay() {
    let sandbox = Sandbox::with(&["valid.seq"]);
    let proved = sandbox.run(&["prove", "valid.seq", "--timeout", "2", "--save", "s.ron", "--json"]);
    assert!(sandbox.read("s.ron").contains("instance,"));
    assert_eq!(sandbox.run(REPLAY).with_status("proved"), proved.with_status("proved"));
}

/// The witnesses and names that the search invents must read back from a file.
#[test]
fn every_shape_of_automatic_proof_replays() {
    let sandbox = Sandbox::with(&[]);
    sandbox.write("shapes.seq", include_str!("../../src/auto/tests/shapes.seq"));
    sandbox.run(&["prove", "shapes.seq", "--timeout", "3600", "--save", "s.ron"]).exits(0);
    sandbox.run(REPLAY).exits(0);
}

#[test]
fn a_session_remembers_its_set_of_obligations() {
    let sandbox = Sandbox::with(&["bridge.eventb"]);
    sandbox.pipe(&["repl", "bridge.eventb", "--obligations", "rodin"], "save s.ron").exits(0);
    assert_eq!(sandbox.run(REPLAY).says("has only Rodin's").obligations().len(), 83);
    sandbox.edit("bridge.eventb", "@axm0_1", "@renamed");
    assert_eq!(sandbox.run(REPLAY).obligations().len(), 83);
}

#[test]
fn a_snapshot_does_not_stand_in_for_a_model_that_cannot_be_read() {
    let sandbox = Sandbox::with(&[]);
    sandbox.write("a.seq", "a: P ⊢ P");
    sandbox.run(&["prove", "a.seq", "--save", "s.ron"]).exits(0);
    sandbox.write("a.seq", b"a: P |- Q \0\xff\0\0");
    sandbox.run(&["list", "a.seq"]).exits(2);
    assert!(sandbox.run(REPLAY).exits(2).says("a.seq").obligations().is_empty());
}

#[test]
fn the_model_on_disk_decides_what_is_proved() {
    let sandbox = with_m0_proved();
    sandbox.edit("bridge.eventb", "@axm0_1 d ∈ ℕ", "@extra d ∈ ℤ\n  @renamed d ∈ ℕ");
    assert_eq!(sandbox.run(REPLAY).with_status("proved").len(), 7);
    sandbox.edit("bridge.eventb", "@grd1 n < d", "@grd1 n ≤ d");
    let run = sandbox.run(REPLAY).exits(1).says("m0/ML_out/inv0_2/INV: a step does not fit");
    assert!(!run.with_status("proved").contains(&"m0/ML_out/inv0_2/INV".into()));
}

#[test]
fn an_edited_session_proves_nothing_false() {
    let sandbox = Sandbox::with(&["m0-zero-capacity.eventb"]);
    let certificate = r#"certificate: (terms: "⊥", facts: "hyp,0", lines: ":f0")"#;
    for steps in [
        String::new(),
        r#"Step(by: "HYP", goals: 0)"#.into(),
        r#"Step(by: "OR_R1", goals: 0)"#.into(),
        r#"Step(by: "CUT with ⊥", goals: 1), Step(by: "FALSE_L", goals: 0)"#.into(),
        r#"Step(by: "MON", goals: 18446744073709551615)"#.into(),
        r#"Step(by: "ARI", goals: 0)"#.into(),
        r#"Step(by: "save other.ron", goals: 0)"#.into(),
        format!(r#"Step(by: "CERT", goals: 0, {certificate})"#),
        format!(r#"Step(by: "ARI", goals: 0, {certificate})"#),
    ] {
        let proof = format!(r#"Proof(obligation: "m0/DLF", steps: [{steps}])"#);
        sandbox.write(
            "s.ron",
            format!(r#"Session(version: 1, model: "m0-zero-capacity.eventb", proofs: [{proof}])"#),
        );
        assert_eq!(sandbox.run(REPLAY).exits(1).with_status("open").len(), 7, "{steps}");
    }
    assert_eq!(sandbox.files(), ["m0-zero-capacity.eventb", "s.ron"]);
}

#[test]
fn a_damaged_session_is_located_recovered_and_never_overwritten() {
    let sandbox = with_m0_proved();
    let whole = sandbox.read("s.ron");
    let cut = whole.as_bytes()[..whole.rfind("Proof(").unwrap() + 30].to_vec();
    let garbled = whole.replacen("steps: [", "steps: {", 1).into_bytes();
    let (before, after) = whole.split_once("steps: [").unwrap();
    let binary = [before.as_bytes(), &[0xFF, 0xC0], after.as_bytes()].concat();
    for damaged in [cut, garbled, binary] {
        sandbox.write("s.ron", &damaged);
        let run = sandbox.run(REPLAY).exits(2).says("the session is damaged").says("\"place\": \"s.ron:");
        assert_eq!(run.with_status("proved").len(), 6);
        sandbox.pipe(&["repl", "s.ron"], "save s.ron").exits(2).says("left as it is");
        sandbox.pipe(&["repl", "s.ron"], "save mended.ron").exits(2);
        sandbox.run(&["replay", "mended.ron"]).exits(1).says("6 of 135 proved");
        assert_eq!(fs::read(sandbox.path("s.ron")).unwrap(), damaged);
    }
}

#[test]
fn a_newer_format_is_refused_by_name() {
    let sandbox = with_m0_proved();
    for newer in ["version: 2,", "version: 2, novelty: Some(Thing),"] {
        let text = sandbox.read("s.ron").replace("version: 1,", newer);
        sandbox.write("new.ron", &text);
        sandbox.run(&["replay", "new.ron"]).exits(2).says("a newer format, version 2");
        sandbox.pipe(&["repl", "bridge.eventb"], "save new.ron").exits(2).says("version 2");
        assert_eq!(sandbox.read("new.ron"), text);
    }
}
