//! The proofs by induction that are worth trying: on a variable of the goal's `∀`, on the members of a set
//! of numbers that the goal includes in another, on a free identifier, and on a finite set.

use super::cases::Cases;
use crate::catalogue::RuleId;
use crate::finder::is_too_large;
use crate::kernel::{Proof, Step, is_arithmetic_fact};
use crate::logic::{Op, Sequent, Side, Symbol, Term, Type};

const MAX_INDUCTIONS: usize = 4;

/// Each tree of steps with its leaves, in order.
pub fn inductions(sequent: &Sequent) -> Vec<(Cases, Vec<Sequent>)> {
    if is_too_large(&sequent.goal) {
        return Vec::new();
    }
    let mut trees = on_finite_set(sequent);
    if sequent.formulas().flat_map(Term::subterms).any(links_numbers) {
        trees.extend(on_goal(sequent).into_iter().chain(on_identifiers(sequent)));
    }
    let with_leaves = |cases: Cases| cases.leaves(sequent).map(|leaves| (cases, leaves));
    trees.into_iter().filter_map(with_leaves).take(MAX_INDUCTIONS).collect()
}

/// Most goals about `f(n)` need no induction, and none can use one unless something links a number to others.
fn links_numbers(term: &Term) -> bool {
    match term.op() {
        Op::Succ | Op::Pred | Op::Power => true,
        Op::Add | Op::Sub | Op::Div => term.loose() > 0,
        Op::Less => term.args().iter().all(|side| matches!(side.op(), Op::Bound(..))),
        _ => false,
    }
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
            let mut counters: Vec<&Term> = variables.iter().rev().filter(|n| is_counter(n, &body)).collect();
            counters.sort_by_key(|n| !is_stepped(n, &body, sequent));
            let mut trees: Vec<Cases> = counters.iter().map(|n| on(n)).collect();
            if let Some(n) = counters.first() {
                trees.splice(1..1, strongly(n, &variables, &body, sequent));
            }
            trees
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

/// Proves `claim` by an induction that `how` finds for it, and the goal from that.
fn by_lemma(claim: &Term, sequent: &Sequent, how: impl Fn(&Sequent) -> Vec<Cases>) -> Vec<Cases> {
    let on_claim = |premise: &Sequent| if premise.goal == *claim { how(premise) } else { Vec::new() };
    after(step(RuleId::CUT, std::slice::from_ref(claim)), sequent, on_claim)
}

/// Strong induction, which may assume `body` of all smaller `n` and all values of the other variables.
fn strongly(n: &Term, variables: &[Term], body: &Term, sequent: &Sequent) -> Vec<Cases> {
    let is_taken = |name| sequent.mentions(name) || variables.iter().any(|it| it.as_var() == Some(name));
    let bound = [Term::var(Symbol::new("bound").variant(is_taken), Type::INT)];
    let is_within = n.is_in(&Term::binary(Op::Interval, &Term::num(0), &bound[0]));
    let up_to = Term::bind(Op::Forall, variables, &is_within.implies(body));
    let tree = Cases::Many(step(RuleId::ALL_R, &bound), vec![by_sign(&bound[0])]);
    by_lemma(&Term::bind(Op::Forall, &bound, &up_to), sequent, |_| vec![tree.clone()])
}

/// For a goal about `f(A)` or `A ∈ M`, where a hypothesis speaks of sets that differ by one member.
fn on_finite_set(sequent: &Sequent) -> Vec<Cases> {
    let adds_one = |it: &Term| {
        let is_single = |part: &Term| matches!(part.view(), (Op::Listed, [member]) if member.loose() > 0);
        matches!(it.op(), Op::Union | Op::Minus)
            && it.args().iter().any(is_single)
            && it.args().iter().any(|part| matches!(part.op(), Op::Bound(..)))
    };
    if !sequent.assumptions().flat_map(Term::subterms).any(adds_one) {
        return Vec::new();
    }
    let argument = |part: &Term| match part.view() {
        (Op::Apply, [_, set]) | (Op::Call(_), [set]) => Some(set.clone()),
        (Op::In, [set, family]) if family.as_var().is_some() => Some(set.clone()),
        _ => None,
    };
    let is_named_set = |it: &Term| it.as_var().is_some() && it.ty().element().is_some();
    match sequent.goal.op() {
        Op::Forall(_) => after(step(RuleId::ALL_R, &sequent.opened(&sequent.goal).0), sequent, on_finite_set),
        Op::Implies => after(RuleId::IMP_R.step(), sequent, on_finite_set),
        _ => {
            let Some(set) = sequent.goal.subterms().filter_map(argument).find(is_named_set) else {
                return Vec::new();
            };
            let part = Term::var(Symbol::new("part").variant(|name| sequent.mentions(name)), set.ty());
            let of_part = sequent.goal.substituted(&[(set.clone(), part.clone())]);
            let condition =
                Term::binary(Op::Subset, &part, &set).and(&Term::unary(Op::Finite, &part)).and(&of_part);
            let claim = set.is_in(&Term::bind(Op::SetOf, &[part], &condition));
            by_lemma(&claim, sequent, |_| vec![Cases::Many(RuleId::FINITE_IND.step(), vec![Cases::One; 3])])
        }
    }
}

/// Whether a hypothesis has a sum or a quotient where `formula` has `n` in the argument of the same function.
fn is_stepped(n: &Term, formula: &Term, sequent: &Sequent) -> bool {
    fn applications(term: &Term) -> impl Iterator<Item = (&Term, Vec<&Term>)> {
        let all = term.subterms().filter(|it| *it.op() == Op::Apply);
        all.map(|it| (&it.args()[0], it.args()[1].operands(&Op::Pair)))
    }
    let is_step = |it: &Term| matches!(it.op(), Op::Add | Op::Sub | Op::Div) && it.loose() > 0;
    applications(formula).any(|(function, arguments)| {
        let mut stated = sequent.assumptions().flat_map(applications).filter(|(other, _)| *other == function);
        stated.any(|(_, others)| {
            arguments.iter().zip(others).any(|(own, other)| own.contains(n) && is_step(other))
        })
    })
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
        by_lemma(&Term::all(bounds).implies(&sequent.goal), sequent, |_| vec![by_sign(n)])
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
