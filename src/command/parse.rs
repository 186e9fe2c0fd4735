//! Reads a line as a command: one parser for the TUI, the REPL and the steps in a saved session.

use super::error::{Cause, CommandError};
use super::rule_use::RuleUse;
use crate::auto::Tactic;
use std::path::PathBuf;

#[derive(Clone, PartialEq, Debug)]
pub enum Command {
    Rule(RuleUse),
    Auto,
    AutoRest,
    AutoAll,
    Refute,
    Hint,
    Why,
    Invariants,
    Suggest,
    /// With the number of the suggestion, from 1.
    Mend(usize),
    Tactic(Tactic),
    /// With the names, as typed.
    Expand(String),
    /// With the hypothesis, as typed.
    Split(String),
    Goto(String),
    Next,
    Previous,
    Forward,
    Back,
    Undo,
    Redo,
    Prune,
    PruneAll,
    Copy(Option<String>),
    Paste,
    Retry,
    Skip,
    Drop(Option<String>),
    Reload,
    Save(Option<PathBuf>),
    View(View),
    Quit,
}

/// Something to show, which each front end does in its own way.
#[derive(Clone, PartialEq, Debug)]
pub enum View {
    Help(Option<String>),
    Goal,
    Tree,
    /// Those whose names fit a glob, or all.
    Obligations(Option<String>),
    Offers,
    /// Leftovers and orphans.
    Kept,
    /// The transition system behind the current obligation.
    System,
}

/// A command that is not a rule.
pub struct Usage {
    pub name: &'static str,
    pub argument: &'static str,
    pub effect: &'static str,
    /// None if the argument does not suit it.
    read: fn(Option<&str>) -> Option<Command>,
}

macro_rules! commands {
    ($($name:literal $argument:literal $effect:literal { $($given:pat => $command:expr),* })*) => {
        &[$(Usage {
            name: $name,
            argument: $argument,
            effect: $effect,
            #[allow(unreachable_patterns)]
            read: |argument| match argument { $($given => Some($command),)* _ => None },
        }),*]
    };
}

pub const COMMANDS: &[Usage] = commands! {
    "auto" "[rest|all]" "search for a proof of this goal, of this obligation's open goals, or of all"
        { None => Command::Auto, Some("rest") => Command::AutoRest, Some("all") => Command::AutoAll }
    "refute" "" "search for a counterexample to this goal" { None => Command::Refute }
    "hint" "" "where to look; again, which rule; again, the exact step" { None => Command::Hint }
    "why" "" "find a run that breaks this invariant, or else a way to strengthen it" { None => Command::Why }
    "invariants" "" "show what holds in every state, and at each location" { None => Command::Invariants }
    "suggest" "" "find a guard, axiom or invariant that this refuted obligation lacks"
        { None => Command::Suggest }
    "mend" "[NUMBER]" "put the first suggestion, or that one, into the model"
        { None => Command::Mend(1), Some(number) => Command::Mend(number.parse().ok()?) }
    "expand" "NAME, ..." "unfold definitions" { Some(names) => Command::Expand(names.into()) }
    "beta" "" "apply a λ to its argument" { None => Command::Tactic(Tactic::Beta) }
    "decompose" "" "take apart all that needs no branching" { None => Command::Tactic(Tactic::Decompose) }
    "split" "[HYP]" "branch on the goal or on a hypothesis"
        { None => Command::Tactic(Tactic::Split(None)), Some(it) => Command::Split(it.into()) }
    "scatter" "" "decompose and split until done, and close what axioms close"
        { None => Command::Tactic(Tactic::Scatter) }
    "goto" "NAME" "go to an obligation; a part of its name will do" { Some(name) => Command::Goto(name.into()) }
    "next" "" "go to the next open goal" { None => Command::Next }
    "previous" "" "go to the previous open goal" { None => Command::Previous }
    "forward" "" "go one step forward through this proof" { None => Command::Forward }
    "back" "" "go one step back through this proof" { None => Command::Back }
    "undo" "" "take back the last change" { None => Command::Undo }
    "redo" "" "make that change again" { None => Command::Redo }
    "prune" "[all]" "remove the steps from this goal on, or the whole proof"
        { None => Command::Prune, Some("all") => Command::PruneAll }
    "copy" "[NAME]" "copy the steps from this goal on, or an obligation's proof"
        { name => Command::Copy(name.map(Into::into)) }
    "paste" "" "replay the copied steps on this goal" { None => Command::Paste }
    "kept" "" "show the steps kept for repair and the proofs of vanished obligations"
        { None => Command::View(View::Kept) }
    "retry" "" "replay the kept steps on this goal" { None => Command::Retry }
    "skip" "" "replay the kept steps without the first" { None => Command::Skip }
    "drop" "[GLOB]" "forget this obligation's kept steps, or proofs of vanished obligations"
        { glob => Command::Drop(glob.map(Into::into)) }
    "reload" "" "read the model again and replay the proofs on it" { None => Command::Reload }
    "save" "[FILE]" "write the session" { file => Command::Save(file.map(Into::into)) }
    "show" "" "show this goal" { None => Command::View(View::Goal) }
    "tree" "" "show this proof" { None => Command::View(View::Tree) }
    "list" "[GLOB]" "show the obligations" { glob => Command::View(View::Obligations(glob.map(Into::into))) }
    "system" "" "show the machine or program as a transition system" { None => Command::View(View::System) }
    "rules" "" "show the rules that apply now" { None => Command::View(View::Offers) }
    "help" "[RULE]" "show the commands, or explain a rule"
        { topic => Command::View(View::Help(topic.map(Into::into))) }
    "quit" "" "leave" { None => Command::Quit }
};

const SHORT_FORMS: [(&str, &str); 5] =
    [("q", "quit"), ("exit", "quit"), ("w", "save"), ("prev", "previous"), ("?", "help")];

impl Command {
    /// None for a blank line or a comment.
    pub fn parse(line: &str) -> Result<Option<Command>, CommandError> {
        let line = without_comment(line.trim_start_matches('\u{feff}')).trim();
        // The key that opens the command line on the screen, typed from habit.
        let line = line.strip_prefix(':').unwrap_or(line).trim_start();
        let (word, rest) = line.split_once(char::is_whitespace).unwrap_or((line, ""));
        if word.is_empty() {
            return Ok(None);
        }
        let Some(usage) = Usage::find(word) else {
            return RuleUse::parse(line).map(|rule| Some(Command::Rule(rule)));
        };
        let rest = rest.trim();
        let rest = rest.strip_prefix('"').and_then(|rest| rest.strip_suffix('"')).unwrap_or(rest);
        let read = |argument: &str| (usage.read)(Some(argument).filter(|it| !it.is_empty()));
        let command = read(rest).or_else(|| read(&rest.to_lowercase()));
        command
            .map(Some)
            .ok_or_else(|| CommandError::from(Cause::Usage { form: usage.form(), effect: usage.effect }))
    }
}

impl Usage {
    pub fn find(word: &str) -> Option<&'static Usage> {
        let short = SHORT_FORMS.iter().find(|(short, _)| short.eq_ignore_ascii_case(word));
        let word = short.map_or(word, |(_, name)| name);
        COMMANDS.iter().find(|usage| usage.name.eq_ignore_ascii_case(word))
    }

    /// Such as `save [FILE]`.
    pub fn form(&self) -> String {
        format!("{} {}", self.name, self.argument).trim_end().into()
    }
}

/// A comment starts with `//`, at the start of a word and outside quotes.
pub fn without_comment(line: &str) -> &str {
    let (mut quote, mut starts_word) = (None, true);
    for (at, character) in line.char_indices() {
        match quote {
            None if starts_word && line[at..].starts_with("//") => return &line[..at],
            None if matches!(character, '"' | '`') => quote = Some(character),
            Some(open) if open == character => quote = None,
            _ => {}
        }
        starts_word = character.is_whitespace();
    }
    line
}
