//! Partial-order reduction of Promela: against the whole search on random models, and on several threads.

use crate::explore::check::check;
use crate::explore::promela::Space;
use crate::explore::question::{Assumed, Questions};
use crate::explore::report::{Report, Status};
use crate::model::Source;
use crate::model::promela::Program;
use fastrand::Rng;
use std::sync::Arc;

const CLAIMS: [&str; 6] = [
    "",
    "ltl f { [] (P@L -> <> Q@L) }",
    "ltl f { <>[] (x == 0) }",
    "ltl f { [] !(P@L && x == 1) }",
    "ltl f { (x == 0) U (Q@L) }",
    "ltl f { []<> (x == 1) }",
];

/// Mostly about the local `t`, so that there is something to reduce.
fn statement(rng: &mut Rng, is_simple: bool) -> String {
    let [first, second] = [(); 2].map(|()| if rng.u8(..4) == 0 { "x" } else { "t" });
    let (number, kind) = (rng.u8(..3), rng.u8(..if is_simple { 9 } else { 14 }));
    let mut inner = || statement(rng, true);
    match kind {
        0..4 => format!("{first} = ({second} + {number}) % 3"),
        4 => format!("{first} != {number}"),
        5 => format!("assert({first} + {second} != {number} + 2)"),
        6 => format!("c!{first}"),
        7 => format!("c?{first}"),
        8 => if number == 0 { "timeout" } else { "x = 1" }.into(),
        9 => format!("if :: {}; {} :: else; {} fi", inner(), inner(), inner()),
        10 => format!("if :: {} :: {} fi", inner(), inner()),
        11 => format!("do :: {} :: {first} == {number} -> break od; skip", inner()),
        12 => format!("atomic {{ {}; {} }}", inner(), inner()),
        _ => "if :: t = 1 :: t = 2 fi".into(),
    }
}

fn model(rng: &mut Rng) -> String {
    let mut text = format!("byte x; chan c = [{}] of {{ byte }};\n", rng.u8(..2));
    for name in &["P", "Q", "R"][..rng.usize(2..=3)] {
        let mut statements: Vec<String> = (0..rng.usize(2..5)).map(|_| statement(rng, false)).collect();
        statements.insert(rng.usize(1..=statements.len()), "L: skip".into());
        let mut body = statements.join("; ");
        if rng.bool() {
            body = format!("do :: {body} od");
        }
        text += &format!("active proctype {name}() {{ byte t; {body} }}\n");
    }
    text + CLAIMS[rng.usize(..CLAIMS.len())]
}

fn checked(text: &str, reduction: bool) -> Report<Space> {
    let program = Program::read(&Source::single("m.pml", text), &[]);
    let space = Space::new(Arc::new(program.unwrap_or_else(|errors| panic!("{errors:?}\n{text}"))));
    let temporal = space.stored_questions();
    let questions = Questions { temporal, fairness: Assumed::None, reduction, ..Questions::default() };
    check(&space, &questions, &Arc::default()).unwrap().report
}

/// Each status, with the length of the run where that must be a shortest one.
fn findings(report: &Report<Space>) -> Vec<(Status, Option<usize>)> {
    let verdicts = report.verdicts.iter();
    verdicts
        .map(|it| (it.status, it.trace.as_ref().filter(|_| it.name != "f").map(|it| it.steps.len())))
        .collect()
}

fn compare(models: u64) {
    let (mut reduced, mut statuses) = (0, Vec::new());
    for seed in 0..models {
        let text = model(&mut Rng::with_seed(seed));
        let (all, some) = (checked(&text, false), checked(&text, true));
        assert_eq!(findings(&some), findings(&all), "seed {seed}\n{text}");
        if some.states < all.states && some.shortfall.is_none() {
            assert!(some.notes.iter().any(|note| note.contains("--no-reduction")), "seed {seed}\n{text}");
            reduced += 1;
        }
        statuses.extend(all.verdicts.iter().map(|it| it.status));
    }
    let count = |status| statuses.iter().filter(|it| **it == status).count() as u64;
    assert!(reduced > models / 2, "{reduced}");
    assert!(count(Status::Holds) > models / 2 && count(Status::Fails) > models / 2);
}

#[test]
fn reduction_changes_no_verdict_and_no_shortest_length() {
    compare(60);
}

#[test]
#[ignore = "needs a release build"]
fn nor_of_many_models() {
    compare(2000);
}

#[test]
fn a_process_that_loops_alone_does_not_hide_another() {
    let text = "active proctype P() { bit t; do :: t = 1 - t od }\n\
                byte x; active proctype Q() { x = 1; assert(x == 0) }";
    assert_eq!(findings(&checked(text, true))[0], (Status::Fails, Some(2)));
}

#[test]
fn a_reduced_count_is_the_same_on_any_number_of_threads() {
    let text =
        "byte x[5]; active [5] proctype P() { bit t; do :: x[_pid] = (x[_pid] + 1) % 3; t = 1 - t od }";
    let counts = [1, 2, 4].map(|threads| {
        let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).stack_size(crate::stack::SIZE);
        pool.build().unwrap().install(|| checked(text, true).states)
    });
    assert!(counts.iter().all(|it| *it == counts[0]), "{counts:?}");
    assert!((20_000..12_usize.pow(5)).contains(&counts[0]), "{counts:?}");
}
