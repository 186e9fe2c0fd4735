//! A run that breaks a claim about all runs, as a user reads it. The model checker finds it.

use serde::Serialize;
use std::collections::BTreeMap;

/// In JSON it has the fields of a property that fails in `check`.
#[derive(Clone, Debug, Serialize)]
pub struct Run {
    /// What it shows, such as `it is false of this fair run`.
    pub reason: String,
    /// The name of each step, from the initialisation.
    pub trace: Vec<String>,
    /// The first of the steps that repeat for ever.
    #[serde(rename = "loop")]
    pub cycle: Option<usize>,
    pub parameters: Vec<BTreeMap<String, String>>,
    /// The state after each step.
    pub values: Vec<BTreeMap<String, String>>,
    #[serde(skip)]
    pub table: Vec<String>,
}

/// An outline leaves out the middle of a longer list.
const MOST_STEPS: usize = 16;

impl Run {
    /// Such as `l0, m0, then for ever m1, m2`.
    pub fn outline(&self) -> String {
        let (stem, cycle) = self.trace.split_at(self.cycle.unwrap_or(usize::MAX).min(self.trace.len()));
        let listed = |steps: &[String]| match steps.len() {
            ..=MOST_STEPS => steps.join(", "),
            count => {
                [steps[..MOST_STEPS / 2].join(", "), steps[count - MOST_STEPS / 2..].join(", ")].join(", …, ")
            }
        };
        if cycle.is_empty() {
            listed(stem)
        } else {
            format!("{}, then for ever {}", listed(stem), listed(cycle))
        }
    }
}
