//! Whether a set is finite, and how large, where no law speaks of the way it is written. The set is
//! compared with another of which the laws do speak. That one is only a guess: the search must still
//! prove the inclusion or the equation.

use super::addition::{Addition, Question};
use super::bounds::{Opened, Range};
use crate::catalogue::RuleId;
use crate::kernel::Fact;
use crate::logic::eval::{Evaluator, Limits, Valuation, Value};
use crate::logic::{Arrow, Op, Term, Type};

/// Counting a list takes work that grows with the square of its length.
const MAX_LISTED: usize = 128;
const LISTING_STEPS: u64 = 50_000;
const MAX_RAYS: usize = 2;
/// How far the definitions of constants are followed.
const DEFINITION_DEPTH: usize = 3;

/// The generations after which [`additions`] are worth making, if there may be any.
pub fn cost(question: Question, set: &Term, is_of_goal: bool) -> Option<u32> {
    let has_part = |is_sought: fn(&Op) -> bool| set.subterms().any(|part| is_sought(part.op()));
    match (question, set.op()) {
        (_, Op::Listed | Op::Interval | Op::Empty(_) | Op::Carrier(_)) => None,
        (Question::Infinite, Op::SetOf(_)) => Some(0),
        (Question::Infinite, _)
            if has_part(|it| matches!(it, Op::Naturals | Op::Naturals1 | Op::Integers)) =>
        {
            Some(0)
        }
        (Question::Infinite, _) => is_of_goal.then_some(3),
        (_, Op::Var(..) | Op::Apply) => None,
        (_, Op::PowerSet1 | Op::Arrow(_)) => Some(0),
        _ if has_part(|it| matches!(it, Op::SetOf(_))) => Some(0),
        (Question::Size, _) => Some(2),
        (Question::Finite, _) => None,
    }
}

/// `facts` may give values to the identifiers of `set`.
pub fn additions(question: Question, set: &Term, facts: &[Fact]) -> Vec<Addition> {
    let mut all = match question {
        Question::Finite => for_finite(set),
        Question::Infinite => return for_infinite(set),
        Question::Size => for_size(set),
    };
    let has_law = matches!(set.op(), Op::Product | Op::PowerSet | Op::Arrow(_));
    let listed = || (question == Question::Size && !has_law).then(|| as_list(set, facts)).flatten();
    all.extend(restated(set).or_else(listed).map(|other| Addition::Split(set.equals(&other).negated())));
    all
}

fn law(id: RuleId, op: Op, set: &Term) -> Addition {
    Addition::Law(id.rule(), vec![Term::unary(op, set)])
}

fn finite_within(part: &Term, whole: &Term) -> Addition {
    Addition::Law(RuleId::FINITE_SUBSET.rule(), vec![Term::unary(Op::Finite, part), whole.clone()])
}

fn no_larger(part: &Term, whole: &Term) -> Addition {
    Addition::Law(RuleId::CARD_SUBSET.rule(), [part, whole].map(|set| Term::unary(Op::Card, set)).into())
}

/// The range of the one variable that gives the members of a comprehension, or the arguments of one
/// under `dom`, and whether the set seems to be all of that range.
fn enclosure(set: &Term) -> Option<(Term, bool)> {
    let (comprehension, path) = match set.view() {
        (Op::Dom, [relation]) => (relation, &[0][..]),
        _ => (set, &[][..]),
    };
    let opened = Opened::of(comprehension)?;
    let is_paired = path.is_empty() || *opened.member.op() == Op::Pair;
    let x = opened.member.at(path).filter(|it| is_paired && opened.variables.contains(it))?;
    let range = opened.range(x).filter(|it| it.pattern == *x)?;
    Some((range.set, opened.fills_range(x)))
}

/// The same set in other words.
fn restated(set: &Term) -> Option<Term> {
    match set.view() {
        (Op::PowerSet1, [whole]) => {
            let empty = Term::unary(Op::Listed, &Term::constant(Op::Empty(whole.ty().element()?)));
            Some(Term::binary(Op::Minus, &Term::unary(Op::PowerSet, whole), &empty))
        }
        (Op::Arrow(Arrow::Relation), ends) => Some(Term::unary(Op::PowerSet, &Term::new(Op::Product, ends))),
        _ => enclosure(set).and_then(|(range, is_filled)| is_filled.then_some(range)),
    }
}

/// `{x·P ∣ E}` is the range of `{x·P ∣ x ↦ E}`, a function on part of the range of `x`.
fn as_function(set: &Term) -> Option<(Term, Term)> {
    let opened = Opened::of(set)?;
    let Range { pattern, set: range } = opened.product()?;
    Some((opened.with_member(&Term::binary(Op::Pair, &pattern, &opened.member)), range))
}

fn for_finite(set: &Term) -> Vec<Addition> {
    if let Some((range, _)) = enclosure(set) {
        return vec![finite_within(set, &range)];
    }
    if let (Op::Arrow(arrow), ends) = set.view()
        && *arrow != Arrow::Relation
    {
        return vec![finite_within(set, &Term::new(Op::Arrow(Arrow::Relation), ends))];
    }
    let Some((function, range)) = as_function(set) else { return Vec::new() };
    let [domain, values] = [Op::Dom, Op::Ran].map(|op| Term::unary(op, &function));
    vec![
        finite_within(set, &values),
        law(RuleId::FINITE_RAN, Op::Finite, &values),
        law(RuleId::FINITE_FUNCTION, Op::Finite, &function),
        finite_within(&domain, &range),
    ]
}

fn for_infinite(set: &Term) -> Vec<Addition> {
    let mut all = Vec::new();
    let rays = Opened::of(set).map(|it| it.rays()).unwrap_or_default();
    for ray in rays.iter().take(MAX_RAYS) {
        let [domain, values] = [Op::Dom, Op::Ran].map(|op| Term::unary(op, ray));
        let naturals = Term::constant(Op::Naturals);
        all.extend([
            finite_within(&values, set),
            law(RuleId::FINITE_INJECTION, Op::Finite, ray),
            law(RuleId::FINITE_DOM, Op::Finite, &domain),
            finite_within(&naturals, &domain),
            law(RuleId::FINITE_NAT, Op::Finite, &naturals),
        ]);
    }
    let [domain, values] = [Op::Dom, Op::Ran].map(|op| Term::unary(op, set));
    match set.view() {
        (Op::SetOf(_), _) if rays.is_empty() => return all,
        (Op::Minus, [whole, removed]) => {
            all.push(finite_within(whole, &Term::binary(Op::Union, set, removed)))
        }
        (Op::Product, [left, right]) => {
            all.extend([finite_within(left, &domain), finite_within(right, &values)])
        }
        _ => {}
    }
    if set.ty().element() == Some(Type::INT) {
        all.push(law(RuleId::FINITE_BOUNDED, Op::Finite, set));
    } else if set.ty().as_relation().is_some() && rays.is_empty() {
        all.extend([
            law(RuleId::FINITE_DOM, Op::Finite, &domain),
            law(RuleId::FINITE_RAN, Op::Finite, &values),
        ]);
    }
    all.extend(restated(set).map(|other| Addition::Split(set.equals(&other).negated())));
    all
}

fn for_size(set: &Term) -> Vec<Addition> {
    let [domain, values] = [Op::Dom, Op::Ran].map(|op| Term::unary(op, set));
    let by_arguments = law(RuleId::CARD_FUNCTION, Op::Card, set);
    if let Some((range, is_filled)) = enclosure(set) {
        return if is_filled { Vec::new() } else { vec![no_larger(set, &range)] };
    }
    match set.view() {
        (Op::SetOf(_), _) if enclosure(&domain).is_some() => vec![by_arguments],
        (Op::SetOf(_), _) => {
            as_function(set).map(|(function, range)| as_values(set, &function, &range)).unwrap_or_default()
        }
        (Op::Image, [relation, part]) => as_values(set, &Term::binary(Op::DomRestrict, part, relation), part),
        (Op::DomRestrict, [part, _]) if *part.op() != Op::Listed => {
            vec![by_arguments, no_larger(&domain, part)]
        }
        (Op::RanRestrict, [_, part]) if *part.op() != Op::Listed => {
            vec![by_arguments, law(RuleId::CARD_INJECTION, Op::Card, &domain), no_larger(&values, part)]
        }
        (Op::Override, [_, new]) if !matches!(new.view(), (Op::Listed, [_])) => {
            vec![Addition::Identity(RuleId::OVERRIDE_DEF.rule(), set.clone())]
        }
        _ => Vec::new(),
    }
}

/// Counts `set` as the values of a function whose arguments are some or all of `arguments`.
fn as_values(set: &Term, function: &Term, arguments: &Term) -> Vec<Addition> {
    let [domain, values] = [Op::Dom, Op::Ran].map(|op| Term::unary(op, function));
    vec![
        Addition::Split(set.equals(&values).negated()),
        law(RuleId::CARD_RAN, Op::Card, &values),
        finite_within(&domain, arguments),
        no_larger(&domain, arguments),
        Addition::Split(domain.equals(arguments).negated()),
    ]
}

/// The members that the evaluator finds, once the constants have the values that hypotheses state.
fn as_list(set: &Term, facts: &[Fact]) -> Option<Term> {
    let hypotheses =
        facts.iter().filter_map(|it| if let Fact::Hypothesis(formula) = it { Some(formula) } else { None });
    let definition = |formula: &Term| match formula.view() {
        (Op::Equal, [name, value]) if name.as_var().is_some() => Some((name.clone(), value.clone())),
        _ => None,
    };
    let definitions: Vec<_> =
        hypotheses.flat_map(|it| it.operands(&Op::And)).filter_map(definition).collect();
    let closed = (0..DEFINITION_DEPTH).fold(set.clone(), |set, _| set.substituted(&definitions));
    if closed.ty() != set.ty() || closed.names().next().is_some() {
        return None;
    }
    let valuation = Valuation::default();
    let mut evaluator = Evaluator::new(&valuation, Limits { steps: LISTING_STEPS, ..Limits::default() });
    let value = evaluator.value(&closed).ok()?;
    let members = evaluator.members(&value).ok().filter(|it| it.len() <= MAX_LISTED)?;
    written_set(&members, set.ty().element()?)
}

fn written_set(members: &[Value], ty: Type) -> Option<Term> {
    let members: Vec<Term> = members.iter().map(|it| written(it, ty)).collect::<Option<_>>()?;
    Some(if members.is_empty() { Term::constant(Op::Empty(ty)) } else { Term::new(Op::Listed, &members) })
}

fn written(value: &Value, ty: Type) -> Option<Term> {
    match value {
        Value::Int(number) => Some(Term::num(number.clone())),
        Value::Bool(truth) => Some(Term::constant(if *truth { Op::BoolTrue } else { Op::BoolFalse })),
        Value::Pair(pair) => {
            let (left, right) = ty.as_pair()?;
            Some(Term::binary(Op::Pair, &written(&pair.0, left)?, &written(&pair.1, right)?))
        }
        Value::Set(members) => written_set(members, ty.element()?),
        _ => None,
    }
}
