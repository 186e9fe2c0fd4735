//! Runs, and how they and their steps are written.

use super::space::{StateSpace, Step};
use crate::text::printable;
use std::ops::Range;
use std::sync::Arc;
use unicode_width::UnicodeWidthStr;

/// A longer table leaves out its middle.
const MOST_ROWS: usize = 200;

/// Those that a table of so many rows leaves out.
pub fn hidden_rows(count: usize) -> Range<usize> {
    if count > MOST_ROWS { MOST_ROWS / 2..count - MOST_ROWS / 2 } else { 0..0 }
}

#[derive(Clone, Debug)]
pub struct Trace<S: StateSpace> {
    pub space: Arc<S>,
    /// The first is the initialisation.
    pub steps: Vec<Step<S::Value>>,
    /// The steps from this one on repeat for ever.
    pub cycle: Option<usize>,
}

impl<Value: PartialEq> Step<Value> {
    /// Each parameter with its value.
    pub fn arguments(&self, space: &impl StateSpace<Value = Value>) -> Vec<(String, String)> {
        space.show_arguments(self.cause, &self.arguments)
    }

    /// Such as `deposit(a = ACCOUNT1, amount = 2)`.
    pub fn title(&self, space: &impl StateSpace<Value = Value>) -> String {
        self.call(space, |(name, value)| format!("{name} = {value}"))
    }

    /// Such as `deposit(ACCOUNT1, 2)`.
    pub fn brief(&self, space: &impl StateSpace<Value = Value>) -> String {
        self.call(space, |(_, value)| value)
    }

    fn call(
        &self,
        space: &impl StateSpace<Value = Value>,
        written: impl Fn((String, String)) -> String,
    ) -> String {
        let arguments: Vec<String> = self.arguments(space).into_iter().map(written).collect();
        let name = space.name(self.cause);
        if arguments.is_empty() { name.into() } else { format!("{name}({})", arguments.join(", ")) }
    }

    /// Each variable with its value.
    pub fn values(&self, space: &impl StateSpace<Value = Value>) -> Vec<(String, String)> {
        space.variable_names().into_iter().zip(space.show_state(&self.state)).collect()
    }

    /// Those that differ from the state before, such as `a = 1, b = 0`.
    pub fn changes(&self, before: Option<&Self>, space: &impl StateSpace<Value = Value>) -> String {
        let is_new =
            |index: usize| before.is_none_or(|before| before.state.get(index) != self.state.get(index));
        let changed = self.facts(space).into_iter().enumerate().filter(|(index, _)| is_new(*index));
        changed.map(|(_, fact)| fact).collect::<Vec<_>>().join(", ")
    }

    /// One for each variable, such as `a = 1` or `at_l2`.
    pub fn facts(&self, space: &impl StateSpace<Value = Value>) -> Vec<String> {
        let fact = |(index, ((name, shown), value))| {
            space.show_fact(index, value).unwrap_or_else(|| format!("{name} = {shown}"))
        };
        self.values(space).into_iter().zip(&self.state).enumerate().map(fact).collect()
    }
}

impl<S: StateSpace> PartialEq for Trace<S> {
    fn eq(&self, other: &Self) -> bool {
        self.steps == other.steps && self.cycle == other.cycle
    }
}

impl<S: StateSpace> Trace<S> {
    /// A row for each step and a column for each variable; if that is wider than `width`, each step
    /// with what it changes. A bar marks the steps that repeat.
    pub fn table(&self, width: usize) -> Vec<String> {
        let (space, count) = (&*self.space, self.steps.len());
        let hidden = hidden_rows(count);
        let shown = || self.steps.iter().enumerate().filter(|(index, _)| !hidden.contains(index));
        let head = |index: usize, step: &Step<S::Value>| {
            let bar = if self.cycle.is_some_and(|cycle| index >= cycle) { "│" } else { " " };
            vec![format!("{bar}{index:>digits$}", digits = count.to_string().len()), step.title(space)]
        };
        let names = [String::new(), String::new()].into_iter().chain(space.variable_names());
        let rows = shown().map(|(index, step)| {
            head(index, step)
                .into_iter()
                .chain(step.values(space).into_iter().map(|(_, value)| value))
                .collect()
        });
        let mut lines = aligned(std::iter::once(names.collect()).chain(rows).collect());
        if lines.iter().any(|line| line.width() > width) {
            let before = |index: usize| self.steps.get(index.checked_sub(1)?);
            let row = |(index, step)| {
                format!("{}:  {}", head(index, step).join("  "), step.changes(before(index), space))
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
        let variables = self.space.variable_names().into_iter().zip(ends);
        let changed: Vec<String> =
            variables.filter(|(_, (before, after))| before != after).map(|(name, _)| name).collect();
        let steps = if first == last {
            format!("Step {last} repeats")
        } else {
            format!("Steps {first} to {last} repeat")
        };
        Some(match changed.is_empty() {
            true => format!("{steps} for ever."),
            false => format!(
                "{steps} for ever, with new values of {}, on which no step depends.",
                changed.join(", ")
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
