//! What the identifiers in scope mean.

use super::{Notation, Op, Sequent, Symbol, Term, Type};
use std::collections::{BTreeMap, BTreeSet};

#[derive(Clone, PartialEq, Eq, Debug)]
pub enum Declared {
    Carrier,
    /// A constant, variable or parameter; with [`Type::PRED`], a propositional letter.
    Identifier(Type),
    /// An uninterpreted predicate over arguments of these types.
    Predicate(Vec<Type>),
    /// Another way to write this term, as `at_l2` is in a program.
    Abbreviation(Term),
}

/// The names that a formula may use.
#[derive(Clone, Default, PartialEq, Eq, Debug)]
pub struct Signature {
    meanings: BTreeMap<Symbol, Declared>,
    /// Whatever their types turn out to be.
    total_functions: BTreeSet<Symbol>,
    is_of_program: bool,
}

/// Whether two labels differ only as print does from a keyboard: `ℓ₂` is `l2`.
pub(super) fn is_same_label(one: &str, other: &str) -> bool {
    let typed = |c: char| match c {
        'ℓ' => 'l',
        '₀'..='₉' => char::from_digit(c as u32 - '₀' as u32, 10).unwrap_or(c),
        _ => c,
    };
    one.chars().map(typed).eq(other.chars().map(typed))
}

impl Signature {
    pub fn declare(&mut self, name: Symbol, declared: Declared) {
        self.is_of_program |= matches!(&declared, Declared::Abbreviation(term) if matches!(term.notation(), Notation::Label { .. }));
        self.meanings.insert(name, declared);
    }

    pub fn declare_total(&mut self, name: Symbol) {
        self.total_functions.insert(name);
    }

    /// What an identifier of this name is written with.
    pub fn notation_of(&self, name: Symbol) -> Notation {
        if self.total_functions.contains(&name) { Notation::Total } else { Notation::Plain }
    }

    pub fn get(&self, name: Symbol) -> Option<&Declared> {
        self.meanings.get(&name)
    }

    /// As [`Signature::get`], but a location is found under any spelling of its label.
    pub fn meant_by(&self, name: Symbol) -> Option<&Declared> {
        let is_meant = |(known, declared): &(Symbol, &Declared)| {
            matches!(declared, Declared::Abbreviation(_)) && is_same_label(known.as_str(), name.as_str())
        };
        match self.get(name) {
            None if self.is_of_program => self.iter().find(is_meant).map(|(_, declared)| declared),
            found => found,
        }
    }

    /// Whether this is a name such as `at_l2`.
    pub fn is_location(&self, name: Symbol) -> bool {
        self.is_of_program
            && name.as_str().starts_with("at_")
            && matches!(self.meant_by(name), Some(Declared::Abbreviation(_)))
    }

    /// The control variable and the label, if this is a name such as `at_l2` or `at_l2'` in a family of
    /// processes. On its own, that stands for the set `pc∼[{l2}]` of the members that are there.
    pub fn location_in_family(&self, name: Symbol) -> Option<(Symbol, Symbol)> {
        let unprimed = name.as_str().trim_end_matches('\'');
        let Declared::Abbreviation(meaning) = self.meant_by(unprimed.into())? else { return None };
        let Notation::Label { label, of } = meaning.at(&[1, 0]).or(meaning.at(&[1]))?.notation() else {
            return None;
        };
        let is_family = matches!(self.get(of), Some(Declared::Identifier(ty)) if *ty != Type::INT);
        let control = Symbol::new(&format!("{of}{}", &name.as_str()[unprimed.len()..]));
        (is_family && unprimed.starts_with("at_")).then_some((control, label))
    }

    /// Whether formulas may be written as in a program, where `a[i]` is an element and a `bool` a condition.
    pub fn is_of_program(&self) -> bool {
        self.is_of_program
    }

    /// In alphabetical order.
    pub fn iter(&self) -> impl Iterator<Item = (Symbol, &Declared)> {
        self.meanings.iter().map(|(name, declared)| (*name, declared))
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
                Op::Num(_) => self.include_label(part),
                _ => {}
            }
            if part.args().is_empty() || part.op().binds().is_some() {
                part.op().binds().unwrap_or(part.ty()).for_each_given(&mut |name| {
                    self.meanings.entry(name).or_insert(Declared::Carrier);
                });
            }
        }
    }

    /// For a location `l2`: that name, `at_l2` and `at_l2'`.
    fn include_label(&mut self, number: &Term) {
        let Notation::Label { label, of } = number.notation() else { return };
        if self.meanings.contains_key(&label) {
            return;
        }
        self.declare(label, Declared::Abbreviation(number.clone()));
        for prime in ["", "'"] {
            let reached = Term::var(format!("{of}{prime}").as_str(), Type::INT).equals(number);
            self.meanings
                .entry(format!("at_{label}{prime}").as_str().into())
                .or_insert(Declared::Abbreviation(reached));
        }
    }

    /// This signature with all that is free in the sequent, such as the names that ALL_R brought in.
    pub fn with_sequent(&self, sequent: &Sequent) -> Signature {
        let mut result = self.clone();
        sequent.formulas().for_each(|formula| result.include(formula));
        result
    }
}
