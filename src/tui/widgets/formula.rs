//! A formula laid out in lines, and a cursor's way through its parts.

use super::{gap, painted};
use crate::logic::{self, Printed, Term};
use crate::text::printable;
use crate::text::split_at_width;
use crate::tui::keys::Action;
use crate::tui::theme::{Theme, Tone};
use ratatui::text::Line;
use std::ops::Range;

pub struct Formula {
    printed: Printed,
    lines: Vec<logic::Line>,
    changed: Vec<Range<usize>>,
}

impl Formula {
    pub fn new(term: &Term, theme: Theme, width: usize) -> Formula {
        let printed = if theme.ascii { logic::print(term).into_ascii() } else { logic::print(term) };
        Formula { lines: printed.wrap(width), printed, changed: Vec::new() }
    }

    /// Highlights where `term`, which this was made from, differs from `before`; with none, everywhere.
    pub fn compare(mut self, term: &Term, before: Option<&Term>) -> Formula {
        let mut paths = Vec::new();
        differences(term, before, &mut Vec::new(), &mut paths);
        self.changed = paths.iter().filter_map(|path| self.printed.span(path)).collect();
        self
    }

    pub fn is_changed(&self) -> bool {
        !self.changed.is_empty()
    }

    pub fn height(&self) -> usize {
        self.lines.len()
    }

    /// Line `index`, with the part at `cursor` selected.
    pub fn line(&self, index: usize, theme: Theme, tone: Tone, cursor: Option<&[usize]>) -> Line<'static> {
        let Some(logic::Line { range, indent }) = self.lines.get(index) else { return Line::default() };
        let selected = cursor.and_then(|path| self.printed.span(path)).unwrap_or_default();
        let tone_at = |byte| match byte {
            _ if selected.contains(&byte) => Tone::Selected,
            _ if self.changed.iter().any(|bytes| bytes.contains(&byte)) => Tone::Changed,
            _ => tone,
        };
        let text = self.printed.text.get(range.clone()).unwrap_or("");
        let mut spans = painted(text, |offset| theme.style(tone_at(range.start + offset)));
        spans.iter_mut().for_each(|span| span.content = printable(&span.content).into_owned().into());
        [gap(*indent)].into_iter().chain(spans).collect()
    }

    pub fn lines(&self, theme: Theme) -> Vec<Line<'static>> {
        (0..self.height()).map(|index| self.line(index, theme, Tone::Plain, None)).collect()
    }

    /// The lines that the part at `path` lies on.
    pub fn lines_of(&self, path: &[usize]) -> Range<usize> {
        let bytes = self.printed.span(path).unwrap_or_default();
        let first = self.lines.partition_point(|line| line.range.end <= bytes.start);
        first..self.lines.partition_point(|line| line.range.start < bytes.end).max(first + 1)
    }

    /// The smallest part drawn at that line and column.
    pub fn path_at(&self, line: usize, column: usize) -> Option<Vec<usize>> {
        let logic::Line { range, indent } = self.lines.get(line)?;
        let (before, after) =
            split_at_width(self.printed.text.get(range.clone())?, column.checked_sub(*indent)?);
        if after.is_empty() { None } else { self.printed.path_at(range.start + before.len()) }
    }

    /// Where a movement leads from the part at `path`: right goes in or on, left goes out, and up
    /// and down go to the part before and after.
    pub fn walk(&self, path: &[usize], action: Action) -> Option<Vec<usize>> {
        let parts = || self.printed.spans().map(|(part, _)| part);
        let before = || parts().take_while(|part| part != path);
        let mut after = parts().skip_while(|part| part != path).skip(1);
        let above = || before().filter(|part| path.starts_with(part)).last();
        match action {
            Action::Right => after.next(),
            Action::Down => after.find(|part| !part.starts_with(path)),
            Action::Left => above(),
            Action::Up => {
                let mut earlier = before().filter(|part| !path.starts_with(part));
                let first = earlier.next()?;
                Some(earlier.fold(first, |last, part| if part.starts_with(&last) { last } else { part }))
            }
            _ => None,
        }
    }
}

const MOST_DIFFERENCES: usize = 64;

fn differences(term: &Term, before: Option<&Term>, path: &mut Vec<usize>, found: &mut Vec<Vec<usize>>) {
    let Some(before) = before else { return found.push(path.clone()) };
    if term == before || found.len() > MOST_DIFFERENCES {
        return;
    }
    if term.op() != before.op() || term.args().len() != before.args().len() {
        return found.push(path.clone());
    }
    for (index, (now, then)) in term.args().iter().zip(before.args()).enumerate() {
        path.push(index);
        differences(now, Some(then), path, found);
        path.pop();
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::logic::testing::formula;

    const THEME: Theme = Theme { colour: true, ascii: false };

    #[test]
    fn the_cursor_walks_the_parts_in_reading_order() {
        let shown = Formula::new(&formula("a + 1 > b ∨ c = 2"), THEME, 80);
        let mut path = Vec::new();
        let (right, down, up, left) = (Action::Right, Action::Down, Action::Up, Action::Left);
        let tour = [(right, "a + 1 > b"), (right, "a + 1"), (down, "b"), (up, "a + 1"), (left, "a + 1 > b")];
        for (action, text) in tour.into_iter().chain([(down, "c = 2"), (right, "c"), (right, "2")]) {
            path = shown.walk(&path, action).unwrap();
            assert_eq!(&shown.printed.text[shown.printed.span(&path).unwrap()], text);
        }
        assert_eq!(shown.walk(&path, right), None);
    }

    #[test]
    fn only_what_differs_is_highlighted() {
        let (now, before) = (formula("d < d ∨ d > 0"), formula("n < d ∨ d > 0"));
        let shown = Formula::new(&now, THEME, 80).compare(&now, Some(&before));
        assert_eq!(shown.changed.iter().map(|bytes| (bytes.start, bytes.end)).collect::<Vec<_>>(), [(0, 1)]);
    }
}
