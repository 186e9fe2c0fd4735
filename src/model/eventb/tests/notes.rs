//! Fairness and properties in comments.

use crate::model::{Fairness, Model, Source};

fn load(name: &str, text: &str) -> Model {
    Model::load(&Source::single(name, text), None)
}

fn noted(model: &Model) -> Vec<String> {
    let mut found = Vec::new();
    for system in &model.systems {
        let fair = system.transitions.iter().filter(|event| event.fairness != Fairness::Unfair);
        found.extend(fair.map(|event| format!("{} {} {:?}", system.name, event.name, event.fairness)));
        let properties = system.properties.iter().map(|it| &it.clause);
        found.extend(properties.map(|it| format!("{} {}: {}", system.name, it.label, it.formula)));
    }
    found
}

const TWO: &str = "// fair: a, b
machine m0 variables x invariants @i x ∈ ℕ // ltl one: <>(x = 1)
events event INITIALISATION then @a x ≔ 0 end event a end event b end
  /* Strongly fair: b
     ctl back: AG EF x = 0 */
end
// weakly fair: c
machine m1 refines m0 variables x
events event INITIALISATION then @a x ≔ 0 end event a refines a end event b refines b end event c end
end
// ltl two: □(x = 0)
";

#[test]
fn a_note_belongs_to_the_machine_that_it_stands_in_or_before() {
    let model = load("m.eventb", TWO);
    assert_eq!(model.diagnostics, []);
    let expected = ["m0 a Just", "m0 b Compassionate", "m0 one: ◇(x = 1)", "m0 back: A□E◇(x = 0)"];
    assert_eq!(noted(&model), [&expected[..], &["m1 c Just", "m1 two: □(x = 0)"]].concat());
    let refinement = &model.systems[1];
    let new: Vec<_> = refinement.transitions.iter().map(|event| refinement.is_new(event)).collect();
    assert_eq!(new, [false, false, true]);
}

#[test]
fn a_broken_note_is_located() {
    for (old, new, expected) in [
        ("x = 1", "z = 1", "2:59 `z` is not known here"),
        ("fair: a,", "fair: a(p),", "1:10 `a` has no parameter `p` to be fair for"),
        ("fair: a,", "fair: aa,", "1:10 there is no event `aa` to make fair: did you mean `a`?"),
        ("ltl one", "ltl", "2:52 a property needs a one-word name, as in `ltl safe: …`"),
        ("ltl one", "ltl at last", "2:60 a property needs a one-word name, as in `ltl safe: …`"),
        ("ltl one", "ltl i", "2:54 there is already an invariant or property `i`"),
    ] {
        let found = &load("m.eventb", &TWO.replace(old, new)).diagnostics[0];
        assert_eq!(format!("{}:{} {}", found.place.line, found.place.column, found.message), expected);
    }
}

#[test]
fn prose_about_a_logic_is_no_note() {
    let model = load("m.eventb", &format!("// LTL: see below\n// CTL is used too: once\n{TWO}"));
    assert_eq!((noted(&model), model.diagnostics), (noted(&load("m.eventb", TWO)), vec![]));
}

#[test]
fn rodin_comments_hold_notes_too() {
    let text = r#"<org.eventb.core.machineFile org.eventb.core.comment="A light.&#10;ltl on: &lt;&gt;⊤">
        <!-- fair: turn on -->
        <org.eventb.core.event org.eventb.core.label="turn on"/>
        <org.eventb.core.event org.eventb.core.label="off" org.eventb.core.comment="strongly fair: off"/>
        </org.eventb.core.machineFile>"#;
    assert_eq!(noted(&load("m.bum", text)), ["m turn on Just", "m off Compassionate", "m on: ◇⊤"]);
}
