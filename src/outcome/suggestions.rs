//! Suggested clauses in words.

use crate::model::Addition;

/// A line for each, numbered as `mend` takes them if there is a choice.
pub fn suggestion_lines(suggestions: &[Addition]) -> Vec<String> {
    let line = |(index, addition)| match index {
        0 => format!("To mend it, add {addition}"),
        _ => format!("Or ({}) add {addition}", index + 1),
    };
    suggestions.iter().enumerate().map(line).collect()
}
