//! What the search can add between rounds.

use super::lambda::Membership;
use crate::kernel::Rule;
use crate::logic::Term;
use crate::sat::Lit;

#[derive(Clone)]
pub enum Addition {
    /// Gives this formula a value, true if it can.
    Split(Term),
    Law(&'static Rule, Vec<Term>),
    /// An equation between sets that is of use to congruence alone.
    Identity(&'static Rule, Term),
    /// All the laws for the listed set in this term.
    Listed(Term),
    /// Of a true `∀` or a false `∃`.
    Instance(Lit, Vec<Term>),
    /// An existential holds if its body does for these values.
    Example(Term, Vec<Term>),
    /// Splits on an equation of sets, and on which of these numerals the witnesses against it are.
    ByValue(Term, Vec<Term>),
    Derived(Derived),
    /// The comparisons with other sets that may answer a question about this one.
    Measure(Question, Term),
}

/// A valid formula that is no instance of a law, but follows from several in a way that is known.
#[derive(Clone, PartialEq, Eq, Hash)]
pub enum Derived {
    Member(Membership),
    /// When the argument of this pair is in the domain of its λ.
    Domain(Membership),
    /// β-reduction: the λ has the value of this pair at its argument.
    Value(Membership),
    /// The size of a set, by its regions in the Venn diagram of these others.
    Regions(Term, Vec<Term>),
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Question {
    Finite,
    Infinite,
    Size,
}
