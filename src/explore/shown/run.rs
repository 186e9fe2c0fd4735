//! A trace of any state space.

use super::presentable::Presentable;
use super::step::ShownStep;
use crate::explore::trace::Trace;
use std::any::Any;

pub trait Run: Any + Send + Sync {
    /// How many steps it has, with the initialisation.
    fn length(&self) -> usize;

    fn step(&self, index: usize) -> Option<ShownStep>;

    /// The steps from this one on repeat for ever.
    fn cycle(&self) -> Option<usize>;

    /// A sentence about the cycle.
    fn repetition(&self) -> Option<String>;

    /// With a column for each variable, if that fits.
    fn table(&self, width: usize) -> Vec<String>;

    fn constants(&self) -> Vec<(String, String)>;

    /// Such as `d = 2`.
    fn inputs(&self) -> String;

    fn is_same_as(&self, other: &dyn Run) -> bool;
}

impl dyn Run {
    pub fn steps(&self) -> impl Iterator<Item = ShownStep> {
        (0..self.length()).filter_map(|index| self.step(index))
    }
}

impl<S: Presentable> Run for Trace<S> {
    fn length(&self) -> usize {
        self.steps.len()
    }

    fn step(&self, index: usize) -> Option<ShownStep> {
        let before = index.checked_sub(1).and_then(|index| self.steps.get(index));
        Some(self.space.show_step(self.steps.get(index)?, before))
    }

    fn cycle(&self) -> Option<usize> {
        self.cycle
    }

    fn repetition(&self) -> Option<String> {
        Trace::repetition(self)
    }

    fn table(&self, width: usize) -> Vec<String> {
        Trace::table(self, width)
    }

    fn constants(&self) -> Vec<(String, String)> {
        self.space.constants()
    }

    fn inputs(&self) -> String {
        self.space.inputs()
    }

    fn is_same_as(&self, other: &dyn Run) -> bool {
        (other as &dyn Any).downcast_ref() == Some(self) && self.inputs() == other.inputs()
    }
}
