//! Name resolution and type inference by unification, over one formula or several together.
//!
//! It is Hindley–Milner inference without `let` (Milner, *A Theory of Type Polymorphism in Programming*,
//! 1978): only built-in operators are generic, and a name has one type throughout.

use super::draft::{Draft, Head};
use super::error::quoted;
use super::habits::mistaken_connective;
use super::token::Generic;
use super::tree::{Binder, Node, Tree, Variable};
use super::unify::{Clash, TypeVar, Unifier};
use super::{Sort, SyntaxError, UNNAMED_SORT, Untyped};
use crate::logic::signature::is_same_label;
use crate::logic::{
    Arrow, Declared, MAX_TYPE_SIZE, Mention, Notation, Op, Signature, Symbol, Term, Type, TypeKind,
};
use crate::wording::{counted, did_you_mean};
use rustc_hash::FxHashMap;
use std::ops::Range;

type Typed<T = Draft> = Result<T, SyntaxError>;

#[derive(Clone)]
enum Meaning {
    Bound(u32, TypeVar),
    Carrier,
    Identifier(TypeVar),
    Predicate(Vec<TypeVar>),
    Abbreviation(Term, TypeVar),
}

pub(super) struct Typing<'a> {
    pub unifier: Unifier,
    signature: &'a Signature,
    /// With `None`, an unknown name is an error.
    untyped: Option<Untyped>,
    /// Whether the signature's [`UNNAMED_SORT`] is the type of what nothing types.
    has_default_type: bool,
    declared_by_use: FxHashMap<Symbol, Meaning>,
    /// The binders above, the nearest last. A comprehension's member has no name.
    scope: Vec<(Option<Symbol>, TypeVar)>,
    text: &'a str,
    drafts: Vec<(usize, &'a str, Draft)>,
}

impl<'a> Typing<'a> {
    pub fn new(signature: &'a Signature, untyped: Option<Untyped>) -> Typing<'a> {
        let (declared_by_use, scope, drafts) = Default::default();
        let (unifier, has_default_type) = (Unifier::new(), true);
        Typing { unifier, signature, untyped, has_default_type, declared_by_use, scope, text: "", drafts }
    }

    pub fn of_model(signature: &'a Signature, untyped: &[Symbol]) -> Typing<'a> {
        let mut typing = Typing { has_default_type: false, ..Typing::new(signature, None) };
        for name in untyped {
            typing.declared_by_use.insert(*name, Meaning::Identifier(typing.unifier.unknown()));
        }
        typing
    }

    /// The term for a lone formula: a predicate if [`Type::PRED`] is expected, else an expression.
    pub fn only(mut self, text: &'a str, tree: &Tree, expected: Option<Type>) -> Typed<Term> {
        let wanted = match expected {
            Some(ty) => self.unifier.known(ty),
            None => self.unifier.unknown(),
        };
        let terms = self.add(0, text, tree, wanted).and_then(|()| self.finish());
        Ok(terms.map_err(|(_, error)| error)?.swap_remove(0))
    }

    /// Adds the `index`-th formula, which must have the type `wanted`.
    pub fn add(
        &mut self,
        index: usize,
        text: &'a str,
        tree: &Tree,
        wanted: TypeVar,
    ) -> Result<(), (usize, SyntaxError)> {
        self.text = text;
        let draft = self.check(tree, wanted).map_err(|error| (index, error))?;
        self.drafts.push((index, text, draft));
        Ok(())
    }

    /// The terms, in the order of their indices.
    pub fn finish(mut self) -> Result<Vec<Term>, (usize, SyntaxError)> {
        let (signature, untyped, mut count) = (self.signature, self.untyped, 0);
        let has_default_type = self.has_default_type;
        let mut choose = || {
            let unnamed = Symbol::new(UNNAMED_SORT);
            let name = match untyped {
                None if has_default_type && signature.get(unnamed) == Some(&Declared::Carrier) => unnamed,
                None => return None,
                Some(Untyped::OneSort) => unnamed
                    .variant(|name| signature.get(name).is_some_and(|known| *known != Declared::Carrier)),
                Some(Untyped::Distinct) => {
                    count += 1;
                    Symbol::new(&format!("?{count}"))
                }
            };
            Some(Type::given(name))
        };
        self.drafts.sort_by_key(|(index, ..)| *index);
        let build = |(index, text, draft): &(usize, &str, Draft)| {
            draft.build(text, &mut self.unifier, &mut choose).map_err(|error| (*index, error))
        };
        self.drafts.iter().map(build).collect()
    }

    /// Whether this is a predicate or an expression, as far as can be told yet.
    pub fn sort_of(&mut self, tree: &Tree) -> Sort {
        let is_predicate = match (&tree.node, tree.args.first()) {
            (Node::Name(name), _) | (Node::Apply, Some(Tree { node: Node::Name(name), .. })) => {
                match self.meaning(*name) {
                    Some(meaning) => {
                        matches!(
                            meaning,
                            Meaning::Predicate(_)
                                | Meaning::Identifier(TypeVar::PRED)
                                | Meaning::Abbreviation(_, TypeVar::PRED)
                        )
                    }
                    None => return Sort::Either,
                }
            }
            (Node::Op(op, _), _) => self.unifier.scheme(op)[2] == TypeVar::PRED,
            (node, _) => matches!(node, Node::Binder(Binder::Forall | Binder::Exists, _)),
        };
        if is_predicate { Sort::Predicate } else { Sort::Expression }
    }

    pub fn slot_for(&mut self, sort: Sort) -> TypeVar {
        if sort == Sort::Predicate { TypeVar::PRED } else { self.unifier.unknown() }
    }

    fn meaning(&mut self, name: Symbol) -> Option<Meaning> {
        let mut binders = self.scope.iter().rev().zip(0..);
        if let Some(((_, ty), index)) = binders.find(|((bound, _), _)| *bound == Some(name)) {
            return Some(Meaning::Bound(index, *ty));
        }
        match self.signature.meant_by(name) {
            Some(Declared::Identifier(ty)) => Some(Meaning::Identifier(self.unifier.known(*ty))),
            Some(Declared::Predicate(types)) => {
                Some(Meaning::Predicate(types.iter().map(|ty| self.unifier.known(*ty)).collect()))
            }
            Some(Declared::Abbreviation(term)) => {
                Some(Meaning::Abbreviation(term.clone(), self.unifier.known(term.ty())))
            }
            _ if self.is_carrier(name) => Some(Meaning::Carrier),
            _ => self.declared_by_use.get(&name).cloned(),
        }
    }

    fn is_carrier(&self, name: Symbol) -> bool {
        match self.signature.get(name) {
            Some(declared) => *declared == Declared::Carrier,
            None => self.untyped == Some(Untyped::OneSort) && name.as_str() == UNNAMED_SORT,
        }
    }

    /// What `name` means; a new name comes to mean `by_use`, where that is allowed.
    fn resolve(&mut self, name: Symbol, span: &Range<usize>, by_use: Meaning) -> Typed<Meaning> {
        if let Some(meaning) = self.meaning(name) {
            return Ok(meaning);
        }
        if self.untyped.is_none() {
            let bound = self.scope.iter().filter_map(|(name, _)| *name);
            let known = self
                .signature
                .iter()
                .map(|(name, _)| name)
                .chain(bound)
                .map(Symbol::as_str)
                .filter(|it| !it.ends_with(')'));
            let words = ["NAT", "NAT1", "INT", "BOOL", "POW", "card", "dom", "ran", "finite", "partition"];
            let advice = did_you_mean(name.as_str(), known.chain(words));
            return Err(self.error(span, &format!("is not known here{advice}")));
        }
        self.declared_by_use.insert(name, by_use.clone());
        Ok(by_use)
    }

    fn error(&self, span: &Range<usize>, complaint: &str) -> SyntaxError {
        SyntaxError::new(span.clone(), format!("{} {complaint}", quoted(self.text, span)))
    }

    fn check(&mut self, tree: &Tree, wanted: TypeVar) -> Typed {
        if self.joins_predicates_as_sets(tree, wanted)
            && let Some(error) = mistaken_connective(self.text, tree)
        {
            return Err(error);
        }
        if let Some(error) = self.mistaken_superset(tree) {
            return Err(error);
        }
        let draft = self.infer(tree, wanted)?;
        self.require(&tree.span, draft.ty, wanted)?;
        Ok(draft)
    }

    fn mistaken_superset(&mut self, tree: &Tree) -> Option<SyntaxError> {
        let (Node::Op(Op::Implies, _), [left, right]) = (&tree.node, tree.args.as_slice()) else {
            return None;
        };
        let start = left.span.end + self.text.get(left.span.end..right.span.start)?.find('⊃')?;
        let advice = "is implication, and joins predicates: between sets, turn it round to `⊂`";
        let joins_values = [left, right].iter().all(|it| self.sort_of(it) == Sort::Expression);
        joins_values.then(|| self.error(&(start..start + '⊃'.len_utf8()), advice))
    }

    /// Whether this is an arrow, `∩` or `∪` where only a connective would make sense. In
    /// `x > 0 → P` the arrow takes the `0`, because it binds tighter than `>`.
    fn joins_predicates_as_sets(&mut self, tree: &Tree, wanted: TypeVar) -> bool {
        let Node::Op(op @ (Op::Arrow(_) | Op::Inter | Op::Union), _) = &tree.node else { return false };
        let is_predicate = |arg: &Tree| self.sort_of(arg) == Sort::Predicate;
        let is_connective = tree.args.iter().any(is_predicate);
        let takes_number = matches!(op, Op::Arrow(_)) && self.unifier.sketch(wanted) == Type::INT;
        let is_plainly_set =
            |arg: &Tree| matches!(arg.node, Node::Name(_)) && self.sort_of(arg) == Sort::Expression;
        is_connective || takes_number || (wanted == TypeVar::PRED && !tree.args.iter().any(is_plainly_set))
    }

    fn require(&mut self, span: &Range<usize>, found: TypeVar, wanted: TypeVar) -> Typed<()> {
        // An unknown type stands for a value, so predicates never take part in unification.
        let complaint = match (found == TypeVar::PRED, wanted == TypeVar::PRED) {
            (true, true) => return Ok(()),
            (true, false) => "is a predicate, but an expression is needed here: `⇔` compares predicates, and `bool(…)` makes a value of one".into(),
            (false, true) if self.unifier.sketch(found) == Type::BOOL => {
                "is a BOOL value, but a predicate is needed here: write `… = TRUE`, or `true` or `false`".into()
            }
            (false, true) => "is an expression, but a predicate (something true or false) is needed here".into(),
            (false, false) => match self.unifier.unify(found, wanted) {
                Ok(()) => return Ok(()),
                Err(Clash::TooLarge) => format!("has a type that is too large: the limit is {MAX_TYPE_SIZE} parts"),
                Err(Clash::Occurs) => "can have no type: it would have to contain itself".into(),
                Err(Clash::Different) => {
                    let [found, wanted] = [found, wanted].map(|ty_var| described(self.unifier.sketch(ty_var)));
                    format!("is {found}, but {wanted} is needed here")
                }
            },
        };
        Err(self.error(span, &complaint))
    }

    /// `wanted` only guides what a new name is taken for.
    fn infer(&mut self, tree: &Tree, wanted: TypeVar) -> Typed {
        let span = tree.span.clone();
        let (head, args, ty) = match (&tree.node, tree.args.as_slice()) {
            (Node::Name(name), _) => {
                let (head, ty) = self.name(*name, &span, wanted)?;
                (head, Vec::new(), ty)
            }
            (Node::Generic(generic), _) => (Head::Generic(*generic), Vec::new(), self.generic(*generic)),
            (Node::Op(op, notation), trees) => {
                let [first, others, result] = self.unifier.scheme(op);
                let args = self.check_each(trees, std::iter::once(first).chain(std::iter::repeat(others)))?;
                (Head::Op(op.clone(), *notation), args, result)
            }
            (Node::Apply, [callee, args @ ..]) => return self.application(callee, args, span, wanted),
            (Node::OfType, [inner, ty]) => {
                let ty = self.written_type(ty)?;
                return self.check(inner, ty);
            }
            (Node::Binder(binder, variables), _) => return self.binder(*binder, variables, tree),
            _ => return Err(self.error(&span, "is not a whole formula")),
        };
        Ok(Draft { head, args, ty, span })
    }

    fn check_each(&mut self, trees: &[Tree], types: impl IntoIterator<Item = TypeVar>) -> Typed<Vec<Draft>> {
        let mut drafts = Vec::with_capacity(trees.len());
        for (tree, ty) in trees.iter().zip(types) {
            drafts.push(self.check(tree, ty)?);
        }
        Ok(drafts)
    }

    fn name(&mut self, name: Symbol, span: &Range<usize>, wanted: TypeVar) -> Typed<(Head, TypeVar)> {
        Ok(match self.resolve(name, span, Meaning::Identifier(wanted))? {
            Meaning::Abbreviation(..)
                if wanted == TypeVar::PRED && self.signature.location_in_family(name).is_some() =>
            {
                return Err(
                    self.error(span, &format!("is in a family of processes: say which, as in `{name}[i]`"))
                );
            }
            Meaning::Bound(index, ty) => (Head::Bound(index), ty),
            Meaning::Identifier(ty) => (Head::Var(name, self.signature.notation_of(name)), ty),
            Meaning::Abbreviation(term, ty) => (Head::Whole(term), ty),
            Meaning::Carrier => (
                Head::Op(Op::Carrier(name), Notation::Plain),
                self.unifier.known(Type::set(Type::given(name))),
            ),
            Meaning::Predicate(types) => return Err(self.wrong_count(span, types.len())),
        })
    }

    fn wrong_count(&self, span: &Range<usize>, count: usize) -> SyntaxError {
        self.error(span, &format!("is a predicate that takes {}", counted(count, "argument")))
    }

    fn generic(&mut self, generic: Generic) -> TypeVar {
        let (left, right) = (self.unifier.unknown(), self.unifier.unknown());
        let pair = self.unifier.pair(left, right);
        match generic {
            Generic::Empty => self.unifier.set(left),
            Generic::Id => self.unifier.relation(left, left),
            Generic::Prj1 => self.unifier.relation(pair, left),
            Generic::Prj2 => self.unifier.relation(pair, right),
        }
    }

    fn application(&mut self, callee: &Tree, trees: &[Tree], span: Range<usize>, wanted: TypeVar) -> Typed {
        let plain =
            |op, args, ty| Draft { head: Head::Op(op, Notation::Plain), args, ty, span: span.clone() };
        let unknowns: Vec<TypeVar> = trees.iter().map(|_| self.unifier.unknown()).collect();
        if let Some(draft) = self.mention(callee, trees, &span)? {
            return Ok(draft);
        }
        if let Node::Name(name) = callee.node {
            let by_use = match wanted {
                TypeVar::PRED => Meaning::Predicate(unknowns.clone()),
                _ => Meaning::Identifier(self.unifier.unknown()),
            };
            match self.resolve(name, &callee.span, by_use)? {
                Meaning::Predicate(types) if types.len() == trees.len() => {
                    return Ok(plain(Op::Call(name), self.check_each(trees, types)?, TypeVar::PRED));
                }
                Meaning::Predicate(types) => return Err(self.wrong_count(&callee.span, types.len())),
                Meaning::Identifier(TypeVar::PRED) => return Err(self.wrong_count(&callee.span, 0)),
                _ => {}
            }
        }
        if trees.len() > super::tree::MAX_NESTING {
            return Err(SyntaxError::too_large(span));
        }
        let [relation, source, target] = self.unifier.scheme(&Op::Apply);
        let mut args = vec![self.check(callee, relation)?];
        // `f(x, y)` is `f(x ↦ y)`.
        let argument = self.check_each(trees, unknowns)?.into_iter().reduce(|left, right| {
            let (ty, span) = (self.unifier.pair(left.ty, right.ty), left.span.start..right.span.end);
            Draft { span, ..plain(Op::Pair, vec![left, right], ty) }
        });
        if let Some(argument) = argument {
            self.require(&argument.span, argument.ty, source)?;
            args.push(argument);
        }
        Ok(plain(Op::Apply, args, target))
    }

    /// `enabled(l)` or `taken(l[i])`, where a system is in scope and has nothing else of that name.
    fn mention(&mut self, callee: &Tree, trees: &[Tree], span: &Range<usize>) -> Typed<Option<Draft>> {
        let (Node::Name(word), [subject]) = (&callee.node, trees) else { return Ok(None) };
        let Some(mention) = Mention::ALL.into_iter().find(|it| it.word() == word.as_str()) else {
            return Ok(None);
        };
        let signature = self.signature;
        let transitions = signature.iter().filter_map(|(name, _)| mention.transition(name));
        let transitions: Vec<&str> = transitions.filter(|it| !it.ends_with("[]")).collect();
        if transitions.is_empty() || self.meaning(*word).is_some() {
            return Ok(None);
        }
        let (label, indices) = match (&subject.node, subject.args.split_first()) {
            (Node::Apply | Node::Op(Op::Image, _), Some(parts)) => parts,
            _ => (subject, &[][..]),
        };
        let name = if let Node::Name(name) = label.node { name.as_str() } else { "" };
        let name = transitions
            .iter()
            .copied()
            .find(|it| *it == name)
            .or_else(|| transitions.iter().copied().find(|it| is_same_label(it, name)))
            .unwrap_or(name);
        if !transitions.contains(&name) {
            let advice = did_you_mean(name, transitions);
            return Err(
                self.error(&label.span, &format!("names no statement or event that takes a step{advice}"))
            );
        }
        let key = if indices.is_empty() { mention.of(name) } else { mention.of_members(name) };
        if signature.get(key).is_none() {
            return Err(
                self.error(&label.span, "takes no index here: it is no family, and not fair for a parameter")
            );
        }
        let mut tree = Tree::new(Node::Name(key), Vec::new(), span.clone())?;
        if let Some((first, rest)) = indices.split_first() {
            let join =
                |op, left, right| Tree::new(Node::Op(op, Notation::Plain), vec![left, right], span.clone());
            let index =
                rest.iter().try_fold(first.clone(), |left, right| join(Op::Pair, left, right.clone()))?;
            tree = join(Op::In, index, tree)?;
        }
        self.check(&tree, TypeVar::PRED).map(Some)
    }

    fn binder(&mut self, binder: Binder, variables: &[Variable], tree: &Tree) -> Typed {
        let draft = |head, args, ty| Draft { head, args, ty, span: tree.span.clone() };
        let (binder, trees) = match (variables, tree.args.as_slice()) {
            // `{x·P ∣ x}` is `{x ∣ P}`.
            ([only], [condition, Tree { node: Node::Name(name), .. }]) if only.name == *name => {
                (Binder::SetOf, std::slice::from_ref(condition))
            }
            (_, trees) => (binder, trees),
        };
        let (outside, member) = (self.scope.len(), self.unifier.unknown());
        if binder == Binder::Comprehension {
            self.scope.push((None, member));
        }
        let mut types = Vec::new();
        for variable in variables {
            let ty = match &variable.ty {
                Some(ty) => self.written_type(ty)?,
                None => self.unifier.unknown(),
            };
            types.push(ty);
            self.scope.push((Some(variable.name), ty));
        }
        let mut parts = self.check_each(trees, [TypeVar::PRED, member])?;
        self.scope.truncate(outside);
        if binder == Binder::Comprehension {
            let element = draft(Head::Bound(variables.len() as u32), Vec::new(), member);
            let sides = std::iter::once(element).chain(parts.pop()).collect();
            parts.push(draft(Head::Op(Op::Equal, Notation::Plain), sides, TypeVar::PRED));
            parts = vec![draft(Head::Op(Op::And, Notation::Plain), parts, TypeVar::PRED)];
        }
        for (variable, ty) in variables.iter().zip(types).rev() {
            let (op, result): (fn(Type) -> Op, _) = match binder {
                Binder::Forall => (Op::Forall, TypeVar::PRED),
                Binder::SetOf => (Op::SetOf, self.unifier.set(ty)),
                Binder::Exists | Binder::Comprehension => (Op::Exists, TypeVar::PRED),
            };
            let head = Head::Binder(op, ty, Notation::Named(variable.name));
            parts = vec![Draft { head, args: parts, ty: result, span: variable.span.clone() }];
        }
        if binder == Binder::Comprehension {
            return Ok(draft(
                Head::Binder(Op::SetOf, member, Notation::Plain),
                parts,
                self.unifier.set(member),
            ));
        }
        parts.pop().ok_or_else(|| self.error(&tree.span, "has no body"))
    }

    fn written_type(&mut self, tree: &Tree) -> Typed<TypeVar> {
        Ok(match (&tree.node, tree.args.as_slice()) {
            (Node::Op(Op::Integers, _), _) => TypeVar::INT,
            (Node::Op(Op::Bools, _), _) => TypeVar::BOOL,
            (Node::Name(name), _) if self.is_carrier(*name) => self.unifier.known(Type::given(*name)),
            (Node::Op(Op::PowerSet, _), [element]) => {
                let element = self.written_type(element)?;
                self.unifier.set(element)
            }
            (Node::Op(op @ (Op::Product | Op::Arrow(Arrow::Relation)), _), [left, right]) => {
                let (left, right) = (self.written_type(left)?, self.written_type(right)?);
                if *op == Op::Product {
                    self.unifier.pair(left, right)
                } else {
                    self.unifier.relation(left, right)
                }
            }
            _ => {
                return Err(
                    self.error(&tree.span, "is not a type: types are made of ℤ, BOOL, carrier sets, ℙ and ×")
                );
            }
        })
    }
}

fn described(ty: Type) -> String {
    let noun = match ty.kind() {
        TypeKind::Int => return "an integer".into(),
        TypeKind::Given(_) | TypeKind::Bool => return format!("a member of {ty}"),
        TypeKind::Set(element) if element.as_pair().is_some() => "a relation",
        TypeKind::Set(_) => "a set",
        TypeKind::Pair(..) => "a pair",
        TypeKind::Invalid | TypeKind::Pred => return "something of too large a type".into(),
    };
    match ty.to_string().as_str() {
        "ℙ(?)" | "ℙ(? × ?)" | "? × ?" => noun.into(),
        shown => format!("{noun} of type {shown}"),
    }
}
