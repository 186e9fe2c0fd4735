//! What goes on between keys: searches, the watch for false goals, and the watch on the model's files.

use super::Prover;
use super::status::standing;
use crate::jobs::{Job, Task};
use crate::jobs::{Progress, Runner};
use crate::logic::Sequent;
use crate::session::Status;
use crate::tui::keys::Action;
use crate::tui::shell::Shell;
use crate::tui::theme::{Glyph, Theme, Tone};
use crate::workspace::Workspace;
use ratatui::text::Line;
use rustc_hash::FxHashSet;
use std::path::Path;
use std::time::{Duration, Instant, SystemTime};

/// A search that ends this soon is waited for, so that keys typed ahead meet its result.
const BLINK: Duration = Duration::from_millis(120);
/// The longest that findings may keep the screen waiting.
const SLICE: Duration = Duration::from_millis(25);
const FILE_CHECK: Duration = Duration::from_millis(600);

#[derive(Default)]
pub struct Background {
    /// A search at one goal, and what to call it.
    single: Option<(Runner, &'static str)>,
    batch: Option<Runner>,
    quick_refutation: Option<Runner>,
    /// The goals of one obligation that have been searched for a quick counterexample.
    refutation_tried: (usize, FxHashSet<Sequent>),
    /// The search for what would mend an obligation, and which one.
    suggestion: Option<(Runner, usize)>,
    pub ignores_false_goals: bool,
    files: Option<(Instant, Vec<Stamp>)>,
}

type Stamp = Option<(SystemTime, u64)>;

impl Background {
    pub fn is_searching(&self) -> bool {
        self.single.is_some() || self.batch.is_some()
    }

    pub fn is_busy(&self) -> bool {
        self.is_searching() || self.quick_refutation.is_some() || self.suggestion.is_some()
    }

    /// Returns whether there was a search to stop.
    pub fn cancel(&mut self) -> bool {
        let searches = self.single.iter().map(|(search, _)| search).chain(&self.batch);
        searches.filter(|search| !search.is_cancelled()).inspect(|search| search.cancel()).count() > 0
    }

    /// Drops every search with all that it may yet find.
    pub fn abandon(&mut self) {
        *self = Background { ignores_false_goals: self.ignores_false_goals, ..Background::default() };
    }

    /// A line for each search that the user has asked for.
    pub fn progress(&self, session: &Workspace, theme: Theme) -> Vec<Line<'static>> {
        let mut lines = Vec::new();
        if let Some((search, name)) = &self.single {
            lines.push(
                theme.span(format!(" {name}… {} s", search.started.elapsed().as_secs()), Tone::Accent).into(),
            );
        }
        if let Some(search) = &self.batch {
            let filled = 20 * search.done / search.total.max(1);
            lines.push(Line::from(vec![
                theme.span(format!(" auto {}", theme.glyph(Glyph::Thumb).repeat(filled)), Tone::Accent),
                theme.span(theme.glyph(Glyph::Rule).repeat(20usize.saturating_sub(filled)), Tone::Faint),
                theme.span(
                    format!(" {}/{} tried; {}", search.done, search.total, standing(session).0),
                    Tone::Plain,
                ),
            ]));
        }
        lines
    }

    pub fn forget_quick_refutations(&mut self) {
        self.refutation_tried.1.clear();
    }
}

/// Cheap to take, unlike the model's text, and different after any edit.
fn stamps(session: &Workspace, model: Option<&Path>) -> Vec<Stamp> {
    let Some(model) = model else { return Vec::new() };
    let folder = if model.is_dir() { model } else { model.parent().unwrap_or(model) };
    let paths = session.source().files.iter().map(|file| folder.join(&file.name)).chain([model.into()]);
    paths.map(|path| path.metadata().ok().and_then(|it| Some((it.modified().ok()?, it.len())))).collect()
}

fn start(jobs: Vec<Job>, shell: &Shell) -> Runner {
    let waker = shell.waker.clone();
    Runner::start(jobs, move || waker.wake())
}

impl Prover {
    pub(super) fn search(&mut self, job: Job, shell: &mut Shell) {
        let name = match job.task() {
            Task::Refute | Task::RefuteQuickly => "Looking for a counterexample",
            Task::Why(_) => "Running the model",
            Task::Invariants(_) => "Looking for invariants",
            Task::Suggest(_) => "Looking for what would mend it",
            Task::Arithmetic(_) => "Doing the arithmetic",
            _ => "Looking for a proof",
        };
        self.background.single = Some((start(vec![job], shell), name));
        self.take_single(BLINK, shell);
    }

    pub(super) fn search_all(&mut self, jobs: Vec<Job>, shell: &mut Shell) {
        if jobs.is_empty() {
            shell.say("No goal is open", Tone::Plain);
        } else if self.background.batch.is_none() {
            self.background.batch = Some(start(jobs, shell));
        }
    }

    /// Returns whether the screen has changed.
    pub(super) fn attend(&mut self, shell: &mut Shell) -> bool {
        let was_searching = self.background.is_searching();
        self.take_single(Duration::ZERO, shell);
        self.take_batch(shell);
        self.take_quick_refutations() | self.take_suggestions() | self.watch_files(shell) | was_searching
    }

    fn take_single(&mut self, patience: Duration, shell: &mut Shell) {
        let Some((search, _)) = &mut self.background.single else { return };
        let was_cancelled = search.is_cancelled();
        match search.next(patience) {
            Progress::Running => return,
            Progress::Found(ref finding) if let Some(diagnosis) = finding.diagnosis().cloned() => {
                self.line.awaited = None;
                self.runs.show_diagnosis(&diagnosis, &self.session, shell);
            }
            Progress::Found(finding) => {
                let outcome = self.session.accept(*finding);
                self.report(outcome, shell);
            }
            Progress::Ended(Err(crash)) => shell.say(crash, Tone::Bad),
            Progress::Ended(Ok(())) => shell.say("The search was cancelled", Tone::Plain),
        }
        self.background.single = None;
        self.expect_no_hint();
        if was_cancelled {
            self.line.script.clear();
        }
    }

    fn take_batch(&mut self, shell: &mut Shell) {
        let start = Instant::now();
        while let Some(search) = &mut self.background.batch {
            if start.elapsed() > SLICE {
                return shell.waker.wake();
            }
            match search.next(Duration::ZERO) {
                Progress::Running => return,
                // A goal that the user has worked on meanwhile is refused, and rightly left alone.
                Progress::Found(finding) => drop(self.session.accept(*finding)),
                Progress::Ended(outcome) => {
                    let ending = if search.is_cancelled() { "Stopped" } else { "Done" };
                    let seconds = search.started.elapsed().as_secs_f32();
                    self.background.batch = None;
                    let (standing, tone) = standing(&self.session);
                    shell.say(format!("{ending} after {seconds:.1} s: {standing}"), tone);
                    if self.session.totals().proved < self.session.totals().all() {
                        shell.add(
                            format!("Press {} for the next open goal.", shell.key(Action::NextGoal)),
                            Tone::Faint,
                        );
                    }
                    outcome.unwrap_or_else(|crash| shell.add(crash, Tone::Bad));
                }
            }
        }
    }

    fn take_quick_refutations(&mut self) -> bool {
        let mut has_news = false;
        while let Some(search) = &mut self.background.quick_refutation {
            match search.next(Duration::ZERO) {
                Progress::Running => return has_news,
                Progress::Found(finding) => {
                    has_news = true;
                    if self.session.accept(*finding).is_err() {
                        self.background.forget_quick_refutations();
                    }
                }
                Progress::Ended(_) => self.background.quick_refutation = None,
            }
        }
        has_news
    }

    /// Looks at the goals that steps have made. The obligation itself is looked at with them, so that
    /// a step is not blamed for what was false all along.
    pub(super) fn start_quick_refutations(&mut self, shell: &Shell) {
        let (session, background) = (&mut self.session, &mut self.background);
        if background.ignores_false_goals || background.quick_refutation.is_some() {
            return;
        }
        let cursor = session.cursor().clone();
        let root =
            session.proof(cursor.obligation).filter(|root| root.step().is_some() && root.open_goals() > 0);
        let Some(root) = root.cloned() else { return };
        if background.refutation_tried.0 != cursor.obligation {
            background.refutation_tried = (cursor.obligation, FxHashSet::default());
        }
        let mut jobs = session.quick_refutations();
        if session.status(cursor.obligation) == Status::Open {
            session.select_goal(Vec::new());
            jobs.splice(0..0, session.job(Task::RefuteQuickly));
            session.select_goal(cursor.path);
        }
        let seen = &mut background.refutation_tried.1;
        jobs.retain(|job| {
            root.at(&job.at().path)
                .is_some_and(|it| !seen.contains(it.sequent()) && seen.insert(it.sequent().clone()))
        });
        background.quick_refutation = (!jobs.is_empty()).then(|| start(jobs, shell));
    }

    /// For the obligation on the screen, once it is refuted. Leaving it stops the search.
    pub(super) fn start_suggestions(&mut self, shell: &Shell) {
        let current = self.session.cursor().obligation;
        if self.background.suggestion.as_ref().is_none_or(|(_, obligation)| *obligation != current) {
            let jobs = self.session.suggestion_jobs(&[current]);
            self.background.suggestion = (!jobs.is_empty()).then(|| (start(jobs, shell), current));
        }
    }

    fn take_suggestions(&mut self) -> bool {
        let Some((search, obligation)) = &mut self.background.suggestion else { return false };
        match search.next(Duration::ZERO) {
            Progress::Running => return false,
            // It is refused if the model has changed meanwhile, and then begun again.
            Progress::Found(finding) => drop(self.session.accept(*finding)),
            Progress::Ended(_) => self.session.give_up_suggesting(*obligation),
        }
        self.background.suggestion = None;
        true
    }

    fn watch_files(&mut self, shell: &mut Shell) -> bool {
        if self.background.files.as_ref().is_some_and(|(checked, _)| checked.elapsed() < FILE_CHECK) {
            return false;
        }
        let model = self.sheet.as_ref().map_or(self.session.model_path(), |sheet| sheet.lab.model_path());
        let now = stamps(&self.session, model);
        let before = self.background.files.replace((Instant::now(), now.clone()));
        // The first look comes before the first screen, when the model has only just been read.
        let news = before.is_some_and(|(_, before)| before != now).then(|| self.take_outside_edit());
        news.flatten().map(|message| self.reloaded(message, shell)).is_some()
    }
}
