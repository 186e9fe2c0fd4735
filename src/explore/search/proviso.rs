//! The cycle proviso of partial-order reduction: each cycle of the graph has a state whose steps were all
//! taken, so no step is put off for ever.
//!
//! The state of a cycle with the highest number is expanded last. So it is enough that a state is fully
//! expanded whenever its ample set might lead back to it through earlier, reduced states alone.

use crate::explore::graph::{Edge, Node};

/// A longer chain of reduced states is taken to close a cycle.
const LONGEST_CHAIN: usize = 32;
/// In place of a successor: the state was fully expanded.
const FULL: Node = Node::MAX;
/// Likewise: its ample set has several steps.
const SEVERAL: Node = Node::MAX - 1;

#[derive(Default)]
pub struct Proviso {
    /// For each expanded state, the target of its one ample step.
    onward: Vec<Node>,
}

impl Proviso {
    pub fn add_full(&mut self) {
        self.onward.push(FULL);
    }

    pub fn add_reduced(&mut self, ample: &[Edge]) {
        self.onward.push(if let [only] = ample { only.to } else { SEVERAL });
    }

    /// `node` is the next to be added.
    pub fn may_close_cycle(&self, node: Node, ample: &[Edge]) -> bool {
        ample.iter().any(|edge| self.may_lead(edge.to, node))
    }

    fn may_lead(&self, mut from: Node, node: Node) -> bool {
        for _ in 0..LONGEST_CHAIN {
            match self.onward.get(from as usize) {
                None => return from == node,
                Some(&FULL) => return false,
                Some(&SEVERAL) => return true,
                Some(next) => from = *next,
            }
        }
        true
    }

    pub fn bytes(&self) -> usize {
        size_of_val(self.onward.as_slice())
    }
}
