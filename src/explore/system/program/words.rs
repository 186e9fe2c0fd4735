//! A state is a row of words, one for each variable.

use crate::logic::eval::Value;
use crate::logic::{Type, TypeKind};
use rustc_hash::FxHashMap;

/// A boolean, an element's index or a small integer, as itself; or the number of any other value
/// in a [`Pool`].
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash, Debug)]
pub struct Word(i32);

/// The words below this one are the pool's.
const SMALLEST: i32 = -(1 << 30);

impl Word {
    pub const NO_VALUE: Word = Word(i32::MIN);
    pub const TRUE: Word = Word(1);

    #[inline]
    pub fn small(number: i64) -> Option<Word> {
        i32::try_from(number).ok().filter(|number| *number >= SMALLEST).map(Word)
    }

    #[inline]
    pub fn as_small(self) -> Option<i64> {
        (self.0 >= SMALLEST).then_some(self.0.into())
    }
}

/// The number that compiled code uses for a value, if there is one.
pub fn scalar(value: &Value) -> Option<i64> {
    match value {
        Value::Bool(value) => Some((*value).into()),
        Value::Int(number) => number.try_into().ok(),
        Value::Element(index, _) => Some((*index).into()),
        _ => None,
    }
}

/// Holds each set, pair and large integer once.
#[derive(Default)]
pub struct Pool {
    values: Vec<Value>,
    words: FxHashMap<Value, Word>,
    bytes: usize,
}

impl Pool {
    pub fn word(&mut self, value: &Value) -> Word {
        scalar(value).and_then(Word::small).or_else(|| self.words.get(value).copied()).unwrap_or_else(|| {
            self.values.push(value.clone());
            self.bytes += 3 * size_of::<Value>() + weight(value);
            let word = Word(i32::MIN + self.values.len() as i32);
            self.words.insert(value.clone(), word);
            word
        })
    }

    pub fn value(&self, word: Word, ty: Type) -> Option<Value> {
        match (word.as_small(), ty.kind()) {
            (None, _) => self.values.get((word.0.abs_diff(i32::MIN) as usize).checked_sub(1)?).cloned(),
            (Some(number), TypeKind::Int) => Some(Value::number(number)),
            (Some(index), TypeKind::Given(carrier)) => Some(Value::Element(index as u32, carrier)),
            (Some(_), _) => Some(Value::Bool(word == Word::TRUE)),
        }
    }

    /// At most: parts that values share are counted for each.
    pub fn bytes(&self) -> usize {
        self.bytes
    }
}

fn weight(value: &Value) -> usize {
    let digits = value.as_int().map_or(0, |number| size_of_val(number.as_sign_words().1));
    size_of::<Value>() + digits + value.parts().into_iter().map(weight).sum::<usize>()
}
