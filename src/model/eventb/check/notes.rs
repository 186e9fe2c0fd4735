//! Fairness and temporal properties, which a machine keeps in comments so that other tools read it.

use super::scope::Checker;
use crate::logic::parse::{is_name_part, names_in, spin_warning};
use crate::logic::{Signature, Symbol, SyntaxError, parse_temporal, well_definedness};
use crate::model::eventb::read::{Note, Piece};
use crate::model::{
    Clause, Event, Excerpt, Fairness, Logic, Machine, Property, declare_lemma, declare_mentions,
};
use crate::text::printable;
use crate::wording::did_you_mean;
use std::sync::Arc;

pub fn apply(checker: &mut Checker, notes: &[Note], machine: &mut Machine) {
    for note in notes {
        if let Note::Fair(fairness, events) = note {
            make_fair(checker, *fairness, events, machine);
        }
    }
    let mut signature = machine.signature();
    if notes.iter().any(|note| matches!(note, Note::Property(..))) {
        let events: Vec<_> = machine.events.iter().filter(|it| !it.is_initialisation()).cloned().collect();
        for invariant in machine.all_invariants() {
            if invariant.formula.names().all(|name| signature.get(name).is_some()) {
                declare_lemma(invariant.label, invariant.formula.clone(), &mut signature);
            }
        }
        declare_mentions(&events, &mut signature);
    }
    for note in notes {
        if let Note::Property(logic, name, formula) = note {
            let property = property(checker, *logic, name, formula, &signature, machine);
            machine.properties.extend(property);
        }
    }
}

/// The entries of `a, b(x, y) c`: each event, with the parameters for whose values it is fair.
fn entries<'a>(list: &'a str, machine: &Machine) -> Vec<(&'a str, Vec<&'a str>)> {
    let (mut entries, mut rest) = (Vec::new(), list);
    loop {
        rest = rest.trim_start_matches(|c: char| c == ',' || c.is_whitespace());
        if rest.is_empty() {
            return entries;
        }
        let before = |ends: fn(char) -> bool| rest.split(ends).next().unwrap_or(rest).trim_end();
        // In Rodin a name may hold spaces and brackets.
        let whole = [
            before(|c| c == ','),
            before(|c| c == ',' || c == '('),
            before(|c| c == ',' || c.is_whitespace()),
        ];
        let name = whole.into_iter().find(|it| machine.event(it).is_some());
        let name = name.unwrap_or(before(|c| c == ',' || c == '(' || c.is_whitespace()));
        rest = rest[name.len()..].trim_start();
        let mut parameters = "";
        if let Some(opened) = rest.strip_prefix('(') {
            (parameters, rest) = opened.split_once(')').unwrap_or((opened, ""));
        }
        entries.push((name, parameters.split([',', ' ']).filter(|it| !it.is_empty()).collect()));
    }
}

fn make_fair(checker: &mut Checker, fairness: Fairness, list: &Piece, machine: &mut Machine) {
    for (name, parameters) in entries(&list.text, machine) {
        let outcome = match machine.events.iter_mut().find(|it| it.name == name && !it.is_initialisation()) {
            Some(event) => strengthen(Arc::make_mut(event), fairness, &parameters),
            None => {
                let advice = did_you_mean(name, machine.events.iter().map(|event| event.name.as_str()));
                Err(format!("there is no event `{name}` to make fair{advice}"))
            }
        };
        if let Err(message) = outcome {
            checker.warn(&list.place, message);
        }
    }
}

fn strengthen(event: &mut Event, fairness: Fairness, parameters: &[&str]) -> Result<(), String> {
    let known: Vec<&str> = event.parameters.iter().filter_map(|it| Some(it.as_var()?.as_str())).collect();
    if let Some(name) = parameters.iter().find(|it| !known.contains(it)) {
        let advice = did_you_mean(name, known.iter().copied());
        return Err(format!("`{}` has no parameter `{name}` to be fair for{advice}", event.name));
    }
    let named = event.parameters.iter().zip(&known).filter(|(_, name)| parameters.contains(name));
    let fair_for: Vec<_> = named.map(|(parameter, _)| parameter.clone()).collect();
    if event.fairness != Fairness::Unfair && event.fair_for != fair_for {
        return Err(format!("`{}` is already fair for other parameters, so this is left out", event.name));
    }
    (event.fairness, event.fair_for) = (event.fairness.max(fairness), fair_for);
    Ok(())
}

fn property(
    checker: &mut Checker,
    logic: Logic,
    name: &str,
    written: &Piece,
    signature: &Signature,
    machine: &Machine,
) -> Option<Property> {
    let label = Symbol::new(name);
    let mut labels = machine.properties.iter().map(|it| &it.clause).chain(machine.all_invariants());
    let refusal = |message: String| SyntaxError::new(0..written.text.trim_end().len(), message);
    let outcome = if name.is_empty() || name.contains(' ') {
        parse_temporal(&written.text, signature).ok()?;
        Err(refusal(format!("a property needs a one-word name, as in `{} safe: …`", logic.keyword())))
    } else if !name.chars().all(is_name_part) {
        Err(refusal(format!("`{name}` cannot name a property: use letters, digits and `_`")))
    } else if labels.any(|clause| clause.label == label) {
        Err(refusal(format!("there is already an invariant or property `{name}`")))
    } else {
        parse_temporal(&written.text, signature)
    };
    let outcome = outcome.and_then(|formula| {
        let title = format!("{} {name} of {}", logic.keyword(), machine.name);
        let text = printable(&format!("{} {name}: {}", logic.keyword(), written.text)).into();
        let origin = Arc::new(Excerpt { title, text, place: written.place.clone() });
        let well_defined = well_definedness(&formula);
        let clause = Clause { label, full_label: label, formula, well_defined, is_theorem: false, origin };
        Property::new(logic, clause).map_err(|error| refusal(error.to_string()))
    });
    if let Some(warning) = spin_warning(&written.text, signature) {
        checker.warn(&written.place_of(warning.span), warning.message);
    }
    let is_explained =
        names_in(&written.text).any(|name| signature.get(name).is_none() && checker.is_lost(name));
    match outcome {
        Ok(property) => return Some(property),
        Err(_) if is_explained => {}
        Err(error) => checker.error(&written.place_of(error.span), error.message),
    }
    None
}
