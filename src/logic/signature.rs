//! What the identifiers in scope mean.

use super::{Op, Sequent, Symbol, Term, Type};
use std::collections::BTreeMap;

#[derive(Clone, PartialEq, Eq, Debug)]
pub enum Declared {
    Carrier,
    /// A constant, variable or parameter; with [`Type::PRED`], a propositional letter.
    Identifier(Type),
    /// An uninterpreted predicate over arguments of these types.
    Predicate(Vec<Type>),
}

/// The names that a formula may use.
#[derive(Clone, Default, PartialEq, Eq, Debug)]
pub struct Signature(BTreeMap<Symbol, Declared>);

impl Signature {
    pub fn declare(&mut self, name: Symbol, declared: Declared) {
        self.0.insert(name, declared);
    }

    pub fn get(&self, name: Symbol) -> Option<&Declared> {
        self.0.get(&name)
    }

    /// In alphabetical order.
    pub fn iter(&self) -> impl Iterator<Item = (Symbol, &Declared)> {
        self.0.iter().map(|(name, declared)| (*name, declared))
    }

    /// Declares all that is free in `term`, over any earlier meaning.
    pub fn include(&mut self, term: &Term) {
        for part in term.subterms() {
            match part.op() {
                Op::Var(name, ty) => self.declare(*name, Declared::Identifier(*ty)),
                Op::Carrier(name) => self.declare(*name, Declared::Carrier),
                Op::Call(name) => {
                    self.declare(*name, Declared::Predicate(part.args().iter().map(Term::ty).collect()))
                }
                _ => {}
            }
            if part.args().is_empty() || part.op().binds().is_some() {
                part.op().binds().unwrap_or(part.ty()).for_each_given(&mut |name| {
                    self.0.entry(name).or_insert(Declared::Carrier);
                });
            }
        }
    }

    /// This signature with all that is free in the sequent, such as the names that ALL_R brought in.
    pub fn with_sequent(&self, sequent: &Sequent) -> Signature {
        let mut result = self.clone();
        sequent.formulas().for_each(|formula| result.include(formula));
        result
    }
}
