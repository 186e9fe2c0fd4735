//! Which of many invariants a proof needs: those that its certificates cite, and those that keep these.

use crate::auto::runs::Search;
use crate::auto::{moves, schedule};
use crate::catalogue::RuleId;
use crate::kernel::Proof;
use crate::logic::{Sequent, Term, well_definedness};

pub struct Support<'a> {
    search: &'a Search<'a>,
    /// They are inductive together, and each is well defined where those before it hold.
    invariants: &'a [Term],
    /// Positions in `invariants`, in the order in which they were found to be needed.
    needed: Vec<usize>,
}

impl<'a> Support<'a> {
    pub fn new(search: &'a Search<'a>, invariants: &'a [Term]) -> Support<'a> {
        Support { search, invariants, needed: Vec::new() }
    }

    /// Notes what this sequent about states needs. `None` if all the invariants are not enough.
    pub fn cover(&mut self, sequent: &Sequent) -> Option<()> {
        self.cover_by(sequent, self.invariants.len())
    }

    /// The same with only the first `count` invariants.
    fn cover_by(&mut self, sequent: &Sequent, count: usize) -> Option<()> {
        let (known, others): (Vec<_>, Vec<_>) = (0..count).partition(|it| self.needed.contains(it));
        let with = |more: &[usize]| {
            let invariants = known.iter().chain(more).map(|it| self.invariants[*it].clone());
            invariants.fold(sequent.clone(), Sequent::assuming)
        };
        let cited = |more: &[usize]| {
            let (sequent, first) = (with(more), sequent.hypotheses.len() + known.len());
            let cited = moves::cited(&sequent, &schedule::quick_search(&sequent, self.search.budget)?);
            Some(cited.into_iter().filter_map(|at| Some(more[at.checked_sub(first)?])).collect::<Vec<_>>())
        };
        let Some(mut more) = cited(&[]).or_else(|| cited(&others)) else {
            let enough = [Vec::new(), others].into_iter().find(|it| self.search.holds(&with(it)))?;
            self.needed.extend(enough);
            return Some(());
        };
        for doubtful in more.clone().into_iter().rev() {
            let fewer: Vec<_> = more.iter().copied().filter(|it| *it != doubtful).collect();
            if !fewer.is_empty() && fewer.len() < more.len() {
                more = cited(&fewer).unwrap_or(more);
            }
        }
        self.needed.extend(more);
        Some(())
    }

    /// The invariants that were needed, and those that make them inductive in the system of `goal`.
    pub fn closed(mut self, goal: &Proof) -> Option<Vec<Term>> {
        let mut done = 0;
        while let Some(at) = self.needed.get(done).copied() {
            let about = |formula: &Term| Proof::open(goal.sequent().proving(formula.always()));
            let invariant = &self.invariants[at];
            let defined = self.search.by(&about(&well_definedness(invariant)), RuleId::STATE, &[], &[])?;
            defined.premises().iter().try_for_each(|it| self.cover_by(it.sequent(), at))?;
            let kept = self.search.by(&about(invariant), RuleId::INV, &[], &[])?;
            kept.premises().iter().try_for_each(|it| self.cover(it.sequent()))?;
            done += 1;
        }
        self.needed.sort_unstable();
        self.needed.dedup();
        Some(self.needed.iter().map(|it| self.invariants[*it].clone()).collect())
    }
}
