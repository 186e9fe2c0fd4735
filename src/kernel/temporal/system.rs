//! The transition system that a sequent's hypotheses describe, and the premises about its states
//! and steps. Each premise, if valid, holds at every position of every run of the sequent. Its last
//! hypothesis has a label that says what it is about.

use super::{Refusal, Start};
use crate::logic::{Hypothesis, Modality, Op, Sequent, Symbol, Term};

pub struct System<'a> {
    pub(super) sequent: &'a Sequent,
    /// The hypothesis `□(t1 ∨ t2 ∨ …)` of letters: one of these is taken at every position.
    pub index: Option<usize>,
    pub transitions: Vec<Transition<'a>>,
    /// From the hypotheses of fairness to a relation that is written out, as for one member of a family.
    pub instances: Vec<Transition<'a>>,
    /// From the other hypotheses `□p`.
    pub facts: Vec<Hypothesis>,
}

/// From a hypothesis `□(letter ⇒ relation)`.
pub struct Transition<'a> {
    pub index: usize,
    pub name: Symbol,
    letter: &'a Term,
    pub relation: &'a Term,
    pub fairness: Option<Fairness<'a>>,
}

/// From a hypothesis `◇□enabled ⇒ □◇letter`, or for compassion `□◇enabled ⇒ □◇letter`.
#[derive(Clone, Copy)]
pub struct Fairness<'a> {
    pub index: usize,
    pub enabled: &'a Term,
    pub is_compassion: bool,
}

/// `p`, if this is `□p` with no other temporal operator.
pub(super) fn invariant(formula: &Term) -> Option<&Term> {
    formula.under(Modality::Always).filter(|inner| !inner.is_temporal())
}

pub(super) fn labelled(label: impl Into<Symbol>, formula: &Term) -> Hypothesis {
    Hypothesis::new(Some(label.into()), formula.clone())
}

impl<'a> Transition<'a> {
    /// The steps to which this hypothesis is fair. Their relation is its own letter.
    fn fair(index: usize, hypothesis: &'a Hypothesis) -> Option<Transition<'a>> {
        let (Op::Implies, [often, taken]) = hypothesis.formula.view() else { return None };
        let recurring = |it: &'a Term| it.under(Modality::Always)?.under(Modality::Eventually);
        let enabled = recurring(often).or_else(|| invariant(often.under(Modality::Eventually)?))?;
        let relation = recurring(taken).filter(|it| !it.is_temporal() && !enabled.is_temporal())?;
        let fairness = Some(Fairness { index, enabled, is_compassion: recurring(often).is_some() });
        let name = hypothesis.label.unwrap_or("helpful".into());
        Some(Transition { index, name, letter: relation, relation, fairness })
    }

    fn of(sequent: &'a Sequent, letter: &'a Term, fair: &[Transition<'a>]) -> Option<Transition<'a>> {
        let own_name = letter.as_var()?;
        sequent.hypotheses.iter().enumerate().find_map(|(index, it)| match invariant(&it.formula)?.view() {
            (Op::Implies, [taken, relation]) if taken == letter => {
                let fairness = fair.iter().find(|it| it.letter == letter).and_then(|it| it.fairness);
                Some(Transition { index, name: it.label.unwrap_or(own_name), letter, relation, fairness })
            }
            _ => None,
        })
    }
}

impl<'a> System<'a> {
    pub fn of(sequent: &'a Sequent) -> System<'a> {
        let hypotheses = || sequent.hypotheses.iter().enumerate();
        let mut instances: Vec<_> = hypotheses().filter_map(|(at, it)| Transition::fair(at, it)).collect();
        let described = |letter| Transition::of(sequent, letter, &instances);
        let listed = |(index, it): (usize, &'a Hypothesis)| -> Option<(_, Vec<_>)> {
            let letters = invariant(&it.formula)?.operands(&Op::Or);
            Some((Some(index), letters.into_iter().map(described).collect::<Option<_>>()?))
        };
        let (index, transitions) = hypotheses().find_map(listed).unwrap_or_default();
        instances.retain(|it| it.letter.as_var().is_none());
        let fact = |it: &Hypothesis| {
            let formula = invariant(&it.formula)?.clone();
            let is_described = transitions.iter().any(|transition| formula.contains(transition.letter));
            (!is_described).then_some(Hypothesis::new(it.label, formula))
        };
        let facts = sequent.hypotheses.iter().filter_map(fact).collect();
        System { sequent, index, transitions, instances, facts }
    }

    /// Whether these terms have the same value in every state.
    pub fn keeps(&self, terms: &[Term]) -> bool {
        let said: Vec<_> = self.facts.iter().flat_map(|it| it.formula.operands(&Op::And)).collect();
        let mut names = terms.iter().flat_map(Term::subterms).filter(|it| it.as_var().is_some());
        names.all(|name| said.contains(&&name.primed().equals(name)))
    }

    /// The transitions, unless nothing says that they are all.
    pub(super) fn steps(&self) -> Result<&[Transition<'a>], Refusal> {
        if self.transitions.is_empty() { Err(Refusal::NoSystem) } else { Ok(&self.transitions) }
    }

    /// That `goal` holds in every state where `given` does.
    pub(super) fn in_state(&self, given: impl IntoIterator<Item = Hypothesis>, goal: Term) -> Sequent {
        let facts =
            self.facts.iter().filter(|fact| !fact.formula.operands(&Op::And).into_iter().all(is_frame));
        Sequent::new(facts.cloned().chain(given), goal)
    }

    /// That `goal` holds wherever a claim starts.
    pub(super) fn at_start(&self, start: Start, goal: Term) -> Sequent {
        let given = match start {
            Start::First => {
                self.sequent.hypotheses.iter().filter(|it| !it.formula.is_temporal()).cloned().collect()
            }
            Start::Anywhere => Vec::new(),
            Start::Where(condition) => vec![labelled("start", condition)],
        };
        self.in_state(given, goal)
    }

    /// That a step from `before` by `transition` makes `goal` true. `goal` is handed the way to speak
    /// of the next state, in which `x` stands for `x'` wherever the step is known to have `x' = x`.
    pub(super) fn across(
        &self,
        transition: &Transition,
        before: &Term,
        goal: impl FnOnce(&dyn Fn(&Term) -> Term) -> Term,
    ) -> Sequent {
        let (mut frame, change): (Vec<_>, Vec<_>) =
            transition.relation.operands(&Op::And).into_iter().partition(|part| is_frame(part));
        frame
            .extend(self.facts.iter().flat_map(|it| it.formula.operands(&Op::And)).filter(|it| is_frame(it)));
        let kept: Vec<_> = frame.iter().map(|it| (it.args()[0].clone(), it.args()[1].clone())).collect();
        let after = |term: &Term| term.primed().substituted(&kept);
        let mut premise = self.in_state([], goal(&after));
        let changed = |fact: &Hypothesis| {
            let label = fact.label.map(|label| Symbol::new(&format!("{label}'")));
            Some(Hypothesis::new(label, after(&fact.formula))).filter(|it| it.formula != fact.formula)
        };
        let later: Vec<_> = premise.hypotheses.iter().filter_map(changed).collect();
        let change = Term::all(change.into_iter().cloned()).substituted(&kept);
        premise.hypotheses.extend(later);
        premise.hypotheses.extend([labelled("before", before), labelled(transition.name, &change)]);
        premise
    }
}

/// `x' = x`
fn is_frame(formula: &Term) -> bool {
    matches!(formula.view(), (Op::Equal, [new, old]) if old.as_var().is_some() && *new == old.primed())
}

/// Whether a premise needs a proof: not if a hypothesis is its goal, or all of some of its alternatives.
pub(super) fn is_needed(premise: &Sequent) -> bool {
    let alternatives = premise.goal.operands(&Op::Or);
    !premise.assumptions().any(|it| it.operands(&Op::Or).iter().all(|part| alternatives.contains(part)))
}
