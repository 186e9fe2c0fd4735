//! `.seq` files: named sequents with no model.

mod functions;
mod outline;
#[cfg(test)]
mod tests;

use super::places::Places;
use super::{
    Diagnostic, Kind, Language, Location, Model, Obligation, ObligationSet, Omission, Source, SourceFile,
};
use crate::logic::parse::{existential_warnings_in_sequent, is_plain_name, spin_warning_in_sequent};
use crate::logic::scan::{Keep, Scanner, is_name_part};
use crate::logic::{Sequent, Signature, SyntaxError, parse_sequent};
use crate::text::printable;
use crate::wording::some_of;
use outline::{BrokenSets, Outline, header, outline};
use rustc_hash::FxHashMap;
use std::ops::Range;
use std::sync::Arc;

type Goals = Vec<(Kind, Sequent)>;

#[derive(Debug)]
pub struct Sequents;

impl Language for Sequents {
    fn extensions(&self) -> &'static [&'static str] {
        &["seq"]
    }

    fn load(&self, source: &Source, set: Option<ObligationSet>) -> Model {
        Model::of_one_file(source, set, load)
    }
}

fn load(file: &SourceFile) -> Model {
    let (text, comments) = Scanner::FORMULA.without_comments(&file.text, Keep::Offsets);
    let unclosed =
        comments.last().filter(|it| !it.is_closed).map(|it| it.span.start..it.span.start + "/*".len());
    let Outline { carriers, broken_sets, entries } = outline(&text);
    let mut reader = Reader {
        file,
        text: &text,
        places: Places::new(file),
        carriers,
        on_broken_line: first_mentions(&text, &broken_sets),
        casualties: vec![Vec::new(); broken_sets.len()],
        broken_sets,
        first_uses: FxHashMap::default(),
        obligations: Vec::new(),
        errors: Vec::new(),
        warnings: Vec::new(),
    };
    reader
        .errors
        .extend(unclosed.clone().map(|at| SyntaxError::new(at, "this comment is never closed with `*/`")));
    for (index, entry) in entries.iter().enumerate() {
        let cut_at = if index + 1 == entries.len() { unclosed.clone() } else { None };
        reader.add(entry.span.clone(), cut_at);
    }
    reader.finish()
}

struct Reader<'a> {
    file: &'a SourceFile,
    /// That of the file, without its comments.
    text: &'a str,
    places: Places<'a>,
    carriers: Signature,
    broken_sets: Vec<BrokenSets>,
    /// For each of those lines, the sequents that cannot be read without it.
    casualties: Vec<Vec<&'a str>>,
    on_broken_line: FxHashMap<&'a str, usize>,
    /// Where each sequent's name was given.
    first_uses: FxHashMap<&'a str, Range<usize>>,
    obligations: Vec<Obligation>,
    errors: Vec<SyntaxError>,
    warnings: Vec<SyntaxError>,
}

impl<'a> Reader<'a> {
    /// Reads an entry. `cut_at` is a comment that never ends, and may have taken the rest of it.
    fn add(&mut self, span: Range<usize>, cut_at: Option<Range<usize>>) {
        let text = self.text;
        let (name, length) = header(&text[span.clone()]).unwrap_or_default();
        let (start, body) = (span.start + length, &text[span.start + length..span.end]);
        let doubtful: Vec<_> =
            names(body).filter_map(|it| Some((it, *self.on_broken_line.get(it)?))).collect();
        let goals = match self.goals(&span) {
            Ok(goals) => goals,
            Err(error) => {
                match doubtful.iter().find(|(set, _)| self.carriers.get((*set).into()).is_none()) {
                    Some((_, line)) if !name.is_empty() => self.casualties[*line].push(name),
                    _ => self.errors.push(error),
                }
                return;
            }
        };
        let mut warnings = existential_warnings_in_sequent(body);
        if goals.iter().any(|(_, sequent)| sequent.is_temporal()) {
            warnings.extend(spin_warning_in_sequent(body));
        }
        for SyntaxError { message, span } in warnings {
            self.warnings.push(SyntaxError::new(start + span.start..start + span.end, message));
        }
        let left_out = self.omissions(doubtful.iter().map(|(_, line)| *line).collect(), cut_at);
        let origin = self.places.excerpt(format!("sequent {name}"), span);
        let signature =
            goals.iter().fold(self.carriers.clone(), |known, (_, sequent)| known.with_sequent(sequent));
        let signature = Arc::new(signature);
        self.obligations.extend(goals.into_iter().map(|(kind, sequent)| Obligation {
            name: if kind == Kind::Sequent { name.into() } else { format!("{name}/{}", kind.code()) },
            component: printable(&self.file.name).into(),
            event: None,
            kind,
            sequent,
            signature: signature.clone(),
            origin: vec![origin.clone()],
            left_out: left_out.clone(),
        }));
    }

    /// Those of an entry, unless its name is taken.
    fn goals(&mut self, span: &Range<usize>) -> Result<Goals, SyntaxError> {
        let (name, goals) = read_entry(self.text, span, &self.carriers)?;
        let own = span.start..span.start + name.len();
        let first = self.first_uses.entry(name).or_insert(own.clone()).clone();
        if first == own {
            return Ok(goals);
        }
        let line = self.places.of(first).line;
        Err(SyntaxError::new(own, format!("the sequent on line {line} is also called `{name}`")))
    }

    fn omissions(&self, mut broken_lines: Vec<usize>, cut_at: Option<Range<usize>>) -> Vec<Omission> {
        broken_lines.sort_unstable();
        broken_lines.dedup();
        let omission = |title: &str, span| Omission { title: title.into(), place: self.places.of(span) };
        let lines = broken_lines.into_iter().map(|line| &self.broken_sets[line]);
        let sets = lines.map(|it| {
            omission(&format!("the rest of `{}`", it.declares.keyword()), it.error.span.start..it.line.end)
        });
        sets.chain(cut_at.map(|span| omission("the text after `/*`", span))).collect()
    }

    fn finish(mut self) -> Model {
        for (BrokenSets { mut error, .. }, casualties) in self.broken_sets.into_iter().zip(self.casualties) {
            if !casualties.is_empty() {
                error.message +=
                    &format!("; also left out: {}", some_of(casualties.into_iter().map(String::from)));
            }
            self.errors.push(error);
        }
        self.errors.sort_by_key(|error| error.span.start);
        let mut diagnostics: Vec<_> = self.errors.iter().map(|error| self.places.diagnostic(error)).collect();
        if self.obligations.is_empty() && diagnostics.is_empty() {
            let message = "this file has no sequent: write one as `name: P, P ⇒ Q ⊢ Q`";
            diagnostics.push(Diagnostic::error(Location::file(&self.file.name), message));
        }
        diagnostics.extend(self.warnings.iter().map(|warning| self.places.warning(warning)));
        diagnostics.sort_by_key(|diagnostic| diagnostic.place.line);
        Model { obligations: self.obligations, diagnostics, ..Model::default() }
    }
}

fn names(text: &str) -> impl Iterator<Item = &str> {
    text.split(|c| !is_name_part(c)).filter(|word| is_plain_name(word))
}

/// For each name on a broken `sets` line, the first such line.
fn first_mentions<'a>(text: &'a str, broken: &[BrokenSets]) -> FxHashMap<&'a str, usize> {
    let lines = broken.iter().enumerate().rev();
    lines
        .flat_map(|(index, it)| names(&text[it.line.clone()]).skip(1).map(move |name| (name, index)))
        .collect()
}

/// An entry's name, its sequent and, unless that is trivial, its well-definedness.
fn read_entry<'a>(
    text: &'a str,
    span: &Range<usize>,
    carriers: &Signature,
) -> Result<(&'a str, Goals), SyntaxError> {
    let unnamed = "a sequent starts with a one-word name and a colon, as in `name: P, P ⇒ Q ⊢ Q`";
    let (name, length) =
        header(&text[span.clone()]).ok_or_else(|| SyntaxError::new(span.clone(), unnamed))?;
    let start = span.start + length;
    let sequent = parse_sequent(&text[start..span.end], carriers).map_err(|error| {
        SyntaxError::new(start + error.span.start..start + error.span.end, format!("in `{name}`, {error}"))
    })?;
    let sequent = functions::with_totality(sequent);
    let defined = sequent.well_definedness();
    if defined.as_ref().is_some_and(|sequent| !sequent.goal.is_formula()) {
        return Err(SyntaxError::too_large(span.clone()));
    }
    let defined = defined.map(|sequent| (Kind::WellDefined, sequent));
    Ok((name, std::iter::once((Kind::Sequent, sequent)).chain(defined).collect()))
}
