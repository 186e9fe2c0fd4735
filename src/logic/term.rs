//! Shared, typed terms.
//!
//! Terms are hash-consed (Filliâtre and Conchon, *Type-Safe Modular Hash-Consing*, 2006): each is
//! stored once, so equality is a pointer comparison. In place of weak pointers, the table is swept
//! before it grows. Bound variables are de Bruijn indices, so α-equivalent terms are equal.
//!
//! How a formula was written (the names of its bound variables, `a > b` for `b < a`) is kept as
//! [`Notation`], which printing reads and equality ignores: each node points to its notation-free twin.
//!
//! Construction cannot fail. An ill-typed or oversized term has [`Type::INVALID`], and so has every
//! term above it. The kernel refuses those, and the size limits bound every walk over the rest.

use super::{Op, Symbol, Type};
use hashbrown::HashTable;
use rustc_hash::FxHasher;
use std::hash::{Hash, Hasher};
use std::sync::{Arc, Mutex, PoisonError};

/// The most nodes that a term may have, written out.
pub const MAX_TERM_SIZE: u32 = 1_000_000;
/// The deepest that a term may nest. Each operator of a chain such as `a ∧ b ∧ c` is one level.
pub const MAX_TERM_DEPTH: u32 = 2_000;
/// The longest numeral, in bits.
pub const MAX_NUMERAL_BITS: usize = 65_536;

/// An expression or a predicate.
#[derive(Clone)]
pub struct Term(Arc<Node>);

/// How a node was written. It has no bearing on what is valid.
#[derive(Clone, Copy, PartialEq, Eq, Hash, Debug)]
pub enum Notation {
    Plain,
    /// On `<` and `≤`: written the other way round, with `>` or `≥`.
    Flipped,
    /// On `¬`: written as a stroke through the relation, as in `≠` and `∉`.
    Struck,
    /// On a binder: the name of its variable. On `union` and `inter`: written as the binder ⋃ or ⋂.
    Named(Symbol),
    /// On an identifier: declared to be a total function, so that applying it asks for no condition.
    Total,
    /// On a number: a location of a program, as a value of the control variable `of`. It reads
    /// `l2`, and `of = l2` reads `at_l2`.
    Label {
        label: Symbol,
        of: Symbol,
    },
}

struct Node {
    op: Op,
    args: Box<[Term]>,
    notation: Notation,
    /// The same term with no notation anywhere, unless this is it.
    plain: Option<Term>,
    ty: Type,
    /// Depends on the meaning alone, not on notation or addresses, so search is repeatable.
    hash: u64,
    size: u32,
    depth: u32,
    loose: u32,
    is_temporal: bool,
}

impl Term {
    pub fn new(op: Op, args: &[Term]) -> Term {
        Term::written(op, args, Notation::Plain)
    }

    pub fn written(op: Op, args: &[Term], notation: Notation) -> Term {
        // `−7` has one form, so that it parses back to itself.
        if let (Op::Neg, [arg]) = (&op, args)
            && let Op::Num(value) = arg.op()
            && value.signum().is_one()
        {
            return Term::new(Op::Num(-value), &[]);
        }
        let mut hasher = FxHasher::default();
        op.hash(&mut hasher);
        args.iter().for_each(|arg| hasher.write_u64(arg.0.hash));
        let hash = hasher.finish();
        let shard = &SHARDS[(hash >> 32) as usize % SHARDS.len()];
        let lock = || shard.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some(known) = lock().find(hash, &op, args, notation) {
            return known;
        }
        // Built outside the lock, because its plain twin lives in the same shard.
        let node = Node::new(op, args, notation, hash);
        lock().insert(node)
    }

    pub fn op(&self) -> &Op {
        &self.0.op
    }

    pub fn args(&self) -> &[Term] {
        &self.0.args
    }

    /// Operator and arguments, for matching with slice patterns.
    pub fn view(&self) -> (&Op, &[Term]) {
        (&self.0.op, &self.0.args)
    }

    pub fn ty(&self) -> Type {
        self.0.ty
    }

    pub fn notation(&self) -> Notation {
        self.0.notation
    }

    /// The equal term that has no notation.
    pub fn plain(&self) -> &Term {
        self.0.plain.as_ref().unwrap_or(self)
    }

    /// The number of nodes, written out.
    pub fn size(&self) -> u32 {
        self.0.size
    }

    /// How many binders must stand above this term to bind all its loose de Bruijn indices.
    pub fn loose(&self) -> u32 {
        self.0.loose
    }

    /// Whether this is a well-typed predicate with no dangling bound variable.
    pub fn is_formula(&self) -> bool {
        self.ty() == Type::PRED && self.loose() == 0
    }

    /// Whether a temporal operator occurs anywhere in this term.
    pub fn is_temporal(&self) -> bool {
        self.0.is_temporal
    }

    /// Equality that notation counts in.
    pub fn is_identical(&self, other: &Term) -> bool {
        Arc::ptr_eq(&self.0, &other.0)
    }

    /// Equality in which `a > b` is not `b < a`, though the names of bound variables still do not count.
    pub fn is_spelt_like(&self, other: &Term) -> bool {
        let is_named = matches!(self.notation(), Notation::Named(_));
        self.is_identical(other)
            || (self == other
                && (is_named || self.notation() == other.notation())
                && self.args().iter().zip(other.args()).all(|(own, other)| own.is_spelt_like(other)))
    }

    /// The same operator and notation over other arguments.
    pub fn with_args(&self, args: &[Term]) -> Term {
        if are_identical(self.args(), args) {
            return self.clone();
        }
        Term::written(self.op().clone(), args, self.notation())
    }

    fn binds_only(&self, index: u32, ty: Type) -> bool {
        match self.op() {
            _ if self.loose() <= index => true,
            Op::Bound(found, found_type) => *found != index || *found_type == ty,
            op => {
                let index = index + u32::from(op.binds().is_some());
                self.args().iter().all(|arg| arg.binds_only(index, ty))
            }
        }
    }
}

fn are_identical(left: &[Term], right: &[Term]) -> bool {
    left.len() == right.len() && left.iter().zip(right).all(|(a, b)| a.is_identical(b))
}

impl Node {
    fn new(op: Op, args: &[Term], notation: Notation, hash: u64) -> Node {
        use dashu_int::ops::{BitTest, UnsignedAbs};
        let size = args.iter().fold(1u32, |sum, arg| sum.saturating_add(arg.0.size));
        let depth = args.iter().map(|arg| arg.0.depth).max().unwrap_or(0).saturating_add(1);
        let below = args.iter().map(Term::loose).max().unwrap_or(0);
        let loose = match op {
            Op::Bound(index, _) => index.saturating_add(1),
            _ => below.saturating_sub(u32::from(op.binds().is_some())),
        };
        let fits = size <= MAX_TERM_SIZE
            && depth <= MAX_TERM_DEPTH
            && loose <= MAX_TERM_DEPTH
            && !matches!(&op, Op::Num(value) if value.unsigned_abs().bit_len() > MAX_NUMERAL_BITS);
        let has_temporal_part = args.iter().any(Term::is_temporal);
        // A value belongs to one state, so it cannot depend on the rest of a run.
        let hides_time = has_temporal_part && matches!(op, Op::BoolOf | Op::SetOf(_));
        let binds_well = || op.binds().is_none_or(|ty| args.iter().all(|body| body.binds_only(0, ty)));
        let ty = match op.type_of(args.iter().map(Term::ty)) {
            Some(ty) if fits && !hides_time && binds_well() => ty,
            _ => Type::INVALID,
        };
        let has_notation = notation != Notation::Plain || args.iter().any(|arg| arg.0.plain.is_some());
        let plain = has_notation.then(|| {
            let args: Vec<Term> = args.iter().map(|arg| arg.plain().clone()).collect();
            Term::new(op.clone(), &args)
        });
        let is_temporal = has_temporal_part || matches!(op, Op::Temporal(_));
        Node { op, args: args.into(), notation, plain, ty, hash, size, depth, loose, is_temporal }
    }
}

static SHARDS: [Mutex<Shard>; 64] = [const { Mutex::new(Shard(HashTable::new())) }; 64];

/// Holds every live term, so dropping a term never recurses into its arguments.
struct Shard(HashTable<Term>);

impl Shard {
    fn find(&self, hash: u64, op: &Op, args: &[Term], notation: Notation) -> Option<Term> {
        let is_it = |term: &Term| {
            term.0.hash == hash
                && term.notation() == notation
                && term.op() == op
                && are_identical(term.args(), args)
        };
        self.0.find(hash, is_it).cloned()
    }

    fn insert(&mut self, node: Node) -> Term {
        if let Some(raced) = self.find(node.hash, &node.op, &node.args, node.notation) {
            return raced;
        }
        if self.0.len() == self.0.capacity() {
            // Sweep before growing. A term held only here is reachable only through this lock.
            self.0.retain(|term| Arc::strong_count(&term.0) > 1);
            self.0.reserve(self.0.len() / 2 + 64, |term| term.0.hash);
        }
        let term = Term(Arc::new(node));
        self.0.insert_unique(term.0.hash, term.clone(), |term| term.0.hash);
        term
    }
}

impl PartialEq for Term {
    fn eq(&self, other: &Self) -> bool {
        self.plain().is_identical(other.plain())
    }
}

impl Eq for Term {}

impl Hash for Term {
    fn hash<H: Hasher>(&self, state: &mut H) {
        state.write_u64(self.0.hash);
    }
}

/// Smaller terms first, then an arbitrary order that is the same in every run.
impl Ord for Term {
    fn cmp(&self, other: &Self) -> std::cmp::Ordering {
        let address = |term: &Term| Arc::as_ptr(&term.plain().0);
        (self.0.size, self.0.hash, address(self)).cmp(&(other.0.size, other.0.hash, address(other)))
    }
}

impl PartialOrd for Term {
    fn partial_cmp(&self, other: &Self) -> Option<std::cmp::Ordering> {
        Some(self.cmp(other))
    }
}
