//! What the letters stand for in the schema of a rule about time.

use super::Entry;
use crate::kernel::{Code, Form};
use crate::logic::Term;

/// In the order in which they are explained. `φ` also covers `φ1` and `φi`, and `h` covers `hi`.
const LETTERS: [(&str, &str); 11] = [
    ("p", "where you start"),
    ("q", "the aim"),
    ("r", "what ends the wait"),
    ("φ", "true meanwhile"),
    ("τ", "any event"),
    ("h", "the helpful event"),
    ("En", "is possible"),
    ("δ", "the rank"),
    ("init", "the first state"),
    ("x", "any name"),
    ("H", "the hypotheses"),
];

impl Entry {
    pub fn is_about_time(&self) -> bool {
        self.schema.lines().iter().any(|line| line.contains(['□', '◇']))
    }

    /// Each letter of the schema with its meaning. None for a rule that is not about time.
    pub fn letters(&self) -> Vec<(String, &'static str)> {
        if !self.is_about_time() {
            return Vec::new();
        }
        let text = self.schema.lines().join(" ");
        let mut words: Vec<&str> = text.split(|it: char| !it.is_alphabetic()).collect();
        words.sort_unstable();
        words.dedup();
        let has =
            |letter: &str| words.iter().any(|word| *word == letter || word.strip_suffix('i') == Some(letter));
        let is_coded = matches!(self.rule.form(), Form::Coded(Code::Temporal(_)));
        let mut letters = Vec::new();
        for (letter, meaning) in LETTERS.into_iter().filter(|(letter, _)| has(letter)) {
            match letter {
                "H" => letters.push((letter.to_owned(), meaning)),
                _ if !is_coded => {}
                "En" => letters.push(("En(h)".into(), "h is possible")),
                "p" if !has("q") => letters.push(("p".into(), "what is to hold")),
                "q" if has("r") => letters.push(("q".into(), "what must last")),
                "φ" if has("init") => letters.push(("φ".into(), "p, or something stronger")),
                _ => letters.push((letter.to_owned(), meaning)),
            }
        }
        let given = match self.rule.form() {
            Form::Inference { given, .. } => given.as_ref().and_then(Term::as_var),
            _ => None,
        };
        let is_formula = |word: &&&str| {
            word.len() == 1 && word.chars().all(|it| it.is_ascii_uppercase() && !"HWUR".contains(it))
        };
        for word in words.iter().filter(is_formula) {
            let is_given = given.is_some_and(|name| name.as_str() == *word);
            letters
                .push((word.to_string(), if is_given { "the formula that you give" } else { "any formula" }));
        }
        let signs = [
            ("φi", "i", "a stage"),
            (" W ", "W", "unless"),
            (" U ", "U", "until"),
            (" R ", "R", "releases"),
            ("'", "'", "after the event"),
        ];
        letters.extend(signs.into_iter().filter(|it| text.contains(it.0)).map(|it| (it.1.to_owned(), it.2)));
        letters
    }
}

#[cfg(test)]
mod tests {
    use crate::catalogue::Catalogue;

    #[test]
    fn every_letter_of_a_rule_about_time_is_explained() {
        let entries = Catalogue::builtin().entries().iter().filter(|entry| entry.group == "Time");
        assert!(entries.clone().count() > 10);
        for entry in entries {
            let (text, letters) = (entry.schema.lines().join(" ").replace("a later", ""), entry.letters());
            for word in text.split(|it: char| !it.is_alphabetic()).filter(|it| it.chars().count() == 1) {
                assert!(letters.iter().any(|(letter, _)| letter == word), "{}: {word}", entry.name());
            }
        }
    }
}
