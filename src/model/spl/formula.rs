//! The formulas of a program, in which `a[i]` is an element and a `bool` is a condition.

use super::cursor::Read;
use crate::logic::parse::{Binder, Node, Tree, quoted};
use crate::logic::{Declared, Notation, Op, Signature, Symbol, SyntaxError, Term, Type};

/// With no `expected` type, an expression of any type.
pub fn term(tree: &Tree, text: &str, signature: &Signature, expected: Option<Type>) -> Read<Term> {
    let mut adapter = Adapter { text, signature, bound: Vec::new() };
    adapter.adapted(tree, expected == Some(Type::PRED))?.to_term(text, signature, expected)
}

struct Adapter<'a> {
    text: &'a str,
    signature: &'a Signature,
    bound: Vec<Symbol>,
}

fn joins_predicates(op: &Op) -> bool {
    matches!(op, Op::Not | Op::And | Op::Or | Op::Implies | Op::Iff | Op::Temporal(_))
}

impl Adapter<'_> {
    /// The type of a variable, an element of one, or a predicate.
    fn type_of(&self, tree: &Tree) -> Option<Type> {
        use Op::{Equal, False, Finite, In, Less, LessEq, Partition, ProperSubset, Subset, True};
        match &tree.node {
            Node::Name(name) if !self.bound.contains(name) => match self.signature.get(*name)? {
                Declared::Identifier(ty) => Some(*ty),
                Declared::Abbreviation(term) => Some(term.ty()),
                _ => None,
            },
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

    fn adapted(&mut self, tree: &Tree, wants_predicate: bool) -> Read<Tree> {
        let operation = |op, args| Tree::new(Node::Op(op, Notation::Plain), args, tree.span.clone());
        let is_bool = |tree: &Tree| self.type_of(tree) == Some(Type::BOOL);
        match (&tree.node, tree.args.as_slice(), wants_predicate) {
            (Node::Name(name), ..) if name.as_str().ends_with('\'') && self.type_of(tree).is_some() => {
                let message = format!(
                    "{} speaks of the next state: leave out the prime",
                    quoted(self.text, &tree.span)
                );
                Err(SyntaxError::new(tree.span.clone(), message))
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
        let args = tree.args.iter().enumerate().map(|(index, arg)| self.adapted(arg, index < predicates));
        let args = args.collect::<Read<_>>()?;
        self.bound.truncate(outside);
        let node = if matches!(tree.node, Node::Op(Op::Image, _)) { Node::Apply } else { tree.node.clone() };
        Tree::new(node, args, tree.span.clone())
    }
}
