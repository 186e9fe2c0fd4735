//! Counts the steps of one search, so that where it gives up does not depend on the machine.

use crate::budget::Budget;

/// About half a millisecond of work.
const STEPS_PER_POLL: usize = 4_096;

pub struct Effort {
    spent: usize,
    limit: usize,
    next_poll: usize,
    budget: Budget,
}

impl Effort {
    pub fn new(limit: usize, budget: &Budget) -> Effort {
        Effort { spent: 0, limit, next_poll: 0, budget: budget.clone() }
    }

    /// A count of its own, under the same deadline.
    pub fn anew(&self, limit: usize) -> Effort {
        Effort::new(limit, &self.budget)
    }

    pub fn spend(&mut self, steps: usize) {
        self.spent += steps;
    }

    pub fn spent(&self) -> usize {
        self.spent
    }

    pub fn is_spent(&mut self) -> bool {
        if self.spent >= self.next_poll {
            self.next_poll = self.spent + STEPS_PER_POLL;
            if self.budget.is_spent() {
                self.limit = 0;
            }
        }
        self.spent >= self.limit
    }
}
