//! The meaning of a run, straight from the definitions.

use super::*;
use crate::logic::eval::{self, Evaluator, Valuation, Value};
use crate::logic::{Declared, Mention, Modality, Op, Term};
use crate::model::{Fairness, primed};

pub type State = Vec<Option<Value>>;

fn assign(valuation: &mut Valuation, names: impl IntoIterator<Item = Term>, values: &[Option<Value>]) {
    for (name, value) in names.into_iter().zip(values) {
        value.iter().for_each(|value| _ = valuation.set(name.as_var().unwrap(), value.clone()));
    }
}

fn in_state(setup: &Setup, state: &State) -> Valuation {
    let mut valuation = setup.instance.valuation.clone();
    assign(&mut valuation, setup.variables.clone(), state);
    valuation
}

fn truth(formula: &Term, valuation: &Valuation) -> Option<bool> {
    Evaluator::new(valuation, eval::Limits::default()).truth(formula).ok()
}

pub fn holds(setup: &Setup, formula: &Term, state: &State) -> bool {
    truth(formula, &in_state(setup, state)).unwrap()
}

pub fn leads(
    setup: &Setup,
    transition: usize,
    from: &State,
    to: &State,
    arguments: &[Option<Value>],
) -> bool {
    let (mut valuation, event) = (in_state(setup, from), &setup.system.transitions[transition]);
    assign(&mut valuation, setup.variables.iter().map(primed), to);
    assign(&mut valuation, event.parameters.clone(), arguments);
    let clauses = event.guards.iter().chain(event.actions.iter().map(|action| &action.clause));
    let kept = setup.system.variables.iter().filter(|it| !event.assigned().any(|other| other == *it));
    let parts = clauses.map(|it| it.formula.clone()).chain(kept.map(|it| primed(it).equals(it)));
    truth(&Term::all(parts), &valuation).unwrap()
}

pub fn enabled(setup: &Setup, state: &State) -> Vec<bool> {
    setup.system.transitions.iter().map(|it| holds(setup, &it.enabled(), state)).collect()
}

/// `cycle` has what is enabled before each of its steps, and that step.
pub fn is_fair(fairness: &[Fairness], cycle: &[(&[bool], Cause)]) -> bool {
    fairness.iter().enumerate().all(|(index, fairness)| {
        cycle.iter().any(|(_, cause)| *cause == Cause::Transition(index))
            || match fairness {
                Fairness::Unfair => true,
                Fairness::Just => cycle.iter().any(|(enabled, _)| !enabled[index]),
                Fairness::Compassionate => cycle.iter().all(|(enabled, _)| !enabled[index]),
            }
    })
}

/// Likewise for the members of a family. `steps` are those of the cycle, and the one before.
fn is_fair_to_each(setup: &Setup, transition: usize, owed: Fairness, steps: &[Step]) -> bool {
    let (event, signature) = (&setup.system.transitions[transition], setup.signature(""));
    let Some(Declared::Abbreviation(members)) = signature.get(Mention::Enabled.of_members(&event.name))
    else {
        panic!("{} is no family", event.name)
    };
    let value = |term: &Term, valuation: &Valuation| {
        Evaluator::new(valuation, eval::Limits::default()).value(term).unwrap()
    };
    let enabled: Vec<Value> =
        steps.iter().map(|step| value(members, &in_state(setup, &step.state))).collect();
    let taken = steps[1..].iter().filter(|it| it.cause == Cause::Transition(transition)).map(|step| {
        let mut valuation = Valuation::default();
        assign(&mut valuation, event.parameters.clone(), &step.arguments);
        value(&event.index().unwrap(), &valuation)
    });
    let taken: Vec<Value> = taken.collect();
    enabled.iter().flat_map(|it| it.as_set().unwrap()).filter(|it| !taken.contains(it)).all(|member| {
        match owed {
            Fairness::Unfair => true,
            Fairness::Just => enabled.iter().any(|it| !it.as_set().unwrap().contains(member)),
            Fairness::Compassionate => false,
        }
    })
}

/// The truth of a formula at each of `length` positions, after the last of which comes `back`.
pub fn on_lasso(
    formula: &Term,
    length: usize,
    back: usize,
    atom: &mut dyn FnMut(&Term, usize) -> bool,
) -> Vec<bool> {
    // Each past operator may take one more round of the cycle to settle.
    let rounds = formula.subterms().filter(|it| matches!(it.op(), Op::Temporal(it) if it.is_past())).count();
    let more = rounds * (length - back);
    let mut atom =
        |it: &Term, at: usize| atom(it, if at < back { at } else { back + (at - back) % (length - back) });
    on_unrolled(formula, length + more, back + more, &mut atom)[..length].to_vec()
}

fn on_unrolled(
    formula: &Term,
    length: usize,
    back: usize,
    atom: &mut dyn FnMut(&Term, usize) -> bool,
) -> Vec<bool> {
    if !formula.is_temporal()
        && (!formula.mentions_step() || formula.args().is_empty() || formula.taken_member().is_some())
    {
        return (0..length).map(|at| atom(formula, at)).collect();
    }
    let parts: Vec<Vec<bool>> = formula.args().iter().map(|it| on_unrolled(it, length, back, atom)).collect();
    let (p, q) = (&parts[0], parts.last().unwrap());
    let truth = |at: usize| {
        let mut future = (at..length).chain(back..length);
        let mut past = (0..=at).rev();
        match formula.op() {
            Op::Temporal(Modality::Previous) => at > 0 && p[at - 1],
            Op::Temporal(Modality::WeakPrevious) => at == 0 || p[at - 1],
            Op::Temporal(Modality::Once) => past.any(|it| p[it]),
            Op::Temporal(Modality::SoFar) => past.all(|it| p[it]),
            Op::Temporal(Modality::Since) => past.find(|it| q[*it] || !p[*it]).is_some_and(|it| q[it]),
            Op::Temporal(Modality::BackTo) => past.find(|it| q[*it] || !p[*it]).is_none_or(|it| q[it]),
            Op::Not => !p[at],
            Op::And => p[at] && q[at],
            Op::Or => p[at] || q[at],
            Op::Implies => !p[at] || q[at],
            Op::Iff => p[at] == q[at],
            Op::Temporal(Modality::Always) => future.all(|it| p[it]),
            Op::Temporal(Modality::Eventually) => future.any(|it| p[it]),
            Op::Temporal(Modality::Next) => p[future.nth(1).unwrap()],
            Op::Temporal(Modality::Until) => future.find(|it| q[*it] || !p[*it]).is_some_and(|it| q[it]),
            Op::Temporal(Modality::Unless) => future.find(|it| q[*it] || !p[*it]).is_none_or(|it| q[it]),
            Op::Temporal(Modality::Release) => future.find(|it| p[*it] || !q[*it]).is_none_or(|it| q[it]),
            other => panic!("{other:?} is not of LTL"),
        }
    };
    (0..length).map(truth).collect()
}

pub fn is_true_of(trace: &Trace, formula: &Term) -> bool {
    let mut atom = |atom: &Term, at: usize| {
        if !atom.mentions_step() {
            return holds(&trace.space, atom, &trace.steps[at].state);
        }
        let Some(next) = trace.steps.get(at + 1).or(trace.cycle.map(|it| &trace.steps[it])) else {
            return false;
        };
        let name = trace.space.name(next.cause);
        match atom.taken_member() {
            Some((family, index)) => {
                family == name && next.arguments(&*trace.space)[0].1 == index.to_string()
            }
            None => atom.taken_transition() == Some(name),
        }
    };
    // A finite trace stands for all its continuations, such as the one that stays at its end.
    on_lasso(formula, trace.steps.len(), trace.cycle.unwrap_or(trace.steps.len() - 1), &mut atom)[0]
}

/// That the trace is a run, and shows what the verdict says.
pub fn confirm(verdict: &Verdict, trace: &Trace, questions: &Questions) {
    let (setup, steps, system) = (&*trace.space, &trace.steps, &trace.space.system);
    let context = format!("{}: {}\n{}\n{system}", verdict.name, verdict.claim, trace.table(200).join("\n"));
    assert!(
        steps[0].cause == Cause::Start && holds(setup, &Term::all(system.initial()), &steps[0].state),
        "{context}"
    );
    for [from, to] in steps.array_windows() {
        let is_step = match to.cause {
            Cause::Transition(index) => leads(setup, index, &from.state, &to.state, &to.arguments),
            Cause::Idle => {
                from.state == to.state && (system.may_idle || !enabled(setup, &from.state).contains(&true))
            }
            Cause::Start => false,
        };
        assert!(is_step, "{context}");
    }
    let last = &steps.last().unwrap().state;
    if let Some(cycle) = trace.cycle {
        let is_growing = trace.repetition().unwrap().contains("new values");
        assert!(is_growing || steps[cycle - 1].state == *last, "{context}");
        let before: Vec<_> = steps[cycle - 1..].iter().map(|step| enabled(setup, &step.state)).collect();
        let round: Vec<_> =
            before.iter().zip(&steps[cycle..]).map(|(it, step)| (it.as_slice(), step.cause)).collect();
        match verdict.name.as_str() {
            "livelock" => {
                assert!(round.iter().all(|(_, it)| system.is_new(setup.event(*it).unwrap())), "{context}")
            }
            _ => {
                let mut fairness = questions.fairness.of(setup);
                for (index, _) in system.transitions.iter().enumerate().filter(|it| !it.1.fair_for.is_empty())
                {
                    let owed = std::mem::take(&mut fairness[index]);
                    assert!(is_fair_to_each(setup, index, owed, &steps[cycle - 1..]), "{context}");
                }
                assert!(is_fair(&fairness, &round), "{context}")
            }
        }
    }
    if verdict.name == "deadlock" {
        assert!(!enabled(setup, last).contains(&true), "{context}");
    }
    for invariant in setup.invariants.iter().filter(|it| it.name == verdict.name) {
        assert!(!holds(setup, &invariant.formula, last), "{context}");
    }
    for question in questions.temporal.iter().filter(|it| it.name == verdict.name && it.logic == Logic::Ltl) {
        let formula = crate::explore::system::written_out(&question.formula, setup).unwrap();
        assert!(!is_true_of(trace, &formula), "{context}");
    }
}
