//! What Rodin's stored proofs add to `auto`, and what a huge `.bpr` costs. Option: `--timeout=SECONDS`.

use crate::Report;
use crate::prover::{option, turnstile};
use serde_json::Value;
use std::collections::BTreeMap;
use std::fs::{self, File};
use std::io::{BufWriter, Write};
use std::path::{Path, PathBuf};

const LARGE_FILE_BYTES: usize = 400 << 20;

/// By project, the obligations that were proved by hand and whose component has a `.bpr`.
fn manual_rows() -> BTreeMap<PathBuf, Vec<String>> {
    let corpus = Path::new(env!("CARGO_MANIFEST_DIR")).join("../shared/corpus");
    let mut rows = BTreeMap::<_, Vec<_>>::new();
    for folder in [corpus.clone(), corpus.join("more")] {
        for row in fs::read_to_string(folder.join("expected.tsv")).expect("needs ../shared").lines() {
            let [project, name, "manual", _] = row.split('\t').collect::<Vec<_>>()[..] else { continue };
            let (project, component) = (folder.join("rodin").join(project), name.split('/').next().unwrap());
            if project.join(format!("{component}.bpr")).exists() {
                rows.entry(project).or_default().push(name.to_owned());
            }
        }
    }
    rows
}

fn obligations(json: &str) -> Vec<Value> {
    serde_json::from_str::<Value>(json).unwrap()["obligations"].as_array().unwrap().clone()
}

/// A stored proof is followed only where `auto` fails, so one run gives both figures.
fn corpus(report: &mut Report) {
    let timeout = format!("--timeout={}", option("--timeout", 2.0));
    let (mut all, mut without, mut with) = (0, 0, 0);
    for (project, names) in manual_rows() {
        let rows = obligations(&turnstile("prove", &project, &["--json", &timeout]).out);
        for name in names {
            let is_it =
                |row: &&Value| row["name"].as_str().unwrap().split_whitespace().eq(name.split_whitespace());
            let row = rows.iter().find(is_it).expect(&name);
            let (is_proved, stored) = (row["status"] == "proved", &row["stored_proof"]);
            all += 1;
            with += usize::from(is_proved);
            without += usize::from(is_proved && stored.is_null());
            if !is_proved {
                println!("  {} {name}: {}", project.file_name().unwrap().display(), stored["note"]);
            }
        }
    }
    println!("of {all} rows proved by hand, {without} are closed without stored proofs and {with} with them");
    let share = 100.0 * (with - without) as f64 / (all - without) as f64;
    report.at_least(&format!("closed, of the {} that auto leaves", all - without), share, 90.0, "%");
}

/// The one proof that is needed comes after thousands of others.
fn large_file(report: &mut Report) {
    let (folder, proofs) = (tempfile::tempdir().unwrap(), include_str!("../../tests/stored/cubes.bpr"));
    fs::write(folder.path().join("cubes.buc"), include_str!("../../tests/stored/cubes.buc")).unwrap();
    let (head, body) = proofs.split_at(proofs.find("<org.eventb.core.prProof").unwrap());
    let filler = body.replace("</org.eventb.core.prFile>", "");
    let mut file = BufWriter::new(File::create(folder.path().join("cubes.bpr")).unwrap());
    file.write_all(head.as_bytes()).unwrap();
    for copy in 0..LARGE_FILE_BYTES / filler.len() {
        file.write_all(filler.replace("/THM", &format!("{copy}/THM")).as_bytes()).unwrap();
    }
    file.write_all(body.as_bytes()).unwrap();
    file.flush().unwrap();
    report.at_most(
        "opening a project with a .bpr of 400 MB",
        turnstile("list", folder.path(), &[]).wall,
        50.0,
        "ms",
    );
    let run = turnstile("prove", folder.path(), &["--json", "--only=*/whole/*", "--timeout=0.2"]);
    assert_eq!(obligations(&run.out)[0]["status"], "proved");
    report.at_most("following its last proof", run.wall, 2000.0, "ms");
    report.at_most("memory for that", run.megabytes, 60.0, "MB");
}

pub fn measure(report: &mut Report) {
    large_file(report);
    corpus(report);
}
