//! `prove --solver` and `export --format smtlib`.

use crate::sandbox::{Run, Sandbox};
use std::process::Command;

/// The last of these is true, and far beyond `auto`.
const GOALS: &str = "sets S\neasy: P ⊢ P\nwrong: n ∈ ℕ ⊢ n > 0\n\
    hard: @given a ∈ S, x > 0, y > 0, z > 0 ⊢ x∗x∗x + y∗y∗y ≠ z∗z∗z\n";

fn sandbox() -> Sandbox {
    let sandbox = Sandbox::with(&[]);
    sandbox.write("goals.seq", GOALS);
    std::fs::create_dir(sandbox.path("bin")).unwrap();
    sandbox
}

/// With only the sandbox's own solvers in reach.
fn prove(sandbox: &Sandbox, solver: &str) -> Command {
    let arguments = ["--solver", solver, "--timeout", "0.3", "--only", "*a*", "--save", "s.ron", "--json"];
    let mut command = sandbox.command(&["prove", "goals.seq"]);
    command.args(arguments).env("PATH", sandbox.path("bin"));
    command
}

#[test]
fn a_missing_solver_is_reported_before_any_search() {
    let sandbox = sandbox();
    Run::of(prove(&sandbox, "cvc5").output().unwrap()).exits(2).says("cvc5 is not installed");
    sandbox.run(&["prove", "goals.seq", "--solver", "yices"]).exits(2).says("z3, cvc5");
}

#[test]
fn the_export_has_a_question_for_each_chosen_obligation() {
    let sandbox = sandbox();
    let export = |only| sandbox.run(&["export", "goals.seq", "--format", "smtlib", "--only", only]);
    assert_eq!(export("*").exits(0).out.matches("(check-sat)").count(), 3);
    export("hard").exits(0).says("(echo \"hard\")").says("; given\n").says("(declare-fun $x () Int)");
    export("herd").exits(2).says("hard");
}

#[test]
#[ignore = "needs z3 and cvc5"]
fn both_solvers_read_the_same_script_whatever_the_labels() {
    let sandbox = Sandbox::with(&["m0-unguarded.eventb"]);
    sandbox.edit("m0-unguarded.eventb", "@inv0_2", "@é|\\\");(exit)");
    sandbox
        .write("m0.smt2", sandbox.run(&["export", "m0-unguarded.eventb", "--format", "smtlib"]).exits(0).out);
    for solver in ["z3", "cvc5"] {
        let run = Run::of(Command::new(solver).arg(sandbox.path("m0.smt2")).output().unwrap()).exits(0);
        let lines: Vec<&str> = run.out.lines().collect();
        let named = |answer| lines.chunks(2).filter(|it| it[1] == answer).map(|it| it[0]).collect::<Vec<_>>();
        let (invalid, valid) = (named("sat"), named("unsat"));
        assert!(invalid.len() == 2 && invalid[0].contains("ML_out/\\u{e9}|"), "{lines:?}");
        assert!(valid.len() >= 4 && 2 * (valid.len() + invalid.len()) == lines.len(), "{lines:?}");
    }
}

/// The mock solvers are shell scripts.
#[cfg(unix)]
mod mocks {
    use super::*;
    use std::time::Duration;

    /// Ignores every polite request to stop, as does the process that it starts.
    const HANGING: &str = "trap '' INT TERM HUP; sleep 60 & echo $$ $! > started; mv started pids; wait";

    fn with_solver(name: &str, script: &str) -> Sandbox {
        let sandbox = sandbox();
        sandbox.write("mock", format!("#!/bin/sh\nPATH='{}'\n{script}\n", env!("PATH")));
        // Copied by another process: a file that this one had open for writing may be "busy".
        let mut install = Command::new("install");
        assert!(
            install.arg(sandbox.path("mock")).arg(sandbox.path("bin").join(name)).status().unwrap().success()
        );
        sandbox
    }

    fn eventually(condition: impl Fn() -> bool) -> bool {
        (0..3000).inspect(|_| std::thread::sleep(Duration::from_millis(10))).any(|_| condition())
    }

    #[track_caller]
    fn assert_all_ended(sandbox: &Sandbox) {
        for pid in sandbox.read("pids").split_whitespace() {
            let state = || Command::new("ps").args(["-o", "stat=", "-p", pid]).output().unwrap().stdout;
            assert!(
                eventually(|| matches!(state().trim_ascii().first(), None | Some(b'Z'))),
                "{pid} lives on"
            );
        }
    }

    #[test]
    fn a_solvers_word_is_trusted_saved_and_replayed_without_it() {
        for solver in ["z3", "cvc5"] {
            let sandbox = with_solver(solver, "cat >> asked; echo unsat");
            let run = Run::of(prove(&sandbox, solver).output().unwrap()).exits(1);
            assert_eq!(run.with_status("proved"), ["easy"]);
            assert_eq!(run.with_status("trusted"), ["hard"]);
            assert_eq!(sandbox.read("asked").matches("(check-sat)").count(), 1);
            let replay =
                || Run::of(sandbox.command(&["replay", "s.ron", "--json"]).env("PATH", "").output().unwrap());
            assert_eq!(replay().exits(1).with_status("trusted"), ["hard"]);
            for (from, to) in [("≠ z∗z∗z", "≠ z∗z∗z∗z"), ("a ∈ S", "a ∉ S")] {
                sandbox.write("goals.seq", GOALS.replace(from, to));
                assert!(replay().says("about another sequent").with_status("trusted").is_empty());
            }
        }
    }

    #[test]
    fn only_a_clean_unsat_closes_a_goal() {
        for (script, message) in [
            ("echo sat", ""),
            ("echo unknown", ""),
            ("echo unsat; exit 3", "hard: z3 failed (exit status: 3): unsat"),
            ("echo out of memory >&2; kill -KILL $$", "SIGKILL)): out of memory"),
            ("echo '(error \"line 1\")'; echo unsat", "no answer that can be understood: (error"),
            ("printf '\\033[2J\\377unsat'", "no answer that can be understood"),
            ("exit 0", "no answer that can be understood"),
            ("yes unsat", "no answer that can be understood"),
        ] {
            let sandbox = with_solver("z3", script);
            let run = Run::of(prove(&sandbox, "z3").output().unwrap()).exits(1).says(message);
            assert_eq!(run.with_status("open"), ["hard"], "{script}");
            assert_eq!(run.json()["diagnostics"].as_array().unwrap().len(), usize::from(!message.is_empty()));
            assert!(!run.out.contains("\\u001b"));
        }
    }

    #[test]
    fn a_solver_that_cannot_start_is_reported() {
        let sandbox = sandbox();
        sandbox.write("bin/z3", "not a program");
        Run::of(prove(&sandbox, "z3").output().unwrap()).exits(1).says("z3 could not be run");
    }

    #[test]
    fn no_process_outlives_its_question() {
        for (script, message) in
            [(HANGING, "did not answer in time"), ("sleep 60 & echo $! > pids; echo unsat", "trusted")]
        {
            let sandbox = with_solver("z3", script);
            Run::of(prove(&sandbox, "z3").output().unwrap()).exits(1).says(message);
            assert_all_ended(&sandbox);
        }
    }

    #[test]
    fn an_interruption_stops_the_solver_and_keeps_the_proofs() {
        for signal in ["INT", "TERM", "HUP"] {
            let sandbox = with_solver("z3", HANGING);
            let child = prove(&sandbox, "z3").spawn().unwrap();
            assert!(eventually(|| sandbox.path("pids").exists()));
            Command::new("sh").arg("-c").arg(format!("kill -{signal} {}", child.id())).status().unwrap();
            Run::of(child.wait_with_output().unwrap()).exits(1).says("z3 was interrupted");
            assert_all_ended(&sandbox);
            assert_eq!(sandbox.run(&["replay", "s.ron", "--json"]).with_status("proved"), ["easy"]);
        }
    }
}
