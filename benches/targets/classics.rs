//! The time that `prove` takes on each classic concurrent program, from start to exit, with no help.

use crate::Report;
use crate::prover::{answers::shared, turnstile};
use serde_json::Value;

/// These get a second each, and the others twice the default timeout.
const QUICK: [&str; 3] = ["muxsem", "peterson", "bakery"];
const OTHERS: [&str; 7] = ["anyy", "bit", "counters", "dekker", "dine", "prodcons", "toggle"];

pub fn measure(report: &mut Report) {
    let limits = QUICK.map(|name| (name, 1_000.0)).into_iter().chain(OTHERS.map(|name| (name, 10_000.0)));
    for (name, limit) in limits {
        let run = turnstile("prove", &shared(&format!("cases/programs/auto-{name}.spl")), &["--json"]);
        let json: Value = serde_json::from_str(&run.out).unwrap();
        let open = json["obligations"].as_array().unwrap().iter().filter(|row| row["status"] == "open");
        open.for_each(|row| report.fail(&format!("{} is open", row["name"])));
        report.at_most(name, run.wall, limit, "ms");
    }
}
