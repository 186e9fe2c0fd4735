//! Where variables and channels lie in a state.

use super::expression::{Expr, Place, Scalar};
use std::sync::Arc;

pub const MAX_STATE_BYTES: usize = 65_536;
pub const MAX_PROCESSES: usize = 255;
pub const MAX_CHANNELS: usize = 255;
/// Of a channel.
pub const MAX_CAPACITY: usize = 255;

/// The globals, or the locals of a process.
#[derive(Clone, Default, Debug)]
pub struct Frame {
    /// In bytes.
    pub size: usize,
    pub variables: Vec<Variable>,
    pub channels: Vec<Channel>,
    /// Carried out in this order on a frame of zeros, after the parameters are set.
    pub initial: Vec<(Place, Expr)>,
}

#[derive(Clone, Debug)]
pub struct Variable {
    pub name: Arc<str>,
    pub shape: Shape,
    /// Of an array.
    pub length: Option<usize>,
    /// In its frame or record.
    pub offset: usize,
    pub initial: Initial,
}

#[derive(Clone, Debug)]
pub enum Shape {
    Scalar(Scalar),
    Record(Arc<Record>),
}

/// A `typedef`.
#[derive(Debug)]
pub struct Record {
    pub fields: Vec<Variable>,
    pub size: usize,
    /// How many records lie within one another here.
    pub depth: usize,
}

#[derive(Clone, Debug)]
pub enum Initial {
    Zero,
    All(Expr),
    Each(Vec<Expr>),
    Channel { capacity: usize, fields: Vec<Scalar> },
}

/// It is stored as its length and then its messages, with zeros in the free slots. One for rendezvous
/// takes no room.
#[derive(Clone, Debug)]
pub struct Channel {
    pub name: String,
    pub offset: usize,
    pub capacity: usize,
    /// Each with its offset in a message.
    pub fields: Vec<(usize, Scalar)>,
    pub message_size: usize,
}

/// One number of a variable.
pub struct Leaf<'a> {
    /// Such as `table[2].owner`.
    pub name: String,
    pub offset: usize,
    pub scalar: Scalar,
    pub initial: &'a Initial,
    /// In the innermost array.
    pub index: usize,
}

impl Shape {
    pub fn size(&self) -> usize {
        match self {
            Shape::Scalar(scalar) => scalar.size(),
            Shape::Record(record) => record.size,
        }
    }

    /// The offset and type of each of its numbers.
    pub fn scalars(&self) -> Vec<(usize, Scalar)> {
        match self {
            Shape::Scalar(scalar) => vec![(0, *scalar)],
            Shape::Record(record) => {
                record.fields.iter().flat_map(Variable::leaves).map(|it| (it.offset, it.scalar)).collect()
            }
        }
    }
}

impl Variable {
    pub fn size(&self) -> usize {
        self.shape.size().saturating_mul(self.length.unwrap_or(1))
    }

    pub fn leaves(&self) -> Vec<Leaf<'_>> {
        let mut leaves = Vec::new();
        for index in 0..self.length.unwrap_or(1) {
            let offset = self.offset + index * self.shape.size();
            let name = self.length.map_or(self.name.to_string(), |_| format!("{}[{index}]", self.name));
            match &self.shape {
                Shape::Scalar(scalar) => {
                    leaves.push(Leaf { name, offset, scalar: *scalar, initial: &self.initial, index });
                }
                Shape::Record(record) => {
                    for leaf in record.fields.iter().flat_map(Variable::leaves) {
                        let name = format!("{name}.{}", leaf.name);
                        leaves.push(Leaf { name, offset: offset + leaf.offset, ..leaf });
                    }
                }
            }
        }
        leaves
    }
}

impl Channel {
    pub fn new(name: String, offset: usize, capacity: usize, scalars: &[Scalar]) -> Channel {
        let (mut fields, mut message_size) = (Vec::new(), 0);
        for scalar in scalars {
            fields.push((message_size, *scalar));
            message_size += scalar.size();
        }
        Channel { name, offset, capacity, fields, message_size }
    }

    pub fn size(&self) -> usize {
        if self.capacity == 0 { 0 } else { 1 + self.capacity * self.message_size }
    }
}
