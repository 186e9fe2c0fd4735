//! State spaces, runs and verdicts with their types erased, so that one command line and one screen
//! serve every language. A language joins by implementing [`Presentable`].

mod animation;
mod chart;
mod listing;
mod presentable;
mod promela;
mod run;
mod step;
mod system;
mod verdict;

pub use animation::{Animation, Check, Event, Request, animate, follow};
pub use chart::Chart;
pub use presentable::Presentable;
pub use run::Run;
pub use step::{ShownStep, Statement, Variable};
pub use verdict::{ShownReport, ShownVerdict};
