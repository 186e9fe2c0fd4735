//! A sequent as the conditions that a counterexample must meet.

use super::problem::{Problem, Role};
use crate::logic::{Arrow, Notation, Op, Sequent, Symbol, Term, well_definedness};
use rustc_hash::FxHashSet;

/// Reading a formula is not interrupted, and takes a search too long past this many nodes.
const MAX_FORMULA_SIZE: u32 = 30_000;

pub fn is_too_large(formula: &Term) -> bool {
    formula.size() > MAX_FORMULA_SIZE || !formula.is_formula()
}

pub struct Claim {
    /// The hypotheses and what the goal supposes, a conjunct each; then the negated conclusion.
    pub problem: Problem,
    pub goal: Term,
    /// What the goal claims, under its leading `∀` and `⇒`.
    pub conclusion: Term,
    /// The numbers in the sequent that are written as labels.
    pub(super) locations: Vec<Term>,
}

impl Claim {
    pub fn new(sequent: &Sequent) -> Claim {
        let parts = sequent.formulas().filter(|it| !is_too_large(it)).flat_map(Term::subterms);
        let locations = parts.filter(|it| matches!(it.notation(), Notation::Label { .. })).cloned().collect();
        let (spelt_out, defined) = with_conditions(sequent);
        let (goal, mut sequent) = (sequent.goal.clone(), without_definitions(&spelt_out));
        let mut taken = FxHashSet::default();
        loop {
            sequent.goal = match sequent.goal.view() {
                (Op::Implies, [condition, rest]) => {
                    sequent.hypotheses.push(condition.clone().into());
                    rest.clone()
                }
                (Op::Forall(_), _) => {
                    if taken.is_empty() {
                        taken = sequent.names();
                    }
                    let (variables, body) = sequent.goal.opened(|name| taken.contains(&name));
                    taken.extend(variables.iter().filter_map(Term::as_var));
                    body
                }
                _ => break,
            };
        }
        let mut conditions = Vec::new();
        for hypothesis in &sequent.hypotheses {
            let role = if defined.contains(&hypothesis.formula) { Role::Defined } else { Role::Hypothesis };
            split(&hypothesis.formula, true, &mut |it| conditions.push((it, role)));
        }
        let mut sides: Vec<Term> =
            sequent.formulas().map(well_definedness).flat_map(|it| functions_in(&it)).collect();
        sides.sort();
        sides.dedup();
        sides.iter().for_each(|side| split(side, true, &mut |it| conditions.push((it, Role::Side))));
        let mut seen = FxHashSet::default();
        conditions.retain(|(formula, _)| seen.insert(formula.clone()));
        split(&sequent.goal, false, &mut |it| conditions.push((it, Role::Goal)));
        let problem = Problem::with_roles(conditions);
        Claim { locations, problem, goal, conclusion: sequent.goal }
    }
}

/// The sequent with each condition that a hypothesis carries standing before it, and those conditions.
fn with_conditions(sequent: &Sequent) -> (Sequent, FxHashSet<Term>) {
    let (mut formulas, mut conditions) = (Vec::new(), FxHashSet::default());
    for hypothesis in &sequent.hypotheses {
        if let Some(condition) = hypothesis.condition() {
            formulas.push(condition.clone());
            conditions.insert(condition);
        }
        formulas.push(hypothesis.formula.clone());
    }
    (Sequent::new(formulas, sequent.goal.clone()), conditions)
}

/// Adds the conjuncts that say that `formula` has this value.
fn split(formula: &Term, value: bool, add: &mut impl FnMut(Term)) {
    match (formula.view(), value) {
        ((Op::Not, [inner]), _) => split(inner, !value, add),
        ((Op::And, [left, right]), true) | ((Op::Or | Op::Implies, [left, right]), false) => {
            split(left, value != (*formula.op() == Op::Implies), add);
            split(right, value, add);
        }
        (_, true) => add(formula.clone()),
        (_, false) => add(formula.negated()),
    }
}

/// The conjuncts of a well-definedness condition that say that something is a function.
fn functions_in(condition: &Term) -> Vec<Term> {
    let is_function = |part: &Term| *part.op() == Op::Arrow(Arrow::PartialFunction);
    condition
        .operands(&Op::And)
        .into_iter()
        .filter(|it| it.is_formula() && it.subterms().any(is_function))
        .cloned()
        .collect()
}

/// Puts each defined predicate's meaning in its place. Its definition ranges over too many values
/// to evaluate, but holds by construction.
fn without_definitions(sequent: &Sequent) -> Sequent {
    let mut sequent = sequent.clone();
    while let Some((at, name, meaning)) = sequent
        .hypotheses
        .iter()
        .enumerate()
        .find_map(|(at, it)| definition(&it.formula).map(|(name, meaning)| (at, name, meaning)))
    {
        let mut next = sequent.clone();
        next.hypotheses.remove(at);
        let expand = |formula: &Term| expanded(formula, name, &meaning);
        next.goal = expand(&next.goal);
        next.hypotheses.iter_mut().for_each(|hypothesis| hypothesis.formula = expand(&hypothesis.formula));
        if next.formulas().any(is_too_large) {
            break;
        }
        sequent = next;
    }
    sequent
}

/// A use may stand inside the arguments of another, as in `P(bool(P(x)))`.
fn expanded(term: &Term, name: Symbol, meaning: &Term) -> Term {
    let args = |call: &Term| call.args().iter().map(|arg| expanded(arg, name, meaning)).collect::<Vec<_>>();
    term.rewritten(&mut |part, _| (*part.op() == Op::Call(name)).then(|| meaning.instantiated(&args(part))))
}

/// For `∀x,y·P(x, y) ⇔ Q` where `Q` does not mention `P`: `P`, and `Q` without the binders.
fn definition(formula: &Term) -> Option<(Symbol, Term)> {
    let (mut body, mut count) = (formula, 0);
    while let (Op::Forall(_), [inner]) = body.view() {
        (body, count) = (inner, count + 1);
    }
    let (Op::Iff, [head, meaning]) = body.view() else { return None };
    let (Op::Call(name), args) = head.view() else { return None };
    let is_general = args.len() == count
        && args
            .iter()
            .rev()
            .zip(0..)
            .all(|(arg, at)| matches!(arg.op(), Op::Bound(index, _) if *index == at));
    (is_general && meaning.names().all(|used| used != *name)).then(|| (*name, meaning.clone()))
}
