//! Text into terms: Event-B's mathematical language, with propositional letters and uninterpreted
//! predicates.
//!
//! [`read_formula`] makes a [`Tree`] from the text alone, so other languages can embed formulas.
//! Its lexer is built on [`super::scan`]. Typing then resolves the names and infers the types by
//! unification.

mod assignment;
mod binders;
mod draft;
mod error;
mod existential;
mod habits;
mod lexer;
mod locations;
mod program;
mod reader;
mod spin;
mod temporal;
pub(super) mod token;
mod tree;
mod typing;
mod unify;

pub use super::scan::is_name_part;
pub use assignment::{Assignment, read_assignment, read_model_formula, starts_with_assignment_sign};
pub use error::{SyntaxError, quoted};
pub(super) use lexer::respell_in_ascii;
pub use lexer::{is_plain_name, names_in, renamed, skip_blanks, to_ascii, to_unicode};
pub use locations::locations_at;
pub use reader::{Dialect, Edition, numeral, read_formula, read_whole};
pub use temporal::{is_temporal_word, parse_temporal, parse_temporal_freely, spin_warning};
pub use tree::{Node, Tree};

use super::{Hypothesis, Sequent, Signature, Symbol, Term, Type};
use reader::Reader;
use rustc_hash::FxHashSet;
use token::{Level, Token};
use typing::Typing;
use unify::TypeVar;

/// The carrier set of whatever nothing types. Where a signature has it, it is the default type.
pub const UNNAMED_SORT: &str = "OBJ";

#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub enum Sort {
    Predicate,
    Expression,
    /// Whichever its form or the other formulas show it to be; failing that, an expression.
    Either,
}

/// What becomes of a type that nothing determines.
#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub enum Untyped {
    /// It is the [`UNNAMED_SORT`].
    OneSort,
    /// Each is a carrier set of its own.
    Distinct,
}

/// Every name must be in the signature.
pub fn parse_predicate(text: &str, signature: &Signature) -> Result<Term, SyntaxError> {
    parse_expression(text, signature, Some(Type::PRED))
}

/// Every name must be in the signature.
pub fn parse_expression(
    text: &str,
    signature: &Signature,
    expected: Option<Type>,
) -> Result<Term, SyntaxError> {
    read_in_scope(text, signature)?.to_term(text, signature, expected)
}

/// A predicate or an expression, whichever the text is. Every name must be in the signature.
pub fn parse_term(text: &str, signature: &Signature) -> Result<Term, SyntaxError> {
    let tree = read_in_scope(text, signature)?;
    let is_predicate = Typing::new(signature, None).sort_of(&tree) == Sort::Predicate
        || (signature.is_of_program() && program::is_condition(&tree, signature));
    tree.to_term(text, signature, is_predicate.then_some(Type::PRED))
}

fn read_in_scope(text: &str, signature: &Signature) -> Result<Tree, SyntaxError> {
    let mut reader = Reader::new(text, 0, Dialect::default());
    reader.names = Some(signature);
    reader.whole()
}

impl Tree {
    /// The term for this tree, which was read from `text`. It is a predicate if [`Type::PRED`] is
    /// expected, and otherwise an expression. Every name must be in the signature.
    pub fn to_term(
        &self,
        text: &str,
        signature: &Signature,
        expected: Option<Type>,
    ) -> Result<Term, SyntaxError> {
        match Typing::new(signature, None).only(text, self, expected) {
            Err(_) if signature.is_of_program() => self.to_program_term(text, signature, expected),
            outcome => outcome,
        }
    }

    /// As [`Tree::to_term`], in the notation of programs alone.
    pub fn to_program_term(
        &self,
        text: &str,
        signature: &Signature,
        expected: Option<Type>,
    ) -> Result<Term, SyntaxError> {
        let adapted = program::adapted(self, signature, expected == Some(Type::PRED))?;
        Typing::new(signature, None).only(text, &adapted, expected)
    }

    /// As [`Tree::to_term`], by the rules of an Event-B model: the names in `untyped` take their
    /// types from this formula, and no type is assumed where nothing gives one.
    pub fn to_model_term(
        &self,
        text: &str,
        signature: &Signature,
        untyped: &[Symbol],
        expected: Option<Type>,
    ) -> Result<Term, SyntaxError> {
        Typing::of_model(signature, untyped).only(text, self, expected)
    }
}

fn read_each<'a>(texts: impl Iterator<Item = &'a str>) -> Result<Vec<Tree>, (usize, SyntaxError)> {
    let read = |(index, text)| Reader::with_modal_symbols(text).whole().map_err(|error| (index, error));
    texts.enumerate().map(read).collect()
}

/// Unknown names are declared by their use, and typed over all the texts together. An error comes
/// with the index of its text.
pub fn parse_together(
    texts: &[(&str, Sort)],
    signature: &Signature,
    untyped: Untyped,
) -> Result<Vec<Term>, (usize, SyntaxError)> {
    let trees = read_each(texts.iter().map(|(text, _)| *text))?;
    let mut typing = Typing::new(signature, Some(untyped));
    let mut pending: Vec<_> = texts.iter().zip(&trees).enumerate().collect();
    pending.sort_by_cached_key(|(_, ((_, sort), tree))| {
        *sort == Sort::Either && typing.sort_of(tree) == Sort::Either
    });
    for (index, ((text, sort), tree)) in pending {
        let sort = if *sort == Sort::Either { typing.sort_of(tree) } else { *sort };
        let wanted = typing.slot_for(sort);
        typing.add(index, text, tree, wanted)?;
    }
    typing.finish()
}

/// Two sides of one type, be they predicates or expressions, and further predicates, typed as by
/// [`parse_together`]. An error's index counts `left`, `right`, then `extra`.
pub fn parse_equation(
    left: &str,
    right: &str,
    extra: &[&str],
    signature: &Signature,
    untyped: Untyped,
) -> Result<(Term, Term, Vec<Term>), (usize, SyntaxError)> {
    let texts = [&[left, right], extra].concat();
    let trees = read_each(texts.iter().copied())?;
    let mut typing = Typing::new(signature, Some(untyped));
    for (index, (text, tree)) in texts.iter().zip(&trees).enumerate().skip(2) {
        typing.add(index, text, tree, TypeVar::PRED)?;
    }
    let sort = trees.iter().take(2).map(|tree| typing.sort_of(tree)).find(|sort| *sort != Sort::Either);
    let wanted = typing.slot_for(sort.unwrap_or(Sort::Expression));
    for (index, (text, tree)) in texts.iter().zip(&trees).enumerate().take(2) {
        typing.add(index, text, tree, wanted)?;
    }
    let mut terms = typing.finish()?;
    Ok((terms.remove(0), terms.remove(0), terms))
}

/// `H1, @label H2 ⊢ G`. Unknown names are declared by their use, as with [`Untyped::OneSort`].
pub fn parse_sequent(text: &str, signature: &Signature) -> Result<Sequent, SyntaxError> {
    let (labels, trees) = read_sequent(text)?;
    let mut typing = Typing::new(signature, Some(Untyped::OneSort));
    let added =
        trees.iter().enumerate().try_for_each(|(index, tree)| typing.add(index, text, tree, TypeVar::PRED));
    let mut formulas = added.and_then(|()| typing.finish()).map_err(|(_, error)| error)?;
    let goal = formulas.remove(labels.len());
    Ok(Sequent::new(
        labels.into_iter().zip(formulas).map(|(label, formula)| Hypothesis::new(label, formula)),
        goal,
    ))
}

/// Where SPIN would group a formula of this sequent otherwise, if anywhere.
pub fn spin_warning_in_sequent(text: &str) -> Option<SyntaxError> {
    read_sequent(text).ok()?.1.iter().find_map(|tree| tree.spin_warning(text))
}

/// A warning for each formula of this sequent that has `∃x·P ⇒ Q` in it.
pub fn existential_warnings_in_sequent(text: &str) -> Vec<SyntaxError> {
    let trees = read_sequent(text).map(|(_, trees)| trees).unwrap_or_default();
    trees.iter().filter_map(|tree| tree.existential_warning(text)).collect()
}

/// The label of each hypothesis, and the hypotheses followed by the goal.
fn read_sequent(text: &str) -> Result<(Vec<Option<Symbol>>, Vec<Tree>), SyntaxError> {
    let mut reader = Reader::with_modal_symbols(text);
    let (mut labels, mut trees, mut used) = (Vec::new(), Vec::new(), FxHashSet::default());
    while reader.token != Token::Turnstile {
        if reader.token == Token::End {
            return Err(reader.unexpected("`⊢` (`|-`) with a goal"));
        }
        if !trees.is_empty() && !reader.eat(&Token::Comma) {
            return Err(reader.finish().err().unwrap_or_else(|| reader.unexpected("`,`")));
        }
        labels.push(read_label(&mut reader, &mut used)?);
        trees.push(reader.formula(Level::Binder)?);
    }
    reader.advance();
    trees.push(reader.formula(Level::Binder)?);
    if reader.token == Token::Comma {
        return Err(SyntaxError::new(reader.span, "a sequent has one goal: join several with `∧` or `∨`"));
    }
    reader.finish()?;
    Ok((labels, trees))
}

fn read_label(
    reader: &mut Reader,
    used: &mut FxHashSet<Option<Symbol>>,
) -> Result<Option<Symbol>, SyntaxError> {
    if reader.text.get(reader.span.clone()) != Some("@") {
        return Ok(None);
    }
    reader.advance();
    if reader.token != Token::Name {
        return Err(reader.unexpected("a label that starts with a letter"));
    }
    let label = reader.text.get(reader.span.clone()).map(Symbol::new);
    if !used.insert(label) {
        let message = format!("two hypotheses have the label {}", quoted(reader.text, &reader.span));
        return Err(SyntaxError::new(reader.span.clone(), message));
    }
    reader.advance();
    Ok(label)
}

#[cfg(test)]
mod tests;
