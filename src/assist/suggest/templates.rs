//! Short formulas of the usual shapes, over the terms in and near a goal.

use super::openings::Scope;
use super::tidy::negation;
use crate::logic::{Arrow, Notation, Op, Sequent, Term, Type, TypeKind};
use rustc_hash::FxHashSet;

const MAX_TERM_SIZE: u32 = 6;
/// Of the terms in the goal, and of those that only hypotheses link to it.
const MAX_TERMS: usize = 24;
const ARROWS: [Arrow; 4] =
    [Arrow::PartialFunction, Arrow::TotalFunction, Arrow::PartialInjection, Arrow::TotalInjection];

/// Each relates a term of the goal, or a parameter, to another term.
pub fn instances(sequent: &Sequent, goal: &Term, scope: &Scope) -> Vec<Term> {
    let mut seen = FxHashSet::default();
    let own = terms(scope.parameters().iter().chain(goal.subterms()), scope, &mut seen);
    let is_linked = |formula: &&Term| own.iter().any(|it| it.as_var().is_some() && formula.contains(it));
    let mut linked: Vec<&Term> = sequent.assumptions().filter(is_linked).collect();
    linked.reverse();
    let near = terms(linked.iter().flat_map(|formula| formula.subterms()), scope, &mut seen);

    let mut found = Vec::new();
    for (index, term) in own.iter().enumerate() {
        found.extend(about_one(term));
        found.extend(own[index + 1..].iter().chain(&near).flat_map(|other| about_two(term, other)));
    }
    found.extend(near.iter().flat_map(about_one));
    found.extend(linked.iter().flat_map(|formula| other_arrows(formula)));
    found
}

/// The small expressions among `parts` that are not `seen` yet, and each relation's domain and range.
fn terms<'a>(parts: impl Iterator<Item = &'a Term>, scope: &Scope, seen: &mut FxHashSet<Term>) -> Vec<Term> {
    let is_usable = |term: &Term| {
        term.ty().is_value()
            && term.loose() == 0
            && term.size() <= MAX_TERM_SIZE
            && !matches!(term.op(), Op::Arrow(_) | Op::Listed | Op::PowerSet | Op::Product)
            && term.names().next().is_some()
    };
    let with_sides = |term: &Term| {
        let has_sides = term.as_var().is_some() && term.ty().as_relation().is_some();
        let sides =
            if has_sides { [Op::Dom, Op::Ran].map(|side| Term::unary(side, term)).into() } else { vec![] };
        [vec![term.clone()], sides].concat()
    };
    let all = parts.filter(|it| is_usable(it)).flat_map(with_sides);
    all.filter(|it| seen.insert(it.clone()) && scope.can_mention(it)).take(MAX_TERMS).collect()
}

fn about_one(term: &Term) -> Vec<Term> {
    let above_zero = |op| Term::written(op, &[Term::num(0), term.clone()], Notation::Flipped);
    match term.ty().kind() {
        TypeKind::Int => {
            let is_zero = term.equals(&Term::num(0));
            vec![above_zero(Op::LessEq), above_zero(Op::Less), negation(&is_zero), is_zero]
        }
        TypeKind::Bool => [Op::BoolTrue, Op::BoolFalse].map(|it| term.equals(&Term::constant(it))).into(),
        TypeKind::Set(_) => {
            vec![term.is_inhabited(), negation(&term.is_inhabited()), Term::unary(Op::Finite, term)]
        }
        _ => Vec::new(),
    }
}

fn about_two(a: &Term, b: &Term) -> Vec<Term> {
    let either_way = |op: Op| [Term::binary(op.clone(), a, b), Term::binary(op, b, a)];
    let and_not = |formula: Term| vec![negation(&formula), formula];
    let mut found = match (a.ty(), b.ty()) {
        (left, right) if right.element() == Some(left) => return and_not(a.is_in(b)),
        (left, right) if left.element() == Some(right) => return and_not(b.is_in(a)),
        (left, right) if left == right => and_not(a.equals(b)),
        _ => return Vec::new(),
    };
    if a.ty() == Type::INT {
        found.splice(0..0, [Op::LessEq, Op::Less].into_iter().flat_map(either_way));
    } else if a.ty().element().is_some() {
        found.splice(0..0, either_way(Op::Subset));
        found.push(negation(&Term::binary(Op::Inter, a, b).is_inhabited()));
    }
    found
}

/// For `f ∈ A ↔ B`, that `f` is one kind of function or another.
fn other_arrows(formula: &Term) -> Vec<Term> {
    match formula.view() {
        (Op::In, [relation, set]) if matches!(set.op(), Op::Arrow(_)) => {
            ARROWS.map(|arrow| relation.is_in(&Term::new(Op::Arrow(arrow), set.args()))).into()
        }
        _ => Vec::new(),
    }
}
