//! Carries out commands.

use super::command::{Context, Resolved, RuleUse, Spellings};
use super::error::refuse;
use super::rules::is_coded;
use super::{Command, Error, Job, Session, Task, View, step_text};
use crate::kernel::Code;
use crate::model::Obligation;

#[derive(Debug)]
#[expect(clippy::large_enum_variant, reason = "there is one for each command, and it is not kept")]
pub enum Reply {
    /// With a line to show, which may be empty.
    Done(String),
    /// Run the job, on any thread, and hand its finding to [`Session::accept`].
    Search(Job),
    /// Likewise for each.
    SearchAll(Vec<Job>),
    View(View),
    Quit,
}

impl Session {
    pub fn execute_line(&mut self, line: &str) -> Result<Reply, Error> {
        Command::parse(line)?.map_or(Ok(Reply::Done(String::new())), |command| self.execute(command))
    }

    pub fn execute(&mut self, command: Command) -> Result<Reply, Error> {
        let moved = |has_moved: bool, otherwise: &str| if has_moved { "" } else { otherwise }.to_owned();
        let message = match command {
            Command::Rule(command) => return self.use_rule(&command),
            Command::Auto => return self.job(Task::Auto).map(Reply::Search),
            Command::AutoRest => return self.jobs_for(&[self.cursor.obligation]).map(Reply::SearchAll),
            Command::AutoAll => return self.jobs_for_all().map(Reply::SearchAll),
            Command::Refute => return self.job(Task::Refute).map(Reply::Search),
            Command::Hint => {
                let job = self.job(Task::Hint)?;
                return Ok(self.known_hint(&job.at().clone()).map_or(Reply::Search(job), Reply::Done));
            }
            Command::Why => return self.job(Task::Why(self.inquiry()?.into())).map(Reply::Search),
            Command::Tactic(tactic) => return self.tactic(tactic),
            Command::Expand(names) => return self.expand(&names),
            Command::Split(hypothesis) => return self.split(&hypothesis),
            Command::View(view) => return Ok(Reply::View(view)),
            Command::Quit => return Ok(Reply::Quit),
            Command::Goto(name) => {
                self.select(self.find(&name)?);
                String::new()
            }
            Command::Next => moved(self.next_open(), "No goal is open"),
            Command::Previous => moved(self.previous_open(), "No goal is open"),
            Command::Forward => moved(self.step_forward(), "This is the end of the proof"),
            Command::Back => moved(self.step_back(), "This is the start of the proof"),
            Command::Undo => self.undo()?,
            Command::Redo => self.redo()?,
            Command::Prune => self.prune()?,
            Command::PruneAll => self.prune_all()?,
            Command::Copy(None) => self.copy()?,
            Command::Copy(Some(name)) => self.copy_proof(&name)?,
            Command::Paste => self.paste()?,
            Command::Retry => self.retry()?,
            Command::Skip => self.skip()?,
            Command::Drop(None) => self.drop_leftovers()?,
            Command::Drop(Some(glob)) => self.drop_orphans(&glob)?,
            Command::Reload => self.reload_from_disk()?,
            Command::Save(None) => self.save()?,
            Command::Save(Some(path)) => self.save_as(&path)?,
        };
        Ok(Reply::Done(message))
    }

    /// Runs on this thread whatever searches a reply asks for, and gives the last message.
    pub fn finish(&mut self, reply: Reply) -> Result<String, Error> {
        let jobs = match reply {
            Reply::Done(message) => return Ok(message),
            Reply::Search(job) => vec![job],
            Reply::SearchAll(jobs) => jobs,
            Reply::View(_) | Reply::Quit => Vec::new(),
        };
        jobs.into_iter().try_fold(String::new(), |_, job| self.accept(job.run(&Default::default())))
    }

    pub(super) fn current(&self) -> Result<&Obligation, Error> {
        self.obligation().ok_or_else(|| refuse!("this model has no obligations"))
    }

    fn use_rule(&mut self, command: &RuleUse) -> Result<Reply, Error> {
        // A misspelt command is reported as such even where no goal is open.
        self.rules.find(&command.rule)?;
        let (goal, spellings) = (self.open_goal(&self.cursor)?, Spellings::default());
        let resolved =
            Context::new(goal, &self.current()?.signature, &self.rules, &spellings).resolve(command)?;
        match resolved {
            Resolved::Applied(proof) => {
                let name = proof.step().map(|step| step_text(proof.sequent(), step)).unwrap_or_default();
                self.graft(&self.cursor.clone(), name, proof, Vec::new()).map(Reply::Done)
            }
            Resolved::Uncertified(step) if is_coded(&step.rule, Code::Arithmetic) => {
                self.job(Task::Arithmetic(step)).map(Reply::Search)
            }
            Resolved::Uncertified(step) => {
                Err(refuse!("{} is a step that only a search makes: try `auto`", step.rule.name()))
            }
        }
    }
}
