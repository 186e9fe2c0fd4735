//! Warns of `∃x·P ⇒ Q`, which any `x` that makes `P` false makes true.

use super::error::{SyntaxError, quoted};
use super::tree::{Binder, Node, Tree, Variable};
use crate::logic::{Op, Symbol};
use rustc_hash::FxHashSet;

impl Tree {
    /// For the first `∃x·P ⇒ Q` in this tree, which was read from `text`.
    pub fn existential_warning(&self, text: &str) -> Option<SyntaxError> {
        let mut pending = vec![self];
        while let Some(tree) = pending.pop() {
            if let (Node::Binder(Binder::Exists, variables), [body]) = (&tree.node, &tree.args[..])
                && let (Node::Op(Op::Implies, _), [condition, claim]) = (&body.node, &body.args[..])
                && !is_drinkers_paradox(variables, condition, claim)
            {
                return Some(SyntaxError::new(tree.span.clone(), advice(text, variables, condition, claim)));
            }
            pending.extend(tree.args.iter().rev());
        }
        None
    }
}

fn advice(text: &str, variables: &[Variable], condition: &Tree, claim: &Tree) -> String {
    let names = variables.iter().map(|it| it.name.as_str()).collect::<Vec<_>>().join(",");
    let operand = |tree: &Tree| {
        let written = quoted(text, &tree.span).trim_matches('`').to_owned();
        let is_loose = matches!(tree.node, Node::Op(Op::Or, _)) && !tree.is_bracketed;
        if is_loose { format!("({written})") } else { written }
    };
    let (left, right) = (operand(condition), operand(claim));
    let is_bound = |name: &Symbol| variables.iter().any(|it| it.name == *name);
    let meant = if claim.free_names().iter().any(|(name, _)| is_bound(name)) {
        format!("∃{names}·{left} ∧ {right}")
    } else {
        format!("(∃{names}·{left}) ⇒ {right}")
    };
    format!(
        "with `⇒` under `∃`, any {names} that makes `{left}` false makes this true: did you mean `{meant}`?"
    )
}

/// `∃x·F(x) ⇒ (∀y·F(y))` and `∃x·(∃y·F(y)) ⇒ F(x)` are written on purpose.
fn is_drinkers_paradox(variables: &[Variable], condition: &Tree, claim: &Tree) -> bool {
    let names = |tree: &Tree| tree.free_names().into_iter().map(|(name, _)| name).collect::<FxHashSet<_>>();
    let generalises = |general: &Tree, binder, instance: &Tree| {
        let mut others = names(instance);
        others.retain(|name| variables.iter().all(|it| it.name != *name));
        matches!(general.node, Node::Binder(own, _) if own == binder) && names(general) == others
    };
    generalises(claim, Binder::Forall, condition) || generalises(condition, Binder::Exists, claim)
}
