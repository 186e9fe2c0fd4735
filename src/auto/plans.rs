//! The searches of the schedule: which hypotheses each takes, how it spends its effort, and when it runs.
//!
//! Many short searches that differ prove more than a few long ones. Most of those past the first pass come
//! from a random trial of settings on hard obligations, each taken for what it added to the others.

use super::selection::Selection::{self, About, Latest, Likest, Rarest, Shared};
use super::solver::{Scope, Strategy};

pub const USUAL: Strategy = Strategy::new(Scope::All, 0);

const ONCE: u32 = u32::MAX;
const MANY_HYPOTHESES: usize = 25;

pub struct Plan {
    first_pass: u32,
    /// It runs again after so many passes, with three times the steps for each.
    period: u32,
    /// A sequent with fewer hypotheses does without it.
    pub least_hypotheses: usize,
    pub selection: Selection,
    /// Whether each hypothesis brings its well-definedness condition.
    pub has_conditions: bool,
    /// With the steps of its first run.
    pub strategy: Strategy,
}

pub const PLANS: &[Plan] = &[
    Plan::new(0, ONCE, About(1), Strategy { steps: 20_000, ..USUAL }).among_many(),
    Plan::new(0, 2, Shared(1), Strategy { steps: 30_000, ..USUAL }),
    Plan::new(0, ONCE, Selection::ALL, Strategy { steps: 90_000, lookahead: 3, ..USUAL }),
    Plan::new(
        1,
        1,
        About(1),
        Strategy {
            steps: 100_000,
            support: 2,
            given_cap: 2,
            is_focused: true,
            is_optimistic: true,
            equates_arguments_only: true,
            batch: 60,
            slack: 4,
            lookahead: 1,
            guess_delay: 3,
            repeat_penalty: 2,
            ..USUAL
        },
    )
    .with_conditions(),
    Plan::new(1, 2, Latest(3), Strategy { steps: 80_000, is_optimistic: true, ..USUAL }).among_many(),
    Plan::new(
        1,
        1,
        Likest(24),
        Strategy {
            steps: 120_000,
            support: 5,
            given_cap: 1,
            is_optimistic: true,
            uses_typing: true,
            new_value_penalty: 1,
            size_penalty: 1,
            comparison_penalty: 2,
            batch: 60,
            slack: 4,
            lookahead: 1,
            ..USUAL
        },
    )
    .with_conditions(),
    Plan::new(
        1,
        2,
        Selection::ALL,
        Strategy { steps: 150_000, lookahead: 3, is_focused: true, uses_typing: true, ..USUAL },
    )
    .with_conditions(),
    Plan::new(
        1,
        2,
        Likest(6),
        Strategy {
            steps: 100_000,
            support: 2,
            given_cap: 2,
            is_focused: true,
            is_optimistic: true,
            draws_parts_closer: true,
            equates_arguments_only: true,
            size_penalty: 2,
            comparison_penalty: 6,
            batch: 60,
            slack: 1,
            lookahead: 1,
            head_start: 2,
            new_term_penalty: 2,
            repeat_penalty: 2,
            ..USUAL
        },
    )
    .with_conditions(),
    Plan::new(
        2,
        2,
        About(1),
        Strategy {
            steps: 200_000,
            support: 2,
            given_cap: 2,
            is_focused: true,
            is_optimistic: true,
            uses_typing: true,
            draws_parts_closer: true,
            new_value_penalty: 3,
            size_penalty: 2,
            batch: 60,
            slack: 4,
            lookahead: 1,
            guess_delay: 3,
            new_term_penalty: 3,
            repeat_penalty: 2,
            ..USUAL
        },
    ),
    Plan::new(
        2,
        2,
        About(2),
        Strategy {
            steps: 200_000,
            support: 3,
            given_cap: 0,
            is_focused: true,
            uses_typing: true,
            draws_parts_closer: true,
            equates_arguments_only: true,
            new_value_penalty: 3,
            size_penalty: 2,
            slack: 4,
            guess_delay: 0,
            ..USUAL
        },
    ),
    Plan::new(
        2,
        2,
        Shared(2),
        Strategy {
            steps: 200_000,
            is_focused: true,
            is_optimistic: true,
            draws_parts_closer: true,
            equates_arguments_only: true,
            new_value_penalty: 3,
            size_penalty: 1,
            comparison_penalty: 6,
            slack: 4,
            guess_delay: 0,
            repeat_penalty: 3,
            ..USUAL
        },
    ),
    Plan::new(
        2,
        2,
        Shared(1),
        Strategy {
            steps: 200_000,
            batch: 100,
            slack: 5,
            guess_delay: 3,
            new_term_penalty: 2,
            repeat_penalty: 2,
            ..USUAL
        },
    ),
    Plan::new(
        2,
        2,
        About(0),
        Strategy {
            steps: 150_000,
            support: 2,
            given_cap: 2,
            is_optimistic: true,
            uses_typing: true,
            size_penalty: 1,
            batch: 8,
            head_start: 2,
            guess_delay: 0,
            new_term_penalty: 2,
            repeat_penalty: 3,
            ..USUAL
        },
    )
    .with_conditions(),
    Plan::new(
        3,
        2,
        About(9),
        Strategy {
            steps: 400_000,
            support: 2,
            given_cap: 2,
            is_optimistic: true,
            uses_typing: true,
            draws_parts_closer: true,
            new_value_penalty: 1,
            size_penalty: 1,
            comparison_penalty: 6,
            slack: 4,
            head_start: 2,
            guess_delay: 0,
            new_term_penalty: 2,
            ..USUAL
        },
    )
    .with_conditions(),
    Plan::new(3, 2, Rarest, Strategy { steps: 300_000, is_focused: true, ..USUAL }),
    Plan::new(
        3,
        2,
        Shared(2),
        Strategy {
            steps: 500_000,
            head_start: 2,
            guess_delay: 3,
            new_term_penalty: 2,
            repeat_penalty: 2,
            ..USUAL
        },
    ),
    Plan::new(
        3,
        2,
        Shared(2),
        Strategy { steps: 500_000, batch: 12, head_start: 0, new_term_penalty: 3, ..USUAL },
    ),
];

impl Plan {
    const fn new(first_pass: u32, period: u32, selection: Selection, strategy: Strategy) -> Plan {
        Plan { first_pass, period, least_hypotheses: 0, selection, has_conditions: false, strategy }
    }

    const fn with_conditions(self) -> Plan {
        Plan { has_conditions: true, ..self }
    }

    const fn among_many(self) -> Plan {
        Plan { least_hypotheses: MANY_HYPOTHESES, ..self }
    }

    /// None if it does not run in this pass.
    pub fn steps_in(&self, pass: u32) -> Option<usize> {
        let since = pass.checked_sub(self.first_pass)?;
        since.is_multiple_of(self.period).then(|| self.strategy.steps * 3usize.pow(since))
    }
}
