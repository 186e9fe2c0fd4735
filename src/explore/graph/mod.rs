//! Graphs of states, and the temporal questions that can be asked of one. Knows no values: a formula's
//! atoms are numbered, and their truth in each state is given.
//!
//! A graph may be a part of the real one. What is found in it is real; what is not found counts only
//! if the graph [is complete](Graph::is_complete).

mod buchi;
mod condition;
mod ctl;
mod cycles;
mod kripke;
mod lasso;
mod ltl;
mod plain;
mod predecessors;

pub use buchi::{Automaton, Formulas, Literal, Ltl, Move, TooLarge};
pub use condition::Condition;
pub use ctl::{Branching, Ctl, StateFormulas};
pub use cycles::Cycles;
pub use kripke::{Edge, Graph, IDLE, Node, Path, Runs, Truths, UNKNOWN};
pub use ltl::{Counterexample, Extent, counterexample};
pub use plain::Plain;
