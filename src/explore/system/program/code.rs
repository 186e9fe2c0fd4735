//! Formulas over integers, booleans and enumerations, compiled to run on packed states.
//!
//! Code gives no answer where 64 bits overflow or an operator is outside its domain. The evaluator
//! is asked then.

use super::words::{Word, scalar};
use crate::logic::eval::{Evaluator, Limits, Valuation, Value};
use crate::logic::{Op, Term};

/// A constant set with more members than this is left to the evaluator.
const MOST_MEMBERS: usize = 64;

/// True is 1 and false is 0.
#[derive(Clone, Debug)]
pub enum Code {
    Number(i64),
    Slot(usize),
    /// Whether the slot is within these bounds: the commonest test.
    Within(usize, i64, i64),
    /// The slot plus this number: the commonest action.
    Shifted(usize, i64),
    Not(Box<Code>),
    All(Vec<Code>),
    Any(Vec<Code>),
    Binary(Operator, Box<(Code, Code)>),
}

#[derive(Clone, Copy, Debug)]
pub enum Operator {
    Add,
    Sub,
    Mul,
    Div,
    Mod,
    Power,
    Equal,
    Less,
    LessEq,
}

impl Code {
    #[inline(always)]
    pub fn run(&self, frame: &[Word]) -> Option<i64> {
        match self {
            Code::Number(number) => Some(*number),
            Code::Slot(slot) => frame[*slot].as_small(),
            Code::Within(slot, low, high) => Some((*low..=*high).contains(&frame[*slot].as_small()?).into()),
            Code::Shifted(slot, offset) => frame[*slot].as_small()?.checked_add(*offset),
            _ => self.run_compound(frame),
        }
    }

    #[inline(never)]
    fn run_compound(&self, frame: &[Word]) -> Option<i64> {
        let until = |parts: &[Code], decisive: i64| {
            for part in parts {
                if part.run(frame)? == decisive {
                    return Some(decisive);
                }
            }
            Some(1 - decisive)
        };
        match self {
            Code::Not(inner) => Some(1 - inner.run(frame)?),
            Code::All(parts) => until(parts, 0),
            Code::Any(parts) => until(parts, 1),
            Code::Binary(operator, both) => operator.apply(both.0.run(frame)?, both.1.run(frame)?),
            _ => self.run(frame),
        }
    }

    fn binary(operator: Operator, left: Code, right: Code) -> Code {
        use {Code::*, Operator::*};
        match (operator, left, right) {
            (Equal, Slot(slot), Number(it)) | (Equal, Number(it), Slot(slot)) => Within(slot, it, it),
            (LessEq, Slot(slot), Number(it)) => Within(slot, i64::MIN, it),
            (LessEq, Number(it), Slot(slot)) => Within(slot, it, i64::MAX),
            // A slot holds 32 bits, so saturating changes no answer.
            (Less, Slot(slot), Number(it)) => Within(slot, i64::MIN, it.saturating_sub(1)),
            (Less, Number(it), Slot(slot)) => Within(slot, it.saturating_add(1), i64::MAX),
            (Add, Slot(slot), Number(it)) => Shifted(slot, it),
            (Sub, Slot(slot), Number(it)) if it != i64::MIN => Shifted(slot, -it),
            (_, left, right) => Binary(operator, Box::new((left, right))),
        }
    }
}

impl Operator {
    fn of(op: &Op) -> Option<Operator> {
        Some(match op {
            Op::Add => Operator::Add,
            Op::Sub => Operator::Sub,
            Op::Mul => Operator::Mul,
            Op::Div => Operator::Div,
            Op::Mod => Operator::Mod,
            Op::Power => Operator::Power,
            Op::Equal | Op::Iff => Operator::Equal,
            Op::Less => Operator::Less,
            Op::LessEq => Operator::LessEq,
            _ => return None,
        })
    }

    #[inline]
    fn apply(self, left: i64, right: i64) -> Option<i64> {
        match self {
            Operator::Add => left.checked_add(right),
            Operator::Sub => left.checked_sub(right),
            Operator::Mul => left.checked_mul(right),
            Operator::Div => left.checked_div(right),
            Operator::Mod => (left >= 0 && right > 0).then(|| left % right),
            Operator::Power if left < 0 => None,
            Operator::Power => left.checked_pow(right.try_into().ok()?),
            Operator::Equal => Some((left == right).into()),
            Operator::Less => Some((left < right).into()),
            Operator::LessEq => Some((left <= right).into()),
        }
    }
}

pub struct Compiler<'a> {
    /// The identifier in each slot of the frame.
    pub slots: &'a [Term],
    pub constants: &'a Valuation,
}

impl Compiler<'_> {
    /// None if the term needs the evaluator.
    pub fn compile(&self, term: &Term) -> Option<Code> {
        if self.is_constant(term) {
            let mut evaluator = Evaluator::new(self.constants, Limits::default());
            let value = if term.is_formula() {
                evaluator.truth(term).map(Value::Bool)
            } else {
                evaluator.value(term)
            };
            return scalar(&value.ok()?).map(Code::Number);
        }
        let each =
            |op: &Op| term.operands(op).into_iter().map(|it| self.compile(it)).collect::<Option<Vec<_>>>();
        let not = |inner: &Term| self.compile(inner).map(|it| Code::Not(Box::new(it)));
        Some(match term.view() {
            (Op::Var(..), _) if term.ty().element().is_some() || term.ty().as_pair().is_some() => {
                return None;
            }
            (Op::Var(..), _) => Code::Slot(self.slots.iter().rposition(|slot| slot == term)?),
            (Op::Not, [inner]) => not(inner)?,
            (Op::BoolOf, [inner]) => self.compile(inner)?,
            (Op::Neg, [inner]) => Code::binary(Operator::Sub, Code::Number(0), self.compile(inner)?),
            (op @ Op::And, _) => Code::All(each(op)?),
            (op @ Op::Or, _) => Code::Any(each(op)?),
            (Op::Implies, [left, right]) => Code::Any(vec![not(left)?, self.compile(right)?]),
            (Op::In, [element, set]) if set.is_universe() && element.args().is_empty() => Code::Number(1),
            (Op::In, [element, set]) if element.size() as usize <= MOST_MEMBERS => {
                self.membership(element, set)?
            }
            (op, [left, right]) => Code::binary(Operator::of(op)?, self.compile(left)?, self.compile(right)?),
            _ => return None,
        })
    }

    fn is_constant(&self, term: &Term) -> bool {
        !term.subterms().any(|part| part.as_var().is_some() && self.slots.contains(part))
    }

    fn membership(&self, element: &Term, set: &Term) -> Option<Code> {
        let element = self.compile(element)?;
        let from = |low: Code| Code::binary(Operator::LessEq, low, element.clone());
        let is = |member: Option<Code>| Some(Code::binary(Operator::Equal, element.clone(), member?));
        Some(match set.view() {
            (Op::Naturals, _) => from(Code::Number(0)),
            (Op::Naturals1, _) => from(Code::Number(1)),
            (Op::Interval, [low, high]) => {
                let up_to = Code::binary(Operator::LessEq, element.clone(), self.compile(high)?);
                Code::All(vec![from(self.compile(low)?), up_to])
            }
            (Op::Listed, members) => {
                Code::Any(members.iter().map(|it| is(self.compile(it))).collect::<Option<_>>()?)
            }
            _ if self.is_constant(set) => {
                let set = Evaluator::new(self.constants, Limits::default()).value(set).ok()?;
                let members = set.as_set().filter(|members| members.len() <= MOST_MEMBERS)?;
                Code::Any(members.iter().map(|it| is(scalar(it).map(Code::Number))).collect::<Option<_>>()?)
            }
            _ => return None,
        })
    }
}
