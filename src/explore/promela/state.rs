//! A packed state: the globals, and then for each process its location and its locals. Locations are
//! numbered through all proctypes, so one also tells the type of its process, and so its size.

use crate::model::promela::Program;
use crate::model::promela::expression::Scalar;
use crate::model::promela::layout::Channel;
use std::sync::Arc;

#[derive(Clone, Copy, Default, PartialEq, Eq, Debug)]
pub struct Process {
    pub pid: u32,
    /// Where its locals start.
    pub base: u32,
}

/// What can go wrong so that a step has no outcome.
#[derive(Clone, Copy, PartialEq, Eq, Debug, thiserror::Error)]
pub enum Trap {
    #[error("an index is outside its array")]
    Index,
    #[error("a number is divided by zero")]
    Division,
    #[error("a channel is used that was never made, or is gone")]
    NoChannel,
    #[error("a message has other fields than its channel")]
    Fields,
    #[error("a `d_step` blocks")]
    Blocked,
    #[error("a `d_step` attempts a rendezvous")]
    Rendezvous,
    #[error("there would be more than 255 processes")]
    Processes,
    #[error("there would be more than 255 channels")]
    Channels,
    #[error("`enabled` depends on itself")]
    Circular,
    /// This is a limit of the checker, and no fault of the model.
    #[error("the step or its outcome is too large")]
    TooLarge,
}

pub struct Layout {
    pub program: Arc<Program>,
    /// The number of each proctype's first location.
    pub starts: Vec<usize>,
    /// By location: its proctype, and the bytes from the base of such a process to that of the next.
    owners: Vec<(u32, u32)>,
    /// The bytes of a location.
    pub width: usize,
}

/// A channel in some state.
#[derive(Clone, Copy)]
pub struct Queue<'a> {
    pub channel: &'a Channel,
    offset: usize,
    pub owner: Option<Process>,
}

#[inline(always)]
pub fn load(state: &[u8], at: usize, scalar: Scalar) -> i32 {
    match scalar.size() {
        1 => state[at].into(),
        2 => scalar.wrap(u16::from_le_bytes([state[at], state[at + 1]]).into()),
        _ => state[at..].first_chunk().map_or(0, |bytes| i32::from_le_bytes(*bytes)),
    }
}

#[inline(always)]
pub fn store(state: &mut [u8], at: usize, scalar: Scalar, value: i32) {
    let bytes = scalar.wrap(value).to_le_bytes();
    match scalar.size() {
        1 => state[at] = bytes[0],
        2 => state[at..at + 2].copy_from_slice(&bytes[..2]),
        _ => state[at..at + 4].copy_from_slice(&bytes),
    }
}

impl Layout {
    pub fn new(program: Arc<Program>) -> Layout {
        let locations: usize = program.proctypes.iter().map(|it| it.automaton.locations.len()).sum();
        let (mut starts, mut owners, width) = (Vec::new(), Vec::new(), if locations > 256 { 2 } else { 1 });
        for (index, proctype) in program.proctypes.iter().enumerate() {
            starts.push(owners.len());
            let owner = (index as u32, (proctype.locals.size + width) as u32);
            owners.extend(proctype.automaton.locations.iter().map(|_| owner));
        }
        Layout { program, starts, owners, width }
    }

    #[inline(always)]
    pub fn location(&self, state: &[u8], process: Process) -> usize {
        let low = usize::from(state[process.base as usize - 1]);
        if self.width == 1 { low } else { low | usize::from(state[process.base as usize - 2]) << 8 }
    }

    #[inline(always)]
    pub fn set_location(&self, state: &mut [u8], process: Process, location: usize) {
        state[process.base as usize - 1] = location as u8;
        if self.width == 2 {
            state[process.base as usize - 2] = (location >> 8) as u8;
        }
    }

    pub fn proctype(&self, state: &[u8], process: Process) -> usize {
        self.owners[self.location(state, process)].0 as usize
    }

    #[inline]
    pub fn processes<'a>(&'a self, state: &'a [u8]) -> impl Iterator<Item = Process> + 'a {
        let mut next = Process { pid: 0, base: (self.program.globals.size + self.width) as u32 };
        std::iter::from_fn(move || {
            if next.base as usize > state.len() {
                return None;
            }
            let process = next;
            next = Process { pid: next.pid + 1, base: next.base + self.owners[self.location(state, next)].1 };
            Some(process)
        })
    }

    pub fn process(&self, state: &[u8], pid: i32) -> Option<Process> {
        self.processes(state).nth(usize::try_from(pid).ok()?)
    }

    pub fn is_last(&self, state: &[u8], process: Process) -> bool {
        (process.base + self.owners[self.location(state, process)].1) as usize > state.len()
    }

    fn own_channels(&self, state: &[u8], process: Process) -> &[Channel] {
        &self.program.proctypes[self.proctype(state, process)].locals.channels
    }

    /// The global ones, and those of the processes with a lower `_pid`.
    pub fn channels_before(&self, state: &[u8], pid: u32) -> usize {
        let earlier = self.processes(state).take(pid as usize);
        self.program.globals.channels.len()
            + earlier.map(|it| self.own_channels(state, it).len()).sum::<usize>()
    }

    /// Channels are numbered from 1, in the order in which they lie in the state.
    #[inline]
    pub fn queue(&self, state: &[u8], number: i32) -> Option<Queue<'_>> {
        let (mut index, globals) = (usize::try_from(number - 1).ok()?, &self.program.globals.channels);
        if let Some(channel) = globals.get(index) {
            return Some(Queue { channel, offset: channel.offset, owner: None });
        }
        index -= globals.len();
        for process in self.processes(state) {
            let own = self.own_channels(state, process);
            if let Some(channel) = own.get(index) {
                return Some(Queue {
                    channel,
                    offset: process.base as usize + channel.offset,
                    owner: Some(process),
                });
            }
            index -= own.len();
        }
        None
    }
}

impl Queue<'_> {
    pub fn is_rendezvous(self) -> bool {
        self.channel.capacity == 0
    }

    #[inline]
    pub fn length(self, state: &[u8]) -> usize {
        if self.is_rendezvous() { 0 } else { state[self.offset].into() }
    }

    #[inline]
    pub fn is_full(self, state: &[u8]) -> bool {
        !self.is_rendezvous() && self.length(state) == self.channel.capacity
    }

    fn slot(self, slot: usize) -> usize {
        self.offset + 1 + slot * self.channel.message_size
    }

    #[inline]
    pub fn field(self, state: &[u8], slot: usize, field: usize) -> i32 {
        let (offset, scalar) = self.channel.fields[field];
        load(state, self.slot(slot) + offset, scalar)
    }

    pub fn message(self, state: &[u8], slot: usize) -> impl Iterator<Item = i32> {
        (0..self.channel.fields.len()).map(move |field| self.field(state, slot, field))
    }

    pub fn insert(self, state: &mut [u8], slot: usize, message: &[i32]) {
        let (start, end) = (self.slot(slot), self.slot(self.length(state)));
        if start < end {
            state.copy_within(start..end, self.slot(slot + 1));
        }
        for ((offset, scalar), value) in self.channel.fields.iter().zip(message) {
            store(state, start + offset, *scalar, *value);
        }
        state[self.offset] += 1;
    }

    pub fn remove(self, state: &mut [u8], slot: usize) {
        let end = self.slot(self.length(state));
        state.copy_within(self.slot(slot + 1)..end, self.slot(slot));
        state[end - self.channel.message_size..end].fill(0);
        state[self.offset] -= 1;
    }
}
