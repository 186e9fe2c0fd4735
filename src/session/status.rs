//! How obligations stand, and the counterexamples to their goals.

use super::Session;
use crate::auto::Counterexample;
use crate::kernel::Verdict;
use crate::logic::Sequent;

/// How an obligation stands.
#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub enum Status {
    /// The kernel checked every step.
    Proved,
    /// Closed, but resting on an outside solver or an unproved rule.
    Trusted,
    /// Values make every hypothesis true and the goal false, as the evaluator or the kernel confirmed; or a
    /// fair run breaks a claim about runs.
    Refuted,
    /// Anything else.
    Open,
}

#[derive(Clone, Copy, Default, PartialEq, Eq, Debug)]
pub struct Totals {
    pub proved: usize,
    pub trusted: usize,
    pub refuted: usize,
    pub open: usize,
}

/// The totals, and what awaits repair.
#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub struct Summary {
    pub totals: Totals,
    /// The proofs with a step that no longer fits.
    pub broken: usize,
    pub orphans: usize,
}

impl Status {
    pub(crate) fn of(verdict: Verdict, is_refuted: impl Fn() -> bool) -> Status {
        match verdict {
            Verdict::Proved => Status::Proved,
            _ if is_refuted() => Status::Refuted,
            Verdict::Trusted => Status::Trusted,
            Verdict::Open => Status::Open,
        }
    }
}

impl Session {
    pub fn status(&self, obligation: usize) -> Status {
        let Some((state, stated)) = self.proofs.get(obligation).zip(self.obligations().get(obligation))
        else {
            return Status::Open;
        };
        Status::of(state.tree.verdict(), || {
            self.counterexample(obligation, &stated.sequent).is_some_and(|it| it.is_confirmed())
        })
    }

    pub fn totals(&self) -> Totals {
        (0..self.proofs.len()).map(|obligation| self.status(obligation)).collect()
    }

    /// Whether values can show the obligation, or a goal of it, false: not if it lacks a hypothesis.
    pub(crate) fn is_refutable(&self, obligation: usize) -> bool {
        self.obligations().get(obligation).is_some_and(|it| it.left_out.is_empty())
    }

    /// Whether a step of the obligation's proof no longer fits.
    pub fn is_broken(&self, obligation: usize) -> bool {
        self.leftovers(obligation).iter().any(|leftover| leftover.at.is_some())
    }

    pub fn summary(&self) -> Summary {
        let broken = (0..self.proofs.len()).filter(|obligation| self.is_broken(*obligation)).count();
        Summary { totals: self.totals(), broken, orphans: self.orphans.len() }
    }

    /// What was found against this goal of the obligation's proof.
    pub fn counterexample(&self, obligation: usize, sequent: &Sequent) -> Option<&Counterexample> {
        if !self.is_refutable(obligation) {
            return None;
        }
        self.counterexamples.get(obligation).filter(|found| !found.is_empty())?.get(sequent)
    }

    pub fn remember(&mut self, obligation: usize, sequent: &Sequent, found: Counterexample) {
        if !self.is_refutable(obligation) {
            return;
        }
        let is_news = found.is_confirmed() || self.counterexample(obligation, sequent).is_none();
        if is_news && let Some(known) = self.counterexamples.get_mut(obligation) {
            known.insert(sequent.clone(), found);
        }
    }
}

impl Totals {
    pub fn all(&self) -> usize {
        self.proved + self.trusted + self.refuted + self.open
    }
}

impl FromIterator<Status> for Totals {
    fn from_iter<I: IntoIterator<Item = Status>>(statuses: I) -> Totals {
        let mut totals = Totals::default();
        for status in statuses {
            *match status {
                Status::Proved => &mut totals.proved,
                Status::Trusted => &mut totals.trusted,
                Status::Refuted => &mut totals.refuted,
                Status::Open => &mut totals.open,
            } += 1;
        }
        totals
    }
}
