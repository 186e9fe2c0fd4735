//! The animator: a state, the events that it enables, the run so far, and the model checker's verdicts.

mod actions;
mod draw;
mod rows;
mod subject;
mod work;

use super::keys::{Action, Scope};
use super::shell::{Input, Screen, Shell};
use super::theme::Tone;
use super::widgets::{Canvas, Hint, History, Prompt, Scroll, Targets, hint};
use crate::explore::shown::{self, Animation, ShownReport};
use crate::explore::{Assumed, Cause, Setting, Trace};
use crate::workspace::Workspace;
use ratatui::layout::Rect;
use ratatui::text::Line;
use subject::Subject;

pub struct Explorer {
    subjects: Vec<Subject>,
    subject: Subject,
    settings: Vec<Setting>,
    /// None until values have been found for the constants.
    animator: Option<Box<dyn Animation>>,
    /// Why none were.
    refusal: Option<String>,
    fairness: Assumed,
    /// The last formula that was typed.
    formula: Option<String>,
    report: Option<ShownReport>,
    work: Option<work::BackgroundJob>,
    pane: Pane,
    lists: [List; 4],
    targets: Targets<(Pane, Option<usize>)>,
    line: Option<(Asked, Prompt)>,
    history: History,
    /// False once the user has gone back to the proofs.
    pub is_shown: bool,
}

#[derive(Clone, Copy, PartialEq, Eq, Debug)]
enum Pane {
    Events,
    Run,
    State,
    Properties,
}

#[derive(Clone, Copy, Default)]
struct List {
    selected: usize,
    scroll: Scroll,
}

/// What the line at the bottom is for.
#[derive(Clone, Copy, PartialEq, Eq, Debug)]
enum Asked {
    Constants,
    Formula,
    Values(Cause),
}

impl Explorer {
    /// On the system with this name, or else the last. None if there is none.
    pub fn new(session: &Workspace, name: &str, shell: &mut Shell) -> Option<Explorer> {
        let mut explorer = Explorer::among(Subject::all(session), name)?;
        explorer.set_up(Vec::new(), shell);
        Some(explorer)
    }

    /// The same choices, on a model that has been read again.
    pub fn renewed(&self, session: &Workspace, shell: &mut Shell) -> Option<Explorer> {
        self.like(Subject::all(session), self.subject.name(), shell)
    }

    fn like(&self, subjects: Vec<Subject>, name: &str, shell: &mut Shell) -> Option<Explorer> {
        let mut explorer = Explorer { fairness: self.fairness, ..Explorer::among(subjects, name)? };
        let settings = self.settings.iter().filter(|it| explorer.subject.accepts(it)).cloned().collect();
        explorer.set_up(settings, shell);
        Some(explorer)
    }

    pub fn following(session: &Workspace, trace: Trace) -> Explorer {
        let mut explorer = Explorer::on(Subject::all(session), Subject::System(trace.space.system.clone()));
        explorer.settings = trace.space.settings();
        (explorer.animator, explorer.pane) = (Some(shown::follow(trace)), Pane::Run);
        explorer.moved(None);
        explorer
    }

    fn among(subjects: Vec<Subject>, name: &str) -> Option<Explorer> {
        let subject = subjects.iter().find(|it| it.name() == name).or(subjects.last())?.clone();
        Some(Explorer::on(subjects, subject))
    }

    fn on(subjects: Vec<Subject>, subject: Subject) -> Explorer {
        Explorer {
            fairness: subject.fairnesses().first().copied().unwrap_or_default(),
            subjects,
            subject,
            settings: Vec::new(),
            animator: None,
            refusal: None,
            formula: None,
            report: None,
            work: None,
            pane: Pane::Events,
            lists: Default::default(),
            targets: Targets::default(),
            line: None,
            history: History::default(),
            is_shown: true,
        }
    }

    /// Whether the model has not been read again since this was opened.
    pub fn is_of(&self, session: &Workspace) -> bool {
        self.subject.is_of(session)
    }

    fn list(&mut self, pane: Pane) -> &mut List {
        &mut self.lists[pane as usize]
    }

    fn selected(&self, pane: Pane) -> usize {
        self.lists[pane as usize].selected
    }
}

impl Screen for Explorer {
    fn scopes(&self) -> &'static [Scope] {
        if self.line.is_some() { &[Scope::CommandLine] } else { &[Scope::Animating, Scope::Browsing] }
    }

    fn hints(&self) -> Vec<Hint> {
        if self.line.is_some() {
            return [Action::Submit, Action::Older, Action::ClearLine, Action::Abandon].map(hint).into();
        }
        let (run, event) = (self.animator.as_ref(), self.selected_event());
        let has_future =
            run.is_some_and(|it| it.position() < it.run().length() || it.run().cycle().is_some());
        let has_trace =
            self.selected_property().is_some_and(|it| it.verdict.is_some_and(|it| it.run.is_some()));
        let [in_events, in_properties] = [Pane::Events, Pane::Properties].map(|pane| pane == self.pane);
        let is_promela = self.subject.is_promela();
        let worded =
            |action, in_promela, otherwise| (action, if is_promela { in_promela } else { otherwise });
        let candidates = [
            (self.work.is_some(), (Action::Cancel, "stop")),
            (in_events && event.as_ref().is_some_and(|it| it.step.is_some()), (Action::Accept, "fire")),
            (in_events && event.is_some_and(|it| it.event.gap.is_some()), hint(Action::FireWith)),
            (in_properties && has_trace, (Action::Accept, "open the run")),
            (run.is_some_and(|it| it.position() > 0), hint(Action::RunBack)),
            (has_future, hint(Action::RunForward)),
            (run.is_some(), hint(Action::Check)),
            (is_promela && run.is_some(), hint(Action::Messages)),
            (is_promela, (Action::ViewSystem, "source")),
            (true, worded(Action::Quit, "quit", "proofs")),
            (run.is_some(), hint(Action::CheckFormula)),
            (self.subject.has_settings(), worded(Action::Constants, "macros", "constants")),
            (true, hint(Action::OtherPane)),
            (self.subjects.len() > 1, hint(Action::NextMachine)),
            (true, hint(Action::Fairness)),
            (!is_promela, hint(Action::ViewSystem)),
            (run.is_some(), hint(Action::Restart)),
            (true, hint(Action::Help)),
        ];
        candidates.into_iter().filter_map(|(is_valid, hint)| is_valid.then_some(hint)).collect()
    }

    fn handle(&mut self, input: Input, shell: &mut Shell) {
        match input {
            input if self.line.is_some() => self.type_on_line(input, shell),
            Input::Press(press) => self.press(press.action, shell),
            Input::Click(position) => self.click(position, shell),
            Input::Wheel(position, action) => {
                self.targets.at(position).into_iter().for_each(|(_, (pane, _))| self.go(pane, action))
            }
            Input::Key(_) | Input::Paste(_) => {
                shell.say(format!("{} shows the keys", shell.key(Action::Help)), Tone::Faint)
            }
        }
    }

    fn draw(&mut self, canvas: &mut Canvas, area: Rect, messages: Vec<Line<'static>>) {
        let area = self.draw_bottom(canvas, area, messages);
        self.draw_panes(canvas, area);
    }

    fn tick(&mut self, shell: &mut Shell) -> bool {
        let was_busy = self.is_busy();
        self.attend(shell);
        was_busy
    }

    fn is_busy(&self) -> bool {
        self.work.is_some()
    }
}
