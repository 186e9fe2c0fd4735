//! When a search must stop. Searches count their own steps; the clock is only a backstop.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::{Duration, Instant};

#[derive(Clone, Debug)]
pub struct Budget {
    deadline: Option<Instant>,
    cancelled: Option<Arc<AtomicBool>>,
}

impl Budget {
    /// The time runs from now.
    pub fn new(timeout: Duration) -> Budget {
        Budget { deadline: Instant::now().checked_add(timeout), cancelled: None }
    }

    /// This budget, spent as soon as `flag` is set.
    pub fn cancelled_by(self, flag: Arc<AtomicBool>) -> Budget {
        Budget { cancelled: Some(flag), ..self }
    }

    /// The part of this budget that is `share` of the time left.
    pub fn part(&self, share: f64) -> Budget {
        let now = Instant::now();
        let deadline = self.deadline.map(|end| now + end.saturating_duration_since(now).mul_f64(share));
        Budget { deadline, cancelled: self.cancelled.clone() }
    }

    /// This budget, spent after `timeout` from now at the latest.
    pub fn within(&self, timeout: Duration) -> Budget {
        let deadline = self.deadline.into_iter().chain(Instant::now().checked_add(timeout)).min();
        Budget { deadline, cancelled: self.cancelled.clone() }
    }

    pub fn is_spent(&self) -> bool {
        self.cancelled.as_ref().is_some_and(|flag| flag.load(Ordering::Relaxed))
            || self.deadline.is_some_and(|end| Instant::now() >= end)
    }
}
