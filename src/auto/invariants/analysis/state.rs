//! An abstract state, and where an edge leads from one.

use super::quantities::{Edge, Form, Quantities};
use super::range::{FAR, Range};
use super::span::{Span, dot};
use crate::auto::invariants::sum::Relation;
use crate::logic::{Op, Term, Type};

#[derive(Clone, Debug)]
pub struct State {
    /// One for each quantity.
    pub ranges: Vec<Range>,
    pub span: Span,
}

impl State {
    pub fn any(quantities: &Quantities) -> State {
        let mut ranges: Vec<Range> = quantities.unknowns.iter().map(|it| of_type(it.ty())).collect();
        ranges.resize(quantities.count(), Range::ANY);
        State { ranges, span: Span::of((0..=quantities.unknowns.len()).map(|at| quantities.unit(at))) }
    }

    /// Whether it grew. With `thresholds`, this is a widening.
    pub fn absorb(&mut self, other: &State, thresholds: Option<&[i128]>) -> bool {
        let mut has_grown = self.span.absorb(&other.span);
        for (own, other) in self.ranges.iter_mut().zip(&other.ranges) {
            let joined = thresholds.map_or(own.join(*other), |it| own.widened(*other, it));
            has_grown |= std::mem::replace(own, joined) != joined;
        }
        has_grown
    }

    /// None if the edge cannot be taken.
    pub fn after(&self, edge: &Edge, quantities: &Quantities, definitions: &[Form]) -> Option<State> {
        let mut before = self.clone();
        for equation in &edge.equations {
            before.span = before.span.restricted(equation)?;
        }
        for (form, relation) in &edge.conditions {
            before.assume(form, *relation)?;
        }
        if !edge.conditions.is_empty() {
            definitions.iter().try_for_each(|it| before.assume(it, Relation::Equal))?;
            // Bounds that have just met, as `i ≤ n` and `i ≥ n` do after a loop, are an equation.
            for (quantity, (now, earlier)) in before.ranges.iter().zip(&self.ranges).enumerate() {
                if let (Some(value), None) = (now.single(), earlier.single()) {
                    before.span = before
                        .span
                        .restricted(&quantities.vector(&quantities.sum(quantity).shifted(-value))?)?;
                }
            }
        }
        let mut ranges = before.ranges.clone();
        for assignment in &edge.assignments {
            let mut range = assignment.value.as_ref().map_or(Range::ANY, |it| before.value(it, quantities));
            for form in &assignment.forms {
                range = range.meet(before.total(form, None))?;
            }
            ranges[assignment.quantity] = range;
        }
        let unknowns = || edge.assignments.iter().filter(|it| it.value.is_some());
        let image = before.span.rows().map(|row| {
            let mut image = row.clone();
            unknowns().for_each(|it| {
                image[it.quantity] = it.linear.as_ref().map(|it| dot(it, row)).unwrap_or_default()
            });
            image
        });
        let lost = unknowns().filter(|it| it.linear.is_none()).map(|it| quantities.unit(it.quantity));
        let mut after = State { ranges, span: Span::of(image.chain(lost)) };
        if edge.assignments.iter().any(|it| it.linear.is_none()) {
            definitions.iter().try_for_each(|it| after.assume(it, Relation::Equal))?;
        }
        Some(after)
    }

    /// The value of a form, perhaps with one quantity left out.
    pub fn total(&self, form: &Form, without: Option<usize>) -> Range {
        let parts = form.parts.iter().filter(|(quantity, _)| Some(*quantity) != without);
        parts.fold(Range::exactly(form.constant), |sum, (quantity, times)| {
            sum.plus(self.ranges[*quantity].times(Range::exactly(*times)))
        })
    }

    /// Narrows each quantity of the form by the bounds of the others.
    fn assume(&mut self, form: &Form, relation: Relation) -> Option<()> {
        for (quantity, times) in &form.parts {
            let (rest, own) = (self.total(form, Some(*quantity)), self.ranges[*quantity]);
            // `own ∗ |times|` is to be compared with this.
            let limit = rest.times(Range::exactly(-times.signum()));
            let high = if limit.high == FAR { FAR } else { limit.high.div_euclid(times.abs()) };
            let low = if limit.low == -FAR { -FAR } else { -(-limit.low).div_euclid(times.abs()) };
            self.ranges[*quantity] = match relation {
                Relation::Equal => own.within(low, high)?,
                Relation::AtMost if *times > 0 => own.within(-FAR, high)?,
                Relation::AtMost => own.within(low, FAR)?,
                Relation::Unequal if limit.single().is_some() && low == high => own.without(low)?,
                Relation::Unequal => own,
            };
        }
        Some(())
    }

    fn value(&self, term: &Term, quantities: &Quantities) -> Range {
        let value = |part| self.value(part, quantities);
        let minus = |part| value(part).times(Range::exactly(-1));
        match term.view() {
            _ if let Some(at) = quantities.position(term) => self.ranges[at],
            (Op::Num(number), _) => Range::of(number),
            (Op::BoolTrue, _) => Range::exactly(1),
            (Op::BoolFalse, _) => Range::exactly(0),
            (Op::Neg, [only]) => minus(only),
            (Op::Add, [left, right]) if left == right => value(left).times(Range::exactly(2)),
            (Op::Add, [left, right]) => value(left).plus(value(right)),
            (Op::Sub, [left, right]) => value(left).plus(minus(right)),
            (Op::Mul, [left, right]) if left == right => {
                value(left).times(value(left)).within(0, FAR).unwrap_or(Range::ANY)
            }
            (Op::Mul, [left, right]) => value(left).times(value(right)),
            (Op::Div, [left, right]) => value(left).divided(value(right)),
            (Op::Mod, [left, right]) => value(left).modulo(value(right)),
            _ => of_type(term.ty()),
        }
    }
}

fn of_type(ty: Type) -> Range {
    if ty == Type::BOOL { Range::between(0, 1) } else { Range::ANY }
}
