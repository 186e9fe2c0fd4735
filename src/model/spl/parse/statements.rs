//! One statement.

use super::sequences::{inner, selection_of};
use super::{MAX_MARKS, Parser};
use crate::logic::parse::{Node, Tree, quoted};
use crate::logic::{Notation, Op, SyntaxError};
use crate::model::spl::cursor::{
    BECOMES, CLOSE_ANGLE, Cursor, MODES, OPEN_ANGLE, RECEIVES, Read, SENDS, SOFT_STATEMENT_WORDS,
    STATEMENT_WORDS,
};
use crate::model::spl::syntax::{Kind, Name, Port, Statement};
use crate::wording::did_you_mean;

impl Parser<'_> {
    /// `owner` is where its labels start.
    pub(super) fn statement(&mut self, owner: Cursor) -> Read<Vec<Statement>> {
        if self.cursor.sees("[") {
            return self.block();
        }
        let start = self.cursor.at;
        let word =
            self.cursor.eat_any(&STATEMENT_WORDS).or_else(|| self.cursor.eat_soft(&SOFT_STATEMENT_WORDS));
        let kind = match word {
            Some("skip" | "critical") => Kind::Skip(None),
            Some("noncritical" | "non-critical") => Kind::Noncritical,
            Some("consume") => Kind::Skip(Some(self.operand()?)),
            Some("produce") => Kind::Produce(self.operand()?),
            Some("request") => Kind::Request(self.operand()?),
            Some("release") => Kind::Release(self.operand()?),
            Some("await" | "wait") => Kind::Await(self.formula()?),
            Some("halt") => {
                let never = Node::Op(Op::False, Notation::Plain);
                Kind::Await(Tree::new(never, Vec::new(), start..self.cursor.end)?)
            }
            Some("when") => {
                let head = Statement::new(Kind::Await(self.formula()?), start..self.cursor.end);
                self.cursor.expect("do")?;
                return Ok(std::iter::once(head).chain(self.body(owner)?).collect());
            }
            Some("choose") if self.cursor.sees_statement(&self.channels) => {
                return Ok(vec![self.alternatives(start)?]);
            }
            Some("choose") => self.choice_of_value()?,
            Some("if") => return Ok(vec![self.conditional(start, owner)?]),
            Some("loop") if !self.cursor.sees("forever") => self.cycle()?,
            Some(word) => return Ok(vec![self.repetition(start, owner, word == "while")?]),
            None if self.cursor.sees_any(&OPEN_ANGLE) => self.grouped()?,
            None if self.sees_communication() => self.communication()?,
            None => self.assignment()?,
        };
        Ok(vec![Statement::new(kind, start..self.cursor.end)])
    }

    fn block(&mut self) -> Read<Vec<Statement>> {
        let opening = self.cursor.span();
        self.cursor.expect("[")?;
        self.declarations()?;
        let block = self.parallel()?;
        match self.cursor.eat("]") {
            true => Ok(block),
            false if self.cursor.sees_end_of_sequence() && !self.cursor.sees("else") => {
                Err(SyntaxError::new(opening, "this `[` is never closed"))
            }
            false if self.cursor.sees("else") => {
                Err(self.cursor.error("this `else` has no `if`: is there a `;` too many before it?"))
            }
            false => Err(self.cursor.missing("`;` or `]`")),
        }
    }

    fn grouped(&mut self) -> Read<Kind> {
        let opening = self.cursor;
        self.cursor.eat_any(&OPEN_ANGLE);
        let span = opening.at..self.cursor.end;
        let block = inner(self.selection()?);
        match self.cursor.eat_any(&CLOSE_ANGLE) {
            Some(_) => Ok(Kind::Grouped(block)),
            None if self.cursor.sees_end_of_sequence() => {
                let message = format!("this {} is never closed", quoted(opening.text, &span));
                Err(SyntaxError::new(span, message))
            }
            None => Err(self.cursor.missing("`;` or `⟩`")),
        }
    }

    /// `choose S [] T`
    fn alternatives(&mut self, start: usize) -> Read<Statement> {
        let mut branches = vec![inner(self.labelled()?)];
        while self.cursor.eat_any(&["[]", "□", "▯"]).is_some() {
            branches.push(inner(self.labelled()?));
        }
        Ok(selection_of(branches, start))
    }

    /// `choose x ∈ S`
    fn choice_of_value(&mut self) -> Read<Kind> {
        let tree = self.operand()?;
        match (&tree.node, tree.args.as_slice()) {
            (Node::Op(Op::In, Notation::Plain), [target, set]) => {
                Ok(Kind::Choose(target.clone(), set.clone()))
            }
            _ => Err(SyntaxError::new(tree.span, "write `choose x ∈ {0, 1}`, or `choose x := 0 [] x := 1`")),
        }
    }

    /// In a program that has the `closing` word, a body reaches as far as that.
    fn body_before(&mut self, closing: &str, owner: Cursor) -> Read<Vec<Statement>> {
        let is_closed = self.closing_words.contains(&closing);
        Ok(inner(if is_closed { self.selection()? } else { self.body(owner)? }))
    }

    fn close(&mut self, closing: &str) -> Read<()> {
        if self.closing_words.contains(&closing) { self.cursor.expect(closing) } else { Ok(()) }
    }

    fn conditional(&mut self, start: usize, owner: Cursor) -> Read<Statement> {
        let condition = self.formula()?;
        let span = start..self.cursor.end;
        self.cursor.expect("then")?;
        let then = self.body_before("endif", owner)?;
        let next = self.cursor.at;
        if self.cursor.eat_soft(&["elsif"]).is_some() {
            self.count_statement(next)?;
            let otherwise = vec![self.nested(|parser| parser.conditional(next, owner))?];
            return Ok(Statement::new(Kind::If(condition, then, otherwise), span));
        }
        let otherwise = match self.cursor.eat("else") {
            true => self.body_before("endif", owner)?,
            false => vec![Statement::skip(start)],
        };
        self.close("endif")?;
        Ok(Statement::new(Kind::If(condition, then, otherwise), span))
    }

    fn repetition(&mut self, start: usize, owner: Cursor, is_while: bool) -> Read<Statement> {
        let condition = match is_while {
            true => Some(self.formula()?),
            false => self.cursor.expect("forever").map(|()| None)?,
        };
        let span = start..self.cursor.end;
        let (mut assertions, mut variant) = (Vec::new(), None);
        loop {
            if assertions.len() > MAX_MARKS {
                return Err(self.cursor.error(format!("a loop can have at most {MAX_MARKS} invariants")));
            } else if self.cursor.eat("invariant") {
                assertions.push(self.formula()?);
            } else if self.cursor.sees("variant") && (variant.is_some() || !is_while) {
                return Err(self.cursor.error("a `while` can have one variant, and `loop forever` none"));
            } else if self.cursor.eat("variant") {
                variant = Some(self.formula()?);
            } else {
                break;
            }
        }
        self.cursor.expect("do")?;
        let closing = if is_while { "endwhile" } else { "endloop" };
        self.loops += 1;
        let body = self.body_before(closing, owner)?;
        self.loops -= 1;
        self.close(closing)?;
        Ok(Statement { assertions, ..Statement::new(Kind::While { condition, variant, body }, span) })
    }

    /// Nothing can follow a bare `loop`, so its body reaches as far as it can.
    fn cycle(&mut self) -> Read<Kind> {
        let is_misspelt = !did_you_mean(self.cursor.word(), ["forever"]).is_empty();
        if self.cursor.sees("do") || (is_misspelt && !self.cursor.sees_statement(&self.channels)) {
            return Err(self.cursor.missing("`forever`"));
        }
        let was_in_cycle = std::mem::replace(&mut self.is_in_cycle, true);
        self.loops += 1;
        let mut body = inner(self.selection()?);
        self.loops -= 1;
        self.is_in_cycle = was_in_cycle;
        self.cursor.eat_soft(&["endloop"]);
        if let Kind::Cycle(_) = body[0].kind {
            body.insert(0, Statement::skip(body[0].span.start));
        }
        Ok(Kind::Cycle(body))
    }

    /// `x <= 1` is more likely a slip than a message, unless `x` is a channel.
    fn sees_communication(&self) -> bool {
        let is_variable = self.variables.keys().any(|it| it.as_str() == self.cursor.word());
        let is_channel = self.channels.iter().any(|it| it.as_str() == self.cursor.word());
        is_channel || (!is_variable && !self.cursor.sees_keyword() && self.cursor.sees_communication())
    }

    fn communication(&mut self) -> Read<Kind> {
        let start = self.cursor.at;
        let channel = Name { span: self.cursor.span(), symbol: self.cursor.name("a channel")? };
        let mut port = Port { channel, indices: Vec::new() };
        while let Some(bracket) = self.cursor.eat_any(&["[", "("]) {
            port.indices.push(self.operand()?);
            self.cursor.expect(if bracket == "[" { "]" } else { ")" })?;
        }
        let kind = if self.cursor.eat_any(&SENDS).is_some() {
            Kind::Send(port, self.operand()?)
        } else if self.cursor.eat_any(&RECEIVES).is_some() {
            Kind::Receive(port, self.operand()?)
        } else {
            let name = port.channel.symbol;
            let message = format!("`{name}` is a channel: `{name} ⇐ 1` sends, and `{name} ⇒ x` receives");
            return Err(SyntaxError::new(port.channel.span, message));
        };
        let span = start..self.cursor.end;
        if self.cursor.eat_soft(&["provided"]).is_none() {
            return Ok(kind);
        }
        let condition = Statement::new(Kind::Await(self.formula()?), span.clone());
        Ok(Kind::Grouped(vec![condition, Statement::new(kind, span)]))
    }

    fn assignment(&mut self) -> Read<Kind> {
        let before = self.cursor;
        if before.sees_keyword() || (before.word().is_empty() && !before.sees("(")) {
            return Err(before.missing("a statement"));
        }
        let targets = self.cursor.list()?;
        if self.cursor.eat_any(&BECOMES).is_none() {
            let advice = match targets.first().map(|target| &target.node) {
                Some(Node::Op(Op::Equal, _)) => ": an assignment is written with `:=`".into(),
                _ => did_you_mean(before.word(), STATEMENT_WORDS.into_iter().chain(MODES).chain(["program"])),
            };
            let found = quoted(before.text, &(before.at..self.cursor.end));
            return Err(before.error(format!("{found} is not a statement{advice}")));
        }
        let values = self.cursor.list()?;
        if values.len() != targets.len() {
            let (left, right) = (targets.len(), values.len());
            let message =
                format!("each variable needs one value, but this has {left} left of `:=` and {right} right");
            return Err(before.error(message));
        }
        targets.iter().chain(&values).for_each(|tree| self.mention(tree));
        Ok(Kind::Assign(targets.into_iter().zip(values).collect()))
    }
}
