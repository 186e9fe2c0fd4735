//! `turnstile [FILE]`

use super::{Exit, ObligationsOption};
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

pub fn run(_: Arguments) -> Exit {
    Exit::unusable("name a subcommand; `turnstile --help` lists them")
}
