//! Marking a class, and one ten times its size.

use crate::Report;
use std::fs;
use std::io::Write;
use std::path::Path;
use std::process::{Command, Stdio};
use std::time::Instant;

const BINARY: &str = env!("CARGO_BIN_EXE_turnstile");
const CLASS: usize = 300;

/// Twenty exercises of all four kinds, and the commands that solve them.
fn sheet_and_work() -> (String, String) {
    let mut exercises = Vec::new();
    for event in ["INITIALISATION", "ML_out", "ML_in", "IL_in", "IL_out"] {
        exercises.push((format!("prove: \"m1/{event}/*\", auto: true"), "auto all".to_owned()));
    }
    for n in 1..=5 {
        let steps = "IMP_R\nAND_L\nAND_R\nARI\nOR_L\nOR_R2\nHYP\nOR_R1\nHYP";
        exercises.push((format!("prove: \"⊢ x > {n} ∧ (P ∨ Q) ⇒ x ≥ 0 ∧ (Q ∨ P)\""), steps.into()));
        exercises.push((format!("decide: \"x ∈ 0‥{n} ⊢ x < {n}\""), format!("answer x = {n}")));
    }
    for (name, rest) in [
        ("ML_in/inv0_1", "n > 0 ⊢ n − 1 ∈ ℕ"),
        ("ML_in/inv0_2", "n > 0 ⊢ n − 1 ≤ d"),
        ("ML_out/inv0_1", "n < d ⊢ n + 1 ∈ ℕ"),
        ("ML_out/inv0_2", "n < d ⊢ n + 1 ≤ d"),
    ] {
        exercises.push((
            format!("write: \"m0/{name}/INV\""),
            format!("answer d ∈ ℕ, d > 0, n ∈ ℕ, n ≤ d, {rest}"),
        ));
    }
    let repair = r#"replace "event ML_out" with "event ML_out where @grd1 n < d /* STUDENT */"
        replace "event ML_in" with "event ML_in where @grd1 n > 0"
        auto all"#;
    exercises.push(("model: Example(\"m0-unguarded\"), repair: (add: [\"guards\"])".into(), repair.into()));
    let (mut sheet, mut work) = (String::new(), String::new());
    for (number, (task, commands)) in (1..).zip(exercises) {
        sheet += &format!("(title: \"E{number}\", {task}),\n");
        work += &format!("exercise {number}\n{commands}\n");
    }
    (
        format!("Sheet(version: 1, title: \"Lab\", model: Example(\"bridge\"), exercises: [{sheet}])"),
        work + "save\n",
    )
}

/// The seconds that it takes. Each student's repair has a text of its own, so none is remembered.
fn mark(folder: &Path, students: usize) -> f64 {
    let (class, hand_in) =
        (folder.join(students.to_string()), fs::read_to_string(folder.join("lab.handin.ron")).unwrap());
    fs::create_dir(&class).unwrap();
    for student in 0..students {
        fs::write(class.join(format!("s{student}.ron")), hand_in.replace("STUDENT", &student.to_string()))
            .unwrap();
    }
    let (start, mut grade) = (Instant::now(), Command::new(BINARY));
    grade
        .args(["grade", "lab.ron", "--csv", "marks.csv", "--feedback", "feedback"])
        .arg(class)
        .current_dir(folder);
    let output = grade.output().unwrap();
    assert!(output.status.success(), "not every hand-in has full marks");
    assert!(
        String::from_utf8_lossy(&output.stdout).contains(&format!("{students} hand-ins marked, mean 20"))
    );
    start.elapsed().as_secs_f64()
}

pub fn measure(report: &mut Report) {
    let (folder, (sheet, work)) = (tempfile::tempdir().unwrap(), sheet_and_work());
    fs::write(folder.path().join("lab.ron"), sheet).unwrap();
    let mut repl = Command::new(BINARY);
    repl.args(["repl", "lab.ron"]).current_dir(folder.path()).stdin(Stdio::piped()).stdout(Stdio::null());
    let mut repl = repl.spawn().unwrap();
    repl.stdin.take().unwrap().write_all(work.as_bytes()).unwrap();
    assert!(repl.wait().unwrap().success());
    let usual = mark(folder.path(), CLASS);
    report.at_most("grade: 300 hand-ins of 20 exercises", usual, 5.0, "s");
    report.at_most(
        "grade: ten times the hand-ins, against that",
        mark(folder.path(), 10 * CLASS) / usual,
        13.0,
        "×",
    );
}
