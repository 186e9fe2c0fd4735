//! SPL, the simple programming language of Manna and Pnueli (`.spl`).
//!
//! `parse` reads the program, `layout` numbers its locations, `declare` and `statement` make the
//! transition system, each step of it as a `draft`, and `hoare` writes out the obligations of its
//! types and assertions.

mod array;
mod channel;
mod claims;
mod contract;
mod cursor;
mod declare;
mod draft;
mod family;
mod formula;
mod hoare;
mod initial;
mod layout;
mod locals;
mod parse;
mod region;
mod rendezvous;
mod scope;
mod statement;
mod step;
mod syntax;
#[cfg(test)]
mod tests;

use super::places::Places;
use super::{
    Clause, Diagnostic, Language, Model, Obligation, ObligationSet, Omission, Source, SourceFile, System,
    declare_mentions,
};
use crate::logic::parse::{Dialect, read_whole};
use crate::logic::{Signature, SyntaxError, Term, Type};
use crate::text::printable;
use cursor::Read;
use layout::Layout;
use scope::Scope;
use std::path::Path;
use std::sync::Arc;

#[derive(Debug)]
pub struct Spl;

impl Language for Spl {
    fn extensions(&self) -> &'static [&'static str] {
        &["spl"]
    }

    fn load(&self, source: &Source, set: Option<ObligationSet>) -> Model {
        Model::of_one_file(source, set, load)
    }

    fn formula(&self, text: &str, signature: &Signature) -> Read<Term> {
        let tree = family::with_members_located(&read_whole(text, Dialect::temporal(signature))?, signature)?;
        formula::term(&tree, text, signature, Some(Type::PRED))
    }
}

fn load(file: &SourceFile) -> Model {
    let places = Places::new(file);
    let mut model = compile(file, &places)
        .unwrap_or_else(|error| Model { diagnostics: vec![places.diagnostic(&error)], ..Model::default() });
    model.diagnostics.sort_by(|a, b| a.place.start().cmp(&b.place.start()));
    model
}

fn compile(file: &SourceFile, places: &Places) -> Read<Model> {
    let (program, rest) = parse::program(&file.text)?;
    let stem = Path::new(&file.name).file_stem().unwrap_or_default().to_string_lossy();
    let name = program.name.map_or_else(|| printable(&stem).into(), |name| name.to_string());
    let layout = Layout::of(&program)?;
    let mut scope = Scope {
        text: &file.text,
        places,
        signature: layout.signature.clone(),
        ranges: Default::default(),
        regions: layout.regions.iter().map(|(region, _)| region.clone()).collect(),
        channels: Default::default(),
        warnings: Default::default(),
    };
    let variables = layout.controls.iter().map(|control| control.variable.clone()).collect();
    let mut system = System {
        name,
        variables,
        controls: layout.controls.clone(),
        may_idle: true,
        language: Some(&Spl),
        ..System::default()
    };

    let spans = || program.declarations.iter().map(|declaration| declaration.span.clone());
    let heading = spans().next().zip(spans().next_back()).map_or(0..0, |(first, last)| first.start..last.end);
    let heading = places.excerpt(format!("declarations of {}", system.name), heading);
    let first = declare::declare(&program, &layout, &mut scope, &mut system)?;
    let start = first.step(&scope, &system, &heading);
    system.initialisation = Some(start.event.clone());
    let facts = layout.facts(&scope).into_iter().map(|(label, fact)| scope.clause(&label, fact, &heading));
    system.control_facts.splice(0..0, facts);

    let mut processes = statement::compile(&program.processes, &layout, &scope, &mut system)?;
    contract::attach(&program.promises, &mut processes, &scope, &mut system)?;
    let terminated = system.terminated.clone().unwrap_or(Term::truth(false));

    let mut diagnostics = Vec::<Diagnostic>::new();
    let own_names = scope.signature.clone();
    declare_mentions(&system.transitions, &mut scope.signature);
    let claims = claims::read(rest, &mut scope, &mut diagnostics);
    scope.signature = own_names;
    let mut warnings = scope.warnings.take();
    warnings.sort_by_key(|it| it.span.start);
    warnings.dedup();
    diagnostics.extend(warnings.iter().map(|warning| places.warning(warning)));
    let at_the_end =
        |it: &Clause| scope.clause(it.label.as_str(), terminated.implies(&it.formula), &it.origin);
    system.assertions.extend(claims.postconditions.iter().map(at_the_end));
    (system.invariants, system.properties) = (claims.invariants, claims.properties);
    system.signature = Arc::new(scope.signature.clone());

    let steps = system.transitions.iter().chain(&system.initialisation).map(|step| system.before_after(step));
    if steps.chain(system.claims().map(|claim| claim.formula.clone())).any(|it| it.ty() == Type::INVALID) {
        return Err(SyntaxError::new(0..0, "this program has a statement or claim that is too large"));
    }
    let precondition = program.is_triple().then(|| &processes[0].body[0]);
    let outline = hoare::Outline {
        start: &start,
        processes: &processes,
        precondition,
        postconditions: &claims.postconditions,
    };
    let mut obligations = hoare::obligations(&system, &outline, &mut diagnostics);
    if let Some(first_statement) = precondition {
        first.restrict(&first_statement.assertions, &scope, &mut system, &heading);
    }
    for obligation in &mut obligations {
        obligation.left_out = assumed_by(obligation, &claims.lost, &system);
    }
    obligations.extend(system.temporal_obligations(&claims.lost));
    Ok(Model { obligations, diagnostics, systems: vec![Arc::new(system)], ..Model::default() })
}

/// Those of the `lost` invariants that the obligation would have assumed.
fn assumed_by(obligation: &Obligation, lost: &[Omission], system: &System) -> Vec<Omission> {
    if lost.is_empty() {
        return Vec::new();
    }
    let is_about = |part| obligation.origin.contains(part);
    let mut declarations =
        system.axioms.iter().map(|it| &it.origin).chain(system.initialisation.iter().map(|it| &it.origin));
    match system.invariants.iter().find(|it| is_about(&it.origin)) {
        Some(invariant) => {
            lost.iter().filter(|it| it.place.start() < invariant.origin.place.start()).cloned().collect()
        }
        None if declarations.any(is_about) => Vec::new(),
        None => lost.to_vec(),
    }
}
