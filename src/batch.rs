//! Proving a whole model from another program.

use crate::jobs::run_jobs;
use crate::session::Status;
use crate::stack;
use crate::store::Mode;
use crate::workspace::Workspace;
use std::path::Path;
use std::sync::Arc;
use std::time::Duration;

/// What became of a model's obligations.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Report {
    /// In the model's order.
    pub obligations: Vec<Outcome>,
    /// The faults of the model or session, each with its place. What is at fault was left out.
    pub errors: Vec<String>,
    /// Hypotheses that were found to contradict each other, each with its place. Any goal follows from them.
    pub warnings: Vec<String>,
}

/// What became of one obligation.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Outcome {
    /// Such as `m0/ML_out/inv0_2/INV`.
    pub name: String,
    /// Whether it was proved.
    pub status: Status,
    /// Names and values in Event-B notation, if it is refuted.
    pub counterexample: Option<Vec<(String, String)>>,
    /// What it would have assumed but for an error, each with its place. With any, it is never refuted.
    pub left_out: Vec<String>,
    /// Whether its steps follow the proof that Rodin stored. The kernel has checked them all the same.
    pub follows_stored_proof: bool,
}

/// Why a file could not be worked on at all.
#[derive(Debug, thiserror::Error)]
#[error("{0}")]
pub struct Error(String);

impl Report {
    /// Whether the whole model loaded, and the kernel checked a proof of each obligation.
    pub fn is_proved(&self) -> bool {
        self.errors.is_empty() && self.obligations.iter().all(|outcome| outcome.status == Status::Proved)
    }
}

/// Does what `turnstile prove` does with a model or a saved session, on all cores, and writes no
/// file. `timeout` is for each obligation. Where the search fails and Rodin has stored a proof, following that
/// may take up to twenty times as long.
pub fn prove(path: impl AsRef<Path>, timeout: Duration) -> Result<Report, Error> {
    let path = path.as_ref();
    let pool = rayon::ThreadPoolBuilder::new().stack_size(stack::SIZE).build().map_err(error)?;
    pool.install(|| {
        let mut session = Workspace::open(path, None, Mode::Batch).map_err(error)?;
        if let Some(refusal) = session.source().refusal_to_prove() {
            return Err(error(refusal));
        }
        session.set_timeout(timeout);
        let jobs = session.jobs_for_all().map_err(error)?;
        for finding in run_jobs(jobs, &Arc::default(), || {}).map_err(error)? {
            session.accept(finding).map_err(error)?;
        }
        Ok(report(&session))
    })
}

fn error(cause: impl ToString) -> Error {
    Error(cause.to_string())
}

fn report(session: &Workspace) -> Report {
    let outcomes = session.obligations().iter().enumerate().map(|(index, obligation)| {
        let status = session.status(index);
        let found =
            if status == Status::Refuted { session.counterexample(index, &obligation.sequent) } else { None };
        Outcome {
            name: obligation.name.clone(),
            status,
            counterexample: found.map(|it| it.values().to_vec()),
            follows_stored_proof: session.stored_note(index).is_some_and(|it| it.was_followed()),
            left_out: obligation.left_out.iter().map(ToString::to_string).collect(),
        }
    });
    let faults = session.model().diagnostics.iter().filter(|it| it.severity == crate::model::Severity::Error);
    Report {
        obligations: outcomes.collect(),
        warnings: session.contradictions().map(ToString::to_string).collect(),
        errors: faults.chain(session.damage()).map(ToString::to_string).collect(),
    }
}
