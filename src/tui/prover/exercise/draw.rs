//! The exercise's text beside the proof, and the panes that only an exercise has.

use super::SheetWork;
use crate::lab::{Outcome, Task, figure};
use crate::tui::keys::Action;
use crate::tui::prover::draw::{TWO_COLUMNS, split_left};
use crate::tui::prover::{Pane, Prover};
use crate::tui::theme::{Glyph, Tone};
use crate::tui::widgets::{Canvas, Scroll, beside, gap, prose, split_bottom};
use crate::wording::counted;
use ratatui::layout::{Margin, Rect};
use ratatui::text::Line;

/// The frame and a column of air on each side.
const PADDING: u16 = 4;
/// The least that is left under the text, for the proof.
const PROOF_ROOM: usize = 5;

fn scrolled(canvas: &mut Canvas, inside: Rect, scroll: &mut Scroll, lines: Vec<Line<'static>>) {
    let shown = scroll.window(lines.len(), inside.height.into(), None);
    canvas.scrollbar(inside, &shown, lines.len());
    canvas.lines(inside.inner(Margin::new(1, 0)), lines.into_iter().skip(shown.start));
}

impl SheetWork {
    /// The teacher's words, and what to do. A lesson of the course says that itself.
    fn text(&self, canvas: &Canvas, width: u16) -> Vec<Line<'static>> {
        let exercise = self.lab.exercise();
        let instruction = match &exercise.task {
            _ if self.is_built_in => String::new(),
            Task::Prove => exercise.instruction(),
            Task::Decide => "Prove it, or press {key Answer} to give a counterexample.".into(),
            Task::Write(it) => format!("Press {{key Answer}} and write out the obligation `{}`.", it.name),
            Task::Repair(_) => format!("{} Press {{key Edit}} to edit it.", exercise.instruction()),
        };
        let text = format!("{}\n\n{instruction}", exercise.text);
        prose(text.trim_matches('\n'), canvas.theme, canvas.keymap, width.saturating_sub(PADDING).into())
    }
}

impl Prover {
    /// The text's column, and the rest. A narrow screen shows one or the other.
    fn columns(&self, area: Rect) -> (Rect, Rect) {
        let is_left = matches!(self.pane, Pane::Exercise | Pane::Obligations | Pane::Proof);
        let width = match area.width {
            ..TWO_COLUMNS if is_left && self.editor.is_none() => area.width,
            ..TWO_COLUMNS => 0,
            width => (width / 5 * 2 + 3).min(64),
        };
        split_left(area, width)
    }

    /// The panes on the left, and the room on the right. None outside an exercise.
    pub(in crate::tui::prover) fn arrange_exercise(
        &self,
        canvas: &Canvas,
        area: Rect,
    ) -> Option<(Vec<(Pane, Rect)>, Rect)> {
        let (left, right) = self.columns(area);
        let (needed, height) =
            (self.sheet.as_ref()?.text(canvas, left.width).len() + 2, usize::from(left.height));
        let below = match self.pane {
            _ if self.is_writing() => 0,
            Pane::Obligations | Pane::Proof => height.saturating_sub(needed).max(height / 2),
            // While a message or the command line takes room, it is the proof that gives way.
            _ if needed <= height && height < needed + PROOF_ROOM => {
                Some(height - needed).filter(|it| *it > 2).unwrap_or(0)
            }
            _ => height.saturating_sub(needed).max(PROOF_ROOM),
        };
        let (text, lists) = split_bottom(left, below);
        let count = self.session.obligations().len();
        let has_begun = self.session.proof(self.seen.obligation).is_some_and(|proof| proof.step().is_some());
        let tree_height = match self.pane {
            _ if count <= 1 => below,
            _ if below >= 2 * PROOF_ROOM + 2 => below / 2,
            Pane::Obligations => 0,
            Pane::Proof => below,
            _ if has_begun && self.session.check_editable().is_err() => below,
            _ => 0,
        };
        let (list, tree) = split_bottom(lists, tree_height);
        Some((vec![(Pane::Exercise, text), (Pane::Obligations, list), (Pane::Proof, tree)], right))
    }

    /// Draws the text beside the editor, and returns the room for that.
    pub(in crate::tui::prover) fn draw_beside_editor(&mut self, canvas: &mut Canvas, area: Rect) -> Rect {
        if self.sheet.is_none() {
            return area;
        }
        let (left, right) = self.columns(area);
        self.draw_text(canvas, left, false);
        right
    }

    pub(in crate::tui::prover) fn draw_text(&mut self, canvas: &mut Canvas, area: Rect, is_focused: bool) {
        let Some(sheet) = self.sheet.as_mut().filter(|_| !area.is_empty()) else { return };
        let (lines, lab) = (sheet.text(canvas, area.width), &sheet.lab);
        let place = format!("{}/{}", lab.current() + 1, lab.marks().len());
        let inside =
            canvas.pane(area, &lab.exercise().title, vec![canvas.theme.span(place, Tone::Faint)], is_focused);
        if lines.len() > inside.height.into() && !is_focused {
            let more = format!(" {} to read on ", canvas.keymap.name(Action::NextPane));
            let edge = Rect { y: area.bottom() - 1, height: 1, ..inside };
            canvas.lines(edge, [Line::from(canvas.theme.span(more, Tone::Key)).right_aligned()]);
        }
        scrolled(canvas, inside, &mut sheet.text_scroll, lines);
    }

    /// In place of the sequent, when that is what the student has to write.
    pub(in crate::tui::prover) fn draw_model(&mut self, canvas: &mut Canvas, area: Rect) {
        let (theme, width) = (canvas.theme, usize::from(area.width.saturating_sub(PADDING)));
        let remarks = self.exercise_remarks(canvas, width + 2);
        let Some(sheet) = &mut self.sheet else { return };
        let inside = canvas.pane(area, "The model", Vec::new(), self.pane == Pane::Sequent);
        let text = self.session.source().files.iter().flat_map(|file| file.text.lines());
        let lines = text
            .filter(|line| !line.trim().is_empty())
            .flat_map(|it| theme.paragraph(it, Tone::Plain, width));
        let above =
            canvas.bottom_lines(inside, remarks.into_iter().take(usize::from(inside.height / 2)).collect());
        scrolled(canvas, above, &mut sheet.model_scroll, lines.collect());
    }

    /// In place of the rules, once the exercise is solved.
    pub(in crate::tui::prover) fn draw_solved(&self, canvas: &mut Canvas, area: Rect) {
        let (Some(sheet), theme) = (&self.sheet, canvas.theme) else { return };
        let (lab, exercise) = (&sheet.lab, sheet.lab.exercise());
        let Some(mark) = lab.marks().get(lab.current()) else { return };
        let inside =
            canvas.pane(area, "Well done", Vec::new(), self.pane == Pane::Rules).inner(Margin::new(1, 0));
        let steps = match (mark.steps, exercise.par) {
            (0, _) => String::new(),
            (steps, Some(par)) => format!(" in {} (par {par})", counted(steps, "step")),
            (steps, None) => format!(" in {}", counted(steps, "step")),
        };
        let marks =
            if sheet.is_built_in { String::new() } else { format!(". Marks: {}", figure(mark.earned)) };
        let (sign, width) = (vec![theme.status(Glyph::Proved), gap(1)], inside.width.into());
        let mut lines = theme.hanging(sign, &format!("Solved{steps}{marks}"), Tone::Good, width);
        let caveat =
            if mark.outcome == Outcome::Trusted { format!("But {}.\n", mark.remark) } else { String::new() };
        let next = match self.following().and_then(|index| lab.sheet().exercises.get(index)) {
            Some(next) => format!("Press {{key Accept}} for the next exercise: `{}`", next.title),
            None if sheet.is_built_in => "That ends this lesson. Press {key Accept} to go on.".into(),
            None => "That was the last one. Press {key Accept} to see your marks and what to hand in.".into(),
        };
        lines.extend(prose(&format!("{caveat}\n{next}"), theme, canvas.keymap, width));
        canvas.lines(inside, lines);
    }

    /// Under the goal: the student's answer, what is wrong with a repair, and the hint.
    pub(in crate::tui::prover) fn exercise_remarks(
        &self,
        canvas: &Canvas,
        width: usize,
    ) -> Vec<Line<'static>> {
        let (Some(sheet), theme, session) = (&self.sheet, canvas.theme, &self.session) else {
            return Vec::new();
        };
        let remark = |sign, text: &str, tone| theme.hanging(vec![gap(1), sign, gap(1)], text, tone, width);
        let answer = |name: &str, is_right: bool| {
            let (glyph, tone) =
                if is_right { (Glyph::Proved, Tone::Good) } else { (Glyph::Refuted, Tone::Caution) };
            let text =
                session.answer(name).map(|it| format!("Your answer: {}", crate::logic::to_unicode(&it)));
            text.map_or(Vec::new(), |text| remark(theme.status(glyph), &text, tone))
        };
        let mut lines = match (sheet.task(), session.obligation()) {
            (Task::Write(obligation), _) => answer(&obligation.name, sheet.is_solved()),
            (Task::Decide, Some(obligation)) if self.is_answered() => answer(&obligation.name, true),
            (Task::Decide, Some(obligation)) if !sheet.is_solved() => answer(&obligation.name, false),
            (Task::Repair(repair), _) if *session.source() != sheet.lab.exercise().assignment.source => {
                let fault = repair.fault(session.source(), session.model());
                let text = fault.map(|fault| format!("This is no repair: {fault}"));
                text.map_or(Vec::new(), |text| remark(theme.span("!", Tone::Bad), &text, Tone::Bad))
            }
            _ => Vec::new(),
        };
        let hint = sheet.hint.iter().filter(|(at, _)| at == session.cursor());
        lines.extend(hint.flat_map(|(_, text)| {
            beside(
                vec![theme.span(" ? ", Tone::Key)],
                prose(text, theme, canvas.keymap, width.saturating_sub(3)),
            )
        }));
        lines
    }

    /// Whether the student's counterexample has settled the current obligation.
    pub(in crate::tui::prover) fn is_answered(&self) -> bool {
        let index = self.seen.obligation;
        self.sheet.as_ref().is_some_and(|sheet| {
            self.session.proof(index).is_some_and(|proof| proof.open_goals() > 0)
                && sheet.lab.exercise().obligation(&self.session, index).0.is_done()
        })
    }
}
