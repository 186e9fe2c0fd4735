//! The model checker. Temporal properties are tried on the graph each time it has grown eightfold, so
//! a short counterexample is found early even where there is no end to the states.

use super::graph::{Cycles, Edge, Node, Path, Runs};
use super::limits::{Clock, Cut};
use super::program::{FaultKind, Program};
use super::report::Finding;
use super::search::Search;
use super::{Error, Limits, Report, Setup, Watch, drift, temporal, translate};
use crate::logic::Term;
use crate::logic::eval::{Unknown, Value};
use crate::model::{Fairness, Logic, System};
use std::sync::Arc;
use wildmatch::WildMatch;

const FIRST_LOOK: usize = 4096;
const GROWTH: usize = 8;

/// How much of the declared fairness is assumed.
#[derive(Clone, Copy, Default, PartialEq, Eq, Debug)]
pub enum Assumed {
    None,
    /// Compassion counts as justice.
    Justice,
    #[default]
    Full,
}

#[derive(Clone, Debug)]
pub struct Question {
    pub name: String,
    pub logic: Logic,
    pub formula: Term,
}

/// The invariants and the built-in checks are always among them.
#[derive(Clone, Default, Debug)]
pub struct Questions {
    pub temporal: Vec<Question>,
    /// Only those whose names fit this glob.
    pub only: Option<String>,
    pub fairness: Assumed,
    pub limits: Limits,
}

/// The graph is kept, for those who want more of it.
pub struct Checked {
    pub report: Report,
    pub(super) search: Search,
}

#[derive(Clone, Copy)]
pub(super) enum Property<'a> {
    Invariant(usize),
    Skipped(usize),
    Deadlock,
    /// Which transitions are new.
    Livelock(&'a [bool]),
    Temporal(&'a Question),
}

impl Question {
    /// A formula that the user has typed, called `ltl` or `ctl`.
    pub fn parse(text: &str, logic: Logic, setup: &Setup) -> Result<Question, Error> {
        let formula =
            setup.system.parse(text, &setup.signature(text)).map_err(|error| Error(error.to_string()))?;
        translate::admit(&formula, logic)?;
        Ok(Question { name: logic.keyword().into(), logic, formula })
    }

    /// It is CTL if it has a path quantifier.
    pub fn parse_either(text: &str, setup: &Setup) -> Result<Question, Error> {
        let is_branching =
            setup.system.parse(text, &setup.signature(text)).is_ok_and(|it| it.has_path_quantifier());
        Question::parse(text, if is_branching { Logic::Ctl } else { Logic::Ltl }, setup)
    }

    pub fn stored(system: &System) -> Vec<Question> {
        let question = |it: &crate::model::Property| Question {
            name: it.clause.label.to_string(),
            logic: it.logic,
            formula: it.clause.formula.clone(),
        };
        system.properties.iter().map(question).collect()
    }
}

impl Assumed {
    pub const ALL: [Assumed; 3] = [Assumed::Full, Assumed::Justice, Assumed::None];

    pub fn word(self) -> &'static str {
        match self {
            Assumed::None => "none",
            Assumed::Justice => "justice",
            Assumed::Full => "full",
        }
    }

    pub(super) fn of(self, system: &System) -> Vec<Fairness> {
        let most = match self {
            Assumed::None => Fairness::Unfair,
            Assumed::Justice => Fairness::Just,
            Assumed::Full => Fairness::Compassionate,
        };
        system.transitions.iter().map(|transition| transition.fairness.min(most)).collect()
    }
}

pub fn check(setup: &Arc<Setup>, questions: &Questions, watch: &Arc<Watch>) -> Result<Checked, Error> {
    let system = &setup.system;
    let is_new: Vec<bool> = system.transitions.iter().map(|it| system.is_new(it)).collect();
    let properties = chosen(setup, questions, &is_new)?;
    let (fairness, limits) = (questions.fairness.of(system), questions.limits);
    let mut search = Search::new(Program::new(setup, limits.choices), Clock::start(limits, watch));
    let mut findings = study(&mut search, &properties, &fairness);
    for (property, finding) in properties.iter().zip(&mut findings) {
        if !finding.fails() && !search.is_complete() && !watch.is_cancelled() {
            drift::refute(*property, &mut search, &fairness, limits, watch)
                .into_iter()
                .for_each(|it| *finding = it);
        }
    }
    let shortfall = search.shortfall();
    let verdict = |(property, finding): (&Property, Finding)| {
        finding.verdict(property.name(setup), property.claim(setup), shortfall.as_ref())
    };
    let mut verdicts: Vec<_> = properties.iter().zip(findings).map(verdict).collect();
    for (fault, node) in search.faults.clone() {
        let (name, claim) = match fault.kind {
            FaultKind::IllDefined => ("well-defined", "each formula has a meaning where it is used"),
            FaultKind::Infeasible => ("feasible", "each action has an outcome"),
        };
        let finding = match node {
            Some(node) => search.reached(node, format!("{fault} in the last state")),
            None => Finding::Fails(fault.to_string(), None),
        };
        verdicts.push(finding.verdict(name, claim, None));
    }
    let mut notes = setup.caveats();
    let is_temporal = |property: &Property| matches!(property, Property::Temporal(_));
    let fails = |(property, verdict): (&Property, &super::Verdict)| {
        is_temporal(property) && verdict.trace.as_ref().is_some_and(|trace| trace.cycle.is_some())
    };
    if system.transitions.iter().all(|it| it.fairness == Fairness::Unfair)
        && properties.iter().zip(&verdicts).any(fails)
    {
        notes.push("No event is declared fair, so a run may neglect any of them.".into());
    }
    Ok(Checked { report: Report { states: search.store.len(), shortfall, verdicts, notes }, search })
}

fn chosen<'a>(
    setup: &Setup,
    questions: &'a Questions,
    is_new: &'a [bool],
) -> Result<Vec<Property<'a>>, Error> {
    let mut properties: Vec<Property> = (0..setup.invariants.len()).map(Property::Invariant).collect();
    properties.extend((0..setup.skipped.len()).map(Property::Skipped));
    properties.push(Property::Deadlock);
    properties.extend(is_new.contains(&true).then_some(Property::Livelock(is_new)));
    properties.extend(questions.temporal.iter().map(Property::Temporal));
    if let Some(glob) = &questions.only {
        let names: Vec<&str> = properties.iter().map(|it| it.name(setup)).collect();
        let refusal = Error(format!("no property fits `{glob}`: there are {}", names.join(", ")));
        properties.retain(|it| WildMatch::new(glob).matches(it.name(setup)));
        return Some(properties).filter(|it| !it.is_empty()).ok_or(refusal);
    }
    Ok(properties)
}

/// Searches until every property has failed or the search is finished.
pub(super) fn study(search: &mut Search, properties: &[Property], fairness: &[Fairness]) -> Vec<Finding> {
    let mut findings = vec![Finding::Unrefuted; properties.len()];
    let is_settled = |(property, finding): (&Property, &Finding)| {
        finding.fails() || matches!(property, Property::Skipped(_))
    };
    let mut size = FIRST_LOOK;
    loop {
        search.advance(size);
        for (property, finding) in properties.iter().zip(&mut findings).filter(|(_, it)| !it.fails()) {
            *finding = property.judge(search, fairness);
            search.has_failure |= finding.fails();
        }
        if search.is_finished() || properties.iter().zip(&findings).all(is_settled) {
            return findings;
        }
        size = size.saturating_mul(GROWTH);
    }
}

impl<'a> Property<'a> {
    fn name<'s>(self, setup: &'s Setup) -> &'s str
    where
        'a: 's,
    {
        match self {
            Property::Invariant(index) => &setup.invariants[index].name,
            Property::Skipped(index) => &setup.skipped[index].name,
            Property::Deadlock => "deadlock",
            Property::Livelock(_) => "livelock",
            Property::Temporal(question) => &question.name,
        }
    }

    fn claim(self, setup: &Setup) -> String {
        match self {
            Property::Invariant(index) => setup.invariants[index].formula.to_string(),
            Property::Skipped(index) => setup.skipped[index].formula.to_string(),
            Property::Deadlock if setup.system.terminated.is_some() => {
                "until the end, some step is enabled".into()
            }
            Property::Deadlock => "some event is always enabled".into(),
            Property::Livelock(_) => "the new events cannot take over for ever".into(),
            Property::Temporal(question) => question.formula.to_string(),
        }
    }

    fn judge(self, search: &mut Search, fairness: &[Fairness]) -> Finding {
        match self {
            Property::Invariant(index) => match (search.violations[index], search.doubts[index]) {
                (Some(node), _) => search.reached(node, "it is false in the last state".into()),
                (_, Some(unknown)) => Finding::Unknown(format!("in some state {unknown}")),
                _ => Finding::Unrefuted,
            },
            Property::Skipped(_) => Finding::Unknown("no run fixes the abstract variables in it".into()),
            Property::Deadlock => search.deadlock.map_or(Finding::Unrefuted, |node| {
                search.reached(node, "nothing is enabled in the last state".into())
            }),
            Property::Livelock(is_new) => {
                let runs = Runs { graph: &search.graph, fairness: &[] };
                let is_new = |edge: Edge| is_new.get(edge.transition as usize) == Some(&true);
                let path = Cycles::new(runs, &is_new).lasso(0..search.graph.initial as Node, |_| true);
                let reason = "the new events alone can run for ever";
                path.map_or(Finding::Unrefuted, |path| search.refutation(&path, reason.into()))
            }
            Property::Temporal(question) => temporal::judge(question, search, fairness),
        }
    }
}

impl Search {
    fn reached(&mut self, node: Node, reason: String) -> Finding {
        let path = self.graph.path_to(|it| it == node);
        self.refutation(&path.unwrap_or(Path::at(node)), reason)
    }

    pub(super) fn refutation(&mut self, path: &Path, reason: String) -> Finding {
        match self.trace(path) {
            Some(trace) => Finding::Fails(reason, Some(trace)),
            None => Finding::Unknown("a counterexample did not replay: please report this as a bug".into()),
        }
    }

    fn shortfall(&self) -> Option<String> {
        let gap = self.gap.map(|(cause, unknown)| {
            let name = self.program.setup.name(cause);
            match unknown {
                Unknown::TooLarge => format!("{name} has too many choices to try them all"),
                _ => format!("{name} could not be carried out in some state"),
            }
        });
        let cut = self.cut.filter(|cut| gap.is_none() || *cut != Cut::Patience).map(|cut| cut.to_string());
        let reasons: Vec<String> = gap.into_iter().chain(cut).collect();
        let otherwise = "the search stopped when all had failed";
        (!self.is_complete())
            .then(|| if reasons.is_empty() { otherwise.into() } else { reasons.join(", and ") })
    }
}

impl Checked {
    /// The value of each of the setup's variables, in each state that was found.
    pub fn states(&self) -> impl Iterator<Item = Vec<Option<Value>>> {
        let Search { program, store, .. } = &self.search;
        (0..store.len() as Node).map(|node| program.unpack(store.state(node), &program.setup.variables))
    }

    /// The truth of a predicate in each state that was found.
    pub fn truths(&mut self, predicate: &Term) -> impl Iterator<Item = Option<bool>> {
        let Search { program, store, .. } = &mut self.search;
        let store = &*store;
        program.truths(predicate, (0..store.len() as Node).map(|node| store.state(node))).map(Result::ok)
    }
}
