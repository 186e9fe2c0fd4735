//! The rules that a schema cannot express.

use super::certificate::Scope;
use super::{Code, Refusal, Step, is_arithmetic_fact, with_well_definedness};
use crate::logic::{Op, Sequent, Side, Symbol, Term, Type, well_definedness};

type Premises = Result<Vec<Sequent>, Refusal>;

pub fn apply(code: Code, sequent: &Sequent, step: &Step) -> Premises {
    match code {
        Code::Mon => keep(sequent, &step.hypotheses),
        Code::LeftToRight | Code::RightToLeft => use_equation(sequent, step, code == Code::RightToLeft),
        Code::AllLeft => {
            let (index, _) = hypothesis(sequent, step)?;
            let formula = quantified(sequent, Side::Hypothesis(index), Op::Forall)?;
            let mut premise = sequent.clone();
            premise.hypotheses.insert(index + 1, instance(formula, &step.terms)?.into());
            Ok(with_well_definedness(sequent, &step.terms, vec![premise]))
        }
        Code::ExistsRight => {
            let goal = instance(quantified(sequent, Side::Goal, Op::Exists)?, &step.terms)?;
            Ok(with_well_definedness(sequent, &step.terms, vec![sequent.proving(goal)]))
        }
        Code::AllRight => free_variables(sequent, Side::Goal, Op::Forall, &step.terms),
        Code::ExistsLeft => {
            free_variables(sequent, Side::Hypothesis(hypothesis(sequent, step)?.0), Op::Exists, &step.terms)
        }
        Code::Induction => induct(sequent, only_term(step)?),
        Code::DefinedLeft => spell_out(sequent, &step.hypotheses),
        Code::Name => name(sequent, only_term(step)?),
        Code::Arithmetic => arithmetic(sequent, step),
        Code::Certified => {
            let certificate = step.certificate.as_ref().ok_or(Refusal::NoCertificate)?;
            certificate.check(sequent, Scope::All).map(|()| Vec::new())
        }
        Code::Oracle => Ok(Vec::new()),
        Code::Temporal(principle) => super::temporal::apply(principle, sequent, step),
    }
}

fn hypothesis<'a>(sequent: &'a Sequent, step: &Step) -> Result<(usize, &'a Term), Refusal> {
    let [index] = step.hypotheses[..] else {
        return Err(Refusal::HypothesisCount { wanted: 1, found: step.hypotheses.len() });
    };
    Ok((index, sequent.formula(Side::Hypothesis(index)).ok_or(Refusal::NoSuchHypothesis)?))
}

fn only_term(step: &Step) -> Result<&Term, Refusal> {
    match &step.terms[..] {
        [term] => Ok(term),
        terms => Err(Refusal::TermCount { wanted: 1, found: terms.len() }),
    }
}

fn keep(sequent: &Sequent, kept: &[usize]) -> Premises {
    let mut kept = kept.to_vec();
    kept.sort_unstable();
    kept.dedup();
    let hypotheses: Option<_> = kept.iter().map(|index| sequent.hypotheses.get(*index).cloned()).collect();
    Ok(vec![Sequent { hypotheses: hypotheses.ok_or(Refusal::NoSuchHypothesis)?, goal: sequent.goal.clone() }])
}

fn spell_out(sequent: &Sequent, defined: &[usize]) -> Premises {
    let mut premise = sequent.clone();
    for index in defined {
        let hypothesis = sequent.hypotheses.get(*index).ok_or(Refusal::NoSuchHypothesis)?;
        premise = premise.assuming(hypothesis.condition().ok_or(Refusal::NoCondition)?);
    }
    if defined.is_empty() { Err(Refusal::NoCondition) } else { Ok(vec![premise]) }
}

fn use_equation(sequent: &Sequent, step: &Step, is_reversed: bool) -> Premises {
    let (index, equation) = hypothesis(sequent, step)?;
    let (Op::Equal | Op::Iff, [left, right]) = equation.view() else {
        return Err(Refusal::HypothesisShape { wanted: "E = F".into(), found: equation.clone() });
    };
    let (from, to) = if is_reversed { (right, left) } else { (left, right) };
    let pairs = [(from.clone(), to.clone())];
    let mut premise = sequent.clone();
    if let Some(place) = &step.place {
        let replaced =
            |part: &Term| sequent.formula(place.side)?.replaced_at(&place.path, &part.substituted(&pairs));
        premise =
            sequent.replacing(place.side, sequent.at(place).and_then(replaced).ok_or(Refusal::NoSuchPlace)?);
    } else {
        premise.goal = sequent.goal.substituted(&pairs);
        for (_, other) in premise.hypotheses.iter_mut().enumerate().filter(|(at, _)| *at != index) {
            other.rewrite(other.formula.substituted(&pairs));
        }
    }
    if premise == *sequent { Err(Refusal::NothingToReplace(from.clone())) } else { Ok(vec![premise]) }
}

fn quantified(sequent: &Sequent, side: Side, binder: fn(Type) -> Op) -> Result<&Term, Refusal> {
    let formula = sequent.formula(side).ok_or(Refusal::NoSuchHypothesis)?;
    if formula.op().binds().map(binder).as_ref() == Some(formula.op()) {
        return Ok(formula);
    }
    let wanted = if binder(Type::INT) == Op::Forall(Type::INT) { "∀x·P" } else { "∃x·P" }.into();
    Err(match side {
        Side::Goal => Refusal::GoalShape { wanted, found: formula.clone() },
        Side::Hypothesis(_) => Refusal::HypothesisShape { wanted, found: formula.clone() },
    })
}

fn instance(formula: &Term, values: &[Term]) -> Result<Term, Refusal> {
    let (variables, _) = formula.opened(|_| false);
    if let Some((variable, value)) = variables.iter().zip(values).find(|(it, value)| it.ty() != value.ty()) {
        return Err(Refusal::TermType { wanted: variable.ty(), found: value.clone() });
    }
    let instance = if values.is_empty() { None } else { formula.instance(values) };
    instance.ok_or(Refusal::TermCount { wanted: variables.len(), found: values.len() })
}

fn free_variables(sequent: &Sequent, side: Side, binder: fn(Type) -> Op, chosen: &[Term]) -> Premises {
    let formula = quantified(sequent, side, binder)?;
    let names = if chosen.is_empty() { sequent.opened(formula).0 } else { chosen.to_vec() };
    for (count, name) in names.iter().enumerate() {
        let name = fresh(sequent, name)?;
        if names[..count].iter().any(|earlier| earlier.as_var() == Some(name)) {
            return Err(Refusal::NotFresh(name));
        }
    }
    Ok(vec![sequent.replacing(side, instance(formula, &names)?)])
}

/// The eigenvariable condition.
fn fresh(sequent: &Sequent, term: &Term) -> Result<Symbol, Refusal> {
    let name = term.as_var().ok_or_else(|| Refusal::TermShape { wanted: "x".into(), found: term.clone() })?;
    if sequent.mentions(name) { Err(Refusal::NotFresh(name)) } else { Ok(name) }
}

/// The step case is about a new identifier, so what the hypotheses say of `n` is not said of it.
fn induct(sequent: &Sequent, n: &Term) -> Premises {
    let (Some(name), true) = (n.as_var(), n.ty() == Type::INT) else {
        return Err(Refusal::TermShape { wanted: "n, an integer identifier".into(), found: n.clone() });
    };
    if !sequent.goal.contains(n) {
        return Err(Refusal::NothingToReplace(n.clone()));
    }
    let k = Term::var(name.variant(|name| sequent.mentions(name)), Type::INT);
    let goal_for = |value: Term| sequent.goal.substituted(&[(n.clone(), value)]);
    let naturals = Term::constant(Op::Naturals);
    let next = sequent.proving(goal_for(Term::binary(Op::Add, &k, &Term::num(1))));
    let step_case = next.assuming(k.is_in(&naturals)).assuming(goal_for(k));
    Ok(vec![sequent.proving(n.is_in(&naturals)), sequent.proving(goal_for(Term::num(0))), step_case])
}

fn name(sequent: &Sequent, definition: &Term) -> Premises {
    let (Op::Equal, [new, value]) = definition.view() else {
        return Err(Refusal::TermShape { wanted: "x = E".into(), found: definition.clone() });
    };
    let symbol = fresh(sequent, new)?;
    if value.names().any(|found| found == symbol) {
        return Err(Refusal::NotFresh(symbol));
    }
    let pairs = [(value.clone(), new.clone())];
    let mut premise = sequent.proving(sequent.goal.substituted(&pairs));
    premise.hypotheses.iter_mut().for_each(|other| other.rewrite(other.formula.substituted(&pairs)));
    Ok(with_well_definedness(
        sequent,
        std::slice::from_ref(value),
        vec![premise.assuming(definition.clone())],
    ))
}

fn arithmetic(sequent: &Sequent, step: &Step) -> Premises {
    let certificate = step.certificate.as_ref().ok_or(Refusal::NoCertificate)?;
    let facts = || sequent.assumptions().filter(|formula| is_arithmetic_fact(formula)).cloned();
    let Some(place) = &step.place else {
        return certificate
            .check(&Sequent::new(facts(), sequent.goal.clone()), Scope::Arithmetic)
            .map(|()| Vec::new());
    };
    if !place.path.is_empty() {
        return Err(Refusal::NoSuchPlace);
    }
    let old = sequent.formula(place.side).ok_or(Refusal::NoSuchPlace)?;
    let new = only_term(step)?;
    let (stronger, weaker) = if place.side == Side::Goal { (new, old) } else { (old, new) };
    certificate
        .check(&Sequent::new(facts(), weaker.clone()).assuming(stronger.clone()), Scope::Arithmetic)?;
    let brought = if well_definedness(new) == well_definedness(old) { &[] } else { &step.terms[..] };
    Ok(with_well_definedness(sequent, brought, vec![sequent.replacing(place.side, new.clone())]))
}
