//! The semantics against SPIN's answers, and the reduced search against the full one.

mod random;

use super::Space;
use crate::explore::check::check;
use crate::explore::question::{Assumed, Questions};
use crate::explore::report::{Report, Status};
use crate::model::Source;
use crate::model::promela::Program;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::sync::Arc;

fn checked(source: &Source, fairness: Assumed, reduction: bool) -> Report<Space> {
    let space = Space::new(Arc::new(Program::read(source, &[]).unwrap()));
    let questions =
        Questions { temporal: space.stored_questions(), fairness, reduction, ..Questions::default() };
    check(&space, &questions, &Arc::default()).unwrap().report
}

fn unreduced(text: &str) -> Report<Space> {
    checked(&Source::single("m.pml", text), Assumed::None, false)
}

/// In the words of the tables of answers.
fn answer(report: &Report<Space>, property: &str) -> String {
    match report.verdicts.iter().find(|it| it.name == property).map(|it| it.status) {
        None if property == "states" && report.shortfall.is_none() => report.states.to_string(),
        Some(Status::Holds) => "holds".into(),
        Some(Status::Fails) => "fails".into(),
        _ => "unknown".into(),
    }
}

fn failing(report: &Report<Space>) -> Vec<&str> {
    report.verdicts.iter().filter(|it| it.status == Status::Fails).map(|it| &*it.name).collect()
}

#[test]
fn these_properties_fail_and_no_others() {
    let counting = "byte x; active proctype A() { skip; x = 1; x = 2; x = 3 }";
    let cases: [(&str, &[&str]); 11] = [
        ("byte b = 255; short s = 32767; init { b++; s++; assert(b == 0 && s == -32768) }", &[]),
        ("#define N(a) a##1 + 1\n#if N(1) == 12\ninit { assert(N(2) == 22) }\n#endif", &[]),
        ("byte a[2]; init { byte i = 2; a[i] = 1 }", &["assertions"]),
        ("byte x; init { d_step { x = 1; x == 2 } }", &["assertions"]),
        ("chan c = [0] of {byte}; init { c!1 }", &["deadlock"]),
        ("chan c = [2] of {byte}; init { c!!2; c!!1; c?1; c?2 }", &[]),
        ("chan c = [1] of {byte}; init { c!1; c?1 } notrace { c!1; c?1 }", &["assertions"]),
        ("byte x; init { x = 1 } ltl stays { <> [] (x == 1) } ltl back { [] <> (x == 0) }", &["back"]),
        ("byte x; init { progress: x++; x++; accept: end: x == 7 }", &["accept"]),
        (&format!("{counting} never {{ x == 1; x == 2; x == 3 }}"), &[]),
        (&format!("{counting} never {{ do :: true :: x == 1 -> break od; x == 2; x == 3 }}"), &["never"]),
    ];
    for (text, expected) in cases {
        assert_eq!(failing(&unreduced(text)), expected, "{text}");
    }
}

#[test]
fn justice_is_for_each_process() {
    let text = "byte x = 2; active proctype A() { do :: x = 3 - x od }
        active proctype B() { do :: x = 3 - x; progress: skip od }";
    let report = unreduced(text);
    assert_eq!((report.states, failing(&report)), (4, vec!["progress"]));
    assert_eq!(
        answer(&checked(&Source::single("m.pml", text), Assumed::Justice, false), "progress"),
        "holds"
    );
}

#[test]
fn a_step_says_what_each_process_did() {
    let report = unreduced(
        "mtype = {ping}; chan c = [0] of {mtype, byte}; active proctype A() { c!ping, 7 }
        active proctype B() { byte n; atomic { c?ping, n; printf(\"got %d\", n) }; assert(false) }",
    );
    let trace = report.verdicts[0].trace.as_ref().unwrap();
    let actions = trace.space.describe(&trace.steps[1]);
    let done: Vec<_> = actions.iter().map(|it| (it.pid, it.place.line, &*it.printed)).collect();
    assert_eq!(done, [(0, 1, ""), (1, 2, ""), (1, 2, "got 7")]);
    assert_eq!(actions[1].messages[0].values, ["ping", "7"]);
}

#[test]
fn a_refusal_names_its_place_and_cause() {
    let doubling: String = (0..40).map(|it| format!("#define M{it} M{0} M{0}\n", it + 1)).collect();
    let cases = [
        ("init {\n c_code { f(); } }".to_string(), "m.pml:2:2", "embedded C"),
        ("#define SET y = 1\ninit {\n SET }".into(), "m.pml:3:2", "`y` is not declared"),
        ("#include \"other.h\"".into(), "m.pml:1:10", "no file `other.h`"),
        ("#include \"m.pml\"".into(), "m.pml:1:10", "at most 100 deep"),
        ("int a[60000];".into(), "m.pml:1:5", "at most 65536 bytes"),
        ("init { L: goto L }".into(), "m.pml:1:11", "circle"),
        (format!("{doubling}M0"), "m.pml:41:1", "at most 4000000 tokens"),
    ];
    for (text, place, cause) in cases {
        let error = Program::read(&Source::single("m.pml", text), &[]).unwrap_err()[0].to_string();
        assert!(error.starts_with(place) && error.contains(cause), "{error}");
    }
}

fn cases() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("../shared/cases/promela")
}

fn rows(table: &str) -> Vec<[String; 4]> {
    let text = std::fs::read_to_string(cases().join(table)).unwrap();
    text.lines()
        .skip(1)
        .map(|line| line.split('\t').map(String::from).collect::<Vec<_>>().try_into().unwrap())
        .collect()
}

#[test]
#[ignore = "needs ../shared/cases"]
fn each_case_has_the_answer_that_spin_gave() {
    let mut wrong = Vec::new();
    for [file, property, fairness, expected] in
        rows("expected.tsv").iter().filter(|it| it[1] != "states-reduced")
    {
        let source = Source::read(&cases().join(file)).unwrap();
        let fairness = if fairness == "justice" { Assumed::Justice } else { Assumed::None };
        for reduction in [false, property != "states"] {
            let found = answer(&checked(&source, fairness, reduction), property);
            if found != *expected {
                wrong.push(format!("{file} {property} {fairness:?} {reduction}: {found}"));
            }
        }
    }
    assert_eq!(wrong, [""; 0]);
}

#[test]
#[ignore = "needs ../shared/cases and SPIN's examples"]
fn spins_examples_have_its_answers() {
    let mut unknown = Vec::new();
    for [file, answers @ ..] in rows("spin-examples.tsv") {
        let source = Source::read(&Path::new("/usr/share/doc/spin/examples/Examples").join(&file)).unwrap();
        let space = Space::new(Arc::new(Program::read(&source, &[]).unwrap()));
        let mut questions = Questions { reduction: false, ..Questions::default() };
        if answers[0] == "unknown" {
            questions.limits.states = Some(20_000);
        }
        let report = check(&space, &questions, &Arc::default()).unwrap().report;
        for (property, expected) in ["states", "assertions", "deadlock"].iter().zip(answers) {
            match &*answer(&report, property) {
                _ if expected == "unknown" => {}
                "unknown" => unknown.push(format!("{file} {property}")),
                found => assert_eq!(found, expected, "{file} {property}"),
            }
        }
    }
    assert!(unknown.len() <= 7, "{unknown:?}");
}

#[test]
#[ignore = "needs spin and gcc"]
fn random_models_have_the_states_and_errors_that_spin_finds() {
    for seed in 0..6 {
        let (folder, text) = (tempfile::tempdir().unwrap(), random::model(seed));
        std::fs::write(folder.path().join("m.pml"), &text).unwrap();
        let script = "spin -o1 -o2 -o3 -a m.pml; gcc -O0 -w -DNOREDUCE -DSAFETY -o pan pan.c && ./pan -c0 -m100000 -w16";
        let output = Command::new("sh").args(["-c", script]).current_dir(&folder).output().unwrap();
        let (output, report) = (String::from_utf8_lossy(&output.stdout), unreduced(&text));
        assert_eq!(output.contains("errors: 0"), failing(&report).is_empty(), "{text}\n{output}");
        assert!(output.contains(&format!(" {} states, stored", report.states)), "{text}\n{output}");
    }
}

#[test]
#[ignore = "needs a release build"]
fn the_reduction_changes_no_verdict() {
    let mut smaller = 0;
    for seed in 0..200 {
        let claims = "ltl often { [] <> (x == 0) } ltl order { (y == 0) U (x == 1 || P@L) }";
        let source = Source::single("m.pml", random::model(seed) + if seed % 2 == 0 { claims } else { "" });
        let [full, reduced] = [false, true].map(|it| checked(&source, Assumed::None, it));
        assert_eq!(failing(&full), failing(&reduced), "seed {seed}");
        smaller += usize::from(reduced.states < full.states);
    }
    assert!(smaller >= 20, "{smaller}");
}
