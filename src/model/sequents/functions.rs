//! Total function symbols, as logic books have them.
//!
//! To the kernel `f(x)` always has some value. So a function that is only ever applied is as good
//! as total, and declaring it need only spare it the conditions of well-definedness.

use crate::logic::{Arrow, Notation, Op, Sequent, Symbol, Term};
use crate::model::{Kind, Model};

/// With a last hypothesis `f ∈ A → B` for each declared function that is also used as a set.
pub fn with_totality(sequent: Sequent) -> Sequent {
    let declared = functions(&sequent).into_iter().filter(|it| it.notation() == Notation::Total);
    let facts = declared.filter(|it| !is_only_applied(it, &sequent)).filter_map(|function| {
        let (source, target) = function.ty().as_relation()?;
        let sets = [source, target].map(Term::universe);
        Some(function.is_in(&Term::new(Op::Arrow(Arrow::TotalFunction), &sets)))
    });
    facts.collect::<Vec<_>>().into_iter().fold(sequent, Sequent::assuming)
}

/// The identifiers that could be functions, each once.
fn functions(sequent: &Sequent) -> Vec<&Term> {
    let parts = sequent.formulas().flat_map(Term::subterms);
    let mut found: Vec<_> =
        parts.filter(|it| it.as_var().is_some() && it.ty().as_relation().is_some()).collect();
    found.sort_by_key(|it| it.as_var());
    found.dedup();
    found
}

fn is_only_applied(function: &Term, sequent: &Sequent) -> bool {
    let uses = |part: &Term| {
        let operands = part.args().iter().skip(usize::from(*part.op() == Op::Apply));
        operands.into_iter().any(|operand| operand == function)
    };
    !sequent.formulas().flat_map(Term::subterms).any(uses)
}

impl Model {
    /// For the `WD` of a sequent, the undeclared functions that it only applies.
    pub fn undeclared_functions(&self, obligation: usize) -> Vec<Symbol> {
        // A sequent's `WD` comes just after it.
        let pair = obligation.checked_sub(1).and_then(|before| self.obligations.get(before..=obligation));
        let Some([stated, defined]) = pair else { return Vec::new() };
        if (stated.kind, defined.kind) != (Kind::Sequent, Kind::WellDefined) {
            return Vec::new();
        }
        let is_undeclared =
            |it: &&Term| it.notation() != Notation::Total && is_only_applied(it, &stated.sequent);
        functions(&stated.sequent).into_iter().filter(is_undeclared).filter_map(Term::as_var).collect()
    }
}
