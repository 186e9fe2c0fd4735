//! What `check` prints for a reader.

use crate::explore::shown::{Chart, Run, ShownReport, ShownVerdict};
use crate::repl::show;
use crate::text::printable;
use std::io::IsTerminal;

/// What stands around the verdicts.
#[derive(Default)]
pub struct Frame<'a> {
    /// The values that the heading names. A run on others names its own.
    pub inputs: String,
    /// What to do about a search that is incomplete.
    pub advice: &'a str,
    pub ending: &'a str,
}

pub fn text(report: &ShownReport, frame: &Frame) -> String {
    let row = |it: &ShownVerdict| {
        let reservation = it.reservation.as_ref().map_or(String::new(), |it| format!("  ({it})"));
        (format!("{:<7}  {}", it.status, it.name), format!("{}{reservation}", it.claim))
    };
    let mut lines = Vec::new();
    let mut shown: Vec<(&str, &dyn Run)> = Vec::new();
    for verdict in report.verdicts.iter().filter(|it| it.reason.is_some() && it.reason != report.shortfall) {
        lines.extend([String::new(), verdict.headline.clone()]);
        let Some(run) = verdict.run.as_deref() else { continue };
        if run.inputs() != frame.inputs {
            lines.push(format!("  With {}:", run.inputs()));
        }
        match shown.iter().find(|(_, other)| run.is_same_as(*other)) {
            Some((first, _)) => lines.push(format!("  The run is the same as for {first}.")),
            None => lines.extend(run_lines(run)),
        }
        shown.push((&verdict.name, run));
    }
    lines.push(String::new());
    lines.extend(report.notes.iter().cloned());
    if let Some(shortfall) = &report.shortfall
        && !frame.ending.is_empty()
    {
        lines.push(format!("Incomplete: {shortfall}."));
        lines.push(format!("`turnstile check --help` lists the limits{}.", frame.advice));
    }
    lines.push(frame.ending.into());
    let details: String = lines.iter().map(|line| format!("{}\n", printable(line))).collect();
    show::table(report.verdicts.iter().map(row)) + &details
}

fn run_lines(run: &dyn Run) -> Vec<String> {
    let terminal = std::io::stdout().is_terminal().then(crossterm::terminal::size).and_then(Result::ok);
    let width = terminal.map_or(120, |(columns, _)| usize::from(columns)).saturating_sub(1);
    let indented = |lines: Vec<String>| lines.into_iter().map(|line| format!(" {line}"));
    let mut lines: Vec<String> = indented(run.lines(width)).collect();
    if let Some(chart) = Chart::of(run) {
        lines.extend([String::new(), " Its messages:".into()]);
        lines.extend(indented(chart.lines(width, false)));
    }
    lines
}
