//! A program's Hoare obligations, restated as claims about its runs.
//!
//! A Hoare obligation knows of a loop only what its invariant says. What it is there to show, that something
//! holds whenever control is at some place, can also be said as `□p`, and then INV may bring any invariant.
//! The restated sequent assumes no claim of the program, so to prove it in the other's place makes no circle.

use super::System;
use crate::logic::{Notation, Op, Sequent, Term};
use crate::model::{Clause, Event, Kind, Obligation};

impl System {
    /// That `claim` holds in every state of every run.
    pub fn always(&self, claim: &Term) -> Sequent {
        Sequent { hypotheses: self.runs(), goal: claim.always() }
    }

    /// What the obligation is there to show of every state, if it is of a kind that says such a thing.
    pub fn restated(&self, obligation: &Obligation) -> Option<Term> {
        let origin = obligation.origin.first().filter(|_| !obligation.sequent.is_temporal())?;
        // The name and the place in the text must both fit, lest the wrong claim be proved.
        let stated = |clauses: &[Clause], suffix: &str| {
            let is_meant = |clause: &&Clause| {
                let subject = clause.label.as_str().strip_suffix(suffix).map(|it| it.replace('.', "/"));
                clause.origin == *origin && subject.is_some_and(|it| self.is_named(obligation, &it))
            };
            only(clauses.iter().filter(is_meant)).map(|it| it.formula.clone())
        };
        match obligation.kind {
            Kind::Assertion | Kind::LoopEntry | Kind::LoopKept | Kind::Postcondition => {
                stated(&self.assertions, "")
            }
            Kind::LoopBounded => stated(&self.variant_bounds, ""),
            Kind::WellDefined => stated(&self.assertions, ".defined"),
            Kind::WithinType => {
                let is_meant =
                    |it: &&Event| Some(&it.name) == obligation.event.as_ref() && it.origin == *origin;
                self.within_type(only(self.transitions.iter().map(|it| &**it).filter(is_meant))?, obligation)
            }
            _ => None,
        }
    }

    fn is_named(&self, obligation: &Obligation, subject: &str) -> bool {
        obligation.name == format!("{}/{subject}/{}", self.name, obligation.kind.code())
    }

    /// That whenever the step can be taken, it leaves the obligation's variable within its type.
    fn within_type(&self, step: &Event, obligation: &Obligation) -> Option<Term> {
        let mut values = step.actions.iter().flat_map(|action| action.values());
        let (variable, value) =
            values.find(|(variable, _)| self.is_named(obligation, &format!("{}/{variable}", step.name)))?;
        let mut types = self.types.iter().map(|it| it.formula.view());
        let (_, [_, range]) = types.find(|(op, args)| **op == Op::In && args.first() == Some(variable))?
        else {
            return None;
        };
        let guards = Term::all(step.guards.iter().map(|guard| guard.formula.clone()));
        Some(Term::bind(Op::Forall, &step.parameters, &guards.implies(&value.is_in(range))))
    }

    /// Whether some step goes back to a location for which no loop invariant is given.
    pub fn has_bare_loop(&self) -> bool {
        let labels = |formula: &Term| -> Vec<_> {
            let label = |part: &Term| match part.notation() {
                Notation::Label { label, of } => Some((of, part.as_num()?.clone(), label)),
                _ => None,
            };
            formula.subterms().filter_map(label).collect()
        };
        self.transitions.iter().any(|step| {
            let sources: Vec<_> = step.guards.iter().flat_map(|it| labels(&it.formula)).collect();
            step.actions.iter().flat_map(|it| labels(&it.clause.formula)).any(|(control, target, head)| {
                let invariant = format!("{head}.inv");
                sources.iter().any(|(same, source, _)| *same == control && target <= *source)
                    && !self.assertions.iter().any(|it| it.label.as_str().starts_with(&invariant))
            })
        })
    }
}

fn only<T>(mut items: impl Iterator<Item = T>) -> Option<T> {
    items.next().filter(|_| items.next().is_none())
}
