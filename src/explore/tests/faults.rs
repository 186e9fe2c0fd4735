//! Constants, faulty models, large numbers and endless runs.

use super::*;
use Status::*;

/// A machine with the integers `x` and `y`, from 0.
fn counter(invariants: &str, events: &str) -> Arc<Setup> {
    let text = format!(
        "machine m variables x y invariants @x x ∈ ℤ @y y ∈ ℤ {invariants}
         events event INITIALISATION then @a x, y ≔ 0, 0 end {events} end"
    );
    setup(&load("m.eventb", &text), &[])
}

fn constants(context: &str, settings: &[&str]) -> Result<String, String> {
    let model = load("m.eventb", &format!("context c {context} end machine m sees c events event e end end"));
    try_setup(&model, None, settings).map(|setup| setup.title()).map_err(|error| error.to_string())
}

#[test]
fn constants_are_found_from_the_axioms() {
    for (context, settings, title) in [
        ("constants d axioms @a d > 5", &[][..], "m with d = 6"),
        ("constants d e axioms @a d ∈ ℕ @b e = d + 1", &[], "m with d = 2, e = 3"),
        ("constants d e axioms @a d ∈ ℕ @b e = d + 1", &["e=8"], "m with e = 8"),
        ("sets S constants a b c axioms @a partition(S, {a}, {b}, {c})", &[], "m"),
        ("sets S axioms @a finite(S) @b card(S) > 3", &[], "m with card(S) = 4"),
        ("sets S constants n axioms @a finite(S) @b card(S) = n", &["n=12"], "m with card(S) = 12, n = 12"),
        (
            "sets S constants f axioms @a f ∈ S ↣ 1‥3",
            &["f={S1|->3, S2|->1}"],
            "m with card(S) = 2, f = {S1 ↦ 3, S2 ↦ 1}",
        ),
    ] {
        assert_eq!(constants(context, settings), Ok(title.into()), "{context}");
    }
}

#[test]
fn a_function_with_too_many_candidates_is_read_off_its_points() {
    let context = "sets S constants a b f axioms @a a ∈ S ∧ b ∈ S @f f ∈ S → ℕ @p f(a) = 700 ∧ f(b) ∈ {900}";
    let title = constants(context, &["S=3"]).unwrap();
    assert!(title.ends_with("f = {a ↦ 700, b ↦ 900, S3 ↦ 0}"), "{title}");
}

#[test]
fn settings_that_break_the_axioms_are_refused() {
    let context = "sets S constants d e a b axioms @low d > 0 @tie e ∈ 1 ‥ d − 1 @two partition(S, {a}, {b})";
    for (setting, message) in [
        ("d=0", "axiom low (d > 0) is false for d = 0"),
        ("d=1", "allow no value for e"),
        ("S=3", "allow no value for a, b"),
        ("S=0", "from 1 to"),
        ("d=TRUE", "cannot set d"),
        ("d=1÷0", "cannot set d"),
        ("dd=1", "no such constant"),
    ] {
        let error = constants(context, &[setting]).unwrap_err();
        assert!(error.contains(message), "{setting}: {error}");
    }
}

#[test]
fn numbers_past_any_word_size_stay_exact() {
    let square = "event e where @g y < 8 then @a x, y ≔ (x + 3) ∗ (x + 3), y + 1 end";
    let report = run(&counter("@up x ≥ 0 @small x < 2 ^ 200 @odd x mod 2 = y mod 2", square), &at_most(99));
    assert_eq!((report.states, report.named(Fails)), (9, vec!["small", "deadlock"]));
    for step in ["2 ^ 29", "−(2 ^ 29)", "2 ^ 61", "−(2 ^ 61)"] {
        let walk = format!("event e then @a x, y ≔ ((y + 1) mod 9) ∗ ({step}), (y + 1) mod 9 end");
        let report =
            run(&counter(&format!("@exact x ÷ ({step}) = y @sum x + x − x = x"), &walk), &at_most(99));
        assert!(report.all_hold() && report.states == 9, "{step}");
    }
}

#[test]
fn what_is_ill_defined_or_impossible_is_reported_with_its_run() {
    for (invariants, event, name, reason) in [
        ("", "where @g 6 ÷ (2 − x) > 0 ∧ x < 2", "well-defined", "guard g of e is not well defined"),
        (
            "",
            "any p where @f p ∈ 0 ‥ x @g 6 ÷ (2 − p) = 9",
            "well-defined",
            "guard g of e is not well defined",
        ),
        ("", "then @a y ≔ {0 ↦ 0, 1 ↦ 0}(x)", "well-defined", "action a of e is not well defined"),
        ("@i 1 ÷ (x − 2) < 5", "", "well-defined", "invariant i is not well defined"),
        ("", "then @a y :∈ x ‥ 1", "feasible", "action a of e has no possible outcome"),
    ] {
        let events = format!("event up where @g x < 2 then @a x ≔ x + 1 end event e {event} end");
        let report = run(&counter(invariants, &events), &at_most(99));
        assert_eq!(report.named(Fails).last(), Some(&name), "{event}");
        assert_eq!(report.of(name).events(), ["INITIALISATION", "up", "up"]);
        assert!(
            report.of(name).reason.as_ref().unwrap().to_string().starts_with(reason),
            "{:?}",
            report.of(name).reason
        );
    }
}

#[test]
fn a_value_that_leaves_its_type_is_reported() {
    let model =
        load("p.spl", "program p local n: natural where n = 1\nP :: [ loop forever do [ n := n - 1 ] ]");
    let report = run(&setup(&model, &[]), &at_most(50));
    assert!(
        report.verdicts.iter().any(|it| it.status == Fails && it.claim == "n ∈ ℕ"),
        "{}",
        report.summary()
    );
}

#[test]
fn a_run_that_never_repeats_a_state_refutes_only_what_it_surely_does() {
    let setup = counter("", "event tick then @a y ≔ y + 1 end event stop where @g x = 0 then @a x ≔ 1 end");
    let verdict = |text| ask(&setup, Logic::Ltl, text, at_most(200));
    let endless = verdict("◇(x = 1)");
    assert_eq!(endless.events(), ["INITIALISATION", "tick"]);
    assert!(endless.trace.unwrap().repetition().unwrap().contains("new values of y"));
    let finite = verdict("□(y < 3)").trace.unwrap();
    assert_eq!((finite.steps.len(), finite.cycle), (4, None));
    assert_eq!(verdict("◇(y = 1000)").status, Unknown);
    assert_eq!(ask(&setup, Logic::Ctl, "EF y = 1", at_most(200)).status, Unknown);
}

#[test]
fn gluing_invariants_are_checked_by_following_the_abstract_actions() {
    let text = examples().iter().find(|it| it.file == "m1-weak-variant.eventb").unwrap().text;
    let report = run(&setup(&load("m.eventb", &text.replace("b ≔ b + 1", "b ≔ b")), &["d=2"]), &at_most(99));
    assert_eq!(report.of("inv1_4").events(), ["INITIALISATION", "ML_out", "IL_in"]);
    let loose = "machine a variables v invariants @abstract v ∈ ℕ events event INITIALISATION then @a v :∈ ℕ end end
        machine c refines a variables w invariants @own w ∈ ℕ @glue w ≤ v events event INITIALISATION then @a w ≔ 0 end end";
    assert_eq!(run(&setup(&load("m.eventb", loose), &[]), &at_most(9)).named(Unknown), ["abstract", "glue"]);
}

#[test]
fn a_dropped_parameter_is_not_taken_for_a_later_one_of_its_name() {
    let text =
        "machine a variables v invariants @abstract v ∈ 0 ‥ 1 events event INITIALISATION then @a v ≔ 0 end
        event e any p where @g p ∈ 0 ‥ 1 then @a v ≔ p end end
        machine b refines a events event INITIALISATION end event e refines e with @p p ∈ 0 ‥ 1 end end
        machine c refines b events event INITIALISATION end event e refines e any p where @g p = 7 end end";
    let report = run(&setup(&load("m.eventb", text), &[]), &at_most(9));
    assert_eq!(report.of("abstract").status, Unknown);
}

#[test]
fn a_law_is_not_refuted_by_a_run_that_ignores_its_primes() {
    for (text, status) in
        [("□(x' = x + 1) ∧ x = 0 ⇒ ○(x = 1)", Unknown), ("p' ⇒ ○p", Unknown), ("□p' ⇒ ○p'", Holds)]
    {
        let law = crate::logic::parse_temporal_freely(text, &Default::default()).unwrap();
        let report = crate::explore::validity(&law, &Watch::default()).unwrap();
        assert_eq!(report.verdicts[0].status, status, "{text}");
    }
}

#[test]
fn a_quantifier_above_a_temporal_operator_is_written_out() {
    let setup = counter("", "event e then @a x ≔ (x + 1) mod 3 end");
    let status = |logic, text| ask(&setup, logic, text, at_most(9)).status;
    assert_eq!(status(Logic::Ltl, "∀i·i ∈ 0 ‥ 2 ⇒ □◇(x = i)"), Holds);
    assert_eq!(status(Logic::Ltl, "∀i·i ∈ 0 ‥ 3 ⇒ □◇(x = i)"), Fails);
    assert_eq!(status(Logic::Ctl, "∃i·i ∈ 2 ‥ 5 ∧ AF x = i"), Holds);
    assert_eq!(status(Logic::Ltl, "∀i·i ∈ ℕ ⇒ ◇(x = i)"), Unknown);
    assert_eq!(status(Logic::Ltl, "□(1 ÷ x ≥ 0)"), Unknown);
    assert_eq!(status(Logic::Ctl, "A(∀i·i ∈ 0 ‥ 2 ⇒ G F x = i)"), Holds);
    assert_eq!(Question::parse("G EF x = 0", Logic::Ctl, &setup).unwrap_err(), Error::NotCtl);
    assert_eq!(Question::parse("AG ⟐(x = 0)", Logic::Ctl, &setup).unwrap_err(), Error::PastInCtl);
    assert_eq!(Question::parse("AG x = 0", Logic::Ltl, &setup).unwrap_err(), Error::NotLtl);
}

#[test]
fn a_cancelled_or_cramped_search_is_unknown() {
    let setup = counter("", "event e then @a x ≔ x + 1 end");
    let cancelled = Arc::new(Watch::cancelled_by(Arc::new(true.into())));
    let report = check(&setup, &Questions::default(), &cancelled).unwrap().report;
    assert!(report.named(Holds).is_empty() && report.shortfall.unwrap().to_string().contains("cancelled"));
    let limits = Limits { megabytes: 1, ..Limits::default() };
    assert!(
        run(&setup, &Questions { limits, ..Questions::default() })
            .shortfall
            .unwrap()
            .to_string()
            .contains("memory")
    );
}
