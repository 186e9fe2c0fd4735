//! Applies the rules about one state to random sequents. Where the evaluator finds the sequent
//! false, it must not find all the premises true.

use crate::catalogue::Catalogue;
use crate::kernel::{Code, Computation, Form, Rule, Step, apply};
use crate::logic::eval::{Evaluator, Limits};
use crate::logic::random::Random;
use crate::logic::{Binding, Op, Place, Sequent, Side, Term, Type};
use rayon::prelude::*;

const LIMITS: Limits = Limits { steps: 3_000, members: 128, samples: 4 };

/// Random terms for these patterns, which agree on the names that they share.
fn instances(random: &mut Random, patterns: &[Term]) -> Option<Vec<Term>> {
    let mut binding = Binding::default();
    let parts = || patterns.iter().flat_map(Term::subterms);
    for ty in parts().map(|part| part.op().binds().unwrap_or(part.ty())) {
        // Only the first choice for a name is taken.
        ty.for_each_given(&mut |name| _ = binding.fit_type(Type::given(name), random.basic_type()));
    }
    for part in parts() {
        let instance_of = |ty| binding.instantiate(&Term::universe(ty))?.ty().element();
        let term = match part.view() {
            (Op::Var(_, ty), _) if *ty == Type::PRED => random.formula(1),
            (Op::Var(_, ty), _) => random.term(instance_of(*ty)?, 1),
            (Op::Call(_), [arg]) if arg.loose() > 0 => {
                let ty = instance_of(arg.ty())?;
                let (variable, set) = (random.term(ty, 0), random.term(Type::set(ty), 1));
                variable.is_in(&set).or(&random.formula(0)).abstracted(&variable)
            }
            _ => continue,
        };
        binding.fit(part, &term);
    }
    patterns.iter().map(|pattern| binding.instantiate(pattern)).collect()
}

/// A formula with `term` in it, often under binders of its identifiers, and the path to it.
fn around(random: &mut Random, term: &Term) -> (Term, Vec<usize>) {
    let (mut formula, mut path) = (term.equals(&random.term(term.ty(), 1)), vec![0]);
    for _ in 0..random.rng.usize(..3) {
        let identifiers: Vec<&Term> =
            term.subterms().filter(|it| it.as_var().is_some() && it.ty().is_value()).collect();
        if let Some(identifier) = random.rng.choice(identifiers) {
            let binder = if random.rng.bool() { Op::Forall } else { Op::Exists };
            formula = Term::bind(binder, std::slice::from_ref(identifier), &formula);
            path.push(0);
        }
    }
    (formula, path)
}

fn computed(random: &mut Random, computation: Computation) -> Term {
    let ty = random.basic_type();
    let listed = |random: &mut Random, least| {
        Term::new(
            Op::Listed,
            &(0..random.rng.usize(least..4)).map(|_| random.term(ty, 0)).collect::<Vec<_>>(),
        )
    };
    match computation {
        Computation::InListed => random.term(ty, 1).is_in(&listed(random, 1)),
        Computation::SplitListed => listed(random, 2),
        Computation::Partition => {
            let sets = (0..random.rng.usize(1..5)).map(|_| match random.rng.u8(..3) {
                0 => random.term(Type::set(ty), 0),
                1 => listed(random, 1),
                _ => Term::unary(Op::Listed, &random.term(ty, 0)),
            });
            Term::new(Op::Partition, &sets.collect::<Vec<_>>())
        }
        Computation::OnePoint => {
            let variables = [random.term(ty, 0), random.term(ty, 0)];
            let guard = random.formula(1).and(&variables[0].equals(&random.term(ty, 1)));
            let rest = variables[0].is_in(&random.term(Type::set(ty), 1));
            match random.rng.bool() {
                true => Term::bind(Op::Forall, &variables, &guard.implies(&rest)),
                false => Term::bind(Op::Exists, &variables, &guard.and(&rest)),
            }
        }
        Computation::Numerals => {
            let ops =
                [Op::Add, Op::Sub, Op::Mul, Op::Div, Op::Mod, Op::Power, Op::Equal, Op::Less, Op::LessEq];
            Term::new(random.rng.choice(ops).unwrap(), &[(); 2].map(|()| Term::num(random.rng.i32(-3..4))))
        }
    }
}

/// A sequent and a step that is likely to apply to it.
fn random_use(random: &mut Random, rule: &Rule) -> Option<(Sequent, Step)> {
    let (mut sequent, mut step) = (Sequent::new([random.formula(1)], random.formula(1)), Step::new(rule));
    let patterns = rule.law().map_or(&[][..], |(patterns, _)| patterns);
    let mut terms = instances(random, patterns)?;
    match rule.form() {
        Form::Inference { conclusion, .. } => {
            step.terms = terms.split_off(1 + conclusion.hypotheses.len());
            step.hypotheses = (1..terms.len()).collect();
            sequent = terms[1..].iter().cloned().fold(sequent.proving(terms[0].clone()), Sequent::assuming);
        }
        Form::Lemma { .. } => step.terms = terms,
        form @ (Form::Rewrite { .. } | Form::Computed(_)) => {
            let term = if let Form::Computed(it) = form { computed(random, *it) } else { terms.pop()? };
            let (formula, path) = around(random, &term);
            let side = if random.rng.bool() { Side::Goal } else { Side::Hypothesis(0) };
            (sequent, step.place) = (sequent.replacing(side, formula), Some(Place { side, path }));
        }
        Form::Coded(code) => {
            // So few identifiers are in use that the names which are meant to be new often are not.
            let ty = if *code == Code::Induction { Type::INT } else { random.basic_type() };
            let (name, other, value) = (random.term(ty, 0), random.term(ty, 0), random.term(ty, 1));
            let claim = name.is_in(&random.term(Type::set(ty), 1)).or(&name.equals(&other));
            let bound = |binder| Term::bind(binder, std::slice::from_ref(&name), &claim);
            let chosen = random.rng.bool().then_some(other.clone());
            let (hypothesis, goal, term) = match code {
                Code::Mon => (Some(claim), None, None),
                Code::LeftToRight | Code::RightToLeft => {
                    (Some(name.equals(&value)), Some(around(random, &claim).0), None)
                }
                Code::AllLeft => (Some(bound(Op::Forall)), None, Some(value)),
                Code::AllRight => (None, Some(bound(Op::Forall)), chosen),
                Code::ExistsLeft => (Some(bound(Op::Exists)), Some(claim.clone()), chosen),
                Code::ExistsRight => (None, Some(bound(Op::Exists)), Some(value)),
                Code::Induction => (Some(name.equals(&value)), Some(claim), Some(name)),
                Code::DefinedLeft => {
                    let quotient = Term::binary(Op::Div, &Term::num(1), &random.term(Type::INT, 0));
                    (Some(claim.or(&quotient.equals(&quotient))), None, None)
                }
                Code::Name => (None, Some(claim), Some(random.term(ty, 0).equals(&value))),
                Code::Arithmetic | Code::Certified | Code::Oracle | Code::Temporal(_) => return None,
            };
            step.hypotheses = hypothesis.iter().map(|_| 1).collect();
            step.terms = term.into_iter().collect();
            sequent = hypothesis.into_iter().fold(sequent, Sequent::assuming);
            sequent.goal = goal.unwrap_or(sequent.goal);
        }
    }
    sequent.hypotheses.iter_mut().for_each(|it| it.is_defined = random.rng.u8(..4) > 0);
    Some((sequent, step))
}

/// The sequent as a formula, said of all values of the identifiers that `known` lacks.
fn closed(sequent: &Sequent, known: &Sequent) -> Term {
    let said =
        sequent.hypotheses.iter().flat_map(|it| it.condition().into_iter().chain([it.formula.clone()]));
    let formula = Term::all(said).implies(&sequent.goal);
    let is_new =
        |term: &&Term| term.ty().is_value() && term.as_var().is_some_and(|name| !known.mentions(name));
    let mut new: Vec<Term> = formula.subterms().filter(is_new).cloned().collect();
    new.sort();
    new.dedup();
    Term::bind(Op::Forall, &new, &formula)
}

/// Goes on until the step has been accepted, and the evaluator could tell whether the sequent holds,
/// for `wanted` valuations. A rule whose cases are nearly all rejected does not pass.
fn check(rule: &Rule, wanted: u64) -> Result<(), String> {
    let mut decided = 0;
    for seed in 0..10 * wanted {
        let mut random =
            Random::new(seed ^ rule.name().as_str().bytes().fold(0, |sum, it| u64::from(it) ^ sum << 5));
        let Some((sequent, step)) = random_use(&mut random, rule) else { continue };
        let Ok(premises) = apply(&sequent, &step) else { continue };
        let conclusion = closed(&sequent, &sequent);
        let given = Term::all(premises.iter().map(|premise| closed(premise, &sequent)));
        for _ in 0..3 {
            let valuation = random.valuation([&conclusion, &given]);
            let truth = |formula| Evaluator::new(&valuation, LIMITS).seeded(Some(seed)).truth(formula);
            let holds = truth(&conclusion);
            if holds == Ok(false) && truth(&given) == Ok(true) {
                return Err(format!("{} takes {sequent} to {given}, with {valuation:?}", rule.name()));
            }
            decided += u64::from(holds.is_ok());
        }
        if decided >= wanted {
            return Ok(());
        }
    }
    Err(format!("{} was tested only {decided} times", rule.name()))
}

#[test]
fn no_rule_takes_a_false_sequent_to_true_premises() {
    let complaint = |rule: &Rule| {
        let wanted = match rule.form() {
            Form::Coded(Code::Arithmetic | Code::Certified | Code::Oracle | Code::Temporal(_)) => {
                return None;
            }
            _ if rule.law().is_some_and(|(_, law)| law.is_temporal()) => return None,
            Form::Coded(_) | Form::Computed(_) => 450,
            _ => 36,
        };
        check(rule, wanted).err()
    };
    let complaints: Vec<String> =
        Catalogue::builtin().entries().par_iter().filter_map(|it| complaint(&it.rule)).collect();
    assert!(complaints.is_empty(), "{}", complaints.join("\n"));
}

#[test]
fn an_unsound_rule_is_caught() {
    let Form::Inference { premises, conclusion, .. } = super::rule("OR_L").form().clone() else { panic!() };
    let one_sided = Form::Inference { premises: premises[..1].to_vec(), conclusion, given: None };
    let complaint = check(&Rule::assumed("OR_L1".into(), one_sided), 120).unwrap_err();
    assert!(complaint.starts_with("OR_L1 takes"), "{complaint}");
}
