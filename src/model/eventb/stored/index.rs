//! Where each proof lies in a `.bpr` file. XML has no `<` but at the start of a tag, so a scan for that
//! byte finds them in constant memory, and damage to one proof does not hide the next.

use super::error::{MAX_FILE_BYTES, MAX_PROOF_BYTES, MAX_PROOFS, Unreadable};
use super::read::read;
use super::tags::Tag;
use crate::logic::stored::StoredProof;
use rustc_hash::FxHashMap;
use std::io::{BufRead, Read};
use std::ops::Range;

const PROOF_TAG: &[u8] = b"org.eventb.core.prProof";
/// A proof's first tag lists all the hypotheses that it uses.
const MAX_TAG_BYTES: u64 = 1 << 20;

#[derive(Default, Debug)]
pub struct Index(FxHashMap<String, Range<u64>>);

impl Index {
    pub fn of(file: impl BufRead) -> Result<Index, Unreadable> {
        let mut file = file.take(MAX_FILE_BYTES);
        let (mut starts, mut piece, mut position) = (Vec::new(), Vec::new(), 0u64);
        loop {
            // Each piece runs from just after one `<` to just after the next.
            piece.clear();
            let length = file.by_ref().take(MAX_TAG_BYTES).read_until(b'<', &mut piece)?;
            if length == 0 {
                break;
            }
            if piece.starts_with(PROOF_TAG) {
                let text = format!("<{}", String::from_utf8_lossy(&piece));
                let name = Tag::first_of(&text).map(|tag| key(&tag.get("name")));
                starts.push((name.unwrap_or_default(), position.saturating_sub(1)));
            }
            position += length as u64;
            if file.limit() == 0 || starts.len() > MAX_PROOFS {
                return Err(Unreadable::FileTooLarge);
            }
        }
        let mut index = Index::default();
        for (name, start) in starts.into_iter().rev() {
            index.0.insert(name, start..position);
            position = start;
        }
        Ok(index)
    }

    pub fn find(&self, name: &str) -> Option<Range<u64>> {
        self.0.get(&key(name)).cloned()
    }
}

/// Labels may hold line breaks and control characters, which an obligation's name does not keep.
fn key(name: &str) -> String {
    name.chars()
        .filter(|c| !c.is_whitespace() && !c.is_control() && *c != char::REPLACEMENT_CHARACTER)
        .collect()
}

/// The proof in the next `length` bytes.
pub fn proof_from(file: impl Read, length: u64) -> Result<Option<StoredProof>, Unreadable> {
    if length > MAX_PROOF_BYTES {
        return Err(Unreadable::TooLarge);
    }
    let mut bytes = Vec::new();
    file.take(length).read_to_end(&mut bytes)?;
    read(&String::from_utf8_lossy(&bytes))
}

/// All that can be read of a file's text.
#[cfg(any(test, fuzzing))]
pub fn proofs_in(text: &str) -> Vec<StoredProof> {
    let (bytes, index) = (text.as_bytes(), Index::of(text.as_bytes()).unwrap_or_default());
    let proof = |at: Range<u64>| proof_from(&bytes[at.start as usize..], at.end - at.start).ok()?;
    index.0.into_values().filter_map(proof).collect()
}
