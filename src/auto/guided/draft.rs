//! Our proof while it grows: steps at its branches, bringing in Rodin's formulas, and closing its links.

use super::branch::Branch;
use super::gap::{Gap, Progress};
use super::links::{Links, related};
use crate::auto::schedule::PASSES;
use crate::budget::Budget;
use crate::catalogue::RuleId;
use crate::kernel::{Proof, Step};
use crate::logic::{Declared, Op, Sequent, Signature, Term, well_definedness};
use rustc_hash::FxHashMap;
use std::time::Duration;

/// The passes of the schedule that a link gets in the first walk: with the hypotheses that Rodin names,
/// and when it is only worth a glance.
pub const FIRST_PASSES: u32 = 2;
pub const GLANCE: u32 = 1;

/// The longest chain of rewrites of one hypothesis that is retraced.
const MAX_REWRITES: usize = 40;

pub struct Draft<'a> {
    proof: Proof,
    links: Links,
    /// The goals that a longer search may close, each with the hypotheses to try first.
    retries: Vec<(Vec<usize>, Option<Vec<Term>>)>,
    gaps: FxHashMap<Vec<usize>, Gap>,
    /// The goal of the stored proof, which an edit of the model may have made differ from ours.
    pub stated_goal: Option<Term>,
    pub signature: &'a Signature,
    timeout: Duration,
    pub budget: &'a Budget,
}

pub fn with_terms(rule: RuleId, terms: &[Term]) -> Step {
    Step { terms: terms.to_vec(), ..rule.step() }
}

impl<'a> Draft<'a> {
    pub fn new(
        sequent: &Sequent,
        signature: &'a Signature,
        timeout: Duration,
        budget: &'a Budget,
    ) -> Draft<'a> {
        let (links, retries, gaps, stated_goal) = Default::default();
        Draft {
            proof: Proof::open(sequent.clone()),
            links,
            retries,
            gaps,
            stated_goal,
            signature,
            timeout,
            budget,
        }
    }

    /// Takes a step that has `N` premises besides the well-definedness of its terms.
    pub fn apply<const N: usize>(&mut self, branch: &Branch, step: Step) -> Option<[Branch; N]> {
        let is_naming = RuleId::ALL_R.is(&step.rule) || RuleId::XST_L.is(&step.rule);
        if !is_naming && !step.terms.iter().all(|term| self.is_in_scope(term, branch.sequent())) {
            return None;
        }
        let taken = branch.goal.by(step).ok()?;
        let mut conditions: Vec<_> =
            taken.premises().iter().enumerate().map(|(index, it)| branch.above(index, it)).collect();
        let premises = conditions.split_off(conditions.len().checked_sub(N)?).try_into().ok()?;
        self.proof = self.proof.with_subproof(&branch.path, taken).ok()?;
        conditions.into_iter().for_each(|condition| self.show_defined(condition));
        Some(premises)
    }

    /// A step is saved as text, which must read back the same.
    fn is_in_scope(&self, term: &Term, sequent: &Sequent) -> bool {
        let mut used = Signature::default();
        used.include(term);
        used.iter().all(|(name, declared)| match (self.signature.get(name), declared) {
            (Some(known), _) => known == declared,
            (None, Declared::Identifier(ty)) => {
                let identifier = Term::var(name, *ty);
                sequent.formulas().any(|it| it.contains(&identifier))
            }
            (None, _) => false,
        })
    }

    /// Takes a step on one hypothesis.
    pub fn apply_to<const N: usize>(
        &mut self,
        branch: &Branch,
        formula: &Term,
        step: Step,
    ) -> Option<[Branch; N]> {
        self.apply(branch, Step { hypotheses: vec![branch.position(formula)?], ..step })
    }

    /// Takes a conjunction among the hypotheses apart.
    pub fn split(&mut self, branch: Branch, formula: &Term) -> Branch {
        if let (Op::And, parts) = formula.view()
            && let Some([mut next]) = self.apply_to(&branch, formula, RuleId::AND_L.step())
        {
            next.replace(formula.clone(), parts);
            return parts.iter().fold(next, |next, part| self.split(next, part));
        }
        branch
    }

    /// The branch that proves the lemma, and the one that assumes it.
    pub fn cut(&mut self, branch: &Branch, lemma: &Term) -> Option<[Branch; 2]> {
        let [proving, assuming] = self.apply(branch, with_terms(RuleId::CUT, std::slice::from_ref(lemma)))?;
        Some([proving.with_new_goal(), assuming])
    }

    /// Closes the branch if a search finds a proof from what the `chosen` formulas come from, or from all.
    pub fn search(&mut self, branch: &Branch, chosen: Option<&[Term]>, passes: u32) -> bool {
        let (support, budget) = (chosen.map(|it| branch.support(it)), self.budget.within(self.timeout));
        let found = self.links.prove(&branch.goal, support.as_deref(), passes, &budget);
        found.is_some_and(|proof| self.graft(&branch.path, proof))
    }

    fn graft(&mut self, path: &[usize], subproof: Proof) -> bool {
        self.proof.with_subproof(path, subproof).map(|proof| self.proof = proof).is_ok()
    }

    pub fn retry_later(&mut self, branch: &Branch, chosen: Option<&[Term]>) {
        self.retries.push((branch.path.clone(), chosen.map(|it| branch.support(it))));
    }

    pub fn leave(&mut self, branch: &Branch, chosen: Option<&[Term]>, gap: Gap) {
        self.retry_later(branch, chosen);
        self.gaps.insert(branch.path.clone(), gap);
    }

    fn show_defined(&mut self, branch: Branch) {
        if !self.search(&branch, Some(&related(branch.sequent(), &[])), GLANCE) {
            self.show_parts_defined(branch);
        }
    }

    fn show_parts_defined(&mut self, branch: Branch) {
        let parts = match branch.sequent().goal.op() {
            _ if self.budget.is_spent() => return,
            Op::And => self.apply::<2>(&branch, RuleId::AND_R.step()).map(Vec::from),
            Op::Implies => self.apply::<1>(&branch, RuleId::IMP_R.step()).map(Vec::from),
            Op::Forall(_) => {
                let names = branch.sequent().opened(&branch.sequent().goal).0;
                let names = branch.clone().introduce(&names, self.signature);
                self.apply::<1>(&branch, with_terms(RuleId::ALL_R, &names)).map(Vec::from)
            }
            _ if self.search(&branch, Some(&related(branch.sequent(), &[])), GLANCE) => return,
            _ if self.search(&branch, None, FIRST_PASSES) => return,
            _ => None,
        };
        match parts {
            Some(parts) => parts.into_iter().for_each(|part| self.show_parts_defined(part)),
            None => self.leave(&branch, None, Gap::IllDefined),
        }
    }

    /// Adds that the model's hypotheses behind these formulas are well defined.
    pub fn with_hypotheses_defined(&mut self, branch: Branch, formulas: &[Term]) -> Branch {
        let (sequent, support) = (branch.sequent(), branch.support(formulas));
        let is_needed = |at: &usize| support.contains(&sequent.hypotheses[*at].formula);
        let hypotheses = sequent.with_unspoken_conditions().filter(is_needed).collect();
        let spelt_out = self.apply::<1>(&branch, Step { hypotheses, ..RuleId::WD_L.step() });
        spelt_out.map_or(branch, |[next]| next)
    }

    /// Adds that the goal is well defined, if a short search shows it.
    pub fn with_goal_defined(&mut self, branch: Branch) -> Branch {
        let condition = well_definedness(&branch.sequent().goal);
        if *condition.op() == Op::True {
            return branch;
        }
        self.if_it_closes(branch, |draft, branch| {
            let [proving, assuming] = draft.cut(branch, &condition)?;
            draft.show_defined(proving);
            Some(draft.split(assuming, &condition))
        })
    }

    /// Adds that the goal is false, which any proof of it may assume.
    pub fn with_goal_denied(&mut self, branch: Branch) -> Branch {
        let goal = [branch.sequent().goal.clone()];
        if branch.position(&goal[0].negated()).is_some() {
            return branch;
        }
        self.if_it_closes(branch, |draft, branch| {
            let [holds, fails] = draft.apply(branch, with_terms(RuleId::CASES, &goal))?;
            draft.search(&holds, Some(&goal[..]), GLANCE);
            Some(fails)
        })
    }

    /// Keeps the steps that `extend` takes only if they leave no goal open but the one that it returns.
    pub fn if_it_closes(
        &mut self,
        branch: Branch,
        extend: impl FnOnce(&mut Self, &Branch) -> Option<Branch>,
    ) -> Branch {
        let (before, retries) = (self.proof.clone(), self.retries.len());
        match extend(self, &branch) {
            Some(next) if self.proof.open_goals() == before.open_goals() => next,
            _ => {
                self.proof = before;
                self.retries.truncate(retries);
                self.gaps.retain(|path, _| !path.starts_with(&branch.path));
                branch
            }
        }
    }

    /// Makes one of Rodin's hypotheses one of ours, if it can be stated here.
    pub fn bring_in(&mut self, branch: Branch, formula: &Term) -> Branch {
        self.bring_in_within(branch, formula, MAX_REWRITES)
    }

    fn bring_in_within(&mut self, branch: Branch, formula: &Term, depth: usize) -> Branch {
        if branch.position(formula).is_some() || depth == 0 || self.budget.is_spent() {
            return branch;
        }
        let sources = branch.sources_of(formula);
        let has_it = |it: &&Term| branch.position(it).is_some() && it.operands(&Op::And).contains(&formula);
        if let Some(conjunction) = sources.iter().find(has_it) {
            return self.split(branch, conjunction);
        }
        let Some([mut proving, assuming]) = self.cut(&branch, formula) else { return branch };
        if !self.search(&proving, Some(&sources), GLANCE) {
            self.retry_later(&proving, Some(&sources));
            proving = sources.iter().fold(proving, |it, source| self.bring_in_within(it, source, depth - 1));
            self.link(&proving, &sources, if branch.knows(formula) { Gap::Rewriting } else { Gap::Changed });
        }
        assuming
    }

    /// Makes Rodin's goal ours, if it can be stated here.
    pub fn catch_up(&mut self, branch: Branch) -> Branch {
        let mut earlier = branch.clone();
        let Some(last) = earlier.rewrites.pop() else { return branch };
        if last.goal == branch.sequent().goal {
            return branch.with_new_goal();
        }
        let Some([proving, mut assuming]) = self.cut(&branch, &last.goal) else { return branch };
        assuming.rewrites = earlier.rewrites;
        let gap = if self.stated_goal.as_ref() == Some(&last.goal) { Gap::Changed } else { Gap::Rewriting };
        self.close(assuming, &[last.sources, vec![last.goal]].concat(), gap);
        proving
    }

    /// Closes a branch whose goal, as Rodin has it, should follow from `needed`.
    pub fn close(&mut self, branch: Branch, needed: &[Term], gap: Gap) {
        let chosen = branch.sources_with(needed);
        if self.search_widening(&branch, &chosen) || self.budget.is_spent() {
            return;
        }
        self.retry_later(&branch, Some(&chosen));
        let mut branch = self.catch_up(branch);
        if self.search(&branch, Some(needed), FIRST_PASSES) {
            return;
        }
        self.retry_later(&branch, Some(needed));
        for formula in needed {
            branch = self.if_it_closes(branch, |draft, it| Some(draft.bring_in(it.clone(), formula)));
        }
        self.link(&branch, needed, gap);
    }

    fn search_widening(&mut self, branch: &Branch, chosen: &[Term]) -> bool {
        self.search(branch, Some(chosen), FIRST_PASSES)
            || self.search(branch, Some(&related(branch.sequent(), &branch.support(chosen))), GLANCE)
            || self.search(branch, None, GLANCE)
    }

    fn link(&mut self, branch: &Branch, needed: &[Term], gap: Gap) {
        if !self.search_widening(branch, needed) {
            self.leave(branch, Some(needed), gap);
        }
    }

    /// Tries what is open again, the deepest goals first, until two timeouts pass with none closed.
    pub fn finish(mut self) -> (Proof, Progress) {
        let (retries, patience) = (std::mem::take(&mut self.retries), self.timeout.saturating_mul(2));
        let mut budget = self.budget.within(patience);
        for passes in FIRST_PASSES + 1..=PASSES {
            for (path, chosen) in retries.iter().rev() {
                let Some(goal) = self.proof.at(path).filter(|it| it.open_goals() > 0).map(Proof::pruned)
                else {
                    continue;
                };
                let wider = related(goal.sequent(), chosen.as_deref().unwrap_or_default());
                let mut search = |chosen: Option<&[Term]>, passes| {
                    self.links.prove(&goal, chosen, passes, &budget.within(self.timeout))
                };
                let found = search(chosen.as_deref(), passes)
                    .or_else(|| search(Some(&wider), passes - 1))
                    .or_else(|| search(None, passes - 1));
                if found.is_some_and(|proof| self.graft(path, proof)) {
                    budget = self.budget.within(patience);
                }
            }
        }
        let mut gaps = Vec::new();
        self.list_gaps(&self.proof, &mut Vec::new(), &mut gaps);
        (self.proof, Progress { gaps })
    }

    fn list_gaps(&self, proof: &Proof, path: &mut Vec<usize>, gaps: &mut Vec<Gap>) {
        if proof.step().is_none() {
            gaps.push(self.gaps.get(path).cloned().unwrap_or(Gap::OutOfTime));
        }
        for (index, premise) in proof.premises().iter().enumerate().filter(|(_, it)| it.open_goals() > 0) {
            path.push(index);
            self.list_gaps(premise, path, gaps);
            path.pop();
        }
    }
}
