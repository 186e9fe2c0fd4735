//! Threads with room for the deepest term and proof that the limits allow.

use std::io;
use std::thread::{Builder, JoinHandle};

/// Address space only: a page costs memory once it is used.
pub const SIZE: usize = 256 << 20;

pub fn spawn<T: Send + 'static>(work: impl FnOnce() -> T + Send + 'static) -> io::Result<JoinHandle<T>> {
    Builder::new().stack_size(SIZE).spawn(work)
}
