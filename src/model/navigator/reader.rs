//! Reads types and bound variables, and holds what has been declared.

use super::context::{Context, Misfit};
use super::tokens::{KEYWORDS, Read, Tokens};
use super::value::{Domain, Value, Variable};
use crate::logic::{MAX_TERM_DEPTH, Op, Symbol, SyntaxError, Term, Type};
use crate::wording::did_you_mean;
use rustc_hash::FxHashMap;

pub enum Meaning {
    Type(Domain),
    Value(Value),
    /// An axiom or a formula.
    Statement,
    /// An error kept it from being declared. The number says which of the theory's errors.
    Broken(usize),
}

pub struct Reader<'a> {
    pub tokens: Tokens<'a>,
    pub globals: FxHashMap<Symbol, Meaning>,
    pub context: Context,
    /// The name at which reading last failed for want of a sound declaration.
    pub missed: Option<Symbol>,
    pub warnings: Vec<SyntaxError>,
    nesting: u32,
}

impl<'a> Reader<'a> {
    pub fn new(text: &'a str) -> Reader<'a> {
        Reader {
            tokens: Tokens::new(text),
            globals: FxHashMap::default(),
            context: Context::default(),
            missed: None,
            warnings: Vec::new(),
            nesting: 0,
        }
    }

    pub fn is_declared(&self, name: Symbol) -> bool {
        !matches!(self.globals.get(&name), None | Some(Meaning::Broken(_)))
    }

    /// Reads one level further in. What is bound or assumed there ends with it.
    pub fn nested<T>(&mut self, read: impl FnOnce(&mut Self) -> Read<T>) -> Read<T> {
        let depth = self.context.depth();
        if self.nesting >= MAX_TERM_DEPTH {
            return Err(SyntaxError::too_large(self.tokens.span.clone()));
        }
        self.nesting += 1;
        let found = read(self);
        self.nesting -= 1;
        self.context.leave(depth);
        found
    }

    /// Refuses a term that has outgrown the limits, or a context so deep that its term will.
    pub fn within_limits(&self, start: usize, term: &Term) -> Read<()> {
        if term.ty() == Type::INVALID || self.context.depth() > 2 * MAX_TERM_DEPTH as usize {
            return Err(SyntaxError::too_large(self.tokens.since(start)));
        }
        Ok(())
    }

    /// The error for the name just read, which is not the `wanted` kind of thing.
    pub fn misused(&mut self, name: Symbol, wanted: &str) -> SyntaxError {
        let complaint = match self.globals.get(&name) {
            Some(Meaning::Type(_) | Meaning::Value(_) | Meaning::Statement) => format!("is not {wanted}"),
            Some(Meaning::Broken(_)) | None => {
                self.missed = Some(name);
                let known = self.globals.keys().map(|name| name.as_str()).chain(KEYWORDS);
                format!("is not declared before this{}", did_you_mean(name.as_str(), known))
            }
        };
        self.tokens.error(self.tokens.previous.clone(), &complaint)
    }

    /// Requires the value read since `start` to be of type `wanted`.
    pub fn fit(&mut self, start: usize, value: &Value, wanted: &Domain) -> Read<()> {
        let outcome = self.context.fit(value, wanted);
        outcome.map_err(|misfit| self.misfit(start, misfit, &value.domain, wanted))
    }

    pub fn misfit(&self, start: usize, misfit: Misfit, found: &Domain, wanted: &Domain) -> SyntaxError {
        let complaint = match misfit {
            Misfit::Base => format!("has type {}, but {} is needed here", found.spelt(), wanted.spelt()),
            Misfit::Parameters => "is a function on other arguments than those needed here".into(),
        };
        self.tokens.error(self.tokens.since(start), &complaint)
    }

    pub fn domain(&mut self) -> Read<Domain> {
        let start = self.tokens.span.start;
        let domain = self.nested(|reader| {
            let mut parts = Vec::new();
            if reader.tokens.eat("(") {
                while parts.is_empty() || reader.tokens.eat(",") {
                    parts.push(reader.domain()?);
                }
                reader.tokens.expect(")")?;
            } else {
                parts.push(reader.simple_domain()?);
            }
            if parts.len() == 1 && reader.tokens.next != "->" {
                return Ok(parts.remove(0));
            }
            reader.tokens.expect("->")?;
            Ok(Domain::functions(parts, reader.domain()?))
        })?;
        self.within_limits(start, &domain.set)?;
        Ok(domain)
    }

    fn simple_domain(&mut self) -> Read<Domain> {
        for (word, op) in [("NAT", Op::Naturals), ("INT", Op::Integers), ("BOOLEAN", Op::Bools)] {
            if self.tokens.eat(word) {
                return Ok(Domain::constant(op));
            }
        }
        if self.tokens.eat("ARRAY") {
            let index = self.domain()?;
            self.tokens.expect("OF")?;
            Ok(Domain::functions(vec![index], self.domain()?))
        } else if self.tokens.eat("[") {
            let low = self.value_in(&Domain::constant(Op::Integers))?;
            self.tokens.expect("..")?;
            let high = self.value_in(&Domain::constant(Op::Integers))?;
            self.tokens.expect("]")?;
            Ok(Domain::of(Term::binary(Op::Interval, &low.term, &high.term)))
        } else if self.tokens.eat("SUBTYPE") {
            self.subtype()
        } else if self.tokens.is_at_name() {
            let name = self.tokens.name()?;
            match self.globals.get(&name) {
                Some(Meaning::Type(domain)) => Ok(domain.clone()),
                _ => Err(self.misused(name, "a type")),
            }
        } else {
            Err(self.tokens.unexpected("a type"))
        }
    }

    fn subtype(&mut self) -> Read<Domain> {
        self.tokens.expect("(")?;
        let start = self.tokens.span.start;
        let test = self.value()?;
        let function =
            test.domain.function.as_deref().filter(|function| function.result.base() == Type::BOOL);
        let Some((function, [parameter])) =
            function.map(|function| (function, function.parameters.as_slice()))
        else {
            return Err(self
                .tokens
                .error(self.tokens.since(start), "must be a BOOLEAN function of one argument"));
        };
        self.tokens.expect(")")?;
        let name = test
            .lambda
            .as_ref()
            .and_then(|lambda| lambda.variables.first())
            .map_or("x".into(), |own| own.name);
        self.nested(|reader| {
            let variable = reader.context.bind(name, parameter.clone());
            let condition = test.applied(function, std::slice::from_ref(&variable.term)).predicate();
            Ok(Domain::such_that(&variable, &condition))
        })
    }

    /// `(x, y: NAT, b: BOOLEAN):`, which brings the variables into scope.
    pub fn variables(&mut self) -> Read<Vec<Variable>> {
        self.tokens.expect("(")?;
        let (mut variables, mut names) = (Vec::<Variable>::new(), Vec::new());
        while names.is_empty() || self.tokens.eat(",") {
            let (start, name) = (self.tokens.span.start, self.tokens.name()?);
            if names.len() >= MAX_TERM_DEPTH as usize {
                return Err(SyntaxError::too_large(self.tokens.since(start)));
            } else if names.contains(&name) {
                return Err(self.tokens.error(self.tokens.since(start), "is bound twice here"));
            }
            names.push(name);
            if self.tokens.next != "," {
                self.tokens.expect(":")?;
                let (domain, typed) = (self.domain()?, variables.len());
                variables.extend(names[typed..].iter().map(|name| self.context.bind(*name, domain.clone())));
            }
        }
        self.tokens.expect(")")?;
        self.tokens.expect(":")?;
        Ok(variables)
    }
}
