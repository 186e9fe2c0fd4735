//! The well-definedness conditions of a model's hypotheses.
//!
//! Few goals need them, and they nearly double what a search reads. So only some searches have them, each
//! beside the hypothesis that it belongs to, and a proof spells out only those that it uses.

use super::memo::Memo;
use crate::kernel::{Certificate, Fact};
use crate::logic::{Hypothesis, Sequent, Term};

thread_local! {
    static CONDITIONS: Memo<Term, Option<Term>> = Memo::default();
}

pub fn condition(hypothesis: &Hypothesis) -> Option<Term> {
    if !hypothesis.is_defined {
        return None;
    }
    CONDITIONS.with(|memo| memo.get_or(&hypothesis.formula, || hypothesis.condition()))
}

/// The positions of the hypotheses whose conditions a certificate cites, and the sequent does not state.
pub fn sources(sequent: &Sequent, certificate: &Certificate) -> Vec<usize> {
    let source = |fact: &Fact| match fact {
        Fact::Hypothesis(cited) if !sequent.assumptions().any(|stated| stated == cited) => {
            sequent.hypotheses.iter().position(|it| condition(it).as_ref() == Some(cited))
        }
        _ => None,
    };
    let mut positions: Vec<usize> = certificate.facts.iter().filter_map(source).collect();
    positions.sort_unstable();
    positions.dedup();
    positions
}
