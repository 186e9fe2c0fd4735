//! What the animator can be opened on. All that it knows of the languages is here.

use crate::explore::shown::{self, Animation};
use crate::explore::{self, Assumed, Setting};
use crate::model::System;
use crate::tui::theme::Tone;
use crate::tui::widgets::{Block, Page};
use crate::workspace::Workspace;
use std::sync::Arc;

#[derive(Clone)]
pub enum Subject {
    System(Arc<System>),
}

pub struct Started {
    pub animation: Box<dyn Animation>,
    pub doubt: Option<String>,
}

impl Subject {
    pub fn all(session: &Workspace) -> Vec<Subject> {
        session.model().systems.iter().cloned().map(Subject::System).collect()
    }

    pub fn name(&self) -> &str {
        match self {
            Subject::System(system) => &system.name,
        }
    }

    /// Whether the model has not been read again since.
    pub fn is_of(&self, session: &Workspace) -> bool {
        match self {
            Subject::System(system) => session.model().systems.iter().any(|it| Arc::ptr_eq(it, system)),
        }
    }

    /// The choices of fairness, the usual one first.
    pub fn fairnesses(&self) -> &'static [Assumed] {
        match self {
            Subject::System(_) => &Assumed::ALL,
        }
    }

    pub fn has_settings(&self) -> bool {
        match self {
            Subject::System(system) => !system.constants.is_empty() || !system.carriers.is_empty(),
        }
    }

    pub fn accepts(&self, setting: &Setting) -> bool {
        match self {
            Subject::System(system) => system.signature.get(setting.name.as_str().into()).is_some(),
        }
    }

    pub fn advice_on_settings(&self) -> String {
        match self {
            Subject::System(system) => {
                let constants = system.constants.iter().map(ToString::to_string);
                let names: Vec<String> =
                    system.carriers.iter().map(ToString::to_string).chain(constants).collect();
                let advice = "Give values, or sizes of carrier sets, as in d=2; S=3. The rest are found.";
                format!("{advice}\nThere are: {}", names.join(", "))
            }
        }
    }

    /// May take long.
    pub fn start(&self, settings: &[Setting]) -> Result<Started, String> {
        match self {
            Subject::System(system) => {
                let setup = explore::lively_setup(system, settings).map_err(|error| error.to_string())?;
                Ok(Started { animation: shown::animate(&setup), doubt: setup.doubt() })
            }
        }
    }

    pub fn page(&self) -> Page {
        match self {
            Subject::System(system) => {
                let block = |line: &str| match line.starts_with(' ') {
                    true => Block::Text(line.into(), Tone::Plain),
                    false => Block::Heading(line.into()),
                };
                Page::new(&system.name, system.to_string().lines().skip(1).map(block).collect())
            }
        }
    }
}
