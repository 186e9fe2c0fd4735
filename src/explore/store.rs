//! The visited set: the states that a search has met, numbered in that order. They are found by a hash table
//! with linear probing, which is written here because a search must be able to prefetch its slots.

use super::graph::Node;
use rustc_hash::FxBuildHasher;
use std::hash::{BuildHasher, Hash};
use std::hint::black_box;

const FIRST_SLOTS: usize = 64;
/// A table with fewer slots grows fourfold, and a larger one twofold.
const MANY_SLOTS: usize = 1 << 20;
const EMPTY: u32 = 0;
/// So many states are moved to a new table together.
const GROUP: usize = 256;

pub struct Store<Word> {
    rows: Rows<Word>,
    count: usize,
    /// A power of two of them. Each has a state's number plus one in the bits that an index needs, and a part
    /// of its hash in the others.
    slots: Vec<u32>,
}

/// One after another.
struct Rows<Word> {
    words: Vec<Word>,
    /// Of the first row.
    width: usize,
    /// Where each row starts, and the last ends. It is empty while all are as wide as the first.
    bounds: Vec<usize>,
}

impl<Word: Copy> Rows<Word> {
    #[inline]
    fn get(&self, node: Node) -> &[Word] {
        let row = node as usize;
        if self.bounds.is_empty() {
            &self.words[row * self.width..][..self.width]
        } else {
            &self.words[self.bounds[row]..self.bounds[row + 1]]
        }
    }

    /// There are `count` rows so far.
    #[inline]
    fn push(&mut self, row: &[Word], count: usize) {
        if count == 0 {
            self.width = row.len();
        }
        if self.bounds.is_empty() && row.len() != self.width {
            self.bounds = (0..=count).map(|earlier| earlier * self.width).collect();
        }
        self.words.extend_from_slice(row);
        if !self.bounds.is_empty() {
            self.bounds.push(self.words.len());
        }
    }
}

#[inline]
pub fn hash<Word: Hash>(state: &[Word]) -> u64 {
    // Fx alone is linear in the words, and linear probing needs every bit mixed.
    let product = u128::from(FxBuildHasher.hash_one(state)) * 0x9e37_79b9_7f4a_7c15;
    product as u64 ^ (product >> 64) as u64
}

impl<Word: Copy + Eq + Hash> Store<Word> {
    pub fn new() -> Self {
        let rows = Rows { words: Vec::new(), width: 0, bounds: Vec::new() };
        Store { rows, count: 0, slots: vec![EMPTY; FIRST_SLOTS] }
    }

    pub fn len(&self) -> usize {
        self.count
    }

    #[inline]
    pub fn state(&self, node: Node) -> &[Word] {
        self.rows.get(node)
    }

    pub fn states(&self) -> impl Iterator<Item = &[Word]> {
        (0..self.len() as Node).map(|node| self.state(node))
    }

    /// The state's number. None if it is new and `limit` states are here already.
    pub fn add(&mut self, state: &[Word], limit: usize) -> Option<Node> {
        self.add_hashed(state, hash(state), limit)
    }

    #[inline]
    pub fn add_hashed(&mut self, state: &[Word], hash: u64, limit: usize) -> Option<Node> {
        let (mask, tag, mut index) = (self.mask(), self.tag(hash), self.home(hash));
        while self.slots[index] != EMPTY {
            let number = self.slots[index] ^ tag;
            if number as usize <= mask && self.rows.get(number - 1) == state {
                return Some(number - 1);
            }
            index = (index + 1) & mask;
        }
        if self.count >= limit {
            return None;
        }
        self.rows.push(state, self.count);
        self.count += 1;
        self.slots[index] = tag | self.count as u32;
        if self.count * 3 > self.slots.len() * 2 {
            self.grow();
        }
        Some(self.count as Node - 1)
    }

    /// Reads the slots of states that are about to be added. No read waits for another, so the cache misses overlap.
    pub fn prefetch(&self, hashes: impl Iterator<Item = u64>) {
        black_box(hashes.fold(0, |all, hash| all ^ self.slots[self.home(hash)]));
    }

    pub fn bytes(&self) -> usize {
        let Rows { words, bounds, .. } = &self.rows;
        size_of_val(words.as_slice()) + size_of_val(bounds.as_slice()) + size_of_val(self.slots.as_slice())
    }

    fn mask(&self) -> usize {
        self.slots.len() - 1
    }

    fn home(&self, hash: u64) -> usize {
        hash as usize & self.mask()
    }

    fn tag(&self, hash: u64) -> u32 {
        (hash >> 32) as u32 & !(self.mask() as u32)
    }

    /// The table is filled again from the rows, so the old one need not be kept meanwhile.
    #[cold]
    fn grow(&mut self) {
        let size = self.slots.len() * if self.slots.len() < MANY_SLOTS { 4 } else { 2 };
        self.slots.clear();
        self.slots.resize(size, EMPTY);
        let mut hashes = Vec::with_capacity(GROUP);
        for first in (0..self.count).step_by(GROUP) {
            hashes.clear();
            hashes.extend((first..self.count.min(first + GROUP)).map(|node| hash(self.state(node as Node))));
            self.prefetch(hashes.iter().copied());
            for (number, hash) in (first as u32 + 1..).zip(&hashes) {
                let mut index = self.home(*hash);
                while self.slots[index] != EMPTY {
                    index = (index + 1) & self.mask();
                }
                self.slots[index] = self.tag(*hash) | number;
            }
        }
    }
}
