//! SPIN's way with temporal formulas: its connectives, and where it groups otherwise than we do.
//!
//! `->`, `&&` and `==` mean nothing in Event-B. `!`, `||` and `<->` do (∀, ∥ and ↔), and keep that
//! meaning before variables and a dot, or between sets.

use super::SyntaxError;
use super::error::quoted;
use super::lexer::{first_token, name_of, skip_blanks};
use super::reader::Reader;
use super::token::{Bracket, Level, Token};
use super::tree::{Node, Tree};
use crate::logic::{Declared, Notation, Op};

static CONNECTIVES: [(&str, Token); 6] = [
    ("<->", Token::Infix(Op::Iff, Notation::Plain)),
    ("->", Token::Infix(Op::Implies, Notation::Plain)),
    ("&&", Token::Infix(Op::And, Notation::Plain)),
    ("||", Token::Infix(Op::Or, Notation::Plain)),
    ("==", Token::Infix(Op::Equal, Notation::Plain)),
    ("!", Token::Not),
];

/// As [`first_token`], but SPIN's spelling wins unless Event-B has a longer one.
fn first_spin_token(text: &str) -> (Token, usize) {
    let (own, length) = first_token(text);
    match CONNECTIVES.iter().find(|(spelling, _)| spelling.len() >= length && text.starts_with(spelling)) {
        Some((spelling, connective)) => (connective.clone(), spelling.len()),
        None => (own, length),
    }
}

/// The tokens from `offset` on, each with its text.
pub(super) fn tokens(text: &str, mut offset: usize) -> impl Iterator<Item = (Token, &str)> {
    std::iter::from_fn(move || {
        let rest = text.get(skip_blanks(text, offset)..)?;
        let (token, length) = first_spin_token(rest);
        offset = text.len() - rest.len() + length;
        (token != Token::End).then(|| (token, &rest[..length]))
    })
}

impl Reader<'_> {
    /// The token at `start` of a temporal formula, and its length.
    pub(super) fn temporal_token(&self, start: usize) -> (Token, usize) {
        let rest = self.text.get(start..).unwrap_or_default();
        let (token, length) = first_spin_token(rest);
        let is_event_b = match &rest[..length] {
            "!" => self.binds_variables(start + length),
            "||" | "<->" => self.joins_sets(start + length),
            _ => false,
        };
        if is_event_b { first_token(rest) } else { (token, length) }
    }

    fn binds_variables(&self, after: usize) -> bool {
        let mut ahead = tokens(self.text, after).map(|(token, _)| token);
        while ahead.next() == Some(Token::Name) {
            match ahead.next() {
                Some(Token::Dot | Token::OfType) => return true,
                Some(Token::Comma) => {}
                _ => break,
            }
        }
        false
    }

    fn joins_sets(&self, after: usize) -> bool {
        let (before, spelling) = tokens(self.text, self.previous.start).next().unwrap_or((Token::End, ""));
        let sets_are_compared = match &self.comparison {
            Some(Op::Less | Op::LessEq) => return false,
            Some(Op::Equal) => before != Token::Number,
            Some(_) => true,
            None => before == Token::Name && self.names_a_set(spelling) == Some(true),
        };
        let is_in_type = self.comparison.is_none() && self.brackets > 0;
        if !(sets_are_compared || is_in_type) || !self.starts_set(after, sets_are_compared) {
            return false;
        }
        // In `f || g = h` the comparison is still to come.
        (sets_are_compared && self.comparison.is_none()) || !is_predicate(tokens(self.text, after))
    }

    /// `None` for a name that is bound, or declared by its use.
    fn names_a_set(&self, written: &str) -> Option<bool> {
        Some(match self.dialect.temporal?.get(name_of(written))? {
            Declared::Carrier => true,
            Declared::Identifier(ty) => ty.element().is_some(),
            Declared::Predicate(_) | Declared::Abbreviation(_) => false,
        })
    }

    fn starts_set(&self, offset: usize, may_be_undeclared: bool) -> bool {
        let mut ahead =
            tokens(self.text, offset).skip_while(|(token, _)| *token == Token::Open(Bracket::Round));
        match ahead.next() {
            Some((Token::Name, name)) => match self.names_a_set(name) {
                // `a[i]` is an element of a program's array, and `n ‥ 9` a set.
                Some(true) => !matches!(ahead.next(), Some((Token::Open(Bracket::Square), _))),
                Some(false) => matches!(ahead.next(), Some((Token::Infix(Op::Interval, _), _))),
                None => may_be_undeclared && !super::temporal::is_prefix_word(name),
            },
            Some((Token::Constant(op) | Token::Function(op), _)) => {
                !matches!(op, Op::True | Op::False | Op::Finite | Op::Partition)
            }
            Some((token, _)) => {
                matches!(token, Token::Number | Token::Generic(_) | Token::Open(Bracket::Curly))
            }
            None => false,
        }
    }
}

/// Whether the operand that these tokens start with holds a comparison, other than within a set.
fn is_predicate<'a>(tokens: impl Iterator<Item = (Token, &'a str)>) -> bool {
    let mut open = Vec::new();
    for (token, spelling) in tokens {
        match token {
            Token::Open(bracket) => open.push(bracket),
            Token::Close(_) if open.pop().is_none() => return false,
            Token::Comma | Token::Turnstile if open.is_empty() => return false,
            Token::Infix(op, _) if Level::of(&op) <= Level::Relation && !open.contains(&Bracket::Curly) => {
                let is_comparison = Level::of(&op) == Level::Relation;
                if is_comparison || open.is_empty() || !matches!(spelling, "||" | "<->") {
                    return is_comparison || !open.is_empty();
                }
            }
            _ => {}
        }
    }
    false
}

impl Tree {
    /// A warning for the first chain of `U`, `W` and `V` without brackets, which SPIN groups to the left.
    pub fn spin_warning(&self, text: &str) -> Option<SyntaxError> {
        if let (Node::Op(Op::Temporal(outer), _), [_, right]) = (&self.node, &self.args[..])
            && !outer.is_past()
            && matches!((&right.node, &right.args[..]), (Node::Op(Op::Temporal(_), _), [_, _]))
            && !right.is_bracketed
        {
            let chain = quoted(text, &self.span);
            let message = format!(
                "{chain} groups to the right, as `p U (q U r)`, but SPIN would read `(p U q) U r`: add brackets"
            );
            return Some(SyntaxError::new(self.span.clone(), message));
        }
        self.args.iter().find_map(|arg| arg.spin_warning(text))
    }
}
