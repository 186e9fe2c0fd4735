//! The outline of a component: its names and labelled formulas, the formulas still as text.

mod ascii_words;
mod notes;
mod rodin;
mod text;
mod unlabelled;
mod words;

pub use ascii_words::{rename as rename_ascii_words, without_ascii_words};
pub use notes::{Note, in_comment};
pub use rodin::component_name as rodin_component_name;
pub use text::is_text_model;
pub use words::{Keyword, SCANNER, Sort, Word, words};

use crate::logic::SyntaxError;
use crate::logic::parse::Edition;
use crate::model::places::Places;
use crate::model::{Convergence, Diagnostic, Location, Omission, SourceFile};
use crate::text::printable;
use std::ops::Range;

pub const PROB_PACKAGE: &str = "this is a package that Rodin exported for ProB, not the text of a model: \
                                open the Rodin project that it was made from";

/// Rodin's export for ProB is Prolog, and has the extension `.eventb` too.
pub fn is_prob_package(text: &str) -> bool {
    let arguments = text.trim_start().strip_prefix("package(").map(str::trim_start);
    arguments.is_some_and(|arguments| arguments.starts_with("load_event_b_project("))
}

pub fn file(file: &SourceFile, diagnostics: &mut Vec<Diagnostic>) -> Vec<Outline> {
    if is_prob_package(&file.text) {
        diagnostics.push(Diagnostic::error(Location::file(&file.name), PROB_PACKAGE));
        Vec::new()
    } else if file.text.trim_start().starts_with('<') {
        rodin::read(file, diagnostics).into_iter().collect()
    } else {
        text::read(file, diagnostics)
    }
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash, Debug)]
pub enum ComponentKind {
    Context,
    Machine,
}

#[derive(Debug)]
pub struct Outline {
    pub kind: ComponentKind,
    pub name: Piece,
    /// What a context extends, or a machine refines.
    pub parents: Vec<Piece>,
    pub sees: Vec<Piece>,
    pub carriers: Vec<Piece>,
    /// Constants or variables.
    pub identifiers: Vec<Piece>,
    /// Axioms or invariants.
    pub facts: Vec<Item>,
    pub variants: Vec<Item>,
    pub events: Vec<EventOutline>,
    pub notes: Vec<Note>,
    pub edition: Edition,
    /// What could not be read, outside its events.
    pub unread: Vec<Omission>,
}

#[derive(Debug)]
pub struct EventOutline {
    pub name: Piece,
    pub convergence: Convergence,
    pub is_extended: bool,
    pub refines: Vec<Piece>,
    pub parameters: Vec<Piece>,
    pub guards: Vec<Item>,
    pub witnesses: Vec<Item>,
    pub actions: Vec<Item>,
    /// What could not be read.
    pub unread: Vec<Omission>,
}

/// A labelled formula.
#[derive(Debug)]
pub struct Item {
    pub label: Piece,
    pub is_theorem: bool,
    pub formula: Piece,
}

/// Some text, and where it stands.
#[derive(Clone, Debug)]
pub struct Piece {
    pub text: String,
    pub place: Location,
}

/// The label of a variant that is given none.
pub const VARIANT_LABEL: &str = "vrn";

impl ComponentKind {
    pub fn noun(self) -> &'static str {
        match self {
            ComponentKind::Context => "context",
            ComponentKind::Machine => "machine",
        }
    }
}

impl Outline {
    fn new(kind: ComponentKind, name: Piece) -> Outline {
        Outline {
            kind,
            name,
            parents: Vec::new(),
            sees: Vec::new(),
            carriers: Vec::new(),
            identifiers: Vec::new(),
            facts: Vec::new(),
            variants: Vec::new(),
            events: Vec::new(),
            notes: Vec::new(),
            edition: Edition::Current,
            unread: Vec::new(),
        }
    }
}

impl EventOutline {
    fn new(name: Piece, convergence: Convergence) -> EventOutline {
        EventOutline {
            name,
            convergence,
            is_extended: false,
            refines: Vec::new(),
            parameters: Vec::new(),
            guards: Vec::new(),
            witnesses: Vec::new(),
            actions: Vec::new(),
            unread: Vec::new(),
        }
    }
}

impl Item {
    /// On one line, as it would be typed.
    pub fn written(&self) -> String {
        let theorem = if self.is_theorem { "theorem " } else { "" };
        let formula: Vec<_> = self.formula.text.split_whitespace().collect();
        format!("{theorem}@{} {}", self.label.text, printable(&formula.join(" ")))
    }
}

impl Piece {
    /// A name or label as it is shown and addressed. Rodin lets line breaks into them.
    fn name(text: &str, place: Location) -> Piece {
        Piece { text: printable(text.replace(['\n', '\r'], "").trim()).into(), place }
    }

    /// Where these bytes of the text are.
    pub fn place_of(&self, span: Range<usize>) -> Location {
        self.places().of(span)
    }

    /// For an error in this text.
    pub fn diagnostic(&self, error: &SyntaxError) -> Diagnostic {
        self.places().diagnostic(error)
    }

    fn places(&self) -> Places<'_> {
        Places::within(&self.text, self.place.clone())
    }
}
