//! Values to try for sets and functions that may be infinite, or that equations fix, where sampling
//! members is no use. They are guesses, which the conditions then judge.

use super::recurrence::{Equation, closed_form, unrolled};
use crate::finder::problem::{Condition, Problem, Role};
use crate::logic::eval::{Evaluator, Limits, Valuation, Value};
use crate::logic::{Op, Symbol, Term, Type};

/// For one template.
const LIMITS: Limits = Limits { steps: 4_000, members: 2_048, samples: 6 };

/// For one unknown.
pub struct Templates {
    unknown: Term,
    /// They may mention other unknowns.
    terms: Vec<Term>,
    /// Those that say what the function is at some places.
    equations: Vec<Equation>,
    domain: Option<Domain>,
    /// Where a `∀` defines the function, the unknowns that must have their values before it.
    pub needs: Vec<usize>,
}

/// The set that a function is defined on, and a variable for its members.
struct Domain {
    set: Term,
    member: Term,
}

impl Templates {
    /// By unknown.
    pub fn all(problem: &Problem) -> Vec<Templates> {
        let mut stated = vec![Vec::new(); problem.unknowns.len()];
        for condition in problem.conditions.iter().filter(|it| it.role == Role::Hypothesis) {
            condition.unknowns.iter().for_each(|unknown| stated[*unknown].push(condition));
        }
        let names: Vec<Symbol> = problem.unknowns.iter().map(|(name, _)| *name).collect();
        problem
            .variables()
            .into_iter()
            .zip(stated)
            .map(|(it, stated)| Templates::new(it, &stated, &names))
            .collect()
    }

    fn new(unknown: Term, stated: &[&Condition], names: &[Symbol]) -> Templates {
        let (terms, equations, needs) = (Vec::new(), Vec::new(), Vec::new());
        let mut templates = Templates { unknown: unknown.clone(), terms, equations, domain: None, needs };
        if unknown.ty() == Type::set(Type::INT) {
            templates.terms.extend(sets_of_integers());
        }
        let Some((source, target)) = unknown.ty().as_relation() else { return templates };
        let [from, to] = stated_ends(&unknown, stated).unwrap_or([source, target].map(Term::universe));
        let domain = Domain {
            set: stated_domain(&unknown, stated).unwrap_or(from),
            member: Term::var(Symbol::new("x").variant(|name| names.contains(&name)), source),
        };
        for condition in stated {
            let in_domain =
                condition.formula.substituted(&[(Term::unary(Op::Dom, &unknown), domain.set.clone())]);
            if let Some(equation) = Equation::read(&unknown, &in_domain, names) {
                templates.needs.extend(&condition.unknowns);
                templates.equations.push(equation);
            }
        }
        if templates.equations.iter().all(|it| it.variables.is_empty()) {
            templates.needs.clear();
        } else {
            templates
                .needs
                .extend(domain.set.names().filter_map(|name| names.iter().position(|it| *it == name)));
        }
        templates.terms.extend(templates.described().collect::<Vec<_>>());
        if Term::universe(source).contains(&Term::constant(Op::Integers)) {
            templates.terms.extend(domain.usual_functions(&to, target));
            templates.terms.extend(templates.with_stated_points(&domain));
        }
        Templates { domain: Some(domain), ..templates }
    }

    /// What they come to, given the values so far, and about the steps that this took.
    pub fn values(&self, valuation: &Valuation) -> (Vec<Value>, u64) {
        let (mut values, mut steps, mut fitted) = (Vec::new(), 0, None);
        if let (Some(name), Some(domain), [_, ..]) =
            (self.unknown.as_var(), &self.domain, &self.equations[..])
        {
            let (table, spent) = unrolled(name, &self.equations, valuation);
            fitted = closed_form(&table, &domain.member).map(|value| domain.lambda(&value));
            (values, steps) = (vec![table], spent);
        }
        for term in fitted.iter().chain(&self.terms) {
            let mut evaluator = Evaluator::new(valuation, LIMITS);
            values.extend(evaluator.value(term));
            steps += 5 + LIMITS.steps - evaluator.steps_left();
        }
        (values, steps)
    }

    /// For `∀x,y·P ⇒ f(E) = F`, where `f` occurs nowhere else: `{x,y·P ∣ E ↦ F}`.
    fn described(&self) -> impl Iterator<Item = Term> {
        let is_explicit = |it: &&Equation| {
            !it.variables.is_empty() && !it.guard.contains(&self.unknown) && !it.pair.contains(&self.unknown)
        };
        self.equations
            .iter()
            .filter(is_explicit)
            .map(|it| Term::comprehension(&it.variables, &it.guard, &it.pair))
    }

    /// Where conditions say `f(a) = b`: the functions with those pairs, and one of those values everywhere else.
    fn with_stated_points(&self, domain: &Domain) -> Vec<Term> {
        let is_point = |it: &&Equation| it.variables.is_empty() && !it.pair.contains(&self.unknown);
        let points: Vec<Term> = self.equations.iter().filter(is_point).map(|it| it.pair.clone()).collect();
        let with_default = |point: &Term| {
            let constant = Term::binary(Op::Product, &domain.set, &Term::unary(Op::Listed, &point.args()[1]));
            Term::binary(Op::Override, &constant, &Term::new(Op::Listed, &points))
        };
        points.first().into_iter().chain(points.iter().skip(1).last()).map(with_default).collect()
    }
}

impl Domain {
    fn lambda(&self, value: &Term) -> Term {
        let Domain { set, member } = self;
        Term::comprehension(
            std::slice::from_ref(member),
            &member.is_in(set),
            &Term::binary(Op::Pair, member, value),
        )
    }

    /// Injections, surjections and growing functions, to a set of members of type `target`.
    fn usual_functions(&self, to: &Term, target: Type) -> Vec<Term> {
        let (x, mut terms) = (&self.member, Vec::new());
        if x.ty() == target {
            let identity = Term::constant(Op::Id(target));
            terms.extend([&self.set, to].map(|set| Term::binary(Op::DomRestrict, set, &identity)));
        }
        if target == Type::set(x.ty()) {
            terms.push(self.lambda(&Term::unary(Op::Listed, x)));
        }
        if x.ty() == Type::INT && target == Type::INT {
            let (one, two) = (Term::num(1), Term::num(2));
            let values = [(Op::Add, x, &one), (Op::Mul, &two, x), (Op::Sub, &one, x), (Op::Mul, x, x)];
            terms.extend(values.map(|(op, left, right)| self.lambda(&Term::binary(op, left, right))));
        }
        terms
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

/// `A` and `B` in `f ∈ A → B`, with any arrow.
fn stated_ends(function: &Term, stated: &[&Condition]) -> Option<[Term; 2]> {
    stated.iter().find_map(|condition| {
        let (Op::In, [member, set]) = condition.formula.view() else { return None };
        let (Op::Arrow(_), [from, to]) = set.view() else { return None };
        (member == function).then(|| [from.clone(), to.clone()])
    })
}

/// `A` in `dom(f) = A`.
fn stated_domain(function: &Term, stated: &[&Condition]) -> Option<Term> {
    let domain = Term::unary(Op::Dom, function);
    stated.iter().find_map(|condition| match condition.formula.view() {
        (Op::Equal, [left, set]) | (Op::Equal, [set, left]) if *left == domain && !set.contains(function) => {
            Some(set.clone())
        }
        _ => None,
    })
}
