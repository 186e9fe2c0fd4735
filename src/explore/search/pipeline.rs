//! A search on several threads. Helpers expand batches, while the first thread merges them in their order
//! and expands one itself when none is ready. Only it touches the store, which so needs no lock.
//!
//! The threads are the search's own: in a shared pool a batch could wait behind a long proof.

use super::Search;
use super::batch::Batch;
use super::merge::BATCH_STATES;
use crate::explore::limits::Clock;
use crate::explore::space::{StateSpace, Stepper};
use crate::stack;
use std::sync::Mutex;
use std::sync::mpsc::{Receiver, Sender, channel};
use std::thread;
use std::time::Duration;

/// Helpers are started when the queue is this long.
const WIDE: usize = 4 * BATCH_STATES;
/// With more, they would only wait for the one that merges.
const MOST_THREADS: usize = 8;
const BATCHES_PER_THREAD: usize = 8;
/// After this, the first thread goes on without a batch that a helper has not handed back.
const LONGEST_WAIT: Duration = Duration::from_secs(5);

type Queue<Word> = Mutex<Receiver<Batch<Word>>>;

impl<S: StateSpace> Search<S> {
    /// Whether enough states below `end` wait to keep several threads busy.
    pub(super) fn is_wide(&self, end: usize) -> bool {
        self.threads > 1
            && self.store.len().min(end) >= self.graph.expanded() + WIDE
            && self.space.has_portable_states()
            && self.stepper.is_portable()
    }

    /// Until the queue of states below `end` is short.
    pub(super) fn expand_on_threads(&mut self, end: usize) {
        let mut helpers = std::mem::take(&mut self.helpers);
        helpers.resize_with(self.threads.min(MOST_THREADS) - 1, || self.helper());
        let ((to_do, queue), (hand_back, done)) = (channel(), channel());
        let (queue, clock) = (&Mutex::new(queue), &self.clock.clone());
        thread::scope(|scope| {
            for stepper in &mut helpers {
                let hand_back = hand_back.clone();
                let work = move || help(stepper, queue, &hand_back, clock);
                // The others do the work of one that cannot be started.
                _ = thread::Builder::new().stack_size(stack::SIZE).spawn_scoped(scope, work);
            }
            drop(hand_back);
            self.direct(end, to_do, queue, &done);
        });
        self.helpers = helpers;
    }

    fn helper(&self) -> S::Stepper {
        let mut stepper = self.space.stepper(self.choices);
        if let Some(reduction) = &self.reduction {
            stepper.observe(&reduction.observed.iter().collect::<Vec<_>>());
        }
        stepper
    }

    fn direct(
        &mut self,
        end: usize,
        to_do: Sender<Batch<S::Word>>,
        queue: &Queue<S::Word>,
        done: &Receiver<Batch<S::Word>>,
    ) {
        let batches = self.threads.min(MOST_THREADS) * BATCHES_PER_THREAD;
        let mut spare: Vec<_> = (0..batches).map(|_| Batch::new()).collect();
        let (mut ready, mut next) = (Vec::new(), self.graph.expanded());
        while !self.is_finished() && self.works_in_batches() && self.stepper.is_portable() {
            while next + BATCH_STATES <= self.store.len().min(end)
                && let Some(mut batch) = spare.pop()
            {
                self.load(&mut batch, next, end);
                next += batch.source_ends.len();
                _ = to_do.send(batch);
            }
            if next == self.graph.expanded() {
                break;
            }
            ready.extend(done.try_iter());
            if let Some(place) = ready.iter().position(|batch| batch.first == self.graph.expanded()) {
                let mut batch = ready.swap_remove(place);
                if !batch.is_portable {
                    self.threads = 1;
                    break;
                }
                self.merge(&mut batch);
                spare.push(batch);
            } else if let Some(mut batch) = queue.try_lock().ok().and_then(|queue| queue.try_recv().ok()) {
                batch.expand(&mut self.stepper, &self.clock);
                ready.push(batch);
            } else if let Ok(batch) = done.recv_timeout(LONGEST_WAIT) {
                ready.push(batch);
            } else {
                self.threads = 1;
                break;
            }
        }
        // The helpers end when the queue is closed and empty.
        drop(to_do);
        while take(queue).is_some() {}
    }
}

fn take<Word>(queue: &Queue<Word>) -> Option<Batch<Word>> {
    queue.lock().ok()?.recv().ok()
}

fn help<S: StateSpace>(
    stepper: &mut impl Stepper<S>,
    queue: &Queue<S::Word>,
    hand_back: &Sender<Batch<S::Word>>,
    clock: &Clock,
) {
    while let Some(mut batch) = take(queue) {
        batch.expand(stepper, clock);
        _ = hand_back.send(batch);
    }
}
