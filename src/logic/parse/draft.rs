//! Terms whose types are still being inferred, and how they become terms.

use super::SyntaxError;
use super::error::quoted;
use super::token::Generic;
use super::unify::{TypeVar, Unifier};
use crate::logic::{Notation, Op, Symbol, Term, Type};
use std::ops::Range;

pub(super) struct Draft {
    pub head: Head,
    pub args: Vec<Draft>,
    pub ty: TypeVar,
    pub span: Range<usize>,
}

pub(super) enum Head {
    Op(Op, Notation),
    Var(Symbol, Notation),
    Whole(Term),
    Bound(u32),
    Generic(Generic),
    Binder(fn(Type) -> Op, TypeVar, Notation),
}

impl Draft {
    /// `choose` gives a type to what nothing has typed, or declines.
    pub fn build(
        &self,
        text: &str,
        unifier: &mut Unifier,
        choose: &mut impl FnMut() -> Option<Type>,
    ) -> Result<Term, SyntaxError> {
        let mut settle = |ty_var| unifier.settle(ty_var, choose).ok_or_else(|| self.untyped(text));
        let (op, notation) = match &self.head {
            Head::Whole(term) => return Ok(term.clone()),
            Head::Op(op, notation) => (Some(op.clone()), *notation),
            Head::Var(name, notation) => (Some(Op::Var(*name, settle(self.ty)?)), *notation),
            Head::Bound(index) => (Some(Op::Bound(*index, settle(self.ty)?)), Notation::Plain),
            Head::Generic(generic) => (generic_op(*generic, settle(self.ty)?), Notation::Plain),
            Head::Binder(binder, variable, notation) => (Some(binder(settle(*variable)?)), *notation),
        };
        let mut args = Vec::with_capacity(self.args.len());
        for arg in &self.args {
            args.push(arg.build(text, unifier, choose)?);
        }
        if self.ty != TypeVar::PRED && args.iter().any(Term::is_temporal) {
            let message = "a temporal operator cannot stand inside an expression";
            return Err(SyntaxError::new(self.span.clone(), message));
        }
        let term = op.map(|op| match notation {
            Notation::Struck => Term::written(Op::Not, &[Term::new(op, &args)], notation),
            Notation::Flipped => {
                args.reverse();
                Term::written(op, &args, notation)
            }
            _ => Term::written(op, &args, notation),
        });
        term.filter(|term| term.ty() != Type::INVALID)
            .ok_or_else(|| SyntaxError::too_large(self.span.clone()))
    }

    fn untyped(&self, text: &str) -> SyntaxError {
        let name = quoted(text, &self.span);
        let example = match self.head {
            Head::Var(variable, _) => {
                let message =
                    format!("nothing tells the type of {name}: say first what it is, as in `{variable} ∈ ℕ`");
                return SyntaxError::new(self.span.clone(), message);
            }
            Head::Generic(Generic::Empty) => "∅ ⦂ ℙ(ℤ)".into(),
            Head::Generic(_) => "id ⦂ ℤ ↔ ℤ".into(),
            Head::Binder(_, _, Notation::Named(name)) => format!("{name} ⦂ ℤ"),
            _ => "x ⦂ ℤ".into(),
        };
        let message =
            format!("nothing tells the type of {name}: give it with `⦂` (`oftype`), as in `{example}`");
        SyntaxError::new(self.span.clone(), message)
    }
}

fn generic_op(generic: Generic, ty: Type) -> Option<Op> {
    let source = || ty.as_relation().map(|(source, _)| source);
    match generic {
        Generic::Empty => ty.element().map(Op::Empty),
        Generic::Id => source().map(Op::Id),
        Generic::Prj1 => source()?.as_pair().map(|(left, right)| Op::Prj1(left, right)),
        Generic::Prj2 => source()?.as_pair().map(|(left, right)| Op::Prj2(left, right)),
    }
}
