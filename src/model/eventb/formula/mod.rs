//! One formula of a model, from its text to a typed term with its conditions, in Rodin's shapes.

mod connectives;
mod defined;
mod flatten;
mod subsumption;

pub use defined::well_definedness;

use super::read::Piece;
use crate::logic::parse::{self, Edition, Node, Tree, is_plain_name, quoted, skip_blanks};
use crate::logic::{Declared, Op, Signature, Symbol, SyntaxError, Term, Type};
use crate::model::{Diagnostic, Effect, Location};
use flatten::flattened;
use std::ops::Range;

#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub enum Sort {
    Predicate,
    Expression,
    Action,
}

enum Syntax {
    Predicate(Tree),
    Expression(Tree),
    Action(Box<parse::Assignment>),
}

/// A formula that is well formed, though perhaps not well typed.
pub struct Parsed<'a> {
    piece: &'a Piece,
    syntax: Syntax,
    /// The names that occur free, each at its first use.
    pub names: Vec<(Symbol, Range<usize>)>,
}

pub struct Typed {
    /// For an action, its before-after predicate.
    pub formula: Term,
    pub well_defined: Term,
    pub assignment: Option<Assignment>,
}

pub struct Assignment {
    pub variables: Vec<Term>,
    pub effect: Effect,
    pub feasible: Term,
}

/// Why `name` cannot be declared, if it cannot.
pub fn unfit_name(name: &str) -> Option<&'static str> {
    if name.ends_with('\'') {
        Some("a prime marks the new value of a variable")
    } else if is_plain_name(name) {
        None
    } else if is_plain_name(&format!("{name}_")) && !name.is_empty() {
        Some("it is a word of the mathematical language")
    } else {
        Some("a name is a letter followed by letters, digits and `_`")
    }
}

/// `None` for the action `skip`.
pub fn parse(piece: &Piece, sort: Sort, edition: Edition) -> Result<Option<Parsed<'_>>, Diagnostic> {
    let text = piece.text.as_str();
    let start = skip_blanks(text, 0);
    if start == text.len() {
        return Err(Diagnostic::error(piece.place.clone(), "the formula is missing"));
    }
    let syntax = match sort {
        Sort::Predicate => parse::read_model_formula(text, edition).map(Syntax::Predicate),
        Sort::Expression => parse::read_model_formula(text, edition).map(Syntax::Expression),
        Sort::Action if text[start..].trim_end() == "skip" => return Ok(None),
        Sort::Action => parse::read_assignment(text, edition).map(|it| Syntax::Action(Box::new(it))),
    };
    let syntax = syntax.map_err(|error| piece.diagnostic(&error))?;
    Ok(Some(Parsed { piece, names: syntax.free_names(), syntax }))
}

impl Syntax {
    fn free_names(&self) -> Vec<(Symbol, Range<usize>)> {
        use parse::Assignment::{At, Equal, MemberOf, SuchThat};
        let mut seen = rustc_hash::FxHashSet::default();
        let trees: Vec<&Tree> = match self {
            Syntax::Predicate(tree) | Syntax::Expression(tree) => vec![tree],
            Syntax::Action(action) => match action.as_ref() {
                Equal { targets, values } => targets.iter().chain(values).collect(),
                At { function, argument, value } => vec![function, argument, value],
                MemberOf { targets, set } => targets.iter().chain([set]).collect(),
                SuchThat { targets, predicate } => {
                    // The action binds the new values of its targets.
                    for target in targets {
                        if let Node::Name(name) = target.node {
                            seen.insert(Symbol::new(&format!("{name}'")));
                        }
                    }
                    targets.iter().chain([predicate]).collect()
                }
            },
        };
        trees.into_iter().flat_map(Tree::free_names).filter(|(name, _)| seen.insert(*name)).collect()
    }
}

impl Parsed<'_> {
    /// What is probably not meant as it is written, with its place.
    pub fn warning(&self) -> Option<(Location, String)> {
        use parse::Assignment::{At, Equal, MemberOf, SuchThat};
        let trees: Vec<&Tree> = match &self.syntax {
            Syntax::Predicate(tree) | Syntax::Expression(tree) => vec![tree],
            Syntax::Action(action) => match action.as_ref() {
                Equal { values, .. } => values.iter().collect(),
                At { value: tree, .. } | MemberOf { set: tree, .. } | SuchThat { predicate: tree, .. } => {
                    vec![tree]
                }
            },
        };
        let warning = trees.into_iter().find_map(|tree| tree.existential_warning(&self.piece.text))?;
        Some((self.piece.place_of(warning.span), warning.message))
    }

    /// A name for which `type_of` has no type takes one from this formula.
    pub fn typed(&self, type_of: impl Fn(Symbol) -> Option<Type>) -> Result<Typed, Diagnostic> {
        let mut scope =
            Scope { text: &self.piece.text, signature: Signature::default(), untyped: Vec::new() };
        for (name, _) in &self.names {
            match type_of(*name) {
                Some(ty) if ty == Type::set(Type::given(*name)) => {
                    scope.signature.declare(*name, Declared::Carrier)
                }
                Some(ty) => scope.signature.declare(*name, Declared::Identifier(ty)),
                None => scope.untyped.push(*name),
            }
        }
        let typed = match &self.syntax {
            Syntax::Predicate(tree) => scope.term(tree, Some(Type::PRED)).map(Typed::plain),
            Syntax::Expression(tree) => scope.term(tree, None).map(Typed::plain),
            Syntax::Action(assignment) => scope.action(assignment),
        };
        typed.and_then(Typed::within_limits).map_err(|error| self.piece.diagnostic(&error))
    }
}

impl Typed {
    fn plain(formula: Term) -> Typed {
        Typed { well_defined: well_definedness(&formula), formula, assignment: None }
    }

    fn action(before_after: &Term, well_defined: Term, assignment: Assignment) -> Typed {
        let assignment = Assignment { feasible: flattened(&assignment.feasible), ..assignment };
        Typed { formula: flattened(before_after), well_defined, assignment: Some(assignment) }
    }

    fn within_limits(self) -> Result<Typed, SyntaxError> {
        let feasible = self.assignment.as_ref().map(|assignment| &assignment.feasible);
        if [&self.formula, &self.well_defined].into_iter().chain(feasible).any(|it| it.ty() == Type::INVALID)
        {
            return Err(SyntaxError::too_large(0..0));
        }
        Ok(self)
    }
}

/// What the names of one formula mean.
struct Scope<'a> {
    text: &'a str,
    signature: Signature,
    untyped: Vec<Symbol>,
}

impl Scope<'_> {
    fn term(&self, tree: &Tree, expected: Option<Type>) -> Result<Term, SyntaxError> {
        tree.to_model_term(self.text, &self.signature, &self.untyped, expected)
    }

    fn variables(&self, targets: &[Tree]) -> Result<Vec<Term>, SyntaxError> {
        targets.iter().map(|target| self.term(target, None)).collect()
    }

    fn action(&mut self, assignment: &parse::Assignment) -> Result<Typed, SyntaxError> {
        use parse::Assignment::{At, Equal, MemberOf, SuchThat};
        match assignment {
            Equal { targets, values } => {
                let variables = self.variables(targets)?;
                let values = variables.iter().zip(values).map(|(it, value)| self.term(value, Some(it.ty())));
                let values = values.collect::<Result<_, _>>()?;
                Ok(becomes(variables, values))
            }
            At { function, argument, value } => {
                let variable = self.term(function, None)?;
                let Some((source, target)) = variable.ty().as_relation() else {
                    let (name, ty) = (quoted(self.text, &function.span), variable.ty());
                    let message = format!("{name} has type {ty}, but a function is needed here");
                    return Err(SyntaxError::new(function.span.clone(), message));
                };
                let (argument, value) = (self.term(argument, Some(source))?, self.term(value, Some(target))?);
                let update = Term::unary(Op::Listed, &Term::binary(Op::Pair, &argument, &value));
                let overridden = Term::binary(Op::Override, &variable, &update);
                Ok(becomes(vec![variable], vec![overridden]))
            }
            MemberOf { targets, set } => {
                let variables = self.variables(targets)?;
                let pair = |left: Term, right: Term| Term::binary(Op::Pair, &left, &right);
                let member = variables.iter().map(Term::primed).reduce(pair);
                let member = member.ok_or_else(|| SyntaxError::new(0..0, "a variable is missing"))?;
                let set = self.term(set, Some(Type::set(member.ty())))?;
                let assignment =
                    Assignment { variables, effect: Effect::SuchThat, feasible: set.is_inhabited() };
                Ok(Typed::action(&member.is_in(&set), well_definedness(&set), assignment))
            }
            SuchThat { targets, predicate } => {
                let variables = self.variables(targets)?;
                let new_values: Vec<Term> = variables.iter().map(Term::primed).collect();
                new_values.iter().for_each(|value| self.signature.include(value));
                let predicate = self.term(predicate, Some(Type::PRED))?;
                let feasible = Term::bind(Op::Exists, &new_values, &predicate);
                let well_defined = well_definedness(&feasible);
                let assignment = Assignment { variables, effect: Effect::SuchThat, feasible };
                Ok(Typed::action(&predicate, well_defined, assignment))
            }
        }
    }
}

fn becomes(variables: Vec<Term>, values: Vec<Term>) -> Typed {
    let equations: Vec<Term> =
        variables.iter().zip(&values).map(|(it, value)| it.primed().equals(value)).collect();
    let well_defined = defined::of_all(&values);
    let assignment = Assignment { variables, effect: Effect::Becomes(values), feasible: Term::truth(true) };
    Typed::action(&Term::all(equations), well_defined, assignment)
}
