//! Carries out a move, in place.

use super::code::{Code, Fields, Move, Operation, Part, Statement, message};
use super::evaluate::{Address, Context, Pattern, Value};
use super::state::{Process, Trap, load, store};
use crate::explore::reason::{Fault, FaultKind};
use crate::model::promela::automaton::Control;
use crate::model::promela::layout::{MAX_CHANNELS, MAX_PROCESSES, MAX_STATE_BYTES};

/// The statements of one `d_step`, or of all the ways through one atomic block.
pub const MAX_STATEMENTS: usize = 10_000_000;

/// Is told what a move does. A search uses `()`, which costs nothing.
pub trait Observer {
    /// It is about to be carried out.
    fn statement(&mut self, _part: Part, _state: &[u8]) {}

    fn message(&mut self, _channel: i32, _fields: &[i32], _is_sent: bool, _state: &[u8]) {}

    fn print(&mut self, _format: &str, _values: &[i32]) {}
}

impl Observer for () {}

pub struct Executor<'a> {
    pub code: &'a Code,
    pub context: Context<'a>,
    /// Only the first is kept.
    pub faults: &'a mut Vec<Fault>,
}

impl<'a> Executor<'a> {
    pub fn new(code: &'a Code, faults: &'a mut Vec<Fault>) -> Self {
        Executor { code, context: code.context(), faults }
    }

    #[cold]
    fn report(&mut self, what: impl FnOnce() -> String) {
        if self.faults.is_empty() {
            self.faults.push(Fault { kind: FaultKind::Assertion, place: what().into() });
        }
    }

    #[cold]
    fn trapped(&mut self, trap: Trap, statement: &Statement) -> Trap {
        if trap != Trap::TooLarge {
            self.report(|| format!("{trap} at {}", statement.origin));
        }
        trap
    }

    pub fn initial_state(&mut self) -> Result<Vec<u8>, Trap> {
        let program = &self.code.layout.program;
        let mut state = vec![0; program.globals.size];
        self.initialise(&self.code.globals, Process::default(), &mut state);
        for proctype in &program.active {
            self.spawn(*proctype, &[], program.proctypes[*proctype].priority, &mut state);
        }
        let Some(trap) = self.context.trap.take() else { return Ok(state) };
        self.report(|| format!("{trap} in an initial value"));
        Err(trap)
    }

    /// Gives the process that goes on alone, if the move ends inside an atomic block.
    #[inline(always)]
    pub fn apply(
        &mut self,
        step: Move,
        state: &mut Vec<u8>,
        observer: &mut impl Observer,
    ) -> Result<Option<Process>, Trap> {
        if let Some(trap) = step.trap {
            return Err(self.trapped(trap, step.part.statement));
        }
        let Part { process, mut statement } = match step.receiver {
            Some(receiver) => self.handshake(step.part, receiver, state, observer).map(|()| receiver)?,
            None => self.execute(step.part, state, observer).map(|()| step.part)?,
        };
        if statement.control == Control::DStep {
            statement = self.finish_d_step(process, state, observer)?;
        }
        if let Some(last) = &self.code.layout.program.last {
            state[last.offset] = process.pid as u8;
        }
        Ok((statement.control == Control::Atomic).then_some(process))
    }

    /// Gives its last statement.
    fn finish_d_step(
        &mut self,
        process: Process,
        state: &mut Vec<u8>,
        observer: &mut impl Observer,
    ) -> Result<&'a Statement, Trap> {
        let code = self.code;
        for _ in 0..MAX_STATEMENTS {
            let mut first = None;
            code.moves(&self.context.env(state, process), |it| first = first.or(Some(it)));
            let part = match first {
                None => return Err(self.trapped(Trap::Blocked, &code.location(state, process).statements[0])),
                Some(Move { trap: Some(trap), part, .. }) => return Err(self.trapped(trap, part.statement)),
                Some(Move { receiver: Some(_), part, .. }) => {
                    return Err(self.trapped(Trap::Rendezvous, part.statement));
                }
                Some(Move { part, .. }) => part,
            };
            self.execute(part, state, observer)?;
            if part.statement.control != Control::DStep {
                return Ok(part.statement);
            }
        }
        Err(Trap::TooLarge)
    }

    #[inline(always)]
    fn execute(&mut self, part: Part, state: &mut Vec<u8>, observer: &mut impl Observer) -> Result<(), Trap> {
        observer.statement(part, state);
        let env = &self.context.env(state, part.process);
        match &part.statement.operation {
            Operation::Skip | Operation::Condition(_) | Operation::Else => return self.arrive(part, state),
            Operation::Assign(address, value) => {
                let (at, value) = (address.at(env), value.get(env));
                store(state, at, address.scalar, value);
            }
            Operation::Assert(condition) => {
                if condition.get(env) == 0 && self.context.trap.get().is_none() {
                    self.report(|| format!("an assertion fails at {}", part.statement.origin));
                }
            }
            Operation::Exit => {
                state.truncate(part.process.base as usize - self.code.layout.width);
                return Ok(());
            }
            _ => self.execute_long(part, state, observer),
        }
        self.arrive(part, state)
    }

    #[inline(always)]
    fn arrive(&mut self, part: Part, state: &mut [u8]) -> Result<(), Trap> {
        self.code.layout.set_location(state, part.process, part.statement.target);
        match self.context.trap.take() {
            Some(trap) => Err(self.trapped(trap, part.statement)),
            None => Ok(()),
        }
    }

    /// The operations that are kept out of the search's innermost loop.
    fn execute_long(&mut self, part: Part, state: &mut Vec<u8>, observer: &mut impl Observer) {
        let (env, layout) = (&self.context.env(state, part.process), &self.code.layout);
        let all = |values: &[Value]| values.iter().map(|it| it.get(env)).collect::<Fields>();
        match &part.statement.operation {
            Operation::Print(format, values) => observer.print(format, &all(values)),
            Operation::Send { channel, values, is_sorted } => {
                let number = channel.get(env);
                let Some(queue) = layout.queue(state, number) else { return };
                let (message, length) = (message(values, queue, env), queue.length(state));
                let is_greater = |slot: &usize| queue.message(state, *slot).gt(message.iter().copied());
                let slot = if *is_sorted { (0..length).find(is_greater) } else { None };
                queue.insert(state, slot.unwrap_or(length), &message);
                self.communicated(part, number, &message, true, state, observer);
            }
            Operation::Receive(pattern) => {
                let number = pattern.channel.get(env);
                let Some(queue) = layout.queue(state, number) else { return };
                let Some(slot) = pattern.slot(queue, env) else { return };
                let message: Fields = queue.message(state, slot).collect();
                self.deliver(pattern, &message, part.process, state);
                if !pattern.keeps {
                    queue.remove(state, slot);
                    self.communicated(part, number, &message, false, state, observer);
                }
            }
            Operation::Run { proctype, arguments, priority, pid } => {
                let (arguments, result) = (all(arguments), pid.as_ref().map(|it| (it.at(env), it.scalar)));
                let started = self.spawn(*proctype, &arguments, *priority, state);
                if let Some((at, scalar)) = result {
                    store(state, at, scalar, started as i32);
                }
            }
            Operation::SetPriority(pid, priority) => {
                let (process, priority) = (layout.process(state, pid.get(env)), priority.get(env));
                if let Some(process) = process {
                    state[process.base as usize] = priority as u8;
                }
            }
            _ => {}
        }
    }

    fn handshake(
        &mut self,
        sender: Part,
        receiver: Part,
        state: &mut [u8],
        observer: &mut impl Observer,
    ) -> Result<(), Trap> {
        if sender.statement.control == Control::DStep {
            return Err(self.trapped(Trap::Rendezvous, sender.statement));
        }
        let env = &self.context.env(state, sender.process);
        if let Operation::Send { channel, values, .. } = &sender.statement.operation
            && let Operation::Receive(pattern) = &receiver.statement.operation
            && let number = channel.get(env)
            && let Some(queue) = self.code.layout.queue(state, number)
        {
            let message = message(values, queue, env);
            observer.statement(sender, state);
            self.communicated(sender, number, &message, true, state, observer);
            self.arrive(sender, state)?;
            observer.statement(receiver, state);
            self.deliver(pattern, &message, receiver.process, state);
            self.communicated(receiver, number, &message, false, state, observer);
        }
        self.arrive(receiver, state)
    }

    fn deliver(&self, pattern: &Pattern, message: &[i32], process: Process, state: &mut [u8]) {
        for (field, address) in &pattern.stored {
            store(state, address.at(&self.context.env(state, process)), address.scalar, message[*field]);
        }
    }

    fn initialise(&self, assignments: &[(Address, Value)], process: Process, state: &mut [u8]) {
        for (address, value) in assignments {
            let env = &self.context.env(state, process);
            let (at, value) = (address.at(env), value.get(env));
            store(state, at, address.scalar, value);
        }
    }

    /// Gives the new `_pid`.
    fn spawn(&self, proctype: usize, arguments: &[i32], priority: u8, state: &mut Vec<u8>) -> u32 {
        let (layout, setup) = (&self.code.layout, &self.code.frames[proctype]);
        let locals = &layout.program.proctypes[proctype].locals;
        let process = Process {
            pid: layout.processes(state).count() as u32,
            base: (state.len() + layout.width) as u32,
        };
        let excesses = [
            (process.pid as usize >= MAX_PROCESSES, Trap::Processes),
            (
                layout.channels_before(state, process.pid) + locals.channels.len() > MAX_CHANNELS,
                Trap::Channels,
            ),
            (state.len() + locals.size > MAX_STATE_BYTES + 2 * MAX_PROCESSES, Trap::TooLarge),
        ];
        if let Some((_, trap)) = excesses.iter().find(|it| it.0) {
            return self.context.fail(*trap) as u32;
        }
        state.resize(process.base as usize + locals.size, 0);
        layout.set_location(state, process, layout.starts[proctype]);
        if layout.program.has_priorities {
            state[process.base as usize] = priority;
        }
        for (address, value) in setup.parameters.iter().zip(arguments) {
            let at = address.at(&self.context.env(state, process));
            store(state, at, address.scalar, *value);
        }
        self.initialise(&setup.initial, process, state);
        process.pid
    }

    /// Tells the observer of a send or a receive, and moves the `trace` or `notrace` on.
    #[inline]
    fn communicated(
        &mut self,
        part: Part,
        channel: i32,
        message: &[i32],
        is_sent: bool,
        state: &mut [u8],
        observer: &mut impl Observer,
    ) {
        observer.message(channel, message, is_sent, state);
        let Some(trace) = &self.code.layout.program.trace else { return };
        let (events, env) = (&self.code.events, &self.context.env(state, part.process));
        let watches = |(pattern, is_send, _): &&(Pattern, bool, usize)| {
            *is_send == is_sent && pattern.channel.get(env) == channel
        };
        if !events.iter().flatten().any(|it| watches(&it)) {
            return;
        }
        let here =
            events.get(load(state, trace.place.offset, trace.place.scalar) as usize).into_iter().flatten();
        let mut matching =
            here.filter(watches).filter(|it| it.0.fits(message.len(), |field| message[field], env));
        let (target, is_ambiguous) = (matching.next().map(|it| it.2), matching.next().is_some());
        let points = &trace.automaton.locations;
        let complaint = match target {
            _ if is_ambiguous => Some("two events of the trace match"),
            Some(target) if trace.is_negated && points[target].is_final => {
                Some("the `notrace` is matched in full")
            }
            None if !trace.is_negated => Some("no event of the `trace` matches"),
            _ => None,
        };
        if let Some(complaint) = complaint {
            self.report(|| format!("{complaint} at {}", part.statement.origin));
        }
        // A `notrace` that has missed an event is over.
        let end = || points.iter().position(|it| it.is_final).unwrap_or(points.len());
        if let Some(next) = target.or_else(|| trace.is_negated.then(end)) {
            store(state, trace.place.offset, trace.place.scalar, next as i32);
        }
    }
}
