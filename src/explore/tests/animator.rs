use super::*;

fn titles(animator: &Animator) -> Vec<String> {
    let steps = animator.view().events.iter().flat_map(|event| &event.steps);
    steps.map(|step| step.title(animator.space())).collect()
}

fn take(animator: &mut Animator, title: &str) {
    let mut steps = animator.view().events.iter().flat_map(|event| &event.steps);
    let step = steps.find(|step| step.title(animator.space()) == title).unwrap().clone();
    animator.take(step);
}

#[test]
fn stepping_back_keeps_the_run_until_another_step_is_taken() {
    let mut animator = Animator::new(&setup(&example("m0-unguarded.eventb"), &["d=1"]));
    ["ML_out", "ML_out"].into_iter().for_each(|it| take(&mut animator, it));
    assert_eq!(animator.view().invariants, [Ok(true), Ok(false)]);
    animator.go_to(1);
    assert!(animator.forward() && animator.run().steps.len() == 3);
    take(&mut animator, "ML_in");
    assert!(!animator.forward() && animator.view().invariants == [Ok(true), Ok(true)]);
}

#[test]
fn parameters_are_listed_or_typed_and_a_disabled_event_names_its_guard() {
    let mut animator = Animator::new(&setup(&example("bank.eventb"), &["PERSON=1"]));
    assert_eq!(titles(&animator), ["open(a = ACCOUNT1, p = PERSON1)", "open(a = ACCOUNT2, p = PERSON1)"]);
    take(&mut animator, "open(a = ACCOUNT2, p = PERSON1)");
    let deposit = Cause::Transition(2);
    assert!(animator.view().events[2].gap.is_some());
    let refusal = Error::NoSuchStep { name: "deposit".into(), condition: "amount = 0".into() };
    assert_eq!(animator.take_such_that(deposit, "amount = 0"), Err(refusal));
    animator.take_such_that(deposit, "amount = 500 & a = ACCOUNT2").unwrap();
    let (now, before) = (animator.last_step(), animator.run().steps.get(animator.position() - 2));
    assert_eq!(now.unwrap().changes(before, animator.space()), "balance = {ACCOUNT2 ↦ 500}");
    assert_eq!(animator.view().events[1].obstacle.as_ref().unwrap().label.as_str(), "grd2");
}

#[test]
fn a_lasso_goes_round() {
    let report = run_stored(&setup(&example("m2-livelock.eventb"), &["d=2"]), Assumed::Full);
    let mut animator = Animator::following(report.of("livelock").trace.clone().unwrap());
    let positions = [(); 3].map(|()| (animator.forward(), animator.position()));
    assert_eq!(positions, [(true, 5), (true, 6), (true, 5)]);
}
