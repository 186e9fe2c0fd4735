//! Expressions compiled to closures. A constant or a byte at a fixed place is read with no call.

use super::state::{Layout, Process, Queue, Trap, load};
use crate::model::promela::expression::{Binary, Expr, Field, Place, Receive, Remote, Scalar, Scope};
use std::cell::Cell;

/// What an expression may ask of the processes' code.
pub trait Control: Sync {
    fn is_enabled(&self, env: &Env, process: Process) -> bool;

    fn is_at_progress(&self, state: &[u8]) -> bool;
}

/// What stays the same through a step.
pub struct Context<'a> {
    pub layout: &'a Layout,
    pub control: &'a dyn Control,
    pub timeout: Cell<bool>,
    /// An expression that goes wrong sets this, and gives some value that is safe to use.
    pub trap: Cell<Option<Trap>>,
    /// The calls of `enabled` that are open.
    pub depth: Cell<u8>,
}

#[derive(Clone, Copy)]
pub struct Env<'a> {
    pub context: &'a Context<'a>,
    pub state: &'a [u8],
    pub process: Process,
}

pub enum Value {
    Constant(i32),
    GlobalByte(usize),
    LocalByte(usize),
    Computed(Box<dyn Fn(&Env) -> i32 + Send + Sync>),
}

pub struct Address {
    is_local: bool,
    offset: usize,
    /// Each with its array's length and stride.
    indices: Vec<(Value, usize, usize)>,
    pub scalar: Scalar,
}

/// A receive, a poll or an event of a trace.
pub struct Pattern {
    pub channel: Value,
    pub width: usize,
    matched: Vec<(usize, Value)>,
    pub stored: Vec<(usize, Address)>,
    is_random: bool,
    pub keeps: bool,
}

impl<'a> Context<'a> {
    pub fn new(layout: &'a Layout, control: &'a dyn Control) -> Self {
        Context { layout, control, timeout: false.into(), trap: None.into(), depth: 0.into() }
    }

    #[inline(always)]
    pub fn env(&'a self, state: &'a [u8], process: Process) -> Env<'a> {
        Env { context: self, state, process }
    }

    #[cold]
    pub fn fail(&self, trap: Trap) -> i32 {
        self.trap.set(self.trap.get().or(Some(trap)));
        0
    }

    #[inline]
    pub fn queue(&self, state: &[u8], number: i32) -> Option<Queue<'a>> {
        let queue = self.layout.queue(state, number);
        if queue.is_none() {
            self.fail(Trap::NoChannel);
        }
        queue
    }
}

fn computed(function: impl Fn(&Env) -> i32 + Send + Sync + 'static) -> Value {
    Value::Computed(Box::new(function))
}

impl Value {
    #[inline(always)]
    pub fn get(&self, env: &Env) -> i32 {
        match self {
            Value::Constant(value) => *value,
            Value::GlobalByte(offset) => env.state[*offset].into(),
            Value::LocalByte(offset) => env.state[env.process.base as usize + offset].into(),
            Value::Computed(function) => function(env),
        }
    }

    pub fn all(exprs: &[Expr], layout: &Layout) -> Vec<Value> {
        exprs.iter().map(|it| Value::new(it, layout)).collect()
    }

    pub fn new(expr: &Expr, layout: &Layout) -> Value {
        let compiled = |expr| Value::new(expr, layout);
        match expr {
            Expr::Constant(value) => Value::Constant(*value),
            Expr::Load(place) => loaded(Address::new(place, layout)),
            Expr::Not(operand) => binary(Binary::Equal, compiled(operand), Value::Constant(0)),
            Expr::Binary(operator, operands) => {
                binary(*operator, compiled(&operands[0]), compiled(&operands[1]))
            }
            Expr::Conditional(operands) => {
                let [condition, then, otherwise] = operands.each_ref().map(compiled);
                computed(move |env| if condition.get(env) != 0 { then.get(env) } else { otherwise.get(env) })
            }
            Expr::Pid => computed(|env| env.process.pid as i32),
            Expr::ProcessCount => computed(|env| env.context.layout.processes(env.state).count() as i32),
            Expr::Timeout => computed(|env| env.context.timeout.get().into()),
            Expr::NoProgress => computed(|env| (!env.context.control.is_at_progress(env.state)).into()),
            &Expr::OwnChannel(index) => computed(move |env| {
                (env.context.layout.channels_before(env.state, env.process.pid) + index + 1) as i32
            }),
            Expr::Length(channel) => of_queue(compiled(channel), |queue, env| queue.length(env.state) as i32),
            Expr::IsFull(channel) => {
                of_queue(compiled(channel), |queue, env| queue.is_full(env.state).into())
            }
            Expr::Poll(receive) => {
                let pattern = Pattern::new(receive, layout);
                of_queue(compiled(&receive.channel), move |queue, env| {
                    pattern.slot(queue, env).is_some().into()
                })
            }
            Expr::IsEnabled(pid) => {
                of_pid(compiled(pid), |it, env| env.context.control.is_enabled(env, it).into())
            }
            Expr::PriorityOf(pid) if layout.program.has_priorities => {
                of_pid(compiled(pid), |it, env| env.state[it.base as usize].into())
            }
            Expr::PriorityOf(pid) => of_pid(compiled(pid), |_, _| 1),
            Expr::At(remote, label) => {
                let labels = &layout.program.proctypes[remote.proctype].automaton.labels;
                let own = labels.get(label.as_str()).into_iter().flatten();
                let locations: Vec<usize> = own.map(|it| it + layout.starts[remote.proctype]).collect();
                of_remote(remote, layout, move |it, env| {
                    locations.contains(&env.context.layout.location(env.state, it)).into()
                })
            }
            Expr::RemoteLoad(remote, place) => {
                let address = Address::new(place, layout);
                of_remote(remote, layout, move |it, env| {
                    load(env.state, it.base as usize + address.offset(env), address.scalar)
                })
            }
            // A formula is taken apart above its temporal operators, and only the rest is compiled.
            Expr::Temporal(..) => Value::Constant(0),
        }
    }
}

fn loaded(address: Address) -> Value {
    match address.scalar.size() {
        1 if address.indices.is_empty() && address.is_local => Value::LocalByte(address.offset),
        1 if address.indices.is_empty() => Value::GlobalByte(address.offset),
        1 => computed(move |env| env.state[address.at(env)].into()),
        _ => computed(move |env| load(env.state, address.at(env), address.scalar)),
    }
}

fn binary(operator: Binary, left: Value, right: Value) -> Value {
    // Each operator gets closures of its own, so that none asks at run time which it is.
    macro_rules! specialised {
        ($($name:ident)*) => {
            match (operator, right) {
                (Binary::And, right) => computed(move |env| (left.get(env) != 0 && right.get(env) != 0).into()),
                (Binary::Or, right) => computed(move |env| (left.get(env) != 0 || right.get(env) != 0).into()),
                $((Binary::$name, Value::Constant(right)) => {
                    computed(move |env| applied(Binary::$name, left.get(env), right, env))
                }
                (Binary::$name, right) => {
                    computed(move |env| applied(Binary::$name, left.get(env), right.get(env), env))
                })*
            }
        };
    }
    specialised!(BitOr BitXor BitAnd Equal Unequal Less AtMost Greater AtLeast ShiftLeft ShiftRight
        Add Subtract Multiply Divide Remainder Iff)
}

#[inline(always)]
fn applied(operator: Binary, left: i32, right: i32, env: &Env) -> i32 {
    operator.apply(left, right).unwrap_or_else(|| env.context.fail(Trap::Division))
}

fn of_queue(channel: Value, read: impl Fn(Queue, &Env) -> i32 + Send + Sync + 'static) -> Value {
    computed(move |env| env.context.queue(env.state, channel.get(env)).map_or(0, |queue| read(queue, env)))
}

/// Of a process that is not there, all is 0.
fn of_pid(pid: Value, read: impl Fn(Process, &Env) -> i32 + Send + Sync + 'static) -> Value {
    computed(move |env| env.context.layout.process(env.state, pid.get(env)).map_or(0, |it| read(it, env)))
}

fn of_remote(
    remote: &Remote,
    layout: &Layout,
    read: impl Fn(Process, &Env) -> i32 + Send + Sync + 'static,
) -> Value {
    let (proctype, pid) = (remote.proctype, remote.pid.as_ref().map(|it| Value::new(it, layout)));
    computed(move |env| {
        let (layout, pid) = (env.context.layout, pid.as_ref().map(|it| it.get(env)));
        let is_meant = |it: &Process| {
            pid.is_none_or(|pid| pid == it.pid as i32) && layout.proctype(env.state, *it) == proctype
        };
        layout.processes(env.state).find(is_meant).map_or(0, |it| read(it, env))
    })
}

impl Address {
    pub fn new(place: &Place, layout: &Layout) -> Address {
        let indices = place.indices.iter().map(|it| (Value::new(&it.value, layout), it.length, it.stride));
        let is_local = place.scope == Scope::Local;
        Address { is_local, offset: place.offset, indices: indices.collect(), scalar: place.scalar }
    }

    /// Within its frame.
    #[inline(always)]
    fn offset(&self, env: &Env) -> usize {
        let mut offset = self.offset;
        for (index, length, stride) in &self.indices {
            let index = index.get(env) as usize;
            offset += if index < *length { index * stride } else { env.context.fail(Trap::Index) as usize };
        }
        offset
    }

    #[inline(always)]
    pub fn at(&self, env: &Env) -> usize {
        self.offset(env) + if self.is_local { env.process.base as usize } else { 0 }
    }
}

impl Pattern {
    pub fn new(receive: &Receive, layout: &Layout) -> Pattern {
        let (mut matched, mut stored) = (Vec::new(), Vec::new());
        for (index, field) in receive.fields.iter().enumerate() {
            match field {
                Field::Match(value) => matched.push((index, Value::new(value, layout))),
                Field::Store(place) => stored.push((index, Address::new(place, layout))),
                Field::Ignore => {}
            }
        }
        let (channel, width) = (Value::new(&receive.channel, layout), receive.fields.len());
        Pattern { channel, width, matched, stored, is_random: receive.is_random, keeps: receive.keeps }
    }

    /// Whether a message with so many fields matches. It may have more than the pattern.
    #[inline]
    pub fn fits(&self, width: usize, field: impl Fn(usize) -> i32, env: &Env) -> bool {
        if self.width > width {
            env.context.fail(Trap::Fields);
            return false;
        }
        self.matched.iter().all(|(index, value)| field(*index) == value.get(env))
    }

    /// That of the message which it would take.
    #[inline]
    pub fn slot(&self, queue: Queue, env: &Env) -> Option<usize> {
        let length = queue.length(env.state);
        let mut slots = 0..if self.is_random { length } else { length.min(1) };
        slots.find(|slot| self.fits(queue.channel.fields.len(), |it| queue.field(env.state, *slot, it), env))
    }
}
