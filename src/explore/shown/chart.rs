//! Message sequence charts, as text.
//!
//! Each process that sends or receives has a lifeline, and time runs down. A message is drawn as an arrow
//! in the step that receives it. If it waited in a channel, a dot marks the step that sent it.

use super::run::Run;
use super::step::{Process, ShownStep};
use crate::explore::message::{Direction, Message};
use crate::explore::trace::hidden_rows;
use crate::text::{printable, wrap};
use rustc_hash::FxHashMap;
use std::collections::{BTreeSet, VecDeque};
use unicode_width::UnicodeWidthStr;

/// The least distance between lifelines, and the least that their names are given.
const NARROWEST_LANE: usize = 4;
const USUAL_LANE: usize = 8;
/// The room that the lifelines leave for the messages.
const LABEL_ROOM: usize = 24;

#[derive(Clone, Debug)]
pub struct Chart {
    rows: Vec<Row>,
    cycle: Option<usize>,
}

#[derive(Clone, Debug)]
struct Row {
    step: usize,
    process: Process,
    mark: Mark,
    label: String,
}

#[derive(Clone, Debug)]
enum Mark {
    Sent,
    /// From this process, if the run shows which.
    Received(Option<Process>),
}

struct Glyphs {
    lifeline: char,
    dot: char,
    shaft: char,
    /// Each to the left, and to the right.
    tails: [char; 2],
    heads: [char; 2],
}

const UNICODE: Glyphs =
    Glyphs { lifeline: '│', dot: '●', shaft: '─', tails: ['┤', '├'], heads: ['◀', '▶'] };
const ASCII: Glyphs = Glyphs { lifeline: '|', dot: '*', shaft: '-', tails: ['+', '+'], heads: ['<', '>'] };

fn label(message: &Message, sign: char) -> String {
    printable(&format!("{}{sign}{}", message.channel, message.values.join(","))).into()
}

impl Chart {
    /// None if no message is sent.
    pub fn of(run: &dyn Run) -> Option<Chart> {
        Chart::of_steps(run.steps(), run.cycle())
    }

    fn of_steps(steps: impl Iterator<Item = ShownStep>, cycle: Option<usize>) -> Option<Chart> {
        let mut rows: Vec<Row> = Vec::new();
        // Of equal messages in a channel, every kind of receive takes the oldest.
        let mut waiting: FxHashMap<String, VecDeque<usize>> = FxHashMap::default();
        for (step, shown) in steps.enumerate() {
            let messages =
                shown.statements.iter().flat_map(|it| it.messages.iter().map(|one| (&it.process, one)));
            for (process, message) in messages {
                let (process, sent) = (process.clone(), label(message, '!'));
                if message.direction == Direction::Sent {
                    waiting.entry(sent.clone()).or_default().push_back(rows.len());
                    rows.push(Row { step, process, mark: Mark::Sent, label: sent });
                    continue;
                }
                let origin = waiting.get_mut(&sent).and_then(VecDeque::pop_front);
                let sending = origin.and_then(|index| rows.get(index));
                let mark = Mark::Received(sending.map(|it| it.process.clone()));
                let label = match sending {
                    Some(it)
                        if it.step == step && it.process != process && origin == Some(rows.len() - 1) =>
                    {
                        rows.pop();
                        sent
                    }
                    Some(it) => format!("{} (from {})", label(message, '?'), it.step),
                    None => label(message, '?'),
                };
                rows.push(Row { step, process, mark, label });
            }
        }
        (!rows.is_empty()).then_some(Chart { rows, cycle })
    }

    pub fn lines(&self, width: usize, ascii: bool) -> Vec<String> {
        let glyphs = if ascii { &ASCII } else { &UNICODE };
        let senders = self.rows.iter().filter_map(Row::sender);
        let processes: BTreeSet<&Process> = self.rows.iter().map(|it| &it.process).chain(senders).collect();
        let processes: Vec<&Process> = processes.into_iter().collect();
        let digits = self.rows.last().map_or(1, |it| it.step.to_string().len());
        let (margin, labels) = (digits + 3, self.rows.iter().map(|it| it.label.width()).max().unwrap_or(0));
        let room = width.saturating_sub(margin + labels.min(LABEL_ROOM) + 3);
        let (lane, mut lines) = headings(&processes, room, margin, width);
        let column = |process: &Process| lane * processes.iter().position(|it| *it == process).unwrap_or(0);
        let span = lane * processes.len().saturating_sub(1) + 1;
        let lifelines: Vec<char> =
            (0..span).map(|x| if x % lane == 0 { glyphs.lifeline } else { ' ' }).collect();
        let hidden = hidden_rows(self.rows.len());
        for (index, row) in self.rows.iter().enumerate() {
            if hidden.contains(&index) {
                lines.extend((index == hidden.start).then(|| format!(" ({} more rows)", hidden.len())));
                continue;
            }
            let mut cells = lifelines.clone();
            draw(&mut cells, row.sender().map(column), column(&row.process), glyphs);
            let bar = if self.cycle.is_some_and(|cycle| row.step >= cycle) { glyphs.lifeline } else { ' ' };
            let mut number = row.step.to_string();
            for part in wrap(&row.label, width.saturating_sub(margin + span + 2).max(LABEL_ROOM / 2)) {
                lines.push(format!("{bar}{number:>digits$}  {}  {part}", String::from_iter(&cells)));
                number.clear();
                cells.clone_from(&lifelines);
            }
        }
        lines
    }
}

impl Row {
    fn sender(&self) -> Option<&Process> {
        match &self.mark {
            Mark::Sent => None,
            Mark::Received(sender) => sender.as_ref(),
        }
    }
}

/// The distance between lifelines, and the lines above them. Names that do not fit go into a legend.
fn headings(processes: &[&Process], room: usize, margin: usize, width: usize) -> (usize, Vec<String>) {
    let names: Vec<String> = processes.iter().map(|it| printable(&it.to_string()).into()).collect();
    let most = room / processes.len().saturating_sub(1).max(1);
    let wanted = names.iter().map(|it| it.width() + 2).max().unwrap_or(0).max(USUAL_LANE);
    let lane = wanted.min(most).max(NARROWEST_LANE);
    let row = |names: &[String]| {
        let cells = names.iter().map(|it| format!("{it}{}", " ".repeat(lane.saturating_sub(it.width()))));
        format!("{}{}", " ".repeat(margin), cells.collect::<String>().trim_end())
    };
    if names.iter().all(|it| it.width() < lane) {
        return (lane, vec![row(&names)]);
    }
    let mut lines = wrap(&format!("{}{}", " ".repeat(margin), names.join(", ")), width);
    lines.push(row(&processes.iter().map(|it| it.number.to_string()).collect::<Vec<_>>()));
    (lane, lines)
}

/// An arrow between two lifelines, or a dot on one.
fn draw(cells: &mut [char], from: Option<usize>, to: usize, glyphs: &Glyphs) {
    let Some(from) = from.filter(|from| *from != to) else {
        cells[to] = glyphs.dot;
        return;
    };
    let (way, head) = if from < to { (1, to - 1) } else { (0, to + 1) };
    cells[from.min(to) + 1..from.max(to)].fill(glyphs.shaft);
    (cells[from], cells[head]) = (glyphs.tails[way], glyphs.heads[way]);
}

#[cfg(test)]
mod tests {
    use super::super::step::Statement;
    use super::Direction::{Received, Sent};
    use super::*;
    use crate::model::Location;

    /// Each step is a list of a process's number, a direction and a value.
    fn chart(steps: &[&[(usize, Direction, &str)]], cycle: Option<usize>) -> Option<Chart> {
        let statement = |&(number, direction, value): &(usize, Direction, &str)| Statement {
            process: Process { number, name: "node".into() },
            place: Location::file("m.pml"),
            text: String::new(),
            messages: vec![Message { channel: "c".into(), values: vec![value.into()], direction }],
            printed: String::new(),
        };
        let step =
            |it: &&[_]| ShownStep { statements: it.iter().map(statement).collect(), ..ShownStep::default() };
        Chart::of_steps(steps.iter().map(step), cycle)
    }

    #[test]
    fn a_message_comes_from_its_oldest_sender_and_a_handshake_is_one_arrow() {
        let steps: [&[_]; 5] = [
            &[],
            &[(2, Sent, "7")],
            &[(1, Sent, "7")],
            &[(0, Received, "7")],
            &[(0, Sent, "8"), (1, Received, "8")],
        ];
        let expected = [
            "    node[0]  node[1]  node[2]",
            " 1  |        |        *  c!7",
            " 2  |        *        |  c!7",
            " 3  |<----------------+  c?7 (from 1)",
            "|4  +------->|        |  c!8",
        ];
        assert_eq!(chart(&steps, Some(4)).unwrap().lines(80, true), expected);
        assert!(chart(&steps[..1], None).is_none());
    }

    #[test]
    fn many_processes_and_long_messages_fit_the_width() {
        let long = "9".repeat(100);
        let sends: Vec<_> = (0..12).map(|number| (number, Sent, long.as_str())).collect();
        let lines = chart(&[&sends], None).unwrap().lines(80, false);
        assert!(lines.iter().all(|line| line.width() <= 80), "{lines:#?}");
        assert!(lines.concat().contains("node[11]"));
    }
}
