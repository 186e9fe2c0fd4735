//! Follows edits to the model, on disk or from the editor.

use super::Store;
use super::error::StoreError;
use super::open::ModelUsed;
use super::restore::{Restorer, saved_proof};
use super::write::write_atomically;
use crate::command::{Rules, Searching};
use crate::model::{Diagnostic, Model, Source};
use crate::session::{Session, Summary};
use crate::text::encode_like;
use rustc_hash::FxHashSet;
use std::path::{Path, PathBuf};

#[derive(Debug)]
pub enum ModelNews {
    Reloaded {
        has_errors: bool,
        summary: Summary,
    },
    /// The model can no longer be read, and stays as it was.
    Gone(Diagnostic),
}

impl Store {
    /// Regenerates the obligations from `source` and replays the proofs on those that changed.
    pub fn reload(&mut self, session: &mut Session, rules: &Rules, source: Source) -> ModelNews {
        let model = Model::load(&source, session.chosen_set());
        let restorer =
            Restorer { rules, searching: Searching::ForArithmetic, is_parallel: self.part.is_none() };
        let change = session.replace_model(source, model, |new, old, displaced| {
            let mut proofs = old.orphans().to_vec();
            proofs.extend(displaced.iter().filter_map(|index| saved_proof(old, *index)));
            restorer.restore(new, &proofs);
            let old_names: FxHashSet<&str> = old.obligations().iter().map(|it| it.name.as_str()).collect();
            restorer.follow_renames(new, |name| !old_names.contains(name));
        });
        self.keep_edited_model(session);
        self.record(session, &change);
        ModelNews::Reloaded { has_errors: session.model().has_errors(), summary: session.summary() }
    }

    pub fn reload_from_disk(
        &mut self,
        session: &mut Session,
        rules: &Rules,
    ) -> Result<ModelNews, StoreError> {
        let path = self.model_path.as_ref().ok_or(StoreError::NoModelFile)?;
        let source = Source::read(path)
            .map_err(|error| StoreError::Unreadable { place: error.place.into(), message: error.message })?;
        self.model_used = ModelUsed::Disk;
        Ok(self.reload(session, rules, source))
    }

    /// Reloads if the model on disk is no longer the one in use. Says so once if it has gone.
    pub fn reload_if_changed(&mut self, session: &mut Session, rules: &Rules) -> Option<ModelNews> {
        let read = Source::read(self.model_path.as_ref()?);
        let now = if read.is_ok() { ModelUsed::Disk } else { ModelUsed::Snapshot };
        let was_on_disk = std::mem::replace(&mut self.model_used, now) == ModelUsed::Disk;
        match read {
            Ok(source) => (source != *session.source()).then(|| self.reload(session, rules, source)),
            Err(error) => was_on_disk.then_some(ModelNews::Gone(error)),
        }
    }

    /// Gives one of the model's files new text, on disk too if it came from there, and reloads.
    pub fn edit_model(
        &mut self,
        session: &mut Session,
        rules: &Rules,
        name: &str,
        text: String,
    ) -> Result<ModelNews, StoreError> {
        self.check_editable()?;
        let mut source = session.source().clone();
        let file = source.files.iter_mut().find(|file| file.name == name);
        let file = file.ok_or_else(|| StoreError::UnknownFile { name: name.to_string() })?;
        if self.model_used == ModelUsed::Disk
            && let Some(model) = &self.model_path
        {
            if Source::read(model).is_ok_and(|on_disk| on_disk != *session.source()) {
                return Err(StoreError::ChangedMeanwhile { name: name.to_string() });
            }
            let path = path_of(model, session.source(), name)
                .ok_or_else(|| StoreError::NotWritable { name: name.to_string() })?;
            let old = std::fs::read(&path).unwrap_or_default();
            write_atomically(&path, encode_like(&old, &text))
                .map_err(|error| StoreError::CannotWrite { path: path.clone(), error })?;
        }
        file.text = text;
        Ok(self.reload(session, rules, source))
    }
}

/// Where one of the files of the model at `model` is. None if they are in an archive.
fn path_of(model: &Path, source: &Source, name: &str) -> Option<PathBuf> {
    if model.is_dir() {
        return Some(model.join(name));
    }
    source.files.iter().any(|file| model.ends_with(&file.name)).then(|| model.with_file_name(name))
}
