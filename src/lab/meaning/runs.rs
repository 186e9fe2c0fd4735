//! Looks for a run of the solution that a repair has lost, and puts it into words.

use super::verdict::Verdict;
use crate::auto::{Budget, Counterexample};
use crate::explore::{Inclusion, Loss, Sample, Setting, Setup};
use crate::logic::Type;
use crate::logic::eval::Value;
use crate::model::System;
use std::sync::Arc;

/// A longer run is shown without its middle.
const MAX_IN_SENTENCE: usize = 8;
const MAX_LINES: usize = 24;

/// One for each choice of constants among these.
pub fn samples(setups: &[Arc<Setup>], original: &System, steps: usize) -> Vec<Sample> {
    let mut samples: Vec<Sample> = Vec::new();
    for setup in setups {
        let is_new = |it: Sample| !samples.iter().any(|other| other.has_constants_of(&it));
        if Sample::of(setup, original, 0).is_some_and(is_new) {
            samples.extend(Sample::of(setup, original, steps));
        }
    }
    samples
}

/// The system with the numbers, truth values and sizes that a counterexample gives its constants.
pub fn instance_at(system: &Arc<System>, found: &Counterexample) -> Option<Arc<Setup>> {
    let valuation = found.valuation();
    let sizes =
        system.carriers.iter().filter_map(|it| Some((*it, valuation.carrier(*it)?.len().to_string())));
    let values = system.constants.iter().filter_map(|constant| {
        let name = constant.as_var()?;
        let value = match valuation.get(name)? {
            Value::Int(number) if constant.ty() == Type::INT => number.to_string(),
            Value::Bool(truth) => truth.to_string().to_uppercase(),
            _ => return None,
        };
        Some((name, value))
    });
    let settings = sizes.chain(values).map(|(name, value)| Setting { name: name.to_string(), value });
    Setup::new(system, &settings.collect::<Vec<_>>()).ok()
}

/// None if the samples show no loss, and do not rule one out.
pub fn verdict(
    samples: &[Sample],
    original: &System,
    system: &Arc<System>,
    budget: &Budget,
) -> Option<Verdict> {
    samples.iter().find_map(|sample| match sample.is_allowed_by(system, original, budget) {
        Inclusion::Fails(loss) => Some(refusal(&system.name, &loss)),
        Inclusion::Holds if sample.is_exhaustive() => Some(Verdict::Accepted),
        _ => None,
    })
}

pub fn refusal(system: &str, Loss { constants, steps, guard }: &Loss) -> Verdict {
    let Some(((last, reached), earlier)) = steps.split_last() else {
        return Verdict::Refused {
            reason: format!("the axioms of {system} now rule out {constants}, and every run with it is lost"),
            evidence: vec![format!("Lost: every run with {constants}")],
        };
    };
    let with = if constants.is_empty() { String::new() } else { format!(" with {constants}") };
    let place = earlier.last().filter(|it| !it.1.is_empty()).map(|(_, state)| format!(" at {state}"));
    let cause = match guard {
        Some(guard) => format!("{guard} forbids {last}{}", place.unwrap_or_default()),
        None if reached.is_empty() => format!("{last} cannot occur"),
        None => format!("{last}{} cannot lead to {reached}", place.unwrap_or_default()),
    };
    let titles = steps.chunk_by(|one, next| one.0 == next.0).map(|alike| match alike {
        [(only, _)] => only.clone(),
        _ => format!("{} ×{}", alike[0].0, alike.len()),
    });
    let run = shortened(titles.collect(), MAX_IN_SENTENCE).join(", ");
    let lines =
        steps.iter().enumerate().map(|(index, (title, state))| format!("{index:>3}  {title}: {state}"));
    let heading = format!("A run of {system}{with}, whose last step is lost:");
    Verdict::Refused {
        reason: format!("{system} loses the run {run}{with}: {cause}"),
        evidence: [vec![heading], shortened(lines.collect(), MAX_LINES)].concat(),
    }
}

fn shortened(mut items: Vec<String>, most: usize) -> Vec<String> {
    if items.len() > most {
        items.splice(most / 2..items.len() - most / 2, ["…".to_string()]);
    }
    items
}
