//! Tests of the real binary, one module for each subject.

mod cli;
mod pty;
mod repl;
mod sandbox;
mod sessions;
mod solver;
mod terminal;
