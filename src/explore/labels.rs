//! What the edges of a graph are labelled with. A transition that is fair for each value of some parameters
//! is a family, and each member that the search meets gets a number of its own, after the transitions'.

use super::graph::IDLE;
use super::space::{Cause, StateSpace};
use crate::model::Fairness;
use rustc_hash::FxHashMap;
use smallvec::SmallVec;

type Member<Word> = (u32, SmallVec<[Word; 2]>);

pub struct Labels<S: StateSpace> {
    /// For each transition, the places of the arguments that tell its members apart.
    indices: Vec<Vec<usize>>,
    members: Vec<Member<S::Word>>,
    numbers: FxHashMap<Member<S::Word>, u32>,
}

impl<S: StateSpace> Labels<S> {
    pub fn new(space: &S) -> Self {
        let indices = (0..space.fairness().len()).map(|transition| space.fair_for(transition)).collect();
        Labels { indices, members: Vec::new(), numbers: FxHashMap::default() }
    }

    pub fn count(&self) -> u32 {
        (self.indices.len() + self.members.len()) as u32
    }

    pub fn has_families(&self) -> bool {
        self.indices.iter().any(|places| !places.is_empty())
    }

    /// That of a step by this transition.
    #[inline]
    pub fn label(&mut self, transition: u32, arguments: &[S::Word]) -> u32 {
        match self.indices.get(transition as usize) {
            Some(places) if !places.is_empty() => {
                let (member, next) =
                    ((transition, places.iter().map(|it| arguments[*it]).collect()), self.count());
                *self.numbers.entry(member).or_insert_with_key(|member| {
                    self.members.push(member.clone());
                    next
                })
            }
            _ => transition,
        }
    }

    fn member(&self, label: u32) -> Option<&Member<S::Word>> {
        self.members.get((label as usize).checked_sub(self.indices.len())?)
    }

    /// Past all transitions, for the idle step.
    pub fn transition(&self, label: u32) -> usize {
        self.member(label).map_or(label, |(transition, _)| *transition) as usize
    }

    pub fn cause(&self, label: u32) -> Cause {
        if label == IDLE { Cause::Idle } else { Cause::Transition(self.transition(label)) }
    }

    /// The arguments that tell this member from the others of its family.
    pub fn index(&self, label: u32) -> &[S::Word] {
        self.member(label).map_or(&[], |(_, index)| index)
    }

    /// Whether a step by the label's transition, with these arguments, has this label.
    pub fn fits(&self, label: u32, arguments: &[S::Word]) -> bool {
        self.member(label).is_none_or(|(transition, index)| {
            self.indices[*transition as usize].iter().map(|it| &arguments[*it]).eq(index)
        })
    }

    /// For each label, given each transition's. A family's own number marks the states in which not all its
    /// members are known. It is never taken, so compassion to it keeps a fair cycle out of those states.
    pub fn fairness(&self, declared: &[Fairness]) -> Vec<Fairness> {
        let whole = declared.iter().zip(&self.indices).map(|(fairness, places)| match fairness {
            Fairness::Just if !places.is_empty() => Fairness::Compassionate,
            _ => *fairness,
        });
        whole.chain(self.members.iter().map(|(transition, _)| declared[*transition as usize])).collect()
    }
}
