//! What keys do in the panes.

use super::{Pane, Prover, Question, Wish, pages};
use crate::auto::Tactic;
use crate::kernel::temporal::Principle;
use crate::kernel::{Code, Form};
use crate::session::{Command, Needs, Reply, View};
use crate::tui::help;
use crate::tui::keys::{Action, Press};
use crate::tui::shell::{Request, Shell};
use crate::tui::start::Start;
use crate::tui::theme::Tone;

/// The actions that are a command of the session and no more.
fn command_for(action: Action) -> Option<Command> {
    Some(match action {
        Action::Auto => Command::Auto,
        Action::Scatter => Command::Tactic(Tactic::Scatter),
        Action::Refute => Command::Refute,
        Action::Hint => Command::Hint,
        Action::Why => Command::Why,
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
        if self.is_choosing() && self.choose(action, nth, shell) || self.press_in_exercise(action, shell) {
            return;
        }
        if let Some(command) = command_for(action) {
            let reply = self.execute(command, shell);
            self.obligations.reveal(&self.session);
            return self.obey(reply, shell);
        }
        match action {
            Action::ApplyRule => self.apply_rule(nth, shell),
            Action::Rules => self.pane = Pane::Rules,
            Action::Explain => self.explain(shell),
            Action::Command => self.open_command_line("", String::new()),
            Action::Expand if self.is_open(shell) => {
                let names = self.session.folded_names().iter().map(|it| it.as_str()).collect::<Vec<_>>();
                let guidance = "Name the definitions to unfold, parted by commas".into();
                self.open_command_line(&format!("expand {}", names.join(", ")), guidance);
            }
            Action::Expand => {}
            Action::Mark => self.mark(),
            Action::Keep => self.keep(shell),
            Action::Drop => self.drop_hypotheses(shell),
            Action::AutoAll => {
                let jobs = self.session.jobs_for(&self.obligations.matching(&self.session));
                self.obey(jobs.map(Reply::SearchAll), shell);
            }
            Action::WatchGoals => {
                self.background.ignores_false_goals ^= true;
                let will = if self.background.ignores_false_goals { "will not" } else { "will" };
                shell.say(format!("A step that gives a false goal {will} be marked"), Tone::Plain);
            }
            Action::Save => self.offer_to_save(),
            Action::Forget => {
                let all =
                    if self.session.leftovers(self.seen.obligation).is_empty() { "drop *" } else { "drop" };
                let guidance = "`drop` forgets this obligation's kept steps; `drop GLOB`, proofs that have no obligation.";
                self.open_command_line(all, guidance.into());
            }
            Action::NextObligation | Action::PreviousObligation => {
                let neighbour = self.obligations.neighbour(&self.session, action == Action::NextObligation);
                neighbour.into_iter().for_each(|index| self.session.select(index));
                self.obligations.reveal(&self.session);
            }
            Action::NextPane | Action::PreviousPane => {
                let panes = self.panes();
                let place = panes.iter().position(|pane| *pane == self.pane).unwrap_or(0);
                self.pane = panes
                    [(place + if action == Action::NextPane { 1 } else { panes.len() - 1 }) % panes.len()];
            }
            Action::Filter => self.open_filter(),
            Action::ShowAll => self.sequent.iter_mut().for_each(|sequent| sequent.toggle_all()),
            Action::Zoom => self.is_zoomed ^= true,
            Action::Origin => shell.page = self.session.obligation().map(pages::origin),
            Action::Animate => self.animate(shell),
            Action::Edit => self.open_editor(shell),
            Action::Answer | Action::Contents => {
                shell.say("That key is for the exercises of a sheet or of the course", Tone::Caution)
            }
            Action::Cancel => self.back_out(),
            Action::Interrupt if self.stop() => {}
            Action::Quit | Action::Interrupt | Action::Examples if self.session.has_unsaved_work() => {
                self.question = Some(Question::LeaveUnsaved(action));
            }
            Action::Quit | Action::Interrupt | Action::Examples => leave(action, shell),
            _ => self.go(self.pane, action, shell),
        }
    }

    /// While hypotheses are being chosen for MON. Returns whether that used the key.
    fn choose(&mut self, action: Action, nth: usize, shell: &mut Shell) -> bool {
        let Some(sequent) = &mut self.sequent else { return false };
        match action {
            Action::ApplyRule => sequent.type_digit(nth + 1),
            Action::Accept | Action::Keep => self.keep(shell),
            Action::Left | Action::Right | Action::NextPane | Action::PreviousPane | Action::Rules => {}
            _ => return false,
        }
        true
    }

    pub(super) fn go(&mut self, pane: Pane, action: Action, shell: &mut Shell) {
        if self.scroll_text(pane, action) {
            return;
        }
        let session = &mut self.session;
        match (pane, action) {
            (Pane::Exercise, _) => {}
            (Pane::Obligations, Action::Left) => self.obligations.fold(session),
            (Pane::Obligations, Action::Right | Action::Accept) if self.obligations.unfold(session) => {}
            (Pane::Proof, Action::Right | Action::Accept) if self.tree.is_folded(session) => {
                self.tree.set_folded(session, false)
            }
            (Pane::Obligations | Pane::Proof, Action::Right | Action::Accept)
            | (Pane::Rules, Action::Left) => self.pane = Pane::Sequent,
            (Pane::Obligations, _) => self.obligations.go(action, session),
            (Pane::Proof, Action::Left) => self.tree.set_folded(session, true),
            (Pane::Proof, _) => self.tree.go(action, session),
            (Pane::Sequent, Action::Accept) => self.pane = Pane::Rules,
            (Pane::Sequent, _) => {
                let has_moved = self.sequent.as_mut().is_some_and(|sequent| sequent.go(action, shell.theme));
                if !has_moved && action == Action::Left {
                    self.pane = Pane::Obligations;
                }
            }
            (Pane::Rules, Action::Accept) => self.apply_rule(self.rules.selected, shell),
            (Pane::Rules, _) => {
                self.refresh_rules();
                self.rules.go(action);
            }
        }
    }

    fn stop(&mut self) -> bool {
        !std::mem::take(&mut self.script).is_empty() | self.background.cancel()
    }

    pub(super) fn back_out(&mut self) {
        let pane = self.pane;
        match pane {
            _ if self.stop() => {}
            _ if !self.rules.filter().is_empty() => self.rules.set_filter(""),
            _ if self.sequent.as_mut().is_some_and(|sequent| sequent.back_out()) => {}
            _ if self.is_zoomed => self.is_zoomed = false,
            Pane::Obligations if !self.obligations.filter.is_empty() => self.obligations.filter.clear(),
            _ if pane == self.home_pane() => self.wish(Wish::Contents),
            Pane::Rules => self.pane = Pane::Sequent,
            _ => self.pane = self.home_pane(),
        }
    }

    fn mark(&mut self) {
        match (self.pane, &mut self.sequent) {
            (Pane::Obligations, _) if self.obligations.unfold(&self.session) => {}
            (Pane::Obligations, _) => self.obligations.fold(&self.session),
            (Pane::Proof, _) => self.tree.set_folded(&self.session, !self.tree.is_folded(&self.session)),
            (_, Some(sequent)) => {
                sequent.hypothesis().into_iter().for_each(|index| sequent.toggle_mark(index))
            }
            (_, None) => {}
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
        if !self.is_open(shell) {
            return;
        }
        self.refresh_rules();
        let Some((offer, goal)) = self.rules.offer(index, &self.session).zip(self.session.goal()) else {
            return shell.say("No rule has that number here", Tone::Caution);
        };
        let wanted = offer.wanted().unwrap_or_default();
        let (command, step, needs) = (offer.command(goal.sequent()), offer.step, offer.needs);
        if self.pane == Pane::Obligations {
            self.pane = Pane::Sequent;
        }
        let reply = match needs {
            Needs::Hypotheses => return self.keep(shell),
            Needs::Term => {
                return self.open_command_line(
                    &command,
                    format!("Type {wanted}. ASCII will do: & or not => <= /= : NAT"),
                );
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
                return self.open_command_line(&command, help.into());
            }
            Needs::Search => self.session.execute_line(&command),
            Needs::Nothing => self.session.apply(step).map(Reply::Done),
        };
        self.obey(reply, shell);
    }

    /// MON on the marked hypotheses; with none marked, begins choosing them.
    fn keep(&mut self, shell: &mut Shell) {
        if !self.allows_mon() {
            return shell.say("MON is not allowed in this exercise", Tone::Caution);
        }
        let is_open = self.is_open(shell);
        let Some(sequent) = self.sequent.as_mut().filter(|_| is_open) else { return };
        self.pane = Pane::Sequent;
        if sequent.sequent().hypotheses.is_empty() {
            shell.say("There are no hypotheses to drop", Tone::Caution);
        } else if sequent.marked.is_empty() && !sequent.is_choosing {
            sequent.begin_choosing();
        } else {
            let outcome = self.session.keep(&Vec::from_iter(sequent.marked.iter().copied()));
            if self.sheet.is_some() && outcome.is_ok() {
                self.pane = Pane::Rules;
            }
            self.report(outcome, shell);
        }
    }

    fn drop_hypotheses(&mut self, shell: &mut Shell) {
        let Some(sequent) = self.sequent.as_ref().filter(|_| self.is_open(shell)) else { return };
        let dropped = if sequent.marked.is_empty() {
            sequent.hypothesis().into_iter().collect()
        } else {
            sequent.marked.clone()
        };
        if dropped.is_empty() {
            self.pane = Pane::Sequent;
            return shell
                .say(format!("First select a hypothesis, with {}", shell.key(Action::Up)), Tone::Caution);
        }
        let kept: Vec<usize> =
            (0..sequent.sequent().hypotheses.len()).filter(|it| !dropped.contains(it)).collect();
        let outcome = self.session.keep(&kept);
        self.report(outcome, shell);
    }

    fn explain(&mut self, shell: &mut Shell) {
        self.refresh_rules();
        let taken = self.session.goal().and_then(|goal| goal.step());
        let taken = taken.and_then(|step| self.session.rules().catalogue().find(step.rule.name().as_str()));
        let selected = self.rules.offer(self.rules.selected, &self.session).map(|offer| offer.entry);
        shell.page = taken.or(selected).map(help::rule);
    }
}

pub(super) fn leave(action: Action, shell: &mut Shell) {
    match action {
        Action::Examples => shell.next_screen = Some(Box::new(Start::default())),
        _ => shell.request = Some(Request::Quit),
    }
}
