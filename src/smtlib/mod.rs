//! Sequents as SMT-LIB 2 scripts, for which `unsat` means that the sequent is valid.
//!
//! A carrier set is a sort, a pair is its parts side by side, and each type of sets is a sort with a
//! membership predicate. Set operators are unfolded by the catalogue's definitions, and `card`,
//! `finite`, `min`, `max` and `^` are uninterpreted, with the catalogue's laws about the terms that
//! occur. All that is asserted holds in the kernel's semantics, so a counterexample is a model.

mod axioms;
mod expression;
mod laws;
mod predicate;
mod symbols;
#[cfg(test)]
mod tests;

use crate::logic::{Op, Sequent, Symbol, Term, Type};
use crate::model::Obligation;
use rustc_hash::FxHashMap;
use symbols::{Symbols, comment, literal};

const MAX_BYTES: usize = 32 << 20;
const MAX_NODES: usize = 2_000_000;

#[derive(Clone, Copy, PartialEq, Eq, Debug, thiserror::Error)]
pub enum Unwritable {
    #[error("it is too large to write in SMT-LIB once its sets are unfolded")]
    TooLarge,
    #[error("SMT-LIB has no temporal operators")]
    Temporal,
}

type Encoded<T = String> = Result<T, Unwritable>;

/// What `sat` says about the sequent, from the most to the least.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord, Debug)]
pub enum Fidelity {
    #[default]
    Exact,
    ExactIfWellDefined,
    Approximate,
}

pub struct Script {
    /// From `set-logic` to `check-sat`.
    pub text: String,
    pub fidelity: Fidelity,
}

#[derive(Default)]
struct Encoder {
    symbols: Symbols,
    /// The identifiers that binders were opened with, and their symbols.
    bound: FxHashMap<Term, String>,
    wanted: axioms::Wanted,
    fidelity: Fidelity,
    nodes: usize,
    bytes: usize,
}

impl Script {
    pub fn of(sequent: &Sequent) -> Encoded<Script> {
        if sequent.formulas().any(Term::is_temporal) {
            return Err(Unwritable::Temporal);
        }
        let (mut encoder, mut assertions) = (Encoder::default(), String::new());
        if sequent.formulas().flat_map(Term::subterms).any(|term| *term.op() == Op::Apply) {
            encoder.loosen(Fidelity::ExactIfWellDefined);
        }
        for hypothesis in &sequent.hypotheses {
            assertions += &comment(hypothesis.label.map_or("hypothesis", |label| label.as_str()));
            assertions += &encoder.assertion(&hypothesis.formula)?;
            if let Some(condition) = hypothesis.condition() {
                assertions += &comment("that it is well defined");
                assertions += &encoder.assertion(&condition)?;
            }
        }
        assertions += &comment(&format!("the negation of {}", sequent.goal));
        let goal = encoder.predicate(&sequent.goal)?;
        let axioms = encoder.axioms()?;
        let Encoder { symbols: Symbols { declarations, .. }, fidelity, .. } = encoder;
        let text = format!(
            "(set-logic ALL)\n{declarations}{assertions}(assert (not {goal}))\n{axioms}(check-sat)\n"
        );
        Ok(Script { text, fidelity })
    }
}

/// An obligation's part of a script: it prints its name and its answer, and leaves nothing behind.
pub fn section(obligation: &Obligation) -> Encoded {
    let Script { text, fidelity } = Script::of(&obligation.sequent)?;
    let meaning = match fidelity {
        Fidelity::Exact => "invalid",
        Fidelity::ExactIfWellDefined => "invalid or ill defined",
        Fidelity::Approximate => "no verdict",
    };
    let (title, name) = (comment(&obligation.name), literal(&obligation.name));
    Ok(format!("{title}; unsat: valid; sat: {meaning}\n(echo {name})\n{text}(reset)\n"))
}

impl Encoder {
    fn loosen(&mut self, fidelity: Fidelity) {
        self.fidelity = self.fidelity.max(fidelity);
    }

    fn count(&mut self, bytes: usize) -> Encoded<()> {
        self.nodes += 1;
        if self.nodes > MAX_NODES || self.bytes + bytes > MAX_BYTES {
            Err(Unwritable::TooLarge)
        } else {
            Ok(())
        }
    }

    /// Asserts a formula for all values of the bound variables that are free in it.
    fn assertion(&mut self, formula: &Term) -> Encoded {
        let body = self.predicate(formula)?;
        let closed = self.quantified("forall", &self.parameters(formula), body);
        self.bytes += closed.len();
        Ok(format!("(assert {closed})\n"))
    }

    /// A new bound variable, or a pair of them.
    fn variable(&mut self, name: &str, ty: Type) -> Term {
        if let Some((left, right)) = ty.as_pair() {
            return Term::binary(Op::Pair, &self.variable(name, left), &self.variable(name, right));
        }
        let variable = Term::var(Symbol::internal(self.bound.len()), ty);
        self.bound.insert(variable.clone(), self.symbols.fresh(&format!("?{name}")));
        variable
    }

    /// The bound variables that are free in `term`, in the order in which they occur.
    fn parameters(&self, term: &Term) -> Vec<Term> {
        let mut found = Vec::new();
        for part in term.subterms().filter(|part| self.bound.contains_key(part)) {
            if !found.contains(part) {
                found.push(part.clone());
            }
        }
        found
    }

    /// `term` with its parameters numbered, so that their names make no difference.
    fn shape(&self, term: &Term) -> Term {
        self.parameters(term).iter().fold(term.clone(), |shape, parameter| shape.abstracted(parameter))
    }

    fn quantified(&mut self, quantifier: &str, variables: &[Term], body: String) -> String {
        let declare = |variable: &Term| {
            Some(format!("({} {})", self.bound.get(variable)?, self.symbols.sort(variable.ty())))
        };
        let declared: Vec<String> =
            variables.iter().flat_map(|it| it.operands(&Op::Pair)).filter_map(declare).collect();
        if declared.is_empty() { body } else { format!("({quantifier} ({}) {body})", declared.join(" ")) }
    }
}

/// Whether a set is built by an operator, so that membership of it has a definition.
fn is_constructed(set: &Term) -> bool {
    !matches!(set.op(), Op::Var(..) | Op::Apply)
}

fn is_set(ty: Type) -> bool {
    ty.element().is_some()
}
