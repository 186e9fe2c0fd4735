//! The table of formulas that follows a stored proof's tree, which refers to them by name.

use super::tags::{Kind, Tag};
use crate::logic::parse::{Edition, read_model_formula};
use crate::logic::{Declared, Signature, Symbol, Term, Type};
use crate::model::eventb::read::without_ascii_words;
use rustc_hash::FxHashMap;

pub struct Formulas {
    by_name: FxHashMap<String, Term>,
    /// By the position of the tag that declares them.
    identifiers: FxHashMap<usize, Vec<Term>>,
}

impl Formulas {
    pub fn among(tags: &[Tag]) -> Formulas {
        let mut identifiers = FxHashMap::<usize, Vec<Term>>::default();
        let mut types = FxHashMap::default();
        for tag in tags.iter().filter(|tag| tag.kind == Kind::Identifier) {
            let ty = types
                .entry(tag.get("type"))
                .or_insert_with_key(|text| parsed(text, None, |_| None).and_then(|set| set.ty().element()));
            let name = without_ascii_words(&tag.get("name"));
            identifiers.entry(tag.parent).or_default().extend(ty.map(|ty| Term::var(name.as_str(), ty)));
        }
        let types_at = |position: usize| -> FxHashMap<Symbol, Type> {
            let declared = identifiers.get(&position).into_iter().flatten();
            declared.filter_map(|it| Some((it.as_var()?, it.ty()))).collect()
        };
        let shared = types_at(0);
        let entry = |(position, tag): (usize, &Tag)| {
            let (text, expected) = match tag.kind {
                Kind::Predicate => (tag.get("predicate"), Some(Type::PRED)),
                Kind::Expression => (tag.get("expression"), None),
                _ => return None,
            };
            let own = types_at(position);
            let type_of = |name| own.get(&name).or(shared.get(&name)).copied();
            Some((tag.get("name"), parsed(&text, expected, type_of)?))
        };
        let by_name = tags.iter().enumerate().filter_map(entry).collect();
        Formulas { by_name, identifiers }
    }

    pub fn predicate(&self, name: &str) -> Option<Term> {
        self.by_name.get(name).filter(|it| it.is_formula()).cloned()
    }

    /// Those that can be read, of a list of names with commas between.
    pub fn predicates(&self, names: &str) -> Vec<Term> {
        names.split(',').filter_map(|name| self.predicate(name)).collect()
    }

    pub fn expression(&self, name: &str) -> Option<Term> {
        self.by_name.get(name).filter(|it| it.ty().is_value()).cloned()
    }

    pub fn declared_by(&self, position: usize) -> Vec<Term> {
        self.identifiers.get(&position).cloned().unwrap_or_default()
    }
}

/// A name with no type is a carrier set.
fn parsed(text: &str, expected: Option<Type>, type_of: impl Fn(Symbol) -> Option<Type>) -> Option<Term> {
    let text = without_ascii_words(text);
    [Edition::Current, Edition::First].into_iter().find_map(|edition| {
        let (tree, mut signature) = (read_model_formula(&text, edition).ok()?, Signature::default());
        for (name, _) in tree.free_names() {
            let declared = match type_of(name) {
                Some(ty) if ty != Type::set(Type::given(name)) => Declared::Identifier(ty),
                _ => Declared::Carrier,
            };
            signature.declare(name, declared);
        }
        tree.to_model_term(&text, &signature, &[], expected).ok()
    })
}
