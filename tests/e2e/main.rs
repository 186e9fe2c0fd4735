//! Tests of the real binary, one module for each subject.

mod answers;
mod check;
mod class;
mod classics;
mod cli;
#[cfg(unix)]
mod controls;
#[cfg(unix)]
mod durability;
mod export;
mod install;
mod lab;
mod lab_terminal;
mod layers;
#[cfg(target_os = "linux")]
mod limits;
mod manual;
mod mending;
mod metamorphic;
mod programs;
mod promela;
mod prover;
mod pty;
mod readers;
mod repl;
mod sandbox;
mod sessions;
mod solver;
mod stored;
mod terminal;
mod wrong_models;
