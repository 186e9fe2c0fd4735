//! Running a command, and showing what the session replies.

use super::{Pane, Prover, pages};
use crate::session::{Command, Error, Reply, Status, Usage, View};
use crate::tui::help;
use crate::tui::keys::Action;
use crate::tui::shell::Shell;
use crate::tui::theme::Tone;

impl Prover {
    /// A refused line stays on the command line, to be put right.
    pub(super) fn run_line(&mut self, text: &str, shell: &mut Shell) {
        self.last_line = Some(text.into());
        let reply = self.execute_line(text, shell);
        self.obligations.reveal(&self.session);
        if self.pane == Pane::Obligations
            && matches!(Command::parse(text), Ok(Some(Command::Rule(_) | Command::Goto(_))))
        {
            self.pane = Pane::Sequent;
        }
        self.obey(reply, shell);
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
        self.last_line = None;
    }

    pub(super) fn report(&mut self, outcome: Result<String, Error>, shell: &mut Shell) {
        let typed = self.last_line.take();
        match outcome {
            Ok(message) => {
                let is_proved = self.session.status(self.session.cursor().obligation) == Status::Proved;
                shell.say(self.keep_hint(message), if is_proved { Tone::Good } else { Tone::Plain });
            }
            Err(error) => {
                self.script.clear();
                self.expect_no_hint();
                if let Some(text) = typed.filter(|_| self.line.is_none() && self.editor.is_none()) {
                    self.reopen_line(&text, error.span_in(&text));
                }
                shell.say(error, Tone::Bad);
            }
        }
    }

    fn show(&mut self, view: View, shell: &mut Shell) {
        match view {
            View::Help(None) => shell.page = Some(help::keys(&shell.keymap)),
            View::Help(Some(topic)) => match self.session.rules().find(&topic).map(help::rule) {
                Ok(page) => shell.page = Some(page),
                Err(_) if let Some(usage) = Usage::find(&topic) => shell.page = Some(help::command(usage)),
                Err(error) => self.report(Err(error), shell),
            },
            View::Goal => self.pane = Pane::Sequent,
            View::Tree => self.pane = Pane::Proof,
            View::Offers => self.pane = Pane::Rules,
            View::Obligations(glob) => {
                self.pane = Pane::Obligations;
                self.set_filter(Pane::Obligations, glob.unwrap_or_default().replace(['*', '?'], " ").trim());
            }
            View::System => shell.page = Some(pages::system(&self.session)),
            View::Kept => shell.page = Some(pages::problems(&self.session, &shell.keymap)),
        }
    }
}
