//! Infinite carrier sets. A carrier set is any non-empty set, so it may be ℤ: a model of a problem
//! in which it has been replaced by ℤ throughout is a model of that problem.

use super::problem::Problem;
use crate::logic::{Op, Symbol, Term, Type};

/// `term` with ℤ for these carrier sets, in every type too.
pub fn over_integers(term: &Term, is_replaced: &impl Fn(Symbol) -> bool) -> Term {
    if matches!(term.op(), Op::Carrier(name) if is_replaced(*name)) {
        return Term::constant(Op::Integers);
    }
    let mut replace = |name| if is_replaced(name) { Type::INT } else { Type::given(name) };
    let args: Vec<Term> = term.args().iter().map(|arg| over_integers(arg, is_replaced)).collect();
    Term::written(term.op().map_types(&mut |ty| ty.map_given(&mut replace)), &args, term.notation())
}

impl Problem {
    pub(super) fn over_integers(&self, is_replaced: impl Fn(Symbol) -> bool) -> Problem {
        Problem::with_roles(
            self.conditions.iter().map(|it| (over_integers(&it.formula, &is_replaced), it.role)),
        )
    }

    /// The carrier sets that no condition plainly says are finite.
    pub(super) fn may_be_infinite(&self) -> Vec<Symbol> {
        let is_finite = |carrier: Symbol| {
            let stated = Term::unary(Op::Finite, &Term::constant(Op::Carrier(carrier)));
            self.enumeration(carrier).is_some() || self.formulas().any(|formula| *formula == stated)
        };
        self.carriers.iter().copied().filter(|carrier| !is_finite(*carrier)).collect()
    }

    /// The carrier sets from which those sets are made whose finiteness the goal speaks of, and
    /// those that are mapped one to one or onto themselves, which asks more of a finite set.
    pub(super) fn doubted_carriers(&self) -> Vec<Symbol> {
        let mut carriers = Vec::new();
        for part in self.goals().flat_map(Term::subterms) {
            if let (Op::Finite, [set]) = part.view() {
                set.ty().for_each_given(&mut |carrier| carriers.push(carrier));
            }
        }
        for part in self.formulas().flat_map(Term::subterms) {
            if let (Op::Arrow(arrow), [source, target]) = part.view()
                && source.ty() == target.ty()
                && arrow.is_injective() != arrow.is_surjective()
                && self.goals().any(|goal| goal.contains(source) || goal.contains(target))
            {
                source.ty().for_each_given(&mut |carrier| carriers.push(carrier));
            }
        }
        carriers
    }
}
