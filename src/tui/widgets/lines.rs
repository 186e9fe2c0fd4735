//! Fitting text to a width.

use crate::text::{split_at_width, wrap};
use crate::tui::theme::{Glyph, Theme, Tone};
use ratatui::style::Style;
use ratatui::text::{Line, Span};
use unicode_width::UnicodeWidthStr;

impl Theme {
    pub fn paragraph(self, text: &str, tone: Tone, width: usize) -> Vec<Line<'static>> {
        let lines = text.split('\n').flat_map(|line| wrap(&self.text(line), width));
        lines.map(|line| Span::styled(line, self.style(tone)).into()).collect()
    }

    /// `head`, with `text` wrapped in the column to its right.
    pub fn hanging(
        self,
        head: Vec<Span<'static>>,
        text: &str,
        tone: Tone,
        width: usize,
    ) -> Vec<Line<'static>> {
        let indent: usize = head.iter().map(Span::width).sum();
        beside(head, self.paragraph(text, tone, width.saturating_sub(indent).max(8)))
    }

    /// The line cut to `width`, with a sign if something was cut.
    pub fn clipped(self, line: impl Into<Line<'static>>, width: usize) -> Line<'static> {
        let mut line = line.into();
        if line.width() <= width {
            return line;
        }
        let mut room = width.saturating_sub(1);
        for span in &mut line.spans {
            let (head, tail) = split_at_width(&span.content, room);
            room = if tail.is_empty() { room.saturating_sub(head.width()) } else { 0 };
            span.content = head.to_owned().into();
        }
        line.push_span(self.symbol(Glyph::Ellipsis, Tone::Faint));
        line
    }

    /// `left` and `right` at the two ends of one line. `left` gives way.
    pub fn spread(self, left: Vec<Span<'static>>, right: Vec<Span<'static>>, width: usize) -> Line<'static> {
        let room = width.saturating_sub(right.iter().map(Span::width).sum());
        let mut line = self.clipped(left, room.saturating_sub(usize::from(room < width)));
        line.push_span(gap(room.saturating_sub(line.width())));
        line.extend(right);
        line
    }
}

pub fn gap(width: usize) -> Span<'static> {
    Span::raw(" ".repeat(width))
}

/// `head` before the first line, and as much space before the others.
pub fn beside(head: Vec<Span<'static>>, mut lines: Vec<Line<'static>>) -> Vec<Line<'static>> {
    let indent = head.iter().map(Span::width).sum();
    let mut head = Some(head);
    for line in &mut lines {
        line.spans.splice(0..0, head.take().unwrap_or_else(|| vec![gap(indent)]));
    }
    lines
}

/// `text` in pieces, each character styled by its byte offset.
pub fn painted(text: &str, style_at: impl Fn(usize) -> Style) -> Vec<Span<'static>> {
    let mut spans: Vec<Span> = Vec::new();
    for (offset, c) in text.char_indices() {
        match (spans.last_mut(), style_at(offset)) {
            (Some(last), style) if last.style == style => last.content.to_mut().push(c),
            (_, style) => spans.push(Span::styled(c.to_string(), style)),
        }
    }
    spans
}

/// Whether every word of `filter` occurs in `text`, whatever the case.
pub fn matches_filter(text: &str, filter: &str) -> bool {
    let text = text.to_lowercase();
    filter.to_lowercase().split_whitespace().all(|word| text.contains(word))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_clipped_line_says_so_and_fits() {
        let theme = Theme { colour: false, ascii: false };
        assert_eq!(theme.clipped(vec![Span::raw("a橋橋"), Span::raw("b")], 5).to_string(), "a橋…");
        assert_eq!(theme.spread(vec![Span::raw("abcdef")], vec![Span::raw("12")], 7).to_string(), "abc… 12");
    }
}
