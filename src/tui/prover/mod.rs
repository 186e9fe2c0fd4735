//! The proving screen. Its parts own their state and know nothing of [`Prover`], which routes input to
//! them and to the session: keys in `actions`, commands in `replies`, files in `saving`, and what
//! searches find in `background`.

mod actions;
mod background;
mod editing;
mod exercise;
mod files;
mod finding;
mod line;
mod pages;
mod pane;
mod panes;
mod question;
mod read_only;
mod replies;
mod runs;
mod saving;
mod scene;
mod status;
mod whereabouts;

pub use exercise::Destination;
pub use read_only::ReadOnly;

use super::editor::Editor;
use super::explore::Explorer;
use super::keys::{Action, Scope};
use super::shell::{Input, Screen, Shell};
use super::theme::Tone;
use super::widgets::{Canvas, Hint};
use crate::lab::Lab;
use crate::store::Bookmarks;
use crate::workspace::Workspace;
use background::Background;
use editing::{Editing, EditorEvent};
use exercise::SheetWork;
use finding::Finding;
use line::{CommandLine, LineEvent};
use pane::Pane;
use panes::Panes;
use question::Question;
use ratatui::layout::{Position, Rect};
use ratatui::text::Line;
use runs::Runs;
use scene::Scene;
use whereabouts::Whereabouts;

pub struct Prover {
    session: Workspace,
    /// The sheet that the session is at an exercise of.
    pub sheet: Option<SheetWork>,
    panes: Panes,
    line: CommandLine,
    editing: Editing,
    runs: Runs,
    question: Option<Question>,
    background: Background,
    finding: Option<Finding>,
    whereabouts: Whereabouts,
}

impl Prover {
    pub fn new(mut session: Workspace, shell: &mut Shell) -> Prover {
        let mut whereabouts = Whereabouts::of(&session);
        whereabouts.restore(&mut session, None);
        let mut prover = Prover {
            panes: Panes::new(Scene::new(&session, None)),
            session,
            sheet: None,
            line: CommandLine::default(),
            editing: Editing::default(),
            runs: Runs::default(),
            question: None,
            background: Background::default(),
            finding: None,
            whereabouts,
        };
        prover.tick(shell);
        prover.offer_draft();
        prover
    }

    pub fn on_sheet(lab: Lab, session: Workspace, is_built_in: bool, shell: &mut Shell) -> Prover {
        let mut prover = Prover::new(session, shell);
        prover.sheet = Some(SheetWork::new(lab, is_built_in));
        prover.show_exercise(shell);
        // A draft is offered once its exercise is opened.
        prover.question = None;
        prover
    }

    pub fn open_exercise(&mut self, index: usize, shell: &mut Shell) {
        self.sheet.iter_mut().for_each(|sheet| sheet.lab.select(&mut self.session, index));
        self.show_exercise(shell);
    }

    /// Forgets all that the panes and the searches knew of another exercise.
    fn show_exercise(&mut self, shell: &mut Shell) {
        let Some(sheet) = &mut self.sheet else { return };
        sheet.forget_hint();
        self.whereabouts.restore(&mut self.session, self.sheet.as_ref());
        (self.panes, self.runs) = (Panes::new(self.scene()), Runs::default());
        self.background.abandon();
        self.offer_draft();
        self.follow_session(shell);
    }

    /// The first exercise of the sheet for which an earlier run left a draft.
    pub fn exercise_with_draft(&self) -> Option<usize> {
        editing::exercise_with_draft(self.scene())
    }

    pub fn hand_in_advice(&self, save_key: &str) -> Option<(String, Tone)> {
        self.sheet.as_ref()?.hand_in_advice(&self.session, save_key)
    }

    pub fn bookmarks(&mut self) -> &mut Bookmarks {
        &mut self.whereabouts.bookmarks
    }

    fn is_read_only(&self) -> bool {
        self.scene().read_only().is_some()
    }

    /// From a solved exercise.
    fn go_on(&mut self, shell: &mut Shell) {
        match self.sheet.as_ref().and_then(SheetWork::following) {
            Some(index) => self.open_exercise(index, shell),
            None => self.head_for(Destination::NextSheet),
        }
    }

    fn head_for(&mut self, destination: Destination) {
        if let Some(sheet) = &mut self.sheet {
            sheet.destination = Some(destination);
        }
    }

    fn scene(&self) -> Scene<'_> {
        Scene::new(&self.session, self.sheet.as_ref())
    }

    /// Marks the exercise again, after anything that may have changed it.
    fn review(&mut self) {
        if self.sheet.as_mut().is_some_and(|sheet| sheet.review(&self.session)) {
            (self.panes.focus, self.panes.is_zoomed) = (Pane::Rules, false);
        }
    }

    fn follow_session(&mut self, shell: &mut Shell) {
        self.whereabouts.follow(&self.session, self.sheet.as_ref());
        self.panes.follow(Scene::new(&self.session, self.sheet.as_ref()));
        self.session.take_notices().into_iter().for_each(|notice| shell.add(notice, Tone::Caution));
    }

    fn open_line(&mut self, text: &str, guidance: &str) {
        self.line.open(text, guidance, &self.session);
    }

    fn type_on_line(&mut self, input: Input, shell: &mut Shell) {
        match self.line.handle(input, &self.session, shell) {
            Some(LineEvent::Run(text)) => self.run_line(&text, shell),
            Some(LineEvent::Script(lines)) => self.question = Some(Question::RunLines(lines)),
            Some(LineEvent::Filter(pane, filter)) => self.panes.set_filter(pane, &filter, &mut self.session),
            Some(LineEvent::Move(pane, action)) => {
                self.panes.go(pane, action, &mut self.session, shell.theme)
            }
            Some(LineEvent::Scroll(action)) => _ = self.panes.scroll_text(self.panes.focus, action),
            Some(LineEvent::Found) => {
                if let Some(finding) = self.finding.take()
                    && let Err(words) = finding.accept(&mut self.panes, &mut self.session)
                {
                    shell.say(format!("No obligation's name has `{words}`"), Tone::Caution);
                }
            }
            Some(LineEvent::FindAbandoned) => {
                self.finding.take().into_iter().for_each(|it| it.cancel(&mut self.panes, &mut self.session))
            }
            None => {}
        }
    }

    fn type_in_editor(&mut self, input: Input, shell: &mut Shell) {
        match self.editing.handle(input, shell) {
            Some(EditorEvent::Write) => self.write_model(shell),
            Some(EditorEvent::CloseUnsaved) => self.question = Some(Question::SaveEdits),
            None => {}
        }
    }

    fn click(&mut self, position: Position, shell: &mut Shell) {
        if self.panes.is_choosing() && self.panes.pane_at(position).is_some_and(|pane| pane != Pane::Sequent)
        {
            self.back_out();
        }
        if let Some(offer) = self.panes.click(position, &mut self.session) {
            self.apply_rule(offer, shell);
        }
    }

    fn wheel(&mut self, position: Position, action: Action, shell: &Shell) {
        match self.panes.pane_at(position) {
            // A command that is being typed is meant for this goal.
            Some(Pane::Obligations | Pane::Proof) if self.line.shown().is_some() => {}
            Some(pane) => self.panes.wheel(pane, action, &mut self.session, shell.theme),
            None => {}
        }
    }

    /// Draws a question, the command line, messages or the status, and returns the room above.
    fn draw_bottom(&self, canvas: &mut Canvas, area: Rect, mut messages: Vec<Line<'static>>) -> Rect {
        let (theme, width) = (canvas.theme, usize::from(area.width));
        if let Some(question) = &self.question {
            return canvas
                .bottom_lines(area, theme.paragraph(&format!(" {}", question.text()), Tone::Changed, width));
        }
        if let Some(line) = self.line.shown() {
            return line.draw(canvas, area, messages);
        }
        messages.extend(self.background.progress(&self.session, theme));
        if messages.is_empty() {
            messages.push(match &self.panes.sequent {
                Some(sequent) if sequent.is_choosing => sequent.choice_line(theme),
                _ => status::status_line(canvas, self.scene(), width),
            });
        }
        canvas.bottom_lines(area, messages)
    }
}

impl Screen for Prover {
    fn scopes(&self) -> &'static [Scope] {
        match self.runs.shown() {
            Some(explorer) => explorer.scopes(),
            None if self.question.is_some() => &[Scope::Question],
            None if self.editing.editor.is_some() => &[Scope::Editor],
            None if self.line.shown().is_some() => &[Scope::CommandLine],
            None => &[Scope::Proving, Scope::Browsing],
        }
    }

    fn hints(&self) -> Vec<Hint> {
        match self.runs.shown() {
            Some(explorer) => explorer.hints(),
            None if let Some(question) = &self.question => question.hints(),
            None if let Some(editor) = &self.editing.editor => editor.hints(),
            None if let Some(line) = self.line.shown() => line.hints(),
            None if self.is_read_only() => read_only::hints(&self.session),
            None => self.panes.hints(self.scene(), self.background.is_searching()),
        }
    }

    fn handle(&mut self, input: Input, shell: &mut Shell) {
        match input {
            input if let Some(explorer) = self.runs.shown_mut() => {
                explorer.handle(input, shell);
                if !explorer.is_shown && self.session.model().promela.is_some() {
                    self.press(Action::Quit.into(), shell);
                }
            }
            Input::Press(press) if self.question.is_some() => self.answer(press.action, shell),
            _ if self.question.is_some() => {}
            input if self.editing.editor.is_some() => self.type_in_editor(input, shell),
            Input::Wheel(position, action) => self.wheel(position, action, shell),
            input if self.line.shown().is_some() => self.type_on_line(input, shell),
            Input::Press(press) => self.press(press, shell),
            Input::Click(position) => self.click(position, shell),
            Input::Paste(_) => self.type_on_line(input, shell),
            Input::Key(key) if self.panes.is_choosing() && key.code.is_char('0') => {
                self.panes.sequent.iter_mut().for_each(|sequent| sequent.type_digit(0));
            }
            Input::Key(_) => shell.say(
                format!(
                    "Press {} before typing a rule or a command. {} shows the keys.",
                    shell.key(Action::Command),
                    shell.key(Action::Help)
                ),
                Tone::Caution,
            ),
        }
        self.review();
        self.follow_session(shell);
    }

    fn draw(&mut self, canvas: &mut Canvas, area: Rect, messages: Vec<Line<'static>>) {
        if let Some(explorer) = self.runs.shown_mut() {
            return explorer.draw(canvas, area, messages);
        }
        let area = self.draw_bottom(canvas, area, messages);
        let scene = Scene::new(&self.session, self.sheet.as_ref());
        match &mut self.editing.editor {
            Some(editor) => {
                let area = self.panes.draw_beside_editor(canvas, area, scene);
                editor.draw(canvas, area);
            }
            None => self.panes.draw(canvas, area, scene),
        }
    }

    fn tick(&mut self, shell: &mut Shell) -> bool {
        let mut has_changed = self.attend(shell);
        has_changed |= self.runs.tick(&self.session, shell);
        if self.editing.editor.is_none() && self.question.is_none() && shell.request.is_none() {
            has_changed |= self.runs.keep_to_animator(&self.session, shell);
        }
        has_changed |= self.editing.tick(Scene::new(&self.session, self.sheet.as_ref()), shell);
        if !self.background.is_searching()
            && let Some(line) = self.line.script.pop_front()
        {
            self.run_line(&line, shell);
            shell.waker.wake();
            has_changed = true;
        }
        if has_changed {
            self.review();
        }
        self.follow_session(shell);
        self.start_quick_refutations(shell);
        self.start_suggestions(shell);
        has_changed
    }

    fn is_busy(&self) -> bool {
        self.background.is_busy()
            || self.runs.shown().is_some_and(Explorer::is_busy)
            || !self.line.script.is_empty()
            || self.editing.editor.as_ref().is_some_and(Editor::is_checking)
    }

    fn close(&mut self) -> Vec<String> {
        self.whereabouts.bookmarks.save();
        if self.is_read_only() { Vec::new() } else { self.put_work_away() }
    }
}
