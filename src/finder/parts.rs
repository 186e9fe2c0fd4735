//! The connected components of a problem. They share no identifier and no carrier set, so each can
//! have a model found by itself, by the method that suits it, and the models together are one of the whole.

use super::problem::{Condition, Problem, Role};
use crate::logic::Symbol;
use rustc_hash::FxHashMap;

impl Problem {
    /// Those with some of the goal come first. Each keeps the order of its conditions.
    pub(super) fn parts(&self) -> Vec<Problem> {
        // Union-find over the conditions, in which each links to the first that shares a name with it.
        let mut links: Vec<usize> = (0..self.conditions.len()).collect();
        let mut first_uses: FxHashMap<Symbol, usize> = FxHashMap::default();
        for (at, condition) in self.conditions.iter().enumerate() {
            for name in self.names_in(condition) {
                let other = root(&mut links, *first_uses.entry(name).or_insert(at));
                let own = root(&mut links, at);
                links[own.max(other)] = own.min(other);
            }
        }
        let mut groups = vec![Vec::new(); links.len()];
        for (at, condition) in self.conditions.iter().enumerate() {
            groups[root(&mut links, at)].push((condition.formula.clone(), condition.role));
        }
        groups.retain(|group| !group.is_empty());
        groups.sort_by_key(|group| group.iter().all(|(_, role)| *role != Role::Goal));
        groups.into_iter().map(Problem::with_roles).collect()
    }

    fn names_in(&self, condition: &Condition) -> Vec<Symbol> {
        let mut names: Vec<Symbol> = condition.unknowns.iter().map(|at| self.unknowns[*at].0).collect();
        for part in
            condition.formula.subterms().filter(|it| it.args().is_empty() || it.op().binds().is_some())
        {
            part.op().binds().unwrap_or(part.ty()).for_each_given(&mut |carrier| names.push(carrier));
        }
        names
    }
}

fn root(links: &mut [usize], mut at: usize) -> usize {
    while links[at] != at {
        links[at] = links[links[at]];
        at = links[at];
    }
    at
}
