//! What follows `where` or `initially`: a formula, in which `x = y = 0` may stand and `,` means ∧.

use super::Parser;
use crate::logic::parse::{Node, Tree};
use crate::logic::{Notation, Op};
use crate::model::spl::cursor::{Cursor, Read};
use crate::model::spl::syntax::Name;

const ENDS_OF_CONJUNCT: [&str; 14] =
    [";", "||", "∥", "‖", "∧", "&", "∨", "or", "⇒", "=>", "⇔", "<=>", "⊃", "≡"];
const ENDS_OF_SIDE: [&str; 7] = [";", "||", "∥", "‖", "∧", "&", "="];

fn joined(op: Op, left: Tree, right: Tree) -> Read<Tree> {
    let span = left.span.start..right.span.end;
    Tree::new(Node::Op(op, Notation::Plain), vec![left, right], span)
}

pub fn equation(name: &Name, value: &Tree) -> Read<Tree> {
    joined(Op::Equal, Tree::new(Node::Name(name.symbol), Vec::new(), name.span.clone())?, value.clone())
}

pub fn conjunction(mut parts: Vec<Tree>) -> Read<Option<Tree>> {
    let Some(last) = parts.pop() else { return Ok(None) };
    parts.into_iter().rev().try_fold(last, |rest, part| joined(Op::And, part, rest)).map(Some)
}

impl Parser<'_> {
    pub(super) fn initial_condition(&mut self) -> Read<Option<Tree>> {
        if !self.cursor.eat("where") && self.cursor.eat_soft(&["initially"]).is_none() {
            return Ok(None);
        }
        let (mut cut, mut parts) = (before_any_block(self.cursor), Vec::new());
        loop {
            let mut plain = cut;
            match plain.formula(&[]) {
                Ok(tree) => {
                    parts.push(tree);
                    cut = plain;
                }
                Err(error) => parts.extend(with_chains(&mut cut).ok_or(error)?),
            }
            self.cursor.move_to(cut.end);
            if !cut.eat(",") {
                return conjunction(parts);
            }
        }
    }
}

/// A line that starts with `[` begins the program, and is no index.
fn before_any_block(cursor: Cursor) -> Cursor {
    let mut lines = cursor.text.get(cursor.at..).unwrap_or_default().split_inclusive('\n');
    let first = lines.next().map_or(0, str::len);
    let more: usize = lines.take_while(|line| !line.trim_start().starts_with('[')).map(str::len).sum();
    cursor.cut_at(cursor.at + first + more)
}

/// The conjuncts that stand next, if that is all they are and some are chains.
fn with_chains(cursor: &mut Cursor) -> Option<Vec<Tree>> {
    let (mut conjuncts, mut has_chain) = (Vec::new(), false);
    loop {
        let (start, mut plain) = (*cursor, *cursor);
        if let Ok(tree) = plain.operand_until(&ENDS_OF_CONJUNCT) {
            // A quantifier would reach over the conjuncts after it.
            let mut signs = start.onward().take_while(|it| it.at < plain.end);
            if !start.sees("(") && signs.any(|it| it.sees_any(&["∀", "∃", "#", "!"]) && !it.sees("!=")) {
                return None;
            }
            conjuncts.push(tree);
            *cursor = plain;
        } else {
            conjuncts.extend(chain(cursor)?);
            has_chain = true;
        }
        if cursor.eat_any(&["∧", "&"]).is_none() {
            return has_chain.then_some(conjuncts);
        }
    }
}

/// `x = y = e` as `x = e` and `y = e`.
fn chain(cursor: &mut Cursor) -> Option<Vec<Tree>> {
    let mut sides = vec![cursor.operand_until(&ENDS_OF_SIDE).ok()?];
    while cursor.eat("=") {
        sides.push(cursor.operand_until(&ENDS_OF_SIDE).ok()?);
    }
    let is_connective =
        |side: &Tree| matches!(side.node, Node::Op(Op::Not | Op::Or | Op::Implies | Op::Iff, _));
    if sides.len() < 3 || sides.iter().any(is_connective) {
        return None;
    }
    let last = sides.pop()?;
    sides.into_iter().map(|side| joined(Op::Equal, side, last.clone()).ok()).collect()
}
