//! Statements into transitions: where control goes from each.

use super::cursor::Read;
use super::draft::Draft;
use super::family::{for_all, given};
use super::layout::{Layout, Point};
use super::rendezvous::{self, Offer};
use super::scope::Scope;
use super::step::{Command, Node, Process, Step};
use super::syntax::{self, Kind, Statement};
use crate::logic::parse::Tree;
use crate::logic::{Op, Term, Type};
use crate::model::{Action, Clause, Effect, Excerpt, Fairness, System, primed};
use std::sync::Arc;

/// Adds the transitions and assertions of these processes to `system`, and says when they have ended.
pub fn compile(
    processes: &[syntax::Process],
    layout: &Layout,
    scope: &Scope,
    system: &mut System,
) -> Read<Vec<Process>> {
    let inputs = system.constants.clone();
    let mut compiler = Compiler { scope, layout, inputs: &inputs, system, offers: Vec::new() };
    let mut compiled = processes.iter().map(|it| compiler.process(it)).collect::<Read<Vec<_>>>()?;
    compiler.system.terminated = Some(compiler.ended(processes));
    let mut steps = rendezvous::pair_up(&compiler.offers, scope, compiler.system)?;
    compiled.iter_mut().for_each(|process| rendezvous::hand_out(&mut steps, &mut process.body));
    Ok(compiled)
}

struct Compiler<'a> {
    scope: &'a Scope<'a>,
    layout: &'a Layout,
    inputs: &'a [Term],
    system: &'a mut System,
    offers: Vec<Offer<'a>>,
}

impl<'a> Compiler<'a> {
    fn process(&mut self, process: &'a syntax::Process) -> Read<Process> {
        let first = self.layout.point(&process.body[0]);
        let name = self.scope.region_of(&first.control).map_or(first.name, |region| region.name);
        let member = self.scope.member_of(&first.control).cloned();
        // Nothing follows the last statement of a process, so any location will do as its next.
        Ok(Process { name, member, rely: None, guarantee: None, body: self.block(&process.body, first)? })
    }

    /// That these processes have all ended. A family with no members has.
    fn ended(&self, processes: &[syntax::Process]) -> Term {
        let ended = |process: &syntax::Process| {
            let last = process.body.last()?;
            let (end, has_end) = (self.layout.point(last), matches!(last.kind, Kind::End));
            let member = self.scope.member_of(&end.control);
            (has_end || member.is_some())
                .then(|| for_all(member, if has_end { end.reached() } else { Term::truth(false) }))
        };
        processes.iter().map(ended).collect::<Option<Vec<_>>>().map_or(Term::truth(false), Term::all)
    }

    fn block(&mut self, block: &'a [Statement], after: &Point) -> Read<Vec<Node>> {
        let layout = self.layout;
        let nexts = block.iter().skip(1).map(|next| layout.point(next)).chain([after]);
        block.iter().zip(nexts).map(|(statement, next)| self.node(statement, next)).collect()
    }

    fn node(&mut self, statement: &'a Statement, next: &Point) -> Read<Node> {
        let point = self.layout.point(statement).clone();
        let (noun, stem) = if statement.is_loop() { ("invariant", "inv") } else { ("assertion", "asr") };
        let mut assertions = Vec::new();
        for (tree, number) in statement.assertions.iter().zip(1..) {
            let origin = self.scope.places.excerpt(format!("{noun} at {}", point.name), tree.span.clone());
            let (label, formula) = (format!("{}.{stem}{number}", point.name), self.scope.predicate(tree)?);
            let claim = for_all(self.scope.member_of(&point.control), point.reached().implies(&formula));
            self.system.assertions.push(self.scope.clause(&label, claim, &origin));
            assertions.push(self.clause_at(&point, &label, formula, &origin));
        }
        Ok(Node { command: self.command(statement, &point, next)?, point, assertions })
    }

    fn clause_at(&self, point: &Point, label: &str, formula: Term, origin: &Arc<Excerpt>) -> Clause {
        let clause = self.scope.clause(label, formula, origin);
        Clause { well_defined: given(self.scope.member_of(&point.control), clause.well_defined), ..clause }
    }

    fn command(&mut self, statement: &'a Statement, point: &Point, next: &Point) -> Read<Command> {
        let (scope, layout) = (self.scope, self.layout);
        let origin = scope.places.excerpt(format!("statement {}", point.name), statement.span.clone());
        if let Some(offer) = Offer::of(statement, [point, next], &origin, scope)? {
            self.offers.push(offer);
            return Ok(Command::Offer(Vec::new()));
        }
        Ok(match &statement.kind {
            Kind::End => Command::End,
            Kind::Select(branches) => {
                Command::Select(branches.iter().map(|it| self.block(it, next)).collect::<Read<_>>()?)
            }
            Kind::If(condition, then, otherwise) => {
                let condition = scope.predicate(condition)?;
                let targets = [layout.point(&then[0]), layout.point(&otherwise[0])];
                let test = self.test(point, &condition, targets, &origin);
                Command::If {
                    test,
                    condition,
                    then: self.block(then, next)?,
                    otherwise: self.block(otherwise, next)?,
                }
            }
            Kind::While { condition, variant, body } => {
                let condition = condition.as_ref().map_or(Ok(Term::truth(true)), |it| scope.predicate(it))?;
                let variant = variant.as_ref().map(|tree| self.variant(tree, point)).transpose()?;
                if let Some(variant) = &variant {
                    let is_natural = variant.formula.is_in(&Term::constant(Op::Naturals));
                    let claim = for_all(
                        scope.member_of(&point.control),
                        point.reached().and(&condition).implies(&is_natural),
                    );
                    self.system.variant_bounds.push(scope.clause(
                        variant.label.as_str(),
                        claim,
                        &variant.origin,
                    ));
                }
                let test = self.test(point, &condition, [layout.point(&body[0]), next], &origin);
                Command::While { test, condition, variant, body: self.block(body, point)? }
            }
            Kind::Cycle(body) => Command::Cycle(self.block(body, point)?),
            Kind::Parallel(processes) => {
                self.parallel(processes, [point, layout.wait(statement), next], &origin)?
            }
            kind => {
                let mut draft = self.draft(point);
                match kind {
                    Kind::Noncritical => draft.fairness = Fairness::Unfair,
                    _ => draft.run(statement)?,
                }
                draft.go_to(next);
                Command::Step(self.finish(&draft, point, None, &origin))
            }
        })
    }

    fn variant(&self, tree: &Tree, head: &Point) -> Read<Clause> {
        let origin = self.scope.places.excerpt(format!("variant at {}", head.name), tree.span.clone());
        let variant = self.scope.term(tree, Some(Type::INT))?;
        Ok(self.clause_at(head, &format!("{}.variant", head.name), variant, &origin))
    }

    fn draft(&self, point: &Point) -> Draft<'a> {
        Draft::new(self.scope, self.inputs, point)
    }

    fn test(
        &mut self,
        point: &Point,
        condition: &Term,
        [then, otherwise]: [&Point; 2],
        origin: &Arc<Excerpt>,
    ) -> Step {
        let mut draft = self.draft(point);
        if *condition.op() == Op::True {
            draft.go_to(then);
            return self.finish(&draft, point, None, origin);
        }
        let (then, otherwise) = (then.entered(), otherwise.entered());
        let goes_to = |value: &Term| primed(&point.control).equals(value);
        let change = condition.and(&goes_to(&then)).or(&condition.negated().and(&goes_to(&otherwise)));
        let effect = Effect::Either { condition: condition.clone(), then, otherwise };
        let action = self.scope.action(vec![point.control.clone()], change, effect, origin);
        draft.define(condition);
        self.finish(&draft, point, Some(action), origin)
    }

    fn parallel(
        &mut self,
        nested: &'a [syntax::Process],
        [point, wait, next]: [&Point; 3],
        origin: &Arc<Excerpt>,
    ) -> Read<Command> {
        let (mut fork, mut join) = (self.draft(point), self.draft(wait));
        fork.go_to(wait);
        join.guard(&self.ended(nested));
        join.go_to(next);
        for process in nested {
            fork.send_to(self.layout.point(&process.body[0]));
            join.send_to(self.layout.rest(process));
        }
        let fork = self.finish(&fork, point, None, origin);
        let processes = nested.iter().map(|process| self.process(process)).collect::<Read<_>>()?;
        Ok(Command::Parallel { fork, processes, join: self.finish(&join, wait, None, origin) })
    }

    fn finish(&mut self, draft: &Draft, point: &Point, test: Option<Action>, origin: &Arc<Excerpt>) -> Step {
        let step = draft.step(point.name.as_str(), test, origin);
        draft.add_to(&step, self.system);
        step
    }
}
