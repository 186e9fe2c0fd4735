//! The names and labels in scope, and the checking of a formula against them.

use crate::logic::{Symbol, Term, Type};
use crate::model::eventb::formula::{self, Assignment, Sort};
use crate::model::eventb::read::{Item, Piece};
use crate::model::{Clause, Context, Diagnostic, Excerpt, Location};
use crate::text::plain_symbol;
use crate::wording::did_you_mean;
use rustc_hash::{FxHashMap, FxHashSet};
use std::sync::Arc;

#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub enum Role {
    Carrier,
    Constant,
    Variable,
    /// A variable of the abstract machine that this one does not keep.
    Dropped,
    /// A variable that an earlier refinement dropped.
    LongDropped,
    Parameter,
    /// What only a witness may mention: a primed variable or a dropped parameter.
    Witnessed,
    /// A name that was reported for having no type. What uses it is left out in silence.
    Untyped,
}

impl Role {
    fn noun(self) -> &'static str {
        match self {
            Role::Carrier => "a carrier set",
            Role::Constant => "a constant",
            Role::Variable => "a variable",
            Role::Dropped => "a variable of the abstract machine",
            Role::LongDropped => "a variable that an earlier refinement dropped",
            Role::Parameter => "a parameter",
            Role::Witnessed | Role::Untyped => "something else",
        }
    }
}

/// Says why a formula, a theorem or not, may not mention a name of some role.
pub type Ban = fn(Role, bool) -> Option<&'static str>;

pub struct Checker<'a> {
    /// The component, or the component and event, as in `m0.ML_out`.
    owner: String,
    names: FxHashMap<Symbol, (Role, Option<Type>)>,
    pub labels: FxHashSet<Symbol>,
    diagnostics: &'a mut Vec<Diagnostic>,
}

impl<'a> Checker<'a> {
    pub fn new(component: &str, diagnostics: &'a mut Vec<Diagnostic>) -> Checker<'a> {
        Checker {
            owner: component.into(),
            names: FxHashMap::default(),
            labels: FxHashSet::default(),
            diagnostics,
        }
    }

    /// A checker for an event, whose names and labels end with it.
    pub fn within(&mut self, event: &str) -> Checker<'_> {
        let owner = format!("{}.{event}", self.owner);
        Checker {
            owner,
            names: self.names.clone(),
            labels: FxHashSet::default(),
            diagnostics: self.diagnostics,
        }
    }

    pub fn error(&mut self, place: &Location, message: impl AsRef<str>) {
        self.diagnostics.push(Diagnostic::error(place.clone(), message));
    }

    pub fn warn(&mut self, place: &Location, message: impl AsRef<str>) {
        self.diagnostics.push(Diagnostic::warning(place.clone(), message));
    }

    pub fn role(&self, name: Symbol) -> Option<Role> {
        self.names.get(&name).map(|(role, _)| *role)
    }

    /// What a name already stands for, in words.
    pub fn meaning(&self, name: Symbol) -> Option<&'static str> {
        self.role(name).map(Role::noun)
    }

    /// Brings in an identifier that was checked elsewhere.
    pub fn admit(&mut self, identifier: &Term, role: Role) {
        self.names.extend(identifier.as_var().map(|name| (name, (role, Some(identifier.ty())))));
    }

    /// Brings in the names of these contexts, and returns each context once.
    pub fn see(&mut self, contexts: Vec<(Arc<Context>, &Piece)>) -> Vec<Arc<Context>> {
        let (mut met, mut seen) = (FxHashSet::default(), Vec::new());
        for (context, reference) in
            contexts.into_iter().filter(|(context, _)| met.insert(context.name.clone()))
        {
            let mut names =
                context.carriers.iter().copied().chain(context.constants.iter().filter_map(Term::as_var));
            if let Some(name) = names.find(|name| self.names.contains_key(name)) {
                let message = format!(
                    "`{name}` is declared both in `{}` and in another context used here",
                    context.name
                );
                self.error(&reference.place, message);
                continue;
            }
            for carrier in &context.carriers {
                self.names.insert(*carrier, (Role::Carrier, Some(Type::set(Type::given(*carrier)))));
            }
            context.constants.iter().for_each(|constant| self.admit(constant, Role::Constant));
            seen.push(context);
        }
        seen
    }

    /// Declares those that can be. A variable of the abstract machine keeps its type.
    pub fn declare<'p>(&mut self, pieces: &'p [Piece], role: Role) -> Vec<(Symbol, &'p Piece)> {
        let mut declared = Vec::new();
        for piece in pieces {
            let name = identifier(piece);
            if let Some(reason) = formula::unfit_name(name.as_str()) {
                self.error(&piece.place, format!("`{}` cannot name {}: {reason}", piece.text, role.noun()));
                continue;
            }
            let ty = match self.names.get(&name) {
                None => (role == Role::Carrier).then(|| Type::set(Type::given(name))),
                Some((Role::Dropped, ty)) if role == Role::Variable => *ty,
                Some((taken, _)) => {
                    self.error(&piece.place, format!("`{name}` is already the name of {}", taken.noun()));
                    continue;
                }
            };
            self.names.insert(name, (role, ty));
            declared.push((name, piece));
        }
        declared
    }

    /// The declared names that have a type by now. The others are reported.
    pub fn settle(&mut self, declared: &[(Symbol, &Piece)], typing: &str) -> Vec<Term> {
        let mut typed = Vec::new();
        for (name, piece) in declared {
            if let Some((_, Some(ty))) = self.names.get(name) {
                typed.push(Term::var(*name, *ty));
                continue;
            }
            self.names.insert(*name, (Role::Untyped, None));
            let message = format!(
                "`{name}` has no type, so all that uses it is left out: it needs {typing} such as `{name} ∈ ℕ`"
            );
            self.error(&piece.place, message);
        }
        typed
    }

    pub fn clauses(&mut self, items: &[Item], noun: &str, sort: Sort, ban: Ban) -> Vec<Clause> {
        items.iter().filter_map(|item| Some(self.clause(item, noun, sort, ban)?.0)).collect()
    }

    pub fn clause(
        &mut self,
        item: &Item,
        noun: &str,
        sort: Sort,
        ban: Ban,
    ) -> Option<(Clause, Option<Assignment>)> {
        let label = Symbol::new(&item.label.text);
        if item.label.text.is_empty() || !self.labels.insert(label) {
            let fault = if item.label.text.is_empty() {
                "no label".into()
            } else {
                format!("the label `{label}`, which is taken")
            };
            self.error(&item.label.place, format!("this {noun} has {fault}, so it is left out"));
            return None;
        }
        let typed = self.typed(item, sort, ban).unwrap_or_else(|error| {
            self.diagnostics.push(error);
            None
        })?;
        for (name, ty) in typed.inferred {
            self.names.entry(name).and_modify(|(_, known)| *known = Some(ty));
        }
        let noun = if item.is_theorem { "theorem" } else { noun };
        let (full_label, origin) = self.origin(noun, label, item.written(), &item.label.place);
        let (formula, well_defined) = (typed.formula, typed.well_defined);
        let clause = Clause { label, full_label, formula, well_defined, is_theorem: item.is_theorem, origin };
        Some((clause, typed.assignment))
    }

    /// A clause that the model leaves unsaid, and that constrains nothing.
    pub fn missing_clause(&self, noun: &str, label: Symbol, text: String, place: &Location) -> Clause {
        let (full_label, origin) = self.origin(noun, label, text, place);
        let truth = Term::truth(true);
        Clause { label, full_label, formula: truth.clone(), well_defined: truth, is_theorem: false, origin }
    }

    fn origin(&self, noun: &str, label: Symbol, text: String, place: &Location) -> (Symbol, Arc<Excerpt>) {
        let excerpt =
            Excerpt { title: format!("{noun} {label} of {}", self.owner), text, place: place.clone() };
        (Symbol::new(&format!("{}.{label}", self.owner)), Arc::new(excerpt))
    }

    fn typed(&self, item: &Item, sort: Sort, ban: Ban) -> Result<Option<formula::Typed>, Diagnostic> {
        let Some(parsed) = formula::parse(&item.formula, sort)? else { return Ok(None) };
        for name in parsed.names() {
            let fault = match self.role(Symbol::new(name)) {
                Some(Role::Untyped) => return Ok(None),
                Some(Role::LongDropped) => {
                    "was dropped by an earlier refinement, and cannot be used here".into()
                }
                Some(role) => match ban(role, item.is_theorem) {
                    Some(reason) => reason.into(),
                    None => continue,
                },
                None if name.ends_with('\'') => {
                    "is a new value, which only a witness or the `:∣` that assigns it may mention".into()
                }
                None => format!(
                    "is not declared{}",
                    did_you_mean(name, self.names.keys().map(|name| name.as_str()))
                ),
            };
            return Err(parsed.error_at(name, format!("`{name}` {fault}")));
        }
        parsed.typed(|name| self.names.get(&Symbol::new(name))?.1).map(Some)
    }
}

/// A name as it reads within a formula.
pub fn identifier(piece: &Piece) -> Symbol {
    Symbol::new(piece.text.chars().map(plain_symbol).collect::<String>().trim())
}

/// The ban on the variables that this refinement drops.
pub fn dropped(role: Role, _: bool) -> Option<&'static str> {
    (role == Role::Dropped)
        .then_some("belongs to the abstract machine: to use it here, list it under `variables`")
}
