//! Searches for a proof that keeps to an exercise's limits.
//!
//! `auto` reconstructs its proofs with the usual rules. Where those are barred, or a teacher's rule
//! is the way, iterative deepening (Korf, 1985) over the rules on offer takes over, with a table of
//! the goals seen: it suits a few rules and a short proof.

use super::needs::Needs;
use super::offers::{Focus, offers_at};
use crate::auto::{self, Budget};
use crate::command::{
    Replayer, Rules, Searching, Spellings, certify_arithmetic, cited_hypotheses, is_axiom, is_coded,
    script_of,
};
use crate::kernel::{Code, Proof, Step, is_arithmetic_fact};
use crate::logic::{Sequent, Signature, Term, Type};
use rustc_hash::FxHashMap;

/// How many steps iterative deepening tries for each step of the longest proof that it looks for.
const TRIES_PER_STEP: usize = 1_500;
const MAX_LENGTH: usize = 40;
/// How many parts of a sequent are tried as the term that a rule needs.
const MAX_TERMS: usize = 12;
/// Among more hypotheses than this, dropping the spare ones is a help.
const FEW_HYPOTHESES: usize = 8;

pub struct Planner<'a> {
    pub rules: &'a Rules,
}

impl Planner<'_> {
    /// `lemmas` are for a goal about runs.
    pub fn prove(&self, goal: &Proof, lemmas: &[Term], budget: &Budget) -> Option<Proof> {
        self.reconstructed(goal, lemmas, &budget.part(0.6))
            .or_else(|| self.shortest(goal, MAX_LENGTH, budget))
    }

    pub fn reconstructed(&self, goal: &Proof, lemmas: &[Term], budget: &Budget) -> Option<Proof> {
        self.reconstructed_below(&[], goal, lemmas, budget)
    }

    /// `above` are the goals that were taken apart for ARI on the way to this one.
    fn reconstructed_below(
        &self,
        above: &[Sequent],
        goal: &Proof,
        lemmas: &[Term],
        budget: &Budget,
    ) -> Option<Proof> {
        let (sequent, allows) = (goal.sequent(), |rule: &_| self.rules.allows(rule));
        let proof = match sequent.is_temporal() {
            true => self.rules.prove_temporal(sequent, lemmas, budget).ok(),
            false => auto::prove_by(sequent, &allows, budget),
        }?;
        self.within_limits(&self.without_thinning(&proof).unwrap_or(proof), above, budget)
    }

    /// The same proof without the MON that it starts with, if that is only tidiness.
    fn without_thinning(&self, proof: &Proof) -> Option<Proof> {
        let is_idle =
            is_coded(&proof.step()?.rule, Code::Mon) && proof.sequent().hypotheses.len() <= FEW_HYPOTHESES;
        if !is_idle || self.rules.limits.exact_axioms || self.rules.limits.lecture_ari {
            return None;
        }
        let rest = proof.premises().first()?;
        let (signature, spellings) = (&Signature::default(), &Spellings::default());
        let replayer = Replayer { rules: self.rules, signature, spellings, searching: Searching::Never };
        Some(replayer.run(proof, &script_of(rest)).0).filter(|proof| proof.open_goals() == 0)
    }

    /// With a MON before each axiom or ARI that may have no spare hypotheses.
    fn within_limits(&self, proof: &Proof, above: &[Sequent], budget: &Budget) -> Option<Proof> {
        let step = proof.step()?;
        if is_axiom(&step.rule) {
            return self.closed_by(proof, step.clone());
        }
        if !self.rules.allows(&step.rule) {
            return None;
        }
        if self.rules.limits.lecture_ari && is_coded(&step.rule, Code::Arithmetic) {
            return match is_arithmetic_fact(&proof.sequent().goal) {
                true => self.closed_by_arithmetic(&proof.pruned(), budget),
                false => self.taken_apart(proof, above, budget),
            };
        }
        let premises = proof.premises().iter().map(|premise| self.within_limits(premise, above, budget));
        proof.with_premises(premises.collect::<Option<_>>()?).ok()
    }

    /// In place of an ARI that closes a compound goal: a step of logic, and proofs of what that leaves.
    fn taken_apart(&self, proof: &Proof, above: &[Sequent], budget: &Budget) -> Option<Proof> {
        if above.len() >= MAX_LENGTH {
            return None;
        }
        let is_logic = |rule: &_| self.rules.allows(rule) && !is_coded(rule, Code::Arithmetic);
        let first = auto::first_step(proof, above, &is_logic, budget)?;
        let above = [above, std::slice::from_ref(proof.sequent())].concat();
        let premises = first.premises().iter().map(|it| self.reconstructed_below(&above, it, &[], budget));
        first.with_premises(premises.collect::<Option<_>>()?).ok()
    }

    /// ARI, after a MON if the limits call for one. With fewer hypotheses it may find that it needs
    /// fewer still.
    fn closed_by_arithmetic(&self, goal: &Proof, budget: &Budget) -> Option<Proof> {
        let mut lean = goal.clone();
        let mut thinned: Option<Proof> = None;
        loop {
            let step =
                auto::arithmetic_step(lean.sequent(), None, budget).ok().filter(|it| it.place.is_none())?;
            let hypotheses = cited_hypotheses(goal.sequent(), &step);
            match (self.rules.by(&lean, step), thinned) {
                (Ok(closed), Some(thinned)) => return thinned.with_premises(vec![closed]).ok(),
                (Ok(closed), None) => return Some(closed),
                (Err(_), _) if hypotheses.len() >= lean.sequent().hypotheses.len() => return None,
                (Err(_), _) => {}
            }
            let monotony = Step { hypotheses, ..Step::new(self.rules.coded(Code::Mon).ok()?) };
            let proof = self.rules.by(goal, monotony).ok()?;
            lean = proof.premises().first()?.clone();
            thinned = Some(proof);
        }
    }

    fn closed_by(&self, goal: &Proof, axiom: Step) -> Option<Proof> {
        self.rules.by(goal, axiom.clone()).ok().or_else(|| {
            let mut kept = axiom.hypotheses.clone();
            kept.sort_unstable();
            kept.dedup();
            let hypotheses = axiom.hypotheses.iter().map(|old| kept.partition_point(|it| it < old)).collect();
            let thinned = self
                .rules
                .by(goal, Step { hypotheses: kept, ..Step::new(self.rules.coded(Code::Mon).ok()?) })
                .ok()?;
            let closed = self.rules.by(thinned.premises().first()?, Step { hypotheses, ..axiom }).ok()?;
            thinned.with_premises(vec![closed]).ok()
        })
    }

    /// A proof of at most `most` steps, and of as few as iterative deepening can make it.
    pub fn shortest(&self, goal: &Proof, most: usize, budget: &Budget) -> Option<Proof> {
        let most = most.min(MAX_LENGTH);
        let mut search = IterativeDeepening {
            rules: self.rules,
            budget,
            tries_left: most * TRIES_PER_STEP,
            nodes: FxHashMap::default(),
        };
        search.shortest(goal, most)
    }
}

struct IterativeDeepening<'a> {
    rules: &'a Rules,
    budget: &'a Budget,
    tries_left: usize,
    nodes: FxHashMap<Sequent, Node>,
}

struct Node {
    /// The goal with each step that fits it.
    moves: Vec<Proof>,
    /// No proof is shorter.
    least: usize,
    best: Option<Proof>,
}

impl IterativeDeepening<'_> {
    /// Each length in turn, so a step that leads back to its own goal finds nothing left to try.
    fn shortest(&mut self, goal: &Proof, most: usize) -> Option<Proof> {
        if !self.nodes.contains_key(goal.sequent()) {
            let moves = self.moves(goal)?;
            self.nodes.insert(goal.sequent().clone(), Node { moves, least: 1, best: None });
        }
        loop {
            let node = self.nodes.get(goal.sequent())?;
            if node.best.is_some() || node.least > most || self.budget.is_spent() {
                return node.best.clone().filter(|best| best.steps() <= most);
            }
            let (length, moves) = (node.least, node.moves.clone());
            let best = moves.iter().find_map(|first| self.completed(first, length));
            let node = self.nodes.get_mut(goal.sequent())?;
            (node.best, node.least) = (best, length + 1);
        }
    }

    fn completed(&mut self, first: &Proof, length: usize) -> Option<Proof> {
        let mut spare = length.checked_sub(first.steps() + first.open_goals())?;
        if first.open_goals() == 0 {
            return Some(first.clone());
        }
        let mut premises = Vec::new();
        for premise in first.premises() {
            let proof = self.shortest(premise, spare + 1)?;
            spare -= proof.steps() - 1;
            premises.push(proof);
        }
        first.with_premises(premises).ok()
    }

    /// None once the tries are used up.
    fn moves(&mut self, goal: &Proof) -> Option<Vec<Proof>> {
        let (rules, sequent, mut moves) = (self.rules, goal.sequent(), Vec::new());
        self.tries_left = self.tries_left.checked_sub(1)?;
        let inside = (0..sequent.hypotheses.len().min(FEW_HYPOTHESES))
            .flat_map(|at| offers_at(rules, sequent, &Focus::Hypothesis(at)));
        let deeper =
            inside.filter(|offer| offer.step.place.as_ref().is_some_and(|place| !place.path.is_empty()));
        for offer in offers_at(rules, sequent, &Focus::All).into_iter().chain(deeper) {
            match offer.needs {
                Needs::Nothing if is_axiom(&offer.step.rule) => {
                    moves.extend(Planner { rules }.closed_by(goal, offer.step))
                }
                Needs::Nothing => moves.extend(rules.by(goal, offer.step).ok()),
                Needs::Search => {
                    let step = certify_arithmetic(sequent, &offer.step, &rules.limits, self.budget).ok();
                    moves.extend(step.and_then(|step| rules.by(goal, step).ok()));
                    if rules.limits.lecture_ari {
                        moves.extend(Planner { rules }.closed_by_arithmetic(goal, self.budget));
                    }
                }
                Needs::Term if !is_coded(&offer.step.rule, Code::Arithmetic) => {
                    let with =
                        |term: Term| rules.by(goal, Step { terms: vec![term], ..offer.step.clone() }).ok();
                    moves.extend(terms_of(sequent).into_iter().filter_map(with));
                }
                _ => {}
            }
        }
        self.tries_left = self.tries_left.saturating_sub(moves.len());
        Some(moves)
    }
}

/// The smallest expressions and predicates in a sequent, and zero.
fn terms_of(sequent: &Sequent) -> Vec<Term> {
    let parts = sequent.formulas().flat_map(Term::subterms).filter(|part| part.loose() == 0);
    let mut terms: Vec<Term> = parts.cloned().chain([Term::num(0)]).collect();
    terms.sort_by_key(|term| (term.ty() == Type::PRED, term.clone()));
    terms.dedup();
    terms.truncate(MAX_TERMS);
    terms
}
