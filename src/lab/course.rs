//! The built-in course: a sheet for each lesson.

macro_rules! embedded {
    ($($file:literal)*) => { &[$(($file, include_str!(concat!("../../assets/course/", $file)))),*] };
}

/// The file and the text of each, in order. Progress is kept under the file's name, so that never changes.
pub const LESSONS: &[(&str, &str)] = embedded! {
    "first-proofs.ron"
    "or-and-implies.ron"
    "negation.ron"
    "equality.ron"
    "arithmetic.ron"
    "quantifiers.ron"
    "sets.ron"
    "bridge.ron"
    "refinement.ron"
    "invariants.ron"
    "fairness.ron"
    "finding-invariants.ron"
    "interference.ron"
};

#[cfg(test)]
mod tests {
    use super::LESSONS;
    use crate::lab::{Lab, Reply, Sheet, Task};
    use crate::workspace::{self, Workspace};

    fn run(lab: &mut Lab, session: &mut Workspace, line: &str) -> String {
        let outcome = lab.execute_line(session, line).and_then(|reply| match reply {
            Reply::Session(workspace::Reply::Search(job)) => {
                session.accept(crate::jobs::run_job(job, &Default::default()))
            }
            Reply::Session(workspace::Reply::Done(outcome)) => Ok(outcome),
            other => panic!("{line}: {other:?}"),
        });
        outcome.unwrap_or_else(|error| panic!("{}: {line}: {error}", lab.exercise().title)).to_string()
    }

    /// Why the plainest hints do not solve the current exercise, if they do not.
    fn follow_hints(lab: &mut Lab, session: &mut Workspace) -> Option<String> {
        for _ in 0..60 {
            let hint = (0..3).map(|_| run(lab, session, "hint")).last().unwrap();
            let step = hint.split_once("the step is `").and_then(|(_, rest)| rest.strip_suffix('`'));
            let Some(step) = step else { return Some(hint) };
            run(lab, session, step);
            if lab.review(session).outcome.is_done() {
                return None;
            }
        }
        Some("the hints never end".into())
    }

    #[test]
    fn the_third_hint_alone_leads_through_every_proof() {
        let follow = || {
            let mut failures = Vec::new();
            for (file, text) in LESSONS {
                let (mut lab, mut session) = Lab::in_memory(Sheet::load(file, text, None).unwrap());
                session.set_timeout(std::time::Duration::from_secs(120));
                for index in 0..lab.marks().len() {
                    lab.select(&mut session, index);
                    if matches!(lab.exercise().task, Task::Prove) && !session.rules().limits.no_hints {
                        let failure = follow_hints(&mut lab, &mut session);
                        failures.extend(failure.map(|why| format!("{}: {why}", lab.exercise().title)));
                    }
                }
            }
            failures
        };
        assert_eq!(crate::stack::spawn(follow).unwrap().join().unwrap(), [""; 0]);
    }
}
