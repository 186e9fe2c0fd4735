//! Sequents, and places in them.

use super::{Symbol, Term, Type};
use rustc_hash::FxHashSet;

#[derive(Clone, PartialEq, Eq, Hash, Debug)]
pub struct Hypothesis {
    /// The model's label, such as `inv0_2`. What a rule brings in has none.
    pub label: Option<Symbol>,
    pub formula: Term,
    /// Whether it stands for its formula together with that formula's well-definedness condition.
    /// A model says so of a hypothesis whose condition is an obligation of its own.
    pub is_defined: bool,
}

/// `hypotheses ⊢ goal`
#[derive(Clone, PartialEq, Eq, Hash, Debug)]
pub struct Sequent {
    pub hypotheses: Vec<Hypothesis>,
    pub goal: Term,
}

/// One of a sequent's formulas. Hypotheses count from 0.
#[derive(Clone, Copy, PartialEq, Eq, Hash, Debug)]
pub enum Side {
    Hypothesis(usize),
    Goal,
}

/// A sub-term of a sequent: a formula, and the arguments to take from there.
#[derive(Clone, PartialEq, Eq, Hash, Debug)]
pub struct Place {
    pub side: Side,
    pub path: Vec<usize>,
}

impl Hypothesis {
    pub fn new(label: Option<Symbol>, formula: Term) -> Hypothesis {
        Hypothesis { label, formula, is_defined: false }
    }

    /// Another formula, even an equivalent one, has another condition, which is not known.
    pub fn rewrite(&mut self, formula: Term) {
        self.is_defined &= self.formula == formula;
        self.formula = formula;
    }
}

impl From<Term> for Hypothesis {
    fn from(formula: Term) -> Self {
        Hypothesis::new(None, formula)
    }
}

impl From<Side> for Place {
    fn from(side: Side) -> Self {
        Place { side, path: Vec::new() }
    }
}

impl Sequent {
    pub fn new(hypotheses: impl IntoIterator<Item = impl Into<Hypothesis>>, goal: Term) -> Sequent {
        Sequent { hypotheses: hypotheses.into_iter().map(Into::into).collect(), goal }
    }

    /// The hypotheses without their labels.
    pub fn assumptions(&self) -> impl Iterator<Item = &Term> {
        self.hypotheses.iter().map(|hypothesis| &hypothesis.formula)
    }

    /// The hypotheses, then the goal.
    pub fn formulas(&self) -> impl Iterator<Item = &Term> {
        self.assumptions().chain([&self.goal])
    }

    pub fn formula(&self, side: Side) -> Option<&Term> {
        match side {
            Side::Hypothesis(index) => self.hypotheses.get(index).map(|hypothesis| &hypothesis.formula),
            Side::Goal => Some(&self.goal),
        }
    }

    pub fn at(&self, place: &Place) -> Option<&Term> {
        self.formula(place.side)?.at(&place.path)
    }

    pub fn is_temporal(&self) -> bool {
        self.formulas().any(Term::is_temporal)
    }

    pub fn mentions(&self, name: Symbol) -> bool {
        self.formulas().flat_map(Term::names).any(|found| found == name)
    }

    pub fn identifier_of(&self, ty: Type) -> Option<&Term> {
        self.formulas().flat_map(Term::subterms).find(|part| part.as_var().is_some() && part.ty() == ty)
    }

    pub fn names(&self) -> FxHashSet<Symbol> {
        self.formulas().flat_map(Term::names).collect()
    }

    /// [`Term::opened`], with identifiers that are new to this sequent.
    pub fn opened(&self, formula: &Term) -> (Vec<Term>, Term) {
        let taken = self.names();
        formula.opened(|name| taken.contains(&name))
    }

    /// The same hypotheses with another goal.
    pub fn proving(&self, goal: Term) -> Sequent {
        Sequent { hypotheses: self.hypotheses.clone(), goal }
    }

    /// This sequent with one more hypothesis, at the end.
    pub fn assuming(mut self, formula: Term) -> Sequent {
        self.hypotheses.push(formula.into());
        self
    }

    /// This sequent with one formula replaced. A hypothesis keeps its label.
    pub fn replacing(&self, side: Side, formula: Term) -> Sequent {
        let mut result = self.clone();
        match side {
            Side::Goal => result.goal = formula,
            Side::Hypothesis(index) => {
                if let Some(hypothesis) = result.hypotheses.get_mut(index) {
                    hypothesis.rewrite(formula);
                }
            }
        }
        result
    }
}
