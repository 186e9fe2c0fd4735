//! Tries candidates, and ranks those that pass.

use super::candidates::{Candidate, Candidates, Source};
use super::openings::{Opening, Scope};
use super::samples::{Samples, truth};
use crate::auto::{self, Attempt, Budget};
use crate::logic::eval::Valuation;
use crate::logic::{Op, Sequent, Term, well_definedness};
use crate::model::{Addition, ClauseList};

const MAX_SUGGESTIONS: usize = 3;
/// How many candidates get a search: in all, and after the first that passes.
const MAX_TRIALS: usize = 40;
const FURTHER_TRIALS: usize = 8;
/// The most nodes in a suggestion, and in one that is offered beside a shorter one.
const MAX_SIZE: u32 = 150;
const MAX_SIZE_OF_ALTERNATIVE: u32 = 25;
/// Added to the cost of what asks for more than the goal needs, and of an invariant, which brings
/// obligations of its own.
const STRENGTH_PENALTY: u32 = 6;
const INVARIANT_PENALTY: u32 = 8;
/// The part of the time that short candidates may take, before the goal itself is tried.
const SHORT_SHARE: f64 = 0.6;
/// The part of the time left that one search may take.
const SEARCH_SHARE: f64 = 0.4;

/// The turns of `auto` that a search gets.
#[derive(Clone, Copy)]
enum Effort {
    Glance = 1,
    Usual = 2,
    Thorough = 4,
}

struct Passed {
    addition: Addition,
    source: Source,
    /// Whether it follows from the goal, so that nothing weaker would do.
    is_weakest: bool,
    cost: u32,
}

struct Search<'a> {
    sequent: &'a Sequent,
    scope: &'a Scope<'a>,
    budget: Budget,
    samples: Samples<'a>,
    passed: Vec<Passed>,
}

pub fn suggestions(
    sequent: &Sequent,
    counterexample: &Valuation,
    scope: &Scope,
    budget: &Budget,
) -> Vec<Addition> {
    let samples = Samples::new(sequent, scope.parameters());
    let mut search = Search { sequent, scope, budget: budget.part(SHORT_SHARE), samples, passed: Vec::new() };
    search.samples.add_counterexample(counterexample);
    // No hypothesis can help a goal that contradicts those that it has.
    if search.can_be_true(&sequent.goal, Effort::Thorough) == Some(false) {
        return Vec::new();
    }
    let candidates = Candidates::new(sequent, scope);
    search.try_short(candidates.all());
    search.budget = budget.clone();
    search.try_restatements(&candidates);
    search.passed.sort_by_key(|it| it.cost);
    search.passed.into_iter().take(MAX_SUGGESTIONS).map(|it| it.addition).collect()
}

impl Search<'_> {
    fn try_short(&mut self, candidates: Vec<Candidate>) {
        let mut trials_left = MAX_TRIALS;
        for candidate in candidates {
            if trials_left == 0 || self.budget.is_spent() {
                return;
            }
            if self.is_promising(&candidate) {
                trials_left -= 1;
                if self.try_one(&candidate) {
                    trials_left = trials_left.min(FURTHER_TRIALS);
                }
            }
        }
    }

    /// Those conjuncts of the goal that counterexamples show to be needed, and failing that all of them.
    fn try_restatements(&mut self, candidates: &Candidates) {
        for (source, conjuncts) in candidates.restatements() {
            let is_needed = |part: &&Term| self.samples.bad.iter().any(|it| truth(part, it) != Ok(true));
            let needed = Term::all(conjuncts.iter().filter(is_needed).cloned());
            let whole = Term::all(conjuncts);
            let guarded = well_definedness(&whole).and(&whole);
            let mut formulas = vec![needed, whole];
            formulas.extend((*guarded.args()[0].op() != Op::True).then_some(guarded));
            formulas.dedup();
            for formula in formulas {
                let candidate = Candidate { formula, source };
                if self.passed.iter().any(|it| it.is_weakest) || self.budget.is_spent() {
                    return;
                }
                if candidates.is_usable(&candidate.formula) && self.is_promising(&candidate) {
                    self.try_one(&candidate);
                }
            }
        }
    }

    /// Judged by the samples and by what has passed, with no search.
    fn is_promising(&self, Candidate { formula, source }: &Candidate) -> bool {
        let most = if self.passed.is_empty() { MAX_SIZE } else { MAX_SIZE_OF_ALTERNATIVE };
        let Some(opening) = self.scope.openings_for(formula).into_iter().next() else { return false };
        let is_outdone = |other: &Passed| {
            let is_rival = other.is_weakest && other.addition.site.list == opening.site.list;
            other.addition.formula == *formula
                || (is_rival && other.addition.formula.size() <= formula.size())
        };
        if formula.size() > most || self.passed.iter().any(is_outdone) {
            return false;
        }
        let Samples { bad, good, .. } = &self.samples;
        match source {
            Source::Verbatim if self.passed.iter().any(|it| it.source == Source::Goal) => false,
            Source::Goal | Source::Carrier | Source::Verbatim => !self.samples.rule_out(formula),
            // There are many of these, so they get no benefit of the doubt.
            Source::OtherEvent | Source::Template => {
                let is_related = formula.names().any(|name| self.sequent.goal.names().any(|it| it == name));
                bad.iter().all(|it| truth(formula, it) == Ok(false))
                    && (good.is_empty() || self.samples.satisfy(formula) || *source == Source::OtherEvent)
                    && (is_related || !bad.is_empty())
            }
        }
    }

    /// Returns whether it passed.
    fn try_one(&mut self, candidate: &Candidate) -> bool {
        let (formula, scope) = (&candidate.formula, self.scope);
        let effort = if candidate.source == Source::Template { Effort::Glance } else { Effort::Usual };
        match self.attempt(&self.sequent.clone().assuming(formula.clone()), effort) {
            Attempt::Proved(_) => {}
            Attempt::Refuted(found) => {
                self.samples.add_counterexample(found.valuation());
                return false;
            }
            _ => return false,
        }
        if self.can_be_true(formula, Effort::Thorough) != Some(true) {
            return false;
        }
        let Some(opening) = scope.openings_for(formula).into_iter().find(|it| self.fits(formula, it)) else {
            return false;
        };
        let is_weakest = self.follows(&self.sequent.goal, formula);
        // A guess that asks too much is likely to be true of the model by accident, or never.
        if candidate.source == Source::Template && !is_weakest && !self.passed.is_empty() {
            return false;
        }
        // That a carrier set is finite is said once, for all that needs it.
        let is_customary = candidate.source == Source::Carrier && *formula.op() == Op::Finite;
        let penalties = u32::from(!is_weakest && !is_customary) * STRENGTH_PENALTY
            + u32::from(opening.site.list == ClauseList::Invariants) * INVARIANT_PENALTY;
        let addition = Addition { site: opening.site.clone(), formula: formula.clone() };
        self.keep(Passed {
            addition,
            source: candidate.source,
            is_weakest,
            cost: candidate.cost() + penalties,
        });
        true
    }

    /// Of two for one list, the stronger is dropped unless it is much shorter.
    fn keep(&mut self, new: Passed) {
        let outdoes = |better: &Passed, worse: &Passed| {
            better.addition.site.list == worse.addition.site.list
                && better.cost <= worse.cost
                && (better.is_weakest || self.follows(&worse.addition.formula, &better.addition.formula))
        };
        if self.passed.iter().any(|old| outdoes(old, &new)) {
            return;
        }
        let outdone: Vec<bool> = self.passed.iter().map(|old| outdoes(&new, old)).collect();
        let mut outdone = outdone.into_iter();
        self.passed.retain(|_| outdone.next() != Some(true));
        self.passed.push(new);
    }

    fn fits(&self, formula: &Term, opening: &Opening) -> bool {
        if !opening.can_read(formula)
            || opening.well_definedness(formula).is_some_and(|it| !self.proves(&it, Effort::Thorough))
        {
            return false;
        }
        if opening.later().next().is_some() {
            let all = self.sequent.assumptions().chain(opening.later()).chain([formula]).cloned();
            if self.proves(&Sequent::new(all, Term::truth(false)), Effort::Glance) {
                return false;
            }
        }
        // Outside an event no guard can help, so there an invariant may leave events to be mended.
        let is_kept = self.scope.event.is_some();
        opening.site.list != ClauseList::Invariants
            || self.scope.invariance(formula, is_kept).iter().all(|it| self.proves(it, Effort::Usual))
    }

    /// Whether some values make the formula true together with the hypotheses, if that is found out.
    fn can_be_true(&mut self, formula: &Term, effort: Effort) -> Option<bool> {
        if self.samples.satisfy(formula) {
            return Some(true);
        }
        match self.attempt(&self.sequent.proving(Term::truth(false)).assuming(formula.clone()), effort) {
            Attempt::Proved(_) => Some(false),
            Attempt::Refuted(found) => {
                self.samples.add(found.valuation());
                Some(true)
            }
            _ => None,
        }
    }

    fn follows(&self, premise: &Term, claim: &Term) -> bool {
        !self.samples.separate(premise, claim)
            && self.proves(&self.sequent.proving(claim.clone()).assuming(premise.clone()), Effort::Glance)
    }

    fn proves(&self, sequent: &Sequent, effort: Effort) -> bool {
        matches!(self.attempt(sequent, effort), Attempt::Proved(_))
    }

    fn attempt(&self, sequent: &Sequent, effort: Effort) -> Attempt {
        auto::attempt_for(sequent, effort as u32, &self.budget.part(SEARCH_SHARE))
    }
}
