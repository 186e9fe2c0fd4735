//! One formula, from its text to a typed term. This is the only part that knows rossi.

mod convert;
mod nesting;
mod syntax;
mod type_size;

use super::read::Piece;
use crate::logic::{MAX_NUMERAL_BITS, MAX_TERM_DEPTH, Symbol, Term, Type};
use crate::model::{Diagnostic, Effect};
use crate::text::plain_symbol;
use convert::Converter;
use rossi::AssignmentKind;
use rossi::formula::{ProblemKind, SealedTypeEnvironment, TypeCheckResult, TypeEnvironmentBuilder};
use std::panic::{AssertUnwindSafe, catch_unwind};

#[cfg(test)]
pub fn convert_predicate(predicate: &rossi::Predicate) -> Term {
    Converter::default().predicate(predicate)
}

#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub enum Sort {
    Predicate,
    Expression,
    Action,
}

enum Tree {
    Predicate(rossi::Predicate),
    Expression(rossi::Expression),
    Assignment(rossi::Assignment),
}

/// A formula that is well formed, though perhaps not well typed.
pub struct Parsed<'a> {
    text: Text<'a>,
    tree: Tree,
}

pub struct Typed {
    /// For an action, its before-after predicate.
    pub formula: Term,
    pub well_defined: Term,
    pub assignment: Option<Assignment>,
    /// The types that it gives to names that had none.
    pub inferred: Vec<(Symbol, Type)>,
}

pub struct Assignment {
    pub variables: Vec<Term>,
    pub effect: Effect,
    pub feasible: Term,
}

/// Why `name` cannot be declared, if it cannot.
pub fn unfit_name(name: &str) -> Option<&'static str> {
    if rossi::builtins::is_reserved_name(name) {
        Some("it is a word of the mathematical language")
    } else if name.ends_with('\'') {
        Some("a prime marks the new value of a variable")
    } else if !rossi::names::is_valid_math_identifier(name) {
        Some("a name is a letter followed by letters, digits and `_`")
    } else {
        None
    }
}

/// `None` for the action `skip`.
pub fn parse(piece: &Piece, sort: Sort) -> Result<Option<Parsed<'_>>, Diagnostic> {
    let text = Text { piece, plain: piece.text.chars().map(plain_symbol).collect() };
    if text.plain.trim().is_empty() {
        return Err(text.error(0, "the formula is missing"));
    }
    nesting::check(&text.plain).map_err(|(offset, message)| text.error(offset, message))?;
    let tree = text
        .guarded(|| syntax::parse(&text.plain, sort).map_err(|error| syntax::explain(&text, sort, &error)))?;
    Ok(tree.map(|tree| Parsed { text, tree }))
}

impl Parsed<'_> {
    /// The names that occur free.
    pub fn names(&self) -> &[String] {
        match &self.tree {
            Tree::Predicate(tree) => tree.free_identifiers(),
            Tree::Expression(tree) => tree.free_identifiers(),
            Tree::Assignment(tree) => tree.free_identifiers(),
        }
    }

    /// An error at the first use of a name.
    pub fn error_at(&self, name: &str, message: impl AsRef<str>) -> Diagnostic {
        self.text.error(self.offset_of(name), message)
    }

    fn offset_of(&self, name: &str) -> usize {
        let plain = &self.text.plain;
        let is_letter = |c: char| rossi::names::is_math_identifier_part(c) || c == '\'';
        let is_whole = |start: &usize| {
            !plain[..*start].ends_with(is_letter) && !plain[start + name.len()..].starts_with(is_letter)
        };
        plain.match_indices(name).map(|(start, _)| start).find(is_whole).unwrap_or(0)
    }

    pub fn typed(&self, type_of: impl Fn(&str) -> Option<Type>) -> Result<Typed, Diagnostic> {
        let too_large = || {
            let message = format!(
                "this formula is too large: the limits are {MAX_TERM_DEPTH} operators within one another, \
                 {MAX_NUMERAL_BITS} bits for a number and 1000 parts for a type, or fewer in a long formula"
            );
            self.text.error(0, message)
        };
        let sort = match self.tree {
            Tree::Predicate(_) => Sort::Predicate,
            Tree::Expression(_) => Sort::Expression,
            Tree::Assignment(_) => Sort::Action,
        };
        let types = self.names().iter().filter_map(|name| Some((Symbol::new(name), type_of(name)?)));
        type_size::check(&self.text.plain, sort, types).map_err(|obstacle| match obstacle {
            type_size::Obstacle::TooLarge => too_large(),
            type_size::Obstacle::Mistake(message) => self.text.error(0, message),
        })?;
        let mut known = TypeEnvironmentBuilder::new();
        for name in self.names() {
            if let Some(ty) = type_of(name).and_then(convert::to_rossi) {
                known.insert(name, ty);
            }
        }
        let typed = self.text.guarded(|| self.convert(&known.into_snapshot()))?;
        let feasible = typed.assignment.as_ref().map(|assignment| &assignment.feasible);
        if [&typed.formula, &typed.well_defined]
            .into_iter()
            .chain(feasible)
            .any(|term| term.ty() == Type::INVALID)
        {
            return Err(too_large());
        }
        // rossi takes any name after `⦂` for a carrier set.
        let mut impostor = None;
        for part in typed.formula.subterms() {
            part.op().binds().unwrap_or(part.ty()).for_each_given(&mut |name| {
                if type_of(name.as_str()) != Some(Type::set(Type::given(name))) {
                    impostor = Some(name.as_str());
                }
            });
        }
        impostor.map_or(Ok(typed), |name| Err(self.error_at(name, format!("`{name}` is not a carrier set"))))
    }

    fn convert(&self, known: &SealedTypeEnvironment) -> Result<Typed, Diagnostic> {
        let mut to = Converter::default();
        let mut inferred = Vec::new();
        let (formula, well_defined, assignment) = match &self.tree {
            Tree::Predicate(tree) => {
                let tree = self.accept(tree.type_check(known), known, &mut inferred)?;
                (to.predicate(&tree), tree.wd_lemma(), None)
            }
            Tree::Expression(tree) => {
                let tree = self.accept(tree.type_check(known), known, &mut inferred)?;
                (to.expression(&tree), tree.wd_lemma(), None)
            }
            Tree::Assignment(tree) => {
                let tree = self.accept(tree.type_check(known), known, &mut inferred)?;
                let effect = match tree.kind() {
                    AssignmentKind::BecomesEqualTo { values, .. } => Effect::Becomes(to.expressions(values)),
                    AssignmentKind::BecomesMemberOf { .. } | AssignmentKind::BecomesSuchThat { .. } => {
                        Effect::SuchThat
                    }
                };
                let variables = to.expressions(tree.assigned_identifiers());
                let feasible = to.predicate(&tree.fis_predicate());
                let assignment = Assignment { variables, effect, feasible };
                (to.predicate(&tree.ba_predicate()), tree.wd_lemma(), Some(assignment))
            }
        };
        Ok(Typed { formula, well_defined: to.predicate(&well_defined), assignment, inferred })
    }

    fn accept<T>(
        &self,
        result: TypeCheckResult<T>,
        known: &SealedTypeEnvironment,
        inferred: &mut Vec<(Symbol, Type)>,
    ) -> Result<T, Diagnostic> {
        if let Some(typed) = result.typed {
            inferred.extend(
                result.inferred.iter().map(|(name, ty)| (Symbol::new(name), convert::from_rossi(ty))),
            );
            return Ok(typed);
        }
        let is_cause = |kind: &ProblemKind| !matches!(kind, ProblemKind::UntypedExpression);
        let problem =
            result.problems.iter().find(|problem| is_cause(&problem.kind)).or(result.problems.first());
        let span = problem.and_then(|problem| problem.span);
        let span = span.map_or(0..self.text.plain.len(), |span| span.start..span.end);
        let part = self.text.quote(span.clone());
        let message = match problem.map(|problem| &problem.kind) {
            Some(ProblemKind::UntypedIdentifier(name)) => {
                format!("the type of `{name}` is not known here: say first what it is, as in `{name} ∈ ℕ`")
            }
            Some(ProblemKind::UntypedExpression) => {
                format!("nothing here says what type `{part}` has: say which set it is in")
            }
            Some(ProblemKind::UncheckableApplication) => {
                format!(
                    "`{part}` is a value, not a statement: compare it with something, as in `{part} = TRUE`"
                )
            }
            _ => {
                let mut names: Vec<_> = known.iter().collect();
                names.sort_by_cached_key(|(name, _)| self.offset_of(name).abs_diff(span.start));
                let describe = |(name, ty)| format!("`{name}` has type {}", convert::from_rossi(ty));
                let types = names.into_iter().take(3).map(describe).collect::<Vec<_>>().join(", ");
                let whole = self.text.quote(0..self.text.plain.len());
                let at = if part == whole { String::new() } else { format!("at `{part}` ") };
                format!(
                    "the types do not fit {at}in `{whole}`{}{types}",
                    if types.is_empty() { "" } else { ": " }
                )
            }
        };
        Err(self.text.error(span.start, message))
    }
}

/// A formula as written and, character for character, as rossi is given it.
struct Text<'a> {
    piece: &'a Piece,
    plain: String,
}

impl Text<'_> {
    /// How many characters stand before a byte offset into the plain text.
    fn index(&self, offset: usize) -> usize {
        self.plain.char_indices().take_while(|(start, _)| *start < offset).count()
    }

    fn error(&self, offset: usize, message: impl AsRef<str>) -> Diagnostic {
        Diagnostic::error(self.piece.place_of(self.index(offset)), message)
    }

    /// Part of the text as written, on one line and cut short if it is long.
    fn quote(&self, span: std::ops::Range<usize>) -> String {
        const LONGEST: usize = 60;
        let (start, end) = (self.index(span.start), self.index(span.end));
        let part: String = self.piece.text.chars().take(end).skip(start).collect();
        let part = part.split_whitespace().collect::<Vec<_>>().join(" ");
        match part.char_indices().nth(LONGEST) {
            Some((cut, _)) => format!("{}…", &part[..cut]),
            None => part,
        }
    }

    /// Runs rossi, whose panic costs this formula and no more.
    fn guarded<T>(&self, work: impl FnOnce() -> Result<T, Diagnostic>) -> Result<T, Diagnostic> {
        catch_unwind(AssertUnwindSafe(work)).unwrap_or_else(|_| {
            Err(self.error(0, "Turnstile failed while reading this formula: please report it as a bug"))
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::model::Location;

    #[test]
    fn a_panic_becomes_an_error_at_the_formula() {
        let piece = Piece { text: "x".into(), place: Location::at("m.eventb", 3, 7) };
        let error =
            Text { piece: &piece, plain: "x".into() }.guarded::<()>(|| panic!("on purpose")).unwrap_err();
        assert!(
            error.to_string().starts_with("m.eventb:3:7: error: Turnstile failed while reading this formula")
        );
    }
}
