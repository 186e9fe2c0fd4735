//! Builds and recognises temporal formulas.

use super::{Modality, Op, Symbol, Term};

/// What a claim may say of a transition, as in `enabled(l2)`.
#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub enum Mention {
    Enabled,
    /// The next step is by it.
    Taken,
}

impl Mention {
    pub const ALL: [Mention; 2] = [Mention::Enabled, Mention::Taken];

    pub fn word(self) -> &'static str {
        match self {
            Mention::Enabled => "enabled",
            Mention::Taken => "taken",
        }
    }

    /// The name under which a signature has this. No model can declare such a name.
    pub fn of(self, transition: &str) -> Symbol {
        Symbol::new(&format!("{}({transition})", self.word()))
    }

    /// The other way round.
    pub fn transition(self, name: Symbol) -> Option<&'static str> {
        name.as_str().strip_prefix(self.word())?.strip_prefix('(')?.strip_suffix(')')
    }

    /// The name for the set of the indices `i` for which it is true of `transition[i]`.
    pub fn of_members(self, transition: &str) -> Symbol {
        self.of(&format!("{transition}[]"))
    }
}

impl Term {
    pub fn always(&self) -> Term {
        Term::unary(Op::Temporal(Modality::Always), self)
    }

    pub fn eventually(&self) -> Term {
        Term::unary(Op::Temporal(Modality::Eventually), self)
    }

    /// `□(self ⇒ ◇other)`
    pub fn leads_to(&self, other: &Term) -> Term {
        self.implies(&other.eventually()).always()
    }

    /// This term in the next state: with `x'` for each identifier `x`.
    pub fn primed(&self) -> Term {
        self.rewritten(&mut |part, _| Some(Term::var(format!("{}'", part.as_var()?).as_str(), part.ty())))
    }

    /// The operand, if this one-place temporal operator stands at the root.
    pub fn under(&self, modality: Modality) -> Option<&Term> {
        match self.view() {
            (Op::Temporal(found), [inner]) if *found == modality => Some(inner),
            _ => None,
        }
    }

    /// `l`, if this is the identifier for `taken(l)`.
    pub fn taken_transition(&self) -> Option<&'static str> {
        Mention::Taken.transition(self.as_var()?)
    }

    /// `l` and `i`, if this is `taken(l[i])`.
    pub fn taken_member(&self) -> Option<(&'static str, &Term)> {
        let (Op::In, [index, members]) = self.view() else { return None };
        Some((members.taken_transition()?.strip_suffix("[]")?, index))
    }

    /// Whether `taken(…)` occurs here, so that this is about a step and not a state.
    pub fn mentions_step(&self) -> bool {
        self.subterms().any(|part| part.taken_transition().is_some())
    }

    pub fn has_past_operator(&self) -> bool {
        self.is_temporal()
            && self.subterms().any(|part| matches!(part.op(), Op::Temporal(it) if it.is_past()))
    }

    /// Whether `A` or `E` occurs here, so that this is no formula of linear time.
    pub fn has_path_quantifier(&self) -> bool {
        self.subterms().any(|part| matches!(part.op(), Op::Temporal(it) if it.is_path_quantifier()))
    }
}
