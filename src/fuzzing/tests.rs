//! Each target on an ordinary input, and on what fuzzing has found.

use super::*;

#[test]
fn no_target_fails_on_these() {
    type Target = fn(&str);
    let inputs: &[(Target, &str)] = &[
        (certificate, "∀x·x ∈ A ⇒ x > 2, y ∈ A ⊢ ∃z·z ∈ A ∧ 2 ∗ z > 5"),
        (commands, "P ∧ Q ⊢ Q ∧ P;AND_L;AND_R;HYP;undo;tree;auto;nonsense"),
        (eventb, include_str!("../../assets/examples/bank.eventb")),
        (navigator, include_str!("../../assets/examples/lock.pn")),
        (rules, r#"(name: "R", schema: Rewrite("P ∧ P", "P"), explanation: "", example: "⊢ Q ∧ Q")"#),
        (sequents, include_str!("../../assets/examples/valid.seq")),
        (session, include_str!("../../tests/frozen/sessions/sequents.ron")),
        (sheet, include_str!("../../assets/course/first-proofs.ron")),
        (spl, include_str!("../../assets/examples/mux-sem.spl")),
        (temporal, "□(p ⇒ ◇q)"),
        (temporal, "AG G E∧E p"),
    ];
    inputs.iter().for_each(|(target, input)| run(*target, input.as_bytes()));
}
