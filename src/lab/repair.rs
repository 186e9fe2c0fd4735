//! Whether a student's version of a model is a repair of the teacher's.

use super::format::{Finder, RepairText};
use super::parts::{KINDS, Parts, Path};
use super::vacuity::Vacuity;
use crate::model::{Diagnostic, Kind, Model, Obligation, Severity, Source};
use crate::wording::did_you_mean;
use rustc_hash::FxHashMap;
use std::sync::{Mutex, PoisonError};
use wildmatch::WildMatch;

#[derive(Debug)]
pub struct Repair {
    /// Patterns for the parts that may be added, and for those that may be changed too.
    add: Vec<String>,
    change: Vec<String>,
    original: Model,
    parts: Parts,
    vacuity: Vacuity,
    /// By the texts of the model: a student asks after every step, and a class finds the same repairs.
    faults: Mutex<FxHashMap<Vec<String>, Option<String>>>,
}

impl Repair {
    pub(super) fn new(text: &RepairText, model: &Model, finder: Finder) -> Result<Repair, Diagnostic> {
        if model.systems.is_empty() {
            return Err(finder.error("only an Event-B machine or an SPL program can be repaired"));
        }
        let usual =
            || if text.change.is_empty() { vec!["guards".into(), "invariants".into()] } else { Vec::new() };
        let (add, parts) = (text.add.clone().unwrap_or_else(usual), Parts::of(model));
        let known = || parts.0.keys().flat_map(Path::words).chain(KINDS);
        for pattern in add.iter().chain(&text.change) {
            if let Some(word) =
                pattern.split('/').find(|word| !known().any(|it| WildMatch::new(word).matches(it)))
            {
                let advice = did_you_mean(word, known());
                return Err(finder.at(pattern).error(format!("the model has no part `{word}`{advice}")));
            }
        }
        let vacuity = Vacuity::new(&text.run_with, model).map_err(|why| finder.error(why))?;
        Ok(Repair {
            add,
            change: text.change.clone(),
            original: model.clone(),
            parts,
            vacuity,
            faults: Mutex::default(),
        })
    }

    /// What the student may do, as a sentence.
    pub fn freedom(&self) -> String {
        let verbs =
            [("add", &self.add), ("change", &self.change)].into_iter().filter(|(_, it)| !it.is_empty());
        let clauses: Vec<_> = verbs.map(|(verb, parts)| format!("{verb} {}", parts.join(", "))).collect();
        if clauses.is_empty() {
            "Nothing may be changed.".into()
        } else {
            format!("You may {}.", clauses.join("; and "))
        }
    }

    /// Why this model would earn nothing even with all its obligations proved.
    pub fn fault(&self, source: &Source, model: &Model) -> Option<String> {
        let key: Vec<String> = source.files.iter().map(|file| file.text.clone()).collect();
        let faults = || self.faults.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some(known) = faults().get(&key) {
            return known.clone();
        }
        let error = model.diagnostics.iter().find(|it| it.severity == Severity::Error);
        let fault = error
            .map(|error| format!("the model has an error: {}: {}", error.place, error.message))
            .or_else(|| self.trespass(&Parts::of(model)))
            .or_else(|| self.lost_obligation(model))
            .or_else(|| self.vacuity.fault(&self.original, model));
        faults().insert(key, fault.clone());
        fault
    }

    fn trespass(&self, parts: &Parts) -> Option<String> {
        let may_change = |path: &Path| self.change.iter().any(|pattern| path.fits(pattern, false));
        let may_add =
            |path: &Path| self.add.iter().chain(&self.change).any(|pattern| path.fits(pattern, true));
        let is_gone = |path: &&Path| !parts.0.contains_key(path);
        let is_a_promise = |path: &&Path| {
            ["header", "events", "invariants", "properties", "assertions"].contains(&path.kind)
        };
        if let Some(path) = self.parts.0.keys().filter(is_gone).find(is_a_promise) {
            return Some(format!("{path} was removed, which repairs nothing"));
        }
        for (path, content) in self.parts.0.iter().filter(|(path, _)| !may_change(path)) {
            match parts.0.get(path) {
                None => return Some(format!("{path} is fixed, but was removed")),
                Some(now) if now != content => return Some(format!("{path} is fixed, but was changed")),
                Some(_) => {}
            }
        }
        // All the parts of a new event stand or fall with it.
        let whole =
            |path: &Path| path.of_event().filter(|it| !self.parts.0.contains_key(it)).unwrap_or(path.clone());
        let mut added = parts.0.keys().filter(|path| !self.parts.0.contains_key(path)).map(whole);
        added.find(|path| !may_add(path)).map(|path| format!("{path} may not be added. {}", self.freedom()))
    }

    /// A context that no machine sees has no parts, so its obligations must stay as they are.
    fn lost_obligation(&self, model: &Model) -> Option<String> {
        let is_apart = |it: &&Obligation| !self.parts.0.keys().any(|path| path.component == it.component);
        let stays = |old: &Obligation| {
            model.obligations.iter().any(|new| new.name == old.name && new.sequent == old.sequent)
        };
        let has_namesake = |old: &Obligation| model.obligations.iter().any(|new| new.name == old.name);
        let is_claim = |it: &&Obligation| {
            matches!(it.kind, Kind::Theorem | Kind::DeadlockFree | Kind::LoopFalls | Kind::Postcondition)
        };
        let old = || self.original.obligations.iter();
        let lost = old()
            .filter(is_apart)
            .find(|it| !stays(it))
            .or_else(|| old().filter(is_claim).find(|it| !has_namesake(it)));
        lost.map(|it| format!("the obligation {} was changed or removed, which repairs nothing", it.name))
    }
}
