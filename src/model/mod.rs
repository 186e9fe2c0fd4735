//! Models in, proof obligations out. Knows nothing of proofs.
//!
//! Each input language is a folder behind the trait [`Language`]. [`Source::read`] is the only way to
//! the disk. [`Model::load`] never fails: it reports what is broken and loads the rest.

mod addition;
pub mod archive;
mod clause;
mod diagnostic;
mod disk;
mod event;
mod eventb;
mod examples;
mod language;
mod location;
mod machine;
mod navigator;
mod obligation;
mod places;
pub mod promela;
mod registry;
mod rewrite;
mod sequents;
mod source;
mod spl;
mod system;
#[cfg(test)]
mod tests;

pub use addition::{Addition, ClauseList, InsertionError, Site};
pub(crate) use clause::WrongLogic;
pub use clause::{Clause, Logic, Property};
pub use diagnostic::{Diagnostic, Severity};
pub use event::{Action, Convergence, Effect, Event, Fairness, Witness, primed};
#[cfg(any(test, fuzzing))]
pub use eventb::stored::proofs_in;
pub use eventb::stored::{ProofFiles, ProofName};
pub use examples::{Example, examples};
pub use language::Language;
pub use location::Location;
pub use machine::{Context, Machine};
pub use obligation::{Excerpt, Kind, Obligation, ObligationSet, Omission};
pub use source::{Source, SourceFile};
pub use system::{Control, Invariance, System, declare_lemma, declare_mentions};

use crate::logic::Sequent;
use rustc_hash::FxHashMap;
use std::sync::Arc;

#[derive(Clone, Default, Debug)]
pub struct Model {
    /// By component, abstract to concrete. No two have one name.
    pub obligations: Vec<Obligation>,
    /// In the order of the files and their lines.
    pub diagnostics: Vec<Diagnostic>,
    pub obligation_set: ObligationSet,
    pub contexts: Vec<Arc<Context>>,
    /// The Event-B machines, each after the one that it refines.
    pub machines: Vec<Arc<Machine>>,
    /// One for each machine, in the same order, or one for a program.
    pub systems: Vec<Arc<System>>,
    /// A Promela model that could be read, with no macros set from outside.
    pub promela: Option<Arc<promela::Program>>,
}

impl Model {
    /// With no `set`, the model's first-line comment decides, and failing that Rodin's list is used.
    pub fn load(source: &Source, set: Option<ObligationSet>) -> Model {
        // On a thread of its own, so that neither a deep formula nor a panic can reach the caller.
        let copy = source.clone();
        let loading = crate::stack::spawn(move || registry::language_of(copy.files.first()).load(&copy, set));
        let mut model = loading.ok().and_then(|thread| thread.join().ok()).unwrap_or_else(|| {
            let message = "Turnstile failed while reading this model: please report it as a bug";
            Model { diagnostics: vec![Diagnostic::error(source.place(), message)], ..Model::default() }
        });
        model.number_namesakes();
        model
    }

    /// For a language whose model is a single file, and has only one list of obligations.
    fn of_one_file(source: &Source, set: Option<ObligationSet>, load: fn(&SourceFile) -> Model) -> Model {
        let model = source.files.first().map(load).unwrap_or_default();
        Model { obligation_set: set.unwrap_or_default(), ..model }
    }

    /// Labels may hold `/`, so two obligations can come to one name.
    fn number_namesakes(&mut self) {
        let mut uses = FxHashMap::<String, usize>::default();
        for obligation in &mut self.obligations {
            let count = uses.entry(obligation.name.clone()).or_default();
            *count += 1;
            if *count > 1 {
                obligation.name = format!("{}#{count}", obligation.name);
            }
        }
    }

    pub fn system_of(&self, obligation: &Obligation) -> Option<&Arc<System>> {
        self.systems.iter().find(|system| system.name == obligation.component)
    }

    /// The claim about runs that may be proved in place of a Hoare obligation.
    pub fn restated(&self, obligation: &Obligation) -> Option<Sequent> {
        let system = self.system_of(obligation)?;
        Some(system.always(&system.restated(obligation)?))
    }

    /// Whether a proof of this sequent is a proof of the obligation with this index.
    pub fn asks(&self, obligation: usize, sequent: &Sequent) -> bool {
        let is_it = |it: &Obligation| it.sequent == *sequent || self.restated(it).as_ref() == Some(sequent);
        self.obligations.get(obligation).is_some_and(is_it)
    }

    /// Whether part of the model was left out, so that proving every obligation does not prove it.
    pub fn has_errors(&self) -> bool {
        self.diagnostics.iter().any(|diagnostic| diagnostic.severity == Severity::Error)
    }
}
