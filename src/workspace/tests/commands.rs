use super::*;
use crate::catalogue::Catalogue;
use crate::command::RuleUse;
use crate::command::script_of;
use crate::command::{Command, Limits, Rules, Usage, step_text};
use crate::jobs::Task;

#[test]
fn a_command_fills_in_what_it_leaves_out() {
    for (sequent, commands, goal) in [
        ("P, Q, Q ⇒ R ⊢ W", "imp_l", "P, Q, R ⊢ W"),
        ("P, Q, P ⇒ W, Q ⇒ R ⊢ W", "IMP_L 4", "P, Q, P ⇒ W, R ⊢ W"),
        ("P, P ⇒ R ⊢ W", "IMP_L 2 1", "P, R ⊢ W"),
        ("P ∧ Q, R ∧ W ⊢ W", "AND_L \"R & W\"", "P ∧ Q, R, W ⊢ W"),
        ("x = 1, y = 2 ⊢ y > 0", "EQ_LR", "x = 1, y = 2 ⊢ 2 > 0"),
        ("x = 1, x > 0 ⊢ x + x > 0", "EQ_LR 1 goal at 2.2", "x = 1, x > 0 ⊢ x + 1 > 0"),
        ("x = 1, x > 0 ⊢ x < 2", "EQ_LR 1 2", "x = 1, 1 > 0 ⊢ x < 2"),
        ("P, Q, R ⊢ W", "MON 3, 1", "P, R ⊢ W"),
        ("P, Q, R ⊢ W", "MON −2 // not needed", "P, R ⊢ W"),
        ("P, P, R ⊢ W", "MON \"P\" “P”", "P, P ⊢ W"),
        ("P ⊢ W", "MON", "⊢ W"),
        ("⊢ ∃x,y·x ⊆ ℕ ∧ y ∈ x", "XST_R with {1, 2}, 1", "⊢ {1, 2} ⊆ ℕ ∧ 1 ∈ {1, 2}"),
        ("⊢ ∃x·x ⊆ ℕ", "XST_R with {}", "⊢ ∅ ⊆ ℕ"),
        ("⊢ ∀x·x > 0", "ALL_R with k", "⊢ k > 0"),
        ("⊢ ∀x·x > 0", "ALL_R ;; CUT with !a,b. a > b + x", "⊢ ∀a,b·a > b + x"),
    ] {
        let mut session = at(sequent);
        run(&mut session, commands);
        assert_eq!(session.goal().unwrap().sequent().to_string(), goal, "{commands}");
    }
}

#[test]
fn a_rewrite_finds_its_place_even_under_a_binder() {
    let sequent = "A ⊆ S, x ∈ A ∪ B ⊢ x ∈ A ∪ B ∧ (∀y·y ∈ B ∪ A)";
    for (command, written) in [
        ("IN_UNION", "IN_UNION goal at 1"),
        ("IN_UNION at \"y : B \\/ A\"", "IN_UNION goal at 2.1"),
        ("IN_UNION goal at 2.1", "IN_UNION goal at 2.1"),
        ("IN_UNION 2", "IN_UNION 2"),
    ] {
        assert!(run(&mut at(sequent), command).starts_with(&format!("{written}:")), "{command}");
    }
}

#[test]
fn a_refusal_says_why_and_changes_nothing() {
    for (sequent, command, reason) in [
        ("P ⊢ P ∨ Q", "AND_R", "AND_R needs a goal of the shape P ∧ Q, but the goal is P ∨ Q"),
        ("P ⊢ Q", "OR_L", "OR_L needs a hypothesis of the shape P ∨ Q, but there is none"),
        ("W ⊢ Q", "OR_L 1", "OR_L needs a hypothesis of the shape P ∨ Q, but found W"),
        ("W ⇒ R ⊢ Q", "IMP_L 1", "IMP_L needs the hypothesis W, but there is none"),
        ("a ≤ b ⊢ a + 1 ≤ b", "INC", "INC needs the hypothesis a < b, but there is none"),
        ("P ∧ Q, R ∧ W ⊢ W", "AND_L", "choose from `AND_L 1`, `AND_L 2`"),
        ("P ⊢ P ∧ Q", "AND_R 1", "AND_R takes no hypothesis, but was given 1"),
        ("P ⊢ P ∧ Q", "AND_R with P", "AND_R takes no term"),
        ("P ⊢ P ∧ Q", "AND_R at 1", "takes no `at`"),
        ("P ⊢ Q", "IPM_R", "did you mean `IMP_R`?"),
        ("P ⊢ Q", "refuet", "did you mean `refute`?"),
        ("P ⊢ Q", "MON 2", "they run from 1 to 1"),
        ("P ⊢ Q", "MON 0", "they run from 1 to 1"),
        ("P ⊢ Q", "MON \"Q\"", "Q is not a hypothesis here"),
        ("P ⊢ Q", "MON \"P", "a closing \" is missing"),
        ("P, Q ⊢ Q", "MON 1 -2", "not both"),
        ("P ⊢ Q", "CUT", "CUT needs a predicate"),
        ("P ⊢ Q", "CUT with", "a term must follow"),
        ("x > 0 ⊢ Q", "CUT with x >", "in `x >`"),
        ("⊢ ∀x·x > 0", "ALL_R with dom", "cannot be the name of an identifier"),
        ("P ⊢ Q", "CERT", "only a search makes"),
        ("P ⊢ Q", "SMT", "only a search makes"),
        ("P ⊢ Q", "undo", "nothing to undo"),
        ("P ⊢ Q", "goto", "write `goto NAME`"),
    ] {
        let mut session = at(sequent);
        let error = attempt(&mut session, command).unwrap_err().to_string();
        assert!(error.contains(reason), "{command}: {error}");
        assert!(!session.can_undo());
    }
}

#[test]
fn misspelt_labels_and_obligations_get_a_suggestion() {
    let mut session = bridge();
    let mut refusal = |commands| attempt(&mut session, commands).unwrap_err().to_string();
    assert!(refusal("goto m0/DFL").ends_with("did you mean `m0/DLF`?"));
    assert!(refusal("goto dlf").contains("m0/DLF, m1/DLF, m2/DLF"));
    assert!(refusal("goto m0/dlf ;; MON amx0_2").ends_with("did you mean `axm0_2`?"));
}

#[test]
fn odd_labels_are_quoted_and_read_back() {
    for text in ["MON `a b` `1` `with` `-x` `a``b` `a:b` m0.inv1", "EQ_LR `a \"b`:\"x = 1\" goal at 1.2"] {
        assert_eq!(RuleUse::parse(text).unwrap().to_string(), text);
    }
}

#[test]
fn no_rule_is_hidden_by_a_command() {
    for name in Catalogue::builtin().entries().iter().flat_map(|entry| entry.names()) {
        assert!(Usage::find(name).is_none(), "{name}");
    }
}

#[test]
fn every_rules_example_applies_and_survives_being_written_down() {
    // One needs an outside solver, and the other a model.
    for entry in Catalogue::builtin().entries().iter().filter(|it| !["SMT", "WD_L"].contains(&it.name())) {
        let mut session = at(&entry.example.sequent);
        run(&mut session, &entry.example.step);
        let index = session.cursor().obligation;
        let proof = session.proof(index).unwrap().clone();
        let shown = step_text(proof.sequent(), proof.step().unwrap());
        for again in ["copy s ;; prune all ;; paste".to_owned(), format!("prune all ;; {shown}")] {
            if entry.example.step != "auto" || again.starts_with("copy") {
                run(&mut session, &again);
                assert_eq!(script_of(session.proof(index).unwrap()), script_of(&proof), "{}", entry.name());
            }
        }
    }
}

#[test]
fn random_lines_are_carried_out_or_refused_without_a_panic() {
    let words: Vec<&str> = "MON EQ_LR OR_L OR_R AND_R NOT_L CUT ALL_L IN_UNION goal at with undo redo prune copy \
        paste skip retry back forward next previous 0 1 2 1.1 99999999999999999999999 - \" ` , : // n d = ∨ inv0_2 é"
        .split_whitespace()
        .collect();
    let (mut random, mut session, mut accepted) = (fastrand::Rng::with_seed(7), bridge(), 0);
    run(&mut session, "goto m0/DLF");
    for _ in 0..3000 {
        let mut word =
            |_| format!("{}{}", random.choice(&words).unwrap(), random.choice([" ", " ", ""]).unwrap());
        let line: String = (0..1 + accepted % 4).map(&mut word).collect();
        assert!(line.is_char_boundary(session.complete(&line).start));
        accepted += usize::from(session.execute_line(&line).is_ok());
        assert!(session.goal().is_some(), "{line}");
    }
    assert!(accepted > 20);
}

#[test]
fn undo_and_redo_cross_obligations_and_go_there() {
    let mut session = bridge();
    run(&mut session, &format!("{DEADLOCK_PROOF} ;; goto m0/ML_out/inv0_2/INV ;; INC ;; undo ;; undo"));
    assert_eq!((session.obligation().unwrap().name.as_str(), session.totals().proved), ("m0/DLF", 0));
    assert_eq!(session.goal().unwrap().sequent().to_string(), "d > 0 ⊢ d > 0");
    run(&mut session, "redo ;; redo");
    assert_eq!(session.totals().proved, 2);
    assert!(attempt(&mut session, "INC").unwrap_err().to_string().contains("no open goal left"));
    run(&mut session, "goto m0/DLF ;; forward ;; forward ;; prune");
    assert_eq!(steps(&session, "m0/DLF"), 2);
    run(&mut session, "prune");
    assert_eq!(steps(&session, "m0/DLF"), 1);
}

#[test]
fn stepping_visits_each_goal_once_in_both_directions() {
    let mut session = bridge();
    run(&mut session, &format!("{DEADLOCK_PROOF} ;; goto m0/DLF"));
    let mut visited = vec![session.cursor().clone()];
    while session.session.step_forward() {
        visited.push(session.cursor().clone());
    }
    assert_eq!(visited.len(), 9);
    while let Some(cursor) = visited.pop() {
        assert_eq!(*session.cursor(), cursor);
        assert_eq!(session.session.step_back(), !visited.is_empty());
    }
}

#[test]
fn a_finding_counts_only_while_its_goal_is_open() {
    let mut session = at("P, Q ⊢ P ∧ Q");
    let finding = run_job(session.job(Task::Auto).unwrap(), &Arc::default());
    run(&mut session, "AND_R");
    assert!(session.accept(finding).is_err());
    let finding = run_job(session.job(Task::Auto).unwrap(), &Arc::default());
    run(&mut session, "undo ;; MON 2 ;; AND_R");
    assert!(session.accept(finding).is_err());
    assert_eq!(steps(&session, "s"), 2);
}

#[test]
fn a_false_subgoal_does_not_refute_the_obligation() {
    let mut session = at("n > 0 ⊢ n ≥ 0");
    assert!(run(&mut session, "MON ;; refute").starts_with("The goal is false: n = "));
    assert_eq!(status(&session, "s"), "open");
    let mut session = at("n ≥ 0 ⊢ n > 0");
    assert_eq!(run(&mut session, "auto"), "The goal is false: n = 0");
    assert_eq!((status(&session, "s"), steps(&session, "s")), ("refuted".into(), 0));
}

#[test]
fn limits_bar_rules_tactics_and_spare_hypotheses() {
    let mut session = at("P, Q ⊢ P");
    let only = Some(["MON".into(), "HYP".into()].into_iter().collect());
    let limits = Limits { only, no_auto: true, exact_axioms: true, ..Limits::default() };
    session.set_rules(Rules { limits, ..Rules::default() });
    for (command, reason) in [("CONTRA", "not allowed"), ("auto", "not allowed"), ("HYP", "no spare")] {
        assert!(attempt(&mut session, command).unwrap_err().to_string().contains(reason), "{command}");
    }
    run(&mut session, "MON 1 ;; HYP");
    assert_eq!(status(&session, "s"), "proved");
}

#[test]
fn blank_lines_and_comments_are_no_commands() {
    assert_eq!(Command::parse("  // OR_L").unwrap(), None);
    assert_eq!(
        Command::parse("SAVE \"a b//c.ron\" // here").unwrap(),
        Some(Command::Save(Some("a b//c.ron".into())))
    );
}

#[test]
fn a_refusal_points_at_its_cause() {
    for (line, culprit) in [("IPM_R 1", "IPM_R"), ("MON 1 O", "O"), ("CUT with x > 0 ∧ wrong < 1", "wrong")]
    {
        let span = attempt(&mut at("x > 0 ⊢ P"), line).unwrap_err().span_in(line).unwrap();
        assert_eq!((&line[span.clone()], span.start), (culprit, line.rfind(culprit).unwrap()));
    }
}
