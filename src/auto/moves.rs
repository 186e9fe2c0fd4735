//! The steps that a person might take next, the most natural first. A certificate says which
//! hypotheses, definitions and instances are worth a step.

use super::solver::{TYPING_RULES, some_member};
use crate::catalogue::{Catalogue, Role, RuleId};
use crate::kernel::{Certificate, Fact, Form, Rule, Step, is_arithmetic_fact};
use crate::logic::{Binding, Op, Place, Sequent, Side, Symbol, Term};

const AXIOMS: [RuleId; 13] = [
    RuleId::HYP,
    RuleId::TRUE_R,
    RuleId::FALSE_L,
    RuleId::EQ,
    RuleId::P1,
    RuleId::P2,
    RuleId::P2_PRIME,
    RuleId::P3,
    RuleId::INC,
    RuleId::DEC,
    RuleId::CNTR,
    RuleId::TRUE_FALSE_L,
    RuleId::FALSE_TRUE_L,
];

fn on(id: RuleId, hypotheses: &[usize]) -> Step {
    Step { hypotheses: hypotheses.to_vec(), ..id.step() }
}

fn at(rule: &Rule, side: Side, path: Vec<usize>) -> Step {
    Step { place: Some(Place { side, path }), ..Step::new(rule) }
}

/// The axioms that close this sequent, each with the hypotheses that it needs.
pub fn closing(sequent: &Sequent) -> impl Iterator<Item = (RuleId, Vec<usize>)> {
    AXIOMS.into_iter().filter_map(|axiom| Some((axiom, needed_by(axiom, sequent)?)))
}

fn needed_by(axiom: RuleId, sequent: &Sequent) -> Option<Vec<usize>> {
    let Form::Inference { conclusion, .. } = axiom.rule().form() else { return None };
    let mut binding = Binding::default();
    if !binding.fit(&conclusion.goal, &sequent.goal) {
        return None;
    }
    let position = |formula: &Term| sequent.assumptions().position(|found| found == formula);
    match &conclusion.hypotheses[..] {
        [] => Some(Vec::new()),
        [only] => Some(vec![position(&binding.instantiate(only)?)?]),
        _ => sequent.assumptions().enumerate().find_map(|(at, formula)| match formula.view() {
            (Op::Not, [inner]) => Some(vec![position(inner)?, at]),
            _ => None,
        }),
    }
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

/// Steps that do not branch come first, then those that do, and the classical detours last.
pub fn next(sequent: &Sequent, certificate: &Certificate) -> Vec<Step> {
    let used: Vec<(usize, &Term)> =
        cited(sequent, certificate).into_iter().map(|at| (at, &sequent.hypotheses[at].formula)).collect();
    let with_op = |op: Op| used.iter().copied().filter(move |(_, formula)| *formula.op() == op);
    let needs_goal = certificate.facts.iter().any(|fact| matches!(fact, Fact::NegatedGoal));
    let goal = needs_goal.then(|| sequent.goal.op());

    let mut steps = match goal {
        Some(Op::Implies) => vec![RuleId::IMP_R.step()],
        Some(Op::Forall(_)) => vec![RuleId::ALL_R.step()],
        Some(Op::Not) => vec![RuleId::NOT_R.step()],
        _ => Vec::new(),
    };
    steps.extend(used.iter().filter_map(|(index, formula)| without_branching(sequent, *index, formula)));

    match goal {
        Some(Op::And) => steps.push(RuleId::AND_R.step()),
        Some(Op::Iff) => steps.push(RuleId::IFF_R.step()),
        Some(Op::Or) => steps.extend([RuleId::OR_R1.step(), RuleId::OR_R2.step()]),
        _ => {}
    }
    steps.extend(with_op(Op::Implies).map(|(index, _)| on(RuleId::IMP_L2, &[index])));
    steps.extend(with_op(Op::Or).map(|(index, _)| on(RuleId::OR_L, &[index])));
    if goal == Some(&Op::Or) {
        steps.push(RuleId::OR_R.step());
    }

    steps.extend(certificate.facts.iter().filter_map(|fact| by_fact(sequent, fact)));
    for (index, equation) in with_op(Op::Equal) {
        let others = used.iter().filter(|(other, _)| *other != index).map(|(_, formula)| *formula);
        steps.extend(substitution(index, equation, others.chain([&sequent.goal])));
    }

    for (index, _) in with_op(Op::Implies) {
        steps.push(at(RuleId::IMP_DEF.rule(), Side::Hypothesis(index), Vec::new()));
    }
    for (index, negation) in with_op(Op::Not) {
        if !needs_goal || *negation.args()[0].op() == Op::Iff {
            steps.push(on(RuleId::NOT_L, &[index]));
        }
    }
    for (_, implication) in with_op(Op::Implies) {
        steps.push(Step { terms: vec![implication.args()[0].clone()], ..RuleId::CASES.step() });
    }
    if goal.is_some_and(|op| *op != Op::False) {
        steps.push(RuleId::CONTRA.step());
    }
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
    Some(match formula.view() {
        (Op::And, _) => on(RuleId::AND_L, &[index]),
        (Op::Iff, _) => on(RuleId::IFF_L, &[index]),
        (Op::Exists(_), _) => on(RuleId::XST_L, &[index]),
        (Op::Implies, [condition, _]) => {
            on(RuleId::IMP_L, &[sequent.assumptions().position(|found| found == condition)?, index])
        }
        (Op::Not, [inner]) => {
            let id = match inner.op() {
                Op::Not => RuleId::NOT_NOT,
                Op::And => RuleId::NOT_AND,
                Op::Or => RuleId::NOT_OR,
                Op::Implies => RuleId::NOT_IMP,
                Op::Forall(_) => RuleId::NOT_ALL,
                Op::Exists(_) => RuleId::NOT_XST,
                _ => return None,
            };
            at(id.rule(), Side::Hypothesis(index), Vec::new())
        }
        _ => return None,
    })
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
    if can_go(left, right) {
        Some(on(RuleId::EQ_LR, &[index]))
    } else if can_go(right, left) {
        Some(on(RuleId::EQ_RL, &[index]))
    } else {
        None
    }
}

fn by_fact(sequent: &Sequent, fact: &Fact) -> Option<Step> {
    let sides = || [Side::Goal].into_iter().chain((0..sequent.hypotheses.len()).map(Side::Hypothesis));
    let is_arbitrary = |value: &Term| *value == some_member(&Term::universe(value.ty()));
    let is_known = |terms: &[Term]| {
        terms.iter().filter(|it| !is_arbitrary(it)).flat_map(Term::names).all(|name| sequent.mentions(name))
    };
    match fact {
        Fact::Law(law, terms) if RuleId::BOOL_CASES.is(law) && is_known(terms) => {
            Some(Step { terms: terms.clone(), ..Step::new(law) })
        }
        Fact::Law(law, terms) if TYPING_RULES.iter().any(|id| id.is(law)) => {
            let [goal, typing] = &terms[..] else { return None };
            let typing = sequent.assumptions().position(|found| found == typing)?;
            (*goal == sequent.goal).then(|| Step { hypotheses: vec![typing], ..Step::new(law) })
        }
        Fact::Law(law, terms) => {
            let ([term], Role::Unfold) = (&terms[..], &Catalogue::builtin().find(law.name().as_str())?.role)
            else {
                return None;
            };
            let is_enumeration = matches!(term.view(), (Op::Equal, [whole, _]) if whole.is_universe());
            if is_enumeration || is_arithmetic_fact(term) {
                return None;
            }
            let place = |side: Side| match sequent.formula(side)? {
                formula if formula == term => Some(at(law, side, Vec::new())),
                formula if *formula == term.negated() => Some(at(law, side, vec![0])),
                _ => None,
            };
            sides().find_map(place)
        }
        Fact::Instance(formula, values) if is_known(values) => {
            let step = match sides().find(|side| sequent.formula(*side) == Some(formula)) {
                Some(Side::Goal) => RuleId::XST_R.step(),
                Some(Side::Hypothesis(index)) => on(RuleId::ALL_L, &[index]),
                None => on(RuleId::IN_CARRIER, &[enumeration_behind(sequent, formula)?]),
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
            Some(Step { terms: values.iter().map(named).collect(), ..step })
        }
        _ => None,
    }
}

/// The hypothesis `S = {a, b}` that this formula is the extensional form of.
fn enumeration_behind(sequent: &Sequent, formula: &Term) -> Option<usize> {
    let extensionality = RuleId::EXT.rule();
    sequent.assumptions().position(|hypothesis| {
        matches!(hypothesis.view(), (Op::Equal, [whole, _]) if whole.is_universe())
            && extensionality.fact_about(std::slice::from_ref(hypothesis)) == Some(hypothesis.equals(formula))
    })
}
