mod claims;
mod commands;
mod confirmed;
mod damage;
mod defined;
mod editing;
mod files;
mod inferred;
mod laws;
mod left_out;
mod mending;
mod offers;
mod tactics;
mod temporal;
mod vacuity;
mod why;
mod zipper;

use super::{Reply, Workspace};
use crate::jobs::run_job;
use crate::model::{Source, examples};
use crate::outcome::Error;
use std::sync::Arc;

fn bridge_text() -> &'static str {
    examples()[0].text
}

fn bridge() -> Workspace {
    Workspace::new(examples()[0].source(), None)
}

/// A session at this one sequent, in which `S`, `T` and `U` are carrier sets.
fn at(sequent: &str) -> Workspace {
    let session = Workspace::new(Source::single("t.seq", format!("sets S T U\ns: {sequent}\n")), None);
    assert!(!session.model().has_errors(), "{sequent}: {:?}", session.model().diagnostics);
    let mut session = session;
    session.select(session.find("s").unwrap());
    session
}

/// A session in which `auto` has had every obligation.
fn searched(file: &str, text: &str) -> Workspace {
    let mut session = Workspace::new(Source::single(file, text), None);
    session.set_timeout(std::time::Duration::from_secs(120));
    for job in session.jobs_for_all().unwrap() {
        session.accept(run_job(job, &Arc::default())).unwrap();
    }
    session
}

/// Carries out commands, which are parted by ` ;; `, and gives the last message.
fn attempt(session: &mut Workspace, commands: &str) -> Result<String, Error> {
    commands.split(" ;; ").try_fold(String::new(), |_, line| match session.execute_line(line)? {
        Reply::Done(message) => Ok(message.to_string()),
        Reply::Search(job) => session.accept(run_job(job, &Arc::default())).map(|it| it.to_string()),
        other => panic!("{line} gave {other:?}"),
    })
}

#[track_caller]
fn run(session: &mut Workspace, commands: &str) -> String {
    attempt(session, commands).unwrap_or_else(|error| panic!("{commands}: {error}"))
}

fn steps(session: &Workspace, name: &str) -> usize {
    session.proof(session.find(name).unwrap()).unwrap().steps()
}

fn status(session: &Workspace, name: &str) -> String {
    session.status(session.find(name).unwrap()).to_string()
}

const DEADLOCK_PROOF: &str = "goto m0/DLF ;; ARI inv0_2 with n < d ∨ n = d ;; MON axm0_2 inv0_2 ;; OR_L ;; \
    OR_R1 ;; HYP ;; EQ_LR ;; MON -inv0_2 ;; OR_R2 ;; HYP";
