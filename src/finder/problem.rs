//! Formulas to satisfy, and the identifiers and carrier sets to find for them.

use crate::logic::eval::{Answer, Evaluator, Limits, Query, Valuation, unknown_in};
use crate::logic::{Op, Symbol, Term, Type};
use rustc_hash::{FxHashMap, FxHashSet};
use std::sync::OnceLock;

/// For confirming one condition.
const CONFIRMING_STEPS: u64 = 300_000;
/// How deep partitions of parts are followed, for the size of a carrier set.
const NESTED_PARTITIONS: u32 = 1;

pub struct Problem {
    pub conditions: Vec<Condition>,
    pub unknowns: Vec<(Symbol, Type)>,
    pub carriers: Vec<Symbol>,
    query: OnceLock<Query>,
}

pub struct Condition {
    pub formula: Term,
    /// Positions in [`Problem::unknowns`].
    pub unknowns: Vec<usize>,
    pub role: Role,
}

#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub enum Role {
    Hypothesis,
    /// The well-definedness condition that a model's hypothesis carries with it.
    Defined,
    /// Event-B takes any formula to be well defined, which asks more of `f(x)` than that it has
    /// one value. Such a condition need only not be false.
    Side,
    /// A part of the negated goal. Values are of no interest unless it is confirmed.
    Goal,
}

/// Values under which no condition is false.
#[derive(Clone)]
pub struct Model {
    pub valuation: Valuation,
    /// A condition that is not known to be true.
    pub doubt: Option<Term>,
}

impl Model {
    pub fn is_confirmed(&self) -> bool {
        self.doubt.is_none()
    }
}

/// Which models of a problem are wanted.
pub trait Aim {
    type Found;

    fn search(self, problem: &Problem) -> Self::Found;
}

impl Problem {
    /// Any other identifier or carrier set in the formulas is given by the aim.
    pub fn new(unknowns: &[Term], carriers: &[Symbol], formulas: &[Term]) -> Problem {
        Problem::of(unknowns.iter().filter_map(unknown_in).collect(), carriers.to_vec(), formulas)
    }

    /// All that the formulas mention is to be found, in the order in which it first occurs.
    pub(super) fn closed(formulas: &[Term]) -> Problem {
        Problem::with_roles(formulas.iter().map(|formula| (formula.clone(), Role::Hypothesis)))
    }

    /// A closed problem too.
    pub(super) fn with_roles(conditions: impl IntoIterator<Item = (Term, Role)>) -> Problem {
        let (formulas, roles): (Vec<Term>, Vec<Role>) = conditions.into_iter().unzip();
        let (mut unknowns, mut carriers, mut seen) = (Vec::new(), Vec::new(), FxHashSet::default());
        for part in formulas.iter().flat_map(Term::subterms) {
            unknowns.extend(unknown_in(part).filter(|(name, _)| seen.insert(*name)));
            if part.args().is_empty() || part.op().binds().is_some() {
                part.op().binds().unwrap_or(part.ty()).for_each_given(&mut |name| {
                    if !carriers.contains(&name) {
                        carriers.push(name);
                    }
                });
            }
        }
        let mut problem = Problem::of(unknowns, carriers, &formulas);
        problem.conditions.iter_mut().zip(roles).for_each(|(condition, role)| condition.role = role);
        problem
    }

    fn of(unknowns: Vec<(Symbol, Type)>, carriers: Vec<Symbol>, formulas: &[Term]) -> Problem {
        let positions: FxHashMap<Symbol, usize> = unknowns.iter().map(|(name, _)| *name).zip(0..).collect();
        let condition = |formula: &Term| {
            let names = formula.subterms().filter_map(unknown_in);
            let mut unknowns: Vec<usize> =
                names.filter_map(|(name, _)| positions.get(&name).copied()).collect();
            unknowns.sort_unstable();
            unknowns.dedup();
            Condition { formula: formula.clone(), unknowns, role: Role::Hypothesis }
        };
        let conditions = formulas.iter().map(condition).collect();
        Problem { conditions, unknowns, carriers, query: OnceLock::new() }
    }

    /// Values that satisfy the formulas.
    pub fn find<A: Aim>(&self, aim: A) -> A::Found {
        aim.search(self)
    }

    pub(super) fn formulas(&self) -> impl Iterator<Item = &Term> {
        self.conditions.iter().map(|condition| &condition.formula)
    }

    pub(super) fn variables(&self) -> Vec<Term> {
        self.unknowns.iter().map(|(name, ty)| Term::var(*name, *ty)).collect()
    }

    /// Made once, since an event's parameters are asked for in state after state.
    pub(super) fn query(&self) -> &Query {
        self.query.get_or_init(|| Query::new(&self.variables(), &Term::all(self.formulas().cloned())))
    }

    pub(super) fn goals(&self) -> impl Iterator<Item = &Term> {
        self.conditions.iter().filter(|it| it.role == Role::Goal).map(|it| &it.formula)
    }

    /// The constants that a condition lists as all of this carrier set.
    pub fn enumeration(&self, carrier: Symbol) -> Option<Vec<&Term>> {
        self.formulas().find_map(|formula| enumeration(carrier, formula))
    }

    /// A size below which this carrier set is unlikely to meet the conditions.
    pub fn least_size(&self, carrier: Symbol) -> u32 {
        let (element, set) = (Type::given(carrier), Type::set(Type::given(carrier)));
        let (mut least, mut apart) = (1, Vec::new());
        for condition in &self.conditions {
            match condition.formula.view() {
                (Op::Partition, [whole, parts @ ..]) if whole.ty() == set => {
                    least = least.max(self.least_members(parts, NESTED_PARTITIONS));
                }
                (op @ (Op::Equal | Op::Less | Op::LessEq), [left, right]) => {
                    let (number, size) = if *op == Op::Equal && right.as_num().is_some() {
                        (right, left)
                    } else {
                        (left, right)
                    };
                    if matches!(size.view(), (Op::Card, [counted]) if counted.ty() == set) {
                        let count =
                            number.as_num().and_then(|it| usize::try_from(it).ok()).filter(|it| *it < 1_000);
                        least = least.max(count.unwrap_or(0) + usize::from(*op == Op::Less));
                    }
                }
                (Op::Not, [inner]) if *inner.op() == Op::Equal && inner.args()[0].ty() == element => {
                    apart.push(inner.args())
                }
                _ => {}
            }
        }
        let differ =
            |a: &Term, b: &Term| apart.iter().any(|pair| pair.contains(a) && pair.contains(b) && a != b);
        let mut clique: Vec<&Term> = Vec::new();
        for term in apart.iter().take(2_000).copied().flatten() {
            if clique.iter().all(|other| differ(term, other)) {
                clique.push(term);
            }
        }
        least.max(clique.len()) as u32
    }

    /// Of these parts of a partition together, which may have partitions of their own.
    fn least_members(&self, parts: &[Term], depth: u32) -> usize {
        let of_part = |part: &Term| {
            if *part.op() == Op::Listed || depth == 0 {
                return usize::from(*part.op() == Op::Listed);
            }
            let own = self.formulas().find(|it| *it.op() == Op::Partition && it.args().first() == Some(part));
            own.map_or(0, |partition| self.least_members(&partition.args()[1..], depth - 1))
        };
        parts.iter().map(of_part).sum()
    }
}

pub fn truth(formula: &Term, valuation: &Valuation) -> Answer<bool> {
    Evaluator::new(valuation, Limits { steps: CONFIRMING_STEPS, ..Limits::default() }).truth(formula)
}

/// The members in `S = {a, b}` or `partition(S, {a}, {b})`.
pub fn enumeration(carrier: Symbol, formula: &Term) -> Option<Vec<&Term>> {
    let is_whole = |set: &Term| *set.op() == Op::Carrier(carrier);
    let parts = match formula.view() {
        (Op::Partition | Op::Equal, [whole, parts @ ..]) if is_whole(whole) => parts,
        (Op::Equal, [part, whole]) if is_whole(whole) => std::slice::from_ref(part),
        _ => return None,
    };
    parts.iter().all(|part| *part.op() == Op::Listed).then(|| parts.iter().flat_map(Term::args).collect())
}
