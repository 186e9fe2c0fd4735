//! Rodin's formulas are Unicode only, so a project may declare `NAT` or `or`. Such a name gets a `_`
//! after it, which lets the formulas be read, and the name be typed in a command.

use super::{Outline, Piece};
use crate::logic::scan::{is_name_part, length_while};
use rustc_hash::FxHashSet;

const WORDS: [&str; 13] =
    ["NAT", "NAT1", "INT", "UNION", "INTER", "POW", "POW1", "true", "false", "circ", "not", "oftype", "or"];

/// Renames those that a Rodin file declares, in all Rodin files.
pub fn rename(outlines: &mut [Outline]) {
    let declared = outlines.iter_mut().flat_map(declarations).filter(|name| is_from_rodin(name));
    let declared: FxHashSet<String> = declared.map(|name| name.text.clone()).collect();
    let clashing: Vec<_> = WORDS.into_iter().filter(|word| declared.contains(*word)).collect();
    for word in clashing {
        let is_taken = |name: &str, outlines: &mut [Outline]| {
            pieces(outlines).into_iter().any(|piece| words(&piece.text).any(|found| found == name))
        };
        let mut new = format!("{word}_");
        while is_taken(&new, outlines) {
            new.push('_');
        }
        for piece in pieces(outlines).into_iter().filter(|piece| is_from_rodin(piece)) {
            piece.text = words(&piece.text).map(|found| if found == word { &new } else { found }).collect();
        }
    }
}

/// A formula that Rodin wrote, where each of these words can only be a name.
pub fn without_ascii_words(text: &str) -> String {
    words(text).flat_map(|word| [word, if WORDS.contains(&word) { "_" } else { "" }]).collect()
}

fn is_from_rodin(piece: &Piece) -> bool {
    piece.place.element.is_some()
}

fn declarations(outline: &mut Outline) -> impl Iterator<Item = &mut Piece> {
    let parameters = outline.events.iter_mut().flat_map(|event| &mut event.parameters);
    outline.carriers.iter_mut().chain(&mut outline.identifiers).chain(parameters)
}

/// All that can mention an identifier. A witness is labelled with one.
fn pieces(outlines: &mut [Outline]) -> Vec<&mut Piece> {
    let mut found = Vec::new();
    for Outline { carriers, identifiers, facts, variants, events, .. } in outlines {
        found.extend(carriers.iter_mut().chain(identifiers));
        found.extend(facts.iter_mut().chain(variants).map(|item| &mut item.formula));
        for event in events {
            found.extend(&mut event.parameters);
            found.extend(event.guards.iter_mut().chain(&mut event.actions).map(|item| &mut item.formula));
            found.extend(event.witnesses.iter_mut().flat_map(|item| [&mut item.label, &mut item.formula]));
        }
    }
    found
}

/// The whole text, cut into names and single other characters.
fn words(mut text: &str) -> impl Iterator<Item = &str> {
    std::iter::from_fn(move || {
        let first = text.chars().next()?;
        let length = length_while(text, is_name_part);
        let word;
        (word, text) = text.split_at(length.max(first.len_utf8()));
        Some(word)
    })
}
