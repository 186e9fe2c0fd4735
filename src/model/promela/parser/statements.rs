//! Statements. `for`, `select` and calls of inlines are unfolded as SPIN unfolds them.

use super::cursor::{Body, Forward, Owner, Parser};
use super::expressions::scalar_place;
use crate::model::promela::expression::{Binary, Expr, Field, Place, Receive, Scalar};
use crate::model::promela::macros::{arguments, check_arity};
use crate::model::promela::statement::{Block, Effect, Form, Label, Origin, Statement};
use crate::model::promela::token::{Gap, Kind, Read, Token};

/// A `select` between two numerals no further apart than this is a single step.
const SHORT_RANGE: i64 = 32;

fn unlabelled(form: Form, origin: &Origin) -> Statement {
    Statement { labels: Vec::new(), form, origin: origin.clone() }
}

fn basic(effect: Effect, origin: &Origin) -> Statement {
    unlabelled(Form::Basic(effect), origin)
}

fn added(place: &Place, amount: i32) -> Effect {
    Effect::Assign(
        place.clone(),
        Expr::binary(Binary::Add, Expr::Load(place.clone()), Expr::Constant(amount)),
    )
}

impl Parser {
    fn in_body(&mut self) -> &mut Body {
        self.body.get_or_insert_default()
    }

    /// In braces, with a scope of its own.
    fn block(&mut self) -> Read<Vec<Statement>> {
        self.require("{")?;
        self.in_body().scopes.push(Default::default());
        let body = self.steps()?;
        self.in_body().scopes.pop();
        self.require("}")?;
        Ok(body)
    }

    /// A sequence that is not empty.
    fn steps(&mut self) -> Read<Vec<Statement>> {
        let steps = self.sequence()?;
        if steps.is_empty() { self.expected("a statement") } else { Ok(steps) }
    }

    fn at_sequence_end(&self) -> bool {
        self.peek().kind == Kind::End || ["}", "::", "fi", "od"].contains(&&*self.peek().text)
    }

    pub fn sequence(&mut self) -> Read<Vec<Statement>> {
        let mut steps = Vec::new();
        while !self.at_sequence_end() {
            self.nested(|it| it.step(&mut steps))?;
            let is_closed = ["}", "fi", "od", "else"].contains(&&*self.tokens[self.position - 1].text);
            let mut is_separated = is_closed || self.at_line_start() || self.at_sequence_end();
            while self.eat(";") || self.eat("->") {
                is_separated = true;
            }
            if !is_separated {
                return self.expected("`;` or `->`");
            }
        }
        Ok(steps)
    }

    fn step(&mut self, steps: &mut Vec<Statement>) -> Read<()> {
        let (first, mut labels) = (self.position, Vec::new());
        while self.ahead(1).is(":") && !self.at("mtype") && self.proctype_named(&self.peek().text).is_none() {
            labels.push(self.label()?);
            self.take();
        }
        if self.at_declaration() || self.at("xr") || self.at("xs") {
            if let Some(label) = labels.first() {
                return label.spot.error("a label cannot stand before a declaration");
            }
            if self.eat("xr") || self.eat("xs") {
                // These only promise what the reduction may assume, and it assumes nothing.
                self.list(Self::channel)?;
            } else {
                steps.extend(self.declaration()?);
            }
            return Ok(());
        }
        (self.in_body().has_begun, self.operators) = (true, 0);
        let start = self.position;
        let mut statement = match self.at_sequence_end() || self.at(";") {
            true if !labels.is_empty() => basic(Effect::SKIP, &self.origin(first)),
            _ => self.statement(steps)?,
        };
        statement.labels = labels;
        if self.eat("unless") {
            let mut escape = Vec::new();
            self.nested(|it| it.step(&mut escape))?;
            if escape.is_empty() {
                return self.origin(start).spot.error("this `unless` has no statement for its escape");
            }
            let origin = statement.origin.clone();
            statement = unlabelled(Form::Unless(vec![statement], escape), &origin);
        }
        steps.push(statement);
        Ok(())
    }

    fn label(&mut self) -> Read<Label> {
        let Token { text, spot, .. } = self.name()?;
        Ok(Label { name: text, spot, calls: self.in_body().calls.clone() })
    }

    /// What sets up a `for` or a `select` goes to `before`, so a label marks the loop itself, as in SPIN.
    fn statement(&mut self, before: &mut Vec<Statement>) -> Read<Statement> {
        let start = self.position;
        let (word, origin) = (self.take(), self.origin(start));
        let form = match &*word.text {
            "if" => Form::If(self.options("fi")?),
            "do" => Form::Do(self.options("od")?),
            "atomic" => Form::Block(Block::Atomic, self.block()?),
            "d_step" => Form::Block(Block::DStep, self.block()?),
            "for" => self.for_loop(start, before)?,
            "select" => self.select(start, before)?,
            "break" => Form::Break,
            "goto" => {
                let label = self.label()?;
                return Ok(unlabelled(Form::Goto(label), &self.origin(start)));
            }
            _ => {
                self.position = start;
                if self.at("{") {
                    Form::Block(Block::Plain, self.block()?)
                } else if self.inlines.contains_key(&word.text) {
                    self.call(None)?
                } else {
                    let form = self.simple()?;
                    return Ok(unlabelled(form, &self.origin(start)));
                }
            }
        };
        Ok(unlabelled(form, &origin))
    }

    fn options(&mut self, close: &str) -> Read<Vec<Vec<Statement>>> {
        self.require("::")?;
        let mut options = vec![self.steps()?];
        while self.eat("::") {
            options.push(self.steps()?);
        }
        self.require(close)?;
        Ok(options)
    }

    fn simple(&mut self) -> Read<Form> {
        let start = self.position;
        let effect = match &*self.take().text {
            "else" => Effect::Else,
            "assert" => Effect::Assert(self.expression()?),
            "printf" => self.bracketed("(", ")", Self::printf)?,
            "printm" => Effect::Print {
                format: "%e".into(),
                values: vec![self.bracketed("(", ")", Self::expression)?],
            },
            "run" => self.run(None)?,
            "return" => match self.in_body().result.clone() {
                Some(place) => Effect::Assign(place, self.expression()?),
                None => {
                    return self.origin(start).spot.error("`return` needs an inline whose call is assigned");
                }
            },
            "set_priority" => self.bracketed("(", ")", |parser| {
                let pid = parser.expression()?;
                parser.require(",")?;
                Ok(Effect::SetPriority { pid, priority: parser.expression()? })
            })?,
            "_priority" if self.eat("=") => {
                Effect::SetPriority { pid: Expr::Pid, priority: self.expression()? }
            }
            "_" if self.eat("=") => Effect::Print { format: String::new(), values: vec![self.expression()?] },
            _ => {
                self.position = start;
                if self.at_variable()
                    && let Some(form) = self.update()?
                {
                    return Ok(form);
                }
                self.position = start;
                if self.at("(") && self.ahead(1).is("run") {
                    self.take();
                    self.take();
                    let run = self.run(None)?;
                    self.require(")")?;
                    run
                } else {
                    Effect::Condition(self.expression()?)
                }
            }
        };
        Ok(Form::Basic(effect))
    }

    /// An assignment, a send or a receive. None if the variable only starts a condition.
    fn update(&mut self) -> Read<Option<Form>> {
        self.operators = 0;
        let place = self.place()?;
        let is_receive = (self.at("?") || self.at("??")) && !self.ahead(1).is("[");
        let effect = if self.eat("=") {
            if self.inlines.contains_key(&self.peek().text) {
                return self.call(Some(place)).map(Some);
            }
            if self.eat("run") { self.run(Some(place))? } else { Effect::Assign(place, self.expression()?) }
        } else if self.eat("++") {
            added(&place, 1)
        } else if self.eat("--") {
            added(&place, -1)
        } else if is_receive || (self.at("!") && (place.scalar == Scalar::Channel || !self.at_line_start())) {
            let channel = self.as_channel(place)?;
            self.communication(channel)?
        } else {
            return Ok(None);
        };
        Ok(Some(Form::Basic(effect)))
    }

    fn communication(&mut self, channel: Expr) -> Read<Effect> {
        let sign = self.take();
        let (is_send, is_random) = (sign.is("!"), sign.is("??"));
        if self.owner() == Some(Owner::Trace) {
            let fields = self.fields()?;
            if is_random
                || fields.iter().any(|it| !matches!(it, Field::Ignore | Field::Match(Expr::Constant(_))))
            {
                return sign
                    .spot
                    .error("an event of a trace is a plain send or receive of constants and `_`");
            }
            return Ok(Effect::Event {
                is_send,
                pattern: Receive { channel, fields, is_random, keeps: true },
            });
        }
        if is_send {
            let is_sorted = self.peek().gap == Gap::None && self.eat("!");
            return Ok(Effect::Send { channel, values: self.message(Self::values)?, is_sorted });
        }
        let keeps = self.at("<");
        let fields = if keeps { self.bracketed("<", ">", Self::fields)? } else { self.fields()? };
        Ok(Effect::Receive(Receive { channel, fields, is_random, keeps }))
    }

    fn printf(&mut self) -> Read<Effect> {
        if self.peek().kind != Kind::Text {
            return self.expected("a string");
        }
        let format = self.take().unquoted();
        let values = if self.eat(",") { self.list(Self::expression)? } else { Vec::new() };
        Ok(Effect::Print { format, values })
    }

    fn run(&mut self, pid: Option<Place>) -> Read<Effect> {
        let name = self.name()?;
        let Some(proctype) = self.proctype_named(&name.text) else {
            return name.spot.error(format!("there is no proctype `{}`", name.text));
        };
        let given =
            self.bracketed("(", ")", |it| if it.at(")") { Ok(Vec::new()) } else { it.list(Self::values) })?;
        let arguments: Vec<Expr> = given.into_iter().flatten().collect();
        self.forward.push(Forward::Run { name, proctype, arguments: arguments.len() });
        Ok(Effect::Run { proctype, arguments, priority: self.priority()?, pid })
    }

    pub fn priority(&mut self) -> Read<Option<u8>> {
        if self.eat("priority") { Ok(Some(self.constant("a priority", 1..=255)? as u8)) } else { Ok(None) }
    }

    fn call(&mut self, result: Option<Place>) -> Read<Form> {
        let name = self.take();
        let Some(inline) = self.inlines.get(&name.text).cloned() else { return self.expected("an inline") };
        self.require("(")?;
        let Some(given) = arguments(|| Some(self.take())) else {
            return name.spot.error(format!("this call of `{}` lacks its `)`", name.text));
        };
        check_arity(&name, inline.parameters.len(), given.len())?;
        let mut tokens = Vec::<Token>::new();
        for token in &inline.body {
            let is_field = tokens.last().is_some_and(|it| it.is("."));
            let argument = inline.parameters.iter().position(|it| *it == token.text && !is_field);
            let piece = argument.map_or(std::slice::from_ref(token), |index| &given[index]);
            self.spend(piece.len())?;
            tokens.extend(piece.iter().enumerate().map(|(index, it)| {
                let gap = if index == 0 { token.gap } else { it.gap.min(Gap::Space) };
                Token { spot: token.spot.clone(), gap, ..it.clone() }
            }));
        }
        let body = self.in_body();
        body.call_count += 1;
        body.calls.push(body.call_count);
        let outer = std::mem::replace(&mut body.result, result);
        let steps = self.within(tokens, Self::block)?;
        self.in_body().calls.pop();
        self.in_body().result = outer;
        Ok(Form::Block(Block::Plain, steps))
    }

    fn range(&mut self) -> Read<(Expr, Expr)> {
        self.require(":")?;
        let low = self.expression()?;
        self.require("..")?;
        Ok((low, self.expression()?))
    }

    fn select(&mut self, start: usize, before: &mut Vec<Statement>) -> Read<Form> {
        let is_plain = self.ahead(2).is(":")
            && [3, 5].iter().all(|it| self.ahead(*it).kind == Kind::Number)
            && self.ahead(6).is(")");
        let (place, (low, high)) = self.bracketed("(", ")", |it| Ok((it.place()?, it.range()?)))?;
        let origin = &self.origin(start);
        if let (Expr::Constant(low), Expr::Constant(high)) = (&low, &high) {
            if low > high {
                return origin.spot.error("the range of this `select` is empty");
            }
            if is_plain && i64::from(*high) - i64::from(*low) <= SHORT_RANGE {
                let option =
                    |value| vec![basic(Effect::Assign(place.clone(), Expr::Constant(value)), origin)];
                return Ok(Form::If((*low..=*high).map(option).collect()));
            }
        }
        before.push(basic(Effect::Assign(place.clone(), low), origin));
        let is_below = Effect::Condition(Expr::binary(Binary::Less, Expr::Load(place.clone()), high));
        let go_on = vec![basic(is_below, origin), basic(added(&place, 1), origin)];
        Ok(Form::Do(vec![go_on, vec![unlabelled(Form::Break, origin)]]))
    }

    fn for_loop(&mut self, start: usize, before: &mut Vec<Statement>) -> Read<Form> {
        let (counter, first, round) = self.bracketed("(", ")", Self::for_head)?;
        let origin = &self.origin(start);
        before.push(basic(Effect::Assign(counter.clone(), first), origin));
        let mut steps: Vec<Statement> = round.into_iter().map(|it| basic(it, origin)).collect();
        steps.extend(self.block()?);
        steps.push(basic(added(&counter, 1), origin));
        Ok(Form::Do(vec![steps, vec![basic(Effect::Else, origin), unlabelled(Form::Break, origin)]]))
    }

    /// The counter, its first value, and what starts each round.
    fn for_head(&mut self) -> Read<(Place, Expr, Vec<Effect>)> {
        let (start, name) = (self.position, self.peek().clone());
        let reference = self.reference()?;
        let test = |operator, counter: &Place, bound| {
            Effect::Condition(Expr::binary(operator, Expr::Load(counter.clone()), bound))
        };
        let (low, high) = if self.eat("in") {
            let length = self.variable(&self.peek().text).and_then(|it| it.1.length);
            let is_whole = self.ahead(1).is(")");
            match length {
                Some(length) if is_whole => {
                    self.take();
                    (Expr::Constant(0), Expr::Constant(length as i32 - 1))
                }
                _ => {
                    // Each message is taken from the channel and put back at its end.
                    let (channel, places) = (self.channel()?, self.unfolded(&reference, start)?);
                    let counter = self.unnamed(Scalar::BYTE, &name)?;
                    let fields = places.iter().cloned().map(Field::Store).collect();
                    let values = places.into_iter().map(Expr::Load).collect();
                    let round = vec![
                        test(Binary::Less, &counter, Expr::Length(Box::new(channel.clone()))),
                        Effect::Receive(Receive {
                            channel: channel.clone(),
                            fields,
                            is_random: false,
                            keeps: false,
                        }),
                        Effect::Send { channel, values, is_sorted: false },
                    ];
                    return Ok((counter, Expr::Constant(0), round));
                }
            }
        } else {
            self.range()?
        };
        let counter = scalar_place(reference, &name)?;
        let round = vec![test(Binary::AtMost, &counter, high)];
        Ok((counter, low, round))
    }
}
