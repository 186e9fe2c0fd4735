//! The small values of a program's inputs: the small scope hypothesis (Jackson, "Software Abstractions",
//! 2006) says that most faults show on one of them.

use super::instance::{Provenance, assumed, truth};
use super::setup::Setup;
use crate::finder::{Listed, Problem};
use crate::logic::eval::{Evaluator, Limits, Valuation, Value};
use crate::logic::{Arrow, Int, Op, Term, Type};
use fastrand::Rng;
use std::sync::Arc;

/// In the order in which they are tried.
const NUMBERS: [i32; 7] = [0, 1, 2, 3, -1, 4, -2];
const MOST_NUMBERS: usize = 6;
/// How many values an element of an array gets, and how many one array.
const MOST_ELEMENTS: usize = 4;
const MOST_ARRAYS: usize = 64;
const LONGEST_ARRAY: usize = 32;
const MOST_INSTANCES: usize = 300;

/// Values for the first few inputs.
#[derive(Clone)]
struct Partial {
    valuation: Valuation,
    /// The sum of their places in their lists of values.
    weight: usize,
}

/// Other instances of a program, with the smallest values first. What the user has set stays.
pub fn small_inputs(setup: &Setup) -> Vec<Arc<Setup>> {
    let (system, usual) = (&setup.system, &setup.instance);
    let is_chosen = usual.bindings.iter().any(|it| it.provenance == Provenance::Chosen);
    if system.controls.is_empty() || !is_chosen {
        return Vec::new();
    }
    let facts: Vec<&Term> = assumed(system).flat_map(|axiom| axiom.formula.operands(&Op::And)).collect();
    let mut rng = Rng::with_seed(0);
    let mut partials = vec![Partial { valuation: usual.valuation.clone(), weight: 0 }];
    for (place, input) in system.constants.iter().enumerate() {
        let Some(name) = input.as_var() else { continue };
        let is_set = |constant: &Term| {
            usual
                .bindings
                .iter()
                .any(|it| Some(it.name) == constant.as_var() && it.provenance == Provenance::Set)
        };
        if is_set(input) {
            continue;
        }
        let is_open =
            |fact: &Term| system.constants[place + 1..].iter().any(|it| fact.contains(it) && !is_set(it));
        let own: Vec<&Term> = facts.iter().copied().filter(|it| it.contains(input) && !is_open(it)).collect();
        let mut longer = Vec::new();
        for partial in &partials {
            let with = |value: Value| {
                let mut valuation = partial.valuation.clone();
                valuation.set(name, value);
                own.iter().all(|fact| truth(fact, &valuation) != Some(false)).then_some(valuation)
            };
            let most = if input.ty() == Type::INT { MOST_NUMBERS } else { MOST_ARRAYS };
            let allowed = candidates(input, &own, &partial.valuation, &mut rng).into_iter().filter_map(with);
            let weighed = |(rank, valuation)| Partial { valuation, weight: partial.weight + rank };
            longer.extend(allowed.take(most).enumerate().map(weighed));
        }
        partials = thinned(longer, &mut rng);
    }
    let instances = partials.into_iter().filter_map(|it| usual.varied(system, it.valuation));
    let others =
        instances.filter(|it| it.bindings.iter().zip(&usual.bindings).any(|(new, old)| new.text != old.text));
    others.map(|instance| Arc::new(Setup { instance, ..setup.clone() })).collect()
}

/// The lightest, and a sample of the rest.
fn thinned(mut partials: Vec<Partial>, rng: &mut Rng) -> Vec<Partial> {
    partials.sort_by_key(|it| it.weight);
    if partials.len() > MOST_INSTANCES {
        rng.shuffle(&mut partials[MOST_INSTANCES / 2..]);
        partials.truncate(MOST_INSTANCES);
    }
    partials
}

/// Without repeats. The value that the input has already is among them, since it may be the only one.
fn candidates(input: &Term, facts: &[&Term], valuation: &Valuation, rng: &mut Rng) -> Vec<Value> {
    let value = |term: &Term| Evaluator::new(valuation, Limits::default()).value(term).ok();
    let mut values = Vec::new();
    for fact in facts {
        match fact.view() {
            (Op::Equal, [left, right]) if left == input && !right.contains(input) => {
                values.extend(value(right))
            }
            (Op::In, [member, set]) if member == input && matches!(set.op(), Op::Arrow(_)) => {
                values.extend(members(set, valuation, rng).unwrap_or_default())
            }
            _ => {}
        }
    }
    values.extend(scalars(input.ty(), facts, valuation));
    values.extend(value(input));
    let mut distinct = Vec::new();
    for value in values {
        if !distinct.contains(&value) {
            distinct.push(value);
        }
    }
    distinct
}

/// Both booleans; or the small numbers, and then those near the bounds that `facts` mention.
fn scalars(ty: Type, facts: &[&Term], valuation: &Valuation) -> Vec<Value> {
    if ty != Type::INT {
        return if ty == Type::BOOL { vec![Value::Bool(false), Value::Bool(true)] } else { Vec::new() };
    }
    let parts = facts.iter().flat_map(|fact| fact.subterms()).filter(|it| it.ty() == Type::INT);
    let bounds =
        parts.filter_map(|it| Evaluator::new(valuation, Limits::default()).value(it).ok()?.as_int().cloned());
    let near = bounds.flat_map(|bound| [0, 1, -1, 2].map(|offset| &bound + Int::from(offset)));
    NUMBERS.into_iter().map(Int::from).chain(near).map(Value::number).collect()
}

/// Some small members of a type, which may be that of an array.
fn members(set: &Term, valuation: &Valuation, rng: &mut Rng) -> Option<Vec<Value>> {
    let (Op::Arrow(Arrow::TotalFunction), [indices, elements]) = set.view() else {
        let member = Term::var("#member", set.ty().element()?);
        let (fact, mut valuation, mut found) = (member.is_in(set), valuation.clone(), Vec::new());
        for value in scalars(member.ty(), &[set], &valuation) {
            valuation.set(member.as_var()?, value.clone());
            if found.len() < MOST_ELEMENTS
                && !found.contains(&value)
                && truth(&fact, &valuation) == Some(true)
            {
                found.push(value);
            }
        }
        // The small numbers come with no negative one, on which a wrong start from 0 shows.
        valuation.set(member.as_var()?, Value::number(-1));
        if member.ty() == Type::INT
            && !found.contains(&Value::number(-1))
            && truth(&fact, &valuation) == Some(true)
        {
            found.pop();
            found.push(Value::number(-1));
        }
        return Some(found);
    };
    let index = Term::var("#index", indices.ty().element()?);
    let limits = Limits { members: LONGEST_ARRAY, ..Limits::default() };
    let mut indices = Problem::new(std::slice::from_ref(&index), &[], &[index.is_in(indices)])
        .find(Listed::all(valuation, limits));
    let elements = members(elements, valuation, rng)?;
    if !indices.is_complete() || elements.is_empty() {
        return None;
    }
    indices.rows.sort();
    let array = |element: &mut dyn FnMut() -> usize| {
        Value::set(
            indices
                .rows
                .iter()
                .flatten()
                .map(|index| Value::pair(index.clone(), elements[element()].clone())),
        )
    };
    let count = elements.len().checked_pow(indices.rows.len() as u32).filter(|it| *it <= MOST_ARRAYS);
    let numbered = |mut number: usize| {
        array(&mut || {
            let digit = number % elements.len();
            number /= elements.len();
            digit
        })
    };
    Some(match count {
        Some(count) => (0..count).map(numbered).collect(),
        None => (0..MOST_ARRAYS).map(|_| array(&mut || rng.usize(..elements.len()))).collect(),
    })
}
