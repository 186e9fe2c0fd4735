//! A teacher's text: filled to the width, with `code` picked out and `{key Undo}` as the key now bound.

use super::gap;
use crate::tui::keys::{Action, Keymap};
use crate::tui::theme::{Theme, Tone};
use ratatui::text::{Line, Span};

pub fn prose(text: &str, theme: Theme, keymap: &Keymap, width: usize) -> Vec<Line<'static>> {
    let filled = |paragraph: &String| {
        let body = paragraph.trim_start();
        let indent = (paragraph.len() - body.len()).min(width / 2);
        fill(words(body, theme, keymap, width.saturating_sub(indent)), indent, width)
    };
    paragraphs(text).iter().flat_map(filled).collect()
}

/// A line joins the one before unless it is blank, indented or an item of a list.
fn paragraphs(text: &str) -> Vec<String> {
    let mut paragraphs: Vec<String> = Vec::new();
    for line in text.lines() {
        let stands_alone = |line: &str| line.is_empty() || line.starts_with(' ');
        match paragraphs.last_mut() {
            Some(last) if !stands_alone(last) && !stands_alone(line) && !line.starts_with("- ") => {
                last.extend([" ", line])
            }
            _ => paragraphs.push(line.into()),
        }
    }
    paragraphs
}

/// The code or key that starts `text`, and the rest.
fn markup<'a>(text: &'a str, keymap: &Keymap) -> Option<(String, Tone, &'a str)> {
    if let Some((code, rest)) = text.strip_prefix('`').and_then(|rest| rest.split_once('`')) {
        return Some((code.into(), Tone::Accent, rest));
    }
    let (name, rest) = text.strip_prefix("{key ")?.split_once('}')?;
    let action = Action::all().find(|action| format!("{action:?}") == name)?;
    Some((keymap.name(action), Tone::Key, rest))
}

/// The pieces between which a line may break. Code stays whole if a line can hold it.
fn words(mut text: &str, theme: Theme, keymap: &Keymap, width: usize) -> Vec<Line<'static>> {
    let mut words = vec![Line::default()];
    while !text.is_empty() {
        let (piece, tone, rest) = markup(text, keymap).unwrap_or_else(|| {
            let end = text.match_indices(['`', '{']).map(|(at, _)| at).find(|at| *at > 0);
            let (plain, rest) = text.split_at(end.unwrap_or(text.len()));
            (plain.into(), Tone::Plain, rest)
        });
        let is_whole = tone != Tone::Plain && theme.span(&piece, tone).width() < width;
        for (index, part) in piece.split(|c| c == ' ' && !is_whole).enumerate() {
            words.extend((index > 0).then(Line::default));
            words.last_mut().into_iter().for_each(|word| word.push_span(theme.span(part, tone)));
        }
        text = rest;
    }
    let fitted = |word: Line<'static>| {
        if word.width() > width { theme.paragraph(&word.to_string(), Tone::Plain, width) } else { vec![word] }
    };
    words.into_iter().filter(|word| word.width() > 0).flat_map(fitted).collect()
}

fn fill(words: Vec<Line<'static>>, indent: usize, width: usize) -> Vec<Line<'static>> {
    let mut lines: Vec<Line> = Vec::new();
    for word in words {
        match lines.last_mut() {
            Some(last) if last.width() + 1 + word.width() <= width => {
                last.extend([Span::raw(" ")].into_iter().chain(word))
            }
            _ => lines.push([gap(indent)].into_iter().chain(word).collect()),
        }
    }
    if lines.is_empty() { vec![Line::default()] } else { lines }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn shown(text: &str, keymap: &Keymap, width: usize) -> Vec<String> {
        let theme = Theme { colour: false, ascii: false };
        prose(text, theme, keymap, width).iter().map(Line::to_string).collect()
    }

    #[test]
    fn lines_are_refilled_but_code_lists_and_indents_keep_their_shape() {
        let text = "Prove\n`P ∧ Q`, now.\n\n- one\n- two\n  x = 1\nabcdefghijklm";
        let lines = ["Prove", "P ∧ Q,", "now.", "", "- one", "- two", "  x = 1", "abcdefghi", "jklm"];
        assert_eq!(shown(text, &Keymap::default(), 9), lines);
    }

    #[test]
    fn a_key_is_named_as_it_is_bound_and_other_braces_are_text() {
        let keymap = Keymap::parse(r#"(version: 1, keys: { Undo: ["f5"] })"#).unwrap();
        assert_eq!(shown("{key Undo}, {a} {key Nope} `", &keymap, 40), ["f5, {a} {key Nope} `"]);
    }
}
