//! Reading the forms that bind variables: quantifiers, comprehensions, λ, ⋃ and ⋂.

use super::SyntaxError;
use super::error::quoted;
use super::reader::{Parsed, Reader};
use super::spin::tokens;
use super::token::{Bracket, Level, Token};
use super::tree::{Binder, Node, Tree, Variable};
use crate::logic::{Notation, Op};
use rustc_hash::FxHashSet;

impl Reader<'_> {
    /// A formula that starts with `∀`, `∃`, `λ`, `⋃` or `⋂`. It reaches as far right as it can.
    pub(super) fn binder(&mut self) -> Parsed {
        let (start, token) = (self.span.start, self.token.clone());
        self.advance();
        match token {
            Token::Lambda => self.lambda(start),
            Token::Gather(op) => {
                let heads = self.heads(Level::Pair)?;
                let (node, args) = self.comprehension(heads)?;
                // Rodin tells `⋂x·P ∣ E` from `inter({x·P ∣ E})` when it asks for well-definedness.
                let notation = match &node {
                    Node::Binder(_, variables) => variables.first().map(|first| Notation::Named(first.name)),
                    _ => None,
                };
                let set = self.tree(start, node, args)?;
                self.tree(start, Node::Op(op, notation.unwrap_or(Notation::Plain)), vec![set])
            }
            _ => {
                let heads = self.heads(Level::Atom)?;
                self.dot()?;
                let binder = if token == Token::Forall { Binder::Forall } else { Binder::Exists };
                let node = Node::Binder(binder, self.variables(&heads)?);
                let body = self.formula(Level::Binder)?;
                self.tree(start, node, vec![body])
            }
        }
    }

    /// Whether `(∀x)`, `(∃x, y)` or `(∀j ≥ 0)` stands next: a quantifier whose bracket closes before any dot.
    pub(super) fn sees_bracketed_quantifier(&self) -> bool {
        let mut ahead = tokens(self.text, self.span.end).map(|(token, _)| token);
        if !matches!(ahead.next(), Some(Token::Forall | Token::Exists)) {
            return false;
        }
        let mut depth = 0;
        for token in ahead {
            match token {
                Token::Open(_) => depth += 1,
                Token::Close(_) if depth == 0 => return true,
                Token::Close(_) => depth -= 1,
                Token::Dot | Token::Bar if depth == 0 => return false,
                Token::Infix(op, _) if depth == 0 && Level::of(&op) < Level::Relation => return false,
                Token::Forall | Token::Exists => return false,
                _ => {}
            }
        }
        false
    }

    /// It binds like `¬`, as in logic books: `(∀x) P(x) ∨ Q` is `(∀x·P(x)) ∨ Q`.
    pub(super) fn bracketed_quantifier(&mut self) -> Parsed {
        let start = self.span.start;
        let (is_universal, heads, bound) = self.enclosed(Bracket::Round, |reader| {
            let is_universal = reader.token == Token::Forall;
            reader.advance();
            let heads = reader.heads(Level::Atom)?;
            let bound = match reader.token.clone() {
                Token::Infix(op, notation) if Level::of(&op) == Level::Relation => {
                    reader.advance();
                    Some((Node::Op(op, notation), reader.formula(Level::Pair)?))
                }
                _ => None,
            };
            Ok((is_universal, heads, bound))
        })?;
        let (binder, connective) =
            if is_universal { (Binder::Forall, Op::Implies) } else { (Binder::Exists, Op::And) };
        let (node, mut body) =
            (Node::Binder(binder, self.variables(&heads)?), self.formula(Level::Negation)?);
        if let Some((relation, limit)) = bound {
            let mut range = None;
            for head in heads.into_iter().rev() {
                let span = head.span.start..limit.span.end;
                let own = Tree::new(relation.clone(), vec![head, limit.clone()], span)?;
                range = Some(match range {
                    Some(rest) => self.operation(start, Op::And, vec![own, rest])?,
                    None => own,
                });
            }
            body = self.operation(start, connective, range.into_iter().chain([body]).collect())?;
        }
        self.tree(start, node, vec![body])
    }

    /// What stands between `{` and `}`.
    pub(super) fn set(&mut self) -> Parsed<(Node, Vec<Tree>)> {
        let heads = self.list()?;
        if !matches!(self.token, Token::Dot | Token::Bar) {
            return Ok((Node::Op(Op::Listed, Notation::Plain), heads));
        }
        if let [head] = heads.as_slice()
            && let Some(variable) = head.as_variable()
            && self.eat(&Token::Bar)
        {
            return Ok((Node::Binder(Binder::SetOf, vec![variable]), vec![self.formula(Level::Binder)?]));
        }
        self.comprehension(heads)
    }

    /// The rest of `x,y·P ∣ E`, or of `E ∣ P`, which binds every name in `E`.
    fn comprehension(&mut self, mut heads: Vec<Tree>) -> Parsed<(Node, Vec<Tree>)> {
        if heads.len() == 1
            && self.eat(&Token::Bar)
            && let Some(member) = heads.pop()
        {
            let (mut variables, mut seen) = (member.free_variables(), FxHashSet::default());
            variables.retain(|variable| seen.insert(variable.name));
            if variables.is_empty() {
                return Err(SyntaxError::new(
                    member.span,
                    "a variable is needed before `∣`, as in `{x ∣ x > 0}`",
                ));
            }
            return Ok((
                Node::Binder(Binder::Comprehension, variables),
                vec![self.formula(Level::Binder)?, member],
            ));
        }
        self.dot()?;
        let variables = self.variables(&heads)?;
        Ok((Node::Binder(Binder::Comprehension, variables), self.condition_and_value()?.into()))
    }

    fn lambda(&mut self, start: usize) -> Parsed {
        let pattern = self.formula(Level::Pair)?;
        if !pattern.is_pattern() {
            return Err(SyntaxError::new(pattern.span, "λ needs a variable here, or several joined by `↦`"));
        }
        let variables = distinct(pattern.free_variables())?;
        self.dot()?;
        let [condition, value] = self.condition_and_value()?;
        let member = self.operation(pattern.span.start, Op::Pair, vec![pattern, value])?;
        self.tree(start, Node::Binder(Binder::Comprehension, variables), vec![condition, member])
    }

    fn condition_and_value(&mut self) -> Parsed<[Tree; 2]> {
        let condition = self.formula(Level::Binder)?;
        // In `{x.P|-x}`, what looks like `⊢` is a bar and a minus.
        if self.token == Token::Turnstile
            && let Some((bar, _)) = self.text[self.span.clone()].char_indices().nth(1)
        {
            self.advance_by(bar);
        } else if !self.eat(&Token::Bar) {
            return Err(self.unexpected("`∣` with an expression"));
        }
        Ok([condition, self.formula(Level::Pair)?])
    }

    fn heads(&mut self, level: Level) -> Parsed<Vec<Tree>> {
        let mut heads = Vec::new();
        while heads.is_empty() || self.eat(&Token::Comma) {
            if level == Level::Atom && self.token != Token::Name {
                return Err(self.unexpected("a variable"));
            }
            heads.push(self.formula(level)?);
        }
        Ok(heads)
    }

    fn dot(&mut self) -> Parsed<()> {
        match self.token {
            Token::Infix(Op::In, _) => Err(SyntaxError::new(
                self.span.clone(),
                "a variable's set goes after the dot, as in `∀x·x ∈ S ⇒ P` and `∃x·x ∈ S ∧ P`",
            )),
            Token::Dot => {
                self.advance();
                Ok(())
            }
            _ => Err(self.unexpected("the dot `·` that ends the variables")),
        }
    }

    fn variables(&self, heads: &[Tree]) -> Parsed<Vec<Variable>> {
        let variable = |head: &Tree| {
            let message = || {
                format!("{} is not a variable: only names stand before `·`", quoted(self.text, &head.span))
            };
            head.as_variable().ok_or_else(|| SyntaxError::new(head.span.clone(), message()))
        };
        distinct(heads.iter().map(variable).collect::<Parsed<_>>()?)
    }
}

fn distinct(variables: Vec<Variable>) -> Parsed<Vec<Variable>> {
    let mut seen = FxHashSet::default();
    match variables.iter().find(|variable| !seen.insert(variable.name)) {
        Some(twice) => {
            Err(SyntaxError::new(twice.span.clone(), format!("`{}` is bound twice here", twice.name)))
        }
        None => Ok(variables),
    }
}
