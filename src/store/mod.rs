//! Sessions on disk: the format, the journal beside it, merging with another instance, and recovery.
//! Nothing read here is believed: it is only text for the kernel to check.

mod answers;
mod bookmarks;
mod changes;
mod deferred;
mod error;
mod format;
mod hand_in;
mod journal;
mod location;
mod model_file;
mod notice;
mod open;
mod read;
mod restore;
mod rivalry;
mod save;
mod sheet_part;
mod write;

pub use answers::{Entries, Slot};
pub use bookmarks::{Bookmark, Bookmarks, Visit};
pub use error::StoreError;
pub use format::{Digest, fingerprint, ron_options};
pub use hand_in::{Assignment, HandIn, OpenHandIn};
pub use location::{data_folder, way_to};
pub use model_file::ModelNews;
pub use notice::Notice;
pub use open::{Mode, ModelUsed};
pub use read::{FileKind, version_in};
pub use save::Saved;
pub use write::{Quoted, write_atomically};

use crate::model::Diagnostic;
#[cfg(test)]
pub use read::read_session;
#[cfg(test)]
pub use restore::{Restorer, saved_proof};
use save::Storage;
use sheet_part::SheetPart;
use std::path::{Path, PathBuf};

/// Where a session came from and where it is kept. It writes only when it is handed a change, or
/// told to save or close.
#[derive(Default)]
pub struct Store {
    storage: Storage,
    model_path: Option<PathBuf>,
    model_used: ModelUsed,
    /// If the session is at one exercise of a sheet: the rest of the hand-in.
    part: Option<SheetPart>,
    damage: Vec<Diagnostic>,
    notices: Vec<Notice>,
}

impl Store {
    /// Where the model is, or was; none for an embedded one.
    pub fn model_path(&self) -> Option<&Path> {
        self.model_path.as_deref()
    }

    pub fn model_used(&self) -> ModelUsed {
        self.model_used
    }

    /// What was wrong with the session's file, if only part of it could be read.
    pub fn damage(&self) -> &[Diagnostic] {
        &self.damage
    }

    pub fn take_notices(&mut self) -> Vec<Notice> {
        std::mem::take(&mut self.notices)
    }
}
