//! A program as it was written, with its groups flattened and its abbreviations spelt out.

use crate::logic::parse::Tree;
use crate::logic::{Symbol, SyntaxError};
use rustc_hash::FxHashSet;
use std::ops::Range;

pub struct Program {
    pub name: Option<Symbol>,
    /// Those inside processes too.
    pub declarations: Vec<Declaration>,
    pub axioms: Vec<Axiom>,
    /// Each belongs to the process in whose text it stands.
    pub promises: Vec<Promise>,
    pub processes: Vec<Process>,
    /// Every variable, label and `at_` predicate.
    pub names: FxHashSet<Symbol>,
}

pub struct Declaration {
    pub mode: Mode,
    pub names: Vec<Name>,
    pub ty: WrittenType,
    pub condition: Option<Tree>,
    pub span: Range<usize>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Mode {
    In,
    InOut,
    /// `local`, `out`, or none: only the process that declares it should change it.
    Own,
}

#[derive(Clone)]
pub struct Name {
    pub symbol: Symbol,
    pub span: Range<usize>,
}

#[derive(Clone)]
pub enum WrittenType {
    Integer,
    Natural,
    Bool,
    Range(Tree),
    Array(Tree, Box<WrittenType>),
    Function(Vec<WrittenType>, Box<WrittenType>),
    Channel(Capacity, Box<WrittenType>),
}

#[derive(Clone)]
pub enum Capacity {
    Synchronous,
    Bounded(Tree),
    Unbounded,
}

pub struct Axiom {
    pub name: Symbol,
    pub formula: Tree,
    pub span: Range<usize>,
}

pub struct Promise {
    pub side: Side,
    pub relation: Tree,
    pub span: Range<usize>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Side {
    Rely,
    Guarantee,
}

pub struct Process {
    pub name: Option<Symbol>,
    pub family: Option<Family>,
    /// It ends in [`Kind::End`] or in an endless loop.
    pub body: Vec<Statement>,
    /// Without the index of its family.
    pub span: Range<usize>,
}

/// `(i: [1..N])`
#[derive(Clone)]
pub struct Family {
    pub index: Symbol,
    pub range: Tree,
}

/// `c` or `c[i]`
pub struct Port {
    pub channel: Name,
    pub indices: Vec<Tree>,
}

pub struct Statement {
    pub labels: Vec<Symbol>,
    /// What holds whenever control is here. For a loop, its invariants.
    pub assertions: Vec<Tree>,
    pub kind: Kind,
    /// Without the statements inside it.
    pub span: Range<usize>,
}

/// No list of statements is empty.
pub enum Kind {
    /// `skip`, `critical` and `consume`, which differ only to the reader.
    Skip(Option<Tree>),
    Noncritical,
    Assign(Vec<(Tree, Tree)>),
    Await(Tree),
    /// A variable, and the set from which it gets any value.
    Choose(Tree, Tree),
    Send(Port, Tree),
    Receive(Port, Tree),
    /// `⟨ … ⟩`, which is one step.
    Grouped(Vec<Statement>),
    Request(Tree),
    Release(Tree),
    Produce(Tree),
    If(Tree, Vec<Statement>, Vec<Statement>),
    /// With no condition, `loop forever`.
    While {
        condition: Option<Tree>,
        variant: Option<Tree>,
        body: Vec<Statement>,
    },
    /// A bare `loop`. It takes no step, so it stands where its first statement does, which holds its labels.
    Cycle(Vec<Statement>),
    /// Its branches start where it stands, so it holds the assertions of their first statements.
    Select(Vec<Vec<Statement>>),
    Parallel(Vec<Process>),
    /// Where a process has ended.
    End,
}

impl Statement {
    pub fn new(kind: Kind, span: Range<usize>) -> Statement {
        Statement { labels: Vec::new(), assertions: Vec::new(), kind, span }
    }

    pub fn skip(at: usize) -> Statement {
        Statement::new(Kind::Skip(None), at..at)
    }

    pub fn is_loop(&self) -> bool {
        matches!(self.kind, Kind::While { .. } | Kind::Cycle(_))
    }

    pub fn is_endless(&self) -> bool {
        matches!(self.kind, Kind::While { condition: None, .. } | Kind::Cycle(_))
    }
}

impl Name {
    pub fn already_in_use(&self) -> SyntaxError {
        SyntaxError::new(self.span.clone(), format!("the name `{}` is already in use", self.symbol))
    }
}

impl WrittenType {
    /// Whether it is that of a channel, or of an array of them.
    pub fn has_channels(&self) -> bool {
        match self {
            WrittenType::Channel(..) => true,
            WrittenType::Array(_, elements) => elements.has_channels(),
            _ => false,
        }
    }
}

impl Program {
    /// Whether it is just `{P} S {Q}`, with nothing else to say how its variables start.
    pub fn is_triple(&self) -> bool {
        let [Process { name: None, family: None, body, .. }] = self.processes.as_slice() else {
            return false;
        };
        let [first, .., last] = body.as_slice() else { return false };
        let has_postcondition = matches!(last.kind, Kind::End) && !last.assertions.is_empty();
        let are_unset = self.declarations.iter().all(|it| it.mode == Mode::In || it.condition.is_none());
        !first.assertions.is_empty() && has_postcondition && are_unset
    }
}
