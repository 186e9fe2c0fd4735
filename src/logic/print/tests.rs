use super::*;
use crate::logic::testing::{expression, formula};
use crate::logic::{Arrow, Notation, Op, Type, parse_term, to_ascii};
use fastrand::Rng;
use unicode_width::UnicodeWidthStr;

#[test]
fn these_print_as_written() {
    for text in [
        "(P ∧ Q) ∧ R ∧ ¬¬P ⇒ ¬(a = b) ∨ a ≠ b ∨ a ≥ b",
        "a − (b − c) − (−1) = −a + (−(a ∗ b)) ∗ 2 ^ (n + 1)",
        "(A ∪ B ∪ (A ∪ B)) ∖ (A ∩ B) ⊈ (f <+ g)∼[A]",
        "a ↦ b ↦ (c ↦ d) ∈ S × T × (S × U)",
        "r ∈ S <<-> (T ⤖ U)",
        "(λx ↦ (y ↦ z)·x < y + z ∣ x) = f",
        "{x ∣ x > 0} = {x,y·x < y ∣ x + y} ∪ dom({x ↦ y ∣ x < y})",
        "(⋃x·x > 0 ∣ {x}) = inter({A ∣ 1 ∈ A})",
        "x > 0 ∧ (∀x·x > 0) ∧ `NAT` = `a b`",
        "A = {z ∣ ∃x·x > 0 ∧ z = x}",
    ] {
        assert_eq!(formula(text).to_string(), text);
    }
}

#[test]
fn a_bound_variable_is_renamed_rather_than_capture() {
    let instance = formula("∀y·∃x·x > y + x0").instance(&[Term::var("x", Type::INT)]).unwrap();
    assert_eq!(instance.to_string(), "∃x1·x1 > x + x0");
    assert_eq!(
        formula("∀S ⦂ T·∃y·y = S").instance(&[expression("y ⦂ T")]).unwrap().to_string(),
        "∃y0·y0 = y"
    );
}

#[test]
fn types_are_written_only_where_they_are_needed() {
    assert_eq!(print_exact(&formula("∀x·x ∈ S")), "∀x·x ∈ S");
    assert_eq!(print_exact(&formula("∀x·x = x")), "∀x·x = x");
    assert_eq!(print_exact(&formula("∀x ⦂ S·x = x")), "∀x ⦂ S·x = x");
    assert_eq!(print_exact(&expression("∅ ⦂ S ↔ ℤ")), "∅ ⦂ ℙ(S × ℤ)");
}

#[test]
fn spans_follow_the_terms_paths() {
    let printed = print(&formula("∀x,y·(x + 1) ∗ 2 > y ∧ f ≠ (λz·z ∈ ℕ ∣ −z)"));
    let at = |printed: &Printed, path: &[usize]| printed.text[printed.span(path).unwrap()].to_string();
    assert_eq!(at(&printed, &[0, 0, 0, 1, 0]), "x + 1");
    assert_eq!(at(&printed, &[0, 0, 1, 0]), "f ≠ (λz·z ∈ ℕ ∣ −z)");
    assert_eq!(at(&printed, &[0, 0, 1, 0, 1, 0, 0, 1, 1, 1]), "−z");
    assert_eq!(printed.span(&[1]), None);
    assert_eq!(printed.path_at(printed.text.find('2').unwrap()), Some(vec![0, 0, 0, 1, 1]));
    assert_eq!(at(&printed.into_ascii(), &[0, 0, 1, 0, 1, 0, 0, 0]), "z : NAT");
}

fn wrapped(printed: &Printed, width: usize) -> Vec<String> {
    printed.wrap(width).into_iter().map(|line| " ".repeat(line.indent) + &printed.text[line.range]).collect()
}

#[test]
fn lines_break_at_the_outermost_connectives() {
    let printed = print(&formula("(a > 0 ∧ b > 0) ∨ (a + b < d ∧ c = 0 ∧ n = a + b + c) ∨ c > 0 ∨ n = 0"));
    assert_eq!(wrapped(&printed, 80).len(), 1);
    assert_eq!(
        wrapped(&printed, 24),
        ["(a > 0 ∧ b > 0)", "∨ (a + b < d ∧ c = 0", "  ∧ n = a + b + c)", "∨ c > 0 ∨ n = 0"]
    );
}

/// Terms grown by applying random operators to earlier ones, in every notation, with bound
/// variables that are often named like free ones.
fn grown(rng: &mut Rng, count: usize) -> Vec<Term> {
    use Op::*;
    let leaves = "0; −3; ℕ1; ℤ; BOOL; TRUE; S; succ; pred; ∅ ⦂ ℙ(ℤ); ∅ ⦂ S ↔ S; id ⦂ S ↔ S; prj1 ⦂ S × ℤ ↔ S; prj2 ⦂ S × ℤ ↔ ℤ";
    let variables =
        ["x ⦂ ℤ", "y ⦂ ℤ", "a ⦂ S", "A ⦂ ℙ(S)", "r ⦂ S ↔ S", "o", "`or` ⦂ ℙ(ℙ(ℤ))"].map(expression);
    let mut pool: Vec<Term> =
        leaves.split(';').map(expression).chain(["P", "⊥", "F(1)"].map(formula)).collect();
    pool.extend(variables.clone());
    let mut ops =
        vec![Not, And, Or, Implies, Iff, Equal, Less, LessEq, In, Subset, ProperSubset, Finite, Partition];
    ops.extend([
        BoolOf, Neg, Add, Sub, Mul, Div, Mod, Power, Card, Min, Max, Interval, Listed, Union, Inter, Minus,
    ]);
    ops.extend([
        Product, PowerSet, PowerSet1, UnionAll, InterAll, Pair, Dom, Ran, Inverse, Apply, Image, Override,
    ]);
    ops.extend([
        DomRestrict,
        DomSubtract,
        RanRestrict,
        RanSubtract,
        Forward,
        Backward,
        DirectProduct,
        Parallel,
    ]);
    ops.push(Arrow(self::Arrow::ALL[rng.usize(..11)]));
    while pool.len() < count {
        let (op, form) = (&ops[rng.usize(..ops.len())], rng.u8(..24));
        let attempt = |_| {
            let [a, b] = [(); 2].map(|()| pool[rng.usize(..pool.len())].clone());
            let bound = [(); 2].map(|()| variables[rng.usize(..variables.len())].clone());
            let name = Notation::Named(["x", "a", "S", "F", "x0"][rng.usize(..5)].into());
            let named = |binder: fn(Type) -> Op| {
                Term::written(binder(bound[0].ty()), &[a.abstracted(&bound[0])], name)
            };
            let pair = Term::new(Pair, &bound);
            match form {
                0 => named(Forall),
                1 => named(Exists),
                2 => named(SetOf),
                3 => Term::comprehension(&bound[..rng.usize(1..3)], &a, &b),
                4 => Term::comprehension(&bound, &a, &Term::binary(Pair, &pair, &b)),
                5 => Term::comprehension(&bound, &a, &pair),
                6 => Term::written(Not, &[Term::new(op.clone(), &[a, b])], Notation::Struck),
                7 => Term::written(op.clone(), &[a, b], Notation::Flipped),
                _ => Term::new(op.clone(), &[a, b][..rng.usize(1..3)]),
            }
        };
        let found = (0..30).map(attempt).find(|term| term.ty() != Type::INVALID && term.size() < 40);
        pool.extend(found);
    }
    pool
}

#[test]
fn printed_terms_parse_back_and_wrap_without_loss() {
    for seed in 0..11 {
        let mut rng = Rng::with_seed(seed);
        for term in grown(&mut rng, 250) {
            let mut signature = Signature::default();
            signature.include(&term);
            for text in [print_exact(&term), write(&term, Types::Shown).text] {
                for text in [to_ascii(&text), text] {
                    assert_eq!(parse_term(&text, &signature).as_ref(), Ok(&term), "{text}");
                }
            }
            let (printed, width) = (print(&term).into_ascii(), rng.usize(1..40));
            assert!(printed.text.is_ascii(), "{}", printed.text);
            assert!(
                printed
                    .spans()
                    .all(|(path, span)| term.at(&path).is_some() && !printed.text[span].is_empty())
            );
            let lines = wrapped(&printed, width);
            assert!(lines.iter().all(|line| line.width() <= width), "{lines:?}");
            assert_eq!(lines.concat().replace(' ', ""), printed.text.replace(' ', ""));
        }
    }
}
