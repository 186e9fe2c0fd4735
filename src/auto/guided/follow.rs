//! The walk over a stored tree. A rule is known by its form alone. One that takes the goal or a
//! hypothesis apart becomes our rule for that connective, and any other becomes lemmas and cases.

use super::branch::{Branch, Rewrite};
use super::draft::{Draft, GLANCE, with_terms};
use super::gap::Gap;
use super::shape::{are_alike, denies_goal, have_same_binders, have_same_sides};
use crate::catalogue::RuleId;
use crate::logic::stored::{Antecedent, Inference, StoredProof, StoredRule};
use crate::logic::{Op, Term, well_definedness};

/// A subtree of at most so many rules is first tried as one link; the smallest get a longer search later.
const SMALL_SUBTREE: usize = 60;
const TINY_SUBTREE: usize = 15;

pub struct Follower<'a, 'b> {
    pub draft: &'a mut Draft<'b>,
    pub stored: &'a StoredProof,
}

/// `Err` gives back the branch as far as it got, where a step did not fit.
type Followed<T = ()> = Result<T, Box<Branch>>;

impl Follower<'_, '_> {
    pub fn prove(&mut self, mut branch: Branch) {
        self.draft.stated_goal = self.stored.goal.clone();
        if let Some(goal) = &self.stored.goal {
            branch.rewrite_goal(goal.clone(), &[]);
        }
        self.follow(branch, Some(0), false);
    }

    /// Adds the stored proof's goal as a hypothesis, if that proof can be followed to its end.
    pub fn prove_as_lemma(&mut self, branch: Branch) -> Branch {
        let stored = self.stored;
        let Some(lemma) = stored.goal.as_ref().filter(|it| !branch.knows(it)) else { return branch };
        self.draft.if_it_closes(branch, |draft, branch| {
            let [proving, assuming] = draft.cut(branch, lemma)?;
            if !draft.search(&proving, None, GLANCE) {
                Follower { draft, stored }.follow(proving, Some(0), true);
            }
            Some(draft.split(assuming, lemma))
        })
    }

    /// `is_new` unless the rule before only rewrote what a search has already failed on.
    fn follow(&mut self, branch: Branch, index: Option<usize>, is_new: bool) {
        let stored = self.stored;
        let Some(rule) = index.and_then(|index| stored.rules.get(index)) else {
            return self.draft.close(branch, &[], Gap::Unfinished);
        };
        if self.draft.budget.is_spent() {
            return;
        }
        let needed = branch.all_ours(&rule.needed);
        if rule.antecedents.is_empty() {
            return self.draft.close(branch, &needed, gap_at(rule));
        }
        if is_new && rule.size <= SMALL_SUBTREE {
            let chosen = branch.sources_with(&branch.all_ours(&stored.needed_by(index)));
            if self.draft.search(&branch, Some(&chosen), GLANCE) {
                return;
            }
            if rule.size <= TINY_SUBTREE {
                self.draft.retry_later(&branch, Some(&chosen));
            }
        }
        if let Err(branch) = self.take(branch, rule, needed) {
            self.draft.leave(&branch, None, Gap::Stale(rule.title.clone()));
        }
    }

    fn take(&mut self, branch: Branch, rule: &StoredRule, needed: Vec<Term>) -> Followed {
        let goal = branch.stored_goal().clone();
        let proves =
            |antecedent: &Antecedent, part: &Term| goal_of(&branch, antecedent).as_ref() == Some(part);
        match (goal.view(), &rule.antecedents[..]) {
            _ if !rule.is_about_goal => self.by_lemmas(branch, rule, needed),
            ((Op::Forall(_), _), [only]) if !only.names.is_empty() && only.added.is_empty() => {
                self.by_all_right(branch, only)
            }
            ((Op::Implies, [_, right]), [only]) if only.names.is_empty() && proves(only, right) => {
                self.by_implication_right(branch, only)
            }
            ((Op::And, _), all @ [_, _, ..]) if all.iter().all(|it| is_conjunct(&branch, it)) => {
                let branch = self.draft.catch_up(branch);
                self.by_conjuncts(branch, rule);
                Ok(())
            }
            ((Op::Exists(_), _), [defined, instance]) if let Some(values) = values_of(&branch, rule) => {
                let (branch, _) = self.lemma(branch, defined)?;
                let branch = self.by_quantifier_right(branch, RuleId::XST_R, &values)?;
                self.enter(branch, instance, &[], true);
                Ok(())
            }
            _ => self.by_lemmas(branch, rule, needed),
        }
    }

    /// Goes on above an antecedent, whose new hypotheses and goal rest on `sources`.
    fn enter(&mut self, mut branch: Branch, antecedent: &Antecedent, sources: &[Term], is_new: bool) {
        for formula in branch.all_ours(&antecedent.added) {
            branch.derive(formula, sources);
        }
        for inference in &antecedent.inferences {
            branch = self.infer(branch, inference, antecedent);
        }
        if let Some(goal) = goal_of(&branch, antecedent) {
            branch.rewrite_goal(goal, sources);
        }
        self.follow(branch, antecedent.rule, is_new);
    }

    fn infer(&mut self, mut branch: Branch, inference: &Inference, antecedent: &Antecedent) -> Branch {
        let mut sources = branch.all_ours(&inference.sources);
        let stored = self.stored;
        let is_used = || stored.needed_by(antecedent.rule).iter().any(|it| inference.inferred.contains(it));
        let rests_on_goal = |new: &Term| {
            sources.last().is_some_and(|old| denies_goal(old, &branch.ours(new), branch.stored_goal()))
        };
        if inference.inferred.iter().any(rests_on_goal) && is_used() {
            branch = self.draft.with_goal_denied(branch);
            sources = [branch.sources_with(&[branch.sequent().goal.negated()]), sources].concat();
        }
        if !inference.names.is_empty() {
            let existential = sources.iter().rfind(|it| matches!(it.op(), Op::Exists(_))).cloned();
            // Rodin opens each existential hypothesis unasked.
            if existential.as_ref().is_none_or(|it| branch.original_of(it).is_none()) && !is_used() {
                return branch;
            }
            branch =
                match self.obtain(branch, existential, &inference.names, &inference.inferred, &mut sources) {
                    Ok(branch) => branch,
                    Err(branch) => return *branch,
                };
        }
        for formula in branch.all_ours(&inference.inferred) {
            branch.derive(formula, &sources);
        }
        branch
    }

    /// Brings in `names` for which `facts` hold, and leaves in `sources` what those then rest on.
    fn obtain(
        &mut self,
        mut branch: Branch,
        existential: Option<Term>,
        names: &[Term],
        facts: &[Term],
        sources: &mut Vec<Term>,
    ) -> Followed<Branch> {
        let names = branch.introduce(names, self.draft.signature);
        let claim = existential.filter(|it| it.instance(&names).is_some()).unwrap_or_else(|| {
            let claim = Term::bind(Op::Exists, &names, &conjunction(branch.all_ours(facts)));
            branch.derive(claim.clone(), sources);
            claim
        });
        let (branch, original) = self.quantified(branch, &claim)?;
        *sources = branch.support(&[claim]);
        let step = with_terms(RuleId::XST_L, &names);
        let Some(body) = original.instance(&names) else { return Err(branch.into()) };
        let Some([mut opened]) = self.draft.apply_to(&branch, &original, step) else {
            return Err(branch.into());
        };
        opened.replace(original, std::slice::from_ref(&body));
        Ok(self.draft.split(opened, &body))
    }

    /// A hypothesis of ours to use in place of a quantified one of Rodin's.
    fn quantified(&mut self, mut branch: Branch, formula: &Term) -> Followed<(Branch, Term)> {
        if branch.original_of(formula).is_none() {
            branch = self.draft.bring_in(branch, formula);
        }
        match branch.original_of(formula) {
            Some(original) => Ok((branch, original)),
            None => Err(branch.into()),
        }
    }

    fn by_all_right(&mut self, mut branch: Branch, antecedent: &Antecedent) -> Followed {
        let names = branch.introduce(&antecedent.names, self.draft.signature);
        let branch = self.by_quantifier_right(branch, RuleId::ALL_R, &names)?;
        self.enter(branch, antecedent, &[], false);
        Ok(())
    }

    /// The rewrites of the goal that left its quantifiers alone carry over to its instance.
    fn by_quantifier_right(&mut self, mut branch: Branch, rule: RuleId, terms: &[Term]) -> Followed<Branch> {
        if !branch.goals().iter().all(|it| have_same_binders(it, branch.stored_goal())) {
            branch = self.draft.catch_up(branch);
        }
        let Some([mut next]) = self.draft.apply(&branch, with_terms(rule, terms)) else {
            return Err(branch.into());
        };
        for Rewrite { goal, sources } in std::mem::take(&mut next.rewrites) {
            goal.instance(terms).into_iter().for_each(|goal| next.rewrite_goal(goal, &sources));
        }
        Ok(next)
    }

    fn by_implication_right(&mut self, mut branch: Branch, antecedent: &Antecedent) -> Followed {
        if !branch.goals().windows(2).all(|pair| have_same_sides(pair[0], pair[1])) {
            branch = self.draft.catch_up(branch);
        }
        let Some([next]) = self.draft.apply(&branch, RuleId::IMP_R.step()) else { return Err(branch.into()) };
        let mut condition = branch.sequent().goal.args()[0].clone();
        let mut next = self.draft.split(next, &condition);
        for Rewrite { goal, sources } in std::mem::take(&mut next.rewrites) {
            if let (Op::Implies, [left, right]) = goal.view() {
                next.derive(left.clone(), &[&sources[..], &[condition]].concat());
                next.rewrite_goal(right.clone(), &sources);
                condition = left.clone();
            }
        }
        self.enter(next, antecedent, &[condition], false);
        Ok(())
    }

    fn by_conjuncts(&mut self, branch: Branch, rule: &StoredRule) {
        let goal = Some(branch.sequent().goal.clone());
        if let Some(antecedent) = rule.antecedents.iter().find(|it| goal_of(&branch, it) == goal) {
            return self.enter(branch, antecedent, &[], true);
        }
        match self.draft.apply::<2>(&branch, RuleId::AND_R.step()) {
            Some(parts) => parts.into_iter().for_each(|part| self.by_conjuncts(part.with_new_goal(), rule)),
            None => self.draft.close(branch.with_new_goal(), &[], gap_at(rule)),
        }
    }

    /// The antecedents with a goal of their own are lemmas, and the others are cases. With no case, the
    /// goal follows from the lemmas.
    fn by_lemmas(&mut self, mut branch: Branch, rule: &StoredRule, mut sources: Vec<Term>) -> Followed {
        let keeps_goal = |antecedent: &&Antecedent| match goal_of(&branch, antecedent) {
            Some(goal) => rule.is_about_goal && goal == *branch.stored_goal(),
            None => true,
        };
        let (mut cases, mut lemmas): (Vec<_>, Vec<_>) = rule.antecedents.iter().partition(keeps_goal);
        if cases.is_empty()
            && lemmas.last().is_some_and(|it| assumptions(&branch, it).is_empty() && it.names.is_empty())
        {
            cases.extend(lemmas.pop());
        }
        let is_new = rule.antecedents.len() > 1;
        let mut major = sources.first().filter(|_| sources.len() == 1).map(|it| (it.clone(), it.clone()));
        let values = values_of(&branch, rule);
        for (index, antecedent) in lemmas.into_iter().enumerate() {
            if let Some((ours, theirs)) =
                major.take_if(|(_, theirs)| is_condition(&branch, antecedent, theirs))
            {
                branch = self.by_implication_left(branch, antecedent, (&ours, &theirs), &sources)?;
                continue;
            }
            let lemma;
            (branch, lemma) = self.lemma(branch, antecedent)?;
            // The first lemma says that the values are well defined.
            if let (0, Some(values), Some((_, universal))) = (index, &values, &major)
                && let (Op::Forall(_), Some(theirs)) = (universal.op(), universal.instance(values))
            {
                let ours;
                (branch, ours) = self.instantiate(branch, universal, values, &mut sources)?;
                major = Some((ours, theirs));
            } else {
                sources.push(lemma);
            }
        }
        match (&cases[..], major) {
            ([], _) => self.draft.close(branch, &sources, gap_at(rule)),
            ([_, _, ..], Some((_, it))) if it.operands(&Op::Or).len() == cases.len() => {
                let branch = self.draft.bring_in(branch, &it);
                self.by_disjuncts(branch, &it, &cases)?;
            }
            _ => self.by_cases(branch, &cases, sources, is_new)?,
        }
        Ok(())
    }

    /// Proves what an antecedent claims, and assumes it from there on.
    fn lemma(&mut self, branch: Branch, antecedent: &Antecedent) -> Followed<(Branch, Term)> {
        let mut inner = branch.clone();
        let names = inner.introduce(&antecedent.names, self.draft.signature);
        let goal = goal_of(&inner, antecedent).unwrap_or_else(|| branch.stored_goal().clone());
        if *goal.op() == Op::True || branch.position(&goal).is_some() {
            return Ok((branch, goal));
        }
        let assumed = assumptions(&inner, antecedent);
        let condition = (!assumed.is_empty()).then(|| conjunction(assumed));
        let body = condition.as_ref().map_or_else(|| goal.clone(), |it| it.implies(&goal));
        let lemma = Term::bind(Op::Forall, &names, &body);
        let Some([proving, assuming]) = self.draft.cut(&branch, &lemma) else { return Err(branch.into()) };
        (inner.path, inner.goal, inner.rewrites) = (proving.path, proving.goal, Vec::new());
        if !names.is_empty()
            && let Some([next]) = self.draft.apply(&inner, with_terms(RuleId::ALL_R, &names))
        {
            inner = next;
        }
        if let Some(condition) = &condition
            && let Some([next]) = self.draft.apply(&inner, RuleId::IMP_R.step())
        {
            inner = self.draft.split(next, condition);
        }
        self.enter(inner, antecedent, &[], true);
        Ok((self.draft.split(assuming, &lemma), lemma))
    }

    /// Gives our instance, and leaves in `sources` what Rodin's rests on.
    fn instantiate(
        &mut self,
        branch: Branch,
        universal: &Term,
        values: &[Term],
        sources: &mut Vec<Term>,
    ) -> Followed<(Branch, Term)> {
        let (branch, original) = self.quantified(branch, universal)?;
        let step = with_terms(RuleId::ALL_L, values);
        let Some(instance) = original.instance(values) else { return Err(branch.into()) };
        let Some([next]) = self.draft.apply_to(&branch, &original, step) else { return Err(branch.into()) };
        *sources = branch.support(std::slice::from_ref(universal));
        sources.retain(|it| *it != original);
        sources.push(instance.clone());
        Ok((next, instance))
    }

    /// Modus ponens, with an antecedent that proves the condition.
    fn by_implication_left(
        &mut self,
        mut branch: Branch,
        antecedent: &Antecedent,
        (ours, theirs): (&Term, &Term),
        sources: &[Term],
    ) -> Followed<Branch> {
        let mut implication = ours;
        if branch.position(ours).is_none() || !have_same_sides(ours, theirs) {
            branch.derive(theirs.clone(), sources);
            (branch, implication) = (self.draft.bring_in(branch, theirs), theirs);
        }
        let Some([proving, mut assuming]) = self.draft.apply_to(&branch, implication, RuleId::IMP_L2.step())
        else {
            return Err(branch.into());
        };
        let others: Vec<_> = sources.iter().filter(|it| *it != ours).cloned().collect();
        self.enter(proving.with_new_goal(), antecedent, &others, true);
        let conclusion = &implication.args()[1..];
        assuming.replace(implication.clone(), conclusion);
        assuming.replace(ours.clone(), conclusion);
        Ok(conclusion.iter().fold(assuming, |it, conclusion| self.draft.split(it, conclusion)))
    }

    fn by_disjuncts(&mut self, branch: Branch, formula: &Term, cases: &[&Antecedent]) -> Followed {
        let (Op::Or, [left, right]) = formula.view() else {
            let branch = self.draft.split(branch, formula);
            cases
                .first()
                .into_iter()
                .for_each(|it| self.enter(branch.clone(), it, std::slice::from_ref(formula), true));
            return Ok(());
        };
        let Some(premises) = self.draft.apply_to::<2>(&branch, formula, RuleId::OR_L.step()) else {
            return Err(branch.into());
        };
        let (first, second) = cases.split_at(left.operands(&Op::Or).len().min(cases.len()));
        for (mut premise, (part, cases)) in premises.into_iter().zip([(left, first), (right, second)]) {
            premise.replace(formula.clone(), std::slice::from_ref(part));
            self.by_disjuncts(premise, part, cases)?;
        }
        Ok(())
    }

    /// What the last case assumes should follow once the others are ruled out.
    fn by_cases(
        &mut self,
        mut branch: Branch,
        cases: &[&Antecedent],
        mut sources: Vec<Term>,
        is_new: bool,
    ) -> Followed {
        let Some((last, others)) = cases.split_last() else { return Ok(()) };
        for case in others {
            let mut inner = branch.clone();
            let names = inner.introduce(&case.names, self.draft.signature);
            let condition = Term::bind(Op::Exists, &names, &conjunction(assumptions(&inner, case)));
            let step = with_terms(RuleId::CASES, std::slice::from_ref(&condition));
            let Some([holds, fails]) = self.draft.apply(&branch, step) else { return Err(branch.into()) };
            let holds = self.draft.split(holds, &condition);
            self.enter_case(holds, case, Some(condition.clone()), vec![condition.clone()], true)?;
            sources.push(condition.negated());
            branch = fails;
        }
        self.enter_case(branch, last, None, sources, is_new)
    }

    fn enter_case(
        &mut self,
        mut branch: Branch,
        case: &Antecedent,
        existential: Option<Term>,
        mut sources: Vec<Term>,
        is_new: bool,
    ) -> Followed {
        if !case.names.is_empty() {
            branch = self.obtain(branch, existential, &case.names, &case.added, &mut sources)?;
        }
        self.enter(branch, case, &sources, is_new);
        Ok(())
    }
}

fn gap_at(rule: &StoredRule) -> Gap {
    if rule.is_reviewed { Gap::Reviewed } else { Gap::Unjustified(rule.title.clone()) }
}

fn goal_of(branch: &Branch, antecedent: &Antecedent) -> Option<Term> {
    antecedent.goal.as_ref().map(|goal| branch.ours(goal))
}

/// What an antecedent assumes that is not known yet.
fn assumptions(branch: &Branch, antecedent: &Antecedent) -> Vec<Term> {
    let mut added = branch.all_ours(&antecedent.added);
    added.retain(|it| *it.op() != Op::True && !branch.knows(it));
    added
}

/// Rodin keeps hypotheses in no order. Those that ask least go first, as the others may be defined by them.
fn conjunction(mut parts: Vec<Term>) -> Term {
    parts.sort_by_cached_key(|it| well_definedness(it).size());
    Term::all(parts)
}

/// The values for a quantifier's first variables, unless a later one has a value too.
fn values_of(branch: &Branch, rule: &StoredRule) -> Option<Vec<Term>> {
    let values: Vec<_> = rule.values.iter().map_while(|it| Some(branch.ours(it.as_ref()?))).collect();
    (!values.is_empty() && rule.values.iter().flatten().count() == values.len()).then_some(values)
}

fn is_conjunct(branch: &Branch, antecedent: &Antecedent) -> bool {
    let conjuncts = branch.stored_goal().operands(&Op::And);
    let is_among = |goal: Term| goal.operands(&Op::And).iter().all(|it| conjuncts.contains(it));
    antecedent.added.is_empty() && goal_of(branch, antecedent).is_some_and(is_among)
}

/// Whether the antecedent proves the condition of this implication.
fn is_condition(branch: &Branch, antecedent: &Antecedent, implication: &Term) -> bool {
    let (Op::Implies, [condition, _]) = implication.view() else { return false };
    antecedent.names.is_empty()
        && assumptions(branch, antecedent).is_empty()
        && goal_of(branch, antecedent).is_some_and(|goal| are_alike(&goal, condition))
}
