//! Event-B, as text or as Rodin's XML.
//!
//! `read` finds the outline of each component, `check` turns outlines into typed contexts and
//! machines, and `generate` writes out their obligations. `formula` types each formula and computes
//! its well-definedness. Going formula by formula is what lets one broken element be reported while
//! the rest loads.

mod check;
mod formula;
mod gather;
mod generate;
mod insert;
mod links;
mod read;
mod rewrite;
pub(super) mod stored;
#[cfg(test)]
mod tests;

pub(super) use gather::{files_in_archive, files_in_folder};

use super::places::Places;
use super::{
    Addition, Clause, Diagnostic, InsertionError, Invariance, Language, Location, Machine, Model,
    ObligationSet, Source, SourceFile, System,
};
use crate::text::printable;
use check::{Checked, Project};
use gather::is_theory;
use std::collections::BTreeMap;
use std::path::Path;
use std::sync::Arc;

#[derive(Debug)]
pub struct EventB;

impl Language for EventB {
    fn extensions(&self) -> &'static [&'static str] {
        &gather::EXTENSIONS
    }

    fn gather(&self, named: SourceFile, path: &Path) -> Result<Vec<SourceFile>, Diagnostic> {
        gather::files_beside(named, path)
    }

    fn without_comments(&self, file: &SourceFile) -> String {
        rewrite::without_comments(file, requested_set(file).is_some())
    }

    fn reworded(&self, file: &SourceFile, change: &dyn Fn(&str) -> String) -> SourceFile {
        rewrite::reworded(file, change)
    }

    fn load(&self, source: &Source, set: Option<ObligationSet>) -> Model {
        let mut model = load_projects(source, set);
        // With an event or a guard left out, a machine has other runs than the user means.
        if !model.has_errors() {
            model
                .obligations
                .extend(model.systems.iter().flat_map(|system| system.temporal_obligations(&[])));
        }
        model
    }
}

/// The files in each folder.
fn projects(source: &Source) -> BTreeMap<&str, Vec<&SourceFile>> {
    let mut projects = BTreeMap::<&str, Vec<&SourceFile>>::new();
    for file in source.files.iter().filter(|file| !is_theory(file)) {
        projects.entry(file.folder()).or_default().push(file);
    }
    projects
}

fn load_projects(source: &Source, set: Option<ObligationSet>) -> Model {
    let mut output = generate::Output::default();
    match set.map(Ok).or_else(|| source.files.iter().find_map(requested_set)) {
        Some(Ok(set)) => output.model.obligation_set = set,
        Some(Err(error)) => output.model.diagnostics.push(error),
        None => {}
    }
    let projects = projects(source);
    let theory = source.files.iter().find(|file| is_theory(file));
    for (folder, files) in &projects {
        let prefix = project_prefix(folder, projects.keys().copied());
        let diagnostics = &mut output.model.diagnostics;
        let mut outlines: Vec<_> = files.iter().flat_map(|file| read::file(file, diagnostics)).collect();
        read::rename_ascii_words(&mut outlines);
        let has_theories = source.files.iter().any(|file| is_theory(file) && file.folder() == *folder);
        let project = Project { outlines: &outlines, prefix: &prefix, has_theories };
        for component in check::project(project, diagnostics) {
            match component {
                Checked::Context(context, gaps) => {
                    generate::context(&context, &gaps, &mut output);
                    output.model.contexts.push(context);
                }
                Checked::Machine(machine, gaps) => {
                    generate::machine(&machine, &gaps, &mut output);
                    output.model.systems.push(Arc::new(system_of(&machine)));
                    output.model.machines.push(machine);
                }
            }
        }
    }
    let mut model = output.model;
    model.diagnostics.sort_by(|a, b| a.place.start().cmp(&b.place.start()));
    model.diagnostics.dedup_by(|a, b| a.place.start() == b.place.start() && a.message == b.message);
    if let Some(theory) = theory {
        let message = "this project uses Rodin's Theory plug-in, which Turnstile does not support: its theories, \
                       and the formulas that use their operators, are left out";
        model.diagnostics.insert(0, Diagnostic::error(Location::file(&theory.name), message));
    } else if projects.is_empty() {
        model.diagnostics.push(Diagnostic::error(source.place(), "this model has no files"));
    }
    model
}

fn system_of(machine: &Arc<Machine>) -> System {
    let signature = machine.signature();
    let is_own = |clause: &&Clause| clause.formula.names().all(|name| signature.get(name).is_some());
    let (first, transitions): (Vec<_>, Vec<_>) =
        machine.events.iter().cloned().partition(|event| event.is_initialisation());
    System {
        name: machine.name.clone(),
        carriers: machine.carriers().collect(),
        constants: machine.constants().cloned().collect(),
        axioms: machine.axioms().cloned().collect(),
        variables: machine.variables.clone(),
        initialisation: first.into_iter().next(),
        transitions,
        invariants: machine.all_invariants().filter(is_own).cloned().collect(),
        properties: machine.properties.clone(),
        signature: Arc::new(signature),
        invariance: Invariance::EventByEvent,
        may_be_partial: true,
        language: Some(&EventB),
        machine: Some(machine.clone()),
        ..System::default()
    }
}

impl Source {
    /// The file of an Event-B model that takes this clause, with its new text.
    pub fn with_addition(&self, addition: &Addition) -> Result<SourceFile, InsertionError> {
        let projects = projects(self);
        let insertion = projects.iter().find_map(|(folder, files)| {
            let prefix = project_prefix(folder, projects.keys().copied());
            insert::inserted(files, addition.site.component.strip_prefix(&prefix)?, addition)
        });
        insertion.unwrap_or_else(|| Err(InsertionError::NoPlace(addition.to_string())))
    }

    /// The obligations that a first-line comment asks for.
    pub fn requested_set(&self) -> Option<ObligationSet> {
        self.files.iter().find_map(requested_set)?.ok()
    }
}

/// What a first line such as `// obligations: textbook` asks for.
fn requested_set(file: &SourceFile) -> Option<Result<ObligationSet, Diagnostic>> {
    let blanks = file.text.len() - file.text.trim_start().len();
    let start = file.text[..blanks].rfind('\n').map_or(0, |end| end + 1);
    let line = file.text[start..].lines().next()?;
    let (key, value) = line.trim().strip_prefix("//")?.split_once(':')?;
    let unknown = |message| Diagnostic::error(Places::new(file).of(start..start + line.len()), message);
    key.trim().eq_ignore_ascii_case("obligations").then(|| value.trim().parse().map_err(unknown))
}

/// What stands before the names of a project's components: nothing if it is alone, else its folder
/// without the folders that hold all the projects.
fn project_prefix<'a>(folder: &str, all: impl Iterator<Item = &'a str>) -> String {
    let shared = |other: &str| folder.split('/').zip(other.split('/')).take_while(|(a, b)| a == b).count();
    let shared = all.map(shared).min().unwrap_or(0);
    let parts = folder.split('/').skip(shared).filter(|part| !part.is_empty());
    parts.map(|part| format!("{}/", printable(part))).collect()
}
