//! A system written out for the user to read.

use super::System;
use crate::logic::{Term, print};
use crate::model::{Clause, Event, Fairness, Model, Obligation};
use crate::text::printable;
use std::fmt;

fn shown(term: &Term) -> String {
    print(term).text
}

fn labelled<'a>(clauses: impl IntoIterator<Item = &'a Clause>) -> impl Iterator<Item = String> {
    clauses.into_iter().map(|clause| format!("{}: {}", clause.label, shown(&clause.formula)))
}

fn section(f: &mut fmt::Formatter<'_>, title: &str, lines: impl IntoIterator<Item = String>) -> fmt::Result {
    let mut lines = lines.into_iter().peekable();
    if lines.peek().is_some() {
        write!(f, "\n{title}")?;
    }
    lines.try_for_each(|line| write!(f, "\n  {}", printable(&line)))
}

impl Model {
    /// The text of the system that `obligation` is about; failing that, of every system.
    pub fn describe_systems(&self, obligation: Option<&Obligation>) -> String {
        let own = obligation.and_then(|it| self.systems.iter().find(|system| system.name == it.component));
        match own {
            Some(system) => system.to_string(),
            None if self.systems.is_empty() => "this model has no machine or program".into(),
            None => self.systems.iter().map(ToString::to_string).collect::<Vec<_>>().join("\n\n"),
        }
    }
}

impl System {
    fn declaration(&self, name: &Term) -> String {
        let range = self.types.iter().find(|range| range.formula.args().first() == Some(name));
        match (self.controls.iter().find(|control| control.variable == *name), range) {
            (Some(control), _) => {
                let labels: Vec<_> = control.labels.iter().map(|label| label.as_str()).collect();
                let facts = self.control_facts.iter().map(|fact| &fact.formula);
                let members =
                    facts.filter(|it| it.args().first() == Some(name)).find_map(|it| it.at(&[1, 0]));
                let members = members.filter(|_| name.ty().as_relation().is_some());
                let arrow = members.map_or(String::new(), |members| format!("{} → ", shown(members)));
                format!("{} ∈ {arrow}{{{}}}, numbered from 0", shown(name), labels.join(", "))
            }
            (None, Some(range)) => shown(&range.formula),
            (None, None) => shown(&name.is_in(&Term::universe(name.ty()))),
        }
    }

    fn step(&self, transition: &Event) -> String {
        let new = if self.is_new(transition) { " (new)" } else { "" };
        format!("{}{new}: {}", transition.name, shown(&transition.change()))
    }

    fn requirements(&self, fairness: Fairness) -> impl Iterator<Item = String> {
        let owed = self.transitions.iter().filter(move |transition| transition.fairness == fairness);
        owed.map(|transition| format!("{}: {}", transition.name, shown(&transition.enabled())))
    }
}

impl fmt::Display for System {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "system {}", printable(&self.name))?;
        section(f, "carrier sets", self.carriers.iter().map(ToString::to_string))?;
        section(f, "constants", self.constants.iter().map(|name| self.declaration(name)))?;
        section(f, "axioms", labelled(&self.axioms))?;
        section(f, "variables", self.variables.iter().map(|name| self.declaration(name)))?;
        section(f, "initially", [shown(&Term::all(self.initial()))])?;
        let idle = self.may_idle.then(|| "(idling): ⊤".to_owned());
        let steps = self.transitions.iter().map(|transition| self.step(transition));
        section(f, "transitions (a variable that is not primed keeps its value)", steps.chain(idle))?;
        section(f, "justice (taken if it stays enabled)", self.requirements(Fairness::Just))?;
        let title = "compassion (taken if it is enabled again and again)";
        section(f, title, self.requirements(Fairness::Compassionate))?;
        section(f, "invariants", labelled(&self.invariants))?;
        section(f, "assertions", labelled(&self.assertions))?;
        let properties = self.properties.iter().zip(labelled(self.properties.iter().map(|it| &it.clause)));
        section(f, "properties", properties.map(|(it, text)| format!("{} {text}", it.logic.keyword())))
    }
}
