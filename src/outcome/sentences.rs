//! Outcomes, notices and statuses in words.

use super::Outcome;
use super::hints::verdict_of;
use super::suggestions::suggestion_lines;
use crate::auto::Obstacle;
use crate::command::Replayed;
use crate::jobs::Accepted;
use crate::session::{Direction, Edited, Reverted, Standing, Status, Summary, Totals};
use crate::store::{ModelNews, Notice, Saved};
use crate::text::{printable, printable_lines};
use crate::wording::counted;
use std::fmt;

impl fmt::Display for Outcome {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Outcome::Silent => Ok(()),
            Outcome::NoOpenGoal => f.write_str("No goal is open"),
            Outcome::EndOfProof => f.write_str("This is the end of the proof"),
            Outcome::StartOfProof => f.write_str("This is the start of the proof"),
            Outcome::Edited(edited) | Outcome::Replayed(Replayed { edited, misfit: None }) => {
                write!(f, "{edited}")
            }
            Outcome::Replayed(Replayed { edited, misfit: Some(reason) }) => {
                write!(f, "{edited}; the rest is kept, because {reason}")
            }
            Outcome::Reverted(Reverted { direction, name, edits, .. }) => {
                let verb = if *direction == Direction::Undo { "Undid" } else { "Redid" };
                if *edits == 1 {
                    write!(f, "{verb} {name}")
                } else {
                    write!(f, "{verb} {name} on {edits} goals")
                }
            }
            Outcome::Pruned(removed) => write!(f, "Pruned {}", counted(removed.count, "step")),
            Outcome::DroppedSteps(removed) => write!(f, "Dropped {}", counted(removed.count, "kept step")),
            Outcome::DroppedProofs(removed) => write!(f, "Dropped {}", counted(removed.count, "proof")),
            Outcome::Copied { steps } => write!(f, "Copied {}", counted(*steps, "step")),
            Outcome::Searched(accepted) => write!(f, "{accepted}"),
            Outcome::Hint(hint) => write!(f, "{hint}"),
            Outcome::Saved(Saved { path, backup }) => {
                let note = backup
                    .as_ref()
                    .map(|it| format!("; the other proofs that it held are in {}", it.display()));
                f.write_str(&printable(&format!("Saved to {}{}", path.display(), note.unwrap_or_default())))
            }
            Outcome::Model(ModelNews::Reloaded { has_errors, summary }) => {
                write!(
                    f,
                    "Reloaded the model{}: {summary}",
                    if *has_errors { ", which has errors" } else { "" }
                )
            }
            Outcome::Model(ModelNews::Gone(error)) => {
                write!(f, "{}: {}; going on with the model as it was", error.place, error.message)
            }
            Outcome::Mended { addition, summary } => write!(f, "Added {addition}: {summary}"),
            Outcome::Revised { direction: Direction::Undo, name, summary } => {
                write!(f, "Undid {name}: {summary}")
            }
            Outcome::Revised { direction: Direction::Redo, name, summary } => {
                write!(f, "Redid {name}: {summary}")
            }
            Outcome::Remark(text) => f.write_str(&printable_lines(text)),
        }
    }
}

impl fmt::Display for Edited {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let name = &self.name;
        match self.standing {
            Standing::Proved { steps } => write!(f, "{name}: proved in {}", counted(steps, "step")),
            Standing::Trusted => write!(f, "{name}: closed, but resting on an unchecked step"),
            Standing::GoalClosed { open } => {
                write!(f, "{name}: that goal is closed; {} open", counted(open, "goal"))
            }
            Standing::GoalOpen { open } => write!(f, "{name}: {} open", counted(open, "goal")),
        }
    }
}

impl fmt::Display for Accepted {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Accepted::Edited(edited) => write!(f, "{edited}"),
            Accepted::Followed(edited, progress) => write!(f, "{edited}; {progress}"),
            Accepted::NotFollowed(reason) => write!(f, "auto found no proof, and {reason}"),
            Accepted::Hint(hint) => hint.iter().try_for_each(|hint| write!(f, "{hint}")),
            Accepted::Counterexample(found, _) => f.write_str(&verdict_of(found)),
            Accepted::Withheld(caveat) => write!(f, "The goal stays open, since {caveat}"),
            Accepted::Obstacle(Obstacle::Impasse(impasse)) => {
                f.write_str(&printable(&format!("auto found no proof: {impasse}")))
            }
            Accepted::Obstacle(obstacle) => f.write_str(&printable(&format!("No proof: {obstacle}"))),
            Accepted::Diagnosis(diagnosis) => write!(f, "{diagnosis}"),
            Accepted::Suggestions(found) if found.is_empty() => f.write_str(
                "No guard, axiom or invariant was found that mends it: the fault may be in an action, or in \
                 what is claimed",
            ),
            Accepted::Suggestions(found) => f.write_str(&suggestion_lines(found).join("\n")),
            Accepted::OnlyARunRefutes => {
                f.write_str("Only a run can refute this goal: `check` looks for one")
            }
            Accepted::Cancelled => f.write_str("The search was cancelled"),
            Accepted::NoCounterexample => f.write_str("No counterexample was found"),
            Accepted::NoProof => f.write_str("auto found no proof, and left the goal as it was"),
        }
    }
}

impl fmt::Display for Notice {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Notice::NoDataFolder => f.write_str("There is no home folder to autosave in: use `save FILE`"),
            Notice::SnapshotUsed => {
                f.write_str("The model is not where the session says, so its snapshot is used")
            }
            Notice::Damaged { fault, next } => write!(
                f,
                "{}: {}. It is left as it is, and work goes on in {}",
                fault.place,
                fault.message,
                next.display()
            ),
            Notice::Resumed { proofs, from } => {
                write!(f, "Resumed {} from {}", counted(*proofs, "proof"), from.display())
            }
            Notice::ModelChanged(summary) => {
                write!(f, "The model has changed since the last save: {summary}")
            }
            Notice::AnotherInstance => f.write_str(
                "Another instance has saved to this session too. The work of both is kept, \
                 and shows together the next time that it is opened",
            ),
            Notice::Moved { from, error, to } => {
                write!(f, "Cannot save to {}: {error}. Work goes on in {}", from.display(), to.display())
            }
            Notice::NotSaving { home, error } => {
                write!(f, "Work is NOT being saved to {}: {error}. Use `save FILE`", home.display())
            }
        }
    }
}

impl fmt::Display for Summary {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}", self.totals)?;
        if self.broken > 0 {
            write!(f, "; {} to repair", counted(self.broken, "proof"))?;
        }
        if self.orphans > 0 {
            write!(f, "; {} kept for vanished obligations", counted(self.orphans, "proof"))?;
        }
        Ok(())
    }
}

impl fmt::Display for Status {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Status::Proved => "proved",
            Status::Trusted => "trusted",
            Status::Refuted => "refuted",
            Status::Open => "open",
        })
    }
}

impl fmt::Display for Totals {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} of {} proved", self.proved, self.all())?;
        let rest =
            [(self.trusted, Status::Trusted), (self.refuted, Status::Refuted), (self.open, Status::Open)];
        rest.iter()
            .filter(|(count, _)| *count > 0)
            .try_for_each(|(count, status)| write!(f, ", {count} {status}"))
    }
}
