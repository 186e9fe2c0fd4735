//! The interface of the search for counterexamples, which finds none yet.

use super::Budget;
use crate::kernel::Proof;
use crate::logic::Sequent;

#[derive(Clone, Debug, thiserror::Error)]
pub enum Counterexample {}

impl Counterexample {
    pub fn is_confirmed(&self) -> bool {
        match *self {}
    }

    pub fn values(&self) -> &[(String, String)] {
        match *self {}
    }
}

pub enum Attempt {
    Proved(Proof),
    Refuted(super::Counterexample),
    Open(Option<super::Counterexample>),
}

pub fn attempt(sequent: &Sequent, budget: &Budget) -> Attempt {
    let refuted = || super::refute_quickly(sequent).map_or(Attempt::Open(None), Attempt::Refuted);
    super::prove(sequent, budget).map_or_else(refuted, Attempt::Proved)
}

pub fn refute(_: &Sequent, _: &Budget) -> Option<Counterexample> {
    None
}

pub fn refute_quickly(_: &Sequent) -> Option<Counterexample> {
    None
}
