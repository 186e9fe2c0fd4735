//! Interference freedom: no step of one process breaks an assertion of another (Owicki and Gries, *An
//! Axiomatic Proof Technique for Parallel Programs I*, 1976).
//!
//! Theirs needs an assertion before every statement. Here a step's precondition is the symbolic state
//! that reaches it, so only the assertions that the user wrote are checked.

use super::Executor;
use super::environment::{is_bystander, mentions, second_index};
use super::report::Subject;
use super::state::SymbolicState;
use crate::logic::Term;
use crate::model::spl::family::Member;
use crate::model::spl::step::{Node, Step};
use crate::model::{Clause, Kind};

/// Which branch of each `||` around it a process is in, the outermost first.
#[derive(Clone, Default, PartialEq)]
pub struct Lineage(Vec<(usize, usize)>);

impl Lineage {
    pub fn child(&self, parallel: usize, branch: usize) -> Lineage {
        Lineage(self.0.iter().copied().chain([(parallel, branch)]).collect())
    }

    /// Which of the program's outermost processes it is in.
    pub fn outermost(&self) -> usize {
        self.0.first().map_or(0, |(_, branch)| *branch)
    }

    fn runs_beside(&self, other: &Lineage) -> bool {
        self.0.iter().zip(&other.0).find(|(a, b)| a != b).is_some_and(|(a, b)| a.0 == b.0)
    }
}

/// A location that has assertions.
pub struct Standing<'a> {
    pub lineage: Lineage,
    pub member: Option<Member>,
    pub node: &'a Node,
}

/// A step, with what is known when it is taken.
pub struct Taken<'a> {
    pub lineage: Lineage,
    pub step: &'a Step,
    pub known: SymbolicState,
}

impl Standing<'_> {
    /// Whether the step can be taken while a process stays here.
    fn is_beside(&self, taken: &Taken) -> bool {
        match self.member {
            Some(_) => self.lineage == taken.lineage || self.lineage.runs_beside(&taken.lineage),
            None => {
                self.lineage.runs_beside(&taken.lineage)
                    && taken.step.parties().all(|party| party.control != self.node.point.control)
            }
        }
    }

    /// A member that changes only its own element leaves those of the other members alone.
    fn is_touched(&self, formula: &Term, step: &Step) -> bool {
        let own =
            step.from.as_ref().filter(|it| it.control == self.node.point.control && step.meeting.is_none());
        let is_spared = |variable: &&Term| {
            let mut writes = step.writes.iter().filter(|write| write.variable == **variable);
            own.is_some_and(|own| writes.all(|write| write.index == own.index))
        };
        let spared = step.event.assigned().filter(is_spared);
        let elements: Vec<_> = spared.filter_map(|it| Some(self.member.as_ref()?.element(it))).collect();
        mentions(formula, &step.event.assigned().cloned().collect::<Vec<_>>(), &elements)
    }
}

impl Executor<'_> {
    pub(super) fn report_interference(&mut self, taken: &[Taken]) {
        for standing in std::mem::take(&mut self.standing) {
            let process = self.outermost[standing.lineage.outermost()].clone();
            let is_open = |it: &&Taken| standing.is_beside(it) && !process.relies_on(it.step);
            for taken in taken.iter().filter(is_open) {
                let assertions = standing.node.assertions.iter();
                for assertion in assertions.filter(|it| standing.is_touched(&it.formula, taken.step)) {
                    if self.report.is_full {
                        return;
                    }
                    self.keep(assertion, &standing, taken);
                }
            }
        }
    }

    fn keep(&mut self, assertion: &Clause, standing: &Standing, taken: &Taken) {
        let (node, event, mut known) = (standing.node, &taken.step.event, taken.known.clone());
        let mut renaming = Vec::new();
        if let Some(member) = &standing.member {
            let other = member.with_index(self.fresh.next(&second_index(self.system)));
            is_bystander(&other, &node.point.control, taken.step).iter().for_each(|it| known.assume(it));
            renaming.push((member.index.clone(), other.index));
        }
        known.assume(&node.point.reached().substituted(&renaming));
        known.assume_all(&renamed(&node.assertions, &renaming));
        let mut subject = Subject::of(assertion);
        subject.name = format!("{}/{}", subject.name, event.name);
        subject.origin.push(event.origin.clone());
        let goal = known.now(&taken.step.weakest_precondition(&assertion.formula.substituted(&renaming)));
        self.report.add_unless_true(subject, Kind::InterferenceFree, &known, goal);
    }
}

/// The assertions of one member, as they are for another.
pub fn renamed(assertions: &[Clause], renaming: &[(Term, Term)]) -> Vec<Clause> {
    assertions.iter().map(|it| Clause { formula: it.formula.substituted(renaming), ..it.clone() }).collect()
}
