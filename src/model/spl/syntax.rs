//! A program as it was written, with its groups flattened and its abbreviations spelt out.

use crate::logic::Symbol;
use crate::logic::parse::Tree;
use rustc_hash::FxHashSet;
use std::ops::Range;

pub struct Program {
    pub name: Option<Symbol>,
    /// Those inside processes too.
    pub declarations: Vec<Declaration>,
    pub processes: Vec<Process>,
    /// Every variable, label and `at_` predicate.
    pub names: FxHashSet<Symbol>,
}

pub struct Declaration {
    pub is_input: bool,
    pub names: Vec<Symbol>,
    pub ty: WrittenType,
    pub condition: Option<Tree>,
    pub span: Range<usize>,
}

pub enum WrittenType {
    Integer,
    Natural,
    Bool,
    Range(Tree),
    Array(Tree, Box<WrittenType>),
}

pub struct Process {
    pub name: Option<Symbol>,
    /// It ends in [`Kind::End`] or in `loop forever`.
    pub body: Vec<Statement>,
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
        matches!(self.kind, Kind::While { .. })
    }
}
