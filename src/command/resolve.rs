//! Turns a command into a step, filling in the hypotheses and the place that it leaves out.

use super::context::Context;
use super::error::{Cause, CommandError};
use super::matching::{self, Part};
use super::rule_use::{Position, RuleUse};
use super::rules::is_axiom;
use super::terms::{read_term, wanted_term};
use super::text::step_text;
use crate::kernel::temporal::admit;
use crate::kernel::{Code, Form, Proof, Rule, Shape, Step};
use crate::logic::{Place, Side, Signature, Term};
use crate::wording::some_of;

pub enum Resolved {
    /// The goal with the step applied.
    Applied(Proof),
    /// A step that still needs its certificate.
    Uncertified(Step),
}

impl Context<'_> {
    pub fn resolve(&self, command: &RuleUse) -> Result<Resolved, CommandError> {
        let rule = &self.rules.find(&command.rule)?.rule;
        self.rules.check_rule(rule)?;
        check_parts(rule, command)?;
        admit(self.sequent(), &Step::new(rule))
            .map_err(|refusal| CommandError::from(Cause::RuleRefused { rule: rule.name(), refusal }))?;
        let named =
            self.hypotheses(&command.hypotheses).map_err(|error| match wanted_term(&Step::new(rule)) {
                Some(wanted) if command.with.is_none() => error.wanting(wanted),
                _ => error,
            })?;
        let with = command.with.as_deref();
        let steps = match rule.form() {
            Form::Inference { conclusion, .. } => self.inferences(rule, conclusion, &named)?,
            Form::Lemma { about, .. } if about.is_empty() => vec![Step::new(rule)],
            Form::Lemma { .. }
                if with.is_some() && named.is_empty() && !command.in_goal && command.at.is_none() =>
            {
                // Either all its terms are given, or the first is to be found in the sequent.
                let given = self.choose(rule, vec![Step::new(rule)], with);
                let pointed = || self.choose(rule, self.rewrites(rule, command, &named)?, with);
                return given.or_else(|error| pointed().map_err(|_| error)).map(Resolved::Applied);
            }
            Form::Rewrite { .. } | Form::Computed(_) | Form::Lemma { .. } => {
                self.rewrites(rule, command, &named)?
            }
            Form::Coded(Code::Mon) => vec![self.monotony(rule, command, named)?],
            Form::Coded(code @ (Code::LeftToRight | Code::RightToLeft)) => {
                let (equation, target) = named.split_at(named.len().min(1));
                let place = self.part_to_rewrite(rule, command, target)?;
                let steps = self.on_hypothesis(rule, *code, equation)?;
                steps.into_iter().map(|step| Step { place: place.clone(), ..step }).collect()
            }
            Form::Coded(code @ (Code::AllLeft | Code::ExistsLeft)) => {
                self.on_hypothesis(rule, *code, &named)?
            }
            Form::Coded(Code::DefinedLeft) if named.is_empty() => {
                vec![Step {
                    hypotheses: self.sequent().with_unspoken_conditions().collect(),
                    ..Step::new(rule)
                }]
            }
            Form::Coded(Code::DefinedLeft) => vec![Step { hypotheses: named, ..Step::new(rule) }],
            Form::Coded(Code::Arithmetic) => {
                let side = side(rule, command, &named)?.or(with.map(|_| Side::Goal));
                let side = side.filter(|side| with.is_some() || *side != Side::Goal);
                let step = Step { place: side.map(Place::from), ..Step::new(rule) };
                return Ok(Resolved::Uncertified(Step { terms: self.terms_for(&step, with)?, ..step }));
            }
            Form::Coded(Code::Certified | Code::Oracle) => return Ok(Resolved::Uncertified(Step::new(rule))),
            Form::Coded(Code::Temporal(principle)) if principle.takes_transitions() => {
                vec![Step { hypotheses: named, ..Step::new(rule) }]
            }
            Form::Coded(_) if named.is_empty() => vec![Step::new(rule)],
            Form::Coded(_) => return Err(CommandError::from(Cause::TakesNoHypothesis { rule: rule.name() })),
        };
        self.choose(rule, steps, with).map(Resolved::Applied)
    }

    /// The one result of the steps that succeed.
    fn choose(&self, rule: &Rule, steps: Vec<Step>, with: Option<&str>) -> Result<Proof, CommandError> {
        let (mut results, mut first_error) = (Vec::<Proof>::new(), None);
        for step in steps {
            let terms = self.terms_for(&step, with);
            match terms.and_then(|terms| self.rules.by(self.goal, Step { terms, ..step })) {
                Ok(proof) if proof.premises().is_empty() => return Ok(proof),
                Ok(proof) if results.iter().any(|other| have_same_premises(other, &proof)) => {}
                Ok(proof) => results.push(proof),
                Err(error) => _ = first_error.get_or_insert(error),
            }
        }
        if results.len() > 1 {
            return Err(self.ambiguity(rule, results.iter().filter_map(Proof::step)));
        }
        results.pop().ok_or_else(|| {
            first_error.unwrap_or_else(|| CommandError::from(Cause::FitsNowhere { rule: rule.name() }))
        })
    }

    fn ambiguity<'s>(&self, rule: &Rule, steps: impl Iterator<Item = &'s Step>) -> CommandError {
        let choices: Vec<String> =
            steps.map(|step| format!("`{}`", step_text(self.sequent(), step))).collect();
        CommandError::from(Cause::Ambiguous { rule: rule.name(), choices: some_of(choices.into_iter()) })
    }

    fn inferences(
        &self,
        rule: &Rule,
        conclusion: &Shape,
        named: &[usize],
    ) -> Result<Vec<Step>, CommandError> {
        let mut choices = matching::choices(self.sequent(), conclusion, named);
        match choices.first() {
            None => {
                return Err(CommandError::from(Cause::Mismatch {
                    rule: rule.name().to_string(),
                    lack: matching::lack(self.sequent(), conclusion, named).to_string(),
                }));
            }
            Some(first) if first == named || is_axiom(rule) => choices.truncate(1),
            Some(_) => {}
        }
        Ok(choices.into_iter().map(|hypotheses| Step { hypotheses, ..Step::new(rule) }).collect())
    }

    fn monotony(&self, rule: &Rule, command: &RuleUse, mut kept: Vec<usize>) -> Result<Step, CommandError> {
        if !command.dropped.is_empty() {
            if !kept.is_empty() {
                return Err(CommandError::from(Cause::KeepsAndDrops { rule: rule.name() }));
            }
            let dropped = self.hypotheses(&command.dropped)?;
            kept = (0..self.sequent().hypotheses.len()).filter(|index| !dropped.contains(index)).collect();
        }
        kept.sort_unstable();
        kept.dedup();
        Ok(Step { hypotheses: kept, ..Step::new(rule) })
    }

    fn on_hypothesis(&self, rule: &Rule, code: Code, named: &[usize]) -> Result<Vec<Step>, CommandError> {
        let step = |hypotheses| Step { hypotheses, ..Step::new(rule) };
        if !named.is_empty() {
            return Ok(vec![step(named.to_vec())]);
        }
        let fitting = self.sequent().assumptions().enumerate().filter(|(_, it)| matching::takes(code, it));
        let steps: Vec<Step> = fitting.map(|(index, _)| step(vec![index])).collect();
        let shape = match code {
            Code::AllLeft => "∀x·P",
            Code::ExistsLeft => "∃x·P",
            _ => "E = F",
        };
        if steps.is_empty() {
            return Err(CommandError::from(Cause::NeedsHypothesis { rule: rule.name(), shape }));
        }
        Ok(steps)
    }

    /// Where an equation is to be used; none for everywhere.
    fn part_to_rewrite(
        &self,
        rule: &Rule,
        command: &RuleUse,
        named: &[usize],
    ) -> Result<Option<Place>, CommandError> {
        let side = side(rule, command, named)?;
        if command.at.is_none() {
            return Ok(side.map(Place::from));
        }
        let side = side.unwrap_or(Side::Goal);
        let place =
            self.first_part(side, command.at.as_ref(), |_| true).map(|part| Place { side, path: part.path });
        place.map(Some).ok_or_else(|| self.misplaced(rule, side, command.at.as_ref()))
    }

    /// In the formula named, the first place that fits. With none named: in the goal if it fits
    /// there, else in each hypothesis where it does.
    fn rewrites(&self, rule: &Rule, command: &RuleUse, named: &[usize]) -> Result<Vec<Step>, CommandError> {
        let (side, at) = (side(rule, command, named)?, command.at.as_ref());
        let step_in = |side| {
            let part = self.first_part(side, at, |part| part.suits(rule))?;
            Some(Step { place: Some(Place { side, path: part.path }), ..Step::new(rule) })
        };
        let mut steps: Vec<Step> = step_in(side.unwrap_or(Side::Goal)).into_iter().collect();
        if steps.is_empty() && side.is_none() {
            steps.extend((0..self.sequent().hypotheses.len()).map(Side::Hypothesis).filter_map(step_in));
            if steps.is_empty() && at.is_none() {
                return Err(CommandError::from(Cause::NoSubject {
                    rule: rule.name(),
                    shape: shape_of(rule),
                }));
            }
        }
        if steps.is_empty() { Err(self.misplaced(rule, side.unwrap_or(Side::Goal), at)) } else { Ok(steps) }
    }

    fn first_part(&self, side: Side, at: Option<&Position>, fits: impl Fn(&Part) -> bool) -> Option<Part> {
        let formula = self.sequent().formula(side)?;
        match at {
            None => Part::all(formula).find(fits),
            Some(Position::Path(path)) => Part::at(formula, path).filter(fits),
            Some(Position::Formula(text)) => {
                Part::all(formula).find(|it| fits(it) && self.spells(text, &it.term))
            }
        }
    }

    fn spells(&self, text: &str, term: &Term) -> bool {
        let mut signature = Signature::default();
        signature.include(term);
        read_term(text, &signature, Some(term.ty()), term.is_temporal()).is_ok_and(|read| read == *term)
    }

    fn misplaced(&self, rule: &Rule, side: Side, at: Option<&Position>) -> CommandError {
        let (name, shape) = (rule.name(), shape_of(rule));
        let formula = self.sequent().formula(side).unwrap_or(&self.sequent().goal);
        match (at, self.first_part(side, at, |_| true)) {
            (Some(_), Some(part)) => CommandError::from(Cause::WrongPart { name, shape, found: part.term }),
            (Some(at), None) => {
                CommandError::from(Cause::NoSuchPart { at: at.to_string(), formula: formula.clone() })
            }
            (None, _) => CommandError::from(Cause::NoSubjectIn { name, shape, formula: formula.clone() }),
        }
    }
}

fn shape_of(rule: &Rule) -> String {
    match rule.form() {
        Form::Computed(computation) => format!("a term of the shape {}", computation.shape()),
        _ => matching::subject(rule).map_or("any term".into(), |it| format!("a term of the shape {it}")),
    }
}

/// The one formula that the command points at, if any.
fn side(rule: &Rule, command: &RuleUse, named: &[usize]) -> Result<Option<Side>, CommandError> {
    match (named, command.in_goal) {
        ([], in_goal) => Ok(in_goal.then_some(Side::Goal)),
        ([index], false) => Ok(Some(Side::Hypothesis(*index))),
        _ => Err(CommandError::from(Cause::SeveralTargets { rule: rule.name() })),
    }
}

/// Refuses the parts of a command that the rule would ignore.
fn check_parts(rule: &Rule, command: &RuleUse) -> Result<(), CommandError> {
    let takes_place = match rule.form() {
        Form::Inference { .. } => false,
        Form::Coded(code) => matches!(code, Code::LeftToRight | Code::RightToLeft),
        _ => true,
    };
    if command.at.is_some() && !takes_place {
        return Err(CommandError::from(Cause::TakesNoPlace { rule: rule.name() }));
    }
    if !command.dropped.is_empty() && !matches!(rule.form(), Form::Coded(Code::Mon)) {
        return Err(CommandError::from(Cause::TakesNoMinus));
    }
    Ok(())
}

fn have_same_premises(a: &Proof, b: &Proof) -> bool {
    let same = |(a, b): (&Proof, &Proof)| a.sequent().formulas().eq(b.sequent().formulas());
    a.premises().len() == b.premises().len() && a.premises().iter().zip(b.premises()).all(same)
}
