//! The ways of choosing the hypotheses for one search, each with its distance from the goal.

use super::sine::{Trigger, UNRELATED, by_relevance, depths};
use super::subjects::{Statements, follow};
use crate::logic::{Sequent, Term};

/// A chain of typings is cheap to follow, so its far end counts as no further than this.
const CHAIN_DISTANCE: u32 = 2;

#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub enum Selection {
    /// Those that share names with the goal, up to this SInE depth.
    Shared(u32),
    /// Those linked to it by their rarest names.
    Rarest,
    /// Those about its names, over so many links; and the typings of what they mention.
    About(u32),
    /// So many that are most like the goal; and the typings of what they mention.
    Likest(usize),
    /// The last so many, which say what case this is, and those about their names. They may contradict each
    /// other whatever the goal is.
    Latest(usize),
}

/// Positions of hypotheses with their distances: the nearest first, and among those the latest.
pub type Chosen = Vec<(usize, u32)>;

impl Selection {
    pub const ALL: Selection = Selection::Shared(UNRELATED);

    /// The hypotheses past the first `given` came from the goal, and count as part of it.
    pub fn of(self, sequent: &Sequent, given: usize) -> Chosen {
        let within = |trigger, reach| -> Chosen {
            depths(sequent, given, trigger).into_iter().enumerate().filter(|(_, it)| *it <= reach).collect()
        };
        let mut chosen: Chosen = (given..sequent.hypotheses.len()).map(|at| (at, 0)).collect();
        match self {
            Selection::Shared(reach) => chosen = within(Trigger::Shared, reach),
            Selection::Rarest => chosen = within(Trigger::Rarest, UNRELATED - 1),
            Selection::About(links) => follow(sequent, &mut chosen, Statements::All, links),
            Selection::Latest(count) => {
                return Selection::About(1)
                    .of(&sequent.proving(Term::truth(false)), given.saturating_sub(count));
            }
            Selection::Likest(count) => {
                let claim = Term::all(sequent.formulas().skip(given).cloned());
                let order = by_relevance(&Sequent::new(sequent.hypotheses[..given].to_vec(), claim)).order;
                let ranked = order.into_iter().take(count).enumerate();
                chosen.extend(ranked.map(|(rank, at)| (at, 1 + u32::from(2 * rank >= count))));
            }
        }
        if matches!(self, Selection::About(_) | Selection::Likest(_)) {
            follow(sequent, &mut chosen, Statements::Particular, u32::MAX);
            chosen.iter_mut().for_each(|(_, distance)| *distance = CHAIN_DISTANCE.min(*distance));
        }
        chosen.sort_unstable_by_key(|(at, distance)| (*distance, std::cmp::Reverse(*at)));
        chosen
    }
}
