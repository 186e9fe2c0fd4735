//! Accepted and refused steps.

mod binders;
mod certificates;
mod proofs;
mod random;
mod rules;

use super::{Refusal, Rule, Step, apply};
use crate::catalogue::Catalogue;
use crate::logic::testing::carriers;
use crate::logic::{Declared, Place, Sequent, Side, Signature, Term, Type, parse_sequent, parse_term};

fn rule(name: &str) -> &'static Rule {
    &Catalogue::builtin().find(name).unwrap_or_else(|| panic!("no rule {name}")).rule
}

/// A sequent, and the names that the steps on it may use: its own, the integers `i`, `j` and `k`,
/// and the letter `R`.
struct Goal {
    sequent: Sequent,
    signature: Signature,
}

impl Goal {
    #[track_caller]
    fn new(text: &str) -> Goal {
        let mut signature = carriers();
        ["i", "j", "k"]
            .into_iter()
            .for_each(|name| signature.declare(name.into(), Declared::Identifier(Type::INT)));
        signature.declare("R".into(), Declared::Identifier(Type::PRED));
        let sequent = parse_sequent(text, &signature).unwrap_or_else(|error| panic!("{text}: {error}"));
        Goal { signature: signature.with_sequent(&sequent), sequent }
    }

    #[track_caller]
    fn term(&self, text: &str) -> Term {
        parse_term(text, &self.signature).unwrap_or_else(|error| panic!("{text}: {error}"))
    }

    /// Terms separated by ` | `.
    fn terms(&self, text: &str) -> Vec<Term> {
        text.split(" | ").filter(|text| !text.is_empty()).map(|text| self.term(text)).collect()
    }

    /// `RULE 0 1 @goal.0.1 with a | b`: hypotheses from 0, a place, and terms.
    fn step(&self, text: &str) -> Step {
        let (command, terms) = text.split_once(" with ").unwrap_or((text, ""));
        let (command, place) =
            command.split_once(" @").map_or((command, None), |(it, place)| (it, Some(place)));
        let mut words = command.split(' ');
        let step = Step::new(rule(words.next().unwrap()));
        let place = place.map(|place| {
            let mut parts = place.split('.');
            let side = parts.next().unwrap().parse().map_or(Side::Goal, Side::Hypothesis);
            Place { side, path: parts.map(|index| index.parse().unwrap()).collect() }
        });
        Step {
            hypotheses: words.map(|it| it.parse().unwrap()).collect(),
            place,
            terms: self.terms(terms),
            ..step
        }
    }
}

/// Each row is a sequent, a step and its premises.
#[track_caller]
fn accepted(rows: &[(&str, &str, &[&str])]) {
    for (text, step, expected) in rows {
        let goal = Goal::new(text);
        let premises =
            apply(&goal.sequent, &goal.step(step)).unwrap_or_else(|why| panic!("{text}: {step} {why}"));
        let parsed =
            |it: &&str| parse_sequent(it, &goal.signature).unwrap_or_else(|error| panic!("{it}: {error}"));
        let expected: Vec<Sequent> = expected.iter().map(parsed).collect();
        let shown: Vec<String> = premises.iter().map(Sequent::to_string).collect();
        assert!(premises == expected, "{text}: {step} gives {shown:?}");
    }
}

/// Each row is a sequent, a step and the kind of its [`Refusal`].
#[track_caller]
fn refused(rows: &[(&str, &str, &str)]) {
    for (text, step, kind) in rows {
        let goal = Goal::new(text);
        let result: Result<_, Refusal> = apply(&goal.sequent, &goal.step(step));
        assert!(format!("{result:?}").starts_with(&format!("Err({kind}")), "{text}: {step} gives {result:?}");
    }
}
