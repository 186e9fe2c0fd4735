//! A system's invariants and LTL properties as obligations about its runs.
//!
//! The hypotheses say what a run is and nothing else. No invariant, type or theorem is among them,
//! so no proof can rest on one that is unproved: it is brought in as a lemma, and proved in place.
//! Only a property's `WD` obligation assumes them, as all others of its kind do.

use super::history::with_history;
use super::mentions::{declare_mentions, letters};
use super::{Invariance, System};
use crate::logic::{Declared, Hypothesis, Modality, Op, Sequent, Symbol, Term, Type};
use crate::model::{Clause, Diagnostic, Event, Fairness, Kind, Logic, Obligation, Omission};
use std::sync::Arc;

/// The name for all of a program's types together.
const TYPES: &str = "types";

impl System {
    /// `lost` are the invariants that an error left out.
    pub(in crate::model) fn temporal_obligations(&self, lost: &[Omission]) -> Vec<Obligation> {
        let invariants = match self.invariance {
            Invariance::Temporal => self.invariants.as_slice(),
            Invariance::EventByEvent => &[],
        };
        let invariants = invariants.iter().map(|it| (Kind::Always, it, it.formula.always()));
        let properties = self.ltl().map(|it| (Kind::Temporal, it, it.formula.clone()));
        let claims: Vec<_> = invariants.chain(properties).collect();
        if claims.is_empty() {
            return Vec::new();
        }
        let (hypotheses, mut signature) = (self.runs(), (*self.signature).clone());
        for (name, formula) in self.lemmas() {
            if signature.get(name).is_none() {
                signature.declare(name, Declared::Abbreviation(formula));
            }
        }
        let letters = letters(&self.transitions, &hypotheses);
        for (taken, letter) in &letters {
            taken.names().for_each(|name| signature.declare(name, Declared::Abbreviation(letter.clone())));
            signature.include(letter);
        }
        declare_mentions(&self.transitions, &mut signature);
        let signature = Arc::new(signature);
        let obligation = |kind: Kind, clause: &Clause, sequent: Sequent| Obligation {
            name: format!("{}/{}/{}", self.name, clause.label, kind.code()),
            component: self.name.clone(),
            event: None,
            kind,
            sequent: with_history(sequent.proving(sequent.goal.substituted(&letters)), &|it| {
                signature.get(it).is_some()
            }),
            signature: signature.clone(),
            origin: vec![clause.origin.clone()],
            left_out: if kind == Kind::WellDefined { lost.to_vec() } else { Vec::new() },
        };
        let mut obligations = Vec::new();
        for (kind, clause, goal) in claims {
            obligations.push(obligation(kind, clause, Sequent { hypotheses: hypotheses.clone(), goal }));
            if kind == Kind::Temporal && *clause.well_defined.op() != Op::True {
                obligations.push(obligation(
                    Kind::WellDefined,
                    clause,
                    self.definedness(clause, &hypotheses),
                ));
            }
        }
        obligations
    }

    /// That a property has a meaning, given the model's claims about every state that come before
    /// it. This is about one state where it can be, so that values can refute it.
    fn definedness(&self, property: &Clause, runs: &[Hypothesis]) -> Sequent {
        let earlier = self.ltl().take_while(|it| it.label != property.label).filter_map(as_invariant);
        let claimed = self.claims().map(|it| (it.label, it.formula.clone())).chain(earlier);
        let Some(goal) = self.in_every_state(&property.well_defined) else {
            let mut hypotheses = runs.to_vec();
            claimed.for_each(|(label, formula)| assume(&mut hypotheses, label, formula.always()));
            return Sequent { hypotheses, goal: property.well_defined.clone() };
        };
        let inherited = self.machine.iter().flat_map(|machine| machine.all_invariants());
        let facts = self.axioms.iter().chain(&self.control_facts).chain(inherited);
        let mut hypotheses = Vec::<Hypothesis>::new();
        for (label, formula) in facts.map(|it| (it.label, it.formula.clone())).chain(claimed) {
            if hypotheses.iter().all(|known| known.formula != formula) {
                assume(&mut hypotheses, label, formula);
            }
        }
        Sequent { hypotheses, goal }
    }

    /// `p`, if `condition` comes to `□p` once all that is about constants is moved under the `□`.
    fn in_every_state(&self, condition: &Term) -> Option<Term> {
        let is_rigid = |it: &Term| !it.is_temporal() && !self.variables.iter().any(|name| it.contains(name));
        match condition.view() {
            _ if is_rigid(condition) => Some(condition.clone()),
            (Op::Temporal(Modality::Always), [inner]) if !inner.is_temporal() => Some(inner.clone()),
            (Op::Temporal(Modality::Always), [inner]) => self.in_every_state(inner),
            (Op::Implies, [guard, rest]) if is_rigid(guard) => {
                Some(guard.implies(&self.in_every_state(rest)?))
            }
            (Op::And | Op::Forall(_), parts) => {
                let parts: Option<Vec<_>> = parts.iter().map(|part| self.in_every_state(part)).collect();
                Some(condition.with_args(&parts?))
            }
            _ => None,
        }
    }

    /// A warning for each CTL property, lest a model with all its obligations proved be taken to have it.
    pub fn unprovable(&self) -> impl Iterator<Item = Diagnostic> {
        self.properties.iter().filter(|it| it.logic != Logic::Ltl).map(|it| {
            let message = format!(
                "`{}` is CTL, which gives no obligation: `turnstile check` decides it",
                it.clause.label
            );
            Diagnostic::warning(it.clause.origin.place.clone(), message)
        })
    }

    fn ltl(&self) -> impl Iterator<Item = &Clause> {
        self.properties.iter().filter(|it| it.logic == Logic::Ltl).map(|it| &it.clause)
    }

    /// All that the model claims of every state, by name. None of it is known to be true.
    pub fn lemmas(&self) -> Vec<(Symbol, Term)> {
        let claimed = self.invariants.iter().chain(&self.assertions).map(|it| (it.label, it.formula.clone()));
        let mut lemmas: Vec<_> = claimed.chain(self.ltl().filter_map(as_invariant)).collect();
        if !self.types.is_empty() {
            let name = Symbol::new(TYPES).variant(|name| self.is_users(name));
            lemmas.insert(0, (name, Term::all(self.types.iter().map(|it| it.formula.clone()))));
        }
        lemmas
    }

    /// Whether the model gives this name to something that a formula in a command can mention.
    fn is_users(&self, name: Symbol) -> bool {
        self.signature.get(name).is_some()
            || self.invariants.iter().chain(self.ltl()).any(|it| it.label == name)
    }

    /// What is true of every fair run, if `taken_t` is made true wherever the next step is by `t`.
    pub(super) fn runs(&self) -> Vec<Hypothesis> {
        let mut said = Vec::<Hypothesis>::new();
        let mut say = |label: &str, formula: Term| assume(&mut said, label.into(), formula);
        let mut letters = Vec::<Term>::new();
        let mut letter = |name: &str| {
            let is_taken = |name| self.is_users(name) || letters.contains(&Term::var(name, Type::PRED));
            let name = Symbol::new(&format!("taken_{}", name.replace('\'', "_"))).variant(is_taken);
            letters.push(Term::var(name, Type::PRED));
            Term::var(name, Type::PRED)
        };
        let mut fairness = Vec::new();
        for transition in &self.transitions {
            let taken = letter(&transition.name);
            say(&transition.name, taken.implies(&self.before_after(transition)).always());
            fairness.extend(self.fairness(transition, taken));
        }
        let must_be_stuck = if self.may_idle { &[] } else { self.transitions.as_slice() };
        let stuck = must_be_stuck.iter().map(|it| possible(it).negated());
        let name = if self.may_idle { "idle" } else { "deadlock" };
        say(name, letter(name).implies(&Term::all(stuck.chain(unchanged(&self.variables)))).always());
        say("steps", Term::any(letters).always());
        fairness.into_iter().for_each(|(label, formula)| say(&label, formula));
        if !self.constants.is_empty() {
            say("constants", Term::all(unchanged(&self.constants)).always());
        }
        for fact in self.axioms.iter().chain(&self.control_facts).filter(|it| !it.is_theorem) {
            say(fact.label.as_str(), fact.formula.always());
        }
        say("init", Term::all(self.initial()));
        said
    }

    /// What a run owes to a transition, with a label. If that is owed to each value of some parameters,
    /// nothing is said of the transition as a whole, which may be always enabled though no one value is.
    fn fairness(&self, transition: &Event, letter: Term) -> Option<(String, Term)> {
        let each = &transition.fair_for;
        let mut instance = transition.clone();
        instance.parameters.retain(|it| !each.contains(it));
        let (kind, often) = match transition.fairness {
            Fairness::Unfair => return None,
            Fairness::Just => ("just", possible(&instance).always().eventually()),
            Fairness::Compassionate => ("compassionate", possible(&instance).eventually().always()),
        };
        let taken = if each.is_empty() { letter } else { self.before_after(&instance) };
        let owed = Term::bind(Op::Forall, each, &often.implies(&taken.eventually().always()));
        Some((format!("{}.{kind}", transition.name), owed))
    }
}

/// Adds a hypothesis, under a label that no other has.
fn assume(hypotheses: &mut Vec<Hypothesis>, label: Symbol, formula: Term) {
    let label = label.variant(|name| hypotheses.iter().any(|it| it.label == Some(name)));
    hypotheses.push(Hypothesis::new(Some(label), formula));
}

/// The label and `p`, if the property is `□p` of one state.
fn as_invariant(property: &Clause) -> Option<(Symbol, Term)> {
    let formula = property.formula.under(Modality::Always)?;
    (!formula.is_temporal() && !formula.mentions_step()).then(|| (property.label, formula.clone()))
}

fn unchanged(names: &[Term]) -> impl Iterator<Item = Term> {
    names.iter().map(|name| name.primed().equals(name))
}

/// That the transition can be taken: its guards hold, and its actions have an outcome. Fairness to
/// one that had none would rule out runs that the system has.
fn possible(transition: &Event) -> Term {
    let guards = transition.guards.iter().filter(|guard| !guard.is_theorem).map(|guard| &guard.formula);
    let outcomes = transition.actions.iter().map(|action| &action.feasible);
    let conditions = guards.chain(outcomes).filter(|it| *it.op() != Op::True);
    Term::bind(Op::Exists, &transition.parameters, &Term::all(conditions.cloned()))
}
