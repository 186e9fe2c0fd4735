//! Turnstile, an interactive sequent-calculus proof assistant for the terminal.

mod auto;
mod catalogue;
mod kernel;
mod logic;
mod model;
mod stack;
mod text;
