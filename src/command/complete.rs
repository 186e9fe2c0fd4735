//! Candidates for the word being typed.

use super::matching;
use super::parse::{COMMANDS, Usage};
use super::rule_use::label_text;
use super::rules::Rules;
use crate::catalogue::{Entry, RuleId};
use crate::kernel::{Code, Form};
use crate::session::Session;
use crate::text::printable;

#[derive(Clone, Default, PartialEq, Eq, Debug)]
pub struct Completion {
    /// The byte from which a candidate replaces the rest of the line.
    pub start: usize,
    /// The likeliest first.
    pub candidates: Vec<String>,
}

pub struct Completer<'a> {
    pub session: &'a Session,
    pub rules: &'a Rules,
    /// Finds the rules that apply now.
    pub offered: &'a dyn Fn() -> Vec<&'a Entry>,
}

impl Completer<'_> {
    /// What may end `line`, which is the text up to the caret.
    pub fn complete(&self, line: &str) -> Completion {
        let trimmed = line.trim_start();
        let Some((first, rest)) = trimmed.split_once(char::is_whitespace) else {
            return starting(line, trimmed, self.first_words());
        };
        let rest = rest.trim_start();
        let names = || self.session.obligations().iter().map(|obligation| obligation.name.clone());
        let orphans = || self.session.orphans().iter().map(|orphan| orphan.obligation.clone());
        match Usage::find(first).map(|usage| usage.name) {
            Some("goto" | "list") => holding(line, rest, names().collect()),
            Some("copy") => holding(line, rest, orphans().chain(names()).collect()),
            Some("drop") => holding(line, rest, orphans().collect()),
            Some("auto" | "prune") => starting(line, rest, vec!["all".into()]),
            Some("expand") => {
                let defined = self.session.goal().map(|goal| crate::auto::defined_names(goal.sequent()));
                let word = rest.rsplit([' ', ',']).next().unwrap_or("");
                starting(line, word, defined.iter().flatten().map(ToString::to_string).collect())
            }
            Some("split") => starting(line, rest, self.arguments(RuleId::OR_L.name())),
            Some("help") => starting(line, rest, self.first_words()),
            Some(_) => Completion::default(),
            None if rest.contains('"') && rest.matches('"').count() % 2 == 1 || rest.contains("with ") => {
                let word = rest.rsplit(|it: char| !it.is_alphanumeric() && it != '_').next().unwrap_or("");
                starting(line, word, self.identifiers())
            }
            None => {
                let word = rest.rsplit(char::is_whitespace).next().unwrap_or("");
                starting(line, word.trim_start_matches('-'), self.arguments(first))
            }
        }
    }

    /// The rules that apply now, then the commands, then the other rules. With the offers hidden,
    /// all the rules come first.
    fn first_words(&self) -> Vec<String> {
        let offered =
            if self.rules.limits.no_offers { self.rules.allowed().collect() } else { (self.offered)() };
        let name = |entry: &Entry| entry.rule.name().to_string();
        let commands = COMMANDS.iter().map(|usage| usage.name.to_string());
        offered.into_iter().map(name).chain(commands).chain(self.rules.allowed().map(name)).collect()
    }

    fn identifiers(&self) -> Vec<String> {
        let Some((obligation, goal)) = self.session.obligation().zip(self.session.goal()) else {
            return Vec::new();
        };
        obligation.signature.with_sequent(goal.sequent()).iter().map(|(name, _)| name.to_string()).collect()
    }

    /// The labels of the hypotheses that the rule can take, and the keywords that it can.
    fn arguments(&self, rule: &str) -> Vec<String> {
        let Some((entry, goal)) = self.rules.catalogue().find(rule).zip(self.session.goal()) else {
            return Vec::new();
        };
        let keywords: &[&str] = match entry.rule.form() {
            Form::Inference { given: None, .. } | Form::Coded(Code::Mon | Code::DefinedLeft) => &[],
            Form::Rewrite { .. } | Form::Computed(_) | Form::Coded(Code::LeftToRight | Code::RightToLeft) => {
                &["goal", "at"]
            }
            Form::Lemma { .. } => &["goal", "at", "with"],
            Form::Coded(Code::Arithmetic) => &["goal", "with"],
            _ => &["with"],
        };
        let usable = match entry.rule.form() {
            Form::Inference { conclusion, .. } => {
                Some(matching::choices(goal.sequent(), conclusion, &[]).concat())
            }
            _ => None,
        };
        let hypotheses = goal.sequent().hypotheses.iter().enumerate();
        let hypotheses = hypotheses.filter(|(index, _)| usable.as_ref().is_none_or(|it| it.contains(index)));
        let labels = hypotheses.filter_map(|(_, it)| Some(label_text(&printable(it.label?.as_str()))));
        labels.chain(keywords.iter().map(|keyword| keyword.to_string())).collect()
    }
}

/// The words that start with `typed`, which ends `line`.
fn starting(line: &str, typed: &str, mut candidates: Vec<String>) -> Completion {
    let (prefix, mut seen) = (typed.to_lowercase(), rustc_hash::FxHashSet::default());
    candidates.retain(|word| word.to_lowercase().starts_with(&prefix) && seen.insert(word.clone()));
    Completion { start: line.len() - typed.len(), candidates }
}

/// Those that start with `typed`, or failing that, those that hold it.
fn holding(line: &str, typed: &str, mut names: Vec<String>) -> Completion {
    let completion = starting(line, typed, names.clone());
    let part = typed.to_lowercase();
    names.retain(|name| name.to_lowercase().contains(&part));
    if completion.candidates.is_empty() { Completion { candidates: names, ..completion } } else { completion }
}
