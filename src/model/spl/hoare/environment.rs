//! What the processes beside one may change, and what stays as it is.

use crate::logic::{Symbol, Term, Type};
use crate::model::System;
use crate::model::spl::array::as_array;
use crate::model::spl::draft::differ;
use crate::model::spl::family::Member;
use crate::model::spl::step::{Node, Process, Step, steps_in};

#[derive(Clone, Default)]
pub struct Environment {
    /// The variables that others may change, the other members of a family included.
    pub shared: Vec<Term>,
    pub member: Option<Member>,
    /// Those of them in which the member's own element is changed by no other process.
    pub private: Vec<Term>,
}

pub fn add_new<'t>(known: &mut Vec<Term>, more: impl IntoIterator<Item = &'t Term>) {
    for variable in more {
        if !known.contains(variable) {
            known.push(variable.clone());
        }
    }
}

/// What the statements of a block change. A partner's share of a joint step is the partner's.
pub fn written(block: &[Node]) -> Vec<Term> {
    let mut written = Vec::new();
    for step in steps_in(block) {
        let is_own = |variable: &&Term| step.writes.iter().any(|write| write.variable == **variable);
        add_new(&mut written, step.event.assigned().filter(is_own));
    }
    written
}

/// What changes in the steps in which a block takes part.
pub fn assigned(block: &[Node]) -> Vec<Term> {
    let mut assigned = Vec::new();
    add_new(&mut assigned, steps_in(block).into_iter().flat_map(|step| step.event.assigned()));
    assigned
}

impl Environment {
    /// Those of `processes`, which run beside each other in this one.
    pub fn of_each(&self, processes: &[Process], system: &System) -> Vec<Environment> {
        let writes: Vec<_> = processes.iter().map(|process| written(&process.body)).collect();
        let of = |(branch, process): (usize, &Process)| {
            let mut shared = self.shared.clone();
            let others = writes.iter().enumerate().filter(|(other, _)| *other != branch);
            add_new(&mut shared, others.flat_map(|(_, variables)| variables));
            let mut private = Vec::new();
            if let Some(member) = &process.member {
                let is_private = |it: &&Term| !shared.contains(it) && is_divided(it, process, member, system);
                private.extend(writes[branch].iter().filter(is_private).cloned());
                add_new(&mut shared, &writes[branch]);
            }
            Environment { shared, member: process.member.clone(), private }
        };
        processes.iter().enumerate().map(of).collect()
    }

    /// Whether others may change what `formula` says.
    pub fn bears_on(&self, formula: &Term) -> bool {
        let own = |member: &'_ Member| self.private.iter().map(|it| member.element(it)).collect::<Vec<_>>();
        mentions(formula, &self.shared, &self.member.as_ref().map(own).unwrap_or_default())
    }
}

/// Whether one of `variables` occurs in `formula`, other than as one of these `elements`.
pub fn mentions(formula: &Term, variables: &[Term], elements: &[Term]) -> bool {
    !elements.contains(formula)
        && (variables.contains(formula) || formula.args().iter().any(|it| mentions(it, variables, elements)))
}

/// Whether `array` has an element for each member, and no member changes another's.
fn is_divided(array: &Term, family: &Process, member: &Member, system: &System) -> bool {
    let mut types = system.types.iter().chain(&system.control_facts).map(|it| it.formula.args());
    let range = types.find_map(|sides| sides.last().filter(|_| sides.first() == Some(array)));
    let mut writes = steps_in(&family.body).into_iter().flat_map(|step| &step.writes);
    range.and_then(as_array).is_some_and(|(indices, _)| *indices == member.range)
        && writes.all(|write| write.variable != *array || write.index.as_ref() == Some(&member.index))
}

/// What to call the index of a second member in a sequent.
pub fn second_index(system: &System) -> Term {
    Term::var(Symbol::new("j").variant(|name| system.signature.get(name).is_some()), Type::INT)
}

/// That `other` is a member of the family with this `control`, and takes no part in `step`.
pub fn is_bystander(other: &Member, control: &Term, step: &Step) -> Vec<Term> {
    let indices = step.parties().filter(|it| it.control == *control).filter_map(|it| it.index.as_ref());
    std::iter::once(other.exists()).chain(indices.map(|index| differ(&other.index, index))).collect()
}
