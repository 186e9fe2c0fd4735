//! Why a command is refused.

use crate::text::printable_lines;
use std::fmt;

/// A sentence for the user, safe for a terminal. A refused command changes nothing.
#[derive(Clone, PartialEq, Eq, Debug)]
pub struct Error(String);

impl Error {
    pub fn new(message: impl AsRef<str>) -> Error {
        Error(printable_lines(message.as_ref()))
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.0)
    }
}

impl std::error::Error for Error {}

/// An [`Error`] from a format string.
macro_rules! refuse {
    ($($format:tt)*) => { $crate::session::Error::new(format!($($format)*)) };
}
pub(super) use refuse;
