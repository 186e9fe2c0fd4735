//! The names of a program, the values that its variables may have, and its formulas as clauses.

use super::array::as_array;
use super::channel::Channel;
use super::cursor::Read;
use super::region::Region;
use crate::logic::parse::{Tree, quoted};
use crate::logic::{Arrow, Op, Signature, Symbol, SyntaxError, Term, Type, well_definedness};
use crate::model::places::Places;
use crate::model::{Action, Clause, Effect, Excerpt, primed};
use rustc_hash::FxHashMap;
use std::cell::RefCell;
use std::sync::Arc;

pub struct Scope<'a> {
    pub text: &'a str,
    pub places: &'a Places<'a>,
    pub signature: Signature,
    /// For each declared variable, its type as a set: `ℕ`, `0 ‥ 3` or `1 ‥ n → BOOL`.
    pub ranges: FxHashMap<Term, Term>,
    pub regions: Vec<Region>,
    pub channels: FxHashMap<Symbol, Channel>,
    /// About the formulas that have been read.
    pub warnings: RefCell<Vec<SyntaxError>>,
}

/// That `value` is in `range`: `⊤` if that can be read off.
pub fn within(value: &Term, range: &Term) -> Term {
    let is_at_most = |low: &Term, high: &Term| {
        low == high || low.as_num().zip(high.as_num()).is_some_and(|(low, high)| low <= high)
    };
    let is_evident = match range.view() {
        (Op::Naturals, _) => is_at_most(&Term::num(0), value),
        (Op::Arrow(Arrow::PartialFunction), _) => matches!(value.op(), Op::Empty(_)),
        (Op::Interval, [low, high]) => {
            value.as_num().is_some() && is_at_most(low, value) && is_at_most(value, high)
        }
        _ => range.is_universe(),
    };
    if is_evident { Term::truth(true) } else { value.is_in(range) }
}

/// The conjunction of these, without repeats and `⊤`.
pub fn all_of(parts: impl IntoIterator<Item = Term>) -> Term {
    let mut kept = Vec::new();
    for part in parts {
        for conjunct in part.operands(&Op::And) {
            if *conjunct.op() != Op::True && !kept.contains(conjunct) {
                kept.push(conjunct.clone());
            }
        }
    }
    Term::all(kept)
}

impl Scope<'_> {
    pub fn term(&self, tree: &Tree, expected: Option<Type>) -> Read<Term> {
        self.warnings.borrow_mut().extend(tree.existential_warning(self.text));
        self.resolved(tree, expected, None)
    }

    /// A predicate in which these variables may have primes.
    pub fn relation(&self, tree: &Tree, variables: &[Term]) -> Read<Term> {
        self.warnings.borrow_mut().extend(tree.existential_warning(self.text));
        self.resolved(tree, Some(Type::PRED), Some(variables))
    }

    /// That `tree` is at fault in this way.
    pub fn error(&self, tree: &Tree, complaint: &str) -> SyntaxError {
        SyntaxError::new(tree.span.clone(), format!("{} {complaint}", quoted(self.text, &tree.span)))
    }

    pub fn predicate(&self, tree: &Tree) -> Read<Term> {
        self.term(tree, Some(Type::PRED))
    }

    /// The set in which a variable, or an element of one, must lie.
    pub fn range_of(&self, place: &Term) -> Option<&Term> {
        match place.view() {
            (Op::Apply, [array, _]) => Some(as_array(self.range_of(array)?)?.1),
            _ => self.ranges.get(place),
        }
    }

    /// When `term` has a meaning, given that every variable is within its type.
    pub fn defined(&self, term: &Term) -> Term {
        self.by_types(&well_definedness(term))
    }

    fn by_types(&self, condition: &Term) -> Term {
        let indices = |array: &Term| Some(as_array(self.range_of(array)?)?.0);
        let is_true = |term: &Term| *term.op() == Op::True;
        match condition.view() {
            (Op::In, [member, set]) => match set.view() {
                (Op::Arrow(Arrow::PartialFunction), _)
                    if indices(member).is_some() && set.args().iter().all(Term::is_universe) =>
                {
                    Term::truth(true)
                }
                (Op::Dom, [array]) => indices(array).map_or(condition.clone(), |range| within(member, range)),
                _ => condition.clone(),
            },
            (Op::And, parts) => all_of(parts.iter().map(|part| self.by_types(part))),
            (Op::Implies | Op::Or | Op::Forall(_), [before @ .., last]) => match self.by_types(last) {
                last if is_true(&last) => last,
                last => condition.with_args(&[before, &[last]].concat()),
            },
            _ => condition.clone(),
        }
    }

    pub fn clause(&self, label: &str, formula: Term, origin: &Arc<Excerpt>) -> Clause {
        let (label, well_defined) = (Symbol::new(label), self.defined(&formula));
        Clause { label, full_label: label, formula, well_defined, is_theorem: false, origin: origin.clone() }
    }

    /// `variable := value`
    pub fn assignment(&self, variable: &Term, value: Term, origin: &Arc<Excerpt>) -> Action {
        self.action(
            vec![variable.clone()],
            primed(variable).equals(&value),
            Effect::Becomes(vec![value]),
            origin,
        )
    }

    pub fn action(
        &self,
        variables: Vec<Term>,
        change: Term,
        effect: Effect,
        origin: &Arc<Excerpt>,
    ) -> Action {
        let label = variables.first().and_then(Term::as_var).map_or("where", Symbol::as_str);
        Action { variables, effect, clause: self.clause(label, change, origin), feasible: Term::truth(true) }
    }
}
