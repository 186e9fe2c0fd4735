//! Suggested clauses in words.

use crate::logic::Symbol;
use crate::model::Addition;

/// A line for each. The later ones name the command that chooses them.
pub fn suggestion_lines(suggestions: &[Addition]) -> Vec<String> {
    let line = |(index, addition)| match index {
        0 => format!("To mend it, add {addition}"),
        _ => format!("Or add {addition} (`mend {}`)", index + 1),
    };
    suggestions.iter().enumerate().map(line).collect()
}

/// For the functions whose application makes a sequent ill defined.
pub fn declaration_advice(functions: &[Symbol]) -> Option<String> {
    let names = functions.iter().map(|it| it.as_str()).collect::<Vec<_>>().join(", ");
    let subject = match functions {
        [] => return None,
        [_] => "is a total function",
        _ => "are total functions",
    };
    Some(format!("If {names} {subject}, the line `functions {names}` in the file mends it"))
}
