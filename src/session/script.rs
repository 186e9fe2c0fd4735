//! A proof as the commands that make it, detached from any sequent.
//!
//! The list is flat, in reading order, and each step says how many subgoals follow it. So a deep
//! proof needs no nesting, and a step that cannot be read still shows where its subtree ends.

use super::command::lasting_text;
use super::file::{SavedCertificate, SavedStep};
use super::renaming::new_names;
use super::{Leftover, work::Work};
use crate::kernel::Proof;
use serde::{Deserialize, Serialize};

#[derive(Clone, Default, PartialEq, Hash, Debug, Serialize, Deserialize)]
#[serde(transparent)]
pub struct Script(pub(super) Vec<SavedStep>);

/// Deeper branches are indented no further.
const MAX_INDENT: usize = 10;
/// A list that lacks more goals than this has lost its shape, and is kept as one branch.
const MAX_PADDING: usize = 64;

impl Script {
    /// The steps of `proof`.
    pub fn of(proof: &Proof) -> Script {
        Script::mended(proof, &[])
    }

    /// The steps of a proof, with each leftover back at the goal that it waits at.
    pub(super) fn of_work(work: &Work) -> Script {
        Script::mended(&work.proof, &work.leftovers)
    }

    fn mended(proof: &Proof, leftovers: &[Leftover]) -> Script {
        let mut script = Script::default();
        script.push(proof, &mut Vec::new(), leftovers);
        script
    }

    fn push(&mut self, proof: &Proof, path: &mut Vec<usize>, leftovers: &[Leftover]) {
        let Some(step) = proof.step() else {
            match leftovers.iter().find(|leftover| leftover.at.as_ref() == Some(path)) {
                Some(leftover) => self.0.extend_from_slice(&leftover.script.0),
                None => self.0.push(SavedStep::Open),
            }
            return;
        };
        self.0.push(SavedStep::Step {
            by: lasting_text(proof.sequent(), step),
            goals: proof.premises().len(),
            cases: super::temporal::cases(proof),
            names: new_names(proof).iter().map(ToString::to_string).collect(),
            certificate: step.certificate.as_deref().map(SavedCertificate::of),
        });
        for (index, premise) in proof.premises().iter().enumerate() {
            path.push(index);
            self.push(premise, path, leftovers);
            path.pop();
        }
    }

    pub fn steps(&self) -> usize {
        self.0.iter().filter(|step| **step != SavedStep::Open).count()
    }

    /// Each command, with the number of forks above it.
    pub fn commands(&self) -> impl Iterator<Item = (usize, &str)> {
        self.indented().filter_map(|(indent, step)| match step {
            SavedStep::Step { by, .. } => Some((indent, by.as_str())),
            SavedStep::Open => None,
        })
    }

    pub(super) fn indented(&self) -> impl Iterator<Item = (usize, &SavedStep)> {
        // For each fork above, the branches still to finish.
        let mut forks: Vec<usize> = Vec::new();
        self.0.iter().map(move |step| {
            let indent = forks.len().min(MAX_INDENT);
            match step.goals() {
                0 => {
                    while let Some(left) = forks.pop() {
                        if left > 1 {
                            forks.push(left - 1);
                            break;
                        }
                    }
                }
                1 => {}
                branches => forks.push(branches),
            }
            (indent, step)
        })
    }

    /// The subtrees that follow one another from `start` on.
    pub(super) fn subtrees(&self, start: usize) -> impl Iterator<Item = Script> {
        let mut rest = self.0.get(start..).unwrap_or_default();
        std::iter::from_fn(move || (!rest.is_empty()).then(|| Script::take(&mut rest)))
    }

    /// Takes one whole subtree off the front. One that ends too soon is padded with open goals,
    /// or it would swallow whatever was written after it.
    pub(super) fn take(steps: &mut &[SavedStep]) -> Script {
        let (mut taken, mut missing) = (Vec::new(), 1usize);
        while missing > 0
            && let Some(step) = steps.split_off_first()
        {
            missing = (missing - 1).saturating_add(step.goals());
            taken.push(step.clone());
        }
        if missing > MAX_PADDING {
            taken.retain_mut(|step| match step {
                SavedStep::Step { goals, .. } => {
                    *goals = 1;
                    true
                }
                SavedStep::Open => false,
            });
            missing = 1;
        }
        taken.extend(std::iter::repeat_n(SavedStep::Open, missing));
        Script(taken)
    }
}
