//! The commands that a sheet adds to those of a session.

use super::edit;
use super::error::SheetError;
use super::{Lab, Task, versions, written};
use crate::command::Values;
use crate::command::{Command, without_comment};
use crate::model::SourceFile;
use crate::outcome::Error;
use crate::outcome::Outcome;
use crate::session::Direction;
use crate::store::Slot;
use crate::text::{self};
use crate::workspace::{self, Workspace};
use std::path::Path;

#[derive(Debug)]
#[allow(clippy::large_enum_variant, reason = "one is made for each command, and none is kept")]
pub enum Reply {
    /// To be dealt with as any session's is. Call [`Lab::review`] afterwards.
    Session(workspace::Reply),
    /// The session is at this exercise now, or was asked to show it again.
    Exercise,
    /// Show the list of exercises, with their marks.
    Exercises,
    /// Show the text of the model.
    Model,
    /// Show this list of the answers that gave way to the present one.
    Versions(String),
}

pub struct Usage {
    pub name: &'static str,
    pub argument: &'static str,
    pub effect: &'static str,
    run: fn(&mut Lab, &mut Workspace, &str) -> Result<Reply, Error>,
}

pub const COMMANDS: &[Usage] = &[
    Usage {
        name: "exercises",
        argument: "",
        effect: "show the exercises and your marks",
        run: |_, _, _| Ok(Reply::Exercises),
    },
    Usage {
        name: "exercise",
        argument: "[NUMBER|TITLE]",
        effect: "go to an exercise, or show this one",
        run: Lab::go_to,
    },
    Usage {
        name: "answer",
        argument: "VALUES|SEQUENT",
        effect: "give a counterexample, or write out the obligation",
        run: Lab::answer,
    },
    Usage {
        name: "model",
        argument: "[FILE]",
        effect: "show the model, or take its repaired text from a file",
        run: Lab::model,
    },
    Usage {
        name: "replace",
        argument: "\"OLD\" with \"NEW\"",
        effect: "change the text of the model; \\n starts a line",
        run: Lab::replace,
    },
    Usage {
        name: "reset",
        argument: "",
        effect: "go back to the teacher's model; once more, to yours",
        run: Lab::reset,
    },
    Usage {
        name: "versions",
        argument: "[NUMBER]",
        effect: "list your other answers to this exercise, or go to one",
        run: |lab, session, number| match number {
            "" => versions::list(lab.exercise(), session).map(Reply::Versions),
            _ => versions::take(lab.exercise(), session, number).and_then(done),
        },
    },
];

pub fn usage(word: &str) -> Option<&'static Usage> {
    let word = if word.eq_ignore_ascii_case("counterexample") { "answer" } else { word };
    COMMANDS.iter().find(|usage| usage.name.eq_ignore_ascii_case(word))
}

fn done(message: impl ToString) -> Result<Reply, Error> {
    Ok(Reply::Session(workspace::Reply::Done(Outcome::Remark(message.to_string()))))
}

impl Lab {
    /// Carries out a command of the sheet's, or else one of the session's.
    pub fn execute_line(&mut self, session: &mut Workspace, line: &str) -> Result<Reply, Error> {
        let bare = without_comment(line.trim_start_matches('\u{feff}')).trim();
        let (word, rest) = bare.split_once(char::is_whitespace).unwrap_or((bare, ""));
        match usage(word) {
            Some(usage) => (usage.run)(self, session, rest.trim()),
            None => Command::parse(line)?.map_or_else(|| done(""), |command| self.execute(session, command)),
        }
    }

    /// As the session would, but `next` goes on to another exercise, and `hint` knows the task.
    pub fn execute(&mut self, session: &mut Workspace, command: Command) -> Result<Reply, Error> {
        match (command, &self.exercise().task) {
            (Command::Next, _) => self.go_on(session),
            (Command::Reload, Task::Repair(_)) => {
                self.model_files.reload(&self.sheet.exercises[self.current], session).and_then(done)
            }
            (command @ Command::Mend(_), _) => self.revise(session, command),
            (command @ Command::Undo, _) if session.next_revision(Direction::Undo).is_some() => {
                self.revise(session, command)
            }
            (command @ Command::Redo, _) if session.next_revision(Direction::Redo).is_some() => {
                self.revise(session, command)
            }
            (Command::Hint, _) => self.hint(session).map(Reply::Session),
            (Command::Rule(_) | Command::Auto | Command::Refute, Task::Write(_)) => {
                Err(Error::other(SheetError::NothingToProve { instruction: self.exercise().instruction() }))
            }
            (command, _) => session.execute(command).map(Reply::Session),
        }
    }

    fn go_on(&mut self, session: &mut Workspace) -> Result<Reply, Error> {
        let is_done = self.review(session).outcome.is_done();
        // An obligation that has its counterexample is passed over.
        for _ in (0..session.obligations().len()).take_while(|_| !is_done) {
            if session.next_open()
                && !self.exercise().obligation(session, session.cursor().obligation).0.is_done()
            {
                return done("");
            }
        }
        match self.next_unsolved() {
            Some(index) => self.go_to(session, &(index + 1).to_string()),
            None => done(self.progress()),
        }
    }

    fn go_to(&mut self, session: &mut Workspace, name: &str) -> Result<Reply, Error> {
        if !name.is_empty() {
            self.select(session, self.sheet.find(name.trim_matches('"'))?);
        }
        Ok(Reply::Exercise)
    }

    /// A wrong answer is kept too, unless it would take the place of a right one.
    fn answer(&mut self, session: &mut Workspace, text: &str) -> Result<Reply, Error> {
        let (exercise, index) = (self.exercise(), session.cursor().obligation);
        let (name, fault, was_right, praise) = match (&exercise.task, session.obligation()) {
            (Task::Decide | Task::Write(_), _) if text.is_empty() => {
                return Err(Error::other(SheetError::EmptyAnswer { instruction: exercise.instruction() }));
            }
            (Task::Decide, Some(obligation)) => (
                obligation.name.clone(),
                Values::read(text, &obligation.sequent)?.fault(),
                exercise.obligation(session, index).0.is_done(),
                "Right: these values make every hypothesis true and the goal false",
            ),
            (Task::Write(obligation), _) => (
                obligation.name.clone(),
                written::fault(&written::read(text, obligation)?, obligation, &exercise.assignment.model),
                exercise.mark(session).outcome.is_done(),
                "Right: that is the obligation",
            ),
            _ => return Err(Error::other(SheetError::TakesNoAnswer { instruction: exercise.instruction() })),
        };
        if fault.is_none() || !was_right {
            session.set_answer(&name, text);
        }
        let kept = if was_right { ". Your earlier work stands" } else { "" };
        done(fault.map_or(praise.into(), |fault| format!("Not yet: {fault}{kept}")))
    }

    fn model(&mut self, session: &mut Workspace, file: &str) -> Result<Reply, Error> {
        if file.is_empty() {
            return Ok(Reply::Model);
        }
        session.check_editable()?;
        let path = Path::new(file.trim_matches('"'));
        let name = match &session.source().files[..] {
            [only] => Some(only),
            files => files.iter().find(|it| Path::new(&it.name).file_name() == path.file_name()),
        };
        let name = name
            .ok_or_else(|| Error::other(SheetError::UnknownFile { file: file.to_string() }))?
            .name
            .clone();
        let text = text::read(path).map_err(|error| {
            Error::other(SheetError::UnreadableFile { path: path.display().to_string(), error })
        })?;
        self.edit_model(session, &name, text).and_then(done)
    }

    fn replace(&mut self, session: &mut Workspace, arguments: &str) -> Result<Reply, Error> {
        session.check_editable()?;
        let SourceFile { name, text } = edit::replaced(session.source(), arguments).map_err(Error::other)?;
        self.edit_model(session, &name, text).and_then(done)
    }

    fn reset(&mut self, session: &mut Workspace, _: &str) -> Result<Reply, Error> {
        session.check_editable()?;
        let mut source = self.exercise().assignment.source.clone();
        let (is_edited, id) = (*session.source() != source, self.exercise().id());
        self.keep_if_solved(session);
        for (file, now) in source.files.iter_mut().zip(session.source().files.clone()) {
            if is_edited {
                session.change_entries(|entries| entries.set(id, Slot::BeforeReset, &file.name, &now.text));
            } else {
                let earlier = session.entries().and_then(|it| it.latest(id, Slot::BeforeReset, &file.name));
                file.text = earlier.unwrap_or(now.text);
            }
        }
        let whose = if *session.source() == source || is_edited { "the teacher's" } else { "your" };
        done(format!("Back to {whose} text. {}", session.reload(source)))
    }

    /// Gives a file of the model new text, and says how that stands as a repair.
    pub fn edit_model(&mut self, session: &mut Workspace, name: &str, text: String) -> Result<String, Error> {
        self.keep_if_solved(session);
        Ok(self.exercise().with_verdict(session.edit_model(name, text)?, session))
    }

    /// For a command of the session's that may change the model.
    fn revise(&mut self, session: &mut Workspace, command: Command) -> Result<Reply, Error> {
        self.keep_if_solved(session);
        match session.execute(command)? {
            workspace::Reply::Done(outcome @ (Outcome::Mended { .. } | Outcome::Revised { .. })) => {
                done(self.exercise().with_verdict(outcome, session))
            }
            other => Ok(Reply::Session(other)),
        }
    }

    /// Before a change to the model, which may undo a repair.
    fn keep_if_solved(&self, session: &mut Workspace) {
        if self.exercise().mark(session).outcome.is_done() {
            versions::set_model_aside(self.exercise(), session);
        }
    }
}
