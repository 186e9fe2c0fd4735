//! The formulas of a program, in which `a[i]` is an element, a `bool` is a condition, and a condition
//! among numbers is 0 or 1.

use super::reader::Parsed as Read;
use super::tree::{Binder, Node, Tree};
use crate::logic::{Declared, Notation, Op, Signature, Symbol, Type};

/// The same in the mathematical language.
pub fn adapted(tree: &Tree, signature: &Signature, wants_predicate: bool) -> Read<Tree> {
    Adapter { signature, bound: Vec::new() }.adapted(tree, wants_predicate)
}

pub fn is_condition(tree: &Tree, signature: &Signature) -> bool {
    matches!(Adapter { signature, bound: Vec::new() }.type_of(tree), Some(it) if it == Type::PRED || it == Type::BOOL)
}

struct Adapter<'a> {
    signature: &'a Signature,
    bound: Vec<Symbol>,
}

fn joins_predicates(op: &Op) -> bool {
    matches!(op, Op::Not | Op::And | Op::Or | Op::Implies | Op::Iff | Op::Temporal(_))
}

/// A condition on other things is no number, so that `x + (y > 0)` stays a mistake.
fn mentions_location(tree: &Tree) -> bool {
    matches!(tree.node, Node::Name(name) if name.as_str().starts_with("at_"))
        || matches!(tree.node, Node::Op(_, Notation::Label { .. }))
        || tree.args.iter().any(mentions_location)
}

/// As [`Term::indicator`](crate::logic::Term::indicator).
fn indicator(condition: Tree) -> Read<Tree> {
    let span = condition.span.clone();
    let operation = |op, args| Tree::new(Node::Op(op, Notation::Plain), args, span.clone());
    let members = vec![operation(Op::BoolOf, vec![condition])?, operation(Op::BoolFalse, Vec::new())?];
    let count = operation(Op::Card, vec![operation(Op::Listed, members)?])?;
    operation(Op::Sub, vec![count, operation(Op::Num(1.into()), Vec::new())?])
}

impl Adapter<'_> {
    /// The type of a variable, an element of one, or a predicate.
    fn type_of(&self, tree: &Tree) -> Option<Type> {
        use Op::{Equal, False, Finite, In, Less, LessEq, Partition, ProperSubset, Subset, True};
        match &tree.node {
            _ if self.member_location(tree).is_some() => Some(Type::PRED),
            Node::Name(name) if !self.bound.contains(name) => match self.signature.meant_by(*name)? {
                Declared::Identifier(ty) => Some(*ty),
                Declared::Abbreviation(term) => Some(term.ty()),
                _ => None,
            },
            Node::Op(op, _) if matches!(op, Op::Num(_)) || op.is_arithmetic() => Some(Type::INT),
            Node::Apply | Node::Op(Op::Image, _) => Some(self.type_of(tree.args.first()?)?.as_relation()?.1),
            Node::Op(
                True | False | Equal | Less | LessEq | In | Subset | ProperSubset | Finite | Partition,
                _,
            )
            | Node::Binder(Binder::Forall | Binder::Exists, _) => Some(Type::PRED),
            Node::Op(op, _) => joins_predicates(op).then_some(Type::PRED),
            _ => None,
        }
    }

    /// The control variable, the label and the index, if this is such as `at_l2[i]`.
    fn member_location<'t>(&self, tree: &'t Tree) -> Option<(Symbol, Symbol, &'t Tree)> {
        let (Node::Apply | Node::Op(Op::Image, _), [Tree { node: Node::Name(name), .. }, index]) =
            (&tree.node, tree.args.as_slice())
        else {
            return None;
        };
        let (control, label) = self.signature.location_in_family(*name)?;
        Some((control, label, index))
    }

    fn adapted(&mut self, tree: &Tree, wants_predicate: bool) -> Read<Tree> {
        let operation = |op, args| Tree::new(Node::Op(op, Notation::Plain), args, tree.span.clone());
        let is_bool = |tree: &Tree| self.type_of(tree) == Some(Type::BOOL);
        match (&tree.node, tree.args.as_slice(), wants_predicate) {
            (_, _, true) if let Some((control, label, index)) = self.member_location(tree) => {
                let name = |name| Tree::new(Node::Name(name), Vec::new(), tree.span.clone());
                let place = Tree::new(
                    Node::Apply,
                    vec![name(control)?, self.adapted(index, false)?],
                    tree.span.clone(),
                )?;
                operation(Op::Equal, vec![place, name(label)?])
            }
            (Node::Op(Op::True, _), _, false) => operation(Op::BoolTrue, Vec::new()),
            (Node::Op(Op::False, _), _, false) => operation(Op::BoolFalse, Vec::new()),
            (_, _, false) if self.type_of(tree) == Some(Type::PRED) => {
                operation(Op::BoolOf, vec![self.adapted(tree, true)?])
            }
            (Node::Op(Op::Not, _), [flag], true) if is_bool(flag) => {
                operation(Op::Equal, vec![self.within(flag)?, operation(Op::BoolFalse, Vec::new())?])
            }
            (_, _, true) if is_bool(tree) => {
                operation(Op::Equal, vec![self.within(tree)?, operation(Op::BoolTrue, Vec::new())?])
            }
            _ => self.within(tree),
        }
    }

    fn within(&mut self, tree: &Tree) -> Read<Tree> {
        let outside = self.bound.len();
        let predicates = match &tree.node {
            Node::Op(op, _) if joins_predicates(op) || *op == Op::BoolOf => tree.args.len(),
            Node::Binder(_, variables) => {
                self.bound.extend(variables.iter().map(|variable| variable.name));
                1
            }
            _ => 0,
        };
        let takes_numbers = match &tree.node {
            Node::Op(Op::Equal, _) => tree.args.iter().any(|it| self.type_of(it) == Some(Type::INT)),
            Node::Op(op, _) => op.is_arithmetic() || matches!(op, Op::Less | Op::LessEq),
            _ => false,
        };
        let args = tree.args.iter().enumerate().map(|(index, arg)| match self.type_of(arg) {
            Some(ty) if takes_numbers && ty == Type::PRED && mentions_location(arg) => {
                indicator(self.adapted(arg, true)?)
            }
            _ => self.adapted(arg, index < predicates),
        });
        let args = args.collect::<Read<_>>()?;
        self.bound.truncate(outside);
        let node = if matches!(tree.node, Node::Op(Op::Image, _)) { Node::Apply } else { tree.node.clone() };
        Tree::new(node, args, tree.span.clone())
    }
}
