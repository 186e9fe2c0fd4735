//! A state space that has no terms and no system: a stack of bits, whose packed states differ in length.

use crate::explore::animator::Animator;
use crate::explore::formula::{Formula, Operator};
use crate::explore::question::{Question, Questions};
use crate::explore::reason::{Fault, Reason};
use crate::explore::report::Verdict;
use crate::explore::space::{Guard, Kind, Property, Step, Stepper, Visit};
use crate::explore::{Assumed, Cause, Error, StateSpace, Status, check};
use crate::logic::eval::{Answer, Unknown};
use crate::model::{Fairness, Logic};
use std::sync::Arc;

const DEPTH: usize = 3;
const PUSH: usize = 0;

#[derive(Clone, Debug)]
struct Stack;

struct Steps(Vec<Fault>);

impl StateSpace for Stack {
    type Value = Vec<u8>;
    type Word = u8;
    /// That the stack is this deep.
    type Atom = usize;
    /// One letter for each prefix operator, and then an atom.
    type Formula = &'static str;
    type Stepper = Steps;

    fn stepper(self: &Arc<Self>, _: usize) -> Steps {
        Steps(Vec::new())
    }

    fn fairness(&self) -> Vec<Fairness> {
        vec![Fairness::Just, Fairness::Unfair]
    }

    fn may_idle(&self) -> bool {
        true
    }

    fn properties(&self) -> Vec<Property> {
        let property = |name: &str, kind| Property { name: name.into(), claim: String::new(), kind };
        vec![property("no two ones", Kind::Invariant(0)), property("deadlock", Kind::Deadlock)]
    }

    fn temporal(&self, text: &&str, _: Logic) -> Result<Formula<usize>, Reason> {
        let (operators, depth) = text.split_at(text.len() - 1);
        let mut formula = Formula::default();
        let atom = formula.add_atom(depth.parse().unwrap());
        operators.chars().rfold(atom, |inner, letter| {
            formula.add(match letter {
                'G' => Operator::Always(inner),
                'F' => Operator::Eventually(inner),
                'A' => Operator::AllPaths(inner),
                'E' => Operator::SomePath(inner),
                _ => Operator::Not(inner),
            })
        });
        Ok(formula)
    }

    fn model_name(&self) -> &str {
        "stack"
    }

    fn name(&self, cause: Cause) -> &str {
        match cause {
            Cause::Start => "new",
            Cause::Transition(PUSH) => "push",
            Cause::Transition(_) => "pop",
            Cause::Idle => "wait",
        }
    }

    fn variable_names(&self) -> Vec<String> {
        vec!["bits".into()]
    }

    fn show_state(&self, state: &[Vec<u8>]) -> Vec<String> {
        state.iter().map(|bits| format!("{bits:?}")).collect()
    }

    fn show_arguments(&self, _: Cause, arguments: &[Vec<u8>]) -> Vec<(String, String)> {
        arguments.iter().flatten().map(|bit| ("bit".into(), bit.to_string())).collect()
    }
}

impl Stepper<Stack> for Steps {
    fn initial_states(&mut self, visit: Visit<u8>) -> Option<Unknown> {
        visit(&[], &[]).break_value().and(None)
    }

    fn successors(&mut self, transition: usize, state: &[u8], visit: Visit<u8>) -> Option<Unknown> {
        let flow = match transition {
            PUSH if state.len() == DEPTH => return None,
            PUSH => (0..2).try_for_each(|bit| visit(&[state, &[bit]].concat(), &[bit])),
            _ => visit(state.split_last()?.1, &[]),
        };
        flow.is_break().then_some(Unknown::TooLarge)
    }

    fn invariant(&mut self, _: usize, state: &[u8]) -> Answer<bool> {
        Ok(state.iter().sum::<u8>() < 2)
    }

    fn has_terminated(&mut self, _: &[u8]) -> bool {
        false
    }

    fn truths<'a>(
        &mut self,
        depth: &usize,
        states: impl Iterator<Item = &'a [u8]>,
    ) -> impl Iterator<Item = Answer<bool>>
    where
        <Stack as StateSpace>::Word: 'a,
    {
        states.map(|state| Ok(state.len() == *depth))
    }

    fn faults(&mut self) -> &mut Vec<Fault> {
        &mut self.0
    }

    fn pack(&mut self, state: &[Vec<u8>]) -> Vec<u8> {
        state.concat()
    }

    fn unpack(&self, cause: Cause, arguments: &[u8], state: &[u8]) -> Step<Vec<u8>> {
        Step { cause, arguments: vec![arguments.to_vec()], state: vec![state.to_vec()] }
    }

    fn obstacle(&mut self, _: Cause, states: &[&[u8]]) -> Option<Guard> {
        Some(Guard { label: "depth".into(), formula: format!("depth ≠ {}", states.first()?.len()) })
    }

    /// The condition is the bit to push.
    fn step_such_that(
        &mut self,
        cause: Cause,
        state: &[u8],
        bit: &str,
    ) -> Result<Option<Step<Vec<u8>>>, Error> {
        let bit = bit.parse().map_err(|_| Error::Unreadable(bit.into()))?;
        let is_enabled = cause == Cause::Transition(PUSH) && bit < 2 && state.len() < DEPTH;
        Ok(is_enabled.then(|| self.unpack(cause, &[bit], &[state, &[bit]].concat())))
    }
}

fn ask(logic: Logic, formula: &'static str, fairness: Assumed) -> Verdict<Stack> {
    let temporal = vec![Question { name: "asked".into(), logic, formula }];
    let questions = Questions { temporal, fairness, ..Questions::default() };
    check(&Arc::new(Stack), &questions, &Arc::default()).unwrap().report.verdicts.pop().unwrap()
}

#[test]
fn its_states_are_counted_checked_and_drawn() {
    let mut checked = check(&Arc::new(Stack), &Questions::default(), &Arc::default()).unwrap();
    assert_eq!(checked.report.summary(), "15 states: 1 holds, 1 fails");
    let table = checked.report.verdicts[0].trace.as_ref().unwrap().table(80);
    let rows: Vec<&str> = table.iter().map(|row| row.trim()).collect();
    assert_eq!(rows, ["bits", "0  new            []", "1  push(bit = 1)  [1]", "2  push(bit = 1)  [1, 1]"]);
    assert_eq!(checked.dot().unwrap().matches("breaks no two ones").count(), 5);
}

#[test]
fn its_fair_runs_are_those_of_ltl_and_ctl() {
    for (logic, formula, fairness, status) in [
        (Logic::Ltl, "GF!0", Assumed::Full, Status::Holds),
        (Logic::Ltl, "GF!0", Assumed::None, Status::Fails),
        (Logic::Ltl, "F3", Assumed::Full, Status::Fails),
        (Logic::Ctl, "AGEF0", Assumed::Full, Status::Holds),
        (Logic::Ctl, "AF1", Assumed::Full, Status::Holds),
        (Logic::Ctl, "AF1", Assumed::None, Status::Fails),
        (Logic::Ctl, "EF4", Assumed::Full, Status::Fails),
    ] {
        assert_eq!(ask(logic, formula, fairness).status, status, "{formula} under {fairness:?}");
    }
}

#[test]
fn it_is_animated_freely_and_along_a_lasso() {
    let (mut animator, push) = (Animator::new(&Arc::new(Stack)), Cause::Transition(PUSH));
    let [pushes, pops] = animator.view().events.as_slice() else { panic!("two transitions") };
    assert_eq!(
        pushes.steps.iter().map(|step| step.brief(&Stack)).collect::<Vec<_>>(),
        ["push(0)", "push(1)"]
    );
    assert_eq!(pops.obstacle.as_ref().unwrap().formula, "depth ≠ 0");
    animator.take(pushes.steps[1].clone());
    assert_eq!(animator.view().invariants, [Ok(true)]);
    let refusal = Error::NoSuchStep { name: "push".into(), condition: "7".into() };
    assert_eq!(animator.take_such_that(push, "7"), Err(refusal));
    animator.take_such_that(push, "1").unwrap();
    let (now, before) = (animator.last_step(), animator.run().steps.get(animator.position() - 2));
    assert_eq!(now.unwrap().changes(before, &Stack), "bits = [1, 1]");
    assert_eq!(animator.view().invariants, [Ok(false)]);

    let mut animator = Animator::following(ask(Logic::Ltl, "F3", Assumed::Full).trace.unwrap());
    assert_eq!(animator.run().repetition().unwrap(), "Steps 1 to 2 repeat for ever.");
    assert_eq!(
        [(); 3].map(|()| (animator.forward(), animator.position())),
        [(true, 2), (true, 3), (true, 2)]
    );
}
