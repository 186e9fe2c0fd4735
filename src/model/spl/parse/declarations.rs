//! Declarations, axioms, and what a process relies on and guarantees.

use super::initially::{conjunction, equation};
use super::{MAX_MARKS, Parser};
use crate::logic::parse::{Node, Tree};
use crate::logic::{Op, Symbol, SyntaxError};
use crate::model::spl::cursor::{Cursor, MODES, Read, SOFT_DECLARATION_WORDS, TYPE_WORDS};
use crate::model::spl::syntax::{Axiom, Capacity, Declaration, Mode, Name, Promise, Side, WrittenType};
use std::mem::take;

const MAX_VARIABLES: usize = 500;
const MAX_AXIOMS: usize = 200;
const MAX_PROMISES: usize = 1_000;

impl Cursor<'_> {
    pub(super) fn sees_declaration(&self) -> bool {
        self.sees_any(&MODES) || self.sees_soft(&SOFT_DECLARATION_WORDS) || self.sees_names_and_type()
    }

    /// `x, y: natural`, which starts as a label or an assignment might.
    fn sees_names_and_type(&self) -> bool {
        let mut ahead = *self;
        for _ in 0..=MAX_VARIABLES {
            let Some(next) = ahead.after_word() else { return false };
            ahead = next;
            if !ahead.eat(",") {
                break;
            }
        }
        ahead.eat(":") && ahead.sees_type()
    }

    fn sees_type(&self) -> bool {
        let mut ahead = *self;
        self.sees_soft(&TYPE_WORDS) || ahead.range().is_ok()
    }

    /// `[1..n]`
    pub(super) fn range(&mut self) -> Read<Tree> {
        self.expect("[")?;
        let range = self.interval()?;
        self.expect("]").map(|()| range)
    }

    pub(super) fn interval(&mut self) -> Read<Tree> {
        let range = self.operand()?;
        if !matches!(range.node, Node::Op(Op::Interval, _)) {
            return Err(SyntaxError::new(range.span, "a range has two ends, as in `[1..n]`"));
        }
        Ok(range)
    }
}

impl Parser<'_> {
    pub(super) fn declarations(&mut self) -> Read<()> {
        while self.cursor.sees_declaration() {
            if self.loops > 0 {
                return Err(self
                    .cursor
                    .error("a variable is set up only once, so declare it outside the loop"));
            }
            let start = self.cursor.at;
            match self.cursor.eat_soft(&["var", "function", "axiom"]) {
                Some("var") => self.variables_with_values(start)?,
                Some("function") => self.function(start)?,
                Some(_) => self.axiom(start)?,
                None if self.cursor.sees_soft(&SOFT_DECLARATION_WORDS) => self.promises()?,
                None => self.variables_of_one_type(start)?,
            }
            self.cursor.eat(";");
        }
        Ok(())
    }

    pub(super) fn promises(&mut self) -> Read<()> {
        loop {
            let start = self.cursor;
            let Some(word) = self.cursor.eat_soft(&["rely", "guarantee", "guar"]) else { return Ok(()) };
            if self.promises.len() >= MAX_PROMISES {
                let message = format!("a program can have at most {MAX_PROMISES} relies and guarantees");
                return Err(start.error(message));
            }
            let side = if word == "rely" { Side::Rely } else { Side::Guarantee };
            let relation = self.formula()?;
            self.promises.push(Promise { side, relation, span: start.at..self.cursor.end });
            self.cursor.eat(";");
        }
    }

    /// A triple with no declarations is about integers.
    pub(super) fn declare_mentioned(&mut self) -> Read<()> {
        for name in take(&mut self.mentioned) {
            let text = name.symbol.as_str();
            let is_about_control = text.starts_with("at_") || text.starts_with("pc_");
            if !is_about_control && !text.ends_with('\'') && !self.names.contains(&name.symbol) {
                self.add_variable(&name)?;
                let (span, ty) = (name.span.clone(), WrittenType::Integer);
                let mode = Mode::InOut;
                self.declarations.push(Declaration { mode, names: vec![name], ty, condition: None, span });
            }
        }
        Ok(())
    }

    fn new_variable(&mut self, noun: &str) -> Read<Name> {
        let name = Name { span: self.cursor.span(), symbol: self.cursor.name(noun)? };
        self.add_variable(&name).map(|()| name)
    }

    /// Two variables inside brackets may turn out to belong to different processes, and share a name.
    fn add_variable(&mut self, name: &Name) -> Read<()> {
        let earlier = self.variables.insert(name.symbol, self.depth);
        let may_be_apart = self.depth > 0 && earlier.is_some_and(|depth| depth > 0);
        if !self.names.insert(name.symbol) && !may_be_apart {
            return Err(name.already_in_use());
        }
        self.variable_count += 1;
        if self.variable_count > MAX_VARIABLES {
            let message = format!("a program can have at most {MAX_VARIABLES} variables");
            return Err(SyntaxError::new(name.span.clone(), message));
        }
        Ok(())
    }

    fn variables_of_one_type(&mut self, start: usize) -> Read<()> {
        let mode = match self.cursor.eat_any(&["in-out", "in", "local", "out"]) {
            Some("in") => Mode::In,
            Some("in-out") => Mode::InOut,
            _ => Mode::Own,
        };
        let mut names = vec![self.new_variable("a variable")?];
        while self.cursor.eat(",") {
            names.push(self.new_variable("a variable")?);
        }
        self.cursor.expect(":")?;
        let ty = self.written_type()?;
        let condition = self.initial_condition()?;
        self.declare(Declaration { mode, names, ty, condition, span: start..self.cursor.end });
        Ok(())
    }

    fn declare(&mut self, declaration: Declaration) {
        if declaration.ty.has_channels() {
            self.channels.extend(declaration.names.iter().map(|name| name.symbol));
        }
        self.declarations.push(declaration);
    }

    /// What follows `var`: `x, y`, `x := 0, b := true` or `x, y: natural := 0`.
    fn variables_with_values(&mut self, mut start: usize) -> Read<()> {
        let mut waiting = Vec::new();
        loop {
            let name = self.new_variable("a variable")?;
            let has_type = !self.cursor.sees(":=") && self.cursor.eat(":");
            let written = has_type.then(|| self.written_type()).transpose()?;
            let value = self.cursor.eat_any(&[":=", "≔", "="]).map(|_| self.operand()).transpose()?;
            if !has_type && value.is_some() && !waiting.is_empty() {
                let (names, span) = (take(&mut waiting), start..name.span.start);
                self.declare(Declaration {
                    mode: Mode::Own,
                    names,
                    ty: WrittenType::Integer,
                    condition: None,
                    span,
                });
            }
            waiting.push(name);
            let condition = self.initial_condition()?;
            let (end, has_more) = (self.cursor.end, self.cursor.eat(","));
            if has_type || value.is_some() || condition.is_some() || !has_more {
                let names = take(&mut waiting);
                let settings = names.iter().filter_map(|name| Some(equation(name, value.as_ref()?)));
                let condition = conjunction(settings.chain(condition.map(Ok)).collect::<Read<_>>()?)?;
                let ty = written.unwrap_or_else(|| type_of(value.as_ref()));
                self.declare(Declaration { mode: Mode::Own, names, ty, condition, span: start..end });
                start = self.cursor.at;
            }
            if !has_more {
                return Ok(());
            }
        }
    }

    /// `gcd(a, b: integer): integer`. The names of the arguments are only for the reader.
    fn function(&mut self, start: usize) -> Read<()> {
        let names = vec![self.new_variable("a function")?];
        self.cursor.expect("(")?;
        let (mut arguments, mut untyped) = (Vec::new(), 0);
        loop {
            if arguments.len() + untyped >= MAX_MARKS {
                return Err(self.cursor.error(format!("a function can have at most {MAX_MARKS} arguments")));
            }
            let is_named = !self.cursor.sees_type();
            if is_named {
                self.cursor.name("an argument")?;
            }
            untyped += 1;
            if !is_named || !self.cursor.sees(",") {
                if is_named {
                    self.cursor.expect(":")?;
                }
                arguments.extend(std::iter::repeat_n(self.type_of_values()?, take(&mut untyped)));
            }
            if self.cursor.eat_any(&[",", ";"]).is_none() {
                break;
            }
        }
        self.cursor.expect(")")?;
        self.cursor.expect(":")?;
        let ty = WrittenType::Function(arguments, Box::new(self.type_of_values()?));
        let condition = self.initial_condition()?;
        self.declare(Declaration { mode: Mode::In, names, ty, condition, span: start..self.cursor.end });
        Ok(())
    }

    fn axiom(&mut self, start: usize) -> Read<()> {
        let at_name = self.cursor;
        if !at_name.sees_label() {
            return Err(at_name.error("an axiom needs a name, as in `axiom zero: f(0) = 1`"));
        }
        let name = Symbol::new(at_name.word());
        if self.axioms.iter().any(|it| it.name == name) {
            return Err(at_name.error(format!("there is already an axiom `{name}`")));
        } else if self.axioms.len() >= MAX_AXIOMS {
            return Err(at_name.error(format!("a program can have at most {MAX_AXIOMS} axioms")));
        }
        self.cursor.move_to(at_name.span().end);
        self.cursor.expect(":")?;
        let formula = self.formula()?;
        self.axioms.push(Axiom { name, formula, span: start..self.cursor.end });
        Ok(())
    }

    fn written_type(&mut self) -> Read<WrittenType> {
        Ok(match self.cursor.eat_any(&TYPE_WORDS) {
            Some("integer") => WrittenType::Integer,
            Some("natural") => WrittenType::Natural,
            Some("array") => {
                let indices = self.cursor.range()?;
                self.cursor.expect("of")?;
                WrittenType::Array(indices, Box::new(self.nested(Self::written_type)?))
            }
            Some("channel") => {
                let capacity = self.capacity()?;
                self.cursor.expect("of")?;
                WrittenType::Channel(capacity, Box::new(self.nested(Self::type_of_values)?))
            }
            Some(_) => WrittenType::Bool,
            None if self.cursor.sees("[") => WrittenType::Range(self.cursor.range()?),
            None => {
                let types = "`integer`, `natural`, `bool`, a range such as `[0..3]`, \
                             `array [1..n] of …` or `channel of …`";
                return Err(self.cursor.error(format!("a type is needed here: {types}")));
            }
        })
    }

    fn type_of_values(&mut self) -> Read<WrittenType> {
        let start = self.cursor;
        let ty = self.written_type()?;
        if ty.has_channels() {
            Err(start.error("a channel is no value, so it cannot stand here"))
        } else {
            Ok(ty)
        }
    }

    /// Nothing, `[1..k]` or `[1..]`.
    fn capacity(&mut self) -> Read<Capacity> {
        if !self.cursor.eat("[") {
            return Ok(Capacity::Synchronous);
        }
        if !self.cursor.eat("1") || self.cursor.eat_any(&["..", "‥"]).is_none() {
            return Err(self.cursor.error("a buffer is `[1..k]` for k messages, or `[1..]` for any number"));
        }
        let capacity =
            if self.cursor.sees("]") { Capacity::Unbounded } else { Capacity::Bounded(self.operand()?) };
        self.cursor.expect("]").map(|()| capacity)
    }
}

/// Of a `var` that has only this first value to go by.
fn type_of(value: Option<&Tree>) -> WrittenType {
    match value.map(|tree| &tree.node) {
        Some(Node::Op(Op::True | Op::False | Op::BoolTrue | Op::BoolFalse, _)) => WrittenType::Bool,
        _ => WrittenType::Integer,
    }
}
