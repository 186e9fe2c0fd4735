//! The soft constraints, which make values telling.

use crate::logic::{Op, Term, Type, TypeKind};
use fastrand::Rng;

/// The size of a carrier set and the value of an integer, if the axioms allow: with less, most
/// models have little to show.
const USUAL: u32 = 2;
const LARGEST_NUMBER: u32 = 7;

#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub enum Taste {
    /// Sets that are not empty, elements that differ, and 2 for a number.
    Usual,
    /// Besides, larger sets, other numbers, and functions that are not constant. Each seed gives others.
    Varied(u32),
}

impl Taste {
    pub(super) fn size(self) -> u32 {
        match self {
            Taste::Usual => USUAL,
            Taste::Varied(seed) => USUAL + 1 + seed / 2 % 2,
        }
    }

    /// For the constants of `group`, the dearest first. `facts` are what is asked of them.
    pub(super) fn wishes(self, group: &[Term], settled: &[Term], facts: &[Term]) -> Vec<Term> {
        let mut rng = match self {
            Taste::Usual => None,
            // Each group has its own numbers.
            Taste::Varied(seed) => Some(Rng::with_seed(u64::from(seed) << 32 | settled.len() as u64)),
        };
        let (mut wishes, mut shapes) = (Vec::new(), Vec::new());
        for (index, constant) in group.iter().enumerate() {
            match constant.ty().kind() {
                TypeKind::Set(element) => {
                    wishes.push(constant.equals(&Term::constant(Op::Empty(element))).negated());
                    shapes.extend(rng.iter_mut().flat_map(|rng| varied_set(constant, facts, rng)));
                }
                TypeKind::Int => {
                    let number = rng.as_mut().map_or(USUAL, |rng| rng.u32(1..=LARGEST_NUMBER));
                    wishes.push(constant.equals(&Term::num(number)));
                }
                TypeKind::Given(_) => {
                    let alike = settled.iter().chain(&group[..index]).filter(|it| it.ty() == constant.ty());
                    wishes.push(Term::all(alike.map(|it| constant.equals(it).negated())));
                }
                _ => {}
            }
        }
        [wishes, shapes].concat()
    }
}

fn varied_set(set: &Term, facts: &[Term], rng: &mut Rng) -> Vec<Term> {
    let has_several = |set: &Term| Term::binary(Op::Less, &Term::num(1), &Term::unary(Op::Card, set));
    match set.ty().as_relation() {
        Some(ends) => {
            let arrays = (ends == (Type::INT, Type::INT)).then(|| arrays(set, facts, rng)).flatten();
            arrays.into_iter().flatten().chain([has_several(&Term::unary(Op::Ran, set))]).collect()
        }
        None => {
            let is_proper = set.ty().element().map(|it| set.equals(&Term::universe(it)).negated());
            [has_several(set)].into_iter().chain(is_proper).collect()
        }
    }
}

/// That a function on numbers is jumbled, or else that it rises.
fn arrays(function: &Term, facts: &[Term], rng: &mut Rng) -> Option<Vec<Term>> {
    let source = facts.iter().find_map(|fact| match fact.view() {
        (Op::In, [member, set]) if member == function && matches!(set.op(), Op::Arrow(_)) => {
            set.args().first()
        }
        _ => None,
    })?;
    let index = Term::var("#index", Type::INT);
    let with = |op, left: &Term, right: u32| Term::binary(op, left, &Term::num(right));
    let rising = with(Op::Add, &index, rng.u32(..2));
    let jumbled = with(Op::Mod, &with(Op::Mul, &rising, rng.u32(2..LARGEST_NUMBER)), LARGEST_NUMBER);
    let given_by = |value: &Term| {
        let pair = Term::binary(Op::Pair, &index, value);
        function.equals(&Term::comprehension(std::slice::from_ref(&index), &index.is_in(source), &pair))
    };
    Some(vec![given_by(&jumbled), given_by(&rising)])
}
