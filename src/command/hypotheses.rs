//! Finds the hypotheses that a command mentions.

use super::context::Context;
use super::error::{Cause, CommandError};
use super::rule_use::{Mention, RuleUse};
use crate::kernel::{Code, Form};
use crate::logic::{Hypothesis, Type};
use crate::wording::{did_you_mean, some_of};

impl Context<'_> {
    pub fn hypotheses(&self, mentions: &[Mention]) -> Result<Vec<usize>, CommandError> {
        let mut found = Vec::with_capacity(mentions.len());
        for mention in mentions {
            found.push(self.hypothesis(mention, &found)?);
        }
        Ok(found)
    }

    /// Of equal hypotheses, prefers one that is not `taken`.
    pub fn hypothesis(&self, mention: &Mention, taken: &[usize]) -> Result<usize, CommandError> {
        let count = self.sequent().hypotheses.len();
        match mention {
            Mention::Number(number) if (1..=count).contains(number) => Ok(number - 1),
            Mention::Number(number) if count == 0 => {
                Err(CommandError::from(Cause::NoHypotheses { number: *number }))
            }
            Mention::Number(number) => {
                Err(CommandError::from(Cause::HypothesisOutOfRange { number: *number, count }))
            }
            Mention::Label(label) => self.by_label(label),
            Mention::Formula(text) => {
                self.by_formula(text, taken).or_else(|error| self.by_label(text).map_err(|_| error))
            }
            Mention::Both(label, text) => self
                .first(taken, |it| has_label(it, label) && self.spellings.is(&it.formula, text))
                .or_else(|| self.by_formula(text, taken).ok())
                .or_else(|| self.by_label(label).ok())
                .ok_or_else(|| {
                    CommandError::from(Cause::HypothesisGone {
                        label: label.to_string(),
                        text: text.to_string(),
                    })
                }),
        }
    }

    /// Takes out of a command the hypotheses that are not there, and says whether there were any.
    /// A command that would then turn to the goal is left alone.
    pub fn without_missing(&self, command: &mut RuleUse) -> bool {
        let is_there = |mention: &Mention| self.hypothesis(mention, &[]).is_ok();
        let form = self.rules.catalogue().find(&command.rule).map(|entry| entry.rule.form());
        let names_target = match form {
            Some(
                Form::Inference { .. }
                | Form::Coded(Code::Mon | Code::AllLeft | Code::ExistsLeft | Code::DefinedLeft),
            ) => false,
            Some(Form::Coded(Code::LeftToRight | Code::RightToLeft)) => command.hypotheses.len() > 1,
            _ => true,
        };
        if names_target || command.hypotheses.iter().chain(&command.dropped).all(is_there) {
            return false;
        }
        let was_dropping = !command.dropped.is_empty();
        command.hypotheses.retain(is_there);
        command.dropped.retain(is_there);
        if was_dropping && command.dropped.is_empty() {
            command.hypotheses = (1..=self.sequent().hypotheses.len()).map(Mention::Number).collect();
        }
        true
    }

    fn first(&self, taken: &[usize], fits: impl Fn(&Hypothesis) -> bool) -> Option<usize> {
        let hypotheses = self.sequent().hypotheses.iter().enumerate();
        let mut fitting = hypotheses.filter(|(_, it)| fits(it)).map(|(index, _)| index).peekable();
        let first = fitting.peek().copied();
        fitting.find(|index| !taken.contains(index)).or(first)
    }

    fn by_formula(&self, text: &str, taken: &[usize]) -> Result<usize, CommandError> {
        if let Some(index) = self.first(taken, |it| self.spellings.is(&it.formula, text)) {
            return Ok(index);
        }
        let formula = self.term(text, Some(Type::PRED))?;
        self.first(taken, |it| it.formula == formula)
            .ok_or_else(|| CommandError::from(Cause::NotAHypothesis { formula }))
    }

    fn by_label(&self, label: &str) -> Result<usize, CommandError> {
        let hypotheses = &self.sequent().hypotheses;
        let labels =
            || hypotheses.iter().enumerate().filter_map(|(index, it)| Some((index, it.label?.as_str())));
        let bare = label.strip_prefix('@').unwrap_or(label);
        let mut found: Vec<_> = labels().filter(|(_, it)| *it == label).collect();
        if found.is_empty() {
            found = labels().filter(|(_, it)| it.eq_ignore_ascii_case(bare)).collect();
        }
        match found[..] {
            [(index, _)] => Ok(index),
            [] => {
                let suggestion = did_you_mean(label, labels().map(|(_, it)| it));
                Err(CommandError::from(Cause::UnknownLabel { label: label.to_string(), suggestion })
                    .blaming(label, 0..label.len()))
            }
            _ => {
                let choices = found.iter().map(|(at, _)| format!("{} ({})", at + 1, hypotheses[*at].formula));
                Err(CommandError::from(Cause::AmbiguousLabel {
                    label: label.to_string(),
                    choices: some_of(choices),
                }))
            }
        }
    }
}

fn has_label(hypothesis: &Hypothesis, label: &str) -> bool {
    hypothesis.label.is_some_and(|found| found.as_str() == label)
}
