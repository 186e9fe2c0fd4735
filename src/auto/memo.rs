//! Results that obligations of one model share, kept for each thread. A search goes the same way with
//! or without them.

use rustc_hash::FxHashMap;
use std::cell::RefCell;
use std::hash::Hash;

const MAX_KEPT: usize = 4_000;

pub struct Memo<K, V>(RefCell<FxHashMap<K, V>>);

impl<K, V> Default for Memo<K, V> {
    fn default() -> Self {
        Memo(RefCell::default())
    }
}

impl<K: Eq + Hash + Clone, V: Clone> Memo<K, V> {
    pub fn get_or(&self, key: &K, compute: impl FnOnce() -> V) -> V {
        self.get(key).unwrap_or_else(|| self.keep(key.clone(), compute()))
    }

    pub fn get(&self, key: &K) -> Option<V> {
        self.0.borrow().get(key).cloned()
    }

    pub fn keep(&self, key: K, value: V) -> V {
        let mut kept = self.0.borrow_mut();
        if kept.len() >= MAX_KEPT {
            kept.clear();
        }
        kept.insert(key, value.clone());
        value
    }
}
