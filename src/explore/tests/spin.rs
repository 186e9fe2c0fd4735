//! The checker against SPIN. Each event is a process, so that SPIN's weak fairness is justice.

use super::random::{Blueprint, Random};
use super::*;
use crate::model::Fairness;
use rayon::prelude::*;
use std::path::Path;
use std::process::Command;

const SYSTEMS: u64 = 36;
const FORMULAS: usize = 12;
const EVENTS: usize = 4;

pub fn output(folder: &Path, program: &str, arguments: &[&str]) -> String {
    let program = if program == "pan" { folder.join(program) } else { program.into() };
    let run = Command::new(&program).args(arguments).current_dir(folder).output();
    let run = run.unwrap_or_else(|error| panic!("{}: {error}", program.display()));
    let text = String::from_utf8_lossy(&[run.stdout, run.stderr].concat()).into_owned();
    assert!(run.status.success(), "{text}");
    text
}

fn any_guard(blueprint: &Blueprint) -> String {
    blueprint.events.iter().map(|(guard, ..)| guard.promela.as_str()).collect::<Vec<_>>().join(" || ")
}

pub fn promela(random: &Random, blueprint: &Blueprint, claims: &[String]) -> String {
    let mut text = String::new();
    for ((name, _), value) in random.variables.iter().zip(&blueprint.start) {
        text += &format!("byte {name} = {value};\n");
    }
    for (index, (guard, name, values)) in blueprint.events.iter().enumerate() {
        let option = |value: &random::Text| {
            format!(":: d_step {{ {} -> {name} = {} }} ", guard.promela, value.promela)
        };
        let options: String = values.iter().map(option).collect();
        text += &format!("active proctype e{index}() {{ do {options} od }}\n");
    }
    // Under weak fairness SPIN overlooks the runs that stand still in a deadlock, unless that is a step.
    text += &format!("active proctype still() {{ do :: !({}) od }}\n", any_guard(blueprint));
    claims.iter().enumerate().fold(text, |text, (index, claim)| format!("{text}ltl c{index} {{ {claim} }}\n"))
}

/// For each LTL formula, its status with no fairness and with justice.
fn compare(seed: u64) -> Vec<[Status; 2]> {
    let mut random =
        Random { rng: fastrand::Rng::with_seed(seed), variables: &[("x", 4), ("y", 3), ("z", 2)] };
    let blueprint = random.blueprint(EVENTS);
    // SPIN takes minutes to translate some deeper formulas, and some with `⇔`.
    let formulas = std::iter::repeat_with(|| random.temporal(2, &[""], false));
    let mut formulas: Vec<_> = formulas.filter(|it| !it.ours.contains('⇔')).take(FORMULAS / 2).collect();
    // Formulas of these shapes are those to which fairness matters.
    for (ours, theirs) in [("◇", "<>"), ("□◇", "[]<>"), ("◇□", "<>[]")].repeat(FORMULAS / 6) {
        let goal = random.condition();
        formulas.push(random::Text {
            ours: format!("{ours}{}", goal.ours),
            promela: format!("{theirs}{}", goal.promela),
        });
    }
    let safety = [format!("[] {}", blueprint.invariant.promela), format!("[] ({})", any_guard(&blueprint))];
    let claims: Vec<String> =
        safety.into_iter().chain(formulas.iter().map(|it| it.promela.clone())).collect();
    let (folder, source) = (tempfile::tempdir().unwrap(), promela(&random, &blueprint, &claims));
    std::fs::write(folder.path().join("m.pml"), &source).unwrap();
    output(folder.path(), "spin", &["-a", "-o2", "m.pml"]);
    output(folder.path(), "gcc", &["-w", "-DNOREDUCE", "-DNFAIR=3", "-o", "pan", "pan.c"]);
    let spin = |claim: usize, flags: &[&str]| {
        let name = format!("c{claim}");
        let text = output(folder.path(), "pan", &[&["-a", "-n", "-w14", "-N", &name], flags].concat());
        // A cycle that SPIN finds is real even if its search was cut short.
        assert!(
            text.contains("errors: 1") || (text.contains("errors: 0") && !text.contains("too small")),
            "{text}"
        );
        if text.contains("errors: 0") { Status::Holds } else { Status::Fails }
    };

    let setup = random.setup(&blueprint, &[Fairness::Just; EVENTS], false);
    let report = run(&setup, &Questions::default());
    assert_eq!(
        [report.of("safe").status, report.of("deadlock").status],
        [spin(0, &[]), spin(1, &[])],
        "{source}"
    );
    let both = |(index, formula): (usize, &random::Text)| {
        [(Assumed::None, &[][..]), (Assumed::Justice, &["-f"])].map(|(fairness, flags)| {
            let ours =
                ask(&setup, Logic::Ltl, &formula.ours, Questions { fairness, ..Questions::default() }).status;
            assert_eq!(
                ours,
                spin(index + 2, flags),
                "seed {seed}, c{} under {fairness:?}\n{source}",
                index + 2
            );
            ours
        })
    };
    formulas.iter().enumerate().map(both).collect()
}

#[test]
#[ignore = "needs spin and gcc"]
fn spin_agrees_on_safety_and_on_ltl_under_weak_fairness() {
    let all: Vec<[Status; 2]> = (0..SYSTEMS).into_par_iter().flat_map(compare).collect();
    let count = |pair| all.iter().filter(|it| **it == pair).count();
    let counts = [[Status::Holds; 2], [Status::Fails; 2], [Status::Fails, Status::Holds]].map(count);
    println!("of {} formulas, those that hold, fail, and hold only under justice: {counts:?}", all.len());
    assert!(counts.iter().all(|count| *count >= 10), "{counts:?}");
}
