//! The corpus, through the binary: every known obligation is generated, no verdict is wrong, every
//! proof replays, and about as much is decided as docs/figures.md says.

use super::prove;
use crate::answers::{Answers, Known, answers, corpus, shared};
use crate::sandbox::{Run, Sandbox};
use std::collections::BTreeMap;

/// A model with real mistakes, and a file or label that an error must name.
type Faulty = (&'static str, &'static str);

const FAULTY_IN_RODIN: &[Faulty] = &[
    ("darksym__QuizEventB__root", "M1.bum"),
    ("doston12__Event-B-samples__tutorial-05", "agatha.buc"),
    ("shesan__EventB-TLA--Projects__First", "BabyDogPoisonProblem.bum"),
];

const FAULTY_IN_MORE: &[Faulty] = &[
    ("kmorris3__rodin_scxml_plugin__turnstile_triggers_rtc", "OnOff"),
    ("mery54__teaching__abk-summation", "act1"),
    ("mery54__teaching__clock-tut0", "M0.bum"),
    ("mery54__teaching__ex0-factorial", "axm6"),
    ("mery54__teaching__fx2-tut2", "computing"),
    ("mery54__teaching__fx3-tut2", "ITERATION.bum"),
    ("mery54__teaching__ggx2-tut3", "axm15"),
    ("mery54__teaching__mcfsi1-ex8", "act1"),
    ("mery54__teaching__mcfsi1-ex9", "act1"),
    ("mery54__teaching__mcfsi1-summation", "v0"),
    ("mery54__teaching__mcfsi3-ex5", "act8"),
    ("mery54__teaching__mcfsi4-ex1", "act1"),
];

#[derive(Default)]
struct Tally {
    closed: usize,
    proved: usize,
    invalid: usize,
    refuted: usize,
    faults: Vec<String>,
}

impl Tally {
    /// Proves each model in `folder`. `CORPUS_TIMEOUT` takes the place of `seconds` in a trial run.
    fn of(folder: &str, answers: &Answers, faulty: &[Faulty], seconds: &str) -> Tally {
        let timeout = std::env::var("CORPUS_TIMEOUT").unwrap_or(seconds.into());
        assert!(faulty.iter().all(|(model, _)| answers.contains_key(*model)), "{faulty:?}");
        let mut tally = Tally::default();
        for (model, known) in answers {
            let sandbox = Sandbox::with(&[]);
            let path = shared(&format!("corpus/{folder}/{model}"));
            let run = prove(&sandbox, &path, &["--timeout", &timeout, "--save", "s.ron"]);
            assert!(run.code < 2, "{model}: {run:?}");
            tally.check_errors(model, &run, faulty);
            tally.count(model, &run, known);
            if sandbox.run(&["replay", "s.ron", "--json"]).with_status("proved") != run.with_status("proved")
            {
                tally.faults.push(format!("{model} does not replay"));
            }
        }
        let Tally { closed, proved, invalid, refuted, .. } = tally;
        println!("{folder}: proved {proved} of {closed}, refuted {refuted} of {invalid}");
        tally
    }

    fn check_errors(&mut self, model: &str, run: &Run, faulty: &[Faulty]) {
        let json = run.json();
        let errors = json["diagnostics"].as_array().unwrap().iter().filter(|it| it["severity"] == "error");
        let mut errors = errors.map(|it| format!("{}: {}", it["place"], it["message"]));
        match faulty.iter().find(|(name, _)| *name == model) {
            None => self.faults.extend(errors.next().map(|error| format!("{model} has an error at {error}"))),
            Some((_, part)) if errors.any(|error| error.contains(part)) => {}
            Some((_, part)) => self.faults.push(format!("{model} has no error about {part}")),
        }
    }

    fn count(&mut self, model: &str, run: &Run, known: &BTreeMap<String, Known>) {
        let rows = run.obligations();
        let statuses: BTreeMap<String, &str> = rows
            .iter()
            .map(|row| (unspaced(row["name"].as_str().unwrap()), row["status"].as_str().unwrap()))
            .collect();
        for (name, known) in known {
            self.closed += usize::from(known.is_closed);
            self.invalid += usize::from(known.is_false);
            match statuses.get(&unspaced(name)).copied() {
                None => self.faults.push(format!("{model} {name} is not generated")),
                Some("proved") if !known.is_false => self.proved += usize::from(known.is_closed),
                Some("refuted") if !known.is_true => self.refuted += usize::from(known.is_false),
                Some("open") => {}
                Some(status) => self.faults.push(format!("{model} {name} is {status}")),
            }
        }
    }
}

/// Rodin's labels may hold spaces and line breaks, which the tables do not keep.
fn unspaced(name: &str) -> String {
    name.split_whitespace().collect()
}

#[test]
#[ignore = "needs ../shared/corpus"]
fn the_rodin_projects() {
    let tally = Tally::of("rodin", &corpus(), FAULTY_IN_RODIN, "2");
    assert_eq!(tally.faults, [""; 0]);
    assert_eq!((tally.closed, tally.invalid), (3420, 75));
    assert!(tally.proved >= 3305 && tally.refuted >= 75);
}

#[test]
#[ignore = "needs ../shared/corpus"]
fn the_further_projects() {
    let tally = Tally::of("more/rodin", &answers("corpus/more/expected.tsv"), FAULTY_IN_MORE, "0.5");
    assert_eq!(tally.faults, [""; 0]);
    assert_eq!((tally.closed, tally.invalid), (4948, 1));
    assert!(tally.proved >= 4900 && tally.refuted >= 1);
}

#[test]
#[ignore = "needs ../shared/corpus"]
fn the_sequents() {
    let tally = Tally::of("sequents", &answers("corpus/sequents/expected.tsv"), &[], "1");
    assert_eq!(tally.faults, [""; 0]);
    assert_eq!((tally.closed, tally.invalid), (1761, 63));
    assert!(tally.proved >= 1750 && tally.refuted >= 63);
}
