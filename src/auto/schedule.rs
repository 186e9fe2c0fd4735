//! Strategy scheduling, as in Gandalf (Tammet, "Gandalf", 1997), with slices counted in steps, not
//! seconds.
//!
//! The searches that `auto` runs in turn: few hypotheses and little effort first, the whole goal and then
//! its parts. The order is fixed, so the same sequent always gets the same proof; the clock can only cut
//! it short.

use super::Budget;
use super::cases::Cases;
use super::conditions::condition;
use super::induction::inductions;
use super::plans::{PLANS, Plan, USUAL};
use super::reconstruct::Reconstructor;
use super::selection::{Chosen, Selection};
use super::solver::{Outcome, Strategy, search};
use crate::catalogue::RuleId;
use crate::kernel::{Certificate, Proof};
use crate::logic::{Sequent, Term};
use rustc_hash::FxHashSet;
use std::rc::Rc;

/// After so many passes, each with three times the effort, a search gives up whatever time is left.
pub const PASSES: u32 = 7;

const QUICK_STEPS: usize = 30_000;

/// Induction seldom helps, so it runs this many passes behind.
const INDUCTION_LAG: u32 = 1;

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
    /// The hypotheses past this many came from the goal, and count as part of it.
    given: usize,
    allows_typing: bool,
    allows_conditions: bool,
    /// Those that have been made so far.
    selections: Vec<(Selection, Rc<Chosen>)>,
    /// The hypotheses with which a search ran out of things to try.
    exhausted: Vec<FxHashSet<Term>>,
    pass: u32,
    certificate: Option<Certificate>,
}

impl<'a> Schedule<'a> {
    pub fn new(sequent: &Sequent, reconstructor: &'a Reconstructor<'a>) -> Schedule<'a> {
        Schedule {
            reconstructor,
            whole: Task::new(sequent.clone(), sequent.hypotheses.len(), reconstructor),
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
        is_usable.then(|| Split {
            cases,
            tasks: leaves.into_iter().map(|leaf| Task::new(leaf, given, self.reconstructor)).collect(),
        })
    }
}

/// One short search with all the hypotheses.
pub fn quick_search(sequent: &Sequent, budget: &Budget) -> Option<Certificate> {
    let chosen = Selection::ALL.of(sequent, sequent.hypotheses.len());
    run(sequent, &formulas(sequent, &chosen, false), Strategy { steps: QUICK_STEPS, ..USUAL }, budget)
        .certificate()
}

fn formulas(sequent: &Sequent, chosen: &Chosen, has_conditions: bool) -> Vec<(Term, u32)> {
    let mut formulas = Vec::with_capacity(chosen.len());
    for (at, distance) in chosen {
        let hypothesis = &sequent.hypotheses[*at];
        formulas.push((hypothesis.formula.clone(), *distance));
        if has_conditions {
            formulas.extend(condition(hypothesis).map(|it| (it, *distance)));
        }
    }
    formulas
}

/// What it takes to read the hypotheses at all comes on top of the strategy's steps.
fn run(sequent: &Sequent, hypotheses: &[(Term, u32)], strategy: Strategy, budget: &Budget) -> Outcome {
    let reading: usize = hypotheses.iter().map(|(formula, _)| 20 * formula.size() as usize).sum();
    search(sequent, hypotheses, Strategy { steps: strategy.steps + reading, ..strategy }, budget)
}

impl Task {
    fn new(sequent: Sequent, given: usize, reconstructor: &Reconstructor) -> Task {
        let (selections, exhausted, allows_typing) = (Vec::new(), Vec::new(), reconstructor.allows_typing());
        let allows_conditions = reconstructor.allows(RuleId::WD_L.rule());
        Task {
            sequent,
            given,
            allows_typing,
            allows_conditions,
            selections,
            exhausted,
            pass: 0,
            certificate: None,
        }
    }

    fn succeeds_by(&mut self, last_pass: u32, budget: &Budget) -> bool {
        while self.certificate.is_none() && self.pass <= last_pass {
            self.certificate = PLANS.iter().find_map(|plan| self.follow(plan, budget));
            self.pass += 1;
        }
        self.certificate.is_some()
    }

    fn chosen(&mut self, selection: Selection) -> Rc<Chosen> {
        if let Some((_, chosen)) = self.selections.iter().find(|(made, _)| *made == selection) {
            return chosen.clone();
        }
        let chosen = Rc::new(selection.of(&self.sequent, self.given));
        self.selections.push((selection, chosen.clone()));
        chosen
    }

    fn follow(&mut self, plan: &Plan, budget: &Budget) -> Option<Certificate> {
        let steps = plan.steps_in(self.pass)?;
        if self.given < plan.least_hypotheses || budget.is_spent() {
            return None;
        }
        let chosen = self.chosen(plan.selection);
        let chosen = formulas(&self.sequent, &chosen, plan.has_conditions && self.allows_conditions);
        if self.exhausted.iter().any(|tried| chosen.iter().all(|(formula, _)| tried.contains(formula))) {
            return None;
        }
        let uses_typing = plan.strategy.uses_typing && self.allows_typing;
        let outcome = run(&self.sequent, &chosen, Strategy { steps, uses_typing, ..plan.strategy }, budget);
        // With fewer numbers equated, a search misses instances that another would find.
        if matches!(outcome, Outcome::Saturated) && !plan.strategy.equates_arguments_only {
            self.exhausted.push(chosen.into_iter().map(|(formula, _)| formula).collect());
        }
        outcome.certificate()
    }
}
