//! An atomic proposition, as it is shown and as Promela writes it.

use crate::logic::{Op, Term};

/// Promela's functions. Any other name with an argument is an array.
pub const FUNCTIONS: [&str; 8] =
    ["len", "empty", "nempty", "full", "nfull", "enabled", "pc_value", "get_priority"];

#[derive(PartialEq)]
pub struct Atom {
    pub text: String,
    pub promela: Option<String>,
}

impl Atom {
    pub fn of(term: &Term) -> Atom {
        Atom { text: term.to_string(), promela: in_promela(term) }
    }
}

fn in_promela(term: &Term) -> Option<String> {
    let operand = |part: &Term| {
        let text = in_promela(part)?;
        let is_whole =
            matches!(part.op(), Op::Var(..) | Op::Apply | Op::Image | Op::BoolTrue | Op::BoolFalse)
                || text.bytes().all(|it| it.is_ascii_digit());
        Some(if is_whole { text } else { format!("({text})") })
    };
    match term.view() {
        (Op::Var(name, _), _) => {
            let is_name = name.as_str().bytes().all(|it| it.is_ascii_alphanumeric() || it == b'_');
            is_name.then(|| name.to_string())
        }
        (Op::Num(number), _) => number.to_string().parse::<i32>().ok().map(|it| it.to_string()),
        (Op::BoolTrue, _) => Some("true".into()),
        (Op::BoolFalse, _) => Some("false".into()),
        (Op::Neg, [inner]) => Some(format!("-{}", operand(inner)?)),
        (op @ (Op::Apply | Op::Image), [name, argument]) if name.as_var().is_some() => {
            let (name, argument) = (in_promela(name)?, in_promela(argument)?);
            let is_call = *op == Op::Apply && FUNCTIONS.contains(&name.as_str());
            Some(if is_call { format!("{name}({argument})") } else { format!("{name}[{argument}]") })
        }
        (op, [left, right]) => Some(format!("{} {} {}", operand(left)?, infix(op)?, operand(right)?)),
        _ => None,
    }
}

fn infix(op: &Op) -> Option<&'static str> {
    Some(match op {
        Op::Equal => "==",
        Op::Less => "<",
        Op::LessEq => "<=",
        Op::Add => "+",
        Op::Sub => "-",
        Op::Mul => "*",
        Op::Div => "/",
        Op::Mod => "%",
        _ => return None,
    })
}
