//! Finds the files of a model on disk or in an archive, and leaves all others alone.

use super::{SourceFile, extension};
use crate::model::{Diagnostic, Location, eventb};
use crate::text::{self, MAX_FILE_BYTES, TextError};
use std::collections::BTreeSet;
use std::fs::{self, File};
use std::io::{self, Read, Seek};
use std::path::Path;

/// The most entries that a folder tree or an archive may have.
const MAX_ENTRIES: usize = 20_000;
/// How far below a folder with no model files its projects are looked for.
const MAX_FOLDER_DEPTH: usize = 3;
/// How much of a file with an unknown extension is read to recognise it.
const SAMPLE_BYTES: u64 = 64 << 10;

const RODIN: [&str; 2] = ["bum", "buc"];
const EVENTB_TEXT: [&str; 5] = ["eventb", "bumx", "bucx", "bm", "bc"];
/// What Rodin derives from a model, and the copies that editors leave beside one.
const NEVER_MODELS: [&str; 13] =
    ["bpo", "bps", "bpr", "bcm", "bcc", "ron", "md", "bak", "orig", "old", "tmp", "swp", "zip"];

type Found = Result<Vec<SourceFile>, Diagnostic>;

pub fn files(path: &Path) -> Found {
    let unreadable = |error: TextError| Diagnostic::unreadable(path.to_string_lossy(), &error);
    let mut gathered = Gathered::default();
    if path.is_dir() {
        gathered.folder(path, "", MAX_FOLDER_DEPTH)?;
        return gathered.finish(path, "folder");
    }
    let file = File::open(path).map_err(|error| unreadable(error.into()))?;
    let name = path.file_name().unwrap_or_default().to_string_lossy().into_owned();
    let bytes = text::read_bytes(file, MAX_FILE_BYTES).map_err(unreadable)?;
    if bytes.starts_with(b"PK\x03\x04") || extension(&name) == "zip" {
        gathered.archive(path, io::Cursor::new(bytes))?;
        return gathered.finish(path, "archive");
    }
    let named = SourceFile { name, text: text::decode(&bytes).map_err(unreadable)? };
    let folder = path.parent().filter(|folder| *folder != Path::new("")).unwrap_or(Path::new("."));
    if is_rodin(&named) {
        gathered.folder(folder, "", 0)?;
        gathered.files.retain(|file| file.name != named.name && (is_rodin(file) || eventb::is_theory(file)));
        gathered.files.push(named);
        return gathered.finish(path, "folder");
    }
    Ok(with_what_it_needs(named, folder))
}

fn is_rodin(file: &SourceFile) -> bool {
    RODIN.contains(&file.extension().as_str())
}

/// A text file, then the siblings that define the components which it names but does not define.
fn with_what_it_needs(named: SourceFile, folder: &Path) -> Vec<SourceFile> {
    let mut links = eventb::Links::of(&named);
    if links.missing().next().is_none() {
        return vec![named];
    }
    let mut siblings = Gathered { skips_unreadable: true, ..Gathered::default() };
    // What cannot be read is reported later, as a component that is missing.
    siblings.folder(folder, "", 0).ok();
    siblings.files.sort_by_key(|file| file.extension() != named.extension());
    let mut spare: Vec<_> = siblings.files.into_iter().map(|file| (eventb::Links::of(&file), file)).collect();
    let mut files = vec![named];
    while let Some(index) = spare.iter().position(|(other, _)| links.is_helped_by(other)) {
        let (other, file) = spare.remove(index);
        links.merge(other);
        files.push(file);
    }
    files
}

#[derive(Default)]
struct Gathered {
    files: Vec<SourceFile>,
    entries: usize,
    bytes: u64,
    skips_unreadable: bool,
}

impl Gathered {
    fn folder(&mut self, path: &Path, prefix: &str, depth: usize) -> Result<(), Diagnostic> {
        let unreadable = |error: io::Error| Diagnostic::unreadable(path.to_string_lossy(), &error.into());
        let mut entries = Vec::new();
        for entry in fs::read_dir(path).map_err(unreadable)? {
            self.count_entries(1, path)?;
            let entry = entry.map_err(unreadable)?;
            entries.push((format!("{prefix}{}", entry.file_name().to_string_lossy()), entry.path()));
        }
        entries.retain(|(name, _)| !is_hidden(name));
        entries.sort();
        let before = self.files.len();
        // Not pipes or devices, where reading may never end; but a dangling link is reported.
        for (name, path) in entries.iter().filter(|(_, path)| path.is_file() || !path.exists()) {
            self.consider(name, || File::open(path))?;
        }
        if depth > 0 && self.files.len() == before {
            for (name, path) in entries.iter().filter(|(_, path)| path.is_dir()) {
                self.folder(path, &format!("{name}/"), depth - 1)?;
            }
        }
        Ok(())
    }

    fn archive(&mut self, path: &Path, reader: impl Read + Seek) -> Result<(), Diagnostic> {
        let mut archive = zip::ZipArchive::new(reader)
            .map_err(|_| refusal(path, "this is not a zip archive, or it is damaged"))?;
        self.count_entries(archive.len(), path)?;
        for index in 0..archive.len() {
            let name = archive.name_for_index(index).unwrap_or_default().replace('\\', "/");
            let name = name.trim_start_matches("./");
            if !name.ends_with('/') && !is_hidden(name) {
                let entry = archive.by_index(index).map_err(io::Error::other);
                self.consider(name, || entry)?;
            }
        }
        Ok(())
    }

    fn count_entries(&mut self, count: usize, path: &Path) -> Result<(), Diagnostic> {
        self.entries += count;
        if self.entries > MAX_ENTRIES {
            return Err(refusal(path, format!("there are more files here than the limit of {MAX_ENTRIES}")));
        }
        Ok(())
    }

    /// Takes a file if its extension or its beginning shows it to be part of a model.
    fn consider<R: Read>(
        &mut self,
        name: &str,
        open: impl FnOnce() -> io::Result<R>,
    ) -> Result<(), Diagnostic> {
        let extension = extension(name);
        if NEVER_MODELS.contains(&extension.as_str()) {
            return Ok(());
        }
        let mut sample = Vec::new();
        let rest = open().and_then(|mut reader| {
            reader.by_ref().take(SAMPLE_BYTES).read_to_end(&mut sample)?;
            Ok(reader)
        });
        let is_known =
            RODIN.iter().chain(&EVENTB_TEXT).chain(&eventb::THEORY).any(|known| *known == extension);
        if !is_known && !eventb::is_text_model(&text::decode_roughly(&sample)) {
            return Ok(());
        }
        let text = rest.map_err(TextError::from).and_then(|rest| {
            let bytes = text::read_bytes(sample.as_slice().chain(rest), MAX_FILE_BYTES)?;
            self.bytes += bytes.len() as u64;
            text::decode(&bytes)
        });
        if self.bytes > MAX_FILE_BYTES {
            let message =
                format!("with this file the model is larger than the limit of {} MB", MAX_FILE_BYTES >> 20);
            return Err(Diagnostic::error(Location::file(name), message));
        }
        match text {
            Ok(text) => self.files.push(SourceFile { name: name.into(), text }),
            Err(_) if self.skips_unreadable => {}
            Err(error) => return Err(Diagnostic::unreadable(name, &error)),
        }
        Ok(())
    }

    fn finish(mut self, path: &Path, container: &str) -> Found {
        // Rodin's text editors keep a text copy beside each of its files.
        let rodin: BTreeSet<String> = self
            .files
            .iter()
            .filter(|file| is_rodin(file))
            .map(|file| without_extension(file).into())
            .collect();
        self.files.retain(|file| {
            is_rodin(file) || eventb::is_theory(file) || !rodin.contains(without_extension(file))
        });
        self.files.sort_by(|a, b| a.name.cmp(&b.name));
        if self.files.is_empty() {
            return Err(refusal(path, format!("this {container} holds no Event-B context or machine")));
        }
        Ok(self.files)
    }
}

fn without_extension(file: &SourceFile) -> &str {
    file.name.rsplit_once('.').map_or(&file.name, |(stem, _)| stem)
}

fn is_hidden(name: &str) -> bool {
    name.split('/').any(|part| part.starts_with(['.', '#']) || part.ends_with('~') || part == "__MACOSX")
}

fn refusal(path: &Path, message: impl AsRef<str>) -> Diagnostic {
    Diagnostic::error(Location::file(path.to_string_lossy()), message)
}
