//! The rules that apply to a sequent now. Only shapes are matched here; subgoals are worked out
//! for the offers that are looked at.

use super::needs::Needs;
use super::temporal::{temporal_offers, temporal_ranks};
use crate::auto::by_relevance;
use crate::catalogue::Entry;
use crate::command::matching::{self, Part};
use crate::command::{Rules, is_axiom, step_text, wanted_term};
use crate::kernel::temporal::{Principle, admit};
use crate::kernel::{self, Code, Form, Rule, Shape, Step, is_arithmetic_fact};
use crate::logic::{Op, Place, Sequent, Side, Term, Type};
use rustc_hash::FxHashMap;
use std::mem::{Discriminant, discriminant};

#[derive(Clone, PartialEq, Eq, Debug)]
pub enum Focus {
    /// The goal with all its parts, and each hypothesis as a whole.
    All,
    /// One hypothesis with all its parts.
    Hypothesis(usize),
    /// One part, and not the parts of that.
    Place(Place),
}

#[derive(Clone)]
pub struct Offer<'a> {
    pub entry: &'a Entry,
    pub step: Step,
    pub needs: Needs,
}

/// The most useful first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Usefulness {
    Closes,
    SplitsGoal,
    Arithmetic,
    UsesHypothesis,
    RewritesGoal,
    Tidies,
    RewritesHypothesis,
    AddsFact,
    AlwaysFits,
}

/// The most parts of one formula that are looked at.
const MAX_PARTS: usize = 400;

impl Offer<'_> {
    /// The subgoals that the step gives, if it needs nothing more.
    pub fn preview(&self, sequent: &Sequent) -> Option<Vec<Sequent>> {
        (self.needs == Needs::Nothing).then(|| kernel::apply(sequent, &self.step).ok())?
    }

    /// The command for the step, ending in `with ` if a term must follow.
    pub fn command(&self, sequent: &Sequent) -> String {
        let rest = match self.needs {
            Needs::Term => " with ",
            Needs::Transitions => " ",
            _ => "",
        };
        step_text(sequent, &self.step) + rest
    }

    /// What the user must still type, in words.
    pub fn wanted(&self) -> Option<&'static str> {
        match self.needs {
            // Only INV and WAIT take terms that they can also do without.
            Needs::Term => wanted_term(&self.step).or(Some("stronger assertions, parted by commas")),
            _ => None,
        }
    }

    fn usefulness(&self) -> Usefulness {
        let in_goal = self.step.place.as_ref().is_some_and(|place| place.side == Side::Goal);
        match self.step.rule.form() {
            _ if is_axiom(&self.step.rule) => Usefulness::Closes,
            Form::Inference { conclusion, .. } if always_fits(conclusion) => Usefulness::AlwaysFits,
            Form::Inference { given: Some(_), .. } => Usefulness::AddsFact,
            Form::Inference { conclusion, .. } if conclusion.hypotheses.is_empty() => Usefulness::SplitsGoal,
            Form::Coded(Code::Temporal(Principle::Letters)) => Usefulness::AlwaysFits,
            Form::Coded(Code::AllRight | Code::ExistsRight | Code::Temporal(_)) => Usefulness::SplitsGoal,
            Form::Coded(Code::Arithmetic) if self.needs == Needs::Search => Usefulness::Arithmetic,
            Form::Coded(Code::Mon | Code::Arithmetic) => Usefulness::Tidies,
            Form::Coded(Code::Induction | Code::Name) => Usefulness::AlwaysFits,
            Form::Coded(Code::DefinedLeft) => Usefulness::AddsFact,
            Form::Inference { .. } | Form::Coded(_) => Usefulness::UsesHypothesis,
            Form::Lemma { .. } => Usefulness::AddsFact,
            _ if in_goal => Usefulness::RewritesGoal,
            _ => Usefulness::RewritesHypothesis,
        }
    }
}

fn always_fits(conclusion: &Shape) -> bool {
    conclusion.hypotheses.iter().chain([&conclusion.goal]).all(|pattern| pattern.as_var().is_some())
}

/// What a focus takes in.
struct View<'a> {
    sequent: &'a Sequent,
    focus: &'a Focus,
    parts: Vec<(Side, Part)>,
    /// The indices of the parts, by their top operator: most rules fit none, and need look no further.
    parts_by_operator: FxHashMap<Discriminant<Op>, Vec<usize>>,
    /// Whether the goal is in view as a whole.
    has_goal: bool,
    /// The hypotheses that are in view as wholes.
    hypotheses: std::ops::Range<usize>,
}

impl<'a> View<'a> {
    fn new(sequent: &'a Sequent, focus: &'a Focus) -> Self {
        let within = |side| {
            let parts = sequent.formula(side).into_iter().flat_map(Part::all);
            parts.take(MAX_PARTS).map(move |part| (side, part))
        };
        let (parts, has_goal, hypotheses) = match focus {
            Focus::All => {
                let tops =
                    sequent.assumptions().enumerate().map(|(at, it)| (Side::Hypothesis(at), Part::whole(it)));
                (within(Side::Goal).chain(tops).collect(), true, 0..sequent.hypotheses.len())
            }
            Focus::Hypothesis(index) => {
                (within(Side::Hypothesis(*index)).collect(), false, *index..index + 1)
            }
            Focus::Place(Place { side, path }) => {
                let part = sequent.formula(*side).and_then(|formula| Part::at(formula, path));
                let hypotheses = match side {
                    Side::Hypothesis(index) if path.is_empty() => *index..index + 1,
                    _ => 0..0,
                };
                (
                    Vec::from_iter(part.map(|it| (*side, it))),
                    path.is_empty() && *side == Side::Goal,
                    hypotheses,
                )
            }
        };
        let mut view =
            View { sequent, focus, parts, parts_by_operator: FxHashMap::default(), has_goal, hypotheses };
        for (index, (_, part)) in view.parts.iter().enumerate() {
            view.parts_by_operator.entry(discriminant(part.term.op())).or_default().push(index);
        }
        view
    }

    /// The parts that a rewrite or a lemma may suit, going by the top of its pattern.
    fn candidates(&self, rule: &Rule) -> Vec<&(Side, Part)> {
        match matching::subject(rule).map(Term::op) {
            // A rule about any term at all is offered only for a part that the user points at.
            Some(Op::Var(..)) if !matches!(self.focus, Focus::Place(_)) => Vec::new(),
            None | Some(Op::Var(..) | Op::Call(_) | Op::Carrier(_)) => self.parts.iter().collect(),
            Some(op) => {
                let indices = self.parts_by_operator.get(&discriminant(op)).into_iter().flatten();
                indices.map(|index| &self.parts[*index]).collect()
            }
        }
    }

    fn steps(&self, bare: Step) -> Vec<(Step, Needs)> {
        let on = |hypotheses| Step { hypotheses, ..bare.clone() };
        let at = |place| Step { place: Some(place), ..bare.clone() };
        let when = |fits: bool| Vec::from_iter((fits && self.has_goal).then(|| bare.clone()));
        let goal = &self.sequent.goal;
        let steps = match bare.rule.form() {
            Form::Inference { conclusion, .. } => {
                let choices = self.choices(conclusion).into_iter();
                choices.take(if is_axiom(&bare.rule) { 1 } else { usize::MAX }).map(on).collect()
            }
            Form::Rewrite { .. } | Form::Computed(_) | Form::Lemma { .. } => {
                let suited =
                    self.candidates(&bare.rule).into_iter().filter(|(_, part)| part.suits(&bare.rule));
                suited.map(|(side, part)| at(Place { side: *side, path: part.path.clone() })).collect()
            }
            Form::Coded(Code::Mon) => return self.monotony(bare),
            Form::Coded(Code::Arithmetic) => return self.arithmetic(bare),
            Form::Coded(code @ (Code::LeftToRight | Code::RightToLeft)) => self.equations(&bare, *code),
            Form::Coded(code @ (Code::AllLeft | Code::ExistsLeft)) => self
                .wholes()
                .filter(|(_, it)| matching::takes(*code, it))
                .map(|(at, _)| on(vec![at]))
                .collect(),
            Form::Coded(Code::AllRight) => when(matches!(goal.op(), Op::Forall(_))),
            Form::Coded(Code::ExistsRight) => when(matches!(goal.op(), Op::Exists(_))),
            Form::Coded(Code::Induction) => {
                when(goal.subterms().any(|it| it.as_var().is_some() && it.ty() == Type::INT))
            }
            Form::Coded(Code::Name) => when(true),
            // A large model has hundreds, so this is offered only for a hypothesis that the user points at.
            Form::Coded(Code::DefinedLeft) if !self.has_goal => {
                let is_new = |condition: Term| !self.sequent.assumptions().any(|it| *it == condition);
                let says_more = |at: &usize| self.sequent.hypotheses[*at].condition().is_some_and(is_new);
                self.wholes().map(|(at, _)| at).filter(says_more).map(|at| on(vec![at])).collect()
            }
            Form::Coded(Code::Certified | Code::Oracle | Code::DefinedLeft) => Vec::new(),
            Form::Coded(Code::Temporal(principle)) => {
                let named = if self.has_goal { None } else { self.wholes().next().map(|(index, _)| index) };
                let is_in_view = self.has_goal || named.is_some();
                return if is_in_view {
                    temporal_offers(self.sequent, &bare, *principle, named)
                } else {
                    Vec::new()
                };
            }
        };
        let needs = |step: &Step| if wanted_term(step).is_some() { Needs::Term } else { Needs::Nothing };
        steps.into_iter().map(|step| (needs(&step), step)).map(|(needs, step)| (step, needs)).collect()
    }

    fn wholes(&self) -> impl Iterator<Item = (usize, &'a Term)> {
        self.hypotheses
            .clone()
            .filter_map(|index| Some((index, self.sequent.formula(Side::Hypothesis(index))?)))
    }

    fn choices(&self, conclusion: &Shape) -> Vec<Vec<usize>> {
        let is_about_goal = conclusion.hypotheses.is_empty() || conclusion.goal.as_var().is_none();
        // With no hypothesis in particular, a rule that takes any one would be offered for each.
        let takes_any = !conclusion.hypotheses.is_empty()
            && always_fits(conclusion)
            && !conclusion.hypotheses.contains(&conclusion.goal);
        match self.wholes().next() {
            Some((index, _)) if !self.has_goal => matching::choices(self.sequent, conclusion, &[index]),
            _ if self.has_goal && !takes_any && (is_about_goal || *self.focus == Focus::All) => {
                matching::choices(self.sequent, conclusion, &[])
            }
            _ => Vec::new(),
        }
    }

    fn monotony(&self, bare: Step) -> Vec<(Step, Needs)> {
        match self.wholes().next() {
            Some(_) if self.has_goal => vec![(bare, Needs::Hypotheses)],
            Some((dropped, _)) => {
                let hypotheses =
                    (0..self.sequent.hypotheses.len()).filter(|index| *index != dropped).collect();
                vec![(Step { hypotheses, ..bare }, Needs::Nothing)]
            }
            None => Vec::new(),
        }
    }

    fn arithmetic(&self, bare: Step) -> Vec<(Step, Needs)> {
        let replacing = |side: Side| (Step { place: Some(side.into()), ..bare.clone() }, Needs::Term);
        let has_arithmetic = |formula: &Term| formula.subterms().any(is_arithmetic_fact);
        if !self.has_goal {
            let suited = self.wholes().filter(|(_, formula)| has_arithmetic(formula));
            return suited.map(|(index, _)| replacing(Side::Hypothesis(index))).collect();
        }
        let steps = [(bare.clone(), Needs::Search), replacing(Side::Goal)];
        if has_arithmetic(&self.sequent.goal) { steps.into() } else { Vec::new() }
    }

    /// Each equation in view whose side occurs elsewhere; at a part, each equation about that part.
    fn equations(&self, bare: &Step, code: Code) -> Vec<Step> {
        let replaced = |equation: &'a Term| match equation.args() {
            [left, right] if matching::takes(code, equation) && left != right => {
                Some(if code == Code::LeftToRight { left } else { right })
            }
            _ => None,
        };
        let using = |index, place| Step { hypotheses: vec![index], place, ..bare.clone() };
        if let Focus::Place(place) = self.focus
            && !place.path.is_empty()
        {
            let others =
                self.sequent.assumptions().enumerate().filter(|(at, _)| place.side != Side::Hypothesis(*at));
            let about = others
                .filter(|(_, it)| replaced(it).is_some_and(|from| self.sequent.at(place) == Some(from)));
            return about.map(|(index, _)| using(index, Some(place.clone()))).collect();
        }
        let occurs = |index: usize, from: &Term| {
            let mut others = self.sequent.assumptions().enumerate().filter(|(at, _)| *at != index);
            self.sequent.goal.contains(from) || others.any(|(_, other)| other.contains(from))
        };
        let usable =
            self.wholes().filter(|(index, it)| replaced(it).is_some_and(|from| occurs(*index, from)));
        usable.map(|(index, _)| using(index, None)).collect()
    }
}
/// The most useful first, and among equals those on the most relevant hypotheses.
pub fn offers_at<'a>(rules: &'a Rules, sequent: &Sequent, focus: &Focus) -> Vec<Offer<'a>> {
    let view = View::new(sequent, focus);
    let mut offers = Vec::new();
    for entry in rules.allowed().filter(|entry| admit(sequent, &Step::new(&entry.rule)).is_ok()) {
        let offer = |(step, needs)| Offer { entry, step, needs };
        offers.extend(view.steps(Step::new(&entry.rule)).into_iter().map(offer));
    }
    if sequent.is_temporal() && *focus == Focus::All {
        // The hypotheses describe the system: taking them apart would only hide it from the rules.
        let is_about_goal = |it: &Offer| it.step.hypotheses.is_empty() && it.step.place.is_none();
        offers.retain(|it| is_about_goal(it) || it.usefulness() <= Usefulness::SplitsGoal);
    }
    let mut ranks = vec![0; sequent.hypotheses.len()];
    if *focus == Focus::All {
        by_relevance(sequent).order.iter().enumerate().for_each(|(rank, index)| ranks[*index] = rank);
    }
    if sequent.is_temporal() {
        ranks = temporal_ranks(sequent);
    }
    offers.sort_by_cached_key(|offer| {
        let (place, hypotheses) = (offer.step.place.as_ref(), offer.step.hypotheses.iter().copied());
        let pointed =
            place.and_then(|it| if let Side::Hypothesis(index) = it.side { Some(index) } else { None });
        let rank = hypotheses.chain(pointed).filter_map(|index| ranks.get(index)).min();
        (offer.usefulness(), rank.copied(), place.map(|place| place.path.len()))
    });
    offers
}
