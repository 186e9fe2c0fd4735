//! Why a command is refused.

use crate::text::printable_lines;
use std::fmt;
use std::ops::Range;

/// A sentence for the user, safe for a terminal. A refused command changes nothing.
#[derive(Clone, PartialEq, Eq, Debug)]
pub struct Error {
    message: String,
    /// A piece of the command, and the bytes of it that are at fault.
    culprit: Option<(String, Range<usize>)>,
}

impl Error {
    pub fn new(message: impl AsRef<str>) -> Error {
        Error { message: printable_lines(message.as_ref()), culprit: None }
    }

    pub(super) fn adding(self, advice: &str) -> Error {
        Error { message: self.message + advice, ..self }
    }

    pub(super) fn blaming(self, piece: &str, span: Range<usize>) -> Error {
        Error { culprit: Some((piece.into(), span)), ..self }
    }

    /// The bytes at fault in the line that was refused: an unknown rule or label, or a slip in a formula.
    pub fn span_in(&self, line: &str) -> Option<Range<usize>> {
        let (piece, span) = self.culprit.as_ref()?;
        let joins = |character: Option<char>| character.is_some_and(|it| it.is_alphanumeric() || it == '_');
        let stands_alone = |at: &usize| {
            !joins(line[..*at].chars().next_back()) && !joins(line[at + piece.len()..].chars().next())
        };
        let start = line.match_indices(piece.as_str()).map(|(at, _)| at).find(stands_alone)?;
        Some(start + span.start..start + span.end).filter(|span| line.get(span.clone()).is_some())
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.message)
    }
}

impl std::error::Error for Error {}

/// An [`Error`] from a format string.
macro_rules! refuse {
    ($($format:tt)*) => { $crate::session::Error::new(format!($($format)*)) };
}
pub(crate) use refuse;
