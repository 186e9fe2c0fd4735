//! `prove` on inputs with known answers.

use crate::answers::{corpus, rodin_project, shared};
use crate::sandbox::{Run, Sandbox};
use std::path::Path;

/// How fast a proof is found is for the benchmarks to say.
const PATIENT: &[&str] = &["--timeout", "120"];

fn prove(sandbox: &Sandbox, model: &Path, options: &[&str]) -> Run {
    sandbox.run(&[&["prove", model.to_str().unwrap(), "--json"], options].concat())
}

/// `CORPUS_TIMEOUT` shortens a trial run.
#[test]
#[ignore = "needs ../shared/corpus"]
fn the_corpus_is_proved_and_refuted_with_no_wrong_verdict() {
    let timeout = std::env::var("CORPUS_TIMEOUT").unwrap_or("2".into());
    let (mut closed, mut proved, mut invalid, mut refuted, mut wrong) = (0, 0, 0, 0, Vec::new());
    for (project, known) in corpus() {
        let sandbox = Sandbox::with(&[]);
        let run = prove(&sandbox, &rodin_project(&project), &["--timeout", &timeout, "--save", "s.ron"]);
        assert!(run.code < 2, "{project}: {run:?}");
        for row in run.obligations() {
            let (name, status) = (row["name"].as_str().unwrap(), row["status"].as_str().unwrap());
            let Some(known) = known.get(name) else { continue };
            closed += usize::from(known.is_closed);
            proved += usize::from(known.is_closed && status == "proved");
            invalid += usize::from(known.is_false);
            refuted += usize::from(known.is_false && status == "refuted");
            if (known.is_false && status == "proved") || (known.is_true && status == "refuted") {
                wrong.push(format!("{project} {name} is {status}"));
            }
        }
        let replayed = sandbox.run(&["replay", "s.ron", "--json"]);
        assert_eq!(replayed.with_status("proved"), run.with_status("proved"), "{project}");
    }
    println!("proved {proved} of {closed}, refuted {refuted} of {invalid}");
    assert_eq!(wrong, [""; 0]);
    assert_eq!((closed, invalid), (3420, 75));
    assert!(proved >= 3006 && refuted >= 68, "proved {proved}, refuted {refuted}");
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
fn the_invalid_sequents_are_refuted_unless_they_need_an_infinite_set() {
    let run = prove(&Sandbox::with(&[]), &shared("cases/sequents/invalid.seq"), &[]).exits(1);
    assert_eq!(run.with_status("open"), ["carrier_finite"]);
    assert_eq!(run.with_status("proved").iter().find(|name| !name.ends_with("/WD")), None);
    assert_eq!(run.with_status("refuted").len(), 20);
}

#[test]
#[ignore = "needs ../shared/cases"]
fn the_six_navigator_formulas_are_proved() {
    let proved = |file| prove(&Sandbox::with(&[]), &shared(file), PATIENT).exits(0).with_status("proved");
    let names = ["cases/navigator/protocol.pn", "cases/navigator/client-server.pn"].map(proved).concat();
    assert!(names.len() == 6 && names.contains(&"Inv2".into()), "{names:?}");
}
