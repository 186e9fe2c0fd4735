//! Programs with known answers. `workspace::tests::confirmed` tests the search against the model checker.

use crate::auto::{Budget, prove_temporal};
use crate::kernel::{Proof, Verdict};
use crate::model::{Kind, Model, Source};
use std::time::Duration;

/// The proof, if one is found, of each `ltl` property of a model.
fn proofs(name: &str, text: &str) -> Vec<(String, Option<Proof>)> {
    let model = Model::load(&Source::single(name, text.to_owned()), None);
    assert!(!model.has_errors(), "{name}: {:?}", model.diagnostics);
    let lemmas: Vec<_> = model.systems[0].lemmas().into_iter().map(|(_, lemma)| lemma).collect();
    let prove =
        |sequent| prove_temporal(sequent, &lemmas, &|_| true, &Budget::new(Duration::from_secs(120))).ok();
    let properties = model.obligations.iter().filter(|it| it.kind == Kind::Temporal);
    properties.map(|it| (it.name.clone(), prove(&it.sequent))).collect()
}

/// Every property is proved, but those called `wrong_…`, which are false.
macro_rules! decided {
    ($($(#[$note:meta])* $test:ident: $file:literal,)*) => {$(
        #[test]
        $(#[$note])*
        fn $test() {
            let proofs = proofs($file, include_str!(concat!("programs/", $file)));
            assert!(!proofs.is_empty());
            for (name, proof) in proofs {
                let expected = (!name.contains("/wrong_")).then_some(Verdict::Proved);
                assert_eq!(proof.map(|it| it.verdict()), expected, "{name}");
            }
        }
    )*};
}

decided! {
    a_loop_ends_and_its_counter_comes_to_rest: "sum.spl",
    nested_loops_end: "nested.spl",
    a_loop_may_go_through_phases: "phases.spl",
    a_rank_may_be_lexicographic: "lexicographic.spl",
    compassion_gives_access_to_a_semaphore: "semaphore.spl",
    a_finite_set_is_a_rank: "jobs.eventb",
    a_machine_that_cannot_idle_needs_no_fairness: "countdown.eventb",
    a_machine_has_weakly_and_strongly_fair_events: "lights.eventb",
    #[ignore = "needs a release build"]
    loops_over_an_array_end: "bubble.spl",
    #[ignore = "needs a release build"]
    a_rank_may_rise_on_the_way_round_or_fall_by_halves: "shapes-of-loops.spl",
    #[ignore = "needs a release build"]
    a_search_by_bisection_ends: "bisection.spl",
    #[ignore = "needs a release build"]
    two_processes_share_a_rank: "meeting.spl",
    #[ignore = "needs a release build"]
    each_member_of_a_family_makes_progress: "workers.spl",
    #[ignore = "needs a release build"]
    a_rank_may_need_invariants: "euclid.spl",
    #[ignore = "needs a release build"]
    a_ticket_gives_access: "ticket.spl",
    #[ignore = "needs a release build"]
    compassionate_transitions_wait_for_one_another: "philosophers.spl",
}

#[test]
fn a_proof_has_few_stages_and_only_the_invariants_that_it_needs() {
    let (_, proof) = proofs("sum.spl", include_str!("programs/sum.spl")).remove(0);
    let proof = proof.unwrap();
    let terms = |node: &Proof| node.step().unwrap().terms.iter().map(|it| it.to_string()).collect::<Vec<_>>();
    assert_eq!(terms(&proof), ["at_l1 ⇒ i < n"]);
    assert_eq!(terms(&proof.premises()[1]), ["at_l0", "at_l1", "n − i"]);
}
