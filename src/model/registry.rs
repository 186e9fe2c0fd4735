//! The input languages.

use super::eventb::EventB;
use super::navigator::ProofNavigator;
use super::promela::Promela;
use super::sequents::Sequents;
use super::spl::Spl;
use super::{Diagnostic, Language, Source, SourceFile};

/// The first to claim a file gets it.
pub const LANGUAGES: &[&dyn Language] = &[&EventB, &Sequents, &Spl, &ProofNavigator, &Promela];

/// The language of a model that starts with this file. Event-B text is saved under any name, so it
/// gets what nothing claims.
pub fn language_of(first: Option<&SourceFile>) -> &'static dyn Language {
    let claimant = first.and_then(|file| LANGUAGES.iter().find(|language| language.claims(file)));
    claimant.copied().unwrap_or(&EventB)
}

impl Source {
    pub fn is_promela(&self) -> bool {
        self.files.first().is_some_and(|file| Promela.claims(file))
    }

    /// For a model that can only be run, which must not pass for proved.
    pub fn refusal_to_prove(&self) -> Option<Diagnostic> {
        let message = "a Promela model has no proof obligations: `turnstile check FILE` checks it, and \
                       `turnstile FILE` steps through it";
        self.is_promela().then(|| Diagnostic::error(self.place(), message))
    }
}
