//! Turnstile, an interactive sequent-calculus proof assistant for the terminal.

mod logic;
mod model;
mod text;
