//! `turnstile check`

use crate::sandbox::{Run, Sandbox};
use serde_json::{Value, json};

fn property(run: &Run, name: &str) -> Value {
    run.json()["properties"].as_array().unwrap().iter().find(|it| it["name"] == name).unwrap().clone()
}

#[test]
fn json_has_the_promised_fields() {
    let sandbox = Sandbox::with(&["bridge.eventb", "m0-unguarded.eventb", "m2-livelock.eventb"]);
    let run = sandbox.run(&["check", "bridge.eventb", "--machine", "m1", "--set", "d=2", "--json"]).exits(0);
    assert_eq!((&run.json()["states"], &run.json()["complete"]), (&json!(9), &json!(true)));
    let deadlock = property(&run, "deadlock");
    assert_eq!(
        [&deadlock["status"], &deadlock["trace"], &deadlock["loop"]],
        [&json!("holds"), &json!([]), &Value::Null]
    );

    let run = sandbox.run(&["check", "m0-unguarded.eventb", "--max-states", "50", "--json"]).exits(1);
    assert_eq!(property(&run, "inv0_1")["trace"], json!(["INITIALISATION", "ML_in"]));
    assert_eq!(property(&run, "deadlock")["status"], "unknown");
    assert_eq!((&run.json()["complete"], &run.json()["chosen"]), (&json!(false), &json!(["d"])));

    let livelock = property(&sandbox.run(&["check", "m2-livelock.eventb", "--json"]).exits(1), "livelock");
    let cycle = livelock["loop"].as_u64().unwrap() as usize;
    assert_eq!(livelock["values"][cycle - 1], *livelock["values"].as_array().unwrap().last().unwrap());
}

#[test]
fn a_formula_given_by_flag_is_checked_under_the_chosen_fairness() {
    let sandbox = Sandbox::with(&["mux-sem.spl"]);
    let access = ["check", "mux-sem.spl", "--ltl", "[](at_l2 => <>at_l3)", "--ctl", "AG EF at_l0"];
    sandbox.run(&access).exits(0).says("holds    ltl").says("holds    ctl");
    sandbox.run(&[&access[..], &["--fairness", "justice"]].concat()).exits(1).says("repeat for ever");
    sandbox.run(&["check", "mux-sem.spl"]).exits(1).says("fails    eager");
}

#[test]
fn with_no_model_a_law_is_tested() {
    let sandbox = Sandbox::with(&[]);
    sandbox.run(&["check", "--ltl", "<>[]p => []<>p"]).exits(0).says("Valid");
    let run = sandbox.run(&["check", "--ltl", "[]<>p => <>[]p", "--json"]).exits(1);
    assert!(property(&run, "ltl")["loop"].is_u64());
}

#[test]
fn a_formulas_automaton_is_shown_in_three_formats() {
    let sandbox = Sandbox::with(&[]);
    sandbox.run(&["automaton", "[]<>p"]).exits(0).says("□◇p: 2 states");
    sandbox
        .run(&["automaton", "[]P@cs", "--negate", "--format", "never"])
        .exits(0)
        .says(":: !(P@cs) -> goto accept");
    sandbox
        .run(&["automaton", "p U q U r", "--format", "dot"])
        .exits(0)
        .says("doublecircle")
        .says("SPIN would read");
    sandbox.run(&["automaton", "AG p"]).exits(2).says("belong to CTL");
    sandbox.run(&["automaton", "p U"]).exits(2).says("missing after `U`");
}

#[test]
fn unusable_input_is_refused_with_its_cause() {
    let sandbox = Sandbox::with(&["bridge.eventb", "valid.seq"]);
    for (arguments, cause) in [
        (&["bridge.eventb", "--set", "d=0"][..], "axm0_2"),
        (&["bridge.eventb", "--set", "d"], "such as d=2"),
        (&["bridge.eventb", "--machine", "m9"], "m0, m1, m2"),
        (&["bridge.eventb", "--ltl", "[] z > 0"], "--ltl"),
        (&["bridge.eventb", "--ctl", "G a > 0"], "inside `A` or `E`"),
        (&["bridge.eventb", "--only", "x*"], "no property fits"),
        (&["bridge.eventb", "--dot", "bridge.eventb"], "left alone"),
        (&["valid.seq"], "no machine"),
        (&[], "MODEL"),
    ] {
        sandbox.run(&[&["check"], arguments].concat()).exits(2).says(cause);
    }
    sandbox.edit("bridge.eventb", "n < d", "n < e");
    let run = sandbox.run(&["check", "bridge.eventb", "--json"]).exits(2);
    assert_eq!(run.json()["diagnostics"][0]["severity"], "error");
}

#[test]
fn the_graph_keeps_labels_as_text() {
    let sandbox = Sandbox::with(&[]);
    let event = r#"<org.eventb.core.event name="e" org.eventb.core.label="a&quot;]\N&amp;lt;"/>"#;
    let start = r#"<org.eventb.core.event name="i" org.eventb.core.label="INITIALISATION"/>"#;
    sandbox.write(
        "m.bum",
        format!(r#"<org.eventb.core.machineFile version="5">{start}{event}</org.eventb.core.machineFile>"#),
    );
    sandbox.run(&["check", "m.bum", "--dot", "m.dot"]).exits(0);
    assert!(
        sandbox.read("m.dot").contains(r#"s0 -> s0 [label="a\"]\\N&amp;lt;"];"#),
        "{}",
        sandbox.read("m.dot")
    );
}

#[test]
fn a_formula_given_by_flag_is_read_as_the_program_would_write_it() {
    let sandbox = Sandbox::with(&[]);
    sandbox.write("p.spl", "program p\nlocal b: bool where ¬b\nP :: [ l0: b := true; l1: ]\n");
    sandbox.run(&["check", "p.spl", "--ltl", "◇□b"]).exits(0);
    sandbox.run(&["check", "p.spl", "--ltl", "□¬b"]).exits(1);
}
