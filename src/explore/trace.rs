//! Runs in the model's own terms, and as tables.

use super::Setup;
use super::graph::{IDLE, Path};
use super::program::{Cause, Program, Word};
use super::search::Search;
use crate::logic::eval::Value;
use crate::text::printable;
use crate::wording::equations;
use std::ops::ControlFlow;
use std::sync::Arc;
use unicode_width::UnicodeWidthStr;

/// A longer table leaves out its middle.
const MOST_ROWS: usize = 200;

#[derive(Clone, Debug)]
pub struct Trace {
    pub setup: Arc<Setup>,
    /// The first is the initialisation.
    pub steps: Vec<Step>,
    /// The steps from this one on repeat for ever.
    pub cycle: Option<usize>,
}

#[derive(Clone, PartialEq, Eq, Debug)]
pub struct Step {
    pub cause: Cause,
    /// One for each parameter.
    pub arguments: Vec<Option<Value>>,
    /// After the step, for each of the setup's variables. An abstract one may have lost its value.
    pub state: Vec<Option<Value>>,
}

impl Cause {
    pub(super) fn of(transition: u32) -> Cause {
        if transition == IDLE { Cause::Idle } else { Cause::Transition(transition as usize) }
    }
}

impl Program {
    pub(super) fn step(&self, cause: Cause, arguments: &[Word], state: &[Word]) -> Step {
        let parameters = self.setup.event(cause).map_or(&[][..], |event| &event.parameters);
        Step {
            cause,
            arguments: self.unpack(arguments, parameters),
            state: self.unpack(state, &self.setup.variables),
        }
    }

    /// Carries out the causes in turn, each to a state that its test accepts.
    pub(super) fn replay<T: Fn(&[Word]) -> bool>(
        &mut self,
        plan: impl Iterator<Item = (Cause, T)>,
    ) -> Option<Vec<Step>> {
        let (mut state, mut steps) = (self.pack(&[]), Vec::new());
        for (cause, is_wanted) in plan {
            let mut found = None;
            self.fire(cause, &state, &mut |next, arguments| {
                found = is_wanted(next).then(|| (next.to_vec(), arguments.to_vec()));
                if found.is_some() { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
            });
            self.faults.clear();
            let (next, arguments) = found?;
            steps.push(self.step(cause, &arguments, &next));
            state = next;
        }
        Some(steps)
    }
}

impl Search {
    /// The graph keeps no parameters, so they are found by running the path again.
    pub(super) fn trace(&mut self, path: &Path) -> Option<Trace> {
        let steps = path.steps.iter().map(|edge| (Cause::of(edge.transition), edge.to));
        let store = &self.store;
        let plan = std::iter::once((Cause::Start, path.start)).chain(steps);
        let steps =
            self.program.replay(plan.map(|(cause, to)| (cause, move |it: &[Word]| it == store.state(to))))?;
        Some(Trace { setup: self.program.setup.clone(), steps, cycle: path.cycle.map(|cycle| cycle + 1) })
    }
}

impl Step {
    /// Each parameter with its value.
    pub fn arguments(&self, setup: &Setup) -> Vec<(String, String)> {
        let parameters = setup.event(self.cause).into_iter().flat_map(|event| &event.parameters);
        parameters
            .zip(&self.arguments)
            .map(|(it, value)| (it.to_string(), setup.show(it, value.as_ref())))
            .collect()
    }

    /// Such as `deposit(a = ACCOUNT1, amount = 2)`.
    pub fn title(&self, setup: &Setup) -> String {
        self.call(setup, |(name, value)| format!("{name} = {value}"))
    }

    /// Such as `deposit(ACCOUNT1, 2)`.
    pub fn brief(&self, setup: &Setup) -> String {
        self.call(setup, |(_, value)| value)
    }

    fn call(&self, setup: &Setup, written: impl Fn((String, String)) -> String) -> String {
        let arguments: Vec<String> = self.arguments(setup).into_iter().map(written).collect();
        let name = setup.name(self.cause);
        if arguments.is_empty() { name.into() } else { format!("{name}({})", arguments.join(", ")) }
    }

    /// Each variable with its value.
    pub fn values(&self, setup: &Setup) -> Vec<(String, String)> {
        let values = setup.variables.iter().zip(&self.state);
        values.map(|(it, value)| (it.to_string(), setup.show(it, value.as_ref()))).collect()
    }

    /// Those that differ from the state before, such as `a = 1, b = 0`.
    pub fn changes(&self, before: Option<&Step>, setup: &Setup) -> String {
        let is_new =
            |index: usize| before.is_none_or(|before| before.state.get(index) != self.state.get(index));
        let changed = self.values(setup).into_iter().enumerate().filter(|(index, _)| is_new(*index));
        equations(&changed.map(|(_, value)| value).collect::<Vec<_>>())
    }
}

impl PartialEq for Trace {
    fn eq(&self, other: &Trace) -> bool {
        self.steps == other.steps && self.cycle == other.cycle
    }
}

impl Trace {
    /// A row for each step and a column for each variable; if that is wider than `width`, each step
    /// with what it changes. A bar marks the steps that repeat.
    pub fn table(&self, width: usize) -> Vec<String> {
        let (setup, count) = (&*self.setup, self.steps.len());
        let hidden = if count > MOST_ROWS { MOST_ROWS / 2..count - MOST_ROWS / 2 } else { 0..0 };
        let shown = || self.steps.iter().enumerate().filter(|(index, _)| !hidden.contains(index));
        let head = |index: usize, step: &Step| {
            let bar = if self.cycle.is_some_and(|cycle| index >= cycle) { "│" } else { " " };
            vec![format!("{bar}{index:>digits$}", digits = count.to_string().len()), step.title(setup)]
        };
        let names =
            [String::new(), String::new()].into_iter().chain(setup.variables.iter().map(ToString::to_string));
        let rows = shown().map(|(index, step)| {
            head(index, step)
                .into_iter()
                .chain(step.values(setup).into_iter().map(|(_, value)| value))
                .collect()
        });
        let mut lines = aligned(std::iter::once(names.collect()).chain(rows).collect());
        if lines.iter().any(|line| line.width() > width) {
            let before = |index: usize| self.steps.get(index.checked_sub(1)?);
            let row = |(index, step)| {
                format!("{}:  {}", head(index, step).join("  "), step.changes(before(index), setup))
            };
            lines = shown()
                .map(row)
                .map(|line| printable(line.trim_end_matches([':', ' '])).into_owned())
                .collect();
        }
        if !hidden.is_empty() {
            lines.insert(lines.len() - MOST_ROWS / 2, format!(" ({} more steps)", hidden.len()));
        }
        lines.extend(self.repetition());
        lines
    }

    pub fn repetition(&self) -> Option<String> {
        let (first, last) = (self.cycle?, self.steps.len().checked_sub(1)?);
        let ends = self.steps.get(first.checked_sub(1)?)?.state.iter().zip(&self.steps[last].state);
        let drifting = self.setup.variables.iter().zip(ends).filter(|(_, (before, after))| before != after);
        let drifting: Vec<String> = drifting.map(|(name, _)| name.to_string()).collect();
        let steps = if first == last {
            format!("Step {last} repeats")
        } else {
            format!("Steps {first} to {last} repeat")
        };
        Some(match drifting.is_empty() {
            true => format!("{steps} for ever."),
            false => format!(
                "{steps} for ever, with new values of {}, on which no step depends.",
                drifting.join(", ")
            ),
        })
    }
}

fn aligned(rows: Vec<Vec<String>>) -> Vec<String> {
    let width = |column: usize| rows.iter().filter_map(|row| Some(printable(row.get(column)?).width())).max();
    let widths: Vec<usize> = (0..).map_while(width).collect();
    let cell = |(text, width): (&String, &usize)| {
        let text = printable(text);
        format!("{text}{}", " ".repeat(width + 2 - text.width()))
    };
    rows.iter().map(|row| row.iter().zip(&widths).map(cell).collect::<String>().trim_end().into()).collect()
}
