//! The rules and tactics that may be used: the catalogue, and what an exercise rules out.

use super::error::{Cause, CommandError};
use super::lecture;
use super::parse::COMMANDS;
use crate::auto::{self, Budget, Obstacle};
use crate::catalogue::{Catalogue, Entry};
use crate::kernel::{Code, Form, Proof, Rule, Step};
use crate::logic::{Sequent, Symbol, Term};
use crate::wording::did_you_mean;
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
    /// Invariants are the student's to find: no search brings one that the model does not state.
    pub no_inference: bool,
    pub no_solver: bool,
    /// The only tactics allowed, by name.
    pub tactics: Option<Vec<String>>,
    pub no_refute: bool,
    pub no_hints: bool,
    /// An axiom such as P2 applies only once MON has dropped the hypotheses that it does not name.
    pub exact_axioms: bool,
    /// The student names each rule: nothing shows which ones fit.
    pub no_offers: bool,
    /// ARI does only what [`lecture`] lets it.
    pub lecture_ari: bool,
    /// No step is accepted once this is spent.
    pub budget: Option<Budget>,
}

impl Limits {
    /// A suggestion gives away as much as a counterexample or a hint.
    pub fn hides_suggestions(&self) -> bool {
        self.no_refute || self.no_hints
    }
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

    /// The search for a proof about runs, within the limits.
    pub fn prove_temporal(
        &self,
        sequent: &Sequent,
        lemmas: &[Term],
        budget: &Budget,
    ) -> Result<Proof, Obstacle> {
        let prove =
            if self.limits.no_inference { auto::prove_temporal_as_stated } else { auto::prove_temporal };
        prove(sequent, lemmas, &|rule| self.allows(rule), budget)
    }

    pub fn coded(&self, code: Code) -> Result<&Rule, CommandError> {
        let mut rules = self.catalogue().entries().iter().map(|entry| &entry.rule);
        rules.find(|rule| is_coded(rule, code)).ok_or_else(|| CommandError::from(Cause::NotInCatalogue))
    }

    /// The proof of `goal` by this one step, if the limits and the kernel both accept it.
    pub fn by(&self, goal: &Proof, step: Step) -> Result<Proof, CommandError> {
        let name = step.rule.name();
        let proof =
            goal.by(step).map_err(|refusal| CommandError::from(Cause::StepRefused { name, refusal }))?;
        self.check_step(&proof).map(|()| proof)
    }

    /// Whether every step of a proof found elsewhere keeps to the limits.
    pub fn check(&self, proof: &Proof) -> Result<(), CommandError> {
        self.check_step(proof)?;
        proof.premises().iter().try_for_each(|premise| self.check(premise))
    }

    pub fn check_rule(&self, rule: &Rule) -> Result<(), CommandError> {
        if self.limits.budget.as_ref().is_some_and(Budget::is_spent) {
            Err(CommandError::from(Cause::OutOfTime))
        } else if self.allows(rule) {
            Ok(())
        } else {
            Err(CommandError::from(Cause::Barred { rule: rule.name() }))
        }
    }

    fn check_step(&self, proof: &Proof) -> Result<(), CommandError> {
        let Some(step) = proof.step() else { return Ok(()) };
        self.check_rule(&step.rule)?;
        let has_spare =
            || (0..proof.sequent().hypotheses.len()).any(|index| !step.hypotheses.contains(&index));
        if self.limits.exact_axioms && is_axiom(&step.rule) && has_spare() {
            let name = step.rule.name();
            return Err(CommandError::from(Cause::SpareHypotheses { name }));
        }
        if self.limits.lecture_ari && is_coded(&step.rule, Code::Arithmetic) {
            return lecture::check(proof.sequent(), step);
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
/// Subcommands that people look for among the commands.
const IN_THE_SHELL: [&str; 6] = ["automaton", "check", "export", "grade", "prove", "replay"];

impl Rules {
    /// The rule of this name, or an error that suggests what was meant.
    pub fn find(&self, name: &str) -> Result<&Entry, CommandError> {
        self.catalogue().find(name).ok_or_else(|| {
            if let Some(command) = IN_THE_SHELL.iter().find(|it| it.eq_ignore_ascii_case(name)) {
                return CommandError::from(Cause::ShellCommand { command });
            }
            let rules = self.allowed().flat_map(Entry::names);
            let suggestion = did_you_mean(name, rules.chain(COMMANDS.iter().map(|usage| usage.name)));
            let suggestion = match suggestion.as_str() {
                "" if self.limits.no_offers => "; `rules` shows those allowed, and `help` the commands",
                "" => "; `rules` shows those that apply, and `help` the commands",
                suggestion => suggestion,
            };
            CommandError::from(Cause::UnknownRule {
                name: name.to_string(),
                suggestion: suggestion.to_string(),
            })
            .blaming(name, 0..name.len())
        })
    }
}
