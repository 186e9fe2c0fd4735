//! From a session's proofs to their saved form, and back by replaying them.

use crate::assist::RunClaim;
use crate::auto::{Counterexample, refute_quickly};
use crate::command::{Replayer, Rules, Searching, Spellings, Values, keep_spare, script_with};
use crate::kernel::{Code, Form, Proof, Verdict};
use crate::model::{Model, Obligation};
use crate::session::{Leftover, SavedProof, Script, Session, Status};
use rayon::prelude::*;
use rustc_hash::FxHashMap;
use std::sync::Arc;
use std::time::Duration;

/// Of the versions of one proof, the last so many are replayed.
const MAX_VERSIONS: usize = 16;
const TIME_FOR_A_RUN: Duration = Duration::from_secs(10);

pub fn saved_proof(session: &Session, index: usize) -> Option<SavedProof> {
    let (obligation, leftovers) = (session.obligations().get(index)?, session.leftovers(index));
    let proof = session.proof(index)?;
    let refute = session.status(index) == Status::Refuted;
    let refutation = if refute { session.counterexample(index, &obligation.sequent) } else { None };
    (refute || !session.is_untouched(index)).then(|| SavedProof {
        obligation: obligation.name.clone(),
        goal: obligation.sequent.goal.to_string(),
        refute,
        values: refutation.map(|it| it.in_full()).unwrap_or_default(),
        steps: script_with(proof, leftovers),
        answer: Vec::new(),
        spare: leftovers.iter().filter(|it| it.at.is_none()).map(|it| it.script.clone()).collect(),
    })
}

pub struct Restorer<'a> {
    pub rules: &'a Rules,
    pub searching: Searching,
    /// Marking has threads of its own, and a slow hand-in must not hold up the shared ones.
    pub is_parallel: bool,
}

impl Restorer<'_> {
    /// Replays each proof on the obligation of its name; the rest become orphans.
    pub fn restore(&self, session: &mut Session, proofs: &[SavedProof]) {
        let mut versions: FxHashMap<&str, Vec<&SavedProof>> = FxHashMap::default();
        proofs.iter().for_each(|proof| versions.entry(&proof.obligation).or_default().push(proof));
        let obligations = session.obligations().iter().enumerate();
        let claimed: Vec<_> = obligations
            .filter_map(|(index, it)| Some((index, it, versions.remove(it.name.as_str())?)))
            .collect();
        let Restorer { rules, searching, is_parallel } = *self;
        let model = session.model();
        let restored: Vec<_> = claimed
            .into_par_iter()
            .with_min_len(if is_parallel { 16 } else { usize::MAX })
            .map_init(Spellings::default, |spellings, (index, obligation, versions)| {
                let replayer = Replayer { rules, signature: &obligation.signature, spellings, searching };
                let (proof, leftovers) = best_version(&replayer, model, obligation, &versions);
                let is_doubted = versions.iter().any(|it| it.refute) && proof.verdict() != Verdict::Proved;
                let is_wanted = is_doubted && !rules.limits.no_refute;
                (index, proof, leftovers, is_wanted.then(|| refuted(model, obligation, &versions)).flatten())
            })
            .collect();
        for (index, proof, leftovers, counterexample) in restored {
            if let Some(found) = counterexample {
                session.remember(index, &session.obligations()[index].sequent.clone(), found);
            }
            session.install(index, proof, leftovers);
        }
        let mut orphans: Vec<SavedProof> = versions.into_values().filter_map(SavedProof::merged).collect();
        orphans.retain(|orphan| orphan.steps.steps() > 0 || !orphan.spare.is_empty());
        orphans.sort_by(|a, b| a.obligation.cmp(&b.obligation));
        session.install_orphans(orphans);
    }

    /// Relabelling an invariant renames its obligations. So an untouched obligation that `is_new`
    /// gets a copy of an orphan which had the same goal, if all of its steps fit.
    pub fn follow_renames(&self, session: &mut Session, is_new: impl Fn(&str) -> bool) {
        let (rules, searching, spellings) = (self.rules, self.searching, &Spellings::default());
        for index in 0..session.obligations().len() {
            let obligation = &session.obligations()[index];
            if session.orphans().is_empty() || !session.is_untouched(index) || !is_new(&obligation.name) {
                continue;
            }
            let replayer = Replayer { rules, signature: &obligation.signature, spellings, searching };
            let is_alike = |orphan: &&SavedProof| {
                differ_in_one_part(&orphan.obligation, &obligation.name)
                    && spellings.is(&obligation.sequent.goal, &orphan.goal)
            };
            let goal = Proof::open(obligation.sequent.clone());
            let mut runs = session.orphans().iter().filter(is_alike).map(|it| replayer.run(&goal, &it.steps));
            if let Some((proof, leftovers)) = runs.find(|(_, leftovers)| leftovers.is_empty()) {
                session.install(index, proof, leftovers);
            }
        }
    }
}

/// The best of the saved versions of an obligation's proof, with the others kept as spares.
fn best_version(
    replayer: &Replayer,
    model: &Model,
    obligation: &Obligation,
    versions: &[&SavedProof],
) -> (Proof, Vec<Leftover>) {
    let goal = Proof::open(obligation.sequent.clone());
    let (untried, tried) = versions.split_at(versions.len().saturating_sub(MAX_VERSIONS));
    let mut runs: Vec<_> =
        tried.iter().map(|it| (replayed(replayer, model, obligation, &it.steps), &it.steps)).collect();
    runs.sort_by_key(|((proof, _), _)| (proof.verdict() == Verdict::Proved, proof.steps()));
    let (proof, mut leftovers) = runs.pop().map_or((goal, Vec::new()), |(best, _)| best);
    let spares = runs
        .into_iter()
        .map(|(_, script)| script)
        .chain(untried.iter().map(|it| &it.steps))
        .chain(versions.iter().flat_map(|it| &it.spare));
    spares.for_each(|script| keep_spare(&mut leftovers, script.clone()));
    (proof, leftovers)
}

/// Steps that start with a rule about time are for the obligation as restated about runs.
fn replayed(
    replayer: &Replayer,
    model: &Model,
    obligation: &Obligation,
    steps: &Script,
) -> (Proof, Vec<Leftover>) {
    let as_stated = replayer.run(&Proof::open(obligation.sequent.clone()), steps);
    if as_stated.0.step().is_some() || steps.steps() == 0 || replayer.rules.limits.no_inference {
        return as_stated;
    }
    let is_about_time = |proof: &Proof| {
        proof.step().is_some_and(|it| matches!(it.rule.form(), Form::Coded(Code::Temporal(_))))
    };
    let restated = model.restated(obligation).map(|it| replayer.run(&Proof::open(it), steps));
    restated.filter(|(proof, _)| is_about_time(proof)).unwrap_or(as_stated)
}

/// By saved values that are confirmed again, or else by a quick search. A run is not saved, since the model
/// checker finds the same one again.
fn refuted(model: &Model, obligation: &Obligation, versions: &[&SavedProof]) -> Option<Counterexample> {
    if let Some(claim) = RunClaim::of(model, obligation) {
        return claim.refute_at_length(TIME_FOR_A_RUN, &Arc::default());
    }
    let saved = versions.iter().rfind(|it| !it.values.is_empty());
    let confirmed = saved.and_then(|it| Values::read(&it.values, &obligation.sequent).ok()?.confirmed());
    confirmed.or_else(|| refute_quickly(&obligation.sequent))
}

fn differ_in_one_part(a: &str, b: &str) -> bool {
    let (a, b) = (a.split('/'), b.split('/'));
    a.clone().count() == b.clone().count() && a.zip(b).filter(|(a, b)| a != b).count() == 1
}
