//! Values that make a goal false, as a user reads them.

use super::claim::Claim;
use super::problem::{Model, truth};
use super::run::Run;
use crate::logic::eval::{ElementNames, Evaluator, Limits, Valuation, Value};
use crate::logic::{Int, Notation, Op, Symbol, Term, Type, print_exact};
use crate::wording::equations;
use rustc_hash::FxHashMap;
use std::fmt;
use std::sync::Arc;

#[derive(Clone, Debug)]
pub struct Counterexample {
    valuation: Valuation,
    /// All that the valuation gives a value to.
    carriers: Vec<Symbol>,
    unknowns: Vec<(Symbol, Type)>,
    values: Vec<(String, String)>,
    /// The same as a sentence has them.
    text: String,
    run: Option<Arc<Run>>,
    false_part: Option<Term>,
    doubt: Option<Term>,
}

impl Counterexample {
    pub(super) fn of(claim: &Claim, Model { valuation, doubt }: Model) -> Counterexample {
        let mut false_part = &claim.conclusion;
        while let (Op::And, [left, right]) | (Op::Implies, [right, left]) = false_part.view() {
            false_part = if truth(left, &valuation) == Ok(false) { left } else { right };
        }
        let values = shown_values(claim, &valuation);
        Counterexample {
            text: values.iter().map(|it| fact(it, claim, &valuation)).collect::<Vec<_>>().join(", "),
            run: None,
            carriers: claim.problem.carriers.clone(),
            unknowns: claim.problem.unknowns.clone(),
            values,
            false_part: (*false_part != claim.goal).then(|| false_part.clone()),
            doubt,
            valuation,
        }
    }

    /// Against a claim about runs. Its values are the constants.
    pub fn of_run(run: Run, constants: Vec<(String, String)>) -> Counterexample {
        let (valuation, carriers, unknowns) = Default::default();
        let with =
            if constants.is_empty() { String::new() } else { format!(" with {}", equations(&constants)) };
        let (text, run) = (format!("a run{with} breaks it"), Some(Arc::new(run)));
        Counterexample {
            valuation,
            carriers,
            unknowns,
            values: constants,
            text,
            run,
            false_part: None,
            doubt: None,
        }
    }

    pub fn run(&self) -> Option<&Run> {
        self.run.as_deref()
    }

    /// Whether every hypothesis is known to be true, by evaluation or by a proof.
    pub fn is_confirmed(&self) -> bool {
        self.doubt.is_none()
    }

    /// A hypothesis that could be neither evaluated nor proved.
    pub fn doubt(&self) -> Option<&Term> {
        self.doubt.as_ref()
    }

    /// Names and values, of the identifiers that bear on the goal.
    pub fn values(&self) -> &[(String, String)] {
        &self.values
    }

    /// Every value, in a form that can be read back: `S = {S1, S2}, x = S1`.
    pub fn in_full(&self) -> String {
        let elements = ElementNames::new(&self.carriers, self.unknowns.iter().map(|it| it.0));
        let name = |index, carrier| elements.name(index, carrier);
        let carriers = self.carriers.iter().filter_map(|carrier| {
            if self.valuation.is_infinite(*carrier) {
                return Some(format!("{carrier} = ℤ"));
            }
            let elements = 0..self.valuation.carrier(*carrier)?.len() as u32;
            let elements: Vec<_> = elements.map(|index| name(index, *carrier).as_str()).collect();
            Some(format!("{carrier} = {{{}}}", elements.join(", ")))
        });
        let identifiers = self.unknowns.iter().filter_map(|(it, ty)| {
            let value = self.valuation.get(*it)?.to_term(self.valuation.type_of_values(*ty), &name);
            Some(format!("{it} = {}", print_exact(&value)))
        });
        carriers.chain(identifiers).collect::<Vec<_>>().join(", ")
    }

    /// The part of the goal that is false, where that is less than the whole.
    pub fn false_part(&self) -> Option<&Term> {
        self.false_part.as_ref()
    }

    pub fn valuation(&self) -> &Valuation {
        &self.valuation
    }
}

impl fmt::Display for Counterexample {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.text)
    }
}

/// `x = 1`, or `at_l8` for a control variable.
fn fact((name, shown): &(String, String), claim: &Claim, valuation: &Valuation) -> String {
    let control = name.trim_end_matches('\'');
    let label = |number: &Int| {
        claim.locations.iter().find_map(|part| match part.notation() {
            Notation::Label { label, of } if of.as_str() == control && part.as_num() == Some(number) => {
                Some(label)
            }
            _ => None,
        })
    };
    let locations =
        valuation.get(name.as_str().into()).and_then(|it| it.as_locations(&name[control.len()..], &label));
    locations.unwrap_or_else(|| format!("{name} = {shown}"))
}

pub(super) fn shown_values(claim: &Claim, valuation: &Valuation) -> Vec<(String, String)> {
    let constants = claim
        .problem
        .carriers
        .iter()
        .filter_map(|carrier| claim.problem.enumeration(*carrier))
        .flatten()
        .filter_map(Term::as_var);
    let mut names: FxHashMap<&Value, Symbol> = FxHashMap::default();
    constants.for_each(|name| {
        valuation.get(name).into_iter().for_each(|value| _ = names.entry(value).or_insert(name))
    });
    let elements = ElementNames::new(&claim.problem.carriers, claim.problem.unknowns.iter().map(|it| it.0));
    let name = |index, carrier| {
        names.get(&Value::Element(index, carrier)).copied().unwrap_or_else(|| elements.name(index, carrier))
    };
    let is_a_name = |unknown: usize| names.values().any(|name| *name == claim.problem.unknowns[unknown].0);
    let (identifiers, carriers) = bearing_on_goal(claim, &is_a_name);
    let carriers = carriers.into_iter().filter_map(|carrier| {
        let elements = Evaluator::new(valuation, Limits::default()).universe(Type::given(carrier)).ok()?;
        Some((carrier, Type::set(Type::given(carrier)), elements))
    });
    let mut identifiers: Vec<_> =
        identifiers.into_iter().filter_map(|(it, ty)| Some((it, ty, valuation.get(it)?.clone()))).collect();
    identifiers.sort_by_key(|(name, ..)| *name);
    carriers
        .chain(identifiers)
        .map(|(it, ty, value)| {
            (it.to_string(), value.to_term(valuation.type_of_values(ty), &name).to_string())
        })
        .collect()
}

/// The identifiers of the conclusion and those that hypotheses link to it, the nearest first while
/// they are few; and the carrier sets of these that have no enumeration.
fn bearing_on_goal(claim: &Claim, is_a_name: &dyn Fn(usize) -> bool) -> (Vec<(Symbol, Type)>, Vec<Symbol>) {
    const FEW: usize = 12;
    let in_conclusion =
        |at: &usize| claim.conclusion.names().any(|name| name == claim.problem.unknowns[*at].0);
    let mut shown: Vec<usize> =
        (0..claim.problem.unknowns.len()).filter(|at| in_conclusion(at) && !is_a_name(*at)).collect();
    while shown.len() < FEW {
        let is_linked =
            |unknowns: &&Vec<usize>| shown.is_empty() || unknowns.iter().any(|it| shown.contains(it));
        let linked = claim
            .problem
            .conditions
            .iter()
            .rev()
            .map(|condition| &condition.unknowns)
            .filter(is_linked)
            .flatten();
        let Some(next) = linked.copied().find(|it| !shown.contains(it) && !is_a_name(*it)) else {
            break;
        };
        shown.push(next);
    }
    let identifiers: Vec<_> = shown.into_iter().map(|at| claim.problem.unknowns[at]).collect();
    let mut used = Vec::new();
    let bound = claim.conclusion.subterms().map(|part| part.op().binds().unwrap_or(part.ty()));
    identifiers
        .iter()
        .map(|(_, ty)| *ty)
        .chain(bound)
        .for_each(|ty| ty.for_each_given(&mut |name| used.push(name)));
    let carriers = claim
        .problem
        .carriers
        .iter()
        .copied()
        .filter(|it| used.contains(it) && claim.problem.enumeration(*it).is_none());
    (identifiers, carriers.collect())
}
