//! Text into tokens, one at a time, and from one spelling into the other.

use super::token::Token;
use crate::logic::Symbol;
use crate::logic::scan::{Class, Lexeme, Scanner, length_while, plain_spelling, runs_on};
use crate::text::plain_symbol;

/// The token that `text` starts with, and its length in bytes.
pub(super) fn first_token(text: &str) -> (Token, usize) {
    let Lexeme { class, span } = Scanner::FORMULA.lexeme_at(text, 0);
    match class {
        Class::End => (Token::End, 0),
        Class::Number => (Token::Number, span.end),
        Class::Word => {
            let length = span.end + length_while(&text[span.end..], |c| plain_symbol(c) == '\'');
            let keyword = Token::spelt_at(text).filter(|(_, found)| *found == length);
            (keyword.map_or(Token::Name, |(token, _)| token.clone()), length)
        }
        Class::Sign(_) => match (quoted_name_length(text), Token::spelt_at(text)) {
            (Some(length), _) => (Token::Name, length),
            (None, Some((token, length))) => (token.clone(), length),
            (None, None) => (Token::Unknown, span.end),
        },
    }
}

/// Back quotes make a name of anything, such as a model's constant that is called `not`.
fn quoted_name_length(text: &str) -> Option<usize> {
    let rest = text.strip_prefix('`')?;
    let length = length_while(rest, |c| c != '`' && !c.is_control());
    (length > 0 && rest[length..].starts_with('`')).then_some(length + 2)
}

/// The name that a name token stands for.
pub(super) fn name_of(written: &str) -> Symbol {
    match written.strip_prefix('`') {
        Some(quoted) => Symbol::new(quoted.trim_end_matches('`')),
        None if written.is_ascii() => Symbol::new(written),
        None => Symbol::new(&plain_spelling(written)),
    }
}

/// Whether this can be written as a name without back quotes.
pub fn is_plain_name(text: &str) -> bool {
    first_token(text) == (Token::Name, text.len()) && text.chars().all(|c| c != '`' && plain_symbol(c) == c)
}

/// The offset of the first thing from `offset` on that is neither space nor comment.
pub fn skip_blanks(text: &str, offset: usize) -> usize {
    Scanner::FORMULA.skip_blanks(text, offset)
}

/// Every piece of the text in turn. A space is an unknown token.
fn pieces(mut text: &str) -> impl Iterator<Item = (Token, &str)> {
    std::iter::from_fn(move || {
        let (token, length) = if text.starts_with("//") { (Token::Unknown, 2) } else { first_token(text) };
        let (piece, rest) = text.split_at(length);
        text = rest;
        (length > 0).then_some((token, piece))
    })
}

/// Shows ASCII input in Unicode, symbol by symbol. All other text stays as it is.
pub fn to_unicode(text: &str) -> String {
    pieces(text).map(|(token, piece)| token.spellings().first().copied().unwrap_or(piece)).collect()
}

/// The names in a text, whether or not it is a formula.
pub fn names_in(text: &str) -> impl Iterator<Item = Symbol> {
    pieces(text).filter(|(token, _)| *token == Token::Name).map(|(_, piece)| name_of(piece))
}

/// The text with each name replaced. All other text stays as it is.
pub fn renamed(text: &str, replace: impl Fn(Symbol) -> Symbol) -> String {
    let rename = |(token, piece): (Token, &str)| match (token == Token::Name).then(|| replace(name_of(piece)))
    {
        Some(name) if is_plain_name(name.as_str()) => name.to_string(),
        Some(name) => format!("`{name}`"),
        None => piece.into(),
    };
    pieces(text).map(rename).collect()
}

/// Spells every mathematical symbol in ASCII. All other text stays as it is.
pub fn to_ascii(text: &str) -> String {
    respell_in_ascii(text, |_, _| {})
}

/// Reports where each piece starts, in the old text and in the new.
pub(in crate::logic) fn respell_in_ascii(text: &str, mut moved: impl FnMut(usize, usize)) -> String {
    let (mut result, mut offset, mut follows_change) = (String::new(), 0, false);
    for (token, piece) in pieces(text) {
        let ascii = match piece {
            _ if piece.is_ascii() => piece,
            "≡" => "==",
            "≔" => ":=",
            "□" => "[]",
            "◇" => "<>",
            "○" => "X",
            "⊖" => "(-)",
            "⊝" => "(~)",
            "⟐" => "O",
            "⊟" => "[-]",
            "…" => "...",
            _ if token.spellings().is_empty() => piece,
            _ => token.ascii(),
        };
        let is_changed = ascii != piece;
        // `¬P` must not become the name `notP`.
        if runs_on(&result, ascii) && (is_changed || follows_change) {
            result.push(' ');
        }
        moved(offset, result.len());
        result.push_str(ascii);
        (offset, follows_change) = (offset + piece.len(), is_changed);
    }
    moved(offset, result.len());
    result
}
