//! Channels. A buffered one is two variables: its messages, numbered from the oldest, and their count.

use super::array::arrays;
use crate::logic::{Arrow, Notation, Op, Symbol, Term, Type};

/// One channel, or an array of them.
pub struct Channel {
    /// The range of each index.
    pub dimensions: Vec<Term>,
    /// The set of all that may be sent.
    pub messages: Term,
    /// None if it is synchronous.
    pub buffer: Option<Buffer>,
}

#[derive(Clone)]
pub struct Buffer {
    pub contents: Term,
    pub length: Term,
    pub capacity: Option<Term>,
}

fn up_to(low: i32, high: &Term) -> Term {
    Term::binary(Op::Interval, &Term::num(low), high)
}

impl Channel {
    /// `declare` makes a variable of a name and a range.
    pub fn add_buffer(
        &mut self,
        [contents, length]: [Symbol; 2],
        capacity: Option<Term>,
        declare: &mut dyn FnMut(Symbol, &Term) -> Term,
    ) {
        let lifted = |range| self.dimensions.iter().rev().fold(range, |range, it| arrays(it, &range));
        let queues =
            Term::binary(Op::Arrow(Arrow::PartialFunction), &Term::constant(Op::Naturals1), &self.messages);
        let lengths = capacity.as_ref().map_or(Term::constant(Op::Naturals), |most| up_to(0, most));
        let (contents, length) = (declare(contents, &lifted(queues)), declare(length, &lifted(lengths)));
        self.buffer = Some(Buffer { contents, length, capacity });
    }

    fn message_type(&self) -> Type {
        self.messages.ty().element().unwrap_or(Type::INVALID)
    }

    fn no_messages(&self) -> Term {
        Term::constant(Op::Empty(Type::pair(Type::INT, self.message_type())))
    }

    pub fn first_values(&self) -> Vec<(Term, Term)> {
        let Some(buffer) = &self.buffer else { return Vec::new() };
        let for_each = |value, indices| Term::binary(Op::Product, indices, &Term::unary(Op::Listed, &value));
        let filled = |value| self.dimensions.iter().rev().fold(value, for_each);
        vec![
            (buffer.contents.clone(), filled(self.no_messages())),
            (buffer.length.clone(), filled(Term::num(0))),
        ]
    }

    /// That the messages are numbered from 1 to their count, which is so by construction.
    pub fn shape(&self) -> Option<Term> {
        // A name with a space is none of the program's.
        let hole = |number| Term::var(format!("k {number}").as_str(), Type::INT);
        let holes: Vec<_> = (0..self.dimensions.len()).map(hole).collect();
        let Buffer { contents, length, .. } = self.buffer.as_ref()?.at(&holes);
        let shape = contents.is_in(&arrays(&up_to(1, &length), &Term::universe(self.message_type())));
        let each = |shape: Term, (hole, range): (&Term, &Term)| {
            let body = hole.is_in(range).implies(&shape).abstracted(hole);
            Term::written(Op::Forall(Type::INT), &[body], Notation::Named("k".into()))
        };
        Some(holes.iter().zip(&self.dimensions).rev().fold(shape, each))
    }

    /// The contents of `buffer` without the oldest message.
    pub fn tail(&self, buffer: &Buffer) -> Term {
        let one = Term::num(1);
        if buffer.capacity.as_ref() == Some(&one) {
            return self.no_messages();
        }
        let is_taken =
            |name| [&buffer.contents, &buffer.length].iter().any(|it| it.names().any(|it| it == name));
        let number = Term::var(Symbol::new("k").variant(is_taken), Type::INT);
        let remaining = number.is_in(&up_to(1, &Term::binary(Op::Sub, &buffer.length, &one)));
        let message = Term::binary(Op::Apply, &buffer.contents, &Term::binary(Op::Add, &number, &one));
        Term::comprehension(
            std::slice::from_ref(&number),
            &remaining,
            &Term::binary(Op::Pair, &number, &message),
        )
    }
}

impl Buffer {
    /// That of one channel of the array.
    pub fn at(&self, indices: &[Term]) -> Buffer {
        let element = |array: &Term| {
            indices.iter().fold(array.clone(), |it, index| Term::binary(Op::Apply, &it, index))
        };
        Buffer {
            contents: element(&self.contents),
            length: element(&self.length),
            capacity: self.capacity.clone(),
        }
    }
}
