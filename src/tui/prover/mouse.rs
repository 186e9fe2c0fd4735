//! What clicks and the wheel do in the panes.

use super::{Pane, Prover, Target};
use crate::tui::keys::Action;
use crate::tui::shell::Shell;
use ratatui::layout::Position;

impl Target {
    fn pane(self) -> Pane {
        match self {
            Target::Pane(pane) => pane,
            Target::Obligation(_) => Pane::Obligations,
            Target::Goal(_) => Pane::Proof,
            Target::Formula(..) => Pane::Sequent,
            Target::Rule(_) => Pane::Rules,
        }
    }
}

impl Prover {
    pub(super) fn click(&mut self, position: Position, shell: &mut Shell) {
        let Some((area, target)) = self.targets.at(position) else { return };
        if self.is_choosing() && target.pane() != Pane::Sequent {
            self.back_out();
        }
        let was_focused = std::mem::replace(&mut self.pane, target.pane()) == target.pane();
        match (target, &mut self.sequent) {
            (Target::Obligation(row), _) => self.obligations.click(row, &mut self.session),
            (Target::Goal(row), _) => self.tree.click(row, &mut self.session),
            (Target::Formula(side, line), Some(sequent)) => {
                sequent.click(side, line, (position.x - area.x).into())
            }
            (Target::Rule(index), _) if was_focused && index == self.rules.selected => {
                self.apply_rule(index, shell)
            }
            (Target::Rule(index), _) => self.rules.selected = index,
            _ => {}
        }
    }

    pub(super) fn wheel(&mut self, position: Position, action: Action, shell: &mut Shell) {
        match (self.targets.at(position).map(|(_, target)| target.pane()), &mut self.sequent) {
            (Some(Pane::Sequent), Some(sequent)) => sequent.wheel(action),
            // A command that is being typed is meant for this goal.
            (Some(Pane::Obligations | Pane::Proof), _) if self.line.is_some() => {}
            (Some(pane), _) => self.go(pane, action, shell),
            (None, _) => {}
        }
    }
}
