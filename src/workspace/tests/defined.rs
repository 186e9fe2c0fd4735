//! A model's hypotheses are taken to be well defined.

use super::{at, attempt, run, searched, status};
use crate::command::script_of;

const HALL: &str = "context c sets P constants seats axioms @a seats ∈ ℕ1 end
machine m sees c variables inside age
invariants @i1 inside ⊆ P @i2 card(inside) ≤ seats @i3 age ∈ P ⇸ ℕ
events
  event INITIALISATION then @a1 inside ≔ ∅ @a2 age ≔ ∅ end
  event leave any p where @g1 p ∈ inside then @a1 inside ≔ inside ∖ {p} end
  event grow any p where @g1 age(p) < 9 then @a1 age(p) ≔ age(p) + 1 end
end";

#[test]
fn one_mistake_leaves_one_obligation_unproved() {
    let session = searched("m.eventb", HALL);
    let names = session.obligations().iter().map(|it| it.name.as_str());
    let unproved: Vec<&str> = names.filter(|name| status(&session, name) != "proved").collect();
    assert_eq!(unproved, ["m/i2/WD", "m/grow/g1/WD"]);
    let proof = |name| session.proof(session.find(name).unwrap()).unwrap();
    let first = proof("m/leave/i2/INV").step().unwrap();
    assert_eq!((first.rule.name().as_str(), &first.hypotheses[..]), ("WD_L", &[2][..]));
    assert_eq!(proof("m/leave/i2/INV").sequent().hypotheses.len(), 5);
}

#[test]
fn a_condition_is_spelt_out_by_hand_and_written_down() {
    let mut session = searched("m.eventb", HALL);
    run(&mut session, "goto m/grow/a1/WD ;; prune all ;; MON g1 ;; WD_L g1");
    assert_eq!(
        session.goal().unwrap().sequent().hypotheses[1].formula.to_string(),
        "p ∈ dom(age) ∧ age ∈ P ⇸ ℤ"
    );
    let written = |session: &super::Workspace| script_of(session.proof(session.cursor().obligation).unwrap());
    let before = written(&session);
    run(&mut session, "copy m/grow/a1/WD ;; prune all ;; paste");
    assert_eq!(written(&session), before);
    assert!(
        attempt(&mut session, "prune all ;; WD_L i1").is_err_and(|it| it.to_string().contains("condition"))
    );
}

#[test]
fn nothing_is_assumed_of_a_plain_sequent() {
    let refusal = attempt(&mut at("x ÷ y = 1 ⊢ y ≠ 0"), "WD_L 1").unwrap_err();
    assert!(refusal.to_string().contains("a model's axiom"), "{refusal}");
}
