//! Why a goal has neither a proof nor a counterexample, and what to try next.

use super::refute::refute_quickly;
use crate::budget::Budget;
use crate::finder::{Counterexample, is_too_large};
use crate::logic::{Op, Sequent, Term, Type, well_definedness};
use std::fmt;

/// A formula is named by so many of its characters.
const LONGEST_QUOTE: usize = 60;

#[derive(Clone, PartialEq, Debug)]
pub enum Impasse {
    /// The goal is false of some values, of which this hypothesis was neither evaluated nor proved.
    Unconfirmed(Term),
    /// This part of a well-definedness condition is false of some values.
    IllDefined(Term),
    TooLarge,
    OutOfTime(Move),
    /// Every strategy ran to its end.
    Exhausted(Move),
}

/// A first step by hand, of a kind that search is weak at.
#[derive(Clone, PartialEq, Debug)]
pub enum Move {
    Induction(Term),
    Witness,
    Instance,
    Lemma,
}

impl Impasse {
    /// After a search with this budget, which found no values at all.
    pub fn of(sequent: &Sequent, budget: &Budget) -> Impasse {
        let is_late = budget.is_spent();
        if sequent.formulas().any(is_too_large) {
            Impasse::TooLarge
        } else if let Some(condition) = false_condition(sequent) {
            Impasse::IllDefined(condition)
        } else if is_late {
            Impasse::OutOfTime(Move::at(sequent))
        } else {
            Impasse::Exhausted(Move::at(sequent))
        }
    }

    /// None if the values are confirmed.
    pub fn with(values: &Counterexample) -> Option<Impasse> {
        values.doubt().cloned().map(Impasse::Unconfirmed)
    }
}

/// Of the goal, or else of a hypothesis that does not carry its own.
fn false_condition(sequent: &Sequent) -> Option<Term> {
    let of_goal = Some(sequent.proving(well_definedness(&sequent.goal)));
    let is_bare = sequent.hypotheses.iter().all(|hypothesis| !hypothesis.is_defined);
    let of_all = if is_bare { sequent.well_definedness() } else { None };
    of_goal.into_iter().chain(of_all).filter(|it| *it.goal.op() != Op::True).find_map(|condition| {
        let found = refute_quickly(&condition).filter(Counterexample::is_confirmed)?;
        Some(found.false_part().unwrap_or(&condition.goal).clone())
    })
}

impl Move {
    fn at(sequent: &Sequent) -> Move {
        let mut claim = match sequent.goal.op() {
            Op::Forall(_) => sequent.opened(&sequent.goal).1,
            _ => sequent.goal.clone(),
        };
        while let (Op::Implies, [_, rest]) = claim.view() {
            claim = rest.clone();
        }
        let is_counter = |part: &&Term| part.as_var().is_some() && part.ty() == Type::INT;
        let calls = claim.subterms().filter(|part| match part.view() {
            (Op::Apply, [function, _]) => sequent.assumptions().any(|it| is_recurrence(it, function)),
            (op, _) => *op == Op::Power,
        });
        let counter = calls.filter_map(|call| call.args().get(1)).flat_map(Term::subterms).find(is_counter);
        if let Some(counter) = counter {
            Move::Induction(counter.clone())
        } else if matches!(claim.op(), Op::Exists(_)) {
            Move::Witness
        } else if sequent.assumptions().any(is_about_all_sets) {
            Move::Instance
        } else {
            Move::Lemma
        }
    }
}

/// Whether a `∀` relates the function's values at two places.
fn is_recurrence(formula: &Term, function: &Term) -> bool {
    let mut calls =
        formula.subterms().filter(|it| *it.op() == Op::Apply && it.args().first() == Some(function));
    matches!(formula.op(), Op::Forall(_))
        && calls.next().is_some_and(|first| calls.any(|other| other != first))
}

fn is_about_all_sets(formula: &Term) -> bool {
    matches!(formula.op(), Op::Forall(ty) if ty.element().is_some())
}

/// The start of a formula, to name it in a sentence.
pub fn quoted(formula: &Term) -> String {
    let text = formula.to_string();
    match text.char_indices().nth(LONGEST_QUOTE) {
        Some((end, _)) => format!("`{}…`", text[..end].trim_end()),
        None => format!("`{text}`"),
    }
}

impl fmt::Display for Impasse {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Impasse::Unconfirmed(hypothesis) => write!(
                f,
                "values make the goal false, but {} could be neither evaluated nor proved of them; \
                 see whether it holds, and if not, use it by ALL_L or CUT",
                quoted(hypothesis)
            ),
            Impasse::IllDefined(condition) => write!(
                f,
                "a formula may be ill defined, since {} can be false; mend the WD obligation first",
                quoted(condition)
            ),
            Impasse::TooLarge => f.write_str("a formula is too large to search; split it, or drop it by MON"),
            Impasse::OutOfTime(step) => {
                write!(f, "time ran out; try {step}, or `prove` with a longer --timeout")
            }
            Impasse::Exhausted(step) => write!(f, "the search ran out of things to try; try {step}"),
        }
    }
}

impl fmt::Display for Move {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Move::Induction(counter) => write!(f, "induction on {counter} by IND"),
            Move::Witness => f.write_str("a witness by XST_R"),
            Move::Instance => f.write_str("ALL_L with a set of your choice"),
            Move::Lemma => f.write_str("a lemma by CUT"),
        }
    }
}
