//! The verification conditions of Hoare logic, by forward symbolic execution (King, *Symbolic
//! Execution and Program Testing*, 1976).
//!
//! It carries strongest postconditions forward, not weakest preconditions back, so that hypotheses
//! come in the order of the program. Branches are joined rather than followed apart. The executor
//! havocs (forgets the value of), at the head of a loop, what the loop may change, and before every
//! statement what parallel processes may change. Assertions and loop invariants bring knowledge back.
//!
//! A family is executed once, for a member whose index is any one value. The others run beside it.
//!
//! Nothing here is circular. Take the first step of a run that is an error or breaks a type or an
//! assertion: its obligation assumes those only of earlier states. It also assumes the program's
//! invariants, whose own obligations assume neither types nor assertions.

mod environment;
mod interference;
mod lasting;
mod rely;
mod report;
mod state;

use super::family::for_all;
use super::layout::Point;
use super::scope::all_of;
use super::step::{Command, Meeting, Node, Process, Step, nodes_in};
use crate::logic::{Op, Term};
use crate::model::{Clause, Diagnostic, Kind, Obligation, System, primed};
use environment::{Environment, add_new, assigned, written};
use interference::{Lineage, Standing, Taken, renamed};
use lasting::lasting;
use rely::Outermost;
use report::{Report, Subject};
use state::{FreshNames, SymbolicState};
use std::borrow::Cow;
use std::rc::Rc;

/// A program with its assertions.
pub struct Outline<'a> {
    pub start: &'a Step,
    pub processes: &'a [Process],
    /// The first statement, if its assertions are given and not to be shown.
    pub precondition: Option<&'a Node>,
    pub postconditions: &'a [Clause],
}

pub fn obligations(system: &System, outline: &Outline, diagnostics: &mut Vec<Diagnostic>) -> Vec<Obligation> {
    let Outline { start, processes, postconditions, .. } = *outline;
    let report = Report { system, obligations: Vec::new(), diagnostics, is_full: false };
    let environments = Environment::default().of_each(processes, system);
    let outermost =
        processes.iter().zip(environments).map(|(it, around)| Rc::new(Outermost::new(it, around))).collect();
    let (fresh, standing, taken) = Default::default();
    let mut executor = Executor { system, outline, report, fresh, outermost, standing, taken, parallels: 0 };
    let mut known = SymbolicState::default();
    executor.report.define(&system.axioms, &mut known);
    let mut anywhere = known.clone();
    executor.havoc(&system.variables, &mut anywhere);
    executor.report.define(&system.invariants, &mut anywhere);
    executor.initialise(start, &mut known);
    let known = executor.parallel(processes, known, &Surroundings::default());
    for postcondition in postconditions {
        let subject = || Subject::of(postcondition);
        executor.report.add_unless_true(
            subject(),
            Kind::WellDefined,
            &known,
            known.now(&postcondition.well_defined),
        );
        executor.report.add(subject(), Kind::Postcondition, &known, known.now(&postcondition.formula));
    }
    let taken = std::mem::take(&mut executor.taken);
    executor.report_contracts(&anywhere, &taken);
    executor.report_interference(&taken);
    executor.report.obligations
}

struct Executor<'a> {
    system: &'a System,
    outline: &'a Outline<'a>,
    report: Report<'a>,
    fresh: FreshNames,
    outermost: Vec<Rc<Outermost<'a>>>,
    standing: Vec<Standing<'a>>,
    taken: Vec<Taken<'a>>,
    parallels: usize,
}

#[derive(Default)]
struct Surroundings {
    lineage: Lineage,
    environment: Environment,
    /// What is true between the states before and after any number of steps by others.
    lasting: Vec<Term>,
}

fn subject<'s>(step: &'s Step, part: Option<&dyn std::fmt::Display>) -> Subject<'s> {
    let name = part.map_or(step.title.clone(), |part| format!("{}/{part}", step.title));
    Subject { name, statement: Some(&step.event.name), origin: vec![step.event.origin.clone()] }
}

/// Control is at `point`.
fn locate(point: &Point, known: &mut SymbolicState, around: &Surroundings) {
    let member = around.environment.member.as_ref();
    if member.is_none_or(|member| known.element(&point.control, member) != point.value) {
        known.set(&point.control, known.now(&point.entered()));
    }
}

impl<'a> Executor<'a> {
    fn initialise(&mut self, start: &Step, known: &mut SymbolicState) {
        self.check(start, known);
        let actions = &start.event.actions;
        let feasible = all_of(actions.iter().map(|action| action.feasible.clone()));
        self.report.add_unless_true(subject(start, None), Kind::Feasible, known, feasible);
        for action in actions {
            action
                .values()
                .for_each(|(variable, value)| known.assign(variable, value.clone(), &mut self.fresh));
            if !action.is_deterministic() {
                self.havoc(&action.variables, known);
                let unprimed: Vec<_> = action.variables.iter().map(|it| (primed(it), it.clone())).collect();
                let condition = action.clause.formula.substituted(&unprimed);
                let is_type = |it: &&Term| self.system.types.iter().any(|ty| ty.formula == **it);
                let conjuncts = condition.operands(&Op::And).into_iter();
                conjuncts
                    .filter(|it| !is_type(it) && !it.args().last().is_some_and(Term::is_universe))
                    .for_each(|it| known.assume(it));
            }
        }
    }

    /// Of these variables, only their types remain known.
    fn havoc(&mut self, variables: &[Term], known: &mut SymbolicState) {
        variables.iter().for_each(|variable| known.havoc(variable, &mut self.fresh));
        let is_forgotten = |ty: &&Clause| ty.formula.args().first().is_some_and(|it| variables.contains(it));
        known.assume_in_background(self.system.types.iter().filter(is_forgotten));
    }

    fn assume_invariants(&self, known: &mut SymbolicState) {
        known.assume_in_background(&self.system.control_facts);
        known.assume_all(&self.system.invariants);
    }

    /// Others take steps, between whose first and last states the `lasting` relations hold.
    fn interfere(&mut self, environment: &Environment, lasting: &[Term], known: &mut SymbolicState) {
        let before = (environment.member.is_some() || !lasting.is_empty()).then(|| known.clone());
        self.havoc(&environment.shared, known);
        let Some(before) = before else { return };
        if let Some(member) = &environment.member {
            environment
                .private
                .iter()
                .for_each(|it| known.assume_element(it, member, &before.element(it, member)));
        }
        lasting.iter().for_each(|relation| known.assume_since(&before, None, relation));
    }

    /// That the assertions of `node` hold as control gets there.
    fn arrive(&mut self, node: &Node, kind: Kind, known: &mut SymbolicState, around: &Surroundings) {
        locate(&node.point, known, around);
        if !node.assertions.is_empty() {
            self.assume_invariants(known);
        }
        let is_given = self.outline.precondition.is_some_and(|first| std::ptr::eq(first, node));
        for assertion in &node.assertions {
            let mut known = Cow::Borrowed(&*known);
            if is_given {
                known.to_mut().assume_all([assertion]);
            }
            self.report.add(Subject::of(assertion), kind, &known, known.now(&assertion.formula));
        }
    }

    /// Control stays at `node` while others change what they may.
    fn stay(&mut self, node: &'a Node, known: &mut SymbolicState, around: &Surroundings) {
        self.interfere(&around.environment, &around.lasting, known);
        self.assume_invariants(known);
        self.report.define(&node.assertions, known);
        if !node.assertions.is_empty() {
            self.check_stability(node, &self.outermost[around.lineage.outermost()].clone(), known);
            let (lineage, member) = (around.lineage.clone(), around.environment.member.clone());
            self.standing.push(Standing { lineage, member, node });
        }
    }

    /// Control is at the `head` of the loop after any number of rounds.
    fn enter(&mut self, whole: &Node, head: &Node, known: &mut SymbolicState, around: &Surroundings) {
        self.arrive(head, Kind::LoopEntry, known, around);
        let whole = std::slice::from_ref(whole);
        if !around.lasting.is_empty() {
            // The loop's own steps come between those of the others, and may break what they keep.
            let assigned = assigned(whole);
            let is_kept = |relation: &&Term| !assigned.iter().any(|variable| relation.contains(variable));
            let kept: Vec<_> = around.lasting.iter().filter(is_kept).cloned().collect();
            self.interfere(&around.environment, &kept, known);
        }
        self.havoc(&written(whole), known);
        locate(&head.point, known, around);
    }

    fn block(&mut self, block: &'a [Node], mut known: SymbolicState, around: &Surroundings) -> SymbolicState {
        for node in block {
            let head = if let Command::Cycle(body) = &node.command { &body[0] } else { node };
            match node.command {
                Command::While { .. } | Command::Cycle(_) => self.enter(node, head, &mut known, around),
                _ => self.arrive(node, Kind::Assertion, &mut known, around),
            }
            self.stay(head, &mut known, around);
            known = self.command(node, known, around);
        }
        known
    }

    fn command(&mut self, node: &'a Node, mut known: SymbolicState, around: &Surroundings) -> SymbolicState {
        match &node.command {
            Command::End => {}
            Command::Step(step) => self.take(step, &mut known, around),
            Command::Offer(steps) if steps.len() == 1 => self.take(&steps[0], &mut known, around),
            Command::Offer(steps) => {
                let ends = steps.iter().map(|step| {
                    let mut known = known.clone();
                    self.take(step, &mut known, around);
                    known
                });
                let ends = ends.collect();
                return known.join(ends, &mut self.fresh);
            }
            Command::Cycle(body) => {
                let after_first = self.command(&body[0], known.clone(), around);
                let mut after_round = self.block(&body[1..], after_first, around);
                self.arrive(&body[0], Kind::LoopKept, &mut after_round, around);
                known.assume(&Term::truth(false));
            }
            Command::If { test, condition, then, otherwise } => {
                self.take(test, &mut known, around);
                let branches =
                    [(condition.clone(), then), (condition.negated(), otherwise)].map(|(case, block)| {
                        let mut known = known.clone();
                        known.assume(&case);
                        self.block(block, known, around)
                    });
                return known.join(branches.into(), &mut self.fresh);
            }
            Command::While { test, condition, variant, body } => {
                self.take(test, &mut known, around);
                let mut inside = known.clone();
                inside.assume(condition);
                self.round(node, variant.as_ref(), body, inside, around);
                if variant.is_none() && !self.outline.postconditions.is_empty() {
                    let message = "this loop has no `variant`, so nothing shows that it ends: \
                                   `ensures` is proved only of the runs that do";
                    self.report
                        .diagnostics
                        .push(Diagnostic::warning(test.event.origin.place.clone(), message));
                }
                known.assume(&condition.negated());
            }
            Command::Select(branches) => {
                let ends = branches.iter().filter_map(|branch| branch.split_first()).map(|(first, rest)| {
                    let known = self.command(first, known.clone(), around);
                    self.block(rest, known, around)
                });
                let ends = ends.collect();
                return known.join(ends, &mut self.fresh);
            }
            Command::Parallel { fork, processes, join } => {
                self.take(fork, &mut known, around);
                known = self.parallel(processes, known, around);
                self.take(join, &mut known, around);
            }
        }
        known
    }

    /// Once through the body of the loop at `head`.
    fn round(
        &mut self,
        head: &Node,
        variant: Option<&Clause>,
        body: &'a [Node],
        mut known: SymbolicState,
        around: &Surroundings,
    ) {
        locate(&head.point, &mut known, around);
        let before = variant.map(|variant| {
            let subject = || Subject::of(variant);
            self.report.add_unless_true(
                subject(),
                Kind::WellDefined,
                &known,
                known.now(&variant.well_defined),
            );
            let before = known.now(&variant.formula);
            self.report.add(
                subject(),
                Kind::LoopBounded,
                &known,
                before.is_in(&Term::constant(Op::Naturals)),
            );
            before
        });
        let mut known = self.block(body, known, around);
        self.arrive(head, Kind::LoopKept, &mut known, around);
        if let Some((variant, before)) = variant.zip(before) {
            // It must still be smaller when the condition is next tested.
            if around.environment.bears_on(&variant.formula) {
                self.interfere(&around.environment, &around.lasting, &mut known);
                known.assume_all(&head.assertions);
            }
            self.assume_invariants(&mut known);
            let goal = Term::binary(Op::Less, &known.now(&variant.formula), &before);
            self.report.add(Subject::of(variant), Kind::LoopFalls, &known, goal);
        }
    }

    /// The other party to a joint step is in its place, so its assertions there hold.
    fn meet(&mut self, step: &Step, meeting: &Meeting, known: &mut SymbolicState) {
        let partner = &meeting.partner;
        partner.index.iter().for_each(|index| known.havoc(index, &mut self.fresh));
        meeting.presence.operands(&Op::And).into_iter().for_each(|it| known.assume(it));
        let nodes = self.outline.processes.iter().flat_map(|process| nodes_in(&process.body));
        for node in nodes.filter(|it| it.point.control == partner.control && it.point.value == partner.value)
        {
            let renaming = node.point.index.clone().zip(partner.index.clone());
            known.assume_all(&renamed(&node.assertions, renaming.as_slice()));
        }
        if meeting.is_sender {
            let subject = subject(step, Some(&meeting.channel));
            self.report.add_unless_true(subject, Kind::WithinType, known, known.now(&meeting.fits));
        }
        known.assume(&meeting.fits);
    }

    /// Checks that the step is no error, and assumes its guards.
    fn check(&mut self, step: &Step, known: &mut SymbolicState) {
        let event = &step.event;
        step.meeting.iter().for_each(|meeting| self.meet(step, meeting, known));
        self.report.add_unless_true(subject(step, None), Kind::WellDefined, known, known.now(&step.defined));
        step.choices.iter().for_each(|choice| known.havoc(choice, &mut self.fresh));
        event.guards.iter().for_each(|guard| known.assume(&guard.formula));
        let mut known = known.clone();
        known.assume(&step.defined);
        for variable in event.assigned() {
            let own = step.typed.iter().filter(|(assigned, _)| assigned == variable);
            let goal = known.now(&all_of(own.map(|(_, condition)| condition.clone())));
            self.report.add_unless_true(subject(step, Some(variable)), Kind::WithinType, &known, goal);
        }
    }

    /// After a test, control is left for the next statement to set.
    fn take(&mut self, step: &'a Step, known: &mut SymbolicState, around: &Surroundings) {
        self.check(step, known);
        self.check_guarantee(step, self.outermost[around.lineage.outermost()].process, known);
        let has_company = self.system.controls.len() > 1 || around.environment.member.is_some();
        if has_company && !step.is_second_view() {
            self.taken.push(Taken { lineage: around.lineage.clone(), step, known: known.trimmed() });
        }
        let values = step.event.actions.iter().flat_map(|action| action.values());
        let values: Vec<_> = values.map(|(variable, value)| (variable, known.now(value))).collect();
        values.into_iter().for_each(|(variable, value)| known.assign(variable, value, &mut self.fresh));
    }

    /// What is known once all of `processes` have ended.
    fn parallel(
        &mut self,
        processes: &'a [Process],
        start: SymbolicState,
        around: &Surroundings,
    ) -> SymbolicState {
        self.parallels += 1;
        let parallel = self.parallels;
        let environments = around.environment.of_each(processes, self.system);
        let (mut known, mut contested) = (start.clone(), around.environment.shared.clone());
        for (branch, (process, environment)) in processes.iter().zip(environments).enumerate() {
            let own = written(&process.body);
            add_new(&mut contested, own.iter().filter(|variable| environment.shared.contains(variable)));
            let lasting =
                process.rely.iter().flat_map(|it| lasting(&it.formula, &environment, &self.system.variables));
            let beside = Surroundings {
                lineage: around.lineage.child(parallel, branch),
                lasting: lasting.collect(),
                environment,
            };
            let mut first = start.clone();
            if let Some(member) = &process.member {
                // Nothing is learnt from one member, since there may be none.
                first.fix(&member.index);
                first.assume(&member.exists());
                self.block(&process.body, first, &beside);
                continue;
            }
            let end = self.block(&process.body, first, &beside);
            known.learn_from(&end, &start);
            own.iter().for_each(|variable| known.set(variable, end.now(variable)));
        }
        self.havoc(&contested, &mut known);
        let ends = || processes.iter().filter_map(|it| Some((it.member.as_ref(), it.body.last()?)));
        for (member, end) in ends() {
            match (member, &end.command) {
                (None, _) => known.set(&end.point.control, end.point.value.clone()),
                (Some(_), Command::End) => known.assume(&for_all(member, end.point.reached())),
                (Some(_), _) => known.assume(&for_all(member, Term::truth(false))),
            }
        }
        self.assume_invariants(&mut known);
        for (member, end) in ends() {
            let of_all = |it: &Clause| Clause { formula: for_all(member, it.formula.clone()), ..it.clone() };
            known.assume_all(&end.assertions.iter().map(of_all).collect::<Vec<_>>());
        }
        known
    }
}
