//! `turnstile [FILE]`

use super::report::{Format, Report};
use super::{Exit, ObligationsOption};
use crate::session::{Mode, Session};
use crate::tui;
use std::io::{IsTerminal, stdin, stdout};
use std::path::PathBuf;

#[derive(clap::Args)]
#[group(skip)]
pub struct Arguments {
    /// A model or a saved session to open full screen; with none, the examples are offered
    #[arg(value_name = "MODEL | SESSION.ron")]
    file: Option<PathBuf>,
    #[command(flatten)]
    obligations: ObligationsOption,
    /// Draw with ASCII characters only
    #[arg(long)]
    ascii: bool,
}

pub fn run(arguments: Arguments) -> Exit {
    if !stdin().is_terminal() || !stdout().is_terminal() {
        return Exit::unusable(
            "the full screen needs a terminal; `turnstile --help` lists what works without one",
        );
    }
    let opened =
        arguments.file.map(|path| Session::open(&path, arguments.obligations.set, Mode::Interactive));
    match opened.transpose() {
        Ok(session) => tui::run(session, arguments.ascii).map_or_else(Exit::unusable, |()| Exit::Success),
        Err(error) => Report::new(Format { json: false }).refuse(&error),
    }
}
