//! Bytes to text, and text to what a terminal may be shown. Every file is read through here, so one
//! saved with a byte-order mark, as UTF-16 or with Windows line ends reads like a clean one.

mod wrap;

pub use wrap::{split_at_width, wrap};

use std::borrow::Cow;
use std::io::{self, Read};
use std::path::Path;

/// The largest file that [`read`] accepts.
pub const MAX_FILE_BYTES: u64 = 64 << 20;

/// Why there is no text. The message leaves naming the file to the caller.
#[derive(Debug, thiserror::Error)]
pub enum TextError {
    #[error("{}", describe(.0))]
    Io(#[from] io::Error),
    #[error("this file is larger than the limit of {} MB", .0 >> 20)]
    TooLarge(u64),
    #[error("this is not a text file")]
    Binary,
    #[error("this line is not valid UTF-8 or UTF-16: save the file as UTF-8")]
    Encoding { line: usize },
}

fn describe(error: &io::Error) -> String {
    match error.kind() {
        io::ErrorKind::NotFound => "there is no such file or folder".into(),
        io::ErrorKind::PermissionDenied => "you have no permission to read this".into(),
        io::ErrorKind::IsADirectory => "this is a folder, not a file".into(),
        _ => format!("this cannot be read: {error}"),
    }
}

/// The decoded text of a file of at most [`MAX_FILE_BYTES`].
pub fn read(path: &Path) -> Result<String, TextError> {
    decode(&read_bytes(std::fs::File::open(path)?, MAX_FILE_BYTES)?)
}

/// All that `reader` holds, unless that is more than `limit` bytes.
pub fn read_bytes(reader: impl Read, limit: u64) -> Result<Vec<u8>, TextError> {
    let mut bytes = Vec::new();
    reader.take(limit.saturating_add(1)).read_to_end(&mut bytes)?;
    if bytes.len() as u64 > limit {
        return Err(TextError::TooLarge(limit));
    }
    Ok(bytes)
}

/// UTF-8 or UTF-16, with or without a byte-order mark, as text whose lines end in `\n`.
pub fn decode(bytes: &[u8]) -> Result<String, TextError> {
    let (text, _) = as_saved(bytes)?;
    Ok(with_plain_line_ends(text.trim_start_matches('\u{FEFF}')))
}

#[derive(Clone, Copy)]
enum Encoding {
    Utf8,
    Utf16Little,
    Utf16Big,
}

/// With any byte-order mark, and its own line ends.
fn as_saved(bytes: &[u8]) -> Result<(String, Encoding), TextError> {
    let (text, encoding) = match bytes {
        [0xFF, 0xFE, ..] => (utf16(bytes, u16::from_le_bytes)?, Encoding::Utf16Little),
        [0xFE, 0xFF, ..] => (utf16(bytes, u16::from_be_bytes)?, Encoding::Utf16Big),
        _ if !bytes.contains(&0) => (utf8(bytes)?, Encoding::Utf8),
        _ => unmarked_utf16(bytes)?,
    };
    if text.contains('\0') { Err(TextError::Binary) } else { Ok((text, encoding)) }
}

fn with_plain_line_ends(text: &str) -> String {
    if text.contains('\r') { text.replace("\r\n", "\n").replace('\r', "\n") } else { text.into() }
}

/// `text` for a file that holds `old`: in its encoding, with its byte-order mark, and with the same
/// bytes before and after what has changed. Lines there end as the file's first does.
pub fn encode_like(old: &[u8], text: &str) -> Vec<u8> {
    let Ok((saved, encoding)) = as_saved(old) else { return text.into() };
    let body = saved.trim_start_matches('\u{FEFF}');
    let plain = with_plain_line_ends(body);
    let common = |(a, b): (char, char)| (a == b).then(|| a.len_utf8());
    let head: usize = plain.chars().zip(text.chars()).map_while(common).sum();
    let tail: usize = plain[head..].chars().rev().zip(text[head..].chars().rev()).map_while(common).sum();
    // From an offset in the plain text to one in the saved text, where each CR LF is a byte longer.
    let in_saved = |offset: usize| {
        let shifted = body.match_indices("\r\n").fold(offset, |end, (at, _)| end + usize::from(at < end));
        saved.len() - body.len() + shifted
    };
    let line_end = match body.find(['\r', '\n']).map(|at| &body[at..]) {
        Some(rest) if rest.starts_with("\r\n") => "\r\n",
        Some(rest) => &rest[..1],
        None => "\n",
    };
    let changed = text[head..text.len() - tail].replace('\n', line_end);
    let new = [&saved[..in_saved(head)], &changed, &saved[in_saved(plain.len() - tail)..]].concat();
    match encoding {
        Encoding::Utf8 => new.into_bytes(),
        Encoding::Utf16Little => new.encode_utf16().flat_map(u16::to_le_bytes).collect(),
        Encoding::Utf16Big => new.encode_utf16().flat_map(u16::to_be_bytes).collect(),
    }
}

/// The beginning of a file, well enough to recognise it: it may stop within a character, or be in
/// an encoding that [`decode`] refuses.
pub fn decode_roughly(bytes: &[u8]) -> String {
    decode(bytes)
        .unwrap_or_else(|_| String::from_utf8_lossy(bytes).replace(['\0', '\u{FEFF}', '\u{FFFD}'], ""))
}

fn utf8(bytes: &[u8]) -> Result<String, TextError> {
    std::str::from_utf8(bytes).map(String::from).map_err(|error| {
        let breaks = bytes.iter().take(error.valid_up_to()).filter(|byte| **byte == b'\n').count();
        TextError::Encoding { line: breaks + 1 }
    })
}

fn utf16(bytes: &[u8], unit: fn([u8; 2]) -> u16) -> Result<String, TextError> {
    let (pairs, rest) = bytes.as_chunks();
    let mut decoded = char::decode_utf16(pairs.iter().copied().map(unit)).peekable();
    let text: String = std::iter::from_fn(|| decoded.next_if(Result::is_ok)?.ok()).collect();
    if decoded.next().is_some() || !rest.is_empty() {
        return Err(TextError::Encoding { line: text.matches('\n').count() + 1 });
    }
    Ok(text)
}

/// Text is largely ASCII, so in UTF-16 the zero bytes gather on one side of each pair.
fn unmarked_utf16(bytes: &[u8]) -> Result<(String, Encoding), TextError> {
    let zeros = |side| bytes.iter().skip(side).step_by(2).filter(|byte| **byte == 0).count();
    let (first, second) = (zeros(0), zeros(1));
    if first.max(second) * 8 < bytes.len() {
        return Err(TextError::Binary);
    }
    let read = match second >= first {
        true => utf16(bytes, u16::from_le_bytes).map(|text| (text, Encoding::Utf16Little)),
        false => utf16(bytes, u16::from_be_bytes).map(|text| (text, Encoding::Utf16Big)),
    };
    read.map_err(|_| TextError::Binary)
}

/// What a character pasted from a slide or a word processor stands for in a formula. Where ASCII
/// will do it is ASCII, so that operators of several characters, such as `|->`, come out whole.
pub fn plain_symbol(c: char) -> char {
    match c {
        '−' | '‐'..='―' | '－' => '-',
        '∗' | '⋆' | '⁎' | '＊' => '*',
        '∣' | '│' | 'ǀ' | '｜' => '|',
        '•' | '∙' | '⋅' | '‧' | '・' => '·',
        '′' | '’' | '‘' | '´' | 'ʹ' | 'ʼ' => '\'',
        '˜' | '∽' => '∼',
        'ˆ' => '^',
        '∶' => ':',
        '∊' => '∈',
        '⩽' | '≦' => '≤',
        '⩾' | '≧' => '≥',
        '⟹' => '⇒',
        '⟺' => '⇔',
        '⟶' => '→',
        '⟷' => '↔',
        '⟼' => '↦',
        '⧵' | '⧹' => '∖',
        '⌀' => '∅',
        '⨯' | '✕' => '×',
        '⊲' => '◁',
        '⊳' => '▷',
        '◦' => '∘',
        '‖' => '∥',
        '⨾' => ';',
        '\n' => c,
        '\u{200B}'..='\u{200D}' | '\u{2060}' | '\u{FEFF}' => ' ',
        _ if c.is_whitespace() => ' ',
        _ => c,
    }
}

/// `text` on one line, with nothing that a terminal would obey or cannot draw. Tabs and line breaks
/// become spaces, and Rodin's private-use operators their ASCII forms.
pub fn printable(text: &str) -> Cow<'_, str> {
    if text.chars().all(|c| stand_in(c).is_none()) {
        return text.into();
    }
    let mut shown = String::with_capacity(text.len());
    for c in text.chars() {
        match stand_in(c) {
            Some(other) => shown.push_str(other),
            None => shown.push(c),
        }
    }
    shown.into()
}

/// Like [`printable`], but keeps line breaks.
pub fn printable_lines(text: &str) -> String {
    text.split('\n').map(printable).collect::<Vec<_>>().join("\n")
}

/// The last guard before a terminal. What [`printable`] would blot out is written as JSON escapes it,
/// so that JSON keeps its meaning. Tabs and line breaks stay.
pub fn escaped(text: &str) -> Cow<'_, str> {
    let is_obeyed = |c: char| c == '\r' || stand_in(c) == Some("\u{FFFD}");
    if !text.contains(is_obeyed) {
        return text.into();
    }
    text.chars().map(|c| if is_obeyed(c) { format!("\\u{:04x}", u32::from(c)) } else { c.into() }).collect()
}

fn stand_in(c: char) -> Option<&'static str> {
    Some(match c {
        '\t' | '\n' | '\r' | '\u{2028}' | '\u{2029}' => " ",
        '\u{E100}' => "<<->",
        '\u{E101}' => "<->>",
        '\u{E102}' => "<<->>",
        '\u{E103}' => "<+",
        // These reorder the text around them.
        '\u{202A}'..='\u{202E}' | '\u{2066}'..='\u{2069}' => "\u{FFFD}",
        _ if c.is_control() => "\u{FFFD}",
        _ => return None,
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_way_of_saving_reads_the_same() {
        let clean = "∀x·x ∈ ℕ\nend\n";
        for mark in ["", "\u{FEFF}"] {
            for end in ["\n", "\r\n", "\r"] {
                let text = format!("{mark}{}", clean.replace('\n', end));
                let little = text.encode_utf16().flat_map(u16::to_le_bytes).collect();
                let big = text.encode_utf16().flat_map(u16::to_be_bytes).collect();
                for bytes in [text.clone().into_bytes(), little, big] {
                    assert_eq!(decode(&bytes).unwrap(), clean, "{bytes:?}");
                }
            }
        }
    }

    #[test]
    fn an_edit_keeps_the_way_of_saving() {
        let (old, new) = ("∀x·x ∈ ℕ\n\nend\n", "∀x·x ∈ ℕ\n∃y·⊤\n\nend\n");
        let encodings: [fn(&str) -> Vec<u8>; 3] = [
            |text| text.into(),
            |text| text.encode_utf16().flat_map(u16::to_le_bytes).collect(),
            |text| text.encode_utf16().flat_map(u16::to_be_bytes).collect(),
        ];
        for (mark, end) in [("", "\n"), ("", "\r\n"), ("\u{FEFF}", "\r\n"), ("\u{FEFF}", "\r")] {
            for encode in encodings {
                let saved = |text: &str| encode(&format!("{mark}{}", text.replace('\n', end)));
                assert_eq!(encode_like(&saved(old), new), saved(new));
                assert_eq!(encode_like(&saved(new), old), saved(old));
            }
        }
        assert_eq!(encode_like(b"a\r\nb\nc\r\n", "a\nx\nb\nc\n"), b"a\r\nx\r\nb\nc\r\n");
    }

    #[test]
    fn what_is_not_text_is_refused() {
        assert!(matches!(decode(b"one\ncaf\xE9\n"), Err(TextError::Encoding { line: 2 })));
        assert!(matches!(decode(b"\xFF\xFEa\0\n\0b"), Err(TextError::Encoding { line: 2 })));
        assert!(matches!(decode(b"\x7FELF\x02\x01\0\0\0\0\0\0"), Err(TextError::Binary)));
        assert!(matches!(read_bytes(io::repeat(b'a'), 100), Err(TextError::TooLarge(100))));
    }

    #[test]
    fn no_control_character_is_printable() {
        assert_eq!(printable("a\x1B[2J\tb\n\u{9B}f \u{E103} g"), "a\u{FFFD}[2J b \u{FFFD}f <+ g");
        assert_eq!(printable_lines("a\x07\nb"), "a\u{FFFD}\nb");
    }
}
