//! Formulas that might be what an obligation lacks.

use super::openings::Scope;
use super::templates;
use super::tidy::{hope, negation, tidied};
use crate::logic::{Op, Sequent, Symbol, Term, Type};
use rustc_hash::FxHashSet;

/// A larger goal is not taken apart.
const MAX_GOAL_SIZE: u32 = 1_500;
const MAX_PARTS: usize = 400;
/// The most terms to try for a bound variable.
const MAX_VALUES: usize = 4;
/// The most hypotheses that may describe what a new clause cannot mention.
const MAX_PREMISES: usize = 3;
/// The most parameters of another event to rename in one of its guards.
const MAX_RENAMED: usize = 2;

#[derive(Clone)]
pub struct Candidate {
    pub formula: Term,
    pub source: Source,
}

/// From the likeliest to be what the author meant.
#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub enum Source {
    /// A part of the goal, tidied.
    Goal,
    /// That a carrier set is finite, or holds just its constants.
    Carrier,
    OtherEvent,
    Template,
    /// A part of the goal as it stands.
    Verbatim,
}

impl Candidate {
    /// The cheapest is tried first.
    pub fn cost(&self) -> u32 {
        let size = self.formula.size() - u32::from(*self.formula.op() == Op::Not);
        match self.source {
            Source::Goal => size,
            Source::Carrier => size.min(8) - 1,
            Source::OtherEvent => size + 1,
            Source::Template => size + 4,
            Source::Verbatim => size + 6,
        }
    }
}

pub struct Candidates<'a> {
    sequent: &'a Sequent,
    scope: &'a Scope<'a>,
    /// The conjuncts of the hypotheses.
    known: FxHashSet<&'a Term>,
    /// The goal in terms that a new clause may mention, as far as equations allow.
    goal: Term,
}

impl<'a> Candidates<'a> {
    pub fn new(sequent: &'a Sequent, scope: &'a Scope<'a>) -> Candidates<'a> {
        let facts = || sequent.assumptions().flat_map(|it| it.operands(&Op::And));
        let equations = facts().filter(|it| *it.op() == Op::Equal).flat_map(|it| match it.args() {
            [left, right] => vec![(left.clone(), right.clone()), (right.clone(), left.clone())],
            _ => Vec::new(),
        });
        let is_definition = |(name, value): &(Term, Term)| {
            name.as_var().is_some() && !scope.can_mention(name) && scope.can_mention(value)
        };
        let goal = sequent.goal.substituted(&equations.filter(is_definition).collect::<Vec<_>>());
        Candidates { sequent, scope, known: facts().collect(), goal }
    }

    /// The cheapest first.
    pub fn all(&self) -> Vec<Candidate> {
        let (mut parts, mut tidy) = (Vec::new(), Vec::new());
        if self.goal.size() <= MAX_GOAL_SIZE {
            self.take_apart(&self.goal, &mut parts);
            self.take_apart(&self.closure(&self.goal), &mut parts);
        }
        parts.iter().for_each(|part| collect_parts(&tidied(part, &self.known), &mut tidy));
        tidy.extend(self.goal.subterms().filter_map(hope));
        let sources = [
            (Source::Goal, tidy),
            (Source::Carrier, self.about_carriers()),
            (Source::OtherEvent, self.guards_of_others()),
            (Source::Template, templates::instances(self.sequent, &self.goal, self.scope)),
            (Source::Verbatim, parts),
        ];
        let (mut found, mut seen) = (Vec::new(), FxHashSet::default());
        for (source, formulas) in sources {
            let usable = formulas.into_iter().filter(|it| seen.insert(it.clone()) && self.is_usable(it));
            found.extend(usable.map(|formula| Candidate { formula, source }));
        }
        found.sort_by_key(Candidate::cost);
        found
    }

    pub fn is_usable(&self, formula: &Term) -> bool {
        formula.is_formula()
            && formula.names().next().is_some()
            && !self.known.contains(formula)
            && !self.known.contains(&negation(formula))
            && self.scope.can_mention(formula)
    }

    /// Lists of conjuncts that should each add up to the goal, the tidiest first and the surest last.
    pub fn restatements(&self) -> Vec<(Source, Vec<Term>)> {
        if self.goal.size() > MAX_GOAL_SIZE {
            return Vec::new();
        }
        let conjuncts = |formula: &Term| -> Vec<Term> {
            formula.operands(&Op::And).into_iter().map(|part| self.closure(part)).collect()
        };
        let tidy = conjuncts(&tidied(&self.goal, &self.known));
        let tidy = tidy.iter().map(|it| tidied(it, &self.known)).collect();
        vec![(Source::Goal, tidy), (Source::Verbatim, conjuncts(&self.goal))]
    }

    /// The formula for all values of what a new clause cannot mention, such as an action's outcome.
    fn closure(&self, formula: &Term) -> Term {
        let hidden_in = |formula: &Term| {
            let mut seen = FxHashSet::default();
            let names = formula.subterms().filter(|it| it.as_var().is_some() && seen.insert(*it));
            names.filter(|it| !self.scope.can_mention(it)).cloned().collect::<Vec<_>>()
        };
        let hidden = hidden_in(formula);
        let about = self.sequent.assumptions().filter(|it| hidden.iter().any(|name| it.contains(name)));
        let premises: Vec<Term> = about.cloned().collect();
        if premises.len() > MAX_PREMISES || hidden.is_empty() {
            return formula.clone();
        }
        let body = if premises.is_empty() { formula.clone() } else { Term::all(premises).implies(formula) };
        let (mut taken, mut renaming) = (self.sequent.names(), Vec::new());
        for old in hidden_in(&body) {
            let stem = old.as_var().map_or("x", |name| name.as_str().trim_end_matches('\''));
            let name = Symbol::new(stem).variant(|name| taken.contains(&name));
            taken.insert(name);
            renaming.push((old.clone(), Term::var(name, old.ty())));
        }
        let variables: Vec<Term> = renaming.iter().map(|(_, new)| new.clone()).collect();
        Term::bind(Op::Forall, &variables, &body.substituted(&renaming))
    }

    /// Adds the formula, and its conjuncts, cases and instances.
    fn take_apart(&self, formula: &Term, found: &mut Vec<Term>) {
        if found.len() >= MAX_PARTS {
            return;
        }
        found.push(formula.clone());
        match formula.view() {
            (Op::And | Op::Or, parts) => parts.iter().for_each(|part| self.take_apart(part, found)),
            (Op::Implies, [_, conclusion]) => self.take_apart(conclusion, found),
            (Op::Forall(ty) | Op::Exists(ty), _) => {
                let instances = self.values(*ty).into_iter().filter_map(|value| formula.instance(&[value]));
                instances.for_each(|instance| self.take_apart(&instance, found));
            }
            _ => {}
        }
    }

    /// Short terms of a type, from the parameters and the goal.
    fn values(&self, ty: Type) -> Vec<Term> {
        let mut seen = FxHashSet::default();
        let terms = self.scope.parameters().iter().chain(self.goal.subterms());
        let fitting = terms.filter(|it| it.ty() == ty && it.loose() == 0 && it.size() <= 3);
        fitting.filter(|it| it.as_num().is_none() && seen.insert(*it)).take(MAX_VALUES).cloned().collect()
    }

    fn about_carriers(&self) -> Vec<Term> {
        let mut carriers = Vec::new();
        for part in self.goal.subterms() {
            part.ty().for_each_given(&mut |name| {
                if !carriers.contains(&name) {
                    carriers.push(name);
                }
            });
        }
        let mut found = Vec::new();
        for carrier in carriers {
            let whole = Term::constant(Op::Carrier(carrier));
            if self.goal.subterms().any(|part| *part.op() == Op::Finite) {
                found.push(Term::unary(Op::Finite, &whole));
            }
            let constants = self.scope.contexts.iter().flat_map(|context| &context.constants);
            let members = constants.filter(|it| it.ty() == Type::given(carrier));
            let parts: Vec<Term> = members.map(|member| Term::unary(Op::Listed, member)).collect();
            if parts.len() > 1 {
                found.push(Term::new(Op::Partition, &[vec![whole], parts].concat()));
            }
        }
        found
    }

    /// With this event's parameters in place of theirs.
    fn guards_of_others(&self) -> Vec<Term> {
        let (mut found, mut seen) = (Vec::new(), FxHashSet::default());
        if self.scope.event.is_none() {
            return found;
        }
        for event in self.scope.machines.iter().flat_map(|machine| &machine.events) {
            let guards = event.guards.iter().flat_map(|guard| guard.formula.operands(&Op::And));
            for guard in guards.filter(|guard| seen.insert(*guard)) {
                let theirs: Vec<&Term> = event.parameters.iter().filter(|it| guard.contains(it)).collect();
                found.push(guard.clone());
                if theirs.len() <= MAX_RENAMED {
                    let renamings = renamings(&theirs, self.scope.parameters());
                    found.extend(renamings.iter().map(|renaming| guard.substituted(renaming)));
                }
            }
        }
        found
    }
}

/// Every way to give each of `theirs` a different one of `ours`, of its type.
fn renamings(theirs: &[&Term], ours: &[Term]) -> Vec<Vec<(Term, Term)>> {
    let Some((first, rest)) = theirs.split_first() else { return vec![Vec::new()] };
    let mut found = Vec::new();
    for renaming in renamings(rest, ours) {
        let is_free = |new: &&Term| new.ty() == first.ty() && renaming.iter().all(|(_, used)| used != *new);
        for new in ours.iter().filter(is_free) {
            found.push([renaming.clone(), vec![((*first).clone(), new.clone())]].concat());
        }
    }
    found
}

/// The formula and its parts, each with the sign that helps to make the whole true.
fn collect_parts(formula: &Term, found: &mut Vec<Term>) {
    if found.len() >= MAX_PARTS {
        return;
    }
    if formula.loose() == 0 {
        found.push(formula.clone());
    }
    match formula.view() {
        (Op::And | Op::Or | Op::Forall(_) | Op::Exists(_), parts) => {
            parts.iter().for_each(|part| collect_parts(part, found))
        }
        (Op::Implies, [condition, conclusion]) => {
            collect_parts(conclusion, found);
            collect_parts(&negation(condition), found);
        }
        (Op::Iff, sides) => sides
            .iter()
            .flat_map(|side| [side.clone(), negation(side)])
            .for_each(|it| collect_parts(&it, found)),
        _ => {}
    }
}
