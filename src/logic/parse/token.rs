//! The symbols of the language: how each is spelt, and how tightly it binds.

use crate::logic::scan::spelt_length;
use crate::logic::{Arrow, Notation, Op};
use crate::text::plain_symbol;
use rustc_hash::FxHashMap;
use std::sync::LazyLock;

#[derive(Clone, PartialEq, Eq, Hash, Debug)]
pub enum Token {
    Name,
    Number,
    Constant(Op),
    Generic(Generic),
    /// Written before its arguments in brackets, as `card` is.
    Function(Op),
    Infix(Op, Notation),
    Not,
    Inverse,
    OfType,
    Forall,
    Exists,
    Lambda,
    /// `⋃` or `⋂`, with the operator that it applies to a comprehension.
    Gather(Op),
    Open(Bracket),
    Close(Bracket),
    Comma,
    Dot,
    Bar,
    Turnstile,
    Unknown,
    End,
}

/// A constant that exists at many types.
#[derive(Clone, Copy, PartialEq, Eq, Hash, Debug)]
pub enum Generic {
    Empty,
    Id,
    Prj1,
    Prj2,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash, Debug)]
pub enum Bracket {
    Round,
    Square,
    Curly,
}

/// From the loosest to the tightest.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Debug)]
pub enum Level {
    Binder,
    Implication,
    Junction,
    Until,
    Negation,
    Relation,
    Pair,
    Arrow,
    Set,
    Interval,
    Sum,
    Product,
    Power,
    Atom,
}

impl Level {
    /// The level of an infix operator.
    pub fn of(op: &Op) -> Level {
        match op {
            Op::Implies | Op::Iff => Level::Implication,
            Op::And | Op::Or => Level::Junction,
            Op::Equal | Op::Less | Op::LessEq | Op::In | Op::Subset | Op::ProperSubset => Level::Relation,
            Op::Temporal(_) => Level::Until,
            Op::Pair => Level::Pair,
            Op::Arrow(_) => Level::Arrow,
            Op::Interval => Level::Interval,
            Op::Add | Op::Sub => Level::Sum,
            Op::Mul | Op::Div | Op::Mod => Level::Product,
            Op::Power => Level::Power,
            _ => Level::Set,
        }
    }

    pub fn tighter(self) -> Level {
        match self {
            Level::Binder => Level::Implication,
            Level::Implication => Level::Junction,
            Level::Junction => Level::Until,
            Level::Until => Level::Negation,
            Level::Negation => Level::Relation,
            Level::Relation => Level::Pair,
            Level::Pair => Level::Arrow,
            Level::Arrow => Level::Set,
            Level::Set => Level::Interval,
            Level::Interval => Level::Sum,
            Level::Sum => Level::Product,
            Level::Product => Level::Power,
            Level::Power | Level::Atom => Level::Atom,
        }
    }
}

/// Whether `a first b second c` needs no brackets, for two operators of one level.
pub fn may_follow(first: &Op, second: &Op) -> bool {
    use Op::*;
    match (first, second) {
        (Inter | Forward, RanRestrict | RanSubtract) | (Inter, Minus) => true,
        (DomRestrict | DomSubtract, Inter | Minus | Forward | DirectProduct | RanRestrict | RanSubtract) => {
            true
        }
        (And | Or | Pair | Union | Inter | Minus | Product | Forward | Backward | Override, _) => {
            first == second
        }
        _ => matches!(Level::of(first), Level::Sum | Level::Product),
    }
}

const fn infix(op: Op) -> Token {
    Token::Infix(op, Notation::Plain)
}

const fn arrow(arrow: Arrow) -> Token {
    infix(Op::Arrow(arrow))
}

/// The first spelling is the one printed, and the first in ASCII is the one for plain terminals.
static SPELLINGS: &[(Token, &[&str])] = &[
    (Token::Constant(Op::True), &["⊤", "true"]),
    (Token::Constant(Op::False), &["⊥", "false"]),
    (Token::Constant(Op::BoolTrue), &["TRUE"]),
    (Token::Constant(Op::BoolFalse), &["FALSE"]),
    (Token::Constant(Op::Bools), &["BOOL"]),
    (Token::Constant(Op::Integers), &["ℤ", "INT"]),
    (Token::Constant(Op::Naturals), &["ℕ", "NAT"]),
    (Token::Constant(Op::Naturals1), &["ℕ1", "NAT1", "ℕ₁"]),
    (Token::Constant(Op::Succ), &["succ"]),
    (Token::Constant(Op::Pred), &["pred"]),
    (Token::Generic(Generic::Empty), &["∅", "{}"]),
    (Token::Generic(Generic::Id), &["id"]),
    (Token::Generic(Generic::Prj1), &["prj1"]),
    (Token::Generic(Generic::Prj2), &["prj2"]),
    (Token::Function(Op::Finite), &["finite"]),
    (Token::Function(Op::Partition), &["partition"]),
    (Token::Function(Op::BoolOf), &["bool"]),
    (Token::Function(Op::Card), &["card"]),
    (Token::Function(Op::Min), &["min"]),
    (Token::Function(Op::Max), &["max"]),
    (Token::Function(Op::PowerSet), &["ℙ", "POW"]),
    (Token::Function(Op::PowerSet1), &["ℙ1", "POW1", "ℙ₁"]),
    (Token::Function(Op::UnionAll), &["union"]),
    (Token::Function(Op::InterAll), &["inter"]),
    (Token::Function(Op::Dom), &["dom"]),
    (Token::Function(Op::Ran), &["ran"]),
    (infix(Op::Implies), &["⇒", "=>", "⊃"]),
    (infix(Op::Iff), &["⇔", "<=>", "≡"]),
    (infix(Op::And), &["∧", "&"]),
    (infix(Op::Or), &["∨", "or"]),
    (infix(Op::Equal), &["="]),
    (infix(Op::Less), &["<"]),
    (infix(Op::LessEq), &["≤", "<="]),
    (infix(Op::In), &["∈", ":"]),
    (infix(Op::Subset), &["⊆", "<:"]),
    (infix(Op::ProperSubset), &["⊂", "<<:"]),
    (Token::Infix(Op::Less, Notation::Flipped), &[">"]),
    (Token::Infix(Op::LessEq, Notation::Flipped), &["≥", ">="]),
    (Token::Infix(Op::Equal, Notation::Struck), &["≠", "/=", "!=", "=\u{338}"]),
    (Token::Infix(Op::In, Notation::Struck), &["∉", "/:", "∈\u{338}"]),
    (Token::Infix(Op::Subset, Notation::Struck), &["⊈", "/<:", "⊆\u{338}"]),
    (Token::Infix(Op::ProperSubset, Notation::Struck), &["⊄", "/<<:", "⊂\u{338}"]),
    (infix(Op::Pair), &["↦", "|->", ",,"]),
    (arrow(Arrow::Relation), &["↔", "<->"]),
    (arrow(Arrow::TotalRelation), &["<<->", "\u{E100}"]),
    (arrow(Arrow::SurjectiveRelation), &["<->>", "\u{E101}"]),
    (arrow(Arrow::TotalSurjectiveRelation), &["<<->>", "\u{E102}"]),
    (arrow(Arrow::PartialFunction), &["⇸", "+->"]),
    (arrow(Arrow::TotalFunction), &["→", "-->"]),
    (arrow(Arrow::PartialInjection), &["⤔", ">+>"]),
    (arrow(Arrow::TotalInjection), &["↣", ">->"]),
    (arrow(Arrow::PartialSurjection), &["⤀", "+->>", "+>>"]),
    (arrow(Arrow::TotalSurjection), &["↠", "-->>", "->>"]),
    (arrow(Arrow::Bijection), &["⤖", ">->>"]),
    (infix(Op::Union), &["∪", "\\/"]),
    (infix(Op::Inter), &["∩", "/\\"]),
    (infix(Op::Minus), &["∖", "\\"]),
    (infix(Op::Product), &["×", "**"]),
    (infix(Op::DomRestrict), &["◁", "<|"]),
    (infix(Op::DomSubtract), &["⩤", "<<|"]),
    (infix(Op::RanRestrict), &["▷", "|>"]),
    (infix(Op::RanSubtract), &["⩥", "|>>"]),
    (infix(Op::Override), &["<+", "\u{E103}"]),
    (infix(Op::Forward), &[";"]),
    (infix(Op::Backward), &["∘", "circ"]),
    (infix(Op::DirectProduct), &["⊗", "><"]),
    (infix(Op::Parallel), &["∥", "||"]),
    (infix(Op::Interval), &["‥", ".."]),
    (infix(Op::Add), &["+"]),
    (infix(Op::Sub), &["−", "-"]),
    (infix(Op::Mul), &["∗", "*"]),
    (infix(Op::Div), &["÷", "/"]),
    (infix(Op::Mod), &["mod"]),
    (infix(Op::Power), &["^"]),
    (Token::Not, &["¬", "not"]),
    (Token::Inverse, &["∼", "~", "⁻¹"]),
    (Token::OfType, &["⦂", "oftype"]),
    (Token::Forall, &["∀", "!"]),
    (Token::Exists, &["∃", "#"]),
    (Token::Lambda, &["λ", "%"]),
    (Token::Gather(Op::UnionAll), &["⋃", "UNION"]),
    (Token::Gather(Op::InterAll), &["⋂", "INTER"]),
    (Token::Open(Bracket::Round), &["("]),
    (Token::Close(Bracket::Round), &[")"]),
    (Token::Open(Bracket::Square), &["["]),
    (Token::Close(Bracket::Square), &["]"]),
    (Token::Open(Bracket::Curly), &["{"]),
    (Token::Close(Bracket::Curly), &["}"]),
    (Token::Comma, &[","]),
    (Token::Dot, &["·", "."]),
    (Token::Bar, &["∣", "|"]),
    (Token::Turnstile, &["⊢", "|-"]),
];

impl Token {
    /// Empty for names, numbers and the like.
    pub fn spellings(&self) -> &'static [&'static str] {
        static BY_TOKEN: LazyLock<FxHashMap<&Token, &[&str]>> =
            LazyLock::new(|| SPELLINGS.iter().map(|(token, spellings)| (token, *spellings)).collect());
        BY_TOKEN.get(self).copied().unwrap_or_default()
    }

    pub fn unicode(&self) -> &'static str {
        self.spellings().first().copied().unwrap_or_default()
    }

    pub fn ascii(&self) -> &'static str {
        self.spellings().iter().copied().find(|spelling| spelling.is_ascii()).unwrap_or_default()
    }

    /// The longest spelling that `text` starts with, look-alikes allowed: its token and its bytes.
    pub(super) fn spelt_at(text: &str) -> Option<(&'static Token, usize)> {
        type Row = Vec<(&'static str, &'static Token)>;
        static BY_START: LazyLock<FxHashMap<char, Row>> = LazyLock::new(|| {
            let mut table = FxHashMap::<char, Row>::default();
            for (token, spellings) in SPELLINGS {
                for spelling in *spellings {
                    let first = spelling.chars().next().unwrap_or_default();
                    table.entry(plain_symbol(first)).or_default().push((spelling, token));
                }
            }
            for row in table.values_mut() {
                row.sort_by_key(|(spelling, _)| std::cmp::Reverse(spelling.chars().count()));
            }
            table
        });
        let row = BY_START.get(&plain_symbol(text.chars().next()?))?;
        row.iter().find_map(|(spelling, token)| Some((*token, spelt_length(text, spelling)?)))
    }
}
