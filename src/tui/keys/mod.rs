//! Which key does what: the defaults, and the user's changes from `keys.ron`.

mod action;
mod key;

pub use action::{Action, GROUPS, Scope};
pub use key::Key;

use crate::text::{self, TextError};
use serde::Deserialize;
use std::collections::BTreeMap;
use std::path::Path;

const FORMAT_VERSION: u32 = 1;

#[derive(Clone, Debug)]
pub struct Keymap(BTreeMap<Action, Vec<Key>>);

/// A key's meaning, and which of that action's keys it is: the third key of `ApplyRule` applies rule 3.
#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub struct Press {
    pub action: Action,
    pub nth: usize,
}

#[derive(Deserialize)]
struct Header {
    version: u32,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct KeyFile {
    #[serde(rename = "version")]
    _version: u32,
    keys: BTreeMap<Action, Vec<Key>>,
}

impl From<Action> for Press {
    fn from(action: Action) -> Press {
        Press { action, nth: 0 }
    }
}

impl Default for Keymap {
    fn default() -> Keymap {
        let keys = |action: Action| action.default_keys().iter().filter_map(|key| key.parse().ok()).collect();
        Keymap(Action::all().map(|action| (action, keys(action))).collect())
    }
}

impl Keymap {
    /// The defaults as changed by the file, if there is one. An error names the place and the cause.
    pub fn read(path: &Path) -> Result<Keymap, String> {
        match text::read(path) {
            Ok(text) if text.trim().is_empty() => Ok(Keymap::default()),
            Ok(text) => Keymap::parse(&text).map_err(|error| format!("{}:{error}", path.display())),
            Err(TextError::Io(error)) if error.kind() == std::io::ErrorKind::NotFound => {
                Ok(Keymap::default())
            }
            Err(error) => Err(format!("{}: {error}", path.display())),
        }
    }

    pub(super) fn parse(text: &str) -> Result<Keymap, String> {
        let located = |error: ron::error::SpannedError| {
            let cause = match error.code {
                ron::Error::NoSuchEnumVariant { found, .. } => format!("there is no action called {found}"),
                other => other.to_string(),
            };
            format!("{}: {cause}", error.span.start)
        };
        let Header { version } = ron::from_str(text).map_err(located)?;
        if version != FORMAT_VERSION {
            return Err(format!(" this is format version {version}, and only {FORMAT_VERSION} is known"));
        }
        let changes = ron::from_str::<KeyFile>(text).map_err(located)?.keys;
        let mut keymap = Keymap::default();
        for (action, keys) in &changes {
            for (rival, taken) in
                keymap.0.iter_mut().filter(|(it, _)| *it != action && it.competes_with(*action))
            {
                let wanted =
                    changes.get(rival).and_then(|theirs| theirs.iter().find(|key| keys.contains(key)));
                if let Some(key) = wanted {
                    return Err(format!(" {key} is given to both {action:?} and {rival:?}"));
                }
                taken.retain(|key| !keys.contains(key));
            }
            keymap.0.insert(*action, keys.clone());
        }
        Ok(keymap)
    }

    pub fn keys(&self, action: Action) -> &[Key] {
        self.0.get(&action).map_or(&[], Vec::as_slice)
    }

    /// What `key` means in the first of `scopes` that knows it.
    pub fn press(&self, key: Key, scopes: &[Scope]) -> Option<Press> {
        scopes.iter().chain([&Scope::Always]).find_map(|scope| {
            self.0.iter().filter(|(action, _)| action.scope() == *scope).find_map(|(action, keys)| {
                Some(Press { action: *action, nth: keys.iter().position(|it| *it == key)? })
            })
        })
    }

    /// The key to name in the footer or in a message.
    pub fn name(&self, action: Action) -> String {
        match (action, self.keys(action)) {
            (_, []) => "(no key)".into(),
            (Action::ApplyRule, [first, .., last]) => format!("{first}-{last}"),
            (_, [first, ..]) => first.to_string(),
        }
    }

    /// All the keys, for the help.
    pub fn names(&self, action: Action) -> Vec<String> {
        match action {
            Action::ApplyRule => vec![self.name(action)],
            _ => self.keys(action).iter().map(Key::to_string).collect(),
        }
    }
}

impl Action {
    fn competes_with(self, other: Action) -> bool {
        let in_panes = |action: Action| matches!(action.scope(), Scope::Browsing | Scope::Proving);
        self.scope() == other.scope() || in_panes(self) && in_panes(other)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crossterm::event::{KeyCode, KeyEvent, KeyModifiers};

    fn meaning(keymap: &Keymap, key: &str) -> Option<Action> {
        keymap.press(key.parse().unwrap(), &[Scope::Proving, Scope::Browsing]).map(|press| press.action)
    }

    #[test]
    fn every_default_key_prints_as_written_and_has_one_meaning() {
        let keymap = Keymap::default();
        for action in Action::all() {
            let keys = keymap.keys(action);
            assert_eq!(keys.iter().map(Key::to_string).collect::<Vec<_>>(), action.default_keys());
            for rival in Action::all().filter(|it| *it != action && it.competes_with(action)) {
                assert!(keymap.keys(rival).iter().all(|key| !keys.contains(key)), "{action:?} {rival:?}");
            }
        }
    }

    #[test]
    fn a_key_is_the_same_however_the_terminal_reports_it() {
        let alt_gr = KeyModifiers::CONTROL | KeyModifiers::ALT;
        for (code, modifiers, name) in [
            (KeyCode::Char('A'), KeyModifiers::SHIFT, "A"),
            (KeyCode::Char('A'), KeyModifiers::NONE, "shift+a"),
            (KeyCode::Char(']'), alt_gr, "]"),
            (KeyCode::Char('s'), KeyModifiers::CONTROL, "Ctrl+S"),
            (KeyCode::BackTab, KeyModifiers::NONE, "shift+tab"),
        ] {
            assert_eq!(Ok(Key::from(KeyEvent::new(code, modifiers))), name.parse(), "{name}");
        }
    }

    #[test]
    fn a_file_replaces_keys_and_takes_them_from_other_actions() {
        let keymap = Keymap::parse(r#"(version: 1, keys: { Undo: ["k", "f5"], Auto: [] })"#).unwrap();
        let meanings = ["k", "f5", "u", "a", "up"].map(|key| meaning(&keymap, key));
        assert_eq!(meanings, [Some(Action::Undo), Some(Action::Undo), None, None, Some(Action::Up)]);
    }

    #[test]
    fn a_bad_file_is_refused_with_its_cause() {
        for (text, cause) in [
            ("(version: 2, chords: [])", "format version 2"),
            ("(version: 1, keys: {\nUndoo: [] })", "2:1: there is no action called Undoo"),
            (r#"(version: 1, keys: { Undo: ["hyper+u"] })"#, "\"hyper+u\" is not a key"),
            (r#"(version: 1, keys: { Undo: ["w"], Up: ["w"] })"#, "w is given to both Undo and Up"),
        ] {
            let error = Keymap::parse(text).unwrap_err();
            assert!(error.contains(cause), "{error}");
        }
    }

    #[test]
    fn the_manual_lists_every_key() {
        let keymap = Keymap::default();
        let mut tables = String::new();
        for (heading, actions) in GROUPS {
            tables +=
                &format!("### {heading}\n\n| key | effect | name in `keys.ron` |\n| --- | --- | --- |\n");
            for action in *actions {
                let keys = keymap.names(*action).join("` `");
                tables += &format!("| `{keys}` | {} | `{action:?}` |\n", action.help());
            }
            tables += "\n";
        }
        let manual = include_str!("../../../docs/keys.md").replace('\r', "");
        assert!(manual.contains(&tables), "docs/keys.md should hold:\n{tables}");
    }
}
