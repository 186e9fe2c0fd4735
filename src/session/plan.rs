//! Searches for a proof that keeps to an exercise's limits.
//!
//! `auto` tells its proofs with the usual rules. Where those are barred, or a teacher's rule is the
//! way, a blind search over the rules on offer takes over: it suits a few rules and a short proof.

use super::command::Spellings;
use super::replay::{Replayer, Searching};
use super::rules::{is_axiom, is_coded};
use super::{Focus, Needs, Rules, Script, Session};
use crate::auto::{self, Budget};
use crate::kernel::{Code, Proof, Step};
use crate::logic::{Sequent, Signature, Term, Type};
use rustc_hash::FxHashMap;

/// How many steps the blind search tries for each step of the longest proof that it looks for.
const TRIES_PER_STEP: usize = 1_500;
const MAX_LENGTH: usize = 40;
/// How many parts of a sequent are tried as the term that a rule needs.
const MAX_TERMS: usize = 12;
/// Among more hypotheses than this, dropping the spare ones is a help.
const FEW_HYPOTHESES: usize = 8;

impl Rules {
    /// `lemmas` are for a goal about runs.
    pub(super) fn prove(&self, goal: &Proof, lemmas: &[Term], budget: &Budget) -> Option<Proof> {
        self.told(goal, lemmas, &budget.part(0.6)).or_else(|| self.shortest(goal, MAX_LENGTH, budget))
    }

    pub(super) fn told(&self, goal: &Proof, lemmas: &[Term], budget: &Budget) -> Option<Proof> {
        let (sequent, allows) = (goal.sequent(), |rule: &_| self.allows(rule));
        let proof = match sequent.is_temporal() {
            true => auto::prove_temporal(sequent, lemmas, &allows, budget).ok(),
            false => auto::prove_by(sequent, &allows, budget),
        }?;
        self.within_limits(&self.without_thinning(&proof).unwrap_or(proof))
    }

    /// The same proof without the MON that it starts with, if that is only tidiness.
    fn without_thinning(&self, proof: &Proof) -> Option<Proof> {
        let is_idle =
            is_coded(&proof.step()?.rule, Code::Mon) && proof.sequent().hypotheses.len() <= FEW_HYPOTHESES;
        let rest = proof.premises().first().filter(|_| is_idle && !self.limits.exact_axioms)?;
        let (signature, spellings) = (&Signature::default(), &Spellings::default());
        let replayer = Replayer { rules: self, signature, spellings, searching: Searching::Never };
        Some(replayer.run(proof, &Script::of(rest)).0).filter(|proof| proof.open_goals() == 0)
    }

    /// With a MON before each axiom that may have no spare hypotheses.
    fn within_limits(&self, proof: &Proof) -> Option<Proof> {
        let step = proof.step()?;
        if is_axiom(&step.rule) {
            return self.closed_by(proof, step.clone());
        }
        let premises = proof.premises().iter().map(|premise| self.within_limits(premise));
        proof.with_premises(premises.collect::<Option<_>>()?).ok().filter(|_| self.allows(&step.rule))
    }

    fn closed_by(&self, goal: &Proof, axiom: Step) -> Option<Proof> {
        self.by(goal, axiom.clone()).ok().or_else(|| {
            let mut kept = axiom.hypotheses.clone();
            kept.sort_unstable();
            kept.dedup();
            let hypotheses = axiom.hypotheses.iter().map(|old| kept.partition_point(|it| it < old)).collect();
            let thinned =
                self.by(goal, Step { hypotheses: kept, ..Step::new(self.coded(Code::Mon).ok()?) }).ok()?;
            let closed = self.by(thinned.premises().first()?, Step { hypotheses, ..axiom }).ok()?;
            thinned.with_premises(vec![closed]).ok()
        })
    }

    /// A proof of at most `most` steps, and of as few as the blind search can make it.
    pub(super) fn shortest(&self, goal: &Proof, most: usize, budget: &Budget) -> Option<Proof> {
        let most = most.min(MAX_LENGTH);
        let mut search =
            Blind { rules: self, budget, tries_left: most * TRIES_PER_STEP, nodes: FxHashMap::default() };
        search.shortest(goal, most)
    }
}

struct Blind<'a> {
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

impl Blind<'_> {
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
            .flat_map(|at| rules.offers(sequent, &Focus::Hypothesis(at)));
        let deeper =
            inside.filter(|offer| offer.step.place.as_ref().is_some_and(|place| !place.path.is_empty()));
        for offer in rules.offers(sequent, &Focus::All).into_iter().chain(deeper) {
            match offer.needs {
                Needs::Nothing if is_axiom(&offer.step.rule) => {
                    moves.extend(rules.closed_by(goal, offer.step))
                }
                Needs::Nothing => moves.extend(rules.by(goal, offer.step).ok()),
                Needs::Search => {
                    let step = auto::arithmetic_step(sequent, None, self.budget).ok();
                    moves.extend(step.and_then(|step| rules.by(goal, step).ok()));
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

impl Session {
    /// Proves an obligation afresh within the limits, even where `auto` is barred, and in at most
    /// `most` steps if that is given. Says whether it did.
    pub fn solve(&mut self, obligation: usize, most: Option<usize>) -> bool {
        let Some(goal) = self.proof(obligation).map(Proof::pruned) else { return false };
        let budget = Budget::new(self.timeout);
        let proof = match most {
            Some(most) => self.rules.shortest(&goal, most, &budget),
            None => self.rules.prove(&goal, &self.lemmas(obligation), &budget),
        };
        proof.is_some_and(|proof| {
            self.graft_automatic(&super::Cursor { obligation, path: Vec::new() }, proof).is_ok()
        })
    }
}
