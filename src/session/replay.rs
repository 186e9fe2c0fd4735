//! Runs a script on a goal. What fits goes through the kernel; what does not is kept for repair.

use super::command::{Context, Resolved, RuleUse, Spellings};
use super::error::refuse;
use super::file::{SavedCertificate, SavedProof, SavedStep};
use super::renaming::{Renaming, new_names};
use super::rules::is_coded;
use super::search::arithmetic;
use super::work::Work;
use super::{Error, Leftover, Rules, Script};
use crate::auto::Budget;
use crate::kernel::{Code, Fact, MAX_PROOF_DEPTH, Proof, Refusal, Step, Verdict};
use crate::logic::{Signature, Symbol};
use crate::model::Obligation;
use std::sync::Arc;
use std::time::Duration;

/// Whether an ARI step may look for a new certificate when its own no longer fits.
#[derive(Clone, Copy, PartialEq)]
pub enum Searching {
    Never,
    ForArithmetic,
}

/// Of the versions of one proof, the last so many are replayed.
const MAX_VERSIONS: usize = 16;
const ARITHMETIC_TIMEOUT: Duration = Duration::from_millis(250);

pub struct Replayer<'a> {
    pub rules: &'a Rules,
    pub signature: &'a Signature,
    pub spellings: &'a Spellings,
    pub searching: Searching,
}

/// The state of one replay.
struct Run<'a> {
    steps: &'a [SavedStep],
    path: Vec<usize>,
    leftovers: Vec<Leftover>,
    renaming: Renaming,
}

impl Run<'_> {
    /// Takes the next subtree without running it.
    fn take(&mut self) -> Script {
        let script = Script::take(&mut self.steps);
        Script(script.0.iter().map(|step| self.renaming.step(step).into_owned()).collect())
    }

    fn set_aside(&mut self) {
        let script = self.take();
        keep_spare(&mut self.leftovers, script);
    }
}

impl Replayer<'_> {
    /// The best of the saved versions of an obligation's proof, with the others kept as spares.
    pub fn restore(&self, obligation: &Obligation, versions: &[&SavedProof]) -> Work {
        let mut work = Work::new(obligation);
        let (untried, tried) = versions.split_at(versions.len().saturating_sub(MAX_VERSIONS));
        let mut runs: Vec<_> = tried.iter().map(|it| (self.run(&work.proof, &it.steps), &it.steps)).collect();
        runs.sort_by_key(|((proof, _), _)| (proof.verdict() == Verdict::Proved, proof.steps()));
        if let Some((best, _)) = runs.pop() {
            (work.proof, work.leftovers) = best;
        }
        let spares = runs
            .into_iter()
            .map(|(_, script)| script)
            .chain(untried.iter().map(|it| &it.steps))
            .chain(versions.iter().flat_map(|it| &it.spare));
        spares.for_each(|script| keep_spare(&mut work.leftovers, script.clone()));
        work
    }

    /// The proof of `goal` by the steps that fit, and the rest, with paths from `goal`.
    pub fn run(&self, goal: &Proof, script: &Script) -> (Proof, Vec<Leftover>) {
        let mut run =
            Run { steps: &script.0, path: Vec::new(), leftovers: Vec::new(), renaming: Renaming::default() };
        let proof = self.subtree(&goal.pruned(), &mut run);
        script
            .subtrees(script.0.len() - run.steps.len())
            .for_each(|extra| keep_spare(&mut run.leftovers, extra));
        (proof, run.leftovers)
    }

    fn subtree(&self, goal: &Proof, run: &mut Run) -> Proof {
        let (start, kept, mark) = (run.steps, run.leftovers.len(), run.renaming.mark());
        let Some(saved @ SavedStep::Step { names, .. }) = run.steps.split_off_first() else {
            return goal.clone();
        };
        run.renaming.avoid(names, goal.sequent(), self.signature);
        let step = run.renaming.step(saved);
        let SavedStep::Step { by, cases, certificate, names: brought, .. } = &*step else {
            return goal.clone();
        };
        let proof =
            self.step(goal, by, brought, certificate.as_ref(), run.path.len()).and_then(|(node, doubt)| {
                if !names.is_empty() {
                    let pairs = names.iter().zip(new_names(&node));
                    pairs.for_each(|(saved, now)| run.renaming.set(Symbol::new(saved), now));
                }
                let proof = match cases.len() == step.goals() && !cases.is_empty() {
                    true => self.cases(&node, cases, run)?,
                    false => self.premises(&node, step.goals(), run)?,
                };
                doubt.filter(|_| run.leftovers.len() > kept).map_or(Ok(proof), Err)
            });
        run.renaming.rewind(mark);
        proof.unwrap_or_else(|error| {
            run.steps = start;
            run.leftovers.truncate(kept);
            let (at, script) = (Some(run.path.clone()), run.take());
            run.leftovers.push(Leftover { at, reason: error.to_string(), script });
            goal.clone()
        })
    }

    /// Side conditions come first and may come and go, so subtrees are paired with premises from the end.
    fn premises(&self, node: &Proof, written: usize, run: &mut Run) -> Result<Proof, Error> {
        let count = node.premises().len();
        for _ in (count..written).take(run.steps.len()) {
            run.set_aside();
        }
        let mut premises = node.premises().to_vec();
        for (index, premise) in premises.iter_mut().enumerate().skip(count.saturating_sub(written)) {
            run.path.push(index);
            *premise = self.subtree(premise, run);
            run.path.pop();
        }
        node.with_premises(premises).map_err(|refusal| refuse!("this step {refusal}"))
    }

    /// Transitions come and go as the model is edited, so their subtrees are paired by name.
    fn cases(&self, node: &Proof, written: &[String], run: &mut Run) -> Result<Proof, Error> {
        let mut waiting: Vec<_> = super::temporal::cases(node).into_iter().enumerate().collect();
        let mut premises = node.premises().to_vec();
        for case in written {
            let Some(found) = waiting.iter().position(|(_, name)| name == case) else {
                run.set_aside();
                continue;
            };
            let (index, _) = waiting.remove(found);
            run.path.push(index);
            premises[index] = self.subtree(&premises[index], run);
            run.path.pop();
        }
        node.with_premises(premises).map_err(|refusal| refuse!("this step {refusal}"))
    }

    /// The step as written or else, with the reason why that failed, the step without the
    /// hypotheses that are gone. The second stands only if all the steps after it fit.
    fn step(
        &self,
        goal: &Proof,
        text: &str,
        brought: &[String],
        certificate: Option<&SavedCertificate>,
        depth: usize,
    ) -> Result<(Proof, Option<Error>), Error> {
        let mut command = RuleUse::parse(text)?;
        if depth >= MAX_PROOF_DEPTH {
            return Err(refuse!("{} {}", command.rule, Refusal::TooDeep));
        }
        let context = Context::new(goal, self.signature, self.rules, self.spellings).bringing(brought);
        let attempt = |command: &RuleUse| match context.resolve(command)? {
            Resolved::Applied(proof) => Ok(proof),
            Resolved::Uncertified(step) => self.certified(goal, step, certificate),
        };
        let error = match attempt(&command) {
            Ok(proof) => return Ok((proof, None)),
            Err(error) => error,
        };
        match context.without_missing(&mut command).then(|| attempt(&command)) {
            Some(Ok(proof)) => Ok((proof, Some(error))),
            _ => Err(error),
        }
    }

    fn certified(&self, goal: &Proof, step: Step, saved: Option<&SavedCertificate>) -> Result<Proof, Error> {
        let checked = self.checked(goal, step.clone(), saved);
        if checked.is_ok() || self.searching == Searching::Never || !is_coded(&step.rule, Code::Arithmetic) {
            return checked;
        }
        let found = arithmetic(goal.sequent(), &step, &Budget::new(ARITHMETIC_TIMEOUT))?;
        // A step that closed its goal must not pass for one that merely simplifies it.
        if found.place != step.place && saved.is_some() {
            return Err(refuse!("{} can no longer show {}", step.rule.name(), goal.sequent().goal));
        }
        self.rules.by(goal, found)
    }

    fn checked(&self, goal: &Proof, step: Step, saved: Option<&SavedCertificate>) -> Result<Proof, Error> {
        let Some(saved) = saved else { return self.rules.by(goal, step) };
        let (name, read) = (step.rule.name(), saved.read(self.rules.catalogue()));
        let certificate =
            Arc::new(read.ok_or_else(|| refuse!("{name} has a certificate that cannot be read"))?);
        super::outside::check_question(goal.sequent(), &step, &certificate)?;
        let missing = |fact: &Fact| match fact {
            Fact::Hypothesis(it)
                if !goal.sequent().assumptions().chain(&step.terms).any(|found| found == it) =>
            {
                Some(refuse!("{name} relied on the hypothesis {it}, which is not there"))
            }
            _ => None,
        };
        let proof = self.rules.by(goal, Step { certificate: Some(certificate.clone()), ..step.clone() });
        proof.map_err(|error| certificate.facts.iter().find_map(missing).unwrap_or(error))
    }
}

pub fn keep_spare(leftovers: &mut Vec<Leftover>, script: Script) {
    if script.steps() > 0 {
        leftovers.push(Leftover::spare(script));
    }
}
