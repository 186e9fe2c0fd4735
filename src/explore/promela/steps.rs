//! The steps from a state. A step is one move, or all the moves of a way through an atomic block, whose
//! inner states are not stored. Those ways are found depth-first.

use super::code::Move;
use super::execute::{Executor, MAX_STATEMENTS};
use super::state::{Process, Trap};
use crate::logic::eval::Unknown;
use rustc_hash::FxHashMap;
use smallvec::SmallVec;
use std::ops::ControlFlow;

/// After so many moves in an atomic block, its states are remembered, since it may loop.
const UNWATCHED_MOVES: usize = 2000;
const MAX_BYTES: usize = 128 << 20;

/// Kept from state to state, so that no step allocates.
#[derive(Default)]
pub struct Buffers {
    next: Vec<u8>,
    /// The states at which an atomic block has other ways to go, end to end.
    forks: Vec<u8>,
    /// The moves of the present way. Each is told by its place among those that were enabled.
    way: Vec<Turn>,
    pending: Vec<Fork>,
    /// How often an atomic block was long.
    pub long_blocks: u64,
}

#[derive(Clone, Copy)]
pub struct Turn {
    pub process: Process,
    pub choice: u32,
    receiver: Option<Process>,
    /// No two turns of a step have the same.
    serial: u32,
}

struct Fork {
    state: std::ops::Range<usize>,
    process: Process,
    choice: u32,
    depth: usize,
}

/// Is shown a `_pid`, the next state, and the way there.
pub trait Visitor: FnMut(usize, &[u8], &[Turn]) -> ControlFlow<()> {}

impl<F: FnMut(usize, &[u8], &[Turn]) -> ControlFlow<()>> Visitor for F {}

/// The expansion of one state.
pub struct Expansion<'a> {
    pub executor: Executor<'a>,
    buffers: &'a mut Buffers,
    state: &'a [u8],
    has_moved: bool,
    /// The first process with a move that has no outcome.
    pub gap: Option<(usize, Unknown)>,
}

impl<'a> Expansion<'a> {
    pub fn new(executor: Executor<'a>, buffers: &'a mut Buffers, state: &'a [u8]) -> Self {
        Expansion { executor, buffers, state, has_moved: false, gap: None }
    }

    pub fn all(&mut self, visit: &mut impl Visitor) -> ControlFlow<()> {
        let code = self.executor.code;
        for timeout in [false, true] {
            for process in code.layout.processes(self.state) {
                self.of(process, timeout, visit)?;
            }
            if self.has_moved || !code.uses_timeout {
                break;
            }
        }
        ControlFlow::Continue(())
    }

    #[inline(always)]
    pub fn of(&mut self, process: Process, timeout: bool, visit: &mut impl Visitor) -> ControlFlow<()> {
        let (code, mut moves) = (self.executor.code, SmallVec::<[Move; 8]>::new());
        self.executor.context.timeout.set(timeout);
        let env = &self.executor.context.env(self.state, process);
        if code.is_outranked(env) {
            return ControlFlow::Continue(());
        }
        code.moves(env, |it| moves.push(it));
        for (choice, first) in moves.iter().enumerate() {
            self.has_moved = true;
            self.executor.context.timeout.set(timeout);
            let Buffers { next, way, .. } = self.buffers;
            next.clear();
            next.extend_from_slice(self.state);
            way.clear();
            way.push(turn(first, choice as u32, 0));
            match self.executor.apply(*first, next, &mut ()) {
                Ok(None) if first.receiver.is_none() => visit(process.pid as usize, next, way)?,
                Ok(None) => self.finish(process, visit)?,
                Ok(Some(holder)) => self.atomic(process, holder, visit)?,
                Err(trap) => self.note(process, trap),
            }
        }
        ControlFlow::Continue(())
    }

    fn note(&mut self, process: Process, trap: Trap) {
        let unknown = if trap == Trap::TooLarge { Unknown::TooLarge } else { Unknown::IllDefined };
        self.gap.get_or_insert((process.pid as usize, unknown));
    }

    /// A rendezvous is a step of its receiver too, as far as fairness goes. That matters only if the
    /// receiver could have moved by itself, so only then is the step shown a second time.
    fn finish(&mut self, starter: Process, visit: &mut impl Visitor) -> ControlFlow<()> {
        let (Buffers { next, way, .. }, code) = (&*self.buffers, self.executor.code);
        visit(starter.pid as usize, next, way)?;
        for receiver in way.iter().filter_map(|it| it.receiver) {
            let was_there = receiver.base as usize <= self.state.len();
            if was_there
                && receiver != starter
                && code.can_move(&self.executor.context.env(self.state, receiver))
            {
                visit(receiver.pid as usize, next, way)?;
            }
        }
        ControlFlow::Continue(())
    }

    /// Follows all ways on from the state in `next`, where `holder` is inside an atomic block.
    fn atomic(&mut self, starter: Process, holder: Process, visit: &mut impl Visitor) -> ControlFlow<()> {
        let code = self.executor.code;
        self.executor.context.timeout.set(false);
        self.buffers.pending.clear();
        self.buffers.forks.clear();
        // Each with the depth and serial of the turn that led to it.
        let mut seen = FxHashMap::<(Vec<u8>, u32), (usize, u32)>::default();
        let mut position = Some((holder, 0));
        for serial in 1..=MAX_STATEMENTS {
            let Buffers { next, forks, way, pending, long_blocks } = self.buffers;
            let (process, choice) = match position.take() {
                Some(position) => position,
                None => {
                    let Some(fork) = pending.pop() else { return ControlFlow::Continue(()) };
                    next.clear();
                    next.extend_from_slice(&forks[fork.state.clone()]);
                    forks.truncate(fork.state.start);
                    way.truncate(fork.depth);
                    (fork.process, fork.choice)
                }
            };
            if serial > UNWATCHED_MOVES && choice == 0 {
                *long_blocks += 1;
                if (seen.len() * (next.len() + 64)).max(forks.len()) > MAX_BYTES {
                    break;
                }
                let arrival = (way.len() - 1, way[way.len() - 1].serial);
                let (depth, first) = *seen.entry((next.clone(), process.pid)).or_insert(arrival);
                if (depth, first) != arrival {
                    // A block that never ends is a step that changes nothing that anyone can see.
                    if way.get(depth).is_some_and(|it| it.serial == first) {
                        visit(starter.pid as usize, self.state, &way[..1])?;
                    }
                    continue;
                }
            }
            let (env, mut chosen, mut count) = (&self.executor.context.env(next, process), None, 0);
            if !code.is_outranked(env) {
                code.moves(env, |it| {
                    if count == choice {
                        chosen = Some(it);
                    }
                    count += 1;
                });
            }
            let Some(chosen) = chosen else {
                self.finish(starter, visit)?;
                continue;
            };
            if choice + 1 < count {
                let state = forks.len()..forks.len() + next.len();
                forks.extend_from_slice(next);
                pending.push(Fork { state, process, choice: choice + 1, depth: way.len() });
            }
            way.push(turn(&chosen, choice, serial as u32));
            match self.executor.apply(chosen, next, &mut ()) {
                Ok(Some(holder)) => position = Some((holder, 0)),
                Ok(None) => self.finish(starter, visit)?,
                Err(trap) => self.note(starter, trap),
            }
        }
        self.note(starter, Trap::TooLarge);
        ControlFlow::Continue(())
    }
}

#[inline(always)]
fn turn(taken: &Move, choice: u32, serial: u32) -> Turn {
    Turn { process: taken.part.process, choice, receiver: taken.receiver.map(|it| it.process), serial }
}
