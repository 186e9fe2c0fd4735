//! Models in, proof obligations out. Knows nothing of proofs.
//!
//! [`Source::read`] is the only part that touches the disk. [`Model::load`] never fails: it reports
//! what is broken and loads the rest.

mod diagnostic;
mod examples;
mod obligation;
mod source;

pub use diagnostic::{Diagnostic, Location, Severity};
pub use examples::{Example, examples};
pub use obligation::{Excerpt, Kind, Obligation, ObligationSet};
pub use source::{Source, SourceFile};

#[derive(Clone, Debug)]
pub struct Model {
    /// By component, abstract to concrete. No two have one name.
    pub obligations: Vec<Obligation>,
    pub diagnostics: Vec<Diagnostic>,
    pub obligation_set: ObligationSet,
}

impl Model {
    /// With no `set`, the model's first-line comment decides, and failing that Rodin's list is used.
    pub fn load(source: &Source, set: Option<ObligationSet>) -> Model {
        let obligation_set = set.unwrap_or_default();
        let place = Location::file(source.files.first().map_or("", |file| &file.name));
        let diagnostics = vec![Diagnostic::error(place, "this is not a model")];
        Model { obligations: Vec::new(), diagnostics, obligation_set }
    }

    /// Whether part of the model was left out, so that proving every obligation does not prove it.
    pub fn has_errors(&self) -> bool {
        self.diagnostics.iter().any(|diagnostic| diagnostic.severity == Severity::Error)
    }
}
