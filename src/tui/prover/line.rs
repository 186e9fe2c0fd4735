//! The line at the bottom, on which a command or a filter is typed.

use super::{Pane, Prover, Question};
use crate::logic::to_unicode;
use crate::tui::keys::Action;
use crate::tui::shell::{Input, Shell};
use crate::tui::theme::{Theme, Tone};
use crate::tui::widgets::{Canvas, Hint, Prompt, beside, gap, hint, split_bottom};
use crossterm::event::KeyCode;
use ratatui::layout::Rect;
use ratatui::text::{Line, Span};
use std::ops::Range;

pub struct InputLine {
    /// The pane being filtered; none for a command.
    filters: Option<Pane>,
    prompt: Prompt,
    /// Shown until there is something better to say.
    guidance: String,
    /// The bytes that the last refusal blamed.
    fault: Option<Range<usize>>,
    completions: Vec<String>,
}

impl InputLine {
    pub fn hints(&self) -> Vec<Hint> {
        match self.filters {
            Some(_) => vec![
                (Action::Submit, "keep the filter"),
                (Action::Newer, "next match"),
                (Action::Abandon, "clear"),
            ],
            None => [Action::Submit, Action::Complete, Action::Older, Action::ClearLine, Action::Abandon]
                .map(hint)
                .into(),
        }
    }

    /// Draws it at the bottom of `area`, under `messages` or else its own help, and returns the rest.
    pub fn draw(&self, canvas: &mut Canvas, area: Rect, messages: Vec<Line<'static>>) -> Rect {
        let (theme, width) = (canvas.theme, usize::from(area.width).saturating_sub(2));
        let (area, row) = split_bottom(area, 1);
        self.prompt.draw(canvas, row, if self.filters.is_some() { " /" } else { " :" }, self.fault.clone());
        if self.filters.is_some() || !messages.is_empty() {
            return canvas.bottom_lines(area, messages);
        }
        let text = self.prompt.text();
        // Only formulas are respelt: `:save a..b` means what it says.
        let answer = text.strip_prefix("answer ").map(|_| 0);
        let formula =
            [text.to_ascii_lowercase().find(" with "), text.find(" \""), answer].into_iter().flatten().min();
        let (head, tail) = text.split_at(formula.unwrap_or(text.len()));
        let spelt = Some(to_unicode(tail)).filter(|spelt| !theme.ascii && spelt != tail);
        let lines = match (self.prompt.round(), spelt) {
            (Some((choices, taken)), _) => vec![completions(theme, choices, Some(taken), width)],
            (_, Some(spelt)) => theme.paragraph(&format!(" {head}{spelt}"), Tone::Accent, width),
            _ if !self.guidance.is_empty() => theme.paragraph(&self.guidance, Tone::Faint, width),
            _ => vec![completions(theme, &self.completions, None, width)],
        };
        let last = lines.len().saturating_sub(3);
        canvas.bottom_lines(area, beside(vec![gap(1)], lines.into_iter().skip(last).collect()))
    }
}

/// As many as fit, with the one taken among them.
fn completions(theme: Theme, choices: &[String], taken: Option<usize>, width: usize) -> Line<'static> {
    let span = |index| {
        theme.span(
            format!(" {} ", choices[index]),
            if taken == Some(index) { Tone::Selected } else { Tone::Faint },
        )
    };
    let (mut first, mut used) = (taken.map_or(0, |taken| taken + 1), 0);
    while first > 0 && (used == 0 || used + span(first - 1).width() < width) {
        first -= 1;
        used += span(first).width();
    }
    (first..choices.len()).take(width).map(span).collect::<Vec<Span>>().into()
}

impl Prover {
    pub(super) fn open_command_line(&mut self, text: &str, guidance: String) {
        let completions = self.session.complete(text).candidates;
        self.line =
            Some(InputLine { filters: None, prompt: Prompt::new(text), guidance, fault: None, completions });
    }

    pub(super) fn open_filter(&mut self) {
        let pane =
            if matches!(self.pane, Pane::Proof | Pane::Exercise) { self.home_pane() } else { self.pane };
        let (prompt, guidance) = (Prompt::new(""), String::new());
        self.line =
            Some(InputLine { filters: Some(pane), prompt, guidance, fault: None, completions: Vec::new() });
        self.pane = pane;
        self.set_filter(pane, "");
    }

    pub(super) fn set_filter(&mut self, pane: Pane, filter: &str) {
        match (pane, &mut self.sequent) {
            (Pane::Sequent, Some(sequent)) => sequent.set_filter(filter),
            (Pane::Rules, _) => self.rules.set_filter(filter),
            _ => {
                self.obligations.filter = filter.into();
                let matching = self.obligations.matching(&self.session);
                if let Some(first) =
                    matching.first().filter(|_| !matching.contains(&self.session.cursor().obligation))
                {
                    self.session.select(*first);
                }
            }
        }
    }

    /// One line goes to the command line. Several are run as commands, if the user agrees.
    pub(super) fn paste(&mut self, text: &str, shell: &mut Shell) {
        let lines: Vec<String> =
            text.split(['\n', '\r']).filter(|it| !it.trim().is_empty()).map(Into::into).collect();
        if lines.len() > 1
            && self.line.as_ref().is_none_or(|line| line.filters.is_none() && line.prompt.text().is_empty())
        {
            (self.line, self.question) = (None, Some(Question::RunLines(lines)));
            return;
        }
        if self.line.is_none() {
            self.open_command_line("", String::new());
        }
        if !self.line.as_mut().is_some_and(|line| line.prompt.insert(&lines.join(" "))) {
            shell.say("That is too long for the command line", Tone::Bad);
        }
        self.line_changed();
    }

    pub(super) fn type_on_line(&mut self, input: Input, shell: &mut Shell) {
        let Some(line) = &mut self.line else { return };
        let action = match input {
            Input::Press(press) => press.action,
            Input::Key(key) if key.code == KeyCode::Backspace && line.prompt.text().is_empty() => {
                Action::Abandon
            }
            Input::Key(key) if matches!(key.code, KeyCode::PageUp | KeyCode::PageDown) => {
                let action = if key.code == KeyCode::PageUp { Action::PageUp } else { Action::PageDown };
                self.scroll_text(self.pane, action);
                return;
            }
            Input::Key(key) => {
                line.prompt.edit(key);
                return self.line_changed();
            }
            Input::Paste(text) => return self.paste(&text, shell),
            Input::Wheel(position, action) => return self.wheel(position, action, shell),
            Input::Click(_) => return,
        };
        match (action, line.filters) {
            (Action::Abandon | Action::Interrupt, filters) => {
                self.line = None;
                return filters.into_iter().for_each(|pane| self.set_filter(pane, ""));
            }
            (Action::Submit, Some(_)) => return self.line = None,
            (Action::Submit, None) => return self.submit(shell),
            (Action::Older | Action::CompleteBack, Some(pane)) => return self.go(pane, Action::Up, shell),
            (Action::Newer | Action::Complete, Some(pane)) => return self.go(pane, Action::Down, shell),
            (Action::Older | Action::Newer, None) => {
                line.prompt.recall(&shell.history, action == Action::Older)
            }
            (Action::Complete | Action::CompleteBack, None) => {
                let found = self.session.complete(line.prompt.before_cursor());
                line.prompt.complete(found.start, found.candidates, action == Action::CompleteBack);
            }
            (Action::ClearLine, _) => line.prompt.clear_to_start(),
            _ => {}
        }
        self.line_changed();
    }

    fn line_changed(&mut self) {
        let Some(line) = &mut self.line else { return };
        line.fault = None;
        match (line.filters, line.prompt.text().to_owned()) {
            (Some(pane), filter) => self.set_filter(pane, &filter),
            (None, _) => line.completions = self.session.complete(line.prompt.before_cursor()).candidates,
        }
    }

    fn submit(&mut self, shell: &mut Shell) {
        let Some(line) = self.line.take().filter(|line| !line.prompt.text().trim().is_empty()) else {
            return;
        };
        shell.history.add(line.prompt.text());
        self.run_line(line.prompt.text(), shell);
    }

    pub(super) fn reopen_line(&mut self, text: &str, fault: Option<Range<usize>>) {
        self.open_command_line(text, String::new());
        self.line.iter_mut().for_each(|line| line.fault = fault.clone());
    }
}
