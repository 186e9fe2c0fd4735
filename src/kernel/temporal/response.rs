//! The rules for what must happen. Single response and chains are ranking with no ranks.
//!
//! Until the target holds, the run is in one of some *stages*. A step may keep the stage or go to a
//! later one if it does not raise the rank, and may go to any if it lowers the rank. So a run that
//! never reached the target would stay in one stage for ever, without lowering the rank. There the
//! stage's helpful transition is enabled enough to be taken, and it may not keep the stage.

use super::system::{System, Transition, is_needed, labelled};
use super::{Claim, Principle, Refusal, Start, Step, misfit};
use crate::logic::{Op, Sequent, Term, Type};

struct Stage<'a> {
    /// With none, every transition is helpful, and no fairness is needed.
    helpful: Option<&'a Transition<'a>>,
    assertion: Term,
    rank: Option<&'a Term>,
}

/// The premises, and the terms that must be well defined.
pub fn apply(
    principle: Principle,
    system: &System,
    step: &Step,
) -> Result<(Vec<Sequent>, Vec<Term>), Refusal> {
    let claim = Claim::of(&system.sequent.goal);
    let (way, target) = claim.response().ok_or_else(|| misfit("□(p ⇒ ◇q) or ◇q", system.sequent))?;
    let stages = stages(principle, system, step, claim.start, target)?;
    let anywhere =
        Term::any([target.clone()].into_iter().chain(stages.iter().map(|it| it.assertion.clone())));
    let (mut premises, mut temporal) = (vec![system.at_start(claim.start, anywhere)], Vec::new());
    for (index, stage) in stages.iter().enumerate() {
        let holds =
            |label: &str, goal: &Term| system.in_state([labelled(label, &stage.assertion)], target.or(goal));
        premises.extend(way.map(|way| holds("meanwhile", way)));
        let instance = stage.helpful.filter(|it| system.instances.iter().any(|one| one.index == it.index));
        for transition in system.steps()?.iter().chain(instance) {
            let must_leave = stage.helpful.is_none_or(|helpful| helpful.index == transition.index);
            premises.push(system.across(transition, &stage.assertion, |after| {
                let onward = stages.iter().enumerate().filter_map(|(other, next)| {
                    let may_keep_rank = other > index || (other == index && !must_leave);
                    let (there, ranks) = (after(&next.assertion), stage.rank.zip(next.rank.map(after)));
                    match ranks {
                        Some((old, new)) if *old != new => Some(there.and(&below(&new, old, may_keep_rank))),
                        _ => may_keep_rank.then_some(there),
                    }
                });
                Term::any([after(target)].into_iter().chain(onward))
            }));
        }
        let Some(helpful) = stage.helpful else { continue };
        let fairness = helpful.fairness.ok_or(Refusal::Unfair(helpful.name))?;
        if !fairness.is_compassion {
            let label = format!("{}.enabled", helpful.name);
            premises.extend((*fairness.enabled.op() != Op::True).then(|| holds(&label, fairness.enabled)));
        } else if stage.assertion != *fairness.enabled {
            let otherwise =
                if principle == Principle::Response { target.clone() } else { stage.assertion.negated() };
            let mut premise =
                system.sequent.proving(stage.assertion.leads_to(&otherwise.or(fairness.enabled)));
            premise.hypotheses.remove(fairness.index);
            temporal.push(premise);
        }
    }
    let used =
        |it: &Stage| it.rank.map_or(it.assertion.clone(), |rank| it.assertion.implies(&rank.equals(rank)));
    let brought = if step.terms.is_empty() { Vec::new() } else { stages.iter().map(used).collect() };
    Ok((premises.into_iter().filter(is_needed).chain(temporal).collect(), brought))
}

fn stages<'a>(
    principle: Principle,
    system: &'a System,
    step: &'a Step,
    start: Start,
    target: &Term,
) -> Result<Vec<Stage<'a>>, Refusal> {
    let transitions = system.steps()?;
    let named = |index: &usize| {
        let is_it =
            |it: &&Transition| it.index == *index || it.fairness.is_some_and(|fair| fair.index == *index);
        let found = transitions.iter().chain(&system.instances).find(is_it);
        if found.is_some() || system.index == Some(*index) { Ok(found) } else { Err(Refusal::NoTransition) }
    };
    let mut helpful = step.hypotheses.iter().map(named).collect::<Result<Vec<_>, _>>()?;
    match (principle, helpful.len()) {
        (Principle::WellFounded, 0) => helpful.push(None),
        (_, 0) => return Err(Refusal::NoTransition),
        (Principle::Response, found @ 2..) => return Err(Refusal::HypothesisCount { wanted: 1, found }),
        _ => {}
    }
    let count = helpful.len();
    let (assertions, ranks): (Vec<_>, Vec<_>) = step.terms.iter().partition(|term| term.ty() == Type::PRED);
    if !assertions.is_empty() && assertions.len() != count {
        return Err(Refusal::AssertionCount { wanted: count, found: assertions.len() });
    }
    match ranks[..] {
        [] if principle != Principle::WellFounded => {}
        [rank, ..] if principle != Principle::WellFounded => {
            return Err(Refusal::TermType { wanted: Type::PRED, found: rank.clone() });
        }
        [first, ..] if [1, count].contains(&ranks.len()) && ranks.iter().all(|it| it.ty() == first.ty()) => {
            ranks.iter().all(|it| is_rank(it)).then_some(()).ok_or(Refusal::NoRank)?
        }
        _ => return Err(Refusal::NoRank),
    }
    let stage = |(index, helpful): (usize, Option<&'a Transition>)| {
        let assertion = match (assertions.get(index), helpful.and_then(|it| it.fairness), start) {
            (Some(given), ..) => (*given).clone(),
            (None, Some(fairness), _) if count > 1 => fairness.enabled.clone(),
            (None, _, Start::Where(condition)) => condition.clone(),
            _ => target.negated(),
        };
        Stage { helpful, assertion, rank: ranks.get(index).or(ranks.first()).copied() }
    };
    Ok(helpful.into_iter().enumerate().map(stage).collect())
}

/// The parts of a rank, the most significant first.
fn parts(rank: &Term) -> Vec<&Term> {
    rank.operands(&Op::Pair)
}

fn is_rank(rank: &Term) -> bool {
    parts(rank).iter().all(|part| part.ty() == Type::INT || part.ty().element().is_some())
}

/// The lexicographic order, where an integer falls only from a natural number, and a set only from
/// a finite one. So no sequence that never rises can fall infinitely often.
fn below(new: &Term, old: &Term, or_same: bool) -> Term {
    let compare = |(new, old): (&Term, &Term)| match old.ty().element() {
        None => (
            Term::binary(Op::LessEq, &Term::num(0), old).and(&Term::binary(Op::Less, new, old)),
            Term::binary(Op::LessEq, new, old),
        ),
        Some(_) => (
            Term::unary(Op::Finite, old).and(&Term::binary(Op::ProperSubset, new, old)),
            Term::binary(Op::Subset, new, old),
        ),
    };
    let mut from_last = parts(new).into_iter().zip(parts(old)).map(compare).rev();
    let last =
        from_last.next().map_or(Term::truth(false), |(falls, stays)| if or_same { stays } else { falls });
    from_last.fold(last, |rest, (falls, stays)| falls.or(&stays.and(&rest)))
}
