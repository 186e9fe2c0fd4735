//! Applies the rules that are data: inferences, rewrites and lemmas.

use super::{Form, Refusal, Rule, Shape, Step, with_well_definedness};
use crate::logic::{Binding, Hypothesis, Sequent, Side, Symbol, Term};

pub fn infer(
    sequent: &Sequent,
    step: &Step,
    premises: &[Shape],
    conclusion: &Shape,
    given: Option<&Term>,
) -> Result<Vec<Sequent>, Refusal> {
    let mut binding = Binding::default();
    if !binding.fit(&conclusion.goal, &sequent.goal) {
        return Err(Refusal::GoalShape { wanted: conclusion.goal.to_string(), found: sequent.goal.clone() });
    }
    if step.hypotheses.len() != conclusion.hypotheses.len() {
        return Err(Refusal::HypothesisCount {
            wanted: conclusion.hypotheses.len(),
            found: step.hypotheses.len(),
        });
    }
    for (pattern, index) in conclusion.hypotheses.iter().zip(&step.hypotheses) {
        let found = sequent.formula(Side::Hypothesis(*index)).ok_or(Refusal::NoSuchHypothesis)?;
        let before = binding.clone();
        if !binding.fit(pattern, found) {
            let wanted = before.instantiate(pattern).as_ref().unwrap_or(pattern).to_string();
            return Err(Refusal::HypothesisShape { wanted, found: found.clone() });
        }
    }
    fit_terms(&mut binding, given.cloned().as_slice(), &step.terms)?;
    let premise = |shape| premise(sequent, step, &binding, shape, conclusion).ok_or(Refusal::IllFormed);
    Ok(with_well_definedness(sequent, &step.terms, premises.iter().map(premise).collect::<Result<_, _>>()?))
}

fn fit_terms(binding: &mut Binding, patterns: &[Term], terms: &[Term]) -> Result<(), Refusal> {
    if patterns.len() != terms.len() {
        return Err(Refusal::TermCount { wanted: patterns.len(), found: terms.len() });
    }
    match patterns.iter().zip(terms).find(|(pattern, term)| !binding.fit(pattern, term)) {
        Some((pattern, term)) => Err(Refusal::TermShape { wanted: pattern.to_string(), found: term.clone() }),
        None => Ok(()),
    }
}

/// New hypotheses take the place and the label of the first one that the rule uses up.
fn premise(
    sequent: &Sequent,
    step: &Step,
    binding: &Binding,
    shape: &Shape,
    conclusion: &Shape,
) -> Option<Sequent> {
    let named = conclusion.hypotheses.iter().zip(&step.hypotheses);
    let used_up: Vec<usize> =
        named.filter(|(it, _)| !shape.hypotheses.contains(it)).map(|(_, at)| *at).collect();
    let brought = shape.hypotheses.iter().filter(|pattern| !conclusion.hypotheses.contains(pattern));
    let mut new =
        brought.map(|it| binding.instantiate(it).map(Hypothesis::from)).collect::<Option<Vec<_>>>()?;
    let mut hypotheses = Vec::with_capacity(sequent.hypotheses.len() + new.len());
    for (index, hypothesis) in sequent.hypotheses.iter().enumerate() {
        if used_up.first() == Some(&index) {
            new.iter_mut().take(1).for_each(|first| first.label = hypothesis.label);
            hypotheses.append(&mut new);
        } else if !used_up.contains(&index) {
            hypotheses.push(hypothesis.clone());
        }
    }
    hypotheses.append(&mut new);
    Some(Sequent { hypotheses, goal: binding.instantiate(&shape.goal)? })
}

pub fn rewrite(sequent: &Sequent, step: &Step) -> Result<Vec<Sequent>, Refusal> {
    let place = step.place.as_ref().ok_or(Refusal::NoSuchPlace)?;
    let formula = sequent.formula(place.side).ok_or(Refusal::NoSuchHypothesis)?;
    let (result, condition) = rewrite_at(formula, &place.path, &step.rule)?;
    let conditions = condition.map(|condition| sequent.proving(condition));
    Ok(conditions.into_iter().chain([sequent.replacing(place.side, result)]).collect())
}

/// The rewritten term and the rewrite's condition. A binder on the way is opened with a new
/// identifier and closed again, so rules never meet a dangling variable, and the condition is
/// asked of all its values.
fn rewrite_at(term: &Term, path: &[usize], rule: &Rule) -> Result<(Term, Option<Term>), Refusal> {
    let Some((index, rest)) = path.split_first() else {
        return rewrite_whole(term, rule);
    };
    let arg = term.args().get(*index).ok_or(Refusal::NoSuchPlace)?;
    let (result, condition) = match term.op().binds() {
        None => rewrite_at(arg, rest, rule)?,
        Some(ty) => {
            let is_taken = |name: Symbol| term.names().any(|found| found == name);
            let var = [Term::var(term.bound_name().variant(is_taken), ty)];
            let (body, condition) = rewrite_at(&arg.instantiated(&var), rest, rule)?;
            let close = |it: Term| {
                if it.contains(&var[0]) { Term::bind(crate::logic::Op::Forall, &var, &it) } else { it }
            };
            (body.abstracted(&var[0]), condition.map(close))
        }
    };
    Ok((term.replaced_at(&[*index], &result).ok_or(Refusal::NoSuchPlace)?, condition))
}

fn rewrite_whole(term: &Term, rule: &Rule) -> Result<(Term, Option<Term>), Refusal> {
    let misfit = |wanted: String| Refusal::TermShape { wanted, found: term.clone() };
    match rule.form() {
        Form::Computed(computation) => {
            Ok((computation.apply(term).ok_or_else(|| misfit(computation.shape().into()))?, None))
        }
        Form::Rewrite { from, to, condition } => {
            let mut binding = Binding::default();
            if !binding.fit(from, term) {
                return Err(misfit(from.to_string()));
            }
            let instance = |pattern| binding.instantiate(pattern).ok_or(Refusal::IllFormed);
            Ok((instance(to)?, condition.as_ref().map(instance).transpose()?))
        }
        _ => Err(Refusal::IllFormed),
    }
}

pub fn add_lemma(sequent: &Sequent, step: &Step) -> Result<Vec<Sequent>, Refusal> {
    let pointed = step.place.iter().map(|place| sequent.at(place).ok_or(Refusal::NoSuchPlace).cloned());
    let terms = pointed.chain(step.terms.iter().cloned().map(Ok)).collect::<Result<Vec<_>, _>>()?;
    let (about, _) = step.rule.law().ok_or(Refusal::IllFormed)?;
    fit_terms(&mut Binding::default(), about, &terms)?;
    let fact = step.rule.fact_about(&terms).ok_or(Refusal::IllFormed)?;
    Ok(with_well_definedness(sequent, &step.terms, vec![sequent.clone().assuming(fact)]))
}
