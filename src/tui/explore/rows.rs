//! What the lists hold.

use super::{Explorer, Pane};
use crate::explore::Cause;
use crate::explore::shown::{Event, ShownStep, ShownVerdict};
use crate::logic::eval::Answer;

/// A step that can be taken, or an event that has none, or more than are listed.
#[derive(Clone)]
pub struct EventRow {
    pub event: Event,
    /// Its place among the event's steps.
    pub step: Option<usize>,
}

pub struct PropertyRow<'a> {
    pub name: String,
    pub claim: String,
    /// For an invariant, its truth in the present state.
    pub now: Option<Answer<bool>>,
    pub verdict: Option<&'a ShownVerdict>,
}

impl EventRow {
    pub fn step(&self) -> Option<(Cause, usize)> {
        Some((self.event.cause, self.step?))
    }
}

impl Explorer {
    /// The disabled events come last.
    pub(super) fn events(&self) -> Vec<EventRow> {
        let (mut rows, mut disabled) = (Vec::new(), Vec::new());
        for event in self.animator.iter().flat_map(|it| it.events()) {
            rows.extend((0..event.steps).map(|index| EventRow { event: event.clone(), step: Some(index) }));
            if event.gap.is_some() {
                rows.push(EventRow { event, step: None });
            } else if event.steps == 0 && !self.is_absent(&event) {
                disabled.push(EventRow { event, step: None });
            }
        }
        rows.append(&mut disabled);
        rows
    }

    /// A `_pid` that no process has just now.
    fn is_absent(&self, event: &Event) -> bool {
        self.subject.is_promela() && event.obstacle.is_none()
    }

    pub(super) fn selected_event(&self) -> Option<EventRow> {
        self.events().into_iter().nth(self.selected(Pane::Events))
    }

    /// The step that led to the present state.
    pub(super) fn last_step(&self) -> Option<ShownStep> {
        let animator = self.animator.as_ref()?;
        animator.run().step(animator.position().checked_sub(1)?)
    }

    pub(super) fn properties(&self) -> Vec<PropertyRow<'_>> {
        let claims = self.animator.iter().flat_map(|it| it.claims());
        let mut rows: Vec<PropertyRow> = claims
            .map(|(it, now)| PropertyRow { name: it.name, claim: it.text, now, verdict: None })
            .collect();
        for verdict in self.report.iter().flat_map(|report| &report.verdicts) {
            let (name, claim) = (verdict.name.clone(), verdict.claim.clone());
            match rows.iter_mut().find(|row| row.name == name && row.claim == claim) {
                Some(row) => row.verdict = Some(verdict),
                None => rows.push(PropertyRow { name, claim, now: None, verdict: Some(verdict) }),
            }
        }
        rows
    }

    pub(super) fn selected_property(&self) -> Option<PropertyRow<'_>> {
        self.properties().into_iter().nth(self.selected(Pane::Properties))
    }

    /// About what is selected.
    pub(super) fn detail(&self) -> Option<String> {
        let animator = self.animator.as_ref()?;
        match self.pane {
            Pane::Events => {
                let EventRow { event: Event { cause, name, gap, obstacle, .. }, step } =
                    self.selected_event()?;
                Some(match (step, gap, obstacle) {
                    (Some(index), ..) => effect(&animator.offer(cause, index)?),
                    (_, Some(unknown), _) => format!("Not every step of {name} is listed: {unknown}."),
                    (.., Some(guard)) if self.subject.is_promela() => {
                        format!("{name} waits at {}: {}", guard.label, guard.formula)
                    }
                    (.., Some(guard)) => format!("{name} is disabled by {}: {}", guard.label, guard.formula),
                    _ => format!("{name} is disabled."),
                })
            }
            Pane::Run => Some(format!(
                "{}\n{}",
                effect(&self.last_step()?),
                animator.run().repetition().unwrap_or_default()
            )),
            Pane::State => None,
            Pane::Properties => {
                let row = self.selected_property()?;
                Some(format!("{}\n{}", row.verdict.map_or(&row.name, |it| &it.headline), row.claim))
            }
        }
    }
}

fn effect(step: &ShownStep) -> String {
    let mut effects: Vec<String> = step.printed().lines().map(|line| format!("prints \"{line}\"")).collect();
    if !step.changes.is_empty() {
        effects.push(step.changes.clone());
    }
    if effects.is_empty() {
        effects.push("nothing changes".into());
    }
    format!("{}: {}", step.title, effects.join(", "))
}
