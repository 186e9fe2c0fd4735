//! The command line: a file for each subcommand, with its arguments and a `run`.

mod automaton;
mod check;
mod export;
mod first_word;
mod grade;
mod interactive;
mod list;
mod manuals;
mod prove;
mod repl;
mod replay;
mod report;
mod rules;
mod sheet;
mod solver;

use crate::model::ObligationSet;
use crate::output::{self, complain};
use crate::stack;
use clap::Parser;
use std::num::NonZeroUsize;
use std::process::ExitCode;

/// An interactive sequent-calculus proof assistant for Event-B.
#[derive(Parser)]
#[command(name = "turnstile", version, args_conflicts_with_subcommands = true, after_help = AFTER_HELP)]
struct Arguments {
    #[command(subcommand)]
    command: Option<Subcommand>,
    #[command(flatten)]
    interactive: interactive::Arguments,
}

const AFTER_HELP: &str =
    "Exit status: 0 when all is proved or holds, 1 when something is not, 2 for unusable input.";

#[derive(clap::Subcommand)]
enum Subcommand {
    /// Prove line by line; reads commands from a pipe too
    Repl(repl::Arguments),
    /// List a model's proof obligations
    List(list::Arguments),
    /// Search for a proof or a counterexample of each obligation
    Prove(prove::Arguments),
    /// Check saved sessions, step by step
    Replay(replay::Arguments),
    /// Run a model: check its invariants, deadlock, and LTL and CTL* properties
    Check(check::Arguments),
    /// Show the Büchi automaton of an LTL formula
    Automaton(automaton::Arguments),
    /// Write proofs as a document, or obligations for an SMT solver
    Export(export::Arguments),
    /// Start or check an exercise sheet
    #[command(subcommand)]
    Sheet(sheet::Arguments),
    /// Mark students' hand-ins against a sheet
    Grade(grade::Arguments),
    /// List the rules, or explain one
    Rules(rules::Arguments),
    /// Print the script that completes commands in a shell
    Completions { shell: clap_complete::Shell },
    /// Print the manual page, for `man -l -`
    Man,
}

/// The option of every subcommand that reads a model.
#[derive(clap::Args)]
struct ObligationsOption {
    /// Which obligations an Event-B model gives: `rodin`, or `textbook` for every INV and GRD, and DLF
    #[arg(long = "obligations", value_name = "LIST")]
    set: Option<ObligationSet>,
}

/// The exit status. Of several, the greatest counts.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Debug)]
enum Exit {
    Success = 0,
    /// Something is not proved, or does not hold.
    Incomplete = 1,
    Unusable = 2,
}

impl Exit {
    /// Reports why nothing could be done.
    fn unusable(error: impl std::fmt::Display) -> Exit {
        complain(format!("error: {error}"));
        Exit::Unusable
    }
}

/// Runs the program on the process's arguments.
pub fn run() -> ExitCode {
    let arguments = match Arguments::try_parse() {
        Ok(arguments) => arguments,
        Err(error) => match first_word::explain(&error) {
            Some(message) => return ExitCode::from(Exit::unusable(message) as u8),
            // The error quotes an argument, which may be the name of any file.
            None if error.use_stderr() => {
                complain(error.render().to_string());
                return ExitCode::from(Exit::Unusable as u8);
            }
            None => error.exit(),
        },
    };
    // With this signal caught, a write past a limit on file size fails, as it does on Windows.
    #[cfg(unix)]
    let _ = signal_hook::flag::register(
        signal_hook::consts::SIGXFSZ,
        std::sync::Arc::<std::sync::atomic::AtomicBool>::default(),
    );
    let exit = match stack::spawn(move || arguments.run()) {
        // The panic has been reported where it happened.
        Ok(thread) => thread.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic)),
        Err(error) => Exit::unusable(format!("cannot start a thread: {error}")),
    };
    let exit =
        output::failure().map_or(exit, |error| Exit::unusable(format!("cannot write the output: {error}")));
    ExitCode::from(exit as u8)
}

impl Arguments {
    fn run(self) -> Exit {
        let jobs = match &self.command {
            Some(Subcommand::Prove(arguments)) => arguments.jobs,
            Some(Subcommand::Check(arguments)) => arguments.jobs,
            _ => None,
        };
        // Each thread reserves a big stack, and more threads than cores gain nothing.
        let cores = std::thread::available_parallelism().map_or(1, NonZeroUsize::get);
        let threads = jobs.map_or(cores, |jobs| jobs.get().min(4 * cores));
        if let Err(error) =
            rayon::ThreadPoolBuilder::new().num_threads(threads).stack_size(stack::SIZE).build_global()
        {
            return Exit::unusable(format!("cannot start {threads} threads: {error}"));
        }
        match self.command {
            None => interactive::run(self.interactive),
            Some(Subcommand::Repl(arguments)) => repl::run(arguments),
            Some(Subcommand::List(arguments)) => list::run(arguments),
            Some(Subcommand::Prove(arguments)) => prove::run(arguments),
            Some(Subcommand::Replay(arguments)) => replay::run(arguments),
            Some(Subcommand::Check(arguments)) => check::run(arguments),
            Some(Subcommand::Automaton(arguments)) => automaton::run(arguments),
            Some(Subcommand::Export(arguments)) => export::run(arguments),
            Some(Subcommand::Sheet(arguments)) => sheet::run(arguments),
            Some(Subcommand::Grade(arguments)) => grade::run(arguments),
            Some(Subcommand::Rules(arguments)) => rules::run(arguments),
            Some(Subcommand::Completions { shell }) => manuals::completions(shell),
            Some(Subcommand::Man) => manuals::man(),
        }
    }
}

#[test]
fn the_arguments_are_consistent() {
    <Arguments as clap::CommandFactory>::command().debug_assert();
}
