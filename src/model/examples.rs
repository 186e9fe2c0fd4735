//! The models that are built into the program.

use super::Source;

#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub struct Example {
    /// Its file name in `assets/examples`.
    pub file: &'static str,
    pub title: &'static str,
    pub description: &'static str,
    pub text: &'static str,
}

impl Example {
    pub fn source(&self) -> Source {
        Source::single(self.file, self.text)
    }
}

macro_rules! embedded {
    ($($file:literal, $title:literal, $description:literal;)*) => {
        &[$(Example {
            file: $file,
            title: $title,
            description: $description,
            text: include_str!(concat!("../../assets/examples/", $file)),
        }),*]
    };
}

/// In the order to offer them.
pub fn examples() -> &'static [Example] {
    embedded! {
        "bridge.eventb", "Bridge controller", "Cars on a one-way bridge, refined twice. All of it can be proved.";
        "m0-unguarded.eventb", "Bridge: no guards", "Cars come and go freely, and two invariants break.";
        "m0-zero-capacity.eventb", "Bridge: no room", "Nothing says that the island holds a car, so it can deadlock.";
        "m1-weak-variant.eventb", "Bridge: weak variant", "A new event does not decrease the variant.";
        "m2-both-green.eventb", "Bridge: both lights green", "Nothing keeps the two lights from being green at once.";
        "m2-unsplit.eventb", "Bridge: the last car", "A light stays green after the last car that may pass.";
        "m2-livelock.eventb", "Bridge: restless lights", "All can be proved, yet the lights may change for ever.";
        "bank.eventb", "Bank", "Accounts and balances: sets and partial functions.";
        "transfer.eventb", "File transfer", "A file is copied at once, then piece by piece: refinement and intervals.";
        "search.eventb", "Search", "A loop finds the first occurrence of a value: quantifiers and a variant.";
        "odd-sum.spl", "Sum of odd numbers", "A loop with an invariant and a variant: total correctness in Hoare logic.";
        "two-adders.spl", "Two adders", "Two processes add to one variable: assertions free of interference.";
        "toggle.spl", "Toggle", "An invariant that is true but not inductive: strengthen it.";
        "bit-transmission.spl", "Bit transmission", "A sender and a receiver shake hands over a wire.";
        "any-y.spl", "ANY-Y", "It ends under justice, though its counter has no bound.";
        "mux-sem.spl", "MUX-SEM", "Mutual exclusion by a semaphore. Getting in takes compassion.";
        "peterson.spl", "Peterson", "Mutual exclusion by two flags and a turn, with no invariant given.";
        "lock-family.spl", "A lock for N", "One text for any number of processes: check it for one N, prove it for all.";
        "client-server.spl", "Client and server", "A server grants a resource to two clients, over channels.";
        "two-counters.eventb", "Two counters", "One counter moves only because its event is weakly fair.";
        "choice.eventb", "Choice", "A choice that comes round again and again needs strong fairness.";
        "quantifiers.seq", "First-order logic", "Exercises on ∀, ∃ and equality, from easy to hard.";
        "valid.seq", "Valid sequents", "Exercises in logic, arithmetic and sets, with no model.";
        "invalid.seq", "Invalid sequents", "Tempting fallacies: find the counterexample to each.";
        "lock.pn", "A lock for two", "A ProofNavigator theory: an invariant shows mutual exclusion.";
    }
}
