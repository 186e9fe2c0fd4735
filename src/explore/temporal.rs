//! Judges an LTL or CTL formula on the states that a search has found.

use super::Question;
use super::graph::{Branching, Counterexample, Node, Runs, Truths, counterexample};
use super::limits::Cut;
use super::report::Finding;
use super::search::Search;
use super::translate::{Branched, admit, against, written_out};
use crate::logic::Term;
use crate::model::{Fairness, Logic};

pub fn judge(question: &Question, search: &mut Search, fairness: &[Fairness]) -> Finding {
    let admitted = admit(&question.formula, question.logic).map_err(|error| error.to_string());
    let formula = admitted.and_then(|()| written_out(&question.formula, &search.program.setup));
    let finding = formula.and_then(|formula| match question.logic {
        Logic::Ltl => linear(&formula, search, fairness),
        Logic::Ctl => branching(&formula, search, fairness),
    });
    finding.unwrap_or_else(Finding::Unknown)
}

fn linear(formula: &Term, search: &mut Search, fairness: &[Fairness]) -> Result<Finding, String> {
    let (automaton, atoms) = against(formula)?;
    let (truths, doubt) = search.label(&atoms)?;
    let runs = Runs { graph: &search.graph, fairness };
    match counterexample(runs, &automaton, &truths, &|bytes| search.obstacle(bytes).is_none()) {
        Ok(Counterexample { path, settled }) => {
            let is_fair = fairness.iter().any(|it| *it != Fairness::Unfair);
            let reason = match settled {
                Some(step) => format!("it is broken by step {step}, whatever follows"),
                None => format!("it is false of this {}run", if is_fair { "fair " } else { "" }),
            };
            Ok(search.refutation(&path, reason))
        }
        Err(true) => Err(search.hindrance()),
        Err(false) => doubt.map_or(Ok(Finding::Unrefuted), Err),
    }
}

fn branching(formula: &Term, search: &mut Search, fairness: &[Fairness]) -> Result<Finding, String> {
    let mut branched = Branched::default();
    let whole = branched.read(formula).ok_or("this is no CTL formula")?;
    let (truths, doubt) = search.label(&branched.atoms)?;
    let runs = Runs { graph: &search.graph, fairness };
    let labels = Branching::new(runs, &branched.formulas, &truths, &|bytes| search.obstacle(bytes).is_none());
    let labels = labels.ok_or_else(|| search.hindrance())?;
    let initial =
        |truth| (0..search.graph.initial as Node).find(|state| labels.truth(whole, *state) == truth);
    let Some(state) = initial(Some(false)) else {
        return initial(None).and(doubt).map_or(Ok(Finding::Unrefuted), Err);
    };
    let path = labels.evidence(whole, state);
    let reason = match (path.cycle, path.steps.len()) {
        (Some(_), _) => "this run shows that it is false",
        (None, 0) => "it is false in this initial state",
        (None, _) => "the last state shows that it is false",
    };
    Ok(search.refutation(&path, reason.into()))
}

impl Search {
    /// The truth of each atom in each state, and why some are not known.
    fn label(&mut self, atoms: &[Term]) -> Result<(Vec<Truths>, Option<String>), String> {
        let (mut all, mut doubt) = (Vec::new(), None);
        for atom in atoms {
            let (bytes, mut truths) = (self.bytes() + all.len() * self.store.len(), Truths::new());
            let states = (0..self.store.len() as Node).map(|node| self.store.state(node));
            for answer in self.program.truths(atom, states) {
                if let Some(cut) = self.clock.obstacle(bytes) {
                    return Err(cut.to_string());
                }
                doubt = doubt.or_else(|| {
                    answer.err().map(|it| format!("`{atom}` has no truth value in some state: {it}"))
                });
                truths.push(answer.ok());
            }
            all.push(truths);
        }
        Ok((all, doubt))
    }

    fn obstacle(&self, bytes: usize) -> Option<Cut> {
        self.clock.obstacle(self.bytes() + bytes)
    }

    fn hindrance(&self) -> String {
        self.obstacle(0).unwrap_or(Cut::Memory).to_string()
    }
}
