//! Rules: their forms, and why each is believed.

use super::Computation;
use crate::logic::{Binding, Op, Sequent, Symbol, Term};
use std::sync::Arc;

#[derive(Clone, Debug)]
pub struct Rule(Arc<Definition>);

#[derive(Debug)]
struct Definition {
    name: Symbol,
    form: Form,
    standing: Standing,
    law: Option<(Vec<Term>, Term)>,
}

/// Why a rule is believed. Only the kernel confers it.
#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub enum Standing {
    /// Built in, or proved.
    Established,
    /// Established, and a law of the integers, so that ARI's certificates may cite it.
    Arithmetic,
    /// Not checked by anything here. A proof that uses it is only trusted.
    Assumed,
}

/// The terms of a form are patterns; see [`Binding`].
#[derive(Clone, Debug)]
pub enum Form {
    /// Hypotheses that the conclusion does not name pass to every premise. `given` is the
    /// identifier that only the premises mention, for which the user brings a term.
    Inference {
        premises: Vec<Shape>,
        conclusion: Shape,
        given: Option<Term>,
    },
    /// Replaces a sub-term, with the condition as a further premise.
    Rewrite {
        from: Term,
        to: Term,
        condition: Option<Term>,
    },
    /// A rewrite over any number of operands, which a pattern cannot express.
    Computed(Computation),
    /// Adds a fact about the terms that fit `about`.
    Lemma {
        about: Vec<Term>,
        fact: Term,
    },
    Coded(Code),
}

/// A sequent in a schema, without the hypotheses `H` that pass through.
#[derive(Clone, Debug)]
pub struct Shape {
    pub hypotheses: Vec<Term>,
    pub goal: Term,
}

/// The rules that a schema cannot express, and what each reads of its step.
#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub enum Code {
    /// Weakening: keeps only `hypotheses`.
    Mon,
    /// One hypothesis `E = F` or `P ⇔ Q`; rewrites all else, or only at and below `place`.
    LeftToRight,
    RightToLeft,
    /// One hypothesis; `terms` for its first variables.
    AllLeft,
    /// `terms` may name the new identifiers; else all leading variables get free names.
    AllRight,
    /// One hypothesis; `terms` as for `AllRight`.
    ExistsLeft,
    /// `terms` for the first variables.
    ExistsRight,
    /// One term, the identifier to do induction on.
    Induction,
    /// Spells out the conditions of `hypotheses`, each of which is said to be well defined.
    DefinedLeft,
    /// One term `x = E`, where `x` is new.
    Name,
    /// A `certificate` from the arithmetic facts. With `place` and one term, it justifies
    /// replacing that formula by the term; without, it proves the goal.
    Arithmetic,
    /// A `certificate` that proves the sequent.
    Certified,
    /// Closes any goal on an outside solver's word, so the proof is only trusted.
    Oracle,
    Temporal(Principle),
}

/// Manna and Pnueli's rules, and what each reads of its step.
#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub enum Principle {
    /// What holds in every state, or in the first, by the hypotheses about that state.
    State,
    /// `terms` that together are an inductive assertion; else the goal is its own.
    Invariance,
    /// `□(p ⇒ ○q)`, with no arguments.
    Step,
    /// `terms`: an assertion for each period of waiting; else each is its own.
    Precedence,
    /// One helpful transition in `hypotheses`, and perhaps an assertion in `terms`.
    Response,
    /// Several helpful transitions, the earliest first, and perhaps an assertion for each.
    Chain,
    /// As `Chain`, with one rank among the `terms`, or one for each transition.
    WellFounded,
    /// `∀x·P`, for a new identifier that never changes.
    Rigid,
    /// Necessitation, with a letter for each temporal formula.
    Letters,
}

impl Principle {
    pub fn takes_transitions(self) -> bool {
        matches!(self, Principle::Response | Principle::Chain | Principle::WellFounded)
    }
}

impl Rule {
    pub(super) fn new(name: Symbol, form: Form, standing: Standing) -> Rule {
        let law = form.law();
        Rule(Arc::new(Definition { name, form, standing, law }))
    }

    pub fn assumed(name: Symbol, form: Form) -> Rule {
        Rule::new(name, form, Standing::Assumed)
    }

    /// This rule as established with no proof. It is for the loader of the embedded rules, and a
    /// test of the layers fails if any other code calls it.
    pub fn postulated(&self, is_arithmetic: bool) -> Rule {
        let standing = if is_arithmetic { Standing::Arithmetic } else { Standing::Established };
        Rule::new(self.name(), self.form().clone(), standing)
    }

    pub fn name(&self) -> Symbol {
        self.0.name
    }

    pub fn form(&self) -> &Form {
        &self.0.form
    }

    pub fn standing(&self) -> Standing {
        self.0.standing
    }

    /// A schematic rule as one valid formula, and the patterns that between them bind all of it.
    pub fn law(&self) -> Option<(&[Term], &Term)> {
        self.0.law.as_ref().map(|(patterns, formula)| (patterns.as_slice(), formula))
    }

    /// The law as a sequent, with its conditions as hypotheses. In it each name of the schema is an
    /// identifier, each `P(x)` an uninterpreted predicate and each type a carrier set of its own, so
    /// a proof of it holds for every instance. A rule that is code has none.
    pub fn claim(&self) -> Option<Sequent> {
        let (_, mut goal) = self.law()?;
        let mut hypotheses = Vec::new();
        while let (Op::Implies, [condition, rest]) = goal.view() {
            hypotheses.extend(condition.operands(&Op::And).into_iter().cloned());
            goal = rest;
        }
        Some(Sequent::new(hypotheses, goal.clone()))
    }

    /// The valid formula that this rule gives for terms that fit its patterns.
    pub fn fact_about(&self, terms: &[Term]) -> Option<Term> {
        if let (Form::Computed(computation), [term]) = (self.form(), terms) {
            return Some(term.equals(&computation.apply(term)?)).filter(Term::is_formula);
        }
        let (patterns, formula) = self.law()?;
        let mut binding = Binding::default();
        let fits =
            patterns.len() == terms.len() && patterns.iter().zip(terms).all(|(p, t)| binding.fit(p, t));
        if fits { binding.instantiate(formula) } else { None }
    }
}

impl PartialEq for Rule {
    fn eq(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.0, &other.0)
    }
}

impl Form {
    fn law(&self) -> Option<(Vec<Term>, Term)> {
        match self {
            Form::Inference { premises, conclusion, given } => {
                let patterns = [&conclusion.goal].into_iter().chain(&conclusion.hypotheses).chain(given);
                let formula =
                    implication(premises.iter().map(Shape::formula).collect(), conclusion.formula());
                Some((patterns.cloned().collect(), formula))
            }
            Form::Rewrite { from, to, condition } => {
                Some((vec![from.clone()], implication(condition.iter().cloned().collect(), from.equals(to))))
            }
            Form::Lemma { about, fact } => Some((about.clone(), fact.clone())),
            Form::Computed(_) | Form::Coded(_) => None,
        }
    }
}

impl Shape {
    fn formula(&self) -> Term {
        implication(self.hypotheses.clone(), self.goal.clone())
    }
}

fn implication(conditions: Vec<Term>, result: Term) -> Term {
    if conditions.is_empty() { result } else { Term::all(conditions).implies(&result) }
}
