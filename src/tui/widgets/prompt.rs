//! One line of input, with completion and history.

use super::{Canvas, cells, painted};
use crate::text::split_at_width;
use crate::text::{self, printable};
use crate::tui::theme::Tone;
use crossterm::event::{KeyCode, KeyEvent, KeyModifiers};
use ratatui::layout::Rect;
use ratatui::text::Line;
use std::ops::Range;
use std::path::PathBuf;
use tui_textarea::{CursorMove, TextArea};
use unicode_width::UnicodeWidthStr;

/// The most bytes on the line. The text area counts its columns in 16 bits.
const LONGEST: usize = 20_000;
/// The most lines of history.
const REMEMBERED: usize = 500;

#[derive(Debug)]
pub struct Prompt {
    input: TextArea<'static>,
    /// While Tab goes round the completions: where the word starts, the choices, and the one taken.
    round: Option<(usize, Vec<String>, usize)>,
    /// While the arrows go through the history: how far back, and the line that was being typed.
    recalled: Option<(usize, String)>,
}

#[derive(Default, Debug)]
pub struct History {
    lines: Vec<String>,
    file: Option<PathBuf>,
}

impl History {
    /// Goes on from earlier runs. It is a convenience, so a file that fails is passed over in silence.
    pub fn kept_in(file: PathBuf) -> History {
        let lines = text::read(&file).unwrap_or_default().lines().map(Into::into).collect();
        History { lines, file: Some(file) }
    }

    pub fn add(&mut self, line: &str) {
        self.lines.retain(|earlier| earlier != line);
        self.lines.push(line.into());
        self.lines.drain(..self.lines.len().saturating_sub(REMEMBERED));
        if let Some(file) = &self.file {
            let _ = file.parent().map(std::fs::create_dir_all);
            let _ = std::fs::write(file, self.lines.join("\n"));
        }
    }
}

impl Prompt {
    pub fn new(text: &str) -> Prompt {
        let mut prompt = Prompt { input: TextArea::default(), round: None, recalled: None };
        prompt.insert(text);
        prompt
    }

    pub fn text(&self) -> &str {
        self.input.lines().first().map_or("", String::as_str)
    }

    /// In bytes.
    fn cursor(&self) -> usize {
        self.text().char_indices().nth(self.input.cursor().1).map_or(self.text().len(), |(index, _)| index)
    }

    pub fn before_cursor(&self) -> &str {
        self.text().get(..self.cursor()).unwrap_or("")
    }

    /// Returns whether all of it fitted.
    pub fn insert(&mut self, text: &str) -> bool {
        (self.round, self.recalled) = (None, None);
        let fits = self.text().len() + text.len() <= LONGEST;
        if fits {
            self.input.insert_str(printable(text));
        }
        fits
    }

    pub fn edit(&mut self, key: KeyEvent) {
        match (key.code, key.modifiers) {
            (KeyCode::Char(c), KeyModifiers::NONE | KeyModifiers::SHIFT) => _ = self.insert(&c.to_string()),
            // Each of these would start a second line or bring in text unchecked.
            (
                KeyCode::Enter | KeyCode::Tab | KeyCode::BackTab | KeyCode::Char('m' | 'y' | '\n' | '\r'),
                _,
            ) => {}
            _ => {
                (self.round, self.recalled) = (None, None);
                self.input.input(key);
                self.input.cancel_selection();
            }
        }
    }

    /// Deletes from this byte to the cursor.
    pub fn clear_back_to(&mut self, start: usize) {
        self.round = None;
        self.replace_word(start, "");
    }

    fn replace_word(&mut self, start: usize, word: &str) {
        let length = self.text().get(start..self.cursor()).map_or(0, |old| old.chars().count());
        let column = self.input.cursor().1.saturating_sub(length);
        self.input.move_cursor(CursorMove::Jump(0, cells(column)));
        self.input.delete_str(length);
        self.input.insert_str(printable(word));
    }

    /// The completions that Tab is going round, and the one taken.
    pub fn round(&self) -> Option<(&[String], usize)> {
        self.round.as_ref().map(|(_, choices, taken)| (choices.as_slice(), *taken))
    }

    /// Replaces the text from `start` to the cursor by the only choice, or by each in turn.
    pub fn complete(&mut self, start: usize, choices: Vec<String>, backwards: bool) {
        if let (None, [only]) = (&self.round, choices.as_slice()) {
            return self.replace_word(start, &format!("{only} "));
        }
        let (start, choices, taken) = match self.round.take() {
            Some((start, choices, taken)) => {
                let next = (taken + if backwards { choices.len() - 1 } else { 1 }) % choices.len();
                (start, choices, next)
            }
            None => {
                let first = if backwards { choices.len().saturating_sub(1) } else { 0 };
                (start, choices, first)
            }
        };
        if let Some(choice) = choices.get(taken) {
            self.replace_word(start, choice);
            self.round = Some((start, choices, taken));
        }
    }

    pub fn recall(&mut self, history: &History, older: bool) {
        let (back, typed) = self.recalled.take().unwrap_or_else(|| (0, self.text().into()));
        let back = if older { (back + 1).min(history.lines.len()) } else { back.saturating_sub(1) };
        *self = Prompt::new(history.lines.get(history.lines.len() - back).unwrap_or(&typed));
        self.recalled = Some((back, typed));
    }

    /// Draws `sign` and the part of the line that holds the cursor, with the bytes of `fault` marked.
    pub fn draw(&self, canvas: &mut Canvas, area: Rect, sign: &str, fault: Option<Range<usize>>) {
        let theme = canvas.theme;
        let sign = theme.span(sign, Tone::Key);
        let room = usize::from(area.width).saturating_sub(sign.width() + 1);
        // The space gives an error at the very end something to mark.
        let text = format!("{} ", self.text());
        let before = self.before_cursor();
        let hidden = before.width().saturating_sub(room.saturating_sub(1));
        let start = split_at_width(before, hidden).0.len();
        let (shown, _) = split_at_width(text.get(start..).unwrap_or(""), room + 1);
        let fault = fault.map(|bytes| bytes.start..bytes.end.max(bytes.start + 1)).unwrap_or_default();
        let tone = |offset| if fault.contains(&(start + offset)) { Tone::Fault } else { Tone::Plain };
        let x = area.x.saturating_add(cells(sign.width() + before.get(start..).map_or(0, |it| it.width())));
        let spans = [sign].into_iter().chain(painted(shown, |offset| theme.style(tone(offset))));
        canvas.lines(area, [Line::from_iter(spans)]);
        if area.contains((x, area.y).into()) {
            canvas.frame.set_cursor_position((x, area.y));
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn tab_takes_the_only_choice_or_goes_round_them() {
        let mut prompt = Prompt::new("∧ or_");
        let choices = || vec!["OR_L".to_string(), "OR_R1".to_string()];
        for (backwards, line) in [(false, "∧ OR_L"), (false, "∧ OR_R1"), (false, "∧ OR_L"), (true, "∧ OR_R1")]
        {
            prompt.complete("∧ ".len(), choices(), backwards);
            assert_eq!(prompt.text(), line);
        }
        prompt.insert(" g");
        prompt.complete(prompt.cursor() - 1, vec!["grd1".into()], false);
        assert_eq!(prompt.text(), "∧ OR_R1 grd1 ");
    }

    #[test]
    fn the_history_gives_back_the_line_that_was_being_typed() {
        let mut history = History::default();
        ["MON", "HYP", "MON"].into_iter().for_each(|line| history.add(line));
        let mut prompt = Prompt::new("CU");
        for (older, line) in [(true, "MON"), (true, "HYP"), (true, "HYP"), (false, "MON"), (false, "CU")] {
            prompt.recall(&history, older);
            assert_eq!(prompt.text(), line);
        }
    }
}
