//! Promela's tokens, each with the place where the user wrote it.

use crate::logic::scan::{Class, Scanner, spelt_length};
use crate::model::{Diagnostic, Location};
use std::sync::Arc;

pub type Read<T> = Result<T, Diagnostic>;

const SCANNER: Scanner = Scanner {
    is_word_start: |c| c == '_' || c.is_ascii_alphabetic(),
    is_word_part: |c| c == '_' || c.is_ascii_alphanumeric(),
    ..Scanner::FORMULA
};
const LONG_SIGNS: [&str; 18] = [
    "<->", "->", "::", "==", "!=", "<=", ">=", "<<", ">>", "&&", "||", "++", "--", "..", "??", "<>", "##",
    "[]",
];
/// Of a file, and of the whole model once its macros and inlines are expanded.
pub const MAX_TOKENS: usize = 1_000_000;
/// Of brackets, blocks, calls of macros and inlines, and included files.
pub const MAX_NESTING: usize = 100;

#[derive(Clone, Debug)]
pub struct Token {
    pub kind: Kind,
    pub text: Arc<str>,
    pub spot: Spot,
    pub gap: Gap,
}

#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub enum Kind {
    Word,
    /// A macro's name within its own expansion, which is never expanded again.
    SpentWord,
    Number,
    Character,
    Text,
    Sign,
    End,
}

/// What stands before a token.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Debug)]
pub enum Gap {
    None,
    Space,
    /// A line break in a comment ends a statement, but no directive.
    CommentedLine,
    Line,
}

#[derive(Clone, Debug)]
pub struct Spot {
    file: Arc<str>,
    line: usize,
    column: usize,
    width: usize,
}

impl Spot {
    pub fn location(&self) -> Location {
        let mut location = Location::at(&*self.file, self.line, self.column);
        location.end.column += self.width;
        location
    }

    /// Stretched to the end of `last`, if that is further on in the same line.
    pub fn through(&self, last: &Spot) -> Spot {
        let is_further = last.file == self.file && last.line == self.line && last.column > self.column;
        let width = if is_further { last.column + last.width - self.column } else { self.width };
        Spot { width, ..self.clone() }
    }

    pub fn file(&self) -> &str {
        &self.file
    }

    pub fn error<T>(&self, message: impl AsRef<str>) -> Read<T> {
        Err(Diagnostic::error(self.location(), message))
    }
}

impl Token {
    pub fn is(&self, text: &str) -> bool {
        &*self.text == text
    }

    pub fn is_word(&self) -> bool {
        matches!(self.kind, Kind::Word | Kind::SpentWord)
    }

    /// Of a number or a character. Numbers of 32 bits wrap around, as in C.
    pub fn value(&self) -> Read<i32> {
        if self.kind == Kind::Character {
            return Ok(self.unquoted().chars().next().map_or(0, |c| c as i32));
        }
        match self.text.parse::<u32>() {
            Ok(number) => Ok(number as i32),
            Err(_) => self.spot.error("this number does not fit in 32 bits"),
        }
    }

    /// What a string or a character stands for.
    pub fn unquoted(&self) -> String {
        let inside = self.text.get(1..self.text.len().saturating_sub(1)).unwrap_or_default();
        let (mut plain, mut rest) = (String::new(), inside.chars());
        while let Some(c) = rest.next() {
            plain.push(match c {
                '\\' => match rest.next() {
                    Some('n') => '\n',
                    Some('t') => '\t',
                    Some('r') => '\r',
                    Some('f') => '\x0c',
                    other => other.unwrap_or(c),
                },
                _ => c,
            });
        }
        plain
    }
}

/// The tokens on one line, spaced as they were written.
pub fn spelling(tokens: &[Token]) -> String {
    let mut text = String::new();
    for token in tokens {
        if token.gap != Gap::None && !text.is_empty() {
            text.push(' ');
        }
        text += &token.text;
    }
    text
}

/// The last token is of the kind `End`.
pub fn tokens(file: &str, text: &str) -> Read<Vec<Token>> {
    let mut spot = Spot { file: file.into(), line: 1, column: 1, width: 0 };
    let (mut tokens, mut offset, mut gap) = (Vec::new(), 0, Gap::Line);
    loop {
        let rest = &text[offset..];
        let length = if let Some((length, blank)) = blank(rest, &spot)? {
            gap = gap.max(blank);
            length
        } else {
            let (kind, length, spelt) = token(rest);
            let spot = Spot { width: rest[..length].chars().count(), ..spot.clone() };
            if tokens.len() == MAX_TOKENS {
                return spot.error(format!("a model may have at most {MAX_TOKENS} tokens"));
            }
            if kind == Kind::End {
                tokens.push(Token { kind, text: spelt, spot, gap: Gap::Line });
                return Ok(tokens);
            }
            tokens.push(Token { kind, text: spelt, spot, gap });
            gap = Gap::None;
            length
        };
        for c in rest[..length].chars() {
            (spot.line, spot.column) =
                if c == '\n' { (spot.line + 1, 1) } else { (spot.line, spot.column + 1) };
        }
        offset += length;
    }
}

/// The length of the blank, comment or continued line that `rest` starts with.
fn blank(rest: &str, spot: &Spot) -> Read<Option<(usize, Gap)>> {
    if let Some(inside) = rest.strip_prefix("/*") {
        let Some(length) = inside.find("*/") else { return spot.error("this comment is never closed") };
        let gap = if inside[..length].contains('\n') { Gap::CommentedLine } else { Gap::Space };
        return Ok(Some((length + 4, gap)));
    }
    if rest.starts_with("//") {
        return Ok(Some((rest.find('\n').unwrap_or(rest.len()), Gap::Space)));
    }
    if let Some(after) = rest.strip_prefix('\\')
        && let Some(next_line) = after.trim_start_matches([' ', '\t', '\r']).strip_prefix('\n')
    {
        return Ok(Some((rest.len() - next_line.len(), Gap::Space)));
    }
    let lexeme = SCANNER.lexeme_at(rest, 0);
    Ok(match lexeme.class {
        Class::Sign('\n') => Some((lexeme.span.end, Gap::Line)),
        Class::Sign(c) if c.is_whitespace() => Some((lexeme.span.end, Gap::Space)),
        _ => None,
    })
}

fn token(rest: &str) -> (Kind, usize, Arc<str>) {
    let lexeme = SCANNER.lexeme_at(rest, 0);
    let written = |kind, length: usize| (kind, length, rest[..length].into());
    match lexeme.class {
        Class::End => written(Kind::End, 0),
        Class::Word => written(Kind::Word, lexeme.span.end),
        Class::Number => written(Kind::Number, lexeme.span.end),
        Class::Sign(sign) => {
            if let Some((kind, length)) = quotation(rest) {
                return written(kind, length);
            }
            let long =
                LONG_SIGNS.iter().find_map(|it| Some((Kind::Sign, spelt_length(rest, it)?, (*it).into())));
            long.unwrap_or_else(|| (Kind::Sign, lexeme.span.end, sign.to_string().into()))
        }
    }
}

/// A quote that is not closed is a mere sign, since it may stand in a part that `#if` leaves out.
fn quotation(rest: &str) -> Option<(Kind, usize)> {
    let mut chars = rest.char_indices();
    let quote = chars.next().map(|it| it.1).filter(|it| matches!(it, '"' | '\''))?;
    let mut count = 0;
    while let Some((offset, c)) = chars.next() {
        match c {
            '\n' => return None,
            '"' if quote == c => return Some((Kind::Text, offset + 1)),
            '\'' if quote == c && count == 1 => return Some((Kind::Character, offset + 1)),
            _ if quote == '\'' && count == 1 => return None,
            '\\' => _ = chars.next(),
            _ => {}
        }
        count += 1;
    }
    None
}

/// What looks like a comment inside a string stays.
pub fn without_comments(text: &str) -> String {
    let spot = Spot { file: "".into(), line: 0, column: 0, width: 0 };
    let (mut bare, mut rest) = (String::new(), text);
    while !rest.is_empty() {
        let length = match blank(rest, &spot) {
            Ok(Some((length, _))) if rest.starts_with('/') => {
                bare.push_str(if rest.starts_with("/*") { " " } else { "" });
                rest = &rest[length..];
                continue;
            }
            Ok(Some((length, _))) => length,
            Ok(None) => token(rest).1,
            Err(_) => rest.len(),
        };
        bare += &rest[..length];
        rest = &rest[length..];
    }
    bare
}
