//! Promela, the language of SPIN. A model has no obligations: it is read into a [`Program`], whose states
//! `explore` searches.
//!
//! `preprocess` turns files into tokens, `parser` resolves names and lays out the state as it reads, and
//! `automaton` turns each body into locations and edges.

pub(crate) mod automaton;
pub(crate) mod expression;
pub(crate) mod layout;
mod macros;
mod parser;
mod preprocess;
pub(crate) mod program;
pub(crate) mod statement;
mod token;

pub use program::{Formula, Program};

use super::{Diagnostic, Language, Model, ObligationSet, Source, SourceFile};
use crate::text;
use std::path::Path;
use std::sync::Arc;

const MAX_FILES: usize = 256;

#[derive(Debug)]
pub(super) struct Promela;

impl Language for Promela {
    fn extensions(&self) -> &'static [&'static str] {
        &["pml", "prom", "promela"]
    }

    /// A file that is missing is an error only if the conditions around its `#include` hold.
    fn gather(&self, named: SourceFile, path: &Path) -> Result<Vec<SourceFile>, Diagnostic> {
        let (mut files, mut scanned) = (vec![named], 0);
        while let Some(file) = files.get(scanned) {
            for name in preprocess::included_by(file) {
                let included = path.with_file_name("").join(&name);
                if files.iter().any(|it| it.name == name) || !included.is_file() {
                    continue;
                }
                if files.len() == MAX_FILES {
                    let message = format!("a model may have at most {MAX_FILES} files");
                    return Err(Diagnostic::error(Source { files }.place(), message));
                }
                let text = text::read(&included).map_err(|error| Diagnostic::unreadable(&name, &error))?;
                files.push(SourceFile { name, text });
            }
            scanned += 1;
        }
        Ok(files)
    }

    fn load(&self, source: &Source, set: Option<ObligationSet>) -> Model {
        let (promela, diagnostics) = match Program::read(source, &[]) {
            Ok(program) => {
                let warnings = program.warnings.clone();
                (Some(Arc::new(program)), warnings)
            }
            Err(errors) => (None, errors),
        };
        Model { promela, diagnostics, obligation_set: set.unwrap_or_default(), ..Model::default() }
    }

    fn without_comments(&self, file: &SourceFile) -> String {
        token::without_comments(&file.text)
    }
}
