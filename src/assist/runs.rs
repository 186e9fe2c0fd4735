//! Refutes an obligation about runs, by the model checker.

use crate::auto::Counterexample;
use crate::explore::{BadRun, Effort, Provenance, StateSpace, Trace, run_against};
use crate::finder::Run;
use crate::logic::Term;
use crate::model::{Kind, Model, Obligation, System};
use std::sync::Arc;
use std::sync::atomic::AtomicBool;
use std::time::Duration;

const TABLE_WIDTH: usize = 74;

/// What an obligation claims of all the fair runs of its system.
#[derive(Clone, Debug)]
pub struct RunClaim {
    system: Arc<System>,
    formula: Term,
}

impl RunClaim {
    /// None if the model has errors: what they left out might have ruled a run out.
    pub fn of(model: &Model, obligation: &Obligation) -> Option<RunClaim> {
        if !matches!(obligation.kind, Kind::Always | Kind::Temporal) || model.has_errors() {
            return None;
        }
        let system = model.systems.iter().find(|it| it.name == obligation.component)?;
        let mut claims = system.invariants.iter().chain(system.properties.iter().map(|it| &it.clause));
        let claim = &claims.find(|it| obligation.origin.first() == Some(&it.origin))?.formula;
        let formula = if obligation.kind == Kind::Always { claim.always() } else { claim.clone() };
        Some(RunClaim { system: system.clone(), formula })
    }

    pub fn refute(&self, effort: Effort, time: Duration, cancel: &Arc<AtomicBool>) -> Option<Counterexample> {
        let BadRun { trace, reason } = run_against(&self.system, &self.formula, effort, time, cancel)?;
        let (setup, steps) = (&*trace.space, || trace.steps.iter());
        let run = Run {
            reason: reason.to_string(),
            trace: steps().map(|step| setup.name(step.cause).into()).collect(),
            cycle: trace.cycle,
            parameters: steps().map(|step| step.arguments(setup).into_iter().collect()).collect(),
            values: steps().map(|step| step.values(setup).into_iter().collect()).collect(),
            table: trace.table(TABLE_WIDTH),
        };
        let chosen = setup.instance.notable().filter(|it| it.provenance != Provenance::Forced);
        let constants = chosen.map(|it| {
            let name = if it.is_carrier { format!("card({})", it.name) } else { it.name.to_string() };
            (name, it.text.clone())
        });
        Some(Counterexample::of_run(run, constants.collect()))
    }

    /// The same run as steps that the animator can follow.
    pub fn trace(&self, time: Duration) -> Option<Trace> {
        let search = |effort| run_against(&self.system, &self.formula, effort, time, &Arc::default());
        Some(search(Effort::Glance).or_else(|| search(Effort::Thorough))?.trace)
    }

    /// First a glance, and then a thorough search. Each may take this time.
    pub fn refute_at_length(&self, time: Duration, cancel: &Arc<AtomicBool>) -> Option<Counterexample> {
        [Effort::Glance, Effort::Thorough].into_iter().find_map(|effort| self.refute(effort, time, cancel))
    }
}
