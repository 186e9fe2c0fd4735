//! Outlines to typed contexts and machines. As in Rodin, what breaks a rule is reported and left
//! out. The obligations are sound only for a model that keeps these rules.

mod event;
mod machine;
mod notes;
mod scope;
mod witness;

use super::formula::Sort;
use super::read::{ComponentKind, Outline, Piece};
use crate::model::{Context, Diagnostic, Machine};
use crate::wording::did_you_mean;
use rustc_hash::FxHashMap;
use scope::{Checker, Role};
use std::sync::Arc;

/// The most components that may stand above one, by refinement or by extension.
const MAX_ANCESTORS: usize = 200;

#[derive(Clone)]
pub enum Checked {
    Context(Arc<Context>),
    Machine(Arc<Machine>),
}

/// The components of one project, each after those that it builds on.
pub fn project(outlines: &[Outline], prefix: &str, diagnostics: &mut Vec<Diagnostic>) -> Vec<Checked> {
    let mut project = Project { prefix, states: FxHashMap::default(), checked: Vec::new(), diagnostics };
    let mut names = Vec::new();
    for outline in outlines {
        let Piece { text: name, place } = &outline.name;
        if name.is_empty() || project.states.contains_key(name.as_str()) {
            let fault =
                if name.is_empty() { "no name".into() } else { format!("the name `{name}`, which is taken") };
            let message = format!("this {} has {fault}, so it is left out", outline.kind.noun());
            project.diagnostics.push(Diagnostic::error(place.clone(), message));
        } else {
            project.states.insert(name, State::Waiting(outline));
            names.push(name);
        }
    }
    for name in names {
        project.visit(name, 0);
    }
    project.checked
}

enum State<'a> {
    Waiting(&'a Outline),
    Started,
    Done(Checked),
}

struct Project<'a> {
    prefix: &'a str,
    states: FxHashMap<&'a str, State<'a>>,
    checked: Vec<Checked>,
    diagnostics: &'a mut Vec<Diagnostic>,
}

impl Project<'_> {
    fn visit(&mut self, name: &str, depth: usize) {
        let Some(&State::Waiting(outline)) = self.states.get(name).filter(|_| depth <= MAX_ANCESTORS) else {
            return;
        };
        self.states.insert(&outline.name.text, State::Started);
        let is_machine = outline.kind == ComponentKind::Machine;
        let (refined, seen) =
            if is_machine { (&outline.parents[..], &outline.sees) } else { (&[][..], &outline.parents) };
        let abstraction =
            refined.first().and_then(|name| match self.find(name, ComponentKind::Machine, depth)? {
                Checked::Machine(machine) => Some(machine),
                Checked::Context(_) => None,
            });
        if let Some(second) = refined.get(1) {
            self.diagnostics
                .push(Diagnostic::error(second.place.clone(), "a machine can refine only one other"));
        }
        let mut contexts = Vec::new();
        for name in seen {
            if let Some(Checked::Context(context)) = self.find(name, ComponentKind::Context, depth) {
                contexts
                    .extend(context.extends.iter().chain([&context]).map(|context| (context.clone(), name)));
            }
        }
        // Its invariants are hypotheses here, so what the abstract machine sees is seen too.
        let inherited = abstraction.iter().flat_map(|machine| &machine.contexts);
        contexts.extend(inherited.map(|context| (context.clone(), &outline.name)));

        let name = format!("{}{name}", self.prefix);
        let mut checker = Checker::new(&outline.name.text, self.diagnostics);
        let contexts = checker.see(contexts);
        let checked = if is_machine {
            Checked::Machine(Arc::new(machine::check(checker, outline, name, contexts, abstraction)))
        } else {
            Checked::Context(Arc::new(context(checker, outline, name, contexts)))
        };
        self.checked.push(checked.clone());
        self.states.insert(&outline.name.text, State::Done(checked));
    }

    fn find(&mut self, reference: &Piece, kind: ComponentKind, depth: usize) -> Option<Checked> {
        let (name, noun) = (reference.text.as_str(), kind.noun());
        self.visit(name, depth + 1);
        let too_long =
            || format!("the chain of components above this is longer than the limit of {MAX_ANCESTORS}");
        let message = match self.states.get(name) {
            Some(State::Done(checked)) => match (checked, kind) {
                (Checked::Context(found), ComponentKind::Context) if found.extends.len() >= MAX_ANCESTORS => {
                    too_long()
                }
                (Checked::Machine(found), ComponentKind::Machine)
                    if found.lineage().len() > MAX_ANCESTORS =>
                {
                    too_long()
                }
                (Checked::Context(_), ComponentKind::Context)
                | (Checked::Machine(_), ComponentKind::Machine) => {
                    return Some(checked.clone());
                }
                _ => format!("`{name}` is not a {noun}"),
            },
            Some(State::Started) => format!("this goes round in a circle: `{name}` would build on itself"),
            Some(State::Waiting(_)) => too_long(),
            None => {
                format!(
                    "there is no {noun} called `{name}`{}",
                    did_you_mean(name, self.states.keys().copied())
                )
            }
        };
        self.diagnostics.push(Diagnostic::error(reference.place.clone(), message));
        None
    }
}

fn context(mut checker: Checker, outline: &Outline, name: String, extends: Vec<Arc<Context>>) -> Context {
    let carriers = checker.declare(&outline.carriers, Role::Carrier);
    let constants = checker.declare(&outline.identifiers, Role::Constant);
    let axioms = checker.clauses(&outline.facts, "axiom", Sort::Predicate, |_, _| None);
    let constants = checker.settle(&constants, "an axiom");
    Context { name, extends, carriers: carriers.iter().map(|(name, _)| *name).collect(), constants, axioms }
}
