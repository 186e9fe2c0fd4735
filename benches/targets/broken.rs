//! Mutation testing of the answers to a user's mistake: real projects, each time without one guard
//! or one axiom. An obligation is broken if it was proved before and is not proved after.
//!
//! Options: `--timeout=SECONDS`, `--jobs=N`, `--seed=N`, `--guards=N` and `--axioms=N` for the mutants of
//! each project, `--projects=A,B` for those whose names hold A or B, and `--list=true` to name each miss.

mod mutant;

use crate::Report;
use crate::prover::{answers::shared, option};
use fastrand::Rng;
use mutant::{Clause, Kind, Project};
use serde_json::Value;
use std::collections::BTreeSet;
use std::hash::BuildHasher;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::sync::Mutex;

/// So that one axiom on which all depends does not outweigh the other mutants.
const MOST_FROM_A_MUTANT: usize = 6;
/// Of the obligations whose old proofs fail, so many are searched again.
const MOST_SUSPECTS: usize = 20;
/// Unless it is asked for by name, a project with more obligations takes too long to prove.
const LARGEST_PROJECT: usize = 400;
/// For each obligation of the project as it is. What needs longer might be open after by chance.
const FIRST_TIMEOUT: &str = "--timeout=0.1";

struct Options {
    timeout: f64,
    seed: u64,
    guards: usize,
    axioms: usize,
    projects: String,
    lists_misses: bool,
}

#[derive(Default)]
struct Totals {
    mutants: usize,
    /// They no longer load cleanly, as when the clause gave a type.
    skipped: usize,
    broken: usize,
    refuted: usize,
    suggested: usize,
}

/// What a subcommand prints with `--json`.
struct Answer(Value);

impl Answer {
    fn of(subcommand: &str, file: &Path, options: &[&str]) -> Answer {
        let mut command = Command::new(env!("CARGO_BIN_EXE_turnstile"));
        let output = command.arg(subcommand).arg(file).arg("--json").args(options).output().unwrap();
        assert!(matches!(output.status.code(), Some(0..=2)), "{command:?}: {output:?}");
        Answer(serde_json::from_slice(&output.stdout).unwrap_or_default())
    }

    fn rows(&self, field: &str) -> &[Value] {
        self.0[field].as_array().map_or(&[], Vec::as_slice)
    }

    fn errors(&self) -> usize {
        self.rows("diagnostics").iter().filter(|it| it["severity"] == "error").count()
    }

    fn names(&self, is_proved: bool) -> BTreeSet<&str> {
        let rows = self.rows("obligations").iter().filter(|row| (row["status"] == "proved") == is_proved);
        rows.filter_map(|row| row["name"].as_str()).collect()
    }
}

fn projects(options: &Options) -> Vec<PathBuf> {
    let folders = ["corpus/rodin", "corpus/more/rodin"].map(|it| std::fs::read_dir(shared(it)).unwrap());
    let mut all: Vec<PathBuf> = folders.into_iter().flatten().map(|it| it.unwrap().path()).collect();
    all.retain(|path| options.projects.split(',').any(|part| name_of(path).contains(part)));
    all.sort();
    all
}

fn name_of(project: &Path) -> &str {
    project.file_name().unwrap().to_str().unwrap()
}

fn try_project(original: &Path, options: &Options, totals: &Mutex<Totals>) {
    let project = Project::copy_of(original);
    let listed = Answer::of("list", &project.model(), &[]);
    let count = listed.rows("obligations").len();
    if count == 0 || (count > LARGEST_PROJECT && options.projects.is_empty()) {
        return;
    }
    let session = project.session();
    let before = Answer::of(
        "prove",
        &project.model(),
        &[FIRST_TIMEOUT, "--jobs=1", "--save", session.to_str().unwrap()],
    );
    let proved = before.names(true);
    let mut rng = Rng::with_seed(rustc_hash::FxBuildHasher.hash_one((options.seed, name_of(original))));
    let mut clauses = project.clauses(Kind::Guard, options.guards, &mut rng);
    clauses.extend(project.clauses(Kind::Axiom, options.axioms, &mut rng));
    for clause in clauses {
        // A proof that still replays needs no search.
        let broken = project.without(&clause, || {
            let replayed = Answer::of("replay", &session, &[]);
            let mut suspects: Vec<&str> = replayed.names(false).intersection(&proved).copied().collect();
            rng.fork().shuffle(&mut suspects);
            (replayed.errors() <= listed.errors()).then(|| broken(&project, &suspects, options))
        });
        let mut totals = totals.lock().unwrap();
        totals.mutants += 1;
        totals.skipped += usize::from(broken.is_none());
        for row in broken.unwrap_or_default() {
            totals.add(&row, name_of(original), &clause, options);
        }
    }
}

/// The rows of those suspects that search does not prove again.
fn broken(project: &Project, suspects: &[&str], options: &Options) -> Vec<Value> {
    let timeout = format!("--timeout={}", options.timeout);
    let search = |name: &&str| {
        let answer = Answer::of("prove", &project.model(), &[&timeout, "--jobs=1", "--only", name]);
        answer.rows("obligations").iter().find(|row| row["name"] == *name).cloned()
    };
    let rows = suspects.iter().take(MOST_SUSPECTS).filter_map(search);
    rows.filter(|row| row["status"] != "proved").take(MOST_FROM_A_MUTANT).collect()
}

impl Totals {
    fn add(&mut self, row: &Value, project: &str, clause: &Clause, options: &Options) {
        let is_refuted = row["status"] == "refuted";
        let is_suggested = row["suggestions"].as_array().is_some_and(|all| !all.is_empty());
        self.broken += 1;
        self.refuted += usize::from(is_refuted);
        self.suggested += usize::from(is_suggested);
        if options.lists_misses && !(is_refuted && is_suggested) {
            let miss = if is_refuted { "no suggestion" } else { "not refuted" };
            println!("{miss}: {} of {project} without {clause}", row["name"]);
        }
    }
}

pub fn measure(report: &mut Report) {
    let options = Options {
        timeout: option("--timeout", 2.0),
        seed: option("--seed", 1),
        guards: option("--guards", 4),
        axioms: option("--axioms", 2),
        projects: option("--projects", String::new()),
        lists_misses: option("--list", false),
    };
    let (waiting, totals) = (Mutex::new(projects(&options)), Mutex::default());
    let next = || waiting.lock().unwrap().pop();
    std::thread::scope(|scope| {
        for _ in 0..option("--jobs", std::thread::available_parallelism().map_or(1, usize::from)) {
            scope.spawn(|| std::iter::from_fn(next).for_each(|it| try_project(&it, &options, &totals)));
        }
    });
    let Totals { mutants, skipped, broken, refuted, suggested } = totals.into_inner().unwrap();
    println!(
        "{mutants} mutants, of which {skipped} no longer load cleanly; the rest break {broken} obligations"
    );
    if broken == 0 {
        return report.fail("no obligation was broken");
    }
    let share = |count: usize| 100.0 * count as f64 / broken as f64;
    report.at_least("broken obligations that are refuted", share(refuted), 90.0, "%");
    report.at_least("broken obligations with a suggestion", share(suggested), 60.0, "%");
}
