//! Shorthands for building terms and for reading their common shapes.

use super::{Int, Notation, Op, Symbol, Term, Type, TypeKind};

impl Term {
    pub fn constant(op: Op) -> Term {
        Term::new(op, &[])
    }

    pub fn unary(op: Op, arg: &Term) -> Term {
        Term::new(op, std::slice::from_ref(arg))
    }

    pub fn binary(op: Op, left: &Term, right: &Term) -> Term {
        Term::new(op, &[left.clone(), right.clone()])
    }

    pub fn var(name: impl Into<Symbol>, ty: Type) -> Term {
        Term::constant(Op::Var(name.into(), ty))
    }

    pub fn num(value: impl Into<Int>) -> Term {
        Term::constant(Op::Num(value.into()))
    }

    pub fn truth(value: bool) -> Term {
        Term::constant(if value { Op::True } else { Op::False })
    }

    pub fn negated(&self) -> Term {
        Term::unary(Op::Not, self)
    }

    pub fn and(&self, other: &Term) -> Term {
        Term::binary(Op::And, self, other)
    }

    pub fn or(&self, other: &Term) -> Term {
        Term::binary(Op::Or, self, other)
    }

    pub fn implies(&self, other: &Term) -> Term {
        Term::binary(Op::Implies, self, other)
    }

    /// `=` between expressions, `⇔` between predicates.
    pub fn equals(&self, other: &Term) -> Term {
        Term::binary(if self.ty() == Type::PRED { Op::Iff } else { Op::Equal }, self, other)
    }

    /// 1 if this predicate is true, and else 0. It is written with `card`, which always has a meaning here.
    pub fn indicator(&self) -> Term {
        let members = [Term::unary(Op::BoolOf, self), Term::constant(Op::BoolFalse)];
        Term::binary(Op::Sub, &Term::unary(Op::Card, &Term::new(Op::Listed, &members)), &Term::num(1))
    }

    /// The predicate of which this is the [indicator](Term::indicator).
    pub fn indicated(&self) -> Option<&Term> {
        let condition = self.at(&[0, 0, 0, 0]).filter(|it| *self.op() == Op::Sub && it.is_formula())?;
        (condition.indicator() == *self).then_some(condition)
    }

    pub fn is_in(&self, set: &Term) -> Term {
        Term::binary(Op::In, self, set)
    }

    /// `a ∧ (b ∧ …)`, which prints without brackets; `⊤` for none.
    pub fn all(parts: impl IntoIterator<Item = Term>) -> Term {
        Term::chain(Op::And, parts).unwrap_or_else(|| Term::truth(true))
    }

    /// `a ∨ (b ∨ …)`, which prints without brackets; `⊥` for none.
    pub fn any(parts: impl IntoIterator<Item = Term>) -> Term {
        Term::chain(Op::Or, parts).unwrap_or_else(|| Term::truth(false))
    }

    fn chain(op: Op, parts: impl IntoIterator<Item = Term>) -> Option<Term> {
        let parts: Vec<Term> = parts.into_iter().collect();
        parts.into_iter().rev().reduce(|rest, part| Term::binary(op.clone(), &part, &rest))
    }

    /// The set of all values of a type, such as `ℙ(S × ℤ)`.
    pub fn universe(ty: Type) -> Term {
        match ty.kind() {
            TypeKind::Int => Term::constant(Op::Integers),
            TypeKind::Bool => Term::constant(Op::Bools),
            TypeKind::Given(name) => Term::constant(Op::Carrier(name)),
            TypeKind::Set(element) => Term::unary(Op::PowerSet, &Term::universe(element)),
            TypeKind::Pair(left, right) => {
                Term::binary(Op::Product, &Term::universe(left), &Term::universe(right))
            }
            TypeKind::Invalid | TypeKind::Pred => Term::constant(Op::Empty(ty)),
        }
    }

    /// Whether this is the [`universe`](Term::universe) of its element type.
    pub fn is_universe(&self) -> bool {
        match self.op() {
            Op::Integers | Op::Bools | Op::Carrier(_) => true,
            Op::PowerSet | Op::Product => self.args().iter().all(Term::is_universe),
            _ => false,
        }
    }

    /// Binds the identifiers `vars` in `body`, the first outermost. `binder` is [`Op::Forall`],
    /// [`Op::Exists`] or, for one identifier, [`Op::SetOf`].
    pub fn bind(binder: fn(Type) -> Op, vars: &[Term], body: &Term) -> Term {
        vars.iter().rev().fold(body.clone(), |body, var| {
            let notation = var.as_var().map_or(Notation::Plain, Notation::Named);
            Term::written(binder(var.ty()), &[body.abstracted(var)], notation)
        })
    }

    /// `{vars·condition ∣ member}`, which is `{z ∣ ∃vars·condition ∧ z = member}`.
    pub fn comprehension(vars: &[Term], condition: &Term, member: &Term) -> Term {
        // No identifier has the empty name.
        let element = Term::var("", member.ty());
        let body = Term::bind(Op::Exists, vars, &condition.and(&element.equals(member)));
        Term::unary(Op::SetOf(member.ty()), &body.abstracted(&element))
    }

    pub fn as_var(&self) -> Option<Symbol> {
        match self.op() {
            Op::Var(name, _) => Some(*name),
            _ => None,
        }
    }

    pub fn as_num(&self) -> Option<&Int> {
        match self.op() {
            Op::Num(value) => Some(value),
            _ => None,
        }
    }

    /// The name that a binder's variable was written with, or `x`.
    pub fn bound_name(&self) -> Symbol {
        match self.notation() {
            Notation::Named(name) => name,
            _ => Symbol::new("x"),
        }
    }

    /// The operands of a nest of one operator, left to right, however it is bracketed.
    pub fn operands(&self, op: &Op) -> Vec<&Term> {
        let (mut found, mut pending) = (Vec::new(), vec![self]);
        while let Some(term) = pending.pop() {
            if term.op() == op {
                pending.extend(term.args().iter().rev());
            } else {
                found.push(term);
            }
        }
        found
    }

    /// This term and all below it, parents first, repeats included. An invalid term may be of any
    /// size, and counts as having no parts.
    pub fn subterms(&self) -> impl Iterator<Item = &Term> {
        let mut pending = vec![self];
        std::iter::from_fn(move || {
            let term = pending.pop()?;
            if term.ty() != Type::INVALID {
                pending.extend(term.args().iter().rev());
            }
            Some(term)
        })
    }

    /// The sub-term reached by taking these arguments in turn.
    pub fn at(&self, path: &[usize]) -> Option<&Term> {
        path.iter().try_fold(self, |term, index| term.args().get(*index))
    }

    /// The identifiers and uninterpreted predicates that occur free, repeats included.
    pub fn names(&self) -> impl Iterator<Item = Symbol> {
        self.subterms().filter_map(|term| match term.op() {
            Op::Var(name, _) | Op::Call(name) | Op::Carrier(name) => Some(*name),
            _ => None,
        })
    }
}
