//! The files of a model, as text.

use super::Diagnostic;
use crate::text;
use std::path::Path;

/// All that a model is loaded from. A session stores it, and compares it to notice edits.
#[derive(Clone, PartialEq, Eq, Debug)]
pub struct Source {
    pub files: Vec<SourceFile>,
}

#[derive(Clone, PartialEq, Eq, Debug)]
pub struct SourceFile {
    /// Relative to the folder or archive, or to the folder that the named file is in; parts are
    /// separated by `/`.
    pub name: String,
    pub text: String,
}

impl Source {
    pub fn single(name: impl Into<String>, text: impl Into<String>) -> Source {
        Source { files: vec![SourceFile { name: name.into(), text: text.into() }] }
    }

    /// Reads a text file, a folder, a `.zip` archive, or a `.bum` or `.buc` with its siblings.
    pub fn read(path: &Path) -> Result<Source, Diagnostic> {
        let text =
            text::read(path).map_err(|error| Diagnostic::unreadable(path.to_string_lossy(), &error))?;
        Ok(Source::single(path.file_name().unwrap_or_default().to_string_lossy(), text))
    }

    pub fn text_of(&self, name: &str) -> Option<&str> {
        self.files.iter().find(|file| file.name == name).map(|file| file.text.as_str())
    }
}
