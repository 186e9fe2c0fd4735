//! The one owner of a session, its rules, its store and its assistant. It hands each request to the
//! part that does it, and what an edit changed to the store.
//!
//! It reads as the [`Session`] that it holds. Dropping it writes nothing: call [`Workspace::close`].

mod assistance;
mod execute;
mod files;
mod hints;
mod mending;
#[cfg(test)]
mod tests;

pub use execute::Reply;

use crate::assist::{Assistant, Hints};
use crate::command::{Clipboard, Rules, matching_obligations};
use crate::jobs::DEFAULT_TIMEOUT;
use crate::model::{Model, ObligationSet, ProofFiles, Source};
use crate::outcome::{Error, Outcome};
use crate::session::Session;
use crate::store::Store;
use crate::text::printable;
use std::sync::Arc;
use std::time::Duration;

pub struct Workspace {
    session: Session,
    rules: Rules,
    clipboard: Clipboard,
    assistant: Assistant,
    store: Store,
    timeout: Duration,
    /// None if Rodin's proofs are not to be followed.
    proof_files: Option<Arc<ProofFiles>>,
    notices: Vec<String>,
}

impl std::ops::Deref for Workspace {
    type Target = Session;

    fn deref(&self) -> &Session {
        &self.session
    }
}

impl Workspace {
    /// With no proofs. It touches no file until it is told to save.
    pub fn new(source: Source, set: Option<ObligationSet>) -> Workspace {
        let model = Model::load(&source, set);
        Workspace::on(source, model, set)
    }

    /// Like [`new`](Workspace::new), for a model that is loaded already.
    pub fn on(source: Source, model: Model, set: Option<ObligationSet>) -> Workspace {
        Workspace::of((Session::new(source, model, set), Store::default()))
    }

    fn of((session, store): (Session, Store)) -> Workspace {
        Workspace {
            session,
            store,
            rules: Rules::default(),
            clipboard: Clipboard::default(),
            assistant: Assistant::default(),
            timeout: DEFAULT_TIMEOUT,
            proof_files: Some(Arc::default()),
            notices: Vec::new(),
        }
    }

    pub fn rules(&self) -> &Rules {
        &self.rules
    }

    /// The rules for steps from now on, those replayed from a file included.
    pub fn set_rules(&mut self, rules: Rules) {
        (self.rules, self.assistant.hints) = (rules, Hints::default());
    }

    /// How long each search may take.
    pub fn set_timeout(&mut self, timeout: Duration) {
        self.timeout = timeout;
    }

    pub fn ignore_stored_proofs(&mut self) {
        self.proof_files = None;
    }

    pub fn select(&mut self, obligation: usize) {
        self.session.select(obligation);
    }

    pub fn select_goal(&mut self, path: Vec<usize>) {
        self.session.select_goal(path);
    }

    pub fn next_open(&mut self) -> bool {
        self.session.next_open()
    }

    #[cfg(any(test, fuzzing))]
    pub fn find(&self, name: &str) -> Result<usize, Error> {
        Ok(crate::command::find_obligation(self, name)?)
    }

    pub fn matching(&self, glob: Option<&str>) -> Result<Vec<usize>, Error> {
        Ok(matching_obligations(self, glob)?)
    }

    pub fn can_paste(&self) -> bool {
        self.clipboard.is_full()
    }

    pub fn add_notice(&mut self, notice: &str) {
        self.collect_notices();
        self.notices.push(printable(notice).into());
    }

    /// What the user should hear once: where work was resumed from, or that it cannot be saved.
    pub fn take_notices(&mut self) -> Vec<String> {
        self.collect_notices();
        std::mem::take(&mut self.notices)
    }

    fn collect_notices(&mut self) {
        self.notices
            .extend(self.store.take_notices().iter().map(|it| printable(&it.to_string()).into_owned()));
    }

    fn recorded(&mut self, outcome: Outcome) -> Outcome {
        outcome.changes().iter().for_each(|change| self.store.record(&self.session, change));
        outcome
    }
}
