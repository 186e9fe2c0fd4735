//! Where each process stands in the text, and what it has of its own.

use super::family::Member;
use crate::logic::{Symbol, Term};
use rustc_hash::FxHashMap;
use std::ops::Range;

/// The text of one process, or of one family.
#[derive(Clone)]
pub struct Region {
    pub name: Symbol,
    pub span: Range<usize>,
    pub control: Term,
    pub member: Option<Member>,
    /// `t` is `t_P` where another process has a `t` too, and `t(i)` in a family.
    pub meanings: FxHashMap<Symbol, Term>,
    /// The variables that no other process should change.
    pub owned: Vec<Term>,
}

impl Region {
    pub fn encloses(&self, other: &Region) -> bool {
        self.span.start <= other.span.start && other.span.end <= self.span.end
    }
}
