//! Why a model cannot be run, or a question cannot be asked.

use crate::text::printable;
use crate::wording::{did_you_mean, equations};
use std::fmt;

/// More machines than this are not listed where one of them is near the name.
const FEW_MACHINES: usize = 6;

#[derive(Clone, PartialEq, Eq, Debug)]
pub enum Error {
    NothingToRun,
    NoSuchMachine {
        name: String,
        known: Vec<String>,
    },
    Setting(String, BadSetting),
    FalseAxiom {
        label: String,
        formula: String,
        values: Vec<(String, String)>,
    },
    NoValueAllowed(Vec<String>),
    NoValueFound(Vec<String>),
    /// A constant that is a total function on an infinite set.
    EndlessFunction(String),
    /// What the reader of formulas said.
    Unreadable(String),
    NotLtl,
    NotCtl,
    PastInCtl,
    StepInCtl,
    NoSuchProperty {
        glob: String,
        known: Vec<String>,
    },
    NoSuchStep {
        name: String,
        condition: String,
    },
    TooManyToDraw {
        states: usize,
        most: usize,
    },
}

#[derive(Clone, PartialEq, Eq, Debug)]
pub enum BadSetting {
    NoSuchName { known: Vec<String> },
    Size { most: u32 },
    Unreadable(String),
    IllDefined(String),
    Unsatisfied,
}

impl BadSetting {
    fn text(&self, name: &str) -> String {
        match self {
            BadSetting::NoSuchName { known } => {
                let advice = did_you_mean(name, known.iter().map(String::as_str));
                format!("there is no such constant or carrier set{advice}")
            }
            BadSetting::Size { most } => format!("a carrier set is given by its size, from 1 to {most}"),
            BadSetting::Unreadable(message) => message.clone(),
            BadSetting::IllDefined(value) => format!("{value} is not well defined"),
            BadSetting::Unsatisfied => "it has no value, or the axioms give another".into(),
        }
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let text = match self {
            Error::NothingToRun => "this model has no machine or program to run".into(),
            Error::NoSuchMachine { name, known } => {
                let advice = did_you_mean(name, known.iter().map(String::as_str));
                if advice.is_empty() || known.len() <= FEW_MACHINES {
                    format!("there is no machine `{name}`: choose from {}", known.join(", "))
                } else {
                    format!("there is no machine `{name}`{advice}")
                }
            }
            Error::Setting(name, why) => format!("cannot set {name}: {}", why.text(name)),
            Error::FalseAxiom { label, formula, values } if values.is_empty() => {
                format!("axiom {label} ({formula}) is false")
            }
            Error::FalseAxiom { label, formula, values } => {
                format!("axiom {label} ({formula}) is false for {}", equations(values))
            }
            Error::NoValueAllowed(names) => {
                format!("the axioms allow no value for {}, with these sizes and values", names.join(", "))
            }
            Error::NoValueFound(names) => {
                format!("no value was found for {} that fits the axioms: set one", names.join(", "))
            }
            Error::EndlessFunction(name) => format!(
                "{name} is a function on an infinite set and only axioms describe it, so this model cannot \
                 be run: `prove` can use the axioms, and `check` needs a finite range for each argument"
            ),
            Error::Unreadable(message) => message.clone(),
            Error::NotLtl => "`A` and `E` belong to CTL and CTL*: an LTL formula speaks of every run".into(),
            Error::NotCtl => {
                "in CTL* each temporal operator stands inside `A` or `E`, as in `AG EF p` and `A(F G p)`"
                    .into()
            }
            Error::PastInCtl => "a past operator speaks of one run, so it belongs to LTL".into(),
            Error::StepInCtl => "`taken` speaks of a step of one run, so it belongs to LTL".into(),
            Error::NoSuchProperty { glob, known } => {
                format!("no property fits `{glob}`: there are {}", known.join(", "))
            }
            Error::NoSuchStep { name, condition } => format!("no step of {name} was found with {condition}"),
            Error::TooManyToDraw { states, most } => {
                format!("{states} states are too many to draw: the limit is {most}")
            }
        };
        f.write_str(&printable(&text))
    }
}

impl std::error::Error for Error {}
