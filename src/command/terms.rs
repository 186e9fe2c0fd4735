//! Reads the terms after `with`, at the types that the rule and the goal ask for.

use super::context::Context;
use super::error::{Cause, CommandError};
use crate::kernel::temporal::Principle;
use crate::kernel::{Code, Form, Step};
use crate::logic::parse::locations_at;
use crate::logic::{
    Binding, Op, Side, Signature, SyntaxError, Term, Type, TypeKind, parse_expression, parse_temporal,
    parse_term, to_unicode,
};

impl Context<'_> {
    pub(super) fn signature(&self) -> &Signature {
        self.widened.get_or_init(|| self.declared.with_sequent(self.sequent()))
    }

    pub(super) fn term(&self, text: &str, ty: Option<Type>) -> Result<Term, CommandError> {
        read_term(text, self.signature(), ty, self.sequent().is_temporal())
    }

    /// A carrier set is never empty, so a new name may stand for any of its members. Where the
    /// sequent has a name for one already, an unknown name is more likely a typing error.
    fn value(&self, text: &str, ty: Option<Type>) -> Result<Term, CommandError> {
        self.term(text, ty).or_else(|error| {
            let (sequent, name) = (self.sequent(), text.trim());
            let is_meant =
                |ty: &Type| sequent.identifier_of(*ty).is_none() || self.brought.iter().any(|it| it == name);
            let new = ty.filter(|ty| matches!(ty.kind(), TypeKind::Given(_))).filter(is_meant);
            let new = new.and_then(|ty| new_identifier(name, ty).ok());
            new.filter(|it| it.names().all(|name| !sequent.mentions(name))).ok_or(error)
        })
    }

    /// As [`split`], but `at_l3,4` stays whole.
    fn split(&self, text: &str) -> Vec<String> {
        let mut parts: Vec<String> = Vec::new();
        for part in split(text) {
            let goes_on = |last: &String| {
                let joined = format!("{last},{part}");
                let start = last.rfind("at_").unwrap_or(0);
                locations_at(&joined[start..], Some(self.signature()))
                    .is_some_and(|it| start + it.length > last.len())
            };
            match parts.last_mut() {
                Some(last) if goes_on(last) => *last += &format!(",{part}"),
                _ => parts.push(part),
            }
        }
        parts
    }

    /// The terms for a step whose hypotheses and place are settled.
    pub(super) fn terms_for(&self, step: &Step, with: Option<&str>) -> Result<Vec<Term>, CommandError> {
        let name = step.rule.name();
        let Some(text) = with else {
            return match wanted_term(step) {
                Some(what) => Err(CommandError::from(Cause::NeedsTerm { name, what })),
                None => Ok(Vec::new()),
            };
        };
        let sequent = self.sequent();
        let side = step.hypotheses.first().map_or(Side::Goal, |index| Side::Hypothesis(*index));
        let binder_types = || {
            let variables =
                sequent.formula(side).map(|formula| formula.opened(|_| false).0).unwrap_or_default();
            variables.into_iter().map(|variable| Some(variable.ty())).chain(std::iter::repeat(None))
        };
        match step.rule.form() {
            Form::Inference { conclusion, given: Some(given), .. } => {
                let hypotheses =
                    step.hypotheses.iter().filter_map(|it| sequent.formula(Side::Hypothesis(*it)));
                let known =
                    conclusion.hypotheses.iter().zip(hypotheses).chain([(&conclusion.goal, &sequent.goal)]);
                Ok(vec![self.term(text, type_for(&fitted(known), given))?])
            }
            Form::Lemma { about, .. } => {
                let pointed = step.place.as_ref().and_then(|place| sequent.at(place));
                let mut binding = fitted(about.iter().zip(pointed));
                let mut patterns = about.iter().skip(usize::from(pointed.is_some()));
                let read = |text: String| {
                    let pattern = patterns.next();
                    let term = self.term(&text, pattern.and_then(|pattern| type_for(&binding, pattern)))?;
                    pattern.into_iter().for_each(|pattern| _ = binding.fit(pattern, &term));
                    Ok(term)
                };
                split(text).into_iter().map(read).collect()
            }
            Form::Coded(Code::AllLeft | Code::ExistsRight) => {
                split(text).iter().zip(binder_types()).map(|(text, ty)| self.value(text, ty)).collect()
            }
            Form::Coded(Code::AllRight | Code::ExistsLeft) => {
                let names = text.split(',').zip(binder_types());
                names.map(|(name, ty)| new_identifier(name, ty.unwrap_or(Type::INT))).collect()
            }
            Form::Coded(Code::Temporal(principle)) if principle.takes_transitions() => {
                let read =
                    |text: &String| parse_term(text, self.signature()).map_err(|it| unreadable(text, it));
                // In `WELL … with at_l0,1` the numeral is a rank.
                let parts = if principle == &Principle::WellFounded { split(text) } else { self.split(text) };
                parts.iter().map(read).collect()
            }
            Form::Coded(Code::Temporal(_)) => {
                self.split(text).iter().map(|it| self.term(it, Some(Type::PRED))).collect()
            }
            Form::Coded(Code::Induction) => Ok(vec![self.term(text, Some(Type::INT))?]),
            Form::Coded(Code::Arithmetic) => Ok(vec![self.term(text, Some(Type::PRED))?]),
            Form::Coded(Code::Name) => {
                let (new, value) =
                    text.split_once('=').ok_or_else(|| CommandError::from(Cause::BadNaming { name }))?;
                let value = self.term(value, None)?;
                Ok(vec![new_identifier(new, value.ty())?.equals(&value)])
            }
            _ => Err(CommandError::from(Cause::TakesNoTerm { name })),
        }
    }
}

/// What the user must bring for this step, if anything.
pub fn wanted_term(step: &Step) -> Option<&'static str> {
    match step.rule.form() {
        Form::Inference { given: Some(given), .. } if given.ty() == Type::PRED => Some("a predicate"),
        Form::Inference { given: Some(_), .. } => Some("an expression"),
        Form::Lemma { about, .. } if about.len() > usize::from(step.place.is_some()) => {
            Some("the terms that it is about")
        }
        Form::Coded(Code::AllLeft) => Some("a value for the variable"),
        Form::Coded(Code::ExistsRight) => Some("a witness"),
        Form::Coded(Code::Temporal(Principle::WellFounded)) => Some("a rank"),
        Form::Coded(Code::Induction) => Some("the identifier to do induction on"),
        Form::Coded(Code::Name) => Some("an equation `x = E` with a new name on the left"),
        Form::Coded(Code::Arithmetic) if step.place.is_some() => Some("the formula to put in its place"),
        _ => None,
    }
}

pub fn read_term(
    text: &str,
    signature: &Signature,
    ty: Option<Type>,
    is_temporal: bool,
) -> Result<Term, CommandError> {
    let term = match ty {
        Some(ty) if ty == Type::PRED && is_temporal => parse_temporal(text, signature),
        _ => parse_expression(text, signature, ty),
    };
    term.map_err(|error| unreadable(text, error))
}

fn unreadable(text: &str, error: SyntaxError) -> CommandError {
    CommandError::from(Cause::Syntax { text: abridged(text.trim()), message: error.message })
        .blaming(text, error.span)
}

fn abridged(text: &str) -> String {
    text.char_indices().nth(120).map_or_else(|| text.into(), |(end, _)| format!("{}…", &text[..end]))
}

fn fitted<'a>(pairs: impl Iterator<Item = (&'a Term, &'a Term)>) -> Binding {
    let mut binding = Binding::default();
    pairs.for_each(|(pattern, term)| _ = binding.fit(pattern, term));
    binding
}

/// The type that a term must have to fit `pattern`, if the binding settles it.
fn type_for(binding: &Binding, pattern: &Term) -> Option<Type> {
    if pattern.ty() == Type::PRED {
        return Some(Type::PRED);
    }
    binding.instantiate(&Term::constant(Op::Empty(pattern.ty())))?.ty().element()
}

/// Only a name that can be read back may enter a proof, or the proof could not be saved.
fn new_identifier(name: &str, ty: Type) -> Result<Term, CommandError> {
    let identifier = Term::var(name.trim(), ty);
    let mut signature = Signature::default();
    signature.include(&identifier);
    let read = read_term(name, &signature, Some(ty), false).ok().filter(|read| *read == identifier);
    read.ok_or_else(|| CommandError::from(Cause::BadIdentifier { text: abridged(name.trim()) }))
}

/// Cuts at the commas that are neither in brackets nor between the variables of a binder.
fn split(text: &str) -> Vec<String> {
    if !text.contains(',') {
        return vec![text.into()];
    }
    let (mut parts, mut part) = (Vec::new(), String::new());
    let (mut depth, mut in_binder) = (0usize, false);
    for character in to_unicode(text).chars() {
        match character {
            '(' | '[' | '{' => depth += 1,
            ')' | ']' | '}' => depth = depth.saturating_sub(1),
            '∀' | '∃' | 'λ' | '⋃' | '⋂' if depth == 0 => in_binder = true,
            '·' | '•' | '.' | '∣' | '|' if depth == 0 => in_binder = false,
            ',' if depth == 0 && !in_binder => {
                parts.push(std::mem::take(&mut part));
                continue;
            }
            _ => {}
        }
        part.push(character);
    }
    parts.push(part);
    parts
}
