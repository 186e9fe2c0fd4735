//! Suggestions for refuted obligations, and putting one into the model and taking it out again.

use super::{Reply, Workspace};
use crate::assist::Fault;
use crate::jobs::{Accepted, Job, JobError, Task};
use crate::model::{Addition, InsertionError, Model, Severity};
use crate::outcome::{Error, Outcome, declaration_advice, suggestion_lines};
use crate::session::{Direction, Revision, Status};

#[derive(Debug, thiserror::Error)]
enum MendError {
    #[error("only a refuted obligation gets suggestions: try `auto` or `refute` on it first")]
    NotRefuted,
    #[error("only an Event-B model gets suggestions")]
    NotEventB,
    #[error("there is no suggestion {0}: `suggest` lists them")]
    NoSuchSuggestion(usize),
    #[error("{file} has been edited since {name}, so it is left as it is")]
    EditedSince { file: String, name: String },
}

impl Workspace {
    /// What would mend an obligation, the best first, once a search has found it.
    pub fn suggestions(&self, obligation: usize) -> &[Addition] {
        if self.rules.limits.hides_suggestions() || self.status(obligation) != Status::Refuted {
            return &[];
        }
        self.assistant.suggestions.get(obligation).unwrap_or_default()
    }

    /// For a sequent's refuted `WD`, that a declaration would mend it.
    pub fn missing_declaration(&self, obligation: usize) -> Option<String> {
        if self.rules.limits.hides_suggestions() || self.status(obligation) != Status::Refuted {
            return None;
        }
        declaration_advice(&self.model().undeclared_functions(obligation))
    }

    /// All that is known to mend an obligation, in words.
    pub fn mending_advice(&self, obligation: usize) -> Vec<String> {
        let mut lines = suggestion_lines(self.suggestions(obligation));
        lines.extend(self.missing_declaration(obligation));
        lines
    }

    /// A search for each of these obligations that is refuted and has had none.
    pub fn suggestion_jobs(&self, obligations: &[usize]) -> Vec<Job> {
        let new = obligations.iter().filter(|it| self.assistant.suggestions.get(**it).is_none());
        new.filter_map(|it| self.job_maker().suggestion_job(*it)).collect()
    }

    /// After a search that ended with no result, so that it is not begun again unasked.
    pub fn give_up_suggesting(&mut self, obligation: usize) {
        self.assistant.suggestions.note(obligation, Vec::new());
    }

    pub(super) fn suggest(&self) -> Result<Reply, Error> {
        let index = self.cursor().obligation;
        if self.rules.limits.hides_suggestions() {
            return Err(JobError::Barred { command: "suggest".into() }.into());
        }
        if self.status(index) != Status::Refuted {
            return Err(Error::other(MendError::NotRefuted));
        }
        if let Some(advice) = self.missing_declaration(index) {
            return Ok(Reply::Done(Outcome::Remark(advice)));
        }
        match self.suggestions(index) {
            [] => {
                let fault = Fault::of(self, index).ok_or_else(|| Error::other(MendError::NotEventB))?;
                self.job(Task::Suggest(fault.into())).map(Reply::Search)
            }
            known => Ok(Reply::Done(Outcome::Searched(Accepted::Suggestions(known.to_vec()).into()))),
        }
    }

    /// Adds the suggestion with this number, from 1. Nothing is added unseen: if there are none yet,
    /// it looks for them.
    pub(super) fn mend(&mut self, number: usize) -> Result<Reply, Error> {
        if self.rules.limits.hides_suggestions() {
            return Err(JobError::Barred { command: "mend".into() }.into());
        }
        let known = self.suggestions(self.cursor().obligation);
        if known.is_empty() {
            return self.suggest();
        }
        let addition = number.checked_sub(1).and_then(|index| known.get(index));
        let addition = addition.ok_or_else(|| Error::other(MendError::NoSuchSuggestion(number)))?.clone();
        self.check_editable()?;
        let file = self.source().with_addition(&addition).map_err(Error::other)?;
        let mut source = self.source().clone();
        let old = source.files.iter_mut().find(|it| it.name == file.name);
        let before = old.map(|old| std::mem::replace(&mut old.text, file.text.clone())).unwrap_or_default();
        if errors(&Model::load(&source, self.chosen_set())) > errors(self.model()) {
            return Err(Error::other(InsertionError::NoPlace(addition.to_string())));
        }
        let name = format!("adding {addition}");
        self.edit_model(&file.name, file.text.clone())?;
        self.session.record_revision(name, Revision { file: file.name, before, after: file.text });
        Ok(Reply::Done(Outcome::Mended { addition, summary: self.summary() }))
    }

    /// Undoes or redoes an addition, unless the file has changed since. The history then goes on without it.
    pub(super) fn revert_revision(&mut self, direction: Direction) -> Result<Option<Outcome>, Error> {
        let Some((name, Revision { file, before, after })) = self.next_revision(direction) else {
            return Ok(None);
        };
        self.reload_if_changed();
        let (expected, wanted) = if direction == Direction::Undo { (after, before) } else { (before, after) };
        if self.source().text_of(&file) != Some(&expected) {
            self.session.forget_revision(direction);
            return Err(Error::other(MendError::EditedSince { file, name }));
        }
        self.edit_model(&file, wanted)?;
        self.session.pass_revision(direction);
        Ok(Some(Outcome::Revised { direction, name, summary: self.summary() }))
    }
}

fn errors(model: &Model) -> usize {
    model.diagnostics.iter().filter(|it| it.severity == Severity::Error).count()
}
