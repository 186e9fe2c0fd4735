//! Random Promela models, small enough to search in full.

use fastrand::Rng;

pub fn model(seed: u64) -> String {
    let rng = &mut Rng::with_seed(seed);
    let mut text = String::from("byte x, y; chan r = [0] of {byte}; chan q = [2] of {byte};\n");
    for name in ["P", "Q", "R"].iter().take(rng.usize(2..=3)) {
        let (first, second) = (sequence(rng, 2, false), sequence(rng, 1, false));
        let label = pick(rng, &["", "end: "]);
        text +=
            &format!("active proctype {name}() {{ byte a; {first}; L: {label}a = 1 - a % 2; {second} }}\n");
    }
    text
}

fn pick<'a>(rng: &mut Rng, options: &[&'a str]) -> &'a str {
    options[rng.usize(..options.len())]
}

fn sequence(rng: &mut Rng, depth: usize, is_in_loop: bool) -> String {
    let mut steps: Vec<String> = (0..rng.usize(1..=2)).map(|_| statement(rng, depth, is_in_loop)).collect();
    match rng.usize(..10) {
        0 | 1 if is_in_loop => steps.push("break".into()),
        2 if depth == 0 => steps.push("goto L".into()),
        _ => {}
    }
    steps.join("; ")
}

fn statement(rng: &mut Rng, depth: usize, is_in_loop: bool) -> String {
    const GUARDS: [&str; 6] = ["x == 0", "y != 1", "a < 2", "x <= y", "a == 0", "len(q) < 2"];
    const CHANGES: [&str; 5] = ["x = (x + 1) % 3", "y = a", "a = (a + 1) % 3", "a = x", "a = 2"];
    const OTHERS: [&str; 12] = [
        "r!a",
        "r!1",
        "r?a",
        "r?1",
        "q!x",
        "q!!a",
        "q?a",
        "q??1",
        "q?<y>",
        "timeout",
        "assert(x + a < 4)",
        "skip",
    ];
    let (guard, change) = (pick(rng, &GUARDS), pick(rng, &CHANGES));
    let mut inner =
        |is_in_loop| if depth == 0 { String::new() } else { sequence(rng, depth - 1, is_in_loop) };
    let (first, second, looping) = (inner(is_in_loop), inner(is_in_loop), inner(true));
    match rng.usize(..if depth == 0 { 5 } else { 13 }) {
        0 => guard.into(),
        1 | 2 => change.into(),
        3 | 4 => pick(rng, &OTHERS).into(),
        5 => format!("if :: {first} :: {second} fi"),
        6 => format!("if :: {guard} -> {first} :: else -> {second} fi"),
        7 => format!("do :: y = 1 - y % 2; {looping} :: {guard} -> break od"),
        // SPIN never comes back from a loop inside an atomic block.
        8 | 9 if !format!("{first}{second}").contains("do") => format!("atomic {{ {first}; {second} }}"),
        10 => format!("{change}; d_step {{ {guard}; if :: x > 0 -> x-- :: a = 0 fi }}; {change}"),
        11 => format!("{{ {first} }} unless {{ {guard}; {change} }}"),
        _ => format!("select(a : 0 .. {})", pick(rng, &["2", "x"])),
    }
}
