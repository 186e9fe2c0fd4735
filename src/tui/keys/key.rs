//! A key with its modifiers, and its name.

use crossterm::event::{KeyCode, KeyEvent, KeyModifiers};
use serde::Deserialize;
use std::fmt;
use std::str::FromStr;

#[derive(Clone, Copy, PartialEq, Eq, Debug, Deserialize)]
#[serde(try_from = "String")]
pub struct Key {
    code: KeyCode,
    modifiers: KeyModifiers,
}

const MODIFIERS: [(&str, KeyModifiers); 3] =
    [("ctrl+", KeyModifiers::CONTROL), ("alt+", KeyModifiers::ALT), ("shift+", KeyModifiers::SHIFT)];

const NAMED: [(&str, KeyCode); 15] = [
    ("enter", KeyCode::Enter),
    ("esc", KeyCode::Esc),
    ("tab", KeyCode::Tab),
    ("space", KeyCode::Char(' ')),
    ("backspace", KeyCode::Backspace),
    ("delete", KeyCode::Delete),
    ("insert", KeyCode::Insert),
    ("up", KeyCode::Up),
    ("down", KeyCode::Down),
    ("left", KeyCode::Left),
    ("right", KeyCode::Right),
    ("home", KeyCode::Home),
    ("end", KeyCode::End),
    ("pageup", KeyCode::PageUp),
    ("pagedown", KeyCode::PageDown),
];

impl From<KeyEvent> for Key {
    /// Terminals differ in how they report shift and AltGr, so each key is given one form.
    fn from(event: KeyEvent) -> Key {
        let alt_gr = KeyModifiers::CONTROL | KeyModifiers::ALT;
        let held = event.modifiers & (alt_gr | KeyModifiers::SHIFT);
        let (code, modifiers) = match event.code {
            KeyCode::BackTab => (KeyCode::Tab, held | KeyModifiers::SHIFT),
            KeyCode::Char(c) if held.contains(alt_gr) && !c.is_alphabetic() => {
                (event.code, KeyModifiers::NONE)
            }
            KeyCode::Char(c) if held.contains(KeyModifiers::SHIFT) => {
                (KeyCode::Char(c.to_ascii_uppercase()), held - KeyModifiers::SHIFT)
            }
            code => (code, held),
        };
        Key { code, modifiers }
    }
}

impl From<Key> for KeyEvent {
    fn from(key: Key) -> KeyEvent {
        KeyEvent::new(key.code, key.modifiers)
    }
}

impl FromStr for Key {
    type Err = String;

    fn from_str(name: &str) -> Result<Key, String> {
        let (mut rest, mut modifiers) = (name, KeyModifiers::NONE);
        while let Some((after, modifier)) = MODIFIERS.iter().find_map(|(prefix, modifier)| {
            let (head, after) = rest.split_at_checked(prefix.len())?;
            head.eq_ignore_ascii_case(prefix).then_some((after, *modifier))
        }) {
            (rest, modifiers) = (after, modifiers | modifier);
        }
        let named = NAMED.iter().find(|(known, _)| known.eq_ignore_ascii_case(rest)).map(|(_, code)| *code);
        let function = || rest.strip_prefix(['f', 'F'])?.parse().ok().filter(|n| (1..=24).contains(n));
        // Terminals cannot tell ctrl+S from ctrl+s.
        let case = |c: char| if modifiers == KeyModifiers::CONTROL { c.to_ascii_lowercase() } else { c };
        let letter = || rest.parse().ok().filter(|c: &char| !c.is_control()).map(case).map(KeyCode::Char);
        let code = named.or_else(|| function().map(KeyCode::F)).or_else(letter);
        code.map(|code| KeyEvent::new(code, modifiers).into()).ok_or_else(|| {
            format!("{name:?} is not a key: write one such as \"x\", \"ctrl+x\", \"enter\" or \"f5\"")
        })
    }
}

impl TryFrom<String> for Key {
    type Error = String;

    fn try_from(name: String) -> Result<Key, String> {
        name.parse()
    }
}

impl fmt::Display for Key {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        for (prefix, _) in MODIFIERS.iter().filter(|(_, modifier)| self.modifiers.contains(*modifier)) {
            f.write_str(prefix)?;
        }
        match (NAMED.iter().find(|(_, code)| *code == self.code), self.code) {
            (Some((name, _)), _) => f.write_str(name),
            (None, KeyCode::F(number)) => write!(f, "f{number}"),
            (None, code) => write!(f, "{code}"),
        }
    }
}
