//! Strategy scheduling, as in Gandalf (Tammet, "Gandalf", 1997), with slices counted in steps, not
//! seconds.
//!
//! The searches that `auto` runs in turn: few hypotheses and little effort first, the whole goal and then
//! its parts. The order is fixed, so the same sequent always gets the same proof; the clock can only cut
//! it short.

use super::Budget;
use super::cases::Cases;
use super::induction::inductions;
use super::reconstruct::Reconstructor;
use super::sine::{Trigger, UNRELATED, depths};
use super::solver::{Outcome, Scope, Strategy, search};
use crate::kernel::{Certificate, Proof};
use crate::logic::{Sequent, Term};

/// After so many passes, each with three times the effort, a search gives up whatever time is left.
pub const PASSES: u32 = 7;

const FIRST_STEPS: usize = 30_000;

/// Induction seldom helps, so it runs this many passes behind.
const INDUCTION_LAG: u32 = 1;

/// With more than this, those that are linked to the goal by their rarest symbols get a search of their own.
const MANY_HYPOTHESES: usize = 24;
const CORE_SHARE: usize = 2;

const USUAL: Strategy = Strategy::new(Scope::All, 0);

/// Each with the greatest SInE depth of the hypotheses that it uses, and its share of the effort.
/// The first pass runs the first two only.
const PLANS: [(u32, usize, Strategy); 5] = [
    (1, 1, USUAL),
    (UNRELATED, 3, Strategy { lookahead: 3, ..USUAL }),
    (
        1,
        1,
        Strategy { batch: 100, slack: 5, guess_delay: 3, new_term_penalty: 2, repeat_penalty: 2, ..USUAL },
    ),
    (2, 1, Strategy { head_start: 2, guess_delay: 3, new_term_penalty: 2, repeat_penalty: 2, ..USUAL }),
    (2, 1, Strategy { batch: 12, head_start: 0, new_term_penalty: 3, ..USUAL }),
];

pub struct Schedule<'a> {
    reconstructor: &'a Reconstructor<'a>,
    whole: Task,
    /// Once the first pass has failed, and if the goal splits.
    parts: Option<Split>,
    inductions: Vec<Split>,
    pass: u32,
}

/// Steps that lead from the goal to others, with a search for each of those.
struct Split {
    cases: Cases,
    tasks: Vec<Task>,
}

/// The searches for one sequent.
struct Task {
    sequent: Sequent,
    hypotheses: Vec<(Term, u32)>,
    /// Those linked by their rarest symbols, if that leaves few of many.
    core: Option<Vec<(Term, u32)>>,
    /// The most hypotheses with which a search ran out of things to try.
    exhausted: Option<usize>,
    pass: u32,
    certificate: Option<Certificate>,
}

impl<'a> Schedule<'a> {
    pub fn new(sequent: &Sequent, reconstructor: &'a Reconstructor<'a>) -> Schedule<'a> {
        Schedule {
            reconstructor,
            whole: Task::new(sequent.clone(), sequent.hypotheses.len()),
            parts: None,
            inductions: Vec::new(),
            pass: 0,
        }
    }

    /// Runs at most this many more passes.
    pub fn run(&mut self, passes: u32, budget: &Budget) -> Option<Proof> {
        for pass in self.pass..self.pass.saturating_add(passes).min(PASSES) {
            self.pass += 1;
            // Parts of one goal may need the same long argument, so the whole is still tried, a pass behind.
            let lag = u32::from(self.parts.is_some());
            if self.whole.succeeds_by(pass.saturating_sub(lag), budget) {
                return self
                    .reconstructor
                    .by_certificate(&self.whole.sequent, self.whole.certificate.take()?);
            }
            if pass == 0 && !budget.is_spent() {
                self.parts = self.split(Cases::of(&self.whole.sequent));
            }
            if pass == INDUCTION_LAG && !budget.is_spent() {
                let inductions = inductions(&self.whole.sequent).into_iter();
                self.inductions = inductions.filter_map(|it| self.split(it)).collect();
            }
            let parts = self.parts.iter_mut().map(|split| (split, pass));
            let inductions = self.inductions.iter_mut().map(|split| (split, pass - INDUCTION_LAG));
            for (Split { cases, tasks }, pass) in parts.chain(inductions) {
                if tasks.iter_mut().all(|task| task.succeeds_by(pass, budget)) {
                    let certificates = tasks.iter_mut().filter_map(|task| task.certificate.take());
                    return self.reconstructor.by_cases(&self.whole.sequent, cases, certificates.collect());
                }
            }
        }
        None
    }

    fn split(&self, (cases, leaves): (Cases, Vec<Sequent>)) -> Option<Split> {
        let given = self.whole.sequent.hypotheses.len();
        let is_usable =
            leaves.len() > 1 && cases.steps().iter().all(|step| self.reconstructor.allows(&step.rule));
        is_usable
            .then(|| Split { cases, tasks: leaves.into_iter().map(|leaf| Task::new(leaf, given)).collect() })
    }
}

/// One short search with all the hypotheses.
pub fn quick_search(sequent: &Sequent, budget: &Budget) -> Option<Certificate> {
    let hypotheses = ranked(sequent, sequent.hypotheses.len(), Trigger::Shared);
    search(
        sequent,
        &hypotheses,
        Strategy { steps: reading_steps(&hypotheses) + FIRST_STEPS, ..USUAL },
        budget,
    )
    .certificate()
}

/// The hypotheses with their depths: the nearest first, and among those the latest.
fn ranked(sequent: &Sequent, given: usize, trigger: Trigger) -> Vec<(Term, u32)> {
    let mut hypotheses: Vec<_> =
        sequent.assumptions().cloned().zip(depths(sequent, given, trigger)).collect();
    hypotheses.reverse();
    hypotheses.sort_by_key(|(_, depth)| *depth);
    hypotheses
}

/// What it takes to read these hypotheses at all.
fn reading_steps(hypotheses: &[(Term, u32)]) -> usize {
    hypotheses.iter().map(|(formula, _)| 20 * formula.size() as usize).sum()
}

impl Task {
    /// The hypotheses past the first `given` came from the goal, and count as part of it.
    fn new(sequent: Sequent, given: usize) -> Task {
        let hypotheses = ranked(&sequent, given, Trigger::Shared);
        let core = (given > MANY_HYPOTHESES).then(|| {
            let mut core = ranked(&sequent, given, Trigger::Rarest);
            core.retain(|(_, depth)| *depth < UNRELATED);
            core
        });
        let core = core.filter(|core| 2 * core.len() < given);
        Task { sequent, hypotheses, core, exhausted: None, pass: 0, certificate: None }
    }

    fn succeeds_by(&mut self, last_pass: u32, budget: &Budget) -> bool {
        while self.certificate.is_none() && self.pass <= last_pass {
            self.certificate = self.next_pass(budget);
            self.pass += 1;
        }
        self.certificate.is_some()
    }

    fn next_pass(&mut self, budget: &Budget) -> Option<Certificate> {
        let mut is_core_due = true;
        for (reach, share, strategy) in PLANS.into_iter().take(if self.pass == 0 { 2 } else { PLANS.len() }) {
            let count = self.hypotheses.partition_point(|(_, depth)| *depth <= reach);
            let run = |chosen: &[(Term, u32)], share: usize, strategy: Strategy| {
                let steps = reading_steps(chosen) + FIRST_STEPS * share * 3usize.pow(self.pass);
                search(&self.sequent, chosen, Strategy { steps, ..strategy }, budget)
            };
            // The core goes before the first search of this pass that has more hypotheses.
            if let Some(core) = self.core.as_ref().filter(|core| is_core_due && core.len() < count) {
                is_core_due = false;
                match run(core, CORE_SHARE, USUAL) {
                    Outcome::Proved(certificate) => return Some(certificate),
                    Outcome::Saturated => self.core = None,
                    Outcome::Stopped => {}
                }
            }
            if Some(count) <= self.exhausted || budget.is_spent() {
                continue;
            }
            match run(&self.hypotheses[..count], share, strategy) {
                Outcome::Proved(certificate) => return Some(certificate),
                Outcome::Saturated => self.exhausted = Some(count),
                Outcome::Stopped => {}
            }
        }
        None
    }
}
