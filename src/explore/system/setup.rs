//! A system with its constants fixed.

use super::ghosts;
use super::instance::{Instance, Provenance, Setting};
use crate::explore::error::Error;
use crate::explore::space::Cause;
use crate::finder::Taste;
use crate::logic::eval::Value;
use crate::logic::{Signature, Term, Type};
use crate::model::{Clause, Effect, Event, Model, System, primed};
use std::sync::Arc;

#[derive(Clone, Debug)]
pub struct Setup {
    pub system: Arc<System>,
    pub instance: Instance,
    /// The system's, then the dropped abstract ones that are followed.
    pub variables: Vec<Term>,
    /// All that is claimed of every state, and can be evaluated on those variables.
    pub invariants: Vec<Invariant>,
    /// The rest, which can only be unknown.
    pub skipped: Vec<Invariant>,
}

#[derive(Clone, Debug)]
pub struct Invariant {
    /// Its label, with its machine's name if a later invariant has the same.
    pub name: String,
    pub formula: Term,
}

/// The one with this name, or else the last: the end of a chain of refinements.
pub fn choose_system<'a>(model: &'a Model, name: Option<&str>) -> Result<&'a Arc<System>, Error> {
    let last = model.systems.last().ok_or(Error::NothingToRun)?;
    let Some(name) = name else { return Ok(last) };
    model.systems.iter().find(|system| system.name == name).ok_or_else(|| {
        let known = model.systems.iter().map(|system| system.name.clone()).collect();
        Error::NoSuchMachine { name: name.into(), known }
    })
}

fn is_about(formula: &Term, variables: &[Term], system: &System) -> bool {
    let mut names = formula.subterms().filter(|it| it.as_var().is_some());
    names.all(|it| variables.contains(it) || system.constants.contains(it))
}

impl Setup {
    pub fn new(system: &Arc<System>, settings: &[Setting]) -> Result<Arc<Setup>, Error> {
        Ok(Arc::new(Setup::of(system.clone(), Instance::find(system, settings, Taste::Usual)?)))
    }

    pub(super) fn of(system: Arc<System>, instance: Instance) -> Setup {
        let ghosts = system.machine.as_deref().map(ghosts::followed).unwrap_or_default();
        let variables = [system.variables.as_slice(), &ghosts].concat();
        let claims: Vec<&Clause> = system.claims_with_gluing();
        let (mut invariants, mut skipped) = (Vec::new(), Vec::new());
        for (index, claim) in claims.iter().enumerate() {
            let is_shadowed = claims[index + 1..].iter().any(|later| later.label == claim.label);
            let name = if is_shadowed { claim.full_label } else { claim.label }.to_string();
            let list =
                if is_about(&claim.formula, &variables, &system) { &mut invariants } else { &mut skipped };
            list.push(Invariant { name, formula: claim.formula.clone() });
        }
        Setup { system, instance, variables, invariants, skipped }
    }

    pub fn event(&self, cause: Cause) -> Option<&Arc<Event>> {
        match cause {
            Cause::Start => self.system.initialisation.as_ref(),
            Cause::Transition(index) => self.system.transitions.get(index),
            Cause::Idle => None,
        }
    }

    pub fn show(&self, variable: &Term, value: Option<&Value>) -> String {
        let Some(value) = value else { return "?".into() };
        if let Some(locations) = self.show_family(variable, value) {
            return locations;
        }
        let label = value.as_int().and_then(|number| self.system.label(variable, number));
        label.map_or_else(|| self.instance.show(value, variable.ty()), |label| label.to_string())
    }

    /// Such as `{1 ↦ l0, 2 ↦ l3}`, for the control variable of a family.
    fn show_family(&self, variable: &Term, value: &Value) -> Option<String> {
        self.system.controls.iter().find(|it| it.variable == *variable && it.variable.ty() != Type::INT)?;
        let members = self.instance.term(value, variable.ty());
        let located = members.args().iter().map(|member| {
            let [index, location] = member.args() else { return None };
            Some(format!("{index} ↦ {}", self.system.label(variable, location.as_num()?)?))
        });
        let located = located.collect::<Option<Vec<_>>>()?;
        (!located.is_empty()).then(|| format!("{{{}}}", located.join(", ")))
    }

    /// What `text` may mention: all that is in a state, and elements by names such as `S2`.
    pub fn signature(&self, text: &str) -> Signature {
        let mut signature = self.system.claim_signature();
        self.variables[self.system.variables.len()..].iter().for_each(|ghost| signature.include(ghost));
        self.instance.declare_elements(text, &mut signature);
        signature
    }

    /// Such as `d = 2, card(S) = 3`, for the values that came about in these ways.
    pub(super) fn values(&self, wanted: &[Provenance]) -> String {
        let bindings = self.instance.notable().filter(|binding| wanted.contains(&binding.provenance));
        bindings.map(ToString::to_string).collect::<Vec<_>>().join(", ")
    }

    /// Such as `d = 2`: the values that could have been others.
    pub fn free_values(&self) -> String {
        self.values(&[Provenance::Set, Provenance::Chosen])
    }

    /// Such as `m1 with d = 2`.
    pub fn title(&self) -> String {
        let values = self.free_values();
        format!("{}{}{values}", self.system.name, if values.is_empty() { "" } else { " with " })
    }

    /// The settings that give these values again.
    pub fn settings(&self) -> Vec<Setting> {
        let set = self.instance.bindings.iter().filter(|it| it.provenance == Provenance::Set);
        set.map(|it| Setting { name: it.name.to_string(), value: it.text.clone() }).collect()
    }

    /// With this as its first invariant. None if it cannot be evaluated.
    pub fn claiming(&self, formula: &Term) -> Option<Arc<Setup>> {
        let mut setup = self.clone();
        let known = setup.invariants.iter().position(|it| it.formula == *formula);
        let claim = known.map(|index| setup.invariants.remove(index));
        setup
            .invariants
            .insert(0, claim.unwrap_or(Invariant { name: "claim".into(), formula: formula.clone() }));
        is_about(formula, &self.variables, &self.system).then(|| Arc::new(setup))
    }

    /// What an event leaves open: its parameters, and the new values that its actions choose.
    pub fn choices(&self, cause: Cause) -> Vec<Term> {
        let Some(event) = self.event(cause) else { return Vec::new() };
        let open = event.actions.iter().filter(|it| matches!(it.effect, Effect::SuchThat));
        event.parameters.iter().cloned().chain(open.flat_map(|it| &it.variables).map(primed)).collect()
    }

    /// The term as it is after the event. A new value that no expression gives is a primed variable.
    pub fn after(&self, event: &Event, term: &Term) -> Term {
        let own = self.system.variables.iter().map(|it| (it.clone(), ghosts::assigned(it, event)));
        let mut values: Vec<(Term, Term)> = own.collect();
        if let Some(machine) = &self.system.machine {
            let known: Vec<_> = values.iter().map(|(it, value)| (primed(it), value.clone())).collect();
            let value = |it: &Term| (it.clone(), ghosts::new_value(it, event, machine).substituted(&known));
            values.extend(self.variables[self.system.variables.len()..].iter().map(value));
        }
        term.substituted(&values)
    }

    /// If the constants may not satisfy the axioms.
    pub fn doubt(&self) -> Option<String> {
        let labels: Vec<&str> = self.instance.unconfirmed.iter().map(|label| label.as_str()).collect();
        if labels.is_empty() {
            return None;
        }
        let labels = labels.join(", ");
        Some(format!("These axioms could not be confirmed, so the values may not be allowed: {labels}."))
    }
}
