//! Dynamic invariant detection, as in Daikon (Ernst et al., "Dynamically Discovering Likely Program
//! Invariants to Support Program Evolution", 2001): the formulas of a few simple shapes that are true in
//! every state found. Ours takes its states from the model checker.
//!
//! Each guess is a fact, or `condition ⇒ fact`. Conditions are the values of the variables that have
//! few, and the guards. Facts compare variables with their values, with each other and with constants.

use super::setup::Setup;
use crate::explore::check::Checked;
use crate::explore::search::Search;
use crate::explore::space::Stepper;
use crate::logic::eval::Value;
use crate::logic::{Notation, Op, Term, Type};
use crate::model::Control;
use std::collections::BTreeSet;

/// A variable with no more values than this is taken case by case.
const FEW: usize = 6;
const MOST_NUMBERS: usize = 8;
const MOST_ATOMS: usize = 800;

/// The likeliest to be of use first. The searches are of one system, with different constants.
/// `may_go_on` is asked between formulas.
pub fn likely_invariants(searches: &mut [Checked<Setup>], may_go_on: &dyn Fn() -> bool) -> Vec<Term> {
    let Some(setup) = searches.first().map(|it| it.search.space.clone()) else { return Vec::new() };
    let mut seen = vec![BTreeSet::new(); setup.system.variables.len()];
    for state in searches.iter().flat_map(Checked::states) {
        seen.iter_mut().zip(state).for_each(|(seen, value)| seen.extend(value));
    }
    let (conditions, facts) = atoms(&setup, &seen);
    let mut tabulated = |atoms: Vec<Term>| -> Vec<(Term, Vec<Option<bool>>)> {
        let truths = |atom: Term| {
            let truths = searches.iter_mut().flat_map(|it| it.truths(&atom)).collect();
            (atom, truths)
        };
        atoms.into_iter().take(MOST_ATOMS).take_while(|_| may_go_on()).map(truths).collect()
    };
    let (conditions, facts) = (tabulated(conditions), tabulated(facts));
    let (always, sometimes): (Vec<_>, Vec<_>) =
        facts.into_iter().partition(|(_, truths)| truths.iter().all(|it| *it == Some(true)));
    let mut guesses: Vec<Term> = always.into_iter().map(|(fact, _)| fact).collect();
    for (condition, applies) in conditions.iter().filter(|(_, it)| it.contains(&Some(true)) && may_go_on()) {
        let follows = |truths: &[Option<bool>]| {
            applies.iter().zip(truths).all(|pair| matches!(pair, (Some(false), _) | (Some(true), Some(true))))
        };
        let facts = sometimes.iter().filter(|(fact, truths)| fact != condition && follows(truths));
        guesses.extend(facts.map(|(fact, _)| condition.implies(fact)));
    }
    guesses
}

impl Checked<Setup> {
    /// The value of each of the setup's variables, in each state that was found.
    fn states(&self) -> impl Iterator<Item = Vec<Option<Value>>> {
        let Search { space, stepper, store, .. } = &self.search;
        store.states().map(|state| stepper.values(state, &space.variables))
    }

    /// The truth of a predicate in each state that was found.
    fn truths(&mut self, predicate: &Term) -> Vec<Option<bool>> {
        let Search { stepper, store, .. } = &mut self.search;
        stepper.truths(predicate, store.states()).map(Result::ok).collect()
    }
}

fn differs(equation: &Term) -> Term {
    Term::written(Op::Not, std::slice::from_ref(equation), Notation::Struck)
}

/// The conditions and the facts.
fn atoms(setup: &Setup, seen: &[BTreeSet<Value>]) -> (Vec<Term>, Vec<Term>) {
    let system = &setup.system;
    let is_writable = |term: &Term| term.names().all(|name| system.signature.get(name).is_some());
    let mut locations = Vec::new();
    for Control { variable, labels } in system.controls.iter().filter(|it| it.variable.ty() == Type::INT) {
        let at = |(index, label): (usize, &_)| variable.equals(&Control::location(variable, index, *label));
        locations.extend(labels.iter().enumerate().map(at));
    }
    let is_data = |variable: &Term| !system.controls.iter().any(|it| it.variable == *variable);
    let (mut cases, mut bounds) = (Vec::new(), Vec::new());
    for (variable, values) in system.variables.iter().zip(seen).filter(|(it, _)| is_data(it)) {
        let term = |value: &Value| setup.instance.term(value, variable.ty());
        if values.len() <= FEW {
            cases.extend(values.iter().map(|it| variable.equals(&term(it))));
        }
        if let (Some(least @ Value::Int(_)), Some(most)) = (values.first(), values.last()) {
            bounds.push(Term::written(Op::LessEq, &[term(least), variable.clone()], Notation::Flipped));
            bounds.extend((values.len() <= FEW).then(|| Term::binary(Op::LessEq, variable, &term(most))));
        }
    }
    cases.retain(is_writable);
    let guards = system.transitions.iter().flat_map(|event| &event.guards);
    let guards = guards.flat_map(|guard| guard.formula.operands(&Op::And)).filter(|it| is_writable(it));
    let guards: Vec<Term> = guards.filter(|it| !locations.contains(it)).cloned().collect();
    let variables: Vec<Term> = system.variables.iter().filter(|it| is_data(it)).cloned().collect();
    let conditions = distinct([&locations[..], &cases, &guards].concat());
    let denials =
        locations.iter().chain(&guards).map(Term::negated).chain(cases.iter().map(differs)).collect();
    let relations = relations(&variables, &system.constants);
    (conditions, distinct([relations, cases, guards, bounds, locations, denials].concat()))
}

fn relations(variables: &[Term], constants: &[Term]) -> Vec<Term> {
    let mut parts = variables.to_vec();
    for variable in variables {
        let derived = [Op::Dom, Op::Ran].map(|op| Term::unary(op, variable));
        parts.extend(derived.into_iter().filter(|it| it.ty().is_value()));
    }
    let own = parts.len();
    parts.extend_from_slice(constants);
    let pairs = || (0..own).flat_map(|left| (left + 1..parts.len()).map(move |right| (left, right)));
    let pairs =
        || pairs().map(|(left, right)| (&parts[left], &parts[right])).filter(|(a, b)| a.ty() == b.ty());
    let mut found: Vec<Term> = pairs().map(|(a, b)| a.equals(b)).collect();
    for (a, b) in pairs() {
        let orders = [Op::LessEq, Op::Less, Op::Subset].into_iter();
        found.extend(orders.flat_map(|op| [Term::binary(op.clone(), a, b), Term::binary(op, b, a)]));
        found.extend(
            a.ty().element().map(|it| Term::binary(Op::Inter, a, b).equals(&Term::constant(Op::Empty(it)))),
        );
    }
    let numbers: Vec<&Term> = parts.iter().filter(|it| it.ty() == Type::INT).take(MOST_NUMBERS).collect();
    for (index, a) in numbers.iter().enumerate().filter(|(_, it)| variables.contains(it)) {
        let twice = Term::binary(Op::Mul, &Term::num(2), a);
        let sums = numbers[index + 1..].iter().map(|b| Term::binary(Op::Add, a, b));
        for value in sums.chain([twice, Term::binary(Op::Mul, a, a), Term::binary(Op::Add, a, &Term::num(1))])
        {
            let is_sum = *value.op() == Op::Add && value.args().iter().all(|it| it.as_var().is_some());
            let others = numbers.iter().filter(|it| !value.contains(it)).map(|it| (*it).clone());
            let numerals = if is_sum { vec![Term::num(0), Term::num(1)] } else { Vec::new() };
            for other in others.chain(numerals) {
                found.extend([value.equals(&other), Term::binary(Op::LessEq, &value, &other)]);
            }
        }
    }
    found.retain(Term::is_formula);
    found
}

fn distinct(mut terms: Vec<Term>) -> Vec<Term> {
    let mut seen = rustc_hash::FxHashSet::default();
    terms.retain(|term| seen.insert(term.clone()));
    terms
}
