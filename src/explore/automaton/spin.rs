//! Reads LTL as SPIN's `ltl` blocks have it, with no model: the atoms are Promela expressions, kept as text.

use super::atom::{Atom, FUNCTIONS};
use crate::explore::formula::{Formula, Operator};
use std::ops::Range;

const MOST_TOKENS: usize = 2_000;
/// Each comes before those that begin it.
const SYMBOLS: &str =
    r"<-> -> [] <> && || /\ \/ == != <= >= << >> ?? ( ) [ ] ! ~ < > + - * / % & | ^ . , @ : ?";

type Unary = fn(usize) -> Operator;
type Binary = fn(usize, usize) -> Operator;

/// How tightly `U`, `W` and `V` bind.
const UNTIL: u8 = 4;
/// Likewise the operators on values. They need no order, since an atom is not taken apart.
const VALUES: u8 = 5;

#[derive(Debug, thiserror::Error)]
pub enum Mistake {
    #[error("`{0}` is out of place")]
    Unexpected(String),
    #[error("it ends too soon")]
    Unfinished,
    #[error("`{0}` computes with a temporal formula")]
    TemporalValue(String),
    #[error("it has more than {MOST_TOKENS} words and symbols")]
    TooLong,
}

enum Tree {
    Value(Range<usize>),
    Unary(Unary, Box<Tree>),
    Binary(Binary, Box<[Tree; 2]>),
}

struct Reader<'a> {
    text: &'a str,
    tokens: Vec<Range<usize>>,
    next: usize,
    /// Where the last temporal operator stood among the tokens.
    last_temporal: Option<usize>,
}

pub fn read(text: &str) -> Result<Formula<Atom>, Mistake> {
    let mut reader = Reader { text, tokens: tokens(text)?, next: 0, last_temporal: None };
    let tree = reader.formula(0)?;
    if let Some(token) = reader.peek() {
        return Err(Mistake::Unexpected(token.into()));
    }
    let mut formula = Formula::default();
    tree.add_to(&mut formula, text);
    Ok(formula)
}

pub fn on_one_line(text: &str) -> String {
    text.split_whitespace().collect::<Vec<_>>().join(" ")
}

fn is_in_word(letter: char) -> bool {
    letter.is_ascii_alphanumeric() || letter == '_'
}

fn tokens(text: &str) -> Result<Vec<Range<usize>>, Mistake> {
    let (mut tokens, mut rest) = (Vec::new(), text.trim_start());
    while let Some(first) = rest.chars().next() {
        let is_comment = rest.starts_with("/*") || rest.starts_with("//");
        let length = match SYMBOLS.split(' ').find(|symbol| rest.starts_with(symbol)) {
            Some(symbol) if !is_comment => symbol.len(),
            None if is_in_word(first) => rest.find(|it| !is_in_word(it)).unwrap_or(rest.len()),
            _ => return Err(Mistake::Unexpected(first.into())),
        };
        if tokens.len() == MOST_TOKENS {
            return Err(Mistake::TooLong);
        }
        let start = text.len() - rest.len();
        tokens.push(start..start + length);
        rest = rest[length..].trim_start();
    }
    Ok(tokens)
}

fn temporal_prefix(token: &str) -> Option<Unary> {
    match token {
        "[]" | "always" => Some(Operator::Always),
        "<>" | "eventually" => Some(Operator::Eventually),
        "X" | "next" => Some(Operator::Next),
        _ => None,
    }
}

/// How tightly it binds, and what it makes unless that is a value. All group to the left.
fn infix(token: &str) -> Option<(u8, Option<Binary>)> {
    Some(match token {
        "->" | "implies" => (1, Some(Operator::Implies)),
        "<->" | "equivalent" => (1, Some(Operator::Iff)),
        "||" | r"\/" => (2, Some(Operator::Or)),
        "&&" | r"/\" => (3, Some(Operator::And)),
        "U" | "until" | "stronguntil" => (UNTIL, Some(Operator::Until)),
        "W" | "weakuntil" => (UNTIL, Some(Operator::Unless)),
        "V" | "release" => (UNTIL, Some(Operator::Release)),
        "==" | "!=" | "<" | "<=" | ">" | ">=" | "<<" | ">>" => (VALUES, None),
        "+" | "-" | "*" | "/" | "%" | "&" | "|" | "^" => (VALUES, None),
        _ => return None,
    })
}

impl<'a> Reader<'a> {
    fn peek(&self) -> Option<&'a str> {
        self.tokens.get(self.next).map(|span| &self.text[span.clone()])
    }

    fn take(&mut self) -> Result<&'a str, Mistake> {
        let token = self.peek().ok_or(Mistake::Unfinished)?;
        self.next += 1;
        Ok(token)
    }

    fn expect(&mut self, is_wanted: impl Fn(&str) -> bool) -> Result<(), Mistake> {
        let token = self.take()?;
        if is_wanted(token) { Ok(()) } else { Err(Mistake::Unexpected(token.into())) }
    }

    /// All that was taken from the token `first` on.
    fn value(&self, first: usize) -> Result<Tree, Mistake> {
        let span = self.tokens[first].start..self.tokens[self.next - 1].end;
        if self.last_temporal >= Some(first) {
            return Err(Mistake::TemporalValue(on_one_line(&self.text[span])));
        }
        Ok(Tree::Value(span))
    }

    /// With the operators that bind tighter than `level`.
    fn formula(&mut self, level: u8) -> Result<Tree, Mistake> {
        let (first, mut tree) = (self.next, self.operand()?);
        while let Some((binding, operator)) = self.peek().and_then(infix).filter(|it| it.0 > level) {
            if binding == UNTIL {
                self.last_temporal = Some(self.next);
            }
            self.next += 1;
            let right = self.formula(binding)?;
            tree = match operator {
                Some(operator) => Tree::Binary(operator, Box::new([tree, right])),
                None => self.value(first)?,
            };
        }
        Ok(tree)
    }

    fn operand(&mut self) -> Result<Tree, Mistake> {
        let (first, token) = (self.next, self.take()?);
        if let Some(operator) = temporal_prefix(token) {
            self.last_temporal = Some(first);
            return Ok(Tree::Unary(operator, Box::new(self.formula(UNTIL)?)));
        }
        match token {
            "!" => return Ok(Tree::Unary(Operator::Not, Box::new(self.operand()?))),
            "(" => {
                let inner = self.formula(0)?;
                self.expect(|it| it == ")")?;
                return Ok(inner);
            }
            "-" | "~" => _ = self.operand()?,
            _ if FUNCTIONS.contains(&token) && self.peek() == Some("(") => self.skip_brackets()?,
            _ if token.starts_with(is_in_word) && infix(token).is_none() => self.skip_selectors()?,
            _ => return Err(Mistake::Unexpected(token.into())),
        }
        self.value(first)
    }

    /// Indices, fields, remote references and polls.
    fn skip_selectors(&mut self) -> Result<(), Mistake> {
        loop {
            match self.peek() {
                Some("[") => self.skip_brackets()?,
                Some("." | "@" | ":") => {
                    self.next += 1;
                    self.expect(|it| it.starts_with(is_in_word))?;
                }
                Some("?" | "??") => {
                    self.next += 1;
                    self.skip_brackets()?;
                }
                _ => return Ok(()),
            }
        }
    }

    fn skip_brackets(&mut self) -> Result<(), Mistake> {
        let closing = match self.take()? {
            "(" => ")",
            "[" => "]",
            other => return Err(Mistake::Unexpected(other.into())),
        };
        loop {
            match self.peek() {
                Some("(" | "[") => self.skip_brackets()?,
                Some(")" | "]") | None => return self.expect(|it| it == closing),
                Some(_) => self.next += 1,
            }
        }
    }
}

impl Tree {
    fn add_to(&self, formula: &mut Formula<Atom>, text: &str) -> usize {
        let part = match self {
            Tree::Value(span) => match &text[span.clone()] {
                "true" | "1" => Operator::Constant(true),
                "false" | "0" => Operator::Constant(false),
                atom => {
                    let text = on_one_line(atom);
                    return formula.add_atom(Atom { promela: Some(text.clone()), text });
                }
            },
            Tree::Unary(operator, inner) => operator(inner.add_to(formula, text)),
            Tree::Binary(operator, sides) => {
                operator(sides[0].add_to(formula, text), sides[1].add_to(formula, text))
            }
        };
        formula.add(part)
    }
}
