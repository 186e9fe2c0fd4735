//! Moving in a list, and the window on it.

use crate::tui::keys::Action;
use std::ops::Range;

/// Which lines of something long are on screen.
#[derive(Clone, Copy, Default, Debug)]
pub struct Scroll {
    top: usize,
    height: usize,
    total: usize,
}

impl Scroll {
    /// The lines to draw, moved as little as will show `wanted`, with a line to spare around it.
    pub fn window(&mut self, total: usize, height: usize, wanted: Option<Range<usize>>) -> Range<usize> {
        if let Some(wanted) = wanted {
            let margin = usize::from(height >= wanted.len() + 4);
            self.top = self.top.max((wanted.end + margin).saturating_sub(height));
            self.top = self.top.min(wanted.start.saturating_sub(margin));
        }
        self.top = self.top.min(total.saturating_sub(height));
        (self.height, self.total) = (height, total);
        self.top..total.min(self.top + height)
    }

    /// Where a movement takes a cursor among `count` items; `None` if `action` is no movement.
    pub fn moved(&self, action: Action, from: usize, count: usize) -> Option<usize> {
        let page = self.height.saturating_sub(1).max(1);
        let to = match action {
            Action::Up => from.saturating_sub(1),
            Action::Down => from + 1,
            Action::PageUp => from.saturating_sub(page),
            Action::PageDown => from + page,
            Action::First => 0,
            Action::Last => count,
            _ => return None,
        };
        Some(to.min(count.saturating_sub(1)))
    }

    /// Moves the window itself, over text that has no cursor.
    pub fn slide(&mut self, action: Action) {
        self.top = self.slid(action);
    }

    pub fn can_slide(&self, action: Action) -> bool {
        self.slid(action) != self.top
    }

    fn slid(&self, action: Action) -> usize {
        self.moved(action, self.top, self.total.saturating_sub(self.height) + 1).unwrap_or(self.top)
    }

    pub fn has_been_drawn(&self) -> bool {
        self.total > 0
    }

    pub fn has_height(&self, height: usize) -> bool {
        self.height == height
    }
}
