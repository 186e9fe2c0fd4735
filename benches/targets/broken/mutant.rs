//! A copy of a Rodin project, from which one clause at a time is taken out.

use fastrand::Rng;
use quick_xml::events::{BytesStart, Event};
use std::ops::Range;
use std::path::{Path, PathBuf};
use std::{fmt, fs};
use tempfile::TempDir;

#[derive(Clone, Copy)]
pub enum Kind {
    Guard,
    Axiom,
}

/// A guard or an axiom that is no theorem.
pub struct Clause {
    file: PathBuf,
    bytes: Range<usize>,
    predicate: String,
}

pub struct Project {
    folder: TempDir,
    files: Vec<PathBuf>,
}

impl Project {
    /// Only the contexts and machines: stored proofs play no part.
    pub fn copy_of(original: &Path) -> Project {
        let mut project = Project { folder: tempfile::tempdir().unwrap(), files: Vec::new() };
        fs::create_dir(project.model()).unwrap();
        for path in fs::read_dir(original).unwrap().map(|entry| entry.unwrap().path()) {
            if path.extension().is_some_and(|it| it == "buc" || it == "bum") {
                let copy = project.model().join(path.file_name().unwrap());
                fs::write(&copy, fs::read(&path).unwrap()).unwrap();
                project.files.push(copy);
            }
        }
        project.files.sort();
        project
    }

    pub fn model(&self) -> PathBuf {
        self.folder.path().join("model")
    }

    pub fn session(&self) -> PathBuf {
        self.folder.path().join("proofs.ron")
    }

    /// A random sample of up to `count`.
    pub fn clauses(&self, kind: Kind, count: usize, rng: &mut Rng) -> Vec<Clause> {
        let mut all: Vec<Clause> = self.files.iter().flat_map(|file| clauses_in(file, kind)).collect();
        rng.shuffle(&mut all);
        all.truncate(count);
        all
    }

    /// The clause is put back after `work`.
    pub fn without<T>(&self, clause: &Clause, work: impl FnOnce() -> T) -> T {
        let whole = fs::read(&clause.file).unwrap();
        fs::write(&clause.file, [&whole[..clause.bytes.start], &whole[clause.bytes.end..]].concat()).unwrap();
        let result = work();
        fs::write(&clause.file, whole).unwrap();
        result
    }
}

fn clauses_in(file: &Path, kind: Kind) -> Vec<Clause> {
    let tag: &[u8] = match kind {
        Kind::Guard => b"org.eventb.core.guard",
        Kind::Axiom => b"org.eventb.core.axiom",
    };
    let text = fs::read(file).unwrap();
    let (mut reader, mut clauses) = (quick_xml::Reader::from_reader(&text[..]), Vec::new());
    loop {
        let start = reader.buffer_position() as usize;
        match reader.read_event() {
            Ok(Event::Empty(it)) if it.name().as_ref() == tag && attribute(&it, "theorem") != "true" => {
                let bytes = start..reader.buffer_position() as usize;
                clauses.push(Clause { file: file.into(), bytes, predicate: attribute(&it, "predicate") });
            }
            Ok(Event::Eof) | Err(_) => return clauses,
            Ok(_) => {}
        }
    }
}

/// As the file has it, with its entities.
fn attribute(element: &BytesStart, name: &str) -> String {
    let found = element.try_get_attribute(format!("org.eventb.core.{name}")).ok().flatten();
    found.map(|it| String::from_utf8_lossy(&it.value).into_owned()).unwrap_or_default()
}

impl fmt::Display for Clause {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "`{}` in {}", self.predicate, self.file.file_name().unwrap().display())
    }
}
