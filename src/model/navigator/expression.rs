//! Reads expressions and formulas, checking types and translating as it goes.

use super::context::comparable;
use super::reader::{Meaning, Reader};
use super::tokens::Read;
use super::value::{Domain, Function, Value, for_all, for_some, tuple};
use crate::logic::parse::numeral;
use crate::logic::{Notation, Op, SyntaxError, Term};
use crate::wording::counted;
use std::ops::Range;
use std::rc::Rc;

type Rule<'a> = fn(&mut Reader<'a>) -> Read<Value>;

fn unequal(left: &Value, right: &Value) -> Term {
    Term::written(Op::Not, &[left.equals(right)], Notation::Struck)
}

impl<'a> Reader<'a> {
    pub fn value(&mut self) -> Read<Value> {
        let start = self.tokens.span.start;
        let value = self.nested(Self::implication)?;
        self.within_limits(start, &value.term)?;
        Ok(value)
    }

    pub fn value_in(&mut self, wanted: &Domain) -> Read<Value> {
        self.typed(Self::value, wanted)
    }

    pub fn formula(&mut self) -> Read<Term> {
        Ok(self.boolean(Self::value)?.predicate())
    }

    fn existential(&mut self) -> Read<Value> {
        let variables = self.variables()?;
        let (start, body) = (self.tokens.span.start, self.formula()?);
        if let (Op::Implies, [_, claim]) = body.view()
            && !matches!(claim.op(), Op::Forall(_))
        {
            let message = "with `=>` under `EXISTS`, any value that makes its left side false makes this true: \
                           did you mean `AND`?";
            self.warnings.push(SyntaxError::new(self.tokens.since(start), message));
        }
        Ok(Value::boolean(for_some(&variables, &body)))
    }

    fn typed(&mut self, rule: Rule<'a>, wanted: &Domain) -> Read<Value> {
        let start = self.tokens.span.start;
        let value = rule(self)?;
        self.within_limits(start, &value.term)?;
        self.fit(start, &value, wanted)?;
        Ok(value)
    }

    fn boolean(&mut self, rule: Rule<'a>) -> Read<Value> {
        self.typed(rule, &Domain::constant(Op::Bools))
    }

    fn needs_brackets(&self, first: &str) -> SyntaxError {
        let message =
            format!("`{}` after `{first}` needs brackets to show which comes first", self.tokens.next);
        SyntaxError::new(self.tokens.span.clone(), message)
    }

    /// Operands with one of `connectives` between. Each is read knowing what those before it leave.
    fn chain(&mut self, connectives: &[&'static str], operand: Rule<'a>) -> Read<Value> {
        let (start, depth) = (self.tokens.span.start, self.context.depth());
        let mut last = operand(self)?;
        let Some(&connective) = connectives.iter().find(|word| self.tokens.next == **word) else {
            return Ok(last);
        };
        self.within_limits(start, &last.term)?;
        self.fit(start, &last, &Domain::constant(Op::Bools))?;
        let mut earlier = Vec::new();
        while self.tokens.eat(connective) {
            self.context.assume(match connective {
                "AND" | "=>" => last.predicate(),
                "OR" => last.predicate().negated(),
                _ => Term::truth(true),
            });
            earlier.push(std::mem::replace(&mut last, self.boolean(operand)?));
        }
        self.context.leave(depth);
        if connectives.contains(&self.tokens.next.as_str()) {
            return Err(self.needs_brackets(connective));
        }
        Ok(earlier.iter().rev().fold(last, |right, left| {
            Value::boolean(match connective {
                "AND" => left.predicate().and(&right.predicate()),
                "OR" => left.predicate().or(&right.predicate()),
                "=>" => left.predicate().implies(&right.predicate()),
                "XOR" => unequal(left, &right),
                _ => left.equals(&right),
            })
        }))
    }

    fn implication(&mut self) -> Read<Value> {
        self.chain(&["=>", "<=>"], |reader| {
            reader.chain(&["OR", "XOR"], |reader| reader.chain(&["AND"], Self::negation))
        })
    }

    fn negation(&mut self) -> Read<Value> {
        if !self.tokens.eat("NOT") {
            return self.comparison();
        }
        Ok(Value::boolean(self.nested(|reader| reader.boolean(Self::negation))?.predicate().negated()))
    }

    fn comparison(&mut self) -> Read<Value> {
        let start = self.tokens.span.start;
        let left = self.update()?;
        let Some(relation) =
            ["=", "/=", "<", "<=", ">", ">="].into_iter().find(|word| self.tokens.next == *word)
        else {
            return Ok(left);
        };
        self.within_limits(start, &left.term)?;
        if !matches!(relation, "=" | "/=") {
            self.fit(start, &left, &Domain::constant(Op::Integers))?;
        }
        self.tokens.advance();
        let start = self.tokens.span.start;
        let right = self.update()?;
        self.within_limits(start, &right.term)?;
        comparable(&right.domain, &left.domain)
            .map_err(|misfit| self.misfit(start, misfit, &right.domain, &left.domain))?;
        let order = if relation.ends_with('=') { Op::LessEq } else { Op::Less };
        Ok(Value::boolean(match relation {
            "=" => left.equals(&right),
            "/=" => unequal(&left, &right),
            "<" | "<=" => Term::new(order, &[left.term, right.term]),
            _ => Term::written(order, &[right.term, left.term], Notation::Flipped),
        }))
    }

    fn sum(&mut self) -> Read<Value> {
        self.arithmetic(&[("+", Op::Add), ("-", Op::Sub)], |reader| {
            reader.arithmetic(&[("*", Op::Mul)], Self::signed)
        })
    }

    fn arithmetic(&mut self, operators: &[(&str, Op)], operand: Rule<'a>) -> Read<Value> {
        let start = self.tokens.span.start;
        let mut left = operand(self)?;
        while let Some((_, op)) = operators.iter().find(|(word, _)| self.tokens.next == *word) {
            let integers = Domain::constant(Op::Integers);
            self.within_limits(start, &left.term)?;
            self.fit(start, &left, &integers)?;
            self.tokens.advance();
            let right = self.typed(operand, &integers)?;
            let stays_natural = *op != Op::Sub && left.domain.is_natural() && right.domain.is_natural();
            let domain = if stays_natural { Domain::constant(Op::Naturals) } else { integers };
            left = Value::new(Term::binary(op.clone(), &left.term, &right.term), domain);
        }
        Ok(left)
    }

    fn signed(&mut self) -> Read<Value> {
        if !self.tokens.eat("-") {
            return self.selection();
        }
        let integers = Domain::constant(Op::Integers);
        let operand = self.nested(|reader| reader.typed(Self::signed, &integers))?;
        Ok(Value::new(Term::unary(Op::Neg, &operand.term), integers))
    }

    /// `f(x, y)` and `a[i]`.
    fn selection(&mut self) -> Read<Value> {
        let start = self.tokens.span.start;
        let mut value = self.atom()?;
        while matches!(self.tokens.next.as_str(), "(" | "[") {
            let function = self.function(start, &value)?;
            value =
                value.applied(&function, &self.arguments(self.tokens.since(start), &function.parameters)?);
        }
        Ok(value)
    }

    /// `a WITH [i] := v`
    fn update(&mut self) -> Read<Value> {
        let start = self.tokens.span.start;
        let mut value = self.sum()?;
        while self.tokens.next == "WITH" {
            let (function, array) = (self.function(start, &value)?, self.tokens.since(start));
            self.tokens.advance();
            let index = tuple(&self.arguments(array, &function.parameters)?);
            self.tokens.expect(":=")?;
            let change = Term::unary(
                Op::Listed,
                &tuple(&[index, self.typed(Self::sum, &function.result)?.expression()]),
            );
            // The old array may have been of a subtype that the new one is not.
            let domain = Domain::functions(function.parameters.clone(), function.result.clone());
            value = Value::new(Term::binary(Op::Override, &value.term, &change), domain);
        }
        Ok(value)
    }

    fn function(&self, start: usize, value: &Value) -> Read<Rc<Function>> {
        self.within_limits(start, &value.term)?;
        let error = || self.tokens.error(self.tokens.since(start), "is not a function or an array");
        value.domain.function.clone().ok_or_else(error)
    }

    fn arguments(&mut self, callee: Range<usize>, parameters: &[Domain]) -> Read<Vec<Term>> {
        let count = format!("takes {}", counted(parameters.len(), "argument"));
        let close = if self.tokens.eat("(") { ")" } else { self.tokens.expect("[").map(|()| "]")? };
        let mut args = Vec::new();
        while args.is_empty() || self.tokens.eat(",") {
            let parameter =
                parameters.get(args.len()).ok_or_else(|| self.tokens.error(callee.clone(), &count))?;
            args.push(self.value_in(parameter)?.expression());
        }
        self.tokens.expect(close)?;
        if args.len() < parameters.len() { Err(self.tokens.error(callee, &count)) } else { Ok(args) }
    }

    fn atom(&mut self) -> Read<Value> {
        if self.tokens.is_at_name() {
            let name = self.tokens.name()?;
            return match (self.context.local(name), self.globals.get(&name)) {
                (Some(value), _) => Ok(value),
                (None, Some(Meaning::Value(value))) => Ok(value.clone()),
                _ => Err(self.misused(name, "a value")),
            };
        }
        if self.tokens.next.starts_with(|c: char| c.is_ascii_digit()) {
            let number = Term::num(numeral(&self.tokens.next, &self.tokens.span)?);
            self.tokens.advance();
            return Ok(Value::new(number, Domain::constant(Op::Naturals)));
        }
        let rule: Rule<'a> = match self.tokens.next.as_str() {
            "TRUE" => |_| Ok(Value::boolean(Term::truth(true))),
            "FALSE" => |_| Ok(Value::boolean(Term::truth(false))),
            "(" => |reader| reader.value().and_then(|value| reader.tokens.expect(")").map(|()| value)),
            "FORALL" => |reader| Ok(Value::boolean(for_all(&reader.variables()?, &reader.formula()?))),
            "EXISTS" => Self::existential,
            "LAMBDA" | "ARRAY" => Self::lambda,
            "LET" => Self::abbreviation,
            "IF" => Self::conditional,
            _ => return Err(self.tokens.unexpected("an expression")),
        };
        self.tokens.advance();
        self.nested(rule)
    }

    fn lambda(&mut self) -> Read<Value> {
        let start = self.tokens.previous.start;
        let variables = self.variables()?;
        let value = Value::lambda(variables.clone(), &self.value()?);
        self.within_limits(start, &value.term)?;
        if variables.iter().any(|variable| value.domain.set.contains(&variable.term)) {
            return Err(self
                .tokens
                .error(self.tokens.since(start), "has a type that depends on its own arguments"));
        }
        Ok(value)
    }

    fn abbreviation(&mut self) -> Read<Value> {
        loop {
            let name = self.tokens.name()?;
            let domain = if self.tokens.eat(":") { Some(self.domain()?) } else { None };
            self.tokens.expect("=")?;
            let value = match domain {
                Some(domain) => self.value_in(&domain)?,
                None => self.value()?,
            };
            self.context.alias(name, value);
            if !self.tokens.eat(",") {
                self.tokens.expect("IN")?;
                return self.value();
            }
        }
    }

    fn conditional(&mut self) -> Read<Value> {
        let (condition, depth) = (self.formula()?, self.context.depth());
        self.tokens.expect("THEN")?;
        self.context.assume(condition.clone());
        let then = self.value()?;
        self.context.leave(depth);
        self.context.assume(condition.negated());
        let goes_on = self.tokens.eat("ELSIF");
        if !goes_on {
            self.tokens.expect("ELSE")?;
        }
        let start = self.tokens.span.start;
        let otherwise = if goes_on { self.nested(Self::conditional)? } else { self.value()? };
        self.within_limits(start, &otherwise.term)?;
        comparable(&otherwise.domain, &then.domain)
            .map_err(|misfit| self.misfit(start, misfit, &otherwise.domain, &then.domain))?;
        if !goes_on {
            self.tokens.expect("ENDIF")?;
        }
        Ok(Value::choice(&condition, &then, &otherwise))
    }
}
