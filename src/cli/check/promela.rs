//! `turnstile check M.pml`

use super::json::Json;
use super::{Arguments, error_in, with_progress};
use crate::cli::Exit;
use crate::cli::report::Report as Diagnostics;
use crate::explore::promela::Space;
use crate::explore::{self, Assumed, Cause, Watch};
use crate::model::promela::Program;
use crate::model::{Diagnostic, Source};
use std::path::Path;
use std::sync::Arc;

const UNFAIR: &str = "A run may neglect a process for ever, unless you give --fairness justice.";

/// As for the C preprocessor, a name alone is defined as 1.
pub fn definition(text: &str) -> Result<(String, String), &'static str> {
    let (name, value) = text.split_once('=').unwrap_or((text, "1"));
    let is_name = name.starts_with(|c: char| !c.is_ascii_digit())
        && name.chars().all(|c| c.is_ascii_alphanumeric() || c == '_');
    if is_name { Ok((name.into(), value.into())) } else { Err("give a macro's name and value, such as N=3") }
}

impl Arguments {
    pub(super) fn check_promela(
        &self,
        path: &Path,
        source: &Source,
        watch: &Arc<Watch>,
        diagnostics: &mut Diagnostics,
        json: &mut Json,
    ) -> Result<Exit, Diagnostic> {
        self.refuse_foreign_options()?;
        let program = match Program::read(source, &self.macros) {
            Ok(program) => program,
            Err(errors) => {
                diagnostics.diagnose_all(&errors, source);
                return Ok(Exit::Unusable);
            }
        };
        diagnostics.diagnose_all(&program.warnings, source);
        let space = Space::new(Arc::new(program));
        let questions = self.questions(&*space, Assumed::None)?;
        self.introduce(&*space, &self.macros, json);
        let checked = with_progress(watch, || explore::check(&space, &questions, watch));
        let mut checked = checked.map_err(|error| error_in(path.to_string_lossy(), error))?;
        let mut runs = checked.report.verdicts.iter().filter_map(|it| it.trace.as_ref());
        let may_be_unfair =
            runs.any(|it| it.cycle.is_some() && it.steps.last().is_some_and(|it| it.cause != Cause::Idle));
        if may_be_unfair && questions.fairness == Assumed::None {
            checked.report.notes.push(UNFAIR.into());
        }
        json.instances = usize::from(checked.report.shortfall.is_none());
        self.conclude(&*space, checked, "", json)
    }

    fn refuse_foreign_options(&self) -> Result<(), Diagnostic> {
        let (option, advice) = if let Some(it) = self.settings.first() {
            ("--set", format!("a Promela model's constants are macros: write -D {}={}", it.name, it.value))
        } else if self.machine.is_some() {
            ("--machine", "a Promela model has no machines: all its processes run together".into())
        } else if self.max_choices.is_some() {
            ("--max-choices", "every choice in Promela has an end, and all its values are tried".into())
        } else if self.fairness == Some(Assumed::Full) {
            (
                "--fairness",
                "Promela declares no fairness: choose `none`, or `justice` for SPIN's weak fairness".into(),
            )
        } else {
            return Ok(());
        };
        Err(error_in(option, advice))
    }
}
