//! Which statements of a program can stand for all steps, in partial-order reduction. It is decided from the
//! text: by the variables that each statement reads and writes, and by what the properties mention.

use super::setup::Setup;
use crate::logic::{Arrow, Op, Term};
use crate::model::{Effect, Event};

/// The statements at one location of a process, or of any one member of a family.
pub struct Group {
    /// Each transition, with the place of the argument that names the member.
    pub transitions: Vec<(usize, Option<usize>)>,
}

#[derive(PartialEq)]
struct Access {
    variable: Term,
    /// Whether it is only of the member's own element, as in `t(i)`.
    is_own: bool,
}

/// A control variable, and a value of it.
type Place = (Term, Term);

#[derive(Default)]
struct Footprint {
    /// Where the processes must be for it to be enabled.
    places: Vec<Place>,
    /// In a family: its control variable, and the parameter that names the member.
    member: Option<(Term, Term)>,
    reads: Vec<Access>,
    writes: Vec<Access>,
    /// Where it takes a process. Any value but a number may be any location.
    targets: Vec<Place>,
}

/// The groups that commute with all that other processes do, and whose steps neither the atoms nor the
/// invariants can notice.
pub fn independent_groups(setup: &Setup, atoms: &[&Term]) -> Vec<Group> {
    let all: Vec<Footprint> = setup.system.transitions.iter().map(|it| Footprint::of(it, setup)).collect();
    let invariants = setup.invariants.iter().map(|it| &it.formula);
    let observed: Vec<&Term> =
        invariants.filter(|it| !is_local(it, &all, setup)).chain(atoms.iter().copied()).collect();
    let mut places: Vec<&Place> = Vec::new();
    for place in all.iter().flat_map(|it| &it.places) {
        if !places.contains(&place) {
            places.push(place);
        }
    }
    let group = |place: &Place| {
        let here = || all.iter().enumerate().filter(|(_, it)| it.places.contains(place));
        let is_free = |it: &Footprint| {
            all.iter().filter(|other| other.may_run_beside(place)).all(|other| it.commutes_with(other))
                && !observed.iter().any(|formula| it.may_change(formula))
        };
        let member = |index: usize, it: &Footprint| {
            let (_, parameter) = it.member.as_ref()?;
            setup.system.transitions[index].parameters.iter().position(|other| other == parameter)
        };
        let transitions = here().map(|(index, it)| (index, member(index, it))).collect();
        here().all(|(_, it)| is_free(it) && it.places.len() == 1).then_some(Group { transitions })
    };
    places.into_iter().filter_map(group).collect()
}

/// Whether the invariant speaks of one process at a time. Reduction keeps each state that a process can be in,
/// so it need not watch such an invariant.
fn is_local(invariant: &Term, all: &[Footprint], setup: &Setup) -> bool {
    let mut reads = Footprint::default();
    match invariant.view() {
        (Op::Forall(_), _) => {
            let (indices, body) =
                invariant.opened(|name| setup.variables.iter().any(|it| it.as_var() == Some(name)));
            reads.read(&body, indices.first(), setup);
        }
        (Op::In, [array, set])
            if setup.variables.contains(array) && *set.op() == Op::Arrow(Arrow::TotalFunction) =>
        {
            reads.reads.push(Access { variable: array.clone(), is_own: true });
            reads.read(set, None, setup);
        }
        _ => reads.read(invariant, None, setup),
    }
    let is_private = |read: &Access, control: &Term| {
        let mut writers =
            all.iter().filter(|it| it.writes.iter().any(|write| write.variable == read.variable));
        writers.all(|writer| {
            let mut writes = writer.writes.iter().filter(|write| write.variable == read.variable);
            matches!(writer.places.as_slice(), [(only, _)] if only == control)
                && writer.writes.iter().any(|write| write.variable == *control)
                && (writer.member.is_none() || (read.is_own && writes.all(|write| write.is_own)))
        })
    };
    setup.system.controls.iter().any(|it| reads.reads.iter().all(|read| is_private(read, &it.variable)))
}

impl Footprint {
    fn of(event: &Event, setup: &Setup) -> Footprint {
        let mut it = Footprint::default();
        let is_control = |term: &Term| setup.system.controls.iter().any(|control| control.variable == *term);
        let guards = || event.guards.iter().filter(|guard| !guard.is_theorem).map(|guard| &guard.formula);
        for conjunct in guards().flat_map(|guard| guard.operands(&Op::And)) {
            let (Op::Equal, [counter, location]) = conjunct.view() else { continue };
            match counter.view() {
                _ if location.as_num().is_none() => {}
                (Op::Apply, [control, index])
                    if is_control(control) && event.parameters.contains(index) && it.member.is_none() =>
                {
                    it.member = Some((control.clone(), index.clone()));
                    it.places.push((control.clone(), location.clone()));
                }
                _ if is_control(counter) => it.places.push((counter.clone(), location.clone())),
                _ => {}
            }
        }
        let index = it.member.as_ref().map(|(_, index)| index.clone());
        guards().for_each(|guard| it.read(guard, index.as_ref(), setup));
        for action in &event.actions {
            let values: Vec<(&Term, &Term)> = match &action.effect {
                Effect::Becomes(values) => action.variables.iter().zip(values).collect(),
                Effect::Either { condition, then, otherwise } => {
                    it.read(condition, index.as_ref(), setup);
                    action
                        .variables
                        .iter()
                        .flat_map(|variable| [(variable, then), (variable, otherwise)])
                        .collect()
                }
                Effect::SuchThat => action.variables.iter().map(|it| (it, &action.clause.formula)).collect(),
            };
            for (variable, value) in values {
                let element = own_element(variable, value, index.as_ref());
                it.read(element.unwrap_or(value), index.as_ref(), setup);
                it.writes.push(Access { variable: variable.clone(), is_own: element.is_some() });
                if is_control(variable) {
                    it.targets.push((variable.clone(), element.unwrap_or(value).clone()));
                }
            }
        }
        it
    }

    fn read(&mut self, term: &Term, index: Option<&Term>, setup: &Setup) {
        let (variable, is_own) = match term.view() {
            (Op::Apply, [array, argument]) if Some(argument) == index && array.as_var().is_some() => {
                (array, true)
            }
            (Op::Var(..), _) => (term, false),
            (_, parts) => return parts.iter().for_each(|part| self.read(part, index, setup)),
        };
        let access = Access { variable: variable.clone(), is_own };
        if setup.variables.contains(variable) && !self.reads.contains(&access) {
            self.reads.push(access);
        }
    }

    fn family(&self) -> Option<&Term> {
        self.member.as_ref().map(|(control, _)| control)
    }

    /// Whether another process can take it while one waits at this place.
    fn may_run_beside(&self, (control, _): &Place) -> bool {
        self.family() == Some(control) || self.places.iter().all(|(other, _)| other != control)
    }

    /// If both are of one family, they are taken by different members.
    fn commutes_with(&self, other: &Footprint) -> bool {
        let are_siblings = self.family().is_some() && self.family() == other.family();
        let disturbs = |writer: &Footprint, user: &Footprint| {
            writer.writes.iter().any(|write| {
                let mut uses = user.reads.iter().chain(&user.writes);
                uses.any(|it| it.variable == write.variable && !(are_siblings && it.is_own && write.is_own))
            })
        };
        !disturbs(self, other) && !disturbs(other, self)
    }

    fn may_change(&self, formula: &Term) -> bool {
        let is_written = |term: &Term| self.writes.iter().any(|write| write.variable == *term);
        if let Some((counter, locations)) = location_test(formula) {
            let (control, index) = match counter.view() {
                (Op::Apply, [control, index]) => (control, Some(index)),
                _ => (counter, None),
            };
            let passed = || self.places.iter().chain(&self.targets).filter(|(other, _)| other == control);
            if self.places.iter().any(|(other, _)| other == control) {
                let is_tested =
                    |(_, location): &Place| location.as_num().is_none() || locations.has(location);
                return passed().any(is_tested) || index.is_some_and(|index| self.may_change(index));
            }
        }
        is_written(formula) || formula.args().iter().any(|part| self.may_change(part))
    }
}

/// `E`, if the value is `variable <+ {index ↦ E}`.
fn own_element<'a>(variable: &Term, value: &'a Term, index: Option<&Term>) -> Option<&'a Term> {
    let (Op::Override, [old, change]) = value.view() else { return None };
    let (Op::Listed, [pair]) = change.view() else { return None };
    let (Op::Pair, [argument, element]) = pair.view() else { return None };
    (old == variable && Some(argument) == index).then_some(element)
}

/// All are numbers.
enum Locations<'a> {
    Listed(&'a [Term]),
    Between(&'a Term, &'a Term),
}

impl Locations<'_> {
    fn has(&self, location: &Term) -> bool {
        match self {
            Locations::Listed(all) => all.iter().any(|it| it.as_num() == location.as_num()),
            Locations::Between(low, high) => (low.as_num()..=high.as_num()).contains(&location.as_num()),
        }
    }
}

/// The two sides of a formula that says that a term is one of some numbers.
fn location_test(formula: &Term) -> Option<(&Term, Locations<'_>)> {
    let are_numbers = |terms: &[Term]| terms.iter().all(|it| it.as_num().is_some());
    let (op, [counter, right]) = formula.view() else { return None };
    let locations = match (op, right.view()) {
        (Op::Equal, (Op::Num(_), _)) => Locations::Listed(std::slice::from_ref(right)),
        (Op::In, (Op::Listed, members)) if are_numbers(members) => Locations::Listed(members),
        (Op::In, (Op::Interval, ends @ [low, high])) if are_numbers(ends) => Locations::Between(low, high),
        _ => return None,
    };
    Some((counter, locations))
}
