//! A lab from end to end, and the course, in a pseudo-terminal.

use crate::pty::Pty;
use crate::sandbox::Sandbox;

const SHEET: &str = r#"Sheet(
    version: 1,
    title: "Week 1",
    model: File("m0-unguarded.eventb"),
    exercises: [
        (title: "Swap", prove: "P ∧ Q ⊢ Q ∧ P", rules: ["HYP", "AND_L", "AND_R"], par: 4),
        (title: "Edge", decide: "n ∈ ℕ ⊢ n > 0", marks: 2),
        (title: "Spell", write: "m0/ML_in/inv0_1/INV", marks: 4),
        (title: "Mend", repair: (add: ["guards"]), marks: 8),
    ],
)"#;
const MODEL: &str = "m0-unguarded.eventb";
const HAND_IN: &str = "week1.handin.ron";
const DOWN: &str = "\x1b[B";
const END: &str = "\x1b[F";

fn teacher() -> Sandbox {
    let sandbox = Sandbox::with(&[MODEL]);
    sandbox.write("week1.ron", SHEET);
    sandbox
}

fn open(sandbox: &Sandbox, arguments: &[&str]) -> Pty {
    let mut pty = Pty::run(&sandbox.command(arguments));
    pty.wait_for("? help");
    pty
}

/// Solves the sheet by keys, with a break half way, and returns the file to hand in.
fn work(student: &Sandbox) -> String {
    let mut pty = open(student, &["week1.ron"]);
    pty.wait_for("0 of 4 exercises solved").wait_for(&format!("Hand in this file: {HAND_IN}"));
    pty.send("\r").wait_for("2 offered").send("2111").wait_for("Solved in 4 steps (par 4)");
    pty.send("\rtn = 1\r").wait_for("Not yet").send("\x7f0\r").wait_for("Marks: 2");
    assert_eq!(pty.send("q").finish(), 0);

    let mut pty = open(student, &["week1.ron"]);
    pty.wait_for("2 of 4 exercises solved, 3 of 15 marks").send("\r").wait_for("The model");
    pty.send("td : NAT, d > 0, n : NAT, n <= d |- n - 1 : NAT\r").wait_for("Marks: 4");
    pty.send("\rA")
        .wait_for("refuted")
        .send("n")
        .wait_for("m0/ML_out/inv0_2/INV")
        .wait_for("The goal is false");
    pty.send("e").wait_for("no errors").send(&format!("{END}\rwhere @grd1 n < d"));
    pty.send(&format!("{}{END}\rwhere @grd1 n > 0\x13", DOWN.repeat(5))).wait_for("Reloaded the model");
    pty.send("A").wait_for("Marks: 8").send("\r").wait_for("15 of 15 marks");
    assert_eq!(pty.send("q").finish(), 0);
    assert!(pty.is_restored());
    assert!(pty.screen().contents().contains(&format!("Hand in this file: {HAND_IN}")));
    student.read(HAND_IN)
}

/// What each exercise earns.
fn marks(teacher: &Sandbox, hand_in: &str) -> Vec<f64> {
    teacher.write("pupil.ron", hand_in);
    let results = teacher.run(&["grade", "week1.ron", "pupil.ron", "--json"]).json();
    let exercises = results["submissions"][0]["exercises"].as_array().unwrap();
    exercises.iter().map(|it| it["marks"].as_f64().unwrap()).collect()
}

#[test]
fn a_sheet_solved_by_keys_earns_full_marks_and_what_was_tampered_with_earns_none() {
    let (teacher, student) = (teacher(), teacher());
    let honest = work(&student);
    assert_eq!(student.read(MODEL), teacher.read(MODEL));
    assert_eq!(marks(&teacher, &honest), [1.0, 2.0, 4.0, 8.0]);

    for (from, to, earned) in [
        // A step said to leave no goal.
        (
            r#"by: "AND_R", goals: 2"#,
            r#"by: "AND_R", goals: 0), Step(by: "MON", goals: 0"#,
            [0.0, 2.0, 4.0, 8.0],
        ),
        ("\"n = 0\"", "\"n = 1\"", [1.0, 0.0, 4.0, 8.0]),
        ("|- n - 1 : NAT", "|- n : NAT", [1.0, 2.0, 0.0, 8.0]),
        ("@inv0_2 n ≤ d", "@inv0_2 n ≤ n", [1.0, 2.0, 4.0, 0.0]),
        ("@grd1 n > 0", "@grd1 n > 0 @never n < 0", [1.0, 2.0, 4.0, 0.0]),
    ] {
        assert!(honest.contains(from), "no {from} in {honest}");
        assert_eq!(marks(&teacher, &honest.replace(from, to)), earned, "{to}");
    }
}

#[test]
fn work_on_a_sheet_that_the_student_made_easier_earns_nothing() {
    let teacher = teacher();
    for (from, to, keys) in
        [("⊢ Q ∧ P", "⊢ P ∧ Q", ":HYP\r"), (r#""AND_R"]"#, r#""AND_COMM"]"#, ":AND_COMM goal\r:HYP\r")]
    {
        let student = self::teacher();
        student.edit("week1.ron", from, to);
        let mut pty = open(&student, &["week1.ron"]);
        pty.send("\r").send(keys).wait_for("Marks: 1");
        assert_eq!(pty.send("q").finish(), 0);
        assert_eq!(marks(&teacher, &student.read(HAND_IN)), [0.0; 4], "{to}");
    }
}

#[test]
fn three_presses_of_enter_make_a_first_proof_and_the_course_remembers_it() {
    let sandbox = Sandbox::with(&[]);
    let mut pty = open(&sandbox, &[]);
    pty.send("\r\r").wait_for("Press enter to apply it").send("\r").wait_for("Solved in 1 step");
    pty.send("\r:AND_R\r").wait_for("2 goals open");
    assert_eq!(pty.send("q").finish(), 0);
    assert!(sandbox.files().is_empty());

    let mut pty = open(&sandbox, &[]);
    pty.send("\r").wait_for("1 of ").send("\r").wait_for("Prove both halves").wait_for("2 open");
    pty.send(":\x1b[A").wait_for(":AND_R");
}
