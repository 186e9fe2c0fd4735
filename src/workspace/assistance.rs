//! Offers, completion and searches.

use super::Workspace;
use crate::assist::offers_at;
use crate::assist::{Focus, Needs, Offer, StoredNote, inquiry_into};
use crate::auto::folded_names;
use crate::command::{Completer, Completion};
use crate::jobs::{Finding, Job, JobMaker, StoredProofs, Task, accept_finding};
use crate::logic::{Sequent, Symbol};
use crate::model::Diagnostic;
use crate::outcome::{Error, Outcome};
use crate::session::{Cursor, Session};

impl Workspace {
    /// None where the exercise has the student name each rule.
    pub fn offers(&self, focus: &Focus) -> Vec<Offer<'_>> {
        let rules = &self.rules;
        let (Some(goal), false) = (self.goal(), rules.limits.no_offers) else { return Vec::new() };
        let mut offers = offers_at(rules, goal.sequent(), focus);
        if rules.limits.exact_axioms {
            // An axiom fits in shape even where the exercise wants spare hypotheses dropped first.
            offers
                .retain(|it| it.needs != Needs::Nothing || rules.by(&goal.pruned(), it.step.clone()).is_ok());
        }
        offers
    }

    pub fn complete(&self, line: &str) -> Completion {
        let offered = || self.offers(&Focus::All).into_iter().map(|offer| offer.entry).collect();
        Completer { session: self, rules: &self.rules, offered: &offered }.complete(line)
    }

    pub fn has_why(&self) -> bool {
        !self.rules.limits.no_refute && inquiry_into(self).is_ok()
    }

    pub fn obstacle(&self, sequent: &Sequent) -> Option<String> {
        self.assistant.obstacles.at(self, sequent)
    }

    /// What came of the proof that Rodin stored for an obligation.
    pub fn stored_note(&self, obligation: usize) -> Option<&StoredNote> {
        self.assistant.stored.about(self, obligation)
    }

    pub fn contradictions(&self) -> impl Iterator<Item = &Diagnostic> {
        self.assistant.contradictions.warnings()
    }

    pub fn learn_hints_from(&mut self, solved: &Session) {
        self.assistant.hints.learn_from(solved);
    }

    /// The command that the last hint for the current goal comes to, once there has been one.
    #[cfg(test)]
    pub fn hinted_command(&self) -> Option<String> {
        self.assistant.hints.command_for(self, &self.rules, self.cursor())
    }

    pub fn job(&self, task: Task) -> Result<Job, Error> {
        Ok(self.job_maker().job(task)?)
    }

    pub fn jobs_for(&self, obligations: &[usize]) -> Result<Vec<Job>, Error> {
        Ok(self.job_maker().jobs_for(obligations)?)
    }

    pub fn jobs_for_all(&self) -> Result<Vec<Job>, Error> {
        Ok(self.job_maker().jobs_for_all()?)
    }

    pub fn quick_refutations(&self) -> Vec<Job> {
        self.job_maker().quick_refutations()
    }

    /// The named definitions that the current goal uses.
    pub fn folded_names(&self) -> Vec<Symbol> {
        self.goal().map(|goal| folded_names(goal.sequent())).unwrap_or_default()
    }

    pub(super) fn job_maker(&self) -> JobMaker<'_> {
        // An exercise's model has no path, so no stored proof can do a student's work.
        let stored = self.proof_files.as_ref().zip(self.model_path());
        let stored = stored.map(|(files, model)| StoredProofs { files, model });
        JobMaker { session: self, rules: &self.rules, stored, timeout: self.timeout }
    }

    pub fn accept(&mut self, finding: Finding) -> Result<Outcome, Error> {
        let known = self.contradictions().count();
        let accepted = accept_finding(&mut self.session, &self.rules, &mut self.assistant, finding);
        let warning = self.contradictions().nth(known).map(|it| format!("Warning: {}", it.message));
        if let Some(warning) = warning {
            self.add_notice(&warning);
        }
        Ok(self.recorded(Outcome::Searched(accepted?.into())))
    }

    /// Puts in place the [solution](JobMaker::solution) of an obligation, and says whether it found one.
    pub fn solve(&mut self, obligation: usize, most: Option<usize>) -> bool {
        let Some(proof) = self.job_maker().solution(obligation, most) else { return false };
        let edited = self.session.graft_automatic(&Cursor { obligation, path: Vec::new() }, proof, None);
        edited.map(|edited| self.recorded(Outcome::Edited(edited))).is_ok()
    }
}
