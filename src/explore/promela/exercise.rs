//! What the fuzzer does with a model that could be read.

use super::space::Space;
use crate::explore::check::check;
use crate::explore::question::Questions;
use crate::model::promela::Program;
use std::sync::Arc;
use std::time::Duration;

/// Searches a few of its states, and gives the reason for each verdict that has one.
pub fn exercise(program: Arc<Program>) -> Vec<String> {
    let space = Space::new(program);
    let mut questions = Questions { temporal: space.stored_questions(), ..Questions::default() };
    (questions.limits.states, questions.limits.time) = (Some(200), Some(Duration::from_millis(200)));
    let verdicts = check(&space, &questions, &Arc::default()).into_iter().flat_map(|it| it.report.verdicts);
    verdicts.filter_map(|it| Some(it.reason?.to_string())).collect()
}
