//! Each target on an ordinary input, and on what fuzzing has found.

use super::*;

fn patient_certificate(text: &str) -> Reach {
    certificate::certificate_within(text, Duration::from_secs(120))
}

#[test]
fn these_pass_every_check_of_their_target() {
    let inputs: &[(Target, &str)] = &[
        (patient_certificate, "∀x·x ∈ A ⇒ x > 2, y ∈ A ⊢ ∃z·z ∈ A ∧ 2 ∗ z > 5"),
        (commands, "P ∧ Q ⊢ Q ∧ P;AND_L;AND_R;HYP;undo;tree;auto;nonsense"),
        (eventb, include_str!("../../assets/examples/bank.eventb")),
        (navigator, include_str!("../../assets/examples/lock.pn")),
        (promela, "chan c = [1] of {byte}; init { c!1; c?2 }"),
        (rules, r#"(name: "R", schema: Rewrite("P ∧ P ≡ P"), example: "⊢ Q ∧ Q")"#),
        (rules, r#"(name: "R", schema: Infer([], "H, x ∈ A ⊢ A ≠ ∅"), example: "y ∈ S ⊢ S ≠ ∅"),"#),
        (sequents, include_str!("../../assets/examples/valid.seq")),
        (session, include_str!("../../tests/frozen/sessions/sequents.ron")),
        (sheet, include_str!("../../assets/course/first-proofs.ron")),
        (spl, include_str!("../../assets/examples/mux-sem.spl")),
        (spl, include_str!("../../assets/examples/client-server.spl")),
        (stored, include_str!("../../tests/stored/cubes.bpr")),
        (temporal, "□(p ⇒ ◇q)"),
        (temporal, "AG G E∧E p"),
    ];
    let stopped = inputs.iter().filter(|(target, input)| reach(*target, input.as_bytes()) != Reach::Checked);
    assert_eq!(stopped.map(|(_, input)| *input).collect::<Vec<_>>(), [""; 0]);
}

#[test]
fn each_target_says_when_it_turned_its_input_away() {
    let targets: [Target; 12] = [
        certificate,
        commands,
        eventb,
        navigator,
        promela,
        rules,
        sequents,
        session,
        sheet,
        spl,
        stored,
        temporal,
    ];
    assert_eq!(targets.map(|target| reach(target, b") (")), [Reach::Rejected; 12]);
    let misfit = r#"(name: "R", schema: Rewrite("P ∧ P ≡ P"), example: "⊢ Q ∨ Q")"#;
    assert_eq!(reach(rules, misfit.as_bytes()), Reach::Rejected);
}
