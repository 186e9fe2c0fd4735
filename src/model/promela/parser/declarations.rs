//! Declarations of variables, channels, records and `mtype` names.

use super::cursor::{Owner, Parser};
use crate::model::promela::expression::{Expr, Place, Scalar, Scope};
use crate::model::promela::layout::{
    Channel, Frame, Initial, MAX_CAPACITY, MAX_CHANNELS, MAX_STATE_BYTES, Record, Shape, Variable,
};
use crate::model::promela::program::{Meaning, Mtypes};
use crate::model::promela::statement::{Effect, Form, Statement};
use crate::model::promela::token::{MAX_NESTING, Read, Token};
use std::sync::Arc;

const TYPES: [&str; 12] =
    ["bit", "bool", "byte", "pid", "short", "int", "unsigned", "chan", "mtype", "hidden", "show", "local"];
const MAX_MTYPES: usize = 255;

impl Parser {
    pub fn at_declaration(&self) -> bool {
        TYPES.contains(&&*self.peek().text) || self.records.contains_key(&self.peek().text)
    }

    /// Gives the steps that it takes: in SPIN, a declaration after a process's first statement is one.
    pub fn declaration(&mut self) -> Read<Vec<Statement>> {
        if matches!(self.owner(), Some(Owner::Never | Owner::Trace)) {
            return self.peek().spot.error("variables in a claim are not supported");
        }
        let shape = self.shape()?;
        let steps = self.list(|parser| {
            let start = parser.position;
            let (name, variable) = parser.declarator(shape.as_ref())?;
            let step = parser.declare(&name, variable)?;
            let origin = parser.origin(start);
            Ok(step.map(|effect| Statement { labels: Vec::new(), form: Form::Basic(effect), origin }))
        })?;
        Ok(steps.into_iter().flatten().collect())
    }

    /// Up to the `)`.
    pub fn parameters(&mut self) -> Read<Vec<Place>> {
        let (mut places, mut shape) = (Vec::new(), None);
        while !self.at(")") {
            if self.at_declaration() || places.is_empty() {
                shape = self.shape()?;
            }
            let (name, variable) = self.declarator(shape.as_ref())?;
            if variable.length.is_some() || !matches!(variable.initial, Initial::Zero) {
                return name.spot.error("a parameter can be no array, and has no initial value");
            }
            let variable = self.place_variable(&name, variable)?;
            places
                .extend(variable.leaves().iter().map(|it| Place::fixed(Scope::Local, it.offset, it.scalar)));
            if !self.eat(",") && !self.eat(";") {
                break;
            }
        }
        Ok(places)
    }

    /// None for `unsigned`, whose width follows the name.
    fn shape(&mut self) -> Read<Option<Shape>> {
        if self.at("hidden") {
            let word = self.take();
            self.warn(
                &word,
                "a hidden variable is kept in the state like any other, so SPIN may count fewer states",
            );
        } else if !self.eat("show") {
            self.eat("local");
        }
        let word = self.take();
        let scalar = match &*word.text {
            "bit" | "bool" => Scalar::BIT,
            "byte" | "pid" => Scalar::BYTE,
            "short" => Scalar::Short,
            "int" => Scalar::Int,
            "chan" => Scalar::Channel,
            "mtype" => Scalar::Mtype(self.mtype_set()?),
            "unsigned" => return Ok(None),
            name => match self.records.get(name) {
                Some(record) => return Ok(Some(Shape::Record(record.clone()))),
                None => return word.spot.error(format!("expected a type, but found `{name}`")),
            },
        };
        Ok(Some(Shape::Scalar(scalar)))
    }

    /// After the word `mtype`.
    fn mtype_set(&mut self) -> Read<usize> {
        let name = if self.eat(":") { self.name()?.text } else { "".into() };
        let sets = &mut self.program.mtypes;
        Ok(sets.iter().position(|it| it.name == name).unwrap_or_else(|| {
            sets.push(Mtypes { name, values: Vec::new() });
            sets.len() - 1
        }))
    }

    fn declarator(&mut self, shape: Option<&Shape>) -> Read<(Token, Variable)> {
        let name = self.name()?;
        let mut shape = match shape {
            Some(shape) => shape.clone(),
            None => {
                self.require(":")?;
                Shape::Scalar(Scalar::Unsigned { bits: self.constant("the number of bits", 1..=31)? as u8 })
            }
        };
        let mut length = None;
        if self.at("[") {
            length =
                Some(self.bracketed("[", "]", |it| it.constant("an array's length", 1..=MAX_STATE_BYTES))?);
            // SPIN keeps an array of bits as one of bytes.
            if matches!(shape, Shape::Scalar(Scalar::BIT)) {
                shape = Shape::Scalar(Scalar::BYTE);
            }
        }
        let initial = match shape {
            _ if !self.eat("=") => Initial::Zero,
            Shape::Record(_) => {
                return name.spot.error("a record takes its initial values from its `typedef`");
            }
            Shape::Scalar(Scalar::Channel) if self.at("[") => self.channel_type()?,
            _ if self.at("{") => Initial::Each(self.bracketed("{", "}", |it| it.list(Self::expression))?),
            _ => Initial::All(self.expression()?),
        };
        if matches!(&initial, Initial::Each(values) if values.len() > length.unwrap_or(0)) {
            return name.spot.error(format!("`{}` has fewer elements than initial values", name.text));
        }
        let variable = Variable { name: name.text.clone(), shape, length, offset: 0, initial };
        Ok((name, variable))
    }

    fn channel_type(&mut self) -> Read<Initial> {
        let capacity =
            self.bracketed("[", "]", |it| it.constant("a channel's capacity", 0..=MAX_CAPACITY))?;
        self.require("of")?;
        let field = |parser: &mut Self| match parser.shape()? {
            Some(shape) => parser.spend(shape.size()).map(|()| shape.scalars()),
            None => parser.peek().spot.error("a message can have no `unsigned` field"),
        };
        let fields = self.bracketed("{", "}", |it| it.list(field))?;
        let mut fields: Vec<Scalar> = fields.into_iter().flatten().map(|it| it.1).collect();
        // SPIN keeps a message of one bit as a byte.
        if fields == [Scalar::BIT] {
            fields = vec![Scalar::BYTE];
        }
        Ok(Initial::Channel { capacity, fields })
    }

    fn frame(&mut self) -> (Scope, &mut Frame) {
        match &mut self.body {
            Some(body) => (Scope::Local, &mut body.locals),
            None => (Scope::Global, &mut self.program.globals),
        }
    }

    fn reserve(&mut self, size: usize, at: &Token) -> Read<usize> {
        let frame = self.frame().1;
        if size > MAX_STATE_BYTES - frame.size {
            return at.spot.error(format!("a state may have at most {MAX_STATE_BYTES} bytes"));
        }
        frame.size += size;
        Ok(frame.size - size)
    }

    /// A variable that has no name in the model.
    pub fn unnamed(&mut self, scalar: Scalar, at: &Token) -> Read<Place> {
        let offset = self.reserve(scalar.size(), at)?;
        Ok(Place::fixed(self.frame().0, offset, scalar))
    }

    pub fn check_fresh(&self, name: &Token) -> Read<()> {
        let text = &name.text;
        let is_taken = match self.body.as_ref().and_then(|it| it.scopes.last()) {
            Some(scope) => scope.contains_key(text),
            None => self.program.names.contains_key(text),
        };
        if is_taken || self.records.contains_key(text) || self.inlines.contains_key(text) {
            return name.spot.error(format!("`{text}` is declared twice"));
        }
        Ok(())
    }

    fn place_variable(&mut self, name: &Token, mut variable: Variable) -> Read<Variable> {
        self.check_fresh(name)?;
        variable.offset = self.reserve(variable.size(), name)?;
        self.spend(variable.size())?;
        self.frame().1.variables.push(variable.clone());
        match self.body.as_mut().and_then(|it| it.scopes.last_mut()) {
            Some(scope) => _ = scope.insert(name.text.clone(), variable.clone()),
            None => _ = self.program.names.insert(name.text.clone(), Meaning::Variable(variable.clone())),
        }
        Ok(variable)
    }

    /// Gives the step that it takes, if it comes after a statement.
    fn declare(&mut self, name: &Token, variable: Variable) -> Read<Option<Effect>> {
        let variable = self.place_variable(name, variable)?;
        let is_late = self.body.as_ref().is_some_and(|it| it.has_begun);
        let (scope, mut step) = (self.frame().0, None);
        for leaf in variable.leaves() {
            let value = match leaf.initial {
                Initial::Zero => Expr::Constant(0),
                Initial::All(value) => value.clone(),
                Initial::Each(values) => values.get(leaf.index).cloned().unwrap_or(Expr::Constant(0)),
                Initial::Channel { .. } if is_late => {
                    return name
                        .spot
                        .error("a channel must be made before the first statement of its process");
                }
                Initial::Channel { capacity, fields } => {
                    self.new_channel(leaf.name, *capacity, fields, name)?
                }
            };
            let mut size = 0;
            value.any(&mut |_| {
                size += 1;
                false
            });
            self.spend(size - 1)?;
            let place = Place::fixed(scope, leaf.offset, leaf.scalar);
            match variable.shape {
                Shape::Record(_) if is_late => {
                    step = Some(Effect::SKIP);
                    self.frame().1.initial.push((place, value));
                }
                _ if is_late && step.is_none() => step = Some(Effect::Assign(place, value)),
                _ if value == Expr::Constant(0) => {}
                _ if is_late => {
                    self.warn(name, "as in SPIN, after a statement only an array's first element is set")
                }
                _ => self.frame().1.initial.push((place, value)),
            }
        }
        Ok(step)
    }

    /// Gives its number.
    fn new_channel(&mut self, name: String, capacity: usize, fields: &[Scalar], at: &Token) -> Read<Expr> {
        let mut channel = Channel::new(name, 0, capacity, fields);
        channel.offset = self.reserve(channel.size(), at)?;
        self.spend(fields.len())?;
        let (scope, frame) = self.frame();
        let index = frame.channels.len();
        if index == MAX_CHANNELS {
            return at.spot.error(format!("a model may have at most {MAX_CHANNELS} channels"));
        }
        frame.channels.push(channel);
        Ok(if scope == Scope::Global { Expr::Constant(index as i32 + 1) } else { Expr::OwnChannel(index) })
    }

    pub fn typedef(&mut self) -> Read<()> {
        let name = self.name()?;
        self.check_fresh(&name)?;
        self.require("{")?;
        let mut record = Record { fields: Vec::new(), size: 0, depth: 0 };
        while record.fields.is_empty() || !self.eat("}") {
            let shape = self.shape()?;
            if let Some(Shape::Record(inner)) = &shape {
                record.depth = record.depth.max(inner.depth + 1);
            }
            for (name, field) in self.list(|it| it.declarator(shape.as_ref()))? {
                if record.fields.iter().any(|it| it.name == field.name) {
                    return name.spot.error(format!("`{}` is declared twice", name.text));
                }
                let offset = record.size;
                record.size = offset.saturating_add(field.size());
                if record.size > MAX_STATE_BYTES {
                    return name.spot.error(format!("a state may have at most {MAX_STATE_BYTES} bytes"));
                }
                record.fields.push(Variable { offset, ..field });
            }
            while self.eat(";") {}
        }
        if record.depth > MAX_NESTING {
            return name.spot.error(format!("records may be nested at most {MAX_NESTING} deep"));
        }
        self.records.insert(name.text, Arc::new(record));
        Ok(())
    }

    pub fn at_mtype_names(&self) -> bool {
        let after = self.ahead(if self.ahead(1).is(":") { 3 } else { 1 });
        self.at("mtype") && (after.is("=") || after.is("{"))
    }

    /// SPIN numbers the names of each declaration from the last to the first.
    pub fn mtype_names(&mut self) -> Read<()> {
        self.require("mtype")?;
        let set = self.mtype_set()?;
        self.eat("=");
        for name in self.bracketed("{", "}", |it| it.list(Self::name))?.into_iter().rev() {
            self.check_fresh(&name)?;
            let values = &mut self.program.mtypes[set].values;
            if values.len() == MAX_MTYPES {
                return name.spot.error(format!("an `mtype` may have at most {MAX_MTYPES} names"));
            }
            values.push(name.text.clone());
            self.program.names.insert(name.text, Meaning::Mtype(values.len() as i32));
        }
        Ok(())
    }
}
