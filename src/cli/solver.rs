//! `turnstile prove --solver`

use crate::export::{Answer, Failure, Solver};
use crate::session::{Cursor, Session, Status};
use crate::wording::counted;
use rayon::prelude::*;
use signal_hook::{consts, flag};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::{Duration, Instant};

/// Hands the open goals of these obligations to a solver, adds the time that each took to `times`,
/// and says what went wrong. A request to end the program stops the solvers and no more, so that
/// what was found is still reported and saved.
pub fn consult(
    solver: Solver,
    session: &mut Session,
    chosen: &[usize],
    timeout: Duration,
    times: &mut [Duration],
) -> Vec<String> {
    let (cancel, is_over) = (Arc::default(), Arc::default());
    if let Err(error) = catch_signals(&cancel, &is_over) {
        return vec![format!("{solver} {}", Failure::Io(error))];
    }
    let open: Vec<usize> = chosen.iter().copied().filter(|it| session.status(*it) == Status::Open).collect();
    let goal = |at: &Cursor| {
        let goal = session.proof(at.obligation)?.at(&at.path)?;
        let is_false =
            session.counterexample(at.obligation, goal.sequent()).is_some_and(|it| it.is_confirmed());
        (!is_false && !goal.sequent().is_temporal()).then(|| (at.clone(), goal.clone()))
    };
    let goals: Vec<_> = session.jobs_for(&open).iter().flatten().filter_map(|job| goal(job.at())).collect();
    let answers: Vec<_> = (goals.into_par_iter().with_max_len(1))
        .map(|(at, goal)| {
            let start = Instant::now();
            (at, solver.ask(goal.sequent(), timeout, &cancel), start.elapsed())
        })
        .collect();
    is_over.store(true, Ordering::SeqCst);
    let mut troubles: Vec<(String, usize, usize)> = Vec::new();
    for (at, answer, elapsed) in answers {
        times.get_mut(at.obligation).into_iter().for_each(|time| *time += elapsed);
        let trouble = match answer {
            Ok(Answer::Unsat) => session.trust(&at).err().map(|error| error.to_string()),
            Ok(Answer::Sat | Answer::Unknown) => None,
            Err(failure) => Some(format!("{solver} {failure}")),
        };
        match troubles.iter_mut().find(|(known, ..)| Some(known) == trouble.as_ref()) {
            Some((_, _, others)) => *others += 1,
            None => troubles.extend(trouble.map(|trouble| (trouble, at.obligation, 0))),
        }
    }
    let describe = |(trouble, first, others): (String, usize, usize)| {
        let name = session.obligations().get(first).map_or("", |it| &it.name);
        let more = if others > 0 { format!(" and {}", counted(others, "other goal")) } else { String::new() };
        format!("{name}{more}: {trouble}")
    };
    troubles.into_iter().map(describe).collect()
}

/// Signals set `cancel`, and once `is_over` is set they have their usual effect again.
fn catch_signals(cancel: &Arc<AtomicBool>, is_over: &Arc<AtomicBool>) -> std::io::Result<()> {
    #[cfg(unix)]
    let closing = consts::SIGHUP;
    #[cfg(windows)]
    let closing = consts::SIGBREAK;
    consts::TERM_SIGNALS.iter().chain([&closing]).try_for_each(|signal| {
        flag::register_conditional_default(*signal, is_over.clone())?;
        flag::register(*signal, cancel.clone()).map(drop)
    })
}
