//! The speed and memory targets. `cargo bench -- SUBJECT...` measures some subjects, and `cargo bench` all.

mod baseline;
mod broken;
mod build;
mod checker;
mod classics;
mod grade;
#[cfg(unix)]
mod growth;
mod hypotheses;
mod prover;
mod screen;
mod stored;

use std::process::ExitCode;

type Measure = fn(&mut Report);

const SUBJECTS: &[(&str, Measure)] = &[
    ("broken", broken::measure),
    ("build", build::measure),
    ("checker", checker::measure),
    ("classics", classics::measure),
    ("grade", grade::measure),
    #[cfg(unix)]
    ("growth", growth::measure),
    ("hypotheses", hypotheses::measure),
    ("prover", prover::measure),
    ("screen", screen::measure),
    ("stored", stored::measure),
];

#[derive(Default)]
pub struct Report {
    misses: usize,
}

impl Report {
    /// Prints a figure beside the target that it must stay under.
    pub fn at_most(&mut self, what: &str, measured: f64, target: f64, unit: &str) {
        self.print(what, measured, unit, &format!("at most {target}"), measured <= target);
    }

    /// Prints a figure beside the target that it must reach.
    pub fn at_least(&mut self, what: &str, measured: f64, target: f64, unit: &str) {
        self.print(what, measured, unit, &format!("at least {target}"), measured >= target);
    }

    fn print(&mut self, what: &str, measured: f64, unit: &str, target: &str, is_met: bool) {
        self.misses += usize::from(!is_met);
        println!("{what:<60} {measured:>9.1} {unit:<3} ({target}){}", if is_met { "" } else { "  MISSED" });
    }

    pub fn fail(&mut self, what: &str) {
        self.misses += 1;
        println!("FAILED {what}");
    }
}

fn main() -> ExitCode {
    let wanted: Vec<String> = std::env::args().skip(1).filter(|it| !it.starts_with('-')).collect();
    if let Some(unknown) = wanted.iter().find(|it| SUBJECTS.iter().all(|(name, _)| name != it)) {
        eprintln!("there is no subject {unknown}");
        return ExitCode::FAILURE;
    }
    let mut report = Report::default();
    for (_, measure) in
        SUBJECTS.iter().filter(|(name, _)| wanted.is_empty() || wanted.iter().any(|it| it == name))
    {
        measure(&mut report);
    }
    if report.misses == 0 { ExitCode::SUCCESS } else { ExitCode::FAILURE }
}
