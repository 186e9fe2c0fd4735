//! The states that a search has met, numbered in that order.

use super::graph::Node;
use super::program::Word;
use hashbrown::HashTable;
use hashbrown::hash_table::Entry;
use rustc_hash::FxBuildHasher;
use std::hash::BuildHasher;

pub struct Store {
    width: usize,
    words: Vec<Word>,
    table: HashTable<Node>,
}

impl Store {
    pub fn new(width: usize) -> Store {
        Store { width, words: Vec::new(), table: HashTable::new() }
    }

    pub fn len(&self) -> usize {
        self.table.len()
    }

    pub fn state(&self, node: Node) -> &[Word] {
        &self.words[node as usize * self.width..][..self.width]
    }

    /// The state's number. None if it is new and `limit` states are here already.
    pub fn add(&mut self, state: &[Word], limit: usize) -> Option<Node> {
        let (words, width, count) = (&self.words, self.width, self.len());
        let stored = |node: &Node| &words[*node as usize * width..][..width];
        let hash = |state: &[Word]| FxBuildHasher.hash_one(state);
        match self.table.entry(hash(state), |node| stored(node) == state, |node| hash(stored(node))) {
            Entry::Occupied(entry) => Some(*entry.get()),
            Entry::Vacant(_) if count >= limit => None,
            Entry::Vacant(entry) => {
                entry.insert(count as Node);
                self.words.extend_from_slice(state);
                Some(count as Node)
            }
        }
    }

    pub fn bytes(&self) -> usize {
        size_of_val(self.words.as_slice()) + self.table.allocation_size()
    }
}
