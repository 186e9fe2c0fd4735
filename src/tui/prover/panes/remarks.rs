//! The lines under the goal.

use crate::outcome::verdict_of;
use crate::session::Status;
use crate::text::printable;
use crate::tui::keys::Action;
use crate::tui::prover::scene::Scene;
use crate::tui::theme::{Glyph, Tone};
use crate::tui::widgets::{Canvas, beside, gap};
use ratatui::text::Line;

/// What is known against the goal: its counterexample or why it is still open, what would mend it,
/// and the kept step that does not fit it.
pub fn remarks(canvas: &Canvas, Scene { session, sheet }: Scene, width: usize) -> Vec<Line<'static>> {
    let (theme, cursor) = (canvas.theme, session.cursor());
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
            _ if let Some(run) = found.run() => {
                let key = canvas.keymap.name(Action::Animate);
                Some(format!("{}. Press {key} to step through it.", printable(&run.outline())))
            }
            _ if !found.is_confirmed() || cursor.path.is_empty() => None,
            Status::Refuted => Some("So is the obligation: no steps can prove it.".into()),
            _ => {
                Some(format!("A dead end: press {} to take a step back.", canvas.keymap.name(Action::Prune)))
            }
        };
        lines.extend(
            advice.iter().flat_map(|it| {
                beside(vec![gap(3)], theme.paragraph(it, Tone::Plain, width.saturating_sub(3)))
            }),
        );
    } else if let Some(goal) = session.goal().filter(|it| it.step().is_none() && !it.sequent().is_temporal())
        && let Some(why) = session.obstacle(goal.sequent())
    {
        let sign = vec![theme.span(" ? ", Tone::Caution)];
        lines.extend(theme.hanging(sign, &format!("Still open: {why}"), Tone::Caution, width));
    }
    for (index, text) in session.mending_advice(cursor.obligation).iter().enumerate() {
        let tone = if index == 0 { Tone::Accent } else { Tone::Plain };
        lines.extend(theme.hanging(vec![gap(3)], text, tone, width));
    }
    for leftover in
        session.leftovers(cursor.obligation).iter().filter(|it| it.at.as_ref() == Some(&cursor.path))
    {
        let text = format!("The next saved step no longer fits: {}", leftover.reason);
        lines.extend(theme.hanging(vec![theme.span(" ! ", Tone::Caution)], &text, Tone::Caution, width));
    }
    if let Some(sheet) = sheet {
        lines.extend(sheet.remarks(canvas, session, width));
    }
    lines
}
