//! What the obligations say, beyond what Rodin's do.

use super::{clean, example, find, load, names};
use crate::logic::{Declared, Notation, Op, Symbol, Term, Type};
use crate::model::{Convergence, Effect, Model, Obligation, ObligationSet, Source};

/// A formula over the integers `a` to `d`, `n` and `x`.
fn formula(text: &str) -> Term {
    let model = clean(&format!(
        "context c constants a b c d n x axioms @t {{a, b, c, d, n, x}} ⊆ ℤ theorem @f {text} end"
    ));
    find(&model, "c/f/THM").sequent.goal.clone()
}

fn labels(obligation: &Obligation) -> String {
    let labels = obligation.sequent.hypotheses.iter().map(|hypothesis| hypothesis.label.unwrap().as_str());
    labels.collect::<Vec<_>>().join(" ")
}

#[test]
fn the_bridge_has_the_counts_of_the_lecture() {
    let source = Source::single("bridge.eventb", example("bridge.eventb"));
    assert_eq!(Model::load(&source, Some(ObligationSet::Rodin)).obligations.len(), 83);
    let model = Model::load(&source, None);
    let count =
        |machine| model.obligations.iter().filter(|obligation| obligation.component == machine).count();
    assert_eq!((model.obligation_set, model.obligations.len()), (ObligationSet::Textbook, 135));
    assert_eq!(["m0", "m1", "m2"].map(count), [7, 32, 96]);
}

#[test]
fn deadlock_freedom_has_the_shape_of_the_lecture() {
    let model = clean(example("bridge.eventb"));
    let (first, second) = (find(&model, "m0/DLF"), find(&model, "m1/DLF"));
    assert_eq!(labels(first), "axm0_1 axm0_2 inv0_1 inv0_2");
    assert_eq!(first.sequent.goal, formula("n < d ∨ n > 0"));
    assert!(labels(second).ends_with("inv0_2 inv1_1 inv1_2 inv1_3 inv1_4 inv1_5 guards"));
    assert_eq!(second.sequent.assumptions().last(), Some(&first.sequent.goal));
    assert_eq!(second.sequent.goal, formula("(a + b < d ∧ c = 0) ∨ c > 0 ∨ a > 0 ∨ (b > 0 ∧ a = 0)"));
}

#[test]
fn deadlock_freedom_quantifies_parameters_and_assumes_no_theorem() {
    let goal = |events: &str| {
        let model = clean(&format!("// Obligations: TEXTBOOK\nmachine m events {events} end"));
        find(&model, "m/DLF").sequent.goal.clone()
    };
    assert_eq!(
        goal("event e any p where @g p > 1 theorem @t p > 0 end event f end"),
        formula("(∃p·p > 1) ∨ ⊤")
    );
    assert_eq!(goal(""), Term::truth(false));
}

#[test]
fn notation_is_kept() {
    let written = formula("∀tall·tall > x ⇒ tall ≠ x");
    let notations = [&[][..], &[0, 0], &[0, 1]].map(|path| written.at(path).unwrap().notation());
    assert_eq!(notations, [Notation::Named("tall".into()), Notation::Flipped, Notation::Struck]);
}

#[test]
fn comprehensions_bind_as_the_logic_builds_them() {
    let [p, q, r, x] = ["p", "q", "r", "x"].map(|name| Term::var(name, Type::INT));
    let (less, pair) =
        (|a, b| Term::binary(Op::Less, a, b), |a: &Term, b: &Term| Term::binary(Op::Pair, a, b));
    let lambda = Term::comprehension(&[p.clone(), q.clone()], &less(&p, &r), &pair(&pair(&p, &q), &r));
    let finite = Term::bind(Op::Forall, std::slice::from_ref(&r), &Term::unary(Op::Finite, &lambda));
    assert_eq!(formula("∀r·finite(λp ↦ (q ⦂ ℤ)·p < r ∣ r)"), finite);
    assert_eq!(
        formula("x ∈ {p ∣ p < x}"),
        x.is_in(&Term::bind(Op::SetOf, std::slice::from_ref(&p), &less(&p, &x)))
    );
    assert_eq!(formula("x ∈ (⋃p·p < x ∣ {p})"), formula("x ∈ union({p·p < x ∣ {p}})"));
}

const SAME_LABELS: &str = "
    machine m0 variables x invariants @inv1 x ≥ 0
      event INITIALISATION then @act1 x ≔ 0 end
      event up any p where @grd1 p > 0 then @act1 x ≔ x + p end
    end
    machine m1 refines m0 variables x y invariants @inv1 y ≥ x
      event INITIALISATION extends INITIALISATION then @act2 y ≔ 0 end
      event up extends up where @grd2 p < 9 then @act2 y :∈ x + p ‥ 99 end
    end";

#[test]
fn no_two_hypotheses_bear_one_label() {
    assert_eq!(labels(find(&clean(SAME_LABELS), "m1/up/inv1/INV")), "m0.inv1 inv1 grd1 grd2 act2");
}

#[test]
fn an_obligation_knows_its_origin_and_its_names() {
    let model = clean(SAME_LABELS);
    let obligation = find(&model, "m1/up/inv1/INV");
    let [invariant, event] = &obligation.origin[..] else { panic!("{:?}", obligation.origin) };
    assert_eq!(
        (&*invariant.title, &*invariant.text, invariant.place.line),
        ("invariant inv1 of m1", "@inv1 y ≥ x", 6)
    );
    assert_eq!(
        event.text,
        "event up refines up\n  any p\n  where\n    @grd1 p > 0\n    @grd2 p < 9\n  then\n    @act1 x ≔ x + p\n    \
         @act2 y :∈ x + p ‥ 99\nend"
    );
    for name in ["p", "x", "y", "y'"] {
        assert_eq!(obligation.signature.get(Symbol::new(name)), Some(&Declared::Identifier(Type::INT)));
    }
}

#[test]
fn a_machine_is_described_with_all_that_it_inherits() {
    let model = clean(SAME_LABELS);
    let machine = &model.machines[1];
    assert_eq!(
        machine.all_invariants().map(|clause| clause.full_label.as_str()).collect::<Vec<_>>(),
        ["m0.inv1", "m1.inv1"]
    );
    let up = machine.event("up").unwrap();
    assert_eq!(
        (up.convergence, up.refines.len(), up.parameters.len(), up.guards.len()),
        (Convergence::Ordinary, 1, 1, 2)
    );
    assert!(
        matches!(&up.actions[..], [x, y] if x.is_deterministic() && matches!(y.effect, Effect::SuchThat))
    );
    assert!(up.assigned().eq(&machine.variables));
}

#[test]
fn a_changed_action_is_simulated_even_after_a_dropped_variable() {
    let model = clean(
        "machine m0 variables d n x invariants @t {d, n, x} ⊆ ℤ
           event INITIALISATION then @all d, n, x ≔ 0, 0, 0 end
           event e then @d d ≔ 1 @n n ≔ 1 @x x ≔ 1 end
         end
         machine m1 refines m0 variables n x
           event INITIALISATION then @all n, x ≔ 0, 0 end
           event e refines e then @n n ≔ 1 @x x ≔ 2 end
         end",
    );
    assert_eq!(find(&model, "m1/e/x/SIM").sequent.goal, formula("2 = 1"));
}

#[test]
fn a_dropped_variable_takes_its_value_through_a_witness() {
    let model = clean(
        "machine m0 variables x invariants @x x ∈ ℕ
           event INITIALISATION then @x x ≔ 0 end
           event e any p q where @g p + q > 0 then @x x ≔ p end
         end
         machine m1 refines m0 variables n invariants @glue n = x
           event INITIALISATION then @n n ≔ 0 end
           event e refines e with @p p = q + 1 @q q = n' then @n n ≔ 7 end
         end",
    );
    assert_eq!(find(&model, "m1/e/glue/INV").sequent.goal, formula("7 = 7 + 1"));
}

#[test]
fn the_initialisation_may_have_a_witness() {
    let model = clean(
        "machine m0 variables x invariants @x x ∈ ℕ event INITIALISATION then @x x :∈ ℕ end end
         machine m1 refines m0 variables n invariants @glue n > x
           event INITIALISATION refines INITIALISATION with @x' x' = n' − 1 then @n n ≔ 3 end
         end",
    );
    assert_eq!(find(&model, "m1/INITIALISATION/glue/INV").sequent.goal, formula("3 > 3 − 1"));
    assert_eq!(find(&model, "m1/INITIALISATION/x/SIM").sequent.goal, formula("3 − 1 ∈ ℕ"));
}

#[test]
fn obligations_that_come_to_one_name_are_numbered() {
    let model = load("machine m invariants theorem @e/g 1 > 0 event e where theorem @g 2 > 0 end end");
    assert_eq!(names(&model), ["m/e/g/THM", "m/e/g/THM#2"]);
}
