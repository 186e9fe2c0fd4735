//! What keys do in the panes.

use super::exercise::{Destination, allows_mon};
use super::finding::Finding;
use super::pane::Pane;
use super::question::Question;
use super::scene::Scene;
use super::{Prover, pages, read_only};
use crate::assist::Needs;
use crate::auto::Tactic;
use crate::command::{Command, View};
use crate::kernel::temporal::Principle;
use crate::kernel::{Code, Form};
use crate::tui::help;
use crate::tui::inbox::Request;
use crate::tui::keys::{Action, Press};
use crate::tui::shell::{NextScreen, Shell};
use crate::tui::theme::Tone;
use crate::workspace::Reply;

/// The actions that are a command of the session and no more.
fn command_for(action: Action) -> Option<Command> {
    Some(match action {
        Action::Auto => Command::Auto,
        Action::Scatter => Command::Tactic(Tactic::Scatter),
        Action::Refute => Command::Refute,
        Action::Hint => Command::Hint,
        Action::Why => Command::Why,
        Action::Mend => Command::Mend(1),
        Action::Undo => Command::Undo,
        Action::Redo => Command::Redo,
        Action::Prune => Command::Prune,
        Action::Copy => Command::Copy(None),
        Action::Paste => Command::Paste,
        Action::NextGoal => Command::Next,
        Action::PreviousGoal => Command::Previous,
        Action::StepForward => Command::Forward,
        Action::StepBack => Command::Back,
        Action::Retry => Command::Retry,
        Action::Skip => Command::Skip,
        Action::Problems => Command::View(View::Kept),
        _ => return None,
    })
}

impl Prover {
    pub(super) fn press(&mut self, Press { action, nth }: Press, shell: &mut Shell) {
        if self.is_read_only() && !read_only::allows_action(action) {
            return shell.say(read_only::REFUSAL, Tone::Caution);
        }
        if self.panes.is_choosing() && self.choose(action, nth, shell)
            || self.press_in_exercise(action, shell)
        {
            return;
        }
        if let Some(command) = command_for(action) {
            let reply = self.execute(command, shell);
            self.panes.obligations.reveal(&self.session);
            return self.obey(reply, shell);
        }
        match action {
            Action::ApplyRule => self.apply_rule(nth, shell),
            Action::Rules => self.panes.focus = Pane::Rules,
            Action::Explain => self.explain(shell),
            Action::Command => self.open_line("", ""),
            Action::Expand if self.is_open(shell) => {
                let names = self.session.folded_names().iter().map(|it| it.as_str()).collect::<Vec<_>>();
                let guidance = "Name the definitions to unfold, parted by commas";
                self.open_line(&format!("expand {}", names.join(", ")), guidance);
            }
            Action::Expand => {}
            Action::Mark => self.panes.mark(&self.session),
            Action::Keep => self.keep(shell),
            Action::Drop => self.drop_hypotheses(shell),
            Action::AutoAll => {
                let jobs = self.session.jobs_for(&self.panes.obligations.matching(&self.session));
                self.obey(jobs.map(Reply::SearchAll), shell);
            }
            Action::WatchGoals => {
                self.background.ignores_false_goals ^= true;
                let will = if self.background.ignores_false_goals { "will not" } else { "will" };
                shell.say(format!("A step that gives a false goal {will} be marked"), Tone::Plain);
            }
            Action::Save => self.offer_to_save(),
            Action::Forget => {
                let all = if self.session.leftovers(self.session.cursor().obligation).is_empty() {
                    "drop *"
                } else {
                    "drop"
                };
                let guidance = "`drop` forgets this obligation's kept steps; `drop GLOB`, proofs that have no obligation.";
                self.open_line(all, guidance);
            }
            Action::NextObligation | Action::PreviousObligation => {
                let neighbour =
                    self.panes.obligations.neighbour(&self.session, action == Action::NextObligation);
                neighbour.into_iter().for_each(|index| self.session.select(index));
                self.panes.obligations.reveal(&self.session);
            }
            Action::NextPane | Action::PreviousPane => self.panes.cycle_focus(action == Action::NextPane),
            Action::Filter => self.line.open_filter(self.panes.begin_filter(&mut self.session)),
            Action::Find => {
                self.finding = Some(Finding::begin(&mut self.panes, &self.session));
                self.line.open_find();
            }
            Action::ShowAll => self.panes.sequent.iter_mut().for_each(|sequent| sequent.toggle_all()),
            Action::Zoom => self.panes.is_zoomed ^= true,
            Action::Origin => shell.page = self.session.obligation().map(pages::origin),
            Action::Animate => self.runs.animate(&self.session, shell),
            Action::Edit => self.editing.open(Scene::new(&self.session, self.sheet.as_ref()), shell),
            Action::Answer | Action::Contents => {
                shell.say("That key is for the exercises of a sheet or of the course", Tone::Caution)
            }
            Action::Cancel => self.back_out(),
            Action::Interrupt if self.stop() => {}
            Action::Quit | Action::Interrupt | Action::Examples if self.session.has_unsaved_work() => {
                self.question = Some(Question::LeaveUnsaved(action));
            }
            Action::Quit | Action::Interrupt | Action::Examples => leave(action, shell),
            Action::Accept if self.panes.focus == Pane::Rules => {
                self.apply_rule(self.panes.rules.selected, shell)
            }
            _ => self.panes.go(self.panes.focus, action, &mut self.session, shell.theme),
        }
    }

    /// The keys that mean something else in an exercise. Returns whether this was one.
    fn press_in_exercise(&mut self, action: Action, shell: &mut Shell) -> bool {
        let Some(sheet) = &self.sheet else { return false };
        let is_in_list = matches!(self.panes.focus, Pane::Proof | Pane::Obligations);
        let is_read_only = sheet.read_only.is_some();
        match action {
            Action::Quit | Action::Interrupt if is_read_only => leave(action, shell),
            Action::Accept if is_read_only && !is_in_list => self.head_for(Destination::NextExercise),
            Action::NextObligation => self.head_for(Destination::NextExercise),
            Action::PreviousObligation => self.head_for(Destination::PreviousExercise),
            Action::Find if sheet.is_writing() || self.session.obligations().len() <= 1 => {
                let list = shell.key(Action::Contents);
                shell.say(
                    format!("This exercise has no other obligation: {list} lists the exercises"),
                    Tone::Plain,
                )
            }
            Action::Accept if sheet.is_solved() && !is_in_list => self.go_on(shell),
            Action::Accept if sheet.is_writing() => self.open_answer(shell),
            Action::Answer => self.open_answer(shell),
            Action::Animate if self.session.rules().limits.no_refute => {
                shell.say("Running the model is not allowed in this exercise", Tone::Caution)
            }
            Action::Contents => self.head_for(Destination::Contents),
            Action::Edit if is_read_only || self.session.check_editable().is_err() => self.show_model(shell),
            Action::ApplyRule | Action::Keep | Action::Drop if sheet.is_solved() => shell
                .say(format!("This one is solved: press {} to go on", shell.key(Action::Accept)), Tone::Good),
            _ => return false,
        }
        true
    }

    fn open_answer(&mut self, shell: &mut Shell) {
        match self.sheet.as_ref().and_then(|sheet| sheet.answer_prompt(&self.session)) {
            Some((text, guidance)) => self.open_line(&text, guidance),
            None => shell.say("This exercise has no answer to type: it asks for a proof", Tone::Caution),
        }
    }

    /// While hypotheses are being chosen for MON. Returns whether that used the key.
    fn choose(&mut self, action: Action, nth: usize, shell: &mut Shell) -> bool {
        let Some(sequent) = &mut self.panes.sequent else { return false };
        match action {
            Action::ApplyRule => sequent.type_digit(nth + 1),
            Action::Accept | Action::Keep => {
                sequent.mark_typed_number();
                self.keep(shell)
            }
            Action::Left | Action::Right | Action::NextPane | Action::PreviousPane | Action::Rules => {}
            _ => return false,
        }
        true
    }

    fn stop(&mut self) -> bool {
        !std::mem::take(&mut self.line.script).is_empty() | self.background.cancel()
    }

    pub(super) fn back_out(&mut self) {
        if !self.stop() && !self.panes.back_out() {
            self.head_for(Destination::Contents);
        }
    }

    /// Says why not, if the goal cannot take a step.
    fn is_open(&self, shell: &mut Shell) -> bool {
        let is_open = self.session.goal().is_some_and(|goal| goal.step().is_none());
        if !is_open && self.session.goal().is_some() {
            let (next, prune) = (shell.key(Action::NextGoal), shell.key(Action::Prune));
            shell.say(
                format!("This goal has a step already: press {next} for an open goal, or {prune} to prune"),
                Tone::Caution,
            );
        }
        is_open
    }

    pub(super) fn apply_rule(&mut self, index: usize, shell: &mut Shell) {
        if self.is_read_only() {
            return shell.say(read_only::REFUSAL, Tone::Caution);
        }
        if !self.is_open(shell) {
            return;
        }
        if self.session.rules().limits.no_offers {
            return self.open_line("", "");
        }
        self.panes.refresh_rules(&self.session);
        let Some((offer, goal)) = self.panes.rules.offer(index, &self.session).zip(self.session.goal())
        else {
            return shell.say("No rule has that number here", Tone::Caution);
        };
        let wanted = offer.wanted().unwrap_or_default();
        let (command, step, needs) = (offer.command(goal.sequent()), offer.step, offer.needs);
        self.panes.leave_list();
        let reply = match needs {
            Needs::Hypotheses => return self.keep(shell),
            Needs::Term => {
                return self
                    .open_line(&command, &format!("Type {wanted}. ASCII will do: & or not => <= /= : NAT"));
            }
            Needs::Transitions => {
                let help = match step.rule.form() {
                    Form::Coded(Code::Temporal(Principle::WellFounded)) => {
                        "Type the helpful transitions, the earliest first, then `with`, an assertion \
                         for each, and a rank. For example: l0 l1 with at_l0, at_l1, n - i"
                    }
                    _ => {
                        "Type the helpful transitions, the earliest first, then `with` and an \
                         assertion for each. For example: l0 l1 with at_l0, at_l1"
                    }
                };
                return self.open_line(&command, help);
            }
            Needs::Search => self.session.execute_line(&command),
            Needs::Nothing => self.session.apply(step).map(Reply::Done),
        };
        self.obey(reply, shell);
    }

    /// MON on the marked hypotheses; with none marked, begins choosing them.
    fn keep(&mut self, shell: &mut Shell) {
        if !allows_mon(&self.session) {
            return shell.say("MON is not allowed in this exercise", Tone::Caution);
        }
        if !self.is_open(shell) {
            return;
        }
        let Some(sequent) = &mut self.panes.sequent else { return };
        self.panes.focus = Pane::Sequent;
        if sequent.sequent().hypotheses.is_empty() {
            shell.say("There are no hypotheses to drop", Tone::Caution);
        } else if sequent.marked.is_empty() && !sequent.is_choosing {
            sequent.begin_choosing();
        } else {
            let outcome = self.session.keep(&Vec::from_iter(sequent.marked.iter().copied()));
            if self.sheet.is_some() && outcome.is_ok() {
                self.panes.focus = Pane::Rules;
            }
            self.report(outcome, shell);
        }
    }

    fn drop_hypotheses(&mut self, shell: &mut Shell) {
        if !self.is_open(shell) {
            return;
        }
        let Some(sequent) = &self.panes.sequent else { return };
        let dropped = if sequent.marked.is_empty() {
            sequent.hypothesis().into_iter().collect()
        } else {
            sequent.marked.clone()
        };
        if dropped.is_empty() {
            self.panes.focus = Pane::Sequent;
            return shell
                .say(format!("First select a hypothesis, with {}", shell.key(Action::Up)), Tone::Caution);
        }
        let kept: Vec<usize> =
            (0..sequent.sequent().hypotheses.len()).filter(|it| !dropped.contains(it)).collect();
        let outcome = self.session.keep(&kept);
        self.report(outcome, shell);
    }

    fn explain(&mut self, shell: &mut Shell) {
        self.panes.refresh_rules(&self.session);
        let taken = self.session.goal().and_then(|goal| goal.step());
        let taken = taken.and_then(|step| self.session.rules().catalogue().find(step.rule.name().as_str()));
        let selected =
            self.panes.rules.offer(self.panes.rules.selected, &self.session).map(|offer| offer.entry);
        shell.page = taken.or(selected).map(help::rule);
    }
}

pub(super) fn leave(action: Action, shell: &mut Shell) {
    match action {
        Action::Examples => shell.next_screen = Some(NextScreen::Start),
        _ => shell.request = Some(Request::Quit),
    }
}
