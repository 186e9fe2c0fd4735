//! Fitting plain text to a width.

use unicode_width::UnicodeWidthChar;

/// The longest start of `text` that is at most `width` cells wide, and the rest.
pub fn split_at_width(text: &str, width: usize) -> (&str, &str) {
    let mut used = 0;
    let end = text.char_indices().find(|(_, c)| {
        used += c.width().unwrap_or(0);
        used > width
    });
    text.split_at(end.map_or(text.len(), |(index, _)| index))
}

/// Breaks at spaces where it can. The lines of a paragraph keep its indentation.
pub fn wrap(text: &str, width: usize) -> Vec<String> {
    let mut rest = text.trim_start_matches(' ');
    let indent = " ".repeat((text.len() - rest.len()).min(width / 2));
    let room = (width - indent.len()).max(2);
    let mut lines = Vec::new();
    loop {
        let (head, tail) = split_at_width(rest, room);
        let at_space = head.rfind(' ').filter(|end| *end > 0 && !tail.is_empty() && !tail.starts_with(' '));
        let end = at_space.unwrap_or(head.len()).max(rest.ceil_char_boundary(1));
        let (line, after) = rest.split_at(end);
        lines.push(format!("{indent}{}", line.trim_end()));
        rest = after.trim_start_matches(' ');
        if rest.is_empty() {
            return lines;
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn text_wraps_at_spaces_and_splits_only_words_that_cannot_fit() {
        assert_eq!(wrap("one two three", 7), ["one two", "three"]);
        assert_eq!(wrap("  a bcdefgh", 6), ["  a", "  bcde", "  fgh"]);
        assert_eq!(wrap("橋橋", 0), ["橋", "橋"]);
        assert_eq!(wrap("", 5), [""]);
    }
}
