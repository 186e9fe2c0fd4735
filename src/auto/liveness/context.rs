//! What is known of a state or a step, and what follows from it.
//!
//! Most questions are settled by putting in the values that are known. The rest go to the solver, with only
//! the facts that share names with them, so that the same few questions come up again and again.

use crate::auto::Budget;
use crate::auto::solver::{Scope, Strategy, search};
use crate::logic::eval::{Evaluator, Limits, Valuation, Value};
use crate::logic::{Notation, Op, Sequent, Term, Type};
use rustc_hash::{FxHashMap, FxHashSet};
use std::cell::RefCell;

const SOLVER_STEPS: usize = 3_000;
/// The further steps for each operator that the solver must read.
const READING_STEPS: usize = 20;
const EVALUATION: Limits = Limits { steps: 2_000, members: 256, samples: 4 };

/// The solver, with a memory.
pub struct Oracle<'a> {
    pub budget: &'a Budget,
    answers: RefCell<FxHashMap<Vec<Term>, bool>>,
}

impl<'a> Oracle<'a> {
    pub fn new(budget: &'a Budget) -> Oracle<'a> {
        Oracle { budget, answers: RefCell::default() }
    }

    /// False only if these formulas contradict each other.
    pub fn admits(&self, formulas: Vec<Term>) -> bool {
        *self.answers.borrow_mut().entry(formulas).or_insert_with_key(|formulas| {
            let sequent = Sequent::new(formulas.iter().cloned(), Term::truth(false));
            let size: usize = formulas.iter().map(|it| it.size() as usize).sum();
            let strategy = Strategy::new(Scope::All, SOLVER_STEPS + READING_STEPS * size);
            let given: Vec<_> = formulas.iter().map(|it| (it.clone(), 0)).collect();
            search(&sequent, &given, strategy, self.budget).certificate().is_none()
        })
    }
}

#[derive(Clone, Default)]
pub struct Context {
    values: FxHashMap<Term, Term>,
    /// Equations such as `f(1) = 0`, which say more than is used up by putting in the value.
    pinned: Vec<Term>,
    open: Vec<Term>,
    is_absurd: bool,
}

impl Context {
    pub fn assume(&mut self, formula: &Term) {
        if self.is_absurd {
            return;
        }
        let formula = self.reduced(formula);
        match formula.view() {
            (Op::True, _) => {}
            (Op::False, _) => self.is_absurd = true,
            (Op::And, parts) => parts.iter().for_each(|part| self.assume(part)),
            (Op::Equal, [subject, value]) if is_cell(subject) && is_closed(value) => {
                self.values.insert(subject.clone(), value.clone());
                let mut stale: Vec<_> = self.open.extract_if(.., |it| it.contains(subject)).collect();
                stale.extend(self.pinned.extract_if(.., |it| it.contains(subject)));
                self.pinned.extend(subject.as_var().is_none().then(|| formula.clone()));
                stale.iter().for_each(|it| self.assume(it));
            }
            _ => self.open.push(formula),
        }
    }

    /// This context with `formula` too, unless they contradict each other.
    pub fn with(&self, formula: &Term, oracle: &Oracle) -> Option<Context> {
        let formula = self.reduced(formula);
        self.admits_reduced(&formula, oracle).then(|| {
            let mut narrower = self.clone();
            narrower.assume(&formula);
            narrower
        })
    }

    pub fn admits(&self, formula: &Term, oracle: &Oracle) -> bool {
        self.admits_reduced(&self.reduced(formula), oracle)
    }

    pub fn entails(&self, formula: &Term, oracle: &Oracle) -> bool {
        !self.admits(&opposite(formula), oracle)
    }

    fn admits_reduced(&self, formula: &Term, oracle: &Oracle) -> bool {
        match truth(formula) {
            _ if self.is_absurd => false,
            Some(value) => value,
            None => oracle.admits(self.around(formula)),
        }
    }

    /// `formula`, the facts about carrier sets alone, and those that a chain of shared names joins to it.
    fn around(&self, formula: &Term) -> Vec<Term> {
        let mut names: FxHashSet<_> = formula.names().collect();
        let mut others: Vec<_> = self.open.iter().chain(&self.pinned).collect();
        let mut joined = vec![formula.clone()];
        joined.extend(others.extract_if(.., |it| it.subterms().all(|part| part.as_var().is_none())).cloned());
        while let Some(at) = others.iter().position(|it| it.names().any(|name| names.contains(&name))) {
            let fact = others.remove(at);
            names.extend(fact.names());
            joined.push(fact.clone());
        }
        joined
    }

    /// An equivalent of `term` here, with what is known put in and worked out.
    pub fn reduced(&self, term: &Term) -> Term {
        let term = match term.view() {
            (_, []) => term.clone(),
            (Op::And | Op::Or | Op::Implies | Op::Iff, [left, right]) => self.connected(term, left, right),
            (Op::Not, [inner]) => return opposite(&self.reduced(inner)),
            (_, args) => {
                let reduced: Vec<_> = args.iter().map(|arg| self.reduced(arg)).collect();
                self.worked_out(if reduced == args { term.clone() } else { term.with_args(&reduced) })
            }
        };
        match term.ty() == Type::PRED {
            true if self.open.contains(&term) => Term::truth(true),
            true if self.open.iter().any(|it| are_opposite(it, &term)) => Term::truth(false),
            _ => self.values.get(&term).cloned().unwrap_or(term),
        }
    }

    fn connected(&self, whole: &Term, left: &Term, right: &Term) -> Term {
        let left = self.reduced(left);
        match (whole.op(), truth(&left)) {
            (Op::And, Some(false)) | (Op::Or, Some(true)) => left,
            (Op::Implies, Some(false)) => Term::truth(true),
            (Op::Iff, Some(false)) => opposite(&self.reduced(right)),
            (_, Some(_)) => self.reduced(right),
            (op, None) => {
                let right = self.reduced(right);
                match (op, truth(&right)) {
                    (Op::And, Some(false)) | (Op::Or | Op::Implies, Some(true)) => right,
                    (Op::Implies | Op::Iff, Some(false)) => opposite(&left),
                    (_, Some(_)) => left,
                    (_, None) => whole.with_args(&[left, right]),
                }
            }
        }
    }

    /// `term`'s arguments are reduced already.
    fn worked_out(&self, term: Term) -> Term {
        match term.view() {
            (Op::Equal, [left, right]) if left == right => return Term::truth(true),
            (Op::Equal, [left, right]) if left.as_num().and(right.as_num()).is_some() => {
                return Term::truth(false);
            }
            (Op::Apply, [function, argument]) => {
                if let Some((old, place, value)) = as_update(function) {
                    match truth(&self.reduced(&place.equals(argument))) {
                        Some(true) => return value.clone(),
                        Some(false) => return self.reduced(&Term::binary(Op::Apply, old, argument)),
                        None => {}
                    }
                }
            }
            _ => {}
        }
        if ![Type::PRED, Type::INT, Type::BOOL].contains(&term.ty()) || !is_closed(&term) {
            return term;
        }
        let nothing = Valuation::default();
        let mut evaluator = Evaluator::new(&nothing, EVALUATION);
        if term.ty() == Type::PRED {
            return evaluator.truth(&term).map_or(term, Term::truth);
        }
        match evaluator.value(&term) {
            Ok(Value::Int(value)) => Term::num(value),
            Ok(Value::Bool(value)) => Term::constant(if value { Op::BoolTrue } else { Op::BoolFalse }),
            _ => term,
        }
    }
}

/// `f`, `i` and `v`, if this is `f` overridden by `{i ↦ v}`.
fn as_update(function: &Term) -> Option<(&Term, &Term, &Term)> {
    let (Op::Override, [old, new]) = function.view() else { return None };
    let (Op::Listed, [pair]) = new.view() else { return None };
    let (Op::Pair, [place, value]) = pair.view() else { return None };
    Some((old, place, value))
}

pub fn truth(formula: &Term) -> Option<bool> {
    matches!(formula.op(), Op::True | Op::False).then(|| *formula.op() == Op::True)
}

pub fn is_closed(term: &Term) -> bool {
    term.loose() == 0 && term.names().next().is_none()
}

/// An identifier, or an element of an array.
pub fn is_cell(term: &Term) -> bool {
    match term.view() {
        (Op::Apply, [function, _]) => is_cell(function),
        _ => term.as_var().is_some(),
    }
}

/// The negation, as one would write it.
pub fn opposite(formula: &Term) -> Term {
    let turned = |op, left: &Term, right: &Term| {
        let notation =
            if formula.notation() == Notation::Flipped { Notation::Plain } else { Notation::Flipped };
        Term::written(op, &[right.clone(), left.clone()], notation)
    };
    match formula.view() {
        (Op::True | Op::False, _) => Term::truth(*formula.op() == Op::False),
        (Op::Not, [inner]) => inner.clone(),
        (Op::Less, [left, right]) => turned(Op::LessEq, left, right),
        (Op::LessEq, [left, right]) => turned(Op::Less, left, right),
        (Op::Equal, [_, right]) if matches!(right.notation(), Notation::Label { .. }) => formula.negated(),
        (Op::Equal | Op::In, _) => Term::written(Op::Not, std::slice::from_ref(formula), Notation::Struck),
        _ => formula.negated(),
    }
}

fn are_opposite(one: &Term, other: &Term) -> bool {
    match (one.view(), other.view()) {
        ((Op::Not, [inner]), _) => inner == other,
        ((Op::Less, [a, b]), (Op::LessEq, [c, d])) | ((Op::LessEq, [a, b]), (Op::Less, [c, d])) => {
            a == d && b == c
        }
        _ => false,
    }
}
