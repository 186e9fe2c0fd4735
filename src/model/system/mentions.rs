//! `enabled(l)` and `taken(l)`: what a claim may say of a transition.

use crate::logic::parse::is_temporal_word;
use crate::logic::{Declared, Hypothesis, Mention, Modality, Op, Signature, Symbol, Term, Type};
use crate::model::{Event, System};
use std::collections::BTreeMap;
use std::sync::Arc;

impl Event {
    /// That the next step is by this event.
    pub fn taken(&self) -> Term {
        Term::var(Mention::Taken.of(&self.name), Type::PRED)
    }

    /// The parameters for whose values it is fair, joined by `↦`.
    pub fn index(&self) -> Option<Term> {
        self.fair_for.iter().cloned().reduce(|left, right| Term::binary(Op::Pair, &left, &right))
    }

    /// That a step by it is possible, with these parameters left free.
    fn enabled_given(&self, free: &[Term]) -> Term {
        let guards = self.guards.iter().filter(|guard| !guard.is_theorem).map(|guard| &guard.formula);
        let outcomes = self.actions.iter().map(|action| &action.feasible);
        let conditions = guards.chain(outcomes).filter(|it| *it.op() != Op::True);
        let others: Vec<Term> = self.parameters.iter().filter(|it| !free.contains(it)).cloned().collect();
        Term::bind(Op::Exists, &others, &Term::all(conditions.cloned()))
    }
}

impl System {
    /// All that a claim about it may mention: its names, its transitions, and its invariants by their labels.
    pub fn claim_signature(&self) -> Signature {
        let mut signature = Signature::clone(&self.signature);
        self.lemmas().into_iter().for_each(|(label, formula)| declare_lemma(label, formula, &mut signature));
        declare_mentions(&self.transitions, &mut signature);
        signature
    }
}

/// Each `taken(l)` with the letter that stands for it in the hypotheses about runs, which `steps` lists in the
/// order of the transitions.
pub(super) fn letters(transitions: &[Arc<Event>], runs: &[Hypothesis]) -> Vec<(Term, Term)> {
    let is_letter = |it: &&Term| it.as_var().is_some();
    let listed = |it: &Hypothesis| {
        let letters = it.formula.under(Modality::Always)?.operands(&Op::Or);
        (letters.len() == transitions.len() + 1 && letters.iter().all(is_letter))
            .then(|| letters.into_iter().cloned().collect())
    };
    let letters: Vec<Term> = runs.iter().find_map(listed).unwrap_or_default();
    transitions.iter().map(|it| it.taken()).zip(letters).collect()
}

/// Lets a label stand for its formula, unless it has another meaning in a claim, as `F` has.
pub fn declare_lemma(label: Symbol, formula: Term, signature: &mut Signature) {
    if signature.get(label).is_none()
        && !is_temporal_word(label.as_str())
        && !["enabled", "taken"].contains(&label.as_str())
    {
        signature.declare(label, Declared::Abbreviation(formula));
    }
}

/// Lets formulas say `enabled(l)` and `taken(l)`, or `taken_l`, of each of these transitions.
pub fn declare_mentions(transitions: &[Arc<Event>], signature: &mut Signature) {
    declare_each(transitions, signature);
    let mut joint: BTreeMap<&str, Vec<&Event>> = BTreeMap::new();
    for event in transitions {
        for label in partners(&event.name, signature).into_iter().flatten() {
            joint.entry(label).or_default().push(event);
        }
    }
    for (label, events) in joint {
        let enabled = Term::any(events.iter().map(|it| it.enabled_given(&[])));
        declare(Mention::Enabled.of(label), enabled, signature);
        declare(Mention::Taken.of(label), Term::any(events.iter().map(|it| it.taken())), signature);
    }
}

/// The labels of a sender and a receiver, if this is the name `l0_m1` of their joint step.
fn partners<'a>(name: &'a str, signature: &Signature) -> Option<[&'a str; 2]> {
    let is_label = |word: &str| signature.is_location(Symbol::new(&format!("at_{word}")));
    let mut halves =
        name.match_indices('_').map(|(at, _)| [&name[..at], name[at + 1..].trim_end_matches('_')]);
    if is_label(name) { None } else { halves.find(|both| both.iter().all(|it| is_label(it))) }
}

fn declare(name: Symbol, term: Term, signature: &mut Signature) {
    if signature.get(name).is_none() && term.ty() != Type::INVALID {
        signature.declare(name, Declared::Abbreviation(term));
    }
}

fn declare_each(transitions: &[Arc<Event>], signature: &mut Signature) {
    for event in transitions {
        let mut declare = |name, term| declare(name, term, signature);
        declare(Mention::Enabled.of(&event.name), event.enabled_given(&[]));
        declare(Mention::Taken.of(&event.name), event.taken());
        declare(Symbol::new(&format!("taken_{}", event.name)), event.taken());
        let Some(index) = event.index() else { continue };
        let enabled = event.enabled_given(&event.fair_for);
        let members = match event.fair_for.as_slice() {
            [_] => Term::bind(Op::SetOf, &event.fair_for, &enabled),
            several => Term::comprehension(several, &enabled, &index),
        };
        declare(Mention::Enabled.of_members(&event.name), members);
        let taken = Mention::Taken.of_members(&event.name);
        declare(taken, Term::var(taken, Type::set(index.ty())));
    }
}
