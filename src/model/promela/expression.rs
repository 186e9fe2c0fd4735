//! Expressions, with each variable resolved to its place in a state.

/// The type of one stored number.
#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub enum Scalar {
    Unsigned {
        bits: u8,
    },
    Short,
    Int,
    /// By its place among the sets of names.
    Mtype(usize),
    Channel,
}

impl Scalar {
    pub const BIT: Scalar = Scalar::Unsigned { bits: 1 };
    pub const BYTE: Scalar = Scalar::Unsigned { bits: 8 };

    /// In bytes.
    #[inline]
    pub fn size(self) -> usize {
        match self {
            Scalar::Unsigned { bits: ..=8 } | Scalar::Mtype(_) | Scalar::Channel => 1,
            Scalar::Unsigned { bits: 9..=16 } | Scalar::Short => 2,
            Scalar::Unsigned { .. } | Scalar::Int => 4,
        }
    }

    /// What is left of a value when it is stored.
    #[inline]
    pub fn wrap(self, value: i32) -> i32 {
        match self {
            Scalar::Unsigned { bits } => value & (u32::MAX >> (32 - bits)) as i32,
            Scalar::Mtype(_) | Scalar::Channel => value & 0xFF,
            Scalar::Short => (value as i16).into(),
            Scalar::Int => value,
        }
    }
}

#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub enum Scope {
    Global,
    Local,
}

#[derive(Clone, PartialEq, Debug)]
pub struct Place {
    pub scope: Scope,
    /// From the start of the globals or of the process's locals, with all indices at 0.
    pub offset: usize,
    pub indices: Vec<Index>,
    pub scalar: Scalar,
}

#[derive(Clone, PartialEq, Debug)]
pub struct Index {
    pub value: Expr,
    pub length: usize,
    pub stride: usize,
}

#[derive(Clone, PartialEq, Debug)]
pub enum Expr {
    Constant(i32),
    Load(Place),
    Not(Box<Expr>),
    Binary(Binary, Box<[Expr; 2]>),
    Conditional(Box<[Expr; 3]>),
    Pid,
    ProcessCount,
    Timeout,
    /// `np_`: no process is at a progress label.
    NoProgress,
    /// One of the channels that the process declares, by its place among them.
    OwnChannel(usize),
    Length(Box<Expr>),
    IsFull(Box<Expr>),
    Poll(Box<Receive>),
    IsEnabled(Box<Expr>),
    PriorityOf(Box<Expr>),
    At(Remote, String),
    RemoteLoad(Remote, Place),
    /// Only in a formula. It has one operand or two.
    Temporal(Temporal, Vec<Expr>),
}

/// A process, as another names it.
#[derive(Clone, PartialEq, Debug)]
pub struct Remote {
    pub proctype: usize,
    /// Without it, the first process of that type is meant.
    pub pid: Option<Box<Expr>>,
}

#[derive(Clone, PartialEq, Debug)]
pub struct Receive {
    pub channel: Expr,
    pub fields: Vec<Field>,
    /// `??` takes the first message that matches, wherever it stands.
    pub is_random: bool,
    /// `?<…>` leaves the message in the channel.
    pub keeps: bool,
}

#[derive(Clone, PartialEq, Debug)]
pub enum Field {
    Match(Expr),
    Store(Place),
    Ignore,
}

#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub enum Temporal {
    Always,
    Eventually,
    Next,
    Until,
    WeakUntil,
    Release,
    AllPaths,
    SomePath,
}

#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub enum Binary {
    Or,
    And,
    BitOr,
    BitXor,
    BitAnd,
    Equal,
    Unequal,
    Less,
    AtMost,
    Greater,
    AtLeast,
    ShiftLeft,
    ShiftRight,
    Add,
    Subtract,
    Multiply,
    Divide,
    Remainder,
    /// Only in a formula.
    Iff,
}

/// How tightly an operator binds. The gaps are for those of formulas.
pub type Precedence = u8;

impl Binary {
    pub fn spelt(text: &str) -> Option<(Binary, Precedence)> {
        Some(match text {
            "||" => (Binary::Or, 2),
            "&&" => (Binary::And, 3),
            "|" => (Binary::BitOr, 5),
            "^" => (Binary::BitXor, 6),
            "&" => (Binary::BitAnd, 7),
            "==" => (Binary::Equal, 8),
            "!=" => (Binary::Unequal, 8),
            "<" => (Binary::Less, 9),
            "<=" => (Binary::AtMost, 9),
            ">" => (Binary::Greater, 9),
            ">=" => (Binary::AtLeast, 9),
            "<<" => (Binary::ShiftLeft, 10),
            ">>" => (Binary::ShiftRight, 10),
            "+" => (Binary::Add, 11),
            "-" => (Binary::Subtract, 11),
            "*" => (Binary::Multiply, 12),
            "/" => (Binary::Divide, 12),
            "%" => (Binary::Remainder, 12),
            _ => return None,
        })
    }

    /// As on C's `int`. None for a division by zero.
    #[inline(always)]
    pub fn apply(self, left: i32, right: i32) -> Option<i32> {
        Some(match self {
            Binary::Or => (left != 0 || right != 0).into(),
            Binary::And => (left != 0 && right != 0).into(),
            Binary::Iff => ((left != 0) == (right != 0)).into(),
            Binary::BitOr => left | right,
            Binary::BitXor => left ^ right,
            Binary::BitAnd => left & right,
            Binary::Equal => (left == right).into(),
            Binary::Unequal => (left != right).into(),
            Binary::Less => (left < right).into(),
            Binary::AtMost => (left <= right).into(),
            Binary::Greater => (left > right).into(),
            Binary::AtLeast => (left >= right).into(),
            Binary::ShiftLeft => left.wrapping_shl(right as u32),
            Binary::ShiftRight => left.wrapping_shr(right as u32),
            Binary::Add => left.wrapping_add(right),
            Binary::Subtract => left.wrapping_sub(right),
            Binary::Multiply => left.wrapping_mul(right),
            Binary::Divide | Binary::Remainder if right == 0 => return None,
            Binary::Divide => left.wrapping_div(right),
            Binary::Remainder => left.wrapping_rem(right),
        })
    }
}

impl Place {
    pub fn fixed(scope: Scope, offset: usize, scalar: Scalar) -> Place {
        Place { scope, offset, indices: Vec::new(), scalar }
    }

    pub fn index_values(&self) -> impl Iterator<Item = &Expr> {
        self.indices.iter().map(|it| &it.value)
    }
}

impl Receive {
    pub fn operands(&self) -> Vec<&Expr> {
        let mut operands = vec![&self.channel];
        for field in &self.fields {
            match field {
                Field::Match(value) => operands.push(value),
                Field::Store(place) => operands.extend(place.index_values()),
                Field::Ignore => {}
            }
        }
        operands
    }
}

/// The constructors fold constants.
impl Expr {
    pub fn binary(operator: Binary, left: Expr, right: Expr) -> Expr {
        match (operator, &left, &right) {
            (Binary::And, Expr::Constant(0), _) => left,
            (Binary::Or, Expr::Constant(value), _) if *value != 0 => Expr::Constant(1),
            (_, Expr::Constant(a), Expr::Constant(b)) if let Some(value) = operator.apply(*a, *b) => {
                Expr::Constant(value)
            }
            _ => Expr::Binary(operator, Box::new([left, right])),
        }
    }

    pub fn negated(self) -> Expr {
        match self {
            Expr::Constant(value) => Expr::Constant((value == 0).into()),
            _ => Expr::Not(Box::new(self)),
        }
    }

    pub fn conditional(condition: Expr, then: Expr, otherwise: Expr) -> Expr {
        match condition {
            Expr::Constant(0) => otherwise,
            Expr::Constant(_) => then,
            _ => Expr::Conditional(Box::new([condition, then, otherwise])),
        }
    }

    pub fn operands(&self) -> Vec<&Expr> {
        match self {
            Expr::Constant(_)
            | Expr::Pid
            | Expr::ProcessCount
            | Expr::Timeout
            | Expr::NoProgress
            | Expr::OwnChannel(_) => Vec::new(),
            Expr::Load(place) => place.index_values().collect(),
            Expr::Not(operand)
            | Expr::Length(operand)
            | Expr::IsFull(operand)
            | Expr::IsEnabled(operand)
            | Expr::PriorityOf(operand) => vec![operand],
            Expr::Binary(_, operands) => operands.iter().collect(),
            Expr::Conditional(operands) => operands.iter().collect(),
            Expr::Temporal(_, operands) => operands.iter().collect(),
            Expr::Poll(receive) => receive.operands(),
            Expr::At(remote, _) => remote.pid.as_deref().into_iter().collect(),
            Expr::RemoteLoad(remote, place) => {
                remote.pid.as_deref().into_iter().chain(place.index_values()).collect()
            }
        }
    }

    /// Whether it or any part of it passes the test.
    pub fn any(&self, test: &mut impl FnMut(&Expr) -> bool) -> bool {
        test(self) || self.operands().into_iter().any(|it| it.any(test))
    }

    pub fn is_temporal(&self) -> bool {
        self.any(&mut |it| matches!(it, Expr::Temporal(..)))
    }
}
