//! `turnstile check`

mod json;
mod promela;
mod text;

use super::Exit;
use super::prove::seconds;
use super::report::{Format, Report as Diagnostics};
use crate::explore::shown::{Presentable, ShownReport};
use crate::explore::{
    self, Assumed, Checked, Limits, Provenance, Questions, Setting, Status, Variation, Watch,
};
use crate::logic::parse::spin_warning;
use crate::logic::{Signature, parse_temporal_freely};
use crate::model::{Diagnostic, Location, Logic, Model};
use crate::output::say;
use crate::store::{Mode, write_atomically};
use crate::text::printable;
use crate::wording::with_values;
use crate::workspace::Workspace;
use clap::builder::{PossibleValue, RangedU64ValueParser};
use indicatif::{HumanCount, ProgressBar};
use json::Json;
use std::num::NonZeroUsize;
use std::path::{Path, PathBuf};
use std::sync::{Arc, mpsc};
use std::time::Duration;
use text::Frame;

const PROGRESS: Duration = Duration::from_millis(250);
const PROVE_INSTEAD: &str = "; `turnstile prove` needs no bound on the states";

#[derive(clap::Args)]
pub struct Arguments {
    /// An Event-B model, an SPL program or a Promela model; with none, --ltl is tested for validity
    #[arg(required_unless_present = "ltl")]
    model: Option<PathBuf>,
    /// The machine to run [default: the last refinement]
    #[arg(long, value_name = "M", requires = "model")]
    machine: Option<String>,
    /// A constant's value, such as d=2, or a carrier set's size; the rest are found from the axioms
    #[arg(long = "set", value_name = "NAME=VALUE", requires = "model")]
    settings: Vec<Setting>,
    /// Define a macro of a Promela model, such as N=3
    #[arg(short = 'D', value_name = "NAME=VALUE", value_parser = promela::definition, requires = "model")]
    macros: Vec<(String, String)>,
    /// Check this LTL formula, in place of the model's own temporal properties
    #[arg(long, value_name = "F", allow_hyphen_values = true)]
    ltl: Option<String>,
    /// Likewise for a formula of CTL or CTL*
    #[arg(long, value_name = "F", allow_hyphen_values = true, requires = "model")]
    ctl: Option<String>,
    /// How much of the model's fairness to assume; `justice` weakens compassion to justice. For Promela it is weak fairness for each process [default: full; for Promela, none]
    #[arg(long, ignore_case = true)]
    fairness: Option<Assumed>,
    /// Only the properties whose names fit, such as 'inv2*'
    #[arg(long, value_name = "GLOB", requires = "model")]
    only: Option<String>,
    /// Store no more states than this [default: 5000000]
    #[arg(long, value_name = "N", value_parser = positive())]
    max_states: Option<usize>,
    /// Stop when the states fill this many megabytes
    #[arg(long, value_name = "MB", value_parser = positive(), default_value_t = Limits::default().megabytes)]
    max_memory: usize,
    /// How many values to try of a choice that has no end [default: 8]
    #[arg(long, value_name = "N", value_parser = positive().range(1..=10_000))]
    max_choices: Option<usize>,
    /// Stop searching after this time [default: 60, unless --max-states is given]
    #[arg(long, value_name = "SECONDS", value_parser = seconds)]
    timeout: Option<Duration>,
    /// Visit every interleaving, with no partial-order reduction
    #[arg(long, requires = "model")]
    no_reduction: bool,
    /// How many threads search at once [default: one for each core]
    #[arg(long, value_name = "N")]
    pub jobs: Option<NonZeroUsize>,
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
        Ok(self.show(
            &ShownReport::of(&report),
            &Frame { ending, advice: PROVE_INSTEAD, ..Frame::default() },
            json,
        ))
    }

    fn check_model(
        &self,
        path: &Path,
        watch: &Arc<Watch>,
        diagnostics: &mut Diagnostics,
        json: &mut Json,
    ) -> Result<Exit, Diagnostic> {
        let session = Workspace::open(path, None, Mode::Batch)?;
        if session.source().is_promela() {
            return self.check_promela(path, session.source(), watch, diagnostics, json);
        }
        if let Some((name, value)) = self.macros.first() {
            return Err(error_in(
                "-D",
                format!("only Promela has macros: for a constant, write --set {name}={value}"),
            ));
        }
        diagnostics.diagnose_session(&session);
        if session.model().has_errors() {
            // Without its broken guards and events, a model has other runs.
            return Err(error_in(
                path.to_string_lossy(),
                "a model with errors cannot be run: mend them first",
            ));
        }
        self.check_system(path, session.model(), watch, diagnostics, json)
    }

    fn check_system(
        &self,
        path: &Path,
        model: &Model,
        watch: &Arc<Watch>,
        diagnostics: &mut Diagnostics,
        json: &mut Json,
    ) -> Result<Exit, Diagnostic> {
        let refusal = |error: explore::Error| error_in(path.to_string_lossy(), error);
        let system = explore::choose_system(model, self.machine.as_deref()).map_err(refusal)?;
        let setup = explore::lively_setup(system, &self.settings).map_err(refusal)?;
        let questions = self.questions(&*setup, Assumed::Full)?;
        self.warn_of_grouping(&setup.system.signature, diagnostics);
        let outcome = with_progress(watch, || explore::check_small_inputs(&setup, &questions, watch));
        let shown = outcome.as_ref().map_or(&setup, |it| &it.setup);
        let chosen = shown.instance.bindings.iter().filter(|it| it.provenance == Provenance::Chosen);
        json.chosen = chosen.map(|it| it.name.to_string()).collect();
        json.skipped = shown.skipped.iter().map(|it| it.name.clone()).collect();
        self.introduce(&**shown, &[], json);
        let Variation { setup, checked, instances } = outcome.map_err(refusal)?;
        json.instances = instances;
        self.conclude(&*setup, checked, PROVE_INSTEAD, json)
    }

    fn questions<S: Presentable>(
        &self,
        space: &S,
        usual: Assumed,
    ) -> Result<Questions<S::Formula>, Diagnostic> {
        let mut temporal = Vec::new();
        for (text, logic) in [(&self.ltl, Logic::Ltl), (&self.ctl, Logic::Ctl)] {
            let question = text.as_ref().map(|text| space.read_question(text, Some(logic))).transpose();
            temporal.extend(question.map_err(|error| error_in(format!("--{}", logic.keyword()), error))?);
        }
        if temporal.is_empty() {
            temporal = space.stated_questions();
        }
        let limits = Limits {
            states: self.max_states,
            time: self.timeout,
            megabytes: self.max_memory,
            choices: self.max_choices.unwrap_or(Limits::default().choices),
        };
        let fairness = self.fairness.unwrap_or(usual);
        // A drawing is of the whole graph.
        let reduction = !self.no_reduction && self.dot.is_none();
        Ok(Questions { temporal, only: self.only.clone(), fairness, limits, reduction })
    }

    fn introduce(&self, space: &impl Presentable, macros: &[(String, String)], json: &mut Json) {
        json.machine = Some(space.model_name().into());
        json.constants = space.constants().into_iter().chain(macros.iter().cloned()).collect();
        if !self.format.json {
            say(printable(&with_values(&space.heading(), macros)));
        }
    }

    fn conclude<S: Presentable>(
        &self,
        space: &S,
        mut checked: Checked<S>,
        advice: &str,
        json: &mut Json,
    ) -> Result<Exit, Diagnostic> {
        let report = ShownReport::of(&checked.report);
        let exit =
            self.show(&report, &Frame { inputs: space.inputs(), advice, ending: &report.summary }, json);
        if let Some(file) = &self.dot {
            let graph = checked.dot().map_err(|error| format!("{error}; try --max-states"));
            graph.and_then(|it| write_graph(file, &it)).map_err(|it| error_in(file.to_string_lossy(), it))?;
        }
        Ok(exit)
    }

    fn show(&self, report: &ShownReport, frame: &Frame, json: &mut Json) -> Exit {
        if self.format.json {
            json.record(report);
        } else {
            say(text::text(report, frame));
        }
        if report.has(Status::Fails) || report.has(Status::Unknown) {
            Exit::Incomplete
        } else {
            Exit::Success
        }
    }
}

fn write_graph(file: &Path, graph: &str) -> Result<(), String> {
    if file.exists() && !crate::text::read(file).is_ok_and(|old| old.is_empty() || old.starts_with("digraph"))
    {
        return Err("this file holds something other than a graph, so it is left alone".into());
    }
    write_atomically(file, graph).map_err(|error| format!("cannot write the graph: {error}"))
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
