//! Whether a system allows the runs of a [`Sample`]: trace inclusion, by the subset construction.
//!
//! Only what the original has is observed. So the system may have variables of its own, and may take
//! events of its own between any two steps.

use super::instance::Provenance;
use super::program::{Program, Word};
use super::sample::{Sample, counterpart, split};
use super::setup::Setup;
use super::space::narrowed;
use crate::budget::Budget;
use crate::explore::error::{BadSetting, Error};
use crate::explore::limits::Limits;
use crate::explore::occurrence::MAX_SLOW_CALLS;
use crate::explore::space::{Cause, StateSpace, Stepper};
use crate::logic::{Op, Term};
use crate::model::{Clause, Effect, Event, System, primed};
use crate::wording::equations;
use rustc_hash::FxHashSet;
use std::collections::BTreeSet;
use std::ops::ControlFlow;
use std::sync::Arc;

/// The most outcomes that are looked at for one sample.
const MAX_OUTCOMES: usize = 100_000;
/// The most states that the system's own events are followed to, between two steps.
const MAX_BETWEEN: usize = 64;

#[derive(Debug)]
pub enum Inclusion {
    Holds,
    Fails(Loss),
    Unknown,
}

/// A shortest run of the sample that the system does not allow.
#[derive(Debug)]
pub struct Loss {
    /// Such as `d = 2, card(S) = 3`.
    pub constants: String,
    /// Each step with the state after it. All but the last are allowed. None, if the system's axioms
    /// rule out the constants.
    pub steps: Vec<(String, String)>,
    /// The label of the guard that forbids the last step, if one does whatever the parameters.
    pub guard: Option<String>,
}

/// Where the system may be after a run of the sample.
#[derive(Clone, Default, PartialEq, Eq, Hash)]
struct Position {
    states: BTreeSet<Vec<Word>>,
    /// Whether it may be in other states too.
    is_partial: bool,
}

/// A state of the sample with a position, and the visit and the step that first led there.
struct Visit {
    state: usize,
    position: Position,
    way: Option<(usize, usize)>,
}

/// A next state, and the arguments that lead to it.
type Outcome = (Vec<Word>, Vec<Word>);

struct Follower {
    setup: Arc<Setup>,
    program: Program,
    /// The transitions that the original lacks.
    own: Vec<Cause>,
    outcomes: usize,
}

impl Sample {
    pub fn is_allowed_by(&self, system: &Arc<System>, original: &System, budget: &Budget) -> Inclusion {
        let setup = match Setup::new(system, &self.settings()) {
            Ok(setup) => setup,
            Err(
                Error::FalseAxiom { .. }
                | Error::NoValueAllowed(_)
                | Error::Setting(_, BadSetting::Unsatisfied),
            ) => return Inclusion::Fails(self.loss(system, Vec::new(), None)),
            Err(_) => return Inclusion::Unknown,
        };
        let bindings = &setup.instance.bindings;
        let is_as_sampled = |(name, value): &(String, String)| {
            bindings.iter().any(|it| it.name.as_str() == name && it.text == *value)
        };
        if !self.constants.iter().all(is_as_sampled) {
            return Inclusion::Unknown;
        }
        // Another value of a constant of its own might allow more.
        let is_partial = bindings.iter().any(|it| {
            it.provenance == Provenance::Chosen
                && !self.constants.iter().any(|(name, _)| name == it.name.as_str())
        });
        let transitions = (0..system.transitions.len()).map(Cause::Transition);
        let own = transitions.filter(|it| counterpart(original, &setup, *it).is_none()).collect();
        let program = Program::new(&setup, Limits::default().choices);
        let start = Position { states: BTreeSet::from([Vec::new()]), is_partial };
        let is_in_doubt = setup.doubt().is_some();
        match self.follow(Follower { setup, program, own, outcomes: 0 }, start, budget) {
            Inclusion::Holds if is_in_doubt => Inclusion::Unknown,
            inclusion => inclusion,
        }
    }

    fn follow(&self, mut follower: Follower, start: Position, budget: &Budget) -> Inclusion {
        let mut visits = vec![Visit { state: 0, position: start, way: None }];
        let (mut seen, mut inclusion, mut at) = (FxHashSet::default(), Inclusion::Holds, 0);
        while let Some(Visit { state, position, .. }) = visits.get(at) {
            let from = *state;
            let position = if from == 0 { position.clone() } else { follower.after_own_events(position) };
            let first = self.steps.partition_point(|step| step.0 < from);
            let steps = self.steps[first..].iter().take_while(|step| step.0 == from);
            for (index, (_, event, arguments, to)) in (first..).zip(steps) {
                let Some(values) = self.states.get(*to) else { return Inclusion::Unknown };
                if follower.is_spent() || budget.is_spent() {
                    return Inclusion::Unknown;
                }
                let next = follower.after(&position, event, arguments, values);
                if !next.states.is_empty() {
                    if seen.insert((*to, next.clone())) {
                        visits.push(Visit { state: *to, position: next, way: Some((at, index)) });
                    }
                } else if next.is_partial {
                    inclusion = Inclusion::Unknown;
                } else {
                    let ways = std::iter::successors(Some((at, index)), |(visit, _)| visits[*visit].way);
                    let mut run: Vec<usize> = ways.map(|(_, step)| step).collect();
                    run.reverse();
                    let guard = follower.obstacle(&position, event);
                    return Inclusion::Fails(self.loss(&follower.setup.system, run, guard));
                }
            }
            at += 1;
        }
        inclusion
    }

    fn loss(&self, system: &System, run: Vec<usize>, guard: Option<String>) -> Loss {
        let listed = |values: &str| {
            equations(&split(values).map(|(name, value)| (name.into(), value.into())).collect::<Vec<_>>())
        };
        let step = |index: usize| {
            let (_, event, arguments, to) = &self.steps[index];
            let title = match (event.as_str(), arguments.as_str()) {
                ("", _) => "(a new event)".into(),
                (_, "") => event.clone(),
                _ => format!("{event}({})", listed(arguments)),
            };
            (title, listed(&self.states[*to]))
        };
        let constants = self.settings().into_iter().map(|it| {
            let is_carrier = system.carriers.iter().any(|carrier| carrier.as_str() == it.name);
            (if is_carrier { format!("card({})", it.name) } else { it.name }, it.value)
        });
        let constants = equations(&constants.collect::<Vec<_>>());
        Loss { constants, steps: run.into_iter().map(step).collect(), guard }
    }
}

impl Follower {
    fn is_spent(&self) -> bool {
        self.outcomes > MAX_OUTCOMES || self.program.slow_calls() > 2 * MAX_SLOW_CALLS
    }

    fn cause(&self, event: &str) -> Option<Cause> {
        let transitions = (0..self.setup.system.transitions.len()).map(Cause::Transition);
        transitions.chain([Cause::Start]).find(|cause| self.setup.name(*cause) == event)
    }

    fn after_own_events(&mut self, position: &Position) -> Position {
        let (mut reached, mut waiting) = (position.clone(), Vec::from_iter(position.states.iter().cloned()));
        let mut at = 0;
        while let Some(state) = waiting.get(at).cloned() {
            for cause in self.own.clone() {
                let (outcomes, has_gap) = self.fire(cause, None, &state);
                reached.is_partial |= has_gap;
                for (next, _) in outcomes {
                    if reached.states.len() >= MAX_BETWEEN {
                        reached.is_partial |= !reached.states.contains(&next);
                    } else if reached.states.insert(next.clone()) {
                        waiting.push(next);
                    }
                }
            }
            at += 1;
        }
        reached
    }

    /// Where the system may be once it has taken the event, with these arguments, to these values.
    fn after(&mut self, position: &Position, event: &str, arguments: &str, values: &str) -> Position {
        let mut next = Position { states: BTreeSet::new(), is_partial: position.is_partial };
        let Some(cause) = (if event.is_empty() { Some(Cause::Idle) } else { self.cause(event) }) else {
            return next;
        };
        let is_all_observed = split(values).count() == self.setup.system.variables.len();
        for state in &position.states {
            let (mut outcomes, mut has_gap) = self.fire(cause, None, state);
            outcomes.retain(|outcome| self.fits(cause, outcome, arguments, values));
            if is_all_observed && !outcomes.is_empty() {
                has_gap = false;
            }
            // Of a choice with too many values only some were tried, so ask for the sample's.
            if has_gap && let Some(event) = self.choosing(cause, arguments, values) {
                let (mut more, is_still_open) = self.fire(cause, Some(&event), state);
                more.retain(|outcome| self.fits(cause, outcome, arguments, values));
                outcomes.extend(more);
                has_gap = is_still_open;
            }
            next.is_partial |= has_gap;
            next.states.extend(outcomes.into_iter().map(|(state, _)| state));
        }
        next
    }

    /// Each next state with its arguments, and whether there may be others.
    fn fire(&mut self, cause: Cause, stand_in: Option<&Event>, state: &[Word]) -> (Vec<Outcome>, bool) {
        let (mut outcomes, room) = (Vec::new(), MAX_OUTCOMES.saturating_sub(self.outcomes));
        let mut visit = |next: &[Word], arguments: &[Word]| {
            outcomes.push((next.to_vec(), arguments.to_vec()));
            if outcomes.len() > room { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
        };
        let blank = self.program.pack(&[]);
        let state = if cause == Cause::Start { &blank } else { state };
        let gap = match stand_in {
            Some(event) => self.program.run_as(event, cause, state, &mut visit),
            None => self.program.fire(cause, state, &mut visit),
        };
        self.outcomes += outcomes.len();
        let has_gap = gap.is_some() || outcomes.len() > room;
        (outcomes, has_gap)
    }

    fn fits(&self, cause: Cause, (state, chosen): &Outcome, arguments: &str, values: &str) -> bool {
        let step = self.program.unpack(cause, chosen, state);
        let own = step.arguments(&*self.setup);
        split(arguments).all(|(name, value)| own.iter().all(|it| it.0 != name || it.1 == value)) && {
            let own = step.values(&*self.setup);
            split(values).all(|(name, value)| own.iter().any(|it| it.0 == name && it.1 == value))
        }
    }

    /// The event, choosing only the sample's arguments and new values.
    fn choosing(&self, cause: Cause, arguments: &str, values: &str) -> Option<Event> {
        let open: Vec<String> = self.setup.choices(cause).iter().map(ToString::to_string).collect();
        let arguments = split(arguments).map(|(name, value)| (name.to_string(), value));
        let wanted = arguments.chain(split(values).map(|(name, value)| (format!("{name}'"), value)));
        let wanted = wanted.filter(|(name, _)| open.contains(name));
        let condition: Vec<_> = wanted.map(|(name, value)| format!("{name} = ({value})")).collect();
        let mut event = narrowed(&self.setup, cause, &condition.join(" ∧ ")).ok()??;
        // An action with no outcome is a fault of the model, whereas here it only means no step.
        for action in event.actions.iter().filter(|it| matches!(it.effect, Effect::SuchThat)) {
            let new_values: Vec<Term> = action.variables.iter().map(primed).collect();
            let formula = Term::bind(Op::Exists, &new_values, &action.clause.formula);
            event.guards.push(Clause { formula, ..action.clause.clone() });
        }
        Some(event)
    }

    fn obstacle(&mut self, position: &Position, event: &str) -> Option<String> {
        let cause = self.cause(event).filter(|it| *it != Cause::Start && position.states.len() == 1)?;
        Some(self.program.obstacle(cause, &[position.states.first()?])?.label)
    }
}
