//! Terms to try as the values of sets and functions that may be infinite, where listing members is no use.
//! They are guesses, which the conditions then judge.

use crate::finder::problem::{Problem, Role};
use crate::logic::{Op, Symbol, Term, Type};

pub struct Templates {
    /// By unknown. They may mention other unknowns.
    terms: Vec<Vec<Term>>,
    /// Conditions that give a function value by value, each with that unknown.
    definitions: Vec<(usize, usize)>,
}

impl Templates {
    pub fn of(problem: &Problem) -> Templates {
        let mut templates =
            Templates { terms: vec![Vec::new(); problem.unknowns.len()], definitions: Vec::new() };
        let mut stated = vec![Vec::new(); problem.unknowns.len()];
        for (at, condition) in
            problem.conditions.iter().enumerate().filter(|(_, it)| it.role == Role::Hypothesis)
        {
            for unknown in &condition.unknowns {
                stated[*unknown].push(&condition.formula);
                if let Some(function) = described(problem.unknowns[*unknown].0, &condition.formula) {
                    templates.terms[*unknown].push(function);
                    templates.definitions.push((at, *unknown));
                }
            }
        }
        for ((terms, stated), variable) in templates.terms.iter_mut().zip(&stated).zip(problem.variables()) {
            if variable.ty() == Type::set(Type::INT) {
                terms.extend(sets_of_integers());
            } else if let Some((source, target)) = variable.ty().as_relation() {
                terms.extend(functions(&variable, source, target, stated));
            }
        }
        templates
    }

    pub fn of_unknown(&self, unknown: usize) -> &[Term] {
        &self.terms[unknown]
    }

    pub fn defines(&self, condition: usize, unknown: usize) -> bool {
        self.definitions.contains(&(condition, unknown))
    }
}

/// Unbounded above, unbounded below, and cofinite.
fn sets_of_integers() -> [Term; 4] {
    let (naturals, all) = (Term::constant(Op::Naturals), Term::constant(Op::Integers));
    let but = |set: &Term| Term::binary(Op::Minus, &all, set);
    [
        naturals.clone(),
        Term::constant(Op::Naturals1),
        but(&naturals),
        but(&Term::unary(Op::Listed, &Term::num(0))),
    ]
}

/// For `∀x,y·P ⇒ f(E) = F`, where `f` occurs nowhere else: `{x,y·P ∣ E ↦ F}`.
fn described(function: Symbol, formula: &Term) -> Option<Term> {
    if !matches!(formula.op(), Op::Forall(_)) {
        return None;
    }
    let (variables, body) = formula.opened(|_| false);
    let (guard, equation) = match body.view() {
        (Op::Implies, [guard, equation]) => (guard.clone(), equation),
        _ => (Term::truth(true), &body),
    };
    let (Op::Equal, [left, right]) = equation.view() else { return None };
    let pair = [(left, right), (right, left)].into_iter().find_map(|(call, value)| match call.view() {
        (Op::Apply, [head, argument]) if head.as_var() == Some(function) => {
            Some(Term::binary(Op::Pair, argument, value))
        }
        _ => None,
    })?;
    let is_circular = guard.names().chain(pair.names()).any(|name| name == function);
    (!is_circular).then(|| Term::comprehension(&variables, &guard, &pair))
}

/// Functions on the set that the formulas give as this one's source, if there may be integers in that.
fn functions(function: &Term, source: Type, target: Type, stated: &[&Term]) -> Vec<Term> {
    let arrow = stated.iter().find_map(|formula| match formula.view() {
        (Op::In, [member, set]) if member == function && matches!(set.op(), Op::Arrow(_)) => Some(set.args()),
        _ => None,
    });
    let (from, to) = match arrow {
        Some([from, to]) => (from.clone(), to.clone()),
        _ => (Term::universe(source), Term::universe(target)),
    };
    let mut terms = Vec::new();
    if !Term::universe(source).contains(&Term::constant(Op::Integers)) {
        return terms;
    }
    let x = Term::var(Symbol::new("x").variant(|name| from.names().any(|it| it == name)), source);
    let lambda = |value: Term| {
        Term::comprehension(std::slice::from_ref(&x), &x.is_in(&from), &Term::binary(Op::Pair, &x, &value))
    };
    if source == target {
        let identity = Term::constant(Op::Id(source));
        terms.extend([&from, &to].map(|set| Term::binary(Op::DomRestrict, set, &identity)));
    }
    if target == Type::set(source) {
        terms.push(lambda(Term::unary(Op::Listed, &x)));
    }
    if source == Type::INT && target == Type::INT {
        let (one, two) = (Term::num(1), Term::num(2));
        let values = [(Op::Add, &x, &one), (Op::Mul, &two, &x), (Op::Sub, &one, &x), (Op::Mul, &x, &x)];
        terms.extend(values.map(|(op, left, right)| lambda(Term::binary(op, left, right))));
    }
    terms.extend(with_stated_points(function, &from, stated));
    terms
}

/// Where formulas say `f(a) = b`: the functions with those pairs, and one of those values everywhere else.
fn with_stated_points(function: &Term, source: &Term, stated: &[&Term]) -> Vec<Term> {
    let point = |formula: &&Term| match formula.view() {
        (Op::Equal, [call, value]) if *call.op() == Op::Apply && call.args()[0] == *function => {
            Some(Term::binary(Op::Pair, &call.args()[1], value))
        }
        _ => None,
    };
    let points: Vec<Term> = stated.iter().filter_map(point).filter(|it| !it.contains(function)).collect();
    let with_default = |point: &Term| {
        let constant = Term::binary(Op::Product, source, &Term::unary(Op::Listed, &point.args()[1]));
        Term::binary(Op::Override, &constant, &Term::new(Op::Listed, &points))
    };
    points.first().into_iter().chain(points.iter().skip(1).last()).map(with_default).collect()
}
