//! Counts a set by listing it. The evaluator suggests the members, and the search proves them by
//! going through the values that the variables can take.

use super::addition::Addition;
use super::bounds::Opened;
use crate::catalogue::RuleId;
use crate::kernel::{Computation, Fact};
use crate::logic::eval::{Evaluator, Limits, Valuation, Value};
use crate::logic::{Op, Term, Type};
use std::slice::from_ref;

/// Counting a list takes work that grows with the square of its length.
const MAX_MEMBERS: usize = 128;
const MAX_ROWS: usize = 400;
const LISTING_STEPS: u64 = 50_000;
/// How far the definitions of constants are followed.
const DEFINITION_DEPTH: usize = 3;

/// The hypotheses `name = value`.
struct Definitions(Vec<(Term, Term)>);

/// What it takes to prove that `set` equals a list, if `facts` settle its members.
pub fn additions(set: &Term, facts: &[Fact]) -> Option<Vec<Addition>> {
    let definitions = Definitions::in_facts(facts);
    let members = definitions.members(set, MAX_MEMBERS)?;
    let equation = set.equals(&listed(&members, set.ty().element()?));
    let Some((opened, columns)) = Opened::of(set).and_then(|it| columns(it, &members, &definitions)) else {
        return Some(vec![Addition::Split(equation.negated())]);
    };
    let mut all = Vec::new();
    for row in rows(&columns) {
        let pairs: Vec<_> = opened.variables.iter().cloned().zip(row.iter().cloned()).collect();
        let member = opened.member.substituted(&pairs);
        let meaning = set.instance(from_ref(&member))?;
        let body = if set.as_comprehension().is_some() { meaning.instance(&row)? } else { meaning.clone() };
        calculated(&definitions.expand(&body), &mut all);
        all.push(Addition::Split(member.is_in(set)));
        if body != meaning {
            all.extend([Addition::Split(body), Addition::Example(meaning, row)]);
        }
    }
    let mut numbers = columns.concat();
    numbers.retain(|it| it.as_num().is_some());
    all.push(Addition::ByValue(equation, numbers));
    Some(all)
}

/// The values of each variable, if there are few in all. One without a range is tried on the members.
fn columns(opened: Opened, members: &[Term], definitions: &Definitions) -> Option<(Opened, Vec<Vec<Term>>)> {
    let values = |x: &Term| match opened.range(x).filter(|it| it.pattern == *x) {
        Some(range) => definitions.members(&range.set, MAX_ROWS),
        None => (opened.member == *x).then(|| members.to_vec()),
    };
    let columns: Vec<Vec<Term>> = opened.variables.iter().map(values).collect::<Option<_>>()?;
    let count =
        columns.iter().try_fold(1usize, |count, it| count.checked_mul(it.len()).filter(|it| *it <= MAX_ROWS));
    count.map(|_| (opened, columns))
}

fn rows(columns: &[Vec<Term>]) -> Vec<Vec<Term>> {
    columns.iter().fold(vec![Vec::new()], |rows, column| {
        rows.iter()
            .flat_map(|row| column.iter().map(move |value| [&row[..], from_ref(value)].concat()))
            .collect()
    })
}

/// `term` with its operations on numerals carried out. Each adds its equation to `laws`.
pub fn calculated(term: &Term, laws: &mut Vec<Addition>) -> Term {
    if term.op().binds().is_some() || term.args().is_empty() {
        return term.clone();
    }
    let term = term.with_args(&term.args().iter().map(|arg| calculated(arg, laws)).collect::<Vec<_>>());
    let Some(result) = Computation::Numerals.apply(&term).filter(|it| it.ty() == Type::INT) else {
        return term;
    };
    laws.push(Addition::Law(RuleId::CALC.rule(), vec![term]));
    result
}

impl Definitions {
    fn in_facts(facts: &[Fact]) -> Definitions {
        let mut pairs = Vec::new();
        for fact in facts {
            let Fact::Hypothesis(formula) = fact else { continue };
            for part in formula.operands(&Op::And) {
                if let (Op::Equal, [name, value]) = part.view()
                    && name.as_var().is_some()
                {
                    pairs.push((name.clone(), value.clone()));
                }
            }
        }
        Definitions(pairs)
    }

    fn expand(&self, term: &Term) -> Term {
        (0..DEFINITION_DEPTH).fold(term.clone(), |term, _| term.substituted(&self.0))
    }

    fn members(&self, set: &Term, most: usize) -> Option<Vec<Term>> {
        let closed = self.expand(set);
        if closed.ty() != set.ty() || closed.names().next().is_some() {
            return None;
        }
        let valuation = Valuation::default();
        let mut evaluator = Evaluator::new(&valuation, Limits { steps: LISTING_STEPS, ..Limits::default() });
        let value = evaluator.value(&closed).ok()?;
        let members = evaluator.members(&value).ok().filter(|it| it.len() <= most)?;
        all_written(&members, set.ty().element()?)
    }
}

fn listed(members: &[Term], ty: Type) -> Term {
    if members.is_empty() { Term::constant(Op::Empty(ty)) } else { Term::new(Op::Listed, members) }
}

fn all_written(values: &[Value], ty: Type) -> Option<Vec<Term>> {
    values.iter().map(|it| written(it, ty)).collect()
}

fn written(value: &Value, ty: Type) -> Option<Term> {
    match value {
        Value::Int(number) => Some(Term::num(number.clone())),
        Value::Bool(truth) => Some(Term::constant(if *truth { Op::BoolTrue } else { Op::BoolFalse })),
        Value::Pair(pair) => {
            let (left, right) = ty.as_pair()?;
            Some(Term::binary(Op::Pair, &written(&pair.0, left)?, &written(&pair.1, right)?))
        }
        Value::Set(members) => Some(listed(&all_written(members, ty.element()?)?, ty.element()?)),
        _ => None,
    }
}
