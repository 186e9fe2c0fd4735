//! A search long enough for batches finds the same on any number of threads, and the same as one state at a time.

use super::*;

const SIDE: usize = 5;

/// Six counters, of `SIDE` values each, which makes a wide queue.
fn counters(invariant: &str, more: &str) -> Arc<Setup> {
    let names = ["a", "b", "c", "d", "e", "f"];
    let each = |line: &dyn Fn(&str) -> String| names.map(line).join("\n");
    let text = format!(
        "machine m variables a b c d e f g invariants\n{}\n@g g ∈ ℕ\n@claim {invariant}\nevents\n\
         event INITIALISATION then\n{}\n@g g ≔ 0 end\n{}\n{more}\nend",
        each(&|it| format!("@{it} {it} ∈ ℕ")),
        each(&|it| format!("@{it} {it} ≔ 0")),
        each(&|it| format!("event up_{it} where @g {it} < {} then @a {it} ≔ {it} + 1 end", SIDE - 1)),
    );
    setup(&load("m.eventb", &text), &[])
}

/// The report, which must not depend on the threads.
fn on_any_threads(setup: &Arc<Setup>, questions: &Questions) -> Report {
    let [one, two, four] = [1, 2, 4].map(|threads| {
        let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).stack_size(crate::stack::SIZE);
        pool.build().unwrap().install(|| run(setup, questions))
    });
    for other in [two, four] {
        assert_eq!((other.summary(), &other.notes), (one.summary(), &one.notes));
        assert!(other.verdicts.iter().zip(&one.verdicts).all(|(left, right)| left.trace == right.trace));
    }
    one
}

#[test]
fn counts_and_shortest_runs_are_the_same() {
    let setup = counters("a + b + c + d + e + f < 17", "event never where @g a = 9 end");
    let report = on_any_threads(&setup, &at_most(1 << 20));
    assert_eq!(report.states, SIDE.pow(6));
    assert_eq!(report.named(Status::Fails), ["claim", "deadlock"]);
    assert_eq!(report.of("claim").events().len(), 1 + 17);
    assert_eq!(report.of("deadlock").events().len(), 1 + 6 * (SIDE - 1));
    assert_eq!(report.unseen.iter().map(|it| it.name.as_str()).collect::<Vec<_>>(), ["never"]);
}

#[test]
fn a_limit_on_states_cuts_at_the_same_place() {
    let report = on_any_threads(&counters("a < 9", ""), &at_most(9000));
    assert_eq!((report.states, report.named(Status::Holds).len()), (9000, 0));
}

#[test]
fn a_value_that_only_one_stepper_knows_is_not_shared() {
    let jump =
        "event jump where @g a + b + c + d + e + f = 12 ∧ a = 4 ∧ b = 4 ∧ g = 0 then @a g ≔ 2^40 + c end";
    let report = on_any_threads(&counters("g ≠ 2^40 + 3", jump), &at_most(1 << 20));
    assert_eq!(report.of("claim").events().len(), 1 + 13);
    assert!(report.shortfall.is_none());
}

#[test]
fn a_late_fault_is_found() {
    let late =
        "event late where @g a + b + c + d + e + f = 15 then @a g ≔ 0 ÷ (a + b + c + d + e + f − 15) end";
    let report = on_any_threads(&counters("a < 9", late), &at_most(1 << 20));
    assert_eq!(report.of("well-defined").events().len(), 1 + 15);
}
