//! The first state: the values that `where` clauses give outright, and the choice that they leave.

use super::array::as_array;
use super::cursor::Read;
use super::family::{Member, for_all};
use super::scope::{Scope, all_of, within};
use super::step::{Step, event};
use crate::logic::parse::{Node, Tree};
use crate::logic::{Notation, Op, Term};
use crate::model::event::INITIALISATION;
use crate::model::{Clause, Effect, Excerpt, System, primed};
use std::sync::Arc;

pub fn mentions_variable(term: &Term, system: &System) -> bool {
    term.subterms().any(|part| part.as_var().is_some() && !system.constants.contains(part))
}

/// The parts of a `where` clause. For an array, `a = 0` says that every element is 0.
pub fn conjuncts(tree: &Tree, scope: &Scope) -> Read<Vec<Term>> {
    if let (Node::Op(Op::And, _), [left, right]) = (&tree.node, tree.args.as_slice()) {
        return Ok([conjuncts(left, scope)?, conjuncts(right, scope)?].concat());
    }
    let each_element = || {
        let (Node::Op(Op::Equal, Notation::Plain), [array, value]) = (&tree.node, &tree.args[..]) else {
            return None;
        };
        let (array, value) = (scope.term(array, None).ok()?, scope.term(value, None).ok()?);
        Some(array.equals(&filled(scope.range_of(&array)?, &value)?))
    };
    scope.predicate(tree).or_else(|error| each_element().ok_or(error)).map(|conjunct| vec![conjunct])
}

/// A condition on any one member, as a condition on its whole family.
pub fn of_family(conjunct: Term, member: Option<&Member>, scope: &Scope) -> Term {
    if let (Some(member), (Op::Equal, [element, value])) = (member, conjunct.view())
        && let (Op::Apply, [array, index]) = element.view()
        && *index == member.index
        && array.as_var().is_some()
        && scope.range_of(array).and_then(as_array).is_some_and(|(indices, _)| *indices == member.range)
    {
        return array.equals(&member.each(value));
    }
    for_all(member, conjunct)
}

/// The member of `range` that has `value` for every element.
fn filled(range: &Term, value: &Term) -> Option<Term> {
    if range.ty().element() == Some(value.ty()) {
        return Some(value.clone());
    }
    let (indices, elements) = as_array(range)?;
    Some(Term::binary(Op::Product, indices, &Term::unary(Op::Listed, &filled(elements, value)?)))
}

/// As [`within`], but for an array that is [`filled`] it asks about the one element.
fn starts_within(value: &Term, range: &Term) -> Term {
    match (value.view(), as_array(range)) {
        ((Op::Product, [indices, only]), Some((wanted, elements))) if indices == wanted => {
            match only.view() {
                (Op::Listed, [element]) => starts_within(element, elements),
                _ => within(value, range),
            }
        }
        _ => within(value, range),
    }
}

/// That something is in this range: `⊤` if that can be read off.
fn inhabited(range: &Term) -> Term {
    match (range.view(), as_array(range)) {
        (_, Some((_, elements))) => inhabited(elements),
        ((Op::Interval, [low, high]), _) if *within(low, range).op() != Op::True => {
            Term::binary(Op::LessEq, low, high)
        }
        _ => Term::truth(true),
    }
}

#[derive(Clone, Default)]
pub struct FirstState {
    /// The variables that a `where` clause gives a value outright.
    pub values: Vec<(Term, Term)>,
    conditions: Vec<Term>,
}

impl FirstState {
    fn has_value(&self, variable: &Term) -> bool {
        self.values.iter().any(|(known, _)| known == variable)
    }

    pub fn require(&mut self, conjunct: &Term, system: &System) {
        if let (Op::Equal, [variable, value]) = conjunct.view()
            && system.variables.contains(variable)
            && !self.has_value(variable)
            && let value = value.substituted(&self.values)
            && !mentions_variable(&value, system)
        {
            self.values.push((variable.clone(), value));
        } else if *conjunct.op() != Op::True {
            self.conditions.push(conjunct.clone());
        }
    }

    /// Makes `system` start only where `precondition` holds, and with inputs for which it can.
    pub fn restrict(
        mut self,
        precondition: &[Clause],
        scope: &Scope,
        system: &mut System,
        origin: &Arc<Excerpt>,
    ) {
        let precondition = all_of(precondition.iter().map(|it| it.formula.clone()));
        let conjuncts = precondition.operands(&Op::And).into_iter().cloned();
        let (on_state, on_inputs): (Vec<_>, Vec<_>) = conjuncts.partition(|it| mentions_variable(it, system));
        on_state.iter().for_each(|conjunct| self.require(conjunct, system));
        let start = self.step(scope, system, origin);
        let typed = start.typed.iter().filter(|(variable, _)| precondition.contains(variable));
        let choices =
            start.event.actions.iter().filter(|it| it.variables.iter().all(|it| precondition.contains(it)));
        let has_input = |formula: &&Term| system.constants.iter().any(|it| formula.contains(it));
        let feasible = choices.map(|action| &action.feasible).filter(has_input);
        let possible = all_of(on_inputs.into_iter().chain(typed.map(|(_, it)| it).chain(feasible).cloned()));
        if *possible.op() != Op::True {
            system.axioms.push(scope.clause("precondition", possible, origin));
        }
        system.initialisation = Some(start.event);
    }

    pub fn step(&self, scope: &Scope, system: &System, origin: &Arc<Excerpt>) -> Step {
        let assign = |(variable, value): &(Term, Term)| scope.assignment(variable, value.clone(), origin);
        let mut actions: Vec<_> = self.values.iter().map(assign).collect();
        let free: Vec<_> = system.variables.iter().filter(|it| !self.has_value(it)).cloned().collect();
        let condition = Term::all(self.conditions.iter().map(|it| it.substituted(&self.values)));
        let in_range = |variable: &Term| Some(within(variable, scope.range_of(variable)?));
        let (tied, loose): (Vec<_>, Vec<_>) = free.iter().cloned().partition(|it| condition.contains(it));
        for variable in &loose {
            let Some(range) = scope.range_of(variable) else { continue };
            let (change, effect) = (primed(variable).is_in(range), Effect::SuchThat);
            let mut action = scope.action(vec![variable.clone()], change, effect, origin);
            action.feasible = inhabited(range);
            actions.push(action);
        }
        let choice = all_of(tied.iter().filter_map(in_range).chain([condition]));
        let mut defined: Vec<_> = self.values.iter().map(|(_, value)| scope.defined(value)).collect();
        if *choice.op() != Op::True {
            let primes: Vec<_> = tied.iter().map(|variable| (variable.clone(), primed(variable))).collect();
            let mut action =
                scope.action(tied.clone(), choice.substituted(&primes), Effect::SuchThat, origin);
            action.feasible = Term::bind(Op::Exists, &tied, &choice);
            actions.push(action);
            defined.extend(
                Some(scope.defined(&choice))
                    .filter(|it| *it.op() != Op::True)
                    .map(|it| Term::bind(Op::Forall, &tied, &it)),
            );
        }
        let typed = self.values.iter().filter_map(|(variable, value)| {
            Some((variable.clone(), starts_within(value, scope.range_of(variable)?)))
        });
        let event = Arc::new(event(INITIALISATION, Vec::new(), actions, origin));
        Step { defined: all_of(defined), typed: typed.collect(), ..Step::of(event) }
    }
}
