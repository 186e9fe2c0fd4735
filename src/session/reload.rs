//! Puts proofs on the obligations of a model: after loading a file, and after an edit.

use super::command::Spellings;
use super::error::refuse;
use super::file::{SavedProof, write_atomically};
use super::replay::{Replayer, Searching};
use super::values::Values;
use super::work::Work;
use super::{Error, ModelUsed, Session};
use crate::auto::{Counterexample, refute_quickly};
use crate::kernel::Verdict;
use crate::model::{Model, Obligation, Source};
use crate::wording::counted;
use rayon::prelude::*;
use rustc_hash::{FxHashMap, FxHashSet};
use std::sync::Arc;

impl Session {
    /// Replays each proof on the obligation of its name; the rest become orphans.
    pub(super) fn restore(&mut self, proofs: &[SavedProof], searching: Searching) {
        let mut versions: FxHashMap<&str, Vec<&SavedProof>> = FxHashMap::default();
        proofs.iter().for_each(|proof| versions.entry(&proof.obligation).or_default().push(proof));
        let obligations = self.model.obligations.iter().enumerate();
        let claimed: Vec<_> = obligations
            .filter_map(|(index, it)| Some((index, it, versions.remove(it.name.as_str())?)))
            .collect();
        let rules = &self.rules;
        let restored: Vec<_> = claimed
            .into_par_iter()
            // Marking has threads of its own, and a slow hand-in must not hold up the shared ones.
            .with_min_len(if self.part.is_some() { usize::MAX } else { 16 })
            .map_init(Spellings::default, |spellings, (index, obligation, versions)| {
                let replayer = Replayer { rules, signature: &obligation.signature, spellings, searching };
                let work = replayer.restore(obligation, &versions);
                let is_doubted =
                    versions.iter().any(|it| it.refute) && work.proof.verdict() != Verdict::Proved;
                let is_wanted = is_doubted && !rules.limits.no_refute;
                (index, work, is_wanted.then(|| refuted(obligation, &versions)).flatten())
            })
            .collect();
        for (index, work, counterexample) in restored {
            counterexample.into_iter().for_each(|found| self.remember(index, work.proof.sequent(), found));
            self.works[index] = work;
        }
        let mut orphans: Vec<SavedProof> = versions.into_values().filter_map(SavedProof::merged).collect();
        orphans.retain(|orphan| orphan.steps.steps() > 0 || !orphan.spare.is_empty());
        orphans.sort_by(|a, b| a.obligation.cmp(&b.obligation));
        self.orphans = Arc::new(orphans);
    }

    /// Relabelling an invariant renames its obligations. So an untouched obligation that `is_new`
    /// gets a copy of an orphan which had the same goal, if all of its steps fit.
    pub(super) fn follow_renames(&mut self, is_new: impl Fn(&str) -> bool, searching: Searching) {
        let spellings = &Spellings::default();
        for (obligation, work) in self.model.obligations.iter().zip(&mut self.works) {
            if self.orphans.is_empty() || !work.is_untouched() || !is_new(&obligation.name) {
                continue;
            }
            let replayer =
                Replayer { rules: &self.rules, signature: &obligation.signature, spellings, searching };
            let is_alike = |orphan: &&SavedProof| {
                differ_in_one_part(&orphan.obligation, &obligation.name)
                    && spellings.is(&obligation.sequent.goal, &orphan.goal)
            };
            let mut runs =
                self.orphans.iter().filter(is_alike).map(|it| replayer.run(&work.proof, &it.steps));
            if let Some((proof, _)) = runs.find(|(_, leftovers)| leftovers.is_empty()) {
                work.proof = proof;
            }
        }
    }

    /// Regenerates the obligations from `source` and replays the proofs on those that changed.
    pub fn reload(&mut self, source: Source) -> String {
        let model = Model::load(&source, self.chosen_set);
        let new_index: FxHashMap<&str, usize> =
            model.obligations.iter().enumerate().map(|(index, it)| (it.name.as_str(), index)).collect();
        let unchanged = |old: &Obligation| {
            new_index
                .get(old.name.as_str())
                .copied()
                .filter(|new| model.obligations[*new].sequent == old.sequent)
        };
        let moved: Vec<Option<usize>> = self.obligations().iter().map(unchanged).collect();
        let old_names: FxHashSet<String> = self.obligations().iter().map(|it| it.name.clone()).collect();
        let current = self.obligation().and_then(|it| new_index.get(it.name.as_str()).copied());
        let is_same_goal = moved.get(self.cursor.obligation).is_some_and(Option::is_some);

        let mut proofs = self.orphans.to_vec();
        let mut works: Vec<Work> = model.obligations.iter().map(Work::new).collect();
        self.contradictions.clear();
        let mut counterexamples = vec![FxHashMap::default(); works.len()];
        for (old, new) in moved.iter().enumerate() {
            match new {
                Some(new) if self.works[old].leftovers.is_empty() => {
                    works[*new] = self.works[old].clone();
                    counterexamples[*new] = std::mem::take(&mut self.counterexamples[old]);
                }
                _ => proofs.extend(self.saved_proof(old)),
            }
        }
        let old_works = std::mem::replace(&mut self.works, works);
        (self.source, self.model, self.counterexamples) = (source, model, counterexamples);
        self.keep_edited_model();
        self.restore(&proofs, Searching::ForArithmetic);
        self.follow_renames(|name| !old_names.contains(name), Searching::ForArithmetic);
        // Kept steps that now fit have changed the proof behind the history's back.
        let is_as_it_was =
            |old: usize, new: usize| old_works[old].proof.steps() == self.works[new].proof.steps();
        self.history.carry_over(|old| moved.get(old)?.filter(|new| is_as_it_was(old, *new)));

        let path = std::mem::take(&mut self.cursor).path;
        self.select(current.unwrap_or(0));
        if is_same_goal {
            self.select_goal(path);
        }
        self.autosave_all();
        let errors = if self.model.has_errors() { ", which has errors" } else { "" };
        format!("Reloaded the model{errors}: {}", self.summary())
    }

    /// The totals, and what awaits repair.
    pub fn summary(&self) -> String {
        let is_broken = |work: &&Work| work.leftovers.iter().any(|leftover| leftover.at.is_some());
        let mut summary = self.totals().to_string();
        match self.works.iter().filter(is_broken).count() {
            0 => {}
            broken => summary += &format!("; {} to repair", counted(broken, "proof")),
        }
        if !self.orphans.is_empty() {
            summary += &format!("; {} kept for vanished obligations", counted(self.orphans.len(), "proof"));
        }
        summary
    }

    pub fn reload_from_disk(&mut self) -> Result<String, Error> {
        let path = self.model_path.as_ref().ok_or_else(|| refuse!("this model is not in a file"))?;
        let source = Source::read(path).map_err(|error| refuse!("{}: {}", error.place, error.message))?;
        self.model_used = ModelUsed::Disk;
        Ok(self.reload(source))
    }

    /// Reloads if the model on disk is no longer the one in use. Says so once if it has gone.
    pub fn reload_if_changed(&mut self) -> Option<String> {
        let read = Source::read(self.model_path.as_ref()?);
        let now = if read.is_ok() { ModelUsed::Disk } else { ModelUsed::Snapshot };
        let was_on_disk = std::mem::replace(&mut self.model_used, now) == ModelUsed::Disk;
        match read {
            Ok(source) => (source != self.source).then(|| self.reload(source)),
            Err(error) => was_on_disk
                .then(|| format!("{}: {}; going on with the model as it was", error.place, error.message)),
        }
    }

    /// Gives one of the model's files new text, on disk too if it came from there, and reloads.
    pub fn edit_model(&mut self, name: &str, text: String) -> Result<String, Error> {
        self.check_editable()?;
        let mut source = self.source.clone();
        let file = source.files.iter_mut().find(|file| file.name == name);
        let file = file.ok_or_else(|| refuse!("the model has no file {name}"))?;
        if let Some(model) = self.model_path.as_ref().filter(|_| self.model_used == ModelUsed::Disk) {
            if Source::read(model).is_ok_and(|on_disk| on_disk != self.source) {
                return Err(refuse!(
                    "{name} was changed by another program meanwhile, so it was not written"
                ));
            }
            let path = if model.is_dir() { model.join(name) } else { model.clone() };
            if !path.ends_with(name) {
                return Err(refuse!("{name} cannot be changed from here: edit it, then `reload`"));
            }
            write_atomically(&path, &text)
                .map_err(|error| refuse!("cannot write {}: {error}", path.display()))?;
        }
        file.text = text;
        Ok(self.reload(source))
    }
}

/// By saved values that the evaluator confirms, or else by a quick search.
fn refuted(obligation: &Obligation, versions: &[&SavedProof]) -> Option<Counterexample> {
    let saved = versions.iter().rfind(|it| !it.values.is_empty());
    let confirmed = saved.and_then(|it| Values::read(&it.values, &obligation.sequent).ok()?.confirmed());
    confirmed.or_else(|| refute_quickly(&obligation.sequent))
}

fn differ_in_one_part(a: &str, b: &str) -> bool {
    let (a, b) = (a.split('/'), b.split('/'));
    a.clone().count() == b.clone().count() && a.zip(b).filter(|(a, b)| a != b).count() == 1
}
