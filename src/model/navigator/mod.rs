//! Theories of the RISC ProofNavigator (`.pn`).
//!
//! A type becomes the set of its values, and a function its graph. A declaration gives hypotheses
//! to the formulas after it: `x.type` and `f.range` for a constant, and for a definition one
//! labelled with its name, so that it stays folded until it is expanded.

mod context;
mod expression;
mod reader;
mod recovery;
#[cfg(test)]
mod tests;
mod tokens;
mod value;

use super::places::Places;
use super::{Diagnostic, Kind, Language, Location, Model, Obligation, ObligationSet, Source, SourceFile};
use crate::logic::{Hypothesis, Op, Sequent, Signature, Symbol, SyntaxError, Term, Type};
use crate::text::printable;
use reader::{Meaning, Reader};
use recovery::Losses;
use rustc_hash::FxHashSet;
use std::ops::Range;
use std::sync::Arc;
use tokens::Read;
use value::{Domain, Value, bound, for_all, is_true, terms, tuple};

/// Each obligation holds its hypotheses, so a theory's size counts squared.
const MAX_DECLARATIONS: usize = 2_000;

/// What one declaration says.
struct Declaration {
    meaning: Meaning,
    facts: Vec<Fact>,
    goal: Option<Term>,
}

struct Fact {
    hypothesis: Hypothesis,
    /// Whether it defines the name that it is labelled with.
    is_definition: bool,
}

struct Theory<'a> {
    file: &'a SourceFile,
    places: Places<'a>,
    reader: Reader<'a>,
    facts: Vec<Fact>,
    obligations: Vec<Obligation>,
    losses: Losses,
}

#[derive(Debug)]
pub struct ProofNavigator;

impl Language for ProofNavigator {
    fn extensions(&self) -> &'static [&'static str] {
        &["pn"]
    }

    fn without_comments(&self, file: &SourceFile) -> String {
        tokens::SCANNER.replace_comments(&file.text, |_| String::new())
    }

    fn load(&self, source: &Source, set: Option<ObligationSet>) -> Model {
        Model::of_one_file(source, set, load)
    }
}

fn load(file: &SourceFile) -> Model {
    let (places, reader) = (Places::new(file), Reader::new(&file.text));
    let mut theory = Theory {
        file,
        places,
        reader,
        facts: Vec::new(),
        obligations: Vec::new(),
        losses: Losses::default(),
    };
    let mut excess = None;
    for count in 0.. {
        let tokens = theory.reader.tokens.clone();
        if tokens.next.is_empty() {
            break;
        } else if count == MAX_DECLARATIONS {
            let message = format!("a theory may have {MAX_DECLARATIONS} declarations: the rest is left out");
            excess = Some(Diagnostic::error(theory.places.of(tokens.span), message));
            break;
        } else if let Err(error) = theory.read_next() {
            theory.reader.tokens = tokens;
            theory.losses.skip(&error, &mut theory.reader, &theory.places);
        }
    }
    let mut diagnostics: Vec<_> = theory.losses.diagnostics().chain(excess).collect();
    if theory.obligations.is_empty() && diagnostics.is_empty() {
        let message = "this theory has nothing to prove: write a goal as `name: FORMULA 1 < 2;`";
        diagnostics.push(Diagnostic::error(Location::file(&file.name), message));
    }
    diagnostics.extend(theory.reader.warnings.iter().map(|warning| theory.places.warning(warning)));
    Model { obligations: theory.obligations, diagnostics, ..Model::default() }
}

impl Theory<'_> {
    fn read_next(&mut self) -> Read<()> {
        let reader = &mut self.reader;
        if reader.tokens.eat("newcontext") {
            if reader.tokens.next.len() < 2 || !reader.tokens.next.starts_with('"') {
                return Err(reader.tokens.unexpected("a name in double quotes"));
            }
            reader.tokens.advance();
            return reader.tokens.expect(";");
        }
        let (start, name) = (reader.tokens.span.start, reader.tokens.name()?);
        if reader.is_declared(name) {
            return Err(reader.tokens.error(reader.tokens.since(start), "is declared twice"));
        }
        reader.context.conditions.clear();
        let read = reader.nested(|reader| reader.declaration(name)).and_then(|declaration| {
            let mut seen = FxHashSet::default();
            let condition =
                Term::all(reader.context.conditions.iter().filter(|part| seen.insert(*part)).cloned());
            let facts = declaration.facts.iter().map(|fact| &fact.hypothesis.formula);
            if !facts.chain(&declaration.goal).chain([&condition]).all(Term::is_formula) {
                return Err(SyntaxError::too_large(reader.tokens.since(start)));
            }
            reader.tokens.expect(";").map(|()| (declaration, condition))
        });
        let (Declaration { meaning, facts, goal }, condition) = read?;
        reader.globals.insert(name, meaning);
        let span = reader.tokens.since(start);
        if let Some(goal) = goal {
            self.oblige(name, Kind::Theorem, goal, span.clone());
        }
        if !is_true(&condition) {
            self.oblige(name, Kind::WellDefined, condition, span);
        }
        self.facts.extend(facts);
        Ok(())
    }

    /// Adds an obligation, with all facts so far except the definitions that nothing in it uses.
    fn oblige(&mut self, name: Symbol, kind: Kind, goal: Term, span: Range<usize>) {
        let mut used: FxHashSet<Symbol> = goal.names().collect();
        let mut hypotheses = Vec::new();
        for Fact { hypothesis, is_definition } in self.facts.iter().rev() {
            if !is_definition || hypothesis.label.is_some_and(|label| used.contains(&label)) {
                used.extend(hypothesis.formula.names());
                hypotheses.push(hypothesis.clone());
            }
        }
        let sequent = Sequent::new(hypotheses.into_iter().rev(), goal);
        self.obligations.push(Obligation {
            name: if kind == Kind::Theorem { name.to_string() } else { format!("{name}/{}", kind.code()) },
            component: printable(&self.file.name).into(),
            event: None,
            kind,
            signature: Arc::new(Signature::default().with_sequent(&sequent)),
            sequent,
            origin: vec![self.places.excerpt(format!("declaration of {name}"), span)],
            left_out: self.losses.axioms.clone(),
        });
    }
}

fn fact(label: impl Into<Symbol>, formula: Term, is_definition: bool) -> Fact {
    Fact { hypothesis: Hypothesis::new(Some(label.into()), formula), is_definition }
}

/// A BOOLEAN constant is a propositional letter.
fn identifier(name: Symbol, domain: &Domain) -> Value {
    let ty = if domain.base() == Type::BOOL { Type::PRED } else { domain.base() };
    Value::new(Term::var(name, ty), domain.clone())
}

impl Reader<'_> {
    /// What follows a declared name, up to the semicolon.
    fn declaration(&mut self, name: Symbol) -> Read<Declaration> {
        self.tokens.expect(":")?;
        let (mut facts, mut goal) = (Vec::new(), None);
        let meaning = if self.tokens.eat("TYPE") {
            Meaning::Type(if self.tokens.eat("=") {
                self.domain()?
            } else {
                Domain::constant(Op::Carrier(name))
            })
        } else if self.tokens.eat("AXIOM") {
            facts.push(fact(name, self.formula()?, false));
            Meaning::Statement
        } else if self.tokens.eat("FORMULA") {
            goal = Some(self.formula()?);
            Meaning::Statement
        } else {
            let domain = self.domain()?;
            let value = if self.tokens.eat("=") {
                let (value, definition) = defined(name, &self.value_in(&domain)?, domain);
                facts.push(fact(name, definition, true));
                value
            } else {
                self.context.require_member(&domain);
                let value = identifier(name, &domain);
                let parts = [("type", domain.holds(&value.expression())), ("range", self.range_fact(&value))];
                let parts = parts.into_iter().filter(|(_, formula)| !is_true(formula));
                facts.extend(
                    parts.map(|(part, formula)| fact(format!("{name}.{part}").as_str(), formula, false)),
                );
                value
            };
            Meaning::Value(value)
        };
        Ok(Declaration { meaning, facts, goal })
    }

    /// That a function's values are of its result type. Its type says so, but not in a form that can
    /// be instantiated.
    fn range_fact(&mut self, value: &Value) -> Term {
        let Some(function) =
            value.domain.function.as_deref().filter(|function| !function.result.set.is_universe())
        else {
            return Term::truth(true);
        };
        let variables = self.context.bind_each(&function.parameters);
        let result = value.applied(function, &terms(&variables));
        let parts = [function.result.holds(&result.term), self.range_fact(&result)];
        for_all(&variables, &Term::all(parts.into_iter().filter(|part| !is_true(part))))
    }
}

/// The value that a defined name stands for, and its definition.
///
/// A LAMBDA is defined at all arguments of the base types, which is harmless since the name is new.
/// Where the function itself is used as a value, it is cut down to its declared arguments.
fn defined(name: Symbol, value: &Value, domain: Domain) -> (Value, Term) {
    let written = |left: &Term, right: &Value| {
        left.equals(&if left.ty() == Type::PRED { right.predicate() } else { right.expression() })
    };
    let (Some(lambda), Some(function)) = (&value.lambda, &domain.function) else {
        let constant = identifier(name, &domain);
        let definition = written(&constant.term, value);
        return (constant, definition);
    };
    let args = terms(&lambda.variables);
    let call = if function.result.base() == Type::BOOL {
        Term::new(Op::Call(name), &args)
    } else {
        Term::binary(Op::Apply, &Term::var(name, domain.base()), &tuple(&args))
    };
    let definition = written(&call, &Value::new(lambda.body.clone(), function.result.clone()));
    let folded = Value::lambda(lambda.variables.clone(), &Value::new(call, function.result.clone()));
    (Value { domain, ..folded }, bound(Op::Forall, &lambda.variables, &definition))
}
