//! Well-definedness conditions: Rodin's L operator, which reads connectives from left to right
//! (Abrial and Mussat, *On Using Conditional Definitions in Formal Theories*, 2002).
//!
//! A condition that plainly holds is left out, so that a harmless formula gives exactly `⊤`.

use super::{Hypothesis, Int, Modality, Op, Sequent, Term, Type, domain_conditions};
use rustc_hash::FxHashSet;

/// The condition under which every operator in `term` is used within its domain. It is invalid if
/// the term is, or if it would pass the limits on a term's size.
pub fn well_definedness(term: &Term) -> Term {
    match term.view() {
        _ if term.ty() == Type::INVALID => term.clone(),
        _ if term.is_temporal() => term.well_definedness_over_time(&well_definedness),
        (_, []) => Term::truth(true),
        (Op::And | Op::Implies, [left, right]) => after(left, &well_definedness(right)),
        (Op::Or, [left, right]) => {
            let excused =
                Some(well_definedness(right)).filter(|rest| !is_true(rest)).map(|rest| left.or(&rest));
            conjunction([well_definedness(left)].into_iter().chain(excused))
        }
        (Op::Forall(ty) | Op::Exists(ty) | Op::SetOf(ty), [body]) => {
            for_each(term, *ty, well_definedness(body))
        }
        (_, args) => {
            let own = own_conditions(term).into_iter().filter(|condition| !is_plain(condition));
            conjunction(args.iter().map(well_definedness).chain(own))
        }
    }
}

impl Term {
    /// The condition for a temporal formula, given `of_state` for its parts about one state. The
    /// operand of `○` needs a meaning in the next state, a past operator's so far, and any other's from now on.
    pub fn well_definedness_over_time(&self, of_state: &dyn Fn(&Term) -> Term) -> Term {
        let of = |part: &Term| part.well_definedness_over_time(of_state);
        match self.view() {
            _ if !self.is_temporal() || self.ty() == Type::INVALID => of_state(self),
            (Op::And | Op::Implies, [left, right]) => guarded(of(left), left, &of(right)),
            (Op::Or, [left, right]) => guarded(of(left), &left.negated(), &of(right)),
            (Op::Forall(ty) | Op::Exists(ty), [body]) => for_each(self, *ty, of(body)),
            (Op::Temporal(modality), args) => match conjunction(args.iter().map(of)) {
                inner if *modality == Modality::Next && !inner.is_temporal() && !is_true(&inner) => {
                    self.with_args(&[inner])
                }
                inner if modality.is_past() && !is_true(&inner) => {
                    Term::unary(Op::Temporal(Modality::SoFar), &inner)
                }
                inner => henceforth(&[], &inner),
            },
            (_, args) => conjunction(args.iter().map(of)),
        }
    }
}

/// `□(guards ⇒ condition)`, split into the shapes that the temporal rules prove. No rule can use a
/// temporal guard under `□`, so such a guard is dropped, which only asks for more.
fn henceforth(guards: &[Term], condition: &Term) -> Term {
    match condition.view() {
        _ if is_true(condition) || condition.ty() == Type::INVALID => condition.clone(),
        (Op::Temporal(Modality::Always), _) if guards.is_empty() => condition.clone(),
        (Op::And, parts) if condition.is_temporal() => {
            conjunction(parts.iter().map(|part| henceforth(guards, part)))
        }
        (Op::Implies, [guard, rest]) if condition.is_temporal() => {
            let about_now = guard.operands(&Op::And).into_iter().filter(|part| !part.is_temporal());
            henceforth(&guards.iter().chain(about_now).cloned().collect::<Vec<_>>(), rest)
        }
        (Op::Forall(ty), [body]) if condition.is_temporal() => {
            let guards: Vec<Term> = guards.iter().map(|guard| guard.lifted(1)).collect();
            for_each(condition, *ty, henceforth(&guards, body))
        }
        _ if guards.is_empty() => condition.always(),
        _ => Term::all(guards.iter().cloned()).implies(condition).always(),
    }
}

/// That `condition` holds for each value of the variable that `binder` binds.
fn for_each(binder: &Term, ty: Type, condition: Term) -> Term {
    if condition.ty() == Type::INVALID {
        condition
    } else if condition.uses_bound(0) {
        Term::written(Op::Forall(ty), &[condition], binder.notation())
    } else {
        condition.instantiated(&[Term::var("", ty)])
    }
}

impl Hypothesis {
    /// What it says besides its formula, if anything.
    pub fn condition(&self) -> Option<Term> {
        self.is_defined.then(|| well_definedness(&self.formula)).filter(|it| !is_true(it) && it.is_formula())
    }
}

impl Sequent {
    /// The positions of the hypotheses whose conditions say more than the formulas here do.
    pub fn with_unspoken_conditions(&self) -> impl Iterator<Item = usize> {
        let mut said: FxHashSet<Term> = self.assumptions().cloned().collect();
        let hypotheses = self.hypotheses.iter().enumerate();
        hypotheses.filter_map(move |(index, it)| said.insert(it.condition()?).then_some(index))
    }

    /// The sequent which says that each formula here is well defined, given the hypotheses before
    /// it. `None` if that is trivial.
    pub fn well_definedness(&self) -> Option<Sequent> {
        let is_harmless = |formula: &&Term| is_true(&well_definedness(formula));
        let (kept, others) = self.hypotheses.split_at(self.assumptions().take_while(is_harmless).count());
        let goal =
            others.iter().rev().fold(well_definedness(&self.goal), |rest, next| after(&next.formula, &rest));
        let goal = kept.iter().fold(goal, |goal, hypothesis| given(&hypothesis.formula, &goal));
        (!is_true(&goal)).then(|| Sequent { hypotheses: kept.to_vec(), goal })
    }
}

fn is_true(term: &Term) -> bool {
    *term.op() == Op::True
}

/// That `first` is well defined, and that `rest` holds where `first` does.
fn after(first: &Term, rest: &Term) -> Term {
    guarded(well_definedness(first), first, rest)
}

/// That `own` holds, and `rest` where `first` does.
fn guarded(own: Term, first: &Term, rest: &Term) -> Term {
    let rest = given(first, &given(&own, rest));
    if is_true(&rest) { own } else { conjunction([own, first.implies(&rest)]) }
}

/// `condition` without what `known` states outright.
fn given(known: &Term, condition: &Term) -> Term {
    if is_true(condition) || is_true(known) || known.ty() == Type::INVALID {
        return condition.clone();
    }
    without(&known.operands(&Op::And).into_iter().collect(), condition)
}

fn without(known: &FxHashSet<&Term>, condition: &Term) -> Term {
    match condition.view() {
        _ if condition.ty() == Type::INVALID => condition.clone(),
        _ if known.contains(condition) => Term::truth(true),
        (Op::And, [left, right]) => match [without(known, left), without(known, right)] {
            [trivial, rest] | [rest, trivial] if is_true(&trivial) => rest,
            both => condition.with_args(&both),
        },
        (Op::Implies | Op::Or, [left, right]) => match without(known, right) {
            rest if is_true(&rest) => rest,
            rest => condition.with_args(&[left.clone(), rest]),
        },
        _ => condition.clone(),
    }
}

/// Flat, with no `⊤` and nothing twice.
fn conjunction(parts: impl IntoIterator<Item = Term>) -> Term {
    let parts: Vec<Term> = parts.into_iter().filter(|part| !is_true(part)).collect();
    if let Some(invalid) = parts.iter().find(|part| part.ty() == Type::INVALID) {
        return invalid.clone();
    }
    let mut seen = FxHashSet::default();
    Term::all(
        parts.iter().flat_map(|part| part.operands(&Op::And)).filter(|part| seen.insert(*part)).cloned(),
    )
}

/// What the operator at the root asks of its arguments, but for what their form guarantees.
fn own_conditions(term: &Term) -> Vec<Term> {
    let mut conditions = domain_conditions(term);
    let is_lambda = |function: &Term| function.as_comprehension().is_some_and(|set| set.is_lambda());
    match term.view() {
        // The second condition is a bound for the set, or that the relation is a function.
        (Op::Min | Op::Max, [set]) if is_plainly_finite(set) => conditions.truncate(1),
        (Op::Apply, [function, _]) if is_lambda(function) => conditions.truncate(1),
        _ => {}
    }
    conditions
}

fn is_plainly_finite(set: &Term) -> bool {
    matches!(set.op(), Op::Listed | Op::Interval | Op::Empty(_) | Op::Bools)
}

/// Whether one of the operators' own conditions can be seen to hold from its literals.
fn is_plain(condition: &Term) -> bool {
    let compare = |left: &Term, right: &Term, holds: fn(&Int, &Int) -> bool| {
        left.as_num().zip(right.as_num()).is_some_and(|(left, right)| holds(left, right))
    };
    match condition.view() {
        (Op::Less, [left, right]) => compare(left, right, Int::lt),
        (Op::LessEq, [left, right]) => compare(left, right, Int::le),
        (Op::Finite, [set]) => is_plainly_finite(set),
        (Op::Not, [equation]) => match equation.args() {
            [left, right] => *left.op() == Op::Listed || compare(left, right, Int::ne),
            _ => false,
        },
        _ => false,
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::logic::testing::{formula, sequent};

    #[test]
    fn conditions() {
        for (text, expected) in [
            ("x + 1 > y ∗ 2", "⊤"),
            ("x ÷ 2 = 7 mod 3 + 2 ^ 8", "⊤"),
            ("card({a, b}) = card(1 ‥ n) + max({x, y}) + succ(x)", "⊤"),
            ("y ≠ 0 ⇒ x ÷ y = 1", "⊤"),
            ("∀y·y ≠ 0 ∧ x > 0 ⇒ x ÷ y = 1", "⊤"),
            ("1 ÷ 0 = 0", "0 ≠ 0"),
            ("x ÷ y = z ÷ y", "y ≠ 0"),
            ("x ÷ y = 1 ∧ y ≠ 0", "y ≠ 0"),
            ("x mod y = (−1) ^ z", "0 ≤ x ∧ 0 < y ∧ 0 ≤ −1 ∧ 0 ≤ z"),
            ("y > 0 ∧ x ÷ y = 1", "y > 0 ⇒ y ≠ 0"),
            ("y = 0 ∨ x ÷ y = 1", "y = 0 ∨ y ≠ 0"),
            ("y ≠ 0 ∨ x ÷ y = 1", "y ≠ 0 ∨ y ≠ 0"),
            ("y ≠ 0 ⇔ x ÷ y = 1", "y ≠ 0"),
            ("¬(y ≠ 0) ⇒ x ÷ y = 1", "¬(y ≠ 0) ⇒ y ≠ 0"),
            ("f(1) = TRUE", "1 ∈ dom(f) ∧ f ∈ ℤ ⇸ BOOL"),
            ("∃x,y,z·x ÷ y = z", "∀y·y ≠ 0"),
            ("∀x·x ≠ 0 ⇒ (∀y·1 ÷ y = 1)", "∀x·x ≠ 0 ⇒ (∀y·y ≠ 0)"),
            ("A = {x·x > 0 ∣ 1 ÷ x}", "∀x·x > 0 ⇒ x ≠ 0"),
            ("(λx·x > 0 ∣ x)(y) = 1", "y ∈ dom(λx·x > 0 ∣ x)"),
            ("card(A) = 1 ∧ bool(F(1 ÷ z)) = b", "finite(A) ∧ (card(A) = 1 ⇒ z ≠ 0)"),
            ("∀A·min(A) = 0", "∀A·A ≠ ∅ ∧ (∃b·∀x·x ∈ A ⇒ b ≤ x)"),
            ("max(A) = max(1 ‥ n)", "A ≠ ∅ ∧ (∃b·∀x·x ∈ A ⇒ b ≥ x) ∧ 1 ‥ n ≠ ∅"),
            ("inter(M) = S", "M ≠ ∅"),
        ] {
            let condition = well_definedness(&formula(text));
            assert!(condition.is_formula(), "{text}");
            assert_eq!(condition.to_string(), expected, "{text}");
        }
    }

    #[test]
    fn a_hypothesis_protects_only_what_follows_it() {
        let condition = |text| sequent(text).well_definedness().map(|sequent| sequent.to_string());
        assert_eq!(condition("y ≠ 0, x ÷ y = 1 ⊢ z ÷ y = 2"), None);
        assert_eq!(condition("y > 0 ⊢ x ÷ y = 1").unwrap(), "y > 0 ⊢ y ≠ 0");
        assert_eq!(
            condition("P, x ÷ y = 1, y ≠ 0 ⊢ x ÷ z = 1").unwrap(),
            "P ⊢ y ≠ 0 ∧ (x ÷ y = 1 ⇒ (y ≠ 0 ⇒ z ≠ 0))"
        );
    }
}
