//! The steps that a person might take next, the most natural first. A certificate says which
//! hypotheses, definitions and instances are worth a step.

use super::solver::some_member;
use crate::catalogue::{Catalogue, Role, builtin_rule};
use crate::kernel::{Certificate, Fact, Form, Rule, Step, is_arithmetic_fact};
use crate::logic::{Binding, Op, Place, Sequent, Side, Symbol, Term};

const AXIOMS: [&str; 13] = [
    "HYP",
    "TRUE_R",
    "FALSE_L",
    "EQ",
    "P1",
    "P2",
    "P2'",
    "P3",
    "INC",
    "DEC",
    "CNTR",
    "TRUE_FALSE_L",
    "FALSE_TRUE_L",
];

fn on(name: &str, hypotheses: &[usize]) -> Option<Step> {
    Some(Step { hypotheses: hypotheses.to_vec(), ..Step::new(builtin_rule(name)?) })
}

fn at(rule: &Rule, side: Side, path: Vec<usize>) -> Step {
    Step { place: Some(Place { side, path }), ..Step::new(rule) }
}

/// The axioms that close this sequent.
pub fn closing(sequent: &Sequent) -> impl Iterator<Item = Step> {
    AXIOMS.into_iter().filter_map(|name| {
        let Form::Inference { conclusion, .. } = builtin_rule(name)?.form() else { return None };
        let mut binding = Binding::default();
        binding.fit(&conclusion.goal, &sequent.goal).then_some(())?;
        let position = |formula: &Term| sequent.assumptions().position(|found| found == formula);
        match &conclusion.hypotheses[..] {
            [] => on(name, &[]),
            [only] => on(name, &[position(&binding.instantiate(only)?)?]),
            _ => sequent.assumptions().enumerate().find_map(|(at, formula)| match formula.view() {
                (Op::Not, [inner]) => on(name, &[position(inner)?, at]),
                _ => None,
            }),
        }
    })
}

/// The positions of the hypotheses that a certificate cites.
pub fn cited(sequent: &Sequent, certificate: &Certificate) -> Vec<usize> {
    let position = |fact: &Fact| match fact {
        Fact::Hypothesis(formula) => sequent.assumptions().position(|found| found == formula),
        _ => None,
    };
    let mut positions: Vec<usize> = certificate.facts.iter().filter_map(position).collect();
    positions.sort_unstable();
    positions
}

pub fn next(sequent: &Sequent, certificate: &Certificate) -> Vec<Step> {
    let used: Vec<(usize, &Term)> =
        cited(sequent, certificate).into_iter().map(|at| (at, &sequent.hypotheses[at].formula)).collect();
    let needs_goal = certificate.facts.iter().any(|fact| matches!(fact, Fact::NegatedGoal));
    let goal = Some(sequent.goal.op()).filter(|_| needs_goal);
    let each = |step: &dyn Fn(usize, &Term) -> Option<Step>| {
        used.iter().filter_map(|(at, it)| step(*at, it)).collect::<Vec<_>>()
    };
    let shaped = |op: Op, name: &str| each(&|at, formula| on(name, &[at]).filter(|_| *formula.op() == op));
    let mut steps = Vec::new();
    steps.extend(match goal {
        Some(Op::Implies) => on("IMP_R", &[]),
        Some(Op::Forall(_)) => on("ALL_R", &[]),
        Some(Op::Not) => on("NOT_R", &[]),
        _ => None,
    });
    steps.extend(each(&|at, formula| without_branching(sequent, at, formula)));
    steps.extend(
        match goal {
            Some(Op::And) => vec![on("AND_R", &[])],
            Some(Op::Iff) => vec![on("IFF_R", &[])],
            Some(Op::Or) => vec![on("OR_R1", &[]), on("OR_R2", &[])],
            _ => Vec::new(),
        }
        .into_iter()
        .flatten(),
    );
    steps.extend(shaped(Op::Implies, "IMP_L2"));
    steps.extend(shaped(Op::Or, "OR_L"));
    steps.extend(on("OR_R", &[]).filter(|_| goal == Some(&Op::Or)));
    steps.extend(certificate.facts.iter().filter_map(|fact| by_fact(sequent, fact)));
    let others = |at: usize| {
        used.iter().filter(move |(other, _)| *other != at).map(|(_, it)| *it).chain([&sequent.goal])
    };
    steps.extend(each(&|at, formula| substitution(at, formula, others(at))));
    steps.extend(each(&|index, formula| {
        (*formula.op() == Op::Implies)
            .then(|| Some(at(builtin_rule("IMP_DEF")?, Side::Hypothesis(index), Vec::new())))?
    }));
    steps.extend(each(&|at, formula| match formula.view() {
        (Op::Not, [inner]) if !needs_goal || *inner.op() == Op::Iff => on("NOT_L", &[at]),
        _ => None,
    }));
    steps.extend(used.iter().filter_map(|(_, formula)| match formula.view() {
        (Op::Implies, [condition, _]) => Some(Step { terms: vec![condition.clone()], ..on("CASES", &[])? }),
        _ => None,
    }));
    steps.extend(on("CONTRA", &[]).filter(|_| needs_goal && !matches!(goal, Some(Op::False))));
    steps
}

/// The laws that a certificate cites, each as a step: a rewrite where its term occurs, or a lemma.
pub fn by_laws(sequent: &Sequent, certificate: &Certificate) -> Vec<Step> {
    let sides = [Side::Goal].into_iter().chain(cited(sequent, certificate).into_iter().map(Side::Hypothesis));
    let sides: Vec<Side> = sides.collect();
    let step = |fact: &Fact| match fact {
        Fact::Law(law, terms) if terms.iter().flat_map(Term::names).all(|name| sequent.mentions(name)) => {
            match (law.form(), &terms[..]) {
                (Form::Lemma { .. }, _) => Some(Step { terms: terms.clone(), ..Step::new(law) }),
                (Form::Rewrite { .. } | Form::Computed(_), [term]) => sides
                    .iter()
                    .find_map(|side| Some(at(law, *side, path_to(sequent.formula(*side)?, term)?))),
                _ => None,
            }
        }
        _ => None,
    };
    certificate.facts.iter().filter_map(step).collect()
}

fn path_to(whole: &Term, part: &Term) -> Option<Vec<usize>> {
    if whole == part {
        return Some(Vec::new());
    }
    let mut args = whole.args().iter().enumerate();
    args.find_map(|(index, arg)| Some([vec![index], path_to(arg, part)?].concat()))
}

fn without_branching(sequent: &Sequent, index: usize, formula: &Term) -> Option<Step> {
    match formula.view() {
        (Op::And, _) => on("AND_L", &[index]),
        (Op::Iff, _) => on("IFF_L", &[index]),
        (Op::Exists(_), _) => on("XST_L", &[index]),
        (Op::Implies, [condition, _]) => {
            on("IMP_L", &[sequent.assumptions().position(|found| found == condition)?, index])
        }
        (Op::Not, [inner]) => {
            let name = match inner.op() {
                Op::Not => "NOT_NOT",
                Op::And => "NOT_AND",
                Op::Or => "NOT_OR",
                Op::Implies => "NOT_IMP",
                Op::Forall(_) => "NOT_ALL",
                Op::Exists(_) => "NOT_XST",
                _ => return None,
            };
            Some(at(builtin_rule(name)?, Side::Hypothesis(index), Vec::new()))
        }
        _ => None,
    }
}

/// Replaces the side of an equation that is a name, or else the larger side.
fn substitution<'a>(
    index: usize,
    formula: &Term,
    others: impl Iterator<Item = &'a Term> + Clone,
) -> Option<Step> {
    let (Op::Equal, [left, right]) = formula.view() else { return None };
    let can_go = |from: &Term, to: &Term| {
        let is_simplifying = from.as_var().is_some() || from.size() > to.size();
        is_simplifying && !to.contains(from) && others.clone().any(|other| other.contains(from))
    };
    on(if can_go(left, right) { "EQ_LR" } else { can_go(right, left).then_some("EQ_RL")? }, &[index])
}

fn by_fact(sequent: &Sequent, fact: &Fact) -> Option<Step> {
    let sides = || [Side::Goal].into_iter().chain((0..sequent.hypotheses.len()).map(Side::Hypothesis));
    let is_arbitrary = |value: &Term| *value == some_member(&Term::universe(value.ty()));
    let is_known = |terms: &[Term]| {
        terms.iter().filter(|it| !is_arbitrary(it)).flat_map(Term::names).all(|name| sequent.mentions(name))
    };
    match fact {
        Fact::Law(law, terms) if Some(law) == builtin_rule("BOOL_CASES") && is_known(terms) => {
            Some(Step { terms: terms.clone(), ..Step::new(law) })
        }
        Fact::Law(law, terms) => {
            let ([term], Role::Unfold) = (&terms[..], &Catalogue::builtin().find(law.name().as_str())?.role)
            else {
                return None;
            };
            let is_enumeration = matches!(term.view(), (Op::Equal, [whole, _]) if whole.is_universe());
            let place = |side: Side| match sequent.formula(side)? {
                formula if formula == term => Some(at(law, side, Vec::new())),
                formula if *formula == term.negated() => Some(at(law, side, vec![0])),
                _ => None,
            };
            sides().find_map(place).filter(|_| !is_enumeration && !is_arithmetic_fact(term))
        }
        Fact::Instance(formula, values) if is_known(values) => {
            let step = match sides().find(|side| sequent.formula(*side) == Some(formula)) {
                Some(Side::Goal) => on("XST_R", &[]),
                Some(Side::Hypothesis(index)) => on("ALL_L", &[index]),
                None => on("IN_CARRIER", &[enumeration_behind(sequent, formula)?]),
            };
            // Where any value will do, a person takes a name that is there, or else a new one.
            let mut taken = sequent.names();
            let named = |value: &Term| match is_arbitrary(value) {
                true => sequent.identifier_of(value.ty()).cloned().unwrap_or_else(|| {
                    let name = Symbol::new("a").variant(|name| taken.contains(&name));
                    taken.insert(name);
                    Term::var(name, value.ty())
                }),
                false => value.clone(),
            };
            Some(Step { terms: values.iter().map(named).collect(), ..step? })
        }
        _ => None,
    }
}

/// The hypothesis `S = {a, b}` that this formula is the extensional form of.
fn enumeration_behind(sequent: &Sequent, formula: &Term) -> Option<usize> {
    let extensionality = builtin_rule("EXT")?;
    sequent.assumptions().position(|hypothesis| {
        matches!(hypothesis.view(), (Op::Equal, [whole, _]) if whole.is_universe())
            && extensionality.fact_about(std::slice::from_ref(hypothesis)) == Some(hypothesis.equals(formula))
    })
}
