//! One transition in the making. The statements of a group are run on it one after another, so that
//! all it says is about the state before the step.

mod messages;
mod statements;

pub use statements::only_unmarked;

use super::array::{path, updated};
use super::family::{Member, given};
use super::layout::Point;
use super::scope::{Scope, all_of, within};
use super::step::{Step, Write, event};
use crate::logic::{Notation, Op, Symbol, Term, Type, well_definedness};
use crate::model::{Action, Clause, Event, Excerpt, Fairness, System};
use std::sync::Arc;

#[derive(Clone)]
pub struct Draft<'a> {
    scope: &'a Scope<'a>,
    inputs: &'a [Term],
    /// One process, or two that communicate.
    parties: Vec<Party>,
    /// The one whose statements are being run.
    acting: usize,
    choices: Vec<Term>,
    /// All but those which say where the parties are.
    guards: Vec<Term>,
    /// What the statements that have been run make known to the next.
    context: Vec<Term>,
    /// The variables that it assigns, but for control, each with its new value.
    values: Vec<(Term, Term)>,
    /// Whether a whole array was assigned, so that its type no longer tells its indices.
    is_reshaped: bool,
    pub fairness: Fairness,
}

#[derive(Clone)]
struct Party {
    /// With the index that it has in this transition.
    point: Point,
    member: Option<Member>,
    /// From the index as its text has it.
    renaming: Vec<(Term, Term)>,
    defined: Vec<Term>,
    typed: Vec<Typed>,
    writes: Vec<Write>,
    moves: Vec<(Term, Term)>,
}

/// That a new value is within its type.
#[derive(Clone, PartialEq)]
struct Typed {
    variable: Term,
    /// The place that holds the value, if a later statement can replace it.
    target: Option<Term>,
    condition: Term,
}

impl<'a> Draft<'a> {
    pub fn new(scope: &'a Scope<'a>, inputs: &'a [Term], point: &Point) -> Draft<'a> {
        let (parties, choices, guards, context, values) = Default::default();
        let fairness = Fairness::Just;
        let mut draft = Draft {
            scope,
            inputs,
            parties,
            acting: 0,
            choices,
            guards,
            context,
            values,
            is_reshaped: false,
            fairness,
        };
        draft.add_party(point);
        draft
    }

    pub fn add_party(&mut self, point: &Point) {
        let (mut point, mut renaming) = (point.clone(), Vec::new());
        if let Some(index) = point.index.as_mut().filter(|it| self.indices().any(|own| own == *it)) {
            let other = self.fresh("j", Type::INT);
            renaming.push((std::mem::replace(index, other.clone()), other));
        }
        let member = self.scope.member_of(&point.control).zip(point.index.clone());
        let member = member.map(|(member, index)| member.with_index(index));
        let (defined, typed, writes, moves) = Default::default();
        self.parties.push(Party { point, member, renaming, defined, typed, writes, moves });
    }

    pub fn act_as(&mut self, party: usize) {
        self.acting = party;
    }

    fn party(&mut self) -> &mut Party {
        &mut self.parties[self.acting]
    }

    fn indices(&self) -> impl Iterator<Item = &Term> {
        self.parties.iter().filter_map(|party| party.point.index.as_ref())
    }

    fn fresh(&self, name: &str, ty: Type) -> Term {
        let is_parameter = |name| self.indices().chain(&self.choices).any(|it| it.as_var() == Some(name));
        Term::var(
            Symbol::new(name).variant(|it| self.scope.signature.get(it).is_some() || is_parameter(it)),
            ty,
        )
    }

    fn choice(&mut self, name: &str, ty: Type) -> Term {
        let choice = self.fresh(name, ty);
        self.choices.push(choice.clone());
        choice
    }

    /// A term of the acting party's text, with the index that the party has here.
    fn own(&self, term: Term) -> Term {
        term.substituted(&self.parties[self.acting].renaming)
    }

    /// The value of `term` after the statements so far.
    fn now(&self, term: &Term) -> Term {
        term.substituted(&self.values)
    }

    /// That `condition` holds wherever the statements so far can be run.
    fn in_context(&self, condition: Term) -> Term {
        let condition = given(self.parties[self.acting].member.as_ref(), condition);
        if *condition.op() == Op::True {
            return condition;
        }
        let context = all_of(self.context.iter().cloned());
        let claim = if *context.op() == Op::True { condition } else { context.implies(&condition) };
        let chosen: Vec<_> = self.choices.iter().filter(|it| claim.contains(it)).cloned().collect();
        Term::bind(Op::Forall, &chosen, &claim)
    }

    fn require(&mut self, condition: &Term) {
        let condition = self.in_context(self.now(condition));
        self.party().defined.push(condition);
    }

    /// `term` must have a meaning here.
    pub fn define(&mut self, term: &Term) {
        self.require(&if self.is_reshaped { well_definedness(term) } else { self.scope.defined(term) });
    }

    pub fn guard(&mut self, condition: &Term) {
        self.guards.push(self.now(condition));
    }

    /// Gives each target its value at once. Where two meet in one element, the later wins.
    fn store(&mut self, pairs: &[(Term, Term)]) {
        let settled = |(target, value): &(Term, Term)| {
            let (variable, indices) = path(target);
            (
                variable.clone(),
                indices.into_iter().map(|it| self.now(it)).collect::<Vec<_>>(),
                self.now(value),
            )
        };
        for (variable, indices, value) in pairs.iter().map(settled).collect::<Vec<_>>() {
            let earlier = self.values.iter().position(|(known, _)| *known == variable);
            let whole = earlier.map_or(variable.clone(), |position| self.values.remove(position).1);
            self.values.push((variable.clone(), updated(&whole, &indices.iter().collect::<Vec<_>>(), value)));
            self.party().writes.push(Write { variable, index: indices.first().cloned() });
        }
    }

    /// As [`store`](Self::store), for values that may be outside their types.
    fn assign(&mut self, pairs: &[(Term, Term)], is_known_to_fit: bool) {
        self.note_types(pairs, is_known_to_fit);
        self.store(pairs);
    }

    /// Only the last value that a group puts in a place need be within its type.
    fn note_types(&mut self, pairs: &[(Term, Term)], is_known_to_fit: bool) {
        let mut typed = Vec::new();
        for (target, value) in pairs {
            let (variable, indices) = path(target);
            let place = indices
                .iter()
                .fold(variable.clone(), |it, index| Term::binary(Op::Apply, &it, &self.now(index)));
            for party in &mut self.parties {
                party.typed.retain(|it| it.target.as_ref() != Some(&place));
            }
            if let Some(range) = self.scope.range_of(target).filter(|_| !is_known_to_fit) {
                let condition = within(&self.now(value), range);
                typed.push(Typed { variable: variable.clone(), target: Some(place), condition });
            }
            self.is_reshaped |= target.ty().as_relation().is_some();
        }
        self.party().typed.extend(typed);
    }

    /// Goes on as one or another of these does. Each new value that they differ in is a parameter.
    fn merge(&mut self, branches: &[Draft]) {
        let (guards_before, choices_before) = (self.guards.len(), self.choices.len());
        self.choices = branches.last().map_or(self.choices.clone(), |last| last.choices.clone());
        let mut cases = Vec::new();
        let mut first_own = choices_before;
        for branch in branches {
            // What only another branch chooses is pinned, lest it have any number of values.
            let others =
                self.choices[choices_before..first_own].iter().chain(&self.choices[branch.choices.len()..]);
            let pins = others.map(|choice| choice.equals(&some_value(choice.ty())));
            cases.push(branch.guards[guards_before..].iter().cloned().chain(pins).collect::<Vec<_>>());
            first_own = branch.choices.len();
        }
        let mut values = Vec::<(Term, Term)>::new();
        for (variable, value) in branches.iter().flat_map(|branch| &branch.values) {
            if values.iter().any(|(known, _)| known == variable) {
                continue;
            }
            let mut merged = value.clone();
            if branches.iter().any(|branch| branch.now(variable) != *value) {
                merged = self.choice(&format!("{variable}_new"), variable.ty());
                cases
                    .iter_mut()
                    .zip(branches)
                    .for_each(|(case, it)| case.push(merged.equals(&it.now(variable))));
            }
            values.push((variable.clone(), merged));
        }
        self.values = values;
        let cases: Vec<_> = cases.into_iter().map(all_of).collect();
        for (position, party) in self.parties.iter_mut().enumerate() {
            party.merge(&branches.iter().map(|it| &it.parties[position]).collect::<Vec<_>>(), &cases);
        }
        self.guards.push(Term::any(cases));
        self.is_reshaped = branches.iter().any(|branch| branch.is_reshaped);
        self.fairness = branches.iter().map(|branch| branch.fairness).fold(self.fairness, Fairness::max);
    }

    /// The acting party goes on to `point`.
    pub fn go_to(&mut self, point: &Point) {
        let (value, index) = (self.own(point.entered()), self.party().point.index.clone());
        self.party().moves.push((point.control.clone(), value));
        self.party().writes.push(Write { variable: point.control.clone(), index });
    }

    /// It sends a process that it starts or ends, or all of such a family, to `point`.
    pub fn send_to(&mut self, point: &Point) {
        let value = point.entered_by_all(self.scope);
        self.party().moves.push((point.control.clone(), value));
        self.party().writes.push(Write { variable: point.control.clone(), index: None });
    }

    /// The guards that say who this party is, and where, each with its label.
    fn presence(&self, position: usize) -> Vec<(&'static str, Term)> {
        let party = &self.parties[position];
        let mut guards: Vec<_> = party.member.iter().map(|member| ("member", member.exists())).collect();
        let relatives = self.parties[..position].iter().filter(|it| it.point.control == party.point.control);
        for (own, other) in relatives.filter_map(|it| party.point.index.as_ref().zip(it.point.index.as_ref()))
        {
            guards.push(("other", differ(own, other)));
        }
        guards.push(("at", party.point.reached()));
        guards
    }

    /// The transition as the first party sees it. A `test` is the action that moves that party.
    pub fn step(&self, name: &str, test: Option<Action>, origin: &Arc<Excerpt>) -> Step {
        let present = (0..self.parties.len()).flat_map(|position| self.presence(position));
        let mut guards = Vec::<Clause>::new();
        for (label, guard) in present.chain(self.guards.iter().map(|guard| ("guard", guard.clone()))) {
            let label = Symbol::new(label).variant(|label| guards.iter().any(|it| it.label == label));
            guards.push(self.scope.clause(label.as_str(), guard, origin));
        }
        let mut moves = Vec::<(Term, Term)>::new();
        for (control, value) in self.parties.iter().flat_map(|party| &party.moves) {
            match moves.iter_mut().find(|(known, _)| known == control) {
                // Two members of one family move.
                Some((_, first)) => *first = value.with_args(&[first.clone(), value.args()[1].clone()]),
                None => moves.push((control.clone(), value.clone())),
            }
        }
        let own = &self.parties[0];
        let mut writes = own.writes.clone();
        writes.extend(
            test.iter()
                .map(|_| Write { variable: own.point.control.clone(), index: own.point.index.clone() }),
        );
        let assignment =
            |(variable, value): &(Term, Term)| self.scope.assignment(variable, value.clone(), origin);
        let actions = test.into_iter().chain(moves.iter().chain(&self.values).map(assignment)).collect();
        let event = Event {
            fairness: self.fairness,
            fair_for: self.indices().cloned().collect(),
            parameters: self.indices().chain(&self.choices).cloned().collect(),
            ..event(name, guards, actions, origin)
        };
        Step {
            from: Some(own.point.clone()),
            choices: self.choices.clone(),
            defined: all_of(own.defined.iter().cloned()),
            typed: own.typed.iter().map(|it| (it.variable.clone(), it.condition.clone())).collect(),
            writes,
            ..Step::of(Arc::new(event))
        }
    }

    /// That `condition` holds whenever the parties are in their places.
    pub fn whenever_present(&self, condition: &Term) -> Term {
        let present = (0..self.parties.len()).flat_map(|it| self.presence(it)).map(|(_, guard)| guard);
        Term::bind(
            Op::Forall,
            &self.indices().cloned().collect::<Vec<_>>(),
            &Term::all(present).implies(condition),
        )
    }

    /// Adds the transition to `system`, with the claim that it has a meaning.
    pub fn add_to(&self, step: &Step, system: &mut System) {
        let defined = all_of(self.parties.iter().flat_map(|party| &party.defined).cloned());
        if *defined.op() != Op::True {
            let label = format!("{}.defined", step.event.name);
            system.assertions.push(self.scope.clause(
                &label,
                self.whenever_present(&defined),
                &step.event.origin,
            ));
        }
        system.transitions.push(step.event.clone());
    }
}

impl Party {
    fn merge(&mut self, branches: &[&Party], cases: &[Term]) {
        let (defined_before, writes_before) = (self.defined.len(), self.writes.len());
        self.typed.retain(|typed| branches.iter().all(|branch| branch.typed.contains(typed)));
        let common = self.typed.clone();
        for (branch, case) in branches.iter().zip(cases) {
            self.defined.extend_from_slice(&branch.defined[defined_before..]);
            self.writes.extend_from_slice(&branch.writes[writes_before..]);
            let own = branch.typed.iter().filter(|it| !common.contains(it) && *it.condition.op() != Op::True);
            self.typed.extend(own.map(|it| Typed { condition: case.implies(&it.condition), ..it.clone() }));
        }
    }
}

pub fn differ(left: &Term, right: &Term) -> Term {
    Term::written(Op::Not, &[left.equals(right)], Notation::Struck)
}

fn some_value(ty: Type) -> Term {
    match ty.element() {
        Some(element) => Term::constant(Op::Empty(element)),
        None if ty == Type::BOOL => Term::constant(Op::BoolFalse),
        None => Term::num(0),
    }
}
