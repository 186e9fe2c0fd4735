//! Statements one after another, or one or another, with their labels and assertions.

use super::{MAX_MARKS, Parser};
use crate::logic::{Symbol, SyntaxError};
use crate::model::spl::cursor::{CLAIM_WORDS, CLOSE_ANGLE, CLOSING_WORDS, Cursor, PARALLEL, Read};
use crate::model::spl::syntax::{Kind, Name, Statement};
use crate::wording::did_you_mean;
use std::mem::take;

const MAX_STATEMENTS: usize = 500;

/// Inside a process, a label or assertion with no statement after it stands on a `skip`.
pub fn inner(mut block: Vec<Statement>) -> Vec<Statement> {
    for statement in block.iter_mut().filter(|statement| matches!(statement.kind, Kind::End)) {
        statement.kind = Kind::Skip(None);
    }
    block
}

/// Control comes back to the head of a loop, so what is to happen once needs a place before it.
fn before_any_loop(block: &mut Vec<Statement>) {
    if let Some(first) = block.first().filter(|first| first.is_loop()) {
        block.insert(0, Statement::skip(first.span.start));
    }
}

pub fn selection_of(mut branches: Vec<Vec<Statement>>, start: usize) -> Statement {
    branches.iter_mut().for_each(before_any_loop);
    let heads = branches.iter_mut().filter_map(|branch| branch.first_mut());
    let assertions = heads.flat_map(|head| take(&mut head.assertions)).collect();
    Statement { assertions, ..Statement::new(Kind::Select(branches), start..start) }
}

impl Cursor<'_> {
    pub(super) fn sees_end_of_sequence(&self) -> bool {
        let ends = [&["]", "or", "else"][..], &PARALLEL, &CLAIM_WORDS, &CLOSE_ANGLE];
        self.is_done() || ends.iter().any(|it| self.sees_any(it)) || self.sees_soft(&CLOSING_WORDS)
    }

    fn column(&self) -> usize {
        self.margin().chars().count()
    }
}

impl Parser<'_> {
    pub(super) fn selection(&mut self) -> Read<Vec<Statement>> {
        let start = self.cursor.at;
        let first = self.sequence()?;
        if !self.cursor.sees("or") {
            return Ok(first);
        }
        let mut branches = vec![inner(first)];
        while self.cursor.eat("or") {
            branches.push(inner(self.sequence()?));
        }
        Ok(vec![selection_of(branches, start)])
    }

    fn sequence(&mut self) -> Read<Vec<Statement>> {
        let mut block = self.labelled()?;
        while self.goes_on_after(&block)? {
            block = inner(block);
            block.extend(self.labelled()?);
        }
        Ok(block)
    }

    /// Whether another statement follows, after a `;` or a line end.
    fn goes_on_after(&mut self, block: &[Statement]) -> Read<bool> {
        if (self.cursor.eat(";") && !self.cursor.sees_end_of_sequence()) || self.cursor.sees("{") {
            return Ok(true);
        }
        let is_endless = block.last().is_some_and(Statement::is_endless);
        if !self.sees_next_line() || ((is_endless || self.is_in_cycle) && self.sees_named_cycle()) {
            return Ok(false);
        }
        let has_ended = is_endless || block.last().is_some_and(|last| matches!(last.kind, Kind::End));
        if has_ended && self.cursor.sees("[") {
            return Err(self.cursor.missing("`||` or `;`"));
        }
        Ok(true)
    }

    /// Whether a line starts here with what is meant to be a statement.
    fn sees_next_line(&self) -> bool {
        let cursor = &self.cursor;
        let is_misspelt_claim = || {
            cursor.after_word().is_some_and(|it| it.sees_label())
                && !cursor.sees_statement(&self.channels)
                && !did_you_mean(cursor.word(), CLAIM_WORDS).is_empty()
        };
        cursor.starts_line() && !cursor.sees_end_of_sequence() && !is_misspelt_claim()
    }

    /// What follows `do`, `then` or `else` in the statement at `owner`: one statement, or several that
    /// are indented under it with only line ends between them.
    pub(super) fn body(&mut self, owner: Cursor) -> Read<Vec<Statement>> {
        let start = self.cursor;
        let mut block = self.labelled()?;
        if !start.starts_line() || start.sees("[") || self.cursor.sees("{") {
            return Ok(block);
        }
        let (column, indentation) =
            (start.column(), owner.margin().chars().take_while(|c| c.is_whitespace()));
        if column <= indentation.count() || column == owner.column() {
            return Ok(block);
        }
        let mut after_last = self.cursor;
        while self.sees_next_line() && self.cursor.column() >= column {
            block = inner(block);
            block.extend(self.labelled()?);
            after_last = self.cursor;
            self.cursor.eat(";");
        }
        self.cursor = after_last;
        Ok(block)
    }

    pub(super) fn labelled(&mut self) -> Read<Vec<Statement>> {
        let start = self.cursor;
        let (mut labels, mut assertions) = (Vec::new(), Vec::new());
        loop {
            if labels.len() + assertions.len() > MAX_MARKS {
                let message =
                    format!("a program can have at most {MAX_MARKS} labels and assertions in one place");
                return Err(self.cursor.error(message));
            } else if self.cursor.sees_declaration() {
                return Err(self.cursor.error("a declaration must stand before the statements"));
            } else if self.cursor.sees_label() {
                labels.push(self.label()?);
            } else if self.cursor.eat("{") {
                assertions.push(self.formula()?);
                self.cursor.expect("}")?;
            } else {
                break;
            }
        }
        let is_bare =
            self.cursor.at > start.at && (self.cursor.sees_end_of_sequence() || self.cursor.sees(";"));
        let mut block = match is_bare {
            true => vec![Statement::new(Kind::End, start.at..self.cursor.end)],
            false => self.nested(|parser| parser.statement(start))?,
        };
        match block.first_mut() {
            Some(Statement { kind: Kind::Cycle(body), .. }) => body[0].labels.extend(labels),
            Some(first) => drop(first.labels.splice(0..0, labels)),
            None => {}
        }
        if !assertions.is_empty() {
            before_any_loop(&mut block);
        }
        if let Some(first) = block.first_mut() {
            first.assertions.splice(0..0, assertions);
        }
        self.count_statement(start.at).map(|()| block)
    }

    pub(super) fn count_statement(&mut self, start: usize) -> Read<()> {
        self.statements += 1;
        if self.statements > MAX_STATEMENTS {
            let message = format!("a program can have at most {MAX_STATEMENTS} statements");
            return Err(SyntaxError::new(start..start, message));
        }
        Ok(())
    }

    /// A label takes its `at_` predicate too.
    fn label(&mut self) -> Read<Symbol> {
        let (span, word) = (self.cursor.span(), self.cursor.word());
        let label = if word.bytes().all(|byte| byte.is_ascii_digit()) {
            self.cursor.move_to(span.end);
            Symbol::new(&format!("{}{word}", self.label_stem))
        } else {
            self.cursor.name("a location")?
        };
        for symbol in [label, Symbol::new(&format!("at_{label}"))] {
            if !self.names.insert(symbol) {
                return Err(Name { symbol, span }.already_in_use());
            }
        }
        self.cursor.expect(":").map(|()| label)
    }
}
