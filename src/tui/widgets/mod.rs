//! Parts that every screen is made of. They know no session.

mod canvas;
mod formula;
mod lines;
mod page;
mod prompt;
mod prose;
mod scroll;

pub use canvas::{Canvas, Hint, Targets, cells, distinct_hints, hint, split_bottom, split_left};
pub use formula::Formula;
pub use lines::{beside, gap, matches_filter, painted};
pub use page::{Block, Page};
pub use prompt::{History, Prompt};
pub use prose::prose;
pub use scroll::Scroll;
