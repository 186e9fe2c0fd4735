//! Text to read, shown over a screen: the help, a rule, the origin of an obligation.

use super::{Canvas, Hint, Scroll, beside, cells, gap};
use crate::catalogue::Schema;
use crate::explore::shown::Chart;
use crate::tui::keys::Action;
use crate::tui::theme::{Glyph, Theme, Tone};
use ratatui::layout::{Constraint, Margin, Rect};
use ratatui::text::Line;
use unicode_width::UnicodeWidthStr;

const WIDEST: u16 = 100;

#[derive(Clone, Debug)]
pub enum Block {
    Heading(String),
    /// Wrapped to the width.
    Text(String, Tone),
    /// A line of a source text, after its number.
    Numbered(String, String, Tone),
    Chart(Chart),
    /// Terms, each with its meaning beside it.
    Table(Vec<(String, String)>),
    Legend(Vec<(Glyph, &'static str)>),
    /// A rule as on a blackboard.
    Schema(Schema),
}

#[derive(Debug)]
pub struct Page {
    title: String,
    blocks: Vec<Block>,
    scroll: Scroll,
    /// Keys that close the page and go on to the screen under it.
    pub offers: Vec<Hint>,
}

impl Block {
    pub fn lines(&self, theme: Theme, width: usize) -> Vec<Line<'static>> {
        match self {
            Block::Heading(text) => theme.paragraph(text, Tone::Strong, width),
            Block::Text(text, tone) => theme.paragraph(text, *tone, width),
            Block::Numbered(number, text, tone) => {
                let head = theme.span(number, if *tone == Tone::Plain { Tone::Faint } else { *tone });
                theme.hanging(vec![head], text, *tone, width)
            }
            Block::Chart(chart) => chart
                .lines(width, theme.ascii)
                .iter()
                .map(|line| theme.span(line, Tone::Plain).into())
                .collect(),
            Block::Legend(rows) => {
                let head = |glyph| vec![gap(2), theme.status(glyph), gap(2)];
                rows.iter()
                    .flat_map(|(glyph, text)| theme.hanging(head(*glyph), text, Tone::Plain, width))
                    .collect()
            }
            Block::Schema(schema) => blackboard(schema, theme, width),
            Block::Table(rows) => {
                let widest = rows.iter().map(|(term, _)| theme.text(term).width()).max().unwrap_or(0);
                let column = widest.clamp(14, (width / 2).max(14));
                let row = |(term, meaning): &(String, String)| {
                    let term = theme.span(term, Tone::Key);
                    let padding = gap(column.saturating_sub(term.width()) + 2);
                    theme.hanging(vec![gap(2), term, padding], meaning, Tone::Plain, width)
                };
                rows.iter().flat_map(row).collect()
            }
        }
    }
}

/// Premises that do not fit side by side are stacked.
fn blackboard(schema: &Schema, theme: Theme, width: usize) -> Vec<Line<'static>> {
    let conclusion = theme.paragraph(schema.conclusion(), Tone::Accent, width);
    if schema.lines().len() == 1 {
        return conclusion;
    }
    let fits = theme.text(&schema.premises().join("    ")).width() <= width;
    let mut lines =
        theme.paragraph(&schema.premises().join(if fits { "    " } else { "\n" }), Tone::Accent, width);
    lines.retain(|line| line.width() > 0);
    let bar = lines.iter().chain(&conclusion).map(Line::width).max().unwrap_or(0);
    lines.push(theme.span(theme.glyph(Glyph::Rule).repeat(bar), Tone::Accent).into());
    lines.extend(conclusion);
    lines
        .into_iter()
        .flat_map(|line| beside(vec![gap(bar.saturating_sub(line.width()) / 2)], vec![line]))
        .collect()
}

impl Page {
    pub fn new(title: impl Into<String>, blocks: Vec<Block>) -> Page {
        Page { title: title.into(), blocks, scroll: Scroll::default(), offers: Vec::new() }
    }

    pub fn slide(&mut self, action: Action) {
        self.scroll.slide(action);
    }

    pub fn draw(&mut self, canvas: &mut Canvas, area: Rect) {
        let width = area.width.min(WIDEST);
        let mut lines = Vec::new();
        for block in &self.blocks {
            if matches!(block, Block::Heading(_)) && !lines.is_empty() {
                lines.push(Line::default());
            }
            lines.extend(block.lines(canvas.theme, width.saturating_sub(4).into()));
        }
        let area = area.centered(Constraint::Length(width), Constraint::Length(cells(lines.len() + 2)));
        canvas.clear(area);
        let inside = canvas.pane(area, &self.title, Vec::new(), true);
        let shown = self.scroll.window(lines.len(), inside.height.into(), None);
        canvas.scrollbar(inside, &shown, lines.len());
        canvas.lines(inside.inner(Margin::new(1, 0)), lines.into_iter().skip(shown.start));
    }
}
