//! What `list`, `prove` and `replay` print: a table, or one JSON object.

use super::Exit;
use crate::finder::Run;
use crate::logic::print_exact;
use crate::model::{Addition, Diagnostic, Source};
use crate::output::{complain, complain_in_colour, errors_have_colour, say};
use crate::repl::show;
use crate::session::{Status, Totals};
use crate::workspace::Workspace;
use serde::Serialize;
use std::collections::BTreeMap;

/// Of the errors and warnings in one model, as text.
const MAX_SHOWN: usize = 200;

#[derive(clap::Args, Clone, Copy)]
pub struct Format {
    /// Print one JSON object
    #[arg(long)]
    pub json: bool,
}

/// Text is printed as it comes; JSON is gathered, and printed by [`finish`](Report::finish).
#[derive(Serialize)]
pub struct Report {
    #[serde(skip)]
    format: Format,
    pub obligations: Vec<Row>,
    pub diagnostics: Vec<Message>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub sessions: Vec<Replayed>,
}

#[derive(Serialize)]
pub struct Row {
    name: String,
    status: String,
    goal: String,
    steps: usize,
    #[serde(skip_serializing_if = "Option::is_none")]
    counterexample: Option<BTreeMap<String, String>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    run: Option<Run>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    suggestions: Vec<Suggestion>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    left_out: Vec<LeftOut>,
    /// Why it is open: what stopped `auto`, or what was left out. If it is
    /// refuted, the declaration that it lacks.
    #[serde(skip_serializing_if = "Option::is_none")]
    note: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    stored_proof: Option<StoredProof>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub hypotheses: Option<Vec<Assumption>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub milliseconds: Option<f64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub session: Option<String>,
}

/// What came of the proof that Rodin stored.
#[derive(Serialize)]
struct StoredProof {
    followed: bool,
    note: String,
}

#[derive(Serialize)]
struct Suggestion {
    add: &'static str,
    to: String,
    formula: String,
}

impl From<&Addition> for Suggestion {
    fn from(Addition { site, formula }: &Addition) -> Suggestion {
        Suggestion { add: site.list.noun(), to: site.owner(), formula: print_exact(formula) }
    }
}

#[derive(Serialize)]
struct LeftOut {
    title: String,
    place: String,
}

#[derive(Serialize)]
pub struct Assumption {
    pub label: Option<String>,
    pub formula: String,
}

#[derive(Serialize)]
pub struct Replayed {
    pub file: String,
    /// `disk` or `snapshot`.
    pub model: &'static str,
}

#[derive(Serialize)]
pub struct Message {
    severity: String,
    place: String,
    message: String,
}

impl Row {
    pub fn new(session: &Workspace, index: usize) -> Option<Row> {
        let (obligation, status) = (session.obligations().get(index)?, session.status(index));
        let found =
            if status == Status::Refuted { session.counterexample(index, &obligation.sequent) } else { None };
        let left_out = obligation.left_out.iter();
        let why_open = || {
            session.obstacle(&obligation.sequent).or_else(|| Some(session.stored_note(index)?.text.clone()))
        };
        Some(Row {
            name: obligation.name.clone(),
            status: status.to_string(),
            goal: obligation.sequent.goal.to_string(),
            steps: session.proof(index)?.steps(),
            counterexample: found.map(|found| {
                found.values().iter().map(|(name, it)| (name.to_string(), it.to_string())).collect()
            }),
            run: found.and_then(|it| it.run()).cloned(),
            suggestions: session.suggestions(index).iter().map(Suggestion::from).collect(),
            left_out: left_out
                .map(|it| LeftOut { title: it.title.clone(), place: it.place.to_string() })
                .collect(),
            stored_proof: session
                .stored_note(index)
                .map(|it| StoredProof { followed: it.was_followed(), note: it.text.clone() }),
            note: if status == Status::Open { why_open() } else { session.missing_declaration(index) },
            hypotheses: None,
            milliseconds: None,
            session: None,
        })
    }
}

impl Report {
    pub fn new(format: Format) -> Report {
        Report { format, obligations: Vec::new(), diagnostics: Vec::new(), sessions: Vec::new() }
    }

    pub fn diagnose(&mut self, diagnostic: &Diagnostic, source: Option<&Source>) {
        if !self.format.json {
            return complain_in_colour(&diagnostic.render(source, errors_have_colour()));
        }
        let (severity, place) = (diagnostic.severity.to_string(), diagnostic.place.to_string());
        self.diagnostics.push(Message { severity, place, message: diagnostic.message.clone() });
    }

    pub fn diagnose_all(&mut self, all: &[Diagnostic], source: &Source) {
        let shown = if self.format.json { all.len() } else { all.len().min(MAX_SHOWN) };
        all[..shown].iter().for_each(|it| self.diagnose(it, Some(source)));
        if shown < all.len() {
            complain(format!("… and {} more; `--json` gives them all", all.len() - shown));
        }
    }

    /// Reports what is wrong with a session's model and file, and gives the best exit status left.
    pub fn diagnose_session(&mut self, session: &Workspace) -> Exit {
        if let Some(refusal) = session.source().refusal_to_prove() {
            self.diagnose(&refusal, None);
            return Exit::Unusable;
        }
        self.diagnose_all(&session.model().diagnostics, session.source());
        session.damage().iter().for_each(|it| self.diagnose(it, None));
        match session.model().has_errors() {
            _ if !session.damage().is_empty() => Exit::Unusable,
            true if session.obligations().is_empty() => Exit::Unusable,
            true => Exit::Incomplete,
            false => Exit::Success,
        }
    }

    /// Reports the status of these obligations, with whatever `extend` adds for JSON.
    pub fn statuses(
        &mut self,
        session: &Workspace,
        chosen: &[usize],
        extend: impl Fn(usize, Row) -> Row,
    ) -> Exit {
        let totals: Totals = chosen.iter().map(|index| session.status(*index)).collect();
        if self.format.json {
            self.obligations
                .extend(chosen.iter().filter_map(|index| Some(extend(*index, Row::new(session, *index)?))));
        } else if !(chosen.is_empty() && session.model().has_errors()) {
            say(show::statuses(session, chosen));
        }
        if totals.proved == totals.all() { Exit::Success } else { Exit::Incomplete }
    }

    /// Ends a run whose input cannot be used at all.
    pub fn refuse(mut self, diagnostic: &Diagnostic) -> Exit {
        self.diagnose(diagnostic, None);
        self.finish(Exit::Unusable)
    }

    pub fn finish(self, exit: Exit) -> Exit {
        if self.format.json {
            match serde_json::to_string_pretty(&self) {
                Ok(json) => say(json),
                Err(error) => return Exit::unusable(error),
            }
        }
        exit
    }
}
