//! `turnstile list`

use super::report::{Assumption, Format, Report, Row};
use super::{Exit, ObligationsOption};
use crate::assist::{WhyError, describe_invariants};
use crate::auto::Budget;
use crate::jobs::DEFAULT_TIMEOUT;
use crate::logic::Hypothesis;
use crate::output::say;
use crate::repl::show;
use crate::store::Mode;
use crate::wording::counted;
use crate::workspace::Workspace;
use std::path::PathBuf;

#[derive(clap::Args)]
pub struct Arguments {
    /// A model, or a saved session
    model: PathBuf,
    /// Show the hypotheses too
    #[arg(long)]
    full: bool,
    /// Show each machine or program as a transition system instead
    #[arg(long, conflicts_with_all = ["full", "json"])]
    system: bool,
    /// Show instead the invariants that are found of each machine or program
    #[arg(long, conflicts_with_all = ["full", "json", "system"])]
    invariants: bool,
    #[command(flatten)]
    obligations: ObligationsOption,
    #[command(flatten)]
    format: Format,
}

pub fn run(arguments: Arguments) -> Exit {
    let mut report = Report::new(arguments.format);
    let session = match Workspace::open(&arguments.model, arguments.obligations.set, Mode::Batch) {
        Ok(session) => session,
        Err(error) => return report.refuse(&error),
    };
    let exit = report.diagnose_session(&session);
    let obligations = session.obligations();
    if arguments.format.json {
        let assumption = |it: &Hypothesis| Assumption {
            label: it.label.map(|label| label.to_string()),
            formula: it.formula.to_string(),
        };
        for (index, obligation) in obligations.iter().enumerate() {
            report.obligations.extend(Row::new(&session, index).map(|mut row| {
                row.hypotheses =
                    arguments.full.then(|| obligation.sequent.hypotheses.iter().map(assumption).collect());
                row
            }));
        }
    } else if exit != Exit::Unusable && arguments.system {
        say(session.model().describe_systems(None));
    } else if exit != Exit::Unusable && arguments.invariants {
        let systems = &session.model().systems;
        let described = systems.iter().map(|it| describe_invariants(it, &Budget::new(2 * DEFAULT_TIMEOUT)));
        say(if systems.is_empty() {
            WhyError::NoSystem.to_string()
        } else {
            described.collect::<Vec<_>>().join("\n\n")
        });
    } else if exit != Exit::Unusable {
        if arguments.full {
            obligations.iter().for_each(|it| say(format!("{}\n{}", it.name, show::sequent(&it.sequent))));
        } else {
            say(show::table(obligations.iter().map(|it| (it.name.clone(), show::goal(&it.sequent)))));
        }
        say(counted(obligations.len(), "obligation"));
    }
    report.finish(exit)
}
