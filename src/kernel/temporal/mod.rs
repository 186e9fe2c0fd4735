//! Sequents about runs, and the rules that reduce them to sequents about states.
//!
//! A *run* is an infinite sequence of states, each giving a value to every identifier; `x'` is `x`
//! in the next state. Carrier sets, uninterpreted predicates and bound variables never change. A
//! sequent with a temporal operator is valid when every run that satisfies its hypotheses, from its
//! first state on, satisfies its goal. For any other sequent that comes to the usual meaning.
//!
//! Nothing but the hypotheses restricts a run: even a constant needs `□(d' = d)`. So `x = 0` is
//! about the first state alone, and a rule that carried it under a `□` would be unsound. [`admit`]
//! is the one gate that keeps such rules out.
//!
//! The rules are those of Manna and Pnueli ("Completing the Temporal Picture", 1991). Here the
//! transition system is no separate object: it is read from the hypotheses.

mod names;
mod response;
mod safety;
mod system;
#[cfg(test)]
mod tests;

pub use super::rule::Principle;
pub use system::{System, Transition};

use super::{Code, Fact, Form, Refusal, Rule, Step, with_well_definedness};
use crate::logic::{Modality, Op, Sequent, Term, Type};

/// Refuses every step that is not known to be sound where there is a temporal operator.
pub fn admit(sequent: &Sequent, step: &Step) -> Result<(), Refusal> {
    let cites_temporal = |fact: &Fact| match fact {
        Fact::Hypothesis(_) | Fact::NegatedGoal => false,
        Fact::Law(rule, terms) => is_temporal(rule) || terms.iter().any(Term::is_temporal),
        Fact::Instance(formula, _) | Fact::Witness(formula, _) => formula.is_temporal(),
    };
    if !sequent.is_temporal() {
        let mut facts = step.certificate.iter().flat_map(|certificate| &certificate.facts);
        let brings_time =
            is_temporal(&step.rule) || step.terms.iter().any(Term::is_temporal) || facts.any(cites_temporal);
        return if brings_time { Err(Refusal::NotTemporal) } else { Ok(()) };
    }
    // A valid schema of letters alone stays valid whatever stands for them, and at every position.
    // A rewrite's condition would be shown of the first position only.
    let is_sound = match step.rule.form() {
        Form::Coded(Code::AllLeft) => System::of(sequent).keeps(&step.terms),
        Form::Coded(code) => matches!(code, Code::Mon | Code::Temporal(_)),
        Form::Inference { .. } | Form::Lemma { .. } | Form::Rewrite { condition: None, .. } => {
            step.rule.law().is_some_and(|(_, law)| law.subterms().all(is_propositional))
        }
        Form::Rewrite { .. } | Form::Computed(_) => false,
    };
    let is_linear = !sequent.formulas().chain(&step.terms).any(Term::has_path_quantifier);
    if is_sound && is_linear { Ok(()) } else { Err(Refusal::Temporal) }
}

fn is_temporal(rule: &Rule) -> bool {
    matches!(rule.form(), Form::Coded(Code::Temporal(_)))
        || rule.law().is_some_and(|(_, law)| law.is_temporal())
}

fn is_propositional(part: &Term) -> bool {
    match part.op() {
        Op::Var(name, ty) => *ty == Type::PRED && !name.as_str().ends_with('\''),
        // A law about the past may be valid at the first position only.
        Op::Temporal(modality) => !modality.is_path_quantifier() && !modality.is_past(),
        op => matches!(op, Op::True | Op::False | Op::Not | Op::And | Op::Or | Op::Implies | Op::Iff),
    }
}

pub(super) fn apply(principle: Principle, sequent: &Sequent, step: &Step) -> Result<Vec<Sequent>, Refusal> {
    if let Some(term) = step.terms.iter().find(|term| term.is_temporal()) {
        let wanted = "p, with no temporal operator".into();
        return Err(Refusal::TermShape { wanted, found: term.clone() });
    }
    let (system, found) = (System::of(sequent), step.terms.len());
    let (premises, brought) = match principle {
        Principle::State | Principle::Step | Principle::Rigid | Principle::Letters if found > 0 => {
            return Err(Refusal::TermCount { wanted: 0, found });
        }
        Principle::Rigid => (vec![names::rigid(sequent)?], Vec::new()),
        Principle::Letters => (vec![names::letters(sequent)], Vec::new()),
        Principle::State => (vec![safety::state(&system)?], Vec::new()),
        Principle::Step => (safety::step(&system)?, Vec::new()),
        Principle::Invariance => {
            (safety::invariance(&system, &step.terms)?, vec![Term::all(step.terms.iter().cloned())])
        }
        Principle::Precedence => (safety::precedence(&system, &step.terms)?, step.terms.clone()),
        Principle::Response | Principle::Chain | Principle::WellFounded => {
            response::apply(principle, &system, step)?
        }
    };
    Ok(with_well_definedness(sequent, &brought, premises))
}

fn misfit(wanted: &str, sequent: &Sequent) -> Refusal {
    Refusal::GoalShape { wanted: wanted.into(), found: sequent.goal.clone() }
}

/// A goal as "from where" and "what": `□(p ⇒ body)`, `□body`, or `body` from the first state.
#[derive(Clone, Copy)]
pub struct Claim<'a> {
    pub start: Start<'a>,
    pub body: &'a Term,
}

#[derive(Clone, Copy)]
pub enum Start<'a> {
    First,
    Anywhere,
    Where(&'a Term),
}

impl<'a> Claim<'a> {
    pub fn of(goal: &'a Term) -> Claim<'a> {
        let Some(body) = goal.under(Modality::Always) else {
            return Claim { start: Start::First, body: goal };
        };
        match body.view() {
            (Op::Implies, [start, body]) if !start.is_temporal() => {
                Claim { start: Start::Where(start), body }
            }
            _ => Claim { start: Start::Anywhere, body },
        }
    }

    /// For `◇q` and `r U q`: what must hold on the way, and `q`.
    pub fn response(self) -> Option<(Option<&'a Term>, &'a Term)> {
        match self.body.view() {
            (_, args) if args.iter().any(Term::is_temporal) => None,
            (Op::Temporal(Modality::Eventually), [target]) => Some((None, target)),
            (Op::Temporal(Modality::Until), [way, target]) => Some((Some(way), target)),
            _ => None,
        }
    }
}
