//! The commands that run a tactic.

use super::command::{Context, RuleUse, Spellings};
use super::error::refuse;
use super::{Error, Reply, Session, Task};
use crate::auto::{Tactic, folded_names};
use crate::logic::Symbol;

impl Session {
    pub(super) fn tactic(&self, tactic: Tactic) -> Result<Reply, Error> {
        self.job(Task::Tactic(tactic)).map(Reply::Search)
    }

    /// The named definitions that the current goal uses.
    pub fn folded_names(&self) -> Vec<Symbol> {
        self.goal().map(|goal| folded_names(goal.sequent())).unwrap_or_default()
    }

    /// `names` are parted by commas or spaces.
    pub(super) fn expand(&self, names: &str) -> Result<Reply, Error> {
        let names = names.split(|it: char| it == ',' || it.is_whitespace()).filter(|it| !it.is_empty());
        self.tactic(Tactic::Expand(names.map(Symbol::new).collect()))
    }

    /// `target` names a hypothesis as it would after a rule.
    pub(super) fn split(&self, target: &str) -> Result<Reply, Error> {
        // The quotes around a command's whole argument have been taken off.
        let mention = |text: String| {
            let read = RuleUse::parse(&format!("split {text}"))?;
            match &read.hypotheses[..] {
                [only] if !read.in_goal && read.with.is_none() && read.at.is_none() => Ok(only.clone()),
                _ => Err(refuse!("split takes one hypothesis")),
            }
        };
        let (goal, spellings) = (self.open_goal(&self.cursor)?, Spellings::default());
        let context = Context::new(goal, &self.current()?.signature, &self.rules, &spellings);
        let quoted = || mention(format!("\"{target}\""));
        let index = context.hypothesis(&mention(target.into()).or_else(|_| quoted())?, &[]);
        let index = index.or_else(|error| context.hypothesis(&quoted()?, &[]).map_err(|_| error))?;
        self.tactic(Tactic::Split(Some(index)))
    }
}
