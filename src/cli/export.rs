//! `turnstile export`

use super::report::{Format, Report};
use super::{Exit, ObligationsOption};
use crate::export::smtlib;
use crate::model::{Diagnostic, Location};
use crate::output::say;
use crate::session::{Mode, Session};
use std::path::PathBuf;

#[derive(clap::Args)]
pub struct Arguments {
    /// A saved session, or a model
    #[arg(value_name = "SESSION.ron | MODEL")]
    file: PathBuf,
    /// What to write on standard output
    #[arg(long, ignore_case = true)]
    format: Kind,
    /// Only the obligations whose names fit, such as 'm1/*/INV'
    #[arg(long, value_name = "GLOB")]
    only: Option<String>,
    #[command(flatten)]
    obligations: ObligationsOption,
}

#[derive(Clone, Copy, PartialEq, clap::ValueEnum)]
enum Kind {
    /// The obligations, for z3 or cvc5
    Smtlib,
}

pub fn run(arguments: Arguments) -> Exit {
    let mut report = Report::new(Format { json: false });
    let session = match Session::open(&arguments.file, arguments.obligations.set, Mode::Batch) {
        Ok(session) => session,
        Err(error) => return report.refuse(&error),
    };
    let mut exit = report.diagnose_session(&session);
    if session.obligations().is_empty() && exit == Exit::Unusable {
        return exit;
    }
    let error = |message| Diagnostic::error(Location::file(arguments.file.to_string_lossy()), message);
    let chosen = match session.matching(arguments.only.as_deref()) {
        Ok(chosen) => chosen,
        Err(refusal) => return report.refuse(&error(refusal.to_string())),
    };
    match arguments.format {
        Kind::Smtlib => {
            for obligation in chosen.iter().filter_map(|index| session.obligations().get(*index)) {
                match smtlib::section(obligation) {
                    Ok(section) => say(section),
                    Err(cause) => {
                        report.diagnose(&error(format!("{} is left out: {cause}", obligation.name)), None);
                        exit = exit.max(Exit::Incomplete);
                    }
                }
            }
        }
    }
    exit
}
