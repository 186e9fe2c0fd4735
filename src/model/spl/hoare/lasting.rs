//! What a rely, which is about one step, says of any number of steps.
//!
//! Each relation found here follows from the rely, and is reflexive and transitive by its form. Of
//! the rest of the rely nothing is carried from one statement to the next but by assertions.

use super::environment::Environment;
use crate::logic::{Op, Term};
use crate::model::primed;
use crate::model::spl::scope::all_of;

pub fn lasting(rely: &Term, environment: &Environment, variables: &[Term]) -> Vec<Term> {
    let mut kept: Vec<_> = variables
        .iter()
        .filter(|it| !environment.shared.contains(it))
        .map(|it| (primed(it), it.clone()))
        .collect();
    if let Some(member) = &environment.member {
        kept.extend(environment.private.iter().map(|it| (member.element(&primed(it)), member.element(it))));
    }
    let priming = environment.shared.iter().map(|it| (it.clone(), primed(it))).collect();
    let frame = Frame { priming, kept };
    frame.lasting(&rely.substituted(&frame.kept), &[])
}

struct Frame {
    /// From each variable that others may change to its next value.
    priming: Vec<(Term, Term)>,
    /// From each next value that is the present one to that.
    kept: Vec<(Term, Term)>,
}

impl Frame {
    fn is_about_one_state(&self, term: &Term) -> bool {
        !self.priming.iter().any(|(_, next)| term.contains(next))
    }

    /// The same, said of the next state.
    fn next(&self, term: &Term) -> Term {
        term.substituted(&self.priming).substituted(&self.kept)
    }

    /// `e`, if these are `e` and `e'` in either order.
    fn compared<'t>(&self, left: &'t Term, right: &'t Term) -> Option<&'t Term> {
        let is_pair = |now: &Term, next: &Term| self.is_about_one_state(now) && self.next(now) == *next;
        [(left, right), (right, left)].into_iter().find(|(now, next)| is_pair(now, next)).map(|(now, _)| now)
    }

    /// `unchanged` goes from `e'` to `e`, for each `e` that is known to keep its value in the step.
    fn lasting(&self, relation: &Term, unchanged: &[(Term, Term)]) -> Vec<Term> {
        let conjuncts = relation.operands(&Op::And);
        let unchanged = [unchanged, &self.unchanged(&conjuncts)].concat();
        let changing = conjuncts.into_iter().filter(|it| !self.is_about_one_state(it));
        changing.filter_map(|conjunct| self.of_conjunct(conjunct, &unchanged)).collect()
    }

    fn unchanged(&self, conjuncts: &[&Term]) -> Vec<(Term, Term)> {
        let equated = conjuncts.iter().filter_map(|conjunct| match conjunct.view() {
            (Op::Equal, [left, right]) => self.compared(left, right),
            _ => None,
        });
        equated.map(|now| (self.next(now), now.clone())).collect()
    }

    fn of_conjunct(&self, conjunct: &Term, unchanged: &[(Term, Term)]) -> Option<Term> {
        let order = |op, sides: &[Term]| Some(Term::written(op, sides, conjunct.notation()));
        match conjunct.view() {
            (op, sides @ [left, right]) if self.compared(left, right).is_some() => match op {
                Op::Equal | Op::Iff | Op::Implies | Op::LessEq | Op::Subset => Some(conjunct.clone()),
                Op::Less => order(Op::LessEq, sides),
                _ => None,
            },
            (Op::Forall(_), _) => {
                let pairs = self.priming.iter().chain(&self.kept).chain(unchanged);
                let in_use: Vec<_> = pairs.flat_map(|(from, to)| from.names().chain(to.names())).collect();
                let (names, body) = conjunct.opened(|name| in_use.contains(&name));
                let parts = self.lasting(&body, unchanged);
                (!parts.is_empty()).then(|| Term::bind(Op::Forall, &names, &all_of(parts)))
            }
            (Op::Implies, [condition, outcome]) if self.is_about_one_state(condition) => {
                let promised = outcome.operands(&Op::And);
                let unchanged = [unchanged, &self.unchanged(&promised)].concat();
                let stays = |part: &&Term| {
                    promised.contains(&&self.next(part)) || self.next(part).substituted(&unchanged) == **part
                };
                let parts = condition.operands(&Op::And);
                let still =
                    parts.iter().map(|part| self.next(part)).filter(|it| !self.is_about_one_state(it));
                let outcome = all_of(still.chain(self.lasting(outcome, &unchanged)));
                (parts.iter().all(stays) && *outcome.op() != Op::True).then(|| condition.implies(&outcome))
            }
            // What every step makes true stays true.
            _ => {
                let unpriming: Vec<_> =
                    self.priming.iter().map(|(now, next)| (next.clone(), now.clone())).collect();
                let now = conjunct.substituted(&unpriming);
                (self.next(&now) == *conjunct).then(|| now.implies(conjunct))
            }
        }
    }
}
