//! Phrases that messages share.

/// Longer words are not slips of the finger, and comparing them is slow.
const MAX_WORD: usize = 200;

/// A clause to end a message with: the known words nearest to `word`, or nothing if none is near.
pub fn did_you_mean<'a>(word: &str, known: impl IntoIterator<Item = &'a str>) -> String {
    if word.len() > MAX_WORD {
        return String::new();
    }
    let lower = word.to_lowercase();
    let length = lower.chars().count();
    let tolerance = match length {
        // Any one letter is a single slip away from any other.
        0 | 1 => 0,
        _ => (length / 3).clamp(1, 4),
    };
    // A model may have thousands of names, most of which their length rules out.
    let distance = |name: &str| {
        let other =
            Some(name.to_lowercase()).filter(|it| it.chars().count().abs_diff(length) <= tolerance)?;
        Some(strsim::osa_distance(&lower, &other))
    };
    let others = known.into_iter().filter(|name| *name != word && name.len() <= 2 * MAX_WORD);
    let mut near: Vec<_> = others.filter_map(|name| Some((distance(name)?, name))).collect();
    let best = near.iter().map(|(distance, _)| *distance).min().unwrap_or(0).min(tolerance);
    near.retain(|(distance, _)| *distance <= best);
    near.sort_unstable();
    near.dedup();
    let names: Vec<String> = near.iter().take(3).map(|(_, name)| format!("`{name}`")).collect();
    if names.is_empty() { String::new() } else { format!(": did you mean {}?", names.join(" or ")) }
}

/// The first few choices, and how many more there are.
pub fn some_of(choices: impl ExactSizeIterator<Item = String>) -> String {
    const SHOWN: usize = 6;
    let more = choices.len().saturating_sub(SHOWN);
    let shown = choices.take(SHOWN).collect::<Vec<_>>().join(", ");
    if more == 0 { shown } else { format!("{shown} and {more} more") }
}

/// Such as `1 step` or `2 steps`.
pub fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}

/// Such as `d = 1, n = 1`.
pub fn equations(values: &[(String, String)]) -> String {
    values.iter().map(|(name, value)| format!("{name} = {value}")).collect::<Vec<_>>().join(", ")
}

/// Such as `ring with N = 3`, or the name alone.
pub fn with_values(name: &str, values: &[(String, String)]) -> String {
    if values.is_empty() { name.into() } else { format!("{name} with {}", equations(values)) }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_the_nearest_words_are_suggested() {
        let known = ["total", "count", "mount", "x", "OR_L", "OR_R"];
        for (word, advice) in [
            ("cuont", ": did you mean `count`?"),
            ("or_", ": did you mean `OR_L` or `OR_R`?"),
            ("X", ": did you mean `x`?"),
            ("y", ""),
            ("total", ""),
            ("frobnicate", ""),
        ] {
            assert_eq!(did_you_mean(word, known), advice, "{word}");
        }
    }
}
