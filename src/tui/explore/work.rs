//! What is done off the screen's thread: finding constants, and checking.

use super::subject::Started;
use super::{Asked, Explorer, Pane};
use crate::explore::shown::{Check, Request, ShownReport};
use crate::explore::{Error, Setting, Status, Watch};
use crate::tui::keys::Action;
use crate::tui::shell::Shell;
use crate::tui::task::Task;
use crate::tui::theme::Tone;
use crate::tui::widgets::Prompt;
use std::sync::Arc;
use std::sync::atomic::Ordering;
use std::time::{Duration, Instant};

/// Work that ends this soon is waited for, so that keys typed ahead meet its result.
const BLINK: Duration = Duration::from_millis(120);

pub struct BackgroundJob {
    task: Task<Outcome>,
    /// None while constants are being found, which cannot be interrupted but can be abandoned.
    watch: Option<Arc<Watch>>,
    started: Instant,
}

enum Outcome {
    Started(Vec<Setting>, Result<Started, String>),
    Checked(Result<ShownReport, Error>),
}

impl BackgroundJob {
    pub fn progress(&self) -> String {
        match &self.watch {
            Some(watch) => {
                format!("Checking: {} states, {} s", watch.states(), self.started.elapsed().as_secs())
            }
            None => "Looking for values of the constants".into(),
        }
    }

    pub fn is_check(&self) -> bool {
        self.watch.is_some()
    }

    fn cancel(&self) {
        self.watch.iter().for_each(|watch| watch.cancel.store(true, Ordering::Relaxed));
    }
}

impl Drop for BackgroundJob {
    fn drop(&mut self) {
        self.cancel();
    }
}

pub fn settings_text(settings: &[Setting]) -> String {
    settings.iter().map(|it| format!("{}={}", it.name, it.value)).collect::<Vec<_>>().join("; ")
}

impl Explorer {
    fn start(
        &mut self,
        watch: Option<Arc<Watch>>,
        shell: &mut Shell,
        work: impl FnOnce() -> Outcome + Send + 'static,
    ) {
        self.work =
            Some(BackgroundJob { task: Task::spawn(&shell.waker, work), watch, started: Instant::now() });
        while self.work.as_ref().is_some_and(|work| work.started.elapsed() < BLINK) {
            std::thread::sleep(Duration::from_millis(1));
            self.attend(shell);
        }
    }

    pub(super) fn set_up(&mut self, settings: Vec<Setting>, shell: &mut Shell) {
        let subject = self.subject.clone();
        self.start(None, shell, move || {
            let started = subject.start(&settings);
            Outcome::Started(settings, started)
        });
    }

    /// The model's own properties, and the last formula that was typed if these constants allow it.
    pub(super) fn check_all(&mut self, shell: &mut Shell) {
        let Some(animator) = &self.animator else { return };
        let prepare =
            |formula| animator.prepare_check(&Request { formula, is_alone: false, fairness: self.fairness });
        match prepare(self.formula.clone()).or_else(|_| prepare(None)) {
            Ok(check) => self.check(check, shell),
            Err(error) => shell.say(error, Tone::Bad),
        }
    }

    pub(super) fn check_formula(&mut self, text: &str, shell: &mut Shell) -> Result<(), String> {
        let Some(animator) = &self.animator else { return Ok(()) };
        let request = Request { formula: Some(text.into()), is_alone: true, fairness: self.fairness };
        let check = animator.prepare_check(&request).map_err(|error| error.to_string())?;
        self.formula = request.formula;
        self.check(check, shell);
        Ok(())
    }

    fn check(&mut self, check: Check, shell: &mut Shell) {
        let watch = Arc::new(Watch::default());
        self.start(Some(watch.clone()), shell, move || Outcome::Checked(check(&watch)));
    }

    /// Returns whether there was anything to stop. A check still reports what it has found.
    pub(super) fn stop(&mut self) -> bool {
        self.work.iter().for_each(BackgroundJob::cancel);
        self.work.take_if(|work| !work.is_check()).is_some() || self.work.is_some()
    }

    pub(super) fn attend(&mut self, shell: &mut Shell) {
        let Some(outcome) = self.work.as_ref().and_then(|work| work.task.result()) else { return };
        self.work = None;
        match outcome {
            Ok(Outcome::Started(settings, Ok(Started { animation, doubt }))) => {
                doubt.into_iter().for_each(|doubt| shell.add(doubt, Tone::Caution));
                (self.settings, self.animator, self.refusal, self.report) =
                    (settings, Some(animation), None, None);
                (self.lists, self.pane) = (Default::default(), Pane::Events);
                self.moved(None);
            }
            Ok(Outcome::Started(settings, Err(error))) => {
                shell.say(&error, Tone::Bad);
                self.refusal = Some(error);
                self.line = Some((Asked::Constants, Prompt::new(&settings_text(&settings))));
            }
            Ok(Outcome::Checked(Ok(report))) => self.take_report(report, shell),
            Ok(Outcome::Checked(Err(error))) => shell.say(error, Tone::Bad),
            Err(crash) => shell.say(crash, Tone::Bad),
        }
    }

    fn take_report(&mut self, report: ShownReport, shell: &mut Shell) {
        let (tone, advice) = match (report.has(Status::Fails), &report.shortfall) {
            (true, _) => (Tone::Bad, format!(" {} opens the run.", shell.key(Action::Accept))),
            (_, Some(shortfall)) => (Tone::Caution, format!(" Incomplete: {shortfall}.")),
            _ if report.has(Status::Unknown) => (Tone::Caution, String::new()),
            _ => (Tone::Good, String::new()),
        };
        shell.say(format!("{}.{advice}", report.summary), tone);
        report.notes.iter().for_each(|note| shell.add(note, Tone::Faint));
        self.report = Some(report);
        let rows = self.properties();
        let shortest = rows.iter().enumerate().filter_map(|(index, row)| {
            let verdict = row.verdict.filter(|it| it.status == Status::Fails)?;
            Some((verdict.run.as_ref().map_or(usize::MAX, |run| run.length()), index))
        });
        let failure = shortest.min().map(|(_, index)| index);
        let wanted = failure.or_else(|| rows.iter().rposition(|row| row.verdict.is_some()));
        self.list(Pane::Properties).selected = wanted.unwrap_or(0);
        self.pane = failure.map_or(self.pane, |_| Pane::Properties);
    }
}
