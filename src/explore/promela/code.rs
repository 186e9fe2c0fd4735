//! The compiled processes, and which of their statements are enabled in a state.

use super::evaluate::{Address, Context, Control, Env, Pattern, Value};
use super::state::{Layout, Process, Queue, Trap};
use crate::model::promela::Program;
use crate::model::promela::automaton::{self, Edge, Marks};
use crate::model::promela::expression::{Expr, Place};
use crate::model::promela::statement::{Effect, Origin};
use smallvec::SmallVec;
use std::sync::Arc;

/// Of calls of `enabled` within one another.
const MAX_DEPTH: u8 = 4;

pub type Fields = SmallVec<[i32; 8]>;

pub struct Code {
    pub layout: Layout,
    /// By their numbers in a state.
    pub locations: Vec<Location>,
    pub globals: Vec<(Address, Value)>,
    /// By proctype.
    pub frames: Vec<Setup>,
    /// By the location of the `trace` or `notrace`: each event, whether it is a send, and where it leads.
    pub events: Vec<Vec<(Pattern, bool, usize)>>,
    pub uses_timeout: bool,
}

pub struct Setup {
    pub parameters: Vec<Address>,
    pub initial: Vec<(Address, Value)>,
}

pub struct Location {
    pub statements: Vec<Statement>,
    pub provided: Option<Arc<Value>>,
    pub marks: Marks,
    pub has_receive: bool,
    pub origin: Origin,
    pub is_final: bool,
}

pub struct Statement {
    pub operation: Operation,
    pub target: usize,
    pub control: automaton::Control,
    /// These two are as in an [`Edge`], with 0 for none.
    escape: u32,
    d_step: u32,
    pub origin: Origin,
}

pub enum Operation {
    Skip,
    Condition(Value),
    Else,
    Assign(Address, Value),
    Assert(Value),
    Print(String, Vec<Value>),
    Send { channel: Value, values: Vec<Value>, is_sorted: bool },
    Receive(Pattern),
    Run { proctype: usize, arguments: Vec<Value>, priority: u8, pid: Option<Address> },
    SetPriority(Value, Value),
    Exit,
}

/// A statement of a process.
#[derive(Clone, Copy)]
pub struct Part<'a> {
    pub process: Process,
    pub statement: &'a Statement,
}

/// What is enabled: one statement, or a send with the receive that it meets.
#[derive(Clone, Copy)]
pub struct Move<'a> {
    pub part: Part<'a>,
    pub receiver: Option<Part<'a>>,
    /// Set if it could not be told whether the statement is enabled.
    pub trap: Option<Trap>,
}

impl Code {
    pub fn new(program: Arc<Program>) -> Code {
        let layout = Layout::new(program.clone());
        let assignments = |all: &[(Place, Expr)]| {
            all.iter()
                .map(|(place, value)| (Address::new(place, &layout), Value::new(value, &layout)))
                .collect()
        };
        let (mut locations, mut frames, mut uses_timeout) = (Vec::new(), Vec::new(), false);
        for (proctype, start) in program.proctypes.iter().zip(&layout.starts) {
            let provided = proctype.provided.as_ref().map(|it| Arc::new(Value::new(it, &layout)));
            locations.extend(proctype.automaton.locations.iter().map(|point| Location {
                statements: point.edges.iter().map(|edge| Statement::new(edge, *start, &layout)).collect(),
                provided: provided.clone(),
                marks: point.marks,
                has_receive: point.edges.iter().any(|it| matches!(*it.effect, Effect::Receive(_))),
                origin: point.origin.clone(),
                is_final: point.is_final,
            }));
            let parameters = proctype.parameters.iter().map(|it| Address::new(it, &layout)).collect();
            frames.push(Setup { parameters, initial: assignments(&proctype.locals.initial) });
            let mut operands =
                proctype.automaton.edges().flat_map(|it| it.effect.operands()).chain(&proctype.provided);
            uses_timeout |= operands.any(|it| it.any(&mut |part| *part == Expr::Timeout));
        }
        let event = |edge: &Edge| match &*edge.effect {
            Effect::Event { is_send, pattern } => {
                Some((Pattern::new(pattern, &layout), *is_send, edge.target))
            }
            _ => None,
        };
        let points = program.trace.iter().flat_map(|it| &it.automaton.locations);
        let events = points.map(|it| it.edges.iter().filter_map(event).collect()).collect();
        let globals = assignments(&program.globals.initial);
        Code { layout, locations, globals, frames, events, uses_timeout }
    }

    pub fn context(&self) -> Context<'_> {
        Context::new(&self.layout, self)
    }

    #[inline(always)]
    pub fn location(&self, state: &[u8], process: Process) -> &Location {
        &self.locations[self.layout.location(state, process)]
    }

    /// Shows the moves that the process can start, priorities aside.
    #[inline(always)]
    pub fn moves<'a>(&'a self, env: &Env, mut found: impl FnMut(Move<'a>)) {
        let location = self.location(env.state, env.process);
        let is_provided = location.is_provided(env);
        // The last statement that was enabled.
        let mut last: Option<&Statement> = None;
        for statement in &location.statements {
            if let Some(last) = last {
                if last.excludes_all_from(statement) {
                    break;
                }
                if last.shares_d_step(statement) {
                    continue;
                }
            }
            let part = Part { process: env.process, statement };
            let is_enabled = is_provided
                && match &statement.operation {
                    Operation::Condition(condition) => condition.get(env) != 0,
                    Operation::Else => last.is_none() || statement.d_step != 0,
                    Operation::Exit => self.layout.is_last(env.state, env.process),
                    Operation::Receive(pattern) => {
                        let queue = env.context.queue(env.state, pattern.channel.get(env));
                        queue.is_some_and(|queue| pattern.slot(queue, env).is_some())
                    }
                    Operation::Send { channel, values, .. } => {
                        let number = channel.get(env);
                        match env.context.queue(env.state, number) {
                            Some(queue) if queue.is_rendezvous() => {
                                self.receivers(number, &message(values, queue, env), env, &mut |receiver| {
                                    last = Some(statement);
                                    found(Move { part, receiver: Some(receiver), trap: None });
                                });
                                false
                            }
                            queue => queue.is_some_and(|it| !it.is_full(env.state)),
                        }
                    }
                    _ => true,
                };
            if is_enabled || env.context.trap.get().is_some() {
                last = Some(statement);
                found(Move { part, receiver: None, trap: env.context.trap.take() });
            }
        }
    }

    /// Shows the receives of other processes that take this message.
    fn receivers<'a>(&'a self, channel: i32, message: &[i32], sender: &Env, found: &mut dyn FnMut(Part<'a>)) {
        for process in self.layout.processes(sender.state) {
            let (location, env) = (self.location(sender.state, process), &Env { process, ..*sender });
            if !location.has_receive || process == sender.process || !location.is_provided(env) {
                continue;
            }
            let mut last: Option<&Statement> = None;
            for statement in &location.statements {
                if last.is_some_and(|it| it.excludes_all_from(statement)) {
                    break;
                }
                if let Operation::Receive(pattern) = &statement.operation
                    && !last.is_some_and(|it| it.shares_d_step(statement))
                    && pattern.channel.get(env) == channel
                    && pattern.fits(message.len(), |it| message[it], env)
                    && env.context.trap.get().is_none()
                {
                    last = Some(statement);
                    found(Part { process, statement });
                }
            }
        }
    }

    pub fn can_move(&self, env: &Env) -> bool {
        let mut can_move = false;
        self.moves(env, |_| can_move = true);
        can_move
    }

    /// Whether a process of higher priority can move.
    #[inline]
    pub fn is_outranked(&self, env: &Env) -> bool {
        let priority = |process: Process| env.state[process.base as usize];
        let outranks =
            |process| priority(process) > priority(env.process) && self.can_move(&Env { process, ..*env });
        self.layout.program.has_priorities && self.layout.processes(env.state).any(outranks)
    }

    /// Whether no process can move, with `timeout` as given.
    pub fn is_stuck(&self, state: &[u8], timeout: bool) -> bool {
        let context = self.context();
        context.timeout.set(timeout);
        !self.layout.processes(state).any(|it| self.can_move(&context.env(state, it)))
    }

    pub fn marks<'a>(&'a self, state: &'a [u8]) -> impl Iterator<Item = Marks> + 'a {
        self.layout.processes(state).map(|it| self.location(state, it).marks)
    }
}

impl Control for Code {
    fn is_enabled(&self, env: &Env, process: Process) -> bool {
        let Context { depth, trap, .. } = env.context;
        if depth.get() == MAX_DEPTH || trap.get().is_some() {
            return env.context.fail(Trap::Circular) != 0;
        }
        depth.set(depth.get() + 1);
        let (mut is_enabled, mut first_trap) = (false, None);
        self.moves(&Env { process, ..*env }, |it| (is_enabled, first_trap) = (true, first_trap.or(it.trap)));
        depth.set(depth.get() - 1);
        trap.set(first_trap);
        is_enabled
    }

    fn is_at_progress(&self, state: &[u8]) -> bool {
        self.marks(state).any(|it| it.progress)
    }
}

impl Location {
    #[inline(always)]
    fn is_provided(&self, env: &Env) -> bool {
        self.provided.as_ref().is_none_or(|it| it.get(env) != 0)
    }
}

/// The values of a send, as the channel's fields hold them.
#[inline]
pub fn message(values: &[Value], queue: Queue, env: &Env) -> Fields {
    if values.len() != queue.channel.fields.len() {
        env.context.fail(Trap::Fields);
    }
    let mut message = Fields::new();
    for (value, (_, scalar)) in values.iter().zip(&queue.channel.fields) {
        message.push(scalar.wrap(value.get(env)));
    }
    message
}

impl Statement {
    fn new(edge: &Edge, start: usize, layout: &Layout) -> Statement {
        let value = |expr| Value::new(expr, layout);
        let operation = match &*edge.effect {
            Effect::Condition(Expr::Constant(1)) | Effect::Event { .. } => Operation::Skip,
            Effect::Condition(condition) => Operation::Condition(value(condition)),
            Effect::Else => Operation::Else,
            Effect::Assign(place, assigned) => {
                Operation::Assign(Address::new(place, layout), value(assigned))
            }
            Effect::Assert(condition) => Operation::Assert(value(condition)),
            Effect::Print { format, values } => Operation::Print(format.clone(), Value::all(values, layout)),
            Effect::Send { channel, values, is_sorted } => Operation::Send {
                channel: value(channel),
                values: Value::all(values, layout),
                is_sorted: *is_sorted,
            },
            Effect::Receive(receive) => Operation::Receive(Pattern::new(receive, layout)),
            Effect::Run { proctype, arguments, priority, pid } => Operation::Run {
                proctype: *proctype,
                arguments: Value::all(arguments, layout),
                priority: priority.unwrap_or(1),
                pid: pid.as_ref().map(|it| Address::new(it, layout)),
            },
            Effect::SetPriority { pid, priority } => Operation::SetPriority(value(pid), value(priority)),
            Effect::Exit => Operation::Exit,
        };
        let [escape, d_step] = [edge.escape, edge.d_step].map(|it| it.map_or(0, |node| node as u32 + 1));
        let origin = edge.origin.clone();
        Statement { operation, target: start + edge.target, control: edge.control, escape, d_step, origin }
    }

    /// Whether, being enabled, it takes priority over a later statement and all after that.
    #[inline(always)]
    fn excludes_all_from(&self, later: &Statement) -> bool {
        self.escape != 0 && self.escape != later.escape
    }

    #[inline(always)]
    fn shares_d_step(&self, other: &Statement) -> bool {
        self.d_step != 0 && self.d_step == other.d_step
    }
}
