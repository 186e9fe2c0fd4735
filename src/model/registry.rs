//! The input languages.

use super::eventb::EventB;
use super::navigator::ProofNavigator;
use super::promela::Promela;
use super::sequents::Sequents;
use super::spl::Spl;
use super::{Language, SourceFile};

/// The first to claim a file gets it.
pub const LANGUAGES: &[&dyn Language] = &[&EventB, &Sequents, &Spl, &ProofNavigator, &Promela];

/// The language of a model that starts with this file. Event-B text is saved under any name, so it
/// gets what nothing claims.
pub fn language_of(first: Option<&SourceFile>) -> &'static dyn Language {
    let claimant = first.and_then(|file| LANGUAGES.iter().find(|language| language.claims(file)));
    claimant.copied().unwrap_or(&EventB)
}
