//! Opening, saving and reloading, and the hand-in of a sheet.

use super::Workspace;
use crate::assist::{Assistant, Contradictions, Suggestions};
use crate::model::{Diagnostic, Example, ObligationSet, Source};
use crate::outcome::{Error, Outcome};
use crate::store::{Assignment, Entries, HandIn, Mode, ModelNews, ModelUsed, OpenHandIn, Store};
use std::path::{Path, PathBuf};

impl Workspace {
    pub fn open(path: &Path, set: Option<ObligationSet>, mode: Mode) -> Result<Workspace, Diagnostic> {
        Store::open(path, set, mode).map(Workspace::of)
    }

    pub fn open_model(path: &Path, set: Option<ObligationSet>, mode: Mode) -> Result<Workspace, Diagnostic> {
        Store::open_model(path, set, mode).map(Workspace::of)
    }

    pub fn open_saved(path: &Path, set: Option<ObligationSet>, mode: Mode) -> Result<Workspace, Diagnostic> {
        Store::open_saved(path, set, mode).map(Workspace::of)
    }

    pub fn open_example(example: &Example) -> Workspace {
        Workspace::of(Store::open_example(example))
    }

    pub fn model_path(&self) -> Option<&Path> {
        self.store.model_path()
    }

    pub fn model_used(&self) -> ModelUsed {
        self.store.model_used()
    }

    pub fn damage(&self) -> &[Diagnostic] {
        self.store.damage()
    }

    pub fn home(&self) -> Option<&Path> {
        self.store.home()
    }

    pub fn has_unsaved_work(&self) -> bool {
        self.store.has_unsaved_work()
    }

    pub fn save_as(&mut self, path: &Path) -> Result<Outcome, Error> {
        Ok(Outcome::Saved(self.store.save_as(&self.session, path)?))
    }

    pub fn close(&mut self) {
        self.store.close(&self.session);
    }

    pub fn reload(&mut self, source: Source) -> Outcome {
        let news = self.store.reload(&mut self.session, &self.rules, source);
        self.reloaded(news)
    }

    pub fn reload_if_changed(&mut self) -> Option<Outcome> {
        let news = self.store.reload_if_changed(&mut self.session, &self.rules)?;
        Some(self.reloaded(news))
    }

    pub fn edit_model(&mut self, name: &str, text: String) -> Result<Outcome, Error> {
        let news = self.store.edit_model(&mut self.session, &self.rules, name, text)?;
        Ok(self.reloaded(news))
    }

    pub fn on_sheet(
        sheet: &Path,
        assignment: Assignment,
        entries: Entries,
        save_to: Option<PathBuf>,
    ) -> Workspace {
        Workspace {
            rules: assignment.rules.clone(),
            ..Workspace::of(Store::on_sheet(sheet, assignment, entries, save_to))
        }
    }

    pub fn resume_sheet(sheet: &Path, assignment: Assignment, opened: OpenHandIn) -> Workspace {
        Workspace {
            rules: assignment.rules.clone(),
            ..Workspace::of(Store::resume_sheet(sheet, assignment, opened))
        }
    }

    /// One exercise's work, replayed with no search.
    pub fn replaying(hand_in: &HandIn, assignment: Assignment) -> Workspace {
        let entries = hand_in.of_exercise(&assignment.id).entries;
        Workspace::on_sheet(Path::new(""), assignment, entries, None)
    }

    pub fn enter(&mut self, assignment: Assignment) {
        (self.rules, self.assistant) = (assignment.rules.clone(), Assistant::default());
        self.session = self.store.enter(&self.session, assignment);
    }

    pub fn hand_in(&self) -> HandIn {
        self.store.hand_in(self)
    }

    pub fn answer(&self, subject: &str) -> Option<String> {
        self.store.answer(subject)
    }

    pub fn set_answer(&mut self, subject: &str, text: &str) {
        self.store.set_answer(&self.session, subject, text);
    }

    pub fn entries(&self) -> Option<&Entries> {
        self.store.entries()
    }

    pub fn change_entries(&mut self, change: impl FnOnce(&mut Entries)) {
        self.store.change_entries(&self.session, change);
    }

    pub fn check_editable(&self) -> Result<(), Error> {
        Ok(self.store.check_editable()?)
    }

    pub(super) fn reloaded(&mut self, news: ModelNews) -> Outcome {
        if matches!(news, ModelNews::Reloaded { .. }) {
            self.assistant.contradictions = Contradictions::default();
            self.assistant.suggestions = Suggestions::default();
        }
        Outcome::Model(news)
    }
}
