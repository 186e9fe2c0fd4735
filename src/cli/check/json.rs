//! What `check --json` prints.

use crate::cli::report::Message;
use crate::explore::Unseen;
use crate::explore::shown::{ShownReport, ShownStep, ShownVerdict, Statement};
use serde::Serialize;
use std::collections::BTreeMap;

#[derive(Default, Serialize)]
pub struct Json {
    #[serde(skip_serializing_if = "Option::is_none")]
    pub machine: Option<String>,
    pub constants: BTreeMap<String, String>,
    pub chosen: Vec<String>,
    pub states: usize,
    pub complete: bool,
    pub instances: usize,
    pub properties: Vec<Property>,
    pub skipped: Vec<String>,
    pub never_occurred: Vec<NeverOccurred>,
    pub notes: Vec<String>,
    pub diagnostics: Vec<Message>,
}

#[derive(Serialize)]
pub struct NeverOccurred {
    event: String,
    guard: Option<String>,
    formula: Option<String>,
}

impl NeverOccurred {
    fn of(unseen: &Unseen) -> NeverOccurred {
        let (guard, formula) = unseen.guard.clone().map(|it| (it.label, it.formula)).unzip();
        NeverOccurred { event: unseen.name.clone(), guard, formula }
    }
}

#[derive(Serialize)]
pub struct Property {
    name: String,
    status: String,
    claim: String,
    reason: Option<String>,
    untested: Vec<String>,
    constants: BTreeMap<String, String>,
    trace: Vec<String>,
    r#loop: Option<usize>,
    parameters: Vec<BTreeMap<String, String>>,
    values: Vec<BTreeMap<String, String>>,
    /// For each step. Absent in a language whose steps are events.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    statements: Vec<Vec<Executed>>,
}

#[derive(Serialize)]
struct Executed {
    pid: usize,
    process: String,
    file: String,
    line: usize,
    statement: String,
    printed: String,
}

impl Json {
    pub fn record(&mut self, report: &ShownReport) {
        (self.states, self.complete) = (report.states, report.shortfall.is_none());
        self.properties = report.verdicts.iter().map(Property::of).collect();
        self.notes.clone_from(&report.notes);
        self.never_occurred = report.unseen.iter().map(NeverOccurred::of).collect();
    }
}

impl Property {
    fn of(verdict: &ShownVerdict) -> Property {
        let run = verdict.run.as_deref();
        let steps: Vec<ShownStep> = run.iter().flat_map(|run| run.steps()).collect();
        let values =
            |step: &ShownStep| step.variables.iter().map(|it| (it.name.clone(), it.value.clone())).collect();
        let mut statements: Vec<Vec<Executed>> =
            steps.iter().map(|step| step.statements.iter().map(Executed::of).collect()).collect();
        if statements.iter().all(Vec::is_empty) {
            statements.clear();
        }
        Property {
            name: verdict.name.clone(),
            status: verdict.status.to_string(),
            claim: verdict.claim.clone(),
            reason: verdict.reason.as_ref().map(ToString::to_string),
            untested: verdict.untested.clone(),
            constants: run.iter().flat_map(|run| run.constants()).collect(),
            trace: steps.iter().map(|step| step.name.clone()).collect(),
            r#loop: run.and_then(|run| run.cycle()),
            parameters: steps.iter().map(|step| step.arguments.iter().cloned().collect()).collect(),
            values: steps.iter().map(values).collect(),
            statements,
        }
    }
}

impl Executed {
    fn of(statement: &Statement) -> Executed {
        Executed {
            pid: statement.process.number,
            process: statement.process.name.clone(),
            file: statement.place.file.clone(),
            line: statement.place.line,
            statement: statement.text.clone(),
            printed: statement.printed.clone(),
        }
    }
}
