//! Which keys the footer offers.

use super::Panes;
use crate::assist::Focus;
use crate::tui::keys::Action;
use crate::tui::prover::pane::Pane;
use crate::tui::prover::scene::Scene;
use crate::tui::widgets::{Hint, distinct_hints, hint};

impl Panes {
    pub fn hints(&self, scene: Scene, is_searching: bool) -> Vec<Hint> {
        let usual = self.usual_hints(scene, is_searching);
        let (Some(sheet), false) = (scene.sheet, self.is_choosing()) else { return usual };
        let mut hints = sheet.hints(scene.session, self.focus, is_searching, usual);
        if scene.session.rules().limits.no_offers {
            for hint in &mut hints {
                match *hint {
                    (Action::Accept, "apply") => hint.1 = "name a rule",
                    (Action::ApplyRule, _) if self.focus == Pane::Rules => *hint = (Action::Right, "look up"),
                    (Action::ApplyRule, _) => *hint = (Action::Command, "name a rule"),
                    _ => {}
                }
            }
        }
        distinct_hints(hints.into_iter())
    }

    fn usual_hints(&self, Scene { session, sheet }: Scene, is_searching: bool) -> Vec<Hint> {
        let cursor = session.cursor();
        let (Some(sequent), Some(goal)) = (&self.sequent, session.goal()) else {
            return [Action::Edit, Action::Problems, Action::Examples, Action::Quit, Action::Help]
                .map(hint)
                .into();
        };
        let (is_open, has_marks) = (goal.step().is_none(), !sequent.marked.is_empty());
        if sequent.is_choosing {
            let keep = if has_marks { "keep the marked" } else { "keep none" };
            let marking = [hint(Action::Mark), (Action::ApplyRule, "mark by number"), (Action::Accept, keep)];
            return marking.into_iter().chain([hint(Action::Filter), (Action::Cancel, "cancel")]).collect();
        }
        let [in_list, in_tree, in_sequent, in_rules] =
            [Pane::Obligations, Pane::Proof, Pane::Sequent, Pane::Rules].map(|pane| pane == self.focus);
        let is_narrowed = sequent.focus() != Focus::All;
        let is_filtered = !sequent.filter().is_empty() || !self.rules.filter().is_empty();
        let is_false = session.counterexample(cursor.obligation, goal.sequent()).is_some();
        let is_broken = is_open && !session.leftovers(cursor.obligation).is_empty();
        let has_hypotheses = !goal.sequent().hypotheses.is_empty();
        let can_mend = !session.suggestions(cursor.obligation).is_empty() && session.check_editable().is_ok();
        let is_about_runs = goal.sequent().is_temporal() || !session.is_refutable(cursor.obligation);
        let is_stuck = is_open && is_about_runs && session.obstacle(goal.sequent()).is_some();
        let totals = session.totals();
        let candidates = [
            (is_searching, (Action::Cancel, "stop")),
            (can_mend, hint(Action::Mend)),
            (is_broken, hint(Action::Retry)),
            (is_broken, hint(Action::Skip)),
            (is_false && !cursor.path.is_empty() && session.can_undo(), hint(Action::Undo)),
            (is_false && cursor.path.is_empty() && session.has_why(), hint(Action::Why)),
            (is_false && cursor.path.is_empty(), hint(Action::Origin)),
            (is_false && cursor.path.is_empty(), hint(Action::Edit)),
            (is_stuck && session.has_why(), hint(Action::Why)),
            (is_stuck, (Action::Animate, "run and check")),
            (is_open && !is_narrowed && sequent.has_folded_names(session), hint(Action::Expand)),
            (!is_open && totals.open + totals.refuted > 0, (Action::NextGoal, "next goal")),
            (in_tree && self.tree.is_folded(session), (Action::Right, "unfold")),
            (is_open && in_rules, (Action::Accept, "apply")),
            (is_open && !in_rules, hint(Action::ApplyRule)),
            (is_open && in_sequent && sequent.hypothesis().is_some(), hint(Action::Mark)),
            (is_open && has_hypotheses && !in_rules, (Action::Keep, if has_marks { "keep" } else { "MON" })),
            (is_open && !in_rules && (has_marks || sequent.hypothesis().is_some()), hint(Action::Drop)),
            (in_rules, hint(Action::Explain)),
            (is_open && !is_narrowed, hint(Action::Auto)),
            (in_list && totals.open > 0, (Action::AutoAll, "all")),
            (is_open && in_sequent && has_hypotheses && !is_narrowed, (Action::Up, "select")),
            (is_open && in_sequent && is_narrowed, (Action::Right, "into")),
            (is_narrowed || is_filtered || self.is_zoomed, hint(Action::Cancel)),
            (in_list && !self.obligations.filter.is_empty(), (Action::Cancel, "list all")),
            (is_open && session.can_paste(), hint(Action::Paste)),
            (!goal.premises().is_empty() || !is_open && !cursor.path.is_empty(), hint(Action::StepForward)),
            (!is_open && !cursor.path.is_empty(), hint(Action::StepBack)),
            (!is_open, hint(Action::Prune)),
            (!is_open && in_tree, hint(Action::Copy)),
            (session.can_undo(), hint(Action::Undo)),
            (in_sequent && !self.is_zoomed && sequent.is_cut_off(), hint(Action::Zoom)),
            (true, hint(Action::NextPane)),
            (is_open, hint(Action::Command)),
            (in_list, hint(Action::Quit)),
            (session.obligations().len() > 1, hint(Action::Find)),
            (!in_tree, hint(Action::Filter)),
            (is_open, hint(Action::NextGoal)),
            (is_open && !in_rules, hint(Action::Rules)),
            (session.can_redo(), hint(Action::Redo)),
            (true, hint(Action::Origin)),
            (true, hint(Action::Edit)),
            (!session.model().systems.is_empty(), hint(Action::Animate)),
            (true, hint(Action::Save)),
            (true, hint(Action::Quit)),
            (is_open && sheet.is_none(), hint(Action::Scatter)),
            (true, hint(Action::Help)),
        ];
        distinct_hints(candidates.into_iter().filter_map(|(is_valid, hint)| is_valid.then_some(hint)))
    }
}
