//! The names and labels in scope, and the checking of a formula against them.

use super::Project;
use super::gaps::{Gap, Gaps};
use crate::logic::parse::names_in;
use crate::logic::scan::plain_spelling;
use crate::logic::{Symbol, Term, Type};
use crate::model::eventb::formula::{self, Assignment, Sort};
use crate::model::eventb::read::{ComponentKind, Item, Outline, Piece};
use crate::model::{Clause, Context, Diagnostic, Excerpt, Location, Omission};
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
            Role::Witnessed => "something else",
        }
    }
}

/// Says why a formula, a theorem or not, may not mention a name of some role.
pub type Ban = fn(Role, bool) -> Option<&'static str>;

/// What is said about one component, and what is left out of it.
pub struct Report<'a> {
    pub project: Project<'a>,
    pub outline: &'a Outline,
    pub gaps: Gaps,
    pub diagnostics: &'a mut Vec<Diagnostic>,
}

/// A formula was left out. The cause is reported, here or earlier.
pub struct LeftOut(pub Omission);

pub struct Checker<'r, 'a> {
    /// The component, or the component and event, as in `m0.ML_out`.
    owner: String,
    names: FxHashMap<Symbol, (Role, Option<Type>)>,
    pub labels: FxHashSet<Symbol>,
    /// Whether something was left out here, so that a warning would likely be about that.
    pub is_damaged: bool,
    report: &'r mut Report<'a>,
}

impl<'r, 'a> Checker<'r, 'a> {
    pub fn new(report: &'r mut Report<'a>) -> Checker<'r, 'a> {
        let (owner, is_damaged) = (report.outline.name.text.clone(), report.gaps.names.is_open_ended);
        Checker { owner, names: FxHashMap::default(), labels: FxHashSet::default(), is_damaged, report }
    }

    /// A checker for an event, whose names and labels end with it.
    pub fn within(&mut self, event: &str) -> Checker<'_, 'a> {
        Checker {
            owner: format!("{}.{event}", self.owner),
            names: self.names.clone(),
            labels: FxHashSet::default(),
            is_damaged: self.is_damaged,
            report: self.report,
        }
    }

    pub fn gaps(&mut self) -> &mut Gaps {
        &mut self.report.gaps
    }

    pub fn error(&mut self, place: &Location, message: impl AsRef<str>) {
        self.report.diagnostics.push(Diagnostic::error(place.clone(), message));
    }

    /// An error about a name, unless an earlier one explains it.
    pub fn error_about(&mut self, name: Symbol, place: &Location, message: impl AsRef<str>) {
        if !self.is_lost(name) {
            self.error(place, message);
        }
        self.gaps().names.known.insert(name);
    }

    pub fn is_lost(&self, name: Symbol) -> bool {
        self.report.gaps.names.covers(name)
    }

    pub fn warn(&mut self, place: &Location, message: impl AsRef<str>) {
        if !self.is_damaged {
            self.report.diagnostics.push(Diagnostic::warning(place.clone(), message));
        }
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
                self.error_about(name, &reference.place, message);
                let title = format!("context {}", context.name);
                self.gaps().add_unknown(Omission { title, place: reference.place.clone() });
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
                self.gaps().names.known.insert(name);
                continue;
            }
            let ty = match self.names.get(&name) {
                None => (role == Role::Carrier).then(|| Type::set(Type::given(name))),
                Some((Role::Dropped, ty)) if role == Role::Variable => *ty,
                Some((taken, _)) => {
                    self.error(&piece.place, format!("`{name}` is already the name of {}", taken.noun()));
                    self.gaps().names.known.insert(name);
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
            self.names.remove(name);
            let message = format!(
                "`{name}` has no type, so all that uses it is left out: it needs {typing} such as `{name} ∈ ℕ`"
            );
            self.error_about(*name, &piece.place, message);
        }
        typed
    }

    /// Those that can be read, and the gaps between them. A theorem leaves none: it adds nothing to
    /// what stands before it.
    pub fn clauses(&mut self, items: &[Item], noun: &str, sort: Sort, ban: Ban) -> (Vec<Clause>, Vec<Gap>) {
        let (mut clauses, mut gaps) = (Vec::new(), Vec::new());
        for item in items {
            match self.clause(item, noun, sort, ban) {
                Ok(read) => clauses.extend(read.map(|(clause, _)| clause)),
                Err(_) if item.is_theorem => {}
                Err(LeftOut(omission)) => gaps.push(Gap { position: clauses.len(), omission }),
            }
        }
        (clauses, gaps)
    }

    /// `None` for the action `skip`.
    pub fn clause(
        &mut self,
        item: &Item,
        noun: &str,
        sort: Sort,
        ban: Ban,
    ) -> Result<Option<(Clause, Option<Assignment>)>, LeftOut> {
        let label = Symbol::new(&item.label.text);
        if item.label.text.is_empty() {
            self.error(&item.label.place, format!("this {noun} needs a label before it, such as `@a1`"));
            return Err(self.leave_out(noun, item));
        }
        if !self.labels.insert(label) {
            let message = format!("this {noun} has the label `{label}`, which is taken, so it is left out");
            self.error(&item.label.place, message);
            return Err(self.leave_out(noun, item));
        }
        let typed = match formula::parse(&item.formula, sort, self.report.outline.edition) {
            Ok(None) => return Ok(None),
            Ok(Some(parsed)) => {
                if let Some((place, message)) = parsed.warning() {
                    self.warn(&place, message);
                }
                self.typed(item, &parsed, ban)
            }
            Err(error) => {
                let is_explained = self.report.project.has_theories || self.uses_unfit_name(item);
                self.report.diagnostics.extend((!is_explained).then_some(error));
                None
            }
        };
        let Some(formula::Typed { formula, well_defined, assignment }) = typed else {
            return Err(self.leave_out(noun, item));
        };
        self.learn_types(&formula);
        let noun = if item.is_theorem { "theorem" } else { noun };
        let (full_label, origin) = self.origin(noun, label, item.written(), &item.label.place);
        let clause = Clause { label, full_label, formula, well_defined, is_theorem: item.is_theorem, origin };
        Ok(Some((clause, assignment)))
    }

    /// Whether a formula has a word such as `id`, which the model tried to declare.
    fn uses_unfit_name(&self, item: &Item) -> bool {
        let mut unfit =
            self.report.gaps.names.known.iter().filter(|it| formula::unfit_name(it.as_str()).is_some());
        unfit.any(|name| !name.as_str().is_empty() && item.formula.text.contains(name.as_str()))
    }

    fn learn_types(&mut self, formula: &Term) {
        for part in formula.subterms() {
            if let Some((_, ty @ None)) = part.as_var().and_then(|name| self.names.get_mut(&name)) {
                *ty = Some(part.ty());
            }
        }
    }

    /// The names that this formula might have typed are not blamed for having no type.
    pub fn leave_out(&mut self, noun: &str, item: &Item) -> LeftOut {
        let untyped =
            names_in(&item.formula.text).filter(|name| matches!(self.names.get(name), Some((_, None))));
        self.report.gaps.names.known.extend(untyped);
        self.is_damaged = true;
        LeftOut(self.omission(noun, &item.label.text, &item.label.place))
    }

    pub fn omission(&self, noun: &str, label: &str, place: &Location) -> Omission {
        let title = if label.is_empty() {
            format!("the {noun}")
        } else {
            format!("{noun} {label} of {}", self.owner)
        };
        Omission { title, place: place.clone() }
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

    fn typed(&mut self, item: &Item, parsed: &formula::Parsed, ban: Ban) -> Option<formula::Typed> {
        for (name, span) in &parsed.names {
            let fault = match self.role(*name) {
                Some(Role::LongDropped) => {
                    "was dropped by an earlier refinement, and cannot be used here".into()
                }
                Some(role) => match ban(role, item.is_theorem) {
                    Some(reason) => reason.into(),
                    None => continue,
                },
                None if self.report.project.has_theories || self.is_lost(*name) => return None,
                None => self.explain_unknown(*name)?,
            };
            self.error_about(*name, &item.formula.place_of(span.clone()), format!("`{name}` {fault}"));
            return None;
        }
        let error = match parsed.typed(|name| self.names.get(&name)?.1) {
            Ok(typed) => return Some(typed),
            Err(error) => error,
        };
        let is_suspect = |name: &Symbol| match self.names.get(name) {
            Some((_, None)) => self.is_lost(*name),
            _ => self.report.gaps.names.known.contains(name),
        };
        if !parsed.names.iter().any(|(name, _)| is_suspect(name)) {
            self.report.diagnostics.push(error);
        }
        None
    }

    /// `None` if an earlier error explains it.
    fn explain_unknown(&mut self, name: Symbol) -> Option<String> {
        if let Some(stem) = name.as_str().strip_suffix('\'') {
            let fault = "is a new value, which only a witness or the `:∣` that assigns it may mention";
            return (!self.is_lost(Symbol::new(stem))).then(|| fault.into());
        }
        let declared =
            |context: &'a Outline| context.carriers.iter().chain(&context.identifiers).map(identifier);
        let own = self.report.outline;
        let mut contexts = self.report.project.outlines.iter().filter(|it| it.kind == ComponentKind::Context);
        if let Some(context) =
            contexts.find(|it| !std::ptr::eq(*it, own) && declared(it).any(|known| known == name))
        {
            let others = declared(context).filter(|other| *other != name);
            self.report.gaps.names.known.extend(others);
            let keyword = if own.kind == ComponentKind::Machine { "sees" } else { "extends" };
            return Some(format!(
                "is not declared here, but in `{0}`: add `{keyword} {0}`",
                context.name.text
            ));
        }
        let advice = did_you_mean(name.as_str(), self.names.keys().map(|name| name.as_str()));
        Some(format!("is not declared{advice}"))
    }
}

/// A name as it reads within a formula.
pub fn identifier(piece: &Piece) -> Symbol {
    Symbol::new(plain_spelling(&piece.text).trim())
}

/// The ban on the variables that this refinement drops.
pub fn dropped(role: Role, _: bool) -> Option<&'static str> {
    (role == Role::Dropped)
        .then_some("belongs to the abstract machine: to use it here, list it under `variables`")
}
