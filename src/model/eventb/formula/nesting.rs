//! Checks brackets, and refuses what would take rossi too deep or too long.
//!
//! Its parser backtracks. It reads what is inside a set, `bool(…)`, `dom(…)` and the like up to
//! twice, so their nesting costs exponential time, and once more for each bracket around them.

use crate::logic::MAX_TERM_DEPTH;
use rossi::names::is_math_identifier_part as is_letter;

const MAX_BRACKETS: usize = 100;
/// Operators and operands in a row. Those of `∧`, `∨` and lists start a new row.
const MAX_ROW: usize = 2 * MAX_TERM_DEPTH as usize;
/// How often the parser may read a word: this many times each, and the spare shared among all.
const READINGS_EACH: u64 = 20;
const READINGS_SPARE: u64 = 30_000;

/// What stands within a pair of brackets, or outside all.
#[derive(Clone, Copy)]
struct Level {
    opener: Option<(usize, char)>,
    /// How often the innermost construct that backtracks may be read.
    readings: u64,
    /// The grouping brackets that are open within that construct.
    groups: u64,
    row: usize,
    longest_row: usize,
}

impl Level {
    fn cost(self) -> u64 {
        self.readings.saturating_mul(self.groups + 1)
    }

    fn read_twice(self) -> Level {
        Level { readings: self.cost().saturating_mul(2), groups: 0, ..self }
    }
}

/// The error is a byte offset and a message.
pub fn check(text: &str) -> Result<(), (usize, String)> {
    let mut outer = Vec::new();
    let mut level = Level { opener: None, readings: 1, groups: 0, row: 0, longest_row: 0 };
    let (mut budget, mut previous) = (READINGS_SPARE, "");
    for (offset, word) in words(text) {
        let refuse = |message: String| Err((offset, message));
        match word {
            "(" | "[" | "{" => {
                outer.push(level);
                if word == "{" || matches!(previous, "bool" | "dom" | "ran" | "POW" | "POW1") {
                    level = level.read_twice();
                } else if !previous.ends_with(is_letter) || matches!(previous, "or" | "not") {
                    level.groups += 1;
                }
                level = Level {
                    opener: word.chars().next().map(|c| (offset, c)),
                    row: 0,
                    longest_row: 0,
                    ..level
                };
            }
            ")" | "]" | "}" => {
                let (Some((_, opener)), Some(around)) = (level.opener, outer.pop()) else {
                    return refuse(format!("this `{word}` closes no bracket"));
                };
                if !matches!((opener, word), ('(', ")") | ('[', "]") | ('{', "}")) {
                    return refuse(format!("this `{word}` does not match the `{opener}` that is open"));
                }
                level = Level { row: around.row.max(level.longest_row) + 1, ..around };
            }
            "∧" | "∨" | "&" | "or" => level.row = 0,
            // Two commas are a `↦`.
            "," if previous != "," && !text[offset..].starts_with(",,") => level.row = 0,
            _ => level.row += 1,
        }
        // A formula within one of these is read again for each bracket around it.
        if matches!(word, "λ" | "%" | "⋃" | "⋂" | "UNION" | "INTER") {
            level = Level { readings: level.cost(), groups: 0, ..level };
        }
        level.longest_row = level.longest_row.max(level.row);
        if outer.len() > MAX_BRACKETS {
            return refuse(format!("brackets nest deeper here than the limit of {MAX_BRACKETS}"));
        }
        if level.row > MAX_ROW {
            return refuse(format!(
                "this formula has more operators in a row than the limit of {MAX_TERM_DEPTH}"
            ));
        }
        let Some(left) = (budget + READINGS_EACH).checked_sub(level.cost()) else {
            return refuse(
                "sets, `bool`, `dom` and `ran` nest deeper here than the limit of about 12, or fewer with \
                 brackets between them: name a part with a constant"
                    .into(),
            );
        };
        (budget, previous) = (left, word);
    }
    level.opener.map_or(Ok(()), |(offset, opener)| Err((offset, format!("this `{opener}` is never closed"))))
}

/// Each name or number, and each other character but spaces.
fn words(text: &str) -> impl Iterator<Item = (usize, &str)> {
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
