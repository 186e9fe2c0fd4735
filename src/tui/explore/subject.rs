//! What the animator can be opened on. All that it knows of the languages is here.

use crate::explore::promela::Space;
use crate::explore::shown::{self, Animation, Statement};
use crate::explore::{self, Assumed, Setting};
use crate::model::promela::Program;
use crate::model::{Source, SourceFile, System};
use crate::tui::theme::Tone;
use crate::tui::widgets::{Block, Page};
use crate::wording::with_values;
use crate::workspace::Workspace;
use std::sync::Arc;

#[derive(Clone)]
pub enum Subject {
    System(Arc<System>),
    /// As it reads with no macros set, and its text.
    Promela(Arc<Program>, Arc<Source>),
}

pub struct Started {
    pub animation: Box<dyn Animation>,
    pub doubt: Option<String>,
}

impl Subject {
    pub fn all(session: &Workspace) -> Vec<Subject> {
        match &session.model().promela {
            Some(program) => vec![Subject::Promela(program.clone(), Arc::new(session.source().clone()))],
            None => session.model().systems.iter().cloned().map(Subject::System).collect(),
        }
    }

    pub fn name(&self) -> &str {
        match self {
            Subject::System(system) => &system.name,
            Subject::Promela(_, source) => source.files.first().map_or("", |file| &file.name),
        }
    }

    pub fn heading(&self, animation: &dyn Animation, settings: &[Setting]) -> String {
        match self {
            Subject::System(_) => animation.heading(),
            Subject::Promela(..) => with_values(&animation.heading(), &macros(settings)),
        }
    }

    /// Whether its steps are the statements of processes. There are then no proofs to go back to.
    pub fn is_promela(&self) -> bool {
        matches!(self, Subject::Promela(..))
    }

    /// Whether the model has not been read again since.
    pub fn is_of(&self, session: &Workspace) -> bool {
        match self {
            Subject::System(system) => session.model().systems.iter().any(|it| Arc::ptr_eq(it, system)),
            Subject::Promela(program, _) => {
                session.model().promela.as_ref().is_some_and(|it| Arc::ptr_eq(it, program))
            }
        }
    }

    /// The choices of fairness, the usual one first.
    pub fn fairnesses(&self) -> &'static [Assumed] {
        match self {
            Subject::System(_) => &Assumed::ALL,
            Subject::Promela(..) => &[Assumed::None, Assumed::Justice],
        }
    }

    pub fn has_settings(&self) -> bool {
        match self {
            Subject::System(system) => !system.constants.is_empty() || !system.carriers.is_empty(),
            Subject::Promela(..) => true,
        }
    }

    pub fn accepts(&self, setting: &Setting) -> bool {
        match self {
            Subject::System(system) => system.signature.get(setting.name.as_str().into()).is_some(),
            Subject::Promela(..) => true,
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
            Subject::Promela(..) => "Define macros, as in N=3; LOCKED=1. A #define in the model prevails, unless it stands under #ifndef.".into(),
        }
    }

    /// May take long.
    pub fn start(&self, settings: &[Setting]) -> Result<Started, String> {
        match self {
            Subject::System(system) => {
                let setup = explore::lively_setup(system, settings).map_err(|error| error.to_string())?;
                Ok(Started { animation: shown::animate(&setup), doubt: setup.doubt() })
            }
            Subject::Promela(_, source) => {
                let program = Program::read(source, &macros(settings))
                    .map_err(|errors| errors.first().map(ToString::to_string).unwrap_or_default())?;
                let doubt = program.warnings.first().map(ToString::to_string);
                Ok(Started { animation: shown::animate(&Space::new(Arc::new(program))), doubt })
            }
        }
    }

    /// A source text marks the `next` statements.
    pub fn page(&self, next: &[Statement]) -> Page {
        match self {
            Subject::System(system) => {
                let block = |line: &str| match line.starts_with(' ') {
                    true => Block::Text(line.into(), Tone::Plain),
                    false => Block::Heading(line.into()),
                };
                Page::new(&system.name, system.to_string().lines().skip(1).map(block).collect())
            }
            Subject::Promela(_, source) => {
                let blocks = source.files.iter().flat_map(|file| {
                    let heading = (source.files.len() > 1).then(|| Block::Heading(file.name.clone()));
                    heading.into_iter().chain(numbered(file, next))
                });
                Page::new(self.name(), blocks.collect())
            }
        }
    }
}

fn macros(settings: &[Setting]) -> Vec<(String, String)> {
    settings.iter().map(|it| (it.name.clone(), it.value.clone())).collect()
}

fn numbered(file: &SourceFile, next: &[Statement]) -> Vec<Block> {
    let digits = file.text.lines().count().to_string().len();
    let block = |(number, line): (usize, &str)| {
        let is_next = next.iter().any(|it| it.place.file == file.name && it.place.line == number);
        let (mark, tone) = if is_next { ('>', Tone::Changed) } else { (' ', Tone::Plain) };
        Block::Numbered(format!("{mark}{number:>digits$}  "), line.replace('\t', "    "), tone)
    };
    (1..).zip(file.text.lines()).map(block).collect()
}
