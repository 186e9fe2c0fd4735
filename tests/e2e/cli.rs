use crate::sandbox::Sandbox;
use serde_json::json;

#[test]
fn list_gives_either_set_of_obligations() {
    let sandbox = Sandbox::with(&["bridge.eventb"]);
    sandbox.run(&["list", "bridge.eventb"]).exits(0).says("⊢ n + 1 ≤ d").says("135 obligations");
    sandbox.run(&["list", "bridge.eventb", "--full"]).exits(0).says("axm0_2  d > 0");
    let rodin =
        sandbox.run(&["list", "bridge.eventb", "--obligations", "rodin", "--full", "--json"]).exits(0);
    assert_eq!(rodin.with_status("open").len(), 83);
    assert_eq!(rodin.obligations()[0]["hypotheses"][1], json!({"label": "axm0_2", "formula": "d > 0"}));
}

#[test]
fn prove_proves_the_bridge_and_leaves_no_file_unasked() {
    let sandbox = Sandbox::with(&["bridge.eventb"]);
    sandbox.run(&["prove", "bridge.eventb", "--jobs", "1"]).exits(0).says("135 of 135 proved");
    assert_eq!(sandbox.files(), ["bridge.eventb"]);
    let some =
        sandbox.run(&["prove", "bridge.eventb", "--only", "m?/DLF", "--timeout", "9.5", "--json"]).exits(0);
    assert_eq!(some.with_status("proved"), ["m0/DLF", "m1/DLF", "m2/DLF"]);
    assert!(some.obligations().iter().all(|it| it["milliseconds"].as_f64().unwrap() > 0.0));
}

#[test]
fn prove_refutes_exactly_the_false_obligations() {
    for (model, expected) in [
        ("m0-unguarded.eventb", &["m0/ML_out/inv0_2/INV", "m0/ML_in/inv0_1/INV"][..]),
        ("m0-zero-capacity.eventb", &["m0/DLF"]),
        ("m1-weak-variant.eventb", &["m1/IL_in/VAR"]),
        ("m2-unsplit.eventb", &["m2/ML_out/inv2_3/INV", "m2/IL_out/inv2_4/INV"]),
    ] {
        let sandbox = Sandbox::with(&[model]);
        for arguments in [&["prove", model, "--json", "--save", "s.ron"][..], &["replay", "s.ron", "--json"]]
        {
            let run = sandbox.run(arguments).exits(1);
            assert_eq!(run.with_status("refuted"), expected);
            assert!(run.with_status("open").is_empty());
        }
    }
}

#[test]
fn json_has_the_promised_shape() {
    let sandbox = Sandbox::with(&["m0-unguarded.eventb"]);
    let run = sandbox.run(&["prove", "m0-unguarded.eventb", "--only", "m0/ML_out/inv0_2/INV", "--json"]);
    let mut report = run.exits(1).json();
    report["obligations"][0].as_object_mut().unwrap().remove("milliseconds").unwrap();
    let obligation = json!({"name": "m0/ML_out/inv0_2/INV", "status": "refuted", "goal": "n + 1 ≤ d",
        "steps": 0, "counterexample": {"d": "1", "n": "1"},
        "suggestions": [{"add": "guard", "to": "m0/ML_out", "formula": "n < d"}]});
    assert_eq!(report, json!({"obligations": [obligation], "diagnostics": []}));
}

#[test]
fn unusable_input_exits_with_2_and_says_why() {
    let sandbox = Sandbox::with(&["bridge.eventb"]);
    for (arguments, reason) in [
        (&["list", "absent.eventb"][..], "no such file"),
        (&["replay", "bridge.eventb"], "not a session"),
        (&["prove", "bridge.eventb", "--only", "m0/DFL"], "did you mean `m0/DLF`?"),
        (&["prove", "bridge.eventb", "--timeout", "soon"], "number of seconds"),
        (&["prove", "bridge.eventb", "--jobs", "0"], "--jobs"),
        (&["prove", "bridge.eventb", "--only", "m0/DLF", "--save", "no/s.ron"], "cannot save"),
        (&["prove", "bridge.eventb", "--only", "m0/DLF", "--save", "bridge.eventb"], "left as it is"),
        (&["list", "bridge.eventb", "--obligations", "all"], "`rodin` or `textbook`"),
        (&["rules", "IPM_R"], "did you mean `IMP_R`?"),
    ] {
        sandbox.run(arguments).exits(2).says(reason);
    }
    assert_eq!(sandbox.files(), ["bridge.eventb"]);
    let report = sandbox.run(&["prove", "absent.eventb", "--json"]).exits(2).json();
    assert_eq!(report["diagnostics"][0]["place"], "absent.eventb");
}

#[test]
fn a_model_with_an_error_never_exits_with_0() {
    let sandbox = Sandbox::with(&["m0-zero-capacity.eventb"]);
    let model = "m0-zero-capacity.eventb";
    sandbox.edit(model, "@inv0_1", "@broken n ∈ unknown\n  @inv0_1");
    sandbox.run(&["list", model]).exits(1).says("unknown");
    sandbox.run(&["repl", model]).exits(1);
    let run = sandbox.run(&["prove", model, "--obligations", "rodin", "--save", "s.ron", "--json"]).exits(1);
    assert_eq!(run.with_status("proved").len(), run.obligations().len());
    assert_eq!(run.json()["diagnostics"][0]["severity"], "error");
    sandbox.run(&["replay", "s.ron"]).exits(1).says("the model has errors");
}

#[test]
fn rules_are_listed_and_explained() {
    let sandbox = Sandbox::with(&[]);
    sandbox.run(&["rules"]).exits(0).says("OR_R1").says("Sets");
    sandbox.run(&["rules", "p2'"]).exits(0).says("0 < n ⊢ n − 1 ∈ ℕ");
}

#[test]
fn a_closed_pipe_is_quiet_and_stops_no_save() {
    let sandbox = Sandbox::with(&["bridge.eventb"]);
    let (reader, writer) = std::io::pipe().unwrap();
    drop(reader);
    let mut command = sandbox.command(&["prove", "bridge.eventb", "--only", "m0/*", "--save", "s.ron"]);
    let output = command.stdout(writer).output().unwrap();
    assert_eq!((output.status.code(), output.stderr), (Some(0), vec![]));
    sandbox.run(&["replay", "s.ron"]).says("7 of 135 proved");
}

#[test]
fn the_program_describes_itself_to_shells_and_to_man() {
    let sandbox = Sandbox::with(&[]);
    sandbox.run(&["--version"]).exits(0).says(concat!("turnstile ", env!("CARGO_PKG_VERSION")));
    for shell in ["bash", "zsh", "fish", "powershell"] {
        sandbox.run(&["completions", shell]).exits(0).says("replay").says("timeout");
    }
    sandbox.run(&["man"]).exits(0).says(".TH turnstile 1").says(".SH \"PROVE\"").says("\\-\\-timeout");
}

#[test]
fn a_slip_on_the_command_line_is_told_what_to_type() {
    let sandbox = Sandbox::with(&["bridge.eventb", "bank.eventb"]);
    for (arguments, advice) in [
        (&["prov", "bridge.eventb"][..], "did you mean `prove`?"),
        (&["bridge.eventb", "prove"], "`prove` comes first"),
        (&["bridge.eventb", "bank.eventb"], "name their folder"),
        (&["prove", "bridge.eventb", "--only", "ML_out"], "write `*ML_out*`"),
        (&["replay", "bridge.eventb"], "--save FILE.ron"),
    ] {
        sandbox.run(arguments).exits(2).says(advice);
    }
    sandbox.run(&["rules", "scatter"]).exits(0).says("decompose and split");
    sandbox.pipe(&["repl"], "export\n").exits(2).says("`turnstile export FILE`");
}

#[test]
fn a_slip_in_a_step_is_told_what_to_type() {
    let sandbox = Sandbox::with(&[]);
    sandbox.pipe(&["repl"], "CUT d > 0\n").exits(2).says("a predicate goes after `with`");
    sandbox.pipe(&["repl"], "instantiate x\n").exits(2).says("`rules` shows those that apply");
    sandbox.pipe(&["repl"], ":auto\n").exits(0).says("proved in");
}
