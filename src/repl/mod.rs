//! The command language line by line, from a keyboard or from a pipe.

mod keyboard;
mod script;
pub mod show;

pub use keyboard::converse;
pub use script::run_script;

use crate::output::{complain, say};
use crate::session::{Command, Error, Finding, Job, Reply, Session};
use indicatif::{ProgressBar, ProgressStyle};
use rayon::prelude::*;
use std::ops::ControlFlow;
use std::sync::Arc;
use std::sync::atomic::AtomicBool;

/// Carries out one line and prints what came of it.
fn perform(session: &mut Session, line: &str, cancel: &Arc<AtomicBool>) -> Result<ControlFlow<()>, Error> {
    let Some(command) = Command::parse(line)? else { return Ok(ControlFlow::Continue(())) };
    let goal = |session: &Session| (session.cursor().clone(), session.goal().map(|it| it.step().is_some()));
    let (before, shows_goal) = (goal(session), matches!(command, Command::Goto(_) | Command::Reload));
    let message = match session.execute(command)? {
        Reply::Done(message) => message,
        Reply::Search(job) => session.accept(job.run(cancel))?,
        Reply::SearchAll(jobs) => {
            run_all(jobs, cancel)
                .into_iter()
                .filter_map(|it| session.accept(it).err())
                .for_each(|it| say(it.to_string()));
            session.summary()
        }
        Reply::View(view) => show::view(session, &view)?,
        Reply::Quit => return Ok(ControlFlow::Break(())),
    };
    say(message);
    let after = goal(session);
    let is_just_closed = before.0 == after.0 && after.1 == Some(true);
    if shows_goal || (before != after && !is_just_closed) {
        say(show::current_goal(session, show::Hypotheses::Relevant));
    }
    session.take_notices().iter().for_each(complain);
    Ok(ControlFlow::Continue(()))
}

/// Runs searches on every core, with a progress bar if standard error is a terminal.
pub fn run_all(jobs: Vec<Job>, cancel: &Arc<AtomicBool>) -> Vec<Finding> {
    let style = ProgressStyle::with_template("{wide_bar} {pos}/{len} goals, {elapsed}");
    let bar = ProgressBar::new(jobs.len() as u64)
        .with_style(style.unwrap_or_else(|_| ProgressStyle::default_bar()));
    let findings =
        jobs.into_par_iter().with_max_len(1).map(|job| job.run(cancel)).inspect(|_| bar.inc(1)).collect();
    bar.finish_and_clear();
    findings
}
