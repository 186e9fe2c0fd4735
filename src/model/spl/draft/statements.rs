//! What each statement that is one step, or part of one, does to a draft.

use super::{Draft, differ};
use crate::logic::parse::{Node, Tree};
use crate::logic::{Notation, Op, SyntaxError, Term, Type};
use crate::model::Fairness;
use crate::model::spl::array::path;
use crate::model::spl::cursor::Read;
use crate::model::spl::scope::all_of;
use crate::model::spl::syntax::{Kind, Statement};

/// The statements of a group could otherwise double a value, or the number of parameters, each time.
const LARGEST_IN_GROUP: usize = 20_000;

impl Draft<'_> {
    pub(super) fn read(&mut self, tree: &Tree, expected: Option<Type>) -> Read<Term> {
        let term = self.own(self.scope.term(tree, expected)?);
        self.define(&term);
        Ok(term)
    }

    /// A variable or an element of one.
    pub(super) fn target(&mut self, tree: &Tree, expected: Option<Type>) -> Read<Term> {
        let scope = self.scope;
        let target = scope.term(tree, expected)?;
        let (variable, indices) = path(&target);
        let mut buffers = scope.channels.values().filter_map(|channel| channel.buffer.as_ref());
        if scope.range_of(&target).is_none() || scope.region_of(variable).is_some() {
            return Err(
                scope.error(tree, "cannot be given a value: it is not a variable or an element of an array")
            );
        } else if self.inputs.contains(variable) {
            return Err(scope.error(tree, "cannot be given a value: it is declared `in`"));
        } else if buffers.any(|buffer| buffer.contents == *variable || buffer.length == *variable) {
            return Err(scope.error(tree, "cannot be given a value: only `⇐` and `⇒` change a channel"));
        }
        scope.warn_of_trespass(tree, variable, indices.first().copied());
        let target = self.own(target);
        self.define(&target);
        Ok(target)
    }

    /// Runs a statement that is a whole step, or a part of a group.
    pub fn run(&mut self, statement: &Statement) -> Read<()> {
        let one = Term::num(1);
        match &statement.kind {
            Kind::Skip(None) => {}
            Kind::Skip(Some(consumed)) => drop(self.read(consumed, None)?),
            Kind::Await(condition) => {
                let condition = self.read(condition, Some(Type::PRED))?;
                self.guard(&condition);
            }
            Kind::Assign(pairs) => self.assign_all(pairs)?,
            Kind::Request(semaphore) => {
                let semaphore = self.target(semaphore, Some(Type::INT))?;
                self.fairness = Fairness::Compassionate;
                self.guard(&Term::written(Op::Less, &[Term::num(0), semaphore.clone()], Notation::Flipped));
                self.assign(&[(semaphore.clone(), Term::binary(Op::Sub, &semaphore, &one))], false);
            }
            Kind::Release(semaphore) => {
                let semaphore = self.target(semaphore, Some(Type::INT))?;
                self.assign(&[(semaphore.clone(), Term::binary(Op::Add, &semaphore, &one))], false);
            }
            Kind::Produce(target) => self.produce(target)?,
            Kind::Choose(target, set) => {
                let target = self.target(target, None)?;
                let (set, item) =
                    (self.read(set, Some(Type::set(target.ty())))?, self.choice("item", target.ty()));
                self.guard(&item.is_in(&set));
                self.assign(&[(target, item)], false);
            }
            Kind::Send(port, message) => self.send(port, message)?,
            Kind::Receive(port, target) => self.receive(port, target)?,
            Kind::Grouped(block) => self.run_group(block)?,
            Kind::If(condition, then, otherwise) => {
                let condition = self.read(condition, Some(Type::PRED))?;
                self.run_either([(Some(condition.clone()), then), (Some(condition.negated()), otherwise)])?;
            }
            Kind::Select(branches) => self.run_either(branches.iter().map(|branch| (None, branch)))?,
            Kind::Noncritical | Kind::While { .. } | Kind::Cycle(_) | Kind::Parallel(_) | Kind::End => {
                let message = "a group is one step, so it cannot hold a loop, `||` or `noncritical`";
                return Err(SyntaxError::new(statement.span.clone(), message));
            }
        }
        self.learn_guards();
        Ok(())
    }

    pub(super) fn learn_guards(&mut self) {
        let unknown = self.guards.iter().filter(|guard| !self.context.contains(guard));
        self.context.extend(unknown.cloned().collect::<Vec<_>>());
    }

    pub fn run_group(&mut self, block: &[Statement]) -> Read<()> {
        for statement in block {
            only_unmarked(statement)?;
            self.run(statement)?;
            let parts = self.values.iter().map(|(_, value)| value).chain(&self.guards);
            if parts.map(|it| it.size() as usize).sum::<usize>() > LARGEST_IN_GROUP {
                return Err(SyntaxError::new(
                    statement.span.clone(),
                    "this group does too much in one step: split it",
                ));
            }
        }
        Ok(())
    }

    fn run_either<'b>(
        &mut self,
        blocks: impl IntoIterator<Item = (Option<Term>, &'b Vec<Statement>)>,
    ) -> Read<()> {
        let mut branches = Vec::<Draft>::new();
        for (condition, block) in blocks {
            let mut branch = self.clone();
            if let Some(earlier) = branches.last() {
                branch.choices.clone_from(&earlier.choices);
            }
            condition.iter().for_each(|condition| branch.guard(condition));
            branch.learn_guards();
            branch.run_group(block)?;
            branches.push(branch);
        }
        self.merge(&branches);
        Ok(())
    }

    fn assign_all(&mut self, written: &[(Tree, Tree)]) -> Read<()> {
        let mut pairs = Vec::<(Term, Term)>::new();
        for (tree, value) in written {
            let target = self.target(tree, None)?;
            let is_whole = matches!(tree.node, Node::Name(_));
            if is_whole && pairs.iter().any(|(other, _)| *other == target || *path(other).0 == target) {
                return Err(self.scope.error(tree, "is given two values at once"));
            }
            let value = self.read(value, Some(target.ty()))?;
            pairs.push((target, value));
        }
        self.assign(&pairs, false);
        Ok(())
    }

    /// The new value is a parameter, so that the statement is enabled only if there is one.
    fn produce(&mut self, tree: &Tree) -> Read<()> {
        let position = self.party().defined.len();
        let target = self.target(tree, Some(Type::INT))?;
        let (item, range) = (self.choice("item", Type::INT), self.scope.range_of(&target));
        let guard = all_of(range.map(|it| item.is_in(it)).into_iter().chain([differ(&item, &Term::num(0))]));
        self.define(&guard);
        self.party().defined[position..].rotate_right(1);
        self.guard(&guard);
        self.assign(&[(target, item)], true);
        Ok(())
    }
}

pub fn only_unmarked(statement: &Statement) -> Read<()> {
    if statement.labels.is_empty() && statement.assertions.is_empty() {
        return Ok(());
    }
    let message = "control is never inside a group, so labels and assertions must stand before it";
    Err(SyntaxError::new(statement.span.clone(), message))
}
