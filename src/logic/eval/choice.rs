//! For searches over the values of identifiers: where to look, and random members of such sets.

use super::value::Symbolic;
use super::{Evaluator, Value};
use crate::logic::{Op, Symbol, Term, Type};
use fastrand::Rng;

/// The most members that a random set is given.
const RANDOM_MEMBERS: usize = 4;

/// The identifier or uninterpreted predicate at the root of this term, and the type of its value.
pub fn unknown_in(term: &Term) -> Option<(Symbol, Type)> {
    match term.op() {
        Op::Var(name, ty) => Some((*name, *ty)),
        Op::Call(name) => Some((*name, Type::set(term.args().iter().map(Term::ty).reduce(Type::pair)?))),
        _ => None,
    }
}

impl Evaluator<'_> {
    /// A set that holds each value of the one bound variable for which `body` may be true, unless
    /// nothing less than its whole type is known to.
    pub fn room_for(&mut self, ty: Type, body: &Term) -> Option<Value> {
        self.cover_of(ty, body).set
    }

    /// Most likely a small member of the set, which need not be one that can be listed.
    pub fn random_member(&mut self, set: &Value, rng: &mut Rng) -> Option<Value> {
        self.spend(1).ok()?;
        match set.as_symbolic() {
            None => rng.choice(set.as_set()?).cloned(),
            Some(Symbolic::Product(a, b)) => {
                Some(Value::pair(self.random_member(a, rng)?, self.random_member(b, rng)?))
            }
            Some(Symbolic::Subsets(whole)) => Some(self.random_subset(whole, rng)),
            Some(Symbolic::Union(a, b)) => self.random_member(if rng.bool() { a } else { b }, rng),
            Some(Symbolic::Inter(a, _) | Symbolic::Minus(a, _)) => self.random_member(a, rng),
            Some(Symbolic::Arrow(arrow, source, target)) => {
                let arguments =
                    if arrow.is_total() { source.clone() } else { self.random_subset(source, rng) };
                let Ok(arguments) = self.members(&arguments) else {
                    return Some(Value::product(source, &Value::set(self.random_member(target, rng))));
                };
                let is_spread = arrow.is_injective() || arrow.is_surjective();
                let mut unused = if is_spread { self.samples(target, arguments.len()) } else { Vec::new() };
                rng.shuffle(&mut unused);
                let mut pairs = Vec::new();
                for argument in arguments.iter() {
                    for _ in 0..if arrow.is_functional() { 1 } else { rng.usize(1..3) } {
                        pairs.extend(
                            unused
                                .pop()
                                .or_else(|| self.random_member(target, rng))
                                .map(|it| Value::pair(argument.clone(), it)),
                        );
                    }
                }
                Some(Value::set(pairs))
            }
            Some(_) => {
                let count = 2 << rng.usize(..3);
                rng.choice(self.samples(set, count))
            }
        }
    }

    fn random_subset(&mut self, whole: &Value, rng: &mut Rng) -> Value {
        match rng.usize(..=RANDOM_MEMBERS + 1) {
            count @ ..=RANDOM_MEMBERS => {
                Value::set((0..count).filter_map(|_| self.random_member(whole, rng)))
            }
            _ => self.canonical(whole).unwrap_or_else(|_| whole.clone()),
        }
    }
}
