//! An automaton as text, as a never claim, and for Graphviz.

use super::{FormulaAutomaton, Refusal};
use crate::explore::dot::quoted;
use crate::explore::graph::{Condition, Literal};
use crate::text::printable;

struct Notation {
    truth: &'static str,
    not: &'static str,
    and: &'static str,
    or: &'static str,
}

const OURS: Notation = Notation { truth: "⊤", not: "¬", and: " ∧ ", or: " ∨ " };
const PROMELA: Notation = Notation { truth: "true", not: "!", and: " && ", or: " || " };

impl Notation {
    fn write(&self, condition: &Condition, atoms: &[String]) -> String {
        let literal = |it: &Literal| format!("{}{}", if it.is_true { "" } else { self.not }, atoms[it.atom]);
        let product = |literals: &Vec<Literal>| {
            let text = literals.iter().map(literal).collect::<Vec<_>>().join(self.and);
            match literals.len() {
                0 => self.truth.into(),
                2.. if condition.products.len() > 1 => format!("({text})"),
                _ => text,
            }
        };
        condition.products.iter().map(product).collect::<Vec<_>>().join(self.or)
    }
}

impl FormulaAutomaton {
    fn shown_atoms(&self) -> Vec<String> {
        let is_name = |text: &str| text.chars().all(|it| it.is_alphanumeric() || it == '_');
        let shown = |text: &String| if is_name(text) { text.clone() } else { format!("({text})") };
        self.atoms.iter().map(|atom| shown(&atom.text)).collect()
    }

    pub fn text(&self) -> String {
        let (atoms, count) = (self.shown_atoms(), self.plain.states.len());
        let mut lines = vec![format!("{}: {count} state{}", self.title, if count == 1 { "" } else { "s" })];
        for (number, state) in self.plain.states.iter().enumerate() {
            let start = if number == 0 { ", initial" } else { "" };
            lines.push(format!("s{number}{start}{}", if state.is_accepting { ", accepting" } else { "" }));
            lines.extend(
                state.moves.iter().map(|(label, to)| format!("  → s{to}  {}", OURS.write(label, &atoms))),
            );
            if state.moves.is_empty() {
                lines.push("  no moves: no run satisfies the formula".into());
            }
        }
        joined(&lines)
    }

    pub fn never_claim(&self) -> Result<String, Refusal> {
        let mut atoms = Vec::new();
        for atom in &self.atoms {
            let text = atom.promela.as_ref().ok_or_else(|| Refusal::NotPromela(atom.text.clone()))?;
            // Even a name gets brackets, since it may be a macro.
            atoms.push(format!("({text})"));
        }
        let states = &self.plain.states;
        // A claim that runs to its end is matched, even in a search for safety alone.
        let last = (0..states.len()).find(|number| {
            let state = &states[*number];
            state.is_accepting && matches!(&state.moves[..], [(label, to)] if label.is_true() && to == number)
        });
        let name = |number: usize| match states[number].is_accepting {
            true => format!("accept_S{number}"),
            false => format!("T0_S{number}"),
        };
        let mut lines = vec![format!("never {{ /* {} */", self.title.replace("*/", "* /"))];
        for (number, state) in states.iter().enumerate().filter(|(number, _)| Some(*number) != last) {
            lines.extend([format!("{}:", name(number)), "  if".into()]);
            for (label, to) in &state.moves {
                lines.push(format!("  :: {} -> goto {}", PROMELA.write(label, &atoms), name(*to)));
            }
            if state.moves.is_empty() {
                lines.push(format!("  :: false -> goto {}", name(number)));
            }
            lines.push("  fi;".into());
        }
        if let Some(last) = last {
            lines.extend([format!("{}:", name(last)), "  skip".into()]);
        }
        lines.push("}".into());
        Ok(joined(&lines))
    }

    pub fn dot(&self) -> String {
        let atoms = self.shown_atoms();
        let mut lines = vec![
            "digraph automaton {".into(),
            format!("  label={};", quoted([&self.title])),
            "  rankdir=LR;".into(),
            "  start [shape=point];".into(),
            "  start -> s0;".into(),
        ];
        for (number, state) in self.plain.states.iter().enumerate() {
            let shape = if state.is_accepting { "doublecircle" } else { "circle" };
            lines.push(format!("  s{number} [shape={shape}];"));
            for (label, to) in &state.moves {
                lines.push(format!("  s{number} -> s{to} [label={}];", quoted([OURS.write(label, &atoms)])));
            }
        }
        lines.push("}".into());
        joined(&lines)
    }
}

fn joined(lines: &[String]) -> String {
    lines.iter().map(|line| printable(line)).collect::<Vec<_>>().join("\n")
}
