//! The Büchi automaton of an LTL formula that stands alone, with no model.

mod atom;
mod print;
mod spin;

use super::formula::Formula;
use super::graph::Plain;
use super::reason::Reason;
use super::system::over_smallest_atoms;
use super::translate::automaton;
use crate::logic::parse::spin_warning;
use crate::logic::{Signature, parse_temporal_freely};
use atom::Atom;

pub struct FormulaAutomaton {
    /// The formula that the accepted runs satisfy.
    title: String,
    atoms: Vec<Atom>,
    plain: Plain,
    /// That SPIN would group the formula otherwise.
    pub warning: Option<String>,
}

#[derive(Debug, thiserror::Error)]
pub enum Refusal {
    #[error("{ours}; read as SPIN's notation, {spin}")]
    Unreadable { ours: String, spin: spin::Mistake },
    #[error(transparent)]
    Untranslatable(#[from] Reason),
    #[error("`{0}` cannot be written in Promela: put a name in its place, and define that in the model")]
    NotPromela(String),
}

impl FormulaAutomaton {
    /// The text is read in our notation if it can be, and otherwise in SPIN's.
    pub fn new(text: &str, is_negated: bool) -> Result<Self, Refusal> {
        let (title, formula, warning) = match parse_temporal_freely(text, &Signature::default()) {
            Ok(term) => {
                let Formula { parts, atoms } = over_smallest_atoms(&term)?;
                let warning = spin_warning(text, &Signature::default()).map(|it| it.message);
                (term.to_string(), Formula { parts, atoms: atoms.iter().map(Atom::of).collect() }, warning)
            }
            Err(ours) => {
                let formula =
                    spin::read(text).map_err(|spin| Refusal::Unreadable { ours: ours.to_string(), spin })?;
                (spin::on_one_line(text), formula, None)
            }
        };
        let plain = Plain::of(&automaton(&formula, !is_negated)?).map_err(Reason::Automaton)?;
        let title = if is_negated { format!("¬({title})") } else { title };
        Ok(FormulaAutomaton { title, atoms: formula.atoms, plain, warning })
    }
}
