//! Bounds the work of checking. Terms share their parts, so a short certificate can speak of huge ones.

use super::{Certificate, Line, Reason};
use std::cell::Cell;

/// A unit is about one look at a term, so this is a second or two.
const ALLOWANCE: usize = 50_000_000;
/// More for each literal and each citation, so that a certificate is never refused for its length.
const PER_ENTRY: usize = 200;

pub struct Meter(Cell<usize>);

impl Meter {
    pub fn new(certificate: &Certificate) -> Meter {
        let cited = |line: &Line| if let Reason::Resolution(cited) = &line.reason { cited.len() } else { 0 };
        let entries: usize = certificate.lines.iter().map(|line| line.clause.len() + cited(line)).sum();
        Meter(Cell::new(ALLOWANCE.saturating_add(entries.saturating_mul(PER_ENTRY))))
    }

    /// Whether any is left afterwards.
    pub fn spend(&self, work: usize) -> bool {
        self.0.set(self.0.get().saturating_sub(work));
        self.0.get() > 0
    }
}
