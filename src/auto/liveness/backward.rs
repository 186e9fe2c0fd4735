//! Response by one helpful transition, or by a chain that is found backwards from the places where fair
//! transitions are enabled. It lists no states, so it still serves where an abstraction has too many.

use crate::auto::runs::Search;
use crate::catalogue::RuleId;
use crate::kernel::Proof;
use crate::kernel::temporal::{Claim, Start, System};
use crate::logic::{Op, Term};

/// How many compassionate transitions may wait for one another.
const MAX_NESTING: usize = 2;

pub fn response(search: &Search, goal: &Proof) -> Option<Proof> {
    search.response(goal, MAX_NESTING)
}

impl Search<'_> {
    fn response(&self, goal: &Proof, nesting: usize) -> Option<Proof> {
        let at_once = self.by(goal, RuleId::NOW, &[], &[]);
        let at_once =
            at_once.and_then(|node| self.finish(&node, &|it| self.by_rule_alone(it, RuleId::STATE)));
        if at_once.is_some() {
            return at_once;
        }
        let aside = |it: &Proof| {
            self.by_rule_alone(it, RuleId::STATE).or_else(|| self.response(it, nesting.checked_sub(1)?))
        };
        let finish = |node: Option<Proof>| self.finish(&node.filter(|node| self.states_hold(node))?, &aside);
        let system = System::of(goal.sequent());
        let fair: Vec<_> =
            system.transitions.iter().filter_map(|it| Some((it.index, it.fairness?.enabled))).collect();
        fair.iter().find_map(|(helpful, _)| finish(self.by(goal, RuleId::RESP, &[*helpful], &[]))).or_else(
            || {
                let (helpful, stages) = self.chain(goal, &fair)?;
                finish(self.by(goal, RuleId::CHAIN, &helpful, &stages))
            },
        )
    }

    /// Stages, found from the last to the first: each is where a fair transition is enabled, perhaps
    /// narrowed, or is a part of the initial condition, and leads to the target or to a stage found before.
    fn chain(&self, goal: &Proof, fair: &[(usize, &Term)]) -> Option<(Vec<usize>, Vec<Term>)> {
        let claim = Claim::of(&goal.sequent().goal);
        let (mut helpful, mut stages) = (Vec::new(), Vec::new());
        let mut reached = claim.response()?.1.clone();
        let narrowings: Vec<Option<&Term>> = match claim.start {
            Start::Where(start) => vec![None, Some(start)],
            _ => [None].into_iter().chain(reached.operands(&Op::And).into_iter().map(Some)).collect(),
        };
        let mut candidates: Vec<(usize, Term)> = Vec::new();
        for narrowing in narrowings {
            let narrowed = |enabled: &Term| Term::all(narrowing.into_iter().chain([enabled]).cloned());
            candidates.extend(fair.iter().map(|(index, enabled)| (*index, narrowed(enabled))));
        }
        if let Start::First = claim.start {
            let first = goal.sequent().assumptions().filter(|it| !it.is_temporal());
            for part in first.flat_map(|it| it.operands(&Op::And)) {
                candidates.extend(fair.iter().map(|(index, _)| (*index, part.clone())));
            }
        }
        let about = |formula: Term| Proof::open(goal.sequent().proving(formula));
        let is_plain = |formula: Term| {
            self.by(&about(formula), RuleId::STATE, &[], &[]).is_some_and(|it| self.states_hold(&it))
        };
        loop {
            let helps = |(index, stage): &(usize, Term)| {
                let node = self.by(&about(stage.leads_to(&reached)), RuleId::RESP, &[*index], &[]);
                node.is_some_and(|node| self.states_hold(&node))
                    && !is_plain(stage.implies(&reached).always())
            };
            let (index, stage) = candidates.remove(candidates.iter().position(helps)?);
            reached = reached.or(&stage);
            helpful.insert(0, index);
            stages.insert(0, stage);
            let is_covered = match claim.start {
                Start::First => is_plain(reached.clone()),
                Start::Anywhere => is_plain(reached.always()),
                Start::Where(start) => is_plain(start.implies(&reached).always()),
            };
            if is_covered {
                return Some((helpful, stages));
            }
        }
    }
}
