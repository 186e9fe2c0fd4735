//! What outlasts damage to the files, and edits to the model.

use super::files::{Folder, HOME, JOURNAL, kill};
use super::*;
use crate::command::script_of;
use crate::session::Status;
use crate::store::Mode;
use crate::store::read_session;
use std::fs;

fn open(folder: &Folder, model: &str) -> Workspace {
    fs::write(folder.path("m.seq"), model).unwrap();
    Workspace::open(&folder.path("m.seq"), None, Mode::Interactive).unwrap()
}

#[test]
fn a_file_cut_at_any_byte_or_garbled_on_any_line_keeps_its_other_proofs() {
    let (folder, path) = (Folder::new(), "m.seq.proofs.ron");
    let mut session = open(&folder, "a: P ⊢ P ∨ Q\nb: x > 0 ⊢ x ≥ 0\nc: P ⊢ P\n");
    run(&mut session, "OR_R1 ;; HYP ;; next ;; ARI ;; next ;; HYP");
    session.close();
    let (whole, path) = (fs::read_to_string(folder.path(path)).unwrap(), folder.path(path));
    let proofs = read_session(&path).unwrap().file.proofs;
    let ends = whole.match_indices("\n        ),").map(|(at, end)| at + end.len() - 1);
    let spans: Vec<_> = whole.match_indices("        Proof(").map(|it| it.0).zip(ends).collect();
    assert_eq!((proofs.len(), spans.len()), (3, 3));
    let check = |bytes: &[u8], harmed: std::ops::Range<usize>| {
        fs::write(&path, bytes).unwrap();
        let found = read_session(&path).map(|it| it.file.proofs).unwrap_or_default();
        for (proof, (start, end)) in proofs.iter().zip(&spans) {
            assert!(found.contains(proof) || (harmed.start < *end && *start < harmed.end), "{harmed:?}");
        }
        assert!(bytes.is_empty() || at("P ⊢ P").save_as(&path).is_err(), "{harmed:?}");
        assert_eq!(fs::read(&path).unwrap(), bytes);
    };
    (0..whole.len() - 1).for_each(|cut| check(&whole.as_bytes()[..cut], cut..whole.len()));
    let mut start = 0;
    for line in whole.lines() {
        let (mut bytes, span) = (whole.clone().into_bytes(), start..start + line.len());
        bytes[span.clone()]
            .iter_mut()
            .zip(b"\"(\0\xFF/*".iter().cycle())
            .for_each(|(byte, junk)| *byte = *junk);
        start = span.end + 1;
        check(&bytes, span);
    }
}

#[test]
fn a_journal_cut_at_any_byte_gives_the_steps_before_the_cut() {
    let folder = Folder::new();
    let mut session = folder.open();
    run(&mut session, DEADLOCK_PROOF);
    kill(session);
    let journal = fs::read(folder.path(JOURNAL)).unwrap();
    for cut in 0..=journal.len() {
        fs::write(folder.path(JOURNAL), &journal[..cut]).unwrap();
        let is_line_end = |end: &usize| journal[*end] == b'\n' && journal[end - 1] != b'\n';
        let lines = (1..journal.len().min(cut + 1)).filter(is_line_end).count();
        let proofs = read_session(&folder.path(HOME)).unwrap().file.proofs;
        assert_eq!(proofs.iter().map(|it| it.steps.steps()).collect::<Vec<_>>(), [1 + lines], "{cut}");
    }
}

#[test]
fn steps_after_a_garbled_journal_line_or_without_their_file_are_kept() {
    let folder = Folder::new();
    let mut session = folder.open();
    run(&mut session, DEADLOCK_PROOF);
    kill(session);
    let journal = fs::read_to_string(folder.path(JOURNAL)).unwrap();
    fs::write(folder.path(JOURNAL), journal.replacen("Part(", "Pa#t(", 1)).unwrap();
    let session = folder.open();
    let spares = session.leftovers(session.find("m0/DLF").unwrap());
    assert_eq!((steps(&session, "m0/DLF"), spares.len()), (2, 6));
    fs::write(folder.path(JOURNAL), journal).unwrap();
    fs::write(folder.path(HOME), "").unwrap();
    assert_eq!(status(&folder.open(), "m0/DLF"), "proved");
}

#[test]
fn the_journal_follows_any_editing_and_grows_by_the_change_alone() {
    let (folder, mut rng) = (Folder::new(), fastrand::Rng::with_seed(3));
    let mut session = open(&folder, "a: P ⊢ Q\nb: P ⊢ Q\n");
    let moves = [
        "CUT with P",
        "CUT with Q",
        "CONTRA",
        "HYP",
        "undo",
        "redo",
        "prune",
        "back",
        "next",
        "copy",
        "paste",
    ];
    for _ in 0..600 {
        let _ = attempt(&mut session, if rng.u8(..60) == 0 { "save" } else { rng.choice(moves).unwrap() });
        let saved =
            read_session(&folder.path("m.seq.proofs.ron")).map(|it| it.file.proofs).unwrap_or_default();
        let held = session.store.saved_proofs(&session);
        assert!(saved.len() == held.len() && held.iter().all(|it| saved.contains(it)));
    }
    let _ = attempt(&mut session, "goto a ;; prune all");
    run(&mut session, "save");
    (0..300).for_each(|_| _ = run(&mut session, "CUT with P"));
    assert!(folder.path(".m.seq.proofs.ron.journal").metadata().unwrap().len() < 300 * 200);
}

#[test]
fn undoing_everything_passes_through_every_earlier_proof() {
    let (mut session, mut rng) = (at("P ⊢ Q"), fastrand::Rng::with_seed(4));
    let script = |session: &Workspace| script_of(session.proof(0).unwrap());
    let mut versions = vec![script(&session)];
    for _ in 0..300 {
        run(&mut session, rng.choice(["next", "back", "forward"]).unwrap());
        if attempt(&mut session, rng.choice(["CUT with P", "CUT with Q", "HYP", "prune"]).unwrap()).is_ok() {
            versions.push(script(&session));
        }
    }
    for earlier in versions.iter().rev().skip(1) {
        run(&mut session, "undo");
        assert_eq!(script(&session), *earlier);
    }
    for later in &versions[1..] {
        run(&mut session, "redo");
        assert_eq!(script(&session), *later);
    }
}

#[test]
fn saved_values_refute_only_if_the_evaluator_confirms_them() {
    let folder = Folder::new();
    let reopened = |model: &str, values: &str| {
        let proof = format!("Proof(obligation: \"a\", refute: true, values: \"{values}\", steps: [])");
        fs::write(folder.path("m.seq.proofs.ron"), format!("Session(version: 1, proofs: [{proof}])"))
            .unwrap();
        open(&folder, model).status(0)
    };
    let hard = "a: x > 1, y > 1 ⊢ x ∗ y ≠ 1000036000099";
    assert_eq!(reopened(hard, "x = 1000003, y = 1000033"), Status::Refuted);
    for wrong in ["x = 1, y = 1000036000099", "x = 2, y = 2", "x = 1000003", "x = TRUE", "", "= ,("] {
        assert_eq!(reopened(hard, wrong), Status::Open, "{wrong}");
    }
}

#[test]
fn a_saved_refutation_by_a_run_counts_only_if_the_run_is_found_again() {
    let folder = Folder::new();
    let reopened = |bound: u8| {
        let proof = "Proof(obligation: \"p/low/INV\", refute: true, steps: [])";
        fs::write(folder.path("p.spl.proofs.ron"), format!("Session(version: 1, proofs: [{proof}])"))
            .unwrap();
        let text = format!(
            "local x: integer where x = 0\n[ while x < 3 do x := x + 1 ]\ninvariant low: x < {bound}"
        );
        fs::write(folder.path("p.spl"), text).unwrap();
        let session = Workspace::open(&folder.path("p.spl"), None, Mode::Interactive);
        status(&session.unwrap(), "low/INV")
    };
    assert_eq!([reopened(3), reopened(4)], ["refuted", "open"]);
}

#[test]
fn a_refutation_is_saved_at_once_with_values_that_read_back() {
    let folder = Folder::new();
    let invalid = examples().iter().find(|it| it.file == "invalid.seq").unwrap().text;
    let mut session =
        open(&folder, &format!("{invalid}\nsets W\nnames: W1 ∈ W, W2 ∈ W, A = ℕ, r ⊆ W × A ⊢ W1 = W2\n"));
    for index in 0..session.obligations().len() {
        session.select(index);
        run(&mut session, "refute");
    }
    let saved = read_session(&folder.path("m.seq.proofs.ron")).unwrap().file.proofs;
    assert!(saved.len() > 10 && saved.len() == session.totals().refuted);
    for proof in saved {
        let sequent = &session.obligations()[session.find(&proof.obligation).unwrap()].sequent;
        let values = crate::command::Values::read(&proof.values, sequent);
        assert!(values.unwrap_or_else(|it| panic!("{it}: {proof:?}")).confirmed().is_some(), "{proof:?}");
    }
}

#[test]
fn a_proof_outlasts_a_new_identifier_with_a_name_that_it_brought_in() {
    for (sequent, commands) in [
        (
            "⊢ ∀x·x > 1 ⇒ (∀x0·x0 > x ⇒ (∃y·y > 0 ∧ y < x0))",
            "ALL_R ;; IMP_R ;; ALL_R ;; IMP_R ;; XST_R with x ;; auto",
        ),
        (
            "⊢ ∀y·y > 1 ⇒ (∀x0·x0 > y ⇒ x0 > 0)",
            "ALL_R with x ;; IMP_R ;; CUT with ∀x0·x0 > x ⇒ x0 > 1 ;; auto ;; auto",
        ),
        ("∃x·x > 0 ∧ x < z ⊢ z > 0", "XST_L ;; AND_L ;; MON \"x > 0\" \"x < z\" ;; ARI"),
        ("z > 0 ⊢ z + 1 > 0", "NAME with x = z + 1 ;; ARI"),
        ("n ∈ ℕ ⊢ n + 1 > 0", "IND with n ;; HYP ;; ARI ;; MON \"n0 ∈ ℕ\" ;; ARI"),
    ] {
        let (folder, plain) = (Folder::new(), format!("s: {sequent}"));
        let gap = if sequent.starts_with('⊢') { "" } else { "," };
        let crowded = format!("s: x = TRUE, n0 = x {gap} {sequent}");
        run(&mut open(&folder, &plain), commands);
        for model in [&crowded, &plain, &crowded] {
            fs::write(folder.path("m.seq"), model).unwrap();
            let mut session = Workspace::open(&folder.path("m.seq.proofs.ron"), None, Mode::Batch).unwrap();
            assert_eq!(session.status(0), Status::Proved, "{model}: {:?}", session.leftovers(0));
            run(&mut session, "save");
        }
    }
}

#[test]
fn a_step_with_very_many_subgoals_is_read_back() {
    let assignments: String = (0..70).map(|n| format!("  l{n}: x := x + 1;\n")).collect();
    let text = format!(
        "program p\nlocal x: integer where x = 0\nP :: [\n{assignments}  skip ]\ninvariant up: x >= 0\n"
    );
    let folder = Folder::new();
    fs::write(folder.path("p.spl"), text).unwrap();
    let open = || Workspace::open(&folder.path("p.spl"), None, Mode::Interactive).unwrap();
    let mut session = open();
    assert!(!session.model().has_errors(), "{:?}", session.model().diagnostics);
    run(&mut session, "goto up/INV ;; INV");
    (0..70).for_each(|_| _ = run(&mut session, "auto"));
    let before = steps(&session, "up/INV");
    session.close();
    assert_eq!(steps(&open(), "up/INV"), before);
}
