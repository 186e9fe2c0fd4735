//! The obligations of one event.

use super::transition::Transition;
use super::{Premise, Sink, is_trivial, variant_label};
use crate::logic::{Op, Symbol, Term, Type};
use crate::model::eventb::check::{EventGaps, Gaps, LostAction};
use crate::model::{Action, Clause, Convergence, Event, Kind, Machine, primed};
use rustc_hash::FxHashSet;

pub fn generate<'a>(mut sink: Sink<'a>, event: &'a Event, machine: &'a Machine, gaps: &Gaps) {
    let events = || event.refines.iter().map(AsRef::as_ref).chain([event]);
    let new_values: Vec<Term> = events().flat_map(Event::assigned).map(primed).collect();
    sink.declare(events().flat_map(|event| &event.parameters).chain(&new_values));
    let own_gaps = gaps.within_events.get(&event.name).cloned().unwrap_or_default();
    let mut generator =
        Generator { sink, event, machine, gaps: own_gaps, transition: Transition::new(event, machine) };
    generator.guards();
    generator.witnesses();
    generator.invariants();
    match event.refines.as_slice() {
        [] => {}
        [abstraction] => generator.strengthening(abstraction),
        _ => generator.merge(),
    }
    generator.actions();
    generator.simulation();
    generator.unchanged();
    generator.sink.lack(&gaps.variants);
    generator.variants();
}

struct Generator<'a> {
    sink: Sink<'a>,
    event: &'a Event,
    machine: &'a Machine,
    gaps: EventGaps,
    transition: Transition<'a>,
}

fn position(guards: &[Clause], guard: &Clause) -> Option<usize> {
    guards.iter().position(|own| own.formula.is_spelt_like(&guard.formula))
}

fn is_repeated(action: &Action, others: &[Action]) -> bool {
    others
        .iter()
        .any(|other| other.is_same_as(action) && other.clause.formula.is_spelt_like(&action.clause.formula))
}

impl Generator<'_> {
    fn guards(&mut self) {
        for (index, guard) in self.event.guards.iter().enumerate() {
            self.sink.pass(&self.gaps.guards, index);
            // An abstract event had the same guard, after no more than stands before it here.
            let earlier = &self.event.guards[..index];
            let forerunners = self.event.refines.iter().filter_map(|abstraction| {
                let (before, rest) = abstraction.guards.split_at(position(&abstraction.guards, guard)?);
                let assumed_no_more = before.iter().all(|before| position(earlier, before).is_some());
                if assumed_no_more { rest.first() } else { None }
            });
            match forerunners.map(|forerunner| forerunner.is_theorem).max() {
                None => {
                    self.sink.state(guard);
                    continue;
                }
                Some(false) if guard.is_theorem => {
                    self.sink.add_about(Kind::Theorem, guard, &[], &guard.formula)
                }
                Some(_) => {}
            }
            self.sink.known.push(Premise::stated(guard));
        }
        self.sink.pass_the_rest(&self.gaps.guards, self.event.guards.len());
    }

    /// Adds obligations that depend on what the event does to the variables in `subject`.
    fn about_outcome(&mut self, subject: &Term, add: impl FnOnce(&mut Sink, &Transition)) {
        let mark = self.sink.mark();
        let mentions = |target: &Symbol| {
            subject.names().any(|name| name.as_str().trim_end_matches('\'') == target.as_str())
        };
        let matters = |lost: &&LostAction| {
            let is_witnessed = !self.event.witnesses.is_empty();
            is_witnessed || lost.targets.as_ref().is_none_or(|targets| targets.iter().any(mentions))
        };
        self.sink.lack(self.gaps.actions.iter().filter(matters).map(|lost| &lost.omission));
        self.sink.lack(&self.gaps.witnesses);
        add(&mut self.sink, &self.transition);
        self.sink.left_out.truncate(mark.left_out);
    }

    fn witnesses(&mut self) {
        for witness in &self.event.witnesses {
            let Clause { formula, well_defined, .. } = &witness.clause;
            let mut goals = vec![(Kind::WitnessWellDefined, well_defined.clone())];
            if witness.value().is_none() && !is_trivial(formula) {
                let subject = formula.contains(&witness.subject).then(|| witness.subject.clone());
                goals.push((Kind::WitnessFeasible, Term::bind(Op::Exists, subject.as_slice(), formula)));
            }
            for (kind, goal) in goals {
                let goal = self.transition.with_new_values(&goal);
                self.about_outcome(formula, |sink, transition| {
                    sink.add_about(kind, &witness.clause, &transition.choices([&goal]), &goal);
                });
            }
        }
    }

    fn invariants(&mut self) {
        let abstractly = self.event.abstract_actions().iter().flat_map(|action| &action.variables);
        let assigned: FxHashSet<_> =
            self.event.assigned().chain(abstractly).filter_map(Term::as_var).collect();
        for invariant in self.machine.invariants.iter().filter(|invariant| !invariant.is_theorem) {
            let is_at_risk = self.event.is_initialisation()
                || invariant.formula.names().any(|name| assigned.contains(&name));
            if self.sink.is_textbook() || (is_at_risk && !is_trivial(&invariant.formula)) {
                self.add(Kind::Invariant, invariant, &self.transition.after(&invariant.formula));
            }
        }
    }

    /// Adds an obligation with what is known of the values in its goal. Rodin skips a trivial one.
    fn add(&mut self, kind: Kind, clause: &Clause, goal: &Term) {
        if self.sink.is_textbook() || !is_trivial(goal) {
            // An abstract guard is about the state before the event, but for what witnesses bring in.
            let subject = if kind == Kind::Guard { &Term::truth(true) } else { &clause.formula };
            self.about_outcome(subject, |sink, transition| {
                sink.add(kind, Some(clause.label), &transition.premises(goal), goal, &[&clause.origin]);
            });
        }
    }

    /// Whether an abstract guard needs a proof: it is no theorem, not trivial, and not repeated.
    fn is_owed(&self, guard: &Clause) -> bool {
        !guard.is_theorem && !is_trivial(&guard.formula) && position(&self.event.guards, guard).is_none()
    }

    fn strengthening(&mut self, abstraction: &Event) {
        for guard in &abstraction.guards {
            if self.is_owed(guard) || (self.sink.is_textbook() && !guard.is_theorem) {
                self.add(Kind::Guard, guard, &self.transition.resolved(&guard.formula));
            }
        }
    }

    fn merge(&mut self) {
        let owed = |abstraction: &Event| -> Vec<Term> {
            abstraction
                .guards
                .iter()
                .filter(|guard| self.is_owed(guard))
                .map(|guard| guard.formula.clone())
                .collect()
        };
        let cases: Vec<_> = self.event.refines.iter().map(|abstraction| owed(abstraction)).collect();
        if cases.iter().all(|guards| !guards.is_empty()) {
            let goal = self.transition.resolved(&Term::any(cases.into_iter().map(Term::all)));
            let origin: Vec<_> = self.event.refines.iter().map(|abstraction| &abstraction.origin).collect();
            self.about_outcome(&Term::truth(true), |sink, transition| {
                sink.add(Kind::Merge, None, &transition.premises(&goal), &goal, &origin);
            });
        }
    }

    fn actions(&mut self) {
        let outcome = self.abstract_outcome();
        for action in &self.event.actions {
            let is_new = !is_repeated(action, self.event.abstract_actions());
            if is_new {
                self.sink.add_about(Kind::WellDefined, &action.clause, &outcome, &action.clause.well_defined);
            }
            if is_new || outcome.is_empty() {
                self.sink.add_about(Kind::Feasible, &action.clause, &outcome, &action.feasible);
            }
        }
    }

    /// That the abstract event has an outcome, which was proved there. It cannot be assumed if the
    /// abstract parameters depend on the concrete outcome.
    fn abstract_outcome(&self) -> Vec<Premise> {
        let is_primed = |term: &Term| term.names().any(|name| name.as_str().ends_with('\''));
        let parameters = || self.event.witnesses.iter().filter(|witness| !is_primed(&witness.subject));
        if parameters().any(|witness| is_primed(&witness.clause.formula)) {
            return Vec::new();
        }
        let values: Vec<_> = parameters()
            .filter_map(|witness| Some((witness.subject.clone(), witness.value()?.clone())))
            .collect();
        let open = parameters()
            .filter(|witness| witness.value().is_none())
            .map(|witness| Premise::of(&witness.clause));
        let choices = self.event.abstract_actions().iter().filter(|action| !action.is_deterministic());
        open.chain(
            choices
                .map(|action| Premise::reading(&action.clause, action.clause.formula.substituted(&values))),
        )
        .collect()
    }

    fn simulation(&mut self) {
        let is_kept = |variable: &Term| self.machine.variables.contains(variable);
        // What is assigned outright to a dropped variable is its witness, and needs no proof.
        let all = self.event.abstract_actions();
        let simulated =
            all.iter().filter(|action| !action.is_deterministic() || action.variables.iter().any(is_kept));
        // Rodin pairs the two lists by position, so past a dropped variable it asks whether the wrong
        // action is repeated. Asking about both gives all of its obligations, and misses none.
        for (action, rodins) in simulated.zip(all) {
            let mut goal = action.clause.formula.clone();
            if action.is_deterministic() && !action.variables.iter().all(is_kept) {
                let kept = action.values().filter(|(variable, _)| is_kept(variable));
                goal = Term::all(kept.map(|(variable, value)| primed(variable).equals(value)));
            }
            let is_owed = [action, rodins].iter().any(|action| !is_repeated(action, &self.event.actions));
            if is_owed && !is_trivial(&goal) {
                self.add(Kind::Simulation, &action.clause, &self.transition.resolved(&goal));
            }
        }
    }

    fn unchanged(&mut self) {
        let Some(abstraction) = &self.machine.refines else { return };
        for action in &self.event.actions {
            for variable in
                action.variables.iter().filter(|variable| abstraction.variables.contains(variable))
            {
                if self.event.abstract_actions().iter().all(|action| !action.variables.contains(variable)) {
                    let goal = self.transition.after(variable).equals(variable);
                    let choice = (!action.is_deterministic()).then(|| Premise::of(&action.clause));
                    self.about_outcome(variable, |sink, _| {
                        let origin = [&action.clause.origin];
                        sink.add(Kind::Unchanged, variable.as_var(), choice.as_slice(), &goal, &origin);
                    });
                }
            }
        }
    }

    /// The variants fall in lexicographic order, so each is looked at where those before it stay.
    fn variants(&mut self) {
        let inherited = self.event.refines.iter().map(|abstraction| abstraction.convergence).min();
        let must_fall = self.event.convergence == Convergence::Convergent;
        if self.event.convergence == Convergence::Ordinary
            || (must_fall && inherited == Some(Convergence::Convergent))
        {
            return;
        }
        let mut all =
            self.machine.variants.iter().map(|variant| (variant, self.transition.after(&variant.formula)));
        let mut changed: Vec<_> = all.clone().filter(|(variant, after)| variant.formula != *after).collect();
        if must_fall && changed.is_empty() {
            changed.extend(all.next_back());
        }
        let mut local: Vec<Premise> = Vec::new();
        let measures = Term::all(self.machine.variants.iter().map(|it| it.formula.equals(&it.formula)));
        for (index, (variant, after)) in changed.iter().enumerate() {
            let (label, origin) = (variant_label(self.machine, variant), [&variant.origin]);
            let (is_last, is_number) = (index + 1 == changed.len(), after.ty() == Type::INT);
            if is_number && (must_fall || !is_last) {
                let goal = variant.formula.is_in(&Term::constant(Op::Naturals));
                self.sink.add(Kind::NaturalVariant, label, &local, &goal, &origin);
            }
            let order = match (is_number, must_fall && is_last) {
                (true, true) => Op::Less,
                (true, false) => Op::LessEq,
                (false, true) => Op::ProperSubset,
                (false, false) => Op::Subset,
            };
            for choice in self.transition.choices([after]) {
                if local.iter().all(|known| known.formula != choice.formula) {
                    local.push(choice);
                }
            }
            let goal = Term::binary(order, after, &variant.formula);
            self.about_outcome(&measures, |sink, _| sink.add(Kind::Variant, label, &local, &goal, &origin));
            local.push(Premise::reading(variant, after.equals(&variant.formula)));
        }
    }
}
