//! The operators of linear and branching time.

#[derive(Clone, Copy, PartialEq, Eq, Hash, Debug)]
pub enum Modality {
    /// `□p`: now and at every later position.
    Always,
    /// `◇p`: now or at some later position.
    Eventually,
    /// `○p`: at the next position.
    Next,
    /// `p U q`: `q` now or later, and `p` at every position before.
    Until,
    /// `p W q`: `p U q`, or `□p`.
    Unless,
    /// `p R q`: `q` up to and including the first `p`, or for ever.
    Release,
    /// `⊖p`: there is a position before this one, and `p` held there.
    Previous,
    /// `⊝p`: likewise, or this is the first position.
    WeakPrevious,
    /// `⟐p`: now or at some earlier position.
    Once,
    /// `⊟p`: now and at every earlier position.
    SoFar,
    /// `p S q`: `q` now or earlier, and `p` at every position after that.
    Since,
    /// `p B q`: `p S q`, or `⊟p`.
    BackTo,
    /// CTL's `A`. `AG p` is `AllPaths` of `Always` of `p`.
    AllPaths,
    /// CTL's `E`.
    SomePath,
}

impl Modality {
    pub const ALL: [Modality; 14] = {
        use Modality::*;
        [
            Always,
            Eventually,
            Next,
            Until,
            Unless,
            Release,
            Previous,
            WeakPrevious,
            Once,
            SoFar,
            Since,
            BackTo,
            AllPaths,
            SomePath,
        ]
    };

    pub fn arity(self) -> usize {
        use Modality::*;
        if matches!(self, Until | Unless | Release | Since | BackTo) { 2 } else { 1 }
    }

    pub fn is_past(self) -> bool {
        use Modality::*;
        matches!(self, Previous | WeakPrevious | Once | SoFar | Since | BackTo)
    }

    pub fn is_path_quantifier(self) -> bool {
        matches!(self, Modality::AllPaths | Modality::SomePath)
    }

    /// The spelling that is printed.
    pub fn symbol(self) -> &'static str {
        match self {
            Modality::Always => "□",
            Modality::Eventually => "◇",
            Modality::Next => "○",
            Modality::Until => "U",
            Modality::Unless => "W",
            Modality::Release => "R",
            Modality::Previous => "⊖",
            Modality::WeakPrevious => "⊝",
            Modality::Once => "⟐",
            Modality::SoFar => "⊟",
            Modality::Since => "S",
            Modality::BackTo => "B",
            Modality::AllPaths => "A",
            Modality::SomePath => "E",
        }
    }
}
