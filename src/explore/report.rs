//! What a check found.

use super::reason::Reason;
use super::space::{Guard, StateSpace};
use super::trace::Trace;
use crate::wording::{counted, some_of};
use std::fmt;

#[derive(Clone, Debug)]
pub struct Report<S: StateSpace> {
    pub states: usize,
    /// Why not every reachable state and step was seen.
    pub shortfall: Option<Reason>,
    pub verdicts: Vec<Verdict<S>>,
    pub unseen: Vec<Unseen>,
    pub notes: Vec<String>,
}

#[derive(Clone, Debug)]
pub struct Verdict<S: StateSpace> {
    pub name: String,
    /// The formula, or what a built-in check claims.
    pub claim: String,
    pub status: Status,
    /// What the trace shows, or why the status is unknown.
    pub reason: Option<Reason>,
    pub trace: Option<Trace<S>>,
    /// If it holds, the transitions that could have broken it and never occurred.
    pub untested: Vec<String>,
}

/// A transition that was never taken.
#[derive(Clone, Debug)]
pub struct Unseen {
    pub(super) transition: usize,
    pub name: String,
    /// The first that was never true together with those before it.
    pub guard: Option<Guard>,
}

#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub enum Status {
    Holds,
    Fails,
    Unknown,
}

/// A verdict that has no name yet.
#[derive(Clone, Debug)]
pub(super) enum Finding<S: StateSpace> {
    /// Nothing against it was found in the states seen.
    Unrefuted,
    Fails(Reason, Option<Trace<S>>),
    Unknown(Reason),
}

impl<S: StateSpace> Finding<S> {
    pub fn verdict(self, name: &str, claim: impl ToString, shortfall: Option<&Reason>) -> Verdict<S> {
        let (status, reason, trace) = match self {
            Finding::Fails(reason, trace) => (Status::Fails, Some(reason), trace),
            Finding::Unknown(reason) => (Status::Unknown, Some(reason), None),
            Finding::Unrefuted if shortfall.is_some() => (Status::Unknown, shortfall.cloned(), None),
            Finding::Unrefuted => (Status::Holds, None, None),
        };
        Verdict { name: name.into(), claim: claim.to_string(), status, reason, trace, untested: Vec::new() }
    }

    pub fn fails(&self) -> bool {
        matches!(self, Finding::Fails(..))
    }
}

impl<S: StateSpace> Verdict<S> {
    /// Such as `mutex fails: it is false in the last state.`
    pub fn headline(&self) -> String {
        let verb = if self.status == Status::Unknown { "is unknown".into() } else { self.status.to_string() };
        let reason = self.reason.as_ref().map_or(String::new(), |reason| format!(": {reason}"));
        let reservation = self.reservation().map_or(String::new(), |it| format!(", {it}"));
        format!("{} {verb}{reason}{reservation}.", self.name)
    }

    /// Such as `but expel never occurred`.
    pub fn reservation(&self) -> Option<String> {
        let names = some_of(self.untested.iter().cloned());
        (!names.is_empty()).then(|| format!("but {names} never occurred"))
    }
}

impl<S: StateSpace> Report<S> {
    /// Such as `9 states: 6 hold, 1 fails`.
    pub fn summary(&self) -> String {
        let kinds = [
            (Status::Holds, "holds", "hold"),
            (Status::Fails, "fails", "fail"),
            (Status::Unknown, "unknown", "unknown"),
        ];
        let counts = kinds.into_iter().filter_map(|(status, one, many)| {
            let count = self.verdicts.iter().filter(|it| it.status == status).count();
            (count > 0).then(|| format!("{count} {}", if count == 1 { one } else { many }))
        });
        format!("{}: {}", self.extent(), counts.collect::<Vec<_>>().join(", "))
    }

    pub fn extent(&self) -> String {
        let more = if self.shortfall.is_some() { ", and maybe more" } else { "" };
        format!("{}{more}", counted(self.states, "state"))
    }
}

impl Unseen {
    pub fn note(&self, is_complete: bool) -> String {
        let extent = if is_complete { "" } else { " in the states seen" };
        let cause = self.guard.as_ref().map(|it| format!(": {} ({}) stopped it", it.label, it.formula));
        format!("{} never occurred{extent}{}.", self.name, cause.unwrap_or_default())
    }
}

impl fmt::Display for Status {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Status::Holds => "holds",
            Status::Fails => "fails",
            Status::Unknown => "unknown",
        })
    }
}
