//! Tokens into a tree, by precedence climbing (Pratt, *Top Down Operator Precedence*, 1973).
//!
//! Binding power does not settle everything: Event-B refuses some operators of one level side by side,
//! as in `P ∧ Q ∨ R`. Predicates and expressions share one grammar, so nothing is read twice. Which is
//! which is settled with the types.

use super::SyntaxError;
use super::error::quoted;
use super::habits::{habit_at, mistaken_connective};
use super::lexer::{first_token, name_of, skip_blanks};
use super::token::{Bracket, Generic, Level, Token, may_follow};
use super::tree::{MAX_NESTING, Node, Tree};
use crate::logic::scan::runs_on;
use crate::logic::{Arrow, Int, MAX_NUMERAL_BITS, MAX_TERM_SIZE, Modality, Notation, Op, Signature};
use std::ops::Range;

pub(super) type Parsed<T = Tree> = Result<T, SyntaxError>;

/// Which edition of the mathematical language a model is written in.
#[derive(Clone, Copy, Default, PartialEq, Eq, Debug)]
pub enum Edition {
    /// Before Rodin 1.0, when `id(S)`, `prj1(r)` and `prj2(r)` were relations on their argument.
    First,
    #[default]
    Current,
}

/// What a language that embeds formulas adds to them.
#[derive(Clone, Copy, Default, Debug)]
pub struct Dialect<'a> {
    /// Allows temporal operators. A name that this signature declares stays a name before a bracket.
    pub temporal: Option<&'a Signature>,
    /// What ends a formula outside brackets although it could go on with it, such as `;`.
    pub stops: &'static [&'static str],
}

/// Reads the longest formula that starts at byte `start`. It ends where the tree's span does.
pub fn read_formula(text: &str, start: usize, dialect: Dialect) -> Parsed {
    Reader::new(text, start, dialect).formula(Level::Binder)
}

/// Reads a text that is one formula and nothing more.
pub fn read_whole(text: &str, dialect: Dialect) -> Parsed {
    Reader::new(text, 0, dialect).whole()
}

pub(super) struct Reader<'a> {
    pub text: &'a str,
    pub token: Token,
    pub span: Range<usize>,
    pub previous: Range<usize>,
    pub dialect: Dialect<'a>,
    /// Whether `□`, `◇` and `○` are read even if the dialect has no temporal words.
    pub has_modal_symbols: bool,
    /// Whether SPIN's connectives are read.
    pub is_temporal: bool,
    /// Set for the formulas of an Event-B model.
    pub model_edition: Option<Edition>,
    /// The comparison whose right side is being read, outside further brackets.
    pub comparison: Option<Op>,
    pub brackets: usize,
    /// What is in scope, if that is known while reading.
    pub names: Option<&'a Signature>,
    nesting: usize,
    nodes: u32,
}

impl<'a> Reader<'a> {
    pub fn new(text: &'a str, start: usize, dialect: Dialect<'a>) -> Reader<'a> {
        Reader::starting(text, start, dialect, dialect.temporal.is_some())
    }

    pub fn starting(text: &'a str, start: usize, dialect: Dialect<'a>, is_temporal: bool) -> Reader<'a> {
        let (token, span, previous) = (Token::End, start..start, start..start);
        let mut reader = Reader {
            text,
            token,
            span,
            previous,
            dialect,
            has_modal_symbols: false,
            is_temporal,
            model_edition: None,
            comparison: None,
            brackets: 0,
            names: dialect.temporal,
            nesting: 0,
            nodes: 0,
        };
        reader.advance();
        reader
    }

    pub fn advance(&mut self) {
        self.advance_by(self.span.len());
    }

    pub fn advance_by(&mut self, length: usize) {
        self.previous = self.span.start..self.span.start + length;
        let start = skip_blanks(self.text, self.previous.end);
        let (token, length) = if self.is_temporal {
            self.temporal_token(start)
        } else {
            first_token(self.text.get(start..).unwrap_or_default())
        };
        (self.token, self.span) = (token, start..start + length);
    }

    pub fn eat(&mut self, token: &Token) -> bool {
        let is_there = self.token == *token;
        if is_there {
            self.advance();
        }
        is_there
    }

    /// Whether this spelling stands next, and not as the start of a longer name.
    pub fn sees(&self, word: &str) -> bool {
        let after = self.text.get(self.span.start..).and_then(|rest| rest.strip_prefix(word));
        after.is_some_and(|after| !runs_on(word, after))
    }

    /// A tree that runs from `start` to the last token read.
    pub fn tree(&mut self, start: usize, node: Node, args: Vec<Tree>) -> Parsed {
        self.nodes += 1;
        if self.nodes > 2 * MAX_TERM_SIZE {
            return Err(SyntaxError::too_large(start..self.previous.end));
        }
        Tree::new(node, args, start..self.previous.end)
    }

    pub fn operation(&mut self, start: usize, op: Op, args: Vec<Tree>) -> Parsed {
        self.tree(start, Node::Op(op, Notation::Plain), args)
    }

    /// The error for finding the next token where `wanted` should be.
    pub fn unexpected(&self, wanted: &str) -> SyntaxError {
        let (found, before) = (quoted(self.text, &self.span), quoted(self.text, &self.previous));
        let (span, message) = match self.token {
            Token::End if self.previous.is_empty() => (&self.previous, format!("{wanted} is missing")),
            Token::End => (&self.previous, format!("{wanted} is missing after {before}")),
            Token::Unknown => (&self.span, format!("{found} is not a symbol of the mathematical language")),
            _ => (&self.span, format!("{wanted} is missing before {found}")),
        };
        habit_at(self.text, &self.span).unwrap_or_else(|| SyntaxError::new(span.clone(), message))
    }

    pub fn whole(mut self) -> Parsed {
        let tree = self.formula(Level::Binder)?;
        self.finish().map(|()| tree)
    }

    pub fn finish(&self) -> Parsed<()> {
        let reason = match self.token {
            Token::End => return Ok(()),
            Token::Close(_) => "closes a bracket that was never opened",
            Token::Comma | Token::Dot | Token::Bar | Token::Turnstile => {
                "cannot stand here, after a whole formula"
            }
            _ => return Err(self.unexpected("an operator")),
        };
        Err(SyntaxError::new(self.span.clone(), format!("{} {reason}", quoted(self.text, &self.span))))
    }

    /// A formula whose operators, outside brackets, bind at least as tightly as `loosest`.
    pub fn formula(&mut self, loosest: Level) -> Parsed {
        self.nested(|reader| {
            let mut left = reader.operand(loosest)?;
            while let Some(level) = reader.infix_level().filter(|level| *level >= loosest) {
                left = reader.chain(left, level)?;
            }
            Ok(left)
        })
    }

    fn nested(&mut self, read: impl FnOnce(&mut Self) -> Parsed) -> Parsed {
        if self.nesting >= MAX_NESTING {
            return Err(SyntaxError::too_large(self.span.clone()));
        }
        self.nesting += 1;
        let tree = read(self);
        self.nesting -= 1;
        tree
    }

    fn is_stopped(&self) -> bool {
        self.brackets == 0 && self.dialect.stops.iter().any(|stop| self.sees(stop))
    }

    fn infix_level(&self) -> Option<Level> {
        match &self.token {
            _ if self.is_stopped() => None,
            _ if self.temporal_infix().is_some() => Some(Level::Until),
            Token::Infix(op, _) => Some(Level::of(op)),
            _ => None,
        }
    }

    /// All the operators of one level that follow `left`.
    fn chain(&mut self, mut left: Tree, level: Level) -> Parsed {
        let start = left.span.start;
        if let Some((word, modality)) = self.temporal_infix() {
            self.advance_by(word.len());
            let right = self.formula(Level::Until)?;
            return self.operation(start, Op::Temporal(modality), vec![left, right]);
        }
        let mut last: Option<(Op, Range<usize>)> = None;
        let mut waiting = Vec::new();
        while let Token::Infix(op, notation) = self.token.clone()
            && self.infix_level() == Some(level)
        {
            if let Some((_, span)) = last.filter(|(first, _)| !may_follow(first, &op)) {
                // `x > 0 → y > 0` reads as a chain of comparisons.
                let middle = if level == Level::Relation { left.args.last() } else { None };
                let mistake = middle.and_then(|middle| mistaken_connective(self.text, middle));
                return Err(mistake.unwrap_or_else(|| self.needs_brackets(&span, level)));
            }
            last = Some((op.clone(), self.span.clone()));
            let outer = self.comparison.clone();
            if level == Level::Relation {
                self.comparison = Some(op.clone());
            }
            self.advance();
            let right = self.formula(level.tighter())?;
            self.comparison = outer;
            if level == Level::Junction && waiting.is_empty() && self.model_edition.is_some() {
                left = open_chain(left, &op, &mut waiting);
            }
            if level != Level::Junction {
                left = self.tree(start, Node::Op(op, notation), vec![left, right])?;
            } else if waiting.len() < MAX_NESTING {
                waiting.push((op, std::mem::replace(&mut left, right)));
            } else {
                return Err(SyntaxError::too_large(start..right.span.end));
            }
        }
        // ∧ and ∨ group to the right.
        let join = |right, (op, left): (Op, Tree)| self.operation(left.span.start, op, vec![left, right]);
        let mut chain = waiting.into_iter().rev().try_fold(left, join)?;
        chain.span.start = start;
        Ok(chain)
    }

    fn needs_brackets(&self, first: &Range<usize>, level: Level) -> SyntaxError {
        let [one, two] = [first, &self.span].map(|span| self.text.get(span.clone()).unwrap_or_default());
        let [a, b, c] = if level < Level::Relation { ["P", "Q", "R"] } else { ["a", "b", "c"] };
        let advice = match level {
            Level::Relation => format!("cannot be chained: write `a {one} b ∧ b {two} c`"),
            _ => format!("needs brackets: write `({a} {one} {b}) {two} {c}` or `{a} {one} ({b} {two} {c})`"),
        };
        SyntaxError::new(self.span.clone(), format!("`{a} {one} {b} {two} {c}` {advice}"))
    }

    fn operand(&mut self, loosest: Level) -> Parsed {
        let start = self.span.start;
        if let Some((word, modalities)) = self.temporal_prefix() {
            self.advance_by(word.len());
            let operand = match self.token {
                Token::Open(Bracket::Square) if !self.sees("[]") && !self.sees("[-]") => {
                    self.enclosed(Bracket::Square, |reader| reader.formula(Level::Binder))?
                }
                _ => self.formula(Level::Negation)?,
            };
            let wrap =
                |inner, modality: &Modality| self.operation(start, Op::Temporal(*modality), vec![inner]);
            return modalities.iter().rev().try_fold(operand, wrap);
        }
        let (op, level) = match self.token {
            Token::Not => (Op::Not, Level::Negation),
            Token::Infix(Op::Sub, _) => (Op::Neg, loosest.max(Level::Product)),
            Token::Forall | Token::Exists | Token::Lambda | Token::Gather(_) => return self.binder(),
            Token::Open(Bracket::Round) if self.sees_bracketed_quantifier() => {
                return self.bracketed_quantifier();
            }
            Token::Name if let Some(names) = self.several_locations() => return self.locations(names),
            _ => return self.atom().and_then(|atom| self.suffixes(atom)),
        };
        self.advance();
        let operand = self.formula(level)?;
        self.operation(start, op, vec![operand])
    }

    fn atom(&mut self) -> Parsed {
        let start = self.span.start;
        let written = self.text.get(self.span.clone()).unwrap_or_default();
        let node = match self.token.clone() {
            Token::Name => Node::Name(name_of(written)),
            Token::Number => Node::Op(Op::Num(numeral(written, &self.span)?), Notation::Plain),
            Token::Constant(op) => Node::Op(op, Notation::Plain),
            Token::Generic(generic)
                if generic != Generic::Empty && self.model_edition == Some(Edition::First) =>
            {
                return self.restricted_generic(generic);
            }
            Token::Generic(generic) => Node::Generic(generic),
            Token::Function(op) => return self.function(op),
            Token::Open(Bracket::Round) => {
                let mut inner = self.enclosed(Bracket::Round, Self::group)?;
                (inner.span, inner.is_bracketed) = (start..self.previous.end, true);
                return Ok(inner);
            }
            Token::Open(Bracket::Curly) => {
                let (node, args) = self.enclosed(Bracket::Curly, |reader| match reader.token {
                    Token::Close(Bracket::Curly) => Ok((Node::Generic(Generic::Empty), Vec::new())),
                    _ => reader.set(),
                })?;
                return self.tree(start, node, args);
            }
            _ => return Err(self.unexpected("a formula")),
        };
        self.advance();
        self.tree(start, node, Vec::new())
    }

    fn group(&mut self) -> Parsed {
        let inner = self.formula(Level::Binder)?;
        if self.token == Token::Comma {
            return Err(SyntaxError::new(
                self.span.clone(),
                "a pair has no comma: write `a ↦ b` or `a |-> b`",
            ));
        }
        Ok(inner)
    }

    /// In the first edition `id(S)` is `S ◁ id`, and likewise for the projections.
    fn restricted_generic(&mut self, generic: Generic) -> Parsed {
        let start = self.span.start;
        self.advance();
        let relation = self.tree(start, Node::Generic(generic), Vec::new())?;
        if self.token != Token::Open(Bracket::Round) {
            return Ok(relation);
        }
        let domain = self.enclosed(Bracket::Round, Self::group)?;
        self.operation(start, Op::DomRestrict, vec![domain, relation])
    }

    fn function(&mut self, op: Op) -> Parsed {
        let span = self.span.clone();
        let name = self.text.get(span.clone()).unwrap_or_default();
        self.advance();
        if self.token != Token::Open(Bracket::Round) {
            let message = format!("`{name}` is an operator, and needs brackets after it: `{name}(…)`");
            return Err(SyntaxError::new(span, message));
        }
        let args = self.enclosed(Bracket::Round, Self::list)?;
        if args.len() > 1 && op != Op::Partition {
            let advice = if matches!(op, Op::Min | Op::Max) {
                format!(", a set: `{name}({{a, b}})`")
            } else {
                String::new()
            };
            return Err(SyntaxError::new(span, format!("`{name}` takes one argument{advice}")));
        }
        self.operation(span.start, op, args)
    }

    fn suffixes(&mut self, mut tree: Tree) -> Parsed {
        let start = tree.span.start;
        loop {
            tree = match self.token {
                _ if self.is_stopped() => return Ok(tree),
                Token::Open(Bracket::Round) => {
                    let args = self.enclosed(Bracket::Round, Self::list)?;
                    self.tree(start, Node::Apply, std::iter::once(tree).chain(args).collect())?
                }
                Token::Open(Bracket::Square) => {
                    let set = self.enclosed(Bracket::Square, |reader| reader.formula(Level::Binder))?;
                    self.operation(start, Op::Image, vec![tree, set])?
                }
                // `f{a ↦ b}` is what a copy shows of an override, whose sign few fonts have.
                Token::Open(Bracket::Curly) if self.model_edition.is_some() => {
                    let update = self.nested(Self::atom)?;
                    self.operation(start, Op::Override, vec![tree, update])?
                }
                Token::Inverse => {
                    self.advance();
                    self.operation(start, Op::Inverse, vec![tree])?
                }
                Token::OfType => {
                    self.advance();
                    let ty = self.nested(Self::written_type)?;
                    return self.tree(start, Node::OfType, vec![tree, ty]);
                }
                _ => return Ok(tree),
            };
        }
    }

    fn written_type(&mut self) -> Parsed {
        let start = self.span.start;
        let mut ty = self.atom()?;
        while self.eat(&Token::Infix(Op::Product, Notation::Plain)) {
            let right = self.atom()?;
            ty = self.operation(start, Op::Product, vec![ty, right])?;
        }
        if self.eat(&Token::Infix(Op::Arrow(Arrow::Relation), Notation::Plain)) {
            let right = self.nested(Self::written_type)?;
            ty = self.operation(start, Op::Arrow(Arrow::Relation), vec![ty, right])?;
        }
        Ok(ty)
    }

    /// One or more formulas with commas between.
    pub fn list(&mut self) -> Parsed<Vec<Tree>> {
        let mut items = vec![self.formula(Level::Binder)?];
        while self.eat(&Token::Comma) {
            items.push(self.formula(Level::Binder)?);
        }
        Ok(items)
    }

    /// Reads the bracket that stands next, what is inside, and the closing bracket.
    pub(super) fn enclosed<T>(
        &mut self,
        bracket: Bracket,
        inside: impl FnOnce(&mut Self) -> Parsed<T>,
    ) -> Parsed<T> {
        let opening = self.span.clone();
        let comparison = self.comparison.take();
        self.advance();
        self.brackets += 1;
        let found = inside(self)?;
        self.brackets -= 1;
        self.comparison = comparison;
        let close = Token::Close(bracket);
        match self.token {
            _ if self.token == close => self.advance(),
            Token::End | Token::Turnstile => {
                let message = format!("this {} is never closed", quoted(self.text, &opening));
                return Err(SyntaxError::new(opening, message));
            }
            _ => return Err(self.unexpected(&format!("an operator or `{}`", close.unicode()))),
        }
        Ok(found)
    }
}

/// Rodin reads `(a ∧ b) ∧ c` as `a ∧ b ∧ c`. This puts the operands of such a first chain among
/// those that wait, but for its last one.
fn open_chain(mut chain: Tree, op: &Op, waiting: &mut Vec<(Op, Tree)>) -> Tree {
    while matches!(&chain.node, Node::Op(own, _) if own == op)
        && (waiting.is_empty() || !chain.is_bracketed)
        && let (Some(rest), Some(first)) = (chain.args.pop(), chain.args.pop())
    {
        waiting.push((op.clone(), first));
        chain = rest;
    }
    chain
}

/// The value of a string of digits.
pub fn numeral(digits: &str, span: &Range<usize>) -> Parsed<Int> {
    // A digit is more than three bits, so a longer numeral need not be converted to be refused.
    let value = (digits.len() <= MAX_NUMERAL_BITS / 3).then(|| digits.parse().ok()).flatten();
    let message = || format!("this number has too many digits: the limit is {MAX_NUMERAL_BITS} bits");
    value.ok_or_else(|| SyntaxError::new(span.clone(), message()))
}
