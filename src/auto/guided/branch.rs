//! An open goal of our proof, and how Rodin's sequent at that place relates to it.

use super::shape::{have_same_binders, may_come_from};
use crate::kernel::Proof;
use crate::logic::{Sequent, Signature, Term};
use rustc_hash::{FxHashMap, FxHashSet};
use std::rc::Rc;

#[derive(Clone)]
pub struct Branch {
    pub path: Vec<usize>,
    pub goal: Proof,
    /// The forms that Rodin has given the goal since ours, the latest last.
    pub rewrites: Vec<Rewrite>,
    /// Rodin's hypotheses that are not among ours, each with those that it should follow from.
    derived: Rc<FxHashMap<Term, Vec<Term>>>,
    /// Rodin's new identifiers, where ours differ.
    renamed: Vec<(Term, Term)>,
}

/// The goal before this one should follow from `goal` and `sources`.
#[derive(Clone)]
pub struct Rewrite {
    pub goal: Term,
    pub sources: Vec<Term>,
}

impl Branch {
    pub fn root(sequent: &Sequent) -> Branch {
        let goal = Proof::open(sequent.clone());
        Branch { path: Vec::new(), goal, rewrites: Vec::new(), derived: Rc::default(), renamed: Vec::new() }
    }

    /// The branch at a premise of the step that was taken here.
    pub fn above(&self, index: usize, premise: &Proof) -> Branch {
        Branch { path: [&self.path[..], &[index]].concat(), goal: premise.clone(), ..self.clone() }
    }

    /// For a premise with a goal of its own.
    pub fn with_new_goal(self) -> Branch {
        Branch { rewrites: Vec::new(), ..self }
    }

    pub fn sequent(&self) -> &Sequent {
        self.goal.sequent()
    }

    pub fn stored_goal(&self) -> &Term {
        self.rewrites.last().map_or(&self.sequent().goal, |it| &it.goal)
    }

    /// Our goal, then each of its rewritten forms.
    pub fn goals(&self) -> Vec<&Term> {
        [&self.sequent().goal].into_iter().chain(self.rewrites.iter().map(|it| &it.goal)).collect()
    }

    pub fn rewrite_goal(&mut self, goal: Term, sources: &[Term]) {
        if goal != *self.stored_goal() {
            self.rewrites.push(Rewrite { goal, sources: sources.to_vec() });
        }
    }

    /// What the rewrites of the goal rest on, and `more`.
    pub fn sources_with(&self, more: &[Term]) -> Vec<Term> {
        self.rewrites.iter().flat_map(|it| &it.sources).chain(more).cloned().collect()
    }

    pub fn position(&self, formula: &Term) -> Option<usize> {
        self.sequent().hypotheses.iter().rposition(|it| it.formula == *formula)
    }

    pub fn knows(&self, formula: &Term) -> bool {
        self.derived.contains_key(formula) || self.position(formula).is_some()
    }

    pub fn derive(&mut self, formula: Term, sources: &[Term]) {
        if !self.knows(&formula) && !sources.contains(&formula) {
            self.replace(formula, sources);
        }
    }

    /// Notes that a step has taken a hypothesis apart.
    pub fn replace(&mut self, formula: Term, parts: &[Term]) {
        Rc::make_mut(&mut self.derived).insert(formula, parts.to_vec());
    }

    /// For a hypothesis of the stored obligation, those of ours that are written much like it.
    pub fn sources_of(&self, formula: &Term) -> Vec<Term> {
        let similar =
            || self.sequent().assumptions().filter(|it| may_come_from(formula, it)).cloned().collect();
        self.derived.get(formula).cloned().unwrap_or_else(similar)
    }

    /// The hypotheses of ours that these formulas come from.
    pub fn support(&self, formulas: &[Term]) -> Vec<Term> {
        let (mut pending, mut seen, mut found) = (formulas.to_vec(), FxHashSet::default(), Vec::new());
        while let Some(formula) = pending.pop() {
            if !seen.insert(formula.clone()) {
                continue;
            }
            match self.position(&formula) {
                Some(_) => found.push(formula),
                None => pending.extend(self.sources_of(&formula)),
            }
        }
        found
    }

    /// The hypothesis of ours that was rewritten into this quantified one, below its quantifiers.
    pub fn original_of(&self, formula: &Term) -> Option<Term> {
        let earlier = |it: &Term| self.sources_of(it).into_iter().rfind(|it| have_same_binders(it, formula));
        let lineage = std::iter::successors(Some(formula.clone()), earlier);
        lineage.take(self.derived.len() + 2).find(|it| self.position(it).is_some())
    }

    /// A stored term, in our names.
    pub fn ours(&self, stored: &Term) -> Term {
        if self.renamed.is_empty() { stored.clone() } else { stored.substituted(&self.renamed) }
    }

    pub fn all_ours(&self, stored: &[Term]) -> Vec<Term> {
        stored.iter().map(|it| self.ours(it)).collect()
    }

    /// Chooses an identifier for each of Rodin's new ones: the same, if that is free.
    pub fn introduce(&mut self, stored: &[Term], signature: &Signature) -> Vec<Term> {
        let mut taken = self.sequent().names();
        taken.extend(self.renamed.iter().filter_map(|(_, ours)| ours.as_var()));
        let mut chosen = Vec::new();
        for (theirs, name) in stored.iter().filter_map(|it| Some((it, it.as_var()?))) {
            let name = name.variant(|it| taken.contains(&it) || signature.get(it).is_some());
            let ours = Term::var(name, theirs.ty());
            taken.insert(name);
            self.renamed.retain(|(it, _)| it != theirs);
            if ours != *theirs {
                self.renamed.push((theirs.clone(), ours.clone()));
            }
            chosen.push(ours);
        }
        chosen
    }
}
