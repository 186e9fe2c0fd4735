//! `auto` proves the valid laws of LTL, as the model checker decides them, and no others.

use crate::auto::{self, Budget};
use crate::explore::{self, Status, Watch};
use crate::kernel::Verdict;
use crate::logic::testing::sequent;
use crate::logic::{Modality, Op, Sequent, Term, Type};
use fastrand::Rng;
use std::time::Duration;

fn is_proved(sequent: &Sequent) -> bool {
    auto::prove(sequent, &Budget::new(Duration::from_secs(30)))
        .is_some_and(|it| it.verdict() == Verdict::Proved)
}

/// With so many operators.
fn formula(rng: &mut Rng, size: usize) -> Term {
    if size == 0 {
        return Term::var(["p", "p", "q", "q", "r"][rng.usize(..5)], Type::PRED);
    }
    let modalities = Modality::ALL.into_iter().filter(|it| !it.is_path_quantifier() && !it.is_past());
    let connectives = [(Op::Not, 1), (Op::And, 2), (Op::Or, 2), (Op::Implies, 2), (Op::Iff, 2)];
    let operators: Vec<_> = modalities.map(|it| (Op::Temporal(it), it.arity())).chain(connectives).collect();
    match rng.choice(operators).unwrap() {
        (op, 1) => Term::unary(op, &formula(rng, size - 1)),
        (op, _) => {
            let left = rng.usize(..size);
            Term::binary(op, &formula(rng, left), &formula(rng, size - 1 - left))
        }
    }
}

/// How many of so many random implications are valid.
fn compare(count: u64, largest_side: usize) -> usize {
    let is_valid = |seed: &u64| {
        let mut rng = Rng::with_seed(*seed);
        let [left, right] = [(); 2].map(|()| {
            let size = rng.usize(1..=largest_side);
            formula(&mut rng, size)
        });
        let law = left.implies(&right);
        let status = &explore::validity(&law, &Watch::default()).unwrap().verdicts[0].status;
        assert!([Status::Holds, Status::Fails].contains(status), "{law}");
        let is_valid = *status == Status::Holds;
        assert_eq!(is_proved(&Sequent::new(Vec::<Term>::new(), law.clone())), is_valid, "{law}");
        is_valid
    };
    (0..count).filter(is_valid).count()
}

#[test]
fn a_random_formula_is_proved_just_if_it_is_valid() {
    assert!(compare(250, 4) >= 20);
}

#[test]
#[ignore = "needs a release build"]
fn so_is_a_larger_one() {
    let valid = compare(3_000, 8);
    println!("{valid} valid formulas, all proved");
    assert!(valid >= 400);
}

#[test]
fn the_laws_of_the_textbooks_are_proved() {
    for law in [
        "□(p ⇒ ○p), p ⊢ □p",
        "⊢ □◇(p ∨ q) ⇔ □◇p ∨ □◇q",
        "⊢ ◇□p ∧ □◇q ⇒ □◇(p ∧ q)",
        "⊢ p W q ⇔ (p U q) ∨ □p",
        "⊢ ¬(p U q) ⇔ (¬p) R (¬q)",
        "⊢ ○(p U q) ⇔ (○p) U (○q)",
        "⊢ □(□p ⇒ q) ∨ □(□q ⇒ p)",
        "□(p ⇒ ◇q), □(q ⇒ ◇r) ⊢ □(p ⇒ ◇r)",
        "⊢ □◇(x > 1) ⇒ □◇(x ≠ 0)",
        "x = 0, □(x = 0 ⇒ ○(x = 1)), □(x > 0 ⇒ ○(x = 0)) ⊢ □◇(x < 1)",
    ] {
        assert!(is_proved(&sequent(law)), "{law}");
    }
    for fallacy in ["p ⊢ □p", "⊢ □◇p ⇒ ◇□p", "⊢ p W q ⇒ ◇q", "x = 0 ⊢ ○(x = 0)", "◇p, ◇q ⊢ ◇(p ∧ q)"]
    {
        assert!(!is_proved(&sequent(fallacy)), "{fallacy}");
    }
}
