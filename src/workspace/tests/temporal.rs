use super::*;
use crate::assist::Focus;

fn example(file: &str) -> &'static str {
    examples().iter().find(|example| example.file == file).unwrap().text
}

fn opened(file: &str, text: &str) -> Workspace {
    let session = Workspace::new(Source::single(file, text), None);
    assert!(!session.model().has_errors(), "{:?}", session.model().diagnostics);
    session
}

fn close_the_rest(session: &mut Workspace) {
    for job in session.jobs_for(&[session.cursor().obligation]).unwrap() {
        session.accept(run_job(job, &Arc::default())).unwrap();
    }
}

/// With the model checker barred, which would refute a false claim before the prover saw it.
fn status_by_proof_alone(session: &mut Workspace, name: &str) -> String {
    let mut rules = crate::command::Rules::default();
    rules.limits.no_refute = true;
    session.set_rules(rules);
    run(session, &format!("goto {name} ;; auto"));
    status(session, name)
}

const STRENGTHENED: &str = "goto range ;; INV with range, at_p1 ⇒ x = 0, at_q1 ⇒ x = 1";

#[test]
fn auto_proves_invariants_that_are_inductive_only_together_and_simple_response() {
    for (file, name) in [
        ("mux-sem.spl", "free"),
        ("any-y.spl", "terminates"),
        ("choice.eventb", "picks_one"),
        ("two-counters.eventb", "moves"),
    ] {
        let mut session = opened(file, example(file));
        session.set_timeout(std::time::Duration::from_secs(120));
        run(&mut session, &format!("goto {name} ;; auto"));
        assert_eq!(status(&session, name), "proved", "{name}");
    }
}

#[test]
fn in_an_exercise_an_invariant_that_is_not_inductive_stays_open_and_its_subgoal_is_false() {
    let mut session = opened("t.spl", example("toggle.spl"));
    session.rules.limits.no_inference = true;
    assert!(run(&mut session, "goto range ;; auto").contains("not inductive: p1 breaks it at x = 1, x' = 2"));
    assert_eq!(run(&mut session, "INV ;; auto ;; auto"), "The goal is false: x = 1, x' = 2");
    assert_eq!(status(&session, "range"), "open");
}

#[test]
fn nothing_rests_on_a_false_invariant_a_broken_type_or_fairness_to_the_impossible() {
    let program = "program p local x: natural where x = 0 P :: [ l0: x := x - 1; l1: ] \
        invariant one: x = 0 invariant two: x ≥ 0 ltl three: □(x ≠ −1)";
    let machine = "machine m\n// fair: e\n// ltl one: ◇(x = 1)\nvariables x invariants @i x ∈ 0 ‥ 0 events \
        event INITIALISATION then @a x ≔ 0 end event e then @a x :∈ 1 ‥ x end end";
    for (file, text, names) in
        [("p.spl", program, &["one", "two", "three"][..]), ("m.eventb", machine, &["one"])]
    {
        let mut session = opened(file, text);
        for name in names {
            assert_eq!(status_by_proof_alone(&mut session, &format!("/{name}/")), "open");
        }
    }
}

#[test]
fn justice_does_not_stand_in_for_compassion() {
    let mut session = opened("c.eventb", &example("choice.eventb").replace("strongly fair:", "fair:"));
    assert_eq!(status_by_proof_alone(&mut session, "picks_one"), "open");
}

#[test]
fn a_property_out_of_reach_says_so() {
    let mut session = opened("t.spl", &format!("{}ltl far: ○○(x = 0)", example("toggle.spl")));
    assert!(run(&mut session, "goto far ;; auto").contains("no rule reaches"));
}

#[test]
fn subproofs_follow_their_transitions_when_the_program_is_edited() {
    let mut session = opened("t.spl", example("toggle.spl"));
    run(&mut session, STRENGTHENED);
    close_the_rest(&mut session);
    assert_eq!(status(&session, "range"), "proved");
    let edited = example("toggle.spl").replace("\ninvariant", "|| R :: [ r0: x := x + 0; r1: ]\ninvariant");
    session.reload(Source::single("t.spl", edited));
    let proof = session.proof(session.find("range").unwrap()).unwrap();
    let open = (0..proof.premises().len()).filter(|at| proof.premises()[*at].open_goals() > 0);
    let open: Vec<_> = open.map(|at| crate::command::case_of(proof, at).unwrap().as_str()).collect();
    assert!(open.contains(&"r0") && open.iter().all(|case| ["init", "r0"].contains(case)), "{open:?}");
}

#[test]
fn only_rules_that_fit_a_goal_about_runs_are_offered() {
    let mut session = opened("m.spl", example("mux-sem.spl"));
    run(&mut session, "goto access");
    let sequent = session.goal().unwrap().sequent();
    let offered: Vec<_> = session.offers(&Focus::All).iter().map(|it| it.command(sequent)).collect();
    assert!(
        ["RESP l2", "CHAIN ", "TRANS with ", "USE with "].iter().all(|it| offered.contains(&it.to_string()))
    );
    let is_unfit =
        |it: &String| ["RESP l1", "INV", "IMP_L2", "NAME", "ARI"].iter().any(|no| it.starts_with(no));
    assert!(!offered.iter().any(is_unfit), "{offered:?}");
}

/// The status of the `WD` obligation of the property `c`, if it has one.
fn definedness(file: &str, text: &str) -> String {
    let mut session = opened(file, text);
    let Some(index) = session.obligations().iter().position(|it| it.name.ends_with("c/WD")) else {
        return "none".into();
    };
    session.set_timeout(std::time::Duration::from_secs(120));
    session.select(index);
    close_the_rest(&mut session);
    session.status(index).to_string()
}

#[test]
fn a_claim_of_a_program_needs_a_meaning_wherever_it_is_looked_at() {
    let program = "program p local a: array [1..2] of integer where a = 0 local k: [1..2] where k = 1 \
        local x, y: integer where x = 0 ∧ y = 1 P :: [ l0: x := 1; l1: ] invariant positive: y > 0";
    for (claim, expected) in [
        ("□(a[5] = a[5])", "refuted"),
        ("◇(1 ÷ x = 1)", "refuted"),
        ("y > 0 U 1 ÷ x = 1", "refuted"),
        ("□(x ≠ 0 ⇒ 1 ÷ x = 1) ∧ ◇(a[1] = 0)", "none"),
        ("□◇(a[k] ÷ y = 0)", "proved"),
        ("∀i·i ∈ 1 ‥ 2 ⇒ ◇(a[i] = 0)", "proved"),
        ("∀i·i ∈ 1 ‥ 3 ⇒ ◇(a[i] = 0)", "refuted"),
        ("□(∀i·i ∈ 1 ‥ 2 ∧ at_l0 ⇒ ◇(a[i] = 0))", "proved"),
        ("□(at_l0 ⇒ ◇(a[k] ÷ y = 0))", "proved"),
        ("□(x ≠ 0 ⇒ □(1 ÷ x = 1))", "proved"),
        ("□(x = 0 ⇒ ◇(1 ÷ (x − 1) = 1))", "open"),
        ("□(x = 1 ⇒ ○(1 ÷ x = 1))", "proved"),
        ("□(◇at_l1 ⇒ ◇(1 ÷ y = 1))", "proved"),
        ("1 ÷ (x − 1) = 1 ⇒ ◇at_l1", "proved"),
    ] {
        assert_eq!(definedness("p.spl", &format!("{program} ltl c: {claim}")), expected, "{claim}");
    }
}

#[test]
fn so_does_a_property_of_a_machine_or_a_temporal_sequent() {
    let machine = "variables x invariants @i x ∈ 1 ‥ 2 events \
        event INITIALISATION then @a x ≔ 1 end event e then @a x ≔ 2 end end";
    for (claim, expected) in
        [("◇(2 ÷ x = 1)", "proved"), ("◇(2 ÷ (x − 2) = 1)", "refuted"), ("□(x = 1 ⇒ ◇(2 ÷ x = 1))", "proved")]
    {
        assert_eq!(definedness("m.eventb", &format!("machine m\n// ltl c: {claim}\n{machine}")), expected);
    }
    for (sequent, expected) in [
        ("y ≠ 0 ⊢ □(x ÷ y = x ÷ y)", "open"),
        ("⊢ y ≠ 0 ⇒ ○(x ÷ y = x ÷ y)", "open"),
        ("□(y > 0) ⊢ ◇(x ÷ y = 1)", "proved"),
        ("⊢ □(y ≠ 0) ⇒ □(x ÷ y = 1)", "none"),
    ] {
        assert_eq!(definedness("t.seq", &format!("c: {sequent}")), expected, "{sequent}");
    }
}

#[test]
fn an_invented_name_gives_way_to_the_users() {
    for name in ["types", "taken_l0", "taken_idle"] {
        let text =
            format!("local x: natural where x = 0 l0: x := 1; idle: skip; l2: invariant {name}: x ≤ 1");
        let mut session = opened("p.spl", &text);
        run(&mut session, &format!("goto {name}/INV ;; USE with {name}"));
        assert_eq!(session.goal().unwrap().sequent().goal.to_string(), "□(x ≤ 1)");
        assert!(!session.goal().unwrap().sequent().mentions(name.into()));
    }
}

#[test]
fn fairness_for_each_value_is_not_fairness_as_a_whole() {
    // `serve` is always enabled, but never for long with one value.
    let proved = |fairness: &str| {
        let text = format!(
            "machine m\n// fair: flip\n// {fairness}\n// ltl served: ◇(last ≠ 2)\n\
             variables turn last invariants @i turn ∈ 0 ‥ 1 ∧ last ∈ 0 ‥ 2 events\n\
             event INITIALISATION then @a turn ≔ 0 @b last ≔ 2 end\n\
             event flip then @a turn ≔ 1 − turn end\n\
             event serve any i where @g i ∈ 0 ‥ 1 ∧ i = turn then @a last ≔ i end end\n"
        );
        let mut session = opened("m.eventb", &text);
        session.set_timeout(std::time::Duration::from_secs(120));
        run(&mut session, "goto served ;; auto");
        status(&session, "served") == "proved"
    };
    assert!(proved("fair: serve"));
    assert!(!proved("fair: serve(i)"));
}

#[test]
fn the_fairness_of_one_member_of_a_family_is_helpful() {
    let text = "in N: natural\n|| (i: [1..N]) P[i] :: [ l0: loop forever do [ l1: skip; l2: noncritical ] ]\n\
                ltl moves: ∀i·i ∈ 1..N ⇒ □(at_l1[i] ⇒ ◇at_l2[i])";
    let mut session = opened("f.spl", text);
    run(&mut session, "goto moves/LTL ;; FIX ;; IMP_R");
    assert!(attempt(&mut session, "RESP l1").is_err());
    let hypotheses = session.goal().unwrap().sequent().hypotheses.iter();
    let fairness = hypotheses.take_while(|it| it.label != Some("l1.just".into())).count();
    run(&mut session, &format!("ALL_L l1.just with i ;; RESP {}", fairness + 2));
}

#[test]
fn found_proofs_about_runs_are_saved_and_read_back() {
    let folder = super::files::Folder::new();
    for (file, text) in [
        ("law.seq", "it: ⊢ □◇(○p ∧ x > 1) ⇒ □◇(x > 0) ∧ ◇p"),
        (
            "loops.spl",
            "local x: integer\n[ l0: x := 9; l1: while x > 0 do l2: x := x - 2; l3: ]\nltl it: ◇at_l3",
        ),
    ] {
        std::fs::write(folder.path(file), text).unwrap();
        let open = || Workspace::open(&folder.path(file), None, crate::store::Mode::Interactive).unwrap();
        let mut session = open();
        session.set_timeout(std::time::Duration::from_secs(120));
        run(&mut session, "goto it ;; auto");
        drop(session);
        assert_eq!(status(&open(), "it"), "proved", "{file}");
    }
}
