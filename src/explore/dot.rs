//! Small state graphs for Graphviz.

use super::check::Checked;
use super::error::Error;
use super::graph::{IDLE, Node};
use super::search::Search;
use super::space::{Cause, StateSpace, Stepper};
use crate::text::printable;

const MOST_STATES: usize = 2_000;

/// Graphviz reads `\` and `&` even inside quotes.
pub(super) fn quoted(lines: impl IntoIterator<Item = impl AsRef<str>>) -> String {
    let escaped =
        |line: &str| printable(line).replace('\\', "\\\\").replace('"', "\\\"").replace('&', "&amp;");
    format!("\"{}\"", lines.into_iter().map(|line| escaped(line.as_ref())).collect::<Vec<_>>().join("\\n"))
}

impl<S: StateSpace> Checked<S> {
    /// A state that breaks an invariant is red and names it. One that may have more steps is dashed.
    pub fn dot(&mut self) -> Result<String, Error> {
        let Search { space, stepper, store, graph, labels, .. } = &mut self.search;
        if graph.nodes > MOST_STATES {
            return Err(Error::TooManyToDraw { states: graph.nodes, most: MOST_STATES });
        }
        let (space, invariants) = (&**space, space.invariant_names());
        let mut lines = vec![
            format!("digraph {} {{", quoted([space.model_name()])),
            "  node [shape=box];".into(),
            "  start [shape=point];".into(),
        ];
        for node in 0..graph.nodes as Node {
            let values = stepper.unpack(Cause::Idle, &[], store.state(node)).facts(space);
            let mut label = values.clone();
            let is_broken = |index: &usize| stepper.invariant(*index, store.state(node)) == Ok(false);
            label.extend(
                (0..invariants.len()).filter(is_broken).map(|it| format!("breaks {}", invariants[it])),
            );
            let colour = if label.len() > values.len() { ", color=red" } else { "" };
            let style = if graph.is_open(node) { ", style=dashed" } else { "" };
            lines.push(format!("  s{node} [label={}{colour}{style}];", quoted(label)));
            lines.extend(((node as usize) < graph.initial).then(|| format!("  start -> s{node};")));
            for edge in graph.edges(node).filter(|edge| edge.transition != IDLE) {
                let label = quoted([space.name(labels.cause(edge.transition))]);
                lines.push(format!("  s{node} -> s{} [label={label}];", edge.to));
            }
        }
        Ok(lines.join("\n") + "\n}\n")
    }
}
