use super::tidy::tidied;
use crate::logic::testing::formula;

#[test]
fn a_precondition_reads_as_a_person_would_write_it() {
    for (raw, tidy) in [
        ("n + 1 ≤ d", "n < d"),
        ("n − 1 ∈ ℕ", "n > 0"),
        ("a + 1 + b − 1 < d", "a + b < d"),
        ("x − y ∈ 0 ‥ 9", "y ≤ x ∧ x ≤ y + 9"),
        ("card(A ∪ {p}) ≤ seats", "card(A) < seats"),
        ("(f <+ {p ↦ f(p) + 1})(p) ≤ 5", "f(p) < 5"),
        ("k + 1 ‥ j ≠ ∅", "k < j"),
        ("f ∪ {p ↦ v} ∈ A ⤔ B", "p ∈ A ∧ v ∈ B ∧ p ∉ dom(f) ∧ v ∉ ran(f)"),
        ("(A ∪ {p}) ∩ B = ∅", "p ∉ B"),
        ("∃x·x ∈ A", "A ≠ ∅"),
        ("∀x·x ∈ A ⇒ x ∈ B", "A ⊆ B"),
        ("¬(b = TRUE)", "b = FALSE"),
    ] {
        assert_eq!(tidied(&formula(raw), &Default::default()).to_string(), tidy);
    }
}
