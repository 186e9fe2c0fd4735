//! Expressions and temporal formulas, with SPIN's precedence. All binary operators group to the left.

use super::cursor::{Forward, Owner, Parser, is_keyword};
use crate::model::Logic;
use crate::model::promela::expression::{
    Binary, Expr, Field, Index, Place, Precedence, Receive, Remote, Scalar, Scope, Temporal,
};
use crate::model::promela::layout::{Shape, Variable};
use crate::model::promela::program::Meaning;
use crate::model::promela::token::{Kind, Read, Token};
use crate::wording::did_you_mean;

/// In one expression. It bounds the depth of all that walks it.
const MAX_OPERATORS: usize = 1000;
const IMPLICATION: Precedence = 1;
const UNTIL: Precedence = 4;
/// Tighter than a comparison, so that `>` can close `?<…>`.
const ARITHMETIC: Precedence = 11;

enum Infix {
    Plain(Binary),
    Implies,
    Temporal(Temporal),
}

/// A variable or a part of one, which may be a whole record.
pub struct Reference {
    /// Its type counts only if the shape is a scalar.
    pub place: Place,
    pub shape: Shape,
}

impl Reference {
    pub fn places(&self) -> Vec<Place> {
        let at =
            |(offset, scalar)| Place { offset: self.place.offset + offset, scalar, ..self.place.clone() };
        self.shape.scalars().into_iter().map(at).collect()
    }
}

impl Parser {
    pub fn expression(&mut self) -> Read<Expr> {
        if self.brackets == 0 {
            self.operators = 0;
        }
        self.above(0)
    }

    pub fn constant(&mut self, what: &str, range: std::ops::RangeInclusive<usize>) -> Read<usize> {
        let start = self.position;
        match self.expression()? {
            Expr::Constant(value) if range.contains(&(value as usize)) => Ok(value as usize),
            _ => {
                let message = format!("{what} must be a constant from {} to {}", range.start(), range.end());
                self.origin(start).spot.error(message)
            }
        }
    }

    fn above(&mut self, least: Precedence) -> Read<Expr> {
        let mut left = self.nested(Self::prefixed)?;
        while let Some((infix, level)) = self.infix().filter(|it| it.1 >= least) {
            let sign = self.take();
            self.operators += 1;
            if self.operators > MAX_OPERATORS {
                return sign.spot.error(format!("an expression may have at most {MAX_OPERATORS} operators"));
            }
            let right = self.nested(|it| it.above(level + 1))?;
            left = match infix {
                Infix::Implies if self.eat(":") => {
                    Expr::conditional(left, right, self.nested(|it| it.above(0))?)
                }
                Infix::Implies => Expr::binary(Binary::Or, left.negated(), right),
                Infix::Temporal(operator) => Expr::Temporal(operator, vec![left, right]),
                Infix::Plain(operator) => Expr::binary(operator, left, right),
            };
        }
        Ok(left)
    }

    fn infix(&self) -> Option<(Infix, Precedence)> {
        if self.at("-") && self.at_line_start() && self.body.is_some() {
            return None;
        }
        if let Some((operator, level)) = Binary::spelt(&self.peek().text) {
            return Some((Infix::Plain(operator), level));
        }
        self.logic?;
        Some(match &*self.peek().text {
            "->" | "implies" => (Infix::Implies, IMPLICATION),
            "<->" | "equivalent" => (Infix::Plain(Binary::Iff), IMPLICATION),
            "U" | "until" | "stronguntil" => (Infix::Temporal(Temporal::Until), UNTIL),
            "W" | "weakuntil" => (Infix::Temporal(Temporal::WeakUntil), UNTIL),
            "V" | "release" => (Infix::Temporal(Temporal::Release), UNTIL),
            _ => return None,
        })
    }

    fn prefixed(&mut self) -> Read<Expr> {
        if let Some(operators) = self.temporal_prefix() {
            self.take();
            let operand = if self.at("[") {
                self.bracketed("[", "]", Self::expression)?
            } else {
                self.above(UNTIL + 1)?
            };
            return Ok(operators
                .iter()
                .rev()
                .fold(operand, |it, operator| Expr::Temporal(*operator, vec![it])));
        }
        if self.eat("!") {
            Ok(self.nested(Self::prefixed)?.negated())
        } else if self.eat("-") {
            Ok(Expr::binary(Binary::Subtract, Expr::Constant(0), self.nested(Self::prefixed)?))
        } else if self.eat("~") {
            Ok(Expr::binary(Binary::BitXor, self.nested(Self::prefixed)?, Expr::Constant(-1)))
        } else {
            self.primary()
        }
    }

    /// A name that the model declares is never an operator.
    fn temporal_prefix(&self) -> Option<&'static [Temporal]> {
        use Temporal::*;
        let (logic, word) = (self.logic?, &*self.peek().text);
        if self.program.names.contains_key(word) || self.at_remote().is_some() {
            return None;
        }
        Some(match word {
            "[]" | "always" | "G" => &[Always],
            "<>" | "eventually" | "F" => &[Eventually],
            "X" | "next" => &[Next],
            _ if logic == Logic::Ltl => return None,
            "A" => &[AllPaths],
            "E" => &[SomePath],
            "AG" => &[AllPaths, Always],
            "AF" => &[AllPaths, Eventually],
            "AX" => &[AllPaths, Next],
            "EG" => &[SomePath, Always],
            "EF" => &[SomePath, Eventually],
            "EX" => &[SomePath, Next],
            _ => return None,
        })
    }

    fn primary(&mut self) -> Read<Expr> {
        if self.at("(") {
            return self.bracketed("(", ")", Self::parenthesised);
        }
        if matches!(self.peek().kind, Kind::Number | Kind::Character) {
            return self.take().value().map(Expr::Constant);
        }
        if !self.peek().is_word() {
            return self.expected("an expression");
        }
        if is_keyword(&self.peek().text) {
            return self.predefined();
        }
        if self.at_variable() {
            let place = self.place()?;
            if (self.at("?") || self.at("??")) && self.ahead(1).is("[") {
                let (channel, is_random) = (self.as_channel(place)?, self.take().is("??"));
                let fields = self.bracketed("[", "]", Self::fields)?;
                return Ok(Expr::Poll(Box::new(Receive { channel, fields, is_random, keeps: true })));
            }
            return Ok(Expr::Load(place));
        }
        if let Some(Meaning::Mtype(value)) = self.program.names.get(&self.peek().text) {
            let value = *value;
            self.take();
            return Ok(Expr::Constant(value));
        }
        match self.proctype_named(&self.peek().text) {
            Some(proctype) => self.remote(proctype),
            None => self.undeclared(),
        }
    }

    fn parenthesised(&mut self) -> Read<Expr> {
        let first = self.expression()?;
        if !self.eat("->") {
            return Ok(first);
        }
        let then = self.expression()?;
        self.require(":")?;
        Ok(Expr::conditional(first, then, self.expression()?))
    }

    fn predefined(&mut self) -> Read<Expr> {
        let word = self.take();
        let is_in_process = self.owner() == Some(Owner::Process);
        let channel = |parser: &mut Self| parser.bracketed("(", ")", Self::channel).map(Box::new);
        let operand = |parser: &mut Self| parser.bracketed("(", ")", Self::expression).map(Box::new);
        Ok(match &*word.text {
            "true" | "skip" => Expr::Constant(1),
            "false" => Expr::Constant(0),
            "timeout" => Expr::Timeout,
            "_nr_pr" => Expr::ProcessCount,
            "_pid" if is_in_process => Expr::Pid,
            "_priority" if is_in_process => Expr::PriorityOf(Box::new(Expr::Pid)),
            "_pid" | "_priority" => return word.spot.error(format!("only a process has a `{}`", word.text)),
            "_last" => match &self.program.last {
                Some(place) => Expr::Load(place.clone()),
                None => return word.spot.error("`_last` is kept only if the model itself mentions it"),
            },
            "np_" => Expr::NoProgress,
            "len" => Expr::Length(channel(self)?),
            "empty" => Expr::Length(channel(self)?).negated(),
            "nempty" => Expr::Length(channel(self)?).negated().negated(),
            "full" => Expr::IsFull(channel(self)?),
            "nfull" => Expr::IsFull(channel(self)?).negated(),
            "enabled" => Expr::IsEnabled(operand(self)?),
            "get_priority" => Expr::PriorityOf(operand(self)?),
            "pc_value" => {
                return word.spot.error("`pc_value` is not supported: name a label, as in `P[0]@label`");
            }
            "run" => {
                return word.spot.error("`run` is supported only as a statement, or as all that is assigned");
            }
            "_" => return word.spot.error("`_` can be written, but not read"),
            _ => {
                self.position -= 1;
                return self.expected("an expression");
            }
        })
    }

    /// The type of process that a remote reference here names.
    fn at_remote(&self) -> Option<usize> {
        let proctype = self.proctype_named(&self.peek().text)?;
        let mut distance = 1;
        if self.ahead(1).is("[") {
            let mut depth = 0;
            distance += 1 + self.tokens[self.position + 1..].iter().position(|it| {
                depth += i32::from(it.is("[")) - i32::from(it.is("]"));
                depth == 0
            })?;
        }
        (self.ahead(distance).is("@") || self.ahead(distance).is(":")).then_some(proctype)
    }

    fn remote(&mut self, proctype: usize) -> Read<Expr> {
        let process = self.take();
        let pid =
            if self.at("[") { Some(Box::new(self.bracketed("[", "]", Self::expression)?)) } else { None };
        let remote = Remote { proctype, pid };
        if self.eat("@") {
            let name = self.name()?;
            self.forward.push(Forward::Label { name: name.clone(), proctype });
            return Ok(Expr::At(remote, name.text.to_string()));
        }
        if !self.eat(":") {
            return self.expected("`@` and a label, or `:` and a variable");
        }
        let name = self.name()?;
        let locals = &self.program.proctypes[proctype].locals.variables;
        let Some(variable) = locals.iter().find(|it| it.name == name.text).cloned() else {
            return name.spot.error(format!("`{}` has declared no variable `{}`", process.text, name.text));
        };
        let reference = self.selectors(Scope::Local, variable)?;
        Ok(Expr::RemoteLoad(remote, scalar_place(reference, &name)?))
    }

    pub fn variable(&self, name: &str) -> Option<(Scope, &Variable)> {
        let mut scopes = self.body.iter().flat_map(|it| it.scopes.iter().rev());
        match (scopes.find_map(|it| it.get(name)), self.program.names.get(name)) {
            (Some(local), _) => Some((Scope::Local, local)),
            (None, Some(Meaning::Variable(global))) => Some((Scope::Global, global)),
            _ => None,
        }
    }

    pub fn at_variable(&self) -> bool {
        self.variable(&self.peek().text).is_some()
    }

    fn undeclared<T>(&self) -> Read<T> {
        let name = self.peek();
        if !name.is_word() || is_keyword(&name.text) {
            return self.expected("a variable");
        }
        let locals = self.body.iter().flat_map(|it| &it.scopes).flat_map(|it| it.keys());
        let mut known: Vec<&str> =
            locals.chain(self.program.names.keys()).chain(self.inlines.keys()).map(|it| &**it).collect();
        known.sort_unstable();
        name.spot.error(format!(
            "`{}` is not declared{}",
            name.text,
            did_you_mean(&name.text, known.into_iter())
        ))
    }

    pub fn reference(&mut self) -> Read<Reference> {
        let Some((scope, variable)) = self.variable(&self.peek().text) else { return self.undeclared() };
        let variable = variable.clone();
        self.take();
        self.selectors(scope, variable)
    }

    /// The indices and fields after a name. An array with no index stands for its first element.
    fn selectors(&mut self, scope: Scope, mut variable: Variable) -> Read<Reference> {
        let mut place = Place::fixed(scope, 0, Scalar::BYTE);
        loop {
            place.offset += variable.offset;
            if self.at("[") {
                let Some(length) = variable.length else {
                    return self.peek().spot.error(format!("`{}` is no array", variable.name));
                };
                let stride = variable.shape.size();
                match self.bracketed("[", "]", Self::expression)? {
                    Expr::Constant(index) if (index as usize) < length => {
                        place.offset += index as usize * stride
                    }
                    value => place.indices.push(Index { value, length, stride }),
                }
            }
            match &variable.shape {
                Shape::Record(record) if self.eat(".") => {
                    let name = self.name()?;
                    let Some(field) = record.fields.iter().find(|it| it.name == name.text) else {
                        return name.spot.error(format!("`{}` has no field `{}`", variable.name, name.text));
                    };
                    variable = field.clone();
                }
                shape => return Ok(Reference { place, shape: shape.clone() }),
            }
        }
    }

    pub fn place(&mut self) -> Read<Place> {
        let name = self.peek().clone();
        scalar_place(self.reference()?, &name)
    }

    pub fn channel(&mut self) -> Read<Expr> {
        let place = self.place()?;
        self.as_channel(place)
    }

    /// Of the place that was just read.
    pub fn as_channel(&self, place: Place) -> Read<Expr> {
        if place.scalar != Scalar::Channel {
            return self.tokens[self.position - 1].spot.error("this is no channel");
        }
        Ok(Expr::Load(place))
    }

    /// An expression, or each number of a record.
    pub fn values(&mut self) -> Read<Vec<Expr>> {
        let start = self.position;
        if self.variable(&self.peek().text).is_some_and(|it| matches!(it.1.shape, Shape::Record(_))) {
            let reference = self.reference()?;
            if matches!(reference.shape, Shape::Record(_)) {
                return Ok(self.unfolded(&reference, start)?.into_iter().map(Expr::Load).collect());
            }
            self.spend(self.position - start)?;
            self.position = start;
        }
        Ok(vec![self.expression()?])
    }

    /// Of the reference that was read from `start` on.
    pub fn unfolded(&mut self, reference: &Reference, start: usize) -> Read<Vec<Place>> {
        if let Shape::Record(record) = &reference.shape {
            self.spend(record.size * (self.position - start))?;
        }
        Ok(reference.places())
    }

    /// `a, b, c` or `a(b, c)`.
    pub fn message<T>(&mut self, read: fn(&mut Self) -> Read<Vec<T>>) -> Read<Vec<T>> {
        let mut parts = Vec::new();
        loop {
            parts.extend(read(self)?);
            if self.at("(") && !self.at_line_start() {
                parts.extend(self.nested(|it| it.bracketed("(", ")", |it| it.message(read)))?);
            }
            if !self.eat(",") {
                return Ok(parts);
            }
        }
    }

    /// Those of a receive.
    pub fn fields(&mut self) -> Read<Vec<Field>> {
        self.message(Self::field)
    }

    fn field(&mut self) -> Read<Vec<Field>> {
        let start = self.position;
        if self.eat("_") {
            return Ok(vec![Field::Ignore]);
        }
        if self.eat("eval") {
            let values = self.bracketed("(", ")", |it| it.list(Self::values))?;
            return Ok(values.into_iter().flatten().map(Field::Match).collect());
        }
        if self.at("(") {
            return self.nested(|it| it.bracketed("(", ")", Self::fields));
        }
        if self.at_variable() {
            let reference = self.reference()?;
            return Ok(self.unfolded(&reference, start)?.into_iter().map(Field::Store).collect());
        }
        match self.above(ARITHMETIC)? {
            value @ Expr::Constant(_) => Ok(vec![Field::Match(value)]),
            _ => self.origin(start).spot.error("a receive takes variables, constants, `_` and `eval(…)`"),
        }
    }
}

pub fn scalar_place(reference: Reference, name: &Token) -> Read<Place> {
    match reference.shape {
        Shape::Scalar(scalar) => Ok(Place { scalar, ..reference.place }),
        Shape::Record(_) => {
            name.spot.error(format!("`{}` is a record here: name one of its fields", name.text))
        }
    }
}
