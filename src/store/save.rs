//! Saving and autosaving, so that no step is lost, not even to another instance.
//!
//! A file is a set of proofs, possibly several for one obligation. A session replaces only the
//! versions that it has read or written itself; any other is someone else's work, and stays.

use super::changes::Splice;
use super::error::{SaveError, StoreError};
use super::format::{Digest, SessionFile};
use super::journal::{Journal, Trail};
use super::notice::Notice;
use super::read::{FileKind, read_alone};
use super::restore::saved_proof;
use super::rivalry::Rivalry;
use super::write::write_atomically;
use super::{Store, location};
use crate::command::script_of;
use crate::session::{Change, SavedProof, Session};
use crate::text::MAX_FILE_BYTES;
use rustc_hash::{FxHashMap, FxHashSet};
use std::io;
use std::path::{Path, PathBuf};

/// A longer journal is folded into the file.
const MAX_JOURNAL_BYTES: u64 = 8 << 20;

#[derive(Default)]
pub(super) struct Storage {
    /// The file that the session was read from or is autosaved to.
    home: Option<PathBuf>,
    is_autosaving: bool,
    /// By obligation, the versions in `home` that this session's own replace.
    known: FxHashMap<String, Vec<Digest>>,
    /// Likewise for those in its journal.
    trail: Trail,
    /// Whether `home` and its journal hold all that this session does.
    is_current: bool,
    /// Whether there are changes that are not in `home` itself.
    is_changed: bool,
    has_failed: bool,
    /// Whether a search that the user asked for has refuted an obligation.
    has_refuted: bool,
    /// Whether the user has been told of another instance.
    is_shared: bool,
    /// The other file last saved to.
    copy: Option<PathBuf>,
    /// Every version that this session has read or saved, which it may overwrite with no backup.
    own: FxHashSet<Digest>,
    rivalry: Rivalry,
}

impl Storage {
    pub fn attach(
        &mut self,
        home: Option<PathBuf>,
        read: &[SavedProof],
        is_autosaving: bool,
        is_current: bool,
    ) {
        *self =
            Storage { home, is_autosaving, is_current, rivalry: Rivalry::new(read), ..Storage::default() };
        for proof in read {
            let digest = proof.digest();
            self.known.entry(proof.obligation.clone()).or_default().push(digest);
            self.own.insert(digest);
        }
    }

    /// Where a bare `save` is to write, though nothing is read from there or autosaved to it.
    pub fn suggest(&mut self, path: PathBuf) {
        self.copy = Some(path);
    }

    fn knows(&self, proof: &SavedProof) -> bool {
        self.known.get(&proof.obligation).is_some_and(|known| known.contains(&proof.digest()))
            || self.trail.latest(&proof.obligation) == Some(proof)
    }
}

#[derive(Debug)]
pub struct Saved {
    pub path: PathBuf,
    /// Where the proofs are that the file held and this session has never seen.
    pub backup: Option<PathBuf>,
}

impl Store {
    /// Saves what an edit changed: as a line in the journal, where that will do.
    pub fn record(&mut self, session: &Session, change: &Change) {
        let obligation = match change {
            Change::Subtree { obligation, .. } | Change::Proof(obligation) | Change::Refuted(obligation) => {
                *obligation
            }
            Change::Everything => return self.autosave_all(session),
        };
        self.storage.has_refuted |= matches!(change, Change::Refuted(_));
        self.storage.is_changed = true;
        // A hand-in may be sent off at any moment, and a journal would not go with it.
        let can_append = self.part.is_none()
            && self.storage.is_autosaving
            && self.storage.is_current
            && self.storage.trail.length() <= MAX_JOURNAL_BYTES
            && self.home().is_some_and(is_writable);

        if !(can_append && self.append(session, obligation, change).is_ok()) {
            self.autosave_all(session);
        }
    }

    /// Saves to the file last saved to, or else to the session's own.
    pub fn save(&mut self, session: &Session) -> Result<Saved, StoreError> {
        let path = self.storage.copy.clone().or_else(|| self.storage.home.clone());
        self.save_as(session, &path.ok_or(StoreError::NoDestination)?)
    }

    /// Writes the whole session to `path`. Autosaving goes on where it was.
    pub fn save_as(&mut self, session: &Session, path: &Path) -> Result<Saved, StoreError> {
        let target = location::resolved(path);
        let saved = if self.home() == Some(&target) {
            self.save_home(session).map(|()| None)
        } else {
            self.save_copy(session, target)
        };
        let backup = saved.map_err(|error| StoreError::CannotSave { path: path.into(), error })?;
        Ok(Saved { path: path.into(), backup })
    }

    /// The file that the work is kept in.
    pub fn home(&self) -> Option<&Path> {
        self.storage.home.as_deref()
    }

    /// Whether there are changes that no file holds.
    pub fn has_unsaved_work(&self) -> bool {
        self.storage.is_changed && (!self.storage.is_autosaving || self.storage.has_failed)
    }

    /// Gives the backup, if the file held proofs that this session has never seen.
    fn save_copy(&mut self, session: &Session, path: PathBuf) -> Result<Option<PathBuf>, SaveError> {
        let journal = Journal::lock(&path)?;
        let proofs = self.saved_proofs(session);
        self.storage.own.extend(proofs.iter().map(SavedProof::digest));
        let is_precious = |it: &SavedProof| {
            (it.steps.steps() > 0 || !it.answer.is_empty()) && !self.storage.own.contains(&it.digest())
        };
        let old = existing(&path, &journal)?.filter(|old| old.proofs.iter().any(is_precious));
        let backup = old.map(|old| (old, location::backup(&path)));
        if let Some((old, backup)) = &backup {
            write_atomically(backup, old.to_string())?;
        }
        self.write(session, &path, proofs, journal)?;
        self.storage.copy = Some(path);
        self.storage.is_changed &= self.storage.is_autosaving;
        Ok(backup.map(|(_, backup)| backup))
    }

    fn save_home(&mut self, session: &Session) -> Result<(), SaveError> {
        let Some(path) = self.storage.home.clone() else { return Ok(()) };
        let journal = Journal::lock(&path)?;
        let found = existing(&path, &journal)?.map(|file| file.proofs).unwrap_or_default();
        let is_rewritten = self.storage.rivalry.is_rewritten(&found);
        let (still_there, mut others): (Vec<_>, Vec<_>) =
            found.into_iter().partition(|it| self.storage.knows(it));
        if is_rewritten {
            self.storage.rivalry.observe(&still_there, &others);
        }
        let mut proofs = self.saved_proofs(session);
        let mut known = FxHashMap::<String, Vec<Digest>>::default();
        proofs.iter().for_each(|it| known.entry(it.obligation.clone()).or_default().push(it.digest()));
        let defended = self.storage.rivalry.defended(&proofs);
        // A proof that is unchanged here, and that another instance has taken further, stays replaced.
        let is_overtaken = |proof: &SavedProof| {
            others.iter().any(|other| other.obligation == proof.obligation)
                && self.storage.knows(proof)
                && !still_there.contains(proof)
                && !defended.contains(proof.exercise())
        };
        proofs.retain(|proof| !is_overtaken(proof));
        others.extend(still_there.into_iter().filter(|it| self.storage.rivalry.is_shared(it)));
        others.retain(|other| !proofs.contains(other));
        let is_shared = !others.is_empty();
        proofs.append(&mut others);
        self.storage.rivalry.note_written(&proofs);
        self.write(session, &path, proofs, journal)?;
        if is_shared {
            self.tell_of_another_instance();
        }
        self.storage.trail = Trail::cleared();
        let storage = &mut self.storage;
        (storage.known, storage.is_current, storage.is_changed, storage.has_failed) =
            (known, true, false, false);
        Ok(())
    }

    fn write(
        &self,
        session: &Session,
        path: &Path,
        proofs: Vec<SavedProof>,
        journal: Journal,
    ) -> io::Result<()> {
        let model = self.model_path.as_deref().map(|model| location::relative(model, path));
        let file = match &self.part {
            Some(part) => part.file(path, proofs),
            None => SessionFile::new(model, session.chosen_set(), proofs, session.source()),
        };
        let text = file.to_string();
        if text.len() as u64 > MAX_FILE_BYTES {
            let limit = MAX_FILE_BYTES >> 20;
            return Err(io::Error::other(format!("a session of over {limit} MB could not be read again")));
        }
        write_atomically(path, &text)?;
        journal.clear()
    }

    pub fn saved_proofs(&self, session: &Session) -> Vec<SavedProof> {
        let proofs =
            (0..session.obligations().len()).filter_map(|obligation| saved_proof(session, obligation));
        let proofs = proofs.chain(session.orphans().iter().cloned());
        match &self.part {
            Some(part) => part.with_the_rest(proofs),
            None => proofs.collect(),
        }
    }

    fn append(&mut self, session: &Session, index: usize, change: &Change) -> io::Result<()> {
        let (Some(home), Some(obligation)) = (self.home(), session.obligations().get(index)) else {
            return Ok(());
        };
        let (name, mut journal) = (obligation.name.clone(), Journal::lock(home)?);
        if journal.has_left(&mut self.storage.trail)? {
            self.tell_of_another_instance();
        }
        if let Change::Subtree { start, removed, subtree, .. } = change
            && self.storage.trail.can_splice(&name)
        {
            let splice = Splice { start: *start, removed: *removed, steps: script_of(subtree) };
            return journal.splice(&mut self.storage.trail, &name, splice);
        }
        let (replaces, proof) = (self.storage.known.get(&name).cloned(), saved_proof(session, index));
        journal.put(&mut self.storage.trail, &name, replaces.unwrap_or_default(), proof)?;
        self.storage.known.remove(&name);
        Ok(())
    }

    fn tell_of_another_instance(&mut self) {
        if !std::mem::replace(&mut self.storage.is_shared, true) {
            self.notices.push(Notice::AnotherInstance);
        }
    }

    /// Writes the whole session, moving on to another file if its own cannot take it.
    pub(super) fn autosave_all(&mut self, session: &Session) {
        (self.storage.is_changed, self.storage.is_current) = (true, false);
        let (Some(home), true) = (self.storage.home.clone(), self.storage.is_autosaving) else { return };
        let is_empty = session.orphans().is_empty()
            && (0..session.obligations().len()).all(|index| session.is_untouched(index));
        if is_empty && !self.storage.has_refuted && self.model_path.is_some() && !home.exists() {
            self.storage.is_changed = false;
            return;
        }
        if location::is_in_data_folder(&home) {
            location::make_folder_for(&home);
        }
        let Err(error) = self.save_home(session) else { return };
        let successor = matches!(error, SaveError::Foreign(_)).then(|| location::successor(&home));
        for other in successor.into_iter().chain(location::fallback(&home)) {
            location::make_folder_for(&other);
            self.storage.home = Some(other.clone());
            if self.save_home(session).is_ok() {
                return self.notices.push(Notice::Moved { from: home, error, to: other });
            }
        }
        if !std::mem::replace(&mut self.storage.has_failed, true) {
            self.notices.push(Notice::NotSaving { home: home.clone(), error });
        }
        self.storage.home = Some(home);
    }

    /// Folds the journal into the session's file. Without this it is folded in by the next to save.
    pub fn close(&mut self, session: &Session) {
        if self.storage.is_autosaving && self.storage.is_changed {
            self.autosave_all(session);
        }
    }
}

fn is_writable(path: &Path) -> bool {
    path.metadata().is_ok_and(|metadata| !metadata.permissions().readonly())
}

/// What a file about to be replaced holds, with its journal.
fn existing(path: &Path, journal: &Journal) -> Result<Option<SessionFile>, SaveError> {
    let mut file = match path.metadata() {
        Ok(metadata) if !metadata.is_file() => return Err(io::Error::other("it is not a plain file").into()),
        Ok(metadata) if metadata.len() > 0 => {
            let reading =
                read_alone(path, FileKind::Session).and_then(|it| it.damage.map_or(Ok(it.file), Err));
            reading.map_err(|fault| SaveError::Foreign(fault.message))?
        }
        _ => return Ok(None),
    };
    journal.fold_into(&mut file.proofs)?;
    Ok(Some(file))
}
