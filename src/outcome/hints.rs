//! Hints and counterexamples in words.

use crate::assist::{DecisionHint, Hint};
use crate::auto::{Counterexample, quoted};
use crate::command::{is_axiom, is_coded};
use crate::kernel::{Code, Step};
use crate::logic::{Op, Sequent, Side, Term, Type};
use crate::text::printable;
use crate::wording::{counted, some_of};
use std::fmt;

impl fmt::Display for Hint {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let sentence = match self {
            Hint::Where(sequent, step) => format!("Hint 1 of 3: {}.", where_to_look(sequent, step)),
            Hint::Rule { name, explanation } => format!("Hint 2 of 3: use {name}. {explanation}"),
            Hint::Command(command) => format!("Hint 3 of 3: the step is `{command}`"),
            Hint::Decision(hint) => decision(hint),
            Hint::False { culprit: Some(step), since, elsewhere: Some(goal), counterexample } => {
                let values = counterexample.as_ref().filter(|it| !it.values().is_empty());
                let values = values.map(|it| format!(" (try {it})")).unwrap_or_default();
                format!(
                    "The step `{step}` led to another goal that is false, `⊢ {goal}`{values}: {}",
                    undoing(*since)
                )
            }
            Hint::False { culprit, since, counterexample, .. } => {
                let verdict = counterexample.as_ref().map(|it| format!(". {}", verdict_of(it)));
                way_back(culprit.as_deref(), *since) + &verdict.unwrap_or_default()
            }
            Hint::True { sequent, hypotheses, is_auto_allowed, is_at_root } => {
                let by = if hypotheses.is_empty() { "" } else { " by " };
                let way = match (is_auto_allowed, is_at_root) {
                    (true, _) => ": `auto` proves it",
                    (false, true) => "",
                    (false, false) => ": an earlier step may have led astray",
                };
                let names = names(sequent, hypotheses);
                format!("The goal is true{by}{names}, but no next step was found with the rules allowed{way}")
            }
            Hint::Nothing => "No next step was found, nor any sign that the goal is false".into(),
        };
        f.write_str(&printable(sentence.trim_end()))
    }
}

fn way_back(culprit: Option<&str>, since: usize) -> String {
    match (culprit, since) {
        (Some(step), 0) => format!("The step `{step}` made this goal false: {}", undoing(since)),
        (Some(step), _) => format!("The step `{step}` made this branch false: {}", undoing(since)),
        (None, _) => "The obligation itself is false, so no steps can prove it".into(),
    }
}

fn undoing(since: usize) -> String {
    match since {
        0 => "take it back with `undo` or `prune`".into(),
        _ => format!("take it back, and the {} since, with `undo` or `prune`", counted(since, "step")),
    }
}

fn decision(hint: &DecisionHint) -> String {
    match hint {
        DecisionHint::Goal(sequent) => {
            format!("Hint 1 of 3: try to make the goal fail. That takes {}.", how_to_fail(&sequent.goal))
        }
        DecisionHint::Hypotheses(sequent) => format!(
            "Hint 2 of 3: {}Try {}. If no try works, the reason is your proof.",
            in_the_way(sequent),
            values_to_try(sequent)
        ),
        DecisionHint::True => "Hint 3 of 3: it is true, so prove it. Ask again for help with that.".into(),
        DecisionHint::Unknown => "Hint 3 of 3: search finds neither a proof nor a counterexample.".into(),
        DecisionHint::False { given, left } => {
            let given: Vec<_> = given.iter().map(|(name, value)| format!("{name} = {value}")).collect();
            let advice = match (given.join(", "), left.join(", ")) {
                (given, left) if given.is_empty() && left.is_empty() => {
                    "It needs no values: `answer none`".into()
                }
                (given, left) if given.is_empty() => format!("Find a value for {left}"),
                (given, left) if left.is_empty() => format!("Take `{given}`"),
                (given, left) => format!("Take `{given}`, and find {left}"),
            };
            format!("Hint 3 of 3: it is false. {advice}.")
        }
    }
}

fn how_to_fail(goal: &Term) -> String {
    match goal.view() {
        (Op::Not, [inner]) => format!("values for which `{inner}` holds"),
        (Op::Implies, [left, right]) => format!("values for which `{left}` holds and `{right}` does not"),
        (Op::And, [left, right]) => format!("values that break either `{left}` or `{right}`"),
        (Op::Or, [left, right]) => format!("values that break both `{left}` and `{right}`"),
        (Op::Forall(_), _) => "just one value that breaks what follows the ∀".into(),
        (Op::Exists(_), _) => "a world in which every value breaks what follows the ∃".into(),
        _ => format!("values for which `{}` holds", goal.negated()),
    }
}

fn in_the_way(sequent: &Sequent) -> String {
    let in_goal: Vec<_> = sequent.goal.names().collect();
    let bears = |formula: &Term| formula.names().into_iter().any(|name| in_goal.contains(&name));
    let bearing: Vec<usize> =
        sequent.assumptions().enumerate().filter(|(_, it)| bears(it)).map(|(index, _)| index).collect();
    match names(sequent, &bearing) {
        names if names.is_empty() => "no hypothesis mentions what the goal does. ".into(),
        names => format!("your values must also meet {names}. "),
    }
}

fn values_to_try(sequent: &Sequent) -> &'static str {
    let variables = || sequent.formulas().flat_map(Term::subterms).filter(|it| it.as_var().is_some());
    if variables().any(|it| it.ty().element().is_some()) {
        "empty sets, and sets of one member"
    } else if variables().any(|it| it.ty() == Type::INT) {
        "the edges: zero, and numbers that are equal or one apart"
    } else if variables().any(|it| it.ty() == Type::PRED) {
        "TRUE and FALSE for each letter"
    } else {
        "a world of one object, and then of two"
    }
}

fn where_to_look(sequent: &Sequent, step: &Step) -> String {
    let mut hypotheses = step.hypotheses.clone();
    hypotheses.extend(
        step.place.iter().filter_map(|it| if let Side::Hypothesis(at) = it.side { Some(at) } else { None }),
    );
    let part = step.place.as_ref().filter(|it| !it.path.is_empty()).and_then(|it| sequent.at(it));
    let part = part.filter(|it| it.loose() == 0).map(|it| format!("{it} in ")).unwrap_or_default();
    match &hypotheses[..] {
        _ if is_coded(&step.rule, Code::Mon) => "the goal does not need all of these hypotheses".into(),
        [] if step.certificate.is_some() => {
            "look at the goal, and at what the hypotheses say of its numbers".into()
        }
        [] => format!("look at {part}the goal"),
        _ if is_axiom(&step.rule) => {
            format!("compare the goal with {}", names(sequent, &hypotheses))
        }
        _ => format!("look at {part}{}", names(sequent, &hypotheses)),
    }
}

/// Such as `hypotheses inv0_1, 3`.
fn names(sequent: &Sequent, hypotheses: &[usize]) -> String {
    let name = |at: &usize| {
        sequent.hypotheses.get(*at).and_then(|it| it.label).map_or((at + 1).to_string(), |it| it.to_string())
    };
    match hypotheses {
        [] => String::new(),
        [only] => format!("hypothesis {}", name(only)),
        _ => format!("hypotheses {}", some_of(hypotheses.iter().map(name))),
    }
}

/// A counterexample as a sentence about its goal.
pub fn verdict_of(counterexample: &Counterexample) -> String {
    if let Some(run) = counterexample.run() {
        return printable(&format!("The claim is false, since {counterexample}: {}", run.reason))
            .into_owned();
    }
    let claim = if counterexample.is_confirmed() { "The goal is false" } else { "The goal may be false" };
    let values = counterexample.to_string();
    let values = if values.is_empty() { values } else { format!(": {values}") };
    let part = counterexample.false_part().map(|part| format!("; what fails is {part}")).unwrap_or_default();
    let doubt =
        counterexample.doubt().map(|it| format!(" (unconfirmed: {} cannot be evaluated)", quoted(it)));
    let doubt = doubt.unwrap_or_default();
    printable(&format!("{claim}{values}{part}{doubt}")).into_owned()
}
