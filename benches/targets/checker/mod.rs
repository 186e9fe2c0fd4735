//! The model checker beside SPIN's compiled verifier, both without reduction: on the bridge's first refinement,
//! and on the Promela models in this folder. Each has one to five million states.

use crate::Report;
use crate::prover::{Run, measured, turnstile};
use std::path::{Path, PathBuf};
use std::process::Command;

const ROUNDS: usize = 3;
const PROMELA: [&str; 4] = ["shared", "channels", "arrays", "atomic"];
/// Deeper than any of the searches goes.
const AMPLE_DEPTH: usize = 10_000_000;

/// A compiled verifier, with a stack and a hash table that just fit its search.
struct Pan {
    folder: tempfile::TempDir,
    depth: usize,
    states: usize,
}

fn file(path: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join(path)
}

fn promela(name: &str) -> PathBuf {
    file(&format!("benches/targets/checker/{name}.pml"))
}

impl Pan {
    fn compile(name: &str) -> Pan {
        let folder = tempfile::tempdir().unwrap();
        std::fs::copy(promela(name), folder.path().join("model.pml")).unwrap();
        let stages: [(&str, &[&str]); 2] = [
            ("spin", &["-o1", "-o2", "-o3", "-a", "model.pml"]),
            ("gcc", &["-O2", "-w", "-DSAFETY", "-DNOREDUCE", "-o", "pan", "pan.c"]),
        ];
        for (program, arguments) in stages {
            let output = Command::new(program).args(arguments).current_dir(&folder).output();
            let output = output.expect("needs spin and gcc");
            assert!(output.status.success(), "{output:?}");
        }
        let trial = Pan { folder, depth: AMPLE_DEPTH, states: 1 << 22 };
        let out = trial.run().out;
        let depth = out.split("depth reached ").nth(1).and_then(|it| it.split(',').next());
        let states = out.split(" states, stored").next().and_then(|it| it.split_whitespace().last());
        let [depth, states] = [depth, states].map(|it| it.unwrap().parse().unwrap());
        Pan { depth, states, ..trial }
    }

    fn run(&self) -> Run {
        let slots = self.states.next_power_of_two().ilog2() + 1;
        let mut command = Command::new(self.folder.path().join("pan"));
        command.args([format!("-m{}", self.depth + 100), format!("-w{slots}"), "-n".into()]);
        let run = measured(command.current_dir(&self.folder));
        assert!(run.out.contains("errors: 0") && !run.out.contains("too small"), "{}", run.out);
        run
    }
}

fn compare(report: &mut Report, name: &str, model: &Path, options: &[&str]) {
    let pan = Pan::compile(name);
    let (mut ours, mut theirs) = (Vec::new(), Vec::new());
    for _ in 0..ROUNDS {
        let run = turnstile("check", model, options);
        let summary = run.out.lines().last().unwrap_or_default();
        let is_whole = summary.starts_with(&format!("{} states: ", pan.states));
        assert!(is_whole && !summary.contains("fail") && !summary.contains("unknown"), "{}", run.out);
        ours.push(run);
        theirs.push(pan.run());
    }
    let time = |runs: &[Run]| runs.iter().map(|it| it.wall).fold(f64::INFINITY, f64::min).round();
    let memory = |runs: &[Run]| runs.iter().map(|it| it.megabytes).fold(0.0, f64::max).round();
    let what = format!("{name}, {} states", pan.states);
    report.at_most(&format!("{what}: time, against pan's"), time(&ours), time(&theirs), "ms");
    report.at_most(&format!("{what}: peak memory, against pan's"), memory(&ours), memory(&theirs), "MB");
}

pub fn measure(report: &mut Report) {
    let bridge = file("assets/examples/bridge.eventb");
    compare(report, "bridge", &bridge, &["--machine", "m1", "--set", "d=1000"]);
    for name in PROMELA {
        compare(report, name, &promela(name), &["--no-reduction"]);
    }
}
