//! Carries out commands.

use super::Workspace;
use crate::assist::{current_system, inquiry_into};
use crate::command::{
    Command, RuleUse, Used, View, apply_step, drop_vanished, expand_tactic, find_obligation, retry_kept,
    skip_kept, split_tactic, trusted_step, use_rule,
};
use crate::jobs::{Job, Task, run_job, run_jobs};
use crate::kernel::{Code, Step};
use crate::logic::parse::existential_warnings_in_sequent;
use crate::outcome::{Error, Outcome};
use crate::session::{Change, Cursor, Direction, EditError};
use std::sync::Arc;

#[derive(Debug)]
#[allow(clippy::large_enum_variant, reason = "there is one for each command, and it is not kept")]
pub enum Reply {
    Done(Outcome),
    /// Run the job, on any thread, and hand its finding to [`Workspace::accept`].
    Search(Job),
    /// Likewise for each.
    SearchAll(Vec<Job>),
    View(View),
    Quit,
}

impl Workspace {
    pub fn execute_line(&mut self, line: &str) -> Result<Reply, Error> {
        Command::parse(line)?.map_or(Ok(Reply::Done(Outcome::Silent)), |command| self.execute(command))
    }

    pub fn execute(&mut self, command: Command) -> Result<Reply, Error> {
        if let Command::Rule(RuleUse { with: Some(terms), .. }) = &command {
            // Terms are listed as hypotheses are.
            for warning in existential_warnings_in_sequent(&format!("{terms} ⊢ ⊤")) {
                self.add_notice(&format!("Warning: {warning}"));
            }
        }
        let moved = |has_moved: bool, otherwise| if has_moved { Outcome::Silent } else { otherwise };
        let (session, rules) = (&mut self.session, &self.rules);
        let outcome = match command {
            Command::Rule(command) => match use_rule(session, rules, &command)? {
                Used::Applied(edited) => Outcome::Edited(edited),
                Used::Uncertified(step) => return self.search(Task::Arithmetic(step)),
            },
            Command::Auto => return self.search(Task::Auto),
            Command::AutoRest => return self.jobs_for(&[self.cursor().obligation]).map(Reply::SearchAll),
            Command::AutoAll => return self.jobs_for_all().map(Reply::SearchAll),
            Command::Refute => return self.search(Task::Refute),
            Command::Hint => return self.hint(),
            Command::Why => return self.search(Task::Why(inquiry_into(self)?.into())),
            Command::Invariants => return self.search(Task::Invariants(current_system(self)?)),
            Command::Suggest => return self.suggest(),
            Command::Mend(number) => return self.mend(number),
            Command::Tactic(tactic) => return self.search(Task::Tactic(tactic)),
            Command::Expand(names) => return self.search(Task::Tactic(expand_tactic(&names))),
            Command::Split(target) => {
                return self.search(Task::Tactic(split_tactic(self, &self.rules, &target)?));
            }
            Command::View(view) => return Ok(Reply::View(view)),
            Command::Quit => return Ok(Reply::Quit),
            Command::Goto(name) => {
                session.select(find_obligation(session, &name)?);
                Outcome::Silent
            }
            Command::Next => moved(session.next_open(), Outcome::NoOpenGoal),
            Command::Previous => moved(session.previous_open(), Outcome::NoOpenGoal),
            Command::Forward => moved(session.step_forward(), Outcome::EndOfProof),
            Command::Back => moved(session.step_back(), Outcome::StartOfProof),
            Command::Undo => self.revert(Direction::Undo)?,
            Command::Redo => self.revert(Direction::Redo)?,
            Command::Prune => Outcome::Pruned(session.prune()?),
            Command::PruneAll => Outcome::Pruned(session.prune_all()?),
            Command::Copy(name) => Outcome::Copied { steps: self.clipboard.copy(session, name.as_deref())? },
            Command::Paste => Outcome::Replayed(self.clipboard.paste(session, rules)?),
            Command::Retry => Outcome::Replayed(retry_kept(session, rules)?),
            Command::Skip => Outcome::Replayed(skip_kept(session, rules)?),
            Command::Drop(None) => Outcome::DroppedSteps(session.drop_leftovers()?),
            Command::Drop(Some(glob)) => Outcome::DroppedProofs(drop_vanished(session, &glob)?),
            Command::Reload => {
                let news = self.store.reload_from_disk(session, rules)?;
                self.reloaded(news)
            }
            Command::Save(None) => Outcome::Saved(self.store.save(session)?),
            Command::Save(Some(path)) => self.save_as(&path)?,
        };
        Ok(Reply::Done(self.recorded(outcome)))
    }

    fn search(&self, task: Task) -> Result<Reply, Error> {
        self.job(task).map(Reply::Search)
    }

    fn revert(&mut self, direction: Direction) -> Result<Outcome, Error> {
        if let Some(outcome) = self.revert_revision(direction)? {
            return Ok(outcome);
        }
        let reverted = self.session.revert(direction);
        if let Err(EditError::Irreversible { .. }) = reverted {
            self.store.record(&self.session, &Change::Everything);
        }
        Ok(Outcome::Reverted(reverted?))
    }

    /// Waits for whatever searches a reply asks for, and gives the last outcome.
    pub fn finish(&mut self, reply: Reply) -> Result<Outcome, Error> {
        let findings = match reply {
            Reply::Done(outcome) => return Ok(outcome),
            Reply::Search(job) => vec![run_job(job, &Arc::default())],
            Reply::SearchAll(jobs) => run_jobs(jobs, &Arc::default(), || {})?,
            Reply::View(_) | Reply::Quit => Vec::new(),
        };
        findings.into_iter().try_fold(Outcome::Silent, |_, finding| self.accept(finding))
    }

    /// Applies a step at the current goal, then moves to the next open goal of that obligation.
    pub fn apply(&mut self, step: Step) -> Result<Outcome, Error> {
        self.apply_at(&self.cursor().clone(), step)
    }

    /// MON: keeps only these hypotheses.
    pub fn keep(&mut self, hypotheses: &[usize]) -> Result<Outcome, Error> {
        self.apply(Step { hypotheses: hypotheses.to_vec(), ..Step::new(self.rules.coded(Code::Mon)?) })
    }

    /// Closes an open goal that a solver has called valid.
    pub fn trust(&mut self, at: &Cursor) -> Result<Outcome, Error> {
        self.apply_at(at, trusted_step(self.open_goal(at)?.sequent(), &self.rules)?)
    }

    fn apply_at(&mut self, at: &Cursor, step: Step) -> Result<Outcome, Error> {
        let edited = apply_step(&mut self.session, &self.rules, at, step)?;
        Ok(self.recorded(Outcome::Edited(edited)))
    }
}
