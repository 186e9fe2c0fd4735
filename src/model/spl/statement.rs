//! Statements into transitions, kept in the shape of the program for Hoare logic to walk.

use super::cursor::Read;
use super::layout::{Layout, Point};
use super::scope::{Scope, all_of, within};
use super::syntax::{Kind, Process, Statement};
use crate::logic::parse::{Tree, quoted};
use crate::logic::{Notation, Op, Symbol, SyntaxError, Term, Type};
use crate::model::{Action, Clause, Convergence, Effect, Event, Excerpt, Fairness, System, primed};
use std::sync::Arc;

/// A transition, and what must be so for it to be no error.
pub struct Step {
    pub event: Arc<Event>,
    /// That its formulas have a meaning.
    pub defined: Term,
    /// For each variable that it assigns, that the new value is within the type.
    pub typed: Vec<(Term, Term)>,
}

pub struct Node {
    pub point: Point,
    pub assertions: Vec<Clause>,
    pub command: Command,
}

pub enum Command {
    Step(Step),
    If { test: Step, condition: Term, then: Vec<Node>, otherwise: Vec<Node> },
    While { test: Step, condition: Term, variant: Option<Clause>, body: Vec<Node> },
    Select(Vec<Vec<Node>>),
    Parallel { fork: Step, processes: Vec<Vec<Node>>, join: Step },
    End,
}

pub fn event(name: &str, guards: Vec<Clause>, actions: Vec<Action>, origin: &Arc<Excerpt>) -> Event {
    Event {
        name: name.into(),
        convergence: Convergence::Ordinary,
        fairness: Fairness::Unfair,
        fair_for: Vec::new(),
        refines: Vec::new(),
        parameters: Vec::new(),
        guards,
        witnesses: Vec::new(),
        actions,
        origin: origin.clone(),
    }
}

pub struct Compiler<'a> {
    pub scope: &'a Scope<'a>,
    pub layout: &'a Layout,
    pub system: &'a mut System,
}

/// A transition in the making.
struct Draft {
    event: Event,
    defined: Vec<Term>,
    typed: Vec<(Term, Term)>,
    /// The variables that it assigns, but for control, each with its new value.
    values: Vec<(Term, Term)>,
}

impl Compiler<'_> {
    pub fn process(&mut self, process: &Process) -> Read<Vec<Node>> {
        // Nothing follows the last statement of a process, so any location will do as its next.
        self.block(&process.body, self.layout.point(&process.body[0]))
    }

    /// That these processes have all ended.
    pub fn ended(&self, processes: &[Process]) -> Term {
        let ends = processes.iter().map(|it| it.body.last().filter(|last| matches!(last.kind, Kind::End)));
        let ends: Option<Vec<_>> = ends.map(|end| Some(self.layout.point(end?).reached())).collect();
        ends.map_or(Term::truth(false), Term::all)
    }

    fn block(&mut self, block: &[Statement], after: &Point) -> Read<Vec<Node>> {
        let layout = self.layout;
        let nexts = block.iter().skip(1).map(|next| layout.point(next)).chain([after]);
        block.iter().zip(nexts).map(|(statement, next)| self.node(statement, next)).collect()
    }

    fn node(&mut self, statement: &Statement, next: &Point) -> Read<Node> {
        let point = self.layout.point(statement).clone();
        let (noun, stem) = if statement.is_loop() { ("invariant", "inv") } else { ("assertion", "asr") };
        let mut assertions = Vec::new();
        for (tree, number) in statement.assertions.iter().zip(1..) {
            let origin = self.scope.places.excerpt(format!("{noun} at {}", point.name), tree.span.clone());
            let (label, formula) = (format!("{}.{stem}{number}", point.name), self.scope.predicate(tree)?);
            self.system.assertions.push(self.scope.clause(
                &label,
                point.reached().implies(&formula),
                &origin,
            ));
            assertions.push(self.scope.clause(&label, formula, &origin));
        }
        Ok(Node { command: self.command(statement, &point, next)?, point, assertions })
    }

    fn command(&mut self, statement: &Statement, point: &Point, next: &Point) -> Read<Command> {
        let (scope, layout) = (self.scope, self.layout);
        let origin = scope.places.excerpt(format!("statement {}", point.name), statement.span.clone());
        let mut draft = self.draft(point, &origin);
        match &statement.kind {
            Kind::End => return Ok(Command::End),
            Kind::Select(branches) => {
                return branches
                    .iter()
                    .map(|it| self.block(it, next))
                    .collect::<Read<_>>()
                    .map(Command::Select);
            }
            Kind::If(condition, then, otherwise) => {
                let condition = scope.predicate(condition)?;
                let test = self.test(draft, &condition, layout.point(&then[0]), layout.point(&otherwise[0]));
                let (then, otherwise) = (self.block(then, next)?, self.block(otherwise, next)?);
                return Ok(Command::If { test, condition, then, otherwise });
            }
            Kind::While { condition, variant, body } => {
                let condition = condition.as_ref().map_or(Ok(Term::truth(true)), |it| scope.predicate(it))?;
                let variant = variant.as_ref().map(|tree| self.variant(tree, point)).transpose()?;
                let test = self.test(draft, &condition, layout.point(&body[0]), next);
                return Ok(Command::While { test, condition, variant, body: self.block(body, point)? });
            }
            Kind::Parallel(processes) => {
                return self.parallel(draft, processes, layout.wait(statement), next);
            }
            Kind::Skip(None) => {}
            Kind::Skip(Some(consumed)) => draft.defined.push(scope.defined(&scope.term(consumed, None)?)),
            Kind::Noncritical => draft.event.fairness = Fairness::Unfair,
            Kind::Await(condition) => self.guard(&mut draft, scope.predicate(condition)?),
            Kind::Assign(pairs) => {
                for (tree, value) in pairs {
                    let target = self.target(tree, None)?;
                    if draft.values.iter().any(|(variable, _)| *variable == target) {
                        return Err(self.error(tree, "is given two values at once"));
                    }
                    self.assign(&mut draft, &target, scope.term(value, Some(target.ty()))?);
                }
            }
            Kind::Request(semaphore) => {
                let semaphore = self.target(semaphore, Some(Type::INT))?;
                draft.event.fairness = Fairness::Compassionate;
                self.guard(
                    &mut draft,
                    Term::written(Op::Less, &[Term::num(0), semaphore.clone()], Notation::Flipped),
                );
                self.assign(&mut draft, &semaphore, Term::binary(Op::Sub, &semaphore, &Term::num(1)));
            }
            Kind::Release(semaphore) => {
                let semaphore = self.target(semaphore, Some(Type::INT))?;
                self.assign(&mut draft, &semaphore, Term::binary(Op::Add, &semaphore, &Term::num(1)));
            }
            Kind::Produce(target) => self.produce(&mut draft, &self.target(target, Some(Type::INT))?),
        }
        Ok(Command::Step(self.finish(draft, [next])))
    }

    fn error(&self, tree: &Tree, complaint: &str) -> SyntaxError {
        SyntaxError::new(tree.span.clone(), format!("{} {complaint}", quoted(self.scope.text, &tree.span)))
    }

    fn variant(&self, tree: &Tree, head: &Point) -> Read<Clause> {
        let origin = self.scope.places.excerpt(format!("variant at {}", head.name), tree.span.clone());
        Ok(self.scope.clause(
            &format!("{}.variant", head.name),
            self.scope.term(tree, Some(Type::INT))?,
            &origin,
        ))
    }

    fn draft(&self, point: &Point, origin: &Arc<Excerpt>) -> Draft {
        let guards = vec![self.scope.clause("at", point.reached(), origin)];
        let event =
            Event { fairness: Fairness::Just, ..event(point.name.as_str(), guards, Vec::new(), origin) };
        Draft { event, defined: Vec::new(), typed: Vec::new(), values: Vec::new() }
    }

    fn guard(&self, draft: &mut Draft, condition: Term) {
        let guard = self.scope.clause("guard", condition, &draft.event.origin);
        draft.defined.push(guard.well_defined.clone());
        draft.event.guards.push(guard);
    }

    /// A variable or an element of one.
    fn target(&self, tree: &Tree, expected: Option<Type>) -> Read<Term> {
        let target = self.scope.term(tree, expected)?;
        if self.scope.range_of(&target).is_none() {
            Err(self.error(tree, "cannot be given a value: it is not a variable or an element of an array"))
        } else if self.system.constants.contains(path(&target).0) {
            Err(self.error(tree, "cannot be given a value: it is declared `in`"))
        } else {
            Ok(target)
        }
    }

    /// Where two assignments of a statement meet in one element, the later wins.
    fn assign(&self, draft: &mut Draft, target: &Term, value: Term) {
        let (variable, indices) = path(target);
        draft.defined.extend([target, &value].map(|term| self.scope.defined(term)));
        draft
            .typed
            .extend(self.scope.range_of(target).map(|range| (variable.clone(), within(&value, range))));
        let earlier = draft.values.iter().position(|(known, _)| known == variable);
        let whole = earlier.map_or(variable.clone(), |index| draft.values.remove(index).1);
        draft.values.push((variable.clone(), updated(&whole, &indices, value)));
    }

    /// The new value is a parameter, so that the statement is enabled only if there is one.
    fn produce(&self, draft: &mut Draft, target: &Term) {
        let name = Symbol::new("item").variant(|name| self.scope.signature.get(name).is_some());
        let item = Term::var(name, Type::INT);
        let is_nonzero = Term::written(Op::Not, &[item.equals(&Term::num(0))], Notation::Struck);
        let range = self.scope.range_of(target);
        self.guard(draft, all_of(range.map(|range| item.is_in(range)).into_iter().chain([is_nonzero])));
        self.assign(draft, target, item.clone());
        draft.typed.clear();
        draft.event.parameters.push(item);
    }

    fn test(&mut self, mut draft: Draft, condition: &Term, then: &Point, otherwise: &Point) -> Step {
        if *condition.op() == Op::True {
            return self.finish(draft, [then]);
        }
        let goes_to = |point: &Point| primed(&point.control).equals(&point.value);
        let change = condition.and(&goes_to(then)).or(&condition.negated().and(&goes_to(otherwise)));
        let (variables, origin) = (vec![then.control.clone()], &draft.event.origin);
        let (then, otherwise) = (then.value.clone(), otherwise.value.clone());
        let effect = Effect::Either { condition: condition.clone(), then, otherwise };
        draft.event.actions.push(self.scope.action(variables, change, effect, origin));
        draft.defined.push(self.scope.defined(condition));
        self.finish(draft, [])
    }

    fn parallel(&mut self, fork: Draft, nested: &[Process], wait: &Point, next: &Point) -> Read<Command> {
        let layout = self.layout;
        let mut join = self.draft(wait, &fork.event.origin);
        self.guard(&mut join, self.ended(nested));
        let fork =
            self.finish(fork, [wait].into_iter().chain(nested.iter().map(|it| layout.point(&it.body[0]))));
        let processes = nested.iter().map(|process| self.process(process)).collect::<Read<_>>()?;
        let join = self.finish(join, [next].into_iter().chain(nested.iter().map(|it| layout.rest(it))));
        Ok(Command::Parallel { fork, processes, join })
    }

    fn finish<'p>(&mut self, draft: Draft, goes_to: impl IntoIterator<Item = &'p Point>) -> Step {
        let Draft { mut event, defined, typed, values } = draft;
        let moves = goes_to.into_iter().map(|point| (point.control.clone(), point.value.clone()));
        let actions = moves
            .chain(values)
            .map(|(variable, value)| self.scope.assignment(&variable, value, &event.origin));
        event.actions.extend(actions);
        let defined = all_of(defined);
        if let Some(at) = event.guards.first()
            && *defined.op() != Op::True
        {
            let (label, claim) = (format!("{}.defined", event.name), at.formula.implies(&defined));
            self.system.assertions.push(self.scope.clause(&label, claim, &event.origin));
        }
        let event = Arc::new(event);
        self.system.transitions.push(event.clone());
        Step { event, defined, typed }
    }
}

/// `a` and `[i, j]` for `a[i][j]`.
fn path(mut target: &Term) -> (&Term, Vec<&Term>) {
    let mut indices = Vec::new();
    while let (Op::Apply, [array, index]) = target.view() {
        indices.insert(0, index);
        target = array;
    }
    (target, indices)
}

fn updated(whole: &Term, indices: &[&Term], value: Term) -> Term {
    let [index, deeper @ ..] = indices else { return value };
    let element = updated(&Term::binary(Op::Apply, whole, index), deeper, value);
    Term::binary(Op::Override, whole, &Term::unary(Op::Listed, &Term::binary(Op::Pair, index, &element)))
}
