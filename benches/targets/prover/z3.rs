//! Times z3 on each obligation of an export, leaving out what it spends on starting.

use std::collections::BTreeMap;
use std::io::{BufRead, BufReader, Write};
use std::process::{Child, Command, Stdio};
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::mpsc::{Receiver, channel};
use std::time::{Duration, Instant};

const PATIENCE: Duration = Duration::from_secs(30);
const START: &str = "(set-logic ALL)\n";

/// One process for many questions.
struct Z3 {
    process: Child,
    lines: Receiver<(String, Instant)>,
    timeout: Duration,
    /// What `check-sat` takes on a script that says next to nothing.
    overhead: Duration,
}

/// The name of each obligation, and its script after `set-logic`.
pub fn questions(export: &str) -> Vec<(&str, &str)> {
    let question = |section| {
        let (head, script) = str::split_once(section, START)?;
        Some((head.lines().next()?.strip_prefix("; ")?, script))
    };
    export.split_terminator("\n(reset)\n").map(|section| question(section).unwrap()).collect()
}

/// The questions that z3 answers with `unsat`, and the milliseconds that each takes.
pub fn closed<'a>(questions: &[(&'a str, &str)], timeout: Duration, jobs: usize) -> BTreeMap<&'a str, f64> {
    let next = AtomicUsize::new(0);
    let work = || {
        let (mut z3, mut found) = (Z3::start(timeout), Vec::new());
        while let Some((name, script)) = questions.get(next.fetch_add(1, Ordering::Relaxed)) {
            match z3.ask(script) {
                Some((answer, time)) if answer == "unsat" => found.push((*name, time.as_secs_f64() * 1000.0)),
                Some((answer, _)) if answer == "sat" || answer == "unknown" => {}
                Some((answer, _)) if !answer.contains("canceled") => panic!("{name}: {answer}"),
                _ => z3 = Z3::start(timeout),
            }
        }
        found
    };
    std::thread::scope(|scope| {
        let workers: Vec<_> = (0..jobs).map(|_| scope.spawn(work)).collect();
        workers.into_iter().flat_map(|worker| worker.join().unwrap()).collect()
    })
}

impl Z3 {
    fn start(timeout: Duration) -> Z3 {
        let mut command = Command::new("z3");
        command.args(["-smt2", "-in", &format!("-t:{}", timeout.as_millis())]);
        let mut process = command.stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().expect("needs z3");
        let (output, (sender, lines)) = (BufReader::new(process.stdout.take().unwrap()), channel());
        std::thread::spawn(move || {
            output.lines().map_while(Result::ok).try_for_each(|line| sender.send((line, Instant::now())))
        });
        let mut z3 = Z3 { process, lines, timeout, overhead: Duration::ZERO };
        let trivial = |_| Some(z3.ask("(assert false)\n(check-sat)")?.1);
        z3.overhead = (0..5).filter_map(trivial).min().expect("z3 does not answer");
        z3
    }

    fn reply(&mut self, input: &str, limit: Duration) -> Option<(String, Instant)> {
        self.process.stdin.as_mut()?.write_all(format!("{input}\n").as_bytes()).ok()?;
        self.lines.recv_timeout(limit).ok()
    }

    /// None if z3 overruns its time or dies. The clock starts once it has set up its context.
    fn ask(&mut self, script: &str) -> Option<(String, Duration)> {
        self.reply(&format!("(reset)\n{START}(declare-const warm Int)\n(echo \"ready\")"), PATIENCE)?;
        let start = Instant::now();
        let (answer, end) = self.reply(script, self.timeout + Duration::from_secs(1))?;
        Some((answer, end.duration_since(start).saturating_sub(self.overhead)))
    }
}

impl Drop for Z3 {
    fn drop(&mut self) {
        let _ = self.process.kill();
        let _ = self.process.wait();
    }
}
