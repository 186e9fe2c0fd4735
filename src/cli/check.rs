//! `turnstile check`

use super::Exit;
use super::prove::seconds;
use super::report::{Format, Message, Report as Diagnostics};
use crate::explore::{
    self, Assumed, Limits, Provenance, Question, Questions, Report, Setting, Setup, StateSpace, Status,
    Unseen, Variation, Verdict, Watch,
};
use crate::logic::parse::spin_warning;
use crate::logic::{Signature, parse_temporal_freely};
use crate::model::{Diagnostic, Location, Logic};
use crate::output::say;
use crate::repl::show;
use crate::store::{Mode, write_atomically};
use crate::text::printable;
use crate::workspace::Workspace;
use clap::builder::{PossibleValue, RangedU64ValueParser};
use indicatif::{HumanCount, ProgressBar};
use serde::Serialize;
use std::collections::BTreeMap;
use std::io::IsTerminal;
use std::path::{Path, PathBuf};
use std::sync::{Arc, mpsc};
use std::time::Duration;

const PROGRESS: Duration = Duration::from_millis(250);

#[derive(clap::Args)]
pub struct Arguments {
    /// An Event-B model or an SPL program; with none, --ltl is tested for validity
    #[arg(required_unless_present = "ltl")]
    model: Option<PathBuf>,
    /// The machine to run [default: the last refinement]
    #[arg(long, value_name = "M", requires = "model")]
    machine: Option<String>,
    /// A constant's value, such as d=2, or a carrier set's size; the rest are found from the axioms
    #[arg(long = "set", value_name = "NAME=VALUE", requires = "model")]
    settings: Vec<Setting>,
    /// Check this LTL formula, in place of the model's own temporal properties
    #[arg(long, value_name = "F", allow_hyphen_values = true)]
    ltl: Option<String>,
    /// Likewise for a CTL formula
    #[arg(long, value_name = "F", allow_hyphen_values = true, requires = "model")]
    ctl: Option<String>,
    /// How much of the model's fairness to assume; `justice` weakens compassion to justice
    #[arg(long, ignore_case = true, default_value = "full")]
    fairness: Assumed,
    /// Only the properties whose names fit, such as 'inv2*'
    #[arg(long, value_name = "GLOB", requires = "model")]
    only: Option<String>,
    /// Store no more states than this [default: 5000000]
    #[arg(long, value_name = "N", value_parser = positive())]
    max_states: Option<usize>,
    /// Stop when the states fill this many megabytes
    #[arg(long, value_name = "MB", value_parser = positive(), default_value_t = Limits::default().megabytes)]
    max_memory: usize,
    /// How many values to try of a choice that has no end
    #[arg(long, value_name = "N", value_parser = positive().range(1..=10_000), default_value_t = Limits::default().choices)]
    max_choices: usize,
    /// Stop searching after this time [default: 60, unless --max-states is given]
    #[arg(long, value_name = "SECONDS", value_parser = seconds)]
    timeout: Option<Duration>,
    /// Write the graph of states to this file, for Graphviz
    #[arg(long, value_name = "FILE", requires = "model")]
    dot: Option<PathBuf>,
    #[command(flatten)]
    format: Format,
}

fn positive() -> RangedU64ValueParser<usize> {
    RangedU64ValueParser::new().range(1..)
}

impl clap::ValueEnum for Assumed {
    fn value_variants<'a>() -> &'a [Self] {
        &Assumed::ALL
    }

    fn to_possible_value(&self) -> Option<PossibleValue> {
        Some(PossibleValue::new(self.word()))
    }
}

#[derive(Default, Serialize)]
struct Json {
    #[serde(skip_serializing_if = "Option::is_none")]
    machine: Option<String>,
    constants: BTreeMap<String, String>,
    chosen: Vec<String>,
    states: usize,
    complete: bool,
    instances: usize,
    properties: Vec<Property>,
    skipped: Vec<String>,
    never_occurred: Vec<NeverOccurred>,
    notes: Vec<String>,
    diagnostics: Vec<Message>,
}

#[derive(Serialize)]
struct NeverOccurred {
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
struct Property {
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
}

pub fn run(arguments: Arguments) -> Exit {
    let (mut diagnostics, mut json) = (Diagnostics::new(arguments.format), Json::default());
    let watch = Arc::new(Watch::default());
    // The first Ctrl-C reports what was found so far, and the second leaves at once.
    let _ =
        signal_hook::flag::register_conditional_default(signal_hook::consts::SIGINT, watch.cancel.clone());
    let _ = signal_hook::flag::register(signal_hook::consts::SIGINT, watch.cancel.clone());
    let outcome = match &arguments.model {
        Some(path) => arguments.check_model(path, &watch, &mut diagnostics, &mut json),
        None => arguments.check_law(&watch, &mut diagnostics, &mut json),
    };
    let exit = outcome.unwrap_or_else(|error| {
        diagnostics.diagnose(&error, None);
        Exit::Unusable
    });
    if arguments.format.json {
        match serde_json::to_string_pretty(&Json { diagnostics: diagnostics.diagnostics, ..json }) {
            Ok(json) => say(json),
            Err(error) => return Exit::unusable(error),
        }
    }
    exit
}

fn constants(setup: &Setup) -> BTreeMap<String, String> {
    setup.instance.bindings.iter().map(|it| (it.name.to_string(), it.text.clone())).collect()
}

fn error_in(place: impl Into<String>, error: impl ToString) -> Diagnostic {
    Diagnostic::error(Location::file(place), error.to_string())
}

impl Arguments {
    fn warn_of_grouping(&self, signature: &Signature, diagnostics: &mut Diagnostics) {
        if let Some(warning) = self.ltl.as_deref().and_then(|text| spin_warning(text, signature)) {
            diagnostics.diagnose(&Diagnostic::warning(Location::file("--ltl"), warning.message), None);
        }
    }

    fn check_law(
        &self,
        watch: &Watch,
        diagnostics: &mut Diagnostics,
        json: &mut Json,
    ) -> Result<Exit, Diagnostic> {
        self.warn_of_grouping(&Signature::default(), diagnostics);
        let formula = parse_temporal_freely(self.ltl.as_deref().unwrap_or_default(), &Signature::default());
        let formula = formula.map_err(|error| error_in("--ltl", error))?;
        let report = explore::validity(&formula, watch).map_err(|error| error_in("--ltl", error))?;
        let ending = match report.verdicts.first().map(|verdict| verdict.status) {
            Some(Status::Holds) => "Valid: it is true of every run.",
            Some(Status::Fails) => "Not valid.",
            _ => "",
        };
        Ok(self.show(&report, None, ending, json))
    }

    fn check_model(
        &self,
        path: &Path,
        watch: &Arc<Watch>,
        diagnostics: &mut Diagnostics,
        json: &mut Json,
    ) -> Result<Exit, Diagnostic> {
        let session = Workspace::open(path, None, Mode::Batch)?;
        let refusal = |error: explore::Error| error_in(path.to_string_lossy(), error);
        diagnostics.diagnose_session(&session);
        if session.model().has_errors() {
            // Without its broken guards and events, a model has other runs.
            return Err(error_in(
                path.to_string_lossy(),
                "a model with errors cannot be run: mend them first",
            ));
        }
        let system = explore::choose_system(session.model(), self.machine.as_deref()).map_err(refusal)?;
        let setup = explore::lively_setup(system, &self.settings).map_err(refusal)?;
        let questions = self.questions(&setup)?;
        self.warn_of_grouping(&setup.system.signature, diagnostics);
        let outcome = with_progress(watch, || explore::check_small_inputs(&setup, &questions, watch));
        self.introduce(outcome.as_ref().map_or(&setup, |it| &it.setup), json);
        let Variation { setup, mut checked, instances } = outcome.map_err(refusal)?;
        json.instances = instances;
        let exit = self.show(&checked.report, Some(&setup), &checked.report.summary(), json);
        if let Some(file) = &self.dot {
            let failure = |error: String| error_in(file.to_string_lossy(), error);
            let text = checked.dot().map_err(|error| failure(format!("{error}; try --max-states")))?;
            if file.exists()
                && !crate::text::read(file).is_ok_and(|old| old.is_empty() || old.starts_with("digraph"))
            {
                return Err(failure(
                    "this file holds something other than a graph, so it is left alone".into(),
                ));
            }
            write_atomically(file, &text)
                .map_err(|error| failure(format!("cannot write the graph: {error}")))?;
        }
        Ok(exit)
    }

    fn questions(&self, setup: &Setup) -> Result<Questions, Diagnostic> {
        let mut temporal = Vec::new();
        for (text, logic) in [(&self.ltl, Logic::Ltl), (&self.ctl, Logic::Ctl)] {
            let question = text.as_ref().map(|text| Question::parse(text, logic, setup)).transpose();
            temporal.extend(question.map_err(|error| error_in(format!("--{}", logic.keyword()), error))?);
        }
        if temporal.is_empty() {
            temporal = Question::stored(&setup.system);
        }
        let limits = Limits {
            states: self.max_states,
            time: self.timeout,
            megabytes: self.max_memory,
            choices: self.max_choices,
        };
        Ok(Questions { temporal, only: self.only.clone(), fairness: self.fairness, limits, reduction: true })
    }

    fn introduce(&self, setup: &Setup, json: &mut Json) {
        let bindings = &setup.instance.bindings;
        json.machine = Some(setup.system.name.clone());
        json.constants = constants(setup);
        json.chosen = bindings
            .iter()
            .filter(|it| it.provenance == Provenance::Chosen)
            .map(|it| it.name.to_string())
            .collect();
        json.skipped = setup.skipped.iter().map(|it| it.name.clone()).collect();
        if !self.format.json {
            say(printable(&setup.title()));
        }
    }

    fn show(&self, report: &Report, setup: Option<&Setup>, ending: &str, json: &mut Json) -> Exit {
        if self.format.json {
            (json.states, json.complete) = (report.states, report.shortfall.is_none());
            (json.properties, json.notes) =
                (report.verdicts.iter().map(Property::of).collect(), report.notes.clone());
            json.never_occurred = report.unseen.iter().map(NeverOccurred::of).collect();
        } else {
            say(text(report, setup, ending));
        }
        if report.verdicts.iter().all(|it| it.status == Status::Holds) {
            Exit::Success
        } else {
            Exit::Incomplete
        }
    }
}

/// `setup` is the instance that the title names.
fn text(report: &Report, setup: Option<&Setup>, ending: &str) -> String {
    let terminal = std::io::stdout().is_terminal().then(crossterm::terminal::size).and_then(Result::ok);
    let width = terminal.map_or(120, |(columns, _)| usize::from(columns));
    let row = |it: &Verdict| {
        let reservation = it.reservation().map_or(String::new(), |it| format!("  ({it})"));
        (format!("{:<7}  {}", it.status, it.name), format!("{}{reservation}", it.claim))
    };
    let mut lines = Vec::new();
    let mut shown: Vec<&Verdict> = Vec::new();
    for verdict in report.verdicts.iter().filter(|it| it.reason.is_some() && it.reason != report.shortfall) {
        lines.extend([String::new(), verdict.headline()]);
        let values = verdict.trace.as_ref().map(|trace| trace.space.free_values());
        if let (Some(values), Some(setup)) = (&values, setup)
            && *values != setup.free_values()
        {
            lines.push(format!("  With {values}:"));
        }
        let is_same = |it: &&&Verdict| {
            it.trace == verdict.trace && it.trace.as_ref().map(|trace| trace.space.free_values()) == values
        };
        match (shown.iter().find(is_same), &verdict.trace) {
            (Some(first), Some(_)) => lines.push(format!("  The run is the same as for {}.", first.name)),
            (_, trace) => lines.extend(
                trace.iter().flat_map(|it| it.table(width.saturating_sub(1))).map(|it| format!(" {it}")),
            ),
        }
        shown.push(verdict);
    }
    lines.push(String::new());
    lines.extend(report.notes.iter().cloned());
    if let Some(shortfall) = &report.shortfall
        && !ending.is_empty()
    {
        lines.push(format!("Incomplete: {shortfall}."));
        lines.push(
            "`turnstile check --help` lists the limits; `turnstile prove` needs no bound on the states."
                .into(),
        );
    }
    lines.push(ending.into());
    let details: String = lines.iter().map(|line| format!("{}\n", printable(line))).collect();
    show::table(report.verdicts.iter().map(row)) + &details
}

/// Counts the states on standard error, if that is a terminal.
fn with_progress<T>(watch: &Watch, work: impl FnOnce() -> T) -> T {
    let (done, is_done) = mpsc::channel::<()>();
    std::thread::scope(|scope| {
        scope.spawn(move || {
            let bar = ProgressBar::new_spinner();
            while is_done.recv_timeout(PROGRESS) == Err(mpsc::RecvTimeoutError::Timeout) {
                let (states, seconds) = (HumanCount(watch.states() as u64), bar.elapsed().as_secs());
                bar.set_message(format!("{states} states, {seconds} s (Ctrl-C stops and reports)"));
                bar.tick();
            }
            bar.finish_and_clear();
        });
        let _done = done;
        work()
    })
}

impl Property {
    fn of(verdict: &Verdict) -> Property {
        let steps =
            || verdict.trace.iter().flat_map(|trace| trace.steps.iter().map(|step| (step, &*trace.space)));
        Property {
            name: verdict.name.clone(),
            status: verdict.status.to_string(),
            claim: verdict.claim.clone(),
            reason: verdict.reason.as_ref().map(ToString::to_string),
            untested: verdict.untested.clone(),
            constants: verdict.trace.as_ref().map(|trace| constants(&trace.space)).unwrap_or_default(),
            trace: steps().map(|(step, setup)| setup.name(step.cause).into()).collect(),
            r#loop: verdict.trace.as_ref().and_then(|trace| trace.cycle),
            parameters: steps().map(|(step, setup)| step.arguments(setup).into_iter().collect()).collect(),
            values: steps().map(|(step, setup)| step.values(setup).into_iter().collect()).collect(),
        }
    }
}
