//! When a search stops short, and how another thread follows and cancels it.

use std::fmt;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering};
use std::time::{Duration, Instant};

const DEFAULT_STATES: usize = 5_000_000;
const DEFAULT_TIME: Duration = Duration::from_secs(60);
/// How long a search with no limit from the user goes on, once it cannot end with all holding.
const PATIENCE: Duration = Duration::from_secs(5);
/// Likewise, once it has left out some values of a choice.
const SAMPLE: usize = 100_000;
/// Keeps the numbers of states and edges within 32 bits.
const MOST_BYTES: u64 = 16 << 30;

#[derive(Clone, Copy, Debug)]
pub struct Limits {
    pub states: Option<usize>,
    pub time: Option<Duration>,
    pub megabytes: usize,
    /// How many values are tried of a choice that has too many.
    pub choices: usize,
}

impl Default for Limits {
    fn default() -> Self {
        Limits { states: None, time: None, megabytes: 1024, choices: 8 }
    }
}

#[derive(Default, Debug)]
pub struct Watch {
    pub cancel: Arc<AtomicBool>,
    states: AtomicUsize,
}

/// Why a search stopped before it had seen every state.
#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub enum Cut {
    States,
    Time,
    Memory,
    Cancelled,
    /// Not all could hold, and there was no end in sight.
    Patience,
}

#[derive(Clone)]
pub struct Clock {
    limits: Limits,
    watch: Arc<Watch>,
    started: Instant,
}

impl Watch {
    pub fn cancelled_by(cancel: Arc<AtomicBool>) -> Watch {
        Watch { cancel, ..Watch::default() }
    }

    /// How many states have been found so far.
    pub fn states(&self) -> usize {
        self.states.load(Ordering::Relaxed)
    }

    pub fn is_cancelled(&self) -> bool {
        self.cancel.load(Ordering::Relaxed)
    }
}

impl Clock {
    pub fn start(limits: Limits, watch: &Arc<Watch>) -> Self {
        Clock { limits, watch: watch.clone(), started: Instant::now() }
    }

    /// The most states that may be stored.
    pub fn room(&self) -> usize {
        self.limits.states.unwrap_or(DEFAULT_STATES)
    }

    /// Publishes the progress, and says why the search must stop, if it must.
    pub fn cut(&self, states: usize, bytes: usize, has_failure: bool, has_gap: bool) -> Option<Cut> {
        self.watch.states.store(states, Ordering::Relaxed);
        let is_sampled = self.is_unasked() && has_gap && states >= SAMPLE;
        self.obstacle(bytes).or(self.lateness(has_failure || has_gap)).or(is_sampled.then_some(Cut::Patience))
    }

    /// Whether a [cut](Self::cut) is sure, whatever has been found. `is_spoiled` if not all can hold.
    pub fn has_run_out(&self, is_spoiled: bool) -> bool {
        self.watch.is_cancelled() || self.lateness(is_spoiled).is_some()
    }

    fn is_unasked(&self) -> bool {
        self.limits.states.is_none() && self.limits.time.is_none()
    }

    fn lateness(&self, is_spoiled: bool) -> Option<Cut> {
        let elapsed = self.started.elapsed();
        match self.limits.time.or(self.is_unasked().then_some(DEFAULT_TIME)) {
            Some(time) if elapsed >= time => Some(Cut::Time),
            _ if self.is_unasked() && is_spoiled && elapsed >= PATIENCE => Some(Cut::Patience),
            _ => None,
        }
    }

    /// What stops even the study of the states that were found.
    pub fn obstacle(&self, bytes: usize) -> Option<Cut> {
        if self.watch.is_cancelled() {
            return Some(Cut::Cancelled);
        }
        (bytes as u64 > (self.limits.megabytes as u64).saturating_mul(1 << 20).min(MOST_BYTES))
            .then_some(Cut::Memory)
    }
}

impl fmt::Display for Cut {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Cut::States => "the search reached its limit on states",
            Cut::Time => "the search ran out of time",
            Cut::Memory => "the search reached its limit on memory",
            Cut::Cancelled => "the search was cancelled",
            Cut::Patience => "the search was stopped early, since not all could hold (a limit on states or time takes it further)",
        })
    }
}
