//! Witnesses for the length of a sequence. `∃n·… s ∈ 1 ‥ n → A` is how models say that `s` is one, and
//! the way in which `s` is put together tells its last index.

use super::sizes::enclosure;
use crate::logic::{Op, Term, Type};

/// An existential that asks for the length of a known sequence.
pub struct LengthWanted {
    variables: Vec<Term>,
    length: Term,
    /// The ends of the domain; the last is in terms of the length.
    first: Term,
    last: Term,
    pub sequence: Term,
}

impl LengthWanted {
    /// Besides the length, there may be a variable for the sequence itself, as in `q ∈ {n,s·… ∣ s}`.
    pub fn by(existential: &Term) -> Option<LengthWanted> {
        let is_on_interval = |it: &Term| matches!(it.view(), (Op::Arrow(_), [source, _]) if *source.op() == Op::Interval && source.loose() > 0);
        if !matches!(existential.op(), Op::Exists(_)) || !existential.subterms().any(is_on_interval) {
            return None;
        }
        let (variables, body) = existential.opened(|_| false);
        let parts = body.operands(&Op::And);
        let length = variables.iter().find(|it| it.ty() == Type::INT)?.clone();
        let (member, first, last) = parts.iter().find_map(|part| {
            let (Op::In, [member, functions]) = part.view() else { return None };
            let (Op::Arrow(_), [source, _]) = functions.view() else { return None };
            let (Op::Interval, [first, last]) = source.view() else { return None };
            last.contains(&length).then(|| (member, first.clone(), last.clone()))
        })?;
        let named = parts.iter().find_map(|part| match part.view() {
            (Op::Equal, [sequence, variable]) if variable == member && variables.contains(member) => {
                Some(sequence)
            }
            _ => None,
        });
        let sequence = named.unwrap_or(member).clone();
        let is_settled = variables.iter().all(|it| (*it == length || it == member) && !sequence.contains(it));
        is_settled.then_some(LengthWanted { variables, length, first, last, sequence })
    }

    /// Values for the variables, if the sequence is the one that is `written` so.
    pub fn values(&self, written: &Term) -> Option<Vec<Term>> {
        let minus = |left: &Term, right: &Term| Term::binary(Op::Sub, left, right);
        let mut length = match written.op() {
            Op::Empty(_) => minus(&self.first, &Term::num(1)),
            _ => last_index(written)?,
        };
        if self.last != self.length {
            length = minus(&length, &self.last.substituted(&[(self.length.clone(), Term::num(0))]));
        }
        let value = |it: &Term| if *it == self.length { length.clone() } else { self.sequence.clone() };
        Some(self.variables.iter().map(value).collect())
    }
}

fn last_index(sequence: &Term) -> Option<Term> {
    let upper_end = |set: &Term| (*set.op() == Op::Interval).then(|| set.args()[1].clone());
    match sequence.view() {
        (Op::SetOf(_), _) => upper_end(&enclosure(&Term::unary(Op::Dom, sequence))?.0),
        (Op::Union | Op::Override, [_, later]) => last_index(later),
        (Op::Listed, [.., pair]) if *pair.op() == Op::Pair => Some(pair.args()[0].clone()),
        (Op::DomRestrict | Op::Product, [indices, _]) => upper_end(indices),
        _ => None,
    }
}
