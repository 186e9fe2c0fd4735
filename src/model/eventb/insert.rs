//! Writes a new guard, axiom or invariant into Event-B text, in the style of its neighbours.

use super::read::{self, ComponentKind, EventOutline, Item, Keyword, Outline, SCANNER, Sort, Word, words};
use crate::logic::scan::{Comment, Keep};
use crate::logic::{print_exact, to_ascii};
use crate::model::{Addition, ClauseList, InsertionError, Location, SourceFile};
use rustc_hash::FxHashSet;
use std::ops::Range;

const INDENT: &str = "  ";

/// The file that takes the addition, with its new text. `name` is what the component is called
/// within its project, whose files these are.
pub fn inserted(files: &[&SourceFile], name: &str, addition: &Addition) -> Option<Insertion> {
    let outlines: Vec<Outline> = files.iter().flat_map(|file| read::file(file, &mut Vec::new())).collect();
    let list = &addition.site.list;
    let kind = if *list == ClauseList::Axioms { ComponentKind::Context } else { ComponentKind::Machine };
    let outline = outlines.iter().find(|it| it.kind == kind && it.name.text == name)?;
    let file = files.iter().find(|file| file.name == outline.name.place.file)?;
    if file.text.trim_start().starts_with('<') {
        return Some(Err(InsertionError::Rodin { file: file.name.clone(), addition: addition.to_string() }));
    }
    let event = match list {
        ClauseList::Guards { event } => Some(outline.events.iter().find(|it| it.name.text == *event)?),
        _ => None,
    };
    let (heading, items) = event.map_or((&outline.name, &outline.facts), |it| (&it.name, &it.guards));
    let is_needy = |item: &Item| addition.site.before.is_some_and(|it| it.as_str() == item.label.text);
    // What follows a theorem may stand under `theorems`, and would be one too.
    let previous = items.iter().take_while(|it| !is_needy(it)).filter(|it| !it.is_theorem).last();

    let text = Text::new(&file.text);
    let model = items.iter().rfind(|it| !it.is_theorem).or_else(|| namesakes(&outlines, list).next());
    let label = fresh_label(model, list, items.is_empty(), &taken_labels(&outlines, event));
    let formula = print_exact(&addition.formula);
    let formula = if text.bare.is_ascii() { to_ascii(&formula) } else { formula };
    let colon = model.filter(|it| it.label.place.file == file.name).is_some_and(|it| text.has_colon(it));
    let clause = format!("@{label}{} {formula}", if colon { ":" } else { "" });
    let (span, new) = match previous {
        Some(previous) => text.after(previous, &clause)?,
        None => text.first_in_list(text.offset(&heading.place)?, list, &clause)?,
    };
    let mut file = (*file).clone();
    file.text.replace_range(span, &new);
    Some(Ok(file))
}

pub type Insertion = Result<SourceFile, InsertionError>;

/// The project's clauses of the same kind.
fn namesakes<'a>(outlines: &'a [Outline], list: &'a ClauseList) -> impl Iterator<Item = &'a Item> {
    let of_outline = move |outline: &'a Outline| -> Vec<&'a Item> {
        match (list, outline.kind) {
            (ClauseList::Guards { .. }, _) => outline.events.iter().flat_map(|it| &it.guards).collect(),
            (ClauseList::Axioms, ComponentKind::Context)
            | (ClauseList::Invariants, ComponentKind::Machine) => outline.facts.iter().collect(),
            _ => Vec::new(),
        }
    };
    outlines.iter().flat_map(of_outline).filter(|item| !item.is_theorem)
}

/// Saved steps name axioms and invariants by label, so all of those are avoided. Events that extend
/// one another share their labels.
fn taken_labels<'a>(outlines: &'a [Outline], event: Option<&'a EventOutline>) -> FxHashSet<&'a str> {
    let events = || outlines.iter().flat_map(|outline| &outline.events);
    let extends = |below: &EventOutline, above: &EventOutline| {
        below.is_extended && below.refines.iter().any(|it| it.text == above.name.text)
    };
    let (mut family, mut next) = (Vec::from_iter(event), 0);
    while let Some(member) = family.get(next).copied() {
        for other in events().filter(|it| extends(it, member) || extends(member, it)) {
            if !family.iter().any(|known| std::ptr::eq(*known, other)) {
                family.push(other);
            }
        }
        next += 1;
    }
    let own = family.into_iter().flat_map(|it| it.guards.iter().chain(&it.witnesses).chain(&it.actions));
    let facts = outlines.iter().flat_map(|outline| outline.facts.iter().chain(&outline.variants));
    own.chain(facts).map(|item| item.label.text.as_str()).collect()
}

/// Counts on from the label of `model`, or from 1 in a new list.
fn fresh_label(model: Option<&Item>, list: &ClauseList, is_new: bool, taken: &FxHashSet<&str>) -> String {
    let usual = match list {
        ClauseList::Guards { .. } => "grd",
        ClauseList::Axioms => "axm",
        ClauseList::Invariants => "inv",
    };
    let label = model.map_or("", |item| &item.label.text);
    let (stem, digits) = label.split_at(label.trim_end_matches(|c: char| c.is_ascii_digit()).len());
    let (stem, first) = match digits.parse::<u32>() {
        Ok(number) => (stem, if is_new { 1 } else { u64::from(number) + 1 }),
        Err(_) => (usual, 1),
    };
    let width = if digits.starts_with('0') { digits.len() } else { 0 };
    let mut labels = (first..).map(|number| format!("{stem}{number:0width$}"));
    labels.find(|label| !taken.contains(label.as_str())).unwrap_or_default()
}

/// Bytes of the text, and what takes their place.
type Splice = (Range<usize>, String);

struct Text<'a> {
    whole: &'a str,
    /// With blanks for its comments, byte for byte.
    bare: String,
    comments: Vec<Comment>,
    words: Vec<Word>,
}

impl<'a> Text<'a> {
    fn new(whole: &'a str) -> Text<'a> {
        let (bare, comments) = SCANNER.without_comments(whole, Keep::Offsets);
        Text { whole, words: words(&bare), bare, comments }
    }

    fn offset(&self, place: &Location) -> Option<usize> {
        self.offset_at(place.line, place.column)
    }

    fn offset_at(&self, line: usize, column: usize) -> Option<usize> {
        let start: usize = self.whole.split_inclusive('\n').take(line.checked_sub(1)?).map(str::len).sum();
        let before = self.whole[start..].chars().take(column.checked_sub(1)?);
        Some(start + before.map(char::len_utf8).sum::<usize>())
    }

    fn has_colon(&self, item: &Item) -> bool {
        let end = item.label.place.end;
        self.offset_at(end.line, end.column).is_some_and(|end| self.whole[end..].starts_with(':'))
    }

    /// Blanks that reach from the start of the line to `offset`.
    fn margin(&self, offset: usize) -> String {
        let line = self.whole[..offset].rsplit('\n').next().unwrap_or_default();
        line.chars().map(|c| if c == '\t' { c } else { ' ' }).collect()
    }

    /// The end of the line, if only comments that end on it follow `offset`.
    fn free_line_end(&self, offset: usize) -> Option<usize> {
        let end = offset + self.whole[offset..].find('\n')?;
        let is_in_comment = self.comments.iter().any(|it| it.span.contains(&end));
        (self.bare.get(offset..end)?.trim().is_empty() && !is_in_comment).then_some(end)
    }

    /// On a line of its own, under the word at `align`, if the line ends at `offset`.
    fn following(&self, offset: usize, align: usize, clause: &str) -> Splice {
        match self.free_line_end(offset) {
            Some(end) => (end..end, format!("\n{}{clause}", self.margin(align))),
            None => (offset..offset, format!(" {clause}")),
        }
    }

    fn after(&self, previous: &Item, clause: &str) -> Option<Splice> {
        let end = previous.formula.place.end;
        Some(self.following(
            self.offset_at(end.line, end.column)?,
            self.offset(&previous.label.place)?,
            clause,
        ))
    }

    /// At the head of the list of the event or component whose name is at `heading`. The list is
    /// begun if there is none.
    fn first_in_list(&self, heading: usize, list: &ClauseList, clause: &str) -> Option<Splice> {
        use Keyword::*;
        let (own, later): (Keyword, &[Keyword]) = match list {
            ClauseList::Guards { .. } => (Where, &[With, Then, End]),
            ClauseList::Axioms => (Axioms, &[Theorems, End]),
            ClauseList::Invariants => {
                (Invariants, &[Theorems, Variant, Events, Event, Ordinary, Convergent, Anticipated, End])
            }
        };
        let is_stop = |word: &Word| {
            word.span.start > heading
                && matches!(word.sort, Sort::Keyword(it) if it == own || later.contains(&it))
        };
        let index = self.words.iter().position(is_stop)?;
        let (stop, next) = (&self.words[index], self.words.get(index + 1));
        let first_item = next.filter(|it| matches!(it.sort, Sort::Label | Sort::Keyword(Theorem)));
        if stop.sort == Sort::Keyword(own) {
            return Some(match first_item {
                Some(item) if !item.starts_line && self.has_lines_of_its_own(index + 1) => {
                    let start = item.span.start;
                    (start..start, format!("{clause}\n{}", self.margin(start)))
                }
                Some(item) => self.following(stop.span.end, item.span.start, clause),
                None => self.following(stop.span.end, stop.span.start, &format!("{INDENT}{clause}")),
            });
        }
        let spelling = &self.whole[stop.span.clone()];
        let cased = |word: &str| match spelling.contains(char::is_lowercase) {
            true => word.to_lowercase(),
            false => word.to_uppercase(),
        };
        let keyword = cased(match list {
            ClauseList::Guards { .. } => self.guard_keyword(heading..stop.span.start),
            ClauseList::Axioms => "axioms",
            ClauseList::Invariants => "invariants",
        });
        // `begin` is for an event with no guards.
        let resumed = if spelling.eq_ignore_ascii_case("begin") { cased("then") } else { spelling.into() };
        let margin = self.margin(stop.span.start);
        let new = match first_item {
            _ if !stop.starts_line => format!("{keyword} {clause} {resumed}"),
            Some(item) if !item.starts_line => format!("{keyword} {clause}\n{margin}{resumed}"),
            Some(item) => format!("{keyword}\n{}{clause}\n{margin}{resumed}", self.margin(item.span.start)),
            None => format!("{keyword}\n{margin}{INDENT}{clause}\n{margin}{resumed}"),
        };
        Some((stop.span.clone(), new))
    }

    /// Whether the item that starts with this word is the last thing on its line.
    fn has_lines_of_its_own(&self, index: usize) -> bool {
        let mut rest = self.words.iter().skip(index + 1);
        rest.find(|it| matches!(it.sort, Sort::Label | Sort::Keyword(_))).is_some_and(|it| it.starts_line)
    }

    /// `when` if the file uses it and the event, whose heading is at `span`, has no parameters.
    fn guard_keyword(&self, span: Range<usize>) -> &'static str {
        let is_any = |it: &Word| it.sort == Sort::Keyword(Keyword::Any) && span.contains(&it.span.start);
        let is_when = |it: &Word| {
            it.sort == Sort::Keyword(Keyword::Where)
                && self.bare[it.span.clone()].eq_ignore_ascii_case("when")
        };
        if self.words.iter().any(is_when) && !self.words.iter().any(is_any) { "when" } else { "where" }
    }
}
