//! The certificates of real proofs, corrupted.

use super::{example, on_big_stack, sequents};
use crate::auto::{Budget, prove, refute_quickly};
use crate::kernel::{Certificate, Fact, Proof, Reason, Step};
use crate::logic::{Int, Op, Sequent, Side, Term};
use fastrand::Rng;
use std::sync::{Arc, LazyLock};
use std::time::Duration;

type Corruption = fn(&mut Certificate, &mut Rng) -> Option<()>;

const CORRUPTIONS: [(&str, Corruption); 5] = [
    ("multiplier", change_multiplier),
    ("sign", flip_literal),
    ("literal", drop_literal),
    ("fact", negate_fact),
    ("last line", |certificate, _| certificate.lines.pop().map(drop)),
];

/// The steps that close their goals by a certificate, in the proofs of the examples.
static CERTIFIED: LazyLock<Vec<(Sequent, Step)>> = LazyLock::new(|| {
    let goals =
        ["valid.seq", "bank.eventb", "search.eventb", "transfer.eventb"].map(|it| sequents(it, example(it)));
    let proof = |(_, goal): &(String, Sequent)| prove(goal, &Budget::new(Duration::from_secs(5)));
    let (mut pending, mut found) = (goals.iter().flatten().filter_map(proof).collect::<Vec<_>>(), Vec::new());
    while let Some(proof) = pending.pop() {
        let step = proof.step().filter(|step| step.certificate.is_some() && proof.premises().is_empty());
        found.extend(step.map(|step| (proof.sequent().clone(), step.clone())));
        pending.extend_from_slice(proof.premises());
    }
    found
});

fn any_of<T>(items: impl Iterator<Item = T>, rng: &mut Rng) -> Option<T> {
    rng.choice(items.collect::<Vec<_>>())
}

fn change_multiplier(certificate: &mut Certificate, rng: &mut Rng) -> Option<()> {
    let lists = certificate.lines.iter_mut().filter_map(|line| match &mut line.reason {
        Reason::Linear(multipliers) if multipliers.len() > 1 => Some(multipliers),
        _ => None,
    });
    any_of(lists.flatten(), rng).map(|it| *it = &*it * Int::from(*rng.choice(&[-1, 0, 2]).unwrap()))
}

fn flip_literal(certificate: &mut Certificate, rng: &mut Rng) -> Option<()> {
    any_of(certificate.lines.iter_mut().flat_map(|line| &mut line.clause), rng)
        .map(|it| it.is_positive ^= true)
}

fn drop_literal(certificate: &mut Certificate, rng: &mut Rng) -> Option<()> {
    let line = any_of(certificate.lines.iter_mut().filter(|line| !line.clause.is_empty()), rng)?;
    line.clause.remove(rng.usize(..line.clause.len()));
    Some(())
}

fn negate_fact(certificate: &mut Certificate, rng: &mut Rng) -> Option<()> {
    let formulas = certificate.facts.iter_mut().filter_map(|fact| match fact {
        Fact::Hypothesis(it) | Fact::Instance(it, _) | Fact::Witness(it, _) => Some(it),
        Fact::NegatedGoal | Fact::Law(..) => None,
    });
    any_of(formulas, rng).map(|it| *it = it.negated())
}

/// The certificate with `to` for `from` throughout, as a forger would adapt it.
fn adapted(certificate: &Certificate, from: &Term, to: &Term) -> Certificate {
    let (mut forged, pair) = (certificate.clone(), [(from.clone(), to.clone())]);
    let mut terms: Vec<&mut Term> =
        forged.lines.iter_mut().flat_map(|it| &mut it.clause).map(|it| &mut it.atom).collect();
    for fact in &mut forged.facts {
        match fact {
            Fact::Hypothesis(formula) => terms.push(formula),
            Fact::Law(_, about) => terms.extend(about),
            Fact::Instance(formula, values) | Fact::Witness(formula, values) => {
                terms.extend(values.iter_mut().chain([formula]))
            }
            Fact::NegatedGoal => {}
        }
    }
    terms.into_iter().for_each(|term| *term = term.substituted(&pair));
    forged
}

/// A closed part of a sequent, and something slightly different.
fn slip(sequent: &Sequent, rng: &mut Rng) -> Option<(Term, Term)> {
    let altered = |part: &Term| {
        let other = match part.view() {
            (Op::Num(value), _) => Term::num(value + Int::ONE),
            (Op::LessEq, args) => Term::new(Op::Less, args),
            (Op::Add, args) => Term::new(Op::Sub, args),
            (Op::Union, args) => Term::new(Op::Inter, args),
            (Op::Less | Op::Subset | Op::Implies, [left, right]) => {
                part.with_args(&[right.clone(), left.clone()])
            }
            (Op::In | Op::Equal, _) => part.negated(),
            _ => return None,
        };
        (part.loose() == 0).then(|| (part.clone(), other))
    };
    any_of(sequent.formulas().flat_map(Term::subterms).filter_map(altered), rng)
}

fn is_accepted(sequent: &Sequent, step: &Step, certificate: Certificate) -> bool {
    Proof::open(sequent.clone()).by(Step { certificate: Some(Arc::new(certificate)), ..step.clone() }).is_ok()
}

/// A few may pass, as when the literal that was dropped was not needed.
#[test]
fn corrupted_certificates_are_refused() {
    on_big_stack(|| {
        let mut rng = Rng::with_seed(1);
        for (name, corrupt) in CORRUPTIONS {
            let (mut tried, mut accepted) = (0, 0);
            for (sequent, step) in CERTIFIED.iter().flat_map(|it| [it; 4]) {
                let mut certificate = step.certificate.as_deref().unwrap().clone();
                assert!(is_accepted(sequent, step, certificate.clone()));
                if corrupt(&mut certificate, &mut rng).is_some() {
                    tried += 1;
                    accepted += usize::from(is_accepted(sequent, step, certificate));
                }
            }
            println!("{name}: {accepted} of {tried} accepted");
            assert!(tried >= 50 && 20 * accepted <= tried, "{name}");
        }
    });
}

#[test]
fn no_certificate_proves_a_sequent_that_a_slip_has_made_false() {
    on_big_stack(|| {
        let (mut rng, mut false_sequents) = (Rng::with_seed(2), 0);
        for (sequent, step) in CERTIFIED.iter().flat_map(|it| [it; 2]) {
            let Some((from, to)) = slip(sequent, &mut rng) else { continue };
            let changed = |formula: &Term| formula.substituted(&[(from.clone(), to.clone())]);
            let wrong = match rng.bool() {
                true => sequent.replacing(Side::Goal, changed(&sequent.goal)),
                false => Sequent::new(sequent.assumptions().map(changed), changed(&sequent.goal)),
            };
            if wrong == *sequent || !refute_quickly(&wrong).is_some_and(|found| found.is_confirmed()) {
                continue;
            }
            false_sequents += 1;
            let honest = step.certificate.as_deref().unwrap();
            for mut certificate in [honest.clone(), adapted(honest, &from, &to)] {
                for _ in 0..8 {
                    assert!(!is_accepted(&wrong, step, certificate.clone()), "{wrong}");
                    rng.choice(&CORRUPTIONS[..4]).unwrap().1(&mut certificate, &mut rng);
                }
            }
        }
        println!("{false_sequents} false sequents");
        assert!(false_sequents >= 40);
    });
}
