//! Random small programs, with assertions read off their reachable states.
//!
//! Assertions that list exactly those states must give valid obligations. Leave one state out, so
//! that a run breaks the claim, and an obligation must be false, whatever else is asserted.

use super::{loaded, verdict};
use crate::logic::eval::{Evaluator, Limits, Valuation, Value};
use crate::logic::{Symbol, Term};
use crate::model::{Effect, Event, System, primed};
use fastrand::Rng;
use std::collections::BTreeSet;

type State = Vec<Value>;

/// Writes `«l3»` where the assertion at `l3` may go, and `‹l3›` where a loop invariant may.
struct Writer {
    rng: Rng,
    labels: usize,
    forks: usize,
}

impl Writer {
    fn pick(&mut self, choices: &[&'static str]) -> &'static str {
        choices[self.rng.usize(..choices.len())]
    }

    fn label(&mut self) -> String {
        self.labels += 1;
        format!("l{}", self.labels)
    }

    fn condition(&mut self) -> &'static str {
        self.pick(&["x = 0", "x < y", "y > 0", "x ≠ y", "x < 2"])
    }

    fn simple(&mut self) -> &'static str {
        self.pick(&[
            "x := 1",
            "x := y",
            "y := 2 − x",
            "(x, y) := (y, x)",
            "y := 0",
            "request y",
            "await x ≠ 1",
        ])
    }

    fn block(&mut self, depth: usize) -> String {
        let statements: Vec<_> = (0..self.rng.usize(1..3)).map(|_| self.statement(depth)).collect();
        format!("[{}]", statements.join("; "))
    }

    fn process(&mut self, depth: usize) -> String {
        let end = self.label();
        format!("[{}; {end}: «{end}»]", self.block(depth))
    }

    fn statement(&mut self, depth: usize) -> String {
        let (label, inner) = (self.label(), depth.saturating_sub(1));
        let rest = match if depth == 0 { 9 } else { self.rng.usize(..7) } {
            0 => return format!("{label}: while {} ‹{label}› do {}", self.condition(), self.block(inner)),
            1 => format!("if {} then {} else {}", self.condition(), self.block(inner), self.block(inner)),
            2 => format!("[{} or {}; {}]", self.simple(), self.simple(), self.block(inner)),
            3 if self.forks > 0 => {
                self.forks -= 1;
                format!("[{} || {}]", self.process(0), self.process(0))
            }
            _ => self.simple().into(),
        };
        format!("{label}: «{label}» {rest}")
    }
}

fn valuation(system: &System, state: &State) -> Valuation {
    let mut valuation = Valuation::default();
    for (variable, value) in system.variables.iter().zip(state) {
        valuation.set(variable.as_var().unwrap(), value.clone());
    }
    valuation
}

fn holds(formula: &Term, valuation: &Valuation) -> bool {
    Evaluator::new(valuation, Limits::default()).truth(formula).unwrap()
}

fn after(system: &System, event: &Event, state: &State) -> State {
    let (mut both, mut next) = (valuation(system, state), state.clone());
    for action in &event.actions {
        let value = match &action.effect {
            Effect::Either { condition, then, .. } if holds(condition, &both) => then,
            Effect::Either { otherwise, .. } => otherwise,
            _ => action.values().next().unwrap().1,
        };
        let index = system.variables.iter().position(|it| *it == action.variables[0]).unwrap();
        next[index] = Evaluator::new(&both, Limits::default()).value(value).unwrap();
    }
    for (variable, value) in system.variables.iter().zip(&next) {
        both.set(primed(variable).as_var().unwrap(), value.clone());
    }
    assert!(event.is_initialisation() || holds(&system.before_after(event), &both));
    next
}

fn reachable(system: &System) -> BTreeSet<State> {
    let blank = vec![Value::number(0); system.variables.len()];
    let mut pending = vec![after(system, system.initialisation.as_ref().unwrap(), &blank)];
    let mut seen = BTreeSet::new();
    while let Some(state) = pending.pop() {
        let now = valuation(system, &state);
        if seen.insert(state.clone()) {
            assert!(system.control_facts.iter().all(|fact| holds(&fact.formula, &now)));
            let enabled = system.transitions.iter().filter(|step| holds(&step.enabled(), &now));
            pending.extend(enabled.map(|step| after(system, step, &state)));
        }
    }
    seen
}

struct Sample {
    outline: String,
    /// For each label, and `end`, the states that are reached there.
    reached: Vec<(Symbol, Vec<String>)>,
}

impl Sample {
    fn new(seed: u64) -> Option<Sample> {
        let mut writer = Writer { rng: Rng::with_seed(seed), labels: 0, forks: 1 };
        let body = match seed % 2 {
            0 => writer.process(2),
            _ => format!("{} || {}", writer.process(1), writer.process(0)),
        };
        let outline = format!("local x, y: [0..2] where x = {} ∧ y = 1\n{body}\n", seed % 3);
        let labels: Vec<Symbol> = (1..=writer.labels).map(|it| format!("l{it}").as_str().into()).collect();
        let bare = Sample { outline, reached: labels.iter().map(|label| (*label, Vec::new())).collect() };
        let system = loaded(&bare.text(|_| false)).systems.remove(0);
        let states = Some(reachable(&system)).filter(|states| states.len() <= 40)?;
        let described = |state: &State| {
            let parts = system.variables.iter().zip(state).map(|(name, value)| format!("{name} = {value}"));
            format!("({})", parts.collect::<Vec<_>>().join(" ∧ "))
        };
        let places = labels
            .iter()
            .map(|label| (*label, system.parse(&format!("at_{label}"), &system.signature).unwrap()));
        let reached =
            places.chain([("end".into(), system.terminated.clone().unwrap())]).map(|(label, at)| {
                (
                    label,
                    states.iter().filter(|it| holds(&at, &valuation(&system, it))).map(described).collect(),
                )
            });
        Some(Sample { reached: reached.collect(), ..bare })
    }

    fn text(&self, mut is_asserted: impl FnMut(usize) -> bool) -> String {
        let mut text = self.outline.clone();
        for (index, (label, states)) in self.reached.iter().enumerate() {
            let claim = if states.is_empty() { "⊥".into() } else { states.join(" ∨ ") };
            let is_asserted = is_asserted(index);
            let written = |form: String| if is_asserted { form } else { String::new() };
            text = text.replace(&format!("«{label}»"), &written(format!("{{{claim}}}")));
            text = text.replace(&format!("‹{label}›"), &written(format!("invariant {claim}")));
            if label.as_str() == "end" {
                text += &written(format!("ensures end: {claim}"));
            }
        }
        text
    }
}

#[test]
fn exact_assertions_give_valid_obligations() {
    let samples: Vec<_> = (0..40).filter_map(Sample::new).collect();
    assert!(samples.len() > 25);
    for text in samples.iter().map(|sample| sample.text(|_| true)) {
        for obligation in &loaded(&text).obligations {
            assert_eq!(verdict(obligation), Some(true), "{text}\n{}", obligation.name);
        }
    }
}

#[test]
fn a_claim_that_a_run_breaks_gives_a_refuted_obligation() {
    let mut rng = Rng::with_seed(1);
    for mut sample in (0..300).filter_map(Sample::new) {
        let live = (0..sample.reached.len()).filter(|index| !sample.reached[*index].1.is_empty());
        let broken = rng.choice(live.collect::<Vec<_>>()).unwrap();
        let states = &mut sample.reached[broken].1;
        states.remove(rng.usize(..states.len()));
        let share = rng.choice([0.0, 0.5, 1.0]).unwrap();
        let text = sample.text(|index| index == broken || rng.f32() < share);
        assert!(loaded(&text).obligations.iter().any(|it| verdict(it) == Some(false)), "{text}");
    }
}
