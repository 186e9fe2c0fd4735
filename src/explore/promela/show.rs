//! States and steps in the model's own words.

use super::code::{Code, Operation, Part};
use super::execute::Observer;
use super::state::{Process, load};
use crate::explore::message::{Direction, Message};
use crate::model::Location;
use crate::model::promela::Program;
use crate::model::promela::expression::Scalar;
use crate::model::promela::layout::{Initial, Shape, Variable};
use crate::model::promela::statement::Effect;
use crate::text::{printable, printable_lines};

/// Of one step. A `d_step` may have millions.
const MAX_ACTIONS: usize = 10_000;
/// In place of what belongs to a process that is not there.
pub const ABSENT: &str = "-";

/// One statement that a process has carried out.
#[derive(Clone, PartialEq, Debug)]
pub struct Action {
    pub pid: usize,
    /// The name of its proctype.
    pub process: String,
    pub place: Location,
    pub statement: String,
    pub messages: Vec<Message>,
    pub printed: String,
}

/// One line of a state as it is shown.
pub struct Column {
    pub name: String,
    /// None for the globals.
    group: Option<Group>,
    /// None for the location.
    variable: Option<Variable>,
}

/// One process that is there from the start, or all those of a type that `run` starts.
#[derive(Clone, Copy)]
struct Group {
    proctype: usize,
    pid: Option<u32>,
}

pub fn is_started_by_run(program: &Program, wanted: usize) -> bool {
    let mut edges = program.proctypes.iter().flat_map(|it| it.automaton.edges());
    edges.any(|it| matches!(*it.effect, Effect::Run { proctype, .. } if proctype == wanted))
}

pub fn columns(program: &Program) -> Vec<Column> {
    let column =
        |name, group, variable: Option<&Variable>| Column { name, group, variable: variable.cloned() };
    let mut columns: Vec<Column> =
        program.globals.variables.iter().map(|it| column(it.name.to_string(), None, Some(it))).collect();
    for (index, proctype) in program.proctypes.iter().enumerate() {
        let active = (0..).zip(&program.active).filter(|(_, it)| **it == index).map(|(pid, _)| Some(pid));
        let pids = if is_started_by_run(program, index) { vec![None] } else { active.collect() };
        for &pid in &pids {
            let group = Some(Group { proctype: index, pid });
            let name = match pid {
                Some(pid) if pids.len() > 1 => format!("{}[{pid}]", proctype.name),
                _ => proctype.name.to_string(),
            };
            columns.push(column(name.clone(), group, None));
            columns.extend(
                proctype
                    .locals
                    .variables
                    .iter()
                    .map(|it| column(format!("{name}:{}", it.name), group, Some(it))),
            );
        }
    }
    columns
}

impl Column {
    /// Its text, and the locations that it shows: two of those may have one line.
    pub fn show(&self, code: &Code, state: &[u8]) -> (String, Vec<usize>) {
        let Some(Group { proctype, pid }) = self.group else {
            return (self.variable.iter().map(|it| variable(code, state, 0, it)).collect(), Vec::new());
        };
        let is_member = |it: &Process| {
            code.layout.proctype(state, *it) == proctype && pid.is_none_or(|pid| pid == it.pid)
        };
        let (mut texts, mut locations) = (Vec::new(), Vec::new());
        for process in code.layout.processes(state).filter(is_member) {
            let location = code.location(state, process);
            let text = match &self.variable {
                Some(local) => variable(code, state, process.base as usize, local),
                None if location.is_final => "ended".into(),
                None => format!("line {}", location.origin.spot.location().line),
            };
            locations.extend(self.variable.is_none().then(|| code.layout.location(state, process)));
            texts.push(if pid.is_some() { text } else { format!("[{}] {text}", process.pid) });
        }
        (if texts.is_empty() { ABSENT.into() } else { texts.join(", ") }, locations)
    }
}

fn variable(code: &Code, state: &[u8], base: usize, shown: &Variable) -> String {
    let element = |index: usize| {
        let at = base + shown.offset + index * shown.shape.size();
        match &shown.shape {
            Shape::Scalar(Scalar::Channel) if matches!(shown.initial, Initial::Channel { .. }) => {
                contents(code, state, load(state, at, Scalar::Channel))
            }
            Shape::Scalar(scalar) => number(code, state, load(state, at, *scalar), *scalar),
            Shape::Record(record) => {
                let fields =
                    record.fields.iter().map(|it| format!("{}: {}", it.name, variable(code, state, at, it)));
                format!("{{{}}}", fields.collect::<Vec<_>>().join(", "))
            }
        }
    };
    match shown.length {
        Some(length) => format!("[{}]", (0..length).map(element).collect::<Vec<_>>().join(", ")),
        None => element(0),
    }
}

fn number(code: &Code, state: &[u8], value: i32, scalar: Scalar) -> String {
    let name = match scalar {
        Scalar::Mtype(set) => mtype(&code.layout.program, set, value),
        Scalar::Channel => code.layout.queue(state, value).map(|queue| match queue.owner {
            Some(owner) => {
                let proctype = &code.layout.program.proctypes[code.layout.proctype(state, owner)];
                format!("{}[{}]:{}", proctype.name, owner.pid, queue.channel.name)
            }
            None => queue.channel.name.clone(),
        }),
        _ => None,
    };
    name.unwrap_or_else(|| value.to_string())
}

fn mtype(program: &Program, set: usize, value: i32) -> Option<String> {
    program.mtypes[set].values.get((value as usize).checked_sub(1)?).map(|it| it.to_string())
}

fn fields(code: &Code, state: &[u8], channel: i32, values: impl Iterator<Item = i32>) -> Vec<String> {
    let types = code.layout.queue(state, channel).into_iter().flat_map(|it| &it.channel.fields);
    values.zip(types).map(|(value, (_, scalar))| number(code, state, value, *scalar)).collect()
}

fn contents(code: &Code, state: &[u8], channel: i32) -> String {
    let Some(queue) = code.layout.queue(state, channel) else { return channel.to_string() };
    let message = |slot| fields(code, state, channel, queue.message(state, slot)).join(",");
    format!("[{}]", (0..queue.length(state)).map(message).collect::<Vec<_>>().join("; "))
}

/// As `printf` writes it, but with no padding.
fn formatted(program: &Program, format: &str, values: &[i32]) -> String {
    let (mut text, mut rest, mut values) = (String::new(), format.chars(), values.iter().copied());
    while let Some(c) = rest.next() {
        let conversion =
            if c == '%' { rest.find(|it| !it.is_ascii_digit() && !"-.l".contains(*it)) } else { None };
        let Some(conversion) = conversion.filter(|it| *it != '%') else {
            text.push(c);
            continue;
        };
        let value = values.next().unwrap_or_default();
        text += &match conversion {
            'c' => char::from(value as u8).to_string(),
            'e' => mtype(program, 0, value).unwrap_or_else(|| value.to_string()),
            'o' => format!("{value:o}"),
            'x' => format!("{value:x}"),
            'u' => (value as u32).to_string(),
            _ => value.to_string(),
        };
    }
    text
}

/// Writes down what a step does.
pub struct Recorder<'a> {
    pub code: &'a Code,
    pub actions: Vec<Action>,
}

impl Recorder<'_> {
    fn present(&mut self) -> Option<&mut Action> {
        if self.actions.len() < MAX_ACTIONS { self.actions.last_mut() } else { None }
    }
}

impl Observer for Recorder<'_> {
    fn statement(&mut self, part: Part, state: &[u8]) {
        if self.actions.len() == MAX_ACTIONS {
            return;
        }
        let (layout, origin) = (&self.code.layout, &part.statement.origin);
        let is_exit = matches!(part.statement.operation, Operation::Exit);
        self.actions.push(Action {
            pid: part.process.pid as usize,
            process: layout.program.proctypes[layout.proctype(state, part.process)].name.to_string(),
            place: origin.spot.location(),
            statement: if is_exit { "terminates".into() } else { printable(&origin.text).into() },
            messages: Vec::new(),
            printed: String::new(),
        });
    }

    fn message(&mut self, channel: i32, values: &[i32], is_sent: bool, state: &[u8]) {
        let code = self.code;
        if let Some(action) = self.present() {
            action.messages.push(Message {
                channel: number(code, state, channel, Scalar::Channel),
                values: fields(code, state, channel, values.iter().copied()),
                direction: if is_sent { Direction::Sent } else { Direction::Received },
            });
        }
    }

    fn print(&mut self, format: &str, values: &[i32]) {
        let code = self.code;
        if let Some(action) = self.present() {
            action.printed = printable_lines(&formatted(&code.layout.program, format, values));
        }
    }
}
