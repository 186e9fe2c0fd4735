//! Turnstile, an interactive sequent-calculus proof assistant for the terminal.

mod auto;
mod catalogue;
mod cli;
mod explore;
mod export;
mod kernel;
mod lab;
mod logic;
mod model;
mod output;
mod repl;
mod session;
mod stack;
mod text;
mod tui;

pub use cli::run;
