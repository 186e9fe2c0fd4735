//! Hints, which say more each time they are asked for: where to look, which rule, the exact step.

use super::command::{Context, RuleUse, Spellings, lasting_text};
use super::rules::is_coded;
use super::{Cursor, Limits, Rules, Session, step_text, verdict_of};
use crate::auto::{self, Attempt, Budget, Counterexample};
use crate::kernel::{Code, Proof, Step};
use crate::logic::{Sequent, Side, Term};
use crate::text::printable;
use crate::wording::{counted, some_of};
use rustc_hash::FxHashMap;

/// How far up a branch the step that made it false is looked for.
const MAX_LOOKED_BACK: usize = 40;
/// The longest proof that is looked for blindly among all the rules.
const SHORT_PROOF: usize = 3;

#[derive(Default)]
pub(super) struct Hints {
    /// The steps of the proofs found so far, so that hints which are followed keep to one proof.
    steps: FxHashMap<Sequent, Step>,
    /// The goal last asked about, and how much was said.
    last: Option<(Sequent, Level)>,
}

#[derive(Clone, Copy, PartialEq)]
enum Level {
    Where,
    Rule,
    Step,
}

#[derive(Debug)]
pub(super) enum Advice {
    /// A whole proof, or a first step whose subgoals are true.
    Steps(Proof),
    /// The goal this many steps above is the first false one on the branch.
    False {
        above: usize,
        counterexample: Counterexample,
    },
    /// The goal follows from these hypotheses, but no allowed step was found that leads there.
    True(Vec<usize>),
    Nothing,
}

/// `above` are the goals on the way down to this one, the obligation first.
pub(super) fn advise(
    goal: &Proof,
    above: &[Sequent],
    rules: &Rules,
    lemmas: &[Term],
    budget: &Budget,
) -> Advice {
    let sequent = goal.sequent();
    if let Some(counterexample) = above.first().and_then(refuted) {
        return Advice::False { above: above.len(), counterexample };
    }
    let turned_false = |counterexample| {
        let false_above = above.iter().rev().take(MAX_LOOKED_BACK).take_while(|it| refuted(it).is_some());
        Advice::False { above: false_above.count(), counterexample }
    };
    let by_hand = Rules { limits: Limits { no_auto: true, ..rules.limits.clone() }, ..rules.clone() };
    if sequent.is_temporal() {
        // Its subgoals about one state may need certificates, and get hints of their own.
        let unlimited = Rules { limits: Limits { no_auto: false, ..rules.limits.clone() }, ..rules.clone() };
        return unlimited.told(goal, lemmas, budget).map_or(Advice::Nothing, Advice::Steps);
    }
    let known = match auto::attempt(sequent, &budget.part(0.5)) {
        Attempt::Refuted(counterexample) => return turned_false(counterexample),
        Attempt::Proved(proof) => Some(proof),
        Attempt::Open(_) => None,
    };
    let blind = |most, share| by_hand.shortest(goal, most, &budget.part(share));
    // A proof that `auto` left as a certificate is long in the telling, but a rule made for it may do.
    let short = || blind(SHORT_PROOF, 0.3);
    let told = || known.as_ref().and_then(|_| by_hand.told(goal, lemmas, &budget.part(0.5)));
    let first = || auto::first_step(known.as_ref()?, above, &|rule| by_hand.allows(rule), budget);
    let is_certified = known.as_ref().is_some_and(has_certified_step);
    let found = is_certified.then(short).flatten().or_else(told).or_else(|| match rules.limits.only {
        // With few rules, a step towards auto's proof may lead where they cannot finish.
        Some(_) => blind(usize::MAX, 0.7).or_else(first),
        None => first().or_else(|| blind(SHORT_PROOF, 1.0)),
    });
    match (found, known.as_ref().and_then(Proof::step)) {
        (Some(proof), _) => Advice::Steps(proof),
        (None, Some(step)) if is_coded(&step.rule, Code::Mon) => Advice::True(step.hypotheses.clone()),
        (None, Some(_)) => Advice::True(Vec::new()),
        (None, None) => Advice::Nothing,
    }
}

fn has_certified_step(proof: &Proof) -> bool {
    proof.step().is_some_and(|step| is_coded(&step.rule, Code::Certified))
        || proof.premises().iter().any(has_certified_step)
}

fn refuted(sequent: &Sequent) -> Option<Counterexample> {
    (!sequent.is_temporal()).then(|| auto::refute_quickly(sequent))?.filter(Counterexample::is_confirmed)
}

impl Hints {
    fn learn(&mut self, proof: &Proof) {
        let typed = proof.step().filter(|step| !is_coded(&step.rule, Code::Certified));
        self.steps.extend(typed.map(|step| (proof.sequent().clone(), step.clone())));
        proof.premises().iter().for_each(|premise| self.learn(premise));
    }
}

impl Session {
    /// The goals above this one, the obligation first.
    pub(super) fn goals_above(&self, at: &Cursor) -> Vec<&Proof> {
        let mut path = at.path.iter();
        let down =
            std::iter::successors(self.proof(at.obligation), |goal| goal.premises().get(*path.next()?));
        down.take(at.path.len()).collect()
    }

    /// Lets hints follow the finished proofs of another session on the same goals.
    pub fn learn_hints_from(&mut self, solved: &Session) {
        let proofs = (0..solved.obligations().len()).filter_map(|index| solved.proof(index));
        proofs.filter(|proof| proof.open_goals() == 0).for_each(|proof| self.hints.learn(proof));
    }

    /// The command that the last hint for the current goal comes to, once there has been one.
    #[cfg(test)]
    pub fn hinted_command(&self) -> Option<String> {
        self.command_for(&self.cursor)
    }

    fn command_for(&self, at: &Cursor) -> Option<String> {
        let (goal, obligation) = (self.goal_at(at)?, self.obligations().get(at.obligation)?);
        let (step, spellings) = (self.hints.steps.get(goal.sequent())?, Spellings::default());
        // The short form may leave the type of a term open.
        let context = Context::new(goal, &obligation.signature, &self.rules, &spellings);
        let is_understood = |text: &String| RuleUse::parse(text).and_then(|it| context.resolve(&it)).is_ok();
        Some(step_text(goal.sequent(), step))
            .filter(is_understood)
            .or_else(|| Some(lasting_text(goal.sequent(), step)))
    }

    /// The next hint, if the step for this goal is known already.
    pub(super) fn known_hint(&mut self, at: &Cursor) -> Option<String> {
        let sequent = self.goal_at(at)?.sequent().clone();
        let step = self.hints.steps.get(&sequent)?;
        let level = match &self.hints.last {
            Some((last, Level::Where)) if *last == sequent => Level::Rule,
            Some((last, _)) if *last == sequent => Level::Step,
            _ => Level::Where,
        };
        let message = match level {
            Level::Where => format!("Hint 1 of 3: {}.", where_to_look(&sequent, step)),
            Level::Rule => {
                let entry = self.rules.catalogue().find(step.rule.name().as_str());
                format!("Hint 2 of 3: use {}. {}", step.rule.name(), entry.map_or("", |it| &it.explanation))
            }
            Level::Step => format!("Hint 3 of 3: the step is `{}`", self.command_for(at)?),
        };
        self.hints.last = Some((sequent, level));
        Some(printable(message.trim_end()).into())
    }

    pub(super) fn take_advice(&mut self, at: &Cursor, sequent: &Sequent, advice: Advice) -> String {
        let limits = &self.rules.limits;
        let message = match advice {
            Advice::Steps(proof) => {
                self.hints.learn(&proof);
                self.known_hint(at).unwrap_or_default()
            }
            Advice::False { above, counterexample } => self.tell_false(at, above, counterexample),
            Advice::True(hypotheses) => {
                let by = Some(names(sequent, &hypotheses))
                    .filter(|it| !it.is_empty())
                    .map(|it| format!(" by {it}"));
                let way = match at.path.len() {
                    _ if !limits.no_auto && limits.only.is_none() => ": `auto` proves it",
                    0 => "",
                    _ => ": an earlier step may have led astray",
                };
                format!(
                    "The goal is true{}, but no next step was found with the rules allowed{way}",
                    by.unwrap_or_default()
                )
            }
            Advice::Nothing => "No next step was found, nor any sign that the goal is false".into(),
        };
        printable(&message).into()
    }

    fn tell_false(&mut self, at: &Cursor, above: usize, counterexample: Counterexample) -> String {
        let (goals, is_shown) = (self.goals_above(at), !self.rules.limits.no_refute);
        let culprit =
            goals.iter().rev().nth(above).and_then(|goal| Some(step_text(goal.sequent(), goal.step()?)));
        let advice = match (&culprit, above) {
            (Some(step), 0) => {
                format!("The step `{step}` made this goal false: take it back with `undo` or `prune`")
            }
            (Some(step), _) => format!(
                "The step `{step}` made this branch false: take it back, and the {} since, with `undo` or `prune`",
                counted(above, "step")
            ),
            (None, _) => "The obligation itself is false, so no steps can prove it".into(),
        };
        let subject = if culprit.is_some() { self.goal_at(at) } else { self.proof(at.obligation) };
        let Some(sequent) = subject.filter(|_| is_shown).map(|goal| goal.sequent().clone()) else {
            return advice;
        };
        let message = format!("{advice}. {}", verdict_of(&counterexample));
        self.remember(at.obligation, &sequent, counterexample);
        message
    }
}

fn where_to_look(sequent: &Sequent, step: &Step) -> String {
    let mut hypotheses = step.hypotheses.clone();
    hypotheses.extend(
        step.place.iter().filter_map(|it| if let Side::Hypothesis(at) = it.side { Some(at) } else { None }),
    );
    let part = step.place.as_ref().filter(|it| !it.path.is_empty()).and_then(|it| sequent.at(it));
    let part = part.filter(|it| it.loose() == 0).map(|it| format!("{it} in ")).unwrap_or_default();
    match &hypotheses[..] {
        _ if is_coded(&step.rule, Code::Mon) => "the goal does not need all of these hypotheses".into(),
        [] if step.certificate.is_some() => {
            "look at the goal, and at what the hypotheses say of its numbers".into()
        }
        [] => format!("look at {part}the goal"),
        _ if super::rules::is_axiom(&step.rule) => {
            format!("compare the goal with {}", names(sequent, &hypotheses))
        }
        _ => format!("look at {part}{}", names(sequent, &hypotheses)),
    }
}

/// Such as `hypotheses inv0_1, 3`.
fn names(sequent: &Sequent, hypotheses: &[usize]) -> String {
    let name = |at: &usize| {
        sequent.hypotheses.get(*at).and_then(|it| it.label).map_or((at + 1).to_string(), |it| it.to_string())
    };
    match hypotheses {
        [] => String::new(),
        [only] => format!("hypothesis {}", name(only)),
        _ => format!("hypotheses {}", some_of(hypotheses.iter().map(name))),
    }
}
