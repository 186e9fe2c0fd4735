//! The steps of a system, as guarded commands: a machine's events and a program's statements.

use super::{Clause, Excerpt};
use crate::logic::{Op, Term};
use std::sync::Arc;

/// The name of the event that gives the variables their first values.
pub const INITIALISATION: &str = "INITIALISATION";

/// An event with all that it inherits by `extends` written out, or a statement of a program.
#[derive(Clone, Debug)]
pub struct Event {
    pub name: String,
    pub convergence: Convergence,
    pub fairness: Fairness,
    /// The parameters for each of whose values it is fair. With none, it is fair as a whole.
    pub fair_for: Vec<Term>,
    /// None for a new event; several for a merge.
    pub refines: Vec<Arc<Event>>,
    pub parameters: Vec<Term>,
    pub guards: Vec<Clause>,
    pub witnesses: Vec<Witness>,
    /// No two assign one variable. Those of the initialisation assign them all, and read none.
    pub actions: Vec<Action>,
    pub origin: Arc<Excerpt>,
}

/// From the weakest promise to the strongest.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord, Debug)]
pub enum Convergence {
    #[default]
    Ordinary,
    Anticipated,
    Convergent,
}

/// What a run owes to a transition. One that is taken counts as taken even if it changes nothing.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord, Hash, Debug)]
pub enum Fairness {
    #[default]
    Unfair,
    /// Weak fairness: it is not enabled for ever without being taken.
    Just,
    /// Strong fairness: if it is enabled infinitely often, it is taken infinitely often.
    Compassionate,
}

/// What a dropped abstract parameter, or the new value of a dropped variable, stands for.
#[derive(Clone, Debug)]
pub struct Witness {
    /// The parameter, or the [`primed`] variable.
    pub subject: Term,
    pub clause: Clause,
}

#[derive(Clone, Debug)]
pub struct Action {
    pub variables: Vec<Term>,
    pub effect: Effect,
    /// Its formula is the before-after predicate, in which new values are [`primed`].
    pub clause: Clause,
    /// The condition under which it has an outcome.
    pub feasible: Term,
}

#[derive(Clone, Debug)]
pub enum Effect {
    /// `x, y ≔ E, F`: a value for each variable. `f(a) ≔ E` assigns the whole of `f`.
    Becomes(Vec<Term>),
    /// `x :∈ S` and `x :∣ P`: the before-after predicate says it all.
    SuchThat,
    /// One variable gets one value or the other, as control does at `if` and `while`.
    Either { condition: Term, then: Term, otherwise: Term },
}

/// `x'` for the variable `x`.
pub fn primed(variable: &Term) -> Term {
    variable.primed()
}

impl Event {
    pub fn is_initialisation(&self) -> bool {
        self.name == INITIALISATION
    }

    pub fn assigned(&self) -> impl Iterator<Item = &Term> {
        self.actions.iter().flat_map(|action| &action.variables)
    }

    /// The actions of the event that it refines. Merged events all have the same.
    pub fn abstract_actions(&self) -> &[Action] {
        self.refines.first().map_or(&[], |abstraction| &abstraction.actions)
    }

    /// That the guards hold for some values of the parameters.
    pub fn enabled(&self) -> Term {
        let guards = self.guards.iter().filter(|guard| !guard.is_theorem);
        let guards = Term::all(guards.map(|guard| guard.formula.clone()));
        Term::bind(Op::Exists, &self.parameters, &guards)
    }

    /// The guards and before-after predicates, for some values of the parameters. It says nothing
    /// of the variables that keep their values.
    pub fn change(&self) -> Term {
        let guards = self.guards.iter().filter(|guard| !guard.is_theorem);
        let clauses = guards.chain(self.actions.iter().map(|action| &action.clause));
        let conjuncts = clauses.flat_map(|clause| clause.formula.operands(&Op::And));
        Term::bind(Op::Exists, &self.parameters, &Term::all(conjuncts.cloned()))
    }
}

impl Witness {
    /// `E`, if the witness is `subject = E`.
    pub fn value(&self) -> Option<&Term> {
        match self.clause.formula.view() {
            (Op::Equal, [left, right]) if *left == self.subject && !right.contains(left) => Some(right),
            _ => None,
        }
    }
}

impl Action {
    /// Each variable with its new value; nothing unless the action is deterministic.
    pub fn values(&self) -> impl Iterator<Item = (&Term, &Term)> {
        let values = match &self.effect {
            Effect::Becomes(values) => values.as_slice(),
            _ => &[],
        };
        self.variables.iter().zip(values)
    }

    /// Whether it does the same as another, whatever their labels.
    pub fn is_same_as(&self, other: &Action) -> bool {
        self.variables == other.variables
            && self.clause.formula == other.clause.formula
            && std::mem::discriminant(&self.effect) == std::mem::discriminant(&other.effect)
    }

    pub fn is_deterministic(&self) -> bool {
        matches!(self.effect, Effect::Becomes(_))
    }
}
