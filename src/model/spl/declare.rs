//! Declarations into constants, variables, channels and axioms.

use super::array::arrays;
use super::channel::Channel;
use super::cursor::Read;
use super::family::{Member, for_all};
use super::initial::{FirstState, conjuncts, mentions_variable, of_family};
use super::layout::Layout;
use super::scope::{Scope, all_of};
use super::syntax::{Capacity, Declaration, Mode, Name, Program, WrittenType};
use crate::logic::parse::{Node, Tree};
use crate::logic::{Notation, Op, Symbol, SyntaxError, Term, Type};
use crate::model::{Excerpt, System};
use std::sync::Arc;

/// Fills in all that the declarations give, and returns what they say of the first state.
pub fn declare(
    program: &Program,
    layout: &Layout,
    scope: &mut Scope,
    system: &mut System,
) -> Read<FirstState> {
    let is_in_family = |declaration: &&Declaration| {
        scope.region_at(declaration.span.start).is_some_and(|region| layout.regions[region].1.is_some())
    };
    let (of_members, others): (Vec<_>, Vec<_>) = program.declarations.iter().partition(is_in_family);
    let mut declarer = Declarer { program, layout, scope, system, first: FirstState::default() };
    others.into_iter().try_for_each(|it| declarer.names(it))?;
    declarer.families()?;
    of_members.into_iter().try_for_each(|it| declarer.names(it))?;
    declarer.conditions()?;
    let mut first = declarer.first;
    first.values.splice(0..0, layout.first_values(scope));
    Ok(first)
}

struct Declarer<'a, 's> {
    program: &'a Program,
    layout: &'a Layout,
    scope: &'a mut Scope<'s>,
    system: &'a mut System,
    first: FirstState,
}

impl Declarer<'_, '_> {
    fn excerpt(&self, declaration: &Declaration) -> Arc<Excerpt> {
        self.scope.places.excerpt("declaration".into(), declaration.span.clone())
    }

    fn fresh(&self, name: &str) -> Symbol {
        Symbol::new(name).variant(|it| self.layout.is_in_use(it) || self.scope.signature.get(it).is_some())
    }

    fn families(&mut self) -> Read<()> {
        for (position, (_, family)) in self.layout.regions.iter().enumerate() {
            let Some((family, index)) = family else { continue };
            let range = self.unchanging(&family.range, None)?;
            let region = &mut self.scope.regions[position];
            let locations = arrays(&range, &self.layout.span_of(&region.control));
            self.scope.ranges.insert(region.control.clone(), locations);
            region.meanings.insert(family.index, index.clone());
            region.member = Some(Member { index: index.clone(), range });
        }
        Ok(())
    }

    fn names(&mut self, declaration: &Declaration) -> Read<()> {
        if declaration.ty.has_channels() {
            return declaration.names.iter().try_for_each(|name| self.channel(name, declaration));
        }
        let (origin, home) = (self.excerpt(declaration), self.scope.region_at(declaration.span.start));
        let member = self.scope.member_at(declaration.span.start).cloned();
        let mut range = self.range(&declaration.ty)?;
        if let Some(member) = &member {
            range = arrays(&member.range, &range);
        }
        for name in &declaration.names {
            let symbol = self.full_name(name, home)?;
            let variable = self.variable(symbol, &range, declaration.mode, &origin);
            let Some(region) = home.map(|home| &mut self.scope.regions[home]) else { continue };
            if declaration.mode == Mode::Own {
                region.owned.push(variable.clone());
            }
            if symbol != name.symbol || member.is_some() {
                let own = member.as_ref().map_or(variable.clone(), |member| member.element(&variable));
                if region.meanings.insert(name.symbol, own).is_some() {
                    return Err(name.already_in_use());
                }
            }
        }
        Ok(())
    }

    /// `t_P`, if a process beside `P` has a `t` too.
    fn full_name(&self, name: &Name, home: Option<usize>) -> Read<Symbol> {
        let all = self.program.declarations.iter().flat_map(|it| &it.names);
        let (regions, mut full_name) = (&self.scope.regions, name.symbol);
        for other in all.filter(|other| other.symbol == name.symbol && other.span != name.span) {
            match home.zip(self.scope.region_at(other.span.start)).map(|(a, b)| (&regions[a], &regions[b])) {
                Some((own, its)) if !own.encloses(its) && !its.encloses(own) => {
                    full_name = self.fresh(&format!("{}_{}", name.symbol, own.name));
                }
                _ => {
                    return Err(
                        if other.span.start > name.span.start { other } else { name }.already_in_use()
                    );
                }
            }
        }
        Ok(full_name)
    }

    fn variable(&mut self, name: Symbol, range: &Term, mode: Mode, origin: &Arc<Excerpt>) -> Term {
        let variable = Term::var(name, range.ty().element().unwrap_or(Type::INVALID));
        let (names, facts) = match mode {
            Mode::In => (&mut self.system.constants, &mut self.system.axioms),
            Mode::InOut | Mode::Own => (&mut self.system.variables, &mut self.system.types),
        };
        if !range.is_universe() {
            facts.push(self.scope.clause(&format!("{name}.type"), variable.is_in(range), origin));
        }
        self.scope.signature.include(&variable);
        self.scope.ranges.insert(variable.clone(), range.clone());
        names.push(variable.clone());
        variable
    }

    fn channel(&mut self, name: &Name, declaration: &Declaration) -> Read<()> {
        if self.scope.member_at(name.span.start).is_some() {
            let message =
                "a family has no channels of its own: declare an `array [1..N] of channel …` before it";
            return Err(SyntaxError::new(name.span.clone(), message));
        } else if self.full_name(name, self.scope.region_at(name.span.start))? != name.symbol {
            return Err(name.already_in_use());
        }
        let (mut dimensions, mut ty) = (Vec::new(), &declaration.ty);
        while let WrittenType::Array(indices, elements) = ty {
            dimensions.push(self.unchanging(indices, None)?);
            ty = elements;
        }
        let mut channel = Channel { dimensions, messages: self.range(ty)?, buffer: None };
        let capacity = match ty {
            WrittenType::Channel(Capacity::Bounded(tree), _) => {
                Some(Some(self.unchanging(tree, Some(Type::INT))?))
            }
            WrittenType::Channel(Capacity::Unbounded, _) => Some(None),
            _ => None,
        };
        if let Some(capacity) = capacity {
            let (origin, length) =
                (self.excerpt(declaration), self.fresh(&format!("{}_length", name.symbol)));
            let mut variable = |name, range: &Term| self.variable(name, range, Mode::InOut, &origin);
            channel.add_buffer([name.symbol, length], capacity, &mut variable);
            self.first.values.extend(channel.first_values());
            let shape =
                channel.shape().map(|it| self.scope.clause(&format!("{}.queue", name.symbol), it, &origin));
            self.system.control_facts.extend(shape);
        }
        self.scope.channels.insert(name.symbol, channel);
        Ok(())
    }

    /// The `where` clauses and the axioms, which keep their order.
    fn conditions(&mut self) -> Read<()> {
        let (scope, mut axioms) = (&*self.scope, Vec::new());
        for declaration in &self.program.declarations {
            let Some(tree) = &declaration.condition else { continue };
            if declaration.ty.has_channels() {
                only_empty(tree)?;
                continue;
            }
            let (member, condition) = (scope.member_at(tree.span.start), all_of(conjuncts(tree, scope)?));
            if declaration.mode == Mode::In {
                let name = declaration.names.first().map_or("", |name| name.symbol.as_str());
                axioms.push((
                    format!("{name}.where"),
                    tree,
                    for_all(member, condition),
                    self.excerpt(declaration),
                ));
            } else {
                for conjunct in condition.operands(&Op::And) {
                    self.first.require(&of_family(conjunct.clone(), member, scope), self.system);
                }
            }
        }
        for axiom in &self.program.axioms {
            let origin = scope.places.excerpt(format!("axiom {}", axiom.name), axiom.span.clone());
            let formula = for_all(scope.member_at(axiom.span.start), scope.predicate(&axiom.formula)?);
            axioms.push((axiom.name.to_string(), &axiom.formula, formula, origin));
        }
        axioms.sort_by_key(|(_, tree, ..)| tree.span.start);
        for (label, tree, formula, origin) in axioms {
            only_inputs(&formula, tree, self.system)?;
            self.system.axioms.push(scope.clause(&label, formula, &origin));
        }
        Ok(())
    }

    fn unchanging(&self, tree: &Tree, expected: Option<Type>) -> Read<Term> {
        let term = self.scope.term(tree, expected)?;
        only_inputs(&term, tree, self.system).map(|()| term)
    }

    /// The set of all values of a type; for a channel, of all messages.
    fn range(&self, ty: &WrittenType) -> Read<Term> {
        let range = match ty {
            WrittenType::Integer => Term::constant(Op::Integers),
            WrittenType::Natural => Term::constant(Op::Naturals),
            WrittenType::Bool => Term::constant(Op::Bools),
            WrittenType::Range(tree) => self.unchanging(tree, None)?,
            WrittenType::Array(indices, elements) => {
                arrays(&self.unchanging(indices, None)?, &self.range(elements)?)
            }
            WrittenType::Function(arguments, result) => {
                let ranges = arguments.iter().map(|it| self.range(it)).collect::<Read<Vec<_>>>()?;
                let tuples =
                    ranges.into_iter().reduce(|left, right| Term::binary(Op::Product, &left, &right));
                arrays(&tuples.unwrap_or(Term::constant(Op::Integers)), &self.range(result)?)
            }
            WrittenType::Channel(_, messages) => self.range(messages)?,
        };
        if range.ty() == Type::INVALID { Err(SyntaxError::too_large(0..0)) } else { Ok(range) }
    }
}

fn only_inputs(term: &Term, tree: &Tree, system: &System) -> Read<()> {
    if mentions_variable(term, system) {
        return Err(SyntaxError::new(
            tree.span.clone(),
            "this must not change, so it can use only `in` variables",
        ));
    }
    Ok(())
}

/// Of a channel one may say `c = Λ`, which is so anyway.
fn only_empty(tree: &Tree) -> Read<()> {
    let is_empty = |value: &Tree| match value.node {
        Node::Name(name) => ["Λ", "empty"].contains(&name.as_str()),
        _ => matches!(value.node, Node::Generic(_)),
    };
    match (&tree.node, tree.args.as_slice()) {
        (Node::Op(Op::And, _), parts) => parts.iter().try_for_each(only_empty),
        (Node::Op(Op::Equal, Notation::Plain), [_, value]) if is_empty(value) => Ok(()),
        _ => Err(SyntaxError::new(tree.span.clone(), "a channel always starts empty, so leave this out")),
    }
}
