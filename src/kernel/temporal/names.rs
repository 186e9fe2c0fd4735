//! The rules that bring in new identifiers: constants for bound variables, and letters for formulas.

use super::{Refusal, misfit};
use crate::logic::{Modality, Op, Sequent, Symbol, Term, Type};
use rustc_hash::{FxHashMap, FxHashSet};

/// Whether a name clashes with one of the sequent in some state.
fn clashes(sequent: &Sequent) -> impl Fn(Symbol) -> bool {
    let stems: FxHashSet<_> = sequent.names().iter().map(|it| it.as_str().trim_end_matches('\'')).collect();
    move |name| name.as_str().ends_with('\'') || stems.contains(name.as_str())
}

pub fn rigid(sequent: &Sequent) -> Result<Sequent, Refusal> {
    if !matches!(sequent.goal.op(), Op::Forall(_)) {
        return Err(misfit("∀x·P", sequent));
    }
    let (names, body) = sequent.goal.opened(clashes(sequent));
    Ok(sequent.proving(body).assuming(Term::all(names.iter().map(|it| it.primed().equals(it))).always()))
}

/// The sequent about one position: any if the goal is `□p`, and else the first. Each temporal formula
/// becomes a new letter, which may be taken to be true at just the positions where that formula is.
pub fn letters(sequent: &Sequent) -> Sequent {
    let is_taken = clashes(sequent);
    let names = (1..).map(|number| Symbol::new(&format!("T{number}"))).filter(|it| !is_taken(*it));
    let parts = sequent.formulas().flat_map(Term::subterms).filter(|it| it.is_temporal());
    let named = parts.zip(names.map(|name| Term::var(name, Type::PRED))).collect();
    let anywhere = sequent.goal.under(Modality::Always);
    let now = sequent.assumptions().filter(|it| anywhere.is_none() || it.under(Modality::Always).is_some());
    let always = sequent.assumptions().filter_map(|it| Some(lettered(it.under(Modality::Always)?, &named)));
    let known = now.map(|it| lettered(it, &named)).chain(always.flat_map(|it| [it.clone(), it.primed()]));
    Sequent::new(known, lettered(anywhere.unwrap_or(&sequent.goal), &named))
}

fn lettered(formula: &Term, named: &FxHashMap<&Term, Term>) -> Term {
    formula.rewritten(&mut |part, _| match part.view() {
        (Op::Not | Op::And | Op::Or | Op::Implies | Op::Iff, _) => None,
        (Op::Temporal(Modality::Next), [inner]) => Some(lettered(inner, named).primed()),
        _ => Some(named.get(part).unwrap_or(part).clone()),
    })
}
