//! `turnstile prove`

use super::report::{Format, Report};
use super::{Exit, ObligationsOption};
use crate::jobs::DEFAULT_TIMEOUT;
use crate::jobs::Solver;
use crate::model::{Diagnostic, Location};
use crate::output::say;
use crate::repl::{find_suggestions, run_all};
use crate::store::Mode;
use crate::workspace::Workspace;
use std::num::NonZeroUsize;
use std::path::PathBuf;
use std::sync::Arc;
use std::time::Duration;

#[derive(clap::Args)]
pub struct Arguments {
    /// A model, or a saved session whose open goals are to be proved
    model: PathBuf,
    /// Write the proofs to this session file
    #[arg(long, value_name = "FILE")]
    save: Option<PathBuf>,
    /// The time allowed for each obligation, such as 0.5 [default: 5]
    #[arg(long, value_name = "SECONDS", value_parser = seconds)]
    timeout: Option<Duration>,
    /// Only the obligations whose names fit, such as 'm1/*/INV'
    #[arg(long, value_name = "GLOB")]
    only: Option<String>,
    /// How many searches run at once [default: one for each core]
    #[arg(long, value_name = "N")]
    pub jobs: Option<NonZeroUsize>,
    /// Ask this solver about what is left; what it closes is trusted, not proved
    #[arg(long, ignore_case = true)]
    solver: Option<Solver>,
    /// Do not follow the proofs in a Rodin project's .bpr files
    #[arg(long)]
    no_stored_proofs: bool,
    #[command(flatten)]
    obligations: ObligationsOption,
    #[command(flatten)]
    format: Format,
}

pub fn seconds(text: &str) -> Result<Duration, &'static str> {
    let duration = text.parse().ok().and_then(|seconds| Duration::try_from_secs_f64(seconds).ok());
    duration.ok_or("give a number of seconds, such as 10 or 0.5")
}

pub fn run(arguments: Arguments) -> Exit {
    let mut report = Report::new(arguments.format);
    let mut session = match Workspace::open(&arguments.model, arguments.obligations.set, Mode::Batch) {
        Ok(session) => session,
        Err(error) => return report.refuse(&error),
    };
    let mut exit = report.diagnose_session(&session);
    if session.obligations().is_empty() && exit == Exit::Unusable {
        return report.finish(exit);
    }
    let error_in =
        |path: &PathBuf, message| Diagnostic::error(Location::file(path.to_string_lossy()), message);
    if let Some(solver) = arguments.solver
        && let Err(failure) = solver.locate()
    {
        return report.refuse(&error_in(&arguments.model, format!("{solver} {failure}")));
    }
    let timeout = arguments.timeout.unwrap_or(DEFAULT_TIMEOUT);
    session.set_timeout(timeout);
    if arguments.no_stored_proofs {
        session.ignore_stored_proofs();
    }
    let chosen = session.matching(arguments.only.as_deref());
    let (chosen, jobs) = match chosen.and_then(|chosen| Ok((session.jobs_for(&chosen)?, chosen))) {
        Ok((jobs, chosen)) => (chosen, jobs),
        Err(error) => return report.refuse(&error_in(&arguments.model, error.to_string())),
    };
    let mut times = vec![Duration::ZERO; session.obligations().len()];
    let findings = match run_all(jobs, &Arc::default()) {
        Ok(findings) => findings,
        Err(error) => return report.refuse(&error_in(&arguments.model, error.to_string())),
    };
    for finding in findings {
        times[finding.job().at().obligation] += finding.elapsed();
        if let Err(error) = session.accept(finding) {
            report.diagnose(&error_in(&arguments.model, error.to_string()), None);
        }
    }
    if let Err(error) = find_suggestions(&mut session, &chosen, &Arc::default()) {
        report.diagnose(&error_in(&arguments.model, error.to_string()), None);
    }
    session.contradictions().for_each(|warning| report.diagnose(warning, Some(session.source())));
    for warning in session.model().systems.iter().flat_map(|system| system.unprovable()) {
        report.diagnose(&warning, Some(session.source()));
    }
    if let Some(solver) = arguments.solver {
        for trouble in super::solver::consult(solver, &mut session, &chosen, timeout, &mut times) {
            report.diagnose(
                &Diagnostic::warning(Location::file(arguments.model.to_string_lossy()), trouble),
                None,
            );
        }
    }
    exit = exit.max(report.statuses(&session, &chosen, |index, mut row| {
        row.milliseconds = Some(times[index].as_micros() as f64 / 1000.0);
        row
    }));
    if let Some(path) = &arguments.save {
        match session.save_as(path) {
            Ok(message) if !arguments.format.json => say(message.to_string()),
            Ok(_) => {}
            Err(error) => return report.refuse(&error_in(path, error.to_string())),
        }
    }
    report.finish(exit)
}
