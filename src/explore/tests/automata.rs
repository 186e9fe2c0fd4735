//! The automata that are printed, against their formulas and against SPIN.

use super::random::Random;
use super::*;
use crate::logic::{Signature, Term, parse_temporal_freely};
use crate::model::Fairness;
use fastrand::Rng;
use std::collections::BTreeSet;

fn automaton(text: &str) -> FormulaAutomaton {
    FormulaAutomaton::new(text, false).unwrap_or_else(|error| panic!("{text}: {error}"))
}

fn formula(rng: &mut Rng, depth: u32) -> String {
    if depth == 0 {
        return ["p", "q", "r"][rng.usize(..3)].into();
    }
    let (inner, lower) = (formula(rng, depth - 1), rng.u32(..depth));
    if rng.bool() {
        return format!("{}({inner})", ["¬", "□", "◇", "□", "◇", "○", "⊖", "⟐"][rng.usize(..8)]);
    }
    let infix = ["∧", "∨", "⇒", "⇔", "U", "W", "R", "S"][rng.usize(..8)];
    format!("({inner}) {infix} ({})", formula(rng, lower))
}

/// Runs the automaton as printed on a word, whose letters are the names that are true.
fn accepts(text: &str, word: &[String], back: usize) -> bool {
    let mut states: Vec<(bool, Vec<(usize, &str)>)> = Vec::new();
    for line in text.lines().skip(1) {
        if let Some((to, label)) = line.strip_prefix("  → s").and_then(|it| it.split_once("  ")) {
            states.last_mut().unwrap().1.push((to.parse().unwrap(), label));
        } else if line.starts_with('s') {
            states.push((line.ends_with("accepting"), Vec::new()));
        }
    }
    let fits = |label: &str, letter: &str| {
        let holds =
            |it: &str| it == "⊤" || it.starts_with('¬') != letter.contains(it.trim_start_matches('¬'));
        label.split(" ∨ ").any(|product| product.trim_matches(['(', ')']).split(" ∧ ").all(holds))
    };
    let after = |start: (usize, usize)| {
        let (mut found, mut pending) = (BTreeSet::new(), vec![start]);
        while let Some((state, at)) = pending.pop() {
            let next = if at + 1 == word.len() { back } else { at + 1 };
            let moves = states[state].1.iter().filter(|(_, label)| fits(label, &word[at]));
            pending.extend(moves.map(|(to, _)| (*to, next)).filter(|it| found.insert(*it)));
        }
        found
    };
    after((0, 0)).into_iter().any(|pair| states[pair.0].0 && after(pair).contains(&pair))
}

#[test]
fn a_printed_automaton_accepts_the_lassos_that_satisfy_its_formula() {
    let (mut rng, mut accepted) = (Rng::with_seed(1), 0);
    for round in 0..400 {
        let (text, is_negated) = (formula(&mut rng, 2 + round % 3), rng.bool());
        let term = parse_temporal_freely(&text, &Signature::default()).unwrap();
        let printed = FormulaAutomaton::new(&text, is_negated).unwrap().text();
        for _ in 0..10 {
            let length = rng.usize(1..6);
            let word: Vec<String> =
                (0..length).map(|_| "pqr".chars().filter(|_| rng.bool()).collect()).collect();
            let back = rng.usize(..length);
            let mut atom = |atom: &Term, at: usize| truth(atom, &word[at]);
            let expected = naive::on_lasso(&term, length, back, &mut atom)[0] != is_negated;
            assert_eq!(accepts(&printed, &word, back), expected, "{word:?} from {back}\n{printed}");
            accepted += usize::from(expected);
        }
    }
    assert!((1500..2500).contains(&accepted), "{accepted}");
}

fn truth(formula: &Term, letter: &str) -> bool {
    use crate::logic::Op;
    match formula.view() {
        (Op::Not, [p]) => !truth(p, letter),
        (Op::And, [p, q]) => truth(p, letter) && truth(q, letter),
        (Op::Or, [p, q]) => truth(p, letter) || truth(q, letter),
        (Op::Implies, [p, q]) => !truth(p, letter) || truth(q, letter),
        (Op::Iff, [p, q]) => truth(p, letter) == truth(q, letter),
        _ => letter.contains(formula.as_var().unwrap().as_str()),
    }
}

#[test]
fn the_usual_formulas_have_their_usual_sizes() {
    for (text, states) in [
        ("□p", 1),
        ("◇p", 2),
        ("□◇p", 2),
        ("◇□p", 2),
        ("p U q", 2),
        ("□(p ⇒ ◇q)", 2),
        ("□◇p ∧ □◇q", 3),
        ("□p ∧ ◇¬p", 1),
    ] {
        let printed = automaton(text).text();
        assert_eq!(printed.lines().filter(|it| it.starts_with('s')).count(), states, "{printed}");
    }
    assert!(automaton("□((p ∧ q) ∨ (p ∧ ¬q))").text().ends_with("s0  p"));
    let long = automaton("□◇a ∧ □◇b ∧ □◇c ∧ □◇d ∧ □◇e ∧ □◇f ∧ □◇g ∧ □◇h").text();
    assert!(long.contains("s0  ¬a\n") && !long.contains('∨'), "{long}");
}

#[test]
fn spins_notation_is_grouped_as_spin_does() {
    let body = |text: &str| automaton(text).text().split_once('\n').unwrap().1.to_owned();
    for (spin, ours) in [
        ("p -> q -> r", "(p ⇒ q) ⇒ r"),
        ("p || q && []r", "p ∨ (q ∧ □r)"),
        ("[]p stronguntil q until r", "((□p) U q) U r"),
        ("always (p implies eventually !q)", "□(p ⇒ ◇¬q)"),
    ] {
        assert_eq!(body(spin), body(ours), "{spin}");
    }
    for text in ["", "[](P@cs", "P@cs U", "([]P@cs) + 1", "a[/*] U P@cs", "P@cs }", "AG p"] {
        assert!(FormulaAutomaton::new(text, false).is_err(), "{text}");
    }
    let is_too_deep = || FormulaAutomaton::new(&"(".repeat(5000), false).is_err();
    assert!(crate::stack::spawn(is_too_deep).unwrap().join().unwrap());
}

#[test]
fn atoms_stay_text() {
    let spin = automaton("[](P[1]@cs -> (a[i] & 1) % 2 == len(c))");
    assert!(spin.never_claim().unwrap().contains("!(P[1]@cs) || ((a[i] & 1) % 2 == len(c))"));
    assert!(spin.dot().contains("(a[i] &amp; 1)"));
    assert!(automaton("□(f(i) mod 2 ≠ −1)").never_claim().unwrap().contains("!((f[i] % 2) == (-1))"));
    assert!(automaton("□(x ∈ ℕ)").never_claim().unwrap_err().to_string().contains("`x ∈ ℕ`"));
}

#[test]
#[ignore = "needs spin and gcc"]
fn spin_gives_our_verdicts_with_our_never_claims() {
    let mut statuses = Vec::new();
    for seed in 0..3 {
        let mut random = Random { rng: Rng::with_seed(seed), variables: &[("x", 4), ("y", 3)] };
        let blueprint = random.blueprint(4);
        let mut formulas: Vec<_> = (0..20).map(|_| random.temporal(3, &[""], true)).collect();
        formulas.extend(
            [("⊤", "true"), ("⊥", "false")]
                .map(|(ours, promela)| random::Text { ours: ours.into(), promela: promela.into() }),
        );
        let mut source = spin::promela(&random, &blueprint, &[]);
        for (index, formula) in formulas.iter().enumerate() {
            // Only SPIN's notation has `implies`.
            let text = if index % 2 == 0 {
                formula.ours.clone()
            } else {
                format!("true implies {}", formula.promela)
            };
            let claim = FormulaAutomaton::new(&text, true).unwrap().never_claim().unwrap();
            source += &format!("{}\n", claim.replacen("never", &format!("never c{index}"), 1));
        }
        let folder = tempfile::tempdir().unwrap();
        std::fs::write(folder.path().join("m.pml"), &source).unwrap();
        spin::output(folder.path(), "spin", &["-a", "-o2", "m.pml"]);
        spin::output(folder.path(), "gcc", &["-w", "-O0", "-DNOREDUCE", "-o", "pan", "pan.c"]);
        let setup = random.setup(&blueprint, &[Fairness::Unfair; 4], false);
        for (index, formula) in formulas.iter().enumerate() {
            let status = ask(&setup, Logic::Ltl, &formula.ours, Questions::default()).status;
            let said = spin::output(folder.path(), "pan", &["-a", "-n", "-w14", "-N", &format!("c{index}")]);
            let expected = if status == Status::Holds { "errors: 0" } else { "errors: 1" };
            assert!(said.contains(expected), "c{index} {status}\n{source}\n{said}");
            statuses.push(status);
        }
    }
    for status in [Status::Holds, Status::Fails] {
        assert!(statuses.iter().filter(|it| **it == status).count() > 15, "few are {status}");
    }
}
