//! Proofs of the laws of propositional LTL, whose atoms may be any formulas about one state.
//!
//! A closed tableau becomes a proof. The UNFOLD rules give the laws of its operators. Each set of nodes that it
//! strikes out becomes a lemma, by LETTERS, after INDUCT if they put off a promise for ever.

mod tableau;

use super::liveness::Oracle;
use super::runs::Search;
use crate::catalogue::RuleId;
use crate::kernel::Proof;
use crate::logic::{Modality, Op, Term};
use tableau::{Strike, refute};

/// Each lemma is a hypothesis of all that follow, and a level of the proof.
const MAX_STRIKES: usize = 200;

pub fn prove(search: &Search, goal: &Proof) -> Option<Proof> {
    let sequent = goal.sequent();
    let formulas: Vec<_> = sequent.assumptions().cloned().chain([sequent.goal.negated()]).collect();
    let mut refutation = refute(&formulas, &Oracle::new(search.budget))?;
    // That the root has no way on is the last step itself.
    refutation.strikes.pop_if(|it| it.for_ever.is_none());
    if refutation.strikes.len() > MAX_STRIKES {
        return None;
    }
    unfolding(search, goal, &refutation.unfolded, &refutation.strikes)
}

/// With none of the hypotheses, which would make the tableau large if they describe a system.
pub fn prove_alone(search: &Search, goal: &Proof) -> Option<Proof> {
    then(search, &search.by(goal, RuleId::MON, &[], &[])?, &[&|it| prove(search, it)])
}

fn law(formula: &Term) -> Option<RuleId> {
    match formula.op() {
        Op::Temporal(Modality::Always) => Some(RuleId::UNFOLD_ALWAYS),
        Op::Temporal(Modality::Eventually) => Some(RuleId::UNFOLD_EVENTUALLY),
        Op::Temporal(Modality::Until) => Some(RuleId::UNFOLD_UNTIL),
        Op::Temporal(Modality::Unless) => Some(RuleId::UNFOLD_UNLESS),
        Op::Temporal(Modality::Release) => Some(RuleId::UNFOLD_RELEASE),
        _ => None,
    }
}

fn unfolding(search: &Search, goal: &Proof, formulas: &[Term], strikes: &[Strike]) -> Option<Proof> {
    let Some((at, rule)) = formulas.iter().enumerate().find_map(|(at, it)| Some((at, law(it)?))) else {
        return striking(search, goal, strikes);
    };
    let node = search.by(goal, rule, &[], &formulas[at..=at])?;
    then(search, &node, &[&|rest| unfolding(search, rest, &formulas[at + 1..], strikes)])
}

fn striking(search: &Search, goal: &Proof, strikes: &[Strike]) -> Option<Proof> {
    let by_letters = |goal: &Proof| search.finish(&search.by(goal, RuleId::LETTERS, &[], &[])?, &|_| None);
    let Some((strike, later)) = strikes.split_first() else {
        // LETTERS would take a goal `□p` to be about every position.
        return match goal.sequent().goal.under(Modality::Always) {
            Some(_) => then(search, &search.by(goal, RuleId::CONTRA, &[], &[])?, &[&by_letters]),
            None => by_letters(goal),
        };
    };
    let (somewhere, rest) =
        (Term::any(strike.nodes.iter().cloned()), |it: &Proof| striking(search, it, later));
    match &strike.for_ever {
        None => {
            then(search, &search.by(goal, RuleId::USE, &[], &[somewhere.negated()])?, &[&by_letters, &rest])
        }
        Some(kept) => {
            let by_induction =
                |it: &Proof| then(search, &search.by(it, RuleId::INDUCT, &[], &[])?, &[&by_letters]);
            let node = search.by(goal, RuleId::USE, &[], &[somewhere.implies(&kept.always())])?;
            then(search, &node, &[&by_induction, &rest])
        }
    }
}

type Tactic<'a> = &'a dyn Fn(&Proof) -> Option<Proof>;

/// `node` with its last premises proved by `tactics`. One before those says that a term is well defined.
fn then(search: &Search, node: &Proof, tactics: &[Tactic]) -> Option<Proof> {
    let (conditions, premises) = node.premises().split_at(node.premises().len().checked_sub(tactics.len())?);
    let conditions = conditions.iter().map(|it| search.by_rule_alone(it, RuleId::STATE));
    let premises = premises.iter().zip(tactics).map(|(premise, tactic)| tactic(premise));
    node.with_premises(conditions.chain(premises).collect::<Option<_>>()?).ok()
}
