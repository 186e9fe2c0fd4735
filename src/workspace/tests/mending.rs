use super::{attempt, run, searched, status};
use crate::command::{Limits, Rules};
use crate::jobs::run_job;
use crate::logic::parse_predicate;
use crate::model::{Addition, ClauseList, Model, Site, Source, examples};
use crate::store::Mode;
use crate::workspace::Workspace;
use std::sync::Arc;
use std::time::Duration;

const COUNTER: &str = "context c constants d axioms @axm1 d ∈ ℕ end
machine m sees c variables n
invariants
  @inv1 n ∈ 0 ‥ d
events
  event INITIALISATION then @act1 n ≔ 0 end
  event up then @act1 n ≔ n + 1 end
end
";

/// Each suggestion for each refuted obligation.
fn advice(text: &str) -> Vec<String> {
    let mut session = searched("m.eventb", text);
    assert!(!session.model().has_errors(), "{:?}", session.model().diagnostics);
    let all = Vec::from_iter(0..session.obligations().len());
    for job in session.suggestion_jobs(&all) {
        session.accept(run_job(job, &Arc::default())).unwrap();
    }
    all.iter().flat_map(|it| session.suggestions(*it)).map(ToString::to_string).collect()
}

fn machine(invariants: &str, event: &str) -> String {
    format!(
        "context c sets S constants k axioms @axm1 k ∈ ℕ end
         machine m sees c variables f A n invariants @f f ∈ S ⇸ ℕ @A A ⊆ S @n n ∈ ℕ {invariants}
         events event INITIALISATION then @a f, A, n ≔ ∅, ∅, 0 end event e {event} end end"
    )
}

#[test]
fn the_bridge_gets_the_lectures_guards_and_axiom() {
    let of = |file| advice(examples().iter().find(|it| it.file == file).unwrap().text);
    let guards = of("m0-unguarded.eventb");
    assert_eq!(guards, ["the guard `n < d` to m0/ML_out", "the guard `n > 0` to m0/ML_in"]);
    let axioms = of("m0-zero-capacity.eventb");
    assert!(axioms[0].starts_with("the axiom `d > 0` to "), "{axioms:?}");
}

#[test]
fn each_kind_of_fault_gets_its_clause() {
    for (invariants, event, first) in [
        ("", "any p where @g p ∈ S then @a f ≔ f ∪ {p ↦ 0}", "the guard `p ∉ dom(f)` to m/e"),
        ("", "any p where @g f(p) > 0", "the guard `p ∈ dom(f)` to m/e, before g"),
        (
            "@i ∀x·x ∈ A ⇒ x ∈ dom(f)",
            "any p where @g p ∈ S then @a A ≔ A ∪ {p}",
            "the guard `p ∈ dom(f)` to m/e",
        ),
        ("@i n < k", "", "the axiom `k > 0` to c"),
        ("", "then @a n :∈ ran(f)", "the guard `ran(f) ≠ ∅` to m/e"),
    ] {
        assert_eq!(advice(&machine(invariants, event)).first().map(String::as_str), Some(first), "{event}");
    }
}

#[test]
fn nothing_is_suggested_that_could_never_hold() {
    assert_eq!(advice(&machine("", "then @a n ≔ −1 − n")), [""; 0]);
    // Only a guard would help, and the initialisation takes none.
    assert_eq!(advice(&machine("@i n > 0", "")), [""; 0]);
}

#[test]
fn a_clause_is_written_like_its_neighbours() {
    let head = "machine m variables n invariants @inv1 n : NAT events\n";
    for (before, old, new) in [
        (
            None,
            "event e where @g1 n > 0 then @a n := 0 end",
            "event e where @g1 n > 0 @g2 n <= 5 then @a n := 0 end",
        ),
        (None, "event e then @grd1 n := 0 end", "event e where @grd2 n <= 5 then @grd1 n := 0 end"),
        (
            None,
            "event e when\n\t@g09: n > 0 // é\nend",
            "event e when\n\t@g09: n > 0 // é\n\t@g10: n <= 5\nend",
        ),
        (None, "event e when @big n > 0 /* a\n*/ end", "event e when @big n > 0 @grd1 n <= 5 /* a\n*/ end"),
        (
            None,
            "EVENT e\n BEGIN\n   @a n := 0\nEND",
            "EVENT e\n WHERE\n   @grd1 n <= 5\n THEN\n   @a n := 0\nEND",
        ),
        (Some("g1"), "event e where\n  @g1 n > 0\nend", "event e where\n  @g2 n <= 5\n  @g1 n > 0\nend"),
        (Some("g1"), "event e\n when @g1 n > 0\nend", "event e\n when @g2 n <= 5\n      @g1 n > 0\nend"),
        (
            None,
            "event e where @g1 n > 0 end end machine r refines m events event e extends e where @g2 n > 1 end",
            "event e where @g1 n > 0 @g3 n <= 5 end end machine r refines m events event e extends e where @g2 n > 1 end",
        ),
    ] {
        let source = Source::single("m.eventb", format!("{head}{old}\nend"));
        let formula = parse_predicate("n ≤ 5", &Model::load(&source, None).machines[0].signature()).unwrap();
        let list = ClauseList::Guards { event: "e".into() };
        let site = Site { component: "m".into(), list, before: before.map(Into::into) };
        assert_eq!(
            source.with_addition(&Addition { site, formula }).unwrap().text,
            format!("{head}{new}\nend")
        );
    }
}

#[test]
fn undo_takes_a_clause_out_in_its_turn_but_spares_anothers_edit() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("m.eventb");
    let saved = |text: &str| format!("\u{FEFF}{}", text.replace('\n', "\r\n"));
    let on_disk = || std::fs::read_to_string(&path).unwrap();
    let mended = COUNTER.replace("up then", "up where @grd1 n < d then");
    std::fs::write(&path, saved(COUNTER)).unwrap();
    let mut session = Workspace::open(&path, None, Mode::Batch).unwrap();
    session.set_timeout(Duration::from_secs(120));

    run(&mut session, "goto INITIALISATION ;; auto ;; goto up ;; auto ;; suggest ;; mend ;; auto");
    assert_eq!((on_disk(), session.totals().proved), (saved(&mended), 2));
    assert_eq!(run(&mut session, "undo"), "Undid auto");
    assert!(run(&mut session, "undo").starts_with("Undid adding the guard `n < d` to m/up"));
    assert_eq!((on_disk(), status(&session, "INITIALISATION")), (saved(COUNTER), "proved".into()));
    run(&mut session, "redo");
    assert_eq!(on_disk(), saved(&mended));

    let edited = on_disk() + "// mine";
    std::fs::write(&path, &edited).unwrap();
    assert!(attempt(&mut session, "undo").unwrap_err().to_string().contains("has been edited since"));
    assert_eq!(run(&mut session, "undo"), "Undid auto");
    assert_eq!(on_disk(), edited);
}

#[test]
fn an_axiom_goes_to_the_file_of_its_context() {
    let folder = tempfile::tempdir().unwrap();
    let (context, machine) = COUNTER.split_once('\n').unwrap();
    let path = |name| folder.path().join(name);
    std::fs::write(path("c.eventb"), context).unwrap();
    std::fs::write(path("m.eventb"), machine.replace("n ≔ 0", "n ≔ 1")).unwrap();
    let mut session = Workspace::open(&path("m.eventb"), None, Mode::Batch).unwrap();
    session.set_timeout(Duration::from_secs(120));
    run(&mut session, "goto INITIALISATION ;; auto ;; suggest ;; mend");
    assert_eq!(
        std::fs::read_to_string(path("c.eventb")).unwrap(),
        context.replace(" end", " @axm2 d > 0 end")
    );
}

#[test]
fn limits_on_hints_or_counterexamples_hide_suggestions() {
    for limits in
        [Limits { no_hints: true, ..Limits::default() }, Limits { no_refute: true, ..Limits::default() }]
    {
        let mut session = searched("m.eventb", COUNTER);
        run(&mut session, "goto up ;; suggest");
        let index = session.cursor().obligation;
        assert_eq!(session.mending_advice(index), ["To mend it, add the guard `n < d` to m/up"]);
        session.set_rules(Rules { limits, ..Rules::default() });
        assert_eq!(session.mending_advice(index), [""; 0]);
        for command in ["suggest", "mend"] {
            assert!(attempt(&mut session, command).unwrap_err().to_string().contains("not allowed"));
        }
    }
}

#[test]
fn a_function_symbol_needs_only_its_declaration() {
    let sequents = "total: ∀x·P(x) ⇒ P(f(x)), P(a) ⊢ P(f(f(a)))\nwrong: ⊢ f(f(a)) = a\n";
    let session = searched("t.seq", sequents);
    let advice = session.mending_advice(session.find("total/WD").unwrap());
    assert_eq!(advice, ["If f is a total function, the line `functions f` in the file mends it"]);

    let mut session = searched("t.seq", &format!("functions f\n{sequents}"));
    assert_eq!(session.totals().to_string(), "1 of 2 proved, 1 refuted");
    assert!(run(&mut session, "goto total ;; prune all ;; ALL_L 1 with f(a)").ends_with("1 goal open"));
}

#[test]
fn an_implication_under_an_existential_gets_a_warning_wherever_it_is_written() {
    for (file, text, place, meant) in [
        (
            "c.eventb",
            "context c axioms\n@a ∃z·z ∈ ℕ ⇒ z < 0 ∨ z > 9 end",
            "2:4",
            "`∃z·z ∈ ℕ ∧ (z < 0 ∨ z > 9)`",
        ),
        ("s.seq", "s: #x.F(x) => P |- P", "1:4", "`(∃x·F(x)) ⇒ P`"),
        ("t.pn", "t: FORMULA EXISTS(x: INT): x > 0 => x < 0;", "1:28", "`AND`"),
        (
            "p.spl",
            "local y : integer where y = 0\nl0: skip\ninvariant i: ∃x·x > 0 ⇒ x < y",
            "3:14",
            "`∃x·x > 0 ∧ x < y`",
        ),
    ] {
        let found: Vec<_> = Model::load(&Source::single(file, text), None).diagnostics;
        let [warning] = &found[..] else { panic!("{found:?}") };
        assert!(warning.to_string().starts_with(&format!("{file}:{place}: warning")), "{warning}");
        assert!(warning.message.ends_with(&format!("did you mean {meant}?")), "{warning}");
    }
    let mut session = super::at("⊢ ∃x·F(x) ⇒ (∀y·F(y))");
    assert_eq!(session.model().diagnostics, []);
    run(&mut session, "CUT with ∃x·F(x) ⇒ ¬F(x)");
    assert!(session.take_notices()[0].ends_with("did you mean `∃x·F(x) ∧ ¬F(x)`?"));
}
