//! The command language line by line, from a keyboard or from a pipe.

mod keyboard;
mod script;
mod sheet;
pub mod show;

pub use keyboard::converse;
pub use script::run_script;

use crate::command::{Command, View};
use crate::jobs::{Crashed, run_job, run_jobs};
use crate::jobs::{Finding, Job, Task};
use crate::lab::{self, Lab};
use crate::outcome::Error;
use crate::output::{complain, say};
use crate::workspace::{Reply, Workspace};
use indicatif::{ProgressBar, ProgressStyle};
use std::ops::ControlFlow;
use std::sync::Arc;
use std::sync::atomic::AtomicBool;

/// Carries out one line and prints what came of it.
fn perform(
    session: &mut Workspace,
    mut lab: Option<&mut Lab>,
    line: &str,
    cancel: &Arc<AtomicBool>,
) -> Result<ControlFlow<()>, Error> {
    if let Some(lab) = lab.as_deref_mut() {
        lab.take_outside_edit(session).iter().for_each(say);
    }
    let goal = |session: &Workspace| (session.cursor().clone(), session.goal().map(|it| it.step().is_some()));
    let shows_goal = matches!(Command::parse(line), Ok(Some(Command::Goto(_) | Command::Reload)));
    let before = goal(session);
    let reply = match lab.as_deref_mut() {
        None => session.execute_line(line)?,
        Some(lab) => match in_lab(session, lab, line)? {
            Some(reply) => reply,
            None => return Ok(ControlFlow::Continue(())),
        },
    };
    let has_searched = match &reply {
        Reply::Search(job) => matches!(job.task(), Task::Auto | Task::Refute),
        reply => matches!(reply, Reply::SearchAll(_)),
    };
    let message = match reply {
        Reply::Done(outcome) if matches!(Command::parse(line), Ok(Some(Command::Hint))) => {
            sheet::hint(&outcome.to_string())
        }
        Reply::Done(outcome) => outcome.to_string(),
        Reply::Search(job) => session.accept(run_job(job, cancel))?.to_string(),
        Reply::SearchAll(jobs) => {
            run_all(jobs, cancel)?
                .into_iter()
                .filter_map(|it| session.accept(it).err())
                .for_each(|it| say(it.to_string()));
            session.summary().to_string()
        }
        Reply::View(view) => show::view(session, &view)?,
        Reply::Quit => return Ok(ControlFlow::Break(())),
    };
    say(message);
    let (after, current) = (goal(session), session.cursor().obligation);
    if has_searched {
        find_suggestions(session, &Vec::from_iter(0..session.obligations().len()), cancel)?;
    } else {
        find_suggestions(session, &[current], cancel)?;
    }
    let is_just_closed = before.0 == after.0 && after.1 == Some(true);
    if shows_goal || (before != after && !is_just_closed) {
        say(show::current_goal(session, show::Hypotheses::Relevant));
    } else if has_searched {
        session.mending_advice(current).into_iter().for_each(say);
    }
    if let Some(lab) = lab {
        let was_done = lab.marks()[lab.current()].outcome.is_done();
        if lab.review(session).outcome.is_done() && !was_done {
            let onward = if lab.next_unsolved().is_some() { " `next` goes on." } else { "" };
            say(format!("Exercise {} is solved: {}.{onward}", lab.current() + 1, lab.progress()));
            let mark = &lab.marks()[lab.current()];
            if mark.is_provisional {
                say(format!("But {}.", mark.remark));
            }
        }
    }
    session.take_notices().iter().for_each(complain);
    Ok(ControlFlow::Continue(()))
}

/// Prints what is the sheet's to show, and hands on the rest.
fn in_lab(session: &mut Workspace, lab: &mut Lab, line: &str) -> Result<Option<Reply>, Error> {
    say(match lab.execute_line(session, line)? {
        lab::Reply::Session(Reply::View(View::Help(None))) => {
            show::view(session, &View::Help(None))? + &sheet::help()
        }
        lab::Reply::Session(Reply::View(View::Help(Some(topic)))) if lab::usage(&topic).is_some() => {
            sheet::help()
        }
        lab::Reply::Session(Reply::View(View::Goal)) if session.obligation().is_none() => {
            sheet::exercise(lab, session)
        }
        lab::Reply::Session(reply) => return Ok(Some(reply)),
        lab::Reply::Exercise => sheet::exercise(lab, session),
        lab::Reply::Exercises => sheet::exercises(lab),
        lab::Reply::Versions(list) => list,
        lab::Reply::Model => sheet::model(session),
    });
    Ok(None)
}

/// For those of these obligations that are refuted, and have had no search for them.
pub fn find_suggestions(
    session: &mut Workspace,
    obligations: &[usize],
    cancel: &Arc<AtomicBool>,
) -> Result<(), Error> {
    let jobs = session.suggestion_jobs(obligations);
    if jobs.is_empty() {
        return Ok(());
    }
    run_all(jobs, cancel)?.into_iter().try_for_each(|finding| session.accept(finding).map(drop))
}

/// Runs searches on every core, with a progress bar if standard error is a terminal.
pub fn run_all(jobs: Vec<Job>, cancel: &Arc<AtomicBool>) -> Result<Vec<Finding>, Crashed> {
    let style = ProgressStyle::with_template("{wide_bar} {pos}/{len} goals, {elapsed}");
    let bar = ProgressBar::new(jobs.len() as u64)
        .with_style(style.unwrap_or_else(|_| ProgressStyle::default_bar()));
    let findings = run_jobs(jobs, cancel, || bar.inc(1));
    bar.finish_and_clear();
    findings
}
