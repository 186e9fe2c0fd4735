//! Whether a set is finite, and how large, where no law speaks of the way it is written. The set is
//! compared with another of which the laws do speak. That one is only a guess: the search must still
//! prove the inclusion or the equation.

use super::addition::{Addition, Question};
use super::bounds::{Opened, Range};
use super::counting;
use crate::catalogue::RuleId;
use crate::kernel::Fact;
use crate::logic::{Arrow, Op, Term, Type};

const MAX_RAYS: usize = 2;

/// The generations after which [`additions`] are worth making, if there may be any.
pub fn cost(question: Question, set: &Term, is_of_goal: bool) -> Option<u32> {
    let has_part = |is_sought: fn(&Op) -> bool| set.subterms().any(|part| is_sought(part.op()));
    let is_of_integers = set.ty().element() == Some(Type::INT);
    match (question, set.view()) {
        (_, (Op::Listed | Op::Interval | Op::Empty(_) | Op::Carrier(_) | Op::PowerSet, _)) => None,
        (_, (Op::Naturals | Op::Naturals1 | Op::Integers | Op::Bools, _)) => None,
        (_, (Op::PowerSet1 | Op::Arrow(_) | Op::Backward, _)) => Some(0),
        (Question::Infinite, (Op::SetOf(_), _)) => Some(2),
        (Question::Infinite, _) if has_part(is_infinite) => Some(1),
        (Question::Infinite, _) if is_of_integers => Some(if is_of_goal { 3 } else { 4 }),
        (Question::Infinite, _) => (is_of_goal && set.ty().as_relation().is_some()).then_some(4),
        _ if enclosure(set).is_some_and(|(_, is_filled)| is_filled) => Some(0),
        (Question::Finite, (Op::DirectProduct | Op::Parallel, _)) => Some(0),
        (Question::Finite, (Op::SetOf(_), _)) => Some(2),
        (Question::Finite, _) => enclosure(set).map(|_| 1),
        (_, (Op::Var(..) | Op::Apply | Op::Product, _)) => None,
        _ if is_numeric(set.ty()) && set.names().next().is_none() => Some(0),
        (_, (Op::SetOf(_), _)) if is_numeric(set.ty()) || set.as_comprehension().is_some() => Some(1),
        _ if !for_size(set).is_empty() || (is_numeric(set.ty()) && has_part(|it| *it == Op::Interval)) => {
            Some(3)
        }
        _ => None,
    }
}

/// Whether the values of this type can be written without naming an element of a carrier set.
fn is_numeric(ty: Type) -> bool {
    let mut has_carrier = false;
    ty.for_each_given(&mut |_| has_carrier = true);
    !has_carrier
}

fn is_infinite(op: &Op) -> bool {
    matches!(op, Op::Naturals | Op::Naturals1 | Op::Integers | Op::Succ | Op::Pred)
}

/// `facts` may give values to the identifiers of `set`.
pub fn additions(question: Question, set: &Term, facts: &[Fact]) -> Vec<Addition> {
    let mut all = match question {
        Question::Finite => for_finite(set),
        Question::Infinite => return for_infinite(set),
        Question::Size => for_size(set),
    };
    let has_law = matches!(set.op(), Op::Product | Op::PowerSet | Op::Arrow(_));
    if let Some(other) = restated(set) {
        all.push(Addition::Split(set.equals(&other).negated()));
    } else if question == Question::Size
        && !has_law
        && let Some(listing) = counting::additions(set, facts)
    {
        return listing;
    }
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
pub fn enclosure(set: &Term) -> Option<(Term, bool)> {
    let (comprehension, path) = match set.view() {
        (Op::Dom, [relation]) => (relation, &[0][..]),
        _ => (set, &[][..]),
    };
    let opened = Opened::of(comprehension)?;
    let is_paired = path.is_empty() || *opened.member.op() == Op::Pair;
    let x = opened.member.at(path).filter(|it| is_paired && opened.variables.contains(it))?;
    let range = opened.range(x).filter(|it| it.pattern == *x)?;
    (!range.set.is_universe()).then(|| (range.set, opened.fills_range(x)))
}

/// The same set in other words.
fn restated(set: &Term) -> Option<Term> {
    match set.view() {
        (Op::PowerSet1, [whole]) => {
            let empty = Term::unary(Op::Listed, &Term::constant(Op::Empty(whole.ty().element()?)));
            Some(Term::binary(Op::Minus, &Term::unary(Op::PowerSet, whole), &empty))
        }
        (Op::Arrow(Arrow::Relation), ends) => Some(Term::unary(Op::PowerSet, &Term::new(Op::Product, ends))),
        (Op::Backward, [second, first]) => Some(Term::binary(Op::Forward, first, second)),
        _ => enclosure(set).and_then(|(range, is_filled)| is_filled.then_some(range)),
    }
}

/// `{x·P ∣ E}` is the range of `{x·P ∣ x ↦ E}`, a function on part of the range of `x`.
fn as_function(set: &Term) -> Option<(Term, Term)> {
    let opened = Opened::of(set)?;
    let Range { pattern, set: range } =
        opened.product().filter(|it| it.pattern != opened.member || !it.set.is_universe())?;
    Some((opened.with_member(&Term::binary(Op::Pair, &pattern, &opened.member)), range))
}

/// A set that holds this one, and that is finite if the operands are.
fn superset(set: &Term) -> Option<Term> {
    let [left, right] = set.args() else { return None };
    let product = |left: &Term, right: &Term| Term::binary(Op::Product, left, right);
    let ends = |op: Op| product(&Term::unary(op.clone(), left), &Term::unary(op, right));
    match set.op() {
        Op::Arrow(Arrow::Relation) => None,
        Op::Arrow(_) => Some(Term::binary(Op::Arrow(Arrow::Relation), left, right)),
        Op::DirectProduct => Some(product(&Term::unary(Op::Dom, left), &ends(Op::Ran))),
        Op::Parallel => Some(product(&ends(Op::Dom), &ends(Op::Ran))),
        _ => None,
    }
}

fn for_finite(set: &Term) -> Vec<Addition> {
    if let Some((range, _)) = enclosure(set) {
        return vec![finite_within(set, &range)];
    }
    if let Some(whole) = superset(set) {
        return vec![finite_within(set, &whole)];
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
        // A set with no description may be infinite because no member is its greatest.
        all.extend(set.as_var().map(|_| law(RuleId::MAX_DEF, Op::Max, set)));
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
        (Op::Image, [relation, part]) if *part.op() != Op::Listed => {
            as_values(set, &Term::binary(Op::DomRestrict, part, relation), part)
        }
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
