//! Proves the derived lemmas that a refutation used, and splices those proofs into its certificate, so
//! that the kernel needs no law for them. Each proof is a fixed list of facts, among which clause
//! learning finds the contradiction with no further round.

use super::addition::Derived;
use super::encode::Problem;
use super::lambda::{Membership, are_pairs, matching_parts};
use super::laws::Scope;
use super::regions::Diagram;
use super::trim;
use crate::catalogue::RuleId;
use crate::kernel::{Certificate, Fact, Line, Literal, Reason};
use crate::logic::{Op, Term};
use crate::sat::{Answer, ClauseId};
use std::slice::from_ref;

const LEMMA_STEPS: usize = 2_000_000;

/// Where a fact of a refutation is in the whole certificate.
enum Source {
    Fact(usize),
    /// The line that states this claim.
    Lemma(usize, Term),
}

/// `conflict` is false without any decision. None if the time ran out.
pub fn certificate(problem: &mut Problem, conflict: ClauseId) -> Option<Certificate> {
    let refutation = trim::certificate(problem, conflict);
    if problem.derived.is_empty() {
        return Some(refutation);
    }
    let (mut whole, mut sources) = (Certificate::default(), Vec::new());
    // A lemma's facts take its place, which keeps the witnesses in order.
    for fact in refutation.facts {
        sources.push(match fact {
            Fact::Hypothesis(claim) if problem.derived.contains_key(&claim) => {
                Source::Lemma(append_proof(&mut whole, prove(problem, &claim)?, &claim), claim)
            }
            fact => Source::Fact(push(&mut whole.facts, fact)),
        });
    }
    let mut moved: Vec<usize> = Vec::new();
    for Line { clause, reason } in refutation.lines {
        let reason = match reason {
            Reason::Fact(index) => match &sources[index] {
                Source::Fact(index) => Reason::Fact(*index),
                Source::Lemma(line, claim) => {
                    let clause = with_literal(clause.clone(), claim, false);
                    let consequence = push(&mut whole.lines, Line { clause, reason: Reason::Connective });
                    Reason::Resolution(vec![*line, consequence])
                }
            },
            Reason::Resolution(cited) => Reason::Resolution(cited.iter().map(|it| moved[*it]).collect()),
            other => other,
        };
        moved.push(push(&mut whole.lines, Line { clause, reason }));
    }
    Some(whole)
}

fn push<T>(items: &mut Vec<T>, item: T) -> usize {
    items.push(item);
    items.len() - 1
}

fn with_literal(mut clause: Vec<Literal>, atom: &Term, is_positive: bool) -> Vec<Literal> {
    clause.push(Literal { atom: atom.clone(), is_positive });
    clause
}

/// Turns a refutation of `¬claim` into lines that end in `claim`, and gives the last of them.
fn append_proof(whole: &mut Certificate, proof: Certificate, claim: &Term) -> usize {
    let place = |fact| (!matches!(fact, Fact::NegatedGoal)).then(|| push(&mut whole.facts, fact));
    let places: Vec<Option<usize>> = proof.facts.into_iter().map(place).collect();
    let first = whole.lines.len();
    whole.lines.extend(proof.lines.into_iter().map(|Line { clause, reason }| match reason {
        Reason::Fact(index) => match places[index] {
            Some(index) => Line { clause, reason: Reason::Fact(index) },
            None => Line { clause: with_literal(clause, claim, true), reason: Reason::Connective },
        },
        Reason::Resolution(cited) => Line {
            clause: with_literal(clause, claim, true),
            reason: Reason::Resolution(cited.iter().map(|it| first + it).collect()),
        },
        reason => Line { clause, reason },
    }));
    whole.lines.len() - 1
}

fn prove(outer: &mut Problem, claim: &Term) -> Option<Certificate> {
    let lemma = outer.derived.get(claim)?.clone();
    // For a λ, sets and quantifiers stay folded: the facts given say all that is needed.
    let scope = if matches!(lemma, Derived::Regions(..)) { Scope::All } else { Scope::Arithmetic };
    let mut problem = outer.for_lemma(scope, LEMMA_STEPS);
    problem.assume(Fact::NegatedGoal, &claim.negated(), 0);
    match &lemma {
        Derived::Member(membership) => state_membership(&mut problem, membership)?,
        Derived::Domain(pair) | Derived::Value(pair) => state_value(&mut problem, pair)?,
        Derived::Regions(set, circles) => {
            Diagram::new(set, circles).steps.into_iter().for_each(|step| problem.add(step, 0));
        }
    }
    let Answer::Refuted(conflict) = problem.sat.solve(&mut problem.effort) else { return None };
    certificate(&mut problem, conflict)
}

fn state_law(problem: &mut Problem, id: RuleId, term: &Term) -> Option<Term> {
    let formula = id.rule().fact_about(from_ref(term))?;
    problem.assume(Fact::Law(id.rule().clone(), vec![term.clone()]), &formula, 0);
    Some(formula)
}

fn state_instance(problem: &mut Problem, existential: &Term, values: &[Term]) -> Option<()> {
    let formula = existential.instance(values)?.implies(existential);
    problem.assume(Fact::Instance(existential.clone(), values.to_vec()), &formula, 0);
    Some(())
}

/// The one-point rule for pairs: any witnesses of the membership equal the values, which may then
/// take their places.
fn state_membership(problem: &mut Problem, membership: &Membership) -> Option<()> {
    let existential = state_law(problem, RuleId::IN_SETOF, &membership.atom())?.at(&[1])?.clone();
    state_instance(problem, &existential, &membership.values)?;
    let mut terms: Vec<Term> = membership.values.iter().map(|it| problem.skolem_constant(it.ty())).collect();
    let witnessed = existential.instance(&terms)?;
    problem.assume(Fact::Witness(existential.clone(), terms.clone()), &existential.implies(&witnessed), 0);
    for built in [witnessed.at(&[1, 1])?, &membership.built] {
        for (left, right) in matching_parts(&membership.member, built) {
            if are_pairs(left, right) {
                state_law(problem, RuleId::EQ_PAIR, &left.equals(right))?;
            }
        }
    }
    // Congruence does not reach under a binder, but it does reach the member of a comprehension.
    for (at, value) in membership.values.iter().enumerate() {
        let such = Term::bind(Op::SetOf, from_ref(&terms[at]), &existential.instance(&terms)?);
        state_law(problem, RuleId::IN_SETOF, &terms[at].is_in(&such))?;
        state_law(problem, RuleId::IN_SETOF, &value.is_in(&such))?;
        terms[at] = value.clone();
    }
    Some(())
}

/// The pair puts its argument in the domain, and there the function's value makes a pair too.
fn state_value(problem: &mut Problem, pair: &Membership) -> Option<()> {
    let [argument, value] = pair.member.args() else { return None };
    let application = Term::binary(Op::Apply, &pair.set, argument);
    let in_domain = argument.is_in(&Term::unary(Op::Dom, &pair.set));
    let definition = state_law(problem, RuleId::IN_DOM, &in_domain)?;
    state_instance(problem, definition.at(&[1])?, from_ref(value))?;
    state_law(problem, RuleId::APPLY_IN, &application)?;
    state_membership(problem, pair)?;
    let member = Term::binary(Op::Pair, argument, &application);
    state_membership(problem, &Membership { member, ..pair.clone() })
}
