//! Searches as jobs, and the one runner of them: threads, progress, cancelling and outside solvers.
//!
//! A job holds its own copy of the goal, so any thread can run it, and what it finds counts only
//! if that goal is still open when it is handed back.

mod accept;
mod consult;
mod error;
mod job;
mod request;
mod restated;
mod runner;
mod solver;
mod stored;

pub use accept::{Accepted, accept_finding};
pub use consult::{Consultation, consult_solver};
pub use error::{Crashed, JobError};
pub use job::{DEFAULT_TIMEOUT, Finding, Job, Task};
pub use request::JobMaker;
pub use runner::{Progress, Runner, run_job, run_jobs};
pub use solver::{Answer, Failure, Solver};
pub use stored::StoredProofs;
