//! Names for the subgoals of the rules about time.

use crate::kernel::temporal::Principle;
use crate::kernel::{Code, Form, Proof, Step};
use crate::logic::Symbol;

/// The transition or other case that a premise of a rule about time is about.
pub fn case_of(node: &Proof, premise: usize) -> Option<Symbol> {
    let sequent = node.premises().get(premise)?.sequent();
    if has_cases(node) && !sequent.is_temporal() { sequent.hypotheses.last()?.label } else { None }
}

fn has_cases(node: &Proof) -> bool {
    let is_by_cases = |step: &Step| match step.rule.form() {
        Form::Coded(Code::Temporal(principle)) => {
            !matches!(principle, Principle::State | Principle::Rigid | Principle::Letters)
        }
        _ => false,
    };
    node.step().is_some_and(is_by_cases)
}

/// The case of each premise, or nothing if the step has none.
pub(super) fn case_names(node: &Proof) -> Vec<String> {
    if !has_cases(node) {
        return Vec::new();
    }
    let name = |premise| case_of(node, premise).map_or(String::new(), |case| case.to_string());
    (0..node.premises().len()).map(name).collect()
}
