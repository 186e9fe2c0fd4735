//! Values that make an obligation's hypotheses true, by which candidates are judged with no search.

use crate::logic::eval::{Answer, Evaluator, Limits, Valuation, Value};
use crate::logic::{Int, Sequent, Term, Type, TypeKind};

/// Of each kind, past which no more are made by varying others.
const ENOUGH: usize = 48;
const MAX_VARIED: usize = 10;
const MAX_ALTERNATIVES: usize = 6;
const STEPS: u64 = 20_000;

pub struct Samples<'a> {
    goal: &'a Term,
    /// The identifiers to vary, each with the hypotheses that mention it.
    varied: Vec<(&'a Term, Vec<&'a Term>)>,
    /// Where the goal is false.
    pub bad: Vec<Valuation>,
    /// Where it is true.
    pub good: Vec<Valuation>,
}

pub fn truth(formula: &Term, valuation: &Valuation) -> Answer<bool> {
    Evaluator::new(valuation, Limits { steps: STEPS, ..Limits::default() }).truth(formula)
}

impl<'a> Samples<'a> {
    pub fn new(sequent: &'a Sequent, parameters: &'a [Term]) -> Samples<'a> {
        let mut varied: Vec<(&Term, Vec<&Term>)> = Vec::new();
        for name in parameters.iter().chain(sequent.goal.subterms()).filter(|it| it.as_var().is_some()) {
            if varied.len() < MAX_VARIED && varied.iter().all(|(known, _)| *known != name) {
                varied.push((name, sequent.assumptions().filter(|it| it.contains(name)).collect()));
            }
        }
        Samples { goal: &sequent.goal, varied, bad: Vec::new(), good: Vec::new() }
    }

    /// The evaluator may not be able to repeat the verdict, but must not contradict it.
    pub fn add_counterexample(&mut self, valuation: &Valuation) {
        if truth(self.goal, valuation) != Ok(true) {
            self.bad.push(valuation.clone());
            self.add_neighbours(valuation);
        }
    }

    /// For values that make the hypotheses true.
    pub fn add(&mut self, valuation: &Valuation) {
        match truth(self.goal, valuation) {
            Ok(true) => self.good.push(valuation.clone()),
            Ok(false) => self.bad.push(valuation.clone()),
            Err(_) => return,
        }
        self.add_neighbours(valuation);
    }

    /// Those that differ in one identifier.
    fn add_neighbours(&mut self, valuation: &Valuation) {
        let mut neighbour = valuation.clone();
        for (identifier, hypotheses) in &self.varied {
            let Some((name, old)) = identifier.as_var().and_then(|it| Some((it, valuation.get(it)?))) else {
                continue;
            };
            for value in alternatives(old, identifier.ty(), valuation) {
                neighbour.set(name, value);
                if !hypotheses.iter().all(|it| truth(it, &neighbour) == Ok(true)) {
                    continue;
                }
                let Ok(is_good) = truth(self.goal, &neighbour) else { continue };
                let kept = if is_good { &mut self.good } else { &mut self.bad };
                if kept.len() < ENOUGH {
                    kept.push(neighbour.clone());
                }
            }
            neighbour.set(name, old.clone());
        }
    }

    /// Whether the formula lets a counterexample through.
    pub fn rule_out(&self, formula: &Term) -> bool {
        self.bad.iter().any(|it| truth(formula, it) == Ok(true))
    }

    pub fn satisfy(&self, formula: &Term) -> bool {
        self.good.iter().any(|it| truth(formula, it) == Ok(true))
    }

    /// Whether some values show that `claim` does not follow from `premise`.
    pub fn separate(&self, premise: &Term, claim: &Term) -> bool {
        self.good.iter().any(|it| truth(claim, it) == Ok(false) && truth(premise, it) == Ok(true))
    }
}

/// Values near this one.
fn alternatives(value: &Value, ty: Type, valuation: &Valuation) -> Vec<Value> {
    let mut others: Vec<Value> = match (value, ty.element()) {
        (Value::Int(number), _) => [1, -1, 2, -2, 5].map(|step| Value::Int(number + Int::from(step))).into(),
        (Value::Set(members), Some(element)) => {
            let toggled = |member: Value| match members.contains(&member) {
                true => Value::set(members.iter().filter(|it| **it != member).cloned()),
                false => Value::set(members.iter().cloned().chain([member])),
            };
            some_values(element, valuation).into_iter().map(toggled).collect()
        }
        _ => some_values(ty, valuation),
    };
    others.retain(|other| other != value);
    others.truncate(MAX_ALTERNATIVES);
    others
}

fn some_values(ty: Type, valuation: &Valuation) -> Vec<Value> {
    match ty.kind() {
        TypeKind::Bool => vec![Value::Bool(false), Value::Bool(true)],
        TypeKind::Int => vec![Value::Int(Int::ZERO), Value::Int(Int::ONE)],
        TypeKind::Given(carrier) => {
            valuation.carrier(carrier).unwrap_or_default().iter().take(MAX_ALTERNATIVES).cloned().collect()
        }
        TypeKind::Pair(left, right) => {
            let rights = some_values(right, valuation);
            let pairs = some_values(left, valuation).into_iter().flat_map(|left| {
                rights.iter().map(move |right| Value::Pair((left.clone(), right.clone()).into()))
            });
            pairs.take(MAX_ALTERNATIVES).collect()
        }
        _ => Vec::new(),
    }
}
