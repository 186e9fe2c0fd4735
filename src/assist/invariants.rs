//! The command `invariants`: what the analysis knows of a machine or program.

use crate::auto::{self, Budget, Survey};
use crate::logic::{Op, Term};
use crate::model::System;
use crate::text::printable_lines;
use unicode_width::UnicodeWidthStr;

pub fn describe_invariants(system: &System, budget: &Budget) -> String {
    let name = &system.name;
    let Some((Survey { everywhere, locations, inductive }, is_proved)) =
        auto::survey(&system.always(&Term::truth(true)), budget)
    else {
        return printable_lines(&format!("{name} has no variables that change."));
    };
    if inductive.is_empty() {
        return printable_lines(&format!("No invariant of {name} was found."));
    }
    let mut lines = vec![format!("Invariants of {name}")];
    if !everywhere.is_empty() {
        lines.push("In every state".into());
        lines.extend(everywhere.iter().map(|it| format!("  {it}")));
    }
    let rows = locations.iter().filter(|(_, facts)| !facts.is_empty()).map(|(place, facts)| {
        let is_dead = facts.iter().any(|it| *it.op() == Op::False);
        (
            place.to_string(),
            if is_dead { "never reached".into() } else { Term::all(facts.iter().cloned()).to_string() },
        )
    });
    let rows: Vec<(String, String)> = rows.collect();
    if let Some(widest) = rows.iter().map(|(place, _)| place.width()).max() {
        lines.push("Besides, at each location".into());
        lines.extend(
            rows.iter()
                .map(|(place, facts)| format!("  {place}{}  {facts}", " ".repeat(widest - place.width()))),
        );
    }
    lines.push(match is_proved {
        true => "The kernel has checked all of these.".into(),
        false => "These are guesses: the kernel's check of them did not finish.".into(),
    });
    printable_lines(&lines.join("\n"))
}
