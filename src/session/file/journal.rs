//! The changes made since a session's file was written: a hidden file beside it, with a line for
//! each. It is also the lock that instances take in turn to change either.

use super::{Digest, SavedProof, location, read};
use rustc_hash::FxHashMap;
use serde::{Deserialize, Serialize};
use std::fs::{self, File};
use std::io::{self, Read, Seek, SeekFrom, Write};
use std::path::{Path, PathBuf};
use std::time::{Duration, Instant};

/// How long to wait for an instance that holds the lock, and may have been suspended.
const PATIENCE: Duration = Duration::from_secs(3);
/// A journal is cut to this length just before it is removed, so that whoever was waiting for its
/// lock knows to open the next one.
const REMOVED: u64 = 1;

/// Applying a run of records a second time changes nothing.
#[derive(Serialize, Deserialize)]
pub struct Record {
    pub obligation: String,
    pub replaces: Vec<Digest>,
    pub proof: Option<SavedProof>,
}

/// Held while it lives.
pub struct Journal {
    file: File,
    path: PathBuf,
}

fn path_for(session: &Path) -> PathBuf {
    location::hidden_beside(&location::resolved(session), "journal")
}

impl Journal {
    pub fn lock(session: &Path) -> io::Result<Journal> {
        let (path, start) = (path_for(session), Instant::now());
        let mut removed_seen = 0;
        loop {
            let file = File::options().read(true).write(true).create(true).truncate(false).open(&path)?;
            // Any other failure means a file system without locks, which is no reason not to save.
            if let Err(fs::TryLockError::WouldBlock) = file.try_lock() {
                if start.elapsed() > PATIENCE {
                    return Err(io::Error::other("another instance keeps it locked"));
                }
                std::thread::sleep(Duration::from_millis(2));
            } else if file.metadata()?.len() == REMOVED && removed_seen < 8 {
                removed_seen += 1;
            } else {
                return Ok(Journal { file, path });
            }
        }
    }

    /// Gives the new length.
    pub fn append(&mut self, record: &Record, must_sync: bool) -> io::Result<u64> {
        // The break before it parts the record from one that was cut short.
        let line = format!("\n{}\n", read::options().to_string(record).map_err(io::Error::other)?);
        let length = self.file.seek(SeekFrom::End(0))?;
        self.file.write_all(line.as_bytes())?;
        if must_sync {
            self.file.sync_data()?;
        }
        Ok(length + line.len() as u64)
    }

    pub fn fold_into(&self, proofs: &mut Vec<SavedProof>) -> io::Result<()> {
        let mut changes = Vec::new();
        (&self.file).read_to_end(&mut changes)?;
        fold(&changes, proofs);
        Ok(())
    }

    /// For when the session's file holds every change.
    pub fn clear(self) -> io::Result<()> {
        self.file.set_len(0)
    }
}

impl Drop for Journal {
    fn drop(&mut self) {
        if self.file.metadata().is_ok_and(|it| it.len() <= REMOVED) && self.file.set_len(REMOVED).is_ok() {
            // An empty journal that stays does no harm.
            let _ = fs::remove_file(&self.path);
        }
    }
}

/// The journal of a session, without taking the lock or leaving a file.
pub fn peek(session: &Path) -> Vec<u8> {
    Some(path_for(session))
        .filter(|path| path.is_file())
        .and_then(|path| fs::read(path).ok())
        .unwrap_or_default()
}

/// A line that cannot be read was cut short, so its change was never acknowledged.
pub fn fold(changes: &[u8], proofs: &mut Vec<SavedProof>) {
    let lines = changes.split(|byte| *byte == b'\n').filter(|line| !line.is_empty());
    let mut records: FxHashMap<String, Vec<Record>> = FxHashMap::default();
    for record in lines.filter_map(|line| read::options().from_bytes::<Record>(line).ok()) {
        records.entry(record.obligation.clone()).or_default().push(record);
    }
    for (obligation, records) in records {
        let mut versions: Vec<_> = proofs.extract_if(.., |proof| proof.obligation == obligation).collect();
        for Record { replaces, proof, .. } in records {
            versions
                .retain(|version| !replaces.contains(&version.digest()) && Some(version) != proof.as_ref());
            versions.extend(proof);
        }
        proofs.append(&mut versions);
    }
}
