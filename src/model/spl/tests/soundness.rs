//! Random programs with groups, channels, families and contracts: what the model checker finds false
//! is never proved.
//!
//! The checker judges many guesses at each location in one run. Each is then the program's only
//! assertion, so that no other false one can hide an unsound obligation.

use super::{checked, loaded};
use crate::auto::{Attempt, Budget, attempt};
use crate::model::{Kind, Obligation};
use fastrand::Rng;
use std::ops::Range;
use std::time::Duration;

const DECLARATIONS: &str = "in N: natural
x, y: [0..2] initially x = y = 0
a: array [1..N] of [0..2] initially a = 0
s: channel of [0..2]
b: channel [1..2] of [0..2]
";
const RELATIONS: [&str; 9] = [
    "true",
    "x' ≥ x",
    "x' = x",
    "x' ≤ x + 1",
    "x' > x",
    "x' = x ∨ y' = y",
    "y = 0 ⇒ x' = x",
    "y = 0 ⇒ x' = x ∧ y' = 0",
    "x = 0 ⇒ y' ≥ y",
];
const COMMON: [&str; 12] = [
    "t := x",
    "t := x",
    "t := y",
    "x := 1",
    "y := 1",
    "y := 0",
    "⟨await x < 2; x := x + 1⟩",
    "⟨await y = 1; x := 2⟩",
    "⟨if x = t then t := 2 else x := t⟩",
    "⟨choose t ∈ 0..1; [x := t or await t = y]⟩",
    "await t = x",
    "t := 1",
];
const MESSAGES: [&str; 7] = ["s ⇐ t", "s ⇐ 2", "s ⇒ t", "⟨s ⇒ t; x := t⟩", "b ⇐ t", "b ⇐ 1", "b ⇒ t"];
const OF_MEMBERS: [&str; 5] = ["a[i] := 1", "a[i] := t", "t := a[i]", "a[1] := 2", "⟨await i < 3; x := i⟩"];
const GUESSES: [&str; 8] = ["t = 0", "t ≠ 0", "t ≠ 1", "t ≠ 2", "x ≠ 1", "x ≠ 2", "t ≤ x", "x = 0 ∨ y = 1"];

/// Writes `«3»` where the assertions at `l3` may go.
struct Writer {
    rng: Rng,
    labels: usize,
    has_messages: bool,
    has_contracts: bool,
}

impl Writer {
    fn pick(&mut self, choices: &[&'static str]) -> &'static str {
        choices[self.rng.usize(..choices.len())]
    }

    fn label(&mut self) -> String {
        self.labels += 1;
        format!("l{0}: «{0}»", self.labels)
    }

    fn simple(&mut self, is_member: bool) -> &'static str {
        match self.rng.usize(..4) {
            0 | 1 if self.has_messages => self.pick(&MESSAGES),
            2 if is_member => self.pick(&OF_MEMBERS),
            _ => self.pick(&COMMON),
        }
    }

    fn statement(&mut self, is_member: bool) -> String {
        let (label, one, other) = (self.label(), self.simple(is_member), self.simple(is_member));
        match self.rng.usize(..12) {
            0 => format!("{label} [{one} or {other}]"),
            1 => format!("{label} if t = x then {one} else {other}"),
            2 if !is_member => format!("{label} [{one} || {other}]"),
            _ => format!("{label} {one}"),
        }
    }

    fn process(&mut self, is_member: bool) -> String {
        let mut text = String::from(if is_member { "(i: [1..N]) [" } else { "[" });
        for word in ["rely", "guarantee"] {
            if self.has_contracts && self.rng.bool() {
                text += &format!("{word} {}\n", self.pick(&RELATIONS));
            }
        }
        let body: Vec<_> = (0..self.rng.usize(1..4)).map(|_| self.statement(is_member)).collect();
        text += "local t: [0..2] where t = 0\n";
        match self.rng.usize(..4) {
            0 => format!("{text}loop\n{}]", body.join("\n")),
            _ => format!("{text}{}\n{}]", body.join("\n"), self.label()),
        }
    }
}

/// The program with these assertions at each label.
fn asserting<'a>(outline: &str, labels: usize, assertions: impl Fn(usize) -> &'a [&'a str]) -> String {
    (1..=labels).fold(outline.to_owned(), |text, label| {
        text.replace(
            &format!("«{label}»"),
            &assertions(label).iter().map(|it| format!("{{{it}}}")).collect::<String>(),
        )
    })
}

fn is_proved(text: &str) -> bool {
    let mut obligations = loaded(text).obligations;
    obligations.sort_by_key(|it| it.kind == Kind::WithinType);
    let holds = |it: &Obligation| {
        matches!(attempt(&it.sequent, &Budget::new(Duration::from_secs(10))), Attempt::Proved(_))
    };
    obligations.iter().all(holds)
}

/// How many false guesses were not proved, and how many true ones were.
fn trial(seeds: Range<u64>) -> (usize, usize) {
    let (mut refused, mut proved) = (0, 0);
    for seed in seeds {
        let mut writer = Writer {
            rng: Rng::with_seed(seed),
            labels: 0,
            has_messages: seed % 3 == 0,
            has_contracts: seed % 2 == 0,
        };
        let processes = match seed % 5 {
            0 => writer.process(true),
            1 => format!("{}\n|| {}", writer.process(false), writer.process(true)),
            2 => [(); 3].map(|()| writer.process(false)).join("\n|| "),
            _ => [(); 2].map(|()| writer.process(false)).join("\n|| "),
        };
        let (outline, labels) = (format!("{DECLARATIONS}{processes}"), writer.labels);
        let (_, failures) = checked(&asserting(&outline, labels, |_| &GUESSES), "N=2");
        let fails =
            |(label, guess): &(usize, usize)| failures.contains(&format!("l{label}.asr{}", guess + 1));
        let mut guesses: Vec<_> =
            (1..=labels).flat_map(|label| (0..GUESSES.len()).map(move |it| (label, it))).collect();
        writer.rng.shuffle(&mut guesses);
        let (wrong, right): (Vec<_>, Vec<_>) = guesses.into_iter().partition(fails);
        let only = |(label, guess): &(usize, usize)| {
            asserting(&outline, labels, |it| if it == *label { &GUESSES[*guess..=*guess] } else { &[] })
        };
        for text in wrong.iter().take(8).map(only) {
            assert!(!is_proved(&text), "seed {seed}\n{text}");
            refused += 1;
        }
        if let Some(text) = right.first().map(only).filter(|text| is_proved(text)) {
            assert!(checked(&text, "N=2").1.iter().all(|name| name == "deadlock"), "seed {seed}\n{text}");
            proved += 1;
        }
    }
    (refused, proved)
}

#[test]
fn nothing_that_the_checker_breaks_is_proved() {
    let (refused, proved) = trial(0..6);
    assert!(refused > 30 && proved > 0, "{refused} {proved}");
}

#[test]
#[ignore = "needs a release build"]
fn nor_in_many_more_programs() {
    let (refused, proved) = trial(6..100);
    assert!(refused > 550 && proved > 50, "{refused} {proved}");
}
