//! Fills a batch from the queue, and takes its outcomes into the store and the graph.

use super::batch::{Batch, Extent};
use super::{BETWEEN_READINGS, FEW_STATES, Search};
use crate::explore::graph::{Edge, Node, UNKNOWN};
use crate::explore::limits::Cut;
use crate::explore::space::{StateSpace, Stepper};
use std::ops::ControlFlow;

/// A batch is full with so many states, or words. Then its outcomes fit the processor's cache.
pub const BATCH_STATES: usize = 256;
const BATCH_WORDS: usize = 16_384;

impl<S: StateSpace> Search<S> {
    /// With stored states from the number `first`, and below `end`.
    pub(super) fn load(&self, batch: &mut Batch<S::Word>, first: usize, end: usize) {
        batch.first = first;
        batch.sources.clear();
        batch.source_ends.clear();
        for node in first..end.min(self.store.len()).min(first + BATCH_STATES) {
            batch.sources.extend_from_slice(self.store.state(node as Node));
            batch.source_ends.push(batch.sources.len());
            if batch.sources.len() >= BATCH_WORDS {
                break;
            }
        }
        let task = &mut batch.task;
        (task.transitions, task.inspected) = (self.transitions, self.inspected);
        (task.is_reducing, task.is_spoiled) =
            (self.reduction.is_some(), self.has_failure || self.gap.is_some());
        task.invariants.clear();
        task.invariants.extend((0..self.violations.len()).filter(|index| self.violations[*index].is_none()));
    }

    /// The batch starts at the head of the queue.
    pub(super) fn merge(&mut self, batch: &mut Batch<S::Word>) {
        self.store.prefetch(batch.steps.iter().map(|step| step.hash));
        let (room, mut faults) = (self.clock.room(), batch.faults.drain(..).peekable());
        let (mut first_step, mut first_word) = (0, 0);
        for (place, expansion) in batch.expansions.iter().enumerate() {
            let node = batch.first + place;
            if node.is_multiple_of(BETWEEN_READINGS) && self.must_stop() {
                return;
            }
            if expansion.is_sound {
                self.inspected = self.inspected.max(node + 1);
            } else {
                self.inspect_up_to(node + 1);
            }
            while let Some((_, fault)) = faults.next_if(|(source, _)| *source == place) {
                self.note_fault(fault, Some(node as Node));
            }
            self.edges.clear();
            for step in &batch.steps[first_step..expansion.end] {
                let to = self.store.add_hashed(&batch.targets[first_word..step.end], step.hash, room);
                if to.is_none() {
                    self.cut.get_or_insert(Cut::States);
                }
                self.edges.push(Edge { transition: step.transition, to: to.unwrap_or(UNKNOWN) });
                first_word = step.end;
            }
            first_step = expansion.end;
            if self.suffices(expansion.extent, node as Node) {
                self.record_edges();
            } else {
                self.expand();
                if self.is_finished() || (expansion.extent == Extent::Deferred && self.must_stop()) {
                    return;
                }
            }
        }
        if batch.expansions.len() < batch.source_ends.len() {
            self.must_stop();
        }
    }

    /// Whether `edges` may stand as those of the state.
    #[inline]
    fn suffices(&mut self, extent: Extent, node: Node) -> bool {
        let Some(reduction) = &mut self.reduction else { return extent == Extent::All };
        if extent != Extent::Ample || reduction.proviso.may_close_cycle(node, &self.edges) {
            reduction.proviso.add_full();
            return extent == Extent::All;
        }
        reduction.proviso.add_reduced(&self.edges);
        self.is_reduced = self.is_reduced || node as usize >= FEW_STATES || self.has_more_steps(node);
        true
    }

    /// Than are in `edges`. It has not if one process alone can move.
    fn has_more_steps(&mut self, node: Node) -> bool {
        let mut steps = 0;
        let gap = self.stepper.expand(self.transitions, self.store.state(node), &mut |_, _: &[S::Word]| {
            steps += 1;
            if steps > self.edges.len() { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
        });
        self.take_faults(Some(node));
        gap.is_some() || steps > self.edges.len()
    }
}
