//! Suggested guards and axioms, from `prove` and on the screen.

use crate::pty::Pty;
use crate::sandbox::Sandbox;
use serde_json::json;

const HALL: &str = "context c
sets PERSON
constants seats
axioms
  @axm1 seats ∈ ℕ1
end
machine hall sees c
variables inside
invariants
  @inv1 inside ⊆ PERSON
  @inv2 card(inside) ≤ seats
events
  event INITIALISATION then @act1 inside ≔ ∅ end
  event leave any p where @grd1 p ∈ inside then @act1 inside ≔ inside ∖ {p} end
  event enter any p where @grd1 p ∉ inside then @act1 inside ≔ inside ∪ {p} end
  event expel any p where @grd1 p ∉ PERSON then @act1 inside ≔ inside ∖ {p} end
end
";

#[test]
fn prove_and_the_repl_say_what_to_add() {
    let model = "m0-unguarded.eventb";
    let sandbox = Sandbox::with(&[model]);
    let rows = sandbox.run(&["prove", model, "--json", "--timeout", "60"]).exits(1).obligations();
    let row = rows.iter().find(|row| row["name"] == "m0/ML_out/inv0_2/INV").unwrap();
    assert_eq!(row["suggestions"], json!([{"add": "guard", "to": "m0/ML_out", "formula": "n < d"}]));
    let advice = "To mend it, add the guard `n < d` to m0/ML_out";
    sandbox.run(&["prove", model, "--timeout", "60"]).says(advice);
    let script = "goto ML_out/inv0_2\nauto\nmend\nauto\n";
    sandbox.pipe(&["repl", model], script).says(advice).says("auto: proved");
}

#[test]
fn a_model_that_forgot_finite_is_mended_by_keys() {
    let sandbox = Sandbox::with(&[]);
    sandbox.write("hall.eventb", HALL);
    let mut pty = Pty::run(&sandbox.command(&["hall.eventb"]));
    pty.wait_for("? help").send("A").wait_for("Done after");
    pty.send(":goto inv2/WD\r").wait_for("`finite(PERSON)`").send("M").wait_for("Added the axiom");
    pty.send("u").wait_for("Undid adding");
    assert_eq!(sandbox.read("hall.eventb"), HALL);
    pty.send("U").wait_for("Redid adding").send("A").wait_for("Done after");
    pty.send(":goto enter/inv2\r")
        .wait_for("To mend it, add the guard")
        .send("M")
        .wait_for("Added the guard");
    pty.send("A").wait_for("Done after");
    assert_eq!(pty.send("q").finish(), 0);
    let mended = HALL
        .replace("ℕ1\n", "ℕ1\n  @axm2 finite(PERSON)\n")
        .replace("p ∉ inside", "p ∉ inside @grd2 card(inside) < seats");
    assert_eq!(sandbox.read("hall.eventb"), mended);
    sandbox.run(&["prove", "hall.eventb"]).exits(0);
}
