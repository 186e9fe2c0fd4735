//! A proof about runs with its stages written as formulas, and the kernel's steps for it.

use super::cubes::described;
use super::diagram::Stage;
use super::graph::Graph;
use crate::auto::runs::Search;
use crate::catalogue::RuleId;
use crate::kernel::Proof;
use crate::kernel::temporal::{Claim, System};
use crate::logic::{Op, Term};

pub struct Outline {
    /// The hypothesis of each stage's helpful transition. With none, every step is helpful.
    helpful: Vec<Option<Term>>,
    assertions: Vec<Term>,
    ranks: Vec<Term>,
    /// For each premise that asks for a compassionate transition to become enabled.
    nested: Vec<Outline>,
}

/// Deals with a premise about states.
pub type Close<'a> = dyn FnMut(&Proof) -> Option<Proof> + 'a;

impl Outline {
    pub fn of(graph: &Graph, stages: &[Stage]) -> Outline {
        let mut outline =
            Outline { helpful: Vec::new(), assertions: Vec::new(), ranks: Vec::new(), nested: Vec::new() };
        for stage in stages {
            let (assertion, helpful) =
                (described(graph, &stage.states), stage.helpful.map(|it| &graph.moves[it]));
            let fairness = helpful.and_then(|it| it.fairness.as_ref());
            if fairness.is_some_and(|it| it.is_compassion && it.enabled != assertion) {
                outline.nested.push(Outline::of(graph, &stage.meanwhile));
            }
            outline.helpful.push(helpful.map(|it| it.hypothesis.clone()));
            outline.assertions.push(assertion);
            outline.ranks.extend(
                stage.rank.iter().cloned().reduce(|left, right| Term::binary(Op::Pair, &left, &right)),
            );
        }
        if outline.ranks.windows(2).all(|pair| pair[0] == pair[1]) {
            outline.ranks.truncate(1);
        }
        outline
    }

    pub fn relies_on(&self, hypothesis: &Term) -> bool {
        self.helpful.iter().flatten().any(|it| it == hypothesis)
            || self.nested.iter().any(|it| it.relies_on(hypothesis))
    }

    /// The proof of a response property.
    pub fn prove(&self, search: &Search, goal: &Proof, close: &mut Close) -> Option<Proof> {
        let mut nested = self.nested.iter();
        by_each(&self.step(search, goal)?, &mut |premise| match Claim::of(&premise.sequent().goal).response()
        {
            Some(_) => nested.next()?.prove(search, premise, close),
            None => about_states(search, premise, close),
        })
    }

    fn step(&self, search: &Search, goal: &Proof) -> Option<Proof> {
        let any_step = System::of(goal.sequent()).index?;
        if self.assertions.is_empty() {
            let never_pending = || search.by(goal, RuleId::RESP, &[any_step], &[Term::truth(false)]);
            return search.by(goal, RuleId::NOW, &[], &[]).or_else(never_pending);
        }
        let position = |helpful: &Option<Term>| match helpful {
            Some(hypothesis) => goal.sequent().assumptions().position(|it| it == hypothesis),
            None => Some(any_step),
        };
        let helpful: Vec<_> = self.helpful.iter().map(position).collect::<Option<_>>()?;
        let terms = [&self.assertions[..], &self.ranks].concat();
        let by = |rule| search.by(goal, rule, &helpful, &terms);
        if self.ranks.is_empty() { by(RuleId::RESP).or_else(|| by(RuleId::CHAIN)) } else { by(RuleId::WELL) }
    }
}

/// `node` with each premise proved in this way.
pub fn by_each(node: &Proof, prove: &mut Close) -> Option<Proof> {
    node.with_premises(node.premises().iter().map(prove).collect::<Option<_>>()?).ok()
}

/// The proof of a goal that is about states, or that STATE makes so.
pub fn about_states(search: &Search, goal: &Proof, close: &mut Close) -> Option<Proof> {
    match goal.sequent().is_temporal() {
        true => by_each(&search.by(goal, RuleId::STATE, &[], &[])?, close),
        false => close(goal),
    }
}
