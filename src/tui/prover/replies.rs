//! Running a command, and showing what the session replies.

use super::exercise::{Destination, SheetWork};
use super::pane::Pane;
use super::{Prover, pages, read_only};
use crate::command::{Command, Usage, View};
use crate::lab;
use crate::outcome::Error;
use crate::outcome::Outcome;
use crate::session::Status;
use crate::tui::help;
use crate::tui::keys::Action;
use crate::tui::shell::Shell;
use crate::tui::theme::Tone;
use crate::tui::widgets::{Block, Page};
use crate::workspace::Reply;

impl Prover {
    /// A refused line stays on the command line, to be put right.
    pub(super) fn run_line(&mut self, text: &str, shell: &mut Shell) {
        if self.is_read_only() && !read_only::allows_line(text) {
            self.line.script.clear();
            return shell.say(read_only::REFUSAL, Tone::Caution);
        }
        self.line.awaited = Some(text.into());
        let reply = self.execute_line(text, shell);
        self.panes.obligations.reveal(&self.session);
        if matches!(Command::parse(text), Ok(Some(Command::Rule(_) | Command::Goto(_)))) {
            self.panes.leave_list();
        }
        self.obey(reply, shell);
    }

    /// The session's commands go through the sheet, if there is one.
    pub(super) fn execute(&mut self, command: Command, shell: &mut Shell) -> Result<Reply, Error> {
        let Some(sheet) = &mut self.sheet else { return self.session.execute(command) };
        if command == Command::Next && sheet.is_solved() {
            self.go_on(shell);
            return Ok(Reply::Done(Outcome::Silent));
        }
        let reply = sheet.execute(&mut self.session, command)?;
        Ok(self.show_reply(reply, shell))
    }

    fn execute_line(&mut self, text: &str, shell: &mut Shell) -> Result<Reply, Error> {
        let usage = text.split_whitespace().next().and_then(lab::usage);
        let Some((sheet, usage)) = self.sheet.as_mut().zip(usage) else {
            return Command::parse(text)?
                .map_or(Ok(Reply::Done(Outcome::Silent)), |it| self.execute(it, shell));
        };
        let reply = sheet.execute_line(&mut self.session, text)?;
        if usage.name == "answer" && !sheet.is_answer_right(&self.session) {
            self.line.script.clear();
            self.line.reopen(text, None, &self.session);
        }
        self.background.forget_quick_refutations();
        Ok(self.show_reply(reply, shell))
    }

    /// Deals with what only a sheet replies, and gives back the rest.
    fn show_reply(&mut self, reply: lab::Reply, shell: &mut Shell) -> Reply {
        match reply {
            lab::Reply::Session(reply) => return reply,
            lab::Reply::Exercise => self.show_exercise(shell),
            lab::Reply::Exercises => self.head_for(Destination::Contents),
            lab::Reply::Versions(list) => {
                shell.page =
                    Some(Page::new("Other versions of your answer", vec![Block::Text(list, Tone::Plain)]))
            }
            lab::Reply::Model => self.show_model(shell),
        }
        Reply::Done(Outcome::Silent)
    }

    pub(super) fn show_model(&self, shell: &mut Shell) {
        shell.page = Some(match &self.sheet {
            Some(sheet) if sheet.read_only.is_some() && sheet.lab.exercise().assignment.is_editable => {
                read_only::model_page(&self.session, &sheet.lab)
            }
            _ => pages::fixed_model(&self.session),
        });
    }

    pub(super) fn obey(&mut self, reply: Result<Reply, Error>, shell: &mut Shell) {
        match reply {
            Ok(Reply::Search(job)) => return self.search(job, shell),
            Ok(Reply::Done(message)) => self.report(Ok(message), shell),
            Ok(Reply::SearchAll(jobs)) => self.search_all(jobs, shell),
            Ok(Reply::View(view)) => self.show(view, shell),
            Ok(Reply::Quit) => self.press(Action::Quit.into(), shell),
            Err(error) => self.report(Err(error), shell),
        }
        self.line.awaited = None;
    }

    pub(super) fn report(&mut self, outcome: Result<Outcome, Error>, shell: &mut Shell) {
        let typed = self.line.awaited.take();
        match outcome {
            Ok(message @ (Outcome::Mended { .. } | Outcome::Revised { .. })) => {
                self.reloaded(message.to_string(), shell);
                if matches!(message, Outcome::Mended { .. }) {
                    let (prove, undo) = (shell.key(Action::AutoAll), shell.key(Action::Undo));
                    shell
                        .add(format!("Press {prove} to prove again, or {undo} to take it out."), Tone::Faint);
                }
            }
            Ok(message) => {
                let is_proved = self.session.status(self.session.cursor().obligation) == Status::Proved;
                shell.say(
                    self.keep_hint(message.to_string()),
                    if is_proved { Tone::Good } else { Tone::Plain },
                );
            }
            Err(error) => {
                self.line.script.clear();
                self.expect_no_hint();
                if let Some(text) = typed
                    && self.line.shown().is_none()
                    && self.editing.editor.is_none()
                {
                    self.line.reopen(&text, error.span_in(&text), &self.session);
                }
                shell.say(error, Tone::Bad);
            }
        }
    }

    /// Gives the message back, unless it is a hint that an exercise keeps under its goal.
    pub(super) fn keep_hint(&mut self, message: String) -> String {
        match &mut self.sheet {
            Some(sheet) => sheet.keep_hint(message, &self.session),
            None => message,
        }
    }

    pub(super) fn expect_no_hint(&mut self) {
        self.sheet.iter_mut().for_each(SheetWork::expect_no_hint);
    }

    fn show(&mut self, view: View, shell: &mut Shell) {
        match view {
            View::Help(None) => shell.page = Some(help::keys(&shell.keymap)),
            View::Help(Some(topic)) => match self.session.rules().find(&topic).map(help::rule) {
                Ok(page) => shell.page = Some(page),
                Err(_) if let Some(usage) = Usage::find(&topic) => shell.page = Some(help::command(usage)),
                Err(error) => self.report(Err(error.into()), shell),
            },
            View::Goal => self.panes.focus = Pane::Sequent,
            View::Tree => self.panes.focus = Pane::Proof,
            View::Offers => self.panes.focus = Pane::Rules,
            View::Obligations(glob) => {
                self.panes.focus = Pane::Obligations;
                let words = glob.unwrap_or_default().replace(['*', '?'], " ");
                self.panes.obligations.set_filter(words.trim(), &mut self.session);
            }
            View::System => shell.page = Some(pages::system(&self.session)),
            View::Kept => shell.page = Some(pages::problems(&self.session, &shell.keymap)),
        }
    }
}
