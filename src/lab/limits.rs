//! What a sheet and an exercise between them allow.

use super::Task;
use super::format::{Ari, ExerciseText, Finder, SheetText};
use crate::catalogue::RuleId;
use crate::catalogue::{Catalogue, Entry};
use crate::command::Limits;
use crate::logic::Symbol;
use crate::model::Diagnostic;
use crate::wording::did_you_mean;
use rustc_hash::FxHashSet;
use wildmatch::WildMatch;

const TACTICS: [&str; 5] = ["expand", "beta", "split", "decompose", "scatter"];
/// The first so many do one thing at a time, and are allowed even where `auto` is not.
const SMALL_TACTICS: usize = 3;

pub fn limits(
    sheet: &SheetText,
    catalogue: &Catalogue,
    written: &ExerciseText,
    task: &Task,
    finder: Finder,
) -> Result<Limits, Diagnostic> {
    let named = |own: &Option<Vec<String>>, shared: &Option<Vec<String>>| {
        own.as_ref().or(shared.as_ref()).map(|names| rules_named(names, catalogue, finder)).transpose()
    };
    let mut only = named(&written.rules, &sheet.rules)?;
    if let Some(barred) = named(&written.without, &sheet.without)?.filter(|it| !it.is_empty()) {
        let all = || catalogue.entries().iter().map(|entry| entry.rule.name()).collect();
        only = Some(&only.unwrap_or_else(all) - &barred);
    }
    // A certificate may reason as any rule does, so it is allowed only where every rule is.
    let certified = Symbol::from(RuleId::CERT.name());
    let is_listed = |names: &Vec<String>| names.iter().any(|it| it.eq_ignore_ascii_case(certified.as_str()));
    if !written.rules.as_ref().or(sheet.rules.as_ref()).is_some_and(is_listed) {
        only.iter_mut()
            .filter(|it| it.len() < catalogue.entries().len())
            .for_each(|it| _ = it.remove(&certified));
    }
    let no_auto = !written.auto.or(sheet.auto).unwrap_or(matches!(task, Task::Repair(_)));
    let usual = || no_auto.then(|| TACTICS[..SMALL_TACTICS].iter().map(|it| it.to_string()).collect());
    let tactics = written.tactics.as_ref().or(sheet.tactics.as_ref()).cloned().or_else(usual);
    if let Some(name) = tactics.iter().flatten().find(|it| !TACTICS.contains(&it.as_str())) {
        return Err(finder
            .at(name)
            .error(format!("there is no tactic `{name}`: choose from {}", TACTICS.join(", "))));
    }
    Ok(Limits {
        only: only.filter(|only| only.len() < catalogue.entries().len()),
        no_auto,
        tactics,
        no_inference: true,
        no_solver: true,
        no_refute: !written
            .counterexamples
            .or(sheet.counterexamples)
            .unwrap_or(!matches!(task, Task::Decide)),
        no_hints: !written.hints.or(sheet.hints).unwrap_or(true),
        exact_axioms: written.exact_axioms.or(sheet.exact_axioms).unwrap_or(false),
        no_offers: !written.offers.or(sheet.offers).unwrap_or(true),
        lecture_ari: written.ari.or(sheet.ari) == Some(Ari::Lecture),
        budget: None,
    })
}

/// Each name is that of a rule or of a group of rules, or a glob.
fn rules_named(
    names: &[String],
    catalogue: &Catalogue,
    finder: Finder,
) -> Result<FxHashSet<Symbol>, Diagnostic> {
    let mut rules = FxHashSet::default();
    for name in names {
        let glob = WildMatch::new_case_insensitive(name);
        let fits = |entry: &&Entry| glob.matches(entry.name()) || entry.group.eq_ignore_ascii_case(name);
        let found: Vec<_> = catalogue.entries().iter().filter(fits).chain(catalogue.find(name)).collect();
        if found.is_empty() {
            let known =
                catalogue.entries().iter().flat_map(|entry| entry.names().chain([entry.group.as_str()]));
            let advice = if name == "auto" {
                ": write `auto: true` or `auto: false`".into()
            } else {
                did_you_mean(name, known)
            };
            return Err(finder
                .at(name)
                .error(format!("there is no rule or group of rules `{name}`{advice}")));
        }
        rules.extend(found.iter().map(|entry| entry.rule.name()));
    }
    Ok(rules)
}
