//! "Did you mean …?"

/// Longer words are not slips of the finger, and comparing them is slow.
const MAX_WORD: usize = 200;

/// A clause to end a message with: the known words nearest to `word`, or nothing if none is near.
pub fn did_you_mean<'a>(word: &str, known: impl IntoIterator<Item = &'a str>) -> String {
    if word.len() > MAX_WORD {
        return String::new();
    }
    let word = word.to_lowercase();
    let tolerance = (word.chars().count() / 3).clamp(1, 4);
    let distance = |name: &str| strsim::osa_distance(&word, &name.to_lowercase());
    let mut near: Vec<_> = known.into_iter().map(|name| (distance(name), name)).collect();
    let best = near.iter().map(|(distance, _)| *distance).min().unwrap_or(0).min(tolerance);
    near.retain(|(distance, _)| *distance <= best);
    near.dedup();
    let names: Vec<&str> = near.iter().take(3).map(|(_, name)| *name).collect();
    if names.is_empty() { String::new() } else { format!("; did you mean {}?", names.join(" or ")) }
}

/// The first few choices, and how many more there are.
pub fn some_of(choices: impl ExactSizeIterator<Item = String>) -> String {
    const SHOWN: usize = 6;
    let more = choices.len().saturating_sub(SHOWN);
    let shown = choices.take(SHOWN).collect::<Vec<_>>().join(", ");
    if more == 0 { shown } else { format!("{shown} and {more} more") }
}
