//! Families of processes: one text for each value of an index.

use super::cursor::Read;
use crate::logic::parse::{Node, Tree};
use crate::logic::{Declared, Notation, Op, Signature, Symbol, Term};
use crate::model::system::located;

/// Any one process of a family. What it has of its own is the element at its index.
#[derive(Clone)]
pub struct Member {
    pub index: Term,
    pub range: Term,
}

impl Member {
    /// `i ∈ 1‥N`
    pub fn exists(&self) -> Term {
        self.index.is_in(&self.range)
    }

    pub fn element(&self, function: &Term) -> Term {
        Term::binary(Op::Apply, function, &self.index)
    }

    /// The function that gives each member this value.
    pub fn each(&self, value: &Term) -> Term {
        if !value.contains(&self.index) {
            return Term::binary(Op::Product, &self.range, &Term::unary(Op::Listed, value));
        }
        let pair = Term::binary(Op::Pair, &self.index, value);
        Term::comprehension(std::slice::from_ref(&self.index), &self.exists(), &pair)
    }

    pub fn with_index(&self, index: Term) -> Member {
        Member { index, range: self.range.clone() }
    }
}

/// That `formula` is true of the process, or of each member if it is a family.
pub fn for_all(member: Option<&Member>, formula: Term) -> Term {
    let Some(member) = member else { return formula };
    Term::bind(Op::Forall, std::slice::from_ref(&member.index), &member.exists().implies(&formula))
}

/// What is left of `condition` once the member is known to exist.
pub fn given(member: Option<&Member>, condition: Term) -> Term {
    let Some(member) = member else { return condition };
    located(&condition.substituted(&[(member.exists(), Term::truth(true))]))
}

/// What `at_l3` means outside its family: the set of the members that are there.
pub fn those_at(control: &Term, location: &Term) -> Term {
    Term::binary(Op::Image, &Term::unary(Op::Inverse, control), &Term::unary(Op::Listed, location))
}

/// The control variable and location, if `name` is such an `at_l3`, or `at_l3'`.
fn location_named(name: Symbol, signature: &Signature) -> Option<(Symbol, &Term)> {
    let base = name.as_str().trim_end_matches('\'');
    let Declared::Abbreviation(members) = signature.get(Symbol::new(base))? else { return None };
    let location = members.at(&[1, 0]).filter(|_| *members.op() == Op::Image)?;
    let Notation::Label { of, .. } = location.notation() else { return None };
    Some((Symbol::new(&format!("{of}{}", &name.as_str()[base.len()..])), location))
}

/// The formula with `pc_P(j) = l3` for each `at_l3[j]`.
pub fn with_members_located(tree: &Tree, signature: &Signature) -> Read<Tree> {
    let node = |node, args| Tree::new(node, args, tree.span.clone());
    let args = tree.args.iter().map(|arg| with_members_located(arg, signature)).collect::<Read<Vec<_>>>()?;
    if let (Node::Apply | Node::Op(Op::Image, _), [head, index]) = (&tree.node, args.as_slice())
        && let Node::Name(name) = head.node
        && let Some((control, location)) = location_named(name, signature)
    {
        let control = Tree::new(Node::Name(control), Vec::new(), head.span.clone())?;
        let location = node(Node::Op(location.op().clone(), location.notation()), Vec::new())?;
        let sides = vec![node(Node::Apply, vec![control, index.clone()])?, location];
        return node(Node::Op(Op::Equal, Notation::Plain), sides);
    }
    node(tree.node.clone(), args)
}
