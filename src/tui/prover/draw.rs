//! Where the panes go, and the lines under them.

use super::model::shortened;
use super::obligations::status_glyph;
use super::{Pane, Prover, Target};
use crate::lab::Task;
use crate::logic::Side;
use crate::model::Kind;
use crate::session::{Status, verdict_of};
use crate::tui::help;
use crate::tui::keys::Action;
use crate::tui::theme::{Glyph, Tone};
use crate::tui::widgets::{Canvas, Targets, beside, cells, gap, split_bottom};
use crate::wording::counted;
use ratatui::layout::{Margin, Rect};
use ratatui::text::Line;

/// Narrower screens show one column at a time, and wider ones three.
pub const TWO_COLUMNS: u16 = 64;
const THREE_COLUMNS: u16 = 170;
/// Lower screens show one pane in each column.
const TWO_ROWS: u16 = 12;
const SHORTEST_NAME: usize = 4;
const SOLVED_HEIGHT: usize = 6;

pub fn split_left(area: Rect, width: u16) -> (Rect, Rect) {
    let width = width.min(area.width);
    (Rect { width, ..area }, Rect { x: area.x + width, width: area.width - width, ..area })
}

impl Prover {
    /// The totals, which never stand alone for a model with errors.
    pub(super) fn standing(&self) -> String {
        let caveat = if self.session.model().has_errors() { ", but the model has errors" } else { "" };
        format!("{}{caveat}", self.session.totals())
    }

    pub(super) fn standing_tone(&self) -> Tone {
        match self.session.totals() {
            _ if self.session.model().has_errors() => Tone::Bad,
            totals if totals.proved == totals.all() && totals.proved > 0 => Tone::Good,
            _ => Tone::Plain,
        }
    }

    /// Draws a question, the command line, messages or the status, and returns the room above.
    pub(super) fn draw_bottom(
        &self,
        canvas: &mut Canvas,
        area: Rect,
        mut messages: Vec<Line<'static>>,
    ) -> Rect {
        let (theme, width) = (canvas.theme, usize::from(area.width));
        if let Some(question) = &self.question {
            return canvas
                .bottom_lines(area, theme.paragraph(&format!(" {}", question.text()), Tone::Changed, width));
        }
        if let Some(line) = &self.line {
            return line.draw(canvas, area, messages);
        }
        if let Some((search, name)) = &self.background.single {
            messages.push(
                theme.span(format!(" {name}… {} s", search.started.elapsed().as_secs()), Tone::Accent).into(),
            );
        }
        if let Some(search) = &self.background.batch {
            let filled = 20 * search.done / search.total.max(1);
            messages.push(Line::from(vec![
                theme.span(format!(" auto {}", theme.glyph(Glyph::Thumb).repeat(filled)), Tone::Accent),
                theme.span(theme.glyph(Glyph::Rule).repeat(20usize.saturating_sub(filled)), Tone::Faint),
                theme.span(
                    format!(" {}/{} tried; {}", search.done, search.total, self.standing()),
                    Tone::Plain,
                ),
            ]));
        }
        if messages.is_empty() {
            messages.push(self.status(canvas, width));
        }
        canvas.bottom_lines(area, messages)
    }

    fn status(&self, canvas: &Canvas, width: usize) -> Line<'static> {
        let (theme, session) = (canvas.theme, &self.session);
        if let Some(sequent) = self.sequent.as_ref().filter(|sequent| sequent.is_choosing) {
            let (kept, all) = (sequent.marked.len(), sequent.sequent().hypotheses.len());
            return theme
                .span(format!(" MON: mark the hypotheses to keep ({kept} of {all})"), Tone::Key)
                .into();
        }
        let (name, standing) = match &self.sheet {
            Some(sheet) => {
                let par = sheet
                    .lab
                    .exercise()
                    .par
                    .filter(|_| !matches!(sheet.lab.exercise().task, Task::Decide | Task::Write(_)));
                (
                    sheet.lab.sheet().title.clone(),
                    theme.span(par.map(|par| format!("par {par}")).unwrap_or_default(), Tone::Plain),
                )
            }
            None => (self.model_name(), theme.span(self.standing(), self.standing_tone())),
        };
        let kept =
            (0..session.obligations().len()).filter(|index| !session.leftovers(*index).is_empty()).count();
        let problems =
            kept + session.orphans().len() + session.model().diagnostics.len() + session.damage().len();
        let right = match session.home() {
            _ if session.has_unsaved_work() => theme.span("NOT SAVED", Tone::Bad),
            _ if problems > 0 => theme.span(
                format!("{} shows {}", canvas.keymap.name(Action::Problems), counted(problems, "problem")),
                Tone::Caution,
            ),
            Some(home) if self.sheet.as_ref().is_some_and(|sheet| !sheet.is_built_in) => {
                theme.span(format!("hand in {}", home.file_name().unwrap_or_default().display()), Tone::Faint)
            }
            Some(home) if width >= 120 && shortened(home).is_relative() => {
                theme.span(format!("autosaves to {}", shortened(home).display()), Tone::Faint)
            }
            Some(_) => theme.span("autosave on", Tone::Faint),
            None => gap(0),
        };
        // A long name gives way, since what follows it may be a warning.
        let room = width.saturating_sub(standing.width() + right.width() + 5).max(SHORTEST_NAME);
        let name = theme.clipped(theme.span(name, Tone::Strong), room).spans;
        let left = [vec![gap(1)], name, vec![gap(2), standing]].concat();
        theme.spread(left, vec![right, gap(1)], width)
    }

    pub(super) fn draw_panes(&mut self, canvas: &mut Canvas, area: Rect) {
        self.refresh_rules();
        let mut targets = Targets::default();
        for (pane, area) in self.arrange(canvas, area) {
            if area.is_empty() {
                continue;
            }
            targets.add(area, Target::Pane(pane));
            let (session, is_focused) = (&self.session, pane == self.pane);
            match pane {
                Pane::Obligations => self.obligations.draw(canvas, area, session, is_focused, &mut targets),
                Pane::Proof => self.tree.draw(canvas, area, session, is_focused, &mut targets),
                Pane::Exercise => self.draw_text(canvas, area, is_focused),
                Pane::Sequent if self.is_writing() => self.draw_model(canvas, area),
                Pane::Rules if self.is_solved() && self.pane != Pane::Proof => self.draw_solved(canvas, area),
                Pane::Sequent => self.draw_sequent(canvas, area, &mut targets),
                Pane::Rules if self.is_choosing() => {
                    let inside = canvas.pane(area, "MON", Vec::new(), false).inner(Margin::new(1, 0));
                    let rule = session.rules().find("MON").map(|entry| {
                        help::summary(entry).map(|it| it.lines(canvas.theme, inside.width.into()))
                    });
                    canvas.lines(inside, rule.into_iter().flatten().flatten());
                }
                Pane::Rules => self.rules.draw(canvas, area, session, is_focused, &mut targets),
            }
        }
        self.targets = targets;
    }

    fn arrange(&mut self, canvas: &Canvas, area: Rect) -> Vec<(Pane, Rect)> {
        if self.is_zoomed {
            return vec![(self.pane, area)];
        }
        let (mut panes, right) =
            self.arrange_exercise(canvas, area).unwrap_or_else(|| self.arrange_lists(area));
        let (sequent, rules) = split_bottom(right, self.rules_height(canvas, right));
        panes.extend([(Pane::Sequent, sequent), (Pane::Rules, rules)]);
        panes
    }

    /// The panes on the left, and the room on the right.
    fn arrange_lists(&self, area: Rect) -> (Vec<(Pane, Rect)>, Rect) {
        let left_width = match area.width {
            ..TWO_COLUMNS if matches!(self.pane, Pane::Obligations | Pane::Proof) => area.width,
            ..TWO_COLUMNS => 0,
            width @ ..THREE_COLUMNS => (width / 3).min(44),
            width => (width / 5 * 2).min(96),
        };
        let (left, right) = split_left(area, left_width);
        let height = usize::from(area.height);
        let tree_height = match self.tree.height(&self.session) + 2 {
            _ if area.height < TWO_ROWS => usize::from(self.pane == Pane::Proof) * height,
            needed if self.pane == Pane::Obligations => needed.clamp(height / 3, height / 2),
            needed => needed.clamp(height / 3, height * 3 / 4),
        };
        let (list, tree) = if area.width >= THREE_COLUMNS {
            split_left(left, left.width / 9 * 4)
        } else {
            split_bottom(left, tree_height)
        };
        (vec![(Pane::Obligations, list), (Pane::Proof, tree)], right)
    }

    fn rules_height(&mut self, canvas: &Canvas, right: Rect) -> usize {
        let height = usize::from(right.height);
        let width = usize::from(right.width.saturating_sub(2));
        let remarks = self.remarks(canvas, width).len();
        let needed = self.sequent.as_mut().map_or(height, |it| it.height(canvas.theme, width)) + remarks + 2;
        // In an exercise the focus rests on the rules, which is no reason to hide the goal.
        let is_reading_rules = self.pane == Pane::Rules && self.sheet.is_none();
        let least = if is_reading_rules { (height * 3 / 5).min(18) } else { (height / 3).min(13) };
        let rules_height = match () {
            _ if self.is_writing() => usize::from(self.is_solved()) * SOLVED_HEIGHT.min(height / 2),
            _ if right.height < TWO_ROWS && self.sheet.is_none() => {
                usize::from(self.pane == Pane::Rules) * height
            }
            _ if self.is_choosing() => height.saturating_sub(needed.max(height * 2 / 5)),
            _ => height.saturating_sub(needed.max(height * 2 / 5)).max(least),
        };
        if rules_height < 3 { 0 } else { rules_height }
    }

    /// What is known against the goal: its counterexample, and the kept step that does not fit it.
    fn remarks(&self, canvas: &Canvas, width: usize) -> Vec<Line<'static>> {
        let (theme, session, cursor) = (canvas.theme, &self.session, self.session.cursor());
        let mut lines = Vec::new();
        if let Some(found) =
            session.goal().and_then(|goal| session.counterexample(cursor.obligation, goal.sequent()))
        {
            let (sign, tone) = if found.is_confirmed() {
                (theme.status(Glyph::Refuted), Tone::Bad)
            } else {
                (theme.span("?", Tone::Caution), Tone::Caution)
            };
            lines.extend(theme.hanging(vec![gap(1), sign, gap(1)], &verdict_of(found), tone, width));
            let advice = match session.status(cursor.obligation) {
                _ if !found.is_confirmed() || cursor.path.is_empty() => None,
                Status::Refuted => Some("So is the obligation: no steps can prove it.".into()),
                _ => Some(format!(
                    "A dead end: press {} to take a step back.",
                    canvas.keymap.name(Action::Prune)
                )),
            };
            lines.extend(advice.iter().flat_map(|it| {
                beside(vec![gap(3)], theme.paragraph(it, Tone::Plain, width.saturating_sub(3)))
            }));
        }
        for leftover in
            session.leftovers(cursor.obligation).iter().filter(|it| it.at.as_ref() == Some(&cursor.path))
        {
            let text = format!("The next saved step no longer fits: {}", leftover.reason);
            lines.extend(theme.hanging(vec![theme.span(" ! ", Tone::Caution)], &text, Tone::Caution, width));
        }
        lines.extend(self.exercise_remarks(canvas, width));
        lines
    }

    /// By the step taken at this goal, or else by the rule selected in its pane.
    fn used_hypotheses(&self) -> Vec<usize> {
        let taken = self.session.goal().and_then(|goal| goal.step()).cloned();
        let selected =
            || self.rules.offer(self.rules.selected, &self.session).filter(|_| self.pane == Pane::Rules);
        let Some(step) = taken.or_else(|| Some(selected()?.step)) else { return Vec::new() };
        let pointed =
            step.place.and_then(|it| if let Side::Hypothesis(index) = it.side { Some(index) } else { None });
        step.hypotheses.into_iter().chain(pointed).collect()
    }

    fn draw_sequent(&mut self, canvas: &mut Canvas, area: Rect, targets: &mut Targets<Target>) {
        let (theme, is_focused) = (canvas.theme, self.pane == Pane::Sequent);
        let Some(obligation) = self.session.obligation() else {
            let inside = canvas.pane(area, "No obligations", Vec::new(), is_focused);
            let errors =
                self.session.model().diagnostics.iter().map(|it| format!(" {it}\n")).collect::<String>();
            let text = if errors.is_empty() { " This model has nothing to prove." } else { &errors };
            return canvas.lines(inside, theme.paragraph(text, self.standing_tone(), inside.width.into()));
        };
        let index = self.seen.obligation;
        let (glyph, status) = match self.is_answered() {
            true => (Glyph::Refuted, Status::Refuted),
            false => (status_glyph(&self.session, index), self.session.status(index)),
        };
        let note = vec![theme.status(glyph), theme.span(format!(" {status}"), Tone::Plain)];
        let is_nameless =
            self.sheet.is_some() && obligation.kind == Kind::Sequent && self.session.obligations().len() == 1;
        let inside =
            canvas.pane(area, if is_nameless { "Sequent" } else { &obligation.name }, note, is_focused);
        let mut remarks = self.remarks(canvas, inside.width.into());
        let used = self.used_hypotheses();
        let Some(sequent) = &mut self.sequent else { return };
        sequent.used = used;
        let (needed, height) = (sequent.height(theme, inside.width.into()), usize::from(inside.height));
        remarks.truncate(height.saturating_sub(needed).max(height / 2));
        let used = Rect { height: cells((needed + remarks.len()).min(height)), ..inside };
        let above = canvas.bottom_lines(used, remarks);
        sequent.draw(canvas, above, is_focused, targets);
    }
}
