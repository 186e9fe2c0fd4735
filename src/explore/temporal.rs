//! Judges an LTL or CTL* formula on the states that a search has found.

use super::formula::Formula;
use super::graph::{Automaton, Branching, Counterexample, Extent, Node, Runs, Truths, counterexample};
use super::limits::Cut;
use super::question::Question;
use super::reason::Reason;
use super::report::Finding;
use super::search::Search;
use super::space::{StateSpace, Stepper};
use super::translate::{against, existential};
use crate::logic::eval::Answer;
use crate::model::{Fairness, Logic};

pub fn judge<S: StateSpace>(
    question: &Question<S::Formula>,
    search: &mut Search<S>,
    fairness: &[Fairness],
) -> Finding<S> {
    let fairness = &search.labels.fairness(fairness);
    let formula = search.space.temporal(&question.formula, question.logic);
    let finding = formula.and_then(|formula| match question.logic {
        Logic::Ltl => linear(&formula, search, fairness),
        Logic::Ctl => branching(&formula, search, fairness),
    });
    finding.unwrap_or_else(Finding::Unknown)
}

/// Judges a property that is given by the automaton of the runs which break it.
pub fn judge_forbidden<S: StateSpace>(
    claim: usize,
    search: &mut Search<S>,
    fairness: &[Fairness],
) -> Finding<S> {
    let fairness = &search.labels.fairness(fairness);
    let finding = search
        .space
        .forbidden(claim)
        .and_then(|(automaton, atoms)| accepted_run(&automaton, &atoms, search, fairness));
    finding.unwrap_or_else(Finding::Unknown)
}

fn linear<S: StateSpace>(
    formula: &Formula<S::Atom>,
    search: &mut Search<S>,
    fairness: &[Fairness],
) -> Result<Finding<S>, Reason> {
    accepted_run(&against(formula)?, &formula.atoms, search, fairness)
}

fn accepted_run<S: StateSpace>(
    automaton: &Automaton,
    atoms: &[S::Atom],
    search: &mut Search<S>,
    fairness: &[Fairness],
) -> Result<Finding<S>, Reason> {
    let (truths, doubt) = search.label(atoms)?;
    let extent = |(atom, truths)| {
        if search.space.is_about_step(atom) { Extent::Steps(truths) } else { Extent::States(truths) }
    };
    let truths: Vec<Extent> = atoms.iter().zip(truths).map(extent).collect();
    let runs = Runs { graph: &search.graph, fairness };
    match counterexample(runs, automaton, &truths, &|bytes| search.obstacle(bytes).is_none()) {
        Ok(Counterexample { path, settled }) => {
            let is_fair = fairness.iter().any(|it| *it != Fairness::Unfair);
            let reason = match settled {
                Some(step) => Reason::BadPrefix(step),
                None => Reason::Lasso { is_fair },
            };
            Ok(search.refutation(&path, reason))
        }
        Err(true) => Err(search.hindrance()),
        Err(false) => doubt.map_or(Ok(Finding::Unrefuted), Err),
    }
}

fn branching<S: StateSpace>(
    formula: &Formula<S::Atom>,
    search: &mut Search<S>,
    fairness: &[Fairness],
) -> Result<Finding<S>, Reason> {
    let (formulas, whole) = existential(formula)?;
    let (truths, doubt) = search.label(&formula.atoms)?;
    let runs = Runs { graph: &search.graph, fairness };
    let may_go_on = |bytes| search.obstacle(bytes).is_none();
    let labels = Branching::new(runs, &formulas, &truths, &may_go_on).ok_or_else(|| search.hindrance())?;
    let initial =
        |truth| (0..search.graph.initial as Node).find(|state| labels.truth(whole, *state) == truth);
    let Some(state) = initial(Some(false)) else {
        return initial(None).and(doubt).map_or(Ok(Finding::Unrefuted), Err);
    };
    let path = labels.evidence(whole, state);
    let reason = match (path.cycle, path.steps.len()) {
        (Some(_), _) => Reason::ShownByRun,
        (None, 0) => Reason::FalseInitially,
        (None, _) => Reason::ShownByLastState,
    };
    Ok(search.refutation(&path, reason))
}

impl<S: StateSpace> Search<S> {
    /// The truth of each atom in each state, or for each label if it is about a step, and why some are not known.
    fn label(&mut self, atoms: &[S::Atom]) -> Result<(Vec<Truths>, Option<Reason>), Reason> {
        let (mut all, mut doubt) = (Vec::new(), None);
        for atom in atoms {
            let (bytes, mut truths) = (self.bytes() + all.len() * self.store.len(), Truths::new());
            let mut note = |answer: Answer<bool>| {
                if let Some(cut) = self.clock.obstacle(bytes) {
                    return Err(Reason::Cut(cut));
                }
                if let Err(unknown) = answer {
                    doubt.get_or_insert_with(|| Reason::AtomUnevaluated(atom.to_string(), unknown));
                }
                truths.push(answer.ok());
                Ok(())
            };
            if self.space.is_about_step(atom) {
                for label in 0..self.labels.count() {
                    note(self.stepper.step_truth(
                        atom,
                        self.labels.transition(label),
                        self.labels.index(label),
                    ))?;
                }
            } else {
                self.stepper.truths(atom, self.store.states()).try_for_each(note)?;
            }
            all.push(truths);
        }
        Ok((all, doubt))
    }

    fn obstacle(&self, bytes: usize) -> Option<Cut> {
        self.clock.obstacle(self.bytes() + bytes)
    }

    fn hindrance(&self) -> Reason {
        Reason::Cut(self.obstacle(0).unwrap_or(Cut::Memory))
    }
}
