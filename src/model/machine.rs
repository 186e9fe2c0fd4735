//! Event-B contexts and machines, checked and typed. What was broken in the source is not here.

use super::{Excerpt, Fairness, Property};
use crate::logic::{Declared, Op, Signature, Symbol, Term};
use std::sync::Arc;

/// The name of the event that gives the variables their first values.
pub const INITIALISATION: &str = "INITIALISATION";

#[derive(Debug)]
pub struct Context {
    pub name: String,
    /// All that it extends, directly or not, the most abstract first.
    pub extends: Vec<Arc<Context>>,
    pub carriers: Vec<Symbol>,
    pub constants: Vec<Term>,
    pub axioms: Vec<Clause>,
}

#[derive(Debug)]
pub struct Machine {
    pub name: String,
    pub refines: Option<Arc<Machine>>,
    /// All that it sees, directly or not, the most abstract first.
    pub contexts: Vec<Arc<Context>>,
    /// Its state. An abstract variable that it drops is not among them, though gluing invariants,
    /// witnesses and guards that are theorems may mention one.
    pub variables: Vec<Term>,
    /// Its own; see [`Machine::all_invariants`].
    pub invariants: Vec<Clause>,
    /// Integers or sets, which together fall in lexicographic order.
    pub variants: Vec<Clause>,
    /// In the order written, [`INITIALISATION`] among them.
    pub events: Vec<Arc<Event>>,
    /// Its own: a refinement inherits neither these nor the fairness of an event.
    pub properties: Vec<Property>,
}

/// An event with all that it inherits by `extends` written out, or a statement of a program.
#[derive(Clone, Debug)]
pub struct Event {
    pub name: String,
    pub convergence: Convergence,
    pub fairness: Fairness,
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

/// A labelled formula.
#[derive(Clone, Debug)]
pub struct Clause {
    pub label: Symbol,
    /// Such as `m0.inv1`, for where a later clause has the same label.
    pub full_label: Symbol,
    pub formula: Term,
    /// The condition under which the formula has a meaning.
    pub well_defined: Term,
    pub is_theorem: bool,
    pub origin: Arc<Excerpt>,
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

impl Machine {
    pub fn carriers(&self) -> impl Iterator<Item = Symbol> {
        self.contexts.iter().flat_map(|context| context.carriers.iter().copied())
    }

    pub fn constants(&self) -> impl Iterator<Item = &Term> {
        self.contexts.iter().flat_map(|context| &context.constants)
    }

    pub fn axioms(&self) -> impl Iterator<Item = &Clause> {
        self.contexts.iter().flat_map(|context| &context.axioms)
    }

    /// Its carrier sets, constants and variables.
    pub fn signature(&self) -> Signature {
        let mut signature = Signature::default();
        self.carriers().for_each(|carrier| signature.declare(carrier, Declared::Carrier));
        self.constants().chain(&self.variables).for_each(|name| signature.include(name));
        signature
    }

    /// The machines that it refines, the most abstract first, and then itself.
    pub fn lineage(&self) -> Vec<&Machine> {
        let mut machines: Vec<_> =
            std::iter::successors(Some(self), |machine| machine.refines.as_deref()).collect();
        machines.reverse();
        machines
    }

    /// The inherited invariants, then its own.
    pub fn all_invariants(&self) -> impl Iterator<Item = &Clause> {
        self.lineage().into_iter().flat_map(|machine| &machine.invariants)
    }

    pub fn event(&self, name: &str) -> Option<&Arc<Event>> {
        self.events.iter().find(|event| event.name == name)
    }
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
