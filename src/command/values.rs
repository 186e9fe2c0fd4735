//! A counterexample as typed or saved, such as `S = {a, b}, x = a, P = TRUE, F = {a}`.
//! `S = ℤ` makes a carrier set infinite.

use super::error::{Cause, CommandError, MAX_ELEMENTS};
use crate::auto::{self, Claim, Counterexample, Role};
use crate::logic::eval::{Evaluator, Limits, Unknown, Valuation, Value, unknown_in};
use crate::logic::parse::is_plain_name;
use crate::logic::{Declared, Sequent, Signature, Symbol, Term, Type, parse_expression, to_unicode};
use crate::wording::did_you_mean;
use rustc_hash::FxHashSet;

/// Values for what a sequent mentions.
pub struct Values<'a> {
    sequent: &'a Sequent,
    /// With the goal's leading `∀` opened, so that its variables may be given too.
    claim: Claim,
    valuation: Valuation,
    /// What has a value so far, and so may be used in the next.
    known: Signature,
}

impl<'a> Values<'a> {
    pub fn read(text: &str, sequent: &'a Sequent) -> Result<Values<'a>, CommandError> {
        let mut values = Values {
            sequent,
            claim: Claim::new(sequent),
            valuation: Valuation::default(),
            known: Signature::default(),
        };
        let (text, carriers) = (to_unicode(text), values.claim.problem.carriers.clone());
        let mut equations = equations(&text)?;
        let mut names = FxHashSet::default();
        if let Some((name, _)) = equations.iter().find(|(name, _)| !names.insert(*name)) {
            return Err(CommandError::from(Cause::TwoValues { name: name.to_owned() }));
        }
        for carrier in carriers {
            values.known.declare(carrier, Declared::Carrier);
            let given =
                equations.iter().position(|(name, _)| *name == carrier).map(|at| equations.remove(at).1);
            if given == Some("ℤ") {
                values.set_infinite(carrier)?;
                continue;
            }
            let listed = || values.claim.problem.enumeration(carrier)?.iter().map(|it| it.as_var()).collect();
            if let Some(names) = given.map(|set| elements(carrier, set)).transpose()?.or_else(listed) {
                values.set_carrier(carrier, &names)?;
            }
        }
        equations.into_iter().try_for_each(|(name, value)| values.set(name, value))?;
        Ok(values)
    }

    fn unknowns(&self) -> impl Iterator<Item = (Symbol, Type)> {
        let in_sequent = self.sequent.formulas().flat_map(Term::subterms).filter_map(unknown_in);
        self.claim.problem.unknowns.iter().copied().chain(in_sequent)
    }

    fn type_of(&self, name: Symbol) -> Option<Type> {
        self.unknowns().find(|(it, _)| *it == name).map(|(_, ty)| self.valuation.type_of_values(ty))
    }

    /// In later values, the set's name stands for ℤ.
    fn set_infinite(&mut self, carrier: Symbol) -> Result<(), CommandError> {
        self.valuation.set_infinite(carrier);
        self.set_to(carrier, Type::set(Type::INT), "ℤ")
    }

    fn set_carrier(&mut self, carrier: Symbol, names: &[Symbol]) -> Result<(), CommandError> {
        let (ty, mut count) = (Type::given(carrier), 0);
        for name in names {
            if self.type_of(*name).is_some_and(|found| found != ty)
                || self.claim.problem.carriers.contains(name)
            {
                return Err(CommandError::from(Cause::NameTaken { name: *name, carrier }));
            }
            self.assign(*name, ty, Value::Element(count, carrier))?;
            count += 1;
        }
        self.valuation.set_carrier(carrier, count);
        Ok(())
    }

    fn assign(&mut self, name: Symbol, ty: Type, value: Value) -> Result<(), CommandError> {
        self.known.declare(name, Declared::Identifier(ty));
        match self.valuation.set(name, value.clone()) {
            Some(old) if old != value => Err(CommandError::from(Cause::TwoValues { name: name.to_owned() })),
            _ => Ok(()),
        }
    }

    fn set(&mut self, name: Symbol, text: &str) -> Result<(), CommandError> {
        let Some(ty) = self.type_of(name) else {
            let names =
                self.unknowns().map(|(name, _)| name).chain(self.claim.problem.carriers.iter().copied());
            let advice = did_you_mean(name.as_str(), names.map(Symbol::as_str));
            return Err(CommandError::from(Cause::NotInSequent { name, advice }));
        };
        self.set_to(name, ty, text)
    }

    fn set_to(&mut self, name: Symbol, ty: Type, text: &str) -> Result<(), CommandError> {
        let value = match (ty == Type::PRED, text.to_uppercase().as_str()) {
            (true, "TRUE" | "⊤") => Value::Bool(true),
            (true, "FALSE" | "⊥") => Value::Bool(false),
            (true, _) => {
                return Err(CommandError::from(Cause::NotATruthValue { name }));
            }
            (false, _) => {
                let term = parse_expression(text, &self.known, Some(ty)).map_err(|error| {
                    CommandError::from(Cause::BadValue {
                        name,
                        ty,
                        error: error.to_string(),
                        advice: self.unlisted(ty).unwrap_or_default(),
                    })
                })?;
                let value = Evaluator::new(&self.valuation, Limits::default()).value(&term);
                value.map_err(|why| CommandError::from(Cause::NotEvaluated { name, why }))?
            }
        };
        self.assign(name, ty, value)
    }

    /// Advice, if the type has a carrier set whose elements were not given.
    fn unlisted(&self, ty: Type) -> Option<String> {
        let mut missing = None;
        self.valuation.type_of_values(ty).for_each_given(&mut |carrier| {
            missing = missing.or(self.valuation.carrier(carrier).is_none().then_some(carrier))
        });
        missing.map(|carrier| format!("; list the elements of {carrier} too, as in `{carrier} = {{a, b}}`"))
    }

    pub fn confirmed(self) -> Option<Counterexample> {
        auto::confirm(&self.claim, &self.valuation)
    }

    /// Why these values are no counterexample, if they are none.
    pub fn fault(&self) -> Option<String> {
        // One limit for all the formulas together, however many there are.
        let mut evaluator = Evaluator::new(&self.valuation, Limits::default());
        let mut unknown = None;
        let hypotheses = self.sequent.assumptions().map(|formula| (formula, true));
        for (formula, wanted) in hypotheses.chain([(&self.sequent.goal, false)]) {
            match evaluator.truth(formula) {
                Ok(false) if wanted => {
                    return Some(format!("with these values the hypothesis {formula} is false"));
                }
                Ok(true) if !wanted => return Some(format!("with these values the goal {formula} is true")),
                Ok(_) => {}
                Err(why) => unknown = unknown.or(Some((formula, why))),
            }
        }
        let mut evaluator = Evaluator::new(&self.valuation, Limits::default());
        let mut is_met = true;
        for condition in &self.claim.problem.conditions {
            match (evaluator.truth(&condition.formula), condition.role) {
                (Ok(false), Role::Side | Role::Defined) => {
                    return Some(format!(
                        "these values are not well defined: {} is false",
                        condition.formula
                    ));
                }
                (truth, role) => is_met &= role == Role::Side || truth == Ok(true),
            }
        }
        if is_met {
            return None;
        }
        let (formula, why) = unknown?;
        if why == Unknown::TooLarge && auto::confirm(&self.claim, &self.valuation).is_some() {
            return None;
        }
        let lack = if why == Unknown::IllDefined { None } else { self.lack(formula) };
        Some(lack.unwrap_or_else(|| format!("the truth of {formula} cannot be worked out: {why}")))
    }

    fn lack(&self, formula: &Term) -> Option<String> {
        let mut names = formula.subterms().filter_map(unknown_in);
        match names.find(|(name, _)| self.valuation.get(*name).is_none()) {
            Some((name, ty)) => {
                let what =
                    if ty == Type::PRED { "TRUE or FALSE".into() } else { format!("a value of type {ty}") };
                Some(format!("`{name}` needs {what}{}", self.unlisted(ty).unwrap_or_default()))
            }
            None => formula
                .subterms()
                .find_map(|part| self.unlisted(part.op().binds().unwrap_or(part.ty())))
                .map(|advice| format!("a set is missing{advice}")),
        }
    }
}

/// The pieces between the commas that no bracket encloses.
fn pieces(text: &str) -> impl Iterator<Item = &str> {
    let mut depth = 0i64;
    let separates = move |it: char| {
        depth += i64::from("({[".contains(it)) - i64::from(")}]".contains(it));
        it == ',' && depth == 0
    };
    text.split(separates).map(str::trim).filter(|piece| !piece.is_empty())
}

/// `none` stands for no values, which is all that a false goal with no identifier needs.
fn equations(text: &str) -> Result<Vec<(Symbol, &str)>, CommandError> {
    let equation = |piece| match str::split_once(piece, '=') {
        Some((name, value)) => Ok((name.trim().into(), value.trim())),
        None => Err(CommandError::from(Cause::NoValue { piece: piece.to_string() })),
    };
    pieces(text).filter(|piece| *piece != "none").map(equation).collect()
}

fn elements(carrier: Symbol, set: &str) -> Result<Vec<Symbol>, CommandError> {
    let inside = set.strip_prefix('{').and_then(|rest| rest.strip_suffix('}')).unwrap_or_default();
    let names: Vec<&str> = pieces(inside).collect();
    if !(1..=MAX_ELEMENTS).contains(&names.len()) || !names.iter().all(|name| is_plain_name(name)) {
        let example = format!("`{carrier} = {{a, b}}`");
        return Err(CommandError::from(Cause::BadCarrier { carrier, example }));
    }
    Ok(names.into_iter().map(Symbol::from).collect())
}
