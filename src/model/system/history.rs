//! Takes the past out of a claim, by history variables (Abadi and Lamport, "The Existence of Refinement
//! Mappings", 1991), so that the rules about the future can prove it.
//!
//! Each variable is defined by its first value and its next one. So every run has exactly one sequence of values
//! for it, and the new hypotheses rule out no run.

use crate::logic::{Hypothesis, Modality, Op, Sequent, Symbol, Term, Type};

struct History<'a> {
    is_taken: &'a dyn Fn(Symbol) -> bool,
    /// Each past formula met, with the state formula that now stands for it.
    replaced: Vec<(Term, Term)>,
    definitions: Vec<Hypothesis>,
}

/// A past operator stays if it has the future or a bound variable under it.
pub fn with_history(mut sequent: Sequent, is_declared: &dyn Fn(Symbol) -> bool) -> Sequent {
    if !sequent.goal.has_past_operator() {
        return sequent;
    }
    let is_taken = |name| is_declared(name) || sequent.mentions(name);
    let mut history = History { is_taken: &is_taken, replaced: Vec::new(), definitions: Vec::new() };
    let (goal, definitions) = (history.without_past(&sequent.goal), history.definitions);
    sequent.hypotheses.extend(definitions);
    Sequent { goal, ..sequent }
}

impl History<'_> {
    fn without_past(&mut self, formula: &Term) -> Term {
        if !formula.is_temporal() {
            return formula.clone();
        }
        let parts: Vec<Term> = formula.args().iter().map(|part| self.without_past(part)).collect();
        let formula = formula.with_args(&parts);
        if let Some((_, known)) = self.replaced.iter().find(|(past, _)| *past == formula) {
            return known.clone();
        }
        let is_about_states = parts.iter().all(|part| !part.is_temporal() && part.is_formula());
        if is_about_states { self.define(&formula).unwrap_or(formula) } else { formula }
    }

    fn define(&mut self, past: &Term) -> Option<Term> {
        let (Op::Temporal(modality), parts) = past.view() else { return None };
        let number = self.replaced.len() + 1;
        let mut names = (0..).map(|bars| Symbol::new(&format!("past{number}{}", "_".repeat(bars))));
        let name = names.find(|it| !(self.is_taken)(*it))?;
        let variable = Term::var(name, Type::BOOL);
        let before = variable.equals(&Term::constant(Op::BoolTrue));
        let now = match (modality, parts) {
            (Modality::Previous | Modality::WeakPrevious, _) => before,
            (Modality::Once, [p]) => p.or(&before),
            (Modality::SoFar, [p]) => p.and(&before),
            (Modality::Since | Modality::BackTo, [p, q]) => q.or(&p.and(&before)),
            _ => return None,
        };
        let kept = if matches!(modality, Modality::Previous | Modality::WeakPrevious) {
            parts.first()?
        } else {
            &now
        };
        let is_weak = matches!(modality, Modality::WeakPrevious | Modality::SoFar | Modality::BackTo);
        let first = variable.equals(&Term::constant(if is_weak { Op::BoolTrue } else { Op::BoolFalse }));
        let next = variable.primed().equals(&Term::unary(Op::BoolOf, kept)).always();
        for (part, formula) in [("init", first), ("next", next)] {
            self.definitions.push(Hypothesis::new(Some(Symbol::new(&format!("{name}.{part}"))), formula));
        }
        self.replaced.push((past.clone(), now.clone()));
        Some(now)
    }
}
