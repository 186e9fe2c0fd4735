//! What a step puts on a channel, or takes from one.

#[derive(Clone, PartialEq, Debug)]
pub struct Message {
    pub channel: String,
    pub values: Vec<String>,
    pub direction: Direction,
}

#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub enum Direction {
    Sent,
    Received,
}
