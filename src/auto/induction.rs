//! The proofs by induction that are worth trying: on a variable of the goal's `∀`, on the members of a set
//! of numbers that the goal includes in another, and on a free identifier.

use super::cases::Cases;
use crate::catalogue::RuleId;
use crate::finder::is_too_large;
use crate::kernel::{Proof, Step, is_arithmetic_fact};
use crate::logic::{Op, Sequent, Side, Term, Type};

const MAX_INDUCTIONS: usize = 3;

/// Each tree of steps with its leaves, in order.
pub fn inductions(sequent: &Sequent) -> Vec<(Cases, Vec<Sequent>)> {
    if is_too_large(&sequent.goal) {
        return Vec::new();
    }
    let trees = on_goal(sequent).into_iter().chain(on_identifiers(sequent));
    let with_leaves = |cases: Cases| cases.leaves(sequent).map(|leaves| (cases, leaves));
    trees.filter_map(with_leaves).take(MAX_INDUCTIONS).collect()
}

fn step(id: RuleId, terms: &[Term]) -> Step {
    Step { terms: terms.to_vec(), ..id.step() }
}

fn on_goal(sequent: &Sequent) -> Vec<Cases> {
    let rewrite = |id: RuleId| Step { place: Some(Side::Goal.into()), ..id.step() };
    let is_from_a_start = |set: &Term| matches!(set.op(), Op::Naturals | Op::Naturals1 | Op::Interval);
    match sequent.goal.view() {
        (Op::Forall(_), _) => {
            let (variables, body) = sequent.opened(&sequent.goal);
            let on = |n: &Term| Cases::Many(step(RuleId::ALL_R, &variables), vec![by_sign(n)]);
            variables.iter().rev().filter(|n| is_counter(n, &body)).map(on).collect()
        }
        (Op::Subset, [part, _]) if is_from_a_start(part) => {
            after(rewrite(RuleId::SUBSET_DEF), sequent, on_goal)
        }
        (Op::Equal, sides) if sides.iter().any(is_from_a_start) => {
            after(rewrite(RuleId::EQ_SUBSETS), sequent, |halves| after(RuleId::AND_R.step(), halves, on_goal))
        }
        _ => Vec::new(),
    }
}

/// `first`, and then an induction that `next` finds for one of its premises.
fn after(first: Step, sequent: &Sequent, next: impl Fn(&Sequent) -> Vec<Cases>) -> Vec<Cases> {
    let Ok(proof) = Proof::open(sequent.clone()).by(first.clone()) else { return Vec::new() };
    let mut trees = Vec::new();
    for (at, premise) in proof.premises().iter().enumerate() {
        for induction in next(premise.sequent()) {
            let mut cases = vec![Cases::One; proof.premises().len()];
            cases[at] = induction;
            trees.push(Cases::Many(first.clone(), cases));
        }
    }
    trees
}

/// The step case knows nothing that the hypotheses say of `n`, so its bounds go into the claim.
fn on_identifiers(sequent: &Sequent) -> Vec<Cases> {
    let mut counters: Vec<&Term> = Vec::new();
    for part in sequent.goal.subterms() {
        if part.as_var().is_some() && !counters.contains(&part) && is_counter(part, &sequent.goal) {
            counters.push(part);
        }
    }
    let on = |n: &Term| {
        let is_bound = |it: &&Term| is_arithmetic_fact(it) && it.contains(n);
        let bounds: Vec<Term> = sequent.assumptions().filter(is_bound).cloned().collect();
        if bounds.is_empty() {
            return Vec::new();
        }
        if bounds == [is_natural(n)] {
            return vec![induction(n)];
        }
        let claim = Term::all(bounds).implies(&sequent.goal);
        let on_claim = |premise: &Sequent| Vec::from_iter((premise.goal == claim).then(|| by_sign(n)));
        after(step(RuleId::CUT, std::slice::from_ref(&claim)), sequent, on_claim)
    };
    counters.into_iter().take(MAX_INDUCTIONS).flat_map(on).collect()
}

/// Whether `formula` says something of `n` that arithmetic alone does not settle.
fn is_counter(n: &Term, formula: &Term) -> bool {
    let depends = |part: &Term| match part.view() {
        (Op::Apply | Op::Power, [_, argument]) => argument.contains(n),
        (Op::In, [member, set]) => member.contains(n) && matches!(set.op(), Op::Var(..) | Op::Dom | Op::Ran),
        (Op::Call(_), _) => part.contains(n),
        _ => false,
    };
    n.ty() == Type::INT && formula.subterms().any(depends)
}

fn is_natural(n: &Term) -> Term {
    n.is_in(&Term::constant(Op::Naturals))
}

fn induction(n: &Term) -> Cases {
    Cases::Many(step(RuleId::IND, std::slice::from_ref(n)), vec![Cases::One; 3])
}

fn by_sign(n: &Term) -> Cases {
    Cases::Many(step(RuleId::CASES, &[is_natural(n)]), vec![induction(n), Cases::One])
}
