//! The parser of `logic` against rossi, on every formula of the real projects.

use super::corpus::{corpus, entries};
use crate::logic::{Signature, Term, parse_expression, parse_term, print_exact, to_ascii, well_definedness};
use crate::model::eventb::check::{self, Checked};
use crate::model::eventb::read;
use crate::model::{Action, Clause, Effect, Source};

/// The formula of a clause as it was written.
fn written(clause: &Clause) -> &str {
    let text = &clause.origin.text;
    text.split_once(&format!("@{}", clause.label)).map_or(text.as_str(), |(_, formula)| formula)
}

/// What stands right of an action's operator, and the term that rossi made of it.
fn right_side(action: &Action) -> Option<(&str, &Term)> {
    let text = written(&action.clause);
    let split = |operators: &[&str]| operators.iter().find_map(|operator| text.split_once(operator));
    match &action.effect {
        Effect::SuchThat if split(&[":∣", ":|"]).is_none() => {
            Some((split(&[":∈", "::"])?.1, action.clause.formula.args().get(1)?))
        }
        Effect::SuchThat | Effect::Either { .. } => Some((split(&[":∣", ":|"])?.1, &action.clause.formula)),
        Effect::Becomes(values) => {
            let (left, right) = split(&["≔", ":="])?;
            (!left.contains(['(', ','])).then(|| (right, &values[0]))
        }
    }
}

fn disagreement(text: &str, expected: &Term) -> Option<String> {
    let mut signature = Signature::default();
    signature.include(expected);
    let parse = |text: &str| parse_expression(text, &signature, Some(expected.ty()));
    let exact = print_exact(expected);
    let readings = [parse(text), parse_term(&exact, &signature), parse_term(&to_ascii(&exact), &signature)];
    let wrong = readings.iter().find(|reading| reading.as_ref() != Ok(expected))?;
    Some(format!("{text}\n  rossi: {expected}\n  logic: {wrong:?}"))
}

#[test]
#[ignore = "needs ../shared/corpus"]
fn our_parser_agrees_with_rossi() {
    let (mut count, mut faults) = (0, Vec::new());
    for path in ["rodin", "text"].into_iter().flat_map(|kind| entries(&corpus().join(kind))) {
        let files = Source::read(&path).unwrap().files;
        let outlines: Vec<_> = files.iter().flat_map(|file| read::file(file, &mut Vec::new())).collect();
        let components = check::project(&outlines, "", &mut Vec::new());
        let (mut clauses, mut actions) = (Vec::<&Clause>::new(), Vec::<&Action>::new());
        for component in &components {
            match component {
                Checked::Context(context) => clauses.extend(&context.axioms),
                Checked::Machine(machine) => {
                    clauses.extend(machine.invariants.iter().chain(&machine.variants));
                    for event in &machine.events {
                        clauses.extend(
                            event.guards.iter().chain(event.witnesses.iter().map(|witness| &witness.clause)),
                        );
                        actions.extend(&event.actions);
                    }
                }
            }
        }
        // What the model leaves unsaid stands as `⊤`.
        clauses.retain(|clause| clause.formula != Term::truth(true));
        actions.retain(|action| action.clause.formula != Term::truth(true));
        let formulas = clauses.iter().map(|clause| (written(clause), &clause.formula));
        for (text, expected) in formulas.chain(actions.into_iter().filter_map(right_side)) {
            count += 1;
            faults.extend(disagreement(text, expected));
        }
        let is_stricter = |clause: &&&Clause| {
            clause.well_defined == Term::truth(true) && well_definedness(&clause.formula) != Term::truth(true)
        };
        faults.extend(clauses.iter().filter(is_stricter).map(|clause| format!("WD of {}", clause.formula)));
    }
    println!("{count} formulas");
    assert!(faults.is_empty(), "{} of {count}:\n{}", faults.len(), faults.join("\n"));
    assert!(count > 5_000, "{count}");
}
