//! Statements as they are written, with `for`, `select` and inlines unfolded.

use super::expression::{Expr, Place, Receive};
use super::token::Spot;
use std::sync::Arc;

#[derive(Clone, Debug)]
pub struct Statement {
    pub labels: Vec<Label>,
    pub form: Form,
    pub origin: Origin,
}

/// What the user wrote, and where.
#[derive(Clone, Debug)]
pub struct Origin {
    pub spot: Spot,
    pub text: Arc<str>,
}

#[derive(Clone, Debug)]
pub struct Label {
    pub name: Arc<str>,
    pub spot: Spot,
    /// The calls of inlines that it stands in, outermost first. Each call has its own labels.
    pub calls: Vec<usize>,
}

#[derive(Clone, Debug)]
pub enum Form {
    Basic(Effect),
    Goto(Label),
    Break,
    If(Vec<Vec<Statement>>),
    Do(Vec<Vec<Statement>>),
    Block(Block, Vec<Statement>),
    /// The main part, and the escape.
    Unless(Vec<Statement>, Vec<Statement>),
}

#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub enum Block {
    Plain,
    Atomic,
    DStep,
}

/// What a basic statement does.
#[derive(Clone, Debug)]
pub enum Effect {
    Condition(Expr),
    Else,
    Assign(Place, Expr),
    Assert(Expr),
    Print {
        format: String,
        values: Vec<Expr>,
    },
    Send {
        channel: Expr,
        values: Vec<Expr>,
        is_sorted: bool,
    },
    Receive(Receive),
    Run {
        proctype: usize,
        arguments: Vec<Expr>,
        priority: Option<u8>,
        pid: Option<Place>,
    },
    SetPriority {
        pid: Expr,
        priority: Expr,
    },
    /// In a `trace`: the send or receive that must come next.
    Event {
        is_send: bool,
        pattern: Receive,
    },
    /// The process is removed, once all that were started after it are.
    Exit,
}

impl Effect {
    pub const SKIP: Effect = Effect::Condition(Expr::Constant(1));

    /// The expressions that it evaluates.
    pub fn operands(&self) -> Vec<&Expr> {
        match self {
            Effect::Else | Effect::Exit => Vec::new(),
            Effect::Condition(value) | Effect::Assert(value) => vec![value],
            Effect::Assign(place, value) => place.index_values().chain([value]).collect(),
            Effect::Print { values, .. } => values.iter().collect(),
            Effect::Send { channel, values, .. } => values.iter().chain([channel]).collect(),
            Effect::Receive(receive) | Effect::Event { pattern: receive, .. } => receive.operands(),
            Effect::Run { arguments, pid, .. } => {
                arguments.iter().chain(pid.iter().flat_map(Place::index_values)).collect()
            }
            Effect::SetPriority { pid, priority } => vec![pid, priority],
        }
    }

    /// Whether it only looks at the state, as a statement of a never claim must.
    pub fn is_observation(&self) -> bool {
        use Effect::*;
        matches!(self, Condition(_) | Else | Assert(_) | Print { .. } | Exit)
    }
}

impl std::fmt::Display for Origin {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(f, "{} (`{}`)", self.spot.location(), crate::text::printable(&self.text))
    }
}
