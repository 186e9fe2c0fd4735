//! `auto` beside z3 on the corpus, and what replaying its proofs costs. Reads `/proc`, so needs Linux.
//!
//! Options: `--timeout=SECONDS`, `--jobs=N`, and `--projects=A,B` for those whose names hold A or B.

#[allow(dead_code, reason = "the tests use the rest")]
#[path = "../../tests/e2e/answers.rs"]
pub mod answers;
mod z3;

use crate::Report;
use answers::{Known, corpus, rodin_project, shared};
use serde_json::Value;
use std::collections::BTreeMap;
use std::fs;
use std::path::Path;
use std::process::{Command, Stdio};
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::{Duration, Instant};

/// Linux reports processor time in these, on every platform.
const MILLISECONDS_PER_TICK: f64 = 10.0;

struct Options {
    timeout: f64,
    jobs: usize,
    projects: String,
}

/// Times are in milliseconds.
pub struct Run {
    pub out: String,
    pub wall: f64,
    processor: f64,
    pub megabytes: f64,
}

#[derive(Default)]
struct Totals {
    obligations: usize,
    by_auto: usize,
    by_z3: usize,
    by_both: usize,
    auto_on_both: f64,
    z3_on_both: f64,
    search: f64,
    replay: f64,
    load: f64,
    megabytes: f64,
}

pub fn option<T: std::str::FromStr<Err: std::fmt::Debug>>(name: &str, default: T) -> T {
    let given = std::env::args().find_map(|it| Some(it.strip_prefix(name)?.strip_prefix('=')?.to_owned()));
    given.map_or(default, |text| text.parse().expect(name))
}

/// The user and system time of the children that have ended.
pub fn children_time() -> f64 {
    let stat = fs::read_to_string("/proc/self/stat").expect("needs Linux");
    let fields = stat.rsplit(')').next().unwrap().split_whitespace();
    fields.skip(13).take(2).map(|ticks| ticks.parse::<f64>().unwrap() * MILLISECONDS_PER_TICK).sum()
}

pub fn peak_megabytes(process: u32) -> Option<f64> {
    let status = fs::read_to_string(format!("/proc/{process}/status")).ok()?;
    let line = status.lines().find_map(|line| line.strip_prefix("VmHWM:"))?;
    Some(line.split_whitespace().next()?.parse::<f64>().ok()? / 1024.0)
}

pub fn turnstile(subcommand: &str, file: &Path, options: &[&str]) -> Run {
    let mut command = Command::new(env!("CARGO_BIN_EXE_turnstile"));
    measured(command.arg(subcommand).arg(file).args(options))
}

pub fn measured(command: &mut Command) -> Run {
    command.stdout(Stdio::piped()).stderr(Stdio::piped());
    let (start, before, has_ended) = (Instant::now(), children_time(), AtomicBool::new(false));
    let child = command.spawn().unwrap();
    let process = child.id();
    std::thread::scope(|scope| {
        let watcher = scope.spawn(|| {
            let mut peak = 0.0;
            while !has_ended.load(Ordering::Relaxed) {
                peak = peak_megabytes(process).unwrap_or(peak);
                std::thread::sleep(Duration::from_millis(5));
            }
            peak
        });
        let output = child.wait_with_output();
        let wall = start.elapsed().as_secs_f64() * 1000.0;
        has_ended.store(true, Ordering::Relaxed);
        let output = output.unwrap();
        assert!(matches!(output.status.code(), Some(0 | 1)), "{command:?}: {output:?}");
        let (out, megabytes) = (String::from_utf8(output.stdout).unwrap(), watcher.join().unwrap());
        Run { out, wall, processor: children_time() - before, megabytes }
    })
}

impl Run {
    /// The obligations that are proved, with the time that each search took.
    fn proved(&self) -> BTreeMap<String, f64> {
        let json: Value = serde_json::from_str(&self.out).unwrap();
        let rows = json["obligations"].as_array().unwrap().iter().filter(|row| row["status"] == "proved");
        let entry = |row: &Value| {
            (row["name"].as_str().unwrap().to_owned(), row["milliseconds"].as_f64().unwrap_or_default())
        };
        rows.map(entry).collect()
    }
}

impl Totals {
    fn add(&mut self, project: &str, known: &BTreeMap<String, Known>, options: &Options) {
        let (model, folder) = (rodin_project(project), tempfile::tempdir().unwrap());
        let session = folder.path().join("proofs.ron");
        let limits = [format!("--timeout={}", options.timeout), format!("--jobs={}", options.jobs)];
        let search = turnstile(
            "prove",
            &model,
            &["--json", "--no-stored-proofs", &limits[0], &limits[1], "--save", session.to_str().unwrap()],
        );
        let (ours, replay) = (search.proved(), turnstile("replay", &session, &["--json"]));
        assert!(replay.proved().keys().eq(ours.keys()), "{project} does not replay");
        self.search += ours.values().sum::<f64>();
        self.replay += replay.processor;
        self.load += turnstile("list", &model, &["--json"]).processor;
        self.megabytes = self.megabytes.max(search.megabytes).max(replay.megabytes);

        let export = turnstile("export", &model, &["--format=smtlib"]).out;
        let mut questions = z3::questions(&export);
        questions.retain(|(name, _)| known.get(*name).is_some_and(|it| it.is_closed));
        let theirs = z3::closed(&questions, Duration::from_secs_f64(options.timeout), options.jobs);
        let (mut by_auto, benchmark) = (0, known.iter().filter(|(_, it)| it.is_closed));
        for (name, _) in benchmark.clone() {
            by_auto += usize::from(ours.contains_key(name));
            if let Some((ours, theirs)) = ours.get(name).zip(theirs.get(name.as_str())) {
                self.by_both += 1;
                self.auto_on_both += ours;
                self.z3_on_both += theirs;
            }
        }
        let count = benchmark.count();
        println!("{project:<70} {count:>4}: auto {by_auto:>4}, z3 {:>4}", theirs.len());
        self.obligations += count;
        self.by_auto += by_auto;
        self.by_z3 += theirs.len();
    }
}

/// The middle wall time of five runs of `prove`, each of which must prove everything.
fn proving_time(model: &Path, options: &[&str]) -> f64 {
    let run = |_| turnstile("prove", model, &[&["--json"], options].concat());
    let mut runs: Vec<Run> = (0..5).map(run).collect();
    let is_complete = |run: &Run| {
        let proved = run.proved().len();
        proved > 0 && proved == run.out.matches("\"status\"").count()
    };
    assert!(runs.iter().all(is_complete), "{} is not proved", model.display());
    runs.sort_by(|a, b| a.wall.total_cmp(&b.wall));
    runs[2].wall
}

pub fn measure(report: &mut Report) {
    let cores = std::thread::available_parallelism().map_or(1, usize::from);
    let options = Options {
        timeout: option("--timeout", 2.0),
        jobs: option("--jobs", cores),
        projects: option("--projects", String::new()),
    };
    let mut totals = Totals::default();
    for (project, known) in corpus() {
        if options.projects.split(',').any(|part| project.contains(part)) {
            totals.add(&project, &known, &options);
        }
    }
    let Totals { obligations, by_auto, by_z3, by_both, search, replay, load, .. } = totals;
    assert!(by_both > 0, "no obligation was closed by both");
    println!("of {obligations} obligations, auto proves {by_auto}, z3 closes {by_z3}, and both {by_both}");
    report.at_most(
        "auto on what both close, against an eighth of z3",
        totals.auto_on_both,
        (totals.z3_on_both / 8.0).floor(),
        "ms",
    );
    println!(
        "finding the proofs takes {search:.0} ms; replay takes {replay:.0} ms, of which loading {load:.0} ms"
    );
    report.at_most(
        "replay without loading, against a fifth of finding",
        replay - load,
        (search / 5.0).floor(),
        "ms",
    );
    report.at_most("peak memory of prove and replay", totals.megabytes, 1000.0, "MB");

    let theories = ["protocol.pn", "client-server.pn"].map(|file| shared("cases/navigator").join(file));
    report.at_most(
        "the six navigator formulas",
        theories.iter().map(|it| proving_time(it, &[])).sum(),
        2000.0,
        "ms",
    );
    let bridge = proving_time(&shared("cases/bridge/bridge.eventb"), &["--obligations=textbook"]);
    println!("prove takes {bridge:.0} ms on the bridge's textbook obligations");
}
