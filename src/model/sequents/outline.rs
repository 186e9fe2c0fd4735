//! Cuts a file into entries by its lines before any formula is read, so that a broken sequent takes
//! no other with it.

use crate::logic::parse::{is_plain_name, quoted};
use crate::logic::scan::{is_name_part, length_while};
use crate::logic::{Declared, Signature, SyntaxError, parse_sequent, to_unicode};
use std::ops::Range;

pub struct Outline {
    /// The carrier sets and total functions of the whole file.
    pub carriers: Signature,
    pub broken_sets: Vec<BrokenSets>,
    pub entries: Vec<Entry>,
}

/// A sequent's lines, from its name on.
pub struct Entry {
    pub span: Range<usize>,
    indent: usize,
    has_turnstile: bool,
}

/// A `sets` or `functions` line, of which the part from its error on was not read.
pub struct BrokenSets {
    pub declares: Declares,
    pub line: Range<usize>,
    pub error: SyntaxError,
}

#[derive(Clone, Copy)]
pub enum Declares {
    Sets,
    Functions,
}

impl Declares {
    pub fn keyword(self) -> &'static str {
        match self {
            Declares::Sets => "sets",
            Declares::Functions => "functions",
        }
    }

    /// For a line that has no name and no turnstile. A formula may start with an identifier
    /// `functions`, but the only names that can follow that are temporal operators.
    fn of(line: &str) -> Option<Declares> {
        let (first, rest) = line.split_once(' ').unwrap_or((line, ""));
        let rest = rest.trim_start();
        let (second, after) = rest.split_at(length_while(rest, is_name_part));
        let is_operator = || parse_sequent(&format!("⊢ P {second} Q"), &Signature::default()).is_ok();
        let is_list = || is_plain_name(second) && (after.trim_start().starts_with(',') || !is_operator());
        match first.to_ascii_lowercase().as_str() {
            "sets" => Some(Declares::Sets),
            "functions" if is_list() => Some(Declares::Functions),
            _ => None,
        }
    }
}

/// The name before the colon that `line` starts with, and the offset after that colon.
pub fn header(line: &str) -> Option<(&str, usize)> {
    let length = length_while(line, |c| is_name_part(c) || matches!(c, '-' | '.' | '\''));
    let rest = line[length..].trim_start_matches(' ').strip_prefix(':')?;
    (length > 0).then(|| (&line[..length], line.len() - rest.len()))
}

/// For a text that has no comments.
pub fn outline(text: &str) -> Outline {
    let (mut carriers, mut entries, mut offset) = (Signature::default(), Vec::<Entry>::new(), 0);
    let (mut follows_sets, mut broken) = (false, Vec::new());
    for whole in text.split_inclusive('\n') {
        let (line, indent) = (whole.trim(), whole.len() - whole.trim_start().len());
        let span = offset + indent..offset + indent + line.len();
        offset += whole.len();
        if line.is_empty() {
            continue;
        }
        let has_turnstile = to_unicode(line).contains('⊢');
        let is_named = header(line).is_some();
        let declares = if is_named || has_turnstile { None } else { Declares::of(line) };
        // In ASCII, `x : NAT` looks like a name, so such a line goes on only if it is indented.
        let is_next = |open: &Entry| {
            follows_sets || (open.has_turnstile && has_turnstile) || (is_named && indent <= open.indent)
        };
        match entries.last_mut() {
            _ if let Some(declares) = declares => {
                if let Err(error) = declare(declares, text, span.clone(), &mut carriers) {
                    broken.push(BrokenSets { declares, line: span, error });
                }
            }
            Some(open) if !is_next(open) => {
                open.span.end = span.end;
                open.has_turnstile |= has_turnstile;
            }
            _ => entries.push(Entry { span, indent, has_turnstile }),
        }
        follows_sets = declares.is_some();
    }
    Outline { carriers, broken_sets: broken, entries }
}

fn declare(
    declares: Declares,
    text: &str,
    line: Range<usize>,
    carriers: &mut Signature,
) -> Result<(), SyntaxError> {
    let mut start = line.start;
    for (index, word) in text[line].split([' ', ',']).enumerate() {
        let span = start..start + word.len();
        start = span.end + 1;
        if index > 0 && is_plain_name(word) {
            match declares {
                Declares::Sets => carriers.declare(word.into(), Declared::Carrier),
                Declares::Functions => carriers.declare_total(word.into()),
            }
        } else if index > 0 && !word.is_empty() {
            let (noun, example) = match declares {
                Declares::Sets => ("set", "sets S T"),
                Declares::Functions => ("function", "functions f g"),
            };
            let message =
                format!("{} cannot name a {noun}: write names alone, as in `{example}`", quoted(text, &span));
            return Err(SyntaxError::new(span, message));
        }
    }
    Ok(())
}
