//! Standard output and error for the line-by-line front ends. A closed pipe is no failure: the work
//! goes on, so that files are still saved and the exit status still means what it should.

use crate::text::escaped;
use std::io::{self, IsTerminal, Write};
use std::sync::OnceLock;

static FAILURE: OnceLock<io::Error> = OnceLock::new();

/// Prints `text` as whole lines; nothing if it is empty.
pub fn say(text: impl AsRef<str>) {
    if let Err(error) = write_lines(io::stdout().lock(), &escaped(text.as_ref()))
        && error.kind() != io::ErrorKind::BrokenPipe
    {
        FAILURE.get_or_init(|| error);
    }
}

/// Like [`say`], on standard error.
pub fn complain(text: impl AsRef<str>) {
    complain_in_colour(&escaped(text.as_ref()));
}

/// For text with control characters of its own, in which the user's has been made printable.
pub fn complain_in_colour(text: &str) {
    // There is nowhere left to report this failure.
    let _ = write_lines(io::stderr().lock(), text);
}

/// Why some output was lost, as on a full disk.
pub fn failure() -> Option<&'static io::Error> {
    FAILURE.get()
}

pub fn errors_have_colour() -> bool {
    io::stderr().is_terminal() && std::env::var_os("NO_COLOR").is_none_or(|value| value.is_empty())
}

fn write_lines(mut out: impl Write, text: &str) -> io::Result<()> {
    let text = text.trim_end_matches('\n');
    if text.is_empty() { Ok(()) } else { writeln!(out, "{text}") }
}
