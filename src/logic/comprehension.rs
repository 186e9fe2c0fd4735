//! Recognises `{x·P ∣ E}` and λ in the one form of comprehension that terms have.

use super::{Op, Term};

/// The parts of `{z ∣ ∃x,y·P ∧ z = E}`. `P` and `E` stand under the binders of `z`, `x` and `y`,
/// and do not mention `z`.
pub struct Comprehension<'a> {
    /// The `∃` of each variable, the outermost first.
    pub binders: Vec<&'a Term>,
    pub condition: &'a Term,
    pub member: &'a Term,
}

impl Term {
    /// Reads `{z ∣ ∃x·P ∧ z = E}` as `{x·P ∣ E}`.
    pub fn as_comprehension(&self) -> Option<Comprehension<'_>> {
        let (Op::SetOf(_), [body]) = self.view() else { return None };
        let (mut body, mut binders) = (body, Vec::new());
        while let (Op::Exists(_), [inner]) = body.view() {
            binders.push(body);
            body = inner;
        }
        let (Op::And, [condition, equation]) = body.view() else { return None };
        let (Op::Equal, [element, member]) = equation.view() else { return None };
        let own = binders.len() as u32;
        let fits = own > 0 && *element.op() == Op::Bound(own, member.ty());
        (fits && !condition.uses_bound(own) && !member.uses_bound(own)).then_some(Comprehension {
            binders,
            condition,
            member,
        })
    }
}

impl Comprehension<'_> {
    /// Whether `term` is the variables, each once and in order, joined by `↦`.
    pub fn is_pattern(&self, term: &Term) -> bool {
        let indices = term.operands(&Op::Pair).into_iter().map(|leaf| match leaf.op() {
            Op::Bound(index, _) => Some(*index as usize),
            _ => None,
        });
        indices.eq((0..self.binders.len()).rev().map(Some))
    }

    /// Whether the member is `pattern ↦ value`, which makes the set a function.
    pub fn is_lambda(&self) -> bool {
        matches!(self.member.view(), (Op::Pair, [pattern, _]) if self.is_pattern(pattern))
    }
}
