//! Checks brackets, and refuses what would take rossi too deep or too long.
//!
//! Its parser backtracks. It reads what is inside a set, `bool(…)`, `dom(…)` and the like up to
//! twice, and so the first operand after a quantifier: their nesting costs exponential time. Its
//! well-definedness costs cubic time in the operands that have a condition.

use crate::logic::MAX_TERM_DEPTH;
use rossi::names::is_math_identifier_part as is_letter;

const MAX_BRACKETS: usize = 100;
/// Operators and operands in a row. Connectives and commas start a new row.
const MAX_ROW: usize = 2 * MAX_TERM_DEPTH as usize;
/// Operands of connectives that apply a function or another partial operator.
const MAX_PARTIAL_OPERANDS: usize = 400;
/// How often the parser may read a word: this many times each, and the spare shared among all.
const READINGS_EACH: u64 = 20;
const READINGS_SPARE: u64 = 250_000;

/// The error is a byte offset and a message.
pub fn check(text: &str) -> Result<(), (usize, String)> {
    let level = Level { readings: 1, ..Level::default() };
    let mut scan = Scan { level, budget: READINGS_SPARE, ..Scan::default() };
    for (offset, word) in words(text) {
        scan.step(offset, word, &text[offset..])
            .and_then(|()| scan.check_limits())
            .map_err(|message| (offset, message))?;
        scan.previous = word;
    }
    scan.level
        .opener
        .map_or(Ok(()), |(offset, opener)| Err((offset, format!("this `{opener}` is never closed"))))
}

/// What stands within a pair of brackets, or outside all.
#[derive(Clone, Copy, Default)]
struct Level<'a> {
    opener: Option<(usize, &'a str)>,
    /// How often the innermost construct that backtracks may be read.
    readings: u64,
    /// The other brackets that are open within it. Each is tried as an expression, then as a predicate.
    groups: u64,
    /// The quantifiers whose first operand is not over.
    quantifiers: u32,
    row: usize,
    longest_row: usize,
}

impl Level<'_> {
    fn cost(self) -> u64 {
        self.readings.saturating_mul(self.groups + 1).saturating_mul(2u64.saturating_pow(self.quantifiers))
    }
}

#[derive(Default)]
struct Scan<'a> {
    level: Level<'a>,
    outer: Vec<Level<'a>>,
    previous: &'a str,
    budget: u64,
    partial_operands: usize,
    is_in_partial_operand: bool,
}

impl<'a> Scan<'a> {
    /// `rest` is the text from this word on.
    fn step(&mut self, offset: usize, word: &'a str, rest: &str) -> Result<(), String> {
        let level = &mut self.level;
        match word {
            "(" | "[" | "{" => self.open(offset, word),
            ")" | "]" | "}" => self.close(word)?,
            _ if matches!(word, "∧" | "∨" | "⇒" | "⇔" | "&" | "or") || rest.starts_with("=>") => {
                (level.row, level.groups, level.quantifiers) = (0, 0, 0);
                self.is_in_partial_operand = false;
            }
            // Two commas are a `↦`.
            "," if self.previous != "," && !rest.starts_with(",,") => level.row = 0,
            "∀" | "∃" | "!" | "#" => (level.groups, level.quantifiers) = (0, level.quantifiers + 1),
            // These hold a formula with no bracket around it.
            "λ" | "%" | "⋃" | "⋂" | "UNION" | "INTER" => {
                *level = Level { readings: level.cost(), groups: 0, quantifiers: 0, ..*level };
            }
            _ => {
                level.row += 1;
                let divides =
                    word == "/" && self.previous != "\\" && !rest[1..].starts_with(['=', ':', '<', '\\']);
                if divides || matches!(word, "÷" | "mod" | "^") {
                    self.note_partial();
                }
            }
        }
        Ok(())
    }

    fn open(&mut self, offset: usize, bracket: &'a str) {
        let around = self.level;
        let follows_operand = self.previous.ends_with(|c| is_letter(c) || ")]∼~".contains(c));
        let (readings, groups) =
            if bracket == "{" || matches!(self.previous, "bool" | "dom" | "ran" | "POW" | "POW1") {
                (around.cost().saturating_mul(2), 0)
            } else {
                if follows_operand && !matches!(self.previous, "or" | "not") {
                    self.note_partial();
                }
                (Level { groups: 0, ..around }.cost(), around.groups + 1)
            };
        self.outer.push(around);
        self.level = Level { opener: Some((offset, bracket)), readings, groups, ..Level::default() };
    }

    fn close(&mut self, bracket: &str) -> Result<(), String> {
        let (Some((_, opener)), Some(around)) = (self.level.opener, self.outer.pop()) else {
            return Err(format!("this `{bracket}` closes no bracket"));
        };
        if !matches!((opener, bracket), ("(", ")") | ("[", "]") | ("{", "}")) {
            return Err(format!("this `{bracket}` does not match the `{opener}` that is open"));
        }
        self.level = Level { row: around.row.max(self.level.longest_row) + 1, ..around };
        Ok(())
    }

    fn note_partial(&mut self) {
        self.partial_operands += usize::from(!self.is_in_partial_operand);
        self.is_in_partial_operand = true;
    }

    fn check_limits(&mut self) -> Result<(), String> {
        self.level.longest_row = self.level.longest_row.max(self.level.row);
        if self.outer.len() > MAX_BRACKETS {
            return Err(format!("brackets nest deeper here than the limit of {MAX_BRACKETS}"));
        }
        if self.level.row > MAX_ROW {
            return Err(format!(
                "this formula has more operators in a row than the limit of {MAX_TERM_DEPTH}"
            ));
        }
        if self.partial_operands > MAX_PARTIAL_OPERANDS {
            return Err(format!(
                "this formula has more parts that apply a function than the limit of {MAX_PARTIAL_OPERANDS}: split it"
            ));
        }
        self.budget = (self.budget + READINGS_EACH).checked_sub(self.level.cost()).ok_or(
            "quantifiers, sets, `bool`, `dom` and `ran` nest deeper here than the limit of about 14, or fewer with \
             brackets between them: write `∀x,y·` for `∀x·∀y·`, or name a part with a constant",
        )?;
        Ok(())
    }
}

/// Each name or number, and each other character but spaces.
pub fn words(text: &str) -> impl Iterator<Item = (usize, &str)> {
    let mut end = 0;
    std::iter::from_fn(move || {
        let rest = text[end..].trim_start();
        let first = rest.chars().next()?;
        let length = rest.find(|c| !is_letter(c)).unwrap_or(rest.len()).max(first.len_utf8());
        let start = text.len() - rest.len();
        end = start + length;
        Some((start, &rest[..length]))
    })
}
