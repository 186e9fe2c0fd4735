//! The rules and tactics that a session may use.

use super::Error;
use super::error::refuse;
use crate::auto::Budget;
use crate::catalogue::{Catalogue, Entry};
use crate::kernel::{Code, Form, Proof, Rule, Step};
use crate::logic::Symbol;
use rustc_hash::FxHashSet;
use std::sync::Arc;

#[derive(Clone, Default, Debug)]
pub struct Rules {
    /// In place of the built-in one.
    pub own_catalogue: Option<Arc<Catalogue>>,
    pub limits: Limits,
}

/// What an exercise rules out. By default, nothing.
#[derive(Clone, Default, Debug)]
pub struct Limits {
    /// The only rules allowed, by their main names.
    pub only: Option<FxHashSet<Symbol>>,
    /// Bars CERT too, which is the step that `auto` makes.
    pub no_auto: bool,
    pub no_solver: bool,
    /// The only tactics allowed, by name.
    pub tactics: Option<Vec<String>>,
    pub no_refute: bool,
    pub no_hints: bool,
    /// An axiom such as P2 applies only once MON has dropped the hypotheses that it does not name.
    pub exact_axioms: bool,
    /// No step is accepted once this is spent.
    pub budget: Option<Budget>,
}

impl Rules {
    pub fn catalogue(&self) -> &Catalogue {
        self.own_catalogue.as_deref().unwrap_or_else(|| Catalogue::builtin())
    }

    pub fn allowed(&self) -> impl Iterator<Item = &Entry> {
        self.catalogue().entries().iter().filter(|entry| self.allows(&entry.rule))
    }

    pub fn allows(&self, rule: &Rule) -> bool {
        let Limits { only, no_auto, no_solver, .. } = &self.limits;
        let is_barred = match rule.form() {
            Form::Coded(Code::Certified) => *no_auto,
            Form::Coded(Code::Oracle) => *no_solver,
            _ => false,
        };
        !is_barred && only.as_ref().is_none_or(|only| only.contains(&rule.name()))
    }

    pub fn coded(&self, code: Code) -> Result<&Rule, Error> {
        let mut rules = self.catalogue().entries().iter().map(|entry| &entry.rule);
        rules.find(|rule| is_coded(rule, code)).ok_or_else(|| refuse!("that rule is not in the catalogue"))
    }

    /// The proof of `goal` by this one step, if the limits and the kernel both accept it.
    pub fn by(&self, goal: &Proof, step: Step) -> Result<Proof, Error> {
        let name = step.rule.name();
        let proof = goal.by(step).map_err(|refusal| refuse!("{name} {refusal}"))?;
        self.check_step(&proof).map(|()| proof)
    }

    /// Whether every step of a proof found elsewhere keeps to the limits.
    pub fn check(&self, proof: &Proof) -> Result<(), Error> {
        self.check_step(proof)?;
        proof.premises().iter().try_for_each(|premise| self.check(premise))
    }

    pub fn check_rule(&self, rule: &Rule) -> Result<(), Error> {
        if self.limits.budget.as_ref().is_some_and(Budget::is_spent) {
            Err(refuse!("the time for checking ran out"))
        } else if self.allows(rule) {
            Ok(())
        } else {
            Err(refuse!("{} is not allowed in this exercise", rule.name()))
        }
    }

    fn check_step(&self, proof: &Proof) -> Result<(), Error> {
        let Some(step) = proof.step() else { return Ok(()) };
        self.check_rule(&step.rule)?;
        let has_spare =
            || (0..proof.sequent().hypotheses.len()).any(|index| !step.hypotheses.contains(&index));
        if self.limits.exact_axioms && is_axiom(&step.rule) && has_spare() {
            let name = step.rule.name();
            return Err(refuse!(
                "{name} allows no spare hypotheses in this exercise: drop them with MON first"
            ));
        }
        Ok(())
    }
}

pub fn is_axiom(rule: &Rule) -> bool {
    matches!(rule.form(), Form::Inference { premises, .. } if premises.is_empty())
}

pub fn is_coded(rule: &Rule, code: Code) -> bool {
    matches!(rule.form(), Form::Coded(found) if *found == code)
}
