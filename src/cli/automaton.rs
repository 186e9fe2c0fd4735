//! `turnstile automaton`

use super::Exit;
use crate::explore::FormulaAutomaton;
use crate::output::{complain, say};
use crate::text::printable;

#[derive(clap::Args)]
pub struct Arguments {
    /// An LTL formula, in Turnstile's notation or SPIN's, such as '[](p -> <>q)'
    formula: String,
    /// How to write the automaton
    #[arg(long, value_enum, ignore_case = true, default_value = "text")]
    format: Format,
    /// Accept the runs that break the formula, as the never claim that checks it must
    #[arg(long)]
    negate: bool,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum Format {
    /// The states and their moves
    Text,
    /// A never claim for SPIN
    Never,
    /// A graph for Graphviz
    Dot,
}

pub fn run(arguments: Arguments) -> Exit {
    let written = FormulaAutomaton::new(&arguments.formula, arguments.negate).and_then(|automaton| {
        if let Some(warning) = &automaton.warning {
            complain(format!("warning: {}", printable(warning)));
        }
        match arguments.format {
            Format::Text => Ok(automaton.text()),
            Format::Never => automaton.never_claim(),
            Format::Dot => Ok(automaton.dot()),
        }
    });
    match written {
        Ok(text) => {
            say(text);
            Exit::Success
        }
        Err(refusal) => Exit::unusable(printable(&refusal.to_string())),
    }
}
