//! Help with goals about runs: the rules about time on offer, and what stopped `auto`.

use super::needs::Needs;
use crate::auto::Obstacle;
use crate::kernel::temporal::{Claim, Principle, System};
use crate::kernel::{self, Step};
use crate::logic::{Sequent, Term, Type};
use crate::session::Session;
use rustc_hash::FxHashMap;

/// The most conditions of a goal that its transitions are ranked by.
const MAX_CONDITIONS: usize = 32;

#[derive(Default)]
pub struct Obstacles(FxHashMap<Sequent, Obstacle>);

impl Obstacles {
    pub fn note(&mut self, sequent: Sequent, obstacle: Obstacle) {
        self.0.insert(sequent, obstacle);
    }

    /// What stopped `auto` at this goal; or for an obligation's own sequent,
    /// what was left out of it.
    pub fn at(&self, session: &Session, sequent: &Sequent) -> Option<String> {
        let stopped = self.0.get(sequent).map(ToString::to_string);
        if stopped.is_some() || !session.model().has_errors() {
            return stopped;
        }
        // Two obligations may have equal sequents, of which only one lacks something.
        session.obligations().iter().find(|it| std::ptr::eq(&it.sequent, sequent))?.caveat()
    }
}

/// What the model claims of every state.
pub fn state_lemmas(session: &Session, obligation: usize) -> Vec<Term> {
    let component = session.obligations().get(obligation).map(|it| &it.component);
    let system = session.model().systems.iter().find(|system| Some(&system.name) == component);
    system.into_iter().flat_map(|system| system.lemmas()).map(|(_, formula)| formula).collect()
}

/// For each hypothesis, how early the goal mentions a condition of it. In `□(p ⇒ ◇q)`, the
/// transitions that leave p thus come first.
pub fn temporal_ranks(sequent: &Sequent) -> Vec<usize> {
    let mut conditions = Vec::new();
    let mut pending = vec![&sequent.goal];
    while let Some(formula) = pending.pop() {
        let before = pending.len();
        pending.extend(formula.args().iter().rev().filter(|it| it.ty() == Type::PRED));
        conditions.extend((pending.len() == before).then_some(formula));
        if conditions.len() == MAX_CONDITIONS {
            break;
        }
    }
    let rank = |formula: &Term| conditions.iter().position(|it| formula.contains(it)).unwrap_or(usize::MAX);
    sequent.assumptions().map(rank).collect()
}

/// The uses of a rule about time: at the goal, or with the `named` hypothesis as helpful transition.
pub fn temporal_offers(
    sequent: &Sequent,
    bare: &Step,
    principle: Principle,
    named: Option<usize>,
) -> Vec<(Step, Needs)> {
    let is_accepted = |step: &Step| kernel::apply(sequent, step).is_ok();
    if !principle.takes_transitions() {
        let needs: &[Needs] = match principle {
            _ if named.is_some() || !is_accepted(bare) => &[],
            Principle::Invariance | Principle::Precedence => &[Needs::Nothing, Needs::Term],
            _ => &[Needs::Nothing],
        };
        return needs.iter().map(|needs| (bare.clone(), *needs)).collect();
    }
    if Claim::of(&sequent.goal).response().is_none() {
        return Vec::new();
    }
    let system = System::of(sequent);
    let fair = system.transitions.iter().filter_map(|it| Some([it.index, it.fairness?.index]));
    let steps = fair.filter(|indices| named.is_none_or(|named| indices.contains(&named)));
    let steps = steps.map(|[index, _]| Step { hypotheses: vec![index], ..bare.clone() });
    match (principle, named) {
        (Principle::Response, _) => steps.map(|step| (step, Needs::Nothing)).collect(),
        (Principle::WellFounded, Some(_)) => steps.map(|step| (step, Needs::Term)).collect(),
        (_, None) if !system.transitions.is_empty() => vec![(bare.clone(), Needs::Transitions)],
        _ => Vec::new(),
    }
}
