//! Whatever the rules about time prove, the model checker must confirm.

use crate::auto::{self, Budget};
use crate::catalogue::Catalogue;
use crate::explore::{self, Question, Questions, Report, Setup, Status, Watch};
use crate::kernel::temporal::System;
use crate::kernel::{Proof, Rule, Step, Verdict};
use crate::logic::{Sequent, Signature, parse_term};
use crate::model::{Kind, Model, Source};
use fastrand::Rng;
use rayon::prelude::*;
use std::collections::{BTreeSet, HashMap};
use std::sync::Arc;
use std::time::Duration;

const MODELS: u64 = 12;
const PROPERTIES: usize = 12;
const MAX_NESTING: usize = 1;
const TRIES: usize = 2;

#[test]
fn every_schema_about_time_is_a_valid_formula() {
    let laws = Catalogue::builtin().entries().iter().filter_map(|it| Some((it.name(), it.rule.law()?.1)));
    let laws: Vec<_> = laws.filter(|(_, law)| law.is_temporal()).collect();
    assert!(laws.len() >= 12);
    for (name, law) in laws {
        assert_eq!(
            explore::validity(law, &Watch::default()).unwrap().verdicts[0].status,
            Status::Holds,
            "{name}"
        );
    }
}

/// Makes a model over `x ∈ 0‥2` and `y ∈ 0‥1`, and then arguments for the rules.
struct Maker {
    rng: Rng,
    is_program: bool,
    /// The assertions made so far, which are the likeliest to help.
    made: Vec<String>,
    /// Those of each property.
    parts: Vec<Vec<String>>,
}

impl Maker {
    fn pick<'a>(&mut self, choices: &[&'a str]) -> &'a str {
        choices[self.rng.usize(..choices.len())]
    }

    /// `#` stands for any value of `x`.
    fn filled(&mut self, choices: &[&str]) -> String {
        let pattern = self.pick(choices);
        pattern.chars().map(|it| if it == '#' { self.rng.char('0'..='2') } else { it }).collect()
    }

    fn condition(&mut self) -> String {
        self.filled(&[
            "x = #",
            "x = #",
            "x ≠ #",
            "x ≤ #",
            "x ≥ #",
            "y = 0",
            "y = 1",
            "x = # ∧ y = 0",
            "0 = 0",
        ])
    }

    fn assertion(&mut self) -> String {
        let text = match self.rng.u8(..8) {
            0..4 if !self.made.is_empty() && self.parts.len() == PROPERTIES => {
                return self.made[self.rng.usize(..self.made.len())].clone();
            }
            4 | 6 if self.is_program => self.filled(&["at_l#", "at_m#", "¬at_l#", "at_l# ∧ x = #"]),
            5 => format!("({}) ∨ ({})", self.condition(), self.condition()),
            _ => self.condition(),
        };
        if self.parts.len() < PROPERTIES {
            self.made.push(format!("({text})"));
        }
        format!("({text})")
    }

    fn property(&mut self) -> String {
        let shape = self.pick(&[
            "□?",
            "□(? ⇒ ○?)",
            "□(? ⇒ ? W ?)",
            "? W ? W ?",
            "□(? ⇒ □?)",
            "◇?",
            "◇?",
            "□◇?",
            "◇□(x ≤ 2 ∨ ?)",
            "◇□?",
            "□(? ⇒ ◇?)",
            "□(? ⇒ ◇?)",
            "□(? ⇒ ◇?)",
            "□(? ∨ ? ⇒ ◇?)",
            "□(? ⇒ ? U ?)",
            "? ⇒ ◇?",
            "□(x ≥ 0 ∧ ◇?)",
        ]);
        let text = shape.chars().map(|it| if it == '?' { self.assertion() } else { it.into() }).collect();
        self.parts.push(std::mem::take(&mut self.made));
        text
    }

    fn source(&mut self) -> Source {
        let claims: Vec<_> = (0..PROPERTIES).map(|at| format!("ltl p{at}: {}\n", self.property())).collect();
        if self.is_program {
            let processes = [self.process('l'), self.process('m')].join(" || ");
            let head = "program r local x: [0..2] where x = 0 local y: [0..1] where y = 1";
            return Source::single("r.spl", format!("{head}\n{processes}\n{}", claims.concat()));
        }
        let mut head: String = claims.iter().map(|claim| format!("// {claim}")).collect();
        let mut events = String::new();
        for at in 0..self.rng.usize(2..5) {
            let fairness = self.pick(&["", "// fair: e", "// fair: e", "// strongly fair: e"]);
            head.extend((!fairness.is_empty()).then(|| format!("{fairness}{at}\n")));
            let rest = self.filled(&[
                "where ? then @a x ≔ #",
                "where ? then @a y ≔ 1 − y",
                "where ? @h x < 2 then @a x ≔ x + 1",
                "where @h x < 2 then @a x ≔ x + 1",
                "where ? @h x > 0 then @a x ≔ x − 1 @b y ≔ 1",
                "where ? then @a x :∈ {#, #}",
                "where ? @h x < 2 then @a x :∣ x' ∈ x + 1 ‥ 2",
                "any n where ? @h n ∈ 0 ‥ x − 1 then @a x ≔ n",
            ]);
            events +=
                &format!("event e{at} {} end\n", rest.replace('?', &format!("@g {}", self.condition())));
        }
        let state = "variables x y invariants @i x ∈ 0 ‥ 2 ∧ y ∈ 0 ‥ 1";
        let first = "event INITIALISATION then @a x ≔ 0 @b y :∈ {0, 1} end";
        Source::single("r.eventb", format!("machine r\n{head}{state}\nevents\n{first}\n{events}end\n"))
    }

    fn process(&mut self, letter: char) -> String {
        let mut statement = |at: usize| {
            let choices =
                ["x := #", "x := #", "y := 0", "y := 1", "await ?", "request y", "noncritical", "skip"];
            format!("{letter}{at}: {}", self.filled(&choices).replace('?', &self.condition()))
        };
        let body = [statement(0), statement(1)].join("; ");
        let last = statement(2);
        match self.rng.bool() {
            true => format!("P{letter} :: [ loop forever do [ {body}; {last} ] ]"),
            false => format!("P{letter} :: [ {body}; {letter}2: ]"),
        }
    }

    fn step(&mut self, rule: &Rule, sequent: &Sequent, signature: &Signature) -> Step {
        let system = System::of(sequent);
        let name = rule.name().as_str();
        let count = match name {
            "RESP" => 1,
            "CHAIN" => self.rng.usize(2..4),
            "WELL" => self.rng.usize(..3),
            _ => 0,
        };
        let hypotheses =
            (0..count).map(|_| system.transitions[self.rng.usize(..system.transitions.len())].index);
        let hypotheses = hypotheses.collect();
        let assertions = match name {
            "RESP" | "CHAIN" | "WELL" => count.max(1) * self.rng.usize(..2),
            "INV" | "WAIT" => self.rng.usize(..3),
            _ => usize::from(matches!(rule.form(), crate::kernel::Form::Inference { given: Some(_), .. })),
        };
        let mut texts: Vec<_> = (0..assertions).map(|_| self.assertion()).collect();
        if name == "WELL" {
            let ranks = ["x", "2 − x", "−x", "y", "x ↦ y", "y ↦ 2 − x", "x ‥ 2", "x − y", "0"];
            (0..if self.rng.bool() { 1 } else { count }).for_each(|_| texts.push(self.pick(&ranks).into()));
        }
        let terms = texts.iter().map(|text| parse_term(text, signature).unwrap()).collect();
        Step { hypotheses, terms, ..Step::new(rule) }
    }
}

struct Prover<'a> {
    maker: Maker,
    signature: &'a Signature,
    rules: Vec<&'static Rule>,
    /// Of the obligation. Each use of compassion takes one away.
    hypotheses: usize,
    decided: HashMap<Sequent, Option<Proof>>,
}

impl Prover<'_> {
    /// By random steps about time, so many deep, and search for the rest.
    fn prove(&mut self, goal: &Proof, depth: usize) -> Option<Proof> {
        let sequent = goal.sequent();
        if !sequent.is_temporal() {
            let budget = Budget::new(Duration::from_secs(5));
            let search = || match auto::refute_quickly(sequent) {
                Some(_) => None,
                None => auto::prove_by(sequent, &|rule| rule.name().as_str() == "CERT", &budget),
            };
            return self.decided.entry(sequent.clone()).or_insert_with(search).clone();
        }
        let mut rules = self.rules.clone();
        self.maker.rng.shuffle(&mut rules);
        let is_last = |rule: &&Rule| depth > 0 || rule.law().is_none();
        rules.into_iter().filter(is_last).find_map(|rule| self.prove_by(rule, goal, depth))
    }

    fn prove_by(&mut self, rule: &Rule, goal: &Proof, depth: usize) -> Option<Proof> {
        let node = goal.by(self.maker.step(rule, goal.sequent(), self.signature)).ok()?;
        if node.premises().iter().any(|it| {
            it.sequent().hypotheses.len() + MAX_NESTING < self.hypotheses && it.sequent().is_temporal()
        }) {
            return None;
        }
        let below = depth.saturating_sub(1);
        let premises = node.premises().iter().map(|it| self.prove(it, below)).collect::<Option<_>>()?;
        node.with_premises(premises).ok()
    }
}

fn note_rules(proof: &Proof, used: &mut BTreeSet<&'static str>) {
    used.extend(proof.step().map(|step| step.rule.name().as_str()));
    proof.premises().iter().for_each(|premise| note_rules(premise, used));
}

/// A random model, its text, and what the model checker finds of its properties.
fn checked(seed: u64) -> (Maker, Model, String, Report) {
    let mut maker = Maker {
        rng: Rng::with_seed(seed),
        is_program: seed.is_multiple_of(3),
        made: Vec::new(),
        parts: Vec::new(),
    };
    let source = maker.source();
    let (model, text) = (Model::load(&source, None), source.files[0].text.to_string());
    assert!(!model.has_errors(), "{text}\n{:?}", model.diagnostics);
    let system = &model.systems[0];
    let questions = Questions { temporal: Question::stored(system), ..Questions::default() };
    let report =
        explore::check(&Setup::new(system, &[]).unwrap(), &questions, &Arc::default()).unwrap().report;
    (maker, model, text, report)
}

/// The rules that proved something of one random model, and `FAILS` if a property of it is false.
fn confirm(seed: u64, rules: &[&'static Rule]) -> BTreeSet<&'static str> {
    let (maker, model, text, report) = checked(seed);
    let system = &model.systems[0];
    let mut prover = Prover {
        maker,
        signature: &system.signature,
        rules: rules.to_vec(),
        hypotheses: 0,
        decided: HashMap::new(),
    };
    let mut used = BTreeSet::new();
    let range = parse_term("x ∈ 0 ‥ 2 ∧ y ∈ 0 ‥ 1", &system.signature).unwrap().always();
    let obligations = model.obligations.iter().filter(|it| it.kind == Kind::Temporal);
    for (obligation, parts) in obligations.zip(prover.maker.parts.clone()) {
        prover.maker.made = parts.into_iter().chain(["(x = 0)".into()]).collect();
        let verdict =
            report.verdicts.iter().find(|it| obligation.name == format!("r/{}/LTL", it.name)).unwrap();
        let goal = Proof::open(obligation.sequent.clone().assuming(range.clone()));
        prover.hypotheses = goal.sequent().hypotheses.len();
        for proof in rules.repeat(TRIES).into_iter().filter_map(|rule| prover.prove_by(rule, &goal, 1)) {
            assert_eq!(proof.verdict(), Verdict::Proved);
            assert_eq!(verdict.status, Status::Holds, "{} by {:?} in\n{text}", verdict.name, proof.step());
            note_rules(&proof, &mut used);
        }
        used.extend((verdict.status == Status::Fails).then_some("FAILS"));
    }
    used
}

#[test]
fn what_random_steps_prove_of_random_systems_holds() {
    // The rules for the laws of LTL have a random test of their own, in `laws`.
    let is_for_systems =
        |name: &str| !["FIX", "LETTERS", "INDUCT"].contains(&name) && !name.starts_with("UNFOLD_");
    let about_time =
        Catalogue::builtin().entries().iter().filter(|it| it.group == "Time" && is_for_systems(it.name()));
    let rules: Vec<_> = about_time.map(|entry| &entry.rule).collect();
    let used: BTreeSet<_> = (0..MODELS).into_par_iter().flat_map_iter(|seed| confirm(seed, &rules)).collect();
    let wanted = rules.iter().map(|rule| rule.name().as_str()).chain(["FAILS"]);
    assert_eq!(wanted.filter(|name| !used.contains(name)).collect::<Vec<_>>(), [""; 0], "never of use");
}

/// Of the liveness properties of these random models that hold: how many `auto` proves, and how many there are.
fn liveness_proved(seeds: std::ops::Range<u64>) -> (usize, usize) {
    let outcomes = |seed| {
        let (_, model, text, report) = checked(seed);
        let lemmas: Vec<_> = model.systems[0].lemmas().into_iter().map(|(_, lemma)| lemma).collect();
        let mut outcomes = Vec::new();
        for obligation in
            model.obligations.iter().filter(|it| it.sequent.goal.to_string().contains(['◇', 'U']))
        {
            let verdict =
                report.verdicts.iter().find(|it| obligation.name == format!("r/{}/LTL", it.name)).unwrap();
            let budget = Budget::new(Duration::from_secs(30));
            let is_proved = auto::prove_temporal(&obligation.sequent, &lemmas, &|_| true, &budget).is_ok();
            assert!(!is_proved || verdict.status == Status::Holds, "{} in\n{text}", verdict.name);
            outcomes.extend((verdict.status == Status::Holds).then_some(is_proved));
        }
        outcomes
    };
    let outcomes: Vec<bool> = seeds.into_par_iter().flat_map_iter(outcomes).collect();
    (outcomes.iter().filter(|it| **it).count(), outcomes.len())
}

#[test]
fn the_liveness_that_auto_proves_of_random_systems_holds() {
    assert!(liveness_proved(1..3).0 > 0);
}

#[test]
#[ignore = "needs a release build"]
fn auto_proves_most_of_the_liveness_that_holds_of_random_systems() {
    let (proved, true_ones) = liveness_proved(3..45);
    println!("{proved} of {true_ones}");
    assert!(50 * proved >= 49 * true_ones, "{proved} of {true_ones}");
}
