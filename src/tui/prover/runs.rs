//! The way from the proofs to the animator.

use crate::assist::{Diagnosis, RunClaim};
use crate::tui::explore::Explorer;
use crate::tui::keys::Action;
use crate::tui::shell::{Screen, Shell};
use crate::tui::theme::Tone;
use crate::tui::widgets::{Block, Page};
use crate::workspace::Workspace;
use std::time::Duration;

/// The screen waits meanwhile.
const TIME_FOR_A_RUN: Duration = Duration::from_secs(1);

/// The animator, which keeps its place while the proofs are on show.
#[derive(Default)]
pub struct Runs {
    explorer: Option<Explorer>,
    /// The obligation whose refuting run was last opened in it.
    refuted: Option<usize>,
}

impl Runs {
    pub fn shown(&self) -> Option<&Explorer> {
        self.explorer.as_ref().filter(|explorer| explorer.is_shown)
    }

    pub fn shown_mut(&mut self) -> Option<&mut Explorer> {
        self.explorer.as_mut().filter(|explorer| explorer.is_shown)
    }

    /// Opens the run that refutes the current obligation, unless that was done last time.
    fn open_refutation(&mut self, session: &Workspace) -> Option<()> {
        let (index, obligation, model) =
            (session.cursor().obligation, session.obligation()?, session.model());
        session.counterexample(index, &obligation.sequent)?.run()?;
        if self.refuted == Some(index) && self.explorer.as_ref().is_some_and(|it| it.is_of(session)) {
            return None;
        }
        let trace = RunClaim::of(model, obligation)?.trace(TIME_FOR_A_RUN)?;
        (self.explorer, self.refuted) = (Some(Explorer::following(session, trace)), Some(index));
        Some(())
    }

    /// Where it was left, or from the start if the model has changed since.
    pub fn animate(&mut self, session: &Workspace, shell: &mut Shell) {
        let model = session.model();
        if model.has_errors() {
            let key = shell.key(Action::Problems);
            return shell.say(format!("A model with errors cannot be run: {key} lists them"), Tone::Caution);
        }
        self.open_refutation(session);
        let name = session.obligation().map_or("", |it| it.component.as_str());
        self.explorer = match self.explorer.take() {
            Some(kept) if kept.is_of(session) => Some(kept),
            Some(stale) => stale.renewed(session, shell),
            None => Explorer::new(session, name, shell),
        };
        match &mut self.explorer {
            Some(explorer) => explorer.is_shown = true,
            None => shell.say("There is no machine or program to run here", Tone::Caution),
        }
    }

    /// A Promela model has no proofs, so their screen serves only to mend its errors.
    pub fn keep_to_animator(&mut self, session: &Workspace, shell: &mut Shell) -> bool {
        let is_due =
            self.shown().is_none() && session.model().promela.is_some() && !session.model().has_errors();
        if is_due {
            self.animate(session, shell);
        }
        is_due
    }

    /// Returns whether the screen has changed.
    pub fn tick(&mut self, session: &Workspace, shell: &mut Shell) -> bool {
        let Some(explorer) = self.shown_mut() else { return false };
        if explorer.is_of(session) {
            return explorer.tick(shell);
        }
        explorer.is_shown = false;
        self.animate(session, shell);
        true
    }

    pub fn show_diagnosis(&mut self, diagnosis: &Diagnosis, session: &Workspace, shell: &mut Shell) {
        let mut page = Page::new(diagnosis.title, vec![Block::Text(diagnosis.to_string(), Tone::Plain)]);
        if let Some(trace) = &diagnosis.trace {
            let mut explorer = Explorer::following(session, trace.clone());
            explorer.is_shown = false;
            self.explorer = Some(explorer);
            page.offers.push((Action::Animate, "open the run"));
        }
        page.offers.extend([(Action::Edit, "edit the model"), (Action::Command, "command")]);
        shell.page = Some(page);
    }
}
