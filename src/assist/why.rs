//! Why an invariant cannot be proved: a run breaks it, or else it is too weak to carry itself.

use super::invariants::describe_invariants;
use super::strengthen;
use crate::auto::{self, Budget};
use crate::command::{CommandError, current_obligation};
use crate::explore::{self, Checked, Limits, Provenance, Questions, Setting, Setup, Status, Trace, Watch};
use crate::logic::{Modality, Term, Type};
use crate::model::{Clause, Invariance, Kind, Obligation, System};
use crate::session::Session;
use crate::text::printable_lines;
use crate::wording::counted;
use std::fmt;
use std::sync::Arc;
use std::sync::atomic::AtomicBool;
use std::time::Duration;

/// For each choice of constants.
const STATES: usize = 20_000;
/// The part of the time that each of those searches may take.
const SEARCH_SHARE: f64 = 0.15;
const TABLE_WIDTH: usize = 74;

/// All that the search needs, so that any thread can run it.
#[derive(Clone, Debug)]
pub struct Inquiry {
    system: Arc<System>,
    label: String,
    claim: Term,
    /// Whether the obligation is about runs, so that INV can take a stronger assertion.
    is_temporal: bool,
    /// The constants of the counterexample to the obligation.
    settings: Vec<Setting>,
}

#[derive(Clone, Debug)]
pub struct Diagnosis {
    pub title: &'static str,
    text: String,
    /// The run that breaks the invariant.
    pub trace: Option<Trace>,
}

impl Inquiry {
    pub fn run(
        &self,
        time: Duration,
        cancel: &Arc<AtomicBool>,
        may_prove: bool,
    ) -> Result<Diagnosis, WhyError> {
        let (label, budget) = (&self.label, Budget::new(time).cancelled_by(cancel.clone()));
        let limits =
            Limits { states: Some(STATES), time: Some(time.mul_f64(SEARCH_SHARE)), ..Limits::default() };
        let watch = Arc::new(Watch::cancelled_by(cancel.clone()));
        let (mut searches, mut lines, setups) = (Vec::new(), Vec::new(), self.setups()?);
        for setup in &setups {
            let checked = explore::check(setup, &Questions { limits, ..Questions::default() }, &watch)
                .map_err(|error| WhyError::Unrunnable { error: error.to_string() })?;
            let Some(verdict) = checked.report.verdicts.first() else { continue };
            if verdict.status == Status::Fails {
                return Ok(self.broken(setup, verdict.trace.clone()));
            }
            let states = counted(checked.report.states, "state");
            lines.push(match &verdict.reason {
                None => format!("  {}: it holds in all {states}", setup.title()),
                Some(reason) => format!("  {}: not false in the {states} seen, but {reason}", setup.title()),
            });
            searches.push(checked);
        }
        lines.insert(0, format!("No run was found that breaks {label}."));
        let setup = if may_prove { setups.first() } else { None };
        lines.extend(self.advice(setup.and_then(|setup| self.strengthening(setup, &mut searches, &budget))));
        Ok(Diagnosis { title: "Why", text: lines.join("\n"), trace: None })
    }

    /// With the counterexample's constants, with the usual ones, and with those a little larger.
    fn setups(&self) -> Result<Vec<Arc<Setup>>, WhyError> {
        let usual = Setup::new(&self.system, &[]);
        let chosen = usual
            .iter()
            .flat_map(|it| &it.instance.bindings)
            .filter(|it| it.provenance == Provenance::Chosen);
        let larger = chosen.filter_map(|it| {
            Some(Setting {
                name: it.name.to_string(),
                value: it.text.parse::<u32>().ok()?.checked_add(1)?.to_string(),
            })
        });
        let others = [self.settings.clone(), larger.collect()].map(|it| Setup::new(&self.system, &it).ok());
        let [given, larger] = others;
        let mut setups: Vec<Arc<Setup>> = Vec::new();
        for setup in given.into_iter().chain(usual.clone().ok()).chain(larger) {
            let setup = setup
                .claiming(&self.claim)
                .ok_or_else(|| WhyError::AbstractVariable { label: self.label.to_string() })?;
            if setups.iter().all(|known| known.title() != setup.title()) {
                setups.push(setup);
            }
        }
        match usual {
            Err(error) if setups.is_empty() => Err(WhyError::Unrunnable { error: error.to_string() }),
            _ => Ok(setups),
        }
    }

    fn broken(&self, setup: &Setup, trace: Option<Trace>) -> Diagnosis {
        let mut lines = vec![format!("A run of {} breaks {} ({}):", setup.title(), self.label, self.claim)];
        lines.extend(trace.iter().flat_map(|trace| trace.table(TABLE_WIDTH)));
        lines.extend(setup.doubt());
        lines.push("So it is no invariant. Mend a guard, an action, or the invariant itself.".into());
        Diagnosis { title: "Why", text: lines.join("\n"), trace }
    }

    fn strengthening(&self, setup: &Setup, searches: &mut [Checked], budget: &Budget) -> Option<Vec<Term>> {
        if self.system.invariance == Invariance::Temporal {
            return self.found(&[], &budget.part(0.6)).or_else(|| self.guessed(setup, searches, budget));
        }
        // A machine's invariants are proved together, so each may lean on the others.
        let guessed = self.guessed(setup, searches, &budget.part(0.5));
        guessed.or_else(|| self.found(&self.others(setup, searches), budget))
    }

    /// By the analysis and the search that `auto` uses for `□p`, with `given` assumed of every state.
    fn found(&self, given: &[Term], budget: &Budget) -> Option<Vec<Term>> {
        let sequent =
            given.iter().fold(self.system.always(&self.claim), |it, other| it.assuming(other.always()));
        let lemmas: Vec<Term> = self.system.lemmas().into_iter().map(|(_, formula)| formula).collect();
        let mut helpers = auto::strengthening(&sequent, &lemmas, budget)?;
        helpers.retain(|it| !given.contains(it));
        Some(helpers)
    }

    /// From formulas that are true of the states that were searched.
    fn guessed(&self, setup: &Setup, searches: &mut [Checked], budget: &Budget) -> Option<Vec<Term>> {
        let guessing = budget.part(0.4);
        let guesses = explore::likely_invariants(searches, &|| !guessing.is_spent());
        strengthen::helpers(setup, &self.claim, self.others(setup, searches), guesses, budget)
    }

    /// The model's other claims, but for those that a run breaks.
    fn others(&self, setup: &Setup, searches: &[Checked]) -> Vec<Term> {
        let never_fails = |index: &usize| {
            searches
                .iter()
                .all(|it| it.report.verdicts.get(*index).is_some_and(|it| it.status != Status::Fails))
        };
        let others = (1..setup.invariants.len())
            .filter(never_fails)
            .map(|index| setup.invariants[index].formula.clone());
        others.filter(|it| *it != self.claim).collect()
    }

    fn advice(&self, helpers: Option<Vec<Term>>) -> Vec<String> {
        let label = &self.label;
        match helpers.as_deref() {
            Some([]) => vec![format!("With the other invariants it is inductive as it stands: `auto` shows that every step keeps {label}.")],
            Some(helpers) => {
                let head = "It is true, but too weak to carry itself. Strengthen it with:".to_owned();
                let tail = format!("Given the other invariants, `auto` shows that these and {label} are inductive.");
                let helpers: Vec<String> = helpers.iter().map(Term::to_string).collect();
                let step = format!("Add them to the model, or type: INV with {label}, {}", helpers.join(", "));
                let listed = helpers.iter().map(|it| format!("  {it}"));
                [head].into_iter().chain(listed).chain([tail]).chain(self.is_temporal.then_some(step)).collect()
            }
            None => vec![
                "It may be true but too weak: add an invariant that rules out the state of the counterexample.".into(),
                "No simple one was found. `turnstile check` searches further, and with other constants.".into(),
            ],
        }
    }
}

impl Diagnosis {
    pub fn of_invariants(system: &System, budget: &Budget) -> Diagnosis {
        Diagnosis { title: "Invariants", text: describe_invariants(system, budget), trace: None }
    }
}

impl fmt::Display for Diagnosis {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&printable_lines(&self.text))
    }
}
/// What `why` asks about the current obligation, which must be an invariant's.
pub fn inquiry_into(session: &Session) -> Result<Inquiry, WhyError> {
    let obligation = current_obligation(session)?;
    let is_behind = |clause: &&Clause| obligation.origin.iter().any(|it| **it == *clause.origin);
    let claim = |system: &Arc<System>| {
        let properties = system.properties.iter().map(|it| &it.clause);
        let clause = system.claims_with_gluing().into_iter().chain(properties).find(is_behind)?;
        let claim = clause.formula.under(Modality::Always).unwrap_or(&clause.formula);
        (!claim.is_temporal()).then(|| (system.clone(), clause.label.to_string(), claim.clone()))
    };
    let system = session.model().systems.iter().find(|system| system.name == obligation.component);
    let claimed = if obligation.kind == Kind::WellDefined { None } else { system.and_then(claim) };
    let restated = || {
        let label = obligation.name.strip_prefix(&obligation.component)?.trim_start_matches('/');
        Some((system?.clone(), label.to_string(), system?.restated(obligation)?))
    };
    let (system, label, claim) = claimed
        .or_else(restated)
        .ok_or_else(|| WhyError::NoInvariant { obligation: obligation.name.to_string() })?;
    // Any event that lacks a guard or an action gives the machine runs that the user does not mean.
    let siblings =
        session.obligations().iter().filter(|it| system.may_be_partial && it.component == system.name);
    if let Some(caveat) = std::iter::once(obligation).chain(siblings).find_map(Obligation::caveat) {
        return Err(WhyError::LeftOut { label, caveat });
    }
    let found = session.counterexample(session.cursor().obligation, &obligation.sequent);
    let settings = system.constants.iter().filter(|it| it.ty() == Type::INT).filter_map(|constant| {
        let value = found?.valuation().get(constant.as_var()?)?;
        Some(Setting { name: constant.to_string(), value: value.to_string() })
    });
    Ok(Inquiry {
        settings: settings.collect(),
        system,
        label,
        claim,
        is_temporal: obligation.sequent.is_temporal(),
    })
}

/// The machine or program of the current obligation, or else the model's last.
pub fn current_system(session: &Session) -> Result<Arc<System>, WhyError> {
    let own = session.obligation().and_then(|it| session.model().system_of(it));
    own.or(session.model().systems.last()).cloned().ok_or(WhyError::NoSystem)
}

#[derive(Debug, thiserror::Error)]
pub enum WhyError {
    #[error(transparent)]
    Command(#[from] CommandError),
    #[error("{error}")]
    Unrunnable { error: String },
    #[error("this model has no machine or program")]
    NoSystem,
    #[error("{label} mentions an abstract variable that no run gives a value to")]
    AbstractVariable { label: String },
    #[error("`why` looks into the obligation of an invariant, and {obligation} is none")]
    NoInvariant { obligation: String },
    #[error("`why` cannot tell whether {label} holds, since {caveat}")]
    LeftOut { label: String, caveat: String },
}
