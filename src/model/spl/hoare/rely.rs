//! Rely and guarantee (Jones, *Tentative Steps Toward a Development Method for Interfering Programs*,
//! 1983). Both are about single steps, so neither need be reflexive or transitive.
//!
//! The assertions of a process with a rely are not tried against each step beside it, but once
//! against the rely. In turn every such step must meet the rely: through the guarantee of its process
//! if there is one, and otherwise by an obligation of its own.

use super::environment::{Environment, assigned, is_bystander, second_index, written};
use super::interference::Taken;
use super::report::Subject;
use super::state::SymbolicState;
use super::{Executor, subject};
use crate::logic::{Op, Term};
use crate::model::spl::draft::differ;
use crate::model::spl::scope::all_of;
use crate::model::spl::step::{Node, Process, Step};
use crate::model::{Clause, Kind, primed};

/// One of the program's outermost processes, which alone may state a rely or a guarantee.
pub struct Outermost<'a> {
    pub process: &'a Process,
    pub environment: Environment,
    written: Vec<Term>,
    assigned: Vec<Term>,
}

impl<'a> Outermost<'a> {
    pub fn new(process: &'a Process, environment: Environment) -> Outermost<'a> {
        Outermost { process, environment, written: written(&process.body), assigned: assigned(&process.body) }
    }

    /// Whether it has a rely, and the step is one that it, or some member of it, takes no part in.
    pub fn relies_on(&self, step: &Step) -> bool {
        let takes_part = || step.parties().any(|party| self.written.contains(&party.control));
        self.process.rely.is_some() && (self.process.member.is_some() || !takes_part())
    }
}

impl Executor<'_> {
    pub(super) fn check_guarantee(&mut self, step: &Step, process: &Process, known: &SymbolicState) {
        let Some(guarantee) = &process.guarantee else { return };
        let mut subject = subject(step, None);
        subject.origin.insert(0, guarantee.origin.clone());
        let goal = known.now(&step.meets(&guarantee.formula, &self.system.variables));
        self.report.add_unless_true(subject, Kind::Guaranteed, known, goal);
    }

    /// `known` is true all the while that control stays at `node`.
    pub(super) fn check_stability(&mut self, node: &Node, own: &Outermost, known: &SymbolicState) {
        let Some(rely) = &own.process.rely else { return };
        for assertion in node.assertions.iter().filter(|it| own.environment.bears_on(&it.formula)) {
            let mut after = self.after_others(known, &own.environment);
            after.assume_since(known, Some(rely.label), &rely.formula);
            let mut subject = Subject::of(assertion);
            subject.origin.push(rely.origin.clone());
            self.report.add_unless_true(subject, Kind::Stable, &after, after.now(&assertion.formula));
        }
    }

    fn after_others(&mut self, before: &SymbolicState, environment: &Environment) -> SymbolicState {
        let mut after = before.clone();
        self.interfere(environment, &[], &mut after);
        self.assume_invariants(&mut after);
        after
    }

    /// That the relies and guarantees have a meaning, and that each rely is met.
    pub(super) fn report_contracts(&mut self, anywhere: &SymbolicState, taken: &[Taken]) {
        for own in self.outermost.clone() {
            let Process { member, rely, guarantee, .. } = own.process;
            if rely.is_none() && guarantee.is_none() {
                continue;
            }
            let mut before = anywhere.clone();
            member.iter().for_each(|member| before.assume(&member.exists()));
            self.assume_invariants(&mut before);
            let everything = Environment { shared: self.system.variables.clone(), ..Environment::default() };
            for clause in rely.iter().chain(guarantee).filter(|it| *it.well_defined.op() != Op::True) {
                let after = self.after_others(&before, &everything);
                self.report.add(
                    Subject::of(clause),
                    Kind::WellDefined,
                    &after,
                    after.since(&before, &clause.well_defined),
                );
            }
            if let Some(rely) = rely {
                self.imply(rely, &own, &before);
            }
        }
        taken.iter().for_each(|taken| self.meet_relies(taken));
    }

    /// That a step which meets the guarantee of another process meets `rely`.
    fn imply(&mut self, rely: &Clause, own: &Outermost, before: &SymbolicState) {
        let (mut cases, mut subject) = (Vec::new(), Subject::of(rely));
        for other in self.outermost.clone() {
            let is_own = std::ptr::eq(other.process, own.process);
            let Some(guarantee) = &other.process.guarantee else { continue };
            let mut case = match &other.process.member {
                Some(member) => {
                    let second = member.with_index(self.fresh.next(&second_index(self.system)));
                    let is_another = is_own.then(|| differ(&second.index, &member.index));
                    let relation =
                        guarantee.formula.substituted(&[(member.index.clone(), second.index.clone())]);
                    [second.exists()].into_iter().chain(is_another).chain([relation]).collect()
                }
                None if is_own => continue,
                None => vec![guarantee.formula.clone()],
            };
            let is_asked =
                |it: &&Term| rely.formula.contains(&primed(it)) || guarantee.formula.contains(&primed(it));
            let kept =
                own.environment.shared.iter().filter(|it| !other.assigned.contains(it)).filter(is_asked);
            case.extend(kept.map(|variable| primed(variable).equals(variable)));
            cases.push(all_of(case));
            subject.origin.push(guarantee.origin.clone());
        }
        if !cases.is_empty() {
            let mut after = self.after_others(before, &own.environment);
            after.assume_since(before, None, &Term::any(cases));
            self.report.add_unless_true(subject, Kind::Reliable, &after, after.since(before, &rely.formula));
        }
    }

    /// That a step for which no guarantee answers meets the relies of all the others.
    fn meet_relies(&mut self, taken: &Taken) {
        if self.outermost[taken.lineage.outermost()].process.guarantee.is_some() {
            return;
        }
        let (step, mut goals, mut subject) = (taken.step, Vec::new(), subject(taken.step, None));
        for other in self.outermost.iter().filter(|it| it.relies_on(step)) {
            let Some(rely) = other.process.rely.as_ref().filter(|it| *it.formula.op() != Op::True) else {
                continue;
            };
            let meets = |relation: &Term| step.meets(relation, &self.system.variables);
            goals.push(match &other.process.member {
                Some(member) => {
                    let second = member.with_index(self.fresh.next(&second_index(self.system)));
                    let stands_by =
                        Term::all(is_bystander(&second, &other.process.body[0].point.control, step));
                    stands_by
                        .implies(&meets(&rely.formula.substituted(&[(member.index.clone(), second.index)])))
                }
                None => meets(&rely.formula),
            });
            subject.origin.push(rely.origin.clone());
        }
        self.report.add_unless_true(subject, Kind::Reliable, &taken.known, taken.known.now(&all_of(goals)));
    }
}
