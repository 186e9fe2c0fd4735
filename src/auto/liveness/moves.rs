//! A system's transitions, taken apart into guarded assignments.

use super::context::{Context, opposite};
use crate::kernel::temporal::{System, Transition};
use crate::logic::{Op, Sequent, Term};

/// A transition with more alternatives keeps the rest in its guards.
const MAX_BRANCHES: usize = 32;

pub struct Move {
    /// The hypothesis by which a step names it.
    pub hypothesis: Term,
    pub fairness: Option<Fairness>,
    pub branches: Vec<Branch>,
}

pub struct Fairness {
    pub enabled: Term,
    pub is_compassion: bool,
}

#[derive(Clone, Default)]
pub struct Branch {
    /// It may mention the parameters, and the new values that have no equation.
    pub guard: Vec<Term>,
    /// Each `x'` that has an equation, with its value.
    pub updates: Vec<(Term, Term)>,
    pub parameters: Vec<Term>,
}

impl Branch {
    /// The value of `term` after this step.
    pub fn after(&self, term: &Term) -> Term {
        term.primed().substituted(&self.updates)
    }

    pub fn changes(&self, term: &Term) -> bool {
        self.after(term) != *term
    }

    fn substituted(&self, pairs: &[(Term, Term)]) -> Branch {
        Branch {
            guard: self.guard.iter().map(|it| it.substituted(pairs)).collect(),
            updates: self.updates.iter().map(|(name, it)| (name.clone(), it.substituted(pairs))).collect(),
            parameters: self.parameters.clone(),
        }
    }

    /// The step by the member `index` of a family, and the step by any other.
    fn split_at(self, index: &Term) -> Vec<Branch> {
        let Some(member) = self.parameters.first().filter(|it| it.ty() == index.ty()) else {
            return vec![self];
        };
        let (own, mut other) = (self.substituted(&[(member.clone(), index.clone())]), self.clone());
        other.guard.insert(0, opposite(&member.equals(index)));
        vec![own, other]
    }
}

pub fn has_primes(term: &Term) -> bool {
    term.names().any(|name| name.as_str().ends_with('\''))
}

/// `indices` are the constants by which the goal picks out members of a family.
pub fn moves(sequent: &Sequent, system: &System, indices: &[Term]) -> Vec<Move> {
    let taken = sequent.names();
    let facts = system.facts.iter().flat_map(|it| it.formula.operands(&Op::And));
    let of_every_step: Vec<Term> = facts.filter(|it| has_primes(it)).cloned().collect();
    let branches = |relation: &Term| {
        let mut pending =
            vec![(Branch::default(), [&of_every_step[..], std::slice::from_ref(relation)].concat())];
        let mut finished = Vec::new();
        while let Some((mut branch, mut parts)) = pending.pop() {
            let Some(part) = parts.pop() else {
                branch.guard = branch.guard.iter().map(|it| it.substituted(&branch.updates)).collect();
                finished.push(branch);
                continue;
            };
            match part.view() {
                (Op::And, both) => parts.extend(both.iter().rev().cloned()),
                (Op::Exists(_), _) => {
                    let is_parameter = |name| branch.parameters.iter().any(|it| it.as_var() == Some(name));
                    let (names, body) = part.opened(|name| taken.contains(&name) || is_parameter(name));
                    branch.parameters.extend(names);
                    parts.push(body);
                }
                (Op::Or, [left, right])
                    if has_primes(&part) && pending.len() + finished.len() < MAX_BRANCHES =>
                {
                    pending.push((branch.clone(), [&parts[..], std::slice::from_ref(right)].concat()));
                    parts.push(left.clone());
                }
                (Op::Equal, [name, value]) if is_update(name, value, &branch) => {
                    branch.updates.push((name.clone(), value.clone()));
                }
                _ => branch.guard.push(part),
            }
            pending.push((branch, parts));
        }
        for index in indices {
            finished = finished.into_iter().flat_map(|it| it.split_at(index)).collect();
        }
        finished
    };
    let as_move = |transition: &Transition| Move {
        hypothesis: sequent.hypotheses[transition.index].formula.clone(),
        fairness: (transition.fairness)
            .map(|it| Fairness { enabled: it.enabled.clone(), is_compassion: it.is_compassion }),
        branches: branches(transition.relation),
    };
    system.transitions.iter().chain(&system.instances).map(as_move).collect()
}

fn is_update(name: &Term, value: &Term, branch: &Branch) -> bool {
    let is_new = branch.updates.iter().all(|(other, _)| other != name);
    name.as_var().is_some() && has_primes(name) && !has_primes(value) && is_new
}

/// `term` with the reads of arrays that were just written worked out.
pub fn tidied(term: &Term) -> Term {
    Context::default().reduced(term)
}
