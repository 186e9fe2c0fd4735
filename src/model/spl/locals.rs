//! The names that mean something else inside a process, and the primed names of a rely or guarantee.

use super::cursor::Read;
use super::family::{Member, with_members_located};
use super::formula;
use super::region::Region;
use super::scope::Scope;
use crate::logic::parse::{Node, Tree, quoted};
use crate::logic::{Declared, Op, Symbol, SyntaxError, Term, Type};
use rustc_hash::{FxHashMap, FxHashSet};
use std::ops::Range;

/// Calls `visit` with each name in `tree`, and whether an index follows it.
fn each_name(tree: &mut Tree, is_indexed: bool, visit: &mut impl FnMut(&mut Symbol, &Range<usize>, bool)) {
    let has_index = matches!(tree.node, Node::Apply | Node::Op(Op::Image, _));
    if let Node::Name(name) = &mut tree.node {
        visit(name, &tree.span, is_indexed);
    }
    for (position, arg) in tree.args.iter_mut().enumerate() {
        each_name(arg, has_index && position == 0, visit);
    }
}

impl Scope<'_> {
    /// The innermost process at this place in the text. Each region comes before those inside it.
    pub fn region_at(&self, at: usize) -> Option<usize> {
        self.regions.iter().rposition(|region| region.span.contains(&at))
    }

    pub fn member_at(&self, at: usize) -> Option<&Member> {
        self.regions[self.region_at(at)?].member.as_ref()
    }

    pub fn region_of(&self, control: &Term) -> Option<&Region> {
        self.regions.iter().find(|region| region.control == *control)
    }

    pub fn member_of(&self, control: &Term) -> Option<&Member> {
        self.region_of(control)?.member.as_ref()
    }

    /// In a family, `t` is a member's own and `t[j]` is that of member `j`.
    fn local(&self, name: Symbol, at: usize, is_indexed: bool) -> Option<Term> {
        let mut around = self.regions.iter().rev().filter(|region| region.span.contains(&at));
        let own = around.find_map(|region| region.meanings.get(&name))?;
        match own.view() {
            (Op::Apply, [all, _]) if is_indexed && own.ty().as_relation().is_none() => Some(all.clone()),
            _ => Some(own.clone()),
        }
    }

    /// The value of `x` after a step that may change `variables`, for the name `x'`.
    fn next_value(&self, name: Symbol, at: usize, is_indexed: bool, variables: &[Term]) -> Option<Term> {
        let name = Symbol::new(name.as_str().strip_suffix('\'')?);
        let now = self.local(name, at, is_indexed).or_else(|| match self.signature.get(name)? {
            Declared::Identifier(ty) => Some(Term::var(name, *ty)),
            Declared::Abbreviation(term) => Some(term.clone()),
            _ => None,
        })?;
        Some(now.rewritten(&mut |part, _| variables.contains(part).then(|| part.primed())))
    }

    /// With `changing` variables, it is a relation between two states.
    pub(super) fn resolved(
        &self,
        tree: &Tree,
        expected: Option<Type>,
        changing: Option<&[Term]>,
    ) -> Read<Term> {
        if changing.is_none() && self.regions.iter().all(|region| region.meanings.is_empty()) {
            return formula::term(tree, self.text, &self.signature, expected);
        }
        let mut tree = with_members_located(tree, &self.signature)?;
        let free: FxHashSet<_> = tree.free_names().into_iter().collect();
        let (mut stand_ins, mut unknown) = (FxHashMap::default(), None);
        each_name(&mut tree, false, &mut |name, span, is_indexed| {
            if !free.contains(&(*name, span.clone())) {
                return;
            }
            let next = || self.next_value(*name, span.start, is_indexed, changing?);
            if let Some(meaning) = self.local(*name, span.start, is_indexed).or_else(next) {
                // No binder of the user's can capture a name with a space in it.
                *name = Symbol::new(&format!("{name} {is_indexed}"));
                stand_ins.insert(*name, meaning);
            } else if unknown.is_none() && self.signature.get(*name).is_none() {
                unknown = self.ambiguity(*name, span);
            }
        });
        if let Some(error) = unknown {
            return Err(error);
        }
        let mut signature = self.signature.clone();
        stand_ins
            .into_iter()
            .for_each(|(name, meaning)| signature.declare(name, Declared::Abbreviation(meaning)));
        formula::term(&tree, self.text, &signature, expected)
    }

    /// The error for a variable that several processes have, used outside them all.
    fn ambiguity(&self, name: Symbol, span: &Range<usize>) -> Option<SyntaxError> {
        let variables = self.regions.iter().filter_map(|region| region.meanings.get(&name));
        let variables = variables.flat_map(Term::subterms).filter(|it| self.ranges.contains_key(it));
        let names: Vec<_> = variables.take(2).map(|it| format!("`{it}`")).collect();
        let message = format!(
            "{} is local to more than one process: write {}",
            quoted(self.text, span),
            names.join(" or ")
        );
        (!names.is_empty()).then(|| SyntaxError::new(span.clone(), message))
    }

    /// Warns if `tree`, which is this element of `variable`, belongs to another process.
    pub fn warn_of_trespass(&self, tree: &Tree, variable: &Term, index: Option<&Term>) {
        let Some(owner) = self.regions.iter().find(|region| region.owned.contains(variable)) else { return };
        let is_own_element = owner.member.as_ref().is_none_or(|member| index == Some(&member.index));
        if !owner.span.contains(&tree.span.start) || !is_own_element {
            let whose = if owner.member.is_some() { "a member of the family" } else { "the process" };
            let message = format!(
                "{} belongs to {whose} `{}`, so no other should change it: declare it `in-out`, or before the processes",
                quoted(self.text, &tree.span),
                owner.name
            );
            self.warnings.borrow_mut().push(SyntaxError::new(tree.span.clone(), message));
        }
    }
}
