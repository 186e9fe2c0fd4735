//! Proves a Hoare obligation that the program's own invariants do not carry, as a claim about runs.

use crate::auto::{self, Budget, Counterexample, Obstacle};
use crate::command::Rules;
use crate::kernel::Proof;
use crate::logic::Term;
use crate::model::{Model, Obligation, System};
use std::sync::Arc;

#[derive(Clone, Debug)]
pub struct Restated {
    system: Arc<System>,
    claim: Term,
}

impl Restated {
    pub fn of(model: &Model, obligation: &Obligation) -> Option<Restated> {
        let system = model.system_of(obligation)?;
        Some(Restated { claim: system.restated(obligation)?, system: system.clone() })
    }

    pub fn prove(&self, rules: &Rules, budget: &Budget) -> Option<Proof> {
        let lemmas: Vec<Term> = self.system.lemmas().into_iter().map(|(_, formula)| formula).collect();
        auto::prove_invariant(&self.system.always(&self.claim), &lemmas, &|rule| rules.allows(rule), budget)
    }

    /// What to say in place of `refuted`, if the values may come only of a loop's having no invariant.
    pub fn excuse(&self, values: &Counterexample, budget: &Budget) -> Option<Obstacle> {
        let is_excused =
            self.system.has_bare_loop() && !auto::is_seen_false(&self.system.always(&self.claim), budget);
        is_excused.then(|| Obstacle::BareLoop(values.clone().into()))
    }
}
