//! Every row of the table of concurrent programs.

use crate::answers::shared;
use crate::sandbox::{Run, Sandbox};
use std::collections::BTreeMap;

/// A claim is a part of an obligation's name, or `*` for all.
fn is_right_in_prove(run: &Run, claim: &str, expected: &str) -> bool {
    let rows = run.obligations();
    let is_meant = |name: &str| claim == "*" || name.split('/').any(|part| part == claim);
    let statuses: Vec<_> =
        rows.iter().filter(|row| is_meant(row["name"].as_str().unwrap())).map(|row| &row["status"]).collect();
    match expected {
        "proved" => !statuses.is_empty() && statuses.iter().all(|it| *it == expected),
        _ => statuses.iter().any(|it| *it == expected),
    }
}

fn is_right_in_check(run: &Run, claim: &str, expected: &str) -> bool {
    let json = run.json();
    if claim == "states" {
        return json["states"].as_u64() == expected.parse().ok();
    }
    json["properties"].as_array().unwrap().iter().any(|it| it["name"] == claim && it["status"] == expected)
}

#[test]
#[ignore = "needs ../shared/cases"]
fn the_programs_get_their_known_answers() {
    let table = std::fs::read_to_string(shared("cases/programs/expected.tsv")).unwrap();
    let (sandbox, mut runs, mut wrong) = (Sandbox::with(&[]), BTreeMap::new(), Vec::new());
    for row in table.lines().skip(1) {
        let [file, command, claim, expected] = row.split('\t').collect::<Vec<_>>()[..] else {
            panic!("{row}")
        };
        let run = runs.entry((file, command)).or_insert_with(|| {
            let path = shared(&format!("cases/programs/{file}"));
            sandbox.run(&command.split(' ').chain([path.to_str().unwrap(), "--json"]).collect::<Vec<_>>())
        });
        let is_right = if command == "prove" { is_right_in_prove } else { is_right_in_check };
        wrong.extend((!is_right(run, claim, expected)).then_some(row));
    }
    assert!(runs.len() > 30);
    assert_eq!(wrong, [""; 0]);
}
