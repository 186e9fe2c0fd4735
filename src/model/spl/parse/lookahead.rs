//! Where a formula ends and the next statement begins, which no `;` need tell.

use crate::logic::Symbol;
use crate::logic::parse::{Dialect, Tree};
use crate::model::spl::cursor::{
    BECOMES, Cursor, MODES, OPEN_ANGLE, PARALLEL, RECEIVES, Read, SENDS, SOFT_DECLARATION_WORDS,
    SOFT_STATEMENT_WORDS, STATEMENT_WORDS,
};

/// What the formula reader would take for operators. Only the last can be one in a program.
const STOPS: [&str; 9] = [";", "||", "∥", "‖", ":=", "::", ">>", "[]", "or"];
/// How many words and signs are looked at to tell a statement from an index or argument.
const SIGHT: usize = 200;

impl<'a> Cursor<'a> {
    /// A formula that ends at `or`, or else where it must.
    pub(super) fn operand(&mut self) -> Read<Tree> {
        self.operand_until(&STOPS)
    }

    pub(super) fn operand_until(&mut self, stops: &'static [&'static str]) -> Read<Tree> {
        let (start, dialect) = (*self, Dialect { stops, ..Dialect::default() });
        let longest = self.read(self.text, dialect);
        let reach = longest.as_ref().map_or_else(|error| error.span.end, |tree| tree.span.end);
        let mut within = start.onward().skip(1).take_while(|it| it.at < reach);
        match within.find(Cursor::opens_statement) {
            Some(next) => {
                *self = start;
                self.read(self.cut_at(next.at).text, dialect)
            }
            None => longest,
        }
    }

    /// A formula in which `or` means ∨, unless a statement follows it.
    pub(super) fn formula(&mut self, channels: &[Symbol]) -> Read<Tree> {
        let mut ahead = *self;
        ahead.operand()?;
        let mut end = ahead.end;
        while ahead.eat("or") && !ahead.sees_statement(channels) {
            end = ahead.operand()?.span.end;
        }
        self.read(self.cut_at(end).text, Dialect::default())
    }

    pub(super) fn sees_statement(&self, channels: &[Symbol]) -> bool {
        let mut ahead = *self;
        self.sees("[")
            || self.sees_start_of_statement()
            || (channels.iter().any(|it| it.as_str() == self.word()) && self.sees_communication())
            || (ahead.list().is_ok() && ahead.sees_any(&BECOMES))
    }

    fn sees_start_of_statement(&self) -> bool {
        self.sees("{")
            || self.sees_any(&OPEN_ANGLE)
            || self.sees_any(&STATEMENT_WORDS)
            || self.sees_soft(&SOFT_STATEMENT_WORDS)
            || self.sees_label()
    }

    pub(super) fn sees_communication(&self) -> bool {
        self.after_place().is_some_and(|it| it.sees_any(&SENDS) || it.sees_any(&RECEIVES))
    }

    /// Whether this is a bracket that the formula before it must not take for its own.
    fn opens_statement(&self) -> bool {
        if self.sees("(") {
            return self.sees_tuple_assignment();
        }
        let mut ahead = *self;
        if ahead.eat_any(&["[", "<<"]).is_none() {
            return false;
        }
        let Some(first) = ahead.onward().take(SIGHT).find(|it| !it.sees("[")) else { return false };
        first.sees_start_of_statement()
            || first.sees_any(&MODES)
            || first.sees_any(&PARALLEL)
            || first.sees_soft(&SOFT_DECLARATION_WORDS)
            || first.sees_process_name()
            || first.sees_communication()
            || first.sees_tuple_assignment()
            || first.after_place().is_some_and(|it| it.sees(",") || it.sees_any(&BECOMES))
    }

    /// `(x, y) :=`
    fn sees_tuple_assignment(&self) -> bool {
        let mut ahead = *self;
        ahead.eat("(")
            && ahead.after_place().is_some_and(|it| it.sees(","))
            && self.after_brackets().is_some_and(|it| it.sees_any(&BECOMES))
    }

    /// What follows `a[i][j]`, if such a thing stands next.
    fn after_place(&self) -> Option<Cursor<'a>> {
        let mut ahead = self.after_word()?;
        for _ in 0..SIGHT {
            if !ahead.sees_any(&["[", "("]) {
                return Some(ahead);
            }
            ahead = ahead.after_brackets()?;
        }
        None
    }

    /// What follows the bracket that stands next and its partner.
    fn after_brackets(&self) -> Option<Cursor<'a>> {
        let mut depth = 0;
        self.onward().take(SIGHT).find(|it| {
            let is_past = depth == 0 && it.at > self.at;
            depth += i32::from(it.sees_any(&["[", "("])) - i32::from(it.sees_any(&["]", ")"]));
            is_past
        })
    }

    /// `a, b` or `(a, b)`.
    pub(super) fn list(&mut self) -> Read<Vec<Tree>> {
        let mut ahead = *self;
        let is_tuple = ahead.eat("(") && ahead.operand().is_ok() && ahead.sees(",");
        if is_tuple {
            self.eat("(");
        }
        let mut items = vec![self.operand()?];
        while self.eat(",") {
            items.push(self.operand()?);
        }
        if is_tuple {
            self.expect(")")?;
        }
        Ok(items)
    }
}
