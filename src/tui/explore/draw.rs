//! The four panes, and the lines under them.

use super::rows::{EventRow, PropertyRow};
use super::subject::Subject;
use super::{Asked, Explorer, Pane};
use crate::explore::Status;
use crate::explore::shown::{Animation, Variable};
use crate::tui::theme::{Glyph, Theme, Tone};
use crate::tui::widgets::{Canvas, beside, cells, gap, split_bottom};
use ratatui::layout::{Constraint, Layout, Margin, Rect};
use ratatui::text::{Line, Span};
use unicode_width::UnicodeWidthStr;

/// On a narrower screen only the state and one list are shown.
const TWO_COLUMNS: u16 = 64;
const DETAIL_LINES: usize = 2;

/// What stands at the left of a row, and at its right.
type Row = (Vec<Span<'static>>, Vec<Span<'static>>);

impl Explorer {
    pub(super) fn draw_bottom(
        &self,
        canvas: &mut Canvas,
        mut area: Rect,
        messages: Vec<Line<'static>>,
    ) -> Rect {
        let (theme, width) = (canvas.theme, usize::from(area.width).saturating_sub(2));
        let mut text = self.work.as_ref().map(|work| (work.progress(), Tone::Accent));
        if let Some((asked, prompt)) = &self.line {
            let (sign, guidance) = self.guidance(*asked);
            let row;
            (area, row) = split_bottom(area, 1);
            prompt.draw(canvas, row, sign, None);
            text = Some((guidance, Tone::Faint));
        }
        let (text, tone) = text.unwrap_or_else(|| (self.detail().unwrap_or_default(), Tone::Plain));
        let own = theme.paragraph(&text, tone, width).into_iter().take(DETAIL_LINES).collect();
        let mut lines = if messages.is_empty() { beside(vec![gap(1)], own) } else { messages };
        lines.resize(lines.len().max(DETAIL_LINES), Line::default());
        canvas.bottom_lines(area, lines)
    }

    fn guidance(&self, asked: Asked) -> (&'static str, String) {
        match asked {
            Asked::Constants => (" set ", self.subject.advice_on_settings()),
            Asked::Formula => {
                (" check ", "Type a formula of LTL, such as [](p => <>q), or of CTL, such as AG EF p.".into())
            }
            Asked::Values(cause) => {
                let names = self.animator.iter().flat_map(|it| it.open_choices(cause));
                let example: Vec<String> = names.map(|name| format!("{name} = ...")).collect();
                (" with ", format!("Say what to choose, in whole or in part: {}", example.join(" & ")))
            }
        }
    }

    pub(super) fn draw_panes(&mut self, canvas: &mut Canvas, area: Rect) {
        let theme = canvas.theme;
        let [top, body] = Layout::vertical([Constraint::Length(1), Constraint::Fill(1)]).areas(area);
        let title = self
            .animator
            .as_ref()
            .map_or(self.subject.name().into(), |it| self.subject.heading(&**it, &self.settings));
        let fairness = theme.span(format!("fairness: {} ", self.fairness.word()), Tone::Faint);
        canvas.lines(
            top,
            [theme.spread(vec![gap(1), theme.span(title, Tone::Strong)], vec![fairness], top.width.into())],
        );
        self.targets = Default::default();
        let is_wide = body.width >= TWO_COLUMNS;
        // A statement is longer than an event's name.
        let share = if self.subject.is_promela() { 11 } else { 9 };
        let left = Constraint::Length(if is_wide { (body.width / 20 * share).min(64) } else { 0 });
        let [left, right] = Layout::horizontal([left, Constraint::Fill(1)]).areas(body);
        let lines = self.state_lines(theme, usize::from(right.width).saturating_sub(4));
        let most = if is_wide { body.height.saturating_sub(cells(self.properties().len() + 2)) } else { 0 };
        let height = Constraint::Length(cells(lines.len().max(1) + 2).min(most.max(body.height / 2)));
        let [state, below] = Layout::vertical([height, Constraint::Fill(1)]).areas(right);
        self.draw_state(canvas, state, lines);
        if is_wide {
            let [events, run] = Layout::vertical([Constraint::Fill(1); 2]).areas(left);
            for (pane, area) in [(Pane::Events, events), (Pane::Run, run), (Pane::Properties, below)] {
                self.draw_list(canvas, area, pane);
            }
        } else {
            self.draw_list(canvas, below, if self.pane == Pane::State { Pane::Events } else { self.pane });
        }
    }

    fn state_lines(&self, theme: Theme, width: usize) -> Vec<Line<'static>> {
        let Some(animator) = &self.animator else {
            return theme.paragraph(self.refusal.as_deref().unwrap_or_default(), Tone::Bad, width);
        };
        let mut lines: Vec<_> =
            animator.faults().iter().flat_map(|fault| theme.paragraph(fault, Tone::Bad, width)).collect();
        let Some(now) = self.last_step() else {
            return [lines, theme.paragraph("Nothing has happened yet.", Tone::Faint, width)].concat();
        };
        let column = now.variables.iter().map(|it| it.name.width()).max().unwrap_or(0).min(width / 2);
        for Variable { name, value, has_changed, is_abstract } in now.variables {
            let tone = if has_changed { Tone::Changed } else { Tone::Plain };
            let name = theme.span(name, if is_abstract { Tone::Faint } else { tone });
            let padding = gap(column.saturating_sub(name.width()));
            let head = vec![
                theme.span(if has_changed { "* " } else { "  " }, tone),
                name,
                padding,
                theme.span(" = ", Tone::Faint),
            ];
            let kind = if is_abstract { "  (abstract)" } else { "" };
            lines.extend(theme.hanging(head, &format!("{value}{kind}"), tone, width));
        }
        lines
    }

    fn draw_state(&mut self, canvas: &mut Canvas, area: Rect, lines: Vec<Line<'static>>) {
        let note =
            self.animator.as_deref().and_then(standing).map(|(text, tone)| canvas.theme.span(text, tone));
        let inside = canvas.pane(area, "State", note.into_iter().collect(), self.pane == Pane::State);
        let shown = self.list(Pane::State).scroll.window(lines.len(), inside.height.into(), None);
        canvas.scrollbar(inside, &shown, lines.len());
        canvas.lines(inside.inner(Margin::new(1, 0)), lines.into_iter().skip(shown.start));
        self.targets.add(area, (Pane::State, None));
    }

    fn draw_list(&mut self, canvas: &mut Canvas, area: Rect, pane: Pane) {
        let theme = canvas.theme;
        let (title, count) = match pane {
            Pane::Run => ("Run", self.animator.as_ref().map_or(0, |it| it.run().length())),
            Pane::Properties => ("Properties", self.properties().len()),
            _ if self.subject.is_promela() => ("Steps", self.events().len()),
            _ => ("Events", self.events().len()),
        };
        let note = match pane {
            Pane::Run => {
                self.animator.as_ref().and_then(|it| it.run().cycle()).map(|it| format!("repeats from {it}"))
            }
            Pane::Properties => self.report.as_ref().map(|it| it.extent.clone()),
            _ => None,
        };
        let inside = canvas.pane(
            area,
            title,
            note.iter().map(|it| theme.span(it, Tone::Faint)).collect(),
            self.pane == pane,
        );
        self.targets.add(area, (pane, None));
        let list = self.list(pane);
        list.selected = list.selected.min(count.saturating_sub(1));
        let selected = list.selected;
        let shown = list.scroll.window(count, inside.height.into(), Some(selected..selected + 1));
        canvas.scrollbar(inside, &shown, count);
        let Some(animator) = self.animator.as_deref() else { return };
        let rows: Vec<Row> = match pane {
            Pane::Run => shown.clone().map(|index| step_row(theme, animator, index)).collect(),
            Pane::Properties => {
                let all = self.properties();
                let column = all
                    .iter()
                    .map(|row| row.name.width())
                    .max()
                    .unwrap_or(0)
                    .min(usize::from(inside.width) / 3);
                all[shown.clone()].iter().map(|row| property_row(theme, row, column)).collect()
            }
            _ => self.events()[shown.clone()]
                .iter()
                .map(|row| event_row(theme, &self.subject, animator, row))
                .collect(),
        };
        let has_cursor = if pane == Pane::Run { animator.position() > 0 } else { self.pane == pane };
        for ((index, place), (mut left, mut right)) in shown.zip(inside.rows()).zip(rows) {
            let is_selected = index == selected && has_cursor;
            left.insert(0, if is_selected { theme.symbol(Glyph::Cursor, Tone::Key) } else { gap(1) });
            right.push(gap(1));
            canvas.lines(place, [theme.spread(left, right, place.width.into())]);
            if is_selected && self.pane == pane {
                canvas.tint(place, Tone::Selected);
            }
            self.targets.add(place, (pane, Some(index)));
        }
    }
}

/// What is wrong with the present state, or else final about it.
fn standing(animator: &dyn Animation) -> Option<(String, Tone)> {
    let mut broken = animator.claims().into_iter().filter(|(_, now)| *now == Some(Ok(false)));
    match (broken.next(), broken.count()) {
        (Some((first, _)), 0) => Some((format!("breaks {}", first.name), Tone::Bad)),
        (Some((first, _)), more) => Some((format!("breaks {} and {more} more", first.name), Tone::Bad)),
        _ if animator.has_terminated() => Some(("terminated".into(), Tone::Good)),
        _ => animator.is_deadlocked().then(|| ("deadlock".into(), Tone::Bad)),
    }
}

fn event_row(theme: Theme, subject: &Subject, animator: &dyn Animation, row: &EventRow) -> Row {
    let name = format!(" {}", row.event.name);
    let Some(step) = row.step().and_then(|(cause, index)| animator.offer(cause, index)) else {
        return match row.event.gap {
            Some(_) => (
                vec![theme.span(name, Tone::Plain), theme.span(" with other values", Tone::Accent)],
                Vec::new(),
            ),
            None => {
                let standing = match &row.event.obstacle {
                    Some(guard) if subject.is_promela() => format!("waits at {}", guard.label),
                    _ => "disabled".into(),
                };
                (vec![theme.span(name, Tone::Faint)], vec![theme.span(standing, Tone::Faint)])
            }
        };
    };
    let is_told_apart = row.step().is_some_and(|(cause, index)| animator.is_told_apart(cause, index));
    let outcome = if is_told_apart { String::new() } else { format!(" {}", step.changes) };
    (vec![theme.span(format!(" {}", step.brief), Tone::Plain), theme.span(outcome, Tone::Accent)], Vec::new())
}

fn step_row(theme: Theme, animator: &dyn Animation, index: usize) -> Row {
    let run = animator.run();
    let bar = if run.cycle().is_some_and(|cycle| index >= cycle) {
        theme.symbol(Glyph::Trunk, Tone::Key)
    } else {
        gap(1)
    };
    let number = format!("{index:>digits$} ", digits = run.length().to_string().len());
    let tone = if index < animator.position() { Tone::Plain } else { Tone::Faint };
    let title = run.step(index).map(|step| step.brief).unwrap_or_default();
    (vec![bar, theme.span(number, Tone::Faint), theme.span(title, tone)], Vec::new())
}

fn property_row(theme: Theme, row: &PropertyRow, column: usize) -> Row {
    let (mark, tone) = match row.now {
        Some(Ok(true)) => (theme.status(Glyph::Proved), Tone::Plain),
        Some(Ok(false)) => (theme.status(Glyph::Refuted), Tone::Bad),
        Some(Err(_)) => (theme.span("?", Tone::Caution), Tone::Caution),
        None => (gap(1), Tone::Plain),
    };
    let verdict = row.verdict.map(|verdict| match verdict.status {
        Status::Holds if !verdict.untested.is_empty() => theme.span("holds, partly untested", Tone::Caution),
        Status::Holds => theme.span("holds", Tone::Good),
        Status::Fails => theme.span("fails", Tone::Bad),
        Status::Unknown => theme.span("unknown", Tone::Caution),
    });
    let name = theme.span(&row.name, if tone == Tone::Plain { Tone::Accent } else { tone });
    let padding = gap(column.saturating_sub(name.width()) + 1);
    (vec![mark, gap(1), name, padding, theme.span(&row.claim, tone)], verdict.into_iter().collect())
}
