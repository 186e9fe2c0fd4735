//! Splits a goal into the parts that it claims, so that each gets a search of its own. A search
//! for one part is not slowed by what the others needed.

use crate::catalogue::RuleId;
use crate::finder::is_too_large;
use crate::kernel::{Proof, Step};
use crate::logic::{Op, Sequent, Side, Term};

const MAX_CASES: usize = 60;

/// A tree of steps on the goal alone, which fits whatever hypotheses are kept.
#[derive(Clone)]
pub enum Cases {
    One,
    Many(Step, Vec<Cases>),
}

impl Cases {
    /// The tree and its leaves, in order.
    pub fn of(sequent: &Sequent) -> (Cases, Vec<Sequent>) {
        let mut leaves = Vec::new();
        (Cases::split(&Proof::open(sequent.clone()), &mut leaves), leaves)
    }

    /// Takes these steps, and gives the goals that they leave.
    pub fn leaves(&self, sequent: &Sequent) -> Option<Vec<Sequent>> {
        let mut leaves = Vec::new();
        self.prove(&Proof::open(sequent.clone()), &mut |leaf| {
            leaves.push(leaf.clone());
            Some(Proof::open(leaf.clone()))
        })?;
        Some(leaves)
    }

    fn split(goal: &Proof, leaves: &mut Vec<Sequent>) -> Cases {
        let claim = &goal.sequent().goal;
        let is_worth_splitting = leaves.len() < MAX_CASES && !is_too_large(claim) && claims(claim) > 1;
        let step = if is_worth_splitting { splitting_step(goal.sequent()) } else { None };
        match step.and_then(|step| Some((goal.by(step.clone()).ok()?, step))) {
            Some((proof, step)) => Cases::Many(
                step,
                proof.premises().iter().map(|premise| Cases::split(premise, leaves)).collect(),
            ),
            None => {
                leaves.push(goal.sequent().clone());
                Cases::One
            }
        }
    }

    pub fn steps(&self) -> Vec<&Step> {
        match self {
            Cases::One => Vec::new(),
            Cases::Many(step, cases) => cases.iter().flat_map(Cases::steps).chain([step]).collect(),
        }
    }

    /// Takes these steps from `goal`, and proves each leaf in turn by `finish`.
    pub fn prove(&self, goal: &Proof, finish: &mut impl FnMut(&Sequent) -> Option<Proof>) -> Option<Proof> {
        let Cases::Many(step, cases) = self else { return finish(goal.sequent()) };
        let proof = goal.by(step.clone()).ok()?;
        let premises = cases.iter().zip(proof.premises()).map(|(case, premise)| case.prove(premise, finish));
        proof.with_premises(premises.collect::<Option<_>>()?).ok()
    }
}

/// 1 for a goal that does not split, else more.
fn claims(goal: &Term) -> usize {
    match goal.view() {
        (Op::Forall(_), [body]) | (Op::Implies, [_, body]) => claims(body),
        (Op::And | Op::Iff, _) => 2,
        _ => 1 + usize::from(definition(goal).is_some()),
    }
}

/// The rewrite that makes a conjunction of this atom.
fn definition(atom: &Term) -> Option<RuleId> {
    use crate::logic::Arrow::*;
    Some(match atom.view() {
        (Op::Equal, sides)
            if sides
                .iter()
                .all(|side| side.ty().element().is_some() && !matches!(side.op(), Op::Empty(_))) =>
        {
            RuleId::EQ_SUBSETS
        }
        (Op::Partition, [_, _, _] | [_, _, _, _]) => RuleId::PARTITION_DEF,
        (Op::In, [_, set]) => match set.op() {
            Op::Arrow(TotalFunction) => RuleId::IN_TFUN,
            Op::Arrow(PartialInjection) => RuleId::IN_PINJ,
            Op::Arrow(TotalInjection) => RuleId::IN_TINJ,
            Op::Arrow(PartialSurjection) => RuleId::IN_PSURJ,
            Op::Arrow(TotalSurjection) => RuleId::IN_TSURJ,
            Op::Arrow(Bijection) => RuleId::IN_BIJ,
            _ => return None,
        },
        _ => return None,
    })
}

fn splitting_step(sequent: &Sequent) -> Option<Step> {
    Some(match sequent.goal.op() {
        Op::And => RuleId::AND_R.step(),
        Op::Iff => RuleId::IFF_R.step(),
        Op::Implies => RuleId::IMP_R.step(),
        // The names are fixed now, as they would come out otherwise with fewer hypotheses.
        Op::Forall(_) => Step { terms: sequent.opened(&sequent.goal).0, ..RuleId::ALL_R.step() },
        _ => Step { place: Some(Side::Goal.into()), ..definition(&sequent.goal)?.step() },
    })
}
