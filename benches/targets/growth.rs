//! Jobs of a usual size and of ten times that, typed into the REPL at a terminal, so that every
//! change is autosaved; and the replay of what that saved.

use crate::Report;
use crate::prover::peak_megabytes;
use crate::screen::pty::Pty;
use std::ops::Range;
use std::process::{Command, Stdio};
use std::time::Instant;

const BINARY: &str = env!("CARGO_BIN_EXE_turnstile");
/// Ten, and a quarter more for noise and for caches that the larger job outgrows.
const MOST_GROWTH: f64 = 12.5;
const TRIES: usize = 3;

struct Job {
    file: &'static str,
    model: String,
    commands: String,
}

type JobOfSize = fn(usize) -> Job;

const JOBS: [(&str, usize, JobOfSize); 5] = [
    ("obligations", 1_000, obligations),
    ("hypotheses", 500, hypotheses),
    ("steps in a proof", 500, bushy_proof),
    ("steps on one branch", 100, deep_proof),
    ("changes undone and redone", 500, history),
];

fn each(range: Range<usize>, line: impl Fn(usize) -> String) -> String {
    range.map(line).collect()
}

fn obligations(count: usize) -> Job {
    let event = |n| format!("event e{n} where @g x + {n} < d then @a x ≔ x + {n} end\n");
    let model = format!(
        "context C constants d axioms @d d ∈ ℕ end\nmachine M sees C variables x invariants @i x ∈ ℕ @j x ≤ d\n\
         events event INITIALISATION then @a x ≔ 0 end\n{}end\n",
        each(1..count / 2, event)
    );
    Job { file: "m.eventb", model, commands: "auto all\n".into() }
}

fn hypotheses(count: usize) -> Job {
    let model = format!(
        "context C constants {} axioms\n{}{}end\n",
        each(0..count, |n| format!("c{n} ")),
        each(0..count, |n| format!("@a{n} c{n} ∈ 1‥{}\n", n + 1)),
        each(0..20, |n| format!("theorem @t{n} c{n} + c{} > 1\n", count - 1 - n))
    );
    Job { file: "m.eventb", model, commands: "CUT with c0 = 1\nARI\nMON -a1\nrules\nauto all\n".into() }
}

fn bushy_proof(steps: usize) -> Job {
    fn exactly(steps: usize) -> String {
        let left = ((steps - 1) / 2) | 1;
        if steps < 3 {
            "HYP\n".into()
        } else {
            format!("CUT with P\n{}{}", exactly(left), exactly(steps - 1 - left))
        }
    }
    Job { file: "m.seq", model: "a: P ⊢ P".into(), commands: exactly(steps | 1) }
}

fn deep_proof(steps: usize) -> Job {
    Job { file: "m.seq", model: "a: P ⊢ P".into(), commands: "MON 1\n".repeat(steps - 1) + "HYP\n" }
}

fn history(changes: usize) -> Job {
    let commands = ["MON 1\nprune\n".repeat(changes / 2), "undo\n".repeat(changes), "redo\n".repeat(changes)];
    Job { file: "m.seq", model: "a: P ⊢ P".into(), commands: commands.concat() + "HYP\n" }
}

/// Milliseconds and megabytes for the work, and milliseconds for its replay.
fn run(job: &Job) -> [f64; 3] {
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join(job.file), &job.model).unwrap();
    let command = |arguments: [&str; 2]| {
        let mut command = Command::new(BINARY);
        command.args(arguments).current_dir(folder.path()).env("TURNSTILE_HOME", folder.path());
        command
    };
    let start = Instant::now();
    let mut pty = Pty::run(&command(["repl", job.file]));
    pty.wait_until("the prompt", |pty| pty.screen().bracketed_paste());
    pty.send(&format!("\x1b[200~{}save s.ron\x1b[201~\r", job.commands)).wait_for("Saved to s.ron");
    let (work, memory) = (start.elapsed(), peak_megabytes(pty.process_id()).expect("needs Linux"));
    let start = Instant::now();
    let replay = command(["replay", "s.ron"]).stdout(Stdio::null()).status().unwrap();
    assert!(replay.success(), "not all was proved");
    [work.as_secs_f64() * 1000.0, memory, start.elapsed().as_secs_f64() * 1000.0]
}

fn best(job: &Job) -> [f64; 3] {
    (0..TRIES).map(|_| run(job)).fold([f64::MAX; 3], |best, next| [0, 1, 2].map(|at| best[at].min(next[at])))
}

pub fn measure(report: &mut Report) {
    for (what, size, job) in JOBS {
        let [usual, tenfold] = [size, 10 * size].map(|size| best(&job(size)));
        for (at, (figure, unit)) in [("work", "ms"), ("memory", "MB"), ("replay", "ms")].iter().enumerate() {
            let (from, to) = (usual[at], tenfold[at]);
            report.at_most(
                &format!("{size} {what} ×10: {figure}, {from:.0} to {to:.0} {unit}"),
                to / from,
                MOST_GROWTH,
                "×",
            );
        }
    }
}
