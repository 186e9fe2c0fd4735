//! What keys and clicks do.

use super::work::settings_text;
use super::{Asked, Explorer, Pane};
use crate::explore::shown::{Chart, ShownVerdict, Statement};
use crate::explore::{Cause, Setting};
use crate::tui::keys::Action;
use crate::tui::shell::{Input, Shell};
use crate::tui::theme::Tone;
use crate::tui::widgets::{Block, Page, Prompt};
use ratatui::layout::Position;

const PANES: [Pane; 4] = [Pane::Events, Pane::Run, Pane::State, Pane::Properties];

/// The one after `current`, and the first after the last.
fn after<T: Clone>(all: &[T], is_current: impl Fn(&T) -> bool) -> Option<T> {
    all.iter().skip_while(|it| !is_current(it)).nth(1).or(all.first()).cloned()
}

impl Explorer {
    pub(super) fn press(&mut self, action: Action, shell: &mut Shell) {
        let position = self.animator.as_ref().map_or(0, |it| it.position());
        match action {
            Action::Cancel | Action::Interrupt if self.stop() => {}
            Action::Cancel if self.subject.is_promela() => self.pane = Pane::Events,
            Action::Cancel | Action::Interrupt | Action::Quit => (self.is_shown, self.work) = (false, None),
            Action::OtherPane => self.pane = after(&PANES, |it| *it == self.pane).unwrap_or(self.pane),
            Action::Accept => self.accept(shell),
            Action::RunBack | Action::Left => self.go_to(position.saturating_sub(1)),
            Action::Restart => self.go_to(position.min(1)),
            Action::RunForward | Action::Right => match self.animator.as_mut().is_some_and(|it| it.forward())
            {
                true => self.moved(None),
                false => shell.say("This is the end of the run", Tone::Plain),
            },
            Action::FireWith => {
                self.line = self.selected_event().map(|row| (Asked::Values(row.event.cause), Prompt::new("")))
            }
            Action::Check => self.check_all(shell),
            Action::CheckFormula => {
                self.line = self.animator.as_ref().map(|_| (Asked::Formula, Prompt::new("")))
            }
            Action::Constants => {
                self.line = Some((Asked::Constants, Prompt::new(&settings_text(&self.settings))))
            }
            Action::Fairness => {
                self.fairness =
                    after(self.subject.fairnesses(), |it| *it == self.fairness).unwrap_or_default();
                // Verdicts under other assumptions must not stay on show.
                self.report = None;
                self.work.take_if(|work| work.is_check());
            }
            Action::NextMachine => {
                let next = after(&self.subjects, |it| it.name() == self.subject.name());
                if let Some(explorer) =
                    next.and_then(|next| self.like(self.subjects.clone(), next.name(), shell))
                {
                    *self = explorer;
                }
            }
            Action::ViewSystem => shell.page = Some(self.subject.page(&self.next_statements())),
            Action::Messages => match self.messages_page() {
                Some(page) => shell.page = Some(page),
                None => shell.say("This run has sent no message and printed nothing", Tone::Plain),
            },
            _ => self.go(self.pane, action),
        }
    }

    fn accept(&mut self, shell: &mut Shell) {
        match self.pane {
            Pane::Events => match self.selected_event().map(|row| (row.step(), row.event.gap)) {
                Some((Some((cause, index)), _)) => {
                    self.animator.iter_mut().for_each(|animator| animator.take(cause, index));
                    self.moved(Some(cause));
                }
                Some((None, Some(_))) => self.press(Action::FireWith, shell),
                _ => shell.say(self.detail().unwrap_or_default(), Tone::Caution),
            },
            Pane::Properties => match self.selected_property().map(|row| row.verdict.cloned()) {
                Some(Some(verdict)) => self.open(&verdict, shell),
                _ => self.check_all(shell),
            },
            Pane::Run | Pane::State => self.pane = Pane::Events,
        }
    }

    fn open(&mut self, verdict: &ShownVerdict, shell: &mut Shell) {
        shell.say(&verdict.headline, Tone::Plain);
        let (Some(run), Some(animator)) = (&verdict.run, &mut self.animator) else { return };
        shell.add(run.repetition().unwrap_or_default(), Tone::Plain);
        animator.follow(&**run);
        self.pane = Pane::Run;
        self.moved(None);
    }

    fn go_to(&mut self, position: usize) {
        self.animator.iter_mut().for_each(|animator| animator.go_to(position));
        self.moved(None);
    }

    /// Puts the selections where the new state wants them: on the step that comes next in the run, or
    /// else on the event just fired, and on an invariant that has broken.
    pub(super) fn moved(&mut self, fired: Option<Cause>) {
        let Some(animator) = &self.animator else { return };
        let (position, events) = (animator.position(), self.events());
        let next = animator.planned();
        let planned = events.iter().position(|row| next.is_some() && row.step() == next);
        let again = events.iter().position(|row| row.step.is_some() && Some(row.event.cause) == fired);
        let broken = self.properties().iter().position(|row| row.now == Some(Ok(false)));
        let is_on_broken = self.selected_property().is_some_and(|row| row.now == Some(Ok(false)));
        self.list(Pane::Events).selected = planned.or(again).unwrap_or(0);
        self.list(Pane::Run).selected = position.saturating_sub(1);
        if !is_on_broken && let Some(broken) = broken {
            self.list(Pane::Properties).selected = broken;
        }
    }

    pub(super) fn go(&mut self, pane: Pane, action: Action) {
        let count = match pane {
            Pane::Events => self.events().len(),
            Pane::Run => self.animator.as_ref().map_or(0, |it| it.run().length()),
            Pane::State => return self.list(pane).scroll.slide(action),
            Pane::Properties => self.properties().len(),
        };
        let list = *self.list(pane);
        list.scroll.moved(action, list.selected, count).into_iter().for_each(|row| self.select(pane, row));
    }

    fn select(&mut self, pane: Pane, row: usize) {
        self.list(pane).selected = row;
        if pane == Pane::Run {
            self.go_to(row + 1);
        }
    }

    /// A click selects, and a click on the selection opens.
    pub(super) fn click(&mut self, position: Position, shell: &mut Shell) {
        let Some((_, (pane, row))) = self.targets.at(position) else { return };
        let is_again = std::mem::replace(&mut self.pane, pane) == pane && row == Some(self.selected(pane));
        match row {
            Some(_) if is_again && pane != Pane::Run => self.accept(shell),
            Some(row) => self.select(pane, row),
            None => {}
        }
    }

    pub(super) fn type_on_line(&mut self, input: Input, shell: &mut Shell) {
        let Some((asked, prompt)) = &mut self.line else { return };
        match input {
            Input::Key(key) => prompt.edit(key),
            Input::Paste(text) => _ = prompt.insert(&text.replace(['\n', '\r'], " ")),
            Input::Press(press) => match press.action {
                Action::Submit => {
                    let (asked, text) = (*asked, prompt.text().trim().to_owned());
                    self.line = None;
                    self.history.add(&text);
                    if let Err(error) = self.submit(asked, &text, shell) {
                        shell.say(error, Tone::Bad);
                        self.line = Some((asked, Prompt::new(&text)));
                    }
                }
                Action::Abandon | Action::Interrupt => self.line = None,
                Action::Older | Action::Newer => prompt.recall(&self.history, press.action == Action::Older),
                Action::ClearLine => prompt.clear_back_to(0),
                _ => {}
            },
            Input::Click(_) | Input::Wheel(..) => {}
        }
    }

    fn submit(&mut self, asked: Asked, text: &str, shell: &mut Shell) -> Result<(), String> {
        match (asked, &mut self.animator) {
            (Asked::Constants, _) => self.set_up(Setting::list(text)?, shell),
            (Asked::Formula, Some(_)) if !text.is_empty() => self.check_formula(text, shell)?,
            (Asked::Values(cause), Some(animator)) if !text.is_empty() => {
                animator.take_such_that(cause, text).map_err(|it| it.to_string())?;
                self.moved(Some(cause));
            }
            _ => {}
        }
        Ok(())
    }

    /// The first of each step that can be taken.
    fn next_statements(&self) -> Vec<Statement> {
        let offer =
            |(cause, index)| self.animator.as_ref()?.offer(cause, index)?.statements.into_iter().next();
        self.events().iter().filter_map(|row| offer(row.step()?)).collect()
    }

    fn messages_page(&self) -> Option<Page> {
        let run = self.animator.as_ref()?.run();
        let mut blocks: Vec<Block> = Chart::of(run).map(Block::Chart).into_iter().collect();
        let printed: String = run.steps().map(|step| step.printed()).collect();
        if !printed.is_empty() {
            blocks.extend([
                Block::Heading("Printed".into()),
                Block::Text(printed.trim_end().into(), Tone::Plain),
            ]);
        }
        (!blocks.is_empty()).then(|| Page::new("Messages", blocks))
    }
}
