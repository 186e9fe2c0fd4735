//! The laws of powers, read from right to left: the power that they speak of may not be written anywhere.

use super::addition::Addition;
use crate::catalogue::RuleId;
use crate::logic::{Op, Term};

/// Lemmas that may link these two powers.
pub fn linking(one: &Term, other: &Term) -> Option<Addition> {
    let ([a, m], [b, n]) = (one.args(), other.args()) else { return None };
    let power = |base: &Term, exponent: &Term| vec![Term::binary(Op::Power, base, exponent)];
    let (rule, about) = match m.view() {
        _ if a == b => (RuleId::POWER_SUM, power(a, &Term::binary(Op::Add, n, &Term::binary(Op::Sub, m, n)))),
        _ if m == n => (RuleId::POWER_PRODUCT, power(&Term::binary(Op::Mul, a, b), n)),
        (Op::Mul, [times, rest] | [rest, times]) if rest == n => {
            (RuleId::POWER_POWER, power(&Term::binary(Op::Power, a, times), n))
        }
        _ => return None,
    };
    Some(Addition::Law(rule.rule(), about))
}
