//! Finds a component's `.bpr` in a folder or an archive, and one proof in it.

use super::error::Unreadable;
use super::index::{Index, proof_from};
use crate::logic::stored::StoredProof;
use crate::model::archive::Format;
use crate::model::{Obligation, Source, SourceFile};
use crate::text::{self, MAX_FILE_BYTES, printable};
use rustc_hash::FxHashMap;
use std::fs::File;
use std::io::{self, BufRead, BufReader, Read, Seek, SeekFrom};
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, PoisonError};
use std::time::SystemTime;

const BUFFER_BYTES: usize = 64 << 10;
/// Enough to tell an archive, or a file's encoding.
const SAMPLE_BYTES: u64 = 512;

/// Where Rodin would keep the proof of an obligation.
#[derive(Clone, Debug)]
pub struct ProofName {
    /// Named as a [`SourceFile`] is.
    pub file: String,
    name: String,
}

/// Differs after any change to a file.
type Stamp = (Option<SystemTime>, u64);
type Indexed = Result<Option<Index>, Unreadable>;

/// The indices of the files that have been needed so far.
#[derive(Default, Debug)]
pub struct ProofFiles(Mutex<FxHashMap<String, (Stamp, Arc<Indexed>)>>);

enum Location<'a> {
    File(PathBuf),
    Entry { archive: &'a Path, format: Format, name: &'a str },
}

impl ProofName {
    /// `None` unless the obligation comes from one of Rodin's files. This reads nothing.
    pub fn of(obligation: &Obligation, source: &Source) -> Option<ProofName> {
        let name = obligation.name.strip_prefix(&obligation.component)?.strip_prefix('/')?;
        let stem = |file: &SourceFile| {
            let (stem, extension) = file.name.rsplit_once('.')?;
            let is_its_own = printable(stem)
                .strip_suffix(&obligation.component)
                .is_some_and(|folder| folder.is_empty() || folder.ends_with('/'));
            let is_rodin = ["bum", "buc"].iter().any(|it| extension.eq_ignore_ascii_case(it));
            (is_its_own && is_rodin).then(|| stem.to_owned())
        };
        let stem = source.files.iter().filter_map(stem).min_by_key(String::len)?;
        Some(ProofName { file: format!("{stem}.bpr"), name: name.into() })
    }

    /// That of the well-definedness of a theorem.
    pub fn of_definedness(&self) -> Option<ProofName> {
        Some(ProofName { file: self.file.clone(), name: format!("{}/WD", self.name.strip_suffix("/THM")?) })
    }
}

impl ProofFiles {
    /// `model` is the path that the model was read from.
    pub fn read(&self, model: &Path, wanted: &ProofName) -> Result<Option<StoredProof>, Unreadable> {
        let Some(location) = Location::of(model, &wanted.file) else { return Ok(None) };
        let indexed = self.index(&location, &wanted.file)?;
        let index = indexed.as_ref().as_ref().map_err(Unreadable::clone)?;
        let Some(range) = index.as_ref().and_then(|index| index.find(&wanted.name)) else { return Ok(None) };
        Ok(location.read_from(range.start, |file| proof_from(file, range.end - range.start))?.flatten())
    }

    fn index(&self, location: &Location, name: &str) -> Result<Arc<Indexed>, Unreadable> {
        let stamp = location.stamp()?;
        // Held while a file is scanned, since the other searches most likely want the same one.
        let mut known = self.0.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some((_, index)) = known.get(name).filter(|(then, _)| *then == stamp) {
            return Ok(index.clone());
        }
        let index = Arc::new(location.read_from(0, |file| Index::of(file)));
        known.insert(name.into(), (stamp, index.clone()));
        Ok(index)
    }
}

impl<'a> Location<'a> {
    fn of(model: &'a Path, name: &'a str) -> Option<Location<'a>> {
        // Not pipes or devices, where reading may never end.
        if model.is_file() {
            let sample = sample_of(&mut File::open(model).ok()?).ok()?;
            if let Some(format) = Format::of(&model.to_string_lossy(), &sample) {
                return Some(Location::Entry { archive: model, format, name });
            }
        }
        let path = if model.is_dir() { model } else { model.parent()? }.join(name);
        [path.clone(), path.with_extension("BPR")].into_iter().find(|it| it.is_file()).map(Location::File)
    }

    fn stamp(&self) -> io::Result<Stamp> {
        let metadata = match self {
            Location::File(path) => path.metadata()?,
            Location::Entry { archive, .. } => archive.metadata()?,
        };
        Ok((metadata.modified().ok(), metadata.len()))
    }

    /// Gives `read` the file's text in UTF-8, from byte `start` of that. `None` if there is no such file.
    fn read_from<T>(
        &self,
        start: u64,
        read: impl Fn(&mut dyn BufRead) -> Result<T, Unreadable>,
    ) -> Result<Option<T>, Unreadable> {
        match self {
            Location::File(path) => {
                let mut file = File::open(path)?;
                let (seek, skip) = if is_utf16(&sample_of(&mut file)?) { (0, start) } else { (start, 0) };
                file.seek(SeekFrom::Start(seek))?;
                read_stream(&mut file, skip, read).map(Some)
            }
            Location::Entry { archive, format, name } => {
                let bytes = text::read_bytes(File::open(archive)?, MAX_FILE_BYTES).map_err(file_error)?;
                // The walk ends at the first `Err`, which here carries the result.
                let walked = format.for_each_file(&bytes, |(found, content)| {
                    if !found.eq_ignore_ascii_case(name) {
                        return Ok(());
                    }
                    Err(content.map_err(Unreadable::from).and_then(|it| read_stream(it, start, &read)))
                });
                walked.map_err(file_error)?.err().transpose()
            }
        }
    }
}

fn read_stream<T>(
    mut stream: &mut dyn Read,
    skip: u64,
    read: impl Fn(&mut dyn BufRead) -> Result<T, Unreadable>,
) -> Result<T, Unreadable> {
    let sample = sample_of(&mut stream)?;
    let whole = sample.as_slice().chain(stream);
    let mut text: Box<dyn BufRead> = if is_utf16(&sample) {
        // Rodin writes UTF-8. A file that an editor has saved otherwise is small enough to hold.
        let decoded = text::read_bytes(whole, MAX_FILE_BYTES).and_then(|bytes| text::decode(&bytes));
        Box::new(io::Cursor::new(decoded.map_err(file_error)?))
    } else {
        Box::new(BufReader::with_capacity(BUFFER_BYTES, whole))
    };
    io::copy(&mut text.by_ref().take(skip), &mut io::sink())?;
    read(&mut text)
}

fn sample_of(file: &mut impl Read) -> io::Result<Vec<u8>> {
    let mut sample = Vec::new();
    file.take(SAMPLE_BYTES).read_to_end(&mut sample)?;
    Ok(sample)
}

fn is_utf16(sample: &[u8]) -> bool {
    sample.iter().take(4).any(|byte| *byte == 0)
}

fn file_error(error: impl ToString) -> Unreadable {
    Unreadable::File(error.to_string())
}
